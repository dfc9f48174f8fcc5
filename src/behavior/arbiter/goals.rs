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
        if self.agendas.activity(agent.id).is_away() || self.head_for_spot(agent) {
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
    }

    /// For when what the goal named is gone.
    fn give_up_goal(&mut self, agent: Handle) {
        self.agendas.set_goal(self.agents, agent.index, Goal::None, self.agendas.on_arrival(agent.index));
        self.order(agent, Order::Stand);
    }

    /// Sends an agent to a spot if its goal calls for one. Returns whether that, or an errand, settles where it goes.
    pub(super) fn head_for_spot(&mut self, agent: Handle) -> bool {
        let (goal, leaves) = (self.agendas.goal(agent.index), self.agendas.on_arrival(agent.index) == OnArrival::Leave);
        let home = self.people.all().get(agent.id).home;
        let home = home.filter(|&(_, made_for)| made_for == goal && !(leaves && matches!(goal, Goal::Region(_))));
        if home.is_none() {
            self.people.leave_home(agent.id, self.places);
        }
        if self.agendas.activity(agent.id).is_errand() {
            return true;
        }
        let ground = self.terrain.ground();
        let reservation = match (goal, home) {
            (Goal::Region(_) | Goal::Preference, Some((reservation, _))) => Some(reservation),
            (Goal::Region(region), None) if !leaves => {
                self.places.find_spot(ground, self.random, region).map(|offer| self.places.take_spot(offer, agent.id))
            }
            (Goal::Preference, None) => {
                self.people.choose_spot(agent.id, None, self.places, ground, self.random, self.clock.time())
            }
            _ => None,
        };
        let Some(reservation) = reservation else { return false };
        self.people.all_mut().entry(agent.id).home = Some((reservation, goal));
        let finish = if leaves { Finish::Leave(None) } else { Finish::Stop };
        self.order(agent, Order::GoTo { target: reservation.position, finish, region: None });
        true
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
