//! Settles where a route ends: at its goal, or as near to that as the body can get.

use glam::{Vec2, Vec3};

use super::sweep::Traveler;
use super::{Map, Outcome, Request, Router, travelers, width_for};
use crate::navigation::ground::Ground;
use crate::navigation::mesh::{Place, edges_of};

/// A goal this near to the ground, in metres, counts as on it.
const NEAR_GROUND: f32 = 0.25;
/// A body is at a goal in a corner within so many metres, and its own width. The tip of a sharper wedge is out of reach.
const IN_A_CORNER: f32 = 0.7;
/// What finding the place where a route ends costs, on the simplest ground and on any large one.
pub(super) const FINDING_THE_END: [i64; 2] = [12, 80];
/// The most triangles round a goal in which ground within reach is sought, and what each costs. For one who is shut in
/// far away, going through its own ground is much quicker.
const WIDEST_FLOOD: usize = 1024;
const FLOODING: i64 = 8;
/// An end on the asker's own side of a goal may be this many times as far from it as the nearest.
const AS_NEAR: f32 = 1.1;
/// Sides are told apart this finely, so that those who come from about one direction share their routing work.
const SIDES: f32 = 6.0;

/// Places near by in which a body clears the walls, the nearest first.
fn places_with_room(ground: &Ground, place: Place, radius: f32) -> impl Iterator<Item = Place> {
    let mesh = &ground.mesh;
    // Moving straight away from the walls may not get it out of a wedge, or may get it out on the far side.
    let mouths =
        edges_of(place.triangle).into_iter().filter(move |&edge| mesh.edge(edge).width >= width_for(ground, radius));
    let start = move |share: f32, mouth: u32| {
        let (from, to) = mesh.ends(mouth);
        ground.slide(place, mesh.inside(place.triangle, place.point.lerp(from.midpoint(to), share)))
    };
    let starts =
        [0.1, 0.4, 1.0].into_iter().flat_map(move |share| mouths.clone().map(move |mouth| start(share, mouth)));
    [place].into_iter().chain(starts).filter_map(move |start| {
        let (place, fits) = ground.clear_of_walls(start, ground.clearance(radius));
        fits.then(|| Place { point: mesh.inside(place.triangle, place.point), ..place })
    })
}

/// The nearest place in which a body clears the walls, if there is one near by.
pub(super) fn stand(ground: &Ground, place: Place, radius: f32) -> Place {
    let inside = || Place { point: ground.mesh.inside(place.triangle, place.point), ..place };
    places_with_room(ground, place, radius).next().unwrap_or_else(inside)
}

impl Router {
    /// Of some points, the first that the body of a request can get to.
    pub fn first_within_reach(
        &mut self,
        map: Map,
        request: &Request,
        mut points: impl Iterator<Item = Vec3>,
    ) -> Option<Vec3> {
        self.reach.survey(map, travelers(map.ground, request.radius, false)[1], request.from.triangle);
        points.find(|&point| self.reach.includes(map.ground.nearest_on(None, point).0.triangle))
    }

    /// A body that an obstacle has come to overlap may have its centre in a sliver of ground, from which no gap is wide
    /// enough. Returns the place beside that where it fits, if the last survey did not reach it.
    pub(super) fn start_beside(&self, ground: &Ground, request: &Request) -> Option<Place> {
        let start = stand(ground, request.from, request.radius);
        (!self.reach.includes(start.triangle)).then_some(start)
    }

