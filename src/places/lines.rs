//! Where a line of people stands: it begins beside a place's door, keeps to a wall, and leaves other doors free.

use std::f32::consts::{FRAC_PI_8, TAU};

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::entrances::Entrance;
use crate::error::{Result, check_point, check_range};
use crate::geometry::direction;
use crate::navigation::{Ground, Place, Wall};

/// The most corners of a line that the host draws, and the most places in any line.
const MAX_CORNERS: usize = 256;
pub(crate) const MAX_SLOTS: usize = 512;
/// The gap between bodies in a line, and between a body and the wall that it stands along, in metres.
const GAP: f32 = 0.35;
const WALL_GAP: f32 = 0.25;
/// A wall within this many metres of a body is one to keep to.
const WALL_REACH: f32 = 0.9;
/// A line leaves out up to this many metres where its wall is broken by a door.
const WIDEST_BREAK: f32 = 5.5;
/// It goes no further out from the walls than this, in metres, or it would cut across the thoroughfare.
const DEEPEST: f32 = 2.0;
/// It passes through nothing that would leave less than this many metres beside it.
const PASSING_ROOM: f32 = 0.5;
/// So many places are tried out to choose among the ways that a line could run.
const TRIAL: usize = 12;
/// The ways that are tried from an entrance that is no door.
const WAYS: u32 = 16;

/// The places of one line, from its head, as far as they have been needed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layout {
    pub entrance: Entrance,
    /// Of the mesh that it was begun on.
    pub version: u32,
    /// Of the bodies that it was laid out for, in metres.
    radius: f32,
    slots: Vec<Vec3>,
    /// The unit vector along which it goes on; zero once it has run out of room.
    way: Vec2,
}

/// What a line is laid out among.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub ground: &'a Ground,
    /// Whether a place belongs to something else, such as a room or another line.
    pub is_taken: &'a dyn Fn(Place) -> bool,
}

pub(crate) fn check_line(corners: &[Vec2]) -> Result<()> {
    check_range("the number of corners of line", corners.len(), 0, MAX_CORNERS)?;
    corners.iter().try_for_each(|corner| check_point("a corner of line", corner.extend(0.0)))
}

impl Layout {
    /// Along the corners that the host has drawn, of which there must be some.
    pub fn drawn(corners: &[Vec2], entrance: Entrance, radius: f32, ground: &Ground) -> Self {
        let way = (corners[0] - entrance.middle.truncate()).normalize_or(entrance.outward);
        let mut layout = Self { entrance, version: ground.mesh.version(), radius, slots: Vec::new(), way };
        let (pitch, mut height) = (layout.pitch(), entrance.middle.z);
        let mut put = |point: Vec2, slots: &mut Vec<Vec3>| {
            let place = ground.nearest_on(None, point.extend(height)).0;
            height = place.height;
            slots.push(ground.clear_of_walls(place, ground.clearance(radius)).0.position());
        };
        put(corners[0], &mut layout.slots);
        let mut along = pitch;
        for pair in corners.windows(2) {
            let length = pair[0].distance(pair[1]);
            layout.way = (pair[1] - pair[0]).normalize_or(layout.way);
            while along <= length && layout.slots.len() < MAX_SLOTS {
                put(pair[0] + layout.way * along, &mut layout.slots);
                along += pitch;
            }
            along -= length;
        }
        layout
    }

    /// The best of the ways that a line could run from an entrance, for people who come from `comer`.
    pub fn found(entrance: Entrance, radius: f32, comer: Vec2, around: Surroundings) -> Self {
        let Entrance { middle, outward, half_width, .. } = entrance;
        let (start, _) = around.ground.nearest_on(None, middle + (outward * (radius + WALL_GAP)).extend(0.0));
        let beside_door = [1.0, -1.0].map(|side| outward.perp() * side).into_iter().filter(|_| half_width > 0.0);
        let all_round = (0..WAYS).map(|way| direction(way as f32 * TAU / WAYS as f32).rotate(outward));
        let version = around.ground.mesh.version();
        let mut best = (f32::MIN, Self { entrance, version, radius, slots: vec![start.position()], way: Vec2::ZERO });
        for (way, bonus) in beside_door.map(|way| (way, 3.0)).chain(all_round.map(|way| (way, 0.0))) {
            let mut trial = Self { entrance, version, radius, slots: Vec::new(), way };
            let mut distances = (0..40).map(|step| 0.25 * step as f32);
            let Some(head) = distances.find_map(|distance| trial.fit(start, way * distance, around)) else { continue };
            trial.slots.push(head.position());
            trial.extend_to(TRIAL, around);
            let towards = way.dot((comer - head.point).normalize_or_zero());
            let score = trial.merit(around.ground) + bonus + 0.5 * towards - head.point.distance(start.point);
            best = if score > best.0 { (score, trial) } else { best };
        }
        best.1
    }

