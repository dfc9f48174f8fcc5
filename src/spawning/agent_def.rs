//! An agent as the host describes it.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::agents::AgentSettings;
use crate::behavior::{Character, DESTINATION_DESIRE, Desire, Goal, MAX_MEMBERSHIPS, OnArrival};
use crate::error::{Result, check_point, check_range};
use crate::geometry::Facing;
use crate::ids::GroupId;

/// An agent to spawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct AgentDef {
    /// Where it starts: x, y and height in metres. It is put on the nearest ground, which must be within 2 m.
    pub position: Vec3,
    /// Where it faces, in radians counter-clockwise from +x. Default `None`: the way that it first walks.
    pub heading: Option<f32>,
    /// Any value of the host's, returned with the agent and its events. Default 0.
    pub user_data: u64,
    /// Its body and manner of walking.
    pub settings: AgentSettings,
    /// Where it is bound; with desires, where it goes after its visits. Default: nowhere.
    pub goal: Goal,
    /// What it does on reaching the goal. Default: stay.
    pub on_arrival: OnArrival,
    /// The kinds of attractor that it wants to visit, at most 256. Default: none.
    pub desires: Vec<Desire>,
    /// The world time by which it wants to be at its goal, in seconds, 0 to 10,000,000. Default `None`.
    pub deadline: Option<f32>,
    /// Its OCEAN factors, interests and needs. Default: none.
    pub character: Character,
    /// How strongly its goal draws it away from attractors, 0 to 1. Default 0.05.
    pub destination_desire: f32,
    /// The groups that it joins, at most 16. Without a goal of its own, it takes its leader's. Default: none.
    pub groups: Vec<GroupId>,
    /// Its desire to stay with those groups, from 0 (never) to 1 (whenever it has the time). Default 1.
    pub loyalty: f32,
    /// What it faces at its goal, or where it stands if it has none. By default that is what it came for.
    #[serde(default)]
    pub facing: Facing,
}

impl Default for AgentDef {
    fn default() -> Self {
        Self {
            position: Vec3::ZERO,
            heading: None,
            user_data: 0,
            settings: AgentSettings::default(),
            goal: Goal::None,
            on_arrival: OnArrival::Stay,
            desires: Vec::new(),
            deadline: None,
            character: Character::default(),
            destination_desire: DESTINATION_DESIRE,
            groups: Vec::new(),
            loyalty: 1.0,
            facing: Facing::Anywhere,
        }
    }
}

impl AgentDef {
    /// Checks everything that needs no world.
    pub(crate) fn check(&self) -> Result<()> {
        check_point("position", self.position)?;
        check_range("heading", self.heading.unwrap_or(0.0), -1e4, 1e4)?;
        self.facing.check()?;
        self.settings.check()?;
        self.character.check()?;
        check_range("destination_desire", self.destination_desire, 0.0, 1.0)?;
        check_range("the number of groups", self.groups.len(), 0, MAX_MEMBERSHIPS)?;
        check_range("loyalty", self.loyalty, 0.0, 1.0)?;
        Desire::check_all(&self.desires, self.deadline)
    }
}
