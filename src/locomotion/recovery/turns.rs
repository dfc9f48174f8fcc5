//! A turn reserves a passage for one walker, its holder, and for those who go the same way with it.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::clearing::{Attempt, Occupant, Role, off_walls};
use super::passage::{MOST_SAMPLES, Passage};
use super::{AT_STANDSTILL, HELD_UP};
use crate::agents::Agents;
use crate::clock::Clock;
use crate::geometry::{SharedSort, rank_of};
use crate::ids::AgentId;
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::Terrain;
use crate::ranges::LONGEST;
use crate::steering::{PreferredDirection, RIGHT_OF_WAY};
use crate::stored::within;

/// Seconds for which others may follow the first holder through.
const QUOTA: f32 = 30.0;
/// Whoever has made headway within these seconds is getting on.
const GETTING_ON: f32 = 2.0;
/// Seconds for which a walker leaves a passage to those who are getting on in it, against it or its own way. Stopping a
/// stream costs everybody more than it gains.
const BEHIND_OTHER_SIDE: f32 = 45.0;
const BEHIND_OWN_SIDE: f32 = 120.0;
/// Seconds without headway that each attempt to clear the passage is given, and how many there are.
const ATTEMPT: f32 = 2.0;
const ATTEMPTS: u32 = 7;
/// The attempt in which the holder itself backs out, so that whoever it has cornered can follow.
const RETREAT: u32 = 4;
/// How far ahead of its holder a passage is kept clear in open ground, in its samples.
const LEAD: f32 = 3.0;
/// No turn begins within so many samples of the holder of another.
const TURNS_APART: f32 = 8.0;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Turn {
    holder: AgentId,
    passage: Passage,
    /// Metres along the passage: the furthest that the holder has been, and where it will be through.
    reached: f32,
    front: f32,
    /// Seconds since the turn began or its first holder got through, and since its holder last gained ground.
    age: f32,
    idle: f32,
    is_first: bool,
}

impl Turn {
    fn new(holder: AgentId, passage: Passage) -> Self {
        Self { holder, reached: 0.0, front: 2.0 * passage.spacing(), age: 0.0, idle: 0.0, is_first: true, passage }
    }

    pub fn is_valid(&self) -> bool {
        self.passage.is_valid() && within(LONGEST, [self.reached, self.front, self.age, self.idle])
    }
}

impl Locomotion {
    /// One who `is_queueing` gets a turn only if the whole queue stands still, and ends within its passage.
    pub(super) fn begin_turn(&mut self, agents: &Agents, index: usize, terrain: &Terrain, now: f32, is_queueing: bool) {
        // Turns side by side would only undo each other.
        let is_near = |turn: &Turn| {
            let holder = agents.find(turn.holder).map(|holder| agents.position(holder.index) - agents.position(index));
            holder.is_some_and(|offset| offset.length() < TURNS_APART * turn.passage.spacing())
        };
        if self.recovery.turns.iter().any(is_near) {
            return;
        }
        let passage = self.survey_passage(agents, index, terrain, MOST_SAMPLES);
        self.list_occupants(agents, index, &passage, f32::MAX);
        let end = (MOST_SAMPLES as f32 - 2.0 * LEAD) * passage.spacing();
        let waited = self.waiting_time(agents, index, now);
        let is_hopeful = |other: &Occupant| {
            let its = &self.motions[other.index];
            let is_walking = matches!(its.task.mode(), Mode::Walking | Mode::Crossing);
            let is_getting_on = is_walking && its.stalled < GETTING_ON && its.pace > HELD_UP;
            let patience = match other.goes_along {
                true if is_queueing && (other.offset.along > end || its.stalled < 2.0 * AT_STANDSTILL) => f32::MAX,
                _ if !is_getting_on => 0.0,
                true => BEHIND_OWN_SIDE,
                false => BEHIND_OTHER_SIDE,
            };
            other.offset.along > 0.0 && waited < patience
        };
        if self.recovery.clearing.occupants.iter().any(is_hopeful) {
            return;
        }
        self.journeys[index].last_turn = now;
        self.recovery.count += 1;
        let turn = match self.head_of_queue(agents, &passage, now) {
            Some(head) => Turn::new(agents.id(head), self.survey_passage(agents, head, terrain, MOST_SAMPLES)),
            None => Turn::new(agents.id(index), passage),
        };
        self.recovery.turns.push(turn);
    }

