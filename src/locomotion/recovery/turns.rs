//! A turn reserves a passage for one walker, its holder, and for those who go the same way with it.
//!
//! Where there is no room to pass, turns work like the lights at road works: one side is let in for a while, the last
//! of them get through, and then it is the other side's turn.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::clearing::{Attempt, Occupant};
use super::directions::{Progress, Role};
use super::passage::Passage;
use super::{AT_STANDSTILL, HELD_UP};
use crate::agents::Agents;
use crate::clock::Clock;
use crate::geometry::rank_of;
use crate::ids::AgentId;
use crate::locomotion::route_queue::Queued;
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::{Outcome, Terrain};
use crate::ranges::LONGEST;
use crate::steering::RIGHT_OF_WAY;
use crate::stored::within;

/// Seconds, once the first holder is through, for which others may follow; and for which they may take to get through.
const QUOTA: f32 = 30.0;
const LONGEST_TURN: f32 = 300.0;
/// Whoever has made headway within these seconds is getting on.
const GETTING_ON: f32 = 2.0;
/// Seconds for which a walker leaves a passage to those who are getting on in it, against it or its own way. Stopping a
/// stream costs everybody more than it gains.
const BEHIND_OTHER_SIDE: f32 = 45.0;
const BEHIND_OWN_SIDE: f32 = 120.0;
/// Seconds without headway that each attempt to clear the passage is given, and how many there are.
const ATTEMPT: f32 = 2.0;
const ATTEMPTS: u32 = 7;
/// The attempt from which those on the holder's own side make way for it too.
const ALONE: u32 = 3;
/// The attempt in which the holder itself backs out, so that whoever it has cornered can follow.
const RETREAT: u32 = 4;
/// In widths: how far a passage is surveyed in open ground, and how far ahead of its holder it is kept clear there.
const OUTLOOK: usize = 60;
const LEAD: f32 = 3.0;
/// No turn begins within so many widths of the holder of another.
const TURNS_APART: f32 = 8.0;

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Turn {
    holder: AgentId,
    passage: Passage,
    /// Metres along the passage: the furthest that the holder has been, and where it will be through.
    reached: f32,
    front: f32,
    /// Where the passage gets too narrow to pass in, if it does.
    entrance: Option<f32>,
    /// Seconds since its first holder got through, and since its holder last gained ground.
    age: f32,
    idle: f32,
    is_first: bool,
    /// Whether its holder has yet to get the route that the passage is to follow.
    awaits_route: bool,
}

impl Turn {
    fn new(holder: AgentId, passage: Passage) -> Self {
        let front = 2.0 * passage.spacing();
        Self {
            holder,
            reached: 0.0,
            front,
            entrance: None,
            age: 0.0,
            idle: 0.0,
            is_first: true,
            awaits_route: false,
            passage,
        }
    }

    pub fn is_valid(&self) -> bool {
        self.passage.is_valid()
            && within(LONGEST, [self.reached, self.front, self.entrance.unwrap_or(0.0), self.age, self.idle])
    }

    /// Whether somebody goes through with the holder.
    fn admits(&self, other: &Occupant) -> bool {
        let has_entered = self.entrance.is_some_and(|entrance| other.offset.along >= entrance);
        let is_in_time = self.age < if has_entered { LONGEST_TURN } else { QUOTA };
        other.goes_along && other.gap < 0.0 && other.offset.along < self.front && is_in_time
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
        let passage = self.survey_passage(agents, index, terrain, OUTLOOK, true);
        self.list_occupants(agents, agents.id(index), &passage, f32::MAX);
        let (spacing, narrows) = (passage.spacing(), passage.narrows(0.0).unwrap_or_default());
        let end = if passage.is_whole { f32::MAX } else { passage.length() - 2.0 * LEAD * spacing };
        let waited = self.waiting_time(agents, index, now);
        let is_hopeful = |other: &Occupant| {
            let its = &self.motions[other.index];
            let is_walking = matches!(its.task.mode(), Mode::Walking | Mode::Crossing);
            let is_getting_on = is_walking && its.stalled < GETTING_ON && its.pace > HELD_UP;
            let is_in_turn = matches!(self.recovery.directions.role(other.index), Role::Passing | Role::MakingWay);
            let patience = match other.goes_along {
                _ if is_in_turn && other.offset.along < narrows.end + TURNS_APART * spacing => BEHIND_OWN_SIDE,
                true if is_in_turn && other.offset.along < end => BEHIND_OWN_SIDE,
                true if is_queueing && (other.offset.along > end || its.stalled < 2.0 * AT_STANDSTILL) => f32::MAX,
                _ if !is_getting_on || other.offset.along > OUTLOOK as f32 / 2.0 * spacing => 0.0,
                true => BEHIND_OWN_SIDE,
                false => BEHIND_OTHER_SIDE,
            };
            other.offset.along > 0.0 && waited < patience
        };
        if !self.recovery.occupants.iter().any(is_hopeful) {
            let turn = self.turn_for(agents, index, passage, terrain, now);
            self.recovery.turns.push(turn);
        }
    }

