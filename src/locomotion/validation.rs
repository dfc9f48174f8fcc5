//! Locomotion's invariants.

use super::Locomotion;
use super::columns::{Destination, Journey, Motion, Signal};
use super::route_queue::{Queued, RouteQueue};
use super::skirting::Skirter;
use super::task::Mode;
use crate::agents::Agents;
use crate::error::{MAX_SPEED, Result, ensure};
use crate::geometry::{Sorted, nearest_in_triangle};
use crate::ids::{AgentId, about};
use crate::navigation::{Bearing, Ground, Mark, Waypoint};
use crate::ranges::{LONGEST, check_points};
use crate::steering::{Concession, IMMOVABLE};
use crate::stored::{FAR, MANY, MUCH_WORK, up_to, within};

/// How far rounding may leave a centre outside its triangle, in metres.
const TOLERANCE: f32 = 0.02;

impl Locomotion {
    /// The keys of the cuts in the ground that it owns.
    pub fn footprint_keys(&self) -> impl Iterator<Item = u32> + '_ {
        self.footprints.keys().chain(self.bystanders.keys())
    }

    /// Between steps: everybody is on the ground or known not to be, nobody waits for a route unnoticed, and every
    /// number is in range.
    pub fn validate(&self, agents: &Agents, ground: &Ground) -> Result<()> {
        let lengths = [self.motions.len(), self.journeys.len(), self.signals.len()];
        ensure!(lengths == [agents.len(); 3], "locomotion's columns have the lengths {lengths:?}");
        let is_answered = self.leavers.is_empty() && self.signals.iter().all(|&signal| signal == Signal::Nothing);
        ensure!(is_answered, "a signal of the last step was not answered");
        let RouteQueue { pressing, optional, paused, cursor, rate, debt } = &self.queue;
        ensure!(
            *cursor.max(rate) < MANY as usize / 8 && (0..MUCH_WORK).contains(debt),
            "the route queue is miscounted"
        );
        ensure!(self.review.1.is_finite(), "routes are being checked against {:?}", self.review.1);
        self.congestion.validate(ground)?;
        self.recovery.validate()?;
        ensure!(self.bystanders.is_valid(), "a bystander is cut out of range");
        ensure!(self.skirters.iter().all(Skirter::is_valid), "somebody is bound for no side of a crowd");
        self.arrival_crowds.validate(&self.journeys)?;
        for (id, _) in self.footprints.iter() {
            let is_held = agents.find(id).is_some_and(|agent| agents.pose(agent.index).is_held());
            ensure!(is_held, "agent {:#x} has a footprint, but is neither pinned nor paused", id.to_bits());
        }
        let on_links: Sorted<AgentId> = self.crossings.iter().map(|crossing| crossing.agent).collect();
        let are_living = self.crossings.iter().all(|crossing| agents.find(crossing.agent).is_some());
        ensure!(!on_links.has_repeats() && are_living, "a crossing has no agent of its own");
        let queued: Sorted<AgentId> = pressing.iter().chain(optional).chain(paused).copied().collect();
        (0..agents.len()).try_for_each(|index| {
            let id = agents.id(index);
            self.validate_task(agents, index, on_links.contains(&id), queued.contains(&id))
                .and_then(|()| self.validate_place(agents, index, ground))
                .and_then(|()| self.validate_route(index, ground))
                .and_then(|()| validate_numbers(&self.motions[index], &self.journeys[index]))
                .map_err(about(id))
        })
    }

    fn validate_task(&self, agents: &Agents, index: usize, is_on_link: bool, is_queued: bool) -> Result<()> {
        let (task, journey) = (self.task(index), &self.journeys[index]);
        ensure!(is_on_link == (task.mode() == Mode::Crossing), "its crossing and its {task:?} disagree");
        ensure!(is_queued || journey.queued == Queued::No, "it waits for a route, but is in no queue");
        let can_walk = task.is_on_ground() && !agents.pose(index).is_held();
        let lacks_route = can_walk && task.is_under_way() && journey.target().is_some() && !task.has_route();
        ensure!(!lacks_route || journey.queued != Queued::No, "it lacks a route and has not asked for one: {task:?}");
        Ok(())
    }

    fn validate_place(&self, agents: &Agents, index: usize, ground: &Ground) -> Result<()> {
        let (place, mesh) = (agents.place(index), &ground.mesh);
        ensure!(place.triangle < mesh.triangle_count(), "its triangle, {}, does not exist", place.triangle);
        // One who does not walk on it may name a triangle that an edit has done away with.
        let nearest = if agents.pose(index).is_held() {
            Some(ground.nearest_on(None, place.position()).0.point)
        } else {
            mesh.has_triangle(place.triangle).then(|| nearest_in_triangle(mesh.corners(place.triangle), place.point))
        };
        let is_on_ground = nearest.is_some_and(|point| point.distance(place.point) <= TOLERANCE);
        ensure!(is_on_ground || !self.task(index).is_on_ground(), "it is off the ground, at {place:?}");
        Ok(())
    }

    fn validate_route(&self, index: usize, ground: &Ground) -> Result<()> {
        let (motion, mesh) = (&self.motions[index], &ground.mesh);
        ensure!(motion.bottleneck().is_none_or(|edge| edge / 3 < mesh.triangle_count()), "its bottleneck is no edge");
        for waypoint @ &Waypoint { mark, remaining, position: _ } in self.routes.ahead(&motion.route) {
            let is_astray = matches!(mark, Mark::Left(vertex) | Mark::Right(vertex) if vertex >= mesh.vertex_count());
            ensure!(!is_astray && up_to(LONGEST, [remaining]), "its route has {waypoint:?}");
        }
        check_points("a point of its route", self.route(index))
    }
}

fn validate_numbers(motion: &Motion, journey: &Journey) -> Result<()> {
    let Motion { bearing: Bearing { pivot, offset }, leg, wall_distance, nearest, stalled, pace, .. } = *motion;
    let Motion { lane_keeping, cornered, insistence, boost, head_on_jam, return_timer, .. } = *motion;
    let Concession { making_way, yields_to, backing } = motion.concession;
    ensure!(
        within(FAR, [pivot.x, pivot.y, offset, leg.0.x, leg.0.y])
            && within(10.0, [insistence, lane_keeping, making_way.x, making_way.y, head_on_jam, motion.counterflow])
            && within(1.0, motion.remainder.to_array())
            && within(IMMOVABLE, [boost, yields_to, backing, pace])
            && within(LONGEST, [wall_distance, leg.1, stalled, cornered, return_timer])
            && within(f32::MAX, [nearest, motion.overhang])
            && up_to(f32::MAX, [motion.speed_limit]),
        "its motion is out of range: {motion:?}"
    );
    check_points("its focus", motion.focus.map(|focus| focus.extend(0.0)))?;
    let Journey { destination, settled, shortfall, crowd_share, cost_to_beat, committed_until, .. } = *journey;
    ensure!(
        within(LONGEST, [shortfall])
            && up_to(25.0, [crowd_share])
            && within(f32::MAX, [cost_to_beat, committed_until, journey.last_turn])
            && within(2.0, journey.barred.to_array())
            && !matches!(destination, Destination::Velocity(velocity) if !within(MAX_SPEED, velocity.to_array())),
        "its journey is out of range: {journey:?}"
    );
    check_points("a position", [settled].into_iter().chain(journey.target()))
}
