//! The strip of ground that a walker is about to cover, and the room beside it.

use std::ops::Range;

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::agents::Agents;
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::{Follower, Ground, Mark, Place, Route, Terrain};
use crate::stored::{FAR, up_to, within};

/// The most straight stretches in a passage, and the most body widths that it is long.
const MOST_SAMPLES: usize = 64;
const LONGEST: usize = 512;
/// The least that counts as a body's width, in metres.
const LEAST_SPACING: f32 = 0.5;
/// Open ground that ends within so many widths, such as a stair's landing, has no room for a queue.
const LANDING: f32 = 8.0;
/// With so many metres to a wall besides room for a body like the walker's, there is room for anybody.
const WIDE_ENOUGH: f32 = 3.0;
/// What is further above or below a passage, in metres, is not in it.
const HEADROOM: f32 = 1.9;
/// The share of each metre that takes a walker along a passage, from which it goes that way.
const SAME_WAY: f32 = 0.2;
/// The cosine below which a walker is against a passage, wherever it goes next.
const HEAD_ON: f32 = -0.6;
/// How far along its route one looks to tell which way a walker is going: metres, and radii besides.
const OUTLOOK: (f32, f32) = (1.0, 4.0);

/// The start of a straight stretch.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Sample {
    point: Vec3,
    /// The unit vector to the next.
    direction: Vec2,
    /// Metres from the first.
    along: f32,
    /// Metres to the true wall on the left and on the right, as far as that matters.
    room: [f32; 2],
    /// Whether a link leads to the next.
    is_link: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Passage {
    /// In halves, since serde takes no longer array.
    samples: [[Sample; MOST_SAMPLES / 2]; 2],
    count: usize,
    /// Of the walker.
    pub radius: f32,
    pub avoids: u32,
    /// Whether the walker's way ends with it.
    pub is_whole: bool,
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
    fn samples(&self) -> &[Sample] {
        &self.samples.as_flattened()[..self.count]
    }

    /// The unit of its lengths: about a body's width, in metres.
    pub fn spacing(&self) -> f32 {
        (2.0 * self.radius).max(LEAST_SPACING)
    }

    pub fn length(&self) -> f32 {
        self.samples().last().map_or(0.0, |last| last.along)
    }

    pub fn is_valid(&self) -> bool {
        let is_in_range = |&Sample { point: Vec3 { x, y, z }, direction, along, room, .. }: &Sample| {
            within(FAR, [x, y, z, along, room[0], room[1]]) && within(2.0, direction.to_array())
        };
        (1..=MOST_SAMPLES).contains(&self.count) && up_to(5.0, [self.radius]) && self.samples().iter().all(is_in_range)
    }

    /// `None` on another floor.
    pub fn offset_of(&self, point: Vec3) -> Option<Offset> {
        let (mut best, mut least) = (None, f32::MAX);
        for (index, pair) in self.samples().windows(2).enumerate() {
            let (Sample { point: from, direction, along, is_link, .. }, to) = (pair[0], pair[1].point);
            let (offset, length) = ((point - from).truncate(), pair[1].along - along);
            let ahead = offset.dot(direction);
            let away = offset - direction * ahead.max(0.0).min(length);
            if away.length_squared() >= least {
                continue;
            }
            let level = from.z + (to.z - from.z) * (ahead / length.max(1e-6)).clamp(0.0, 1.0);
            let (bottom, top) = if is_link { (from.z.min(to.z), from.z.max(to.z)) } else { (level, level) };
            if (bottom - HEADROOM..top + HEADROOM).contains(&point.z) {
                let low = if index == 0 { f32::MIN } else { 0.0 };
                let high = if index + 2 == self.count { f32::MAX } else { length };
                let room = [0, 1].map(|side| pair[0].room[side].min(pair[1].room[side]));
                least = away.length_squared();
                best = Some(Offset { along: along + ahead.max(low).min(high), away, direction, room });
            }
        }
        best
    }

    /// The point on its middle line so many metres from its start, straight on beyond its ends.
    pub fn point_at(&self, along: f32) -> Vec3 {
        let samples = self.samples();
        let next = samples.partition_point(|sample| sample.along < along).min(self.count - 1).max(1);
        let (from, to) = (samples[next - 1], samples[next.min(self.count - 1)]);
        let share = ((along - from.along) / (to.along - from.along).max(1e-6)).clamp(0.0, 1.0);
        (from.point.truncate() + from.direction * (along - from.along)).extend(from.point.lerp(to.point, share).z)
    }

    /// Points of its middle line, a width apart, for its first `length` metres; and both ends of each link.
    pub fn points(&self, length: f32) -> impl Iterator<Item = Vec3> + '_ {
        let end = length.min(self.length());
        let count = ((end / self.spacing()).ceil() as usize).min(2 * LONGEST);
        let links = self.samples().windows(2).filter(move |pair| pair[0].is_link && pair[0].along <= end);
        (0..=count)
            .map(move |index| self.point_at((index as f32 * self.spacing()).min(end)))
            .chain(links.flat_map(|pair| [pair[0].point, pair[1].point]))
    }

    /// The stretch, if one begins within a few widths of `along`, in which nobody like the walker could stand aside.
    pub fn narrows(&self, along: f32) -> Option<Range<f32>> {
        let mut narrows: Option<Range<f32>> = None;
        for pair in self.samples().windows(2).filter(|pair| pair[1].along > along - self.spacing()) {
            if pair[0].along > narrows.as_ref().map_or(along, |known| known.end) + LANDING * self.spacing() {
                break;
            }
            if self.is_narrow(&pair[0]) {
                narrows = Some(narrows.map_or(pair[0].along, |known| known.start)..pair[1].along);
            }
        }
        narrows
    }

    fn is_narrow(&self, sample: &Sample) -> bool {
        sample.is_link || sample.room[0].max(sample.room[1]) < 3.0 * self.radius
    }
}

