//! An obstacle's shape: what it cuts out of the ground while it stands, and what agents dodge while it moves.

use glam::{Vec2, Vec3};

use super::ObstacleDef;
use crate::error::Result;
use crate::geometry::{Polygon, convex_hull, direction};

/// Waiting for an obstacle that is slower than this, in m/s, would take too long, so routes lead round it.
const CREEPING: f32 = 0.05;
/// Its cut follows it in steps of this many metres.
const CREEP_STEP: f32 = 0.1;

/// A position, a rotation, and the metres by which the outline is grown.
pub(super) type Pose = (Vec3, f32, f32);
/// An outline, and the lowest and highest ground that it blocks.
pub(super) type Footprint = (Polygon, [f32; 2]);

pub(crate) struct Obstacle {
    pub(super) def: ObstacleDef,
    /// About its position; `None` for a disc.
    outline: Option<Polygon>,
    /// The outline's convex hull, about its position.
    hull: Vec<Vec2>,
    /// The key of what it has cut out of the ground.
    pub(super) cut: Option<u32>,
    /// Whether `cut` is out of date.
    pub(super) changed: bool,
    pub(super) toggles_done: usize,
}

impl Obstacle {
    pub fn new(def: &ObstacleDef, now: f64) -> Result<Self> {
        def.check()?;
        let outline = (!def.polygon.is_empty()).then(|| Polygon::new("polygon", &def.polygon)).transpose()?;
        let hull = outline.as_ref().map_or(vec![Vec2::ZERO], |outline| convex_hull(outline.corners()));
        let toggles_done = def.toggle_times.partition_point(|&time| f64::from(time) < now);
        Ok(Self { def: def.clone(), outline, hull, cut: None, changed: false, toggles_done })
    }

    pub fn def(&self) -> &ObstacleDef {
        &self.def
    }

    pub fn is_moving(&self) -> bool {
        !self.def.open && self.def.velocity != Vec2::ZERO
    }

    pub fn is_carved(&self) -> bool {
        !self.def.open && self.def.velocity.length() < CREEPING
    }

    /// Where it is cut out of the ground, if it is. One that creeps is cut anew only when this changes.
    pub(super) fn carved_pose(&self) -> Option<Pose> {
        let ObstacleDef { position, rotation, .. } = self.def;
        self.is_carved().then(|| {
            if !self.is_moving() {
                return (position, rotation, 0.0);
            }
            let turn = CREEP_STEP / self.furthest_corner().max(CREEP_STEP);
            ((position / CREEP_STEP).round() * CREEP_STEP, (rotation / turn).round() * turn, 1.25 * CREEP_STEP)
        })
    }

    fn furthest_corner(&self) -> f32 {
        self.hull.iter().fold(0.0, |most, corner| corner.length_squared().max(most)).sqrt()
    }

    pub fn heights(&self) -> [f32; 2] {
        [self.def.position.z - self.def.height, self.def.position.z + self.def.height]
    }

    /// Replaces `corners` with those of its hull, where it is now. Returns the radius that rounds them, and the
    /// distance from its position to its furthest point.
    pub fn place_hull(&self, corners: &mut Vec<Vec2>) -> (f32, f32) {
        let (center, turn) = (self.def.position.truncate(), direction(self.def.rotation));
        corners.clear();
        corners.extend(self.hull.iter().map(|&corner| center + turn.rotate(corner)));
        let rounding = if self.outline.is_some() { 0.0 } else { self.def.radius };
        (rounding, self.hull.iter().fold(rounding, |size, corner| size.max(corner.length())))
    }

    /// Whether its footprint may meet a box, told without making the footprint.
    pub fn may_touch(&self, inset: f32, low: Vec2, high: Vec2) -> bool {
        let reach = self.furthest_corner() + 2.0 * (self.def.radius + inset) + 4.0 * CREEP_STEP;
        let center = self.def.position.truncate();
        (center + reach).cmpge(low).all() && (center - reach).cmple(high).all()
    }

    /// What it takes from the ground if it is carved. On an inset mesh that includes the inset.
    pub fn footprint(&self, inset: f32) -> Option<Footprint> {
        let (position, rotation, margin) = self.carved_pose()?;
        let (center, turn, inset) = (position.truncate(), direction(rotation), inset + margin);
        let outline = match &self.outline {
            Some(outline) => {
                Polygon::from_corners(outline.corners().iter().map(|&at| center + turn.rotate(at)).collect())
                    .grown(inset)
            }
            None => Polygon::around_disc(center, self.def.radius + inset, if self.def.radius > 1.0 { 16 } else { 8 }),
        };
        Some((outline, [position.z - self.def.height, position.z + self.def.height]))
    }
}
