//! The ground: finds places on it, and keeps obstacles cut out of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3};

use super::import::{self, GroundDef, GroundPolygon, Soup};
use super::mesh::{Mesh, NONE, Patch, Place, Wall, edges_of};
use super::routing::{Atlas, Tiles};
use super::saved::GroundSource;
use super::surface::{Face, Surface};
use crate::error::{Error, MAX_COORDINATE, Result, check_count, check_range};
use crate::geometry::{Polygon, nearest_in_triangle, nearest_on_segment, triangle_contains};

/// Polygons are snapped to a finer grid than this, so only corners meant to coincide are joined.
pub(super) const POLYGON_WELD: f32 = 1e-4;
/// Even a point-like body keeps this far from walls, in metres, so that rounding cannot put it across one.
const LEAST_CLEARANCE: f32 = 0.005;
/// A point this near to the ground, in metres, is meant to be there. Any other is meant for the floor that it is
/// between these heights above, if there is one.
const AT_SURFACE: f32 = 0.1;
const ABOVE_GROUND: [f32; 2] = [-1.0, 2.0];
/// Rough heights within this of each other, in metres, are of one floor. On hills they are only near the truth.
const ROUGH_HEIGHT_SLACK: f32 = 0.3;

/// Walkable ground, ready for a world. Clone it to use it in several.
#[derive(Clone, Debug)]
pub struct Ground {
    origin: DVec3,
    inset: f32,
    surface: Arc<Surface>,
    pub(crate) mesh: Mesh,
    /// What it was made from, and the mesh that gave.
    pub(super) bare: Arc<(GroundSource, Mesh)>,
    pub(super) blockers: Vec<Option<Blocker>>,
    /// No lower key is free.
    pub(super) first_free_key: usize,
    pub(super) atlas: Arc<Atlas>,
    /// Where the mesh has ever been edited, and where edges have delays now. The atlas's sights do not hold there.
    pub(super) edited: Box<Tiles>,
    pub(super) queued: Box<Tiles>,
}

/// An outline that is cut out of every floor between two heights.
#[derive(Clone, Debug)]
pub(super) struct Blocker {
    pub outline: Polygon,
    pub heights: [f32; 2],
}

/// Working memory for [`Ground::nearest_where`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Flood {
    /// The triangles that the last search looked at, and a bit for each.
    seen: Vec<u32>,
    marks: Vec<u64>,
    frontier: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Flood {
    /// The triangles that the last search looked at.
    pub fn work(&self) -> usize {
        self.seen.len()
    }

    /// Forgets the last search, for one over so many triangles.
    pub(super) fn begin(&mut self, count: u32) {
        self.seen.drain(..).for_each(|triangle| self.marks[triangle as usize / 64] = 0);
        self.marks.resize(count.div_ceil(64) as usize, 0);
    }

    /// Returns whether the triangle is new.
    pub(super) fn see(&mut self, triangle: u32) -> bool {
        let (word, bit) = (&mut self.marks[triangle as usize / 64], 1 << (triangle % 64));
        let is_new = std::mem::replace(word, *word | bit) & bit == 0;
        self.seen.extend(is_new.then_some(triangle));
        is_new
    }
}

impl Ground {
    /// From polygons with holes. Level polygons that overlap are merged. A ring that crosses itself is refused.
    pub fn from_polygons(polygons: &[GroundPolygon], options: &GroundDef) -> Result<Self> {
        let corners = polygons.iter().flat_map(|polygon| polygon.outline.iter().chain(polygon.holes.iter().flatten()));
        let origin = options.origin_for(corners.copied())?;
        let soup = import::triangulate(polygons, origin)?;
        let level = soup.points.iter().all(|point| point.z == soup.points[0].z);
        Self::new(soup, origin, if level { POLYGON_WELD } else { options.weld_distance }, options)
    }

    /// From an engine's triangles, of either winding. Vertices are x, y and height, and need not be shared.
    pub fn from_triangles(vertices: &[DVec3], triangles: &[[u32; 3]], options: &GroundDef) -> Result<Self> {
        let origin = options.origin_for(vertices.iter().copied())?;
        check_count("triangle", triangles.len(), import::MAX_ELEMENTS)?;
        check_range("the number of triangles", triangles.len(), 1, import::MAX_ELEMENTS)?;
        for (index, &[a, b, c]) in triangles.iter().enumerate() {
            check_range("a vertex index", a.max(b).max(c) as usize, 0, vertices.len() - 1)
                .map_err(|error| error.at(format_args!("triangle {index}")))?;
        }
        let points = vertices.iter().map(|&vertex| (vertex - origin).as_vec3()).collect();
        Self::new(Soup { points, triangles: triangles.to_vec() }, origin, options.weld_distance, options)
    }

