//! The phase in which agents get their routes, within a budget of work.
//!
//! When more wait than the next steps can serve, each first gets a provisional route: a cheap guess at how its route
//! begins.

use rand::SeedableRng;

use super::Locomotion;
use super::columns::ANY_COST;
use super::queues::is_queueing;
use super::route_queue::{Queued, RouteQueue};
use super::task::{Finish, Transition};
use crate::agents::{Agents, Handle};
use crate::navigation::{Bearing, Map, NONE, Outcome, Place, Request, drift_allowed};
use crate::places::Places;
use crate::random::Random;

/// Route-search work that each agent adds to a step's budget, and to the part of it that optional routes may use.
const BUDGET_PER_AGENT: i64 = 7;
const OPTIONAL_PER_AGENT: i64 = 1;
/// The most steps' budgets by which work that could not be paused delays the rest.
const MOST_DEBT: i64 = 4;
/// With fewer than this many waiting for routes, other phases may borrow from their budget.
const SHORT_BACKLOG: usize = 100;
/// What taking an agent's turn costs besides the search.
const TURN: i64 = 3;
/// Those whose turn seems more than this many steps away get a provisional route.
const BEARABLE_STEPS: usize = 8;
/// One who has this many metres left of its provisional route is served next.
const RUNNING_OUT: f32 = 1.5;
/// Other points of a region that one who is cut off from its own considers, and what each costs.
const REDRAWS: i64 = 12;
const REDRAW: i64 = 40;
/// The debt of work beyond which those who lose their routes wait for new ones.
const MOST_REJOINING: i64 = 200_000;
/// Seconds for which an agent keeps to a route that it chose to get round a queue.
const COMMITMENT: f32 = 30.0;

impl Locomotion {
    /// The work that routes may take in one step, given the world's `route_budget`.
    pub(super) fn allowance(&self, route_budget: u32) -> i64 {
        i64::from(route_budget) + BUDGET_PER_AGENT * self.motions.len() as i64
    }

    /// The work that routes can lend in this step, if they have little to do. What is used must be
    /// [charged](Self::charge).
    pub fn spare_work(&self, route_budget: u32) -> Option<i64> {
        let spare = (self.allowance(route_budget) * 2 / 3 - self.queue.debt).max(0);
        (self.queue.pressing.len() < SHORT_BACKLOG).then_some(spare)
    }

    pub fn charge(&mut self, work: i64) {
        self.queue.debt += work;
    }

    /// `now` is the world time.
    pub fn plan_routes(&mut self, agents: &mut Agents, map: Map, places: &Places, now: f64, route_budget: u32) {
        let allowance = self.allowance(route_budget);
        let mut budget = allowance - self.queue.debt;
        // The first quarter shows how fast routes come, before any is spent on provisional ones.
        let served = self.serve(agents, map, places, now, &mut budget, [allowance - allowance / 4, i64::MAX]);
        self.queue.rate = self.queue.rate.max(4 * served);
        if self.queue.pressing.len() > BEARABLE_STEPS * self.queue.rate.max(1) {
            self.hand_out_provisional_routes(agents, map, &mut budget);
        }
        let reserve = (BUDGET_PER_AGENT - OPTIONAL_PER_AGENT) * agents.len() as i64;
        self.queue.rate = served + self.serve(agents, map, places, now, &mut budget, [0, reserve]);
        self.queue.debt = (-budget).clamp(0, MOST_DEBT * allowance);
        // A whole crowd's spawn would otherwise be paid for in memory for ever.
        for queue in [&mut self.queue.pressing, &mut self.queue.optional].into_iter().filter(|queue| queue.is_empty()) {
            queue.shrink_to(1024.max(agents.len() / 8));
        }
    }

