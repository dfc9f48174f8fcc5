//! The keys that describe an agent, wherever they stand: in defaults, a category, a spawner or a single agent.

use glam::Vec3;

use super::Loader;
use super::coordinates::vector;
use crate::agents::Setting;
use crate::error::Result;
use crate::scene::fields::{Field, Table};
use crate::scene::formats::document::Data;
use crate::{AgentDef, AgentId, AgentSettings, CategoryDef, Desire, Goal, OnArrival};
use crate::{Ocean, TraitSpread};

/// An agent whose numbers may be ranges.
#[derive(Clone, Default)]
pub struct Template {
    /// With every range at its low end, and at its high end.
    pub ends: [AgentDef; 2],
    pub ocean_deviation: Ocean,
    pub traits: Vec<TraitSpread>,
    pub group_size: Option<[u32; 2]>,
    pub position: Option<Vec3>,
    /// The index among the `[[agents]]` of the one to follow, which may have no id yet.
    pub leader: Option<usize>,
    /// The name of the category that it is built on.
    pub category: Option<String>,
}

type Setter<'a, T> = &'a dyn Fn(&mut AgentDef, T);

impl Template {
    /// `agents` are the `[[agents]]` spawned so far. A leader who is not among them is left out.
    pub fn to_category(&self, share: f32, agents: &[AgentId]) -> CategoryDef {
        let [mut low, high] = self.ends.clone();
        let high = (high != low).then_some(high);
        if let Some(&leader) = self.leader.and_then(|index| agents.get(index)) {
            low.goal = Goal::Agent(leader);
        }
        CategoryDef {
            share,
            low,
            high,
            ocean_deviation: self.ocean_deviation,
            traits: self.traits.clone(),
            group_size: self.group_size,
        }
    }

    /// Lays a table's agent keys over what the template has.
    pub fn read(&mut self, loader: &mut Loader, table: &mut Table) -> Result<()> {
        self.read_numbers(table)?;
        self.read_counts(table)?;
        self.read_angles(table)?;
        self.read_masks_and_flags(table)?;
        self.fixed(table, "user_data", Field::long, &|def, value| def.user_data = value)?;
        self.read_personality(table)?;
        self.read_character(loader, table)?;
        self.fixed(table, "on_arrival", on_arrival, &|def, value| def.on_arrival = value)?;
        self.read_goal(loader, table)?;
        self.fixed(table, "face", |field| loader.facing(field), &|def, value| def.facing = value)?;
        self.read_groups(loader, table)?;
        table.read("desires", |field| self.read_desires(loader, field)).map(drop)
    }

    fn read_numbers(&mut self, table: &mut Table) -> Result<()> {
        for &(key, setting) in AgentSettings::ALL {
            match setting {
                Setting::Number(of) => {
                    self.range(table, key, Field::number, &|def, value| *of(&mut def.settings) = value)?
                }
                Setting::OptionalNumber(of) => {
                    self.range(table, key, Field::number, &|def, value| *of(&mut def.settings) = Some(value))?
                }
                _ => {}
            }
        }
        self.range(table, "deadline", Field::number, &|def, value| def.deadline = Some(value))?;
        self.range(table, "destination_desire", Field::number, &|def, value| def.destination_desire = value)?;
        self.range(table, "loyalty", Field::number, &|def, value| def.loyalty = value)
    }

    fn read_counts(&mut self, table: &mut Table) -> Result<()> {
        for &(key, setting) in AgentSettings::ALL {
            if let Setting::Count(of) = setting {
                self.range(table, key, Field::whole, &|def, value| *of(&mut def.settings) = value)?;
            }
        }
        Ok(())
    }

    fn read_angles(&mut self, table: &mut Table) -> Result<()> {
        self.range(table, "heading", Field::angle, &|def, value| def.heading = Some(value))?;
        for &(key, setting) in AgentSettings::ALL {
            if let Setting::Angle(of, [least, most]) = setting {
                let radians = |field: &Field| Ok(field.within(least, most)?.to_radians());
                self.range(table, key, radians, &|def, value| *of(&mut def.settings) = value)?;
            }
        }
        Ok(())
    }

    fn read_masks_and_flags(&mut self, table: &mut Table) -> Result<()> {
        for &(key, setting) in AgentSettings::ALL {
            match setting {
                Setting::Mask(of) => {
                    self.fixed(table, key, Field::whole, &|def, value| *of(&mut def.settings) = value)?
                }
                // That one is read with the personality.
                Setting::Flag(of) if key != "literal_personality" => {
                    self.fixed(table, key, Field::flag, &|def, value| *of(&mut def.settings) = value)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn range<'a, T: PartialOrd + Copy>(
        &mut self,
        table: &mut Table<'a>,
        key: &'static str,
        read: impl Fn(&Field<'a>) -> Result<T>,
        set: Setter<T>,
    ) -> Result<()> {
        let Some(field) = table.get(key) else { return Ok(()) };
        for (def, value) in self.ends.iter_mut().zip(field.range(read)?) {
            set(def, value);
            def.check().map_err(|error| field.blame(error))?;
        }
        Ok(())
    }

    fn fixed<'a, T: Copy>(
        &mut self,
        table: &mut Table<'a>,
        key: &'static str,
        read: impl Fn(&Field<'a>) -> Result<T>,
        set: Setter<T>,
    ) -> Result<()> {
        if let Some(value) = table.read(key, read)? {
            self.ends.iter_mut().for_each(|def| set(def, value));
        }
        Ok(())
    }

    fn read_goal(&mut self, loader: &Loader, table: &mut Table) -> Result<()> {
        let Some((key, field)) = table.one_of(["target", "follow", "velocity", "choose_region"])? else {
            return Ok(());
        };
        self.leader = (key == "follow").then(|| agent_index(loader, &field)).transpose()?;
        let goal = match (key, field.data()) {
            ("target", Data::Text(name)) => Goal::Region(*loader.scene.names.regions.get("region", name, &field)?),
            ("target", Data::Flag(false)) | ("follow", _) => Goal::None,
            ("choose_region", _) if field.flag()? => Goal::Preference,
            ("choose_region", _) => Goal::None,
            ("target", _) => Goal::Point(loader.point(&field)?),
            _ => Goal::Velocity(vector(&field)?),
        };
        self.ends.iter_mut().for_each(|def| def.goal = goal);
        Ok(())
    }

    fn read_desires(&mut self, loader: &mut Loader, desires: &Field) -> Result<()> {
        self.ends.iter_mut().for_each(|def| def.desires.clear());
        for (name, field) in desires.entries()? {
            let kind = loader.kind(name, &field);
            for (def, weight) in self.ends.iter_mut().zip(field.range(|field| field.within(0.0, 1.0))?) {
                def.desires.push(Desire { kind, weight });
                def.check().map_err(|error| desires.blame(error))?;
            }
        }
        Ok(())
    }
}

/// Which of the `[[agents]]` a name or id means.
pub fn agent_index(loader: &Loader, field: &Field) -> Result<usize> {
    if let Data::Text(name) = field.data() {
        return loader.agent_indices.get("agent", name, field).copied();
    }
    let index = field.whole().ok().map(|index| index as usize).filter(|&index| index < loader.agent_count);
    index.ok_or_else(|| field.expected(format_args!("the name or id of one of the {} [[agents]]", loader.agent_count)))
}

fn on_arrival(field: &Field) -> Result<OnArrival> {
    field.choice("action", [("stay", OnArrival::Stay), ("leave", OnArrival::Leave)].into_iter())
}
