//! The ground with all that the host has put on it: obstacles, links and costly areas.
//!
//! An edit is pending until [`Terrain::commit`], which alone changes the [map](Terrain::map) that agents use. Queries
//! look at a [preview](Terrain::preview) instead.

mod changes;
mod defs;
mod obstacle;
mod preview;
mod saved;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use glam::{Vec2, Vec3};

pub(crate) use changes::{Bounds, Changes};
pub use defs::{LinkDef, ObstacleDef};
use obstacle::Obstacle;
pub(crate) use saved::{ObstacleRecord, TerrainRecord, WorkingTerrain};

use super::{Area, Ground, Link, Map, Network, Place, WALKING_SPEED};
use crate::error::{Error, MAX_COORDINATE, MAX_PLACES, Result, check_point};
use crate::geometry::{Polygon, SharedSort};
use crate::ids::{Id, LinkId, ObstacleId, RegionId, Table};
use preview::{Preview, Recut};

/// How far from the ground something may be put, in metres, beyond the ground's inset.
const SNAP_DISTANCE: f32 = 2.0;
/// How many superseded edits are kept for the preview. A host that edits and never steps must not run out of memory.
const SPARE_RECUTS: usize = 4096;

pub(crate) struct Terrain {
    ground: Ground,
    network: Network,
    obstacles: Table<ObstacleId, Obstacle>,
    links: Table<LinkId, LinkDef>,
    /// By the slot of the region.
    areas: BTreeMap<usize, Area>,
    /// Where the background crowd stands thick.
    crowded_areas: Vec<Area>,

    /// Pending: the obstacles that are marked as changed, and the keys of cuts whose owners are gone.
    changed: Vec<ObstacleId>,
    lifted: Vec<u32>,
    /// Pending: whether links or areas have changed.
    network_changed: bool,
    /// The version of the mesh at the last commit.
    version: u32,
    /// What commits have changed since this was last taken.
    changes: Changes,

    preview: Preview,
    /// Whether the map that queries would see is another than they last saw.
    has_news: bool,
}

/// What a commit that changed the map did.
#[derive(Clone, Copy)]
pub(crate) struct Commit {
    /// The version that the mesh had before, if it has another now.
    pub former_mesh: Option<u32>,
    /// Whether links or areas have changed.
    pub has_new_costs: bool,
}

impl Terrain {
    pub fn new(ground: Ground) -> Self {
        Self {
            version: ground.mesh.version(),
            ground,
            network: Network::default(),
            obstacles: Table::default(),
            links: Table::default(),
            areas: BTreeMap::new(),
            crowded_areas: Vec::new(),
            changed: Vec::new(),
            lifted: Vec::new(),
            network_changed: false,
            changes: Changes::default(),
            preview: Preview::default(),
            has_news: false,
        }
    }

    #[inline]
    pub fn ground(&self) -> &Ground {
        &self.ground
    }

