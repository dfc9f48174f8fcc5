//! Takes a batch of walkers, one per lane, from their preferred velocities to their next velocities.

use bytemuck::{cast, cast_ref};
use fearless_simd::prelude::*;
use fearless_simd::{i32x8, u32x8};

use super::contacts::Contacts;
use super::direction::Resolve;
use super::linear_program::{Line, solve};
use super::neighbor_summary::{NeighborSummary, Neighborhood};
use super::neighbors::{Candidates, Lists, Queries};
use super::other::Selves;
use super::{Crowd, Grid, Steered, SteeringState, yielding};
use crate::simd::{
    Float, LANES, Mask, Vector, each_lane, fill_lanes, gather, larger, saturate, scatter, smaller, stage, transpose,
};

/// Seconds in which a walker among others takes up most of a new velocity. It smooths out ORCA's changes of mind.
const RESPONSE_TIME: f32 = 0.17;

/// One who may close on a wall no faster than this, in m/s, touches it.
const AT_WALL: f32 = 0.1;

/// Working memory for one task.
struct Scratch<S: Simd> {
    candidates: Candidates<S>,
    lists: Lists,
    seen: NeighborSummary<S>,
}

/// Steers the walkers at the places in `queues`. `steered` begins at the place `first`.
#[inline(always)]
pub(super) fn steer_all<S: Simd>(
    simd: S,
    grid: &Grid,
    crowd: &Crowd,
    dt: f32,
    queues: [&[u32]; 2],
    first: usize,
    steered: &mut [Steered],
) {
    let mut scratch =
        Scratch { candidates: Candidates::new(simd), lists: Lists::new(), seen: NeighborSummary::new(simd) };
    for batch in queues[0].chunks(LANES).chain(queues[1].chunks(LANES)) {
        let places = fill_lanes(batch);
        let (outputs, queueing) = stage!(simd, steer_batch(simd, grid, crowd, places, dt, &mut scratch));
        let meets_oncoming = scratch.seen.veering.meets_oncoming().to_bitmask();
        let radii: i32x8<S> = (Float::load_array(simd, scratch.lists.radii) * 100.0 + 1.0).to_int();
        for lane in 0..LANES {
            steered[places[lane] as usize - first] = Steered {
                output: cast([outputs[0][lane], outputs[1][lane]]),
                blocker: scratch.seen.blocker[lane],
                search_radius: radii[lane] as u16,
                queueing: queueing >> lane & 1 != 0,
                meets_oncoming: meets_oncoming >> lane & 1 != 0,
            };
        }
    }
}

