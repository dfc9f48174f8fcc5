//! Lays out the line of a place among the other places, and finds where companions can wait beside its door.

use std::f32::consts::FRAC_PI_8;

use glam::{Vec2, Vec3};

use super::Arbiter;
use crate::agents::Handle;
use crate::behavior::Venue;
use crate::behavior::admission::Admission;
use crate::behavior::visits::company_offset;
use crate::geometry::direction;
use crate::heights::HEADROOM;
use crate::navigation::{Ground, Place, Request};
use crate::places::{Entrance, Layout, Region, Surroundings};

/// Other places within this many metres of where a line is growing are kept clear of.
const NEIGHBORHOOD: f32 = 30.0;
/// What is kept between a line and another, or an attractor's visitors, in metres.
const BERTH: f32 = 1.0;
/// Whoever could step into another room within so many metres stands in its door.
const DOORWAY: f32 = 1.6;
/// A line grows by at least so many slots at a time.
const GROWTH: usize = 8;
/// Lines are laid out for bodies of at least this radius, in metres.
const LEAST_RADIUS: f32 = 0.2;
/// Companions wait from the first of these distances from a door to the second, in metres.
const BY_THE_DOOR: [f32; 2] = [2.5, 8.5];

/// What a line, or those who wait beside it, must keep out of.
struct Neighbors<'a> {
    ground: &'a Ground,
    rooms: Vec<&'a Region>,
    /// Its own, whose entrance says what to keep free.
    own: Option<&'a Region>,
    /// Each with a radius.
    discs: Vec<(Vec3, f32)>,
}

impl<'a> Neighbors<'a> {
    fn of(venue: Venue, entrance: &Entrance, near: Vec3, admission: Admission<'a>, ground: &'a Ground) -> Self {
        let is_near = |point: Vec3| point.distance(near) < NEIGHBORHOOD && (point.z - near.z).abs() < HEADROOM;
        let outside = entrance.middle + (entrance.outward * BERTH).extend(0.0);
        let outside = Place { point: outside.truncate(), height: outside.z, triangle: 0 };
        // A region that the entrance opens onto, such as a whole hall, is where the line has to be.
        let rooms = admission.places.regions().iter().map(|(_, region)| region).filter(|region| {
            let (low, high) = region.bounds();
            (region.spots().middle().is_some() || region.def().cost > 1.0)
                && near.truncate().clamp(low, high).distance(near.truncate()) < NEIGHBORHOOD
                && !region.holds(outside)
                && !admission.region(venue).is_some_and(|own| std::ptr::eq(own, *region))
        });
        let defs = admission.attractors.table().iter().map(|(_, attractor)| attractor.def());
        let visitors = defs.filter(|def| def.region.is_none() && def.strength > 0.0 && is_near(def.position));
        let own = admission.lines.of(venue);
        let others = admission.lines.in_use().filter(|&line| !std::ptr::eq(line, own));
        let slots = others.filter_map(|line| line.layout.as_ref()).flat_map(Layout::slots);
        let slots = slots.filter(|&&slot| is_near(slot)).map(|&slot| (slot, BERTH));
        Self {
            ground,
            rooms: rooms.collect(),
            own: admission.region(venue),
            discs: visitors.map(|def| (def.position, def.reach() + BERTH)).chain(slots).collect(),
        }
    }

    fn hold(&self, place: Place) -> bool {
        let opens_here = |room: &Region| {
            let threshold = room.threshold(place.point);
            threshold.distance(place.point) < DOORWAY && room.holds(self.ground.raycast(place, threshold).0)
        };
        self.rooms.iter().any(|room| room.holds(place) || opens_here(room))
            || self.own.is_some_and(|room| room.holds(place))
            || self.discs.iter().any(|&(center, radius)| center.distance(place.position()) < radius)
    }
}

