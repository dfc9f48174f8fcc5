//! `[patches]`

use std::path::Path;

use glam::{Vec2, Vec3};

use super::Loader;
use crate::error::Result;
use crate::geometry::Facing;
use crate::patches::{DensityImage, DensityMap, PatchesDef, StandingArea};
use crate::scene::fields::{Field, Table};
use crate::scene::formats::document::Data;
use crate::scene::formats::file::{self, MAX_ASSET_BYTES, MAX_BAKED_BYTES};

/// A value for each cell, as the file gives it.
enum Values {
    Everywhere(f32),
    /// Columns and rows, then the values row by row.
    Rows([u32; 2], Vec<f32>),
    Picture(DensityImage),
}

/// One map's keys.
struct MapKeys<'a> {
    time: f32,
    density: (Field<'a>, Values),
    mobility: Option<(Field<'a>, Values)>,
}

pub(super) fn read(loader: &mut Loader, section: &Field) -> Result<()> {
    let mut table = section.table()?;
    let start_time = table.read("start_time", |field| field.within(0.0, 1e9).and(field.precise()))?;
    let begun = match table.get("baked") {
        Some(field) => {
            if let Some((_, other)) =
                section.entries()?.iter().find(|(key, _)| !["baked", "start_time"].contains(&&*key.to_lowercase()))
            {
                return Err(other.error("cannot be given with baked, whose file holds all the settings"));
            }
            table.finish()?;
            let bytes = read_file(&loader.folder, &field, MAX_BAKED_BYTES)?;
            loader.scene.world.load_patches(&bytes)
        }
        None => {
            let def = read_def(loader, &mut table)?;
            loader.scene.world.begin_bake(&def)
        }
    };
    begun.map_err(|error| loader.blame(section, error))?;
    loader.scene.world.set_patch_time(start_time.unwrap_or(0.0))
}

fn read_def(loader: &Loader, table: &mut Table) -> Result<PatchesDef> {
    let mut def =
        PatchesDef { seed: loader.seed, maps: Vec::new(), ..PatchesDef::new(1, 1, DensityMap::new(Vec::new())) };
    let place = |field: &Field| loader.point(field).map(Vec3::truncate);
    let origin = table.read("origin", place)?;
    let size = table.read("size", |field| match &field.list()?[..] {
        [columns, rows] => Ok([columns.whole()?, rows.whole()?]),
        _ => Err(field.expected("[columns, rows]")),
    })?;
    table.set("cell_size", &mut def.cell_size, |field| field.within(2.0, 32.0))?;
    table.set("period", &mut def.period, |field| field.within(4.0, 600.0))?;
    table.set("radius", &mut def.radius, Field::number)?;
    table.set("day_length", &mut def.day_length, Field::number)?;
    table.set("standing_elsewhere", &mut def.standing_elsewhere, Field::number)?;
    table.set("entrances", &mut def.entrances, |field| field.list()?.iter().map(place).collect())?;
    table.set("standing", &mut def.standing_areas, |field| {
        field.tables()?.map(|table| standing_area(loader, table?)).collect()
    })?;
    def.min_height = table.read("min_height", |field| loader.height(field))?;
    let white = table.read("white", |field| field.within(0.0, 4.0))?.unwrap_or(1.0);
    let mobility = table.read("mobility", |field| values(loader, field, 1.0))?;
    let maps = match table.one_of(["density", "maps"])? {
        Some(("density", field)) => vec![MapKeys { time: 0.0, density: values(loader, &field, 4.0)?, mobility: None }],
        Some((_, field)) => {
            // A few bytes of each map may stand for a whole grid or picture.
            PatchesDef::check_map_count(field.tables()?.count()).map_err(|error| field.blame(error))?;
            field.tables()?.map(|table| timed_map(loader, table?)).collect::<Result<_>>()?
        }
        None => Vec::new(),
    };
    table.finish()?;
    if maps.is_empty() {
        return Err(table.missing("density"));
    }

    let all = || {
        maps.iter().flat_map(|map| map.mobility.iter().chain([&map.density])).chain(&mobility).map(|(_, values)| values)
    };
    let of_rows = all().find_map(|values| if let Values::Rows(size, _) = values { Some(*size) } else { None });
    let of_picture =
        all().find_map(|values| if let Values::Picture(image) = values { Some(image.size()) } else { None });
    let ground = loader.scene.world.ground();
    [def.columns, def.rows] = if let Some(size) = size.or(of_rows).or(of_picture) {
        def.origin = origin.unwrap_or(-ground.origin().truncate().as_vec2());
        size
    } else {
        let corners = || ground.triangles().flatten().map(Vec3::truncate);
        def.origin = origin.unwrap_or(corners().fold(Vec2::MAX, Vec2::min));
        ((corners().fold(Vec2::MIN, Vec2::max) - def.origin) / def.cell_size)
            .ceil()
            .max(Vec2::ONE)
            .as_uvec2()
            .to_array()
    };
    let cells = PatchesDef::check_size(def.columns, def.rows).map_err(|error| table.place.blame(error))?;
    let spread = |(field, values): &(Field, Values), white: f32| match values {
        Values::Everywhere(value) => Ok(vec![*value; cells]),
        Values::Rows(size, values) if *size == [def.columns, def.rows] => Ok(values.clone()),
        Values::Rows(..) => {
            Err(field.error(format_args!("must have {} rows of {}, as the grid has", def.rows, def.columns)))
        }
        Values::Picture(image) => image.densities(def.columns, def.rows, white),
    };
    for map in &maps {
        let mut made = DensityMap { time: map.time, ..DensityMap::new(spread(&map.density, white)?) };
        if let Some(mobility) = map.mobility.as_ref().or(mobility.as_ref()) {
            made.mobility = spread(mobility, 1.0)?;
        }
        def.maps.push(made);
    }
    Ok(def)
}

fn timed_map<'a>(loader: &Loader, mut table: Table<'a>) -> Result<MapKeys<'a>> {
    let time = table.read("time", Field::number)?;
    let density = table.read("density", |field| values(loader, field, 4.0))?;
    let mobility = table.read("mobility", |field| values(loader, field, 1.0))?;
    table.finish()?;
    Ok(MapKeys {
        time: time.ok_or_else(|| table.missing("time"))?,
        density: density.ok_or_else(|| table.missing("density"))?,
        mobility,
    })
}