/// Returns the halves of each lane's output, and a bit for each lane that is queueing.
#[inline(always)]
fn steer_batch<S: Simd>(
    simd: S,
    grid: &Grid,
    crowd: &Crowd,
    places: [u32; LANES],
    dt: f32,
    Scratch { candidates, lists, seen }: &mut Scratch<S>,
) -> ([[[f32; 4]; LANES]; 2], u64) {
    let indices = each_lane(places, |place| grid.order[place as usize] as usize);
    let walkers = each_lane(indices, |index| &crowd.states[index]);
    let [x, y, velocity_x, velocity_y, packed_x, packed_y, radius, shown_rank] =
        transpose(simd, each_lane(places, |place| cast_ref(&grid.bodies[place as usize])));
    let [urgency, personal_space, time_gap, acceleration, neighbor_distance, max_neighbors, _, _] =
        transpose(simd, each_lane(walkers, |walker| cast_ref(&crowd.parameters[walker.parameters as usize])));
    let [preferred_x, preferred_y, remaining, rank, frustration, yielding, crowding, haste] =
        transpose(simd, each_lane(walkers, |walker| cast_ref(&walker.input)));
    let [top_speed, composure, search_radius, _] = gather(simd, |lane| walkers[lane].gait());
    let steps: Float<S> =
        i32x8::load_array(simd, each_lane(indices, |index| crowd.schedules[index].steps.into())).to_float();
    let (one, dt) = (Float::splat(simd, 1.0), steps * dt);
    let (position, velocity) = (Vector { x, y }, Vector { x: velocity_x, y: velocity_y });
    let step_speed = larger(top_speed, velocity.length_squared().sqrt());
    // So that a much larger body is listed before it touches, however many centres are nearer than its own.
    let notice = smaller(larger(-radius * 2.0 + grid.largest_radius(), 0.0), yielding::RANGE);
    let reach = radius + grid.largest_radius() + notice;
    let queries =
        Queries::new(places, position, [max_neighbors, neighbor_distance], [reach, step_speed * dt, search_radius]);

    let preferred = Vector { x: preferred_x, y: preferred_y };
    let (_, resolve) = Resolve::unpack(Vector { x: packed_x, y: packed_y });
    let (standing, shoulders) = (remaining.simd_eq(0.0), resolve.shoulders());
    let (wall, hemmed_in, dodging) = load_limits(simd, &walkers, seen);
    let own = Selves {
        position,
        velocity,
        radius,
        top_speed,
        urgency,
        personal_space,
        preferred,
        heading: preferred * (one / larger(preferred.length_squared().sqrt(), 1e-6)),
        remaining,
        standing,
        hemmed_in,
        wall,
        crowding,
        frustration,
        rank,
        shown_rank,
        resolve,
        yielding,
        attention: (standing | shoulders).select(Float::splat(simd, 0.0), max_neighbors),
        neighbor_distance,
    };
    let longest = stage!(simd, lists.find(grid, &queries, candidates));
    seen.look_around(
        &own,
        Contacts::new(shoulders, step_speed, dt),
        &Neighborhood { grid, crowd, places, lists, longest },
    );

    let preferred = seen.yielding.overrule(&own, seen.veering.bend(&own));
    let (free, _) = stage!(simd, solve(simd, seen.soft.as_mut(), preferred, top_speed));
    let (slowed, queueing) = stage!(simd, seen.headway.slow(&own, free, time_gap * composure, haste));
    let unhindered = own.standing | dodging | seen.yielding.yields_to.simd_gt(0.0);
    let wanted =
        (Vector::select(unhindered, free, slowed) + seen.contacts.parting.limited(top_speed)).limited(top_speed);
    let in_company = saturate(-seen.least_gap + 1.5) * own.standing.select(saturate(yielding * 4.0), one);
    let response = dodging.select(one, dt / larger(in_company * RESPONSE_TIME, dt));
    let possible = own.velocity + ((wanted - own.velocity) * response).limited(acceleration * dt);
    let (velocity, wedged) = stage!(simd, solve(simd, seen.hard.as_mut(), possible, step_speed));
    let Vector { x, y } = Vector::select(wedged, Vector::zero(simd), velocity);

    let (making_way, yielding) = (seen.yielding.making_way(), &seen.yielding);
    let (head_on_jam, company) = (seen.veering.head_on_jam(&own), seen.headway.company);
    // Adding zero turns a negative zero into a plain one.
    let halves = [
        scatter([x + 0.0, y + 0.0, head_on_jam, company]),
        scatter([making_way.x, making_way.y, yielding.yields_to, yielding.backing]),
    ];
    (halves, queueing.to_bitmask())
}

/// Starts both sets of lines with the walkers' own limits. Returns the normal of a wall that each touches, who has
/// walls on two sides, and who is dodging.
#[inline(always)]
fn load_limits<S: Simd>(
    simd: S,
    walkers: &[&SteeringState; LANES],
    seen: &mut NeighborSummary<S>,
) -> (Vector<S>, Mask<S>, Mask<S>) {
    seen.soft.clear();
    seen.hard.clear();
    if walkers.iter().fold(0, |any, walker| any | walker.limits.count) == 0 {
        return (Vector::zero(simd), Mask::splat(simd, false), Mask::splat(simd, false));
    }
    stage!(simd, {
        let counts = u32x8::load_array(simd, each_lane(*walkers, |walker| walker.limits.count.into()));
        let hard = u32x8::load_array(simd, each_lane(*walkers, |walker| walker.limits.hard.into()));
        let mut wall = Vector::zero(simd);
        for index in 0..counts.reduce_max() {
            let limits = each_lane(*walkers, |walker| walker.limits.get(index as usize));
            let x = Float::load_array(simd, each_lane(limits, |limit| limit.normal.x));
            let y = Float::load_array(simd, each_lane(limits, |limit| limit.normal.y));
            let offset = Float::load_array(simd, each_lane(limits, |limit| limit.offset));
            // One step of Newton's method makes a unit vector of one that nearly is.
            let line = Line { normal: Vector { x, y } * ((x * x + y * y) * -0.5 + 1.5), offset };
            seen.soft.push(Line::only(counts.simd_gt(index), line));
            if hard.simd_gt(index).any_true() {
                seen.hard.push(Line::only(hard.simd_gt(index), line));
            }
            if index == 0 {
                wall = Vector::select(hard.simd_gt(0) & offset.simd_gt(-AT_WALL), line.normal, wall);
            }
        }
        (wall, hard.simd_gt(1), counts.simd_gt(hard))
    })
}
