//! `[[attractors]]`

use glam::Vec3;

use super::Loader;
use super::agent_keys::agent_index;
use crate::AttractorDef;
use crate::error::Result;
use crate::scene::fields::Field;

pub fn read(loader: &mut Loader, section: &Field) -> Result<()> {
    for table in section.tables()? {
        let mut table = table?;
        let name = loader.scene.names.attractors.new_name(&mut table)?;
        let kind = loader.scene.names.number_kind(table.read("kind", Field::text)?.unwrap_or(&name));
        let mut def = AttractorDef { kind, ..AttractorDef::default() };
        let position = table.read("position", |field| loader.point(field))?;
        table.set("capacity", &mut def.capacity, Field::whole)?;
        table.set("stay", &mut def.stay, |field| field.range(Field::number))?;
        table.set("strength", &mut def.strength, Field::number)?;
        table.set("range", &mut def.range, Field::number)?;
        table.set("face", &mut def.facing, |field| loader.facing(field))?;
        table.set("line", &mut def.line, |field| loader.points(field))?;
        def.region =
            table.read("region", |field| loader.scene.names.regions.get("region", field.text()?, field).copied())?;
        let is_carried = table.get("carrier").is_some();
        table.finish()?;

        let world = &mut loader.scene.world;
        def.position = match (position, def.region) {
            (Some(position), _) => position,
            (None, Some(region)) => {
                let area = world.region(region)?;
                let middle = area.polygon.iter().sum::<glam::Vec2>() / area.polygon.len() as f32;
                world.nearest_point(middle.extend(area.height))?
            }
            // Anywhere will do until its carrier is spawned.
            (None, None) if is_carried => world.nearest_point(Vec3::ZERO)?,
            (None, None) => return Err(table.missing("position")),
        };
        let id = world.add_attractor(&def).map_err(|error| loader.blame(&table.place, error))?;
        loader.scene.names.attractors.insert(name, id);
    }
    Ok(())
}

/// Comes after the agents, whose desires in turn name the attractors' kinds.
pub fn read_carriers(loader: &mut Loader, section: &Field) -> Result<()> {
    let ids: Vec<_> = loader.scene.names.attractors().map(|(_, id)| id).collect();
    for (table, id) in section.tables()?.zip(ids) {
        if let Some(field) = table?.get("carrier") {
            let carrier = Some(loader.agents[agent_index(loader, &field)?]);
            let def = AttractorDef { carrier, ..loader.scene.world.attractor(id)?.clone() };
            loader.scene.world.set_attractor(id, &def).map_err(|error| field.blame(error))?;
        }
    }
    Ok(())
}
