//! What shapes everybody's choices.

use serde::{Deserialize, Serialize};

use crate::error::{MAX_SECONDS, Result, check_range};

/// Settings for every agent's choices, and for all groups. They can change at any time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct BehaviorSettings {
    /// The seconds in one unit of the spare time t, by which an attractor's influence is t / (t + 1) of the
    /// desire, and the destination's 1 / t. From 0.01 to 1,000,000. Default 60.
    pub time_unit: f32,
    /// Seconds by which agents plan to be early, 0 to 10,000,000. Default 5.
    pub margin: f32,
    /// The share by which agents expect the crowd to lengthen a walk, 0 to 10. Default 0.2.
    pub caution: f32,
    /// The longest wait for a place in a line, in seconds, 0 to 10,000,000. Default 600.
    pub patience: f32,
    /// The factor on the speed of an agent that is late, 1 to 10. Default 1.5.
    pub hurry: f32,
    /// Whether groups keep formation and avoid each other as wholes. Without it their members still choose
    /// together. Default true.
    pub group_steering: bool,
    /// Whether attractors and groups are weighed exactly as in the paper on influence maps: without regard to the walk
    /// or to what has been seen, anew every few seconds, and with no lines. Default false.
    #[serde(default)]
    pub literal_influence: bool,
    /// Whether regions are chosen exactly as in the paper on location preference: by strict priorities, without regard
    /// to the walk or a deadline, and with no lines. Default false.
    #[serde(default)]
    pub literal_preference: bool,
}

impl Default for BehaviorSettings {
    fn default() -> Self {
        Self {
            time_unit: 60.0,
            margin: 5.0,
            caution: 0.2,
            patience: 600.0,
            hurry: 1.5,
            group_steering: true,
            literal_influence: false,
            literal_preference: false,
        }
    }
}

impl BehaviorSettings {
    pub(crate) fn check(&self) -> Result<()> {
        check_range("time_unit", self.time_unit, 0.01, 1e6)?;
        check_range("margin", self.margin, 0.0, MAX_SECONDS)?;
        check_range("caution", self.caution, 0.0, 10.0)?;
        check_range("patience", self.patience, 0.0, MAX_SECONDS)?;
        check_range("hurry", self.hurry, 1.0, 10.0)
    }
}
