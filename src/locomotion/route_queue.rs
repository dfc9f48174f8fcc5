//! Who waits for a route. Those who have no way to go come before those who might have a better one.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::columns::ANY_COST;
use super::task::Mode;
use crate::agents::Agents;
use crate::ids::AgentId;

/// Whether, and how badly, an agent waits for a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Queued {
    No,
    /// It has one, and asks for a better.
    Optional,
    /// It walks a provisional route meanwhile.
    Provisional,
    /// It has been moved up the queue, or no provisional route could be found for it.
    Waiting,
    Pressing,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct RouteQueue {
    /// Each is first come first served. An agent may stand here twice; it is served only while it is marked as queued.
    pub pressing: VecDeque<AgentId>,
    pub optional: VecDeque<AgentId>,
    /// The one whose search ran out of budget.
    pub paused: Option<AgentId>,
    /// The place in `pressing` that is looked at next for provisional routes.
    pub cursor: usize,
    /// How many pressing routes a step has lately found.
    pub rate: usize,
    /// Work that was done beyond earlier budgets, or by other phases on this one's account.
    pub debt: i64,
}

impl Locomotion {
    /// For an agent whose route is missing or no use.
    pub(super) fn replan(&mut self, agents: &Agents, index: usize) {
        self.motions[index].is_outdated |= self.task(index).mode() == Mode::Crossing;
        let journey = &mut self.journeys[index];
        journey.cost_to_beat = ANY_COST;
        if journey.queued < Queued::Provisional {
            self.queue.pressing.push_back(agents.id(index));
        }
        journey.queued = if self.motions[index].task.has_route() { Queued::Waiting } else { Queued::Pressing };
    }

    /// For an agent whose route might be bettered by one that costs less than `cost_to_beat`.
    pub(super) fn replan_at_leisure(&mut self, agents: &Agents, index: usize, cost_to_beat: f32) {
        let journey = &mut self.journeys[index];
        journey.cost_to_beat = cost_to_beat;
        if journey.queued == Queued::No {
            journey.queued = Queued::Optional;
            self.queue.optional.push_back(agents.id(index));
        }
    }

    pub fn has_routes_to_find(&self) -> bool {
        !self.queue.pressing.is_empty() || !self.queue.optional.is_empty() || self.queue.paused.is_some()
    }
}
