//! The phase in which each agent takes its step, notices how it is getting on, and falls asleep if it is at rest.

use std::sync::atomic::{AtomicU32, Ordering};

use fearless_simd::Level;
use glam::Vec2;

use super::Locomotion;
use super::after_move::{self, HEADWAY, Thresholds};
use super::blocks::{BLOCK, Block, Row};
use super::columns::{Motion, RETURN_TIME, Signal};
use super::task::{Finish, Mode, Status, Transition};
use crate::agents::{Agents, Pose};
use crate::geometry::{direction, greater, lesser};
use crate::navigation::{Ground, Place};
use crate::places::Places;
use crate::simd::{dispatch, set_bits};
use crate::steering::{NOBODY, PreferredDirection, Steered, UpdateSchedule};

/// Below this speed, in m/s, one who stands is still.
const REST: f32 = 0.005;
/// Up to this speed, in m/s, one who stands keeps facing its focus while it steps aside.
const SIDESTEP: f32 = 0.6;
/// The cosine of half a degree, within which it faces a point.
const FACING: f32 = 0.999_96;
/// In radii: a stride that is checked against every wall, and how far into one it may lead.
const LONG_STRIDE: f32 = 0.5;
const SCRAPE: f32 = 0.08;
/// Seconds without headway after which an agent counts as blocked.
const BLOCKED_AFTER: f32 = 5.0;
/// The same for one who is walking freely meanwhile, as on the outside of a bend.
const ASTRAY_AFTER: f32 = 20.0;
/// The frustration at which it asks what is in its way: a little less than makes a bystander step aside.
const OBSTRUCTED: f32 = 0.25;
/// How far around a point people in a crowd may leave by, in metres, so that it is no bottleneck of its own.
const EXIT_SPREAD: f32 = 0.6;
/// How fast the sense of a counterflow comes and goes, per second.
const COUNTERFLOW_GROWTH: f32 = 0.4;
const COUNTERFLOW_FADING: f32 = 0.15;
/// This near to the end of its route, in metres, an agent is as near to its target as it can get.
const AT_END: f32 = 0.2;
/// Seconds without headway after which one in a nook gives up; and one who is nearly there among others, or on the
/// way back to where it stood.
const NOOK_PATIENCE: f32 = 1.5;
const RETURN_PATIENCE: f32 = 12.0;

/// What the phase reads.
struct Moving<'a> {
    level: Level,
    ground: &'a Ground,
    places: &'a Places,
    /// No arrival crowd concerns anybody with further to go, in metres.
    crowd_reach: f32,
    dt: f32,
}

impl Locomotion {
    /// Moves agents as steering chose, where a step is `dt` seconds. Returns how many were due.
    pub fn move_agents(
        &mut self,
        agents: &mut Agents,
        ground: &Ground,
        places: &Places,
        dt: f32,
        level: Level,
        parallel: bool,
    ) -> u32 {
        let phase = Moving { level, ground, places, crowd_reach: self.arrival_crowds.reach(), dt };
        let (drift, moved) = (AtomicU32::new(0), AtomicU32::new(0));
        Block::new(agents, &mut self.motions, &mut self.signals).run(parallel, &|block| {
            let mut room = [0; BLOCK];
            let due = block.due(&mut room);
            if !due.is_empty() {
                // Positive floats order as their bits do, and the greatest does not depend on the order of arrival.
                let furthest = phase.run(block, due).to_bits();
                if furthest > drift.load(Ordering::Relaxed) {
                    drift.fetch_max(furthest, Ordering::Relaxed);
                }
                moved.fetch_add(due.len() as u32, Ordering::Relaxed);
            }
            if !block.disturbed.iter_mut().fold(false, |any, disturbed| any | *disturbed.get_mut()) {
                return;
            }
            for (schedule, disturbed) in block.schedules.iter_mut().zip(&mut *block.disturbed) {
                schedule.steps = schedule.steps.max(std::mem::take(disturbed.get_mut()).into());
            }
        });
        agents.note_walked(f32::from_bits(drift.into_inner()));
        moved.into_inner()
    }
}

