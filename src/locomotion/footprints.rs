//! Cuts agents who stay put out of the ground, so that routes lead round them.
//!
//! A pinned agent gets a footprint at once. Paused ones, who may be a whole crowd, get one when they hold somebody up.

use std::collections::{BTreeMap, VecDeque};

use serde::{Deserialize, Serialize};

use crate::agents::{Agents, Handle};
use crate::geometry::Polygon;
use crate::heights::FOOTPRINT_REACH;
use crate::ids::AgentId;
use crate::navigation::Terrain;

/// Footprints that are cut in one step. Until its turn, an agent is merely avoided.
const PER_STEP: usize = 16;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Footprints {
    due: VecDeque<AgentId>,
    /// The key of what each has cut out of the ground.
    keys: BTreeMap<AgentId, u32>,
}

/// The outline that a body takes from a ground with this inset, and the heights between which it does.
pub(crate) fn footprint_of(agents: &Agents, index: usize, inset: f32) -> Option<(Polygon, [f32; 2])> {
    let (place, radius) = (agents.place(index), agents.radius(index));
    let heights = [place.height - FOOTPRINT_REACH, place.height + FOOTPRINT_REACH];
    (radius >= 0.01).then(|| (Polygon::around_disc(place.point, radius + inset, 8), heights))
}

impl Footprints {
    /// Each owner with its key.
    pub fn iter(&self) -> impl Iterator<Item = (AgentId, u32)> + '_ {
        self.keys.iter().map(|(&agent, &key)| (agent, key))
    }

    /// The keys of all its cuts.
    pub fn keys(&self) -> impl Iterator<Item = u32> + '_ {
        self.keys.values().copied()
    }

    /// Makes the ground follow whether, where and how large an agent is pinned.
    pub fn renew(&mut self, agents: &Agents, index: usize, terrain: &mut Terrain) {
        self.lift(agents.id(index), terrain);
        if agents.pose(index).is_pinned() {
            self.request(agents.id(index));
        }
    }

    pub fn request(&mut self, agent: AgentId) {
        if !self.keys.contains_key(&agent) && self.due.back() != Some(&agent) {
            self.due.push_back(agent);
        }
    }

    pub fn lift(&mut self, agent: AgentId, terrain: &mut Terrain) {
        if let Some(key) = self.keys.remove(&agent) {
            terrain.lift(key);
        }
    }

    pub fn cut_due(&mut self, agents: &Agents, terrain: &mut Terrain) {
        for _ in 0..PER_STEP {
            let Some(id) = self.due.pop_front() else { break };
            if let Some(Handle { index, .. }) = agents.find(id)
                && agents.pose(index).is_held()
                && agents.presence(index).layers & 1 != 0
                && !self.keys.contains_key(&id)
                && let Some((outline, heights)) = footprint_of(agents, index, terrain.ground().inset())
            {
                self.keys.insert(id, terrain.cut(outline, heights));
            }
        }
    }
}
