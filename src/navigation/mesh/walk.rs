//! Straight walks over the mesh, and the walls near a point.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::{Edge, Mesh, NONE, edges_of, next, previous};
use crate::geometry::{nearest_in_triangle, nearest_on_segment, orientation, roundings, triangle_contains};

/// How much further than asked a slide may end, in metres: a few roundings at the largest coordinates.
const MOST_ROUNDING: f32 = 0.02;

/// A point together with the triangle that holds it, which says what floor it is on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Place {
    pub point: Vec2,
    pub height: f32,
    pub triangle: u32,
}

impl Place {
    pub fn position(self) -> Vec3 {
        self.point.extend(self.height)
    }
}

/// A wall as seen from a point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Wall {
    /// The unit vector from the wall's nearest point to the viewer.
    pub normal: Vec2,
    pub distance: f32,
    ends: [Vec2; 2],
}

/// Most triangles that one look for walls enters; only a huge body among tiny pillars gets there.
const MAX_VISITS: u32 = 512;

impl Mesh {
    /// Walks straight from `from`, in `triangle`, to `to`, asking `may_cross` at each edge. Returns the last
    /// triangle, and the edge that stopped the walk if one did.
    #[inline]
    pub fn trace(
        &self,
        triangle: u32,
        from: Vec2,
        to: Vec2,
        mut may_cross: impl FnMut(u32) -> bool,
    ) -> (u32, Option<u32>) {
        let Some(mut exit) = self.exit(triangle, from, to) else { return (triangle, None) };
        // Relative to `to`: the start, and the ends of the edge being crossed. Each triangle adds only one vertex.
        let relative = |point: Vec2| point.as_dvec2() - to.as_dvec2();
        let (start, (right, left)) = (relative(from), self.ends(exit));
        let (mut right, mut left) = (relative(right), relative(left));
        for _ in 0..=self.triangle_count() {
            let entry = self.edge(exit).twin;
            if entry == NONE || !may_cross(exit) {
                break;
            }
            let (rightward, leftward) = (next(entry), previous(entry));
            let apex = relative(self.edge(leftward).point);
            let (beyond_right, beyond_left) = (right.perp_dot(apex) < 0.0, apex.perp_dot(left) < 0.0);
            if !(beyond_right | beyond_left) {
                return (entry / 3, None);
            }
            let side = apex.perp_dot(start);
            let passes_right = side > 0.0 || (side == 0.0 && self.edge(rightward).width >= self.edge(leftward).width);
            if beyond_right & (!beyond_left | passes_right) {
                exit = rightward;
                left = apex;
            } else {
                exit = leftward;
                right = apex;
            }
        }
        (exit / 3, Some(exit))
    }

    /// The edge by which the line leaves the triangle, unless `to` lies inside.
    #[inline(always)]
    fn exit(&self, triangle: u32, from: Vec2, to: Vec2) -> Option<u32> {
        let [a, b, c] = self.corners(triangle);
        let beyond = [orientation(a, b, to) < 0.0, orientation(b, c, to) < 0.0, orientation(c, a, to) < 0.0];
        let first = match beyond {
            [false, false, false] => return None,
            [true, true, _] => 3 * triangle,
            [false, true, true] => 3 * triangle + 1,
            [true, false, true] => 3 * triangle + 2,
            _ => return Some(3 * triangle + u32::from(beyond[1]) + 2 * u32::from(beyond[2])),
        };
        // Beyond two edges: the side on which the line passes their shared vertex decides.
        let side = orientation(from, to, self.edge(next(first)).point);
        let take_first = side > 0.0 || (side == 0.0 && self.edge(first).width >= self.edge(next(first)).width);
        Some(if take_first { first } else { next(first) })
    }

    /// The triangle nearest to a point, among those round one at which a wall has stopped a walk to it. Where an
    /// obstacle meets a wall, rounding dents the wall, and the dent can hide a point that lies far along it.
    pub fn search_from(&self, triangle: u32, point: Vec2) -> u32 {
        let distance = |triangle: u32| nearest_in_triangle(self.corners(triangle), point).distance(point);
        let mut best = (distance(triangle), triangle);
        if best.0 <= MOST_ROUNDING {
            return triangle;
        }
        let (mut seen, mut frontier) = (vec![triangle], vec![best]);
        while let Some(nearest) = (0..frontier.len()).min_by(|&a, &b| frontier[a].0.total_cmp(&frontier[b].0))
            && best.0 > 0.0
            && seen.len() < MAX_VISITS as usize
        {
            let entry = frontier.swap_remove(nearest);
            best = if entry.0 < best.0 { entry } else { best };
            for twin in edges_of(entry.1).map(|edge| self.edge(edge).twin) {
                if twin != NONE && !seen.contains(&(twin / 3)) {
                    seen.push(twin / 3);
                    frontier.push((distance(twin / 3), twin / 3));
                }
            }
        }
        best.1
    }

    /// The triangle that holds a point in sight of a vertex, under an obstacle or not.
    pub fn trace_from_vertex(&self, vertex: u32, to: Vec2) -> u32 {
        let from = self.vertex(vertex).point;
        let faces = |&spoke: &u32| {
            orientation(from, self.ends(spoke).1, to) >= 0.0
                && orientation(from, self.edge(previous(spoke)).point, to) <= 0.0
        };
        let start = self.spokes(vertex).find(faces).unwrap_or(self.vertex(vertex).edge);
        self.trace(start / 3, from, to, |_| true).0
    }

