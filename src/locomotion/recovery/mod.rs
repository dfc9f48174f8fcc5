//! The last resort, for whatever steering does not sort out. It escalates with the time that a walker has made no
//! headway:
//!
//! 1. With nobody in its way, it asks for a new route.
//! 2. Otherwise whoever there has waited longest takes a [turn](turns): others back out of its [passage].
//! 3. A turn that gets nowhere moves its holder's own side as well, and then goes to somebody else.
//!
//! Everybody walks, and bodies stay hard: a turn only changes what people want.

mod clearing;
mod directions;
mod landings;
mod passage;
mod shifting;
mod turns;

use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::arrival_crowds::COURTESY;
use super::columns::Signal;
use super::route_queue::Queued;
use super::task::{Finish, Mode};
use crate::agents::Agents;
use crate::clock::Clock;
use crate::error::{Result, ensure};
use crate::ids::LinkId;
use crate::navigation::{Mark, Outcome, Terrain, WALKING_SPEED};
use crate::stored::up_to;
use clearing::Occupant;
use directions::{Directions, Role};
use shifting::Contact;
use turns::Turn;

/// Seconds without headway after which a walker acts: when nothing moves, when others keep passing in front of it or
/// it is in a queue, and when it is walking freely.
const AT_STANDSTILL: f32 = 3.0;
const IN_TRAFFIC: f32 = 10.0;
const ASTRAY: f32 = 20.0;
/// Seconds for which one whom a background crowd may be holding up is urged on.
const URGED: f32 = 10.0;
/// Below this share of its speed, a walker is held up.
const HELD_UP: f32 = 0.3;
/// Whoever is further off than this, in metres between bodies, and than a walker's radius holds nobody up.
const NEAR: f32 = 0.6;
/// One whose exit somebody stands on may leave from so many metres off, and two of its widths.
const BESIDE_EXIT: f32 = 1.0;
/// Passages that are surveyed in one step, and turns under way at once. Others wait.
const SURVEYS_PER_STEP: u32 = 4;
const MOST_TURNS: usize = 64;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Recovery {
    /// The oldest first, which prevails.
    turns: Vec<Turn>,
    count: u64,
    /// Links with a direction, at whose end there is no room; each with the seconds for which that is taken to hold.
    packed: Vec<((LinkId, bool), f32)>,
    #[serde(skip)]
    directions: Directions,
    /// Those in or beside the passage at hand.
    #[serde(skip)]
    occupants: Vec<Occupant>,
    /// Kept for their memory.
    #[serde(skip)]
    contacts: Vec<Contact>,
    #[serde(skip)]
    landings: Vec<(u32, usize, usize)>,
}

/// What keeps a walker from getting on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hindrance {
    Nobody,
    /// Only those who go its way.
    Queue,
    Stream,
    Standstill,
}

impl Recovery {
    /// What to save of it.
    pub fn essentials(&self) -> Self {
        Self { turns: self.turns.clone(), count: self.count, packed: self.packed.clone(), ..Self::default() }
    }

    /// Begins a step. It makes room for an ordinary jam among so many agents, so that the first one allocates nothing.
    fn reset(&mut self, count: usize) {
        self.directions.reset(count);
        self.turns.reserve((count / 64).min(MOST_TURNS).saturating_sub(self.turns.len()));
        self.occupants.clear();
        self.occupants.reserve(count.min(512));
        self.contacts.reserve(count.min(512));
    }

    pub fn validate(&self) -> Result<()> {
        ensure!(self.turns.len() <= MOST_TURNS && self.turns.iter().all(Turn::is_valid), "a turn is out of range");
        ensure!(up_to(landings::PAUSE, self.packed.iter().map(|&(_, seconds)| seconds)), "a link is shut for too long");
        Ok(())
    }
}

impl Locomotion {
    pub fn recovery_count(&self) -> u64 {
        self.recovery.count
    }

