//! Which way people look where they stand or sit.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::direction;
use crate::error::{Result, check_point, check_range};

/// So far off, in metres, a point stands for a direction.
const HORIZON: f32 = 10_000.0;

/// Which way people look where they stand or sit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Facing {
    /// No way is given. Agents face what they came for, or their companions; background people each a random way.
    #[default]
    Anywhere,
    /// At a point, such as a stage, in metres.
    Toward(Vec2),
    /// Along a heading, in radians counter-clockwise from +x, -1,000 to 1,000.
    Along(f32),
}

impl Facing {
    pub(crate) fn check(self) -> Result<()> {
        match self {
            Self::Anywhere => Ok(()),
            Self::Toward(point) => check_point("facing", point.extend(0.0)),
            Self::Along(angle) => check_range("facing", angle, -1000.0, 1000.0),
        }
    }

    /// The point that somebody at `from` looks at.
    pub(crate) fn focus(self, from: Vec2) -> Option<Vec2> {
        match self {
            Self::Anywhere => None,
            Self::Toward(point) => Some(point),
            Self::Along(angle) => Some(far_along(from, direction(angle))),
        }
    }
}

/// The point to look at in order to face along a unit vector.
pub(crate) fn far_along(from: Vec2, way: Vec2) -> Vec2 {
    from + way * HORIZON
}
