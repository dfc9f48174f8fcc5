//! The part of a ground on which a situation plays, and places on it with room for a body.

use serde_json::{Value, json};
use throng::{DVec3, Ground, Vec2, Vec3};

use super::super::dice::Dice;
use super::super::geometry::Geometry;

const TRIES: usize = 200;

pub struct Site {
    pub geometry: Geometry,
    /// The radius of the largest body.
    pub scale: f32,
    origin: DVec3,
    center: Vec3,
    extent: f32,
    /// Each with the area up to and including it.
    faces: Vec<(f32, [Vec3; 3])>,
    /// The discs that are taken: by bodies, and by goals that one agent has to itself.
    pub bodies: Vec<(Vec3, f32)>,
    pub goals: Vec<(Vec3, f32)>,
}

impl Site {
    pub fn new(ground: &Ground, inset: f32, scale: f32, dice: &mut Dice) -> Option<Self> {
        let faces_where = |is_wanted: &dyn Fn(&[Vec3; 3]) -> bool| {
            let running = |total: &mut f32, face @ [a, b, c]: [Vec3; 3]| {
                *total += (b - a).cross(c - a).z;
                Some((*total, face))
            };
            ground.triangles().filter(is_wanted).scan(0.0, running).collect()
        };
        let (geometry, origin, faces) = (Geometry::new(ground, inset, &[]), ground.origin(), faces_where(&|_| true));
        let (bodies, goals) = (Vec::new(), Vec::new());
        let mut site = Self { geometry, scale, origin, center: Vec3::ZERO, extent: f32::MAX, faces, bodies, goals };
        site.center = site.anywhere(dice, 2.0 * scale)?;
        site.extent = dice.between(25.0, 60.0).max(50.0 * scale);
        site.faces = faces_where(&|face| {
            let (low, high) = (face[0].min(face[1]).min(face[2]), face[0].max(face[1]).max(face[2]));
            site.center.clamp(low, high).distance(site.center) < site.extent
        });
        Some(site)
    }

    /// The radius of the largest body that fits at a point, up to `most`.
    pub fn room_at(&self, point: Vec3, most: f32) -> f32 {
        self.geometry.clearance(point, most) + self.geometry.inset
    }

    fn fits(&self, point: Vec3, radius: f32) -> bool {
        self.room_at(point, radius + 1.0) >= radius.max(self.geometry.inset) + 0.03
    }

    pub fn anywhere(&self, dice: &mut Dice, radius: f32) -> Option<Vec3> {
        let total = self.faces.last()?.0;
        let point = |_| {
            let share = dice.between(0.0, total);
            let [a, b, c] =
                self.faces[self.faces.partition_point(|&(area, _)| area < share).min(self.faces.len() - 1)].1;
            a + (b + (c - b) * dice.between(0.0, 1.0) - a) * dice.between(0.0, 1.0).sqrt()
        };
        (0..TRIES).map(point).find(|&point| point.distance(self.center) < self.extent && self.fits(point, radius))
    }

    /// Within `spread` metres of a point and in its sight, and clear of the discs that are `taken`.
    pub fn around(
        &self,
        dice: &mut Dice,
        center: Vec3,
        spread: f32,
        radius: f32,
        taken: &[(Vec3, f32)],
    ) -> Option<Vec3> {
        let point =
            |_| self.geometry.settle(center + (dice.direction() * spread * dice.between(0.0, 1.0).sqrt()).extend(0.0));
        let is_clear = |point: Vec3| {
            taken.iter().all(|&(other, its)| {
                (other.z - point.z).abs() > 2.0 + its + radius
                    || (other - point).truncate().length() > its + radius + 0.02
            })
        };
        let needed = (radius - self.geometry.inset).max(0.02);
        (0..TRIES / 8).filter_map(point).find(|&point| {
            is_clear(point)
                && self.fits(point, radius)
                && self.geometry.clearance_along([center, point], needed) >= needed
        })
    }

    /// A point as a scene file has it.
    pub fn point(&self, point: Vec3) -> Value {
        json!((point.as_dvec3() + self.origin).to_array().map(rounded))
    }

    pub fn outline(&self, corners: [Vec2; 4], height: f32) -> Value {
        corners.map(|corner| self.point(corner.extend(height))).into()
    }
}

/// To the millimetre, which keeps files readable.
pub fn rounded(number: impl Into<f64>) -> f64 {
    (number.into() * 1000.0).round() / 1000.0
}

/// The corners of a rectangle whose first half-size lies along `direction`.
pub fn rectangle(center: Vec2, direction: Vec2, half: Vec2) -> [Vec2; 4] {
    [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
        .map(|corner| center + direction.rotate(half * Vec2::from(corner)))
}

/// Appends to one of a scene's lists, and returns the place in it.
pub fn push(keys: &mut Value, list: &str, item: Value) -> usize {
    if keys[list].is_null() {
        keys[list] = json!([]);
    }
    let items = keys[list].as_array_mut().unwrap();
    items.push(item);
    items.len() - 1
}
