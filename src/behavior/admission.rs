//! Whether a place has room for somebody now, and how long the wait would be.

use glam::Vec3;

use super::lines::{Lines, Venue};
use super::visits::Attractors;
use crate::ids::{AgentId, RegionId};
use crate::places::{Places, Region};

#[derive(Clone, Copy)]
pub(crate) struct Admission<'a> {
    pub attractors: &'a Attractors,
    pub lines: &'a Lines,
    pub places: &'a Places,
}

impl<'a> Admission<'a> {
    /// Where it is, and whether it stays there.
    pub fn position(&self, venue: Venue) -> Option<(Vec3, bool)> {
        match venue {
            Venue::Attractor(id) => {
                self.attractors.table().find(id).map(|own| (own.def().position, own.def().carrier.is_none()))
            }
            Venue::Region(id) => Some((self.places.regions().find(id)?.spots().middle()?, true)),
        }
    }

    /// The region that it is, or has its visitors in.
    pub fn region(&self, venue: Venue) -> Option<&'a Region> {
        self.places.regions().find(self.region_id(venue)?)
    }

    pub fn region_id(&self, venue: Venue) -> Option<RegionId> {
        match venue {
            Venue::Attractor(id) => {
                self.attractors.table().find(id).map(|own| own.def()).filter(|def| def.carrier.is_none())?.region
            }
            Venue::Region(id) => Some(id),
        }
    }

    /// The most that it holds, and how many of those places are free.
    #[inline]
    pub fn room(&self, venue: Venue) -> (u32, u32) {
        let spots = |region| self.places.regions().find(region).map(|region| region.spots());
        match venue {
            Venue::Region(id) => spots(id).map_or((0, 0), |spots| (spots.spots().len() as u32, spots.free_count())),
            Venue::Attractor(id) => {
                let Some(attractor) = self.attractors.table().find(id) else { return (0, 0) };
                let (def, occupancy) = (attractor.def(), attractor.occupancy());
                // Those who have a need to see to use the same spots, and come first.
                let shared = def.region.map_or(def.capacity, |region| {
                    let (line, count) =
                        (self.lines.of(Venue::Region(region)), spots(region).map_or(0, |all| all.spots().len()));
                    def.capacity.max(count as u32).saturating_sub(line.holders().len() as u32 + line.waiting())
                });
                (def.capacity, def.capacity.min(shared).saturating_sub(occupancy))
            }
        }
    }

    /// The places that must yet come free before a party could have its own without jumping the line. One that is
    /// larger than the capacity needs all of them.
    #[inline]
    pub fn shortfall(&self, venue: Venue, leader: AgentId, party: u32) -> u32 {
        let (capacity, free) = self.room(venue);
        (self.lines.of(venue).ahead_of(leader) + party.min(capacity).max(1)).saturating_sub(free)
    }

    /// Seconds until a party has its places, if each holder keeps one for `stay` seconds. Infinite without capacity.
    pub fn wait(&self, venue: Venue, leader: AgentId, party: u32, stay: f32) -> f32 {
        match (self.shortfall(venue, leader, party), self.room(venue).0) {
            (0, _) => 0.0,
            (_, 0) => f32::INFINITY,
            (shortfall, capacity) => shortfall as f32 / capacity as f32 * stay.max(1.0),
        }
    }

    /// The first in a line, if there is room for it.
    pub fn next_up(&self, venue: Venue) -> Option<AgentId> {
        let first = self.lines.of(venue).waiters().front()?;
        (self.shortfall(venue, first.agent, first.party) == 0).then_some(first.agent)
    }
}
