//! The walking surface with its true heights: the imported triangles, indexed by place. It never changes.

use std::ops::ControlFlow;

use glam::{Vec2, Vec3};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::import::Stitched;
use super::mesh::{Mesh, NONE, edges_of, height_on, next};
use crate::error::MAX_COORDINATE;
use crate::geometry::{nearest_in_triangle, orientation};

#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub corners: [Vec3; 3],
    /// Faces that ground joins share this number.
    pub island: u32,
    /// A lasting vertex of the routing mesh from which the face's centre is in sight.
    anchor: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Surface {
    pub faces: Vec<Face>,
    /// The box round each island.
    pub islands: Vec<(Vec2, Vec2)>,
    /// The one height of all the ground, if it is level.
    level: Option<f32>,
    index: RTree<GeomWithData<Rectangle<[f32; 2]>, u32>>,
}

impl Face {
    pub fn outline(&self) -> [Vec2; 3] {
        self.corners.map(Vec3::truncate)
    }

    pub fn area(&self) -> f64 {
        let [a, b, c] = self.outline();
        orientation(a, b, c) / 2.0
    }

    pub fn center(&self) -> Vec2 {
        let [a, b, c] = self.outline();
        a + ((b - a) + (c - a)) / 3.0
    }

    /// The point of the face that is nearest on the plane, with its height.
    pub fn nearest(&self, point: Vec2) -> Vec3 {
        let nearest = nearest_in_triangle(self.outline(), point);
        nearest.extend(height_on(self.corners, nearest))
    }

    /// The mesh triangle that holds a point of this face.
    pub fn triangle_at(&self, mesh: &Mesh, point: Vec2) -> u32 {
        let center = self.center();
        match mesh.trace(mesh.trace_from_vertex(self.anchor, center), center, point, |_| true) {
            (triangle, None) => triangle,
            (triangle, Some(_)) => mesh.search_from(triangle, point),
        }
    }
}

impl Surface {
    /// Builds the surface, and the routing mesh that goes with it.
    pub fn new(stitched: &Stitched) -> (Self, Mesh) {
        let Stitched { points, triangles, twins } = stitched;
        let mut mesh = Mesh::new(points, triangles, twins);
        let on_rim = |edge: &u32| twins[*edge as usize] == NONE;
        let rim: Vec<(u32, u32)> =
            (0..twins.len() as u32).filter(on_rim).map(|edge| (edge / 3, mesh.edge(edge).vertex)).collect();
        let mut is_on_rim = vec![false; mesh.vertex_count() as usize];
        rim.iter().for_each(|&(_, vertex)| is_on_rim[vertex as usize] = true);
        let corners_of = |face: u32| edges_of(face).map(|edge| mesh.edge(edge).vertex);
        let rim_corner = |face: u32| corners_of(face).into_iter().find(|&vertex| is_on_rim[vertex as usize]);
        let rim_corners: Vec<Option<u32>> = (0..triangles.len() as u32).map(rim_corner).collect();
        mesh.simplify();
        let face = |corners: &[u32; 3]| Face { corners: corners.map(|c| points[c as usize]), island: NONE, anchor: 0 };
        let mut faces: Vec<Face> = triangles.iter().map(face).collect();
        let mut island_count = 0;
        for (seed, vertex) in rim {
            if faces[seed as usize].island != NONE {
                continue;
            }
            faces[seed as usize].island = island_count;
            let mut pending = vec![(seed, mesh.trace_from_vertex(vertex, faces[seed as usize].center()))];
            while let Some((index, triangle)) = pending.pop() {
                // A walk from face to face can be stopped by a wall that a sliver only just touches.
                let (center, corner) = (faces[index as usize].center(), rim_corners[index as usize]);
                let triangle = corner.map_or(triangle, |corner| mesh.trace_from_vertex(corner, center));
                faces[index as usize].anchor = corner.unwrap_or(mesh.edge(3 * triangle).vertex);
                for edge in edges_of(index) {
                    let twin = twins[edge as usize];
                    let Some(neighbor) = faces.get_mut(twin as usize / 3).filter(|face| face.island == NONE) else {
                        continue;
                    };
                    neighbor.island = island_count;
                    let [a, b] = [twin, next(twin)].map(|end| neighbor.corners[end as usize % 3].truncate());
                    let at_edge = mesh.trace(triangle, center, a.midpoint(b), |_| true).0;
                    pending.push((twin / 3, mesh.trace(at_edge, a.midpoint(b), neighbor.center(), |_| true).0));
                }
            }
            island_count += 1;
        }
        // Only now, so that no anchor is one of the vertices that edits add and take away.
        mesh.tidy();
        let entry = |(face, index): (&Face, u32)| {
            let [a, b, c] = face.outline();
            GeomWithData::new(Rectangle::from_corners(a.min(b).min(c).into(), a.max(b).max(c).into()), index)
        };
        let index = RTree::bulk_load(faces.iter().zip(0..).map(entry).collect());
        let height = faces[0].corners[0].z;
        let level = faces.iter().flat_map(|face| face.corners).all(|corner| corner.z == height).then_some(height);
        let mut islands = vec![(Vec2::MAX, Vec2::MIN); island_count as usize];
        for face in &faces {
            if let Some((low, high)) = islands.get_mut(face.island as usize) {
                let [a, b, c] = face.outline();
                (*low, *high) = (low.min(a).min(b).min(c), high.max(a).max(b).max(c));
            }
        }
        (Self { faces, islands, level, index }, mesh)
    }