    /// The phase that clears the way for those who step off links or hold a turn, and looks for new stalls.
    pub fn recover(&mut self, agents: &mut Agents, terrain: &Terrain, clock: &Clock) {
        self.recovery.reset(agents.len());
        self.near.clear();
        self.near.reserve(agents.len().min(2048));
        self.clear_landings(agents, terrain, clock.step_seconds());
        self.take_turns(agents, terrain, clock);
        // Everybody is looked at once a second.
        let (rate, count) = (clock.rate as usize, agents.len());
        let (phase, mut surveys) = ((clock.steps % rate as u64) as usize, SURVEYS_PER_STEP);
        for index in count * phase / rate..count * (phase + 1) / rate {
            if self.motions[index].stalled > AT_STANDSTILL && surveys > 0 {
                surveys -= u32::from(self.attend_to_stall(agents, index, terrain, clock));
            }
        }
    }

    /// Seconds without headway since its last turn; 0 for one who cannot have one.
    fn waiting_time(&self, agents: &Agents, index: usize, now: f32) -> f32 {
        let (motion, task) = (&self.motions[index], self.task(index));
        let is_going = task.is_on_route() && task.finish() != Finish::Return || task.mode() == Mode::Stray;
        let is_eligible = is_going
            && self.journeys[index].queued <= Queued::Optional
            && !agents.pose(index).is_held()
            && agents.steering(index).top_speed > 0.0
            && self.recovery.directions.role(index) == Role::Free
            && !self.is_joining_crowd(agents.id(index));
        if is_eligible { motion.stalled.min(now - self.journeys[index].last_turn) } else { 0.0 }
    }

    /// Returns whether that took a survey.
    fn attend_to_stall(&mut self, agents: &mut Agents, index: usize, terrain: &Terrain, clock: &Clock) -> bool {
        let now = clock.time() as f32;
        let waited = self.waiting_time(agents, index, now);
        if waited > IN_TRAFFIC && self.bystanders.has_crowd() {
            self.motions[index].urged_for = (URGED * clock.rate as f32) as u16;
        }
        let is_still =
            agents.body(index).velocity.length() < HELD_UP * agents.steering(index).top_speed.min(WALKING_SPEED);
        if waited <= if is_still && self.motions[index].pace < HELD_UP { AT_STANDSTILL } else { ASTRAY } {
            return false;
        }
        if self.has_nothing_to_gain(agents, index, now) {
            self.signals[index] = Signal::Reached;
            return false;
        }
        if self.motions[index].stalled > ASTRAY && self.back_under_obstacle(agents, index, terrain.ground()) {
            self.recovery.count += 1;
            return false;
        }
        agents.list_heeded(index, NEAR / 2.0, &mut self.near);
        if self.near.iter().any(|&other| agents.pose(other).is_seated()) {
            self.seating.let_past(agents.id(index));
            return false;
        }
        let (hindrance, senior) = self.hindrance(agents, index, now);
        match hindrance {
            // A runner takes seconds to turn round.
            Hindrance::Nobody if self.motions[index].pace > HELD_UP / 3.0 && waited <= ASTRAY => false,
            Hindrance::Nobody => {
                self.journeys[index].last_turn = now;
                self.recovery.count += 1;
                self.bystanders.request_near(agents.position(index), agents.radius(index));
                self.replan(agents, index);
                false
            }
            // Now and then, since a long queue has thousands who wait.
            _ if waited > IN_TRAFFIC && !(waited as u32).is_multiple_of(4) => false,
            Hindrance::Queue | Hindrance::Stream if waited < IN_TRAFFIC => false,
            _ if self.recovery.turns.len() == MOST_TURNS => false,
            _ => {
                self.begin_turn(agents, senior, terrain, now, hindrance == Hindrance::Queue);
                true
            }
        }
    }

