//! The strip of ground that a walker is about to cover, and the room beside it.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::agents::Agents;
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::{Follower, Ground, Mark, Place, Route, Terrain};
use crate::stored::{FAR, within};

pub(super) const MOST_SAMPLES: usize = 32;
/// The least distance between samples, in metres. For a larger body it is its width.
const LEAST_SPACING: f32 = 0.5;
/// With so many metres to a wall besides room for a body like the walker's, there is room for anybody.
const WIDE_ENOUGH: f32 = 3.0;
/// What is further above or below a passage, in metres, is not in it.
const HEADROOM: f32 = 1.9;
/// The share of each metre that takes a walker along a passage, from which it goes that way.
const SAME_WAY: f32 = 0.2;
/// How far along its route one looks to tell which way a walker is going: metres, and radii besides.
const OUTLOOK: (f32, f32) = (1.0, 4.0);

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Sample {
    pub point: Vec3,
    /// Metres from the first.
    pub along: f32,
    /// Metres to the true wall on the left and on the right, as far as that matters.
    room: [f32; 2],
    /// Whether a link leads to the next.
    is_link: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Passage {
    samples: [Sample; MOST_SAMPLES],
    count: usize,
    /// Of the walker.
    pub radius: f32,
}

/// Where a point is beside a passage.
#[derive(Clone, Copy)]
pub(super) struct Offset {
    /// Metres from its start; below 0 before that, and above its length beyond its end.
    pub along: f32,
    /// From the nearest point of its middle line.
    pub away: Vec2,
    /// The unit vector along it.
    pub direction: Vec2,
    /// Metres to the wall on the left and on the right.
    pub room: [f32; 2],
}

impl Passage {
    pub fn samples(&self) -> &[Sample] {
        &self.samples[..self.count]
    }

    pub fn spacing(&self) -> f32 {
        (2.0 * self.radius).max(LEAST_SPACING)
    }

    pub fn length(&self) -> f32 {
        self.samples().last().map_or(0.0, |last| last.along)
    }

    pub fn is_valid(&self) -> bool {
        let is_in_range = |&Sample { point: Vec3 { x, y, z }, along, room, .. }: &Sample| {
            within(FAR, [x, y, z, along, room[0], room[1], self.radius])
        };
        self.count <= MOST_SAMPLES && self.samples.iter().all(is_in_range)
    }

    /// `None` on another floor.
    pub fn offset_of(&self, point: Vec3) -> Option<Offset> {
        let (mut best, mut least) = (None, f32::MAX);
        for (index, pair) in self.samples().windows(2).enumerate() {
            let (from, to) = (pair[0].point, pair[1].point);
            let (direction, length) = (to - from).truncate().normalize_and_length();
            let ahead = (point - from).truncate().dot(direction);
            let foot = from.lerp(to, (ahead / length.max(1e-6)).clamp(0.0, 1.0));
            let away = (point - foot).truncate();
            let is_level = (from.z.min(to.z) - HEADROOM..from.z.max(to.z) + HEADROOM).contains(&point.z);
            if away.length_squared() < least && is_level {
                let low = if index == 0 { f32::MIN } else { 0.0 };
                let high = if index + 2 == self.count { f32::MAX } else { length };
                let room = [0, 1].map(|side| pair[0].room[side].min(pair[1].room[side]));
                least = away.length_squared();
                best = Some(Offset { along: pair[0].along + ahead.clamp(low, high), away, direction, room });
            }
        }
        best
    }

    /// The point on its middle line so many metres from its start, straight on beyond its end.
    pub fn point_at(&self, along: f32) -> Vec2 {
        let next = self.samples().partition_point(|sample| sample.along < along).clamp(1, self.count.max(2) - 1);
        let (from, to) = (self.samples[next - 1], self.samples[next]);
        from.point.truncate() + (to.point - from.point).truncate().normalize_or_zero() * (along - from.along)
    }

    /// Where the stretch ends, from `along` on, in which no body like the walker's could stand aside.
    pub fn end_of_narrows(&self, along: f32) -> f32 {
        let first = self.samples().partition_point(|sample| sample.along < along - self.spacing());
        let is_narrow = |sample: &Sample| sample.is_link || sample.room[0].max(sample.room[1]) < 3.0 * self.radius;
        let mut end = along;
        for pair in self.samples()[first..].windows(2) {
            if pair[0].along > end + 2.0 * self.spacing() {
                break;
            }
            end = if is_narrow(&pair[0]) { end.max(pair[1].along) } else { end };
        }
        end
    }

    /// Adds a place that is reached along the unit vector `direction`.
    fn push(&mut self, ground: &Ground, place: Place, direction: Vec2) {
        let reach = 3.0 * self.radius + WIDE_ENOUGH;
        let room = [direction.perp(), -direction.perp()]
            .map(|side| ground.distance_ahead(place, side, reach).map_or(FAR, |wall| wall + ground.inset()));
        self.push_point(place.position(), room);
    }

    fn push_point(&mut self, point: Vec3, room: [f32; 2]) {
        let along =
            self.samples().last().map_or(0.0, |last| last.along + last.point.truncate().distance(point.truncate()));
        self.samples[self.count] = Sample { point, along, room, is_link: false };
        self.count += 1;
    }
}

impl Locomotion {
    /// The unit vector along which an agent is heading. `None` for one who stands, or has no route.
    pub(super) fn course(&self, agents: &Agents, index: usize) -> Option<Vec2> {
        let (motion, here) = (&self.motions[index], agents.place(index).point);
        match motion.task.mode() {
            _ if agents.pose(index).is_held() => None,
            Mode::Walking | Mode::Crossing => Some(motion.direction(here)),
            Mode::Stray => (motion.leg.0 - here).try_normalize(),
            Mode::Standing | Mode::Driven => None,
        }
    }

    /// Whether the next metres of an agent's route lead along a passage, beside which it is at `offset`.
    pub(super) fn goes_along(&self, agents: &Agents, index: usize, passage: &Passage, offset: Offset) -> bool {
        let Some(course) = self.course(agents, index) else { return false };
        let (mut point, outlook) = (agents.position(index), OUTLOOK.0 + OUTLOOK.1 * agents.radius(index));
        let mut covered = 0.0;
        for next in self.route(index).take(4).filter(|_| self.task(index).mode() == Mode::Walking) {
            let stride = point.distance(next).min(outlook - covered);
            (point, covered) = (point.move_towards(next, stride), covered + stride);
        }
        let gain =
            passage.offset_of(point).filter(|_| covered > 0.0).map(|ahead| (ahead.along - offset.along) / covered);
        gain.unwrap_or(course.dot(offset.direction)) > SAME_WAY
    }

    /// Walks ahead of an agent as it would if it were alone, for up to `most` samples, 3 or more.
    pub(super) fn survey_passage(&self, agents: &Agents, index: usize, terrain: &Terrain, most: usize) -> Passage {
        let (ground, motion, radius) = (terrain.ground(), &self.motions[index], agents.radius(index));
        let mut passage = Passage { samples: [Sample::default(); MOST_SAMPLES], count: 0, radius };
        let (mut place, mut route) = (agents.place(index), motion.route);
        let (stride, mut direction) = (passage.spacing() / 2.0, self.course(agents, index).unwrap_or(Vec2::X));
        let landing = match motion.task.mode() {
            Mode::Stray => Some(motion.leg.0.extend(motion.leg.1)),
            _ => self.crossing(agents.id(index)).map(|(_, exit)| exit),
        };
        if let Some(landing) = landing {
            passage.push_point(place.position(), [FAR; 2]);
            place = ground.nearest_on(None, landing).0;
            if motion.task.mode() == Mode::Crossing {
                passage.samples[0].is_link = true;
                (0..2).for_each(|_| self.routes.advance(&mut route));
            } else {
                route = Route::straight_to(place.position());
            }
        }
        passage.push(ground, place, direction);
        while passage.count < most && place.point.distance(route.end.truncate()) > 0.01 {
            let from = place.point;
            for _ in 0..2 {
                let follower = Follower::alone(terrain, &self.routes, place, radius);
                let next = self.routes.ahead(&route).next().map_or(route.end, |waypoint| waypoint.position);
                direction = follower
                    .look(&mut route)
                    .map_or((next.truncate() - place.point).normalize_or(direction), |sight| {
                        sight.bearing.direction(place.point)
                    });
                let left = self.routes.remaining(&route, place.point);
                place = ground.slide(place, place.point + direction * stride.min(left));
                place = ground.clear_of_walls(place, ground.clearance(radius)).0;
            }
            let mut ahead = self.routes.ahead(&route);
            let link = ahead.next().filter(|next| matches!(next.mark, Mark::Link(_))).zip(ahead.next());
            let link = link.filter(|(start, _)| start.position.distance(place.position()) < 2.0 * stride + radius);
            if place.point.distance(from) > 0.1 * stride {
                passage.push(ground, place, direction);
            } else if link.is_none() {
                break;
            }
            if let Some((start, end)) = link.filter(|_| passage.count < most) {
                passage.samples[passage.count - 1].is_link = true;
                place = ground.nearest_on(None, end.position).0;
                passage.push(ground, place, (end.position - start.position).truncate().normalize_or(direction));
                (0..2).for_each(|_| self.routes.advance(&mut route));
            }
        }
        passage
    }
}