    /// The foremost of those listed who stand close behind each other at the start of a passage, all going its way.
    fn head_of_queue(&mut self, agents: &Agents, passage: &Passage, now: f32) -> Option<usize> {
        let mut queue = std::mem::take(&mut self.recovery.clearing.occupants);
        queue.retain(|other| {
            other.goes_along && other.gap < 0.0 && self.waiting_time(agents, other.index, now) > GETTING_ON
        });
        queue.shared_sort_by_key(|other| (rank_of(other.offset.along), other.index));
        let (mut head, mut reached) = (None, 0.0);
        for Occupant { index, offset, .. } in queue.iter().filter(|other| other.offset.along > 0.0) {
            if offset.along > reached + 1.5 * passage.spacing() {
                break;
            }
            (head, reached) = (Some(*index), offset.along);
        }
        self.recovery.clearing.occupants = queue;
        head
    }

    /// For one who waits at a link until those on it are off: that is no reason to end its turn.
    pub(in crate::locomotion) fn excuse_wait(&mut self, agent: AgentId) {
        self.recovery.turns.iter_mut().filter(|turn| turn.holder == agent).for_each(|turn| turn.idle = 0.0);
    }

    pub(super) fn take_turns(&mut self, agents: &mut Agents, terrain: &Terrain, clock: &Clock) {
        let mut turns = std::mem::take(&mut self.recovery.turns);
        turns.retain_mut(|turn| self.take_turn(agents, turn, terrain, clock).is_some());
        self.recovery.turns = turns;
    }

    /// `None` once it is over.
    fn take_turn(&mut self, agents: &mut Agents, turn: &mut Turn, terrain: &Terrain, clock: &Clock) -> Option<()> {
        let (holder, along) = self.holder_of(agents, turn).or_else(|| self.hand_on(agents, turn))?;
        // An older turn has taken it in, or needs it out of the way.
        matches!(self.recovery.clearing.role(holder), Role::Free | Role::ClearingLanding | Role::Landing)
            .then_some(())?;
        let spacing = turn.passage.spacing();
        turn.age += if turn.is_first { 0.0 } else { clock.step_seconds() };
        // Large and slow bodies take longer over everything.
        turn.idle += clock.step_seconds() * (agents.steering(holder).top_speed / spacing).clamp(0.1, 1.0);
        if along > turn.reached + 0.3 * spacing {
            (turn.reached, turn.idle) = (along, 0.0);
        }
        let attempt = (turn.idle / ATTEMPT) as u32;
        if attempt >= ATTEMPTS {
            self.journeys[holder].last_turn = clock.time() as f32;
            self.footprints.request_background_near(agents.position(holder), agents.radius(holder));
            self.replan(agents, holder);
            return None;
        }

        self.list_occupants(agents, holder, &turn.passage, turn.front.max(along + LEAD * spacing));
        let mut tail = along;
        for other in &mut self.recovery.clearing.occupants {
            // Those on its own side may be what it is wedged against.
            other.goes_along &= attempt == 0 || other.offset.along > along + LEAD * spacing;
            if other.goes_along && other.gap < 0.0 && turn.age < QUOTA {
                tail = tail.min(other.offset.along);
            } else if !other.goes_along && other.gap < 0.0 && other.offset.along < along + LEAD * spacing {
                turn.front = turn.front.max(other.offset.along + spacing);
            }
        }
        turn.front = turn.front.max(turn.passage.end_of_narrows(along)).min(turn.passage.length());
        let tail = tail - if attempt == 0 { 0.0 } else { spacing };
        let behind = match attempt {
            0 => f32::MIN,
            RETREAT => along + LEAD * spacing,
            _ => along + turn.passage.radius,
        };
        if attempt == RETREAT {
            let offset = turn.passage.offset_of(agents.position(holder))?;
            self.recovery.clearing.occupants.push(Occupant { index: holder, offset, gap: -spacing, goes_along: false });
        } else {
            self.give_right_of_way(agents, holder, true);
        }
        for entry in 0..self.recovery.clearing.occupants.len() {
            let Occupant { index, offset, gap, goes_along } = self.recovery.clearing.occupants[entry];
            if goes_along && gap < 0.0 && (tail..turn.front).contains(&offset.along) {
                self.give_right_of_way(agents, index, false);
            }
        }
        self.clear(
            agents,
            &turn.passage,
            tail..turn.front + 2.0 * spacing,
            Role::MakingWay,
            Attempt { number: attempt, behind },
        );

        let is_cut_short = turn.passage.samples().len() == MOST_SAMPLES && turn.front >= turn.passage.length();
        if is_cut_short && along > turn.passage.samples()[MOST_SAMPLES / 2].along {
            *turn = Turn {
                age: turn.age,
                is_first: turn.is_first,
                ..Turn::new(turn.holder, self.survey_passage(agents, holder, terrain, MOST_SAMPLES))
            };
        }
        Some(())
    }

