//! Who has been told what in this step.

use glam::Vec2;

use crate::navigation::NONE;

/// The most people that are directed in one step.
const MOST_DIRECTED: usize = 4096;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Free,
    /// It goes the way of a turn, within its passage.
    Passing,
    MakingWay,
    /// It makes way for somebody on a link, which does not cost it its own turn.
    ClearingLanding,
    /// It is on a link, and those in its way are told to move.
    Landing,
}

/// How far it has been worked out which way somebody can move.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// It steers for itself.
    Unaided,
    /// Its way is only a wish so far.
    Open,
    /// It waits to hear whether those in its way can move.
    Asking,
    Moves,
    Stuck,
}

#[derive(Clone, Copy)]
pub(super) struct Direction {
    pub index: usize,
    pub role: Role,
    /// The way that it is to move, as long as the share of its pace. With zero it waits.
    pub way: Vec2,
    pub progress: Progress,
    /// Whether it is only in the way of others who make way.
    pub is_asked: bool,
}

#[derive(Clone, Default)]
pub(super) struct Directions {
    /// For each agent, its place in `given`, or [`NONE`].
    entries: Vec<u32>,
    pub given: Vec<Direction>,
}

impl Directions {
    /// Also makes room for an ordinary jam among so many agents, so that the first one allocates nothing.
    pub fn reset(&mut self, count: usize) {
        self.given.drain(..).for_each(|direction| self.entries[direction.index] = NONE);
        self.entries.resize(count, NONE);
        self.given.reserve(count.min(MOST_DIRECTED));
    }

    pub fn entry_of(&self, index: usize) -> Option<usize> {
        self.entries.get(index).filter(|&&entry| entry != NONE).map(|&entry| entry as usize)
    }

    pub fn role(&self, index: usize) -> Role {
        self.entry_of(index).map_or(Role::Free, |entry| self.given[entry].role)
    }

    /// Returns its entry, if it was free.
    pub fn give(&mut self, index: usize, role: Role, way: Vec2, progress: Progress) -> Option<usize> {
        (self.entry_of(index).is_none() && self.given.len() < MOST_DIRECTED).then(|| {
            self.entries[index] = self.given.len() as u32;
            self.given.push(Direction { index, role, way, progress, is_asked: false });
            self.given.len() - 1
        })
    }
}