impl Arbiter<'_> {
    /// Sees that a line has a layout. It may look a route up, so it is for decisions only.
    pub(super) fn lay_out_line(&mut self, venue: Venue, comer: Handle) {
        let (ground, line) = (self.terrain.ground(), self.lines.of(venue));
        let is_good = |layout: &Layout| line.waiting() > 0 || layout.version == ground.mesh.version();
        let admission = Admission { attractors: self.attractors, lines: self.lines, places: self.places };
        let Some((to, is_fixed)) = admission.position(venue).filter(|_| !line.layout.as_ref().is_some_and(is_good))
        else {
            return;
        };
        if !is_fixed {
            return;
        }
        let (region, radius) = (admission.region(venue), self.agents.radius(comer.index));
        let def =
            if let Venue::Attractor(id) = venue { self.attractors.table().find(id).map(|own| own.def()) } else { None };
        let is_inside = |place: Place| match (region, def) {
            (Some(region), _) => region.holds(place),
            (None, def) => def.is_some_and(|def| def.position.distance(place.position()) < def.reach()),
        };
        let mut from = ground.nearest(self.agents.position(comer.index), self.flood);
        if let Some(region) = region.filter(|region| region.holds(from)) {
            // The way out of it leads to some ground that lies outside.
            let (low, high) = region.bounds();
            let outside =
                (0..8).map(|way| low.midpoint(high) + direction(2.0 * FRAC_PI_8 * way as f32) * low.distance(high));
            let places = outside.map(|point| ground.nearest(point.extend(from.height), self.flood));
            from = places
                .max_by_key(|place| {
                    region.threshold(place.point).distance(place.point).to_bits() * u32::from(!region.holds(*place))
                })
                .unwrap_or(from);
        }
        let request =
            Request { ticket: comer.id.to_bits(), from, to, radius, range: 0.0, minds_queues: false, popular: true };
        let way = self.survey.travel.way_back(self.terrain.map(), request);
        let entrance = Entrance::find(ground, &way, &is_inside, region.is_some());
        let drawn =
            def.map(|def| &def.line).into_iter().chain(region.map(|own| &own.def().line)).find(|line| !line.is_empty());
        let layout = match drawn {
            Some(corners) => Layout::drawn(corners, entrance, radius.max(LEAST_RADIUS), ground),
            None => {
                let neighbors = Neighbors::of(venue, &entrance, entrance.middle, admission, ground);
                let around = Surroundings { ground, is_taken: &|place| neighbors.hold(place) };
                Layout::found(entrance, radius.max(LEAST_RADIUS), from.point, around)
            }
        };
        self.lines.of_mut(venue).layout = Some(layout);
    }

    /// Where somebody on a slot of a line stands, and what it looks at. Those for whom the line has no room gather
    /// round its end, and those who wait for an attractor that moves keep near it.
    pub(super) fn slot_in_line(&mut self, venue: Venue, slot: u32) -> Option<(Vec3, Vec2)> {
        let (ground, slot) = (self.terrain.ground(), slot as usize);
        let Some(mut layout) = self.lines.of_mut(venue).layout.take() else {
            let (center, _) = self.admission().position(venue).filter(|&(_, is_fixed)| !is_fixed)?;
            let capacity = self.admission().room(venue).0.min(200) as usize;
            return Some((
                self.place_beside(center, company_offset(slot + 2 * capacity + 12, usize::MAX, LEAST_RADIUS)),
                center.truncate(),
            ));
        };
        let mut last = layout.slots()[layout.slots().len() - 1];
        if slot >= layout.slots().len() && layout.can_grow() {
            let neighbors = Neighbors::of(venue, &layout.entrance, last, self.admission(), ground);
            layout.extend_to(slot + GROWTH, Surroundings { ground, is_taken: &|place| neighbors.hold(place) });
            last = layout.slots()[layout.slots().len() - 1];
        }
        let found = match layout.slots().get(slot) {
            Some(&position) => (position, layout.focus(slot)),
            None => {
                let offset = company_offset(slot - layout.slots().len(), usize::MAX, LEAST_RADIUS);
                let sides = [offset, -offset].map(|offset| self.place_beside(last, offset));
                let neighbors = Neighbors::of(venue, &layout.entrance, last, self.admission(), ground);
                let is_free = |&point: &Vec3| !neighbors.hold(ground.nearest_on(None, point).0);
                (sides.into_iter().find(is_free).unwrap_or(sides[0]), last.truncate())
            }
        };
        self.lines.of_mut(venue).layout = Some(layout);
        Some(found)
    }

    /// As far from a point as an offset, or as walls allow.
    pub(super) fn place_beside(&mut self, center: Vec3, offset: Vec2) -> Vec3 {
        let ground = self.terrain.ground();
        let from = ground.nearest(center, self.flood);
        ground
            .clear_of_walls(ground.raycast(from, from.point + offset).0, ground.clearance(LEAST_RADIUS + 0.05))
            .0
            .position()
    }

    /// Room for a company outside a place, in sight of its door and out of everybody's way. For decisions only.
    pub(super) fn place_by_the_door(&mut self, venue: Venue, agent: Handle, reach: f32) -> Option<Vec3> {
        self.lay_out_line(venue, agent);
        let (ground, layout) = (self.terrain.ground(), self.lines.of(venue).layout.as_ref()?);
        let (entrance, neighbors) =
            (layout.entrance, Neighbors::of(venue, &layout.entrance, layout.entrance.middle, self.admission(), ground));
        let start = ground.nearest_on(None, entrance.middle + (entrance.outward * 0.5).extend(0.0)).0;
        let [nearest, furthest] = BY_THE_DOOR;
        let distances = (0..).map(|step| nearest + step as f32).take_while(|&distance| distance <= furthest);
        let offsets = distances.flat_map(|distance| {
            [3.0, -3.0, 2.0, -2.0, 4.0, -4.0, 1.0, -1.0]
                .map(|turn| direction(turn * FRAC_PI_8).rotate(entrance.outward) * distance)
        });
        let flaws = |place: &Place| {
            let is_awaited_there =
                self.groups.table().len() > 1 && self.is_rendezvous_near(venue, place.position(), 2.0 * reach);
            let flaws = [
                neighbors.hold(*place),
                entrance.is_blocked_by(place.point, reach),
                layout.slots().iter().any(|slot| slot.distance(place.position()) < reach + BERTH / 2.0),
                ground.wall_distance(*place, reach) < ground.clearance(reach) - 0.01,
                is_awaited_there,
            ];
            flaws.into_iter().fold(0, |sum, flaw| 2 * sum + u32::from(flaw))
        };
        let places = offsets.map(|offset| ground.raycast(start, start.point + offset).0);
        let places = places.map(|place| ground.clear_of_walls(place, ground.clearance(reach)).0);
        let mut best = (u32::MAX, start);
        for place in places {
            best = if flaws(&place) < best.0 { (flaws(&place), place) } else { best };
            if best.0 == 0 {
                break;
            }
        }
        Some(best.1.position())
    }
}
