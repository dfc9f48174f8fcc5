//! `--summary`, and the few lines that every run prints.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::Write;
use std::time::Duration;

use serde::Serialize;
use throng::EventKind;

use crate::output::Output;
use crate::run::{Recorder, Run};
use crate::{Options, Result, living};

#[derive(Default)]
pub struct Summary {
    step_ms: Vec<f32>,
}

#[derive(Serialize)]
struct SummaryFile<'a> {
    steps: u64,
    agents: u64,
    threads: u32,
    simd: &'a str,
    /// Text, because many JSON readers round numbers to 53 bits.
    state_hash: String,
    states: BTreeMap<&'a str, u64>,
    recoveries: u64,
    spots: Vec<Spot<'a>>,
    /// By the attractor's name. One that went with its carrier is left out.
    visits: BTreeMap<&'a str, u64>,
    #[serde(skip_serializing_if = "serde_json::Value::is_null")]
    patches: serde_json::Value,
    step_ms: &'a [f32],
}

#[derive(Serialize)]
struct Spot<'a> {
    region: &'a str,
    x: f64,
    y: f64,
    z: f64,
}

impl Recorder for Summary {
    fn record(&mut self, run: &mut Run, _: &mut Output) -> Result<()> {
        self.step_ms.extend(run.step_time.map(|time| time.as_secs_f32() * 1000.0));
        Ok(())
    }

    fn finish(&mut self, run: &Run, output: &mut Output) -> Result<()> {
        let world = &run.scene.world;
        let mut visits = BTreeMap::new();
        let attractors = run.scene.names.attractors();
        visits.extend(attractors.filter_map(|(name, id)| Some((name, world.attendance(id).ok()?.visits))));
        let file = SummaryFile {
            steps: run.frame,
            agents: run.roster.count(),
            threads: world.threads(),
            simd: world.simd().name(),
            state_hash: state_hash(run),
            states: states(run),
            recoveries: world.recovery_count(),
            spots: spots(run)?,
            visits,
            patches: crate::patches::describe(world)?,
            step_ms: &self.step_ms,
        };
        serde_json::to_writer(&mut *output, &file)?;
        Ok(writeln!(output)?)
    }
}

/// What is printed when a run ends.
#[derive(Default)]
pub struct Report {
    left: u64,
    visits: u64,
    total_time: Duration,
    longest_time: Duration,
    lines: Vec<(&'static str, String)>,
}

impl Report {
    pub fn record(&mut self, run: &Run) {
        self.total_time += run.step_time.unwrap_or_default();
        self.longest_time = self.longest_time.max(run.step_time.unwrap_or_default());
        for (_, event) in run.roster.events() {
            self.left += u64::from(event.kind == EventKind::Left);
            self.visits += u64::from(matches!(event.kind, EventKind::VisitStarted(_)));
        }
    }

    pub fn finish(&mut self, run: &Run, options: &Options) {
        let world = &run.scene.world;
        self.lines.push(("simulated", format!("{:.1} s in {} steps", run.time(), run.frame)));
        let mut agents = format!("{} in all, {} left", run.roster.count(), self.left);
        agents.extend(states(run).iter().map(|(state, count)| format!(", {count} {state}")));
        self.lines.push(("agents", agents));
        if world.patches().is_some() {
            self.lines.push(("background", format!("{} people in all", run.roster.walker_count())));
        }
        if self.visits > 0 {
            self.lines.push(("visits", self.visits.to_string()));
        }
        let mean = self.total_time.as_secs_f64() * 1000.0 / run.frame.max(1) as f64;
        let longest = self.longest_time.as_secs_f64() * 1000.0;
        let (threads, simd) = (world.threads(), world.simd().name());
        self.lines
            .push(("step time", format!("mean {mean:.2} ms, longest {longest:.2} ms (threads: {threads}, {simd})")));
        self.lines.push(("state hash", state_hash(run)));
        let files = [
            &options.trajectories,
            &options.events,
            &options.summary,
            &options.replay,
            &options.patches,
            &options.save,
        ];
        self.lines.extend(files.into_iter().flatten().map(|path| ("wrote", path.display().to_string())));
    }
}

impl Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.lines.iter().try_for_each(|(label, text)| writeln!(formatter, "{label:<11} {text}"))
    }
}

fn spots(run: &Run) -> Result<Vec<Spot<'_>>> {
    let (world, mut spots) = (&run.scene.world, Vec::new());
    for (region, id) in living::regions(&run.scene) {
        let points = world.spots(id)?.iter().map(|spot| world.ground().origin() + spot.position.as_dvec3());
        spots.extend(points.map(|point| Spot { region, x: point.x, y: point.y, z: point.z }));
    }
    Ok(spots)
}

fn state_hash(run: &Run) -> String {
    format!("{:016x}", run.scene.world.state_hash())
}

/// How many agents are in each state.
fn states(run: &Run) -> BTreeMap<&'static str, u64> {
    let mut states = BTreeMap::new();
    for agent in run.scene.world.agents() {
        *states.entry(agent.state.name()).or_default() += 1;
    }
    states
}
