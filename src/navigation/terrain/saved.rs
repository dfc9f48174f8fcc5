//! The terrain's part of a snapshot, and its invariants.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::{Changes, LinkDef, Obstacle, ObstacleDef, Terrain};
use crate::error::{MAX_PLACES, Result, ensure};
use crate::geometry::{Polygon, Sorted};
use crate::ids::{LinkId, Listing, ObstacleId, Table, about};
use crate::navigation::{Area, Cut, Ground, GroundEdits, Router};
use crate::ranges::{check_points, paired};
use crate::stored::{FAR, within};

/// This system's fields of a world's record, which describes them. Areas follow from the regions.
pub(crate) struct TerrainRecord {
    pub cuts: Vec<Cut>,
    pub obstacles: Listing<ObstacleId, ObstacleRecord>,
    pub links: Listing<LinkId, LinkDef>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ObstacleRecord {
    def: ObstacleDef,
    toggles_done: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WorkingTerrain {
    ground: GroundEdits,
    /// The key of each obstacle's cut, and whether that is out of date.
    obstacles: Vec<(Option<u32>, bool)>,
    /// Each with its corners, heights and cost.
    crowded_areas: Vec<(Vec<Vec2>, [f32; 2], f32)>,
    lifted: Vec<u32>,
    network_changed: bool,
    changes: Changes,
}

impl Terrain {
    /// The keys of the cuts that it will give back itself.
    fn own_keys(&self) -> impl Iterator<Item = u32> + '_ {
        self.obstacles.iter().filter_map(|(_, obstacle)| obstacle.cut).chain(self.lifted.iter().copied())
    }

    /// `footprints` has the keys that agents hold.
    pub fn record(&self, footprints: impl Iterator<Item = u32>) -> TerrainRecord {
        let owned: Sorted<u32> = self.own_keys().chain(footprints).collect();
        let ownerless = (0..).zip(self.ground.cuts()).filter(|(key, _)| !owned.contains(key));
        TerrainRecord {
            cuts: ownerless.filter_map(|(_, cut)| cut).collect(),
            obstacles: self
                .obstacles
                .to_listing(|own| ObstacleRecord { def: own.def.clone(), toggles_done: own.toggles_done }),
            links: self.links.to_listing(Clone::clone),
        }
    }

    /// On a bare ground. It must then [adopt](Self::adopt) working state, or [resume](Self::resume) with the cuts.
    pub fn from_record(ground: Ground, record: TerrainRecord) -> Result<(Self, Vec<Cut>)> {
        let obstacles = Table::from_listing(record.obstacles, MAX_PLACES, |ObstacleRecord { def, toggles_done }| {
            let mut obstacle = Obstacle::new(&def, 0.0)?;
            obstacle.toggles_done = toggles_done;
            Ok(obstacle)
        })?;
        let links = Table::from_listing(record.links, MAX_PLACES, |def| {
            // Putting its ends on the ground may have brought them together.
            check_points("an end", [def.start, def.end])?;
            LinkDef { start: Vec3::ZERO, end: Vec3::X, ..def }.check().map(|()| def)
        })?;
        Ok((Self { obstacles, links, ..Self::new(ground) }, record.cuts))
    }

    /// Leaves every obstacle, link and area pending.
    pub fn resume(&mut self, cuts: Vec<Cut>) -> Result<()> {
        cuts.into_iter().try_for_each(|cut| self.ground.add_cut(cut))?;
        self.version = self.ground.mesh.version();
        self.network_changed = true;
        self.obstacles.iter_mut().for_each(|(_, own)| own.changed = own.is_carved());
        self.list_pending();
        Ok(())
    }

    fn list_pending(&mut self) {
        self.changed = self.obstacles.iter().filter(|(_, own)| own.changed).map(|(id, _)| id).collect();
        self.restart_preview();
    }

    pub fn working(&self) -> WorkingTerrain {
        let Self { ground, obstacles, crowded_areas, lifted, network_changed, changes, .. } = self;
        // The rest is in the record, or is made again.
        let Self { links: _, areas: _, network: _, changed: _, version: _, preview: _, has_news: _, .. } = self;
        WorkingTerrain {
            ground: ground.edits(),
            obstacles: obstacles.iter().map(|(_, own)| (own.cut, own.changed)).collect(),
            crowded_areas: crowded_areas
                .iter()
                .map(|area| (area.outline.corners().to_vec(), area.heights, area.cost))
                .collect(),
            lifted: lifted.clone(),
            network_changed: *network_changed,
            changes: *changes,
        }
    }

    /// What to save of a router. The network is made again, so a router must not know one that is about to be replaced.
    pub fn essentials_of(&self, router: &Router) -> Router {
        let mut essentials = router.essentials();
        if self.network_changed {
            essentials.forget();
            return essentials.essentials();
        }
        essentials
    }

    pub fn adopt(&mut self, working: WorkingTerrain) -> Option<()> {
        let WorkingTerrain { ground, obstacles, crowded_areas, lifted, network_changed, changes } = working;
        for (corners, heights, cost) in crowded_areas {
            (within(FAR, heights) && (1.0..=1000.0).contains(&cost)).then_some(())?;
            self.crowded_areas.push(Area { outline: Polygon::new("an area", &corners).ok()?, heights, cost });
        }
        self.ground = self.ground.with_edits(ground)?;
        self.version = self.ground.mesh.version();
        self.network = self.network_on(&self.ground);
        for ((_, own), (cut, changed)) in paired(self.obstacles.iter_mut(), obstacles)? {
            own.cut = cut;
            own.changed = changed;
        }
        self.lifted = lifted;
        self.network_changed = network_changed;
        self.changes = changes;
        self.list_pending();
        Some(())
    }

    /// Each cut has one owner, and each obstacle is carved as it should be or is waiting for that. `footprints` has the
    /// keys that agents hold.
    pub fn validate(&self, footprints: impl Iterator<Item = u32>) -> Result<()> {
        self.obstacles.validate().and(self.links.validate())?;
        ensure!(self.version == self.ground.mesh.version(), "the mesh has changed since the last commit");
        ensure!(self.changes.is_finite(), "the changes to the ground are {:?}", self.changes);
        let mut unclaimed: Vec<bool> = self.ground.blockers.iter().map(Option::is_some).collect();
        for key in self.own_keys().chain(footprints) {
            let is_first = unclaimed.get_mut(key as usize).is_some_and(std::mem::take);
            ensure!(is_first, "cut {key} does not exist, or has two owners");
        }
        let listed: Sorted<ObstacleId> = self.changed.iter().copied().collect();
        self.obstacles.iter().try_for_each(|(id, own)| validate_obstacle(own, listed.contains(&id)).map_err(about(id)))
    }
}

fn validate_obstacle(own: &Obstacle, is_listed: bool) -> Result<()> {
    ensure!(own.changed == is_listed, "its mark and the list of changed obstacles disagree");
    ensure!(own.changed || own.cut.is_some() == own.is_carved(), "its cut is out of date, but it is not marked so");
    Ok(())
}
