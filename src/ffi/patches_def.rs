//! What a host asks of a background crowd.

use std::ptr;

use super::facing::{ThrongFacing, ThrongOrientation};
use super::pointers::{borrow_array, init_def, read_defs};
use super::status::ThrongStatus;
use super::values::{THRONG_UNSET, ThrongVec2, given};
use crate::error::check_range;
use crate::{Brush, DensityBlock, DensityMap, PatchesDef, Result, StandingArea};

/// How many people each cell of a background crowd holds. Cell (column, row) is at `row * columns + column`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongDensityMap {
    /// Set by `throng_density_map_init`.
    pub size: u32,
    /// The time of day at which the map holds, in seconds, a second or more after the map before. Default 0.
    pub time: f32,
    /// For each cell, persons per square metre of walkable ground, 0 to 4.
    pub density: *const f32,
    /// For each cell, the share of people who walk, 0 to 1. Default null: `mobility` everywhere.
    pub mobilities: *const f32,
    /// The share of people who walk, 0 to 1. Default 0.7.
    pub mobility: f32,
    /// Must be 0.
    pub reserved: u32,
}

/// A place where a background crowd's people stand.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongStandingArea {
    /// Set by `throng_standing_area_init`.
    pub size: u32,
    /// How many corners there are, 3 to 4,096.
    pub corner_count: u32,
    /// The outline in metres, of either winding, not crossing itself.
    pub corners: *const ThrongVec2,
    /// Each cell's standing people spread over its ground in proportion to this, 0 to 1,000. Default 1.
    pub weight: f32,
    /// A `ThrongFacing`. Default `THRONG_FACING_ANYWHERE`.
    pub facing: u32,
    /// The point that they look at, in metres.
    pub focus: ThrongVec2,
    /// The way that they look, in radians counter-clockwise from +x, -1,000 to 1,000. Default 0.
    pub heading: f32,
    /// Must be 0.
    pub reserved: u32,
}

/// A background crowd: a grid of square cells, and how many people each should hold.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongPatchesDef {
    /// Set by `throng_patches_def_init`.
    pub size: u32,
    /// The side of a cell in metres, 2 to 32. Default 8.
    pub cell_size: f32,
    /// The grid's corner of least x and y, in metres.
    pub origin: ThrongVec2,
    /// Cells along x, 1 to 2,048.
    pub columns: u32,
    /// Cells along y, 1 to 2,048. A grid has at most 262,144 cells.
    pub rows: u32,
    /// Seconds after which the crowd repeats, 4 to 600. Default 30.
    pub period: f32,
    /// How many maps there are: 1 for a steady crowd, or up to 32 for a daily cycle.
    pub map_count: u32,
    /// The maps, in order of time.
    pub maps: *const ThrongDensityMap,
    /// Seconds after which timed maps repeat, from twice the period to 1,000,000. Default 1,200.
    pub day_length: f32,
    /// How many entrances there are, 0 to 4,096. Default 0.
    pub entrance_count: u32,
    /// Where people come and go as timed maps change, within the grid. Default null: the grid's whole outer edge.
    pub entrances: *const ThrongVec2,
    /// The weight of the ground outside every standing area, 0 to 1,000. Default 1.
    pub standing_elsewhere: f32,
    /// How many standing areas there are, 0 to 1,024. Default 0.
    pub standing_area_count: u32,
    /// Where they overlap, the last one counts. Default null.
    pub standing_areas: *const ThrongStandingArea,
    /// Body radius in metres, 0.1 to 0.5. Default 0.2.
    pub radius: f32,
    /// The crowd uses the lowest floor at each point; ground wholly below this height, in metres, is ignored.
    /// Default `THRONG_UNSET`.
    pub min_height: f32,
    /// Chooses among the crowds that fit the maps. Default 0.
    pub seed: u64,
}

/// One dab of paint on a density map.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongBrush {
    /// Set by `throng_brush_init`.
    pub size: u32,
    /// In metres.
    pub center: ThrongVec2,
    /// In metres, 0 to 64,000. It paints the cells whose middles it covers, and the cell under its centre. Default 0.
    pub radius: f32,
    /// Persons per square metre, 0 to 4. Default `THRONG_UNSET`: left alone.
    pub density: f32,
    /// From 0 to 1. Default `THRONG_UNSET`: left alone.
    pub mobility: f32,
    /// The outer share of the radius over which the paint fades to nothing, 0 to 1. Default 0.
    pub softness: f32,
    /// Which of the timed maps to paint. Default 0.
    pub map: u32,
}

/// New values for a rectangle of cells, row by row.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongDensityBlock {
    /// Set by `throng_density_block_init`.
    pub size: u32,
    /// Which of the timed maps to change. Default 0.
    pub map: u32,
    /// Its first column. Default 0.
    pub column: u32,
    /// Its first row. Default 0.
    pub row: u32,
    /// Its width in cells.
    pub columns: u32,
    /// Its height in cells.
    pub rows: u32,
    /// For each cell, persons per square metre, 0 to 4.
    pub density: *const f32,
    /// For each cell, 0 to 1. Default null: left alone.
    pub mobilities: *const f32,
}

impl Default for ThrongDensityMap {
    fn default() -> Self {
        let (size, map) = (size_of::<Self>() as u32, DensityMap::new(Vec::new()));
        Self {
            size,
            time: map.time,
            density: ptr::null(),
            mobilities: ptr::null(),
            mobility: map.mobility[0],
            reserved: 0,
        }
    }
}

