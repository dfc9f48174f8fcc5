//! What a host asks for, and the checks on it.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, check_point, check_range};
use crate::geometry::{Facing, Polygon};

/// The highest density that a map may ask for, in persons/m².
pub(super) const MAX_DENSITY: f32 = 4.0;
/// One bit of a `u32` says whether somebody belongs to a map.
const MAX_MAPS: usize = 32;
/// The most cells along one side of a map.
pub(super) const MAX_SIDE: u32 = 2048;
const MAX_CELLS: u32 = 1 << 18;
const MAX_AREAS: usize = 1024;
const MAX_ENTRANCES: usize = 4096;

/// A background crowd: a grid of square cells, and how many people each should hold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PatchesDef {
    /// The grid's corner of least x and y, in metres. Default zero.
    pub origin: Vec2,
    /// The side of a cell in metres, 2 to 32. Default 8.
    pub cell_size: f32,
    /// Cells along x, 1 to 2,048.
    pub columns: u32,
    /// Cells along y, 1 to 2,048. A grid has at most 262,144 cells.
    pub rows: u32,
    /// Seconds after which the crowd repeats, 4 to 600. Default 30. Memory and baking time grow in step with it.
    pub period: f32,
    /// One map for a steady crowd, or up to 32, in order of time, for a daily cycle.
    pub maps: Vec<DensityMap>,
    /// Seconds after which timed maps repeat, from twice the period to 1,000,000. The period is stretched a little
    /// so that a whole number of periods fills the day. Default 1,200. A steady crowd ignores it.
    pub day_length: f32,
    /// Where people come from and go to as timed maps change, in metres: up to 4,096 points on the ground within the
    /// grid. Default none, which stands for all the ground on the grid's outer edge.
    pub entrances: Vec<Vec2>,
    /// Up to 1,024 places where people prefer to stand, or must not. Where they overlap, the last one counts.
    pub standing_areas: Vec<StandingArea>,
    /// The weight of the ground outside every standing area, 0 to 1,000. Default 1.
    pub standing_elsewhere: f32,
    /// Body radius in metres, 0.1 to 0.5. Default 0.2.
    pub radius: f32,
    /// The crowd uses the lowest floor at each point; ground wholly below this height, in metres, is ignored.
    /// Default `None`.
    pub min_height: Option<f32>,
    /// Chooses among the crowds that fit the maps. Default 0.
    pub seed: u64,
}

/// How many people each cell holds, and how many of them walk. Cell `(column, row)` is at `row * columns + column`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DensityMap {
    /// The time of day at which the map holds, in seconds, from 0 to below the day's length. Default 0.
    pub time: f32,
    /// For each cell, persons per m² of walkable ground, 0 to 4.
    pub density: Vec<f32>,
    /// The share of people who walk, 0 to 1: one value for all cells, or one for each. Default 0.7.
    pub mobility: Vec<f32>,
}

/// A place where people stand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StandingArea {
    /// A simple polygon of either winding, in metres.
    pub outline: Vec<Vec2>,
    /// Each cell's standing people spread over its ground in proportion to this, 0 to 1,000. Nobody stands where it
    /// is 0. Default 1.
    pub weight: f32,
    /// What they face. Default [`Facing::Anywhere`].
    pub facing: Facing,
}

impl DensityMap {
    /// A map of these densities, with the defaults.
    pub fn new(density: Vec<f32>) -> Self {
        Self { time: 0.0, density, mobility: vec![0.7] }
    }

    pub(super) fn mobility_of(&self, cell: usize) -> f32 {
        *self.mobility.get(cell).unwrap_or(&self.mobility[0])
    }

    fn check(&self, cells: usize) -> Result<()> {
        let (densities, mobilities) = (self.density.len(), self.mobility.len());
        if densities != cells {
            return Err(Error::invalid(format!("density has {densities} values, but must have {cells}, one a cell")));
        }
        if mobilities != 1 && mobilities != cells {
            return Err(Error::invalid(format!("mobility has {mobilities} values, but must have 1 or {cells}")));
        }
        check_each("density", &self.density, MAX_DENSITY)?;
        check_each("mobility", &self.mobility, 1.0)
    }
}

