//! The lengths of real routes, for agents that weigh places up.
//!
//! It has a router of its own, since a router keeps only one paused search.

use std::collections::HashMap;

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::behavior::lines::Venue;
use crate::ids::AgentId;
use crate::navigation::{Flood, Map, Mark, Outcome, Request, Router};
use crate::stored::MUCH_WORK;

/// What a look-up costs besides the triangles that it visits, in the same unit.
const LOOK_UP: i64 = 60;

/// A walk that an agent might take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Leg {
    To(Venue),
    /// From a place to the agent's goal.
    Onward(Venue),
    ToGoal,
}

#[derive(Default)]
pub(crate) struct Travel {
    pub(super) router: Router,
    pub flood: Flood,
    /// The work that is left for this step.
    pub budget: i64,
    /// Whose legs are known. They are kept while its decision waits for a search.
    pub(super) asker: Option<AgentId>,
    pub(super) known: HashMap<Leg, f32>,
    pub(super) paused: Option<(Leg, Request)>,
}

impl Travel {
    /// Due whenever the mesh or the network has changed.
    pub fn forget(&mut self) {
        self.router.forget();
        self.paused = None;
    }

    /// Says whose legs come next. `None` ends a decision.
    pub fn turn_to(&mut self, asker: Option<AgentId>) {
        if std::mem::replace(&mut self.asker, asker) != asker {
            self.known.clear();
        }
    }

    /// Carries on with the search that last ran out of budget. `None` if it does so again.
    pub fn resume(&mut self, map: Map) -> Option<()> {
        self.paused.take().map_or(Some(()), |(leg, request)| self.length(map, leg, |_| request).map(drop))
    }

    /// The corners of a route, from its end backwards as far as any link. It is found whatever the budget, so no search
    /// may be paused.
    pub fn way_back(&mut self, map: Map, request: Request) -> Vec<Vec3> {
        let mut budget = MUCH_WORK;
        let Some(plan) = self.router.plan(map, request, &mut budget) else { return vec![request.to] };
        self.budget -= MUCH_WORK - budget;
        let corners = plan.waypoints.iter().rev().take_while(|waypoint| !matches!(waypoint.mark, Mark::Link(_)));
        let mut way: Vec<Vec3> = [plan.end].into_iter().chain(corners.map(|waypoint| waypoint.position)).collect();
        way.extend((way.len() > plan.waypoints.len()).then(|| request.from.position()));
        way
    }

    /// In metres; infinite if there is no way. `None` if the budget ran out first.
    pub fn length(&mut self, map: Map, leg: Leg, request: impl FnOnce(&mut Flood) -> Request) -> Option<f32> {
        if let Some(&length) = self.known.get(&leg) {
            return Some(length);
        }
        let request = request(&mut self.flood);
        let Some(plan) = self.router.plan(map, request, &mut self.budget) else {
            self.paused = Some((leg, request));
            return None;
        };
        self.budget -= LOOK_UP;
        let length = if plan.outcome == Outcome::Complete { plan.length } else { f32::INFINITY };
        self.known.insert(leg, length);
        Some(length)
    }
}
