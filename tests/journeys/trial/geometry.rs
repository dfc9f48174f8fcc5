//! What the judge knows of a ground: its faces and walls, and nothing of the navmesh.

use std::collections::BTreeMap;

use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};
use throng::{Ground, Vec2, Vec3};

/// What is further above or below than this, in metres, is on another floor.
pub const FLOOR: f32 = 0.9;

pub type Wall = [Vec3; 2];

/// With a number that it shares with all the faces that it is joined to.
type Face = ([Vec3; 3], usize);

pub struct Geometry {
    faces: RTree<GeomWithData<Rectangle<[f32; 2]>, Face>>,
    walls: RTree<GeomWithData<Line<[f32; 2]>, Wall>>,
    /// How far inside the true walls these lie.
    pub inset: f32,
}

impl Geometry {
    /// `barriers` count as walls too.
    pub fn new(ground: &Ground, inset: f32, barriers: &[Wall]) -> Self {
        let name = |[from, to]: Wall| [from, to].map(|end| (end + 0.0).to_array().map(f32::to_bits));
        let sides = || ground.triangles().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]);
        let owners: BTreeMap<_, _> = sides().map(name).zip((0..).map(|side| side / 3)).collect();
        let rim = sides().filter(|&[from, to]| !owners.contains_key(&name([to, from])));
        let triangles: Vec<[Vec3; 3]> = ground.triangles().collect();
        let mut pieces = vec![None; triangles.len()];
        for first in 0..triangles.len() {
            let mut pending = vec![first];
            while let Some(face) = pending.pop() {
                if pieces[face].is_none() {
                    pieces[face] = Some(first);
                    pending.extend(self::sides(&triangles[face]).filter_map(|[a, b]| owners.get(&name([b, a]))));
                }
            }
        }
        let wall =
            |wall: Wall| GeomWithData::new(Line::new(wall[0].truncate().into(), wall[1].truncate().into()), wall);
        let face = |face: Face| {
            let [a, b, c] = face.0.map(Vec3::truncate);
            GeomWithData::new(Rectangle::from_corners(a.min(b).min(c).into(), a.max(b).max(c).into()), face)
        };
        let has_length = |[from, to]: &Wall| from.truncate() != to.truncate();
        Self {
            faces: RTree::bulk_load(triangles.into_iter().zip(pieces.into_iter().flatten()).map(face).collect()),
            walls: RTree::bulk_load(rim.chain(barriers.iter().copied()).filter(has_length).map(wall).collect()),
            inset,
        }
    }

    /// The heights of the floors at a point.
    pub fn floors(&self, point: Vec2) -> impl Iterator<Item = f32> + '_ {
        self.floors_and_pieces(point).map(|(height, _)| height)
    }

    /// A number that the floor nearest to a point shares with all the ground that it is joined to.
    pub fn piece_at(&self, point: Vec3) -> Option<usize> {
        let drop = |&(height, _): &(f32, usize)| (height - point.z).abs();
        self.floors_and_pieces(point.truncate()).min_by(|a, b| drop(a).total_cmp(&drop(b))).map(|(_, piece)| piece)
    }

    /// Of the ground that the floor nearest to a point is joined to, in m².
    pub fn area_of_piece(&self, point: Vec3) -> f32 {
        let piece = self.piece_at(point);
        let faces = self.faces.iter().filter(|face| Some(face.data.1) == piece);
        faces.map(|face| face.data.0).map(|[a, b, c]| (b - a).cross(c - a).z / 2.0).sum()
    }

    fn floors_and_pieces(&self, point: Vec2) -> impl Iterator<Item = (f32, usize)> + '_ {
        self.faces.locate_all_at_point(point.into()).filter_map(move |face| {
            let ([a, b, c], piece) = face.data;
            let weight = |from: Vec3, to: Vec3| {
                (from.truncate() - point).as_dvec2().perp_dot((to.truncate() - point).as_dvec2())
            };
            let weights = throng::DVec3::new(weight(b, c), weight(c, a), weight(a, b));
            let height = weights.dot(Vec3::new(a.z, b.z, c.z).as_dvec3()) / weights.element_sum();
            (weights.min_element() >= 0.0 && height.is_finite()).then_some((height as f32, piece))
        })
    }

    /// The ground above or below a point, on its floor.
    pub fn settle(&self, point: Vec3) -> Option<Vec3> {
        let drop = |height: &f32| (height - point.z).abs();
        let height = self.floors(point.truncate()).min_by(|a, b| drop(a).total_cmp(&drop(b)))?;
        (drop(&height) < FLOOR).then(|| point.with_z(height))
    }

    /// The nearest point of a wall, if there is one within `range` metres.
    pub fn nearest_wall(&self, point: Vec3, range: f32) -> Option<Vec2> {
        let near = self.walls.nearest_neighbor_iter_with_distance_2(point.truncate().into());
        let mut near = near.take_while(|&(_, squared)| squared <= range * range);
        near.find_map(|(wall, squared)| {
            let nearest = nearest_on(wall.data, point.truncate());
            // The ground may slope all the way there.
            ((nearest.z - point.z).abs() < FLOOR + squared.sqrt()).then(|| nearest.truncate())
        })
    }

    /// The distance to the nearest wall, up to `range`.
    pub fn clearance(&self, point: Vec3, range: f32) -> f32 {
        self.nearest_wall(point, range).map_or(range, |wall| wall.distance(point.truncate()))
    }

    /// The least clearance along a straight walk, up to `range`.
    pub fn clearance_along(&self, walk: Wall, range: f32) -> f32 {
        let gaps = self.walls_near(walk, range).map(|wall| gap_between(walk, wall));
        gaps.filter(|&(gap, rise)| rise < FLOOR + gap).fold(range, |least, (gap, _)| least.min(gap))
    }

    pub fn walls_near(&self, [from, to]: Wall, range: f32) -> impl Iterator<Item = Wall> + '_ {
        let (low, high) = (from.min(to).truncate() - range, from.max(to).truncate() + range);
        self.walls.locate_in_envelope_intersecting(AABB::from_corners(low.into(), high.into())).map(|wall| wall.data)
    }
}

