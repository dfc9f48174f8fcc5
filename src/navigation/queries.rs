//! Answers a host's questions about the ground. It has a router of its own, so asking takes nothing from agents.

use glam::{Vec2, Vec3};

use super::{Flood, Map, Outcome, Request, Router};

/// The shortest way for a body between two points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// The start, each corner that the way bends round, and the end, in metres. A walker passes the corners at
    /// its radius.
    pub points: Vec<Vec3>,
    /// In metres on the plane, through those points.
    pub length: f32,
    /// Whether it ends at the point asked for, rather than as near as it can get.
    pub complete: bool,
}

/// Where a straight walk over the ground ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RayEnd {
    /// The last point on the ground, in metres.
    pub point: Vec3,
    /// The unit normal of the wall that stopped the walk, or `None` if it got through.
    pub wall_normal: Option<Vec2>,
}

#[derive(Default)]
pub(crate) struct Queries {
    router: Router,
    flood: Flood,
}

impl Queries {
    /// Due whenever the map is another than it was last asked about.
    pub fn forget(&mut self) {
        self.router.forget();
    }

    pub fn nearest_point(&mut self, map: Map, point: Vec3) -> Vec3 {
        map.ground.nearest(point, &mut self.flood).position()
    }

    pub fn raycast(&mut self, map: Map, from: Vec3, to: Vec2) -> RayEnd {
        let (end, wall_normal) = map.ground.raycast(map.ground.nearest(from, &mut self.flood), to);
        RayEnd { point: end.position(), wall_normal }
    }

    pub fn path(&mut self, map: Map, from: Vec3, to: Vec3, radius: f32) -> Path {
        let start = self.plan(map, from, to, radius);
        let plan = self.router.last_plan();
        let corners = plan.waypoints.iter().map(|waypoint| waypoint.position);
        let points = [start].into_iter().chain(corners).chain([plan.end]).collect();
        Path { points, length: plan.length, complete: plan.outcome == Outcome::Complete }
    }

    /// The length of [`Self::path`] in metres, if that is complete.
    pub fn distance(&mut self, map: Map, from: Vec3, to: Vec3, radius: f32) -> Option<f32> {
        self.plan(map, from, to, radius);
        let plan = self.router.last_plan();
        (plan.outcome == Outcome::Complete).then_some(plan.length)
    }

    /// Returns where the plan starts.
    fn plan(&mut self, map: Map, from: Vec3, to: Vec3, radius: f32) -> Vec3 {
        let start = map.ground.nearest(from, &mut self.flood);
        let (from, _) = map.ground.clear_of_walls(start, map.ground.clearance(radius));
        let request = Request { ticket: 0, from, to, radius, range: 0.0, minds_queues: false, popular: false };
        self.router.plan(map, request, &mut { i64::MAX }).expect("a search without a budget finishes");
        from.position()
    }
}