    /// Visits the faces whose bounding boxes meet a box.
    pub fn visit<'a>(&'a self, low: Vec2, high: Vec2, mut visit: impl FnMut(&'a Face)) {
        self.visit_indexed(low, high, |_, face| visit(face));
    }

    /// Like [`Self::visit`], with each face's place in `faces`.
    pub fn visit_indexed<'a>(&'a self, low: Vec2, high: Vec2, mut visit: impl FnMut(usize, &'a Face)) {
        let _ = self.index.locate_in_envelope_intersecting_int(AABB::from_corners(low.into(), high.into()), |entry| {
            visit(entry.data as usize, &self.faces[entry.data as usize]);
            ControlFlow::<()>::Continue(())
        });
    }

    /// Of the faces of one island, or of any, the one with the least `distance`, which must be no less than that on the
    /// plane from `point`; and the nearest point on it.
    pub fn nearest_by(
        &self,
        island: Option<u32>,
        point: Vec2,
        distance: impl Fn(Vec3) -> f32,
    ) -> Option<(&Face, Vec3)> {
        let (mut best, mut least, mut reach) = (None, f32::INFINITY, 0.0);
        // Or else all the ground between the point and a far island would be looked at.
        let bounds = island.and_then(|island| self.islands.get(island as usize));
        let (low, high) = bounds.copied().unwrap_or((Vec2::MIN, Vec2::MAX));
        loop {
            let (low, high) = (low.max(point - reach), high.min(point + reach));
            if low.cmple(high).all() {
                self.visit(low, high, |face| {
                    if island.is_none_or(|island| island == face.island) {
                        let nearest = face.nearest(point);
                        let distance = distance(nearest);
                        if distance < least {
                            best = Some((face, nearest));
                            least = distance;
                        }
                    }
                });
            }
            if least <= reach || reach > 4.0 * MAX_COORDINATE {
                return best;
            }
            reach = least.min((2.0 * reach).max(0.5));
        }
    }

    /// The nearest face straight below or above a point that lies between two `heights` over it, and the point on it.
    pub fn under(&self, island: Option<u32>, point: Vec3, heights: [f32; 2]) -> Option<(&Face, Vec3)> {
        let (mut best, mut least) = (None, f32::INFINITY);
        self.visit(point.truncate(), point.truncate(), |face| {
            let foot = face.nearest(point.truncate());
            let is_under =
                foot.truncate() == point.truncate() && (heights[0]..=heights[1]).contains(&(point.z - foot.z));
            if is_under && island.is_none_or(|island| island == face.island) && foot.distance(point) < least {
                (best, least) = (Some((face, foot)), foot.distance(point));
            }
        });
        best
    }

    pub fn is_level(&self) -> bool {
        self.level.is_some()
    }

    /// The height at a point on the ground, on the floor nearest to `hint`.
    #[inline]
    pub fn height_at(&self, point: Vec2, hint: f32) -> f32 {
        self.level.unwrap_or_else(|| {
            let mut best = f32::INFINITY;
            self.visit(point - 0.002, point + 0.002, |face| {
                let nearest = face.nearest(point);
                if nearest.truncate().distance(point) <= 0.002 && (nearest.z - hint).abs() < (best - hint).abs() {
                    best = nearest.z;
                }
            });
            if best.is_finite() { best } else { hint }
        })
    }
}
