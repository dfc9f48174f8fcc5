//! Finds the way back to open ground for a body that is off it, or under an obstacle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{Vec2, Vec3};

use super::ground::{Flood, Ground};
use super::mesh::{NONE, Place, edges_of};
use super::routing::width_for;
use crate::geometry::nearest_on_segment;

/// How much further than the nearest open ground a body goes for a better place, in metres.
const DETOUR: f32 = 6.0;
/// Ground of this many triangles is no mere pocket.
const POCKET: usize = 48;
/// The most edges that are crossed in search of a refuge.
const REFUGE_SEARCH: u32 = 1000;
/// It makes for a place this much further from the walls than it needs, in metres, so as to get there in good time.
const INLAND: f32 = 0.05;

/// How a body gets back to open ground.
#[derive(Clone, Copy)]
pub(crate) struct WayOut {
    pub end: Place,
    /// Where to head first, to get round the ground's own walls.
    pub aim: Place,
}

/// Working memory for [`Ground::way_out`] and [`Ground::refuge`].
#[derive(Default)]
pub(crate) struct Escape {
    flood: Flood,
    /// Each triangle that was come to, with the point at which, and the entry before.
    trail: Vec<(u32, Vec2, u32)>,
    /// Entries by the metres to them.
    frontier: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Ground {
    /// To the nearest open place in which a body fits, and from which it can go on: to `target` if it has one. Failing
    /// that, to the best of those near by. Whatever lies within a right angle of the unit vector `barred` is a last
    /// choice, and the further off that direction the better. `None` if obstacles cover its whole island.
    pub(crate) fn way_out(
        &self,
        point: Vec3,
        radius: f32,
        target: Option<Vec3>,
        barred: Vec2,
        escape: &mut Escape,
    ) -> Option<WayOut> {
        let (from, clearance) = (self.nearest_on(None, point).0, self.clearance(radius));
        let goal = target.map(|target| self.nearest_on(None, target).0.triangle);
        let (mut best, mut furthest) = (None::<(f32, Place, u32)>, f32::MAX);
        self.spread(from, clearance, f32::MIN, escape, &mut |entry, triangle, gate, distance| {
            if distance > furthest || !self.mesh.is_open(triangle) {
                return distance > furthest;
            }
            let (place, fits) = self.clear_of_walls(self.place(triangle, self.mesh.inside(triangle, gate)), clearance);
            let towards_bar = (place.point - point.truncate()).normalize_or_zero().dot(barred);
            let is_barred = (place.point - from.point).dot(barred) > 0.0;
            furthest = furthest.min(distance + if is_barred { 4.0 * DETOUR } else { DETOUR });
            let room = match (fits, is_barred) {
                (true, false) => self.room_around(place.triangle, radius, goal),
                (true, true) => -towards_bar.max(0.0),
                (false, _) => -2.0,
            };
            if best.is_none_or(|(known, ..)| room > known) {
                let (inland, fits) = self.clear_of_walls(place, clearance + INLAND);
                best = Some((room, if fits { inland } else { place }, entry));
            }
            room == f32::MAX
        });
        let (_, end, last) = best?;
        let is_in_sight = |aim: &Place| self.mesh.trace(from.triangle, from.point, aim.point, |_| true).1.is_none();
        let gates = std::iter::successors(escape.trail.get(last as usize), |gate| escape.trail.get(gate.2 as usize));
        let gates = gates.filter(|gate| gate.2 != NONE).map(|&(triangle, gate, _)| self.place(triangle, gate));
        Some(WayOut { end, aim: [end].into_iter().chain(gates).find(is_in_sight).unwrap_or(end) })
    }

    /// The nearest place that a body can walk to in which others could pass it on any side, or else the roomiest near
    /// by.
    pub(crate) fn refuge(&self, from: Place, radius: f32, escape: &mut Escape) -> Place {
        let (wanted, mut best) = (3.5 * radius, (0.0, from));
        self.spread(from, self.clearance(radius), width_for(self, radius), escape, &mut |entry, triangle, _, _| {
            let place = self.place(triangle, self.mesh.center(triangle));
            let room = self.wall_distance(place, wanted);
            best = if room > best.0 { (room, place) } else { best };
            room >= wanted || entry > REFUGE_SEARCH
        });
        best.1
    }

    /// Visits triangles in the order of the walk to them, over edges of at least `width`, until `is_done`. That is
    /// given the entry in the trail, the triangle, the point at which it was entered, and the metres to there.
    fn spread(
        &self,
        from: Place,
        clearance: f32,
        width: f32,
        Escape { flood, trail, frontier }: &mut Escape,
        is_done: &mut dyn FnMut(u32, u32, Vec2, f32) -> bool,
    ) {
        flood.begin(self.mesh.triangle_count());
        trail.clear();
        frontier.clear();
        trail.push((from.triangle, from.point, NONE));
        frontier.push(Reverse((0, 0)));
        while let Some(Reverse((distance, entry))) = frontier.pop() {
            let ((triangle, point, _), distance) = (trail[entry as usize], f32::from_bits(distance));
            if !flood.see(triangle) {
                continue;
            }
            if is_done(entry, triangle, point, distance) {
                return;
            }
            let may_cross = |&edge: &u32| self.mesh.edge(edge).twin != NONE && self.mesh.edge(edge).width >= width;
            for edge in edges_of(triangle).into_iter().filter(may_cross) {
                let (start, end) = self.mesh.ends(edge);
                let margin = clearance.min(start.distance(end) / 2.0);
                let gate = nearest_on_segment(start.move_towards(end, margin), end.move_towards(start, margin), point);
                frontier.push(Reverse(((distance + point.distance(gate)).to_bits(), trail.len() as u32)));
                trail.push((self.mesh.edge(edge).twin / 3, gate, entry));
            }
        }
    }

    /// Like [`Self::slide`], but only the ground's own edges stop it, and no obstacle does.
    pub(crate) fn slide_under(&self, from: Place, to: Vec2) -> Place {
        let (triangle, edge) = self.mesh.trace(from.triangle, from.point, to, |_| true);
        let point = if edge.is_some() { self.mesh.inside(triangle, to) } else { to };
        Place { point, height: self.height_at(point, from.height), triangle }
    }

    /// The area that a body can reach from a triangle, in m²; the greatest number if that holds the triangle `goal`, or
    /// is no pocket. For one without a goal, any ground with room to stroll in is none.
    fn room_around(&self, start: u32, radius: f32, goal: Option<u32>) -> f32 {
        let (mut reached, mut count, mut area) = ([start; POCKET], 1, 0.0);
        for done in 0..POCKET {
            if done == count {
                return area;
            }
            let [a, b, c] = self.mesh.corners(reached[done]);
            area += (b - a).perp_dot(c - a) / 2.0;
            for edge in edges_of(reached[done]).map(|edge| self.mesh.edge(edge)) {
                if edge.width >= width_for(self, radius)
                    && count < POCKET
                    && !reached[..count].contains(&(edge.twin / 3))
                {
                    reached[count] = edge.twin / 3;
                    count += 1;
                }
            }
            if goal.map_or(area > 400.0 * radius * radius, |goal| goal == reached[done]) {
                break;
            }
        }
        f32::MAX
    }
}
