//! Turns where agents are heading into their preferred velocities, and into what they show others, eight
//! agents at a time.

use bytemuck::{cast, cast_mut};
use fearless_simd::prelude::*;
use glam::Vec2;

use super::blocks::Block;
use super::task::Mode;
use crate::simd::{
    Float, LANES, Vector, each_lane, fill_lanes, gather, larger, only, scatter, set_bits, smaller, vector,
};
use crate::steering::{PRIORITY_STEP, PreferredDirection};

/// The rank of one who must get out of harm's way: above every priority.
pub(super) const URGENT: f32 = 102.0 * PRIORITY_STEP;
/// A difference in rank that an `f32` holds at every priority, and that is worth a few centimetres of route.
const RANK_GRAIN: f32 = 1e-4;
/// The deceleration of somebody who is in no hurry to stop, in m/s².
const BRAKING: f32 = 2.0;
/// A body takes at least this many seconds to close its gap to a wall.
pub(super) const WALL_TIME: f32 = 0.25;
/// The distance to a stop that is never made.
pub(super) const NO_STOP: f32 = 1e9;

/// Where an agent would go if nobody else were there.
#[derive(Clone, Copy, Default)]
pub(super) struct Aim {
    /// A unit vector, or zero.
    pub direction: Vec2,
    pub top_speed: f32,
    /// The metres within which it must stop, and those that it says it has to go.
    pub to_stop: f32,
    pub remaining: f32,
}

/// Forms the preferred velocities of the agents at `offsets` in a block, where a step is `dt` seconds. `aim` is asked about those
/// that follow no route. Returns a bit for each offset at which an agent may be within reach of a wall.
#[inline(always)]
pub(super) fn form<S: Simd>(
    simd: S,
    block: &mut Block,
    offsets: &[u8],
    dt: f32,
    aim: &dyn Fn(&mut Block, usize) -> Aim,
) -> u64 {
    let mut near_walls = 0;
    for offsets in offsets.chunks(LANES) {
        let offsets = each_lane(fill_lanes(offsets), usize::from);
        set_bits(form_batch(simd, block, offsets, dt, aim)).for_each(|lane| near_walls |= 1 << offsets[lane % LANES]);
    }
    near_walls
}

