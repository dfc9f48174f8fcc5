//! Turns an agent's goal into an order.

use super::Arbiter;
use crate::agents::Handle;
use crate::behavior::agenda::Activity;
use crate::behavior::{Goal, OnArrival};
use crate::ids::Id;
use crate::locomotion::{Finish, Order};

impl Arbiter<'_> {
    /// Starts an agent on whatever is next: its desires if it has any, else its goal.
    pub(super) fn set_out(&mut self, agent: Handle) {
        self.head_for_goal(agent);
        self.reconsider(agent.id);
    }

    /// Unless something else has the agent's attention.
    pub(super) fn head_for_goal(&mut self, agent: Handle) {
        self.drop_stale_home(agent);
        if self.agendas.activity(agent.id).is_away() {
            return;
        }
        let left_from = self.people.all_mut().find_mut(agent.id).and_then(|person| person.left_from.take());
        if let Some(point) = left_from.filter(|_| self.agendas.goal(agent.index) == Goal::None) {
            return self.go_to(agent, point);
        }
        if self.head_for_spot(agent) {
            return;
        }
        let leaves = self.agendas.on_arrival(agent.index) == OnArrival::Leave;
        let go_to = |target, region| Order::GoTo {
            target,
            finish: if leaves { Finish::Leave(region) } else { Finish::Stop },
            region,
        };
        let order = match self.agendas.goal(agent.index) {
            Goal::None | Goal::Preference => Some(Order::Stand),
            Goal::Velocity(velocity) => Some(Order::Drive(velocity)),
            Goal::Point(point) => Some(go_to(point, None)),
            Goal::Region(id) => self.places.regions().find(id).map(|region| {
                let (from, radius) = (self.agents.place(agent.index), self.agents.radius(agent.index));
                go_to(
                    region.point_for(self.terrain.ground(), self.random, from, radius, leaves),
                    Some(id.slot() as u32),
                )
            }),
            Goal::Agent(leader) => self.agents.find(leader).map(|leader| {
                self.pursuers.push(agent.id);
                Order::GoTo { target: self.agents.position(leader.index), finish: Finish::Follow, region: None }
            }),
        };
        match order {
            Some(order) => self.order(agent, order),
            None => self.give_up_goal(agent),
        }
        if order == Some(Order::Stand) {
            self.face_as_told(agent);
        }
    }

    /// For one who stands at its goal, or has none.
    pub(super) fn face_as_told(&mut self, agent: Handle) {
        let focus = self.agendas.facing(agent.id).focus(self.agents.place(agent.index).point);
        focus.into_iter().for_each(|focus| self.face(agent, focus));
    }

    /// For when what the goal named is gone.
    fn give_up_goal(&mut self, agent: Handle) {
        self.agendas.set_goal(self.agents, agent.index, Goal::None, self.agendas.on_arrival(agent.index));
        self.order(agent, Order::Stand);
    }

    /// The phase in which those whose goal is another agent keep up with it.
    pub fn pursue(&mut self) {
        let mut pursuers = std::mem::take(self.pursuers);
        pursuers.sort_unstable();
        pursuers.dedup();
        pursuers.retain(|&id| self.agents.find(id).is_some_and(|agent| self.keep_up(agent)));
        *self.pursuers = pursuers;
    }

    /// Returns whether the agent is still a pursuer.
    fn keep_up(&mut self, agent: Handle) -> bool {
        let (Goal::Agent(leader), Activity::Goal) = (self.agendas.goal(agent.index), self.agendas.activity(agent.id))
        else {
            return false;
        };
        let Some(Handle { index: leader, .. }) = self.agents.find(leader) else {
            self.give_up_goal(agent);
            return false;
        };
        self.order(agent, Order::KeepUp { leader, leaves: self.agendas.on_arrival(agent.index) == OnArrival::Leave });
        true
    }
}
