//! What locomotion can be told to do.

use glam::{Vec2, Vec3};

use super::Locomotion;
use super::columns::{Destination, Signal};
use super::task::{Finish, Mode, Status, Transition};
use crate::agents::{Agents, EventKind, Events};
use crate::clock::Clock;
use crate::navigation::Outcome;

/// A follower stops this far from its leader's body, in metres, plus its arrival distance.
const FOLLOWING_GAP: f32 = 0.3;
/// A target that has moved by less than this, in metres, is where it was.
const JOSTLED: f32 = 0.25;

/// Each with an agent's index, so they must be carried out before anybody is removed.
pub(crate) type Orders = Vec<(usize, Order)>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    /// Walk to a point. If others bar the way, anywhere in the `region` in that slot will do.
    GoTo { target: Vec3, finish: Finish, region: Option<u32> },
    /// Move at a velocity, without a route.
    Drive(Vec2),
    /// Have no goal.
    Stand,
    /// Drop the walk under way, until the next order.
    Cancel,
    /// End the walk here.
    Stop,
    /// After a walk: tell the host how it ended.
    Arrive,
    /// After a walk: count as visiting.
    Stay,
    /// After a walk or a visit: count as idle.
    Wait,
    /// After a walk: go out of the world.
    Leave,
    /// In each step of a follower: keep the route pointing at the agent with this index. One who `leaves` does not wait
    /// for its leader to stop.
    KeepUp { leader: usize, leaves: bool },
    /// Go back to where the last walk ended, if passers-by have moved it and that place is clear.
    HoldPlace,
    /// Sit down where the last walk ended, until the next order to go anywhere.
    Sit,
    /// Look at a point whenever it stands, until the next order to go anywhere.
    Face(Vec2),
    /// For this step: keep a distance in metres from a point.
    KeepAway { center: Vec2, distance: f32 },
    /// For this step: do not pass between a point and the wall that is `depth` metres behind it.
    PassOutside { point: Vec2, outward: Vec2, depth: f32 },
}

impl Locomotion {
    /// Carries out the orders in turn, and empties the list.
    #[inline]
    pub fn obey(&mut self, orders: &mut Orders, agents: &mut Agents, events: &mut Events, clock: &Clock) {
        for (index, order) in orders.drain(..) {
            self.obey_one(index, order, agents, events, clock);
        }
    }

    fn obey_one(&mut self, index: usize, order: Order, agents: &mut Agents, events: &mut Events, clock: &Clock) {
        match order {
            Order::GoTo { target, finish: Finish::Stop, .. } if self.is_as_near_as_it_gets(agents, index, target) => {
                self.set_destination(index, Destination::Point(target));
                events.emit(clock, agents, index, EventKind::Arrived);
            }
            Order::GoTo { target, finish, region } => {
                self.drop_posture(agents, index);
                self.journeys[index].region = region;
                self.go_to(agents, index, target, finish);
            }
            Order::Drive(velocity) => self.go_without_route(agents, index, Destination::Velocity(velocity)),
            Order::Stand => self.go_without_route(agents, index, Destination::None),
            Order::Cancel => {
                self.drop_posture(agents, index);
                self.set_destination(index, Destination::None);
                (self.journeys[index].region, self.journeys[index].finish) = (None, Finish::Stop);
                self.motion_mut(agents, index).task.apply(Transition::Cancel);
                if matches!(self.task(index).mode(), Mode::Walking | Mode::Driven) {
                    self.stand(agents, index);
                }
            }
            Order::Stop => self.stand(agents, index),
            Order::Arrive => {
                let outcome = self.outcome(index);
                self.motion_mut(agents, index).task.apply(Transition::Arrive(outcome));
                let kind = match outcome {
                    Outcome::Complete => EventKind::Arrived,
                    Outcome::Partial => EventKind::Partial,
                    Outcome::Unreachable => EventKind::Unreachable,
                };
                events.emit(clock, agents, index, kind);
            }
            Order::Stay => self.motion_mut(agents, index).task.apply(Transition::Stay),
            Order::Wait => self.motion_mut(agents, index).task.apply(Transition::Wait),
            Order::Leave => {
                events.emit(clock, agents, index, EventKind::Left);
                self.leavers.push(agents.id(index));
            }
            Order::KeepUp { leader, leaves } => self.keep_up(agents, index, leader, leaves),
            Order::HoldPlace => self.hold_place(agents, index),
            Order::Sit => self.sit(agents, index),
            Order::Face(focus) => self.motion_mut(agents, index).focus = Some(focus),
            Order::KeepAway { center, distance } => self.keep_away(agents, index, center, distance),
            Order::PassOutside { point, outward, depth } => self.pass_outside(agents, index, point, outward, depth),
        }
    }

