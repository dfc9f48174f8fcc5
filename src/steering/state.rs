//! What steering is told about each walker, and what it answers.

use std::sync::atomic::AtomicBool;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::{Limits, PreferredDirection};

/// Every walker, in columns of one order.
#[derive(Clone, Copy)]
pub(crate) struct Crowd<'a> {
    pub bodies: &'a [Body],
    pub presences: &'a [Presence],
    pub states: &'a [SteeringState],
    pub schedules: &'a [UpdateSchedule],
    /// Set for each who stands where a walker touches it or wants it out of the way.
    pub disturbed: &'a [AtomicBool],
    /// By [`SteeringState::parameters`].
    pub parameters: &'a [SteeringParameters],
}

/// What others see of a walker.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(crate) struct Body {
    pub position: Vec2,
    pub velocity: Vec2,
    pub preferred_direction: PreferredDirection,
    pub radius: f32,
    /// The higher goes first when two cannot both.
    pub rank: f32,
}

/// What decides whether one body heeds another, besides distance.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Presence {
    /// The height of the ground under it, and of the body above that.
    pub elevation: f32,
    pub stature: f32,
    pub layers: u32,
    pub avoids: u32,
}

/// When a walker is steered.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C, align(2))]
pub(crate) struct UpdateSchedule {
    /// How many steps' worth it moves at once; 0 while it sleeps.
    pub steps: u8,
    /// The steps until it next does so; 0 in the step in which it does.
    pub wait: u8,
}

/// What steering takes from an agent's settings, which many may share.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct SteeringParameters {
    /// One over the time horizon.
    pub urgency: f32,
    pub personal_space: f32,
    pub time_gap: f32,
    pub max_acceleration: f32,
    pub neighbor_distance: f32,
    /// A whole number.
    pub max_neighbors: f32,
    pub turn_rate: f32,
    pub arrival_distance: f32,
}

/// What a walker wants now.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(crate) struct SteeringInput {
    /// What it would do if nobody else were there.
    pub preferred_velocity: Vec2,
    /// Metres to its goal; 0 for one who stands, or is only going back to where it stood.
    pub remaining: f32,
    /// Its rank, without that of anybody whom it is making way for.
    pub rank: f32,
    /// From 0 to 1: how long it has been held up.
    pub frustration: f32,
    /// From 0 to 1: how much it was making way in the last step.
    pub yielding: f32,
    /// From 0, alone, to 1, among many who go its way.
    pub crowding: f32,
    /// From 0 to 1: how near it is to a doorway, where people put up with a denser crowd.
    pub haste: f32,
}

/// What steering keeps of a walker from one step to the next.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[repr(C)]
pub(crate) struct SteeringState {
    pub input: SteeringInput,
    pub top_speed: f32,
    /// The share of its parameters' time gap that it keeps.
    pub composure: f32,
    /// A guess at the distance within which its neighbours are. A wrong one costs only time.
    pub search_radius: f32,
    /// An index into [`Crowd::parameters`].
    #[serde(skip)]
    pub parameters: u32,
    pub limits: Limits,
}

/// What steering decided for a walker, and what it noticed on the way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Steered {
    pub output: SteeringOutput,
    /// The nearest standing body just ahead, by its place in the grid.
    pub blocker: u32,
    /// The next [`SteeringState::search_radius`], in centimetres.
    pub search_radius: u16,
    /// Whether it is close behind somebody who goes its way.
    pub queueing: bool,
    /// Whether a neighbour is coming the other way.
    pub meets_oncoming: bool,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct SteeringOutput {
    pub velocity: Vec2,
    /// From 0 to 1: how surely oncoming people hold up it or its queue.
    pub head_on_jam: f32,
    /// How many around it go its way. One close beside it counts for about 1.
    pub company: f32,
    pub concession: Concession,
}

/// What a walker owes others after a step, and shows them in the next.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(crate) struct Concession {
    /// The direction in which it is making way, as long as the strength of that, from 0 to 1.
    pub making_way: Vec2,
    /// The rank of the one that it makes way for.
    pub yields_to: f32,
    /// The highest rank that waits behind it.
    pub backing: f32,
}

impl Steered {
    /// For one whom something else moves.
    pub const NOTHING: Self = Self {
        output: SteeringOutput {
            velocity: Vec2::ZERO,
            head_on_jam: 0.0,
            company: 0.0,
            concession: Concession { making_way: Vec2::ZERO, yields_to: 0.0, backing: 0.0 },
        },
        blocker: super::NOBODY,
        search_radius: 0,
        queueing: false,
        meets_oncoming: false,
    };
}

impl SteeringState {
    /// Its top speed, composure and search radius, and what lies beside them, so that one load fetches all.
    #[inline(always)]
    pub fn gait(&self) -> [f32; 4] {
        [self.top_speed, self.composure, self.search_radius, f32::from_bits(self.parameters)]
    }
}

impl Presence {
    #[inline]
    pub fn top(&self) -> f32 {
        self.elevation + self.stature
    }

    #[inline]
    pub fn heeds(&self, other: &Self) -> bool {
        other.layers & self.avoids != 0 && other.elevation < self.top() && other.top() > self.elevation
    }
}

impl UpdateSchedule {
    pub const EVERY_STEP: Self = Self { steps: 1, wait: 0 };
    pub const ASLEEP: Self = Self { steps: 0, wait: 0 };

    /// Whether it moves in the present step.
    #[inline]
    pub fn is_due(self) -> bool {
        // As one number, so that a run of them is tested at once.
        u16::from_le_bytes(bytemuck::cast(self)).wrapping_sub(1) < 255
    }

    /// As it is a step later.
    #[inline]
    pub fn counted_down(self) -> Self {
        let both = u16::from_le_bytes(bytemuck::cast(self));
        bytemuck::cast((if both >= 256 { both - 256 } else { both }).to_le_bytes())
    }

    /// Between steps: the share of its last stride that is yet to be shown, if that of the last step is `lag`.
    #[inline]
    pub fn lag(self, lag: f32) -> f32 {
        if self.steps > 1 { (f32::from(self.wait.saturating_sub(1)) + lag) / f32::from(self.steps) } else { lag }
    }

    #[inline]
    pub fn wake(&mut self) {
        self.steps = self.steps.max(1);
    }
}