impl Moving<'_> {
    /// Returns the furthest that any went.
    fn run(&self, block: &mut Block, due: &[u8]) -> f32 {
        let (mut steered, mut free, mut count) = ([&Steered::NOTHING; BLOCK], [0; BLOCK], 0);
        let (mut furthest, mut watched) = (0.0, 0);
        // In a loop of their own, the scattered results are fetched from memory many at a time.
        let (mut velocities, mut search_radii) = ([Vec2::ZERO; BLOCK], [0; BLOCK]);
        for at in due.iter().map(|&offset| usize::from(offset) % BLOCK) {
            steered[at] = block.results.of(block.first + at);
            velocities[at] = steered[at].output.velocity;
            search_radii[at] = steered[at].search_radius;
        }
        for &offset in due {
            let at = usize::from(offset) % BLOCK;
            let (schedule, task) = (&mut block.schedules[at], block.motions[at].task);
            if block.poses[at].is_held() {
                let turn = block.parameters[block.steering[at].parameters as usize].turn_rate * self.dt;
                if block.poses[at].paused || !turn_to_focus(&block.motions[at], &mut block.poses[at], turn) {
                    *schedule = UpdateSchedule::ASLEEP;
                }
                continue;
            }
            schedule.wait = schedule.steps;
            free[count % BLOCK] = offset;
            count += 1;
            if task.mode() == Mode::Crossing {
                steered[at] = &Steered::NOTHING;
                continue;
            }
            let dt = f32::from(schedule.steps) * self.dt;
            furthest = greater(furthest, self.advance(block.row(at), velocities[at], dt));
            block.presences[at].elevation = block.poses[at].place.height;
            let (Row { motion, steering, .. }, output) = (block.row(at), &steered[at].output);
            // A queue at a door or along a wall has nowhere to unwind to.
            let can_unwind = (steering.limits.hard == 0) & !motion.at_gap;
            motion.head_on_jam = output.head_on_jam * [0.0, 1.0][usize::from(can_unwind)];
            motion.concession = output.concession;
            let change = [-COUNTERFLOW_FADING, COUNTERFLOW_GROWTH][usize::from(steered[at].meets_oncoming)] * dt;
            motion.counterflow = lesser(greater(motion.counterflow + change, 0.0), 1.0);
            steering.search_radius = f32::from(search_radii[at]) * 0.01;
            let is_watched = matches!(task.finish(), Finish::Leave(Some(_))) | (task.status() == Status::Blocked);
            watched |= u64::from(is_watched) << at;
        }
        let thresholds =
            Thresholds { near: EXIT_SPREAD, stalled: BLOCKED_AFTER, obstructed: (OBSTRUCTED, self.crowd_reach) };
        let free = &free[..count];
        let notable =
            dispatch!(self.level, simd => after_move::update(simd, block, free, &steered, self.dt, thresholds));
        for at in set_bits(notable | watched) {
            let (task, dt) = (block.motions[at].task, f32::from(block.schedules[at].steps) * self.dt);
            match task.mode() {
                Mode::Walking if task.has_route() => {
                    let near = block.parameters[block.steering[at].parameters as usize].arrival_distance;
                    let found = if self.has_reached(block.row(at), near, dt) {
                        Signal::Reached
                    } else {
                        self.check_progress(block.row(at), steered[at])
                    };
                    block.signal(at, found);
                }
                Mode::Standing => {
                    if block.bodies[at].velocity.length_squared() < SIDESTEP * SIDESTEP {
                        let turn = block.parameters[block.steering[at].parameters as usize].turn_rate * dt;
                        turn_to_focus(&block.motions[at], &mut block.poses[at], turn);
                    }
                    if comes_to_rest(block.row(at), dt) {
                        block.schedules[at] = UpdateSchedule::ASLEEP;
                    }
                }
                Mode::Stray => block.signal(at, Signal::Stray),
                _ => {}
            }
        }
        furthest
    }

    /// Returns no less than the distance covered.
    #[inline(always)]
    fn advance(&self, Row { motion, pose, body, steering }: Row, mut velocity: Vec2, dt: f32) -> f32 {
        let (from, stride) = (pose.place.point, velocity * dt + motion.remainder);
        let mut to = from + stride;
        motion.remainder = stride - (to - from);
        // Within a tenth of the length, and without a root.
        let mut distance = {
            let Vec2 { x, y } = velocity.abs();
            (greater(x, y) + 0.415 * lesser(x, y)) * dt
        };
        if steering.input.remaining == 0.0 && velocity.length_squared() < REST * REST {
            velocity = Vec2::ZERO;
            (to, motion.remainder) = (from, Vec2::ZERO);
            distance = 0.0;
        }
        if motion.task.mode() == Mode::Stray {
            // It comes down in step with its way back, and drops what is left at its walking speed.
            let (left, drop) = (from.distance(motion.leg.0), motion.leg.1 - pose.place.height);
            let reach = steering.top_speed.max(0.5) * dt;
            let share = if left > 0.1 { (distance / left).min(1.0) } else { 1.0 };
            pose.place.point = to;
            pose.place.height += (drop * share).clamp(-reach, reach);
        } else if distance > 0.0 {
            let mut place = self.ground.slide(pose.place, to);
            if distance > LONG_STRIDE * body.radius && motion.wall_distance < distance + body.radius {
                place = self.stop_short_of_walls(pose.place, place, body.radius);
            }
            if place.point != to {
                velocity = ((place.point - from) / dt).clamp_length_max(velocity.length());
            }
            pose.place = place;
            to = place.point;
        } else {
            to = from;
        }
        motion.wall_distance -= distance;
        body.position = to;
        body.velocity = velocity;
        distance
    }

    /// Steering heeds only the nearest walls, and a long stride can reach others.
    #[inline(never)]
    fn stop_short_of_walls(&self, from: Place, to: Place, radius: f32) -> Place {
        let (length, clearance) = (from.point.distance(to.point), self.ground.clearance(radius));
        let (mut place, mut room) = (from, self.ground.wall_distance(from, clearance + length));
        let (needed, mut covered) = (room.min(clearance - SCRAPE * radius) - 1e-3, 0.0);
        while covered + room - needed < length {
            covered += (room - needed).max(LONG_STRIDE * radius).max(length / 16.0);
            let next =
                if covered < length { self.ground.slide(from, from.point.move_towards(to.point, covered)) } else { to };
            room = self.ground.wall_distance(next, clearance + length - covered.min(length));
            if room < needed {
                return place;
            }
            place = next;
        }
        to
    }

    /// Whether a walk is over, where `near` is the arrival distance.
    fn has_reached(&self, Row { motion, pose, body, steering }: Row, near: f32, dt: f32) -> bool {
        let remaining = motion.remaining(pose.place.point);
        // Part of the distance that counts as there may lie beyond the end of its route.
        let near = (near - motion.overhang).max(near.min(AT_END));
        let reached = match motion.task.finish() {
            Finish::Leave(region) => match region.and_then(|slot| self.places.regions().in_slot(slot)) {
                Some((_, region)) => region.holds(pose.place) || remaining <= 0.05,
                None => remaining <= (near + EXIT_SPREAD * steering.input.crowding).max(body.velocity.length() * dt),
            },
            _ => remaining <= near,
        };
        // In a nook, or on the way back to a place that has been taken, trying longer is no use.
        let is_wedged = steering.limits.hard > 1 && motion.leg.1 == 0.0 && motion.overhang > 0.0;
        reached
            || is_wedged && remaining < 4.0 * body.radius && motion.stalled > NOOK_PATIENCE
            || remaining < body.radius + 0.3
                && motion.stalled > if steering.limits.hard > 0 { NOOK_PATIENCE } else { RETURN_PATIENCE }
            || motion.task.finish() == Finish::Return && motion.stalled > RETURN_PATIENCE
    }

    fn check_progress(&self, Row { motion, pose, steering, .. }: Row, steered: &Steered) -> Signal {
        if motion.stalled == 0.0 {
            motion.task.apply(Transition::Headway);
        }
        let is_near_crowd = || !motion.task.leaves() && motion.remaining(pose.place.point) < self.crowd_reach;
        if motion.stalled > if motion.pace < 0.6 { BLOCKED_AFTER } else { ASTRAY_AFTER }
            && motion.task.status() == Status::Moving
            && steering.top_speed > HEADWAY
        {
            Signal::Blocked
        } else if steering.input.frustration > OBSTRUCTED && (steered.blocker != NOBODY || is_near_crowd()) {
            Signal::Obstructed
        } else {
            Signal::Nothing
        }
    }
}