    /// Whether a pursuer has arrived beside whoever it is after, who has only been jostled since. Setting out again
    /// would keep the two shoving each other.
    fn is_as_near_as_it_gets(&self, agents: &Agents, index: usize, target: Vec3) -> bool {
        let (motion, journey) = (&self.motions[index], &self.journeys[index]);
        motion.pursues
            && (motion.task.status(), motion.task.mode()) == (Status::Arrived, Mode::Standing)
            && journey.shortfall > agents.parameters(index).arrival_distance
            && journey.settled.distance(target) < JOSTLED
    }

    fn drop_posture(&mut self, agents: &mut Agents, index: usize) {
        self.get_up(agents, index);
        self.motions[index].focus = None;
    }

    fn go_without_route(&mut self, agents: &mut Agents, index: usize, destination: Destination) {
        self.drop_posture(agents, index);
        self.set_destination(index, destination);
        self.journeys[index].region = None;
        self.motion_mut(agents, index).task.apply(Transition::Wait);
        self.resume(agents, index);
    }

    fn keep_up(&mut self, agents: &mut Agents, index: usize, leader: usize, leaves: bool) {
        let (motion, journey, task) = (&self.motions[index], &mut self.journeys[index], self.motions[index].task);
        let near =
            agents.radius(index) + agents.radius(leader) + FOLLOWING_GAP + agents.parameters(index).arrival_distance;
        let target = agents.position(leader);
        let distance = agents.position(index).distance(target);
        let shift = journey.target().map_or(f32::MAX, |planned| planned.distance(target));
        if task.mode() == Mode::Standing && task.has_route() {
            let was_left = distance > near + journey.shortfall + 1.0 && task.status() == Status::Arrived;
            if distance > near + 0.4 && (shift > 0.4 || was_left) {
                self.drop_posture(agents, index);
                self.head_for(agents, index, target, Finish::Follow);
            }
        } else if task.is_on_route() {
            let is_in_sight = self.routes.ahead(&motion.route).next().is_none() && journey.outcome == Outcome::Complete;
            if distance <= near && (leaves || agents.body(leader).velocity.length() < 0.2) {
                journey.outcome = Outcome::Complete;
                self.signals[index] = Signal::Reached;
            } else if is_in_sight {
                self.set_destination(index, Destination::Point(target));
                let (here, motion) = (agents.place(index).point, self.motion_mut(agents, index));
                motion.note_longer_route(here.distance(target.truncate()) - here.distance(motion.route.end.truncate()));
                (motion.route.end, motion.is_outdated) = (target, false);
            } else {
                self.move_target(agents, index, target);
            }
        }
    }

    /// Without this order, an agent stays wherever passers-by leave it.
    pub(super) fn hold_place(&mut self, agents: &mut Agents, index: usize) {
        let (motion, end) = (&self.motions[index], self.journeys[index].settled);
        let has_settled = motion.task.is_there() && motion.task.mode() == Mode::Standing && motion.return_timer <= 0.0;
        if !has_settled || agents.position(index).distance(end) <= agents.parameters(index).arrival_distance {
            return;
        }
        let mut is_clear = true;
        agents.visit_bodies(end, agents.radius(index), |other| is_clear &= other == index);
        if is_clear {
            self.motion_mut(agents, index).return_to(end);
        }
    }
}