    /// Long, straight and along a wall is best.
    fn merit(&self, ground: &Ground) -> f32 {
        let in_the_open = |slot: &Vec3| ground.wall_distance(ground.nearest_on(None, *slot).0, 4.0) / 4.0;
        let leg = |from: Vec3, to: Vec3| (to - from).truncate().normalize_or_zero();
        let bends = self.slots.windows(3).map(|three| 1.0 - leg(three[0], three[1]).dot(leg(three[1], three[2])));
        self.slots.iter().map(|slot| 1.0 - 0.4 * in_the_open(slot)).sum::<f32>() - 1.5 * bends.sum::<f32>()
    }

    fn pitch(&self) -> f32 {
        2.0 * self.radius + GAP
    }

    pub fn slots(&self) -> &[Vec3] {
        &self.slots
    }

    /// The point that whoever stands on a slot looks at.
    pub fn focus(&self, slot: usize) -> Vec2 {
        slot.checked_sub(1).and_then(|before| self.slots.get(before)).unwrap_or(&self.entrance.focus).truncate()
    }

    pub fn can_grow(&self) -> bool {
        self.way != Vec2::ZERO && self.slots.len() < MAX_SLOTS
    }

    /// Adds places until there are `count`, or no room is left.
    pub fn extend_to(&mut self, count: usize, around: Surroundings) {
        while let Some(&last) = self.slots.last().filter(|_| self.slots.len() < count && self.can_grow()) {
            let next = self.next_after(around.ground.nearest_on(None, last).0, around);
            self.way = next.map_or(Vec2::ZERO, |next| (next.point - last.truncate()).normalize_or_zero());
            self.slots.extend(next.map(Place::position));
        }
    }

    fn next_after(&self, last: Place, around: Surroundings) -> Option<Place> {
        let (pitch, turns) = (self.pitch(), [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0]);
        let from_walls = |place: Place| around.ground.wall_distance(place, 4.0 * DEEPEST);
        let deepest = from_walls(last).max(DEEPEST);
        self.along_wall(last, around).or_else(|| {
            let ways = turns.into_iter().map(|turn| direction(turn * FRAC_PI_8).rotate(self.way));
            ways.filter_map(|way| self.fit(last, way * pitch, around))
                .find(|&place| from_walls(place) <= deepest + 0.01)
        })
    }

    /// The next place along the wall that the last one stands at: beyond any door in it, or else round its corner.
    fn along_wall(&self, last: Place, around: Surroundings) -> Option<Place> {
        let (ground, pitch) = (around.ground, self.pitch());
        let (reach, mut walls) = (ground.clearance(self.radius + WALL_REACH), [Wall::default()]);
        (ground.mesh.walls_near(last.triangle, last.point, reach, &mut walls) > 0).then_some(())?;
        let [Wall { normal, distance, .. }] = walls;
        let tangent = normal.perp() * normal.perp().dot(self.way).signum();
        (tangent.dot(self.way) > 0.5).then_some(())?;
        let closer = normal * (ground.clearance(self.radius + WALL_GAP) - distance).clamp(-0.2, 0.2);
        let is_backed = |place: &Place| {
            let beside = |offset: f32| ground.slide(*place, place.point + tangent * offset);
            [-pitch, 0.0, pitch].into_iter().all(|at| ground.distance_ahead(beside(at), -normal, reach).is_some())
        };
        let onward = (0..).map(|step| pitch + 0.25 * step as f32).take_while(|&along| along < WIDEST_BREAK + pitch);
        let mut places = onward.filter_map(|along| self.fit(last, tangent * along + closer, around));
        places.find(is_backed).or_else(|| self.fit(last, tangent * pitch + closer, around))
    }

    /// The place at an offset from another, if somebody of this line could stand there.
    fn fit(&self, from: Place, offset: Vec2, Surroundings { ground, is_taken }: Surroundings) -> Option<Place> {
        let narrowest = 2.0 * ground.clearance(self.radius) + WALL_GAP + PASSING_ROOM;
        let is_wide = |edge: u32| ground.mesh.edge(edge).width >= narrowest;
        ground.mesh.trace(from.triangle, from.point, from.point + offset, is_wide).1.is_none().then_some(())?;
        let (place, clearance) = (ground.slide(from, from.point + offset), ground.clearance(self.radius + 0.1));
        // Where it doubles back, there is room to walk between.
        let is_clear_of = |(back, slot): (usize, &Vec3)| {
            slot.distance(place.position()) > self.pitch() * if back < 3 { 0.9 } else { 1.8 }
        };
        let fits = ground.wall_distance(place, clearance) >= clearance
            && !self.entrance.is_blocked_by(place.point, self.radius)
            && self.slots.iter().rev().enumerate().all(is_clear_of)
            && !is_taken(place);
        fits.then_some(place)
    }

    pub fn is_sound(&self) -> bool {
        let points = self.slots.iter().chain([&self.entrance.middle, &self.entrance.focus]);
        crate::ranges::check_points("a line", points.copied()).is_ok()
            && (1..=MAX_SLOTS).contains(&self.slots.len())
            && crate::stored::up_to(10.0, [self.radius, self.entrance.half_width])
            && crate::stored::within(2.0, [self.way, self.entrance.outward].iter().flat_map(Vec2::to_array))
    }
}
