//! `--trajectories` and `--events`, written as the run goes.

use std::collections::HashMap;
use std::io::Write;

use throng::{EventKind, Scene};

use crate::Result;
use crate::output::Output;
use crate::patches;
use crate::roster::in_order;
use crate::run::{Recorder, Run};

#[derive(Default)]
pub struct Trajectories {
    row: String,
}

impl Recorder for Trajectories {
    fn record(&mut self, run: &mut Run, output: &mut Output) -> Result<()> {
        if run.frame == 0 {
            output.write_all(b"id,frame,time,x,y,z,state,heading\n")?;
        }
        let origin = run.scene.world.ground().origin();
        let frame_and_time = format!(",{},{},", run.scene.world.step_count(), decimal(run.scene.world.time()));
        let agents = run.roster.agents(&run.scene.world).into_iter();
        let walkers = run.roster.walkers(&mut run.scene.world)?.into_iter();
        let mut rows: Vec<_> =
            agents.map(|(number, agent)| (number, (agent.position, agent.state, agent.heading))).collect();
        rows.extend(
            walkers.map(|(number, walker)| (number, (walker.position, patches::state(&walker), walker.heading))),
        );
        for (number, (position, state, heading)) in in_order(&rows) {
            self.row.clear();
            self.row.push_str(itoa::Buffer::new().format(number));
            self.row.push_str(&frame_and_time);
            for coordinate in (origin + position.as_dvec3()).to_array() {
                push_decimal(&mut self.row, coordinate);
                self.row.push(',');
            }
            self.row.push_str(state.name());
            self.row.push(',');
            push_decimal(&mut self.row, (f64::from(heading.to_angle()).to_degrees() * 100.0).round() / 100.0);
            self.row.push('\n');
            output.write_all(self.row.as_bytes())?;
        }
        Ok(())
    }
}

/// Names by the bits of an id.
pub struct Events {
    attractors: HashMap<u64, String>,
    links: HashMap<u64, String>,
    spawners: HashMap<u64, String>,
    regions: HashMap<u64, String>,
}

impl Events {
    pub fn new(scene: &Scene) -> Self {
        Self {
            attractors: scene.names.attractors().map(|(name, id)| (id.to_bits(), inert(name))).collect(),
            links: scene.names.links().map(|(name, id)| (id.to_bits(), inert(name))).collect(),
            regions: scene.names.regions().map(|(name, id)| (id.to_bits(), inert(name))).collect(),
            spawners: scene.names.spawners().map(|(name, id)| (id.to_bits(), inert(name))).collect(),
        }
    }
}

impl Recorder for Events {
    fn record(&mut self, run: &mut Run, output: &mut Output) -> Result<()> {
        if run.frame == 0 {
            output.write_all(b"time,kind,agent,subject\n")?;
        }
        if run.roster.events().is_empty() {
            return Ok(());
        }
        let mut rows = csv::Writer::from_writer(Vec::new());
        for (number, event) in run.roster.events() {
            let subject = match event.kind {
                EventKind::VisitStarted(id) | EventKind::VisitEnded(id) => self.attractors.get(&id.to_bits()),
                EventKind::LinkStarted(id) | EventKind::LinkEnded(id) => self.links.get(&id.to_bits()),
                EventKind::NeedStarted(id) | EventKind::NeedEnded(id) => self.regions.get(&id.to_bits()),
                EventKind::Spawned => {
                    run.scene.world.spawned_by(event.agent).and_then(|(id, _)| self.spawners.get(&id.to_bits()))
                }
                _ => None,
            };
            rows.serialize((decimal(event.time), event.kind.name(), number, subject))?;
        }
        Ok(output.write_all(&rows.into_inner()?)?)
    }
}

/// Marks a name as text where a spreadsheet would run it as a formula, or turn it into a number or a date.
fn inert(name: &str) -> String {
    let mut text = String::from(if is_formula(name) || is_value(name) { "'" } else { "" });
    // Where the decimal mark is a comma, spreadsheets split rows at semicolons, and so see no quotes round a name.
    for (index, part) in name.split_inclusive([';', '\t', '\r', '\n']).enumerate() {
        text.extend([if index > 0 && is_formula(part) { "'" } else { "" }, part]);
    }
    text
}

fn is_formula(text: &str) -> bool {
    text.chars().find(|&letter| !letter.is_whitespace() && letter != '"').is_some_and(|first| "=+-@".contains(first))
}

/// Such as `007`, `1e5`, `3/4`, `9 am`, `Mar 1` and `true`.
fn is_value(name: &str) -> bool {
    const MONTHS: &str = "january february march april may june july august september october november december";
    let name = name.trim().to_lowercase();
    let is_part = |word: &str| {
        matches!(word, "" | "e" | "am" | "pm")
            || word.len() >= 3 && MONTHS.split(' ').any(|month| month.starts_with(word))
    };
    matches!(&*name, "true" | "false")
        || name.contains(|letter: char| letter.is_ascii_digit())
            && name.split(|letter: char| !letter.is_alphabetic()).all(is_part)
}

fn decimal(value: f64) -> String {
    let mut text = String::new();
    push_decimal(&mut text, value);
    text
}

/// Rounds to six places and drops trailing zeros but one. `format!` would take longer than the simulation.
fn push_decimal(text: &mut String, value: f64) {
    const SCALE: u64 = 1_000_000;
    if !(-1e12..1e12).contains(&value) {
        return text.push_str(&value.to_string());
    }
    let units = (value.abs() * SCALE as f64 + 0.5) as u64;
    if value < 0.0 && units > 0 {
        text.push('-');
    }
    let mut digits = itoa::Buffer::new();
    text.push_str(digits.format(units / SCALE));
    text.push('.');
    let places = digits.format(SCALE + units % SCALE)[1..].trim_end_matches('0');
    text.push_str(if places.is_empty() { "0" } else { places });
}
