//! A walker and one of its neighbours, a pair in each lane.

use fearless_simd::prelude::*;

use super::PRIORITY_STEP;
use super::direction::Resolve;
use super::orca::Encounter;
use crate::simd::{Float, Mask, Vector, larger, only, smaller};

/// Two whose headings have a cosine above this go the same way, as do those who near a door from either side.
const SAME_WAY: f32 = -0.45;
/// Above this cosine the one behind does all the avoiding, so that streams merge like a zip.
const MERGING: f32 = -0.1;
/// Nearer than this, in metres, two who go the same way are in a queue.
const QUEUE_GAP: f32 = 0.65;
/// One over the horizon of somebody who queues or is held up. Looking further ahead would freeze a dense crowd.
const PRESSED_URGENCY: f32 = 3.3;

/// The walkers of a batch.
pub(super) struct Selves<S: Simd> {
    pub position: Vector<S>,
    pub velocity: Vector<S>,
    pub radius: Float<S>,
    pub top_speed: Float<S>,
    /// One over the time horizon.
    pub urgency: Float<S>,
    pub personal_space: Float<S>,
    pub preferred: Vector<S>,
    /// The preferred velocity's unit vector, or zero.
    pub heading: Vector<S>,
    pub remaining: Float<S>,
    pub standing: Mask<S>,
    /// Whether it has walls on two sides.
    pub hemmed_in: Mask<S>,
    /// The unit vector away from a wall that it touches, or zero.
    pub wall: Vector<S>,
    pub crowding: Float<S>,
    pub frustration: Float<S>,
    pub rank: Float<S>,
    /// The rank and the resolve that others see.
    pub shown_rank: Float<S>,
    pub resolve: Resolve<S>,
    pub yielding: Float<S>,
    /// It avoids this many of the nearest, within the distance.
    pub attention: Float<S>,
    pub neighbor_distance: Float<S>,
}

/// A neighbour as the lane's walker sees it.
#[derive(Clone, Copy)]
pub(super) struct Other<S: Simd> {
    /// Whether the lane has a neighbour here at all.
    pub present: Mask<S>,
    pub avoided: Mask<S>,
    pub offset: Vector<S>,
    pub distance: Float<S>,
    /// The sum of the radii, and what is left of the distance.
    pub reach: Float<S>,
    pub gap: Float<S>,
    /// The offset along the walker's heading, and to the left of it.
    pub ahead: Float<S>,
    pub aside: Float<S>,
    pub velocity: Vector<S>,
    /// Its preferred direction, or zero; how firmly it holds that; and its cosine with the walker's heading.
    pub heading: Vector<S>,
    pub resolve: Resolve<S>,
    pub alignment: Float<S>,
    pub stands: Mask<S>,
    pub goes_my_way: Mask<S>,
    /// Along the mean of the two headings, so that of any two only one is.
    pub is_ahead: Mask<S>,
    pub rank: Float<S>,
    /// Whether its priority is higher than the walker's, or lower.
    pub superior: Mask<S>,
    pub inferior: Mask<S>,
}

impl<S: Simd> Other<S> {
    #[inline(always)]
    pub fn absent(simd: S) -> Self {
        let (none, zero, nowhere) = (Mask::splat(simd, false), Float::splat(simd, 0.0), Vector::zero(simd));
        Self {
            present: none,
            avoided: none,
            offset: nowhere,
            distance: zero,
            reach: zero,
            gap: zero,
            ahead: zero,
            aside: zero,
            velocity: nowhere,
            heading: nowhere,
            resolve: Resolve::none(simd),
            alignment: zero,
            stands: none,
            goes_my_way: none,
            is_ahead: none,
            rank: zero,
            superior: none,
            inferior: none,
        }
    }

    /// `noticed` says whether it is among as many as the walker avoids.
    #[inline(always)]
    pub fn new(own: &Selves<S>, present: Mask<S>, noticed: Mask<S>, body: [Float<S>; 8]) -> Self {
        let [x, y, velocity_x, velocity_y, packed_x, packed_y, radius, rank] = body;
        let offset = Vector { x, y } - own.position;
        let distance = offset.length_squared().sqrt();
        let (heading, resolve) = Resolve::unpack(Vector { x: packed_x, y: packed_y });
        let reach = own.radius + radius;
        let (ahead, alignment) = (own.heading.dot(offset), heading.dot(own.heading));
        let stands = resolve.stands();
        // A much larger body is near while its centre is still far off.
        let looms = radius.simd_gt(own.radius * 2.0) & own.attention.simd_gt(0.0);
        Self {
            present,
            avoided: present & (noticed & distance.simd_le(own.neighbor_distance) | looms) & distance.simd_gt(1e-3),
            offset,
            distance,
            reach,
            gap: distance - reach,
            ahead,
            aside: own.heading.cross(offset),
            velocity: Vector { x: velocity_x, y: velocity_y },
            heading,
            resolve,
            alignment,
            stands,
            goes_my_way: present & !stands & alignment.simd_gt(SAME_WAY),
            is_ahead: (ahead + heading.dot(offset)).simd_gt(0.0),
            rank,
            superior: (rank - own.rank).simd_gt(PRIORITY_STEP / 2.0),
            inferior: (rank - own.rank).simd_lt(-PRIORITY_STEP / 2.0),
        }
    }

    /// The unit vector to it; zero if the two coincide.
    #[inline(always)]
    pub fn towards(&self) -> Vector<S> {
        self.offset * (Float::splat(self.gap.simd, 1.0) / larger(self.distance, 1e-6))
    }

    /// The encounter as ORCA should see it, and the walker's share in avoiding it, which may be none.
    #[inline(always)]
    pub fn encounter(&self, own: &Selves<S>) -> (Encounter<S>, Float<S>) {
        let splat = |value: f32| Float::splat(self.rank.simd, value);
        // Personal space takes at most half of the gap that is left, so it gives way in a crush.
        let reach = smaller(self.reach + smaller(own.personal_space, self.gap * 0.5), self.distance * 0.999);
        let merging = self.goes_my_way & !self.superior & self.alignment.simd_gt(MERGING);
        let share = (self.superior | self.stands | merging).select(splat(1.0), splat(0.5));
        let pressed = self.inferior | (self.goes_my_way & self.gap.simd_lt(QUEUE_GAP));
        let short = larger(own.urgency, PRESSED_URGENCY);
        let urgency = pressed.select(short, own.urgency + (short - own.urgency) * own.frustration);
        let encounter = Encounter { offset: self.offset, closing: own.velocity - self.velocity, reach, urgency };
        (encounter, only(!merging | self.is_ahead, share))
    }
}
