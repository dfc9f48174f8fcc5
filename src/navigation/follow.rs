//! Turns a route through the corners themselves into a direction that keeps a body clear of them.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::ground::Ground;
use super::mesh::{Corner, NONE, Place, next};
use super::route::{Mark, Route, Routes, Waypoint};
use super::{Network, Terrain};
use crate::geometry::{nearest_on_segment, orientation};

/// Corners further off than this, in metres, do not bend the way yet.
const FORESIGHT: f32 = 20.0;
/// The most that a crowd swings out from a corner, in metres.
const WIDEST_SWING: f32 = 5.0;
/// In metres.
const WIDEST_DOORWAY: f32 = 6.0;
/// A point this near to a wall, in metres, is on it.
const GRAZE: f32 = 0.01;

/// Head for a point, or for the edge of a circle around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bearing {
    pub pivot: Vec2,
    /// The circle's radius: positive to keep it on the left, negative on the right.
    pub offset: f32,
}

impl Bearing {
    /// The unit vector along the tangent; from inside the circle, the one that goes round it.
    #[inline]
    pub fn direction(self, from: Vec2) -> Vec2 {
        let towards = self.pivot - from;
        let scale = 1.0 / towards.length().max(1e-6);
        let (unit, sine) = (towards * scale, (self.offset * scale).clamp(-1.0, 1.0));
        unit * (1.0 - sine * sine).sqrt() - unit.perp() * sine
    }
}

/// What a look along the route found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sight {
    pub bearing: Bearing,
    /// The narrowest edge in the stretch ahead, if any.
    pub narrowest: u32,
}

/// A body on its way.
pub(crate) struct Follower<'a> {
    pub ground: &'a Ground,
    pub network: &'a Network,
    pub routes: &'a Routes,
    pub place: Place,
    pub radius: f32,
    /// From 0, alone, to 1, in a crowd, which passes corners closely.
    pub crowding: f32,
    /// From 0, which cuts corners, to 1 or more, which keeps its lane round them.
    pub lane_keeping: f32,
    /// From 0 to 1: how steadily it meets people, and so keeps to the right half of a bend.
    pub counterflow: f32,
}

impl<'a> Follower<'a> {
    /// One who cuts corners as closely as it can.
    pub fn alone(terrain: &'a Terrain, routes: &'a Routes, place: Place, radius: f32) -> Self {
        let (ground, network) = (terrain.ground(), terrain.map().network);
        Self { ground, network, routes, place, radius, crowding: 1.0, lane_keeping: 0.0, counterflow: 0.0 }
    }

    /// Passes the waypoints that are done with, and takes a bearing. `None` if the route is out of sight.
    pub fn look(&self, route: &mut Route) -> Option<Sight> {
        let mut sight = None;
        for _ in 0..4 {
            let mut onward = *route;
            self.routes.advance(&mut onward);
            if !self.has_passed(route) {
                break;
            }
            let Some(further) = self.look_at(&onward, f32::MAX) else {
                // What a corner sees may stay hidden from a body that goes round it.
                let [corner, beyond] = [&*route, &onward].map(|route| self.routes.next_point(route).truncate());
                let side = self.routes.ahead(route).next().map_or(0.0, |waypoint| waypoint.mark.side());
                if (self.place.point - corner).dot(beyond - corner) > 0.0
                    && side * orientation(self.place.point, beyond, corner) as f32 >= 0.0
                    && self.place.point.distance(corner)
                        < 2.0 * self.berth(f32::MAX) + WIDEST_SWING * self.lane_keeping.min(1.0)
                {
                    *route = onward;
                    return None;
                }
                break;
            };
            *route = onward;
            sight = Some(further);
        }
        if self.is_on_wrong_side(route) {
            // Where costs differ, a new route could lead back to the last corner, to come at this one again.
            (!self.network.is_even()).then_some(())?;
            self.routes.advance(route);
            sight = None;
        }
        sight.or_else(|| self.look_at(route, FORESIGHT))
    }

