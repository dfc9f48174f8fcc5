//! Lets a live agent pick its way through the background crowd. Nobody there gives way, but where they will all be
//! is known exactly, so the agent tries some velocities against the next two seconds and takes the best.

use std::ops::Range;

use fearless_simd::Level;
use fearless_simd::prelude::*;
use glam::{Vec2, Vec3};

use super::Patches;
use super::curve::{MAX_SPEED, basis};
use super::forecast::{Forecast, KNOTS, Passers};
use super::grid::Rect;
use super::layout::MAX_OVERHANG;
use crate::simd::{Float, LANES, Mask, Vector, dispatch, larger, saturate, set_bits, smaller};
use crate::steering::Limit;

const BATCHES: usize = 4;
/// The gap that an agent likes to leave, in metres.
pub(super) const MARGIN: f32 = 0.09;
/// What a metre of overlap costs, for a second, a second from now, beside a squared m/s of effort.
const DREAD: f32 = 160.0;
/// The same for one who is urged on. It is less still for one slower than 1 m/s, whose effort counts for less.
const URGED_DREAD: f32 = 2.0;
/// Seconds over which the dread of somebody who walks fades. It ends before the forecast does.
const HORIZON: f32 = 1.8;
/// The same for somebody who stands, and whom one can always stop short of.
const STANDING_HORIZON: f32 = 0.8;
/// What each m/s by which a velocity breaks a limit costs.
const TRESPASS: f32 = 30.0;

/// The agent that asks.
#[derive(Clone, Copy, Default)]
pub(crate) struct Traveller {
    pub position: Vec3,
    pub velocity: Vec2,
    pub wish: Vec2,
    /// What it would wish if it faced the right way already.
    pub aim: Vec2,
    pub radius: f32,
    /// People further above or below than this, in metres, are ignored.
    pub stature: f32,
    pub top_speed: f32,
    /// Metres to where it stops.
    pub remaining: f32,
    /// Seconds for which it has made no headway.
    pub stalled: f32,
    /// Whether it holds its ground, since giving way has got it nowhere.
    pub is_urged: bool,
}

/// What one traveller can see of a forecast.
pub(crate) struct Prospect<'a> {
    pub(super) forecast: &'a Forecast,
    pub(super) patches: &'a Patches,
    pub(super) traveller: &'a Traveller,
    /// It meets the cells whose people can matter.
    pub(super) area: Rect,
}

/// What a traveller should do about the crowd.
pub(crate) struct Advice {
    /// The velocity to take instead of the wish, if that would lead too near somebody.
    pub detour: Option<Vec2>,
    /// The nearest person within a stride, as the unit vector away from them, the gap before the bodies press, and
    /// their velocity.
    pub nearest: Option<(Vec2, f32, Vec2)>,
}

/// The start, middle and end of what is left of a knot.
struct SampleTimes {
    /// Seconds from now.
    times: [f32; 3],
    /// How much a span's first and last control points count.
    weights: [[f32; 2]; 3],
}

#[inline(always)]
fn splat<S: Simd>(simd: S, vector: Vec2) -> Vector<S> {
    Vector { x: Float::splat(simd, vector.x), y: Float::splat(simd, vector.y) }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y]: &[[f32; LANES]; 2]) -> Vector<S> {
    Vector { x: Float::from_slice(simd, x), y: Float::from_slice(simd, y) }
}

#[inline(always)]
fn scaled<S: Simd>(vector: Vector<S>, scale: f32) -> Vector<S> {
    Vector { x: vector.x * scale, y: vector.y * scale }
}

/// The squared distance from zero to each segment.
#[inline(always)]
fn nearest_squared<S: Simd>(from: Vector<S>, to: Vector<S>) -> Float<S> {
    let along = to - from;
    (from + along * saturate(-from.dot(along) / (along.length_squared() + 1e-9))).length_squared()
}

fn weights_at(share: f32) -> [f32; 2] {
    let [first, _, last] = basis(share);
    [first, last]
}