/// Builds a passage, with one sample for each stretch that is straight and of even width.
struct Survey<'a> {
    ground: &'a Ground,
    passage: Passage,
    /// How far the last stretch goes for each metre along it, as it began.
    course: Vec3,
    /// Metres along the passage at which it was last narrow.
    last_narrow: f32,
}

impl Survey<'_> {
    fn is_full(&self) -> bool {
        self.passage.count + 2 > MOST_SAMPLES
    }

    /// Adds a place that is reached along the unit vector `direction`.
    fn add_place(&mut self, place: Place, direction: Vec2) {
        let reach = 3.0 * self.passage.radius + WIDE_ENOUGH;
        let room = [direction.perp(), -direction.perp()]
            .map(|side| self.ground.distance_ahead(place, side, reach).map_or(FAR, |wall| wall + self.ground.inset()));
        self.add(place.position(), room);
    }

    fn add(&mut self, point: Vec3, room: [f32; 2]) {
        let (mut sample, tolerance) = (Sample { point, room, ..Sample::default() }, self.passage.spacing() / 8.0);
        let goes_on = self.passage.samples().last_chunk().is_some_and(|[start, end]| {
            let expected = start.point + self.course * start.point.truncate().distance(point.truncate());
            let is_alike = |side: usize| (start.room[side] - room[side]).abs() < tolerance + 0.1 * room[side];
            let is_even =
                |other: &Sample| !other.is_link && self.passage.is_narrow(other) == self.passage.is_narrow(&sample);
            expected.distance(point) < tolerance && is_alike(0) && is_alike(1) && is_even(start) && is_even(end)
        });
        self.passage.count -= usize::from(goes_on);
        let samples = self.passage.samples.as_flattened_mut();
        if let Some(last) = samples[..self.passage.count].last_mut() {
            let length;
            (last.direction, length) = (point - last.point).truncate().normalize_and_length();
            sample.along = last.along + length;
            self.course = if goes_on { self.course } else { (point - last.point) / length.max(1e-6) };
        }
        samples[self.passage.count] = sample;
        self.passage.count += 1;
        self.last_narrow = if self.passage.is_narrow(&sample) { sample.along } else { self.last_narrow };
    }

    /// Has a link lead on from the last place.
    fn begin_link(&mut self) {
        self.passage.samples.as_flattened_mut()[self.passage.count - 1].is_link = true;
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
        // Round a hairpin, one who comes the other way soon heads the same way too.
        course.dot(offset.direction) > HEAD_ON && gain.unwrap_or(course.dot(offset.direction)) > SAME_WAY
    }

    /// Walks ahead of an agent as it would if it were alone, for so many `widths` on the ground. If it goes
    /// `through_narrows`, those count from their end.
    pub(super) fn survey_passage(
        &self,
        agents: &Agents,
        index: usize,
        terrain: &Terrain,
        widths: usize,
        through_narrows: bool,
    ) -> Passage {
        let (ground, motion, radius) = (terrain.ground(), &self.motions[index], agents.radius(index));
        let samples = [[Sample::default(); MOST_SAMPLES / 2]; 2];
        let passage = Passage { samples, count: 0, radius, avoids: agents.presence(index).avoids, is_whole: false };
        let (spacing, mut place, mut route) = (passage.spacing(), agents.place(index), motion.route);
        let mut survey = Survey { ground, passage, course: Vec3::ZERO, last_narrow: 0.0 };
        let (stride, mut direction) = (spacing / 2.0, self.course(agents, index).unwrap_or(Vec2::X));
        let landing = match motion.task.mode() {
            Mode::Stray => Some(motion.leg.0.extend(motion.leg.1)),
            _ => self.crossing(agents.id(index)).map(|(_, exit)| exit),
        };
        if let Some(landing) = landing {
            survey.add(place.position(), [FAR; 2]);
            place = ground.nearest_on(None, landing).0;
            if motion.task.mode() == Mode::Crossing {
                survey.begin_link();
                (0..2).for_each(|_| self.routes.advance(&mut route));
            } else {
                route = Route::straight_to(place.position());
            }
        }
        survey.add_place(place, direction);
        for count in 0..LONGEST {
            survey.passage.is_whole = place.point.distance(route.end.truncate()) <= 0.01;
            let is_in_narrows =
                through_narrows && survey.passage.length() < survey.last_narrow + widths as f32 * spacing;
            if survey.passage.is_whole || survey.is_full() || count >= widths && !is_in_narrows {
                break;
            }
            let from = place.point;
            for _ in 0..2 {
                let sight = Follower::alone(terrain, &self.routes, place, radius).look(&mut route);
                let blindly = || (self.routes.next_point(&route).truncate() - place.point).normalize_or(direction);
                direction = sight.map_or_else(blindly, |sight| sight.bearing.direction(place.point));
                let left = self.routes.remaining(&route, place.point);
                place = ground.slide(place, place.point + direction * stride.min(left));
                place = ground.clear_of_walls(place, ground.clearance(radius)).0;
            }
            let mut ahead = self.routes.ahead(&route);
            let link = ahead.next().filter(|next| matches!(next.mark, Mark::Link(_))).zip(ahead.next());
            let link = link.filter(|(start, _)| start.position.distance(place.position()) < spacing + radius);
            if place.point.distance(from) > 0.1 * stride {
                survey.add_place(place, direction);
            } else if link.is_none() {
                survey.passage.is_whole = true;
                break;
            }
            if let Some((start, end)) = link {
                survey.begin_link();
                place = ground.nearest_on(None, end.position).0;
                survey.add_place(place, (end.position - start.position).truncate().normalize_or(direction));
                survey.last_narrow = survey.passage.length();
                (0..2).for_each(|_| self.routes.advance(&mut route));
            }
        }
        survey.passage
    }
}