    fn has_passed(&self, route: &Route) -> bool {
        let mut ahead = self.routes.ahead(route);
        let Some(waypoint) = ahead.next() else { return false };
        let following = ahead.next();
        let beyond = following.map_or(route.end, |waypoint| waypoint.position).truncate();
        let (here, point) = (self.place.point, waypoint.position.truncate());
        let side = match waypoint.mark {
            Mark::Left(_) => 1.0,
            Mark::Right(_) => -1.0,
            // In a crowd not everybody can tread on the point, so being level with it will do.
            Mark::Through => {
                let (distance, onward) = (here.distance(point), following.map_or(route.end, |next| next.position));
                let toll_from = |start: Vec3| self.network.toll(start, onward);
                let is_level = (here - point).dot(beyond - point) > 0.0;
                // A turn that only avoids costly ground is done with once the way on is clear of that.
                let is_free = || toll_from(self.place.position()) < toll_from(waypoint.position) + 1.0;
                return distance < self.radius + 0.2
                    || (is_level || !self.network.is_even() && self.network.least_cost() == 1.0) && is_free();
            }
            Mark::Link(_) => return false,
        };
        if side * (orientation(here, beyond, point) as f32) < 0.0 {
            // On the wrong side but behind, it has been overshot.
            return (point - here).dot(beyond - here) < 0.0;
        }
        // One who swings wide keeps to its arc until that points at what follows.
        let (own, next) = self.bearings(route);
        own.bearing.offset.abs() <= self.berth(f32::MAX)
            || side * own.bearing.direction(here).perp_dot(next.direction(here)) <= 0.0
    }

    /// The bearings of the next two points of the route.
    fn bearings(&self, route: &Route) -> (Sight, Bearing) {
        let end = Sight { bearing: Bearing { pivot: route.end.truncate(), offset: 0.0 }, narrowest: NONE };
        let mut sights = self.routes.ahead(route).map(|waypoint| self.swing(waypoint));
        let mut own = sights.next().unwrap_or(end);
        if own.bearing.offset.abs() <= self.berth(f32::MAX) {
            return (own, own.bearing);
        }
        // An arc that enclosed the next one could never be left.
        let (next, side) = (sights.next().unwrap_or(end).bearing, own.bearing.offset.signum());
        let widest = (side * next.offset).max(0.0) + 0.7 * next.pivot.distance(own.bearing.pivot);
        own.bearing.offset = side * own.bearing.offset.abs().min(widest.max(self.berth(f32::MAX)));
        (own, next)
    }

    /// A bearing straight to a point, if all of the way is free.
    pub fn look_straight(&self, point: Vec3) -> Option<Sight> {
        self.look_at(&Route::straight_to(point), f32::MAX)
    }

    fn look_at(&self, route: &Route, range: f32) -> Option<Sight> {
        let next = self.routes.ahead(route).next();
        self.thread(next.map_or(route.end, |waypoint| waypoint.position), self.bearings(route).0, range)
    }

    /// Whether the walker has got to where it would have to go back to round the next corner as planned.
    fn is_on_wrong_side(&self, route: &Route) -> bool {
        let Some(waypoint) = self.routes.ahead(route).next() else { return false };
        let Some((corner, wall)) = self.corner(waypoint) else { return false };
        let (here, point, side) = (self.place.point, waypoint.position.truncate(), if wall == 0 { 1.0 } else { -1.0 });
        let beyond = self.routes.ahead(route).nth(1).map_or(route.end, |waypoint| waypoint.position).truncate();
        let beyond_far_wall = side * (point - here).perp_dot((corner.walls[1 - wall] - point).normalize()) < -0.05;
        beyond_far_wall && side * (orientation(here, beyond, point) as f32) < 0.0
    }

    /// A waypoint's corner, and which of its walls the route comes along.
    fn corner(&self, waypoint: &Waypoint) -> Option<(Corner, usize)> {
        let (Mark::Left(index) | Mark::Right(index)) = waypoint.mark else { return None };
        let vertex = self.ground.mesh.vertex(index);
        // An edit may have taken the corner away, or given its number to another.
        let corner = vertex.corner.filter(|_| vertex.point == waypoint.position.truncate())?;
        Some((corner, usize::from(matches!(waypoint.mark, Mark::Right(_)))))
    }

    /// The distance that a walker keeps from a corner beside a gap of `width`: less in a crowd.
    fn berth(&self, width: f32) -> f32 {
        let clearance = self.ground.clearance(self.radius);
        let margin = (self.radius * (0.5 - 0.36 * self.crowding)).clamp(0.02, 0.2);
        (clearance + margin).min(width / 2.0).max(clearance)
    }

    /// Whether an edge spans a gap between two corners, rather than a bend or a corridor.
    fn is_doorway(&self, edge: u32) -> bool {
        let mesh = &self.ground.mesh;
        mesh.edge(edge).width < WIDEST_DOORWAY
            && [edge, next(edge)].iter().all(|&end| mesh.vertex(mesh.edge(end).vertex).corner.is_some())
    }

    /// How far off an edge is, if it is a doorway.
    pub fn distance_to_doorway(&self, edge: u32) -> Option<f32> {
        let (from, to) = (edge != NONE && self.is_doorway(edge)).then(|| self.ground.mesh.ends(edge))?;
        Some(nearest_on_segment(from, to, self.place.point).distance(self.place.point))
    }

