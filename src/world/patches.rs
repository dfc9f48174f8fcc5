//! The background crowd: baking, painting, reading and promoting.

use glam::Vec2;

use super::World;
use crate::error::Result;
use crate::ids::AgentId;
use crate::locomotion::footprint_of;
use crate::patches::{Brush, DensityBlock, Patches, PatchesDef, Walker, WalkerId};
use crate::spawning::AgentDef;

impl World {
    /// Bakes a background crowd, which replaces any that the world has. It keeps clear of the ground's edges, and of
    /// the obstacles and pinned agents that now stand still and shut.
    pub fn bake_patches(&mut self, def: &PatchesDef) -> Result<()> {
        self.begin_bake(def)?;
        while self.continue_bake() < 1.0 {}
        Ok(())
    }

    /// Begins [`Self::bake_patches`], for a host that shows progress. Any bake under way is given up. The world may
    /// be stepped meanwhile, and keeps its present crowd until the new one is ready.
    pub fn begin_bake(&mut self, def: &PatchesDef) -> Result<()> {
        let (agents, ground) = (&self.agents, self.terrain.ground());
        let obstacles = self.terrain.obstacles().iter().filter(|(_, obstacle)| !obstacle.is_moving());
        let obstacles = obstacles.filter_map(|(_, obstacle)| obstacle.footprint(ground.inset()));
        let pinned = (0..agents.len()).filter(|&index| agents.pose(index).is_pinned());
        let footprints = pinned.filter_map(|index| footprint_of(agents, index, ground.inset()));
        self.background.begin_bake(def, ground, obstacles.chain(footprints))
    }

    /// Does a step of the bake, a fraction of a second at the default cell size, and returns its progress, from 0
    /// to 1. At 1 the crowd is in place; that is also the answer when no bake is under way.
    pub fn continue_bake(&mut self) -> f32 {
        self.background.continue_bake(self.workers.compute())
    }

    /// Replaces the background crowd with one that [`Patches::to_bytes`] saved on the same ground.
    pub fn load_patches(&mut self, bytes: &[u8]) -> Result<()> {
        self.background.load(bytes, self.terrain.ground())
    }

    /// Removes the background crowd, and gives up any bake.
    pub fn clear_patches(&mut self) {
        self.background.replace(None);
    }

    /// The background crowd, if there is one.
    pub fn patches(&self) -> Option<&Patches> {
        self.background.patches()
    }

    pub(crate) fn expect_patches(&self) -> Result<&Patches> {
        self.background.expect_patches()
    }

    /// The background crowd's time at the instant that read-back shows, in seconds. It runs with the world's.
    pub fn patch_time(&self) -> f64 {
        self.background.time(&self.clock, self.clock.lag())
    }

    /// Sets the background crowd's time, and so its time of day: 0 to 1,000,000,000 s. The crowd jumps there.
    pub fn set_patch_time(&mut self, time: f64) -> Result<()> {
        self.background.set_time(&self.clock, time)
    }

    /// Visits the people of the background crowd at `time`, 0 to 1,000,000,000 s, in no lasting order. `view`, the
    /// least and greatest corners of a rectangle, limits that to those whose centres are in it, and the cost too.
    /// Pass [`Self::patch_time`] to draw them beside the agents. A time near the last one asked for is the fastest.
    pub fn sample_walkers(&mut self, time: f64, view: Option<[Vec2; 2]>, visit: impl FnMut(Walker)) -> Result<()> {
        self.background.sample(time, view, self.workers.level, visit)
    }

    /// Paints on the density map, and returns the cells that were rebuilt. People in them may be replaced on the
    /// spot; whoever is not keeps their id.
    pub fn paint_patches(&mut self, brush: &Brush) -> Result<Vec<usize>> {
        let time = self.patch_time();
        self.background.edit(|patches| patches.paint(brush, time, self.workers.compute()))
    }

    /// Like [`Self::paint_patches`], from an array. Cells whose values stay the same cost nothing.
    pub fn set_patch_density(&mut self, block: &DensityBlock) -> Result<Vec<usize>> {
        let time = self.patch_time();
        self.background.edit(|patches| patches.set_density(block, time, self.workers.compute()))
    }

    /// Takes somebody out of the background crowd for good, and spawns an agent with their position, velocity and
    /// heading. Those of `def` are ignored.
    pub fn promote_walker(&mut self, walker: WalkerId, def: &AgentDef) -> Result<AgentId> {
        let (patches, time) = (self.expect_patches()?, self.patch_time());
        let shown = patches.walker(walker, time)?;
        // Read-back lies between the two ends of the last step, so the agent needs both.
        let [before, now] =
            [1.0, 0.0].map(|lag| patches.walker(walker, self.background.time(&self.clock, lag)).unwrap_or(shown));
        let id = self.spawn(&AgentDef { position: now.position, heading: Some(0.0), ..def.clone() })?;
        self.background.remove_walker(walker, time)?;
        let index = self.agents.get(id)?.index;
        self.agents.face(index, now.heading);
        self.agents.set_before(index, (before.position, before.heading));
        self.agents.set_velocity(index, shown.velocity);
        Ok(id)
    }
}
