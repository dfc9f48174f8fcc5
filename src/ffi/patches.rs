//! The background crowd.

use super::activity::{ThrongActivityKind, ThrongAgentActivity};
use super::agent::ThrongAgentState;
use super::agent_def::ThrongAgentDef;
use super::buffers::{Columns, ThrongAgentBuffers};
use super::patches_def::{ThrongBrush, ThrongDensityBlock, ThrongPatchesDef};
use super::pointers::{
    ArrayOutput, Output, StructOutput, borrow, borrow_array, read_def, read_optional_def, report_count,
};
use super::status::{ThrongStatus, guard};
use super::values::{ThrongAgentId, ThrongVec2};
use super::world::{ThrongWorld, with_world};
use crate::{DensityImage, Vec2, WalkerId};

/// Names one person of the background crowd, across borders and periods. Zero names nothing. These ids are apart
/// from agents' ids, and one number may be both.
pub type ThrongWalkerId = u64;

/// An upright rectangle on the plane, in metres.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongRect {
    /// The corner of least x and y.
    pub low: ThrongVec2,
    /// The corner of greatest x and y.
    pub high: ThrongVec2,
}

/// Facts about a world's background crowd. All but `time` are zero without one.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongPatchesInfo {
    /// The crowd's time at the instant that `throng_agents_read` shows, in seconds.
    pub time: f64,
    /// Seconds after which it repeats.
    pub period: f64,
    /// The grid's corner of least x and y, in metres.
    pub origin: ThrongVec2,
    /// The side of a cell in metres.
    pub cell_size: f32,
    /// Cells along x.
    pub columns: u32,
    /// Cells along y.
    pub rows: u32,
    /// How many maps it has.
    pub map_count: u32,
    /// Room enough for any `throng_walkers_read`, until the crowd is painted or replaced.
    pub capacity: u64,
}

/// One cell in one map, averaged over a period.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongCellReport {
    /// Its walkable ground in square metres.
    pub area: f32,
    /// The map's density times that area.
    pub requested_people: f32,
    /// The map's mobility.
    pub requested_mobility: f32,
    /// The mean number of people walking in it.
    pub walking: f32,
    /// The number of people standing in it.
    pub standing: f32,
    /// 1 if it holds the people asked for, to within a tenth or one person, else 0.
    pub meets_density: u32,
    /// 1 if the share of them who walk is the one asked for, to within 0.1 or one person, else 0.
    pub meets_mobility: u32,
}

/// Begins to bake a background crowd, and gives up any bake under way. The crowd keeps clear of the ground's edges,
/// and of the obstacles and pinned agents that now stand still and shut. Call `throng_patches_continue_bake` next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_begin_bake(
    world: *mut ThrongWorld,
    def: *const ThrongPatchesDef,
) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.begin_bake(&read_def("def", def)?.to_core()?)?)) }
}

/// Does a step of the bake, a fraction of a second at the default cell size. `progress` gets a number from 0 to 1;
/// at 1 the new crowd has replaced the old. The world may be stepped between calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_continue_bake(world: *mut ThrongWorld, progress: *mut f32) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("progress", progress)?.write(world.continue_bake());
            Ok(())
        })
    }
}

/// Removes the background crowd, and gives up any bake.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_clear(world: *mut ThrongWorld) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            world.clear_patches();
            Ok(())
        })
    }
}

/// Writes the background crowd as bytes, with its ids and edits. Ask with a capacity of 0 to learn the count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_save(
    world: *const ThrongWorld,
    bytes: *mut u8,
    capacity: u32,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (bytes, count) = (ArrayOutput::new("bytes", bytes, capacity)?, Output::new("count", count)?);
            bytes.fill(world.expect_patches()?.to_bytes().into_iter(), count)
        })
    }
}

/// Replaces the background crowd with one that was saved on the same ground.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_load(world: *mut ThrongWorld, bytes: *const u8, count: u32) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.load_patches(borrow_array("bytes", bytes, count)?)?)) }
}

/// Reads facts about the background crowd. `size` is `sizeof *info`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_get_info(
    world: *const ThrongWorld,
    info: *mut ThrongPatchesInfo,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (patches, def) = (world.patches(), world.patches().map(|patches| patches.def()));
            StructOutput::new("info", info, size)?.write(ThrongPatchesInfo {
                time: world.patch_time(),
                period: patches.map_or(0.0, |patches| patches.period()),
                origin: def.map_or(Vec2::ZERO, |def| def.origin).into(),
                cell_size: def.map_or(0.0, |def| def.cell_size),
                columns: def.map_or(0, |def| def.columns),
                rows: def.map_or(0, |def| def.rows),
                map_count: def.map_or(0, |def| def.maps.len() as u32),
                capacity: patches.map_or(0, |patches| patches.capacity() as u64),
            });
            Ok(())
        })
    }
}