/// Returns a bit for each lane that may be within reach of a wall.
#[inline(always)]
fn form_batch<S: Simd>(
    simd: S,
    block: &mut Block,
    offsets: [usize; LANES],
    dt: f32,
    aim: &dyn Fn(&mut Block, usize) -> Aim,
) -> u64 {
    let (zero, one) = (Float::splat(simd, 0.0), Float::splat(simd, 1.0));
    let lanes = block.lanes(offsets);
    let [x, y, velocity_x, velocity_y] = gather(simd, |lane| lanes.position_and_velocity(lane));
    let [pivot_x, pivot_y, swing, wall_distance] = gather(simd, |lane| {
        let motion = lanes.motions[lane];
        [motion.bearing.pivot.x, motion.bearing.pivot.y, motion.bearing.offset, motion.wall_distance]
    });
    let [leg_x, leg_y, beyond, _] = gather(simd, |lane| lanes.leg(lane));
    let own_top_speed = vector(simd, |lane| lanes.steering[lane].top_speed);
    let leaves = lanes.test(simd, |motion| motion.task.leaves());

    // As `Bearing::direction` has it.
    let (position, towards) = (Vector { x, y }, Vector { x: pivot_x - x, y: pivot_y - y });
    let scale = one / larger(towards.length_squared().sqrt(), 1e-6);
    let (unit, sine) = (towards * scale, smaller(larger(swing * scale, -1.0), 1.0));
    let mut direction = unit * (one - sine * sine).sqrt() - unit.left() * sine;
    let mut remaining = larger((Vector { x: leg_x, y: leg_y } - position).length_squared().sqrt() + beyond, 1e-3);
    let speed_limit = vector(simd, |lane| lanes.motions[lane].speed_limit);
    let (mut top_speed, mut to_stop) = (smaller(own_top_speed, speed_limit), leaves.select(one * NO_STOP, remaining));
    let mut urgent = zero;
    let is_special = |lane: usize| (lanes.motions[lane].task.mode() != Mode::Walking) | lanes.poses[lane].unoriented;
    if (0..LANES).fold(false, |any, lane| any | is_special(lane)) {
        for (lane, at) in offsets.into_iter().enumerate() {
            let mode = block.motions[at].task.mode();
            if mode != Mode::Walking {
                let aim = aim(block, at);
                (direction.x[lane], direction.y[lane]) = aim.direction.into();
                top_speed[lane] = aim.top_speed;
                to_stop[lane] = aim.to_stop;
                remaining[lane] = aim.remaining;
            }
            let (pose, heading) = (&mut block.poses[at], Vec2::new(direction.x[lane], direction.y[lane]));
            if pose.unoriented && remaining[lane] > 0.0 && heading != Vec2::ZERO {
                pose.heading = heading;
                pose.before.1 = heading;
                pose.unoriented = false;
            }
            urgent[lane] = if mode == Mode::Stray { URGENT } else { 0.0 };
        }
    }

    let lanes = block.lanes(offsets);
    let [heading_x, heading_y, insistence, boost] = gather(simd, |lane| lanes.poise(lane));
    let [making_way_x, making_way_y, yields_to, backing] = gather(simd, |lane| cast(lanes.motions[lane].concession));
    let head_on_jam = vector(simd, |lane| lanes.motions[lane].head_on_jam);
    let radius = vector(simd, |lane| lanes.bodies[lane].radius);
    let acceleration = vector(simd, |lane| block.parameters[lanes.steering[lane].parameters as usize].max_acceleration);
    let base_rank = lanes.numbers(simd, |lane| lanes.poses[lane].priority.into()) * PRIORITY_STEP;
    let dt = lanes.numbers(simd, |lane| block.schedules[offsets[lane]].steps.into()) * dt;
    let tie_break = lanes.numbers(simd, |lane| (block.first + offsets[lane]) as i32 % 32) * (RANK_GRAIN / 4.0);

    // The speed from which it can stop gently.
    let braking = larger(smaller(acceleration * 0.5, BRAKING), acceleration * 0.25);
    let speed = smaller(smaller((braking * 2.0 * to_stop).sqrt(), to_stop * 0.5 / dt), top_speed);
    // People turn before they set off, rather than walk backwards.
    let (walks, facing) = (remaining.simd_gt(0.0), Vector { x: heading_x, y: heading_y }.dot(direction));
    let preferred = direction * (speed * walks.select(smaller(larger(facing * 1.2 + 0.6, 0.01), 1.0), one));

    // Whoever is nearer to its goal goes first. Giving way makes that more so, so the choice is stable.
    let standing = only(walks, one * (0.5 * 150.0) / (remaining + 150.0) + 0.2 + tie_break + boost);
    let rank = larger(larger(base_rank + standing, urgent), backing - RANK_GRAIN);
    let making_way = Vector { x: making_way_x, y: making_way_y };
    let (shown, passes_on) = PreferredDirection::pack(direction, walks, insistence, head_on_jam, making_way);
    // Just below the one that it gives way to, so that a chain of them cannot turn on its own head.
    let borrowed = smaller(yields_to, base_rank + 1.9) - walks.select(one * RANK_GRAIN, one * 0.05);
    let shown_rank = passes_on.select(larger(rank, borrowed), rank);

    let bodies = scatter([shown.x, shown.y, radius, shown_rank]);
    let inputs = scatter([preferred.x, preferred.y, remaining, rank]);
    for (lane, at) in offsets.into_iter().enumerate() {
        cast_mut::<_, [[f32; 4]; 2]>(&mut block.bodies[at])[1] = bodies[lane];
        let steering = &mut block.steering[at];
        cast_mut::<_, [[f32; 4]; 2]>(&mut steering.input)[0] = inputs[lane];
        steering.limits.count = 0;
        steering.limits.hard = 0;
    }
    // The sum is no less than the speed, and the radius than what a body keeps from the mesh's walls.
    let fastest = larger(own_top_speed, velocity_x.abs() + velocity_y.abs());
    wall_distance.simd_le(radius + 0.05 + larger(dt, WALL_TIME) * fastest).to_bitmask()
}
