//! Gives orders, and says when an agent will next decide or check on things.

use glam::{Vec2, Vec3};

use super::Arbiter;
use super::leaving::SHORT_OF_EXIT;
use crate::agents::{EventKind, Handle};
use crate::behavior::agenda::Activity;
use crate::behavior::decisions::Urgency;
use crate::behavior::groups::Course;
use crate::ids::AgentId;
use crate::locomotion::{Finish, Order};
use crate::random::fixed_share;

/// Mean seconds between the checks of an agent that is under way, of one that rests, of one who waits for a place,
/// and of one whose attractor moves.
pub(super) const CHECK_INTERVAL: f32 = 2.0;
const WAITING_INTERVAL: f32 = 4.0;
const QUEUEING_INTERVAL: f32 = 1.0;
const CHASING_INTERVAL: f32 = 0.5;
/// The same for a member of a group who is about to leave, or waits to.
const LEAVING_INTERVAL: f32 = 0.3;

impl Arbiter<'_> {
    pub(super) fn order(&mut self, agent: Handle, order: Order) {
        self.orders.push((agent.index, order));
    }

    pub(super) fn go_to(&mut self, agent: Handle, target: Vec3) {
        self.order(agent, Order::GoTo { target, finish: Finish::Stop, region: None });
    }

    pub(super) fn face(&mut self, agent: Handle, focus: Vec2) {
        self.order(agent, Order::Face(focus));
    }

    pub(super) fn emit(&mut self, agent: Handle, kind: EventKind) {
        self.events.emit(self.clock, self.agents, agent.index, kind);
    }

    /// Has an agent decide again when its turn comes.
    pub(super) fn reconsider(&mut self, agent: AgentId) {
        self.queue_decision(agent, Urgency::Pressing);
    }

    pub(super) fn queue_decision(&mut self, agent: AgentId, urgency: Urgency) {
        let activity = self.agendas.activity(agent);
        let has_choices = self.desires.of(agent).has_plans() || !self.groups.bonds(agent).memberships.is_empty();
        if has_choices || activity.is_away() {
            self.decisions.enqueue(agent, urgency);
        }
    }

    /// Sets the alarm for an agent's next check, unless one is set for sooner.
    pub(super) fn check_later(&mut self, agent: Handle) {
        let to_exit = self.deliberation().0.seconds_to_exit(agent);
        let activity = self.agendas.activity(agent.id);
        let is_chasing = activity.venue().is_some_and(|id| self.attractors.is_carried(id));
        let interval = match (activity, to_exit) {
            // It may walk twice as fast as it plans to.
            (_, Some(seconds)) => ((seconds - SHORT_OF_EXIT) / 3.0).clamp(LEAVING_INTERVAL, CHECK_INTERVAL),
            (Activity::Goal, _) if !self.desires.of(agent.id).has_plans() => return,
            _ if is_chasing => CHASING_INTERVAL,
            (Activity::Queue(_), _) => QUEUEING_INTERVAL,
            (Activity::Rest, _) => WAITING_INTERVAL,
            _ => CHECK_INTERVAL,
        };
        // Each has a rhythm of its own, so that those who start together do not check together.
        let seconds = interval * (0.5 + fixed_share(self.seed, agent.id, self.clock.steps));
        let left = activity.visit().filter(|_| activity.is_staying()).map(|visit| visit.stay_left(self.clock.time()));
        let seconds = left.map_or(seconds, |left| if is_chasing { left.min(seconds) } else { left });
        self.decisions.set_alarm_within(agent.id, self.clock, seconds);
    }

    /// Has the members of the groups that an agent leads decide again, if it has changed its course.
    pub(super) fn announce(&mut self, leader: Handle) {
        let activity = self.agendas.activity(leader.id);
        let course = Course {
            activity: activity.kind(),
            venue: activity.venue(),
            region: if let Activity::Await(own) = activity { Some(own.region) } else { activity.called_to() },
            visits: self.desires.of(leader.id).visits,
            goal: (self.agendas.goal(leader.index), self.agendas.on_arrival(leader.index)),
        };
        for entry in 0..self.groups.bonds(leader.id).memberships.len() {
            let (id, _) = self.groups.bonds(leader.id).memberships[entry];
            if !self.groups.announce(leader.id, id, course) {
                continue;
            }
            let members = self.groups.table().find(id).map_or(&[][..], |group| &group.members);
            for &member in members.iter().rev().filter(|&&member| member != leader.id) {
                // One who has strayed to an attractor of its own sees that through.
                let activity = self.agendas.activity(member);
                if activity.called_to().is_none()
                    && (self.groups.bonds(member).following.is_some() || activity.visit().is_none())
                {
                    self.decisions.enqueue_first(member);
                }
            }
        }
    }
}
