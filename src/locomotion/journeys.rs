//! Starting, stopping and taking up a journey: what orders, arrivals and interruptions all come down to.

use glam::Vec3;

use super::Locomotion;
use super::columns::Destination;
use super::route_queue::Queued;
use super::task::{Finish, Status, Transition};
use crate::agents::Agents;
use crate::navigation::{NONE, drift_allowed};

impl Locomotion {
    /// Asks for a route. Until it or a provisional one comes, the agent carries on with what it was doing.
    pub(super) fn head_for(&mut self, agents: &mut Agents, index: usize, target: Vec3, finish: Finish) {
        let is_pinned = agents.pose(index).is_pinned();
        self.motion_mut(agents, index).task.apply(Transition::SetOut { finish, is_pinned });
        self.set_destination(index, Destination::Point(target));
        self.journeys[index].finish = finish;
        self.replan(agents, index);
    }

    /// Like [`Self::head_for`]. But a target that has only moved a little, as one that the host sets in every step
    /// does, continues the journey under way.
    pub(super) fn go_to(&mut self, agents: &mut Agents, index: usize, target: Vec3, finish: Finish) {
        let (task, here) = (self.task(index), agents.position(index));
        let has_drifted = |old: Vec3| old.distance(target) <= drift_allowed(here.distance(target));
        let has_drifted = self.target(index).is_some_and(has_drifted);
        self.motions[index].pursues = has_drifted && self.target(index) != Some(target) || finish == Finish::Follow;
        if task.is_under_way() && task.finish() == finish && has_drifted {
            self.move_target(agents, index, target);
        } else {
            self.head_for(agents, index, target, finish);
        }
    }

    /// The route is planned again once it leads too far astray, or only its last leg is left.
    pub(super) fn move_target(&mut self, agents: &mut Agents, index: usize, target: Vec3) {
        let (motion, journey) = (&mut self.motions[index], &mut self.journeys[index]);
        if journey.target() != Some(target) {
            (motion.is_outdated, journey.planned_in) = (true, NONE);
        }
        self.arrival_crowds.leave(journey);
        journey.destination = Destination::Point(target);
        let drift = motion.route.end.distance(target) - motion.overhang;
        let is_last_leg = self.routes.ahead(&motion.route).next().is_none();
        let is_astray = is_last_leg || drift > drift_allowed(motion.remaining(agents.place(index).point));
        if motion.is_outdated && is_astray && motion.task.has_route() && journey.queued <= Queued::Optional {
            self.replan(agents, index);
        }
    }

    pub(super) fn set_destination(&mut self, index: usize, destination: Destination) {
        self.arrival_crowds.leave(&mut self.journeys[index]);
        self.journeys[index].destination = destination;
    }

    /// Carries on after something took the agent off its route.
    pub(super) fn resume(&mut self, agents: &mut Agents, index: usize) {
        let destination = self.journeys[index].destination;
        let motion = self.motion_mut(agents, index);
        let task = motion.task;
        match destination {
            Destination::Point(_) if task.status() == Status::Visiting => {}
            Destination::Point(target) => self.head_for(agents, index, target, self.journeys[index].finish),
            _ if !task.is_on_ground() => {}
            Destination::Velocity(velocity) => {
                motion.task.apply(Transition::Drive);
                motion.leg = (velocity, 0.0);
            }
            Destination::None => self.stand(agents, index),
        }
    }

    /// Has an agent that has ended its walk ask for a route to a place at which to stand.
    pub(super) fn return_by_route(&mut self, agents: &mut Agents, index: usize, place: Vec3) {
        let motion = self.motion_mut(agents, index);
        motion.route.end = place;
        motion.task.apply(Transition::Displaced);
        self.replan(agents, index);
    }

    /// Stops an agent wherever it comes to rest.
    pub(super) fn stand(&mut self, agents: &mut Agents, index: usize) {
        self.routes.replace(&mut self.motions[index].route, &[], agents.position(index));
        let motion = self.motion_mut(agents, index);
        motion.task.apply(Transition::Stand);
        motion.return_timer = 0.0;
        motion.bottleneck = NONE;
    }
}