    /// Finds routes until the budget is down to a floor: one for pressing routes, one for optional ones. Returns how
    /// many.
    fn serve(
        &mut self,
        agents: &mut Agents,
        map: Map,
        places: &Places,
        now: f64,
        budget: &mut i64,
        floors: [i64; 2],
    ) -> usize {
        let mut served = 0;
        loop {
            let RouteQueue { pressing, optional, paused, cursor, .. } = &mut self.queue;
            let urgency = |id| agents.find(id).map_or(Queued::No, |agent| self.journeys[agent.index].queued);
            let is_pressed = !pressing.is_empty() || paused.is_some_and(|id| urgency(id) > Queued::Optional);
            let floor = floors[usize::from(!is_pressed)];
            if *budget <= floor {
                return served;
            }
            *cursor = cursor.saturating_sub(usize::from(paused.is_none()));
            let Some(id) = paused.take().or_else(|| pressing.pop_front()).or_else(|| optional.pop_front()) else {
                return served;
            };
            let Some(Handle { index, .. }) = agents.find(id).filter(|_| urgency(id) != Queued::No) else { continue };
            let mut left = *budget - floor;
            let is_done = self.plan_route(agents, index, map, now, &mut left).is_some();
            *budget = floor + left - TURN;
            if !is_done {
                self.queue.paused = Some(id);
                return served;
            }
            self.journeys[index].queued = Queued::No;
            served += 1;
            *budget -= self.try_elsewhere_in_region(agents, index, map, places);
        }
    }

    /// Sends one who is cut off from its point of a region to another, if it can get to one or is at one. Returns the
    /// work done.
    fn try_elsewhere_in_region(&mut self, agents: &mut Agents, index: usize, map: Map, places: &Places) -> i64 {
        let journey = self.journeys[index];
        let region = journey
            .region
            .filter(|_| journey.outcome != Outcome::Complete)
            .and_then(|slot| places.regions().in_slot(slot));
        let Some(((_, region), request)) = region.zip(self.request_of(agents, index)) else { return 0 };
        let mut random = Random::seed_from_u64(request.ticket);
        let points = (0..REDRAWS).filter_map(|_| region.random_point(map.ground, &mut random, request.radius));
        let here = Some(request.from).filter(|&place| region.holds(place) && !self.task(index).leaves());
        let points = points.chain(here.map(Place::position));
        if let Some(target) =
            self.router.first_within_reach(map, &request, points).filter(|&new| Some(new) != journey.target())
        {
            self.head_for(agents, index, target, journey.finish);
        }
        REDRAWS * REDRAW
    }

    /// Goes round those who wait, for one lap at most: gives provisional routes to those with a new target, and moves
    /// up those who are at the end of theirs.
    fn hand_out_provisional_routes(&mut self, agents: &mut Agents, map: Map, budget: &mut i64) {
        let (count, soon) = (self.queue.pressing.len(), self.queue.rate);
        // Once all have had theirs, a glance at a few in each step is enough.
        let mut glances = count / BEARABLE_STEPS / 2;
        for _ in 0..count {
            if *budget <= 0 || glances == 0 {
                break;
            }
            let RouteQueue { pressing, cursor, .. } = &mut self.queue;
            *cursor = if (soon..pressing.len()).contains(cursor) { *cursor + 1 } else { soon + 1 };
            let Some(Handle { id, index }) = agents.find(pressing[*cursor - 1]) else { continue };
            let queued = &mut self.journeys[index].queued;
            *budget -= TURN;
            if *queued == Queued::Pressing {
                *queued = Queued::Waiting;
                self.plan_provisional_route(agents, index, map, budget);
            } else if *queued == Queued::Provisional
                && self.motions[index].remaining(agents.place(index).point) < RUNNING_OUT
            {
                *queued = Queued::Waiting;
                pressing.push_front(id);
                *cursor += 1;
            } else {
                glances -= 1;
            }
        }
    }

    /// What an agent would ask the router, if it still needs to.
    fn request_of(&self, agents: &Agents, index: usize) -> Option<Request> {
        let (motion, journey, task) = (&self.motions[index], &self.journeys[index], self.task(index));
        let to = match (task.finish(), task.has_route()) {
            _ if !task.is_on_ground() || agents.pose(index).is_held() => return None,
            (Finish::Return, false) => motion.route.end,
            (_, true) if task.is_there() => return None,
            _ => journey.target()?,
        };
        // One who has only been jostled off its route in a queue takes the nearest way, rather than cut across the
        // crowd.
        let jostled =
            task.has_route() && journey.cost_to_beat == ANY_COST && is_queueing(motion, agents.steering(index));
        let (ticket, radius) = (agents.id(index).to_bits(), agents.radius(index));
        let range = agents.parameters(index).arrival_distance;
        Some(Request { ticket, from: agents.place(index), to, radius, range, minds_queues: !jostled, popular: false })
    }

