//! Regions, with their spots and seats. It knows who holds a spot, but not why.

mod defs;
mod entrances;
mod floors;
mod lines;
mod neighbors;
mod region;
mod saved;
mod spots;
#[cfg(test)]
mod tests;
mod topic;

use std::collections::BTreeSet;

use glam::{Vec2, Vec3};

pub use defs::RegionDef;
pub(crate) use entrances::Entrance;
pub(crate) use lines::{Layout, Surroundings, check_line};
pub(crate) use region::Region;
pub(crate) use saved::RegionRecord;
pub(crate) use spots::{Offer, Spots};
pub use spots::{Reservation, Spot};
pub use topic::Topic;

use crate::error::{Error, MAX_PLACES, Result, check_count, check_range};
use crate::ids::{AgentId, Id, RegionId, Table};
use crate::navigation::{Ground, Terrain};
use crate::random::Random;
use crate::voronoi::{Compute, Floor, MAX_SITES, share_out};
use floors::floor_of;

/// Free spots that are tried, in case obstacles have come to cover some, before a region counts as full.
const TRIES: usize = 16;

#[derive(Default)]
pub(crate) struct Places {
    regions: Table<RegionId, Region>,
    /// Once spots have been shared out: how many a region gets for a m² at density 1, beyond its first.
    spot_rate: Option<f64>,
    /// In all regions together.
    spot_count: usize,
}

/// What placing spots takes.
pub(crate) struct Placer<'a> {
    pub terrain: &'a mut Terrain,
    pub compute: Compute<'a>,
    pub seed: u64,
}

/// Says that whatever an agent held in a region is gone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Eviction {
    pub agent: AgentId,
    pub region: RegionId,
}

/// A checked plan for sharing out spots.
pub(crate) struct Sharing {
    rate: Option<f64>,
    shares: Vec<Share>,
}

struct Share {
    region: RegionId,
    /// With its height. `None` for a region that takes no spots.
    floor: Option<(Floor, f32)>,
    count: usize,
}

impl Places {
    #[inline]
    pub fn regions(&self) -> &Table<RegionId, Region> {
        &self.regions
    }

    /// In m², of the clear ground that has spots.
    pub fn largest_area(&self) -> f64 {
        self.regions.iter().map(|(_, region)| region.spots.area()).fold(0.0, f64::max)
    }

    /// Makes the region for a def, to be added or to replace another, or says why there can be none.
    pub fn check(&self, ground: &Ground, def: &RegionDef, replaces: Option<RegionId>) -> Result<Region> {
        self.regions.check_room(usize::from(replaces.is_none()), MAX_PLACES)?;
        let region = Region::new(def, ground)?;
        if let Some(count) = def.spots.filter(|&count| count > 0) {
            check_count("spot", self.spots_outside(replaces) + count as usize, MAX_SITES)?;
        }
        replaces.map(|id| self.regions.get(id)).transpose()?;
        Ok(region)
    }

    /// It has no spots until they are [renewed](Self::renew_spots).
    pub fn add(&mut self, terrain: &mut Terrain, region: Region) -> RegionId {
        let area = region.as_area();
        let id = self.regions.insert(region);
        terrain.set_area(id, area);
        id
    }

    /// It keeps its spots until they are [renewed](Self::renew_spots). Returns the former def.
    pub fn replace(&mut self, terrain: &mut Terrain, id: RegionId, mut new: Region) -> Result<RegionDef> {
        let own = self.regions.get_mut(id)?;
        if own.def != new.def {
            terrain.set_area(id, new.as_area());
        }
        new.spots = std::mem::take(&mut own.spots);
        Ok(std::mem::replace(own, new).def)
    }

    pub fn remove(&mut self, terrain: &mut Terrain, id: RegionId) -> Result<Vec<Eviction>> {
        let old = self.regions.remove(id)?;
        terrain.set_area(id, None);
        Ok(self.evict(id, &old.spots))
    }

    /// Places a region's spots again: `count` of them, or else as many as its def or the shared rate gives.
    pub fn renew_spots(&mut self, placer: &mut Placer, id: RegionId, count: Option<usize>) -> Vec<Eviction> {
        let Some(region @ Region { def, .. }) = self.regions.find(id) else { return Vec::new() };
        let count = count.or(def.spots.map(|count| count as usize));
        let rate = self.spot_rate.filter(|_| def.density > 0.0).map(|rate| rate * f64::from(def.density));
        let floor = count.map_or(rate.is_some(), |count| count > 0).then(|| floor_of(region, placer.terrain));
        let by_rate = floor.as_ref().zip(rate).map_or(0.0, |((floor, _), rate)| 1.0 + (floor.area() * rate).round());
        let room = MAX_SITES.saturating_sub(self.spots_outside(Some(id)));
        self.place_spots(placer, id, floor, count.unwrap_or(room.min(by_rate as usize)))
    }

