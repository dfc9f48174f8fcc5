//! What agents notice between decisions: that a stay is over, that they are late, or that a repeller is near.

use super::Arbiter;
use super::turns::CHECK_INTERVAL;
use crate::agents::Handle;
use crate::behavior::agenda::Activity;
use crate::behavior::decisions::Urgency;
use crate::behavior::visits::Visit;
use crate::behavior::{AttractorDef, Goal};
use crate::heights::HEADROOM;
use crate::locomotion::{Order, REPELLER_FORESIGHT, Status};
use crate::navigation::Outcome;
use crate::random::fixed_share;

/// One who is held up this near to its place, in metres, stays where it is instead.
const NEAR_ENOUGH: f32 = 1.5;
/// The seconds after which an agent gives up chasing an attractor that moves.
const LONGEST_CHASE: f64 = 120.0;
/// The share of its checks at which one who waits weighs everything up again.
const SECOND_THOUGHTS: f32 = 0.3;

impl Arbiter<'_> {
    /// The phase in which those whose alarms ring check on things.
    pub fn ring_alarms(&mut self) {
        while let Some(agent) = self.decisions.next_alarm(self.agents, self.clock) {
            self.check_on(agent);
            self.check_later(agent);
        }
    }

    fn check_on(&mut self, agent: Handle) {
        let is_going = !self.agendas.activity(agent.id).is_away();
        if is_going && self.deliberation().0.awaited_at_exit(agent).is_some() {
            return self.reconsider(agent.id);
        }
        let has_news = self.decisions.has_news_for(agent.id);
        let should_think = match *self.agendas.activity(agent.id) {
            Activity::Visit(visit) => {
                self.check_visit(agent, visit);
                has_news || self.settings.literal_influence
            }
            Activity::Queue(wait) => {
                self.check_line(agent, wait);
                has_news || fixed_share(self.seed, agent.id, !self.clock.steps) < SECOND_THOUGHTS
            }
            Activity::Goal => {
                self.hurry_if_late(agent);
                // A door may have opened for one who could not get anywhere.
                let is_cut_off = self.locomotion.task(agent.index).status() == Status::Unreachable;
                has_news || is_cut_off || self.agendas.goal(agent.index) == Goal::None || self.may_turn_back(agent)
            }
            Activity::Errand(_) => false,
            Activity::Undecided
            | Activity::StandBy(_)
            | Activity::Await(_)
            | Activity::AwaitAtExit(_)
            | Activity::Rest => true,
        };
        if should_think {
            let is_undecided = matches!(self.agendas.activity(agent.id), Activity::Undecided);
            self.queue_decision(agent.id, if is_undecided { Urgency::Pressing } else { Urgency::Optional });
        }
    }

    /// Whether the attractor that it turned from has become a choice again since it last asked.
    fn may_turn_back(&mut self, agent: Handle) -> bool {
        let has_lapsed = self.desires.of(agent.id).turned_from.is_some_and(|(_, until)| until <= self.clock.time());
        has_lapsed && self.desires.of_mut(agent.id).turned_from.take().is_some()
    }

    fn hurry_if_late(&mut self, Handle { id, index }: Handle) {
        let task = self.locomotion.task(index);
        let is_bound = task.is_under_way() && self.locomotion.target(index).is_some();
        match self.desires.of(id).deadline.filter(|_| is_bound) {
            Some(deadline) if task.has_route() => {
                let walk =
                    self.locomotion.route_length(self.agents, index) / self.agents.unhurried_speed(index).max(0.01);
                // By its next check it would be too late to find out.
                if self.clock.time() + f64::from(walk + 1.5 * CHECK_INTERVAL) >= f64::from(deadline) {
                    self.agents.set_haste(index, self.settings.hurry);
                }
            }
            Some(_) => {}
            None => self.agents.set_haste(index, 1.0),
        }
    }

    /// Ends a stay that is over, and gives up a visit that the agent can no longer make.
    fn check_visit(&mut self, agent: Handle, visit: Visit) {
        if visit.ends.is_some_and(|ends| ends - self.clock.time() < 0.5 / f64::from(self.clock.rate)) {
            return self.finish_stay(agent, visit);
        }
        let (is_walking, outcome) =
            (self.locomotion.task(agent.index).is_on_route(), self.locomotion.outcome(agent.index));
        let remaining = if is_walking { self.locomotion.route_length(self.agents, agent.index) } else { 0.0 };
        let is_cut_off = is_walking && outcome != Outcome::Complete;
        if visit.ends.is_none() && (is_cut_off || self.shortest_stay_if_it_fits(agent, &visit, remaining).is_none()) {
            self.give_up_on(agent, visit.attractor);
        } else if self.attractors.is_carried(visit.attractor) {
            self.chase(agent, visit);
        } else if is_walking && remaining < NEAR_ENOUGH && self.locomotion.motion(agent.index).stalled() > 1.5 {
            self.order(agent, Order::Stop);
            self.reach_attractor(agent, outcome);
        }
    }

    /// Keeps a visitor with an attractor that an agent carries. Its stay counts from when it has caught up.
    fn chase(&mut self, agent: Handle, visit: Visit) {
        let Some(place) = self.position_of_stand(&visit) else { return };
        let distance = self.agents.position(agent.index).distance(place);
        if visit.ends.is_none() && self.clock.time() > visit.booked + LONGEST_CHASE {
            return self.give_up_on(agent, visit.attractor);
        }
        if visit.ends.is_none() && distance < NEAR_ENOUGH {
            self.begin_stay(agent, visit);
        }
        let has_moved =
            self.locomotion.target(agent.index).is_none_or(|old| old.distance(place) > (0.1 * distance).max(0.5));
        if has_moved && self.agendas.activity(agent.id).visit().is_some() {
            self.agents.set_haste(agent.index, if distance > NEAR_ENOUGH { self.settings.hurry } else { 1.0 });
            self.go_to(agent, place);
        }
        if visit.ends.is_some() {
            self.take_posture(agent);
        }
    }

    /// The phase in which agents keep away from each repeller that they can see.
    pub fn shun_repellers(&mut self) {
        let mut near = std::mem::take(self.near);
        for entry in 0..self.attractors.repellers().len() {
            let Some(repeller) = self.attractors.table().find(self.attractors.repellers()[entry]) else { continue };
            let def = repeller.def().clone();
            near.clear();
            self.agents.visit_bodies(def.position, def.range + REPELLER_FORESIGHT, |index| near.push(index));
            near.sort_unstable();
            near.dedup();
            near.iter().for_each(|&index| self.shun(self.agents.handle(index), &def));
        }
        *self.near = near;
    }

    fn shun(&mut self, agent: Handle, def: &AttractorDef) {
        let (place, center) = (self.agents.place(agent.index), def.position.truncate());
        let (distance, kept) = (place.point.distance(center), def.range * self.desires.fear(agent.id, def));
        if kept <= 0.0
            || distance > kept + REPELLER_FORESIGHT
            || (place.height - def.position.z).abs() > HEADROOM
            || !self.locomotion.task(agent.index).is_on_ground()
            || self.agents.pose(agent.index).is_held()
            || self.terrain.ground().raycast(place, center).0.point.distance(center) > 0.5
        {
            return;
        }
        if let Some(id) = self.agendas.activity(agent.id).venue().filter(|_| distance < kept)
            && let Some(venue) = self.attractors.table().find(id)
            && self.attractors.is_dreaded(venue.def().position, self.desires, agent.id)
        {
            self.give_up_on(agent, id);
        }
        self.order(agent, Order::KeepAway { center, distance: kept });
    }
}
