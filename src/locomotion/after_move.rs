//! Updates an agent after its move: its patience, right of way, heading and headway, eight agents at a time.

use bytemuck::{cast_mut, cast_ref};
use fearless_simd::prelude::*;

use super::blocks::{BLOCK, Block};
use crate::simd::{
    Float, LANES, Mask, Vector, each_lane, fill_lanes, gather, larger, only, saturate, scatter, set_bits, smaller,
    transpose, vector,
};
use crate::steering::{MAKING_WAY, NOBODY, Steered};

/// Below these shares of its preferred speed an agent is held up, and at a standstill.
const HELD_UP: f32 = 0.3;
const STANDSTILL: f32 = 0.08;
/// The insistence that moves anybody but those in its own queue.
const FIRM: f32 = 0.85;
/// Seconds of failing to make way after which it stops trying.
const CORNERED_AFTER: f32 = 1.5;
/// The most rank that it can gain by that, which keeps it within its priority.
const MOST_BOOST: f32 = 0.7;
/// With no more company than this, walkers cut corners together rather than keep their lanes.
const SMALL_GROUP: f32 = 3.0;
/// Metres that count as headway.
pub(super) const HEADWAY: f32 = 0.1;

/// What makes a walk worth a closer look.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// Metres, beyond its arrival distance and radius, from the goal.
    pub near: f32,
    /// Seconds without headway.
    pub stalled: f32,
    /// The frustration that counts if somebody stands in its way, or it is within so many metres of its goal.
    pub obstructed: (f32, f32),
}

/// Updates the agents at `offsets` in a block, who have just moved as `steered` says, where a step is `dt` seconds.
/// Returns a bit for each offset at which an agent is not simply walking on.
#[inline(always)]
pub(super) fn update<S: Simd>(
    simd: S,
    block: &mut Block,
    offsets: &[u8],
    steered: &[&Steered; BLOCK],
    dt: f32,
    thresholds: Thresholds,
) -> u64 {
    let mut notable = 0;
    for offsets in offsets.chunks(LANES) {
        let offsets = each_lane(fill_lanes(offsets), usize::from);
        let lanes = update_batch(simd, block, offsets, each_lane(offsets, |at| steered[at % BLOCK]), dt, thresholds);
        set_bits(lanes).for_each(|lane| notable |= 1 << offsets[lane % LANES]);
    }
    notable
}

