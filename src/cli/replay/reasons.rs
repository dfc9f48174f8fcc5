//! The columns of a replay that tell an agent's group, that group's cell, and the top of what the agent weighs.

use std::collections::HashMap;

use throng::{AgentActivity, AgentId, AttractorId, GroupId, Influence, InfluenceSource, Scene};

use crate::Result;
use crate::roster::Roster;

/// How many influences a row holds.
const SHOWN: usize = 5;
/// Seconds for which an agent's influences are kept, unless it changes its course.
const FRESH: f64 = 2.0;
/// The words that the 18 bits of a source can name.
const MOST_WORDS: i32 = 1 << 18;

/// The group's number from 1; its cell's site and radius in centimetres, in its leader's row only; the influences.
pub type Columns = [i32; 4 + SHOWN];
type Course = (Option<AttractorId>, AgentActivity);

#[derive(Default)]
pub struct Reasons {
    groups: HashMap<GroupId, i32>,
    /// For each agent: when they were worked out, on which course, and the packed influences.
    known: HashMap<AgentId, (f64, Course, [i32; SHOWN])>,
    found: Vec<Influence>,
    /// Whether the scene has anything to choose among.
    has_choices: bool,
}

impl Reasons {
    /// The scene's named groups get the first numbers, in its order.
    pub fn begin(&mut self, scene: &Scene) {
        self.groups = scene.names.groups().map(|(_, id)| id).zip(1..).collect();
        let has_spots = |id| scene.world.spots(id).is_ok_and(|spots| !spots.is_empty());
        self.has_choices = scene.world.attractors().next().is_some() || scene.world.regions().any(has_spots);
    }

    /// `word` gives the index of a text among the page's words.
    pub fn columns(
        &mut self,
        scene: &mut Scene,
        roster: &Roster,
        agent: AgentId,
        word: &mut dyn FnMut(&str) -> i32,
    ) -> Result<Columns> {
        let (world, mut columns) = (&mut scene.world, Columns::default());
        let memberships = world.memberships(agent)?;
        let led =
            memberships.iter().find(|&&(group, _)| world.group_leader(group).is_ok_and(|leader| leader == Some(agent)));
        if let Some(&(group, _)) = led.or(memberships.first()) {
            columns[0] = self.number(group);
        }
        if let Some(cell) = led.map(|&(group, _)| world.group_cell(group)).transpose()?.flatten() {
            columns[1..4].copy_from_slice(
                &[cell.site.x, cell.site.y, cell.radius].map(|metres| (metres * 100.0).round() as i32),
            );
        }
        if !self.has_choices {
            return Ok(columns);
        }
        let (now, course) = (world.time(), (world.progress(agent)?.attractor, world.activity(agent)?));
        let kept =
            self.known.get(&agent).filter(|&&(time, then, _)| time > 0.0 && now - time < FRESH && then == course);
        let packed = match kept {
            Some(&(.., packed)) => packed,
            None => {
                world.influences(agent, SHOWN, &mut self.found)?;
                let packed = std::array::from_fn(|rank| {
                    let entry = self.found.get(rank).copied();
                    entry.map_or(0, |entry| pack(entry, word(&self.label(scene, roster, entry.source))))
                });
                self.known.insert(agent, (now, course, packed));
                packed
            }
        };
        columns[4..].copy_from_slice(&packed);
        Ok(columns)
    }

    fn number(&mut self, group: GroupId) -> i32 {
        let next = self.groups.len() as i32 + 1;
        *self.groups.entry(group).or_insert(next)
    }

    fn label(&mut self, scene: &Scene, roster: &Roster, source: InfluenceSource) -> String {
        let names = &scene.names;
        match source {
            InfluenceSource::Attractor(id) => name_of(names.attractors(), id).unwrap_or("an attractor").into(),
            InfluenceSource::Group(id) => {
                name_of(names.groups(), id).map_or_else(|| format!("group {}", self.number(id)), String::from)
            }
            InfluenceSource::Need(keyword) => {
                format!("need: {}", name_of(names.keywords(), keyword).unwrap_or("other"))
            }
            InfluenceSource::Region(id) => name_of(names.regions(), id).unwrap_or("a region").into(),
            InfluenceSource::Companion(id) => format!("waits for agent {}", roster.number(id).unwrap_or_default()),
            _ => "destination".into(),
        }
    }
}

pub fn name_of<'a, T: PartialEq>(mut names: impl Iterator<Item = (&'a str, T)>, wanted: T) -> Option<&'a str> {
    names.find(|(_, other)| *other == wanted).map(|(name, _)| name)
}

/// From the top: the word that names the source, a bit for being chosen, and 12 bits of hundredths from -1, all set for
/// infinity.
fn pack(Influence { value, chosen, .. }: Influence, source: i32) -> i32 {
    let value = if value.is_finite() { ((value + 1.0) * 100.0).round().min(4094.0) as i32 } else { 4095 };
    (if source < MOST_WORDS { source } else { 0 }) << 13 | i32::from(chosen) << 12 | value
}
