//! Leads late comers round the crowd at their target, to the side where it is thinnest. So it fills all round.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::arrival_crowds::{COURTESY, SIDES, depth_of, middle_of};
use super::columns::Signal;
use crate::agents::Agents;
use crate::ids::AgentId;
use crate::navigation::Ground;

/// The metres further from its target that a walker would rather stay than walk one metre more round the crowd.
const RELUCTANCE: f32 = 0.12;
/// The cosine of the angle from the middle of its side at which it turns in.
const TURNING_IN: f32 = 0.97;
/// The cosine and sine of 18°. On its way round it heads from three to eight such turns off the target, and on its way
/// in up to four: the least that is free.
const TURN: Vec2 = Vec2::new(0.951_056_5, 0.309_017);
const TURNS_ROUND: std::ops::Range<usize> = 3..9;
const TURNS_IN: std::ops::Range<usize> = 0..5;
/// How far a way must be free, and by what gap, on its way round and on its way in. In the walker's radii.
const CLEARANCE_ROUND: [f32; 2] = [3.0, 0.25];
const CLEARANCE_IN: [f32; 2] = [0.4, 0.1];
/// Its speed at most, in m/s and radii per second besides.
const STROLL: (f32, f32) = (1.0, 3.0);
/// Seconds of being held up after which it goes on to the next stage.
const PATIENCE: f32 = 1.5;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Stage {
    GoingRound,
    /// It slips into the nearest nook, which packs the crowd.
    GoingIn,
    InPlace,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Skirter {
    agent: AgentId,
    /// The end of its route when it chose.
    center: Vec2,
    side: u8,
    stage: Stage,
    /// The seconds for which it has been held up in that stage.
    held_up: f32,
    /// Whether it will choose a side again if it comes to stick out of the crowd.
    may_retry: bool,
}

impl Skirter {
    pub fn is_valid(&self) -> bool {
        usize::from(self.side) < SIDES && self.center.is_finite() && self.held_up.is_finite()
    }
}

impl Locomotion {
    fn skirter(&self, agent: AgentId) -> Result<&Skirter, usize> {
        self.skirters.binary_search_by_key(&agent, |skirter| skirter.agent).map(|entry| &self.skirters[entry])
    }

    /// Whether it has chosen its side of a crowd.
    pub(super) fn is_joining_crowd(&self, agent: AgentId) -> bool {
        self.skirter(agent).is_ok()
    }

    /// Whether it has yet to find its place there.
    pub(super) fn skirts(&self, agent: AgentId) -> bool {
        self.skirter(agent).is_ok_and(|skirter| skirter.stage != Stage::InPlace)
    }

    /// Has a walker choose its side, if it is near a crowd at its target.
    pub(super) fn approach_crowd(&mut self, agents: &Agents, index: usize, ground: &Ground) {
        let (agent, center) = (agents.id(index), self.motions[index].route.end.truncate());
        if let Err(entry) = self.skirter(agent)
            && let Some(sides) = self.sides_for(agents, index, &self.skirters)
            && agents.place(index).point.distance(center) < depth_of(sides.into_iter().fold(0.0, f32::max)) + COURTESY
        {
            let side = self.best_side(agents, index, sides, ground);
            self.skirters.insert(
                entry,
                Skirter { agent, center, side, stage: Stage::GoingRound, held_up: 0.0, may_retry: true },
            );
        }
    }

    /// The sum of the squared radii on each side of the crowd at a walker's target, with the `skirters` bound there.
    fn sides_for(&self, agents: &Agents, index: usize, skirters: &[Skirter]) -> Option<[f32; SIDES]> {
        let (center, radius) = (self.motions[index].route.end.truncate(), agents.radius(index));
        let mut sides = self.arrival_crowds.sides(self.target(index)?)?;
        for other in skirters.iter().filter(|other| other.center.distance(center) < radius) {
            sides[usize::from(other.side)] += radius * radius;
        }
        Some(sides)
    }

    fn best_side(&self, agents: &Agents, index: usize, sides: [f32; SIDES], ground: &Ground) -> u8 {
        let ((end, _), radius) = (ground.nearest_on(None, self.motions[index].route.end), agents.radius(index));
        let outward = (agents.place(index).point - end.point).normalize_or(Vec2::X);
        let costs: [f32; SIDES] = std::array::from_fn(|side| {
            let (way, depth) = (middle_of(side), depth_of(sides[side] + radius * radius));
            // If walls are on every side, it stays on its own.
            let walled =
                if ground.distance_ahead(end, way, depth).is_some() { 1e3 * (2.0 - outward.dot(way)) } else { 0.0 };
            depth + RELUCTANCE * depth * outward.angle_to(way).abs() + walled
        });
        (0..SIDES).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0) as u8
    }

    /// Where a step is `dt` seconds.
    pub fn skirt_arrival_crowds(&mut self, agents: &mut Agents, ground: &Ground, dt: f32) {
        let mut skirters = std::mem::take(&mut self.skirters);
        skirters.reserve(agents.len().min(256).saturating_sub(skirters.len()));
        skirters.retain(|skirter| {
            let motion = agents.find(skirter.agent).map(|agent| &self.motions[agent.index]);
            motion.is_some_and(|own| own.task.is_on_route() && own.route.end.truncate().distance(skirter.center) < 0.5)
        });
        for entry in 0..skirters.len() {
            let index = agents.find(skirters[entry].agent).map(|agent| agent.index);
            let Some(index) = index.filter(|&index| agents.schedule(index).is_due() && !agents.pose(index).is_held())
            else {
                continue;
            };
            let mut skirter = skirters[entry];
            skirter.held_up +=
                self.skirt(agents, index, &skirter, ground) * dt * f32::from(agents.schedule(index).steps);
            if skirter.held_up > PATIENCE {
                skirter = self.next_stage(agents, index, skirter, &skirters, ground);
                (self.motions[index].nearest, self.motions[index].stalled) = (f32::MAX, 0.0);
            }
            match skirter.stage {
                // Going round is no stall.
                Stage::GoingRound => self.motions[index].stalled = 0.0,
                Stage::GoingIn => {}
                Stage::InPlace => self.signals[index] = self.signals[index].max(Signal::Obstructed),
            }
            skirters[entry] = skirter;
        }
        self.skirters = skirters;
    }

    fn next_stage(&self, agents: &Agents, index: usize, skirter: Skirter, all: &[Skirter], ground: &Ground) -> Skirter {
        let skirter = Skirter { held_up: 0.0, ..skirter };
        if skirter.stage == Stage::GoingRound {
            return Skirter { stage: Stage::GoingIn, ..skirter };
        }
        let distance = agents.place(index).point.distance(skirter.center);
        let sticks_out = |sides: &[f32; SIDES]| {
            distance > depth_of(sides.iter().sum::<f32>() / SIDES as f32) + 0.5 * agents.radius(index)
        };
        match self.sides_for(agents, index, all).filter(|sides| skirter.may_retry && sticks_out(sides)) {
            Some(sides) => Skirter {
                side: self.best_side(agents, index, sides, ground),
                stage: Stage::GoingRound,
                may_retry: false,
                ..skirter
            },
            None => Skirter { stage: Stage::InPlace, ..skirter },
        }
    }

    /// Returns how fast its patience runs out.
    fn skirt(&mut self, agents: &mut Agents, index: usize, skirter: &Skirter, ground: &Ground) -> f32 {
        let (motion, place, radius) = (&self.motions[index], agents.place(index), agents.radius(index));
        let (inward, course) = ((skirter.center - place.point).normalize_or_zero(), motion.direction(place.point));
        // Each turns in somewhere else within its side, or they would stand in rays.
        let spread = (skirter.agent.to_bits() % 8 * 3 % 8) as f32 / 8.0 - 0.44;
        let way = middle_of(skirter.side.into()).rotate(Vec2::new(1.0, 0.8 * spread)).normalize();
        let goes_round = skirter.stage == Stage::GoingRound;
        if goes_round && -inward.dot(way) > TURNING_IN {
            return f32::MAX;
        }
        let [outlook, gap] = if goes_round { CLEARANCE_ROUND } else { CLEARANCE_IN }.map(|radii| radii * radius);
        agents.list_heeded(index, CLEARANCE_ROUND[0] * radius, &mut self.near);
        self.near.retain(|&other| {
            let is_at_center =
                agents.place(other).point.distance(skirter.center) < 2.0 * (radius + agents.radius(other));
            !self.motions[other].task.is_under_way() && (is_at_center || self.journeys[other].crowd_share > 0.0)
        });
        if self.near.is_empty() && !goes_round {
            return 0.0;
        }
        let is_free = |direction: &Vec2| {
            self.near.iter().all(|&other| {
                let offset = agents.place(other).point - place.point;
                let ahead = offset.dot(*direction);
                ahead <= 0.0
                    || (offset - *direction * ahead.min(outlook)).length() > radius + gap + agents.radius(other)
            })
        };
        let turning =
            |start: Vec2, turn: Vec2| std::iter::successors(Some(start), move |&last| Some(turn.rotate(last)));
        let [left, right] = [TURN, TURN * Vec2::new(1.0, -1.0)];
        let direction = if goes_round {
            // From afar it only drifts to that side.
            let least = TURNS_ROUND.start - usize::from(self.near.is_empty());
            turning(inward, if inward.perp_dot(way) > 0.0 { left } else { right })
                .take(TURNS_ROUND.end)
                .skip(least)
                .find(is_free)
        } else {
            turning(course, left)
                .zip(turning(course, right))
                .take(TURNS_IN.end)
                .flat_map(<[Vec2; 2]>::from)
                .find(is_free)
        };
        let is_walled =
            |&way: &Vec2| ground.distance_ahead(place, way, ground.clearance(radius) + outlook / 4.0).is_some();
        let Some(direction) = direction.filter(|way| !is_walled(way)) else {
            return if goes_round { 3.0 } else { f32::MAX };
        };
        let (steering, body) = agents.steering_mut(index);
        let speed = steering.top_speed.min((STROLL.0 + STROLL.1 * radius) * if goes_round { 1.0 } else { 0.5 });
        if steering.input.remaining > 0.0 {
            steering.input.preferred_velocity = direction * speed.min(2.0 * steering.input.remaining);
            if !goes_round {
                // Like one who stands, it then minds nothing but what it touches.
                steering.input.remaining = 0.0;
            } else if !body.preferred_direction.is_making_way() {
                let turn = Vec2::new(course.dot(direction), course.perp_dot(direction));
                body.preferred_direction = body.preferred_direction.rotated(turn);
            }
        }
        let progress = body.velocity.dot(if goes_round { direction } else { course });
        match (progress < 0.25 * speed, goes_round) {
            (false, _) => 0.05,
            (true, true) => 1.0,
            (true, false) => 0.5,
        }
    }
}