    pub(super) fn new(soup: Soup, origin: DVec3, weld_distance: f32, options: &GroundDef) -> Result<Self> {
        let stitched = import::stitch(&soup, weld_distance, options.step_height);
        if stitched.triangles.is_empty() {
            return Err(Error::invalid("the ground has an area of 0 seen from above, but needs some"));
        }
        let (surface, mesh) = Surface::new(&stitched);
        let (Soup { points, triangles }, GroundDef { inset, step_height, .. }) = (soup, options.clone());
        let source = GroundSource { origin, inset, weld_distance, step_height, points, triangles };
        let mut ground = Self {
            origin,
            inset,
            surface: Arc::new(surface),
            bare: Arc::new((source, mesh.clone())),
            mesh,
            blockers: Vec::new(),
            first_free_key: 0,
            atlas: Arc::default(),
            edited: Box::default(),
            queued: Box::default(),
        };
        Atlas::survey(&mut ground);
        Ok(ground)
    }

    /// What was subtracted from the geometry, in metres. Every position in a world is relative to it.
    pub fn origin(&self) -> DVec3 {
        self.origin
    }

    /// Walkable area in m², seen from above.
    pub fn area(&self) -> f64 {
        self.surface.faces.iter().map(Face::area).sum()
    }

    /// How many separate pieces there are.
    pub fn island_count(&self) -> usize {
        self.surface.islands.len()
    }

