//! Keeps bodies out of walls, and off costly ground.

use super::blocks::Row;
use super::task::Mode;
use crate::geometry::{nearest_on_outline, triangle_contains};
use crate::navigation::{Ground, Place, Terrain, Wall};
use crate::steering::{Limit, Limits};

/// A body may brush a wall by this much, in metres, so that it passes a gap of just its own width.
const BRUSH: f32 = 0.004;
/// Seconds without headway after which one who is off the ground squeezes past the ground's walls.
const STRAY_PATIENCE: f32 = 2.0;
/// How much further than necessary to look for walls, in metres, so as not to look again for a while.
const WALL_FORESIGHT: f32 = 2.5;
/// People are pushed so far into costly ground as would add this many metres to a route.
const TOLERATED_TOLL: f32 = 4.0;
/// Seconds without headway after which costly ground is better than staying there.
const TOLL_PATIENCE: f32 = 20.0;

/// Limits the velocity so that the body takes at least `time` seconds to close its gap to any wall.
#[inline(never)]
pub(super) fn heed_walls(terrain: &Terrain, Row { motion, pose, body, steering }: Row, time: f32) {
    let ground = terrain.ground();
    let clearance = ground.clearance(body.radius);
    let range = clearance + time * steering.top_speed.max(body.velocity.length());
    if motion.task.mode() == Mode::Stray {
        let clearance = if motion.stalled < STRAY_PATIENCE { clearance } else { 2.0 * BRUSH };
        return heed_rim(ground, pose.place, [clearance, range], time, &mut steering.limits);
    }
    if motion.wall_distance > range || !motion.task.is_on_ground() {
        return;
    }
    // Beside a wall a longer look would not put off the next one, and would cost more.
    let foresight = if motion.wall_distance > range - 0.1 { WALL_FORESIGHT } else { 0.1 };
    let mut walls = [Wall::default(); 4];
    let count = ground.mesh.walls_near(pose.place.triangle, pose.place.point, range + foresight, &mut walls);
    motion.wall_distance = if count == 0 { range + foresight } else { walls[0].distance };
    for wall in walls[..count].iter().take_while(|wall| wall.distance < range) {
        let gap = wall.distance - clearance + BRUSH;
        steering.limits.push(Limit { normal: wall.normal, offset: -gap.max(0.0) / time }, true);
        if gap < -BRUSH {
            let preferred = &mut steering.input.preferred_velocity;
            *preferred += wall.normal * ((-8.0 * gap).min(1.0) - preferred.dot(wall.normal).min(0.0));
        }
    }
    if count > 0 && walls[0].distance < clearance - 2.0 * BRUSH {
        // An obstacle has come to stand on part of it, and may hide the wall beside that.
        heed_rim(ground, pose.place, [clearance, range], time, &mut steering.limits);
    }
    heed_costly_ground(terrain, Row { motion, pose, body, steering }, range, time);
}

/// One who is under an obstacle still keeps its `clearance` from the ground's own walls within `range`.
#[cold]
fn heed_rim(
    ground: &Ground,
    Place { point, triangle, .. }: Place,
    [clearance, range]: [f32; 2],
    time: f32,
    limits: &mut Limits,
) {
    if ground.mesh.has_triangle(triangle) && triangle_contains(ground.mesh.corners(triangle), point) {
        let mut walls = [Wall::default(); 3];
        let count = ground.mesh.rim_near(triangle, point, range, &mut walls);
        for wall in &walls[..count] {
            limits.push(
                Limit { normal: wall.normal, offset: -(wall.distance - clearance + BRUSH).max(0.0) / time },
                true,
            );
        }
    }
}

/// Others cannot push a body over the edge of costly ground. Only its own way leads there.
fn heed_costly_ground(terrain: &Terrain, Row { motion, pose, steering, .. }: Row, range: f32, time: f32) {
    let here = pose.place.point;
    for area in terrain.map().network.costly_areas(pose.place.position()) {
        if !area.outline.may_touch(here - motion.wall_distance, here + motion.wall_distance) {
            continue;
        }
        let (away, distance) = (here - nearest_on_outline(area.outline.corners(), here)).normalize_and_length();
        let side = if area.outline.contains(here) { -1.0 } else { 1.0 };
        let (normal, gap) = (away * side, side * distance + TOLERATED_TOLL / (area.cost - 1.0));
        motion.wall_distance = motion.wall_distance.min(gap.max(0.0));
        let has_patience =
            motion.urged_for == 0 && (motion.stalled < TOLL_PATIENCE || motion.task.mode() != Mode::Walking);
        if (-1.0..range).contains(&gap) && distance > 1e-4 && has_patience {
            let preferred = steering.input.preferred_velocity;
            let own_way = preferred.dot(normal).min(steering.limits.slide(preferred).dot(normal));
            let offset = (-gap.max(0.0) / time).min(own_way);
            steering.limits.push(Limit { normal, offset }, true);
        }
    }
}
