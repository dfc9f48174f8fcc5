//! Where visitors stand, and where those wait who have no place.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::attractors::Attractor;
use super::{AttractorDef, Attractors, Visit};
use crate::agents::{Agents, Handle};
use crate::geometry::direction;
use crate::ids::{AttractorId, RegionId};
use crate::navigation::{Flood, Ground, Place};
use crate::places::{Places, Reservation};
use crate::random::Random;

/// The nth place of a spiral lies this many metres times the root of n from its centre, which puts them 0.9 m apart.
const SPIRAL: f32 = 0.5;
/// The places that are left out in the middle: there is the thing to look at, or whoever carries it.
const HUB: usize = 3;
/// So many stand in a ring at most, with this gap between their bodies, in metres.
const LARGEST_RING: usize = 8;
const RING_GAP: f32 = 0.4;
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
/// New places of a spiral that are tried for one visitor, and those among which a companion picks the nearest.
const SPIRAL_TRIES: usize = 48;
const COMPANION_TRIES: usize = 8;
const WAITING_TRIES: usize = 12;

/// Where a visitor stands.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stand {
    /// On a spot of the attractor's region.
    Spot(Reservation),
    /// At this place of the attractor's spiral.
    Spiral(usize),
    /// Anywhere near a point, for lack of either.
    Loose(Vec3),
}

/// The places of a spiral round an attractor, as far out as they have been needed.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Spiral {
    pub places: Vec<SpiralPlace>,
    /// Of the mesh, when the blocked ones were found to be so.
    version: u32,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum SpiralPlace {
    Free,
    Taken,
    /// A wall hides or crowds it.
    Blocked,
}

/// What finding somebody a place takes.
pub(crate) struct Site<'a> {
    pub agents: &'a Agents,
    pub ground: &'a Ground,
    pub places: &'a mut Places,
    pub random: &'a mut Random,
    pub flood: &'a mut Flood,
}

fn spiral_offset(number: usize) -> Vec2 {
    direction((number as f64 * GOLDEN_ANGLE % std::f64::consts::TAU) as f32) * SPIRAL * (number as f32).sqrt()
}

/// Where a member of a company stands, from its centre: in a ring, or a large company in a huddle.
pub(crate) fn company_offset(member: usize, size: usize, radius: f32) -> Vec2 {
    if size > LARGEST_RING {
        return spiral_offset(member + 1) * (2.0 * radius + RING_GAP) / 0.8;
    }
    let reach = ((2.0 * radius + RING_GAP) * size as f32 / TAU).max(radius + 0.75 * RING_GAP);
    direction(member as f32 * TAU / size as f32) * reach
}

/// How far from their leader the members of a group of this size wait, in metres.
pub(crate) fn company_reach(size: usize) -> f32 {
    0.9 + SPIRAL * (size as f32).sqrt()
}

impl Attractors {
    /// Finds an agent a place at an attractor: near `beside` if that is given, or else with room for its party.
    pub fn take_stand(
        &mut self,
        id: AttractorId,
        agent: Handle,
        beside: Option<Vec3>,
        party: usize,
        mut site: Site,
    ) -> Stand {
        let Some(Attractor { def, spiral, .. }) = self.table.find_mut(id) else {
            return Stand::Loose(site.agents.position(agent.index));
        };
        let region = def.region.filter(|_| def.carrier.is_none());
        region.and_then(|region| site.take_stand_in(region, agent, beside, party)).unwrap_or_else(|| {
            let center = site.ground.nearest(def.position, site.flood);
            let clearance = site.ground.clearance(site.agents.radius(agent.index) + 0.1);
            // Walls that are in the way of a carrier's visitors now will not be for long.
            let number = spiral.take(site.ground, center, def.carrier.is_none().then_some(clearance), beside);
            number.map_or(Stand::Loose(center.position()), Stand::Spiral)
        })
    }

    pub fn give_back_stand(&mut self, visit: &Visit, places: &mut Places) {
        match (visit.stand, self.table.find_mut(visit.attractor)) {
            (Stand::Spot(reservation), _) => places.give_back(reservation),
            (Stand::Spiral(number), Some(attractor)) => attractor.spiral.places[number] = SpiralPlace::Free,
            _ => {}
        }
    }

    /// For an attractor that has moved: which of its places walls block is no longer known.
    pub fn forget_walls(&mut self, id: AttractorId) {
        if let Some(Attractor { spiral, .. }) = self.table.find_mut(id) {
            spiral.version = spiral.version.wrapping_sub(1);
        }
    }

