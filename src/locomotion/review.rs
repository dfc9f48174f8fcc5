//! Finds the agents whose way a change to the ground could have shut or shortened, and has them plan again.

use super::Locomotion;
use super::columns::ANY_COST;
use super::task::{Mode, Status};
use crate::agents::Agents;
use crate::navigation::{Bounds, Changes, NONE, Outcome, Terrain};

/// Steps within which every agent's route is checked after a change, if the budget for routes allows.
const REVIEW_STEPS: usize = 6;
/// What checking one straight part of a route costs, in the unit of that budget.
const WORK_PER_LEG: i64 = 2;

impl Locomotion {
    /// Checks a share of the routes.
    pub fn review_routes(&mut self, agents: &Agents, terrain: &mut Terrain, route_budget: u32) {
        if self.review.0 == 0 && terrain.changes() != Changes::default() {
            self.review = (agents.len(), terrain.take_changes());
        }
        let (count, (left, changes)) = (agents.len(), self.review);
        let share = (count / REVIEW_STEPS).max(256);
        // Reading long routes is work, which comes out of the budget for new ones.
        let (mut work, most_work) = (0, self.allowance(route_budget) / 2);
        for index in (0..left.min(count)).rev().take(share) {
            work += self.review_route(agents, index, changes);
            self.review.0 = index;
            if work > most_work {
                break;
            }
        }
        self.review.0 = self.review.0.min(count);
        self.charge(work);
    }

    /// Has one who is cut off ask again, if it has got somewhere else or missed a change since it last did.
    pub(super) fn review_dead_end(&mut self, agents: &Agents, index: usize) {
        let (task, journey) = (self.task(index), &self.journeys[index]);
        if task.waits_for_a_way()
            && task.mode() == Mode::Standing
            && journey.planned_in != agents.place(index).triangle
            && !agents.pose(index).is_held()
        {
            self.replan_at_leisure(agents, index, ANY_COST);
        }
    }

    /// Returns the work done.
    fn review_route(&mut self, agents: &Agents, index: usize, Changes { shut, opened }: Changes) -> i64 {
        // One on a link plans again once it is off.
        self.motions[index].is_outdated |= self.task(index).mode() == Mode::Crossing;
        let (motion, point) = (&self.motions[index], agents.place(index).point);
        let margin = 0.5 + 2.0 * agents.radius(index);
        // No way by a change can matter if it is longer than the route that the agent has.
        let is_in_reach = |bounds: Bounds| {
            let detour =
                bounds.distance(point) + bounds.distance(motion.route.end.truncate()) - motion.remaining(point);
            motion.task.mode() == Mode::Walking && bounds != Bounds::NOWHERE && detour < 2.0 * margin
        };
        let (mut from, mut work) = (point, WORK_PER_LEG);
        let is_cut = is_in_reach(shut)
            && self.route(index).any(|to| {
                work += WORK_PER_LEG;
                shut.is_passed(margin, std::mem::replace(&mut from, to.truncate()), to.truncate())
            });
        let is_thwarted = self.outcome(index) != Outcome::Complete && motion.task.status() != Status::Idle;
        if is_cut || is_thwarted {
            self.journeys[index].planned_in = NONE;
            self.replan(agents, index);
        } else if is_in_reach(opened) {
            self.replan_at_leisure(agents, index, ANY_COST);
        }
        work
    }
}
