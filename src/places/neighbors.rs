//! Finds spots and seats side by side, for people who come together.

use glam::Vec2;
use rand::RngExt;

use super::{Offer, Reservation, Spots};
use crate::ids::RegionId;
use crate::navigation::Ground;
use crate::random::Random;

/// The most free spots that are looked through, so that a huge region costs no more than a large one.
const MOST_SEARCHED: usize = 4096;
/// Random places among which a party takes the one with most room beside it.
const TRIES: usize = 8;
/// The largest party whose room is measured.
const LARGEST_PARTY: usize = 16;
/// A seat in another row counts as this many times further off.
const ACROSS_ROWS: f32 = 4.0;

impl Spots {
    /// The unit vector along the row of the seat at a point: towards the seat next to it.
    pub(super) fn row_at(&self, point: Vec2) -> Option<Vec2> {
        let offsets = self.seats.iter().map(|seat| seat.position.truncate() - point);
        offsets.filter(|offset| offset.length() > 0.1).min_by_key(|offset| offset.length().to_bits())?.try_normalize()
    }

    fn free_seats(&self) -> impl Iterator<Item = (usize, Vec2)> + '_ {
        let free = self.seats.iter().enumerate().filter(|(_, seat)| seat.holder.is_none());
        free.map(|(number, seat)| (number, seat.position.truncate()))
    }

    /// Each with its entry in the list of free ones.
    fn free_spots(&self) -> impl Iterator<Item = (usize, Vec2)> + '_ {
        let free = self.free.iter().enumerate().rev().take(MOST_SEARCHED);
        free.map(|(entry, &spot)| (entry, self.spots[spot as usize].position.truncate()))
    }

    /// How far apart two who sit at a point and elsewhere feel.
    fn separation_from(&self, point: Vec2) -> impl Fn(Vec2) -> f32 {
        let row = self.row_at(point).unwrap_or_default();
        move |other| point.distance(other) + (ACROSS_ROWS - 1.0) * row.perp_dot(other - point).abs()
    }

    /// Of a few free seats, or else spots, the one that has a party's worth of others nearest to it.
    pub(super) fn roomiest(&self, random: &mut Random, party: usize) -> Option<Vec2> {
        let seat_count = self.free_seats().count();
        let free = || self.free_seats().chain(self.free_spots().filter(|_| seat_count == 0)).map(|(_, point)| point);
        let count = if seat_count > 0 { seat_count } else { self.free.len().min(MOST_SEARCHED) };
        let reach = |point: Vec2| {
            let (separation, mut nearest) = (self.separation_from(point), [f32::MAX; LARGEST_PARTY]);
            let nearest = &mut nearest[..party.min(LARGEST_PARTY)];
            for mut distance in free().map(separation) {
                nearest.iter_mut().for_each(|kept| (*kept, distance) = (kept.min(distance), kept.max(distance)));
            }
            // To a tenth of a metre, so that chance decides among those alike.
            (nearest[nearest.len() - 1] * 10.0).round() as u32
        };
        let tries = (0..TRIES.min(count)).filter_map(|_| free().nth(random.random_range(0..count as u32) as usize));
        tries.min_by_key(|&point| reach(point))
    }

    pub(super) fn nearest(&self, region: RegionId, ground: &Ground, point: Vec2) -> Option<Offer> {
        let separation = self.separation_from(point);
        let seat = self.free_seats().min_by_key(|&(_, at)| separation(at).to_bits());
        let wanted = seat.map_or(point, |(_, at)| at);
        let (entry, _) = self.free_spots().min_by_key(|&(_, at)| at.distance(wanted).to_bits())?;
        let (spot, seat) = (self.free[entry] as usize, seat.map(|(number, _)| number));
        let position = seat.map_or(self.spots[spot].position, |seat| self.seats[seat].position);
        let is_usable = seat.is_some() || ground.mesh.is_open(ground.nearest_on(None, position).0.triangle);
        is_usable.then_some(Offer { reservation: Reservation { region, spot, seat, position, need: None }, entry })
    }
}