    /// Works out each region's part of `total` spots.
    pub fn plan_sharing(&self, terrain: &mut Terrain, total: u32) -> Result<Sharing> {
        check_range("the number of spots", total as usize, 0, MAX_SITES)?;
        let fixed: u64 = self.regions.iter().filter_map(|(_, region)| region.def.spots).map(u64::from).sum();
        let Some(shared) = u64::from(total).checked_sub(fixed) else {
            return Err(Error::invalid(format!(
                "the number of spots is {total}, but regions have {fixed} of their own"
            )));
        };
        let (mut floors, mut weights) = (Vec::new(), Vec::new());
        for (id, region) in self.regions.iter().filter(|(_, region)| region.def.spots.is_none()) {
            let floor = (shared > 0 && region.def.density > 0.0).then(|| floor_of(region, terrain));
            weights.push(floor.as_ref().map_or(0.0, |(floor, _)| floor.area()) * f64::from(region.def.density));
            floors.push((id, floor));
        }
        let takers = weights.iter().filter(|&&weight| weight > 0.0).count();
        if shared > 0 && takers == 0 {
            return Err(Error::invalid(format!(
                "the number of spots is {total}, but must be {fixed}: no other region has a density and clear ground"
            )));
        }
        let spare = (shared as usize).saturating_sub(takers);
        let shares = floors.into_iter().zip(share_out(shared as usize, &weights));
        Ok(Sharing {
            rate: (shared > 0).then(|| spare as f64 / weights.iter().sum::<f64>()),
            shares: shares.map(|((region, floor), count)| Share { region, floor, count }).collect(),
        })
    }

    pub fn share_spots(&mut self, placer: &mut Placer, Sharing { rate, shares }: Sharing) -> Vec<Eviction> {
        self.spot_rate = rate;
        shares.into_iter().flat_map(|share| self.place_spots(placer, share.region, share.floor, share.count)).collect()
    }

    fn spots_outside(&self, region: Option<RegionId>) -> usize {
        self.spot_count - region.and_then(|id| self.regions.find(id)).map_or(0, |region| region.spots.spots.len())
    }

    fn place_spots(
        &mut self,
        placer: &mut Placer,
        id: RegionId,
        floor: Option<(Floor, f32)>,
        count: usize,
    ) -> Vec<Eviction> {
        let Some(region) = self.regions.find_mut(id) else { return Vec::new() };
        let new = floor.map_or_else(Spots::default, |(floor, height)| {
            // A stream of the region's own, so that placing its spots changes nothing else in the world.
            let points = floor.place(placer.compute, count, placer.seed ^ id.serial().rotate_left(17));
            let ground = placer.terrain.ground();
            let spot = |&point: &Vec2| Spot { position: point.extend(ground.height_at(point, height)), holder: None };
            let seats = region.def.seats.iter().filter(|_| !points.is_empty()).map(spot).collect();
            Spots::new(floor.room(), points.iter().map(spot).collect(), seats)
        });
        self.spot_count += new.spots.len();
        let old = std::mem::replace(&mut region.spots, new);
        self.evict(id, &old)
    }

    /// For spots that a region has just lost. One who held several is named once.
    fn evict(&mut self, region: RegionId, old: &Spots) -> Vec<Eviction> {
        self.spot_count -= old.spots.len();
        let mut named = BTreeSet::new();
        let holders = old.spots.iter().filter_map(|spot| spot.holder).filter(|&agent| named.insert(agent.to_bits()));
        holders.map(|agent| Eviction { agent, region }).collect()
    }

    /// A random free spot that no obstacle covers.
    pub fn find_spot(&mut self, ground: &Ground, random: &mut Random, region: RegionId) -> Option<Offer> {
        self.find_spot_where(ground, random, region, TRIES, &mut |_| true)
    }

    /// Like [`Self::find_spot`], trying up to `tries` for one whose position `suits`.
    pub fn find_spot_where(
        &mut self,
        ground: &Ground,
        random: &mut Random,
        region: RegionId,
        tries: usize,
        suits: &mut dyn FnMut(Vec3) -> bool,
    ) -> Option<Offer> {
        self.regions.find_mut(region)?.spots.find(region, ground, random, tries, suits)
    }

    /// Like [`Self::find_spot`], with as many others free right beside it as a party of this size needs.
    pub fn find_room(&mut self, ground: &Ground, random: &mut Random, region: RegionId, party: usize) -> Option<Offer> {
        let Some(own) = self.regions.find(region).filter(|_| party > 1) else {
            return self.find_spot(ground, random, region);
        };
        let point = own.spots.roomiest(random, party)?;
        self.find_spot_near(ground, region, point).or_else(|| self.find_spot(ground, random, region))
    }

    /// The free seat that is nearest to a point, in its row if that can be; failing that, the nearest free spot.
    pub fn find_spot_near(&self, ground: &Ground, region: RegionId, point: Vec2) -> Option<Offer> {
        self.regions.find(region)?.spots.nearest(region, ground, point)
    }

    /// No spot of that region may have been taken or given back since the offer.
    pub fn take_spot(&mut self, offer: Offer, agent: AgentId) -> Reservation {
        if let Some(region) = self.regions.find_mut(offer.reservation.region) {
            region.spots.take(&offer, agent);
        }
        offer.reservation
    }

    pub fn give_back(&mut self, reservation: Reservation) {
        if let Some(region) = self.regions.find_mut(reservation.region) {
            region.spots.give_back(reservation);
        }
    }
}
