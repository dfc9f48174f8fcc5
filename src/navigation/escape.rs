//! Finds the way back to open ground for a body that is off it, or under an obstacle.

use glam::{Vec2, Vec3};

use super::ground::{Flood, Ground};
use super::mesh::{Place, edges_of};
use super::routing::width_for;

/// How much further than the nearest open ground a body goes for a better place, in metres.
const DETOUR: f32 = 6.0;
/// Ground of this many triangles is no mere pocket.
const POCKET: usize = 48;
/// It makes for a place this much further from the walls than it needs, in metres, so as to get there in good time.
const INLAND: f32 = 0.05;

impl Ground {
    /// The nearest open place in which a body fits, and from which it can go on: to `target` if it has one. Failing
    /// that, the best of those near by. `None` if obstacles cover its whole island.
    pub(crate) fn way_out(&self, point: Vec3, radius: f32, target: Option<Vec3>, flood: &mut Flood) -> Option<Place> {
        let (from, clearance) = (self.nearest_on(None, point).0, self.clearance(radius));
        let goal = target.map(|target| self.nearest_on(None, target).0.triangle);
        let (mut best, mut furthest) = (None::<(f32, Place)>, f32::MAX);
        self.nearest_where(from, flood, usize::MAX, |triangle| {
            if !self.mesh.is_open(triangle) {
                return false;
            }
            let edge = self.place(triangle, self.mesh.inside(triangle, from.point));
            let distance = edge.point.distance(from.point);
            furthest = furthest.min(distance + DETOUR);
            let (place, fits) = self.clear_of_walls(edge, clearance);
            let room = if fits { self.room_around(place.triangle, radius, goal) } else { 0.0 };
            let (place, _) =
                Some(self.clear_of_walls(place, clearance + INLAND)).filter(|inland| inland.1).unwrap_or((place, fits));
            // It walks straight, and can only hope to slide round the ground's own walls.
            let is_in_sight = self.mesh.trace(from.triangle, from.point, place.point, |_| true).1.is_none();
            let worth = if is_in_sight {
                room
            } else if fits {
                f32::MIN_POSITIVE
            } else {
                -1.0
            };
            if best.is_none_or(|(known, _)| worth > known && distance <= furthest) {
                best = Some((worth, place));
            }
            worth == f32::MAX || distance > furthest
        });
        best.map(|(_, place)| place)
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