    /// How far out to pass a waypoint, and the gap in front of it.
    fn swing(&self, waypoint: &Waypoint) -> Sight {
        let pivot = waypoint.position.truncate();
        let side = waypoint.mark.side();
        let Some((corner, wall)) = self.corner(waypoint) else {
            return Sight { bearing: Bearing { pivot, offset: side * self.berth(f32::MAX) }, narrowest: NONE };
        };
        let width = self.ground.mesh.edge(corner.gap).width;
        let (berth, offset, along) =
            (self.berth(width), self.place.point - pivot, (corner.walls[wall] - pivot).normalize());
        let from_wall = if offset.dot(along) > 0.0 { offset.perp_dot(along).abs() } else { offset.length() };
        let lane = from_wall.min(width - berth).min(WIDEST_SWING);
        // Between two corners people come from both sides, and fill the width as it is.
        let keeping =
            if self.is_doorway(corner.gap) { 0.0 } else { self.lane_keeping.min(width - 1.0).clamp(0.0, 1.0) };
        let swing = berth + keeping * (lane - berth).max(0.0);
        // Two streams that both cut the corner would meet head on there, and leave the rest of the gap empty.
        let middle = width.min(WIDEST_SWING) / 2.0;
        let own_half = if side > 0.0 { lane.max(middle + berth) } else { lane.min(middle - berth) };
        let swing = swing + self.counterflow * (own_half.min(width - berth).max(berth) - swing);
        Sight { bearing: Bearing { pivot, offset: side * swing }, narrowest: corner.gap }
    }

    /// Walks the straight line to `target` for up to `range` metres, and narrows the bearing to clear each wall's end along it.
    fn thread(&self, target: Vec3, mut sight: Sight, range: f32) -> Option<Sight> {
        let (mesh, here, there) = (&self.ground.mesh, self.place.point, target.truncate());
        let (forward, length) = ((there - here).normalize_or_zero(), here.distance(there));
        let to_corner = sight.bearing.offset != 0.0;
        let notice = 3.0 * self.berth(f32::MAX) + sight.bearing.offset.abs();
        let needed = super::routing::width_for(self.ground, self.radius);
        let sine = |bearing: Bearing| forward.perp_dot(bearing.direction(here));
        // The sine of the leftmost and rightmost directions that are free, with what limits them.
        let (mut left, mut right) = ((2.0, sight.bearing), (-2.0, sight.bearing));
        let mut least_width = if length < FORESIGHT && sight.narrowest != NONE {
            mesh.edge(sight.narrowest).width
        } else {
            sight.narrowest = NONE;
            f32::MAX
        };
        // Stopping short of a corner leaves no doubt about the triangle in which the line ends.
        let stop = if length > range {
            here + forward * range
        } else if to_corner {
            there.move_towards(here, 0.01)
        } else {
            there
        };
        let (last, wall) = mesh.trace(self.place.triangle, here, stop, |edge| {
            let width = mesh.edge(edge).width;
            let (right_end, left_end) = mesh.ends(edge);
            if width < least_width && width >= 0.0 && (left_end - here).dot(forward) < FORESIGHT {
                least_width = width;
                sight.narrowest = edge;
            }
            for (pivot, side) in [(left_end, 1.0), (right_end, -1.0)] {
                let ahead = (pivot - here).dot(forward);
                let far_aside = (pivot - here).perp_dot(forward).abs() > notice;
                if far_aside || left.0 < right.0 || ahead <= 0.0 || ahead >= length.min(FORESIGHT) || pivot == there {
                    continue;
                }
                let berth = if to_corner { self.berth(width) } else { self.berth(width).min(pivot.distance(there)) };
                let bearing = Bearing { pivot, offset: side * berth };
                let limit = if side > 0.0 { &mut left } else { &mut right };
                if side * sine(bearing) < side * limit.0 {
                    *limit = (sine(bearing), bearing);
                }
            }
            width >= needed
        });
        // A line that grazes a wall on its way to a point of that wall may be rounded into it.
        let grazes = |edge: u32| {
            let (from, to) = mesh.ends(edge);
            length <= range
                && mesh.edge(edge).width < 0.0
                && nearest_on_segment(from, to, there).distance(there) < GRAZE
        };
        if wall.is_some_and(|edge| !grazes(edge))
            || length <= range && !self.ground.is_on_floor_of(last, stop.extend(target.z))
        {
            return None;
        }
        let wanted = sine(sight.bearing);
        if left.0 < right.0 {
            let nearer = left.1.pivot.distance_squared(here) < right.1.pivot.distance_squared(here);
            sight.bearing = if nearer { left.1 } else { right.1 };
        } else if wanted > left.0 {
            sight.bearing = left.1;
        } else if wanted < right.0 {
            sight.bearing = right.1;
        }
        Some(sight)
    }
}
