//! Who makes way when avoiding is not enough: the lower rank, once the higher has been held up for a moment.
//!
//! One who makes way passes the demand on to those in its own way, with the rank behind it, so that a whole file
//! backs out of a passage.

use fearless_simd::prelude::*;

use super::other::{Other, Selves};
use super::{PRIORITY_STEP, RIGHT_OF_WAY};
use crate::simd::{Float, Mask, Vector, larger, only, saturate};

/// The gap within which a demand is felt, in metres; and the same for one that is passed on or made of the queue,
/// which is short so that the slack in a queue absorbs it.
pub(super) const RANGE: f32 = 0.7;
const SHORT_RANGE: f32 = 0.035;
/// The share of its speed at which a walker makes way.
const PACE: f32 = 0.85;

pub(super) struct Yielding<S: Simd> {
    direction: Vector<S>,
    /// The highest rank that it makes way for.
    pub yields_to: Float<S>,
    /// The highest rank that waits behind it.
    pub backing: Float<S>,
}

impl<S: Simd> Yielding<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { direction: Vector::zero(simd), yields_to: Float::splat(simd, 0.0), backing: Float::splat(simd, 0.0) }
    }

    /// The lanes in which [`Self::notice`] can have any effect.
    #[inline(always)]
    pub fn is_concerned(own: &Selves<S>, other: &Other<S>) -> Mask<S> {
        let asked = other.resolve.moves_bystanders() | other.superior | own.yielding.simd_gt(0.1);
        other.present & !other.stands & other.gap.simd_lt(RANGE) & asked
    }

    /// The same as the other would see it, if that is at rest.
    #[inline(always)]
    pub fn asks(own: &Selves<S>, other: &Other<S>) -> Mask<S> {
        let outranks = (own.shown_rank - other.rank).simd_gt(PRIORITY_STEP / 2.0) & !own.resolve.stands();
        other.gap.simd_lt(RANGE) & (own.resolve.moves_bystanders() | outranks)
    }

    #[inline(always)]
    pub fn notice(&mut self, own: &Selves<S>, other: &Other<S>) {
        let splat = |value: f32| Float::splat(other.rank.simd, value);
        let passed_on = other.resolve.is_making_way();
        let in_queue = other.goes_my_way & !(own.standing | passed_on | other.superior | other.inferior);
        // Those who stand step aside for anybody who asks, even of lower priority: else they would be a wall.
        let goes_first = other.rank.simd_gt(own.rank) | (own.standing & !passed_on & own.rank.simd_lt(RIGHT_OF_WAY));
        // Having begun to give way it carries on, or the two would advance by fits and starts.
        let carries_on = own.yielding.simd_gt(0.1) & !in_queue & (!own.standing | other.resolve.insists());
        let heeded = Self::is_concerned(own, other)
            & goes_first
            & (other.resolve.moves(own.standing, in_queue) | other.superior | carries_on);
        if !heeded.any_true() {
            return;
        }

        // From here on, ahead and aside are along the other's heading.
        let (ahead, aside) = (-other.heading.dot(other.offset), -other.heading.cross(other.offset));
        let range = (passed_on | in_queue).select(splat(SHORT_RANGE), splat(RANGE));
        let in_path = saturate((other.reach + 0.08 - aside.abs()) * 8.0) * saturate(ahead * 8.0);
        let demand = only(heeded, saturate((range - other.gap) * 2.0 / range) * in_path);
        // The head of a queue does best by going on, with the rank of those who wait behind it.
        let leads = in_queue & !other.is_ahead;
        self.backing = larger(only(leads & demand.simd_gt(0.0), other.rank), self.backing);
        let strength = only(!leads, demand);
        self.yields_to = larger(only(strength.simd_gt(0.0), other.rank), self.yields_to);

        // Aside, by preference to its own right. Backing off where there is room to the side would let one crowd
        // drive the other down a corridor.
        let to_left = (aside + other.reach * larger(-other.alignment, 0.0) * 0.4).simd_gt(0.0);
        let sideways = Vector::select(to_left, other.heading.left(), -other.heading.left());
        let back = (own.hemmed_in | own.standing | in_queue).select(splat(0.5), splat(0.15));
        let towards = other.towards();
        let aside_or_back = sideways * splat(0.8) - towards * back;
        // With a wall at its shoulder and still in the way, it can only go where the other is going.
        let is_walled = own.wall.dot(sideways).simd_lt(-0.7) & aside.abs().simd_lt(other.reach * 0.95);
        let away = Vector::select(passed_on, -towards, Vector::select(is_walled, other.heading, aside_or_back));
        self.direction = self.direction + away * strength;
    }

    /// The direction in which the walker makes way, as long as the strength of that, up to 1.
    #[inline(always)]
    pub fn making_way(&self) -> Vector<S> {
        self.direction.limited(Float::splat(self.backing.simd, 1.0))
    }

    /// Replaces a preferred velocity as far as making way calls for.
    #[inline(always)]
    pub fn overrule(&self, own: &Selves<S>, preferred: Vector<S>) -> Vector<S> {
        let making_way = self.making_way();
        preferred * (-saturate(making_way.length_squared().sqrt() * 2.0) + 1.0) + making_way * (own.top_speed * PACE)
    }
}