    pub fn position_of_stand(&self, visit: &Visit, ground: &Ground, flood: &mut Flood) -> Option<Vec3> {
        let def = &self.table.find(visit.attractor)?.def;
        Some(match visit.stand {
            Stand::Spot(reservation) => reservation.position,
            Stand::Loose(point) => point,
            Stand::Spiral(number) => {
                let center = ground.nearest(def.position, flood);
                ground.raycast(center, center.point + spiral_offset(number + HUB)).0.position()
            }
        })
    }

    /// An attractor's position, and the distances from it at which to wait: beyond its visitors.
    pub fn waiting_ring(&self, id: AttractorId, places: &Places) -> Option<(Vec3, [f32; 2])> {
        let def = &self.table.find(id)?.def;
        let own_area = def.region.and_then(|region| places.regions().find(region)).map(|region| region.bounds());
        let visitors = own_area.map_or(def.reach(), |(low, high)| low.distance(high) / 3.0);
        Some((def.position, [visitors + 2.0, visitors + 5.0]))
    }
}

impl AttractorDef {
    /// How far from it its visitors stand if it has no region, in metres.
    pub(crate) fn reach(&self) -> f32 {
        SPIRAL * ((self.capacity.min(200) as usize + HUB) as f32).sqrt()
    }
}

impl Spiral {
    /// Takes the innermost free place that has `clearance` from walls; a companion, the nearest of the next few.
    fn take(&mut self, ground: &Ground, center: Place, clearance: Option<f32>, beside: Option<Vec3>) -> Option<usize> {
        if std::mem::replace(&mut self.version, ground.mesh.version()) != self.version {
            let blocked = self.places.iter_mut().filter(|place| **place == SpiralPlace::Blocked);
            blocked.for_each(|place| *place = SpiralPlace::Free);
        }
        let enough = if beside.is_some() { COMPANION_TRIES } else { 0 };
        let (mut found, mut tries) = (None::<(f32, usize)>, 0);
        for number in 0.. {
            if tries >= if found.is_some() { enough } else { SPIRAL_TRIES } {
                break;
            }
            self.places.resize(self.places.len().max(number + 1), SpiralPlace::Free);
            if self.places[number] != SpiralPlace::Free {
                continue;
            }
            tries += 1;
            let (place, wall) = ground.raycast(center, center.point + spiral_offset(number + HUB));
            let is_clear = |clearance| {
                wall.is_none() && ground.clear_of_walls(place, clearance).0.point.distance(place.point) < 0.15
            };
            let distance = beside.map_or(0.0, |beside| beside.distance(place.position()));
            if !clearance.is_none_or(is_clear) {
                self.places[number] = SpiralPlace::Blocked;
            } else if found.is_none_or(|(least, _)| distance < least) {
                found = Some((distance, number));
            }
        }
        found.map(|(_, number)| number).inspect(|&number| self.places[number] = SpiralPlace::Taken)
    }
}

impl Site<'_> {
    fn take_stand_in(&mut self, region: RegionId, agent: Handle, beside: Option<Vec3>, party: usize) -> Option<Stand> {
        let Self { agents, ground, places, random, .. } = self;
        let near = beside.and_then(|beside| places.find_spot_near(ground, region, beside.truncate()));
        match near.or_else(|| places.find_room(ground, random, region, party)) {
            Some(offer) => Some(Stand::Spot(places.take_spot(offer, agent.id))),
            None => places
                .regions()
                .find(region)?
                .random_point(ground, random, agents.radius(agent.index))
                .map(Stand::Loose),
        }
    }

    /// A free place for a body within a range of distances from a point: if there is one, in sight of the point and
    /// well clear of walls, and so of doorways.
    pub fn place_near(self, point: Vec3, [inner, outer]: [f32; 2], radius: f32) -> Vec3 {
        let (ground, center) = (self.ground, self.ground.nearest(point, self.flood));
        let mut best = (f32::MIN, center);
        for _ in 0..WAITING_TRIES {
            let [angle, share, bend] = self.random.random::<[f32; 3]>().map(|share| share * TAU);
            let distance = inner + (outer - inner) * share / TAU;
            let (mut place, wall) = ground.raycast(center, center.point + direction(angle) * distance);
            if let Some(normal) = wall {
                // On from the wall, which may lead out of a room that is too small.
                let onward =
                    (direction(bend) + normal * 1.1).normalize() * (distance - place.point.distance(center.point));
                place = ground.raycast(place, place.point + onward).0;
            }
            let (place, is_roomy) = ground.clear_of_walls(place, ground.clearance(radius + 0.7));
            let is_vacant = self.agents.is_vacant(place.position(), radius + 0.2);
            let score = (place.point.distance(center.point) / inner).min(1.0)
                + f32::from(is_roomy)
                + 0.5 * f32::from(is_vacant);
            if score > best.0 {
                best = (score, place);
            }
            if score >= 2.5 {
                break;
            }
        }
        best.1.position()
    }
}
