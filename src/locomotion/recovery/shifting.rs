//! Finds a way to move for each who has been directed, and for whoever is in their way in turn, all in one step. That
//! is what loosens a crowd that is packed solid.
//!
//! It is priority inheritance with backtracking (Okumura, Machida, Défago and Tamura, 2019), on directions instead of
//! cells. One who wants to move asks those whom it touches to move first. If they cannot, it tries another direction.

use std::ops::Range;

use glam::Vec2;

use super::clearing::Attempt;
use super::directions::{Direction, Progress, Role};
use crate::agents::Agents;
use crate::locomotion::columns::RETURN_TIME;
use crate::locomotion::{Locomotion, Mode};
use crate::steering::{Limits, PreferredDirection, RIGHT_OF_WAY};

/// In metres between bodies. Within the first, one is in another's way. Within the second it is asked to move, and
/// within twice that to wait.
const TOUCHING: f32 = 0.02;
const ELBOW_ROOM: f32 = 0.15;
/// The cosine from which a direction leads into somebody, or away.
const GRAZING: f32 = 0.1;
/// The cosine and sine of a sixteenth of a circle, by which directions are tried.
const TURN: Vec2 = Vec2::new(0.923_879_5, 0.382_683_4);
/// How many such turns to each side one tries who moves of its own accord. One who is asked to tries all.
const OWN_TURNS: usize = 3;
/// The longest chain of asking. Whoever is beyond that begins one of its own.
const LONGEST_CHAIN: u32 = 40;
/// Steps for which one who is moved counts as urged, which outlast the longest stride.
const URGED_STEPS: u16 = 32;
/// The least share of its pace at which anybody is asked to move.
const LEAST_EFFORT: f32 = 0.12;
/// The share of its speed at which one makes way.
const PACE: f32 = 0.8;
/// Above that of anybody in a turn, so that steering does not make it yield as well.
const DIRECTED_RANK: f32 = RIGHT_OF_WAY + 1.9;

/// Somebody close to one who is finding its way.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    index: usize,
    /// The unit vector to it, and the metres between the bodies.
    towards: Vec2,
    gap: f32,
}

impl Locomotion {
    /// Sets moving those whom an attempt has directed. The earlier go first.
    pub(super) fn shift_all(&mut self, agents: &mut Agents, attempt: &Attempt) {
        let mut entry = attempt.first;
        while let Some(&Direction { way, progress, .. }) = self.recovery.directions.given.get(entry) {
            if progress == Progress::Open && way != Vec2::ZERO {
                self.find_way(agents, attempt, entry, None, 0);
            }
            entry += 1;
        }
        for entry in attempt.first..entry {
            let direction = &mut self.recovery.directions.given[entry];
            if direction.progress == Progress::Open {
                direction.progress = Progress::Stuck;
            }
            let direction = *direction;
            self.carry_out(agents, direction);
        }
    }

    /// `push` is the unit vector away from whoever asks. Returns whether it can move.
    fn find_way(&mut self, agents: &Agents, attempt: &Attempt, entry: usize, push: Option<Vec2>, depth: u32) -> bool {
        let Direction { index, way, .. } = self.recovery.directions.given[entry];
        self.recovery.directions.given[entry].progress = Progress::Asking;
        let ((wish, effort), contacts) = (way.normalize_and_length(), self.list_contacts(agents, index));
        let turning = |turn: Vec2| std::iter::successors(Some(wish), move |&last| Some(turn.rotate(last)));
        let turns = match push {
            // On a link there is only on and back.
            _ if self.task(index).mode() == Mode::Crossing => 0,
            Some(_) => 8,
            None => OWN_TURNS,
        };
        let tries = turning(TURN * Vec2::new(1.0, -1.0)).zip(turning(TURN)).take(turns + 1).flat_map(<[Vec2; 2]>::from);
        let found = tries
            .skip(1)
            .map(|direction| agents.steering(index).limits.slide(direction))
            .filter(|direction| direction.length_squared() > 0.5)
            .map(Vec2::normalize)
            .filter(|direction| push.is_none_or(|push| direction.dot(push) > GRAZING))
            .find(|&direction| self.make_room(agents, attempt, contacts.clone(), direction * effort, depth));
        self.recovery.contacts.truncate(contacts.start);
        let own = &mut self.recovery.directions.given[entry];
        (own.way, own.progress) = found.map_or((way, Progress::Stuck), |found| (found * effort, Progress::Moves));
        found.is_some()
    }

    /// Returns their places on the stack of contacts.
    fn list_contacts(&mut self, agents: &Agents, index: usize) -> Range<usize> {
        let start = self.recovery.contacts.len();
        agents.list_heeded(index, 2.0 * ELBOW_ROOM, &mut self.near);
        self.recovery.contacts.extend(self.near.iter().map(|&other| {
            let (towards, distance) = (agents.place(other).point - agents.place(index).point).normalize_and_length();
            Contact { index: other, towards, gap: distance - agents.radius(index) - agents.radius(other) }
        }));
        start..self.recovery.contacts.len()
    }

