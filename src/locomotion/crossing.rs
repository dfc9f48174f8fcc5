//! Carries agents along their lanes, and off their links.
//!
//! On a link nobody can swerve. So one who is held up steps off as soon as there is ground underfoot, and over a gap
//! backs away for a moment, which frees whoever it has pinned.

use glam::{Vec2, Vec3};

use super::Locomotion;
use super::after_move::HEADWAY;
use super::links::{Crossing, blocker_at, gap_between};
use super::task::Transition;
use crate::agents::{Agents, EventKind, Events};
use crate::clock::Clock;
use crate::heights::ON_SURFACE;
use crate::navigation::{Ground, Place};

/// Seconds without headway after which it steps off where it is: if it can walk on from there, and otherwise.
const STEPS_OFF_AFTER: f32 = 1.5;
const GIVES_UP_AFTER: f32 = 25.0;
/// One who is held up waits, backs away and comes on again. These are the seconds of such a round, and those within it
/// in which it backs away, for a body that covers its radius in half a second or less.
const ROUND: f32 = 7.0;
const BACKS_AWAY: std::ops::Range<f32> = 4.0..5.5;
/// In m/s: the most at which it backs away or sidesteps.
const CAREFUL: f32 = 1.0;
/// Ground this near in height, in metres, is underfoot.
const UNDERFOOT: f32 = 1.2;

impl Locomotion {
    pub fn cross_links(&mut self, agents: &mut Agents, ground: &Ground, events: &mut Events, clock: &Clock) {
        let mut entry = 0;
        while let Some(crossing) = self.crossings.get(entry).copied() {
            let Some(index) = agents.find(crossing.agent).map(|agent| agent.index) else {
                self.crossings.remove(entry);
                continue;
            };
            let is_across = self.carry(agents, index, &crossing, clock.step_seconds());
            let landing = if is_across {
                Some(ground.nearest_on(None, crossing.lane.exit).0)
            } else {
                self.footing_for(agents, index, &crossing, ground)
            };
            let Some(landing) = landing else {
                entry += 1;
                continue;
            };
            self.crossings.remove(entry);
            self.step_off(agents, index, landing, is_across);
            events.emit(clock, agents, index, EventKind::LinkEnded(crossing.link));
            let below = ground.nearest_on(None, landing.position()).0;
            if is_across || below.point == landing.point && (below.height - landing.height).abs() < ON_SURFACE {
                self.check_footing(agents, index, ground);
            } else {
                self.go_stray(agents, index, ground);
            }
        }
    }

    /// For one on a link: for how many rounds it has been held up, and whether it is backing away.
    pub(super) fn hold_up(&self, index: usize) -> (u32, bool) {
        let stalled = self.motions[index].stalled;
        ((stalled / ROUND) as u32, BACKS_AWAY.contains(&(stalled % ROUND)))
    }

    /// Moves an agent along its lane for `dt` seconds. Returns whether it may step off at the far end.
    fn carry(&mut self, agents: &mut Agents, index: usize, crossing: &Crossing, dt: f32) -> bool {
        if agents.schedule(index).wait > 1 {
            // It is still being shown on its way to the link.
            return false;
        }
        if agents.pose(index).is_held() || crossing.placed {
            agents.set_velocity(index, Vec2::ZERO);
            return false;
        }
        let (from, exit, is_backing) = (agents.position(index), crossing.lane.exit, self.must_give_way(index));
        let to = if is_backing {
            let back = from.move_towards(crossing.lane.entrance, crossing.speed.min(CAREFUL) * dt);
            blocker_at(agents, index, back, crossing.radius).is_none().then_some(back)
        } else {
            self.next_step(agents, index, crossing, dt)
        };
        let (motion, left) = (&mut self.motions[index], to.unwrap_or(from).distance(exit));
        if left < motion.nearest - HEADWAY || left == 0.0 {
            (motion.nearest, motion.stalled) = (left, 0.0);
        } else if is_backing || to.is_none() || motion.stalled > 0.0 && left > motion.nearest {
            motion.stalled += dt * (crossing.speed.min(CAREFUL) / (2.0 * crossing.radius)).clamp(0.25, 1.0);
        }
        let (to, fastest) = (to.unwrap_or(from), agents.steering(index).top_speed.max(crossing.speed.min(10.0)));
        agents.set_velocity(index, ((to - from).truncate() / dt).clamp_length_max(fastest));
        self.relocate(agents, index, Place { point: to.truncate(), height: to.z, ..agents.place(index) });
        agents.note_moved(index);
        to == exit && !crossing.awaits_host
    }

