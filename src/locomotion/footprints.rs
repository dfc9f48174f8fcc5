//! Cuts agents who stay put out of the ground, so that routes lead round them.
//!
//! A pinned agent gets a footprint at once. Paused ones, who may be a whole crowd, get one when they hold somebody up.
//! So do, for a while, those who stand in the background crowd.

use std::collections::{BTreeMap, VecDeque};

use fearless_simd::Level;
use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::agents::{Agents, Handle};
use crate::clock::Clock;
use crate::geometry::{Polygon, SharedSort};
use crate::heights::FOOTPRINT_REACH;
use crate::ids::AgentId;
use crate::navigation::Terrain;
use crate::patches::{Background, Walker};
use crate::stored::{FAR, within};

/// Footprints that are cut in one step. Until its turn, an agent is merely avoided.
const PER_STEP: usize = 16;
/// How far round a stalled walker the background crowd is cut out, in metres, and for how many seconds.
const BACKGROUND_REACH: f32 = 2.5;
const BACKGROUND_TIME: f32 = 60.0;
/// Walkers shy away from a gap that is narrower than twice this, in metres, and their own width.
const BACKGROUND_MARGIN: f32 = 0.03;
/// The most of it that is cut out at once, and the most places that wait for that.
const MOST_BACKGROUND: usize = 1024;
const MOST_DUE: usize = 16;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Footprints {
    due: VecDeque<AgentId>,
    /// The key of what each has cut out of the ground.
    keys: BTreeMap<AgentId, u32>,
    /// Whether there was a background crowd as this step began.
    has_background: bool,
    /// Places at which the background crowd may be in somebody's way, each with the distance that matters.
    background_due: VecDeque<(Vec3, f32)>,
    /// Each with its place, its key, and the world time at which it is lifted. The oldest first.
    background: VecDeque<(Vec2, u32, f32)>,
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
        self.keys.values().copied().chain(self.background.iter().map(|&(_, key, _)| key))
    }

    pub fn is_valid(&self) -> bool {
        self.background_due.iter().all(|&(point, reach)| within(FAR, point.extend(reach).to_array()))
    }

    pub fn has_background(&self) -> bool {
        self.has_background
    }

    pub fn request_background_near(&mut self, point: Vec3, radius: f32) {
        if self.has_background && self.background_due.len() < MOST_DUE {
            self.background_due.push_back((point, BACKGROUND_REACH + radius));
        }
    }

    /// Cuts out those who stand at one of the places that are due, and lifts old cuts.
    pub fn cut_background(&mut self, background: &mut Background, terrain: &mut Terrain, clock: &Clock, level: Level) {
        let now = clock.time() as f32;
        self.has_background = background.patches().is_some();
        let is_over = |&mut (_, _, end): &mut (Vec2, u32, f32)| end <= now || background.patches().is_none();
        while self.background.front_mut().is_some_and(is_over) {
            self.background.pop_front().into_iter().for_each(|(_, key, _)| terrain.lift(key));
        }
        let Some((center, reach)) = self.background_due.pop_front() else { return };
        let Some(radius) = background.patches().map(|patches| patches.def().radius) else { return };
        let (view, mut standing) = ([center.truncate() - reach, center.truncate() + reach], Vec::new());
        let note = |walker: Walker| {
            let is_near = walker.velocity == Vec2::ZERO && walker.position.distance(center) < reach;
            standing.extend(is_near.then_some((walker.id, walker.position)));
        };
        background.sample(background.time(clock, 0.0), Some(view), level, note).ok();
        standing.shared_sort_by_key(|&(id, _)| id);
        for (_, position) in standing {
            let point = position.truncate();
            if self.background.len() < MOST_BACKGROUND && self.background.iter().all(|cut| cut.0 != point) {
                let outline = Polygon::around_disc(point, radius + BACKGROUND_MARGIN + terrain.ground().inset(), 8);
                let key = terrain.cut(outline, [position.z - FOOTPRINT_REACH, position.z + FOOTPRINT_REACH]);
                self.background.push_back((point, key, now + BACKGROUND_TIME));
            }
        }
    }

    /// Makes the ground follow whether, where and how large an agent is pinned.
    pub fn renew(&mut self, agents: &Agents, index: usize, terrain: &mut Terrain) {
        self.lift(agents.id(index), terrain);
        if agents.pose(index).pinned {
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
