//! The phase that deals with what agents ran into while they moved, and reports the walks that are over.

use super::Locomotion;
use super::arrival_crowds::COURTESY;
use super::columns::Signal;
use super::route_queue::Queued;
use super::task::{Finish, Mode, Transition};
use crate::agents::{Agents, EventKind, Events};
use crate::clock::Clock;
use crate::ids::AgentId;
use crate::navigation::{Outcome, Terrain};
use crate::places::Places;

/// Seconds without getting nearer after which any place at the edge of an arrival crowd will do.
const PATIENCE: f32 = 4.5;
/// Paused agents within this many metres of one that holds somebody up are routed round with it.
const PAUSED_REACH: f32 = 6.0;

/// A walk is over. The agent stands, and its status is what it was until an order says what the walk's end means.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Report {
    pub index: usize,
    /// Whether it arrived, or was cut off.
    pub outcome: Outcome,
    /// Whether it stopped at the edge of a crowd that shares its target.
    is_in_crowd: bool,
}

#[cfg(test)]
impl Report {
    pub fn of(index: usize, outcome: Outcome) -> Self {
        Self { index, outcome, is_in_crowd: false }
    }
}

impl Locomotion {
    /// Deals with agents in order, from the index `from` on, until one has something to report. That must be answered
    /// with orders, and then [closed](Self::close).
    pub fn next_report(
        &mut self,
        from: usize,
        agents: &mut Agents,
        terrain: &Terrain,
        places: &Places,
        events: &mut Events,
        clock: &Clock,
    ) -> Option<Report> {
        let mut index = from;
        loop {
            index += first_signal(&self.signals[index..])?;
            let mut report = None;
            match std::mem::take(&mut self.signals[index]) {
                Signal::Approaching => self.approach_crowd(agents, index, terrain.ground()),
                Signal::Obstructed => report = self.face_obstruction(agents, index, places),
                Signal::LostRoute | Signal::Outdated if self.journeys[index].queued > Queued::Optional => {}
                Signal::LostRoute if self.task(index).finish() == Finish::Return => {
                    self.return_by_route(agents, index, self.motions[index].route.end);
                }
                Signal::LostRoute if self.rejoin_route(agents, index, terrain.map()) => {}
                Signal::LostRoute | Signal::Outdated => self.replan(agents, index),
                Signal::Nothing => {}
                Signal::Blocked => {
                    self.motion_mut(agents, index).task.apply(Transition::Stall);
                    events.emit(clock, agents, index, EventKind::Blocked);
                }
                Signal::Displaced => self.return_by_route(agents, index, self.motions[index].route.end),
                Signal::AtLink => self.try_link(agents, index, terrain, events, clock),
                Signal::Stray => self.check_footing_of_stray(agents, index, terrain.ground(), clock),
                Signal::Reached => report = self.finish_walk(agents, index, false),
            }
            if report.is_some() {
                return report;
            }
        }
    }

    /// After the orders that answer a report. They may have sent the agent on somewhere else.
    pub fn close(&mut self, agents: &Agents, Report { index, is_in_crowd, .. }: Report) {
        if is_in_crowd && self.task(index).has_route() {
            self.arrival_crowds.join(&mut self.journeys[index], agents.place(index).point, agents.radius(index));
        }
    }

    /// One of those who walked off in this step, for the caller to remove.
    pub fn next_leaver(&mut self) -> Option<AgentId> {
        self.leavers.pop()
    }

    fn finish_walk(&mut self, agents: &mut Agents, index: usize, is_in_crowd: bool) -> Option<Report> {
        let motion = &self.motions[index];
        let (end, finish) = (motion.route.end, motion.task.finish());
        let shortfall = motion.remaining(agents.place(index).point);
        self.stand(agents, index);
        // Near enough to count is not yet there: it still takes the last few centimetres.
        if shortfall <= agents.parameters(index).arrival_distance.min(0.5) && finish != Finish::Follow {
            self.motions[index].return_to(end);
        }
        if finish == Finish::Return {
            return None;
        }
        let journey = &mut self.journeys[index];
        self.arrival_crowds.leave(journey);
        journey.settled = end;
        journey.shortfall = shortfall;
        Some(Report { index, outcome: journey.outcome, is_in_crowd: is_in_crowd || finish == Finish::Follow })
    }