/// Turns one who stands towards its focus, by at most `most` radians. Returns whether it had to.
fn turn_to_focus(motion: &Motion, pose: &mut Pose, most: f32) -> bool {
    let Some(wanted) = motion.focus.and_then(|focus| (focus - pose.place.point).try_normalize()) else { return false };
    let has_to = pose.heading.dot(wanted) < FACING;
    if has_to {
        // On the spot people turn at half the rate, and ease into the end.
        let angle = (pose.heading.angle_to(wanted) * most.min(1.0)).clamp(-most / 2.0, most / 2.0);
        pose.heading = direction(angle).rotate(pose.heading).normalize();
    }
    pose.unoriented = false;
    has_to
}

/// Counts down the time for which one who stands tries to get back to its place. Returns whether it can sleep: whether
/// nothing about it would change until something disturbs it.
#[inline]
fn comes_to_rest(Row { motion, pose, body, steering }: Row, dt: f32) -> bool {
    let input = &mut steering.input;
    if motion.concession.making_way != Vec2::ZERO || steering.limits.count > steering.limits.hard {
        motion.return_timer = RETURN_TIME;
        return false;
    }
    let squared = input.preferred_velocity.length_squared();
    let returning = squared > 1e-4 && body.velocity.dot(input.preferred_velocity) > 0.3 * squared;
    let was_content = motion.return_timer == 0.0;
    motion.return_timer -= if returning || input.yielding > 0.02 { 0.0 } else { dt.min(motion.return_timer) };
    let rests = was_content
        && [body.velocity, input.preferred_velocity] == [Vec2::ZERO; 2]
        && body.preferred_direction == PreferredDirection::NONE
        && [input.yielding, input.frustration, motion.insistence, motion.concession.backing] == [0.0; 4]
        && pose.before == (pose.place.position(), pose.heading);
    if rests {
        // Where these were heading.
        motion.pace = 1.0;
        motion.lane_keeping = 0.0;
        motion.counterflow = 0.0;
        motion.cornered = 0.0;
        motion.boost = 0.0;
        input.crowding = 0.0;
    }
    rests
}