#[inline(always)]
fn update_batch<S: Simd>(
    simd: S,
    block: &mut Block,
    offsets: [usize; LANES],
    steered: [&Steered; LANES],
    dt: f32,
    thresholds: Thresholds,
) -> u64 {
    let (lanes, one) = (block.lanes(offsets), Float::splat(simd, 1.0));
    let dt = lanes.numbers(simd, |lane| block.schedules[offsets[lane]].steps.into()) * dt;
    let [x, y, velocity_x, velocity_y] = gather(simd, |lane| lanes.position_and_velocity(lane));
    let [_, _, _, company, making_way_x, making_way_y, yields_to, _] =
        transpose(simd, each_lane(steered, |steered| cast_ref(&steered.output)));
    let [preferred_x, preferred_y, remaining, rank, frustration, yielding, crowding, haste] =
        transpose(simd, each_lane(lanes.steering, |steering| cast_ref(&steering.input)));
    let [heading_x, heading_y, insistence, boost] = gather(simd, |lane| lanes.poise(lane));
    let [stalled, usual_pace, lane_keeping, cornered] = gather(simd, |lane| {
        let motion = lanes.motions[lane];
        [motion.stalled, motion.pace, motion.lane_keeping, motion.cornered]
    });
    let (velocity, preferred) = (Vector { x: velocity_x, y: velocity_y }, Vector { x: preferred_x, y: preferred_y });
    let (walks, preferred_squared, speed) =
        (remaining.simd_gt(0.0), preferred.length_squared(), velocity.length_squared().sqrt());
    let effort = Vector { x: making_way_x, y: making_way_y }.length_squared().sqrt();

    let pace = preferred_squared.simd_gt(1e-4).select(velocity.dot(preferred) / larger(preferred_squared, 1e-4), one);
    // One who is turning round prefers next to no speed, of which any velocity is a huge share.
    let usual_pace = ease(usual_pace, smaller(larger(pace, 0.0), 1.5), dt);
    let crowding = ease(crowding, saturate((company - 0.9) * 0.65), dt);
    let lane_keeping = ease(lane_keeping, smaller(larger(company - SMALL_GROUP, 0.0), 2.0), dt);

    // Waiting in a queue is no reason to ask for anything, and only a standstill is reason to ask the queue itself.
    let frustration = saturate(frustration + (walks & pace.simd_lt(HELD_UP)).select(dt, dt * -0.7));
    let queueing = lanes.numbers(simd, |lane| steered[lane].queueing.into()).simd_gt(0.0);
    let ceiling = only(!queueing, pace.simd_lt(STANDSTILL).select(one, one * FIRM));
    let rise = insistence.simd_lt(FIRM).select(dt, dt * 0.3);
    let insistence = insistence + smaller(larger(smaller(frustration, ceiling) - insistence, -dt), rise);

    // One who cannot make way takes the right of way, and the other must try instead.
    let (still, making_way) = (speed.simd_lt(0.1), effort.simd_gt(MAKING_WAY));
    let yielding = larger(yielding - dt * 1.5, effort);
    let cornered = larger(cornered + (still & making_way).select(dt, -dt), 0.0);
    // A right of way that gets it nowhere is soon given up again.
    let boost = larger(boost - (still & !making_way).select(dt * 0.03, dt * 0.003), 0.0);
    let (gives_up, needed) = (cornered.simd_gt(CORNERED_AFTER), boost + yields_to - rank + 0.015);
    let boost = gives_up.select(only(needed.simd_lt(MOST_BOOST), needed), boost);
    let cornered = only(!gives_up, cornered);

    // One who stands sidesteps, and turns only to walk some way.
    let mut turns = walks;
    if (!walks & speed.simd_gt(0.6)).any_true() {
        let place = Vector {
            x: vector(simd, |lane| lanes.motions[lane].route.end.x),
            y: vector(simd, |lane| lanes.motions[lane].route.end.y),
        };
        let on_foot = speed.simd_le(vector(simd, |lane| lanes.steering[lane].top_speed) * 1.01);
        turns |= speed.simd_gt(0.6) & on_foot & (place - Vector { x, y }).length_squared().simd_gt(0.7 * 0.7);
    }
    // A walker faces between where it goes and where it wants to, so shuffling in a queue does not spin it.
    let wanted = velocity * speed
        + preferred
            * only(walks & preferred_squared.simd_gt(1e-30), one * 0.25 / larger(preferred_squared, 1e-30).sqrt());
    let [_, _, turn_rate, arrival_distance] = gather(simd, |lane| {
        cast_ref::<_, [[f32; 4]; 2]>(&block.parameters[lanes.steering[lane].parameters as usize])[1]
    });
    let heading = turned(Vector { x: heading_x, y: heading_y }, wanted, turn_rate * dt, turns);

    let on_route = lanes.test(simd, |motion| motion.task.is_on_route());
    let [leg_x, leg_y, beyond, nearest] = gather(simd, |lane| lanes.leg(lane));
    let left = Vector { x: leg_x - x, y: leg_y - y }.length_squared().sqrt() + beyond;
    let headway = on_route & left.simd_lt(nearest - HEADWAY);
    let (nearest, stalled) = (headway.select(left, nearest), only(!headway, stalled + only(on_route, dt)));
    let near = arrival_distance + vector(simd, |lane| lanes.bodies[lane].radius) + speed * dt + thresholds.near;
    let is_blocked = lanes.numbers(simd, |lane| (steered[lane].blocker != NOBODY).into()).simd_gt(0.0);
    let obstructed =
        frustration.simd_gt(thresholds.obstructed.0) & (is_blocked | left.simd_lt(thresholds.obstructed.1));
    let notable = !on_route | left.simd_le(near) | stalled.simd_gt(thresholds.stalled) | obstructed;

    let inputs = scatter([frustration, yielding, crowding, haste]);
    let poises = scatter([heading.x, heading.y, insistence, boost]);
    let habits = scatter([stalled, usual_pace, lane_keeping, cornered]);
    let nearest = nearest.to_array();
    for (lane, at) in offsets.into_iter().enumerate() {
        cast_mut::<_, [[f32; 4]; 2]>(&mut block.steering[at].input)[1] = inputs[lane];
        let (heading, motion) = (&mut block.poses[at].heading, &mut block.motions[at]);
        [heading.x, heading.y, motion.insistence, motion.boost] = poises[lane];
        [motion.stalled, motion.pace, motion.lane_keeping, motion.cornered] = habits[lane];
        motion.nearest = nearest[lane];
    }
    notable.to_bitmask()
}

/// Moves a value a `share` of the way to a target. It ends on zero rather than among the subnormal numbers, which
/// some processors take a hundred times as long over.
#[inline(always)]
fn ease<S: Simd>(value: Float<S>, target: Float<S>, share: Float<S>) -> Float<S> {
    let eased = value + (target - value) * share;
    only(eased.abs().simd_ge(1e-9), eased)
}

/// Eases a heading towards a direction of any length, by no more than `turn` radians, in the lanes that `turns`.
#[inline(always)]
fn turned<S: Simd>(heading: Vector<S>, wanted: Vector<S>, turn: Float<S>, turns: Mask<S>) -> Vector<S> {
    // Turning by a tangent: a little under the limit, and without trigonometry.
    let (limit, easing) = (smaller(turn, 1.0), smaller(turn * 1.5, 1.0));
    let (across, along) = (heading.cross(wanted), heading.dot(wanted));
    let gentle = smaller(larger(across / larger(along, 1e-20) * easing, -limit), limit);
    let tangent = along.simd_gt(0.0).select(gentle, across.simd_lt(0.0).select(-limit, limit));
    let new = heading + heading.left() * tangent;
    let new = new * (Float::splat(turn.simd, 1.0) / new.length_squared().sqrt());
    Vector::select(turns & wanted.length_squared().simd_gt(0.0), new, heading)
}