    /// For a walker held up by somebody who stands and will not, or should not, be pushed aside.
    fn face_obstruction(&mut self, agents: &mut Agents, index: usize, places: &Places) -> Option<Report> {
        let (motion, place, radius) = (&self.motions[index], agents.place(index), agents.radius(index));
        let is_cut_off = self.outcome(index) != Outcome::Complete;
        let (end, remaining, stays) =
            (motion.route.end, motion.remaining(place.point), !motion.task.leaves() || is_cut_off);
        let (stalled, target) = (motion.stalled, self.target(index).filter(|_| stays));
        let crowd = target.and_then(|target| self.arrival_crowds.radius(target));
        let crowd = crowd.filter(|extent| remaining < extent + COURTESY.min(2.0 * extent));
        let blocker = agents.blocker(index);
        if blocker.is_some_and(|other| agents.pose(other).is_seated() && !self.occupies_target(agents, other, index)) {
            self.seating.let_past(agents.id(index));
            return None;
        }
        let is_on_target = blocker.is_some_and(|other| self.occupies_target(agents, other, index));
        let shares_target = blocker.zip(target).is_some_and(|(other, target)| {
            let (its_task, its_journey, reach) =
                (self.task(other), &self.journeys[other], radius + agents.radius(other));
            its_task.mode() == Mode::Standing
                && (its_task.is_there() || is_cut_off && its_task.waits_for_a_way())
                && (its_journey.settled.distance(end) < reach || its_journey.target() == Some(target))
                && remaining < its_journey.shortfall + reach + 0.5
        });
        // All who are cut off by one thing wait before it, whatever their targets beyond.
        let waits_too = |other: usize| {
            self.task(other).waits_for_a_way() && remaining < self.journeys[other].shortfall + 2.0 * COURTESY
        };
        if is_cut_off && blocker.is_some_and(waits_too) {
            return self.finish_walk(agents, index, false);
        }
        if stays && is_on_target {
            return self.finish_walk(agents, index, true);
        }
        if crowd.is_some() || shares_target || self.is_joining_crowd(agents.id(index)) {
            agents.steering_mut(index).0.input.frustration = 0.2;
            let agent = agents.id(index);
            let is_in_place =
                self.is_joining_crowd(agent) || shares_target || remaining < crowd.unwrap_or(0.0) + radius;
            if is_in_place && !self.skirts(agent) || stalled > PATIENCE {
                return self.finish_walk(agents, index, true);
            }
        }
        let other = blocker?;
        let region = self.journeys[index].region.and_then(|slot| places.regions().in_slot(slot));
        if is_on_target {
            return self.finish_walk(agents, index, false);
        }
        if stalled > 1.0 && region.is_some_and(|(_, region)| region.holds(place)) {
            // Here is as good as there. Nobody else must take that for a place at the edge of a crowd.
            let motion = &mut self.motions[index];
            (motion.route.end, motion.leg) = (place.position(), (place.point, 0.0));
            return self.finish_walk(agents, index, false);
        }
        if agents.pose(other).paused {
            agents.visit_bodies(agents.position(other), PAUSED_REACH, |near| {
                if agents.pose(near).paused {
                    self.footprints.request(agents.id(near));
                }
            });
        }
        None
    }

    /// Whether somebody who stands is on a walker's target, and belongs there. One who was only pushed there must move.
    fn occupies_target(&self, agents: &Agents, other: usize, walker: usize) -> bool {
        let (motion, reach) = (&self.motions[walker], agents.radius(walker) + agents.radius(other));
        let (end, its_journey, miss) =
            (motion.route.end, &self.journeys[other], agents.position(other).distance(motion.route.end));
        let belongs = its_journey.target().is_none()
            || its_journey.settled.distance(end) < reach
            || its_journey.crowd_share > 0.0
            || agents.pose(other).is_held()
            // It is who the walker is after.
            || motion.pursues
            || self.target(walker) == Some(agents.position(other));
        belongs && miss < reach && motion.remaining(agents.place(walker).point) < 2.0 * reach + 0.3
    }
}

/// Most agents have nothing to signal, so it tests many at once.
fn first_signal(signals: &[Signal]) -> Option<usize> {
    let is_silent = |run: &&[Signal; 32]| run.iter().fold(0, |any, &signal| any | signal as u8) == 0;
    let skipped = 32 * signals.as_chunks().0.iter().take_while(is_silent).count();
    signals[skipped..].iter().position(|&signal| signal != Signal::Nothing).map(|ahead| skipped + ahead)
}