/// The point of a segment that is nearest on the plane.
pub fn nearest_on([from, to]: Wall, point: Vec2) -> Vec3 {
    let along = (to - from).truncate();
    from + (to - from) * ((point - from.truncate()).dot(along) / along.length_squared().max(1e-20)).clamp(0.0, 1.0)
}

/// How near two segments come on the plane, and how far apart their heights are there.
pub fn gap_between(first: Wall, second: Wall) -> (f32, f32) {
    let side = |[from, to]: Wall, point: Vec3| (to - from).truncate().perp_dot((point - from).truncate());
    let (ends, other_ends) = (first.map(|end| side(second, end)), second.map(|end| side(first, end)));
    if ends[0] * ends[1] < 0.0 && other_ends[0] * other_ends[1] < 0.0 {
        let crossing = first[0].lerp(first[1], ends[0] / (ends[0] - ends[1]));
        return (0.0, (nearest_on(second, crossing.truncate()).z - crossing.z).abs());
    }
    let gaps = [(first[0], second), (first[1], second), (second[0], first), (second[1], first)].map(|(end, other)| {
        let offset = nearest_on(other, end.truncate()) - end;
        (offset.truncate().length(), offset.z.abs())
    });
    gaps.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + '_ {
    (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]])
}

pub fn encloses(ring: &[Vec2], point: Vec2) -> bool {
    let passes = |[a, b]: &[Vec2; 2]| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    sides(ring).filter(passes).count() % 2 == 1
}

/// How far outside a ring a point is; negative inside.
pub fn distance_to_ring(ring: &[Vec2], point: Vec2) -> f32 {
    let gaps = sides(ring).map(|side| nearest_on(side.map(|end| end.extend(0.0)), point).truncate().distance(point));
    gaps.fold(f32::MAX, f32::min) * if encloses(ring, point) { -1.0 } else { 1.0 }
}

/// A regular polygon that holds a disc.
pub fn ring_around(center: Vec2, radius: f32) -> Vec<Vec2> {
    (0..12)
        .map(|corner| center + Vec2::from_angle(corner as f32 * std::f32::consts::TAU / 12.0) * radius * 1.036)
        .collect()
}