    /// The walking surface, counter-clockwise, in metres from the origin.
    pub fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> + '_ {
        self.surface.faces.iter().map(|face| face.corners)
    }

    /// The height of the lowest floor at a point, or failing that of the nearest ground: for points given
    /// without one. It is 0 for a point that is not finite.
    pub fn lowest_height(&self, point: Vec2) -> f32 {
        if !point.is_finite() {
            return 0.0;
        }
        let nearest = self.surface.nearest_by(None, point, |on_face| on_face.truncate().distance(point));
        nearest.map_or(0.0, |(_, on_face)| self.surface.height_at(on_face.truncate(), -2.0 * MAX_COORDINATE))
    }

    /// How far the centre of a body must keep from the mesh's walls.
    pub(crate) fn clearance(&self, radius: f32) -> f32 {
        (radius - self.inset).max(LEAST_CLEARANCE)
    }

    pub(crate) fn is_level(&self) -> bool {
        self.surface.is_level()
    }

    pub(crate) fn inset(&self) -> f32 {
        self.inset
    }

    /// The height at a point on the ground, on the floor nearest to `hint`.
    pub(crate) fn height_at(&self, point: Vec2, hint: f32) -> f32 {
        self.surface.height_at(point, hint)
    }

    /// Visits the faces of the surface whose bounding boxes meet a box.
    pub(crate) fn visit_faces<'a>(&'a self, (low, high): (Vec2, Vec2), visit: impl FnMut(&'a Face)) {
        self.surface.visit(low, high, visit);
    }

    /// The nearest place on one island, or on any, whether an obstacle covers it or not; and that island.
    pub(crate) fn nearest_on(&self, island: Option<u32>, point: Vec3) -> (Place, u32) {
        let level = self.surface.is_level();
        let distance =
            |on_face: Vec3| if level { on_face.truncate().distance(point.truncate()) } else { on_face.distance(point) };
        let first = &self.surface.faces[0];
        let (mut face, mut nearest) =
            self.surface.nearest_by(island, point.truncate(), distance).unwrap_or((first, first.corners[0]));
        // Above a slope or beside a step, ground to one side is nearer than the ground that is meant.
        if !level && nearest.truncate() != point.truncate() && nearest.distance(point) > AT_SURFACE {
            (face, nearest) = self.surface.under(island, point, ABOVE_GROUND).unwrap_or((face, nearest));
        }
        let triangle = face.triangle_at(&self.mesh, nearest.truncate());
        let exact = Some(point.truncate()).filter(|&point| triangle_contains(self.mesh.corners(triangle), point));
        let point = exact.unwrap_or_else(|| self.mesh.inside(triangle, nearest.truncate()));
        (Place { point, height: nearest.z, triangle }, face.island)
    }

    /// The nearest place that no obstacle covers, or a covered one if obstacles cover its whole island.
    pub(crate) fn nearest(&self, point: Vec3, flood: &mut Flood) -> Place {
        let (place, _) = self.nearest_on(None, point);
        self.nearest_where(place, flood, usize::MAX, |triangle| self.mesh.is_open(triangle)).unwrap_or(place)
    }

    /// The nearest place in a `wanted` triangle, spreading over the island from `from`. It gives up once the flood's
    /// work reaches `limit`.
    pub(crate) fn nearest_where(
        &self,
        from: Place,
        flood: &mut Flood,
        limit: usize,
        mut wanted: impl FnMut(u32) -> bool,
    ) -> Option<Place> {
        flood.begin(self.mesh.triangle_count());
        if wanted(from.triangle) {
            return Some(from);
        }
        flood.frontier.clear();
        flood.see(from.triangle);
        flood.frontier.push(Reverse((0, from.triangle)));
        while flood.work() < limit
            && let Some(Reverse((_, triangle))) = flood.frontier.pop()
        {
            if wanted(triangle) {
                return Some(self.place(triangle, self.mesh.inside(triangle, from.point)));
            }
            for edge in edges_of(triangle) {
                let twin = self.mesh.edge(edge).twin;
                if twin != NONE && flood.see(twin / 3) {
                    let distance = nearest_in_triangle(self.mesh.corners(twin / 3), from.point).distance(from.point);
                    flood.frontier.push(Reverse((distance.to_bits(), twin / 3)));
                }
            }
        }
        None
    }

    /// Gives a point in a triangle its height.
    pub(super) fn place(&self, triangle: u32, point: Vec2) -> Place {
        Place { point, height: self.surface.height_at(point, self.mesh.rough_height(triangle, point)), triangle }
    }

    /// Takes a short step, stopping at walls and sliding along them.
    #[inline(always)]
    pub(crate) fn slide(&self, from: Place, to: Vec2) -> Place {
        let (triangle, point) = self.mesh.slide(from.triangle, from.point, to);
        Place { point, height: self.surface.height_at(point, from.height), triangle }
    }

    /// Metres to the nearest wall, up to `range`.
    pub(crate) fn wall_distance(&self, from: Place, range: f32) -> f32 {
        let mut walls = [Wall::default()];
        let count = self.mesh.walls_near(from.triangle, from.point, range, &mut walls);
        if count == 0 { range } else { walls[0].distance.min(range) }
    }

    /// Moves a place until a body's centre has `clearance` from the walls. The flag says whether it now has.
    pub(crate) fn clear_of_walls(&self, from: Place, clearance: f32) -> (Place, bool) {
        let (triangle, point, clear) = self.mesh.clear_of_walls(from.triangle, from.point, clearance);
        (Place { point, height: self.surface.height_at(point, from.height), triangle }, clear)
    }

    /// Walks straight until a wall stops it. Returns the end, and that wall's normal.
    pub(crate) fn raycast(&self, from: Place, to: Vec2) -> (Place, Option<Vec2>) {
        let (triangle, wall) = self.mesh.trace(from.triangle, from.point, to, |edge| self.mesh.edge(edge).width >= 0.0);
        let Some((a, b)) = wall.map(|wall| self.mesh.ends(wall)) else { return (self.place(triangle, to), None) };
        let along = (b - a).perp_dot(a - from.point) / (b - a).perp_dot(to - from.point);
        let hit = nearest_on_segment(a, b, if along.is_finite() { from.point.lerp(to, along) } else { from.point });
        (self.place(triangle, self.mesh.inside(triangle, hit)), Some((b - a).perp().normalize()))
    }

    /// How far a point can go along a unit vector until a wall stops it, if that is within `reach` metres.
    pub(crate) fn distance_ahead(&self, from: Place, direction: Vec2, reach: f32) -> Option<f32> {
        let to = from.point + direction * reach;
        let wall = self.mesh.trace(from.triangle, from.point, to, |edge| self.mesh.edge(edge).width >= 0.0).1?;
        let (a, b) = self.mesh.ends(wall);
        Some(((b - a).perp_dot(a - from.point) / (b - a).perp_dot(direction)).max(0.0).min(reach))
    }

    /// Whether a point on the ground, which lies within `triangle` on the plane, is on that triangle's floor.
    #[inline]
    pub(crate) fn is_on_floor_of(&self, triangle: u32, point: Vec3) -> bool {
        self.surface.is_level() || {
            let rough = self.mesh.rough_height(triangle, point.truncate());
            (rough - point.z).abs() < ROUGH_HEIGHT_SLACK || {
                let own = self.nearest_on(None, point).0;
                (self.mesh.rough_height(own.triangle, point.truncate()) - rough).abs() < ROUGH_HEIGHT_SLACK
            }
        }
    }

    /// Cuts an outline out of the floors between two heights. Returns the key that undoes it.
    pub(crate) fn block(&mut self, outline: Polygon, heights: [f32; 2]) -> u32 {
        let key = (self.first_free_key..self.blockers.len()).find(|&key| self.blockers[key].is_none());
        let key = key.unwrap_or_else(|| {
            self.blockers.push(None);
            self.blockers.len() - 1
        });
        self.first_free_key = key + 1;
        self.blockers[key] = Some(Blocker { outline, heights });
        self.cut(key);
        self.tidy();
        key as u32
    }

    /// Returns the box around the ground that it gave back.
    pub(crate) fn unblock(&mut self, key: u32) -> (Vec2, Vec2) {
        let Some(blocker) = self.blockers[key as usize].take() else { return (Vec2::MAX, Vec2::MIN) };
        self.first_free_key = self.first_free_key.min(key as usize);
        let (low, high) = self.mesh.unblock(self.patch_under(&blocker));
        for key in 0..self.blockers.len() {
            if self.blockers[key].as_ref().is_some_and(|other| other.outline.may_touch(low, high)) {
                self.cut(key);
            }
        }
        self.tidy();
        blocker.outline.bounds()
    }

    fn tidy(&mut self) {
        let (low, high) = self.mesh.tidy();
        if low.cmple(high).all() {
            self.edited.mark(self.atlas.sights.span((low, high)));
        }
    }

    /// Sets what the queue at an edge adds to routes in both directions, in metres.
    pub(crate) fn set_delay(&mut self, edge: u32, delay: f32) {
        let (from, to) = self.mesh.ends(edge);
        self.queued.mark(self.atlas.sights.span((from.min(to), from.max(to))));
        self.mesh.set_delay(edge, delay);
    }

    /// Ends all delays, given the edges that have one.
    pub(crate) fn clear_delays(&mut self, edges: impl Iterator<Item = u32>) {
        edges.for_each(|edge| self.mesh.set_delay(edge, 0.0));
        *self.queued = Tiles::default();
    }

    fn cut(&mut self, key: usize) {
        let Some(blocker) = &self.blockers[key] else { return };
        // One floor at a time: within a patch, the plane must name each place once.
        let mut seeds = self.seeds_under(blocker);
        while let Some(&(face, point)) = seeds.last() {
            let faces = &self.surface.faces;
            let patch = self.mesh.patch([faces[face].triangle_at(&self.mesh, point)], blocker.outline.bounds());
            seeds.retain(|&(face, point)| !patch.holds(faces[face].triangle_at(&self.mesh, point)));
            self.mesh.block(patch, &blocker.outline, |point, hint| self.surface.height_at(point, hint));
        }
    }

    fn patch_under(&self, blocker: &Blocker) -> Patch {
        let triangle = |(face, point): (usize, Vec2)| self.surface.faces[face].triangle_at(&self.mesh, point);
        self.mesh.patch(self.seeds_under(blocker).into_iter().map(triangle), blocker.outline.bounds())
    }

    /// A point within the blocker's bounding box and heights on each face that has one.
    fn seeds_under(&self, blocker: &Blocker) -> Vec<(usize, Vec2)> {
        let (low, high) = blocker.outline.bounds();
        let mut seeds = Vec::new();
        self.surface.visit_indexed(low, high, |index, face| {
            let corners = [low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y)];
            let part = crate::geometry::clip(&corners, &face.outline());
            let seed = face.nearest(part.iter().sum::<Vec2>() / part.len().max(1) as f32);
            if !part.is_empty() && (blocker.heights[0]..=blocker.heights[1]).contains(&seed.z) {
                seeds.push((index, seed.truncate()));
            }
        });
        seeds
    }
}