    /// For a walker whose passage's occupants are listed, or else for the head of its queue.
    fn turn_for(&mut self, agents: &Agents, index: usize, passage: Passage, terrain: &Terrain, now: f32) -> Turn {
        self.journeys[index].last_turn = now;
        self.recovery.count += 1;
        let Some(head) = self.head_of_queue(agents, &passage, now) else { return Turn::new(agents.id(index), passage) };
        match passage.narrows(0.0).filter(|narrows| narrows.contains(&head.offset.along)) {
            // Only this passage leads back to where the queue can be stopped.
            Some(narrows) => {
                Turn { front: narrows.end, entrance: Some(narrows.start), ..Turn::new(agents.id(head.index), passage) }
            }
            None => Turn::new(agents.id(head.index), self.survey_passage(agents, head.index, terrain, OUTLOOK, true)),
        }
    }

    /// The foremost of those listed who stand close behind each other at the start of a passage, all going its way.
    fn head_of_queue(&self, agents: &Agents, passage: &Passage, now: f32) -> Option<Occupant> {
        let is_queueing =
            |other: &&Occupant| other.goes_along && self.waiting_time(agents, other.index, now) > GETTING_ON;
        let queue = self.recovery.occupants.iter().rev().filter(|other| other.offset.along > 0.0).filter(is_queueing);
        let mut reached = 0.0;
        let is_close = |other: &&Occupant| {
            other.offset.along <= std::mem::replace(&mut reached, other.offset.along) + LEAD * passage.spacing()
        };
        queue.take_while(is_close).last().copied()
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
        let now = clock.time() as f32;
        if turn.awaits_route {
            let holder = agents.find(turn.holder)?.index;
            if !self.task(holder).is_on_route() {
                return (self.journeys[holder].queued != Queued::No).then_some(());
            }
            *turn = Turn::new(turn.holder, self.survey_passage(agents, holder, terrain, OUTLOOK, true));
        }
        let (holder, along) = self.holder_of(agents, turn).or_else(|| self.hand_on(agents, turn, terrain, now))?;
        // An older turn has taken it in, or needs it out of the way.
        matches!(self.recovery.directions.role(holder), Role::Free | Role::ClearingLanding | Role::Landing)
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
            self.journeys[holder].last_turn = now;
            self.bystanders.request_near(agents.position(holder), agents.radius(holder));
            self.replan(agents, holder);
            return None;
        }

        let lead = along + LEAD * spacing;
        if let Some(narrows) = turn.passage.narrows(along).filter(|narrows| narrows.start < lead.max(turn.front)) {
            turn.entrance = turn.entrance.or(Some(narrows.start));
            turn.front = turn.front.max(narrows.end);
        }
        self.list_occupants(agents, turn.holder, &turn.passage, turn.front.max(along) + LEAD * spacing);
        if attempt >= ALONE
            && let Some(plug) = self.plug_ahead(agents, holder, along)
        {
            let refuge = terrain.ground().refuge(agents.place(plug), agents.radius(plug), &mut self.escape);
            self.return_by_route(agents, plug, refuge.position());
            (turn.holder, turn.awaits_route, self.journeys[holder].last_turn) = (agents.id(plug), true, now);
            return Some(());
        }
        self.keep_clear(agents, turn, holder, attempt)?;