    /// Asks the `contacts` that lie along a `way` to move. Returns whether all who are in the way do.
    fn make_room(&mut self, agents: &Agents, attempt: &Attempt, contacts: Range<usize>, way: Vec2, depth: u32) -> bool {
        let is_fixed = |contact: &Contact| {
            let (directions, Contact { index, towards, .. }) = (&self.recovery.directions, *contact);
            directions.entry_of(index).map(|entry| directions.given[entry]).is_some_and(|its| match its.progress {
                Progress::Open => false,
                Progress::Unaided | Progress::Moves => its.way.dot(towards) <= 0.0,
                Progress::Asking | Progress::Stuck => true,
            }) || agents.pose(index).is_held()
        };
        let is_ahead = |contact: &Contact| contact.towards.dot(way) > GRAZING * way.length();
        let near = &self.recovery.contacts[contacts.clone()];
        if near.iter().any(|contact| contact.gap < TOUCHING && is_ahead(contact) && is_fixed(contact)) {
            return false;
        }
        contacts.into_iter().all(|place| {
            let contact = self.recovery.contacts[place];
            !is_ahead(&contact) || self.ask(agents, attempt, contact, way, depth) || contact.gap >= TOUCHING
        })
    }

    /// Has a contact get away from one who goes along `way`. Returns whether it does.
    fn ask(&mut self, agents: &Agents, attempt: &Attempt, contact: Contact, way: Vec2, depth: u32) -> bool {
        let Contact { index, towards, gap } = contact;
        // The slack in a crowd takes up a push, so that it moves no more people than it must.
        let (way, effort) = way.normalize_and_length();
        let effort = effort.min(1.0) * (1.5 - 1.5 * gap / ELBOW_ROOM).min(1.0);
        let effort = if gap < TOUCHING { effort.max(2.0 * LEAST_EFFORT) } else { effort };
        if effort < LEAST_EFFORT && depth > 0 {
            return false;
        }
        let is_on_link = self.task(index).mode() == Mode::Crossing;
        let back = -self.motions[index].direction(agents.place(index).point);
        if is_on_link && (attempt.role != Role::ClearingLanding || back.dot(towards) < GRAZING || gap > ELBOW_ROOM) {
            return back.dot(towards) < 0.0;
        }
        if !agents.pose(index).is_held()
            && let Some(entry) = self.recovery.directions.give(index, attempt.role, Vec2::ZERO, Progress::Open)
        {
            self.recovery.directions.given[entry].is_asked = true;
        }
        let Some(entry) = self.recovery.directions.entry_of(index) else { return false };
        let its = &mut self.recovery.directions.given[entry];
        if its.progress != Progress::Open || effort < LEAST_EFFORT {
            return its.progress != Progress::Stuck && its.way.dot(towards) > 0.0;
        }
        let wish = its.way.try_normalize().or(is_on_link.then_some(back)).or_else(|| attempt.way_out(agents, index));
        its.way = wish.unwrap_or((towards + way).normalize_or(way)) * effort.max(its.way.length());
        depth == LONGEST_CHAIN || self.find_way(agents, attempt, entry, Some(towards), depth + 1)
    }

    fn carry_out(&mut self, agents: &mut Agents, Direction { index, role, way, progress, .. }: Direction) {
        if way != Vec2::ZERO {
            let motion = self.motion_mut(agents, index);
            (motion.return_timer, motion.urged_for) = (RETURN_TIME, motion.urged_for.max(URGED_STEPS));
            // One who is cut off has no place of its own, and would only go back to block the way again.
            if role == Role::MakingWay && motion.task.waits_for_a_way() && motion.task.is_on_ground() {
                self.stand(agents, index);
            }
        }
        if progress == Progress::Unaided
            || !agents.schedule(index).is_due()
            || self.task(index).mode() == Mode::Crossing
        {
            return;
        }
        let (steering, body) = agents.steering_mut(index);
        let (input, direction) = (&mut steering.input, way.normalize_or_zero());
        let speed = (PACE * steering.top_speed).min(2.0 + body.radius);
        input.rank = DIRECTED_RANK;
        if role == Role::Passing {
            // Neither its group nor its own caution holds it back.
            input.remaining = self.motions[index].remaining(body.position).max(1e-3);
            input.preferred_velocity = way * speed.min(2.0 * input.remaining) + off_walls(&steering.limits);
            body.preferred_direction = PreferredDirection::unyielding(direction);
            return;
        }
        // Like one who stands, it then minds nothing but what it touches.
        input.remaining = 0.0;
        input.preferred_velocity = way * speed + off_walls(&steering.limits);
        if way != Vec2::ZERO {
            body.preferred_direction = PreferredDirection::making_way(direction);
        }
    }
}

/// A slow velocity away from the walls that a body presses on, or rounding would let it creep into them.
fn off_walls(limits: &Limits) -> Vec2 {
    limits.iter().take(limits.hard.into()).filter(|wall| wall.offset == 0.0).map(|wall| wall.normal * 0.1).sum()
}
