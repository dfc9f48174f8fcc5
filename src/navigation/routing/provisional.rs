//! A cheap guess at how a route begins: one straight walk, for an agent to take while it waits for the real route.

use glam::Vec2;

use super::ends::FINDING_THE_END;
use super::sweep::Traveler;
use super::{Map, Outcome, Plan, Request, Router, travelers};
use crate::navigation::mesh::{Place, edges_of};

/// The way is taken to be straight if the landmarks know of no detour greater than this factor.
const STRAIGHT: f32 = 1.1;
/// A walk towards a wall stops this many metres short of it, and is not worth beginning if it is shorter than that.
const SHORT_OF_WALL: f32 = 4.0;
/// How many triangles deep it looks for a corner to walk to.
const DEPTH: u32 = 8;
/// What a metre nearer to the goal is worth, in metres walked. Above 1, it prefers far corners to near ones.
const EAGERNESS: f32 = 1.5;

impl Router {
    /// Takes its work from `budget`, and leaves any paused search as it is. `None` if it has no good guess.
    pub fn plan_provisional(
        &mut self,
        map: Map,
        Request { from, to, radius, .. }: Request,
        budget: &mut i64,
    ) -> Option<&Plan> {
        let (ground, [traveler, _]) = (map.ground, travelers(map.ground, radius, false));
        let from = Place { point: ground.mesh.inside(from.triangle, from.point), ..from };
        self.sweep.work = 2 * FINDING_THE_END[1];
        let end = self.guess(map, traveler, from, ground.nearest_on(None, to).0);
        *budget -= self.sweep.work;
        self.plan.waypoints.clear();
        self.plan.finish(from, ground.raycast(from, end?).0.position(), Outcome::Partial, 0.0);
        Some(&self.plan)
    }

    fn guess(&mut self, map: Map, traveler: Traveler, from: Place, goal: Place) -> Option<Vec2> {
        let mesh = &map.ground.mesh;
        self.sweep.work += self.reach.survey(map, traveler, from.triangle);
        self.reach.includes(goal.triangle).then_some(())?;
        let (last, wall) = mesh.trace(from.triangle, from.point, goal.point, |edge| {
            self.sweep.work += 1;
            mesh.edge(edge).width >= traveler.width
        });
        if wall.is_none() && last == goal.triangle {
            return Some(goal.point);
        }

        let guidance = self.guide.aim(map, &mut self.sweep, (traveler, goal), false);
        let bound = self.guide.bounds(map, &guidance);
        // From where an edge starts to the goal: as the crow flies, and the least on foot.
        let rest = |edge: u32| {
            let straight = mesh.edge(edge).point.distance(goal.point);
            (straight, bound(mesh.edge(edge).vertex).max(straight))
        };
        let is_straight =
            edges_of(from.triangle).into_iter().map(rest).all(|(straight, least)| least <= STRAIGHT * straight);
        if let Some((a, b)) = wall.filter(|_| is_straight).map(|wall| mesh.ends(wall)) {
            let (way, distance) = (goal.point - from.point).normalize_and_length();
            let free = (b - a).perp_dot(a - from.point) / (b - a).perp_dot(way) - SHORT_OF_WALL;
            if (SHORT_OF_WALL..distance).contains(&free) {
                return Some(from.point + way * free);
            }
        }

        self.sweep.glance(map, traveler, from, DEPTH);
        self.sweep.work += 2 * self.sweep.corners.len() as i64;
        let promise = |&(edge, _): &(u32, f32)| {
            let point = mesh.edge(edge).point;
            (point.distance(from.point) + EAGERNESS * rest(edge).1, point)
        };
        let (_, corner) = self.sweep.corners.iter().map(promise).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(corner.move_towards(from.point, traveler.diameter.max(0.1)))
    }
}
