//! Attractors.

use super::facing::ThrongOrientation;
use super::pointers::{Output, StructOutput, borrow_array, init_def, lend, read_def};
use super::status::ThrongStatus;
use super::values::{ThrongAgentId, ThrongAttractorId, ThrongRegionId, ThrongVec2, ThrongVec3};
use super::world::{ThrongWorld, with_world};
use crate::error::check_range;
use crate::{AgentId, Attendance, AttractorDef, AttractorId, RegionId, Result};

/// A place that agents visit by desire.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAttractorDef {
    /// Set by `throng_attractor_def_init`.
    pub size: u32,
    /// Any number that the host chooses; desires name it. Default 0.
    pub kind: u32,
    /// Where it is, within 2 m of the ground.
    pub position: ThrongVec3,
    /// Most visitors at once, counting those on their way, 0 to 1,000,000. Default 10.
    pub capacity: u32,
    /// The shortest stay in seconds, 0 to 10,000,000. Each visit draws its own length. Default 10.
    pub min_stay: f32,
    /// The longest stay in seconds, `min_stay` to 10,000,000. Default 30.
    pub max_stay: f32,
    /// The factor on its influence, -1 to 100. Below 0 it is a repeller: nobody visits it, and agents keep `range`
    /// times as many metres from it, or less if they list a desire below 1 for its kind. Default 1.
    pub strength: f32,
    /// How far a repeller reaches, in metres, 0.1 to 100. Default 6.
    pub range: f32,
    /// The region on whose spots visitors stand, and whose functions serve their needs. With none they spread round
    /// `position`. Default 0.
    pub region: ThrongRegionId,
    /// An agent with whom it moves, in place of `position` and `region`. It goes when that agent does. Default 0.
    pub carrier: ThrongAgentId,
    /// What its visitors face. Default: what its region says, or else its position.
    pub orientation: ThrongOrientation,
    /// The corners of the line in which people wait when it is full, from its head, in metres. Default null: it has its
    /// region's, or lays itself out.
    pub line: *const ThrongVec2,
    /// How many corners the line has, 0 to 256. Default 0.
    pub line_count: u32,
    /// Must be 0.
    pub reserved: u32,
}

/// How an attractor is being used.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAttendance {
    /// The visits that have begun since it was added.
    pub visits: u64,
    /// Those who are staying there now.
    pub visitors: u32,
    /// The visitors, and those on their way. It never exceeds the capacity.
    pub occupancy: u32,
    /// Those who wait for a place.
    pub waiting: u32,
    /// Always 0.
    pub reserved: u32,
}

impl Default for ThrongAttractorDef {
    fn default() -> Self {
        Self::from(&AttractorDef::default())
    }
}

impl From<&AttractorDef> for ThrongAttractorDef {
    fn from(def: &AttractorDef) -> Self {
        let AttractorDef {
            kind,
            position,
            capacity,
            stay: [min_stay, max_stay],
            strength,
            range,
            region,
            carrier,
            facing,
            ref line,
        } = *def;
        let (line, line_count) = lend(bytemuck::cast_slice(line));
        let (region, carrier) = (region.map_or(0, RegionId::to_bits), carrier.map_or(0, AgentId::to_bits));
        Self {
            size: size_of::<Self>() as u32,
            kind,
            position: position.into(),
            capacity,
            min_stay,
            max_stay,
            strength,
            range,
            region,
            carrier,
            orientation: facing.into(),
            line,
            line_count,
            reserved: 0,
        }
    }
}

impl ThrongAttractorDef {
    unsafe fn to_core(self) -> Result<AttractorDef> {
        let Self { kind, position, capacity, min_stay, max_stay, strength, range, region, carrier, .. } = self;
        let line = unsafe { borrow_array("line", self.line, self.line_count)? };
        check_range("reserved", self.reserved, 0, 0)?;
        let region = (region != 0).then(|| RegionId::from_bits(region));
        let carrier = (carrier != 0).then(|| AgentId::from_bits(carrier));
        Ok(AttractorDef {
            kind,
            position: position.into(),
            capacity,
            stay: [min_stay, max_stay],
            strength,
            range,
            region,
            carrier,
            facing: self.orientation.to_core()?,
            line: bytemuck::cast_slice(line).to_vec(),
        })
    }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_def_init(def: *mut ThrongAttractorDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}

/// Adds an attractor. `attractor`, which may be null, gets its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_add(
    world: *mut ThrongWorld,
    def: *const ThrongAttractorDef,
    attractor: *mut ThrongAttractorId,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::optional("attractor", attractor)?
                .write(world.add_attractor(&read_def("def", def)?.to_core()?)?.to_bits());
            Ok(())
        })
    }
}

/// Reads an attractor's def. `size` is `sizeof *def`. Its line is the world's, and lasts until the next call that takes
/// a non-const world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_get(
    world: *const ThrongWorld,
    attractor: ThrongAttractorId,
    def: *mut ThrongAttractorDef,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("def", def, size)?.write_def(world.attractor(AttractorId::from_bits(attractor))?.into());
            Ok(())
        })
    }
}

/// Replaces all of an attractor's def. It keeps its id. If it has moved, its visits end and those on their way go to
/// the new place.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_set(
    world: *mut ThrongWorld,
    attractor: ThrongAttractorId,
    def: *const ThrongAttractorDef,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Ok(world.set_attractor(AttractorId::from_bits(attractor), &read_def("def", def)?.to_core()?)?)
        })
    }
}

/// Removes an attractor. Visits to it end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_remove(
    world: *mut ThrongWorld,
    attractor: ThrongAttractorId,
) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.remove_attractor(AttractorId::from_bits(attractor))?)) }
}

/// Reads how many are at an attractor, and how many have been. `size` is `sizeof *attendance`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_get_attendance(
    world: *const ThrongWorld,
    attractor: ThrongAttractorId,
    attendance: *mut ThrongAttendance,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let output = StructOutput::new("attendance", attendance, size)?;
            let Attendance { visitors, occupancy, waiting, visits } =
                world.attendance(AttractorId::from_bits(attractor))?;
            output.write(ThrongAttendance { visits, visitors, occupancy, waiting, reserved: 0 });
            Ok(())
        })
    }
}
