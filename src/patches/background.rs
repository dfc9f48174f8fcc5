//! A world's background crowd, with its clock, any bake under way, and the caches that must follow its changes.

use fearless_simd::Level;
use glam::Vec2;

use super::{Bake, Forecast, Patches, PatchesDef, Reel, Surface, Walker, WalkerId};
use crate::clock::Clock;
use crate::error::{Error, Result, check_range};
use crate::geometry::Polygon;
use crate::navigation::{Area, Ground};
use crate::ranges::LATEST;
use crate::voronoi::Compute;

#[derive(Default)]
pub(crate) struct Background {
    patches: Option<Patches>,
    bake: Option<Bake>,
    /// The crowd's time less the world's, in seconds.
    offset: f64,
    /// For agents, and for the host.
    forecast: Forecast,
    reel: Reel,
    /// The map whose costly areas routes have been told of, if the crowd has not changed since.
    known_map: Option<usize>,
}

fn no_crowd() -> Error {
    Error::invalid("the world has no patches: bake or load some first")
}

fn surface(ground: &Ground) -> Surface {
    Surface { triangles: ground.triangles().collect(), inset: ground.inset(), obstacles: Vec::new() }
}

impl Background {
    /// From a snapshot, which holds the crowd as a file of baked patches.
    pub fn from_record(ground: &Ground, offset: f64, patches: Option<&[u8]>) -> Result<Self> {
        check_range("patch_time_offset", offset, -LATEST, LATEST)?;
        let patches = patches.map(|bytes| Patches::load_on_own_ground(bytes, surface(ground))).transpose()?;
        Ok(Self { patches, offset, ..Self::default() })
    }

    pub fn patches(&self) -> Option<&Patches> {
        self.patches.as_ref()
    }

    pub fn expect_patches(&self) -> Result<&Patches> {
        self.patches().ok_or_else(no_crowd)
    }

    pub fn is_baking(&self) -> bool {
        self.bake.is_some()
    }

    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The crowd's time `lag` of a step before the end of the last.
    pub fn time(&self, clock: &Clock, lag: f32) -> f64 {
        (clock.time() - f64::from(lag * clock.step_seconds()) + self.offset).clamp(0.0, Patches::MAX_TIME)
    }

    pub fn set_time(&mut self, clock: &Clock, time: f64) -> Result<()> {
        Patches::check_time(time)?;
        self.offset = time - (clock.time() - f64::from(clock.lag() * clock.step_seconds()));
        Ok(())
    }

    /// `solids` are outlines, each with the heights between which it stands.
    pub fn begin_bake(
        &mut self,
        def: &PatchesDef,
        ground: &Ground,
        solids: impl Iterator<Item = (Polygon, [f32; 2])>,
    ) -> Result<()> {
        def.check()?;
        let floor_at = |point| def.min_height.map_or(ground.lowest_height(point), |low| ground.height_at(point, low));
        let on_this_floor = solids.filter(|(outline, [low, high])| {
            (*low..=*high).contains(&floor_at(outline.bounds().0.midpoint(outline.bounds().1)))
        });
        let obstacles = on_this_floor.map(|(outline, _)| outline.corners().to_vec()).collect();
        self.bake = Some(Bake::new(def, Surface { obstacles, ..surface(ground) })?);
        Ok(())
    }

    /// Returns the progress, from 0 to 1.
    pub fn continue_bake(&mut self, compute: Compute) -> f32 {
        if let Some(bake) = self.bake.take_if(|bake| !bake.advance(compute)) {
            self.replace(Some(bake.finish(compute)));
        }
        self.bake.as_ref().map_or(1.0, Bake::progress)
    }

    pub fn load(&mut self, bytes: &[u8], ground: &Ground) -> Result<()> {
        Patches::load(bytes, surface(ground)).map(|patches| self.replace(Some(patches)))
    }

    /// Also gives up any bake.
    pub fn replace(&mut self, patches: Option<Patches>) {
        self.forecast.forget();
        self.reel.forget();
        self.known_map = None;
        self.patches = patches;
        self.bake = None;
    }

    /// `edit` returns the cells that it rebuilt.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Patches) -> Result<Vec<usize>>) -> Result<Vec<usize>> {
        let rebuilt = edit(self.patches.as_mut().ok_or_else(no_crowd)?)?;
        self.forecast.forget();
        if !rebuilt.is_empty() {
            self.known_map = None;
            self.reel.forget();
        }
        Ok(rebuilt)
    }

    /// Takes somebody out for good, as of the crowd's `time`.
    pub fn remove_walker(&mut self, walker: WalkerId, time: f64) -> Result<()> {
        self.patches.as_mut().ok_or_else(no_crowd)?.remove(walker, time)?;
        self.forecast.forget();
        self.reel.strike(walker);
        Ok(())
    }

    pub fn sample(
        &mut self,
        time: f64,
        view: Option<[Vec2; 2]>,
        level: Level,
        visit: impl FnMut(Walker),
    ) -> Result<()> {
        self.patches.as_ref().map_or(Ok(()), |patches| patches.sample(&mut self.reel, time, view, level, visit))
    }

    /// The crowd, and where its people are going from the end of the last step.
    pub fn forecast(&mut self, clock: &Clock) -> Option<(&Patches, &mut Forecast)> {
        let (time, patches) = (self.time(clock, 0.0), self.patches.as_ref()?);
        self.forecast.turn_to(patches, time);
        Some((patches, &mut self.forecast))
    }

    /// Where it stands in the way of routes, unless that is as at the last call.
    pub fn take_costly_areas(&mut self, clock: &Clock) -> Option<Vec<Area>> {
        let map = self.patches().map_or(0, |patches| patches.map_at(self.time(clock, 0.0)));
        let is_news = self.known_map.replace(map) != Some(map);
        is_news.then(|| self.patches().map_or(Vec::new(), |patches| patches.costly_areas(map)))
    }

    /// What the state hash takes from it.
    pub fn digest(&self) -> Option<[u64; 2]> {
        self.patches().map(|patches| [u64::from(patches.digest()), self.offset.to_bits()])
    }
}
