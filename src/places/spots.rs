//! One region's spots and seats, and who holds them.

use glam::{DVec2, DVec3, Vec2, Vec3};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::ids::{AgentId, RegionId};
use crate::navigation::Ground;
use crate::random::Random;
use crate::voronoi::{Compute, Room, nearest_seat};

/// A place to stand, or a seat.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct Spot {
    /// On the ground, in metres.
    pub position: Vec3,
    /// The agent that is there, on its way, or away to see to a need.
    pub holder: Option<AgentId>,
}

/// A spot that an agent holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct Reservation {
    /// The region.
    pub region: RegionId,
    /// An index into its [`spots`](crate::World::spots).
    pub spot: usize,
    /// An index into its [`seats`](crate::World::seats), if one was free.
    pub seat: Option<usize>,
    /// Where the agent goes, in metres: the seat, or else the spot. Companions stand round one of theirs.
    pub position: Vec3,
    /// The keyword of the need that it is there for, if any.
    pub need: Option<u32>,
}

/// A free spot that was found, but is not yet taken.
pub(crate) struct Offer {
    pub reservation: Reservation,
    /// Its place in the list of free spots.
    pub(super) entry: usize,
}

#[derive(Default)]
pub(crate) struct Spots {
    /// Empty unless the region takes spots.
    pub(super) room: Room,
    pub(super) spots: Vec<Spot>,
    pub(super) seats: Vec<Spot>,
    /// The spots that nobody holds, in no order.
    pub(super) free: Vec<u32>,
    /// The spot that is nearest to the mean of all.
    middle: Option<Vec3>,
}

impl Spots {
    pub(super) fn new(room: Room, spots: Vec<Spot>, seats: Vec<Spot>) -> Self {
        let free = (0..).zip(&spots).filter(|(_, spot)| spot.holder.is_none()).map(|(index, _)| index).collect();
        let positions = || spots.iter().map(|spot| spot.position);
        let mean = (positions().map(|at| at.as_dvec3()).sum::<DVec3>() / spots.len() as f64).as_vec3();
        let middle = positions().min_by_key(|position| position.distance(mean).to_bits());
        Self { room, spots, seats, free, middle }
    }

    /// A point that stands for all of them; `None` if there are none.
    pub fn middle(&self) -> Option<Vec3> {
        self.middle
    }

    pub fn free_count(&self) -> u32 {
        self.free.len() as u32
    }

    pub fn spots(&self) -> &[Spot] {
        &self.spots
    }

    pub fn seats(&self) -> &[Spot] {
        &self.seats
    }

    /// In m².
    pub fn area(&self) -> f64 {
        self.room.area
    }

    pub fn has_room(&self) -> bool {
        !self.free.is_empty()
    }

    /// The rings of each spot's Voronoi cell.
    pub fn cells(&self, compute: Compute) -> Vec<Vec<Vec<Vec2>>> {
        let sites: Vec<Vec2> = self.spots.iter().map(|spot| spot.position.truncate()).collect();
        let narrow = |ring: Vec<DVec2>| ring.iter().map(|corner| corner.as_vec2()).collect();
        self.room.cells(compute, &sites).into_iter().map(|cell| cell.into_iter().map(narrow).collect()).collect()
    }

    pub(super) fn find(
        &mut self,
        region: RegionId,
        ground: &Ground,
        random: &mut Random,
        tries: usize,
        suits: &mut dyn FnMut(Vec3) -> bool,
    ) -> Option<Offer> {
        // The list is shuffled as far as it is read, so that no spot is tried twice.
        (0..self.free.len()).rev().take(tries).find_map(|entry| {
            self.free.swap(entry, random.random_range(0..=entry as u32) as usize);
            let reservation = self.reservation_of(region, self.free[entry] as usize);
            let (place, _) = ground.nearest_on(None, reservation.position);
            let is_usable = reservation.seat.is_some() || ground.mesh.is_open(place.triangle);
            (is_usable && suits(reservation.position)).then_some(Offer { reservation, entry })
        })
    }

    /// What taking a free spot would give.
    fn reservation_of(&self, region: RegionId, spot: usize) -> Reservation {
        let free_seats = self.seats.iter().enumerate().filter(|(_, seat)| seat.holder.is_none());
        let free_seats = free_seats.map(|(index, seat)| (index, seat.position.truncate()));
        let seat = nearest_seat(free_seats, self.spots[spot].position.truncate());
        let position = seat.map_or(self.spots[spot].position, |seat| self.seats[seat].position);
        Reservation { region, spot, seat, position, need: None }
    }

    pub(super) fn take(&mut self, offer: &Offer, agent: AgentId) {
        self.free.swap_remove(offer.entry);
        self.set_holder(offer.reservation, Some(agent));
    }

    pub(super) fn give_back(&mut self, reservation: Reservation) {
        self.free.push(reservation.spot as u32);
        self.set_holder(reservation, None);
    }

    fn set_holder(&mut self, reservation: Reservation, holder: Option<AgentId>) {
        self.spots[reservation.spot].holder = holder;
        if let Some(seat) = reservation.seat {
            self.seats[seat].holder = holder;
        }
    }
}