    fn plan_provisional_route(&mut self, agents: &mut Agents, index: usize, map: Map, budget: &mut i64) {
        // The way back to where it stood is known only by the end of its route.
        let request = self.request_of(agents, index).filter(|_| self.task(index).finish() != Finish::Return);
        if request.is_some_and(|request| self.router.plan_provisional(map, request, budget).is_some()) {
            self.journeys[index].queued = Queued::Provisional;
            self.motion_mut(agents, index).task.apply(Transition::ProvisionalRoute);
            self.adopt_last_plan(index);
        }
    }

    /// `None` if the budget ran out first.
    fn plan_route(&mut self, agents: &mut Agents, index: usize, map: Map, now: f64, budget: &mut i64) -> Option<()> {
        let Some(request) = self.request_of(agents, index) else { return Some(()) };
        agents.wake(index);
        let (motion, journey) = (&mut self.motions[index], &mut self.journeys[index]);
        let plan = self.router.plan(map, request, budget)?;
        if motion.task.has_route() || motion.task.finish() != Finish::Return {
            journey.planned_in = if plan.goal == request.to { request.from.triangle } else { NONE };
        }
        // A plan may begin beside a body that is wedged, and then its length leaves out the way there.
        let first = plan.waypoints.first().map_or((plan.end, 0.0), |first| (first.position, first.remaining));
        let length = request.from.point.distance(first.0.truncate()) + first.1;
        let extra = length - self.routes.remaining(&motion.route, request.from.point);
        let limit = std::mem::replace(&mut journey.cost_to_beat, ANY_COST);
        if limit != ANY_COST {
            if plan.cost >= limit || extra.abs() < 1e-2 {
                return Some(());
            }
            journey.committed_until = now as f32 + COMMITMENT;
        }
        if motion.task.waits_for_a_way() && plan.outcome == journey.outcome && plan.end.distance(journey.settled) < 0.5
        {
            return Some(());
        }
        // A route that replaces a like one must not hide that the agent is getting nowhere.
        if motion.task.is_on_route() && plan.outcome == journey.outcome && extra.abs() < drift_allowed(plan.length) {
            motion.note_longer_route(extra);
        } else {
            motion.nearest = f32::MAX;
            motion.stalled = 0.0;
        }
        motion.task.apply(Transition::Route { onward: journey.finish });
        if motion.task.finish() != Finish::Return {
            journey.outcome = plan.outcome;
        }
        motion.is_outdated = plan.goal != request.to;
        motion.overhang = plan.end.truncate().distance(plan.goal.truncate());
        self.adopt_last_plan(index);
        Some(())
    }

    /// For one who has lost sight of its route. Returns whether it is better led back to that than given a new one.
    pub(super) fn rejoin_route(&mut self, agents: &Agents, index: usize, map: Map) -> bool {
        let (motion, place) = (&mut self.motions[index], agents.place(index));
        if map.network.is_even() || !motion.task.is_on_route() || motion.is_outdated || self.queue.debt > MOST_REJOINING
        {
            return false;
        }
        let route = (&self.routes, &motion.route);
        let Some(plan) = self.router.rejoin(map.ground, route, place, agents.radius(index), &mut self.queue.debt)
        else {
            return false;
        };
        motion.note_longer_route((plan.length - motion.remaining(place.point)).min(0.0));
        self.adopt_last_plan(index);
        true
    }

    fn adopt_last_plan(&mut self, index: usize) {
        let (motion, plan) = (&mut self.motions[index], self.router.last_plan());
        self.routes.replace(&mut motion.route, &plan.waypoints, plan.end);
        let first = plan.waypoints.first().map_or(plan.end, |waypoint| waypoint.position).truncate();
        motion.bearing = Bearing { pivot: first, offset: 0.0 };
        motion.look_in = 0;
    }
}