impl Prospect<'_> {
    /// A detour keeps within `limits` if it can.
    pub fn advise(&self, level: Level, limits: impl Iterator<Item = Limit>) -> Advice {
        dispatch!(level, simd => {
            let moments = [self.moments(0), self.moments(1), self.moments(2), self.moments(3)];
            // Most wishes are safe, and finding that out is far cheaper than weighing all the options.
            let is_safe = self.is_wish_safe(simd, &moments);
            let detour = if is_safe { None } else { Some(self.best_option(simd, &moments, limits)) };
            Advice { detour, nearest: self.nearest(simd) }
        })
    }

    /// The distance between centres at which the traveller touches somebody.
    #[inline(always)]
    fn contact(&self) -> f32 {
        self.traveller.radius + self.patches.layout.def.radius
    }

    #[inline(always)]
    fn moments(&self, ahead: usize) -> SampleTimes {
        let (traveller, when, tick) = (self.traveller, self.forecast.when, self.patches.layout.clock.stride(1.0));
        let until_arrival = if traveller.remaining > 0.0 {
            (traveller.remaining / (traveller.aim.length() + 0.1)).max(1.0)
        } else {
            f32::MAX
        };
        let begun = if ahead == 0 { when } else { 0.0 };
        let (middle, time) =
            (0.5 + 0.5 * begun, |share: f32| ((ahead as f32 + share - when) * tick).min(until_arrival));
        SampleTimes {
            times: [time(begun), time(middle), time(1.0)],
            weights: [weights_at(begun), weights_at(middle), weights_at(1.0)],
        }
    }

    /// Visits, for a range of knots ahead, all who come into a box that is relative to the traveller, and some more. Each
    /// batch comes with its knot, its lanes on the traveller's floor, and its middle control points relative to it.
    #[inline(always)]
    fn visit_passers<S: Simd>(
        &self,
        simd: S,
        (knots, near): (Range<usize>, Rect),
        mut visit: impl FnMut(usize, &Passers, Mask<S>, Vector<S>),
    ) {
        let (&Traveller { position, stature, .. }, layout) = (self.traveller, &self.patches.layout);
        let (here, near) = (position.truncate(), near.grown(layout.clock.stride(0.5 * MAX_SPEED) + MAX_OVERHANG));
        let near = Rect { low: (here + near.low).max(self.area.low), high: (here + near.high).min(self.area.high) };
        for row in layout.grid.rows_touching(near) {
            for cell in row {
                for ahead in knots.clone() {
                    for passers in &self.forecast.passers(cell)[ahead] {
                        let on_floor = (Float::from_slice(simd, &passers.heights) - position.z).abs().simd_lt(stature);
                        visit(ahead, passers, on_floor, load(simd, &passers.middles) - splat(simd, here));
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn nearest<S: Simd>(&self, simd: S) -> Option<(Vec2, f32, Vec2)> {
        let (when, reach) = (self.forecast.when, self.contact() + 1.0);
        let (mut least, mut nearest) = (f32::INFINITY, None);
        self.visit_passers(
            simd,
            (0..1, Rect { low: Vec2::splat(-reach), high: Vec2::splat(reach) }),
            #[inline(always)]
            |_, passers, on_floor, middles| {
                for lane in set_bits((on_floor & middles.length_squared().simd_le(reach * reach)).to_bitmask()) {
                    let span = passers.span(lane);
                    let away = self.traveller.position.truncate() - span.at(when);
                    if away.length_squared() < least {
                        least = away.length_squared();
                        nearest = Some((away, span));
                    }
                }
            },
        );
        let (away, span) = nearest?;
        let velocity = (span.0[1] - span.0[0] + span.bend() * when) / self.patches.layout.clock.stride(1.0);
        Some((away.normalize_or(Vec2::X), away.length() - self.contact() * 0.97, velocity))
    }

    #[inline(always)]
    fn is_wish_safe<S: Simd>(&self, simd: S, moments: &[SampleTimes; KNOTS]) -> bool {
        let (wish, wanted) = (self.traveller.wish, self.contact() + MARGIN);
        let (end, mut is_close) = (wish * moments[KNOTS - 1].times[2], Mask::splat(simd, false));
        self.visit_passers(
            simd,
            (0..KNOTS, Rect { low: end.min(Vec2::ZERO), high: end.max(Vec2::ZERO) }.grown(wanted)),
            #[inline(always)]
            |ahead, passers, on_floor, middles| {
                let SampleTimes { times, weights } = &moments[ahead];
                let (points, horizons) = (points(simd, passers, middles, weights), horizons(simd, passers));
                for half in 0..2 {
                    let from = scaled(splat(simd, wish), times[half]) - points[half];
                    let to = scaled(splat(simd, wish), times[half + 1]) - points[half + 1];
                    let is_near = nearest_squared(from, to).simd_lt(wanted * wanted);
                    is_close |= on_floor & horizons.simd_gt(times[half]) & is_near;
                }
            },
        );
        !is_close.any_true()
    }

    /// Of equals, the first.
    #[inline(always)]
    fn best_option<S: Simd>(
        &self,
        simd: S,
        moments: &[SampleTimes; KNOTS],
        limits: impl Iterator<Item = Limit>,
    ) -> Vec2 {
        let (traveller, options) = (self.traveller, options(simd, self.traveller));
        let mut costs = self.dangers(simd, moments, &options);
        for Limit { normal, offset } in limits {
            for (cost, option) in costs.iter_mut().zip(&options) {
                *cost += larger(-option.dot(splat(simd, normal)) + offset, 0.0) * TRESPASS;
            }
        }
        let mut least = Float::splat(simd, f32::INFINITY);
        for (cost, &option) in costs.iter_mut().zip(&options) {
            *cost += (option - splat(simd, traveller.aim)).length_squared();
            *cost += (option - splat(simd, traveller.velocity)).length_squared();
            // Waiting behind somebody who stands is cheaper than any single step round them, until patience runs out.
            let idling = larger(-option.length_squared().sqrt() + 0.5 * traveller.aim.length(), 0.0);
            *cost += idling * (4.0 * traveller.stalled.min(4.0));
            least = smaller(*cost, least);
        }
        let least = least.to_array().into_iter().fold(f32::INFINITY, crate::geometry::lesser);
        for (cost, option) in costs.iter().zip(&options) {
            let lane = cost.simd_eq(least).to_bitmask().trailing_zeros() as usize;
            if lane < LANES {
                return Vec2::new(option.x[lane], option.y[lane]);
            }
        }
        traveller.wish
    }

    #[inline(always)]
    fn dangers<S: Simd>(
        &self,
        simd: S,
        moments: &[SampleTimes; KNOTS],
        options: &[Vector<S>; BATCHES],
    ) -> [Float<S>; BATCHES] {
        let (contact, mut sums) = (self.contact(), [Float::splat(simd, 0.0); BATCHES]);
        let dread =
            if self.traveller.is_urged { URGED_DREAD * self.traveller.top_speed.min(1.0).powi(2) } else { DREAD };
        for (ahead, SampleTimes { times, weights }) in moments.iter().enumerate() {
            let reach = |time: f32| contact + MARGIN + self.traveller.top_speed * time;
            self.visit_passers(
                simd,
                (ahead..ahead + 1, Rect { low: Vec2::ZERO, high: Vec2::ZERO }.grown(reach(times[2]))),
                #[inline(always)]
                |_, passers, on_floor, middles| {
                    let (points, horizons) = (points(simd, passers, middles, weights), horizons(simd, passers));
                    for half in 0..2 {
                        let ([first, last], [from, to]) =
                            ([times[half], times[half + 1]], [points[half], points[half + 1]]);
                        let in_reach = nearest_squared(from, to).simd_lt(reach(last) * reach(last));
                        for lane in set_bits((on_floor & horizons.simd_gt(first) & in_reach).to_bitmask()) {
                            let soon = first + 0.25;
                            let weight = dread * (last - first + 0.05) * (1.0 - first / horizons[lane]) / (soon * soon);
                            let from = splat(simd, Vec2::new(from.x[lane], from.y[lane]));
                            let to = splat(simd, Vec2::new(to.x[lane], to.y[lane]));
                            for (&option, sum) in options.iter().zip(&mut sums) {
                                let squared = nearest_squared(scaled(option, first) - from, scaled(option, last) - to);
                                let depth = -squared.sqrt() + contact;
                                let close = larger(depth + MARGIN, 0.0);
                                *sum += (close * close * 0.7 + larger(depth, 0.0)) * weight;
                            }
                        }
                    }
                },
            );
        }
        sums
    }
}

/// Where people are at three moments, given where their middle control points are.
#[inline(always)]
fn points<S: Simd>(simd: S, passers: &Passers, middles: Vector<S>, weights: &[[f32; 2]; 3]) -> [Vector<S>; 3] {
    let (back, onward, mut points) = (load(simd, &passers.back), load(simd, &passers.onward), [middles; 3]);
    for (point, &[first, last]) in points.iter_mut().zip(weights) {
        *point = middles + (scaled(back, first) + scaled(onward, last));
    }
    points
}

#[inline(always)]
fn horizons<S: Simd>(simd: S, passers: &Passers) -> Float<S> {
    let stands = (load(simd, &passers.onward) - load(simd, &passers.back)).length_squared().simd_eq(0.0);
    stands.select(Float::splat(simd, STANDING_HORIZON), Float::splat(simd, HORIZON))
}

/// The wish first; then standing, going on, small changes to that, and two rings. None is above the top speed.
#[inline(always)]
fn options<S: Simd>(simd: S, traveller: &Traveller) -> [Vector<S>; BATCHES] {
    const HALF: f32 = std::f32::consts::FRAC_1_SQRT_2;
    const COMPASS: [[f32; LANES]; 2] =
        [[1.0, HALF, 0.0, -HALF, -1.0, -HALF, 0.0, HALF], [0.0, HALF, 1.0, HALF, 0.0, -HALF, -1.0, -HALF]];
    let Traveller { wish, aim, velocity, top_speed, .. } = *traveller;
    let turned = |cosine: f32, sine: f32| aim.rotate(Vec2::new(cosine, sine));
    let near = [
        wish,
        Vec2::ZERO,
        velocity,
        aim.midpoint(velocity),
        turned(0.96, 0.25),
        turned(0.96, -0.25),
        turned(0.85, 0.5),
        turned(0.85, -0.5),
    ];
    let near = Vector { x: Float::from_fn(simd, |lane| near[lane].x), y: Float::from_fn(simd, |lane| near[lane].y) };
    let (forward, compass) = (wish.try_normalize().unwrap_or(velocity.normalize_or(Vec2::X)), load(simd, &COMPASS));
    let (ring, limit) = (scaled(compass, forward.x) + scaled(compass.left(), forward.y), Float::splat(simd, top_speed));
    [
        near.limited(limit),
        (splat(simd, velocity) + scaled(ring, 0.45)).limited(limit),
        scaled(ring, 0.55 * top_speed),
        scaled(ring, top_speed),
    ]
}
