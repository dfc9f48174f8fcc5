//! What locomotion keeps of each agent.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::route_queue::Queued;
use super::task::{Finish, Task};
use crate::agents::Agents;
use crate::navigation::{Bearing, NONE, Outcome, Place, Route};
use crate::steering::Concession;

/// Seconds for which one who stands keeps trying to get back to its place without getting nearer.
pub(super) const RETURN_TIME: f32 = 1.5;
/// In place of an `Option`, which would cost every agent four bytes more.
pub(super) const ANY_COST: f32 = f32::MAX;

/// What every step reads and writes. Numbers that are read together lie in fours, for the vector kernels.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[repr(C)]
pub(crate) struct Motion {
    pub(super) bearing: Bearing,
    /// No wall is nearer than this.
    pub(super) wall_distance: f32,

    /// Walking: the next waypoint, and the metres of route beyond it. Stray: the point of the ground that it makes
    /// for, and its height. Driven: the velocity.
    pub(super) leg: (Vec2, f32),
    /// The least distance to its target so far.
    pub(super) nearest: f32,

    /// The seconds since it was that near.
    pub(super) stalled: f32,
    /// The share of its preferred speed that it has lately been making.
    pub(super) pace: f32,
    /// From 0, cutting corners, to 1 or more, keeping its lane round them.
    pub(super) lane_keeping: f32,
    /// Seconds for which it has tried to make way and could not.
    pub(super) cornered: f32,

    pub(super) concession: Concession,

    /// From 0 to 1: how hard it asks others to make way.
    pub(super) insistence: f32,
    /// The rank that it has gained by being cornered.
    pub(super) boost: f32,
    /// From 0 to 1: how surely oncoming people held up it or its queue in the last step.
    pub(super) head_on_jam: f32,
    /// For one who stands: the seconds for which it will still try to get back. At 0, its place is where it is.
    pub(super) return_timer: f32,

    /// What rounding has kept back of its steps, in metres. Far from zero that would stop it, or work it into a wall.
    pub(super) remainder: Vec2,
    /// From 0 to 1: how steadily people near it have lately been coming the other way.
    pub(super) counterflow: f32,
    /// The speed from which it can take the bends ahead, in m/s.
    pub(super) speed_limit: f32,
    /// How far short of its target its route ends, in metres.
    pub(super) overhang: f32,

    /// The point that it looks at whenever it stands, until it is sent somewhere else.
    pub(super) focus: Option<Vec2>,

    #[serde(skip)]
    pub(super) route: Route,
    /// The narrowest edge just ahead.
    pub(super) bottleneck: u32,
    pub(super) task: Task,
    /// Whether its bottleneck is narrow enough for a queue to form.
    pub(super) at_gap: bool,
    /// Whether its target has moved a little since its route was planned.
    pub(super) is_outdated: bool,
    /// Whether it follows somebody, or its last order moved its target only as far as somebody might have walked.
    pub(super) pursues: bool,
    /// Steps until it next looks along its route.
    pub(super) look_in: u8,
    /// Steps for which the last resort urges it on: in full detail, over costly ground, and close past the background
    /// crowd.
    pub(super) urged_for: u16,
}

/// What is needed only when something changes.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Journey {
    pub destination: Destination,
    /// The slot of a region anywhere in which will do, if the way to the target is barred.
    pub region: Option<u32>,
    /// What it was ordered to do at its target.
    pub finish: Finish,
    pub outcome: Outcome,
    /// The triangle from which that was found, or [`NONE`] if it may no longer hold.
    pub planned_in: u32,
    /// Where its last route ended, and how far short of that it stopped.
    pub settled: Vec3,
    pub shortfall: f32,
    /// What it counts for in the arrival crowd around that end; 0 if it is in none.
    pub crowd_share: f32,
    pub crowd_side: u8,
    pub queued: Queued,
    /// While it asks for a way round a queue: what the new route must cost less than. Otherwise [`ANY_COST`].
    pub cost_to_beat: f32,
    /// The world time before which it will not switch routes again, or off the ground its way back.
    pub committed_until: f32,
    /// The world time at which it last used the last resort.
    pub last_turn: f32,
    /// Off the ground: the direction in which it last failed to get back, or zero.
    pub barred: Vec2,
    /// Whether it stepped off its last link before the end.
    #[serde(default)]
    pub gave_up_crossing: bool,
}

/// What it was last ordered to do, and takes up again after an interruption.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Destination {
    None,
    Point(Vec3),
    Velocity(Vec2),
}

