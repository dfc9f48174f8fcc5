//! Cuts obstacles out of the mesh and gives their ground back, touching only the triangles around them.

use glam::Vec2;

use super::{Fill, Mesh, NONE, edges_of};
use crate::geometry::{Polygon, SharedSort, crossing, nearest_on_segment, roundings, sides, triangle_contains};

/// An outline that passes this near to a vertex or a wall is taken to meet it, in metres.
const SNAP: f32 = 0.002;

/// The triangles of one floor that meet a box.
pub(crate) struct Patch {
    triangles: Vec<u32>,
}

impl Mesh {
    /// Spreads from `seeds` over every edge that passes through the box, under obstacles too.
    pub fn patch(&self, seeds: impl IntoIterator<Item = u32>, (low, high): (Vec2, Vec2)) -> Patch {
        let (center, half) = (low.midpoint(high), (high - low) / 2.0 + 2.0 * SNAP);
        let meets_box = |edge: u32| {
            let (a, b) = self.ends(edge);
            let (offset, along) = (a.midpoint(b) - center, (b - a) / 2.0);
            offset.abs().cmple(half + along.abs()).all() && offset.perp_dot(along).abs() <= half.dot(along.perp().abs())
        };
        let mut seen = std::collections::HashSet::new();
        let mut triangles: Vec<u32> = seeds.into_iter().filter(|&seed| seen.insert(seed)).collect();
        let mut done = 0;
        while let Some(&triangle) = triangles.get(done) {
            done += 1;
            let twins = edges_of(triangle).into_iter().filter(|&edge| meets_box(edge)).map(|edge| self.edge(edge).twin);
            triangles.extend(twins.filter(|&twin| twin != NONE && seen.insert(twin / 3)).map(|twin| twin / 3));
        }
        Patch { triangles }
    }

    /// Blocks the part of a patch that lies within an outline, which may reach beyond the ground.
    /// `height_at` gives the ground's height at a point near a rough height.
    pub fn block(&mut self, mut patch: Patch, outline: &Polygon, height_at: impl Fn(Vec2, f32) -> f32) {
        for &corner in outline.corners() {
            self.insert_corner(&mut patch, corner, &height_at);
        }
        // Joining flips edges, and may lay a sliver along a straight wall, which could then not be split.
        sides(outline.corners()).for_each(|side| self.split_walls_on(&mut patch, side));
        sides(outline.corners()).for_each(|side| self.join_along(&patch, side));
        for triangle in patch.triangles {
            if self.is_open(triangle) && outline.contains(self.center(triangle)) {
                self.fills[triangle as usize] = Fill::Blocked;
                self.touch(triangle);
            }
        }
        self.locked.clear();
    }

    /// Opens every blocked triangle of a patch, and returns the box around them. Obstacles that still stand in
    /// that box must be blocked again.
    pub fn unblock(&mut self, patch: Patch) -> (Vec2, Vec2) {
        let (mut low, mut high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        for triangle in patch.triangles {
            if !self.is_open(triangle) {
                self.fills[triangle as usize] = Fill::Open;
                self.touch(triangle);
                for corner in self.corners(triangle) {
                    (low, high) = (low.min(corner), high.max(corner));
                }
            }
        }
        (low, high)
    }

    /// Rounding may have put the point beyond a sliver that lies along the edge.
    fn split_edge_near(&mut self, edge: u32, point: Vec2) -> bool {
        roundings(point).any(|point| self.split_edge(edge, point))
    }

    fn insert_corner(&mut self, patch: &mut Patch, point: Vec2, height_at: &impl Fn(Vec2, f32) -> f32) {
        let holds = |&&triangle: &&u32| triangle_contains(self.corners(triangle), point);
        let Some(&triangle) = patch.triangles.iter().find(holds) else { return };
        if patch.edges().any(|edge| self.edge(edge).point.distance(point) < SNAP) {
            return;
        }
        let foot = |edge: u32| nearest_on_segment(self.ends(edge).0, self.ends(edge).1, point);
        let near_wall = patch.edges().find(|&edge| foot(edge).distance(point) < SNAP && self.is_fixed(edge));
        let near_edge = edges_of(triangle).into_iter().find(|&edge| foot(edge).distance(point) < SNAP / 2.0);
        let position = point.extend(height_at(point, self.rough_height(triangle, point)));
        let split = match near_wall.or(near_edge) {
            Some(edge) => {
                let host = edge / 3;
                self.split_edge_near(edge, foot(edge)).then(|| self.edge(3 * host + 1).vertex)
            }
            None => self.split_triangle(triangle, position).then(|| self.edge(3 * triangle + 2).vertex),
        };
        if let Some(vertex) = split {
            self.vertices[vertex as usize].height = position.z;
            patch.extend(self, vertex);
        }
    }

    /// Adds a vertex wherever a side of an outline crosses a wall.
    fn split_walls_on(&mut self, patch: &mut Patch, (from, to): (Vec2, Vec2)) {
        let on_side = |point: Vec2| is_on_side((from, to), point);
        let mut done = 0;
        while let Some(&triangle) = patch.triangles.get(done) {
            let meeting = edges_of(triangle).into_iter().find_map(|edge| {
                let (a, b) = self.ends(edge);
                let along = crossing(a, b, from, to).filter(|_| !on_side(a) && !on_side(b) && self.is_fixed(edge))?;
                Some((edge, a.as_dvec2().lerp(b.as_dvec2(), along).as_vec2())).filter(|meeting| on_side(meeting.1))
            });
            match meeting {
                // A split moves edges between triangles, so the search starts over.
                Some((edge, point)) if self.split_edge_near(edge, point) => {
                    patch.extend(self, self.edge(3 * triangle + 1).vertex);
                    done = 0;
                }
                _ => done += 1,
            }
        }
    }

    /// Joins the vertices on a side of an outline by edges.
    fn join_along(&mut self, patch: &Patch, (from, to): (Vec2, Vec2)) {
        let met = patch.edges().map(|edge| self.edge(edge)).filter(|edge| is_on_side((from, to), edge.point));
        let mut chain: Vec<(f32, u32)> = met.map(|edge| ((edge.point - from).dot(to - from), edge.vertex)).collect();
        chain.shared_sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        chain.dedup();
        for pair in chain.windows(2) {
            self.join(pair[0].1, pair[1].1);
        }
    }
}

fn is_on_side((from, to): (Vec2, Vec2), point: Vec2) -> bool {
    nearest_on_segment(from, to, point).distance(point) < 1.5 * SNAP
}

impl Patch {
    pub fn holds(&self, triangle: u32) -> bool {
        self.triangles.contains(&triangle)
    }

    fn edges(&self) -> impl Iterator<Item = u32> + '_ {
        self.triangles.iter().flat_map(|&triangle| edges_of(triangle))
    }

    /// Takes in the triangles around a new vertex.
    fn extend(&mut self, mesh: &Mesh, vertex: u32) {
        for spoke in mesh.spokes(vertex) {
            if !self.triangles.contains(&(spoke / 3)) {
                self.triangles.push(spoke / 3);
            }
        }
    }
}