    /// The place nearest to the goal that the body can get to and stand on.
    pub(super) fn choose_end(&mut self, map: Map, request: &Request) -> (Traveler, Place, Outcome) {
        let (ground, Request { from, to, radius, range, minds_queues, .. }) = (map.ground, *request);
        let (goal, island) = ground.nearest_on(None, to);
        let is_on_ground = goal.point.distance(to.truncate()) <= NEAR_GROUND + ground.inset();
        let end = if ground.mesh.is_open(goal.triangle) { stand(ground, goal, radius) } else { goal };
        let [rounded, exact] = travelers(ground, radius, minds_queues);
        self.sweep.work += (FINDING_THE_END[0] + i64::from(ground.mesh.triangle_count()) / 8).min(FINDING_THE_END[1]);
        let traveler = [rounded, exact].into_iter().find(|&traveler| {
            self.sweep.work += self.reach.survey(map, traveler, from.triangle);
            self.reach.includes(end.triangle)
        });
        let is_close = |end: Place| end.point.distance(goal.point) <= 2.0 * radius + IN_A_CORNER;
        let (end, outcome) = match traveler {
            Some(traveler) if is_on_ground && is_close(end) => return (traveler, end, Outcome::Complete),
            Some(_) => (end, if is_on_ground { Outcome::Complete } else { Outcome::Partial }),
            None => self.end_short(map, request, (goal, island), is_on_ground),
        };
        let outcome = if outcome == Outcome::Complete && !is_close(end) { Outcome::Unreachable } else { outcome };
        // Queries have no range, and want the very nearest place.
        let end = self.own_side(ground, request, goal, end).filter(|_| range > 0.0).unwrap_or(end);
        let is_in_range = end.position().distance(to.with_z(goal.height)) <= range;
        (traveler.unwrap_or(exact), end, if is_in_range { Outcome::Complete } else { outcome })
    }

    /// For a goal, with its island, that the last survey did not reach.
    fn end_short(
        &mut self,
        map: Map,
        request: &Request,
        (goal, island): (Place, u32),
        is_on_ground: bool,
    ) -> (Place, Outcome) {
        let (ground, Request { from, to, radius, .. }) = (map.ground, *request);
        let mut nearest_within_reach = |place: Place| {
            let is_within = |triangle| self.reach.includes(triangle);
            let nearest = ground.nearest_where(place, &mut self.flood, WIDEST_FLOOD, is_within);
            self.sweep.work += FLOODING * self.flood.work() as i64;
            let is_far = nearest.is_none() && self.flood.work() >= WIDEST_FLOOD;
            if is_far { self.reach.nearest(ground, place, &mut self.sweep.work) } else { nearest }
        };
        let is_covered = !ground.mesh.is_open(goal.triangle);
        let (nearest, outcome) = match nearest_within_reach(goal) {
            // Beside a goal that an obstacle stands on is as near as anybody could be.
            Some(near) if is_covered && near.point.distance(goal.point) <= radius + NEAR_GROUND => {
                (near, if is_on_ground { Outcome::Complete } else { Outcome::Partial })
            }
            Some(near) => (near, Outcome::Unreachable),
            None => {
                let own_island = ground.nearest_on(None, from.position()).1;
                let shore = Some(own_island).filter(|&own| own != island).map(|own| ground.nearest_on(Some(own), to).0);
                let shore = shore.and_then(nearest_within_reach).unwrap_or(from);
                self.sweep.work += 500;
                (shore, Outcome::Partial)
            }
        };
        let end = places_with_room(ground, nearest, radius).find(|end| self.reach.includes(end.triangle));
        end.map_or((nearest, if outcome == Outcome::Partial { outcome } else { Outcome::Unreachable }), |end| {
            (end, outcome)
        })
    }

    /// An end that faces the asker, if that is within its range or about as near to the goal as the `nearest` one.
    fn own_side(&mut self, ground: &Ground, request: &Request, goal: Place, nearest: Place) -> Option<Place> {
        let (center, away) = (request.to.truncate(), request.from.point - request.to.truncate());
        let side: Vec2 = (away.try_normalize()? * SIDES).round().normalize();
        // Before a shut door there is one right place.
        let is_enclosed = !ground.mesh.is_open(goal.triangle) || goal.point != center;
        let limit = request.range.max(if is_enclosed { AS_NEAR * nearest.point.distance(center) } else { 0.0 });
        let (outside, _) = ground.nearest_on(None, (center + side * limit.min(away.length())).extend(nearest.height));
        self.sweep.work += FINDING_THE_END[1];
        self.reach.includes(outside.triangle).then_some(())?;
        let end = places_with_room(ground, ground.raycast(outside, center).0, request.radius).next()?;
        let is_as_level = (end.height - goal.height).abs() < (nearest.height - goal.height).abs() + 1.0;
        (end.point.distance(center) <= limit && is_as_level && self.reach.includes(end.triangle)).then_some(end)
    }
}