    pub fn map(&self) -> Map<'_> {
        Map { ground: &self.ground, network: &self.network }
    }

    pub fn obstacles(&self) -> &Table<ObstacleId, Obstacle> {
        &self.obstacles
    }

    pub fn links(&self) -> &Table<LinkId, LinkDef> {
        &self.links
    }

    /// The nearest place to a point that is meant to be on the ground. An obstacle may cover it.
    pub fn snap(&self, field: &str, point: Vec3) -> Result<Place> {
        check_point(field, point)?;
        let (place, _) = self.ground.nearest_on(None, point);
        let (distance, limit) = (place.position().distance(point), SNAP_DISTANCE + self.ground.inset());
        if distance > limit {
            return Err(Error::invalid(format!(
                "{field} is {point}, {distance:.2} m from the ground, but must be within {limit} m of it"
            )));
        }
        Ok(place)
    }

    pub fn add_obstacle(&mut self, def: &ObstacleDef, now: f64) -> Result<ObstacleId> {
        self.obstacles.check_room(1, MAX_PLACES)?;
        let id = self.obstacles.insert(Obstacle::new(def, now)?);
        self.note_changed(id, false);
        Ok(id)
    }

    pub fn set_obstacle(&mut self, id: ObstacleId, def: &ObstacleDef, now: f64) -> Result<()> {
        let mut new = Obstacle::new(def, now)?;
        self.edit_obstacle(id, |own| {
            let differs = own.def != *def;
            if differs {
                new.cut = own.cut;
                new.changed = own.changed;
                *own = new;
            }
            differs
        })
    }

    pub fn move_obstacle(&mut self, id: ObstacleId, position: Vec3, rotation: f32, velocity: Vec2) -> Result<()> {
        ObstacleDef::check_motion(position, rotation, velocity)?;
        self.edit_obstacle(id, |own| {
            let before = own.carved_pose();
            (own.def.position, own.def.rotation, own.def.velocity) = (position, rotation, velocity);
            own.carved_pose() != before
        })
    }

    pub fn set_obstacle_open(&mut self, id: ObstacleId, open: bool) -> Result<()> {
        self.edit_obstacle(id, |own| std::mem::replace(&mut own.def.open, open) != open)
    }

    pub fn remove_obstacle(&mut self, id: ObstacleId) -> Result<()> {
        let old = self.obstacles.remove(id)?;
        self.lifted.extend(old.cut);
        if old.is_carved() {
            self.note_recut(Recut { owner: Some(id), key: old.cut, footprint: None });
        }
        Ok(())
    }

    /// `edit` returns whether it changed anything.
    fn edit_obstacle(&mut self, id: ObstacleId, edit: impl FnOnce(&mut Obstacle) -> bool) -> Result<()> {
        let own = self.obstacles.get_mut(id)?;
        let was_carved = own.is_carved();
        if edit(own) {
            self.note_changed(id, was_carved);
        }
        Ok(())
    }

    fn note_changed(&mut self, id: ObstacleId, was_carved: bool) {
        let Some(own) = self.obstacles.find_mut(id).filter(|own| was_carved || own.is_carved()) else { return };
        if !std::mem::replace(&mut own.changed, true) {
            self.changed.push(id);
        }
        let recut = Recut { owner: Some(id), key: own.cut, footprint: own.footprint(self.ground.inset()) };
        self.note_recut(recut);
    }

    fn note_recut(&mut self, recut: Recut) {
        self.preview.recuts.push(recut);
        self.outdate_preview();
        if self.preview.recuts.len() > SPARE_RECUTS + self.obstacles.len() + self.lifted.len() {
            self.restart_preview();
        }
    }

    /// Describes the pending edits to the preview afresh, without those that later ones have superseded.
    fn restart_preview(&mut self) {
        self.preview.clear();
        self.changed.retain(|&id| self.obstacles.find(id).is_some());
        self.preview.recuts.extend(self.lifted.iter().map(|&key| Recut {
            owner: None,
            key: Some(key),
            footprint: None,
        }));
        for (id, own) in self.obstacles.iter().filter(|(_, own)| own.changed) {
            let footprint = own.footprint(self.ground.inset());
            self.preview.recuts.push(Recut { owner: Some(id), key: own.cut, footprint });
        }
    }

    fn outdate_preview(&mut self) {
        self.preview.network = None;
        self.has_news = true;
    }

    /// Opens and shuts the doors whose time has come.
    pub fn toggle_obstacles(&mut self, now: f64) {
        for slot in 0..self.obstacles.slot_count() as u32 {
            let Some((id, own)) = self.obstacles.in_slot_mut(slot) else { continue };
            let (was_carved, done) = (own.is_carved(), own.toggles_done);
            while own.def.toggle_times.get(own.toggles_done).is_some_and(|&time| f64::from(time) <= now + 1e-6) {
                own.toggles_done += 1;
                own.def.open = !own.def.open;
            }
            if own.toggles_done != done {
                self.note_changed(id, was_carved);
            }
        }
    }

    /// Moves obstacles along at their velocities.
    pub fn carry_obstacles(&mut self, seconds: f32) {
        let limit = Vec3::splat(MAX_COORDINATE);
        for slot in 0..self.obstacles.slot_count() as u32 {
            let Some((id, own)) = self.obstacles.in_slot_mut(slot).filter(|(_, own)| own.def.velocity != Vec2::ZERO)
            else {
                continue;
            };
            let before = own.carved_pose();
            own.def.position = (own.def.position + own.def.velocity.extend(0.0) * seconds).clamp(-limit, limit);
            if own.carved_pose() != before {
                self.note_changed(id, true);
            }
        }
    }

    pub fn add_link(&mut self, def: &LinkDef) -> Result<LinkId> {
        self.links.check_room(1, MAX_PLACES)?;
        def.check()?;
        let (start, end) = (self.snap("start", def.start)?.position(), self.snap("end", def.end)?.position());
        self.note_changed_network();
        Ok(self.links.insert(LinkDef { start, end, ..def.clone() }))
    }

    pub fn remove_link(&mut self, id: LinkId) -> Result<()> {
        self.links.remove(id)?;
        self.note_changed_network();
        Ok(())
    }

    /// Says what a region now costs routes; `None` if no more than other ground.
    pub fn set_area(&mut self, region: RegionId, area: Option<Area>) {
        let had_one = self.areas.remove(&region.slot()).is_some();
        if had_one || area.is_some() {
            self.areas.extend(area.map(|area| (region.slot(), area)));
            self.note_changed_network();
        }
    }

    pub fn set_crowded_areas(&mut self, areas: Vec<Area>) {
        if self.crowded_areas != areas {
            self.crowded_areas = areas;
            self.note_changed_network();
        }
    }

    fn note_changed_network(&mut self) {
        self.network_changed = true;
        self.outdate_preview();
    }

    /// Cuts an outline out of the ground at once. A commit must follow before the map is used. Returns the key.
    pub fn cut(&mut self, outline: Polygon, heights: [f32; 2]) -> u32 {
        self.changes.shut.include(outline.bounds());
        self.ground.block(outline, heights)
    }

    /// Undoes [`Self::cut`] at the next commit.
    pub fn lift(&mut self, key: u32) {
        self.lifted.push(key);
        self.note_recut(Recut { owner: None, key: Some(key), footprint: None });
    }

    /// Applies the pending edits. `None` if the map is as it was.
    pub fn commit(&mut self) -> Option<Commit> {
        while let Some(key) = self.lifted.pop() {
            self.changes.opened.include(self.ground.unblock(key));
        }
        if !self.changed.is_empty() {
            self.carve_obstacles();
        }
        let former = std::mem::replace(&mut self.version, self.ground.mesh.version());
        let former_mesh = (former != self.version).then_some(former);
        let network_changed = std::mem::take(&mut self.network_changed);
        if network_changed {
            self.changes.opened = Bounds::EVERYWHERE;
        }
        let has_changed = network_changed || former_mesh.is_some();
        if has_changed || !self.preview.recuts.is_empty() {
            self.preview.clear();
            self.has_news = true;
        }
        has_changed.then(|| {
            self.network = self.network_on(&self.ground);
            Commit { former_mesh, has_new_costs: network_changed }
        })
    }

    fn carve_obstacles(&mut self) {
        let mut changed = std::mem::take(&mut self.changed);
        // The order of the host's calls is not saved, so it must not matter.
        changed.shared_sort_by_key(|id| id.slot());
        for id in changed.drain(..) {
            let Some(own) = self.obstacles.find_mut(id) else { continue };
            if let Some(key) = own.cut.take() {
                self.changes.opened.include(self.ground.unblock(key));
            }
            own.changed = false;
            own.cut = own.footprint(self.ground.inset()).map(|(outline, heights)| {
                self.changes.shut.include(outline.bounds());
                self.ground.block(outline, heights)
            });
        }
        self.changed = changed;
    }

    fn network_on(&self, ground: &Ground) -> Network {
        let links = self.links.iter().map(|(id, def)| Link {
            key: id.slot() as u32,
            ends: [def.start, def.end],
            width: def.width,
            two_way: def.two_way,
            cost: def.start.distance(def.end).max(def.duration.unwrap_or(0.0) * WALKING_SPEED),
        });
        Network::new(ground, self.areas.values().chain(&self.crowded_areas).cloned().collect(), links)
    }

    /// Whether the next commit will replace the network for the sake of links or areas.
    pub fn is_network_pending(&self) -> bool {
        self.network_changed
    }

    pub fn changes(&self) -> Changes {
        self.changes
    }

    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }

    /// Brings [`Self::preview`] up to date.
    pub fn update_preview(&mut self) {
        self.preview.replay(&self.ground);
        if self.preview.network.is_none() && (self.network_changed || self.preview.ground.is_some()) {
            self.preview.network = Some(self.network_on(self.preview.ground.as_ref().unwrap_or(&self.ground)));
        }
    }

    /// Whether the preview is another map than at the last call.
    pub fn take_preview_news(&mut self) -> bool {
        std::mem::take(&mut self.has_news)
    }

    /// The map with the pending edits.
    pub fn preview(&self) -> Map<'_> {
        let Preview { ground, network, .. } = &self.preview;
        Map { ground: ground.as_ref().unwrap_or(&self.ground), network: network.as_ref().unwrap_or(&self.network) }
    }

    pub(super) fn set_delay(&mut self, edge: u32, delay: f32) {
        self.ground.set_delay(edge, delay);
    }

    pub(super) fn clear_delays(&mut self, edges: impl Iterator<Item = u32>) {
        self.ground.clear_delays(edges);
    }
}