fn standing_area(loader: &Loader, mut table: Table) -> Result<StandingArea> {
    let outline = table.read("polygon", |field| loader.outline(field))?;
    let mut area = StandingArea::new(Vec::new());
    table.set("weight", &mut area.weight, Field::number)?;
    area.facing = match table.one_of(["face", "heading"])? {
        Some(("face", field)) => Facing::Toward(loader.point(&field)?.truncate()),
        Some((_, field)) => Facing::Along(field.angle()?),
        None => Facing::Anywhere,
    };
    table.finish()?;
    area.outline = outline.ok_or_else(|| table.missing("polygon"))?.0;
    Ok(area)
}

fn values<'a>(loader: &Loader, field: &Field<'a>, high: f32) -> Result<(Field<'a>, Values)> {
    let values = match field.data() {
        Data::Text(_) => Values::Picture(
            DensityImage::from_png(&read_file(&loader.folder, field, MAX_ASSET_BYTES)?)
                .map_err(|error| field.blame(error))?,
        ),
        Data::List(_) => {
            let (rows, mut values, mut columns) = (field.list()?, Vec::new(), None);
            for row in &rows {
                let items = row.list().map_err(|_| row.expected("a row: a list of numbers"))?;
                let width = *columns.get_or_insert(items.len());
                if items.len() != width {
                    return Err(row.expected(format_args!("a list of {width}, like the first row")));
                }
                items.iter().try_for_each(|item| item.within(0.0, high).map(|value| values.push(value)))?;
            }
            Values::Rows([columns.unwrap_or(0) as u32, rows.len() as u32], values)
        }
        _ => Values::Everywhere(field.within(0.0, high)?),
    };
    Ok((field.clone(), values))
}

fn read_file(folder: &Path, field: &Field, limit: u64) -> Result<Vec<u8>> {
    let path = file::locate(folder, field.text()?);
    file::read(&path, limit).map_err(|error| field.blame(error.at(path.display())))
}

/// Says which cells of a finished bake fall short, if any do.
pub fn shortfalls(patches: &crate::Patches) -> Result<Vec<String>> {
    const NAMED: usize = 8;
    let (def, mut warnings) = (patches.def(), Vec::new());
    for map in 0..def.maps.len() {
        let reports = patches.report(map as u32)?;
        let place = if def.maps.len() > 1 { format!("patches.maps[{map}]") } else { "patches".to_owned() };
        let missed = |meets: fn(&crate::CellReport) -> bool| (0..).zip(&reports).filter(move |(_, cell)| !meets(cell));
        for (what, missed) in [
            ("density", missed(crate::CellReport::meets_density)),
            ("mobility", missed(crate::CellReport::meets_mobility)),
        ] {
            let cells: Vec<String> =
                missed.map(|(cell, _): (u32, _)| format!("[{}][{}]", cell / def.columns, cell % def.columns)).collect();
            if !cells.is_empty() {
                let (count, more) = (cells.len(), if cells.len() > NAMED { ", ..." } else { "" });
                let named = cells[..count.min(NAMED)].join(", ");
                warnings.push(format!(
                    "{place}: the {what} could not be met in {count} of {} cells: {named}{more}",
                    reports.len()
                ));
            }
        }
        if reports.iter().all(|cell| cell.area == 0.0) {
            return Ok(vec!["patches: the grid lies off the ground, so it is empty".to_owned()]);
        }
    }
    Ok(warnings)
}
