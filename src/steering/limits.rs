//! What walls and moving things forbid a walker, packed to fit every walker's record.

use glam::Vec2;
use serde::{Deserialize, Serialize};

/// The most limits that walls and moving obstacles can put on one walker.
pub(crate) const MAX_LIMITS: usize = 5;
/// Steps in a unit of a normal, and in 1 m/s of an offset, which thus reaches 64 m/s.
const NORMAL_STEPS: f32 = 32767.0;
const OFFSET_STEPS: f32 = 512.0;

/// Allows the velocities `v` with `v · normal >= offset`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Limit {
    pub normal: Vec2,
    pub offset: f32,
}

/// The limits from a walker's surroundings. The first `hard` come before its limit on acceleration.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub count: u8,
    pub hard: u8,
    items: [[i16; 3]; MAX_LIMITS],
}

impl Limits {
    /// Adds a limit if there is room. All hard ones must come first.
    #[inline]
    pub fn push(&mut self, limit: Limit, hard: bool) {
        if let Some(slot) = self.items.get_mut(usize::from(self.count)) {
            // Rounding towards zero keeps opposite walls opposite, and never forbids standing still.
            let normal = limit.normal * NORMAL_STEPS;
            *slot = [normal.x as i16, normal.y as i16, (limit.offset * OFFSET_STEPS) as i16];
            self.count += 1;
            self.hard += u8::from(hard);
        }
    }

    /// One of the first `count`. Its normal's length is within 0.0001 of 1.
    #[inline]
    pub fn get(&self, index: usize) -> Limit {
        let [x, y, offset] = self.items[index];
        Limit {
            normal: Vec2::new(x.into(), y.into()) * (1.0 / NORMAL_STEPS),
            offset: f32::from(offset) * (1.0 / OFFSET_STEPS),
        }
    }

    /// What is left of a velocity that slides along the walls which its walker touches.
    pub fn slide(&self, velocity: Vec2) -> Vec2 {
        let walls = self.iter().take(self.hard.into()).filter(|wall| wall.offset > -0.2);
        walls.fold(velocity, |left, wall| left - wall.normal * left.dot(wall.normal).min(0.0))
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Limit> + '_ {
        (0..usize::from(self.count)).map(|index| self.get(index))
    }
}