    /// Whether a stalled walker may as well end its walk. A turn would drive away whoever a pursuer is after, and only
    /// reshuffle those who wait before a shut door. Nor has one freed the end of a blind alley that somebody stands in.
    fn has_nothing_to_gain(&self, agents: &Agents, index: usize, now: f32) -> bool {
        let (motion, radius) = (&self.motions[index], agents.radius(index));
        if !motion.task.is_on_route() {
            return false;
        }
        let remaining = motion.remaining(agents.place(index).point);
        let is_near = remaining < COURTESY + 4.0 * radius;
        // A route to somebody who stands in a nook ends a little short, and is as good as whole.
        let ends_beside_quarry = motion.pursues && self.journeys[index].shortfall < COURTESY + 4.0 * radius;
        if self.outcome(index) != Outcome::Complete && (is_near || !ends_beside_quarry) {
            let is_on_last_leg = self.routes.ahead(&motion.route).next().is_none();
            return is_near || motion.stalled > if is_on_last_leg { IN_TRAFFIC } else { 2.0 * ASTRAY };
        }
        let (mut is_occupied, mut is_stood_on) = (false, false);
        agents.visit_bodies(motion.route.end, radius, |other| {
            is_occupied |= other != index;
            is_stood_on |= !self.task(other).is_under_way();
        });
        let has_had_turn = now - self.journeys[index].last_turn < motion.stalled - AT_STANDSTILL / 2.0;
        let has_tried_all = is_stood_on && has_had_turn && motion.stalled > ASTRAY;
        if motion.task.leaves() {
            has_tried_all && remaining < BESIDE_EXIT + 4.0 * radius
        } else {
            is_near && (has_tried_all || is_occupied && motion.pursues)
                || has_tried_all && motion.stalled > 2.0 * ASTRAY && self.is_behind_arrivals(agents, index)
        }
    }

    /// Whether a walker is right beside somebody who has arrived where it is bound, as in a passage to a room that is
    /// full.
    fn is_behind_arrivals(&self, agents: &Agents, index: usize) -> bool {
        let (own, mut is_behind) = (&self.journeys[index], false);
        agents.visit_bodies(agents.position(index), agents.radius(index) + NEAR, |other| {
            let its = &self.journeys[other];
            is_behind |= self.task(other).is_there()
                && (its.target() == own.target() || its.region.is_some() && its.region == own.region);
        });
        is_behind
    }

    /// Also returns who has waited longest: the walker, or one who is against it.
    fn hindrance(&mut self, agents: &Agents, index: usize, now: f32) -> (Hindrance, usize) {
        let (here, radius) = (agents.place(index).point, agents.radius(index));
        let course = self.course(agents, index).unwrap_or_default();
        let mut near = std::mem::take(&mut self.near);
        agents.list_heeded(index, NEAR.max(radius), &mut near);
        let (mut worst, mut senior) = (Hindrance::Nobody, index);
        for &other in &near {
            if (agents.place(other).point - here).normalize_or_zero().dot(course) < -0.2 || agents.pose(other).is_held()
            {
                continue;
            }
            let (its_course, its) = (self.course(agents, other), &self.motions[other]);
            let is_stalled = its_course.is_none() || its.stalled > AT_STANDSTILL / 2.0 && its.pace < HELD_UP;
            if its_course.is_some_and(|its| its.dot(course) > -0.2) {
                worst = worst.max(Hindrance::Queue);
                continue;
            }
            worst = worst.max(if is_stalled { Hindrance::Standstill } else { Hindrance::Stream });
            if self.waiting_time(agents, other, now) > self.waiting_time(agents, senior, now) {
                senior = other;
            }
        }
        self.near = near;
        let motion = &self.motions[index];
        let is_at_link = self.routes.ahead(&motion.route).next().is_some_and(|next| matches!(next.mark, Mark::Link(_)))
            && here.distance(motion.leg.0) < 3.0 * radius + NEAR;
        let hindrance = match worst {
            Hindrance::Nobody | Hindrance::Queue if is_at_link && !self.crossings.is_empty() => Hindrance::Stream,
            other => other,
        };
        (hindrance, senior)
    }
}
