//! Regions.

use super::character::ThrongTopic;
use super::facing::ThrongOrientation;
use super::pointers::{Output, StructOutput, borrow_array, init_def, lend, read_def};
use super::status::ThrongStatus;
use super::values::{ThrongRegionId, ThrongVec2, flag};
use super::world::{ThrongWorld, with_world};
use crate::error::check_range;
use crate::{RegionDef, RegionId, Result};

/// A region's `spot_count` when it is to get its part from `throng_world_share_spots`.
pub const THRONG_SHARED: u32 = 0xffff_ffff;

/// An area to spawn in, walk to, stand in, or make routes shun or seek.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongRegionDef {
    /// Set by `throng_region_def_init`.
    pub size: u32,
    /// How many corners there are, 3 to 4,096.
    pub corner_count: u32,
    /// The outline in metres, of either winding, not crossing itself.
    pub corners: *const ThrongVec2,
    /// Picks the floor where several lie under the outline: the nearest to this height in metres. Default 0.
    pub height: f32,
    /// What a metre walked here costs a route, 0.1 to 1,000. Other ground costs 1. Default 1.
    pub cost: f32,
    /// How crowded it is meant to be, 0 to 1. It weighs the region's part of the spots, and draws extraverts.
    /// Default 0.6.
    pub density: f32,
    /// How many spots it has, 0 to 1,000,000. Default `THRONG_SHARED`.
    pub spot_count: u32,
    /// The least distance from a spot to a wall or obstacle, in metres, 0 to 5. Default 0.3.
    pub clearance: f32,
    /// How many seats there are, 0 to 10,000. Default 0.
    pub seat_count: u32,
    /// Points within the outline. Whoever takes a spot goes to the free seat nearest to it. Default null.
    pub seats: *const ThrongVec2,
    /// What it offers to interests and needs. Default null.
    pub functions: *const ThrongTopic,
    /// How many functions there are, 0 to 64. Default 0.
    pub function_count: u32,
    /// Must be 0.
    pub reserved: u32,
    /// What people face on its spots and seats. Default: its attractor. Without one, sitters face across their row
    /// towards the open floor, and others their companions or its middle.
    pub orientation: ThrongOrientation,
    /// A heading for each seat in place of `orientation`, in radians counter-clockwise from +x, -1,000 to 1,000.
    /// Default null.
    pub seat_headings: *const f32,
    /// The corners of the line in which people wait when it is full, from its head, in metres. Default null: it lays
    /// itself out.
    pub line: *const ThrongVec2,
    /// How many headings there are: 0, or as many as seats. Default 0.
    pub seat_heading_count: u32,
    /// How many corners the line has, 0 to 256. Default 0.
    pub line_count: u32,
    /// 1 if people come only to see to a need. Nobody then chooses it to stay in, or visits its attractors by desire.
    /// Default 0.
    pub needs_only: u32,
    /// Must be 0.
    pub reserved_too: u32,
}

impl Default for ThrongRegionDef {
    fn default() -> Self {
        Self::from(&RegionDef::default())
    }
}

impl From<&RegionDef> for ThrongRegionDef {
    fn from(def: &RegionDef) -> Self {
        let (corners, corner_count) = lend(bytemuck::cast_slice(&def.polygon));
        let (seats, seat_count) = lend(bytemuck::cast_slice(&def.seats));
        let (functions, function_count) = lend(bytemuck::cast_slice(&def.functions));
        let (seat_headings, seat_heading_count) = lend(&def.seat_headings);
        let (line, line_count) = lend(bytemuck::cast_slice(&def.line));
        Self {
            size: size_of::<Self>() as u32,
            corner_count,
            corners,
            height: def.height,
            cost: def.cost,
            density: def.density,
            spot_count: def.spots.unwrap_or(THRONG_SHARED),
            clearance: def.clearance,
            seat_count,
            seats,
            functions,
            function_count,
            reserved: 0,
            orientation: def.facing.into(),
            seat_headings,
            line,
            seat_heading_count,
            line_count,
            needs_only: def.needs_only.into(),
            reserved_too: 0,
        }
    }
}

impl ThrongRegionDef {
    unsafe fn to_core(self) -> Result<RegionDef> {
        let corners = unsafe { borrow_array("corners", self.corners, self.corner_count)? };
        let seats = unsafe { borrow_array("seats", self.seats, self.seat_count)? };
        let functions = unsafe { borrow_array("functions", self.functions, self.function_count)? };
        let seat_headings = unsafe { borrow_array("seat_headings", self.seat_headings, self.seat_heading_count)? };
        let line = unsafe { borrow_array("line", self.line, self.line_count)? };
        check_range("reserved", self.reserved | self.reserved_too, 0, 0)?;
        Ok(RegionDef {
            polygon: bytemuck::cast_slice(corners).to_vec(),
            height: self.height,
            cost: self.cost,
            density: self.density,
            spots: (self.spot_count != THRONG_SHARED).then_some(self.spot_count),
            clearance: self.clearance,
            seats: bytemuck::cast_slice(seats).to_vec(),
            functions: bytemuck::cast_slice(functions).to_vec(),
            needs_only: flag("needs_only", self.needs_only)?,
            facing: self.orientation.to_core()?,
            seat_headings: seat_headings.to_vec(),
            line: bytemuck::cast_slice(line).to_vec(),
        })
    }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_region_def_init(def: *mut ThrongRegionDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}

/// Adds a region. `region`, which may be null, gets its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_region_add(
    world: *mut ThrongWorld,
    def: *const ThrongRegionDef,
    region: *mut ThrongRegionId,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::optional("region", region)?.write(world.add_region(&read_def("def", def)?.to_core()?)?.to_bits());
            Ok(())
        })
    }
}

/// Reads a region's def. `size` is `sizeof *def`. Its arrays are the world's, and last until the next call that takes
/// a non-const world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_region_get(
    world: *const ThrongWorld,
    region: ThrongRegionId,
    def: *mut ThrongRegionDef,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("def", def, size)?.write_def(world.region(RegionId::from_bits(region))?.into());
            Ok(())
        })
    }
}

/// Replaces all of a region's def. It keeps its id. Its spots are placed again if the change bears on them;
/// no other region's are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_region_set(
    world: *mut ThrongWorld,
    region: ThrongRegionId,
    def: *const ThrongRegionDef,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| Ok(world.set_region(RegionId::from_bits(region), &read_def("def", def)?.to_core()?)?))
    }
}

/// Removes a region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_region_remove(world: *mut ThrongWorld, region: ThrongRegionId) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.remove_region(RegionId::from_bits(region))?)) }
}
