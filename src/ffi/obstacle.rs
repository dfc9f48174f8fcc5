//! Obstacles, doors and bodies that the host moves.

use super::pointers::{Output, StructOutput, borrow, borrow_array, init_def, lend, read_def};
use super::status::ThrongStatus;
use super::values::{ThrongObstacleId, ThrongVec2, ThrongVec3, flag};
use super::world::{ThrongWorld, with_world};
use crate::{ObstacleDef, ObstacleId, Result};

/// Something solid that the host owns: a crate, a door, the player, a car. Agents never move it. While its velocity
/// is under 0.05 m/s it is cut out of the ground, and routes lead round it. While it is faster, agents dodge it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongObstacleDef {
    /// Set by `throng_obstacle_def_init`.
    pub size: u32,
    /// How many corners there are: 3 to 4,096, or 0 for a disc. Default 0.
    pub corner_count: u32,
    /// The outline in metres about `position`, of either winding. Default null.
    pub corners: *const ThrongVec2,
    /// The disc's radius in metres when there is no outline, 0.01 to 100. Default 0.5.
    pub radius: f32,
    /// Where it stands.
    pub position: ThrongVec3,
    /// How far it reaches above and below `position`, in metres, 0.1 to 1,000. Default 1.5.
    pub height: f32,
    /// The outline's turn about `position`, in radians counter-clockwise, -10,000 to 10,000. Default 0.
    pub rotation: f32,
    /// In m/s, up to 50. The world carries the obstacle along at it between the host's updates. Default: zero.
    pub velocity: ThrongVec2,
    /// 1 to let everybody through, as an open door does, else 0. Default 0.
    pub open: u32,
    /// How many toggle times there are. Default 0.
    pub toggle_count: u32,
    /// World times in seconds, ascending, 0 to 10,000,000, at which it opens if shut and shuts if open. Default null.
    pub toggle_times: *const f32,
}

impl Default for ThrongObstacleDef {
    fn default() -> Self {
        Self::from(&ObstacleDef::default())
    }
}

impl From<&ObstacleDef> for ThrongObstacleDef {
    fn from(def: &ObstacleDef) -> Self {
        let (corners, corner_count) = lend(bytemuck::cast_slice(&def.polygon));
        let (toggle_times, toggle_count) = lend(&def.toggle_times);
        Self {
            size: size_of::<Self>() as u32,
            corner_count,
            corners,
            radius: def.radius,
            position: def.position.into(),
            height: def.height,
            rotation: def.rotation,
            velocity: def.velocity.into(),
            open: def.open.into(),
            toggle_count,
            toggle_times,
        }
    }
}

impl ThrongObstacleDef {
    unsafe fn to_core(self) -> Result<ObstacleDef> {
        let corners = unsafe { borrow_array("corners", self.corners, self.corner_count)? };
        Ok(ObstacleDef {
            polygon: bytemuck::cast_slice(corners).to_vec(),
            radius: self.radius,
            position: self.position.into(),
            height: self.height,
            rotation: self.rotation,
            velocity: self.velocity.into(),
            open: flag("open", self.open)?,
            toggle_times: unsafe { borrow_array("toggle_times", self.toggle_times, self.toggle_count)? }.to_vec(),
        })
    }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_def_init(def: *mut ThrongObstacleDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}

/// Adds an obstacle. `obstacle`, which may be null, gets its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_add(
    world: *mut ThrongWorld,
    def: *const ThrongObstacleDef,
    obstacle: *mut ThrongObstacleId,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::optional("obstacle", obstacle)?
                .write(world.add_obstacle(&read_def("def", def)?.to_core()?)?.to_bits());
            Ok(())
        })
    }
}

/// Reads an obstacle's def, with its current position and open state. `size` is `sizeof *def`. Its arrays are the
/// world's, and last until the next call that takes a non-const world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_get(
    world: *const ThrongWorld,
    obstacle: ThrongObstacleId,
    def: *mut ThrongObstacleDef,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("def", def, size)?.write_def(world.obstacle(ObstacleId::from_bits(obstacle))?.into());
            Ok(())
        })
    }
}

/// Replaces all of an obstacle's def. It keeps its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_set(
    world: *mut ThrongWorld,
    obstacle: ThrongObstacleId,
    def: *const ThrongObstacleDef,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Ok(world.set_obstacle(ObstacleId::from_bits(obstacle), &read_def("def", def)?.to_core()?)?)
        })
    }
}

/// Removes an obstacle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_remove(world: *mut ThrongWorld, obstacle: ThrongObstacleId) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.remove_obstacle(ObstacleId::from_bits(obstacle))?)) }
}

/// Sets an obstacle's position, its rotation in radians and its velocity in m/s: the per-frame call for a player or a
/// vehicle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_move(
    world: *mut ThrongWorld,
    obstacle: ThrongObstacleId,
    position: *const ThrongVec3,
    rotation: f32,
    velocity: *const ThrongVec2,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (position, velocity) = (*borrow("position", position)?, *borrow("velocity", velocity)?);
            Ok(world.move_obstacle(ObstacleId::from_bits(obstacle), position.into(), rotation, velocity.into())?)
        })
    }
}

/// Opens (1) or shuts (0) an obstacle that serves as a door.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_obstacle_set_open(
    world: *mut ThrongWorld,
    obstacle: ThrongObstacleId,
    open: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| Ok(world.set_obstacle_open(ObstacleId::from_bits(obstacle), flag("open", open)?)?))
    }
}
