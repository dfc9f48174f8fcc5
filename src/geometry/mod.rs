//! Plane geometry that every model shares.

mod facing;
mod polygon;
mod sorting;

use glam::Vec2;

pub use facing::Facing;
pub(crate) use facing::far_along;
pub(crate) use polygon::Polygon;
pub(crate) use sorting::{SharedSort, Sorted, rank_of};

/// Twice the signed area of the triangle: positive when `c` lies to the left of the line from `a` to `b`.
///
/// Products of `f32` differences fit an `f64`, so the sign is exact for the coordinates that a mesh holds.
#[inline]
pub(crate) fn orientation(a: Vec2, b: Vec2, c: Vec2) -> f64 {
    let a = a.as_dvec2();
    (b.as_dvec2() - a).perp_dot(c.as_dvec2() - a)
}

/// Like `f32::min`, in one instruction, for numbers that are never NaN.
#[inline]
pub(crate) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// Like `f32::max`; see [`lesser`].
#[inline]
pub(crate) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// The point of the segment from `a` to `b` that is nearest to `point`.
#[inline]
pub(crate) fn nearest_on_segment(a: Vec2, b: Vec2, point: Vec2) -> Vec2 {
    let along = b - a;
    let reach = (point - a).dot(along);
    let length_squared = along.length_squared();
    if reach <= 0.0 {
        a
    } else if reach >= length_squared {
        b
    } else {
        a + along * (reach / length_squared)
    }
}

/// Whether a counter-clockwise triangle holds `point`, edges included.
#[inline]
pub(crate) fn triangle_contains([a, b, c]: [Vec2; 3], point: Vec2) -> bool {
    orientation(a, b, point) >= 0.0 && orientation(b, c, point) >= 0.0 && orientation(c, a, point) >= 0.0
}

/// The point of a counter-clockwise triangle that is nearest to `point`.
pub(crate) fn nearest_in_triangle(corners: [Vec2; 3], point: Vec2) -> Vec2 {
    if triangle_contains(corners, point) { point } else { nearest_on_outline(&corners, point) }
}

/// The point on a closed outline that is nearest to `point`.
pub(crate) fn nearest_on_outline(outline: &[Vec2], point: Vec2) -> Vec2 {
    sides(outline)
        .map(|(a, b)| nearest_on_segment(a, b, point))
        .min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)))
        .unwrap_or(point)
}

/// A point, and then those within two roundings of it on the plane, for where it may have been rounded to the wrong
/// side of a line.
pub(crate) fn roundings(point: Vec2) -> impl Iterator<Item = Vec2> {
    let grain = point.abs().max(Vec2::ONE) * f32::EPSILON;
    let ways = [Vec2::X, Vec2::Y, Vec2::ONE, Vec2::new(1.0, -1.0)];
    let others = [1.0, -1.0, 2.0, -2.0].into_iter().flat_map(move |count| ways.map(|way| point + way * count * grain));
    std::iter::once(point).chain(others)
}

/// Each side of a closed outline, as its start and end.
pub(crate) fn sides<T: Copy>(outline: &[T]) -> impl Iterator<Item = (T, T)> + '_ {
    outline.iter().copied().zip(outline.iter().copied().cycle().skip(1))
}

/// How far along the segment from `a` to `b`, from 0 to 1, it passes through the segment from `c` to `d`.
/// Segments that only touch do not cross.
pub(crate) fn crossing(a: Vec2, b: Vec2, c: Vec2, d: Vec2) -> Option<f64> {
    let (before, after) = (orientation(c, d, a), orientation(c, d, b));
    (before * after < 0.0 && orientation(a, b, c) * orientation(a, b, d) < 0.0).then(|| before / (before - after))
}

/// The part of an outline that lies within a convex, counter-clockwise `window`. Parts of a concave outline
/// that come apart stay joined by sides of no area.
pub(crate) fn clip(outline: &[Vec2], window: &[Vec2]) -> Vec<Vec2> {
    let mut kept = outline.to_vec();
    for (from, to) in sides(window) {
        let mut inside = Vec::with_capacity(kept.len() + 2);
        for (a, b) in sides(&kept) {
            let (before, after) = (orientation(from, to, a), orientation(from, to, b));
            inside.extend((before >= 0.0).then_some(a));
            inside.extend((before * after < 0.0).then(|| a.lerp(b, (before / (before - after)) as f32)));
        }
        kept = inside;
    }
    kept
}

/// The smallest convex outline around some points, counter-clockwise.
pub(crate) fn convex_hull(points: &[Vec2]) -> Vec<Vec2> {
    let mut sorted = points.to_vec();
    sorted.shared_sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut hull: Vec<Vec2> = Vec::new();
    for _ in ["lower half", "upper half"] {
        let start = hull.len();
        for &point in &sorted {
            while matches!(hull[start..], [.., a, b] if orientation(a, b, point) <= 0.0) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        sorted.reverse();
    }
    hull
}

/// The unit vector at `angle` radians counter-clockwise from +x, with the same bits on every platform.
pub(crate) fn direction(angle: f32) -> Vec2 {
    let (sine, cosine) = libm::sincosf(angle);
    Vec2::new(cosine, sine)
}
