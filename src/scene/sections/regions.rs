//! `[[regions]]` and `spots`

use glam::{Vec2, Vec3};

use super::Loader;
use crate::RegionDef;
use crate::Topic;
use crate::error::Result;
use crate::scene::fields::Field;

pub fn read(loader: &mut Loader, section: &Field) -> Result<()> {
    for table in section.tables()? {
        let mut table = table?;
        let name = loader.scene.names.regions.new_name(&mut table)?;
        let mut def = RegionDef::default();
        let outline = table.read("polygon", |field| loader.outline(field))?;
        let height = table.read("height", |field| loader.height(field))?;
        table.set("cost", &mut def.cost, Field::number)?;
        table.set("density", &mut def.density, |field| field.within(0.0, 1.0))?;
        table.set("clearance", &mut def.clearance, Field::number)?;
        def.spots = table.read("spots", Field::whole)?;
        table.set("seats", &mut def.seats, |field| loader.points(field))?;
        table.set("seat_headings", &mut def.seat_headings, |field| field.list()?.iter().map(Field::angle).collect())?;
        table.set("face", &mut def.facing, |field| loader.facing(field))?;
        table.set("line", &mut def.line, |field| loader.points(field))?;
        table.set("needs_only", &mut def.needs_only, Field::flag)?;
        table.set("functions", &mut def.functions, |field| functions(loader, field))?;
        table.finish()?;

        let (polygon, middle) = outline.ok_or_else(|| table.missing("polygon"))?;
        def.polygon = polygon;
        if def.spots.is_none() && !def.seats.is_empty() {
            def.spots = Some(def.seats.len() as u32);
        }
        def.height = height.unwrap_or(middle.z);
        let id = loader.scene.world.add_region(&def).map_err(|error| loader.blame(&table.place, error))?;
        loader.scene.names.regions.insert(name, id);
    }
    Ok(())
}

fn functions(loader: &mut Loader, field: &Field) -> Result<Vec<Topic>> {
    let function = |(name, weight): &(&str, Field)| {
        let keyword = loader.scene.names.number_keyword(name);
        loader.offered_keywords.insert(keyword);
        Ok(Topic { keyword, weight: weight.within(0.0, 5.0)? })
    };
    field.entries()?.iter().map(function).collect()
}

/// A scene with no regions gets one, called `ground`, that covers its lowest floor.
pub fn share_spots(loader: &mut Loader, field: &Field) -> Result<()> {
    let (total, world) = (field.whole()?, &mut loader.scene.world);
    if total > 0 && loader.scene.names.regions().next().is_none() {
        let corners = || world.ground().triangles().flatten();
        let (low, high) = (corners().fold(Vec3::MAX, Vec3::min), corners().fold(Vec3::MIN, Vec3::max));
        let polygon = vec![low.truncate(), Vec2::new(high.x, low.y), high.truncate(), Vec2::new(low.x, high.y)];
        let region = world.add_region(&RegionDef { polygon, height: low.z, ..RegionDef::default() });
        loader.scene.names.regions.insert("ground".to_owned(), region.map_err(|error| field.blame(error))?);
    }
    world.share_spots(total).map_err(|error| field.blame(error))
}

/// Warns of regions that are meant to be chosen, but have nowhere to stand.
pub fn check_functions(loader: &mut Loader, section: &Field) -> Result<()> {
    let ids: Vec<_> = loader.scene.names.regions().map(|(_, id)| id).collect();
    for (field, id) in section.list()?.iter().zip(ids) {
        let def = loader.scene.world.region(id)?;
        let wants_spots = def.spots.map_or(!def.functions.is_empty(), |count| count > 0);
        if wants_spots && loader.scene.world.spots(id)?.is_empty() {
            loader.warn(field, "this region has no spots, so nobody can choose it: it needs `spots` and clear ground");
        }
    }
    Ok(())
}
