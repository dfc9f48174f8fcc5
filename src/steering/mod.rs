//! The next velocity of every walker, worked out eight walkers at a time.
//!
//! A walker's preferred velocity is bent by `veering` and `yielding`, kept free of collisions by `orca`, slowed by
//! `headway`, and limited in acceleration. Last come limits that standing still always meets: walls and `contacts`. So
//! bodies stay apart however hard a crowd presses, with no pushing apart afterwards.

mod batch;
mod contacts;
mod direction;
mod grid;
mod hazard;
mod headway;
mod limits;
mod linear_program;
mod neighbor_summary;
mod neighbors;
mod orca;
mod other;
mod sorting_network;
mod state;
#[cfg(test)]
mod tests;
mod veering;
mod yielding;

use std::sync::atomic::Ordering::Relaxed;

use fearless_simd::Level;

use crate::parallel::for_chunks;
use crate::simd::dispatch;

pub(crate) use direction::{MAKING_WAY, PreferredDirection};
pub(crate) use grid::Grid;
pub(crate) use hazard::Hazard;
pub(crate) use limits::{Limit, Limits, MAX_LIMITS};
pub(crate) use neighbors::avoided_by;
pub(crate) use state::{
    Body, Concession, Crowd, Presence, Steered, SteeringInput, SteeringParameters, SteeringState, UpdateSchedule,
};

/// Marks the lack of a walker where one's number is expected.
pub(crate) const NOBODY: u32 = u32::MAX;
/// The rank of a body that never gives way.
pub(crate) const IMMOVABLE: f32 = 1e6;
/// What one step of priority adds to a rank. Differences within a priority stay below half of it.
pub(crate) const PRIORITY_STEP: f32 = 4.0;
/// The least rank of those whom the last resort directs: above every priority.
pub(crate) const RIGHT_OF_WAY: f32 = 101.0 * PRIORITY_STEP;
/// Walkers per task. Batches never span tasks, so results do not depend on how tasks are shared out.
const TASK: usize = 512;

/// Steers every walker that is due, where a step is `dt` seconds. `grid` holds `crowd`, and `steered` is filled in
/// its order. It runs on the current rayon pool if `parallel`.
pub(crate) fn steer(level: Level, parallel: bool, grid: &Grid, crowd: &Crowd, dt: f32, steered: &mut Vec<Steered>) {
    steered.resize(crowd.states.len(), Steered::NOTHING);
    for_chunks(parallel, steered, TASK, &|task, steered| steer_task(level, grid, crowd, dt, task * TASK, steered));
}

/// Steers the walkers at the places from `first` on, one for each item of `steered`.
fn steer_task(level: Level, grid: &Grid, crowd: &Crowd, dt: f32, first: usize, steered: &mut [Steered]) {
    let order = &grid.order[first..first + steered.len()];
    let (mut due, mut count) = ([0; TASK], 0);
    for (offset, &index) in (0_u16..).zip(order) {
        due[count % TASK] = offset;
        count += usize::from(crowd.schedules[index as usize].is_due());
    }
    // In a loop of their own, the scattered states are fetched from memory many at a time.
    let mut states = [(0.0, 0); TASK];
    for (&offset, state) in due[..count].iter().zip(&mut states) {
        let walker = &crowd.states[order[usize::from(offset)] as usize];
        *state = (walker.input.rank, walker.parameters);
    }
    // A batch costs as much as its longest list, so those who want long ones go together, after the others.
    let (mut queue, mut short, mut long) = ([0; TASK], 0, TASK);
    for (&offset, &(rank, parameters)) in due[..count].iter().zip(&states) {
        let (place, index) = (first as u32 + u32::from(offset), order[usize::from(offset)] as usize);
        let immovable = rank >= IMMOVABLE;
        if immovable || grid.has_blind_spots && crowd.presences[index].avoids != u32::MAX {
            disturb_all_around(grid, crowd, index);
        }
        if immovable {
            continue;
        }
        if crowd.parameters[parameters as usize].max_neighbors <= neighbors::SHORT as f32 {
            queue[short] = place;
            short += 1;
        } else {
            long -= 1;
            queue[long] = place;
        }
    }
    let wanted = |place: u32| crowd.parameters[crowd.states[grid.order[place as usize] as usize].parameters as usize];
    queue[long..].sort_unstable_by_key(|&place| (neighbors::blocks_for(wanted(place).max_neighbors as usize), place));
    if short > 0 || long < TASK {
        let queues = [&queue[..short], &queue[long..]];
        dispatch!(core: level, simd => batch::steer_all(simd, grid, crowd, dt, queues, first, steered));
    }
}

/// For one whose list of neighbours does not show whom it disturbs.
#[cold]
fn disturb_all_around(grid: &Grid, crowd: &Crowd, index: usize) {
    let body = &crowd.bodies[index];
    let gap = if body.preferred_direction == PreferredDirection::NONE { 0.0 } else { yielding::RANGE };
    let reach = body.radius + grid.largest_radius() + gap;
    for other in grid.walkers_in(body.position - reach, body.position + reach).take(neighbors::MAX_SCANNED) {
        let near =
            crowd.bodies[other].position.distance(body.position) < body.radius + crowd.bodies[other].radius + gap;
        if near && other != index && crowd.presences[other].heeds(&crowd.presences[index]) {
            crowd.disturbed[other].store(true, Relaxed);
        }
    }
}
