//! Getting there. It takes [orders](Order), finds and follows routes, moves bodies, and [reports](Report) when a walk
//! is over. It does not know why anybody goes anywhere.

mod after_move;
mod arrival_crowds;
mod arrivals;
mod blocks;
mod braking;
mod bystanders;
mod columns;
mod control;
mod crossing;
mod detail;
mod following;
mod footing;
mod footprints;
mod formation;
mod hazards;
mod journeys;
mod links;
mod moving;
mod orders;
mod planning;
mod preferred_velocity;
mod queues;
mod recovery;
mod review;
mod route_queue;
mod saved;
mod seating;
mod skirting;
mod task;
#[cfg(test)]
mod tests;
mod validation;
mod walls;

use glam::{Vec2, Vec3};

pub(crate) use arrivals::Report;
pub(crate) use columns::Motion;
pub use detail::PointOfInterest;
pub(crate) use footprints::footprint_of;
pub(crate) use formation::Adjustment;
pub(crate) use hazards::{LINE_FORESIGHT, REPELLER_FORESIGHT};
pub(crate) use orders::{Order, Orders};
pub(crate) use saved::{CrossingRecord, FinishRecord, JourneyRecord, OutcomeRecord, WorkingLocomotion};
pub use task::AgentState;
pub(crate) use task::{Finish, Mode, Status, Task};

use crate::agents::Agents;
use crate::ids::{AgentId, LinkId};
use crate::navigation::{Changes, Congestion, Escape, Flood, Outcome, Router, Routes};
use arrival_crowds::ArrivalCrowds;
use bystanders::Bystanders;
use columns::{Journey, Signal};
use footprints::Footprints;
use links::Crossing;
use recovery::Recovery;
use route_queue::RouteQueue;
use seating::Seating;
use skirting::Skirter;

#[derive(Default)]
pub(crate) struct Locomotion {
    /// Columns, in the agents' order.
    motions: Vec<Motion>,
    journeys: Vec<Journey>,
    signals: Vec<Signal>,

    routes: Routes,
    router: Router,
    queue: RouteQueue,
    congestion: Congestion,
    /// How many agents' routes are still to be checked, from the last down, and against what.
    review: (usize, Changes),
    footprints: Footprints,
    bystanders: Bystanders,
    crossings: Vec<Crossing>,
    arrival_crowds: ArrivalCrowds,
    /// In order of id.
    skirters: Vec<Skirter>,
    recovery: Recovery,
    seating: Seating,
    points_of_interest: Vec<PointOfInterest>,
    /// Those who walked off in this step.
    leavers: Vec<AgentId>,

    /// Kept for their memory.
    flood: Flood,
    escape: Escape,
    near: Vec<usize>,
    hull: Vec<Vec2>,
}

/// What others may read of an agent.
impl Locomotion {
    #[inline]
    pub fn motion(&self, index: usize) -> &Motion {
        &self.motions[index]
    }

    #[inline]
    pub fn task(&self, index: usize) -> Task {
        self.motions[index].task
    }

    #[inline]
    pub fn state(&self, agents: &Agents, index: usize) -> AgentState {
        self.task(index).state(agents.pose(index).paused)
    }

    /// The point that it is walking to, or has come to.
    pub fn target(&self, index: usize) -> Option<Vec3> {
        self.journeys[index].target()
    }

    /// Whether its last route reaches its target.
    pub fn outcome(&self, index: usize) -> Outcome {
        self.journeys[index].outcome
    }

    /// Metres along the waypoints that it has not passed.
    pub fn route_length(&self, agents: &Agents, index: usize) -> f32 {
        self.routes.remaining(&self.motions[index].route, agents.place(index).point)
    }

    /// The waypoints that it has not passed, and the end.
    pub fn route(&self, index: usize) -> impl Iterator<Item = Vec3> + '_ {
        let route = &self.motions[index].route;
        self.routes.ahead(route).map(|waypoint| waypoint.position).chain([route.end])
    }

    /// Where its route ends or ended, and the metres left.
    pub fn progress(&self, agents: &Agents, index: usize) -> (Option<Vec3>, f32) {
        let (Motion { task, route, .. }, journey) = (&self.motions[index], &self.journeys[index]);
        let is_under_way = task.has_route() && task.mode() != Mode::Standing;
        let (end, left) =
            if is_under_way { (route.end, self.route_length(agents, index)) } else { (journey.settled, 0.0) };
        (journey.target().filter(|_| task.has_route()).map(|_| end), left)
    }

    /// The link that it is on, and where it will step off.
    pub fn crossing(&self, agent: AgentId) -> Option<(LinkId, Vec3)> {
        let crossing = self.crossings.iter().find(|crossing| crossing.agent == agent)?;
        Some((crossing.link, crossing.lane.exit))
    }
}