/// Sets the background crowd's time, and so its time of day: 0 to 1,000,000,000 seconds. The crowd jumps there.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_set_time(world: *mut ThrongWorld, time: f64) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.set_patch_time(time)?)) }
}

/// Measures every cell, row by row, against one of the maps. `size` is `sizeof *reports`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_read_reports(
    world: *const ThrongWorld,
    map: u32,
    reports: *mut ThrongCellReport,
    size: u32,
    capacity: u32,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (reports, count) =
                (StructOutput::array("reports", reports, size, capacity)?, Output::new("count", count)?);
            let cells = world.expect_patches()?.report(map)?;
            for (index, cell) in cells.iter().take(capacity as usize).enumerate() {
                let report = ThrongCellReport {
                    area: cell.area,
                    requested_people: cell.requested_people,
                    requested_mobility: cell.requested_mobility,
                    walking: cell.walking,
                    standing: cell.standing,
                    meets_density: cell.meets_density().into(),
                    meets_mobility: cell.meets_mobility().into(),
                };
                reports.write_at(index, report);
            }
            report_count(cells.len(), capacity as usize, count)
        })
    }
}

/// Paints on the density map. `rebuilt`, which may be null, gets the number of cells rebuilt. People in those may be
/// replaced on the spot; whoever is not keeps their id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_paint(
    world: *mut ThrongWorld,
    brush: *const ThrongBrush,
    rebuilt: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::optional("rebuilt", rebuilt)?
                .write(world.paint_patches(&read_def("brush", brush)?.into())?.len() as u32);
            Ok(())
        })
    }
}

/// Like `throng_patches_paint`, from an array. Cells whose values stay the same cost nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_set_density(
    world: *mut ThrongWorld,
    block: *const ThrongDensityBlock,
    rebuilt: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::optional("rebuilt", rebuilt)?
                .write(world.set_patch_density(&read_def("block", block)?.to_core()?)?.len() as u32);
            Ok(())
        })
    }
}

/// Stretches a PNG file's bytes over a grid, with its top at the last row, and fills `density`, which has room for
/// `columns * rows` values. Black is 0, and white is `white` persons per square metre, 0 to 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_density_from_png(
    bytes: *const u8,
    count: u32,
    columns: u32,
    rows: u32,
    white: f32,
    density: *mut f32,
) -> ThrongStatus {
    guard(|| unsafe {
        let values = DensityImage::from_png(borrow_array("bytes", bytes, count)?)?.densities(columns, rows, white)?;
        let density = ArrayOutput::new("density", density, values.len() as u32)?;
        values.into_iter().enumerate().for_each(|(index, value)| density.write(index, value));
        Ok(())
    })
}

/// Reads the background crowd into the same arrays as agents, in no lasting order. Ids are `ThrongWalkerId`s, user
/// data is 0, and the state is moving or idle. `time`, 0 to 1,000,000,000 seconds, may be null for the instant that
/// `throng_agents_read` shows. `view` limits it to those whose centres are inside, and may be null for everybody.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_walkers_read(
    world: *const ThrongWorld,
    time: *const f64,
    view: *const ThrongRect,
    buffers: *const ThrongAgentBuffers,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let count = Output::new("count", count)?;
            let time = if time.is_null() { world.patch_time() } else { *borrow("time", time)? };
            let view = (!view.is_null()).then(|| borrow("view", view)).transpose()?;
            let columns = Columns::new(buffers)?;
            let mut index = 0;
            world.sample_walkers(time, view.map(|view| [view.low.into(), view.high.into()]), |walker| {
                let (state, kind) = match walker.velocity == Vec2::ZERO {
                    true => (ThrongAgentState::Idle, ThrongActivityKind::Standing),
                    false => (ThrongAgentState::Moving, ThrongActivityKind::Walking),
                };
                columns.activities.write(index, ThrongAgentActivity { kind, subject: 0, seated: 0 });
                columns.write_rest(index, walker.id.to_bits(), 0, walker.velocity, state);
                columns.write_pose(index, walker.position, walker.heading);
                index += 1;
            })?;
            report_count(index, columns.capacity, count)
        })
    }
}

/// Takes somebody out of the background crowd for good, and spawns an agent with their position, velocity and
/// heading. `def` gives the rest, and may be null for the defaults. `agent`, which may be null, gets its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_walker_promote(
    world: *mut ThrongWorld,
    walker: ThrongWalkerId,
    def: *const ThrongAgentDef,
    agent: *mut ThrongAgentId,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (agent, def) = (Output::optional("agent", agent)?, read_optional_def("def", def)?.to_core()?);
            agent.write(world.promote_walker(WalkerId::from_bits(walker), &def)?.to_bits());
            Ok(())
        })
    }
}