    /// Its index and how far along it is, unless it is through, or has gone another way.
    fn holder_of(&self, agents: &Agents, turn: &Turn) -> Option<(usize, f32)> {
        let index = agents.find(turn.holder)?.index;
        self.course(agents, index)?;
        let offset = turn.passage.offset_of(agents.position(index))?;
        let is_at_end = turn.front >= turn.passage.length() && turn.passage.samples().len() < MOST_SAMPLES;
        let is_inside =
            offset.away.length() < LEAD * turn.passage.spacing() && (offset.along < turn.front || is_at_end);
        is_inside.then_some((index, offset.along))
    }

    /// Makes the last of those who follow the holder.
    fn hand_on(&mut self, agents: &Agents, turn: &mut Turn) -> Option<(usize, f32)> {
        (turn.age < QUOTA).then_some(())?;
        let first =
            turn.passage.samples().iter().take_while(|sample| sample.along <= turn.front).find_map(|sample| {
                let mut first = None;
                agents.visit_bodies(sample.point, turn.passage.radius, |other| {
                    let offset =
                        turn.passage.offset_of(agents.position(other)).filter(|offset| offset.along < turn.front);
                    let goes_along = offset.is_some_and(|offset| self.goes_along(agents, other, &turn.passage, offset));
                    if goes_along && agents.id(other) != turn.holder && agents.presence(other).avoids != 0 {
                        first = Some(first.map_or(other, |known: usize| known.min(other)));
                    }
                });
                first
            })?;
        turn.holder = agents.id(first);
        turn.passage.radius = turn.passage.radius.max(agents.radius(first));
        let (index, along) = self.holder_of(agents, turn)?;
        (turn.reached, turn.idle, turn.is_first) = (along, 0.0, false);
        Some((index, along))
    }

    fn give_right_of_way(&mut self, agents: &mut Agents, index: usize, is_holder: bool) {
        let is_directed = self.recovery.clearing.direct(index, Role::Passing, Vec2::ZERO);
        if !is_directed || !agents.schedule(index).is_due() || self.task(index).mode() != Mode::Walking {
            return;
        }
        let (motion, base_rank) = (&self.motions[index], agents.pose(index).base_rank());
        let (steering, body) = agents.steering_mut(index);
        let input = &mut steering.input;
        // Among themselves they keep their order, with the holder first.
        input.rank = RIGHT_OF_WAY + if is_holder { 1.5 } else { (input.rank - base_rank).clamp(0.0, 1.4) };
        body.rank = input.rank;
        if is_holder && motion.stalled > 0.5 {
            // Neither its group nor its own caution holds it back.
            let direction = motion.direction(body.position);
            input.remaining = motion.remaining(body.position).max(1e-3);
            let speed = steering.top_speed.min(2.0 * input.remaining).min(2.0 + body.radius);
            input.preferred_velocity = direction * speed + off_walls(&steering.limits);
            body.preferred_direction = PreferredDirection::unyielding(direction);
        }
    }
}
