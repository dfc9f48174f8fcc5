//! Who waits for a place, in what order, and who has one.

use std::collections::VecDeque;

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::error::{Result, check_range, ensure};
use crate::geometry::Sorted;
use crate::ids::{AgentId, AttractorId, Id, RegionId};
use crate::places::Layout;
use crate::stored::MANY;

/// Something with a limited number of places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Venue {
    Attractor(AttractorId),
    /// For those who come to see to a need.
    Region(RegionId),
}

#[derive(Default)]
pub(crate) struct Lines {
    /// By the slot of an attractor, and of a region.
    lists: [Vec<Line>; 2],
    empty: Line,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Line {
    /// First come, first served: those who have got there, and then those on their way.
    waiters: VecDeque<Waiter>,
    /// The sum of their parties.
    waiting: u32,
    /// Those who have a place, in no order.
    holders: Vec<AgentId>,
    pub layout: Option<Layout>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Waiter {
    pub agent: AgentId,
    /// Itself and its companions.
    pub party: u32,
    /// The first of the party's slots, once it has got there.
    pub slot: Option<u32>,
}

/// Who waits, and for how many places each.
pub(super) type QueueRecord = Vec<(AgentId, u32)>;

impl Venue {
    fn key(self) -> (usize, usize) {
        match self {
            Self::Attractor(id) => (0, id.slot()),
            Self::Region(id) => (1, id.slot()),
        }
    }
}

impl Line {
    pub fn waiting(&self) -> u32 {
        self.waiting
    }

    pub fn waiters(&self) -> &VecDeque<Waiter> {
        &self.waiters
    }

    pub fn holders(&self) -> &[AgentId] {
        &self.holders
    }

    pub fn rank_of(&self, agent: AgentId) -> Option<usize> {
        self.waiters.iter().position(|waiter| waiter.agent == agent)
    }

    /// The places that are wanted ahead of an agent; all of them, for one who is not in the line.
    pub fn ahead_of(&self, agent: AgentId) -> u32 {
        self.waiters.iter().take_while(|waiter| waiter.agent != agent).map(|waiter| waiter.party).sum()
    }

    /// Whether one of the slots that its waiters need is within a distance of a point.
    pub fn runs_over(&self, point: Vec3, distance: f32) -> bool {
        let slots = self.layout.iter().flat_map(Layout::slots);
        slots.take(self.waiting as usize).any(|slot| slot.distance(point) < distance)
    }

    /// The slot that closes the gap to whoever is before the waiter of a rank.
    pub fn slot_for(&self, rank: usize) -> u32 {
        self.waiters.iter().take(rank).rev().find_map(|before| Some(before.slot? + before.party)).unwrap_or(0)
    }

    /// One who is in the line already keeps its turn, although companions have come or gone.
    pub fn join(&mut self, agent: AgentId, party: u32) {
        self.waiting += party;
        match self.waiters.iter_mut().find(|waiter| waiter.agent == agent) {
            Some(waiter) => self.waiting -= std::mem::replace(&mut waiter.party, party),
            None => self.waiters.push_back(Waiter { agent, party, slot: None }),
        }
    }

    /// Puts a waiter right behind the one before it: for one who has just got there, the last who did. Returns its
    /// rank.
    pub fn close_up(&mut self, rank: usize) -> usize {
        let own = rank.min(self.waiters.partition_point(|waiter| waiter.slot.is_some()));
        self.waiters.make_contiguous()[own..=rank].rotate_right(1);
        self.waiters[own].slot = Some(self.slot_for(own));
        own
    }

    /// Returns who was behind it.
    pub fn leave(&mut self, agent: AgentId) -> Option<AgentId> {
        let rank = self.rank_of(agent)?;
        self.waiting -= self.waiters.remove(rank)?.party;
        self.waiters.get(rank).map(|waiter| waiter.agent)
    }

    pub fn admit(&mut self, agent: AgentId) {
        self.holders.push(agent);
    }

    pub fn release(&mut self, agent: AgentId) {
        if let Some(entry) = self.holders.iter().position(|&holder| holder == agent) {
            self.holders.swap_remove(entry);
        }
    }

    pub(super) fn record(&self) -> QueueRecord {
        self.waiters.iter().map(|waiter| (waiter.agent, waiter.party)).collect()
    }

    /// They count as on their way until they next look.
    pub(super) fn restore(&mut self, record: QueueRecord) -> Result<()> {
        let waiting = record.iter().map(|&(_, party)| u64::from(party)).sum();
        check_range("the number who wait", waiting, 0, u64::from(MANY))?;
        self.waiting = waiting as u32;
        self.waiters = record.into_iter().map(|(agent, party)| Waiter { agent, party, slot: None }).collect();
        Ok(())
    }
}

impl Lines {
    #[inline]
    pub fn of(&self, venue: Venue) -> &Line {
        let (list, slot) = venue.key();
        self.lists[list].get(slot).unwrap_or(&self.empty)
    }

    pub fn of_mut(&mut self, venue: Venue) -> &mut Line {
        let (list, slot) = venue.key();
        let list = &mut self.lists[list];
        list.resize_with(list.len().max(slot + 1), Line::default);
        &mut list[slot]
    }

    /// Those in which somebody waits.
    pub fn in_use(&self) -> impl Iterator<Item = &Line> {
        self.lists.iter().flatten().filter(|line| line.waiting > 0)
    }

    pub(super) fn working(&self) -> [Vec<Line>; 2] {
        self.lists.clone()
    }

    pub(super) fn adopt(&mut self, lists: [Vec<Line>; 2]) {
        self.lists = lists;
    }

    /// The lines list exactly those who say that they wait, and those who say that they have a place.
    pub(super) fn validate(&self, waiters: &[(Venue, AgentId)], holders: &[(Venue, AgentId)]) -> Result<()> {
        let mut listed = [Vec::new(), Vec::new()];
        for (list, lines) in self.lists.iter().enumerate() {
            for (slot, Line { waiters, waiting, holders, layout }) in lines.iter().enumerate() {
                let wanted: u64 = waiters.iter().map(|waiter| u64::from(waiter.party)).sum();
                let is_sound = u64::from(*waiting) == wanted
                    && *waiting <= MANY
                    && waiters.iter().is_sorted_by_key(|waiter| waiter.slot.is_none())
                    && waiters.iter().all(|waiter| waiter.slot.is_none_or(|slot| slot < MANY))
                    && layout.as_ref().is_none_or(Layout::is_sound);
                ensure!(is_sound, "a line is out of order: {waiters:?}");
                listed[0].extend(waiters.iter().map(|waiter| ((list, slot), waiter.agent)));
                listed[1].extend(holders.iter().map(|&holder| ((list, slot), holder)));
            }
        }
        for (listed, said) in listed.into_iter().zip([waiters, holders]) {
            let said: Sorted<_> = said.iter().map(|&(venue, agent)| (venue.key(), agent)).collect();
            ensure!(Sorted::from_iter(listed) == said, "lines and agents disagree on who waits or has a place");
        }
        Ok(())
    }
}
