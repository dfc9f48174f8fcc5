//! Attractors, desires and schedules as the host describes them.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::error::{MAX_SECONDS, Result, check_point, check_range};
use crate::geometry::Facing;
use crate::ids::{AgentId, RegionId};
use crate::places::check_line;

/// A place that agents visit by desire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct AttractorDef {
    /// Any number that the host chooses; desires name it. Default 0.
    pub kind: u32,
    /// Where it is, in metres, within 2 m of the ground.
    pub position: Vec3,
    /// Most visitors at once, counting those on their way, 0 to 1,000,000. Default 10.
    pub capacity: u32,
    /// The shortest and longest stay in seconds, 0 to 10,000,000; each visit draws its own. Default 10 to 30.
    pub stay: [f32; 2],
    /// The factor on its influence, -1 to 100. Below 0 it is a repeller: nobody visits it, and agents keep
    /// `range` times as many metres from it, or less if they list a desire below 1 for its kind. Default 1.
    pub strength: f32,
    /// How far a repeller reaches, in metres, 0.1 to 100. Default 6.
    pub range: f32,
    /// The region on whose spots visitors stand, and whose functions serve their needs. Default `None`: they spread
    /// round `position`.
    pub region: Option<RegionId>,
    /// An agent with whom it moves, in place of `position` and `region`. It goes when that agent does. Default `None`.
    pub carrier: Option<AgentId>,
    /// What its visitors face. By default that is what its region says, or else its position.
    #[serde(default)]
    pub facing: Facing,
    /// Up to 256 corners of the line in which people wait when it is full, from its head, in metres. Default: none. It
    /// then has its region's, or lays itself out.
    #[serde(default)]
    pub line: Vec<Vec2>,
}

impl Default for AttractorDef {
    fn default() -> Self {
        Self {
            kind: 0,
            position: Vec3::ZERO,
            capacity: 10,
            stay: [10.0, 30.0],
            strength: 1.0,
            range: 6.0,
            region: None,
            carrier: None,
            facing: Facing::Anywhere,
            line: Vec::new(),
        }
    }
}

impl AttractorDef {
    pub(crate) fn check(&self) -> Result<()> {
        check_point("position", self.position)?;
        self.facing.check().and(check_line(&self.line))?;
        check_range("strength", self.strength, -1.0, 100.0)?;
        check_range("range", self.range, 0.1, 100.0)?;
        check_range("capacity", self.capacity, 0, 1_000_000)?;
        check_range("the shortest stay", self.stay[0], 0.0, MAX_SECONDS)?;
        check_range("the longest stay", self.stay[1], self.stay[0], MAX_SECONDS)
    }
}

/// How much an agent wants to visit attractors of one kind.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Desire {
    /// The [`kind`](crate::AttractorDef::kind) of attractor.
    pub kind: u32,
    /// From 0 (never) to 1.
    pub weight: f32,
}

impl Desire {
    pub(crate) fn check_all(desires: &[Self], deadline: Option<f32>) -> Result<()> {
        check_range("deadline", deadline.unwrap_or(0.0), 0.0, MAX_SECONDS)?;
        check_range("the number of desires", desires.len(), 0, 256)?;
        desires.iter().try_for_each(|desire| check_range("a desire's weight", desire.weight, 0.0, 1.0))
    }
}

/// A time in which everybody's desire for one kind of attractor differs, such as a lunch hour.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct ScheduleDef {
    /// The [`kind`](crate::AttractorDef::kind) of attractor. Agents that list no desire for it are not affected.
    pub kind: u32,
    /// The world time at which it begins, in seconds, 0 to 10,000,000. Default 0.
    pub start: f32,
    /// The world time at which it ends, from `start` to 10,000,000. Default 10,000,000.
    pub end: f32,
    /// The seconds after which it comes round again, from its length, or 1, to 10,000,000. Default `None`: never.
    pub period: Option<f32>,
    /// Multiplies the desire, 0 to 1,000. Default 1.
    pub factor: f32,
    /// Is added to the desire until the agent has paid such a visit, 0 to 1. The sum is at most 1. Default 0.
    pub boost: f32,
}

impl Default for ScheduleDef {
    fn default() -> Self {
        Self { kind: 0, start: 0.0, end: MAX_SECONDS, period: None, factor: 1.0, boost: 0.0 }
    }
}

impl ScheduleDef {
    pub(crate) fn check(&self) -> Result<()> {
        check_range("start", self.start, 0.0, MAX_SECONDS)?;
        check_range("end", self.end, self.start, MAX_SECONDS)?;
        check_range("period", self.period.unwrap_or(MAX_SECONDS), (self.end - self.start).max(1.0), MAX_SECONDS)?;
        check_range("factor", self.factor, 0.0, 1000.0)?;
        check_range("boost", self.boost, 0.0, 1.0)
    }
}
