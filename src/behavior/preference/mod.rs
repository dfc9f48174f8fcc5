//! Location preference (Li, Di and Allbeck): characters, their needs, and the spots that they choose.

mod character;
mod needs;
mod saved;
mod scoring;

use glam::Vec3;

pub use character::Character;
pub use needs::Need;
pub(super) use needs::{MAX_NEEDS, Reservoir, most_urgent};
pub(crate) use saved::PersonRecord;
pub use scoring::{ChoiceRules, Criterion};
pub(crate) use scoring::{Rating, shortlist};

use super::Goal;
use crate::agents::PerAgent;
use crate::ids::{AgentId, RegionId};
use crate::places::{Places, Region, Reservation};
use crate::random::Random;
use scoring::{Candidate, Chooser, size_scale};

/// Seconds until an agent that found no room looks again.
pub(super) const RETRY: f64 = 1.0;
/// Regions within this share of the best by one criterion are told apart by the next.
pub(super) const NEARLY_TIED: f32 = 0.08;

/// Only agents with a character or a spot have an entry.
#[derive(Default)]
pub(crate) struct People(PerAgent<Person>);

#[derive(Default)]
pub(super) struct Person {
    /// Its needs' levels are in `reservoirs`.
    character: Character,
    reservoirs: Vec<Reservoir>,
    /// The world time that the reservoirs are up to.
    updated: f64,
    /// The spot for its goal, and that goal. It is kept during an errand.
    pub home: Option<(Reservation, Goal)>,
    /// Where it stood without a goal when its errand began.
    pub left_from: Option<Vec3>,
    /// Regions, each until a world time.
    shunned: Vec<(RegionId, f64)>,
    /// The world time before which it does not look for a spot again.
    pub retry_at: f64,
}

impl Person {
    pub fn reservoirs(&self) -> &[Reservoir] {
        &self.reservoirs
    }

    /// After a stay that has served some needs, and may have ended before they were full.
    pub fn make_do(&mut self, served: impl Fn(u32) -> bool) {
        self.reservoirs.iter_mut().filter(|reservoir| served(reservoir.keyword())).for_each(Reservoir::make_do);
    }

    pub fn priorities(&self) -> &[Criterion; 3] {
        &self.character.rules.priorities
    }

    pub fn shuns(&self, region: RegionId, now: f64) -> bool {
        self.shunned.iter().any(|&(other, until)| other == region && until > now)
    }

    /// Passes over a region from the world time `now` for so many seconds.
    pub fn shun(&mut self, region: RegionId, now: f64, seconds: f64) {
        self.shunned.retain(|&(other, until)| other != region && until > now);
        self.shunned.push((region, now + seconds));
    }

    /// What a region is worth to it, for a need if one is given. `largest` is the largest region's area.
    pub fn rate(&self, region: &Region, need: Option<u32>, largest: f64) -> Rating {
        let Character { ocean, ref interests, rules, .. } = self.character;
        let (def, size) = (region.def(), size_scale(region.spots().area(), largest));
        Chooser { ocean, interests, need, rules }.rate(&Candidate {
            functions: &def.functions,
            size,
            density: def.density,
        })
    }

    /// Whether a region offers nothing but what it has a need of. Everybody knows toilets for that.
    pub fn has_only_needs_of(&self, region: &Region) -> bool {
        let mut offers = region.def().functions.iter().filter(|function| function.weight > 0.0).peekable();
        let is_need = |keyword| {
            keyword == Need::TOILET.keyword || self.reservoirs.iter().any(|reservoir| reservoir.keyword() == keyword)
        };
        offers.peek().is_some() && offers.all(|offer| is_need(offer.keyword))
    }

    /// Brings the reservoirs up to a world time. Those whose keywords are `served` have been filling.
    #[inline]
    pub fn advance_needs(&mut self, now: f64, served: impl Fn(u32) -> bool) {
        let seconds = (now - std::mem::replace(&mut self.updated, now)) as f32;
        self.reservoirs.iter_mut().for_each(|reservoir| reservoir.advance(seconds, served(reservoir.keyword())));
    }
}

impl People {
    /// With its needs at their present levels.
    pub fn character(&self, agent: AgentId) -> Character {
        let Person { character, reservoirs, .. } = self.0.get(agent);
        Character { needs: reservoirs.iter().map(Reservoir::current).collect(), ..character.clone() }
    }

    /// The spot for its goal.
    pub fn home(&self, agent: AgentId) -> Option<Reservation> {
        self.0.get(agent).home.map(|(reservation, _)| reservation)
    }

    pub(super) fn all(&self) -> &PerAgent<Person> {
        &self.0
    }

    pub(super) fn all_mut(&mut self) -> &mut PerAgent<Person> {
        &mut self.0
    }

    /// The character must have been checked. Returns whether the agent would now weigh regions up differently.
    pub(super) fn give_character(&mut self, agent: AgentId, new: &Character, now: f64, random: &mut Random) -> bool {
        if self.0.find(agent).is_none() && *new == Character::default() {
            return false;
        }
        let person = self.0.entry(agent);
        let reservoir = |&need| {
            let drawn = Reservoir::new(need, random);
            // A need that was read and is handed back unchanged carries on, even in the middle of a meal.
            person.reservoirs.iter().copied().find(|old| old.current() == need).unwrap_or(drawn)
        };
        person.reservoirs = new.needs.iter().map(reservoir).collect();
        person.updated = now;
        let old = std::mem::replace(&mut person.character, new.clone());
        (old.ocean, &old.interests, old.rules) != (new.ocean, &new.interests, new.rules)
    }

    pub(super) fn leave_home(&mut self, agent: AgentId, places: &mut Places) {
        if let Some((reservation, _)) = self.0.find_mut(agent).and_then(|person| person.home.take()) {
            places.give_back(reservation);
        }
    }
}