        let is_cut_short = !turn.passage.is_whole && turn.front >= turn.passage.length();
        if is_cut_short && along > turn.passage.length() / 2.0 {
            let passage = self.survey_passage(agents, holder, terrain, OUTLOOK, true);
            *turn = Turn { age: turn.age, is_first: turn.is_first, ..Turn::new(turn.holder, passage) };
        }
        Some(())
    }

    /// Tells the holder and each of the listed occupants to go on, wait or make way.
    fn keep_clear(&mut self, agents: &mut Agents, turn: &mut Turn, holder: usize, attempt: u32) -> Option<()> {
        let (offset, spacing) = (turn.passage.offset_of(agents.position(holder))?, turn.passage.spacing());
        let (along, lead) = (offset.along, offset.along + LEAD * spacing);
        let (mut tail, mut is_opposed) = (along, false);
        for other in &mut self.recovery.occupants {
            is_opposed |= !other.goes_along && self.motions[other.index].task.is_under_way();
            other.goes_along &= attempt < ALONE || (other.offset.along - along).abs() > LEAD * spacing;
            if turn.admits(other) {
                tail = tail.min(other.offset.along);
            } else if !other.goes_along && other.gap < 0.0 && other.offset.along - agents.radius(other.index) < lead {
                turn.front = turn.front.max(other.offset.along + spacing);
            }
        }
        turn.front = turn.front.min(turn.passage.length());
        let own = Occupant { index: holder, offset, gap: -spacing, goes_along: attempt != RETREAT };
        let place = self.recovery.occupants.partition_point(|other| other.offset.along > along);
        self.recovery.occupants.insert(place, own);

        let (first, behind) = (self.recovery.directions.given.len(), if attempt == RETREAT { lead } else { f32::MIN });
        let stretch = tail - if attempt == RETREAT { spacing } else { 0.0 }..turn.front + 2.0 * spacing;
        let attempt = Attempt { passage: &turn.passage, role: Role::MakingWay, first, number: attempt, behind };
        let stop_line = turn.entrance.filter(|_| turn.age >= QUOTA && is_opposed).unwrap_or(f32::MIN);
        for entry in 0..self.recovery.occupants.len() {
            let other = self.recovery.occupants[entry];
            if turn.admits(&other) || other.index == holder && other.goes_along {
                self.give_right_of_way(agents, other.index, other.index == holder);
            } else if other.goes_along && other.offset.along < stop_line && self.task(other.index).is_on_ground() {
                self.recovery.directions.give(other.index, Role::MakingWay, Vec2::ZERO, Progress::Open);
            } else {
                self.send_away(agents, other, &stretch, &attempt);
            }
        }
        self.shift_all(agents, &attempt);
        Some(())
    }

    /// The furthest of those listed who are in the way of a holder at `along`, and cannot go on as it can: it may be too
    /// large for a gap. That can only be got out backwards.
    fn plug_ahead(&self, agents: &Agents, holder: usize, along: f32) -> Option<usize> {
        let is_plug = |other: &&Occupant| {
            let task = self.task(other.index);
            let can_be_sent =
                task.waits_for_a_way() && task.mode() == Mode::Standing && !agents.pose(other.index).is_held();
            other.gap < 0.0 && other.offset.along > along && can_be_sent
        };
        let plug = self.recovery.occupants.iter().find(is_plug)?;
        (self.outcome(holder) == Outcome::Complete).then_some(plug.index)
    }

    /// Its index and how far along it is, unless it is through, or has gone another way.
    fn holder_of(&self, agents: &Agents, turn: &Turn) -> Option<(usize, f32)> {
        let index = agents.find(turn.holder)?.index;
        self.course(agents, index)?;
        let offset = turn.passage.offset_of(agents.position(index))?;
        let is_at_end = turn.front >= turn.passage.length() && turn.passage.is_whole;
        let is_inside =
            offset.away.length() < LEAD * turn.passage.spacing() && (offset.along < turn.front || is_at_end);
        is_inside.then_some((index, offset.along))
    }

    /// Makes the foremost of those who follow the holder. After the last, narrows go to whoever has waited longest.
    fn hand_on(&mut self, agents: &Agents, turn: &mut Turn, terrain: &Terrain, now: f32) -> Option<(usize, f32)> {
        self.list_occupants(agents, turn.holder, &turn.passage, turn.front + LEAD * turn.passage.spacing());
        let occupants = &self.recovery.occupants;
        // A queue alone is no reason to go on.
        let is_young = turn.age < QUOTA && turn.entrance.is_some();
        (is_young || occupants.iter().any(|other| !other.goes_along)).then_some(())?;
        let follower = occupants.iter().find(|other| turn.admits(other) && !self.must_give_way(other.index));
        if let Some(&Occupant { index, offset, .. }) = follower {
            turn.passage.radius = turn.passage.radius.max(agents.radius(index));
            (turn.holder, turn.reached, turn.idle, turn.is_first) = (agents.id(index), offset.along, 0.0, false);
        } else {
            let waited = |other: &&Occupant| self.waiting_time(agents, other.index, now);
            let waiting = occupants.iter().filter(|other| !other.goes_along && waited(other) > AT_STANDSTILL);
            let senior = turn.entrance.and(waiting.max_by_key(|other| rank_of(waited(other))))?.index;
            let passage = self.survey_passage(agents, senior, terrain, OUTLOOK, true);
            self.list_occupants(agents, agents.id(senior), &passage, f32::MAX);
            *turn = self.turn_for(agents, senior, passage, terrain, now);
        }
        self.holder_of(agents, turn)
    }

    /// One who is getting on steers for itself. One who is held up is found a way.
    fn give_right_of_way(&mut self, agents: &mut Agents, index: usize, is_holder: bool) {
        let (motion, base_rank) = (&self.motions[index], agents.pose(index).base_rank());
        let is_held_up = motion.stalled > 0.5 && (is_holder || agents.steering(index).input.frustration > HELD_UP);
        let is_aided = is_held_up && motion.task.mode() == Mode::Walking;
        let (course, progress) =
            (self.course(agents, index).unwrap_or_default(), if is_aided { Progress::Open } else { Progress::Unaided });
        let entry = self.recovery.directions.give(index, Role::Passing, course, progress);
        if entry.is_some() && agents.schedule(index).is_due() && self.task(index).mode() == Mode::Walking {
            let (steering, body) = agents.steering_mut(index);
            // Among themselves they keep their order, with the holder first.
            body.rank = RIGHT_OF_WAY + if is_holder { 1.5 } else { (steering.input.rank - base_rank).clamp(0.0, 1.4) };
            steering.input.rank = body.rank;
        }
    }
}
