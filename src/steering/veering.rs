//! Picks a side early. ORCA alone only slows down for somebody dead ahead, and never forms lanes.

use fearless_simd::prelude::*;

use super::other::{Other, Selves};
use crate::simd::{Float, Mask, Vector, larger, only, saturate, smaller};

/// Metres ahead within which somebody in the way matters.
const RANGE: f32 = 4.0;
/// The tangent of the widest turn for somebody in the way.
const VEER: f32 = 0.6;
/// The tangent of the turn to the right when oncoming people hold the walker up. As everybody takes it, a head-on jam
/// becomes a roundabout.
const ROUNDABOUT: f32 = 1.3;
/// The further turn of those who queue behind a head-on jam. They have the room to move, so it unwinds from outside.
const UNWINDING: f32 = 2.0;
/// How much less sure of a jam each is than the one ahead, so that the news does not go round a ring for ever.
const JAM_FADING: f32 = 0.02;

#[derive(Clone, Copy)]
pub(super) struct Veering<S: Simd> {
    /// To the left; 1 is one person dead ahead.
    urge: Float<S>,
    oncoming: Float<S>,
    /// How squarely the most opposed neighbour comes the other way, as a cosine.
    opposition: Float<S>,
    /// How near a head-on jam those just ahead say that they are.
    jam_ahead: Float<S>,
}

impl<S: Simd> Veering<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = Float::splat(simd, 0.0);
        Self { urge: zero, oncoming: zero, opposition: zero, jam_ahead: zero }
    }

    #[inline(always)]
    pub fn notice(&mut self, own: &Selves<S>, other: &Other<S>) {
        let half = Float::splat(other.rank.simd, 0.5);
        let oncoming = larger(-other.alignment, 0.0);
        self.opposition = larger(only(other.present, oncoming), self.opposition);
        // Slower people are overtaken, but not in a queue.
        let slower = saturate(own.top_speed * 0.9 - other.velocity.dot(own.heading)) * (-own.crowding + 1.0);
        let obstructs = other.goes_my_way.select(slower, other.stands.select(half, oncoming));
        let in_way = other.avoided & !other.inferior & other.ahead.simd_gt(0.0) & other.ahead.simd_lt(own.remaining);
        let in_line = saturate(((other.reach + own.personal_space) * 1.3 - other.aside.abs()) * 3.0);
        let weight = only(in_way, obstructs * in_line * larger(other.ahead * (-1.0 / RANGE) + 1.0, 0.0));
        // A close call goes to the right; with somebody oncoming who is still far off, so does a less close one.
        let bias = other.reach * (oncoming * smaller(other.ahead * 0.6, 0.9) + 0.25);
        self.urge -= weight * smaller(larger((other.aside + bias) * 10.0, -1.0), 1.0);
        self.oncoming += only(!(other.stands | other.goes_my_way) & !other.resolve.is_making_way(), weight);
        let tells = other.goes_my_way & other.is_ahead & other.resolve.is_jammed() & other.gap.simd_lt(0.5);
        self.jam_ahead = larger(only(tells, other.resolve.head_on_jam() - JAM_FADING), self.jam_ahead);
    }

    #[inline(always)]
    pub fn meets_oncoming(&self) -> Mask<S> {
        self.opposition.simd_gt(0.75)
    }

    /// From 0 to 1: how surely it is oncoming people that hold up the walker, or the queue that it is in.
    #[inline(always)]
    pub fn head_on_jam(&self, own: &Selves<S>) -> Float<S> {
        larger(saturate(self.oncoming * 2.0), self.jam_ahead) * own.frustration
    }

    /// The preferred velocity, turned.
    #[inline(always)]
    pub fn bend(&self, own: &Selves<S>) -> Vector<S> {
        let turn = smaller(larger(self.urge, -1.0), 1.0) * VEER
            - self.head_on_jam(own) * ROUNDABOUT
            - self.jam_ahead * own.frustration * UNWINDING;
        (own.preferred + own.preferred.left() * turn) * (Float::splat(turn.simd, 1.0) / (turn * turn + 1.0).sqrt())
    }
}