    /// Moves as far towards `to` as walls allow, and along the first wall that is in the way.
    #[inline(always)]
    pub fn slide(&self, triangle: u32, from: Vec2, to: Vec2) -> (u32, Vec2) {
        match self.trace(triangle, from, to, |edge| self.edge(edge).width >= 0.0) {
            (triangle, None) => (triangle, to),
            (last, Some(wall)) => {
                let (a, b) = self.ends(wall);
                let end = self.inside(last, nearest_on_segment(a, b, to));
                // A sliver may hold no point near by that an `f32` can name.
                let is_near = from.distance(end) <= from.distance(to) + MOST_ROUNDING;
                if is_near { (last, end) } else { (triangle, from) }
            }
        }
    }

    /// The nearest point to `point` that is strictly inside the triangle, for all rounding.
    pub fn inside(&self, triangle: u32, point: Vec2) -> Vec2 {
        let corners @ [a, b, c] = self.corners(triangle);
        let (nearest, center) = (nearest_in_triangle(corners, point), self.center(triangle));
        let strictly =
            |&p: &Vec2| orientation(a, b, p) > 0.0 && orientation(b, c, p) > 0.0 && orientation(c, a, p) > 0.0;
        let inward = |step| nearest.move_towards(center, step);
        // The centre of a long, thin triangle lies along its edge rather than away from it.
        let mut tries =
            [0.0, 1e-4].map(inward).into_iter().chain(roundings(nearest)).chain([1e-3, 1e-2, 0.1, 1.0].map(inward));
        tries.find(strictly).unwrap_or(if triangle_contains(corners, center) { center } else { a })
    }

    /// Fills `walls` with those within `range` that no nearer one hides, nearest first, and returns how many.
    pub fn walls_near(&self, triangle: u32, point: Vec2, range: f32, walls: &mut [Wall]) -> usize {
        self.edges_near(triangle, point, range, walls, |edge| edge.width < 0.0)
    }

    /// The same for the edges of the ground itself, as seen from under an obstacle too.
    pub fn rim_near(&self, triangle: u32, point: Vec2, range: f32, walls: &mut [Wall]) -> usize {
        self.edges_near(triangle, point, range, walls, |edge| edge.twin == NONE)
    }

    #[inline(always)]
    fn edges_near(
        &self,
        triangle: u32,
        point: Vec2,
        range: f32,
        walls: &mut [Wall],
        is_wall: impl Fn(&Edge) -> bool,
    ) -> usize {
        let mut count = 0;
        let mut pending = [0; 32];
        pending[..3].copy_from_slice(&edges_of(triangle));
        let (mut waiting, mut visits) = (3, 0);
        while waiting > 0 {
            waiting -= 1;
            let edge = pending[waiting];
            let (a, b) = self.ends(edge);
            let away = point - nearest_on_segment(a, b, point);
            // Crossing only edges that face the point keeps the search from circling a pillar.
            if away.length_squared() > range * range || (edge / 3 != triangle && (b - a).perp_dot(point - a) < 0.0) {
                continue;
            }
            if is_wall(self.edge(edge)) {
                let distance = away.length();
                let at_end = away == point - a || away == point - b;
                let normal = if at_end && distance > 1e-5 { away / distance } else { (b - a).perp().normalize() };
                count = keep_wall(walls, count, point, Wall { normal, distance, ends: [a, b] });
            } else if waiting + 2 <= pending.len() && visits < MAX_VISITS {
                let twin = self.edge(edge).twin;
                pending[waiting..waiting + 2].copy_from_slice(&[next(twin), previous(twin)]);
                waiting += 2;
                visits += 1;
            }
        }
        count
    }

    /// Moves a point until a body of `radius` clears the walls. The flag says whether that was possible nearby.
    pub fn clear_of_walls(&self, mut triangle: u32, mut point: Vec2, radius: f32) -> (u32, Vec2, bool) {
        let mut walls = [Wall::default(); 2];
        for _ in 0..16 {
            // A wall that it is clear of may be the next that it is moved into.
            let count = self.walls_near(triangle, point, 2.0 * radius, &mut walls);
            if count == 0 || walls[0].distance > radius - 5e-4 {
                return (triangle, point, true);
            }
            let [near, far] = walls;
            let mut push = near.normal * (radius - near.distance);
            let spread = near.normal.perp_dot(far.normal);
            if count == 2 && spread.abs() > 0.05 {
                // Along the first wall until the second is cleared too, which gets out of a wedge in one move.
                let lacking = (radius - far.distance - push.dot(far.normal)).max(0.0);
                push += (near.normal.perp() * (lacking / spread)).clamp_length_max(2.0 * radius);
            }
            (triangle, point) = self.slide(triangle, point, point + push);
        }
        (triangle, point, false)
    }
}

/// Inserts a wall in order of distance, and drops those that lie wholly behind a nearer one.
fn keep_wall(walls: &mut [Wall], count: usize, point: Vec2, wall: Wall) -> usize {
    // Far from zero, rounding bends a straight wall at each of its vertices.
    let rounding = 1e-4 + 4.0 * f32::EPSILON * point.abs().max_element();
    let hides = |near: &Wall, far: &Wall| {
        far.ends
            .iter()
            .map(|&end| point - end)
            .all(|away| away.dot(near.normal) >= near.distance - rounding - 1e-3 * away.abs().element_sum())
    };
    let place = walls[..count].partition_point(|kept| kept.distance <= wall.distance);
    if place == walls.len() || walls[..place].iter().any(|near| hides(near, &wall)) {
        return count;
    }
    let (mut held, mut kept) = (Some(wall), place);
    for index in place..count {
        let far = walls[index];
        if let Some(earlier) = held.take() {
            walls[kept] = earlier;
            kept += 1;
        }
        held = Some(far).filter(|far| !hides(&wall, far));
    }
    if let Some(last) = held.filter(|_| kept < walls.len()) {
        walls[kept] = last;
        kept += 1;
    }
    kept
}