impl StandingArea {
    /// An area of this outline, with the defaults.
    pub fn new(outline: Vec<Vec2>) -> Self {
        Self { outline, weight: 1.0, facing: Facing::Anywhere }
    }

    fn check(&self) -> Result<()> {
        Polygon::new("outline", &self.outline)?;
        check_range("weight", self.weight, 0.0, 1000.0)?;
        self.facing.check()
    }
}

impl PatchesDef {
    /// A steady crowd of one map, with the defaults.
    pub fn new(columns: u32, rows: u32, map: DensityMap) -> Self {
        Self {
            origin: Vec2::ZERO,
            cell_size: 8.0,
            columns,
            rows,
            period: 30.0,
            maps: vec![map],
            day_length: 1200.0,
            entrances: Vec::new(),
            standing_areas: Vec::new(),
            standing_elsewhere: 1.0,
            radius: 0.2,
            min_height: None,
            seed: 0,
        }
    }

    pub(super) fn is_timed(&self) -> bool {
        self.maps.len() > 1
    }

    /// The bits of all the maps: the mark of somebody who never leaves.
    pub(super) fn all_day(&self) -> u32 {
        u32::MAX >> (MAX_MAPS - self.maps.len())
    }

    /// Refuses a grid of too many cells, and gives their number.
    pub(crate) fn check_size(columns: u32, rows: u32) -> Result<usize> {
        check_range("columns", columns, 1, MAX_SIDE)?;
        check_range("rows", rows, 1, MAX_SIDE)?;
        check_range("the number of cells", columns * rows, 1, MAX_CELLS)?;
        Ok((columns * rows) as usize)
    }

    pub(crate) fn check_map_count(count: usize) -> Result<()> {
        check_range("the number of maps", count, 1, MAX_MAPS)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let cells = Self::check_size(self.columns, self.rows)?;
        check_range("cell_size", self.cell_size, 2.0, 32.0)?;
        check_point("origin", self.origin.extend(0.0))?;
        let size = Vec2::new(self.columns as f32, self.rows as f32) * self.cell_size;
        check_point("the grid's far corner", (self.origin + size).extend(0.0))?;
        check_range("period", self.period, 4.0, 600.0)?;
        check_range("radius", self.radius, 0.1, 0.5)?;
        check_point("min_height", Vec2::ZERO.extend(self.min_height.unwrap_or(0.0)))?;
        Self::check_map_count(self.maps.len())?;
        for (index, map) in self.maps.iter().enumerate() {
            map.check(cells)
                .map_err(|error| if self.is_timed() { error.at(format!("maps[{index}]")) } else { error })?;
        }
        if self.is_timed() {
            self.check_times()?;
        }
        check_range("standing_elsewhere", self.standing_elsewhere, 0.0, 1000.0)?;
        check_range("the number of standing areas", self.standing_areas.len(), 0, MAX_AREAS)?;
        for (index, area) in self.standing_areas.iter().enumerate() {
            area.check().map_err(|error| error.at(format!("standing_areas[{index}]")))?;
        }
        check_range("the number of entrances", self.entrances.len(), 0, MAX_ENTRANCES)?;
        self.entrances.iter().enumerate().try_for_each(|(index, entrance)| {
            check_range(&format!("entrances[{index}].x"), entrance.x, self.origin.x, self.origin.x + size.x)?;
            check_range(&format!("entrances[{index}].y"), entrance.y, self.origin.y, self.origin.y + size.y)
        })
    }

    /// Maps lie a second or more apart, round the day's end too, so that each change has time to happen in.
    fn check_times(&self) -> Result<()> {
        check_range("day_length", self.day_length, 2.0 * self.period, 1e6)?;
        let (mut earliest, latest) = (0.0, self.day_length - 1.0);
        for (index, map) in self.maps.iter().enumerate() {
            check_range(&format!("maps[{index}].time"), map.time, earliest, latest)?;
            earliest = map.time + 1.0;
        }
        Ok(())
    }
}

/// Accepts values from 0 to `high`.
pub(super) fn check_each(field: &str, values: &[f32], high: f32) -> Result<()> {
    match values.iter().position(|value| !(0.0..=high).contains(value)) {
        Some(index) => check_range(&format!("{field}[{index}]"), values[index], 0.0, high),
        None => Ok(()),
    }
}
