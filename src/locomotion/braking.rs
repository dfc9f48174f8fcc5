//! Slows fast walkers down before bends.

use glam::Vec3;

use super::columns::Motion;
use crate::navigation::Routes;
use crate::steering::Body;

/// How far a fast walker may swing out of a bend, in metres.
const OVERSHOOT: f32 = 0.5;

/// Sets the speed from which a walker can take the bends ahead, and has it look again in time.
pub(super) fn brake_for_bends(
    routes: &Routes,
    motion: &mut Motion,
    body: &Body,
    [top_speed, acceleration]: [f32; 2],
    dt: f32,
) {
    let (here, braking) = (body.position, 0.7 * acceleration);
    let stopping = top_speed * top_speed / (2.0 * braking);
    motion.speed_limit = f32::MAX;
    if stopping <= OVERSHOOT {
        return;
    }
    let (course, unwatched) = (motion.direction(here), f32::from(motion.look_in) * top_speed * dt);
    let mut points = routes.ahead(&motion.route).map(|waypoint| waypoint.position).chain([motion.route.end]);
    let (mut bend, mut room) = (points.next().map_or(here, Vec3::truncate), f32::MAX);
    let mut distance = here.distance(bend);
    if motion.bearing.offset == 0.0 {
        // A point that it must tread on, it could otherwise circle for ever.
        let (towards, direction) = (motion.leg.0 - here, body.velocity.normalize_or(course));
        let miss = if towards.dot(direction) > 0.0 { direction.perp_dot(towards).abs() } else { towards.length() };
        room = towards.length_squared() / (4.0 * miss.max(0.01)) + 0.2 * OVERSHOOT;
    }
    for next in points.map(Vec3::truncate) {
        if distance > stopping + unwatched {
            break;
        }
        // The part of its velocity that it must lose.
        let (onward, length) = (next - bend).normalize_and_length();
        let lost = if onward.dot(course) < 0.0 { 1.0 } else { onward.perp_dot(course).abs() };
        room = room.min(distance + OVERSHOOT / (lost * lost).max(1e-4));
        (bend, distance) = (next, distance + length);
    }
    if room.min(here.distance(motion.leg.0)) < stopping + unwatched {
        motion.speed_limit = (2.0 * braking * room.min(stopping)).sqrt();
        motion.look_in = 0;
    }
}
