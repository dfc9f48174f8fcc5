//! Dodges what the host moves. It will not swerve, so the walker does all of the avoiding.

use glam::Vec2;

use super::{Body, Limit};
use crate::geometry::{nearest_on_segment, sides};

/// The room that a walker leaves a moving obstacle beyond its own radius, in metres.
const MARGIN: f32 = 0.2;
/// What is slower than this share of its own speed, a walker goes round.
const OVERTAKEN: f32 = 0.8;

/// A moving outline with rounded edges; a disc has one corner.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hazard<'a> {
    /// Convex and counter-clockwise.
    pub corners: &'a [Vec2],
    pub rounding: f32,
    pub velocity: Vec2,
}

impl Hazard<'_> {
    /// The unit vector out of the hazard towards a point, and the distance, which is negative inside.
    pub fn clearance(&self, point: Vec2) -> (Vec2, f32) {
        let nearest = sides(self.corners).map(|(a, b)| point - nearest_on_segment(a, b, point));
        let away = nearest.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or(Vec2::X);
        let inside = self.corners.len() > 2 && sides(self.corners).all(|(a, b)| (b - a).perp_dot(point - a) > 0.0);
        let sign = if inside { -1.0 } else { 1.0 };
        ((away * sign).normalize_or(Vec2::X), sign * away.length() - self.rounding)
    }

    /// The edge, on the left for a `side` of 1 or else on the right, of the directions in which a disc at a point would
    /// hit it; and the distance along that to where the two touch.
    fn tangent(&self, point: Vec2, radius: f32, side: f32) -> Option<(Vec2, f32)> {
        let tangent = |corner: &Vec2| {
            let (unit, length) = (*corner - point).normalize_and_length();
            let sine = ((self.rounding + radius) / length).min(1.0);
            (unit * (1.0 - sine * sine).sqrt() + unit.perp() * (side * sine), length)
        };
        self.corners.iter().map(tangent).reduce(|a, b| if side * a.0.perp_dot(b.0) > 0.0 { b } else { a })
    }

    /// A velocity at `speed` that leads round it, for a body that would otherwise meet it within `horizon` seconds, and
    /// is quick enough. The body has `remaining` metres to go. `has_room` says whether the ground allows so many metres
    /// along a unit vector.
    pub fn detour(
        &self,
        body: &Body,
        preferred: Vec2,
        speed: f32,
        remaining: f32,
        horizon: f32,
        has_room: impl Fn(Vec2, f32) -> bool,
    ) -> Option<Vec2> {
        let ((outward, distance), closing) = (self.clearance(body.position), preferred - self.velocity);
        let (gap, approach) = (distance - body.radius, self.velocity.dot(outward).max(0.0) * horizon);
        let is_met =
            gap < (closing.length() * horizon).min(remaining + approach) + if approach > 0.0 { MARGIN } else { 0.0 };
        if gap <= 0.0 || !is_met || self.velocity.length() > OVERTAKEN * speed {
            return None;
        }
        let radius = body.radius + (1.2 * MARGIN).min(gap * 0.9);
        let [left, right] = [self.tangent(body.position, radius, 1.0)?, self.tangent(body.position, radius, -1.0)?];
        if left.0.perp_dot(closing) > 0.0 || right.0.perp_dot(closing) < 0.0 {
            return None;
        }
        let ways = [left, right].into_iter().filter(|&(edge, length)| has_room(edge, length + body.radius)).map(
            |(edge, _)| {
                // It moves along the edge as the hazard sees it.
                let (along, across) = (self.velocity.dot(edge), self.velocity.perp_dot(edge));
                self.velocity + edge * ((speed * speed - across * across).max(0.0).sqrt() - along)
            },
        );
        // Its present velocity counts most, so that the choice of side sticks.
        let trend = body.velocity.lerp(preferred, 0.3);
        ways.max_by(|a, b| a.dot(trend).total_cmp(&b.dot(trend)))
    }

    /// The limit that keeps a body clear for `horizon` seconds at the least cost to its `preferred`, among those
    /// that `top_speed` can meet. `None` if nothing that the body could do would bring the two together.
    pub fn dodge(&self, body: &Body, preferred: Vec2, top_speed: f32, horizon: f32) -> Option<Limit> {
        let (outward, distance) = self.clearance(body.position);
        let gap = distance - body.radius;
        let margin = MARGIN.min(gap / 2.0);
        // Staying in front of it does for a while; getting out of its way does for good.
        let hold_off = Limit { normal: outward, offset: self.velocity.dot(outward) - (gap - MARGIN) / horizon };
        if hold_off.offset < -top_speed {
            return None;
        }
        let passing = [1.0, -1.0].map(|side: f32| {
            let normal =
                self.tangent(body.position, body.radius + margin, side).map_or(outward, |edge| edge.0).perp() * side;
            Limit { normal, offset: self.velocity.dot(normal) }
        });
        // Judged mostly by the present velocity, so that the choice of side sticks.
        let trend = body.velocity.lerp(preferred, 0.3);
        let effort =
            |limit: &Limit| limit.offset - trend.dot(limit.normal) + 10.0 * (limit.offset - top_speed).max(0.0);
        let fleeing = |limit: &Limit| effort(limit) + 2.0 * limit.offset.max(0.0);
        let pass = passing.into_iter().min_by(|a, b| effort(a).total_cmp(&effort(b)));
        let best = pass.filter(|pass| gap > 0.0 && effort(pass) < fleeing(&hold_off)).unwrap_or(hold_off);
        Some(Limit { offset: best.offset.min(0.98 * top_speed), ..best })
    }
}
