//! Regions, their spots, and the characters that choose among them.

use glam::{Vec2, Vec3};

use super::World;
use crate::agents::AgentSettings;
use crate::behavior::{Character, Venue};
use crate::error::Result;
use crate::ids::{AgentId, RegionId};
use crate::places::{Eviction, Placer, Places, RegionDef, Reservation, Spot};

impl World {
    /// Adds a region, which must cover some ground.
    pub fn add_region(&mut self, def: &RegionDef) -> Result<RegionId> {
        let region = self.places.check(self.terrain.ground(), def, None)?;
        let id = self.places.add(&mut self.terrain, region);
        self.place_spots(|places, placer| places.renew_spots(placer, id, None));
        Ok(id)
    }

    /// Changes a region. If it has moved, those bound for it or standing in it pick a new place. Its spots are
    /// placed again if the change bears on them; no other region's are.
    pub fn set_region(&mut self, region: RegionId, def: &RegionDef) -> Result<()> {
        let new = self.places.check(self.terrain.ground(), def, Some(region))?;
        let old = self.places.replace(&mut self.terrain, region, new)?;
        if !def.has_spots_as(&old) {
            self.place_spots(|places, placer| places.renew_spots(placer, region, None));
        }
        if !def.lies_as(&old) {
            self.request(|arbiter| arbiter.redirect_from(region));
        }
        if !def.lies_as(&old) || def.line != old.line {
            self.request(|arbiter| arbiter.renew_lines(region));
        }
        Ok(())
    }

    /// Removes a region. Those bound for it lose their goal.
    pub fn remove_region(&mut self, region: RegionId) -> Result<()> {
        let evictions = self.places.remove(&mut self.terrain, region)?;
        self.evict(&evictions);
        self.request(|arbiter| {
            arbiter.renew_lines(region);
            arbiter.redirect_from(region);
        });
        Ok(())
    }

    /// A region as it was last described.
    pub fn region(&self, region: RegionId) -> Result<&RegionDef> {
        Ok(self.places.regions().get(region)?.def())
    }

    /// Every region, in the order of adding until one is removed; a later one then takes its place in the order.
    pub fn regions(&self) -> impl Iterator<Item = RegionId> + '_ {
        self.places.regions().ids()
    }

    /// Shares `total` spots, 0 to 1,000,000, among the regions there are now, and places them. Regions with a
    /// count of their own keep it, out of the total. The others get one each and the rest by area times density.
    ///
    /// A region that is added or changed afterwards gets spots at the same rate, and no other region is touched.
    pub fn share_spots(&mut self, total: u32) -> Result<()> {
        let sharing = self.places.plan_sharing(&mut self.terrain, total)?;
        self.place_spots(|places, placer| places.share_spots(placer, sharing));
        Ok(())
    }

    /// Places a region's spots again, round the obstacles that stand there now. Their holders choose again.
    pub fn refresh_spots(&mut self, region: RegionId) -> Result<()> {
        let kept = Some(self.spots(region)?.len()).filter(|&count| count > 0);
        self.place_spots(|places, placer| places.renew_spots(placer, region, kept));
        Ok(())
    }

    fn place_spots(&mut self, place: impl FnOnce(&mut Places, &mut Placer) -> Vec<Eviction>) {
        let mut placer = Placer { terrain: &mut self.terrain, compute: self.workers.compute(), seed: self.def.seed };
        let evictions = place(&mut self.places, &mut placer);
        self.evict(&evictions);
    }

    fn evict(&mut self, evictions: &[Eviction]) {
        if !evictions.is_empty() {
            self.request(|arbiter| arbiter.evict(evictions));
        }
    }

    /// A region's spots.
    pub fn spots(&self, region: RegionId) -> Result<&[Spot]> {
        Ok(self.places.regions().get(region)?.spots().spots())
    }

    /// A region's seats, in the order of its def. A region without spots has none.
    pub fn seats(&self, region: RegionId) -> Result<&[Spot]> {
        Ok(self.places.regions().get(region)?.spots().seats())
    }

    /// Where those stand who wait at a region to see to a need, in metres, from the head of the line.
    pub fn region_line(&self, region: RegionId) -> Result<&[Vec3]> {
        self.region(region).map(|_| self.behavior.line(Venue::Region(region)))
    }

    /// The rings of the Voronoi cell of each of a region's spots. A cell may fall into several pieces: each is a
    /// counter-clockwise outline followed by its clockwise holes.
    pub fn spot_cells(&self, region: RegionId) -> Result<Vec<Vec<Vec<Vec2>>>> {
        Ok(self.places.regions().get(region)?.spots().cells(self.workers.compute()))
    }

    /// An agent's character, with its needs at their present levels.
    pub fn character(&self, agent: AgentId) -> Result<Character> {
        self.agents.get(agent).map(|_| self.behavior.people().character(agent))
    }

    /// Replaces an agent's character. If its traits, interests or rules differ, one that chose its region chooses
    /// again.
    pub fn set_character(&mut self, agent: AgentId, character: &Character) -> Result<()> {
        let handle = self.agents.get(agent)?;
        character.check()?;
        if let Some(personality) = character.personality() {
            self.set_settings(agent, &AgentSettings { personality, ..self.agents.settings(handle.index) })?;
        }
        self.request(|arbiter| arbiter.set_character(handle, character));
        Ok(())
    }

    /// The spot that an agent is bound for or standing on: that of a need, or else that of its goal.
    pub fn reservation(&self, agent: AgentId) -> Result<Option<Reservation>> {
        self.agents.get(agent).map(|_| self.behavior.reservation(agent))
    }
}
