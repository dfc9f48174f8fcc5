//! Obstacles and links as the host describes them.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::error::{Error, MAX_SECONDS, MAX_SPEED, Result, check_point, check_range};

/// Something solid that the host owns: a crate, a door, the player, a car. Agents never move it.
///
/// While it is slower than 0.05 m/s it is cut out of the ground, and routes lead round it. Otherwise agents
/// dodge it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct ObstacleDef {
    /// The outline in metres about `position`: 3 to 4,096 corners of either winding, or none for a disc.
    pub polygon: Vec<Vec2>,
    /// The disc's radius in metres when there is no outline, 0.01 to 100. Default 0.5.
    pub radius: f32,
    /// Where it stands, in metres.
    pub position: Vec3,
    /// How far it reaches above and below `position`, in metres, 0.1 to 1,000. Default 1.5.
    pub height: f32,
    /// The outline's turn about `position`, in radians counter-clockwise. Default 0.
    pub rotation: f32,
    /// In m/s, up to 50. The world carries the obstacle along at it between the host's updates. Default 0.
    pub velocity: Vec2,
    /// Whether it lets everybody through, as an open door does. Default false.
    pub open: bool,
    /// World times in seconds, ascending, at which it opens if shut and shuts if open. Default: none.
    pub toggle_times: Vec<f32>,
}

impl Default for ObstacleDef {
    fn default() -> Self {
        Self {
            polygon: Vec::new(),
            radius: 0.5,
            position: Vec3::ZERO,
            height: 1.5,
            rotation: 0.0,
            velocity: Vec2::ZERO,
            open: false,
            toggle_times: Vec::new(),
        }
    }
}

impl ObstacleDef {
    /// Checks all but the outline.
    pub(crate) fn check(&self) -> Result<()> {
        check_range("radius", self.radius, 0.01, 100.0)?;
        check_range("height", self.height, 0.1, 1000.0)?;
        Self::check_motion(self.position, self.rotation, self.velocity)?;
        let mut earliest = 0.0;
        for &time in &self.toggle_times {
            check_range("a toggle time", time, earliest, MAX_SECONDS)?;
            earliest = time;
        }
        Ok(())
    }

    pub(crate) fn check_motion(position: Vec3, rotation: f32, velocity: Vec2) -> Result<()> {
        check_point("position", position)?;
        check_range("rotation", rotation, -1e4, 1e4)?;
        check_range("the length of velocity", velocity.length(), 0.0, MAX_SPEED)
    }
}

/// A way between two points that the ground does not join: a jump, a ladder, a lift.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct LinkDef {
    /// The middle of its entrance, in metres, within 2 m of the ground.
    pub start: Vec3,
    /// The middle of its exit, in metres, within 2 m of the ground.
    pub end: Vec3,
    /// In metres, 0.01 to 100. Wider agents cannot use it, and narrower ones cross side by side. Default 1.
    pub width: f32,
    /// Whether it also leads from `end` to `start`. Default true.
    pub two_way: bool,
    /// Seconds that a crossing takes, 0.01 to 10,000. Default `None`: the agent's own speed decides.
    pub duration: Option<f32>,
    /// Whether an agent stays on the link until the host calls [`finish_link`](crate::World::finish_link),
    /// as when an animation plays. Default false.
    pub host_driven: bool,
}

impl Default for LinkDef {
    fn default() -> Self {
        Self { start: Vec3::ZERO, end: Vec3::ZERO, width: 1.0, two_way: true, duration: None, host_driven: false }
    }
}

impl LinkDef {
    pub(crate) fn check(&self) -> Result<()> {
        check_point("start", self.start)?;
        check_point("end", self.end)?;
        if self.start.distance(self.end) < 0.01 {
            return Err(Error::invalid(format!("end is {}, but must be at least 0.01 m from start", self.end)));
        }
        check_range("width", self.width, 0.01, 100.0)?;
        check_range("duration", self.duration.unwrap_or(1.0), 0.01, 10_000.0)
    }
}