    /// `None` if it is held up.
    fn next_step(&self, agents: &Agents, index: usize, crossing: &Crossing, dt: f32) -> Option<Vec3> {
        let (from, Crossing { radius, speed, lane, .. }) = (agents.position(index), *crossing);
        // Lanes may run together at the far end, so it keeps out of those of the ones in front.
        let cuts_in = |to: Vec3, other: &Crossing| {
            other.way_left(agents, index).is_some_and(|its_way @ [start, end]| {
                let gap = |point: Vec3| gap_between([point; 2], its_way);
                start.distance(end) < from.distance(lane.exit) && gap(to) < gap(from).min(radius + other.radius)
            })
        };
        let is_free = |&to: &Vec3| {
            blocker_at(agents, index, to, radius).is_none()
                && !self.crossings.iter().any(|other| other.link == crossing.link && cuts_in(to, other))
        };
        let strides = [1.0, 0.3].map(|share| from.move_towards(lane.exit, speed * dt * share));
        strides.into_iter().find(is_free).or_else(|| {
            // Somebody who is pinned will never make way.
            let fixture =
                blocker_at(agents, index, strides[1], radius).filter(|&other| agents.pose(other).is_held())?;
            let towards = (agents.position(fixture) - from).truncate().normalize_or_zero();
            let side =
                if towards.perp_dot((lane.exit - from).truncate()) > 0.0 { towards.perp() } else { -towards.perp() };
            Some(from + ((side - 0.05 * towards) * speed.min(CAREFUL) * dt).extend(0.0)).filter(is_free)
        })
    }

    /// The ground under one who has been held up, if it can stand there; or, once backing away has not helped either,
    /// where it is if it can clamber to the ground from there.
    fn footing_for(&self, agents: &Agents, index: usize, crossing: &Crossing, ground: &Ground) -> Option<Place> {
        (self.motions[index].stalled > STEPS_OFF_AFTER && !crossing.placed && !agents.pose(index).is_held())
            .then_some(())?;
        let (here, (place, _)) = (agents.place(index), ground.nearest_on(None, agents.position(index)));
        let is_underfoot = place.point == here.point && (place.height - here.height).abs() < UNDERFOOT;
        let fits =
            || ground.clear_of_walls(place, ground.clearance(crossing.radius)).0.point.distance(place.point) < 0.01;
        // Or else it would have to walk back, and take the link again.
        let (stalled, leads_on) =
            (self.motions[index].stalled, ground.raycast(place, crossing.lane.exit.truncate()).1.is_none());
        let can_stand = is_underfoot && ground.mesh.is_open(place.triangle) && fits();
        let can_clamber = stalled >= BACKS_AWAY.end && place.position().distance(here.position()) < UNDERFOOT;
        ((can_stand || can_clamber) && (leads_on || stalled > GIVES_UP_AFTER))
            .then_some(Place { triangle: place.triangle, ..here })
    }

    fn step_off(&mut self, agents: &mut Agents, index: usize, landing: Place, is_across: bool) {
        agents.set_velocity(index, agents.body(index).velocity.clamp_length_max(agents.steering(index).top_speed));
        self.relocate(agents, index, landing);
        let motion = &mut self.motions[index];
        // Past the link's two waypoints. A new route from beside the link's end could lead straight back over it.
        (0..2).for_each(|_| self.routes.advance(&mut motion.route));
        motion.task.apply(Transition::LeaveLink);
        (motion.nearest, motion.stalled) = (f32::MAX, 0.0);
        self.journeys[index].gave_up_crossing = !is_across;
        if !is_across {
            self.stand(agents, index);
        }
        let motion = &self.motions[index];
        if !motion.task.is_on_route() || motion.is_outdated || self.target(index).is_none() {
            self.resume(agents, index);
        }
    }
}
