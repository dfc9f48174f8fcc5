//! Stores every agent's waypoints in one pool, so that replanning allocates nothing.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::mesh::NONE;

/// The pool grows by this many waypoints at a time, and never moves those that it has: that would take milliseconds.
const PAGE: usize = 1024;

/// Why a route has a waypoint.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Mark {
    /// Bend round this mesh vertex, keeping it on the left.
    Left(u32),
    /// Bend round this mesh vertex, keeping it on the right.
    Right(u32),
    /// Pass near this point of open ground.
    Through,
    /// Step onto the link with this key. The next waypoint is its far end.
    Link(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Waypoint {
    pub position: Vec3,
    pub mark: Mark,
    /// Metres from here to the route's end.
    pub remaining: f32,
}

/// One agent's way through the pool. The end of the route is not a waypoint, so a straight one has none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Route {
    pub end: Vec3,
    first: u32,
    ahead: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Routes {
    /// Each waypoint with the one that follows it, on its route or on the free list.
    pages: Vec<Vec<(Waypoint, u32)>>,
    free: u32,
}

impl Mark {
    /// 1 for a corner on the left, -1 for one on the right, and otherwise 0.
    pub fn side(self) -> f32 {
        match self {
            Self::Left(_) => 1.0,
            Self::Right(_) => -1.0,
            Self::Through | Self::Link(_) => 0.0,
        }
    }
}

impl Route {
    pub fn straight_to(end: Vec3) -> Self {
        Self { end, first: NONE, ahead: NONE }
    }
}

impl Default for Route {
    fn default() -> Self {
        Self::straight_to(Vec3::ZERO)
    }
}

impl Default for Routes {
    fn default() -> Self {
        Self { pages: Vec::new(), free: NONE }
    }
}

impl Routes {
    #[inline]
    fn node(&self, index: u32) -> Option<&(Waypoint, u32)> {
        self.pages.get(index as usize / PAGE)?.get(index as usize % PAGE)
    }

    fn node_mut(&mut self, index: u32) -> &mut (Waypoint, u32) {
        &mut self.pages[index as usize / PAGE][index as usize % PAGE]
    }

    /// Puts a new node on the free list, which must be empty.
    fn grow(&mut self, filler: Waypoint) {
        if self.pages.last().is_none_or(|page| page.len() == PAGE) {
            self.pages.push(Vec::with_capacity(PAGE));
        }
        let last = self.pages.len() - 1;
        self.free = (last * PAGE + self.pages[last].len()) as u32;
        self.pages[last].push((filler, NONE));
    }

    /// Frees a route's waypoints and gives it new ones.
    pub fn replace(&mut self, route: &mut Route, waypoints: &[Waypoint], end: Vec3) {
        while route.first != NONE {
            let free = self.free;
            let rest = std::mem::replace(&mut self.node_mut(route.first).1, free);
            self.free = route.first;
            route.first = rest;
        }
        let mut first = NONE;
        for &waypoint in waypoints.iter().rev() {
            if self.free == NONE {
                self.grow(waypoint);
            }
            let slot = self.free;
            self.free = std::mem::replace(self.node_mut(slot), (waypoint, first)).1;
            first = slot;
        }
        *route = Route { end, first, ahead: first };
    }

    /// The waypoints still to come.
    #[inline]
    pub fn ahead(&self, route: &Route) -> impl Iterator<Item = &Waypoint> + use<'_> {
        let node = |index: u32| self.node(index);
        std::iter::successors(node(route.ahead), move |(_, following)| node(*following)).map(|(waypoint, _)| waypoint)
    }

    /// The next waypoint, or else the end.
    pub fn next_point(&self, route: &Route) -> Vec3 {
        self.ahead(route).next().map_or(route.end, |waypoint| waypoint.position)
    }

    pub fn advance(&self, route: &mut Route) {
        if let Some(&(_, following)) = self.node(route.ahead) {
            route.ahead = following;
        }
    }

    /// Metres left for a walker at `position`.
    #[inline]
    pub fn remaining(&self, route: &Route, position: glam::Vec2) -> f32 {
        match self.ahead(route).next() {
            Some(waypoint) => position.distance(waypoint.position.truncate()) + waypoint.remaining,
            None => position.distance(route.end.truncate()),
        }
    }
}
