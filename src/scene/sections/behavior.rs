//! `[behavior]`, `[[effects]]` and `[[schedules]]`

use super::Loader;
use crate::ScheduleDef;
use crate::error::Result;
use crate::scene::fields::{Field, unknown};

pub fn read(loader: &mut Loader, section: &Field) -> Result<()> {
    let (mut table, mut settings) = (section.table()?, loader.scene.world.behavior());
    table.set("time_unit", &mut settings.time_unit, Field::number)?;
    table.set("margin", &mut settings.margin, Field::number)?;
    table.set("caution", &mut settings.caution, Field::number)?;
    table.set("patience", &mut settings.patience, Field::number)?;
    table.set("hurry", &mut settings.hurry, Field::number)?;
    table.set("group_steering", &mut settings.group_steering, Field::flag)?;
    table.set("literal_influence", &mut settings.literal_influence, Field::flag)?;
    table.set("literal_preference", &mut settings.literal_preference, Field::flag)?;
    table.finish()?;
    loader.scene.world.set_behavior(&settings).map_err(|error| section.blame(error))
}

pub fn read_effects(loader: &mut Loader, section: &Field) -> Result<()> {
    for table in section.tables()? {
        let mut table = table?;
        let visited = table.read("visit", |field| Ok(loader.kind(field.text()?, field)))?;
        let rates = table.get("desires");
        table.finish()?;

        let visited = visited.ok_or_else(|| table.missing("visit"))?;
        for (name, field) in rates.ok_or_else(|| table.missing("desires"))?.entries()? {
            let (desired, rate) = (loader.kind(name, &field), field.number()?);
            loader.scene.world.set_visit_effect(visited, desired, Some(rate)).map_err(|error| field.blame(error))?;
        }
    }
    Ok(())
}

pub fn read_schedules(loader: &mut Loader, section: &Field) -> Result<()> {
    for table in section.tables()? {
        let (mut table, mut def) = (table?, ScheduleDef::default());
        let name = loader.scene.names.schedules.new_name(&mut table)?;
        let kind = table.read("kind", |field| Ok(loader.kind(field.text()?, field)))?;
        table.set("start", &mut def.start, Field::number)?;
        table.set("end", &mut def.end, Field::number)?;
        def.period = table.read("period", Field::number)?;
        table.set("factor", &mut def.factor, Field::number)?;
        table.set("boost", &mut def.boost, Field::number)?;
        table.finish()?;

        def.kind = kind.ok_or_else(|| table.missing("kind"))?;
        let id = loader.scene.world.add_schedule(&def).map_err(|error| table.place.blame(error))?;
        loader.scene.names.schedules.insert(name, id);
    }
    Ok(())
}

impl Loader {
    /// The number of a kind that is desired. It is no error if no attractor has it: a host may add one later, and a
    /// crowd file is meant for several venues.
    pub(super) fn kind(&mut self, name: &str, place: &Field) -> u32 {
        let is_new = self.scene.names.kind(name).is_none();
        let kind = self.scene.names.number_kind(name);
        if is_new && self.absent_kinds.insert(kind) && !self.is_in_crowd_file && self.may_warn() {
            let present = self.scene.names.kinds().filter(|(_, kind)| !self.absent_kinds.contains(kind));
            let message = unknown("kind of attractor", name, present.map(|(name, _)| name));
            self.warn(place, message);
        }
        kind
    }
}
