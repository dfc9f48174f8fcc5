//! A region as the host describes it.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::{Topic, check_line};
use crate::error::{Error, Result, check_range};
use crate::geometry::{Facing, Polygon};
use crate::voronoi::MAX_SITES;

/// An area to spawn in, walk to, stand in, or make routes shun or seek.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct RegionDef {
    /// The outline in metres: 3 to 4,096 corners of either winding, not crossing itself.
    pub polygon: Vec<Vec2>,
    /// Picks the floor where several lie under the outline: the nearest to this height in metres. Default 0.
    pub height: f32,
    /// What a metre walked here costs a route, 0.1 to 1,000. Other ground costs 1. Default 1.
    pub cost: f32,
    /// How crowded it is meant to be, 0 to 1. It weighs the region's part of the spots, and draws extraverts.
    /// Default 0.6.
    pub density: f32,
    /// How many spots it has, 0 to 1,000,000. Default `None`: its part of [the shared ones](crate::World::share_spots).
    pub spots: Option<u32>,
    /// The least distance from a spot to a wall or obstacle, in metres, 0 to 5. Default 0.3.
    pub clearance: f32,
    /// Up to 10,000 points within the outline. Whoever takes a spot goes to the free seat nearest to it, and stands
    /// on the spot if none is left. Default: none.
    pub seats: Vec<Vec2>,
    /// What it offers to interests and needs, at most 64. Default: none.
    pub functions: Vec<Topic>,
    /// Whether people come only to see to a need. Nobody then chooses it to stay in, or visits its attractors by
    /// desire. Default false.
    #[serde(default)]
    pub needs_only: bool,
    /// What people face on its spots and seats. By default that is its attractor. Without one, sitters face across
    /// their row towards the open floor, and others their companions or its middle.
    #[serde(default)]
    pub facing: Facing,
    /// A heading for each seat in place of `facing`, in radians counter-clockwise from +x, -1,000 to 1,000. Default:
    /// none.
    #[serde(default)]
    pub seat_headings: Vec<f32>,
    /// Up to 256 corners of the line in which people wait when it is full, from its head, in metres. Default: none, and
    /// the line lays itself out.
    #[serde(default)]
    pub line: Vec<Vec2>,
}

impl Default for RegionDef {
    fn default() -> Self {
        Self {
            polygon: Vec::new(),
            height: 0.0,
            cost: 1.0,
            density: 0.6,
            spots: None,
            clearance: 0.3,
            seats: Vec::new(),
            functions: Vec::new(),
            needs_only: false,
            facing: Facing::Anywhere,
            seat_headings: Vec::new(),
            line: Vec::new(),
        }
    }
}

impl RegionDef {
    /// Whether the two cover the same ground.
    pub(crate) fn lies_as(&self, other: &Self) -> bool {
        (&self.polygon, self.height) == (&other.polygon, other.height)
    }

    /// Whether the two would be given the same spots.
    pub(crate) fn has_spots_as(&self, other: &Self) -> bool {
        self.lies_as(other)
            && (self.clearance, self.spots, &self.seats) == (other.clearance, other.spots, &other.seats)
            && (self.spots.is_some() || self.density == other.density)
    }

    /// Whether it serves the need with a keyword.
    pub(crate) fn serves(&self, keyword: u32) -> bool {
        Topic::weight_in(&self.functions, keyword) > 0.0
    }

    /// Checks what bears on spots, given the checked outline.
    pub(crate) fn check_spots(&self, outline: &Polygon) -> Result<()> {
        check_range("density", self.density, 0.0, 1.0)?;
        check_range("spots", self.spots.unwrap_or(0) as usize, 0, MAX_SITES)?;
        check_range("clearance", self.clearance, 0.0, 5.0)?;
        check_range("the number of seats", self.seats.len(), 0, 10_000)?;
        let is_inside = |seat: &Vec2| outline.nearest(*seat).distance(*seat) < 0.01;
        if let Some((index, seat)) = self.seats.iter().enumerate().find(|(_, seat)| !is_inside(seat)) {
            return Err(Error::invalid(format!("seats[{index}] is {seat}, but must lie within the polygon")));
        }
        let (headings, seats) = (self.seat_headings.len(), self.seats.len());
        if headings != 0 && headings != seats {
            return Err(Error::invalid(format!("there are {headings} seat_headings, but must be none or {seats}")));
        }
        self.seat_headings.iter().try_for_each(|&angle| check_range("a seat's heading", angle, -1000.0, 1000.0))?;
        self.facing.check().and(check_line(&self.line))?;
        Topic::check_all("functions", &self.functions)
    }
}
