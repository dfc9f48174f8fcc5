//! Leads a walker who has lost sight of its route back onto it.
//!
//! Where costs differ, a search from a step to one side can prefer quite another way, and from there the first again.
//! Keeping to a route that was chosen ends that.

use super::ends::stand;
use super::search::Purpose;
use super::{Map, Network, Outcome, Plan, Router, travelers};
use crate::navigation::ground::Ground;
use crate::navigation::mesh::Place;
use crate::navigation::route::{Mark, Route, Routes, Waypoint};

/// The most work that it is worth.
const MOST_WORK: i64 = 20_000;
/// How much longer than the straight line the way back may be, in metres and in radii.
const DETOUR: (f32, f32) = (5.0, 8.0);

impl Router {
    /// The shortest way to the next point of a route, and the rest of that. `None` if there is no short one. It adds
    /// to `work`.
    pub fn rejoin(
        &mut self,
        ground: &Ground,
        (routes, route): (&Routes, &Route),
        mut from: Place,
        radius: f32,
        work: &mut i64,
    ) -> Option<&Plan> {
        let (map, next) = (Map { ground, network: &Network::default() }, routes.next_point(route));
        let end = stand(ground, ground.nearest_on(None, next).0, radius);
        from.point = ground.mesh.inside(from.triangle, from.point);
        self.sweep.work = 0;
        self.side_search.start(map, travelers(ground, radius, false)[1], from, Purpose::Route(end));
        self.side_search.run(map, &mut self.sweep, MOST_WORK, |_| 0.0);
        *work += self.sweep.work;
        let longest = from.point.distance(end.point) + DETOUR.0 + DETOUR.1 * radius;
        let (length, last) = self.side_search.found.filter(|&(length, _)| length < longest)?;

        let waypoints = &mut self.plan.waypoints;
        waypoints.clear();
        self.side_search.tree.waypoints(map, last, false, waypoints);
        waypoints.retain(|waypoint| waypoint.position != next);
        if waypoints.is_empty() {
            // What is in sight is only the place beside the corner.
            let is_corner = routes.ahead(route).next().is_some_and(|waypoint| waypoint.mark.side() != 0.0);
            (is_corner && length > radius + 0.2).then_some(())?;
            waypoints.push(Waypoint { position: end.position(), mark: Mark::Through, remaining: 0.0 });
        }
        waypoints.extend(routes.ahead(route));
        self.plan.finish(from, route.end, Outcome::Complete, length);
        Some(&self.plan)
    }
}

impl Plan {
    /// Where costs differ, a search may go out to a station and come back the same way, so as to round a corner that it
    /// could not bend at. This leaves out such spurs.
    pub(super) fn cut_spurs(&mut self) {
        let is_corner = |waypoint: &Waypoint| waypoint.mark.side() != 0.0;
        let mut first = 0;
        while let Some(&waypoint) = self.waypoints.get(first) {
            let is_same = |other: &Waypoint| is_corner(other) && other.position == waypoint.position;
            let last = self.waypoints.iter().rposition(is_same).filter(|_| is_corner(&waypoint)).unwrap_or(first);
            self.waypoints.drain(first..last);
            first += 1;
        }
    }
}