impl Default for ThrongStandingArea {
    fn default() -> Self {
        Self {
            size: size_of::<Self>() as u32,
            corner_count: 0,
            corners: ptr::null(),
            weight: StandingArea::new(Vec::new()).weight,
            facing: ThrongFacing::Anywhere as u32,
            focus: ThrongVec2::default(),
            heading: 0.0,
            reserved: 0,
        }
    }
}

impl Default for ThrongPatchesDef {
    fn default() -> Self {
        let def = PatchesDef::new(0, 0, DensityMap::new(Vec::new()));
        Self {
            size: size_of::<Self>() as u32,
            cell_size: def.cell_size,
            origin: def.origin.into(),
            columns: 0,
            rows: 0,
            period: def.period,
            map_count: 0,
            maps: ptr::null(),
            day_length: def.day_length,
            entrance_count: 0,
            entrances: ptr::null(),
            standing_elsewhere: def.standing_elsewhere,
            standing_area_count: 0,
            standing_areas: ptr::null(),
            radius: def.radius,
            min_height: def.min_height.unwrap_or(THRONG_UNSET),
            seed: def.seed,
        }
    }
}

impl Default for ThrongBrush {
    fn default() -> Self {
        let (size, center) = (size_of::<Self>() as u32, ThrongVec2::default());
        Self { size, center, radius: 0.0, density: THRONG_UNSET, mobility: THRONG_UNSET, softness: 0.0, map: 0 }
    }
}

impl Default for ThrongDensityBlock {
    fn default() -> Self {
        let size = size_of::<Self>() as u32;
        Self { size, map: 0, column: 0, row: 0, columns: 0, rows: 0, density: ptr::null(), mobilities: ptr::null() }
    }
}

/// Null stands for none.
unsafe fn optional_array<'a>(name: &str, values: *const f32, count: u32) -> Result<&'a [f32]> {
    unsafe { borrow_array(name, values, if values.is_null() { 0 } else { count }) }
}

impl ThrongDensityMap {
    unsafe fn to_core(self, cells: u32) -> Result<DensityMap> {
        check_range("reserved", self.reserved, 0, 0)?;
        let mobility = match unsafe { optional_array("mobilities", self.mobilities, cells)? } {
            [] => vec![self.mobility],
            each => each.to_vec(),
        };
        Ok(DensityMap {
            time: self.time,
            density: unsafe { borrow_array("density", self.density, cells)? }.to_vec(),
            mobility,
        })
    }
}

impl ThrongStandingArea {
    unsafe fn to_core(self) -> Result<StandingArea> {
        check_range("reserved", self.reserved, 0, 0)?;
        let facing = ThrongOrientation { facing: self.facing, focus: self.focus, heading: self.heading }.to_core()?;
        let corners = unsafe { borrow_array("corners", self.corners, self.corner_count)? };
        Ok(StandingArea { outline: bytemuck::cast_slice(corners).to_vec(), weight: self.weight, facing })
    }
}

impl ThrongPatchesDef {
    pub(super) unsafe fn to_core(self) -> Result<PatchesDef> {
        let cells = PatchesDef::check_size(self.columns, self.rows)? as u32;
        unsafe {
            Ok(PatchesDef {
                origin: self.origin.into(),
                cell_size: self.cell_size,
                columns: self.columns,
                rows: self.rows,
                period: self.period,
                maps: read_defs("maps", self.maps, self.map_count, |map| map.to_core(cells))?,
                day_length: self.day_length,
                entrances: bytemuck::cast_slice(borrow_array("entrances", self.entrances, self.entrance_count)?)
                    .to_vec(),
                standing_areas: read_defs("standing_areas", self.standing_areas, self.standing_area_count, |area| {
                    area.to_core()
                })?,
                standing_elsewhere: self.standing_elsewhere,
                radius: self.radius,
                min_height: given(self.min_height),
                seed: self.seed,
            })
        }
    }
}

impl From<ThrongBrush> for Brush {
    fn from(brush: ThrongBrush) -> Self {
        let ThrongBrush { size: _, center, radius, density, mobility, softness, map } = brush;
        Self { center: center.into(), radius, density: given(density), mobility: given(mobility), softness, map }
    }
}

impl ThrongDensityBlock {
    pub(super) unsafe fn to_core<'a>(self) -> Result<DensityBlock<'a>> {
        let cells = PatchesDef::check_size(self.columns, self.rows)? as u32;
        Ok(DensityBlock {
            corner: [self.column, self.row],
            columns: self.columns,
            density: unsafe { borrow_array("density", self.density, cells)? },
            mobility: unsafe { optional_array("mobilities", self.mobilities, cells)? },
            map: self.map,
        })
    }
}

/// Fills `map` with the defaults. `size` is `sizeof *map`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_density_map_init(map: *mut ThrongDensityMap, size: u32) -> ThrongStatus {
    unsafe { init_def(map, size) }
}

/// Fills `area` with the defaults. `size` is `sizeof *area`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_standing_area_init(area: *mut ThrongStandingArea, size: u32) -> ThrongStatus {
    unsafe { init_def(area, size) }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_patches_def_init(def: *mut ThrongPatchesDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}

/// Fills `brush` with the defaults. `size` is `sizeof *brush`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_brush_init(brush: *mut ThrongBrush, size: u32) -> ThrongStatus {
    unsafe { init_def(brush, size) }
}

/// Fills `block` with the defaults. `size` is `sizeof *block`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_density_block_init(block: *mut ThrongDensityBlock, size: u32) -> ThrongStatus {
    unsafe { init_def(block, size) }
}
