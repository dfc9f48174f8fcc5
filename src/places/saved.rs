//! The regions' part of a snapshot, and their invariants.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{Places, Region, RegionDef, Reservation, Spot, Spots};
use crate::error::{MAX_PLACES, Result, check_range, ensure};
use crate::ids::{AgentId, Id, Listing, RegionId, Table, about};
use crate::navigation::Terrain;
use crate::ranges::{check_points, paired};
use crate::stored::FAR;
use crate::voronoi::{MAX_SITES, Room};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RegionRecord {
    def: RegionDef,
    room: RoomRecord,
    spots: Vec<Spot>,
    seats: Vec<Spot>,
}

/// The clear ground on which a region's spots were placed.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RoomRecord {
    /// In m².
    area: f64,
    /// Counter-clockwise outlines, and clockwise holes.
    rings: Vec<Vec<DVec2>>,
}

impl Places {
    /// The regions, and the rate of shared spots.
    pub fn record(&self) -> (Listing<RegionId, RegionRecord>, Option<f64>) {
        let regions = self.regions.to_listing(|region| {
            let Spots { room: Room { area, rings }, spots, seats, .. } = &region.spots;
            let room = RoomRecord { area: *area, rings: rings.clone() };
            RegionRecord { def: region.def.clone(), room, spots: spots.clone(), seats: seats.clone() }
        });
        (regions, self.spot_rate)
    }

    /// Also tells the terrain what the regions cost.
    pub fn from_record(
        terrain: &mut Terrain,
        regions: Listing<RegionId, RegionRecord>,
        spot_rate: Option<f64>,
    ) -> Result<Self> {
        check_range("spot_rate", spot_rate.unwrap_or(0.0), 0.0, f64::INFINITY)?;
        let regions = Table::from_listing(regions, MAX_PLACES, |RegionRecord { def, room, spots, seats }| {
            let RoomRecord { area, rings } = room;
            check_range("the number of spots", spots.len(), 0, MAX_SITES)?;
            check_points("a spot", spots.iter().chain(&seats).map(|spot| spot.position))?;
            check_points("a corner of its room", rings.iter().flatten().map(|at| at.as_vec2().extend(0.0)))?;
            check_range("the area of its room", area, 0.0, f64::from(4.0 * FAR * FAR))?;
            let mut region = Region::new(&def, terrain.ground())?;
            region.spots = Spots::new(Room { area, rings }, spots, seats);
            Ok(region)
        })?;
        regions.iter().for_each(|(id, region)| terrain.set_area(id, region.as_area()));
        let spot_count = regions.iter().map(|(_, region)| region.spots.spots.len()).sum();
        Ok(Self { regions, spot_rate, spot_count })
    }

    /// The order of each region's free spots.
    pub fn working(&self) -> Vec<Vec<u32>> {
        self.regions.iter().map(|(_, region)| region.spots.free.clone()).collect()
    }

    pub fn adopt(&mut self, free: Vec<Vec<u32>>) -> Option<()> {
        paired(self.regions.iter_mut(), free)?.for_each(|((_, region), free)| region.spots.free = free);
        Some(())
    }

    /// Frees the spots and seats that are marked as held, but that nobody has a claim to.
    pub fn free_unclaimed(&mut self, claims: &[(AgentId, Reservation)]) -> Result<()> {
        let unclaimed = self.unclaimed(claims)?;
        for (id, region) in self.regions.iter_mut() {
            let Spots { room, mut spots, mut seats, .. } = std::mem::take(&mut region.spots);
            let all = spots.iter_mut().chain(&mut seats).zip(&unclaimed[id.slot()]);
            all.filter(|&(_, &unclaimed)| unclaimed).for_each(|(spot, _)| spot.holder = None);
            region.spots = Spots::new(room, spots, seats);
        }
        Ok(())
    }

    /// By region slot, for each spot and then each seat: whether it is held without a claim. It is an error to claim
    /// what is another's, or to claim a thing twice.
    fn unclaimed(&self, claims: &[(AgentId, Reservation)]) -> Result<Vec<Vec<bool>>> {
        let mut unclaimed = vec![Vec::new(); self.regions.slot_count()];
        for (id, Region { spots: Spots { spots, seats, .. }, .. }) in self.regions.iter() {
            unclaimed[id.slot()] = spots.iter().chain(seats).map(|spot| spot.holder.is_some()).collect();
        }
        let mut settle = |agent, Reservation { region, spot, seat, position, need: _ }| {
            let Spots { spots, seats, .. } = &self.regions.get(region)?.spots;
            let mut claim = |list: &[Spot], first: usize, number: usize| {
                list.get(number).is_some_and(|spot| spot.holder == Some(agent))
                    && std::mem::take(&mut unclaimed[region.slot()][first + number])
            };
            let is_own = claim(spots, 0, spot) && seat.is_none_or(|seat| claim(seats, spots.len(), seat));
            ensure!(is_own, "it has reserved a spot that is not its own");
            check_points("its spot", [position])
        };
        claims.iter().try_for_each(|&(agent, reservation)| settle(agent, reservation).map_err(about(agent)))?;
        Ok(unclaimed)
    }

    /// Each spot is either free or claimed once, by its holder. `claims` has every reservation that an agent has.
    pub fn validate(&self, claims: &[(AgentId, Reservation)]) -> Result<()> {
        self.regions.validate()?;
        let count: usize = self.regions.iter().map(|(_, region)| region.spots.spots.len()).sum();
        ensure!(count == self.spot_count, "there are {count} spots, but {} are counted", self.spot_count);
        let unclaimed = self.unclaimed(claims)?;
        self.regions.iter().try_for_each(|(id, region)| region.spots.validate(&unclaimed[id.slot()]).map_err(about(id)))
    }
}

impl Spots {
    fn validate(&self, unclaimed: &[bool]) -> Result<()> {
        ensure!(!unclaimed.contains(&true), "a spot or seat is held for an agent that has no claim to it");
        let mut unlisted: Vec<bool> = self.spots.iter().map(|spot| spot.holder.is_none()).collect();
        let is_listed_once = self.free.iter().all(|&spot| unlisted.get_mut(spot as usize).is_some_and(std::mem::take));
        ensure!(is_listed_once && !unlisted.contains(&true), "its list of free spots is not those without a holder");
        Ok(())
    }
}