/// Something that a parallel phase noticed, to be dealt with after it. The higher wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Signal {
    #[default]
    Nothing,
    /// There may be a crowd at its target.
    Approaching,
    /// Somebody stands in its way, who may have got as near to the same target as one can.
    Obstructed,
    LostRoute,
    /// Its route leads to where its target was.
    Outdated,
    Blocked,
    Displaced,
    AtLink,
    Stray,
    Reached,
}

impl Motion {
    fn new(place: Place) -> Self {
        Self {
            bearing: Bearing::default(),
            wall_distance: 0.0,
            leg: (place.point, 0.0),
            nearest: f32::MAX,
            stalled: 0.0,
            pace: 1.0,
            lane_keeping: 0.0,
            cornered: 0.0,
            concession: Concession::default(),
            insistence: 0.0,
            boost: 0.0,
            head_on_jam: 0.0,
            return_timer: 0.0,
            remainder: Vec2::ZERO,
            counterflow: 0.0,
            speed_limit: f32::MAX,
            overhang: 0.0,
            focus: None,
            route: Route::straight_to(place.position()),
            bottleneck: NONE,
            task: Task::IDLE,
            at_gap: false,
            is_outdated: false,
            pursues: false,
            look_in: 0,
            urged_for: 0,
        }
    }

    /// Metres of route left for a walker at `point`, as of its last look.
    #[inline]
    pub fn remaining(&self, point: Vec2) -> f32 {
        point.distance(self.leg.0) + self.leg.1
    }

    /// The unit vector along the route of a walker at `point`.
    #[inline]
    pub fn direction(&self, point: Vec2) -> Vec2 {
        self.bearing.direction(point)
    }

    /// Only for one who is driven.
    pub fn driven_velocity(&self) -> Vec2 {
        self.leg.0
    }

    /// Where it is walking to, or standing.
    pub fn route_end(&self) -> Vec3 {
        self.route.end
    }

    /// No wall is nearer than this, in metres.
    pub fn wall_distance(&self) -> f32 {
        self.wall_distance
    }

    /// The narrowest edge just ahead.
    pub fn bottleneck(&self) -> Option<u32> {
        (self.bottleneck != NONE).then_some(self.bottleneck)
    }

    /// Seconds without headway.
    pub fn stalled(&self) -> f32 {
        self.stalled
    }

    /// For when its route has become so many metres longer, which is neither headway nor a loss of it.
    pub(super) fn note_longer_route(&mut self, extra: f32) {
        self.nearest = (self.nearest + extra).min(f32::MAX);
    }

    /// Has one who stands walk back to a place close by.
    pub(super) fn return_to(&mut self, place: Vec3) {
        self.route.end = place;
        self.return_timer = RETURN_TIME;
    }
}

impl Journey {
    pub fn target(&self) -> Option<Vec3> {
        if let Destination::Point(point) = self.destination { Some(point) } else { None }
    }
}

impl Locomotion {
    pub fn reserve(&mut self, extra: usize) {
        self.motions.reserve(extra);
        self.journeys.reserve(extra);
        self.signals.reserve(extra);
    }

    pub(super) fn push(&mut self, place: Place) {
        self.motions.push(Motion::new(place));
        self.journeys.push(Journey {
            destination: Destination::None,
            region: None,
            finish: Finish::Stop,
            outcome: Outcome::Complete,
            planned_in: NONE,
            settled: place.position(),
            shortfall: 0.0,
            crowd_share: 0.0,
            crowd_side: 0,
            queued: Queued::No,
            cost_to_beat: ANY_COST,
            committed_until: 0.0,
            last_turn: 0.0,
            barred: Vec2::ZERO,
            gave_up_crossing: false,
        });
        self.signals.push(Signal::Nothing);
    }

    pub(super) fn swap_remove(&mut self, index: usize) {
        self.routes.replace(&mut self.motions[index].route, &[], Vec3::ZERO);
        self.motions.swap_remove(index);
        self.journeys.swap_remove(index);
        self.signals.swap_remove(index);
    }

    /// Borrowing a motion to change it wakes the agent, so that no change can go unheeded.
    #[inline]
    pub(super) fn motion_mut(&mut self, agents: &mut Agents, index: usize) -> &mut Motion {
        agents.wake(index);
        &mut self.motions[index]
    }

    /// Puts an agent somewhere other than by walking.
    pub(super) fn relocate(&mut self, agents: &mut Agents, index: usize, place: Place) {
        agents.relocate(index, place);
        self.motions[index].wall_distance = 0.0;
        self.motions[index].look_in = 0;
    }
}
