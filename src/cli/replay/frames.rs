//! A replay's moving parts, thinned to a bounded size and packed for `script/recording.js`.
//!
//! An agent in a frame is a row of whole numbers. It is written as its distance from the previous agent's number,
//! a mask of the columns that differ from its row in the previous frame, and those differences, all as LEB128.

use std::collections::HashMap;
use std::f32::consts::TAU;

use base64::Engine;
use serde_json::{Value, json};
use throng::{
    ActivityKind, AgentId, AgentInfo, AgentState, AttractorId, Goal, OnArrival, RegionId, Scene, Vec2, Walker,
};

use super::reasons::{Reasons, name_of};
use super::stage::{point, rounded};
use crate::roster::{Roster, in_order};
use crate::run::Run;
use crate::{Result, living};

/// Frames a second, before thinning.
const RATE: u32 = 10;
/// Most rows in a page, which makes it about 20 MB at worst. Past it, every other frame is dropped.
const MAX_ROWS: usize = 2_000_000;
/// What a frame and an obstacle's pose in it cost, in rows.
const FRAME_COST: usize = 20;
const POSE_COST: usize = 5;

/// The columns of a row, those that change most often first. Lengths are in centimetres, the heading is in 256ths
/// of a turn, extraversion is in tenths, and a word is an index into the page's `words`, whose first is empty.
pub const COLUMNS: [&str; 27] = [
    "x",
    "y",
    "heading",
    "z",
    "state",
    "activity",
    "detail",
    "goalX",
    "goalY",
    "goal",
    "subject",
    "leaves",
    "radius",
    "personality",
    "category",
    "name",
    "need",
    "extraversion",
    "group",
    "cellX",
    "cellY",
    "cellRadius",
    "influence1",
    "influence2",
    "influence3",
    "influence4",
    "influence5",
];

type Row = [i32; COLUMNS.len()];
/// Position, rotation, and whether it is open.
type ObstaclePose = ([f64; 3], f64, bool);

struct Frame {
    step: u64,
    time: f64,
    rows: Vec<(u64, Row)>,
    /// Obstacles by index: all in the first frame, and later those that differ from it.
    poses: Vec<(usize, ObstaclePose)>,
}

#[derive(Default)]
pub struct Frames {
    frames: Vec<Frame>,
    /// Steps from one frame to the next.
    stride: u64,
    size: usize,
    words: HashMap<String, i32>,
    regions: HashMap<RegionId, i32>,
    attractors: HashMap<AttractorId, i32>,
    agent_names: HashMap<AgentId, i32>,
    reasons: Reasons,
}

impl Frames {
    pub fn record(&mut self, run: &mut Run) -> Result<()> {
        if run.frame == 0 {
            self.begin(&run.scene);
        }
        let (step, last_step) = (run.frame, run.last_frame);
        let is_kept = |step: u64, stride: u64| step.is_multiple_of(stride) || step == last_step;
        if !is_kept(step, self.stride) {
            return Ok(());
        }
        let (agents, time) = (run.roster.agents(&run.scene.world), run.time());
        let rows = agents.iter().map(|(number, agent)| Ok((*number, self.row(&mut run.scene, &run.roster, agent)?)));
        let mut rows: Vec<_> = rows.collect::<Result<_>>()?;
        let walkers = run.roster.walkers(&mut run.scene.world)?;
        rows.extend(walkers.iter().map(|(number, walker)| (*number, self.walker_row(&run.scene, walker))));
        let frame = Frame { step, time, rows: in_order(&rows), poses: self.poses(&run.scene)? };
        self.size += frame.size();
        self.frames.push(frame);
        while self.size > MAX_ROWS && self.frames.len() > 2 {
            self.stride *= 2;
            self.frames.retain(|frame| is_kept(frame.step, self.stride));
            self.size = self.frames.iter().map(Frame::size).sum();
        }
        Ok(())
    }

    pub fn encode(&self) -> Value {
        let mut bytes = Vec::new();
        let mut earlier_rows: &[(u64, Row)] = &[];
        for frame in &self.frames {
            let mut earlier = earlier_rows.iter().peekable();
            let mut previous_number = 0;
            for (number, row) in &frame.rows {
                while earlier.next_if(|(other, _)| other < number).is_some() {}
                let before = earlier.next_if(|(other, _)| other == number).map_or(Row::default(), |(_, row)| *row);
                let changed = (0..COLUMNS.len()).filter(|&column| row[column] != before[column]);
                push_number(&mut bytes, number - std::mem::replace(&mut previous_number, *number));
                push_number(&mut bytes, changed.clone().map(|column| 1 << column).sum());
                for column in changed {
                    let change = i64::from(row[column]) - i64::from(before[column]);
                    push_number(&mut bytes, change.unsigned_abs() * 2 + u64::from(change < 0));
                }
            }
            earlier_rows = &frame.rows;
        }
        let words: Vec<_> = self.words.iter().map(|(word, &index)| (index as u64, word)).collect();
        json!({
            "columns": COLUMNS,
            "words": in_order(&words).iter().map(|(_, word)| word).collect::<Vec<_>>(),
            "times": self.frames.iter().map(|frame| frame.time).collect::<Vec<_>>(),
            "counts": self.frames.iter().map(|frame| frame.rows.len()).collect::<Vec<_>>(),
            "poses": self.frames.iter().map(|frame| &frame.poses).collect::<Vec<_>>(),
            "rows": base64::engine::general_purpose::STANDARD.encode(bytes),
        })
    }

    fn begin(&mut self, scene: &Scene) {
        self.stride = u64::from(scene.step_rate() / RATE).max(1);
        self.word("");
        self.reasons.begin(scene);
        self.regions = living::regions(scene).map(|(_, id)| id).zip(0..).collect();
        self.attractors = living::attractors(scene).map(|(_, id)| id).zip(0..).collect();
        self.agent_names = scene.names.agents().map(|(name, id)| (id, self.word(name))).collect();
    }

    /// In the order of [`COLUMNS`].
    fn row(&mut self, scene: &mut Scene, roster: &Roster, agent: &AgentInfo) -> Result<Row> {
        let [group, cell_x, cell_y, cell_radius, first, second, third, fourth, fifth] =
            self.reasons.columns(scene, roster, agent.id, &mut |text| word_in(&mut self.words, text))?;
        let activity = scene.world.activity(agent.id)?;
        let subject = activity.subject.and_then(|subject| match activity.kind {
            ActivityKind::Visiting => name_of(scene.names.kinds(), subject),
            _ => name_of(scene.names.keywords(), subject),
        });
        let seated = (activity.is_seated && activity.kind != ActivityKind::Sitting).then_some("seated");
        let detail = subject.into_iter().chain(seated).collect::<Vec<_>>().join(", ");
        let (settings, progress) = (scene.world.settings(agent.id)?, scene.world.progress(agent.id)?);
        let (goal, on_arrival) = scene.world.goal(agent.id)?;
        let route_end = progress.end.unwrap_or(agent.position).truncate();
        let held = scene.world.reservation(agent.id)?.filter(|_| goal != Goal::None || progress.end.is_some());
        let need = held.and_then(|held| name_of(scene.names.keywords(), held.need?));
        let goal = held.map_or(goal, |held| Goal::Region(held.region));
        let (goal, subject, place) = match (progress.attractor.or(progress.waiting_at), goal) {
            (Some(id), _) if progress.waiting_at.is_some() => ("wait", self.attractors.get(&id).copied(), route_end),
            (Some(id), _) => ("attractor", self.attractors.get(&id).copied(), route_end),
            _ if matches!(activity.kind, ActivityKind::Queueing | ActivityKind::WaitingForGroup) => {
                ("hold", None, route_end)
            }
            (_, Goal::Point(point)) => ("point", None, point.truncate()),
            (_, Goal::Region(id)) => ("region", self.regions.get(&id).copied(), route_end),
            (_, Goal::Agent(id)) => ("agent", roster.number(id).map(|number| number as i32), Vec2::ZERO),
            (_, Goal::Velocity(velocity)) => ("velocity", None, velocity),
            _ => ("", None, Vec2::ZERO),
        };
        let centimetres = |metres: f32| (metres * 100.0).round() as i32;
        Ok([
            centimetres(agent.position.x),
            centimetres(agent.position.y),
            (agent.heading.to_angle() / TAU * 256.0).round() as i32,
            centimetres(agent.position.z),
            self.word(agent.state.name()),
            self.word(activity.kind.name()),
            self.word(&detail),
            centimetres(place.x),
            centimetres(place.y),
            self.word(goal),
            subject.unwrap_or(-1),
            i32::from(on_arrival == OnArrival::Leave && need.is_none()),
            centimetres(settings.body_radius()),
            self.word(settings.personality.name()),
            self.word(scene.category(agent.id).unwrap_or("")),
            self.agent_names.get(&agent.id).copied().unwrap_or(0),
            self.word(need.unwrap_or("")),
            (scene.world.character(agent.id)?.ocean.extraversion * 10.0).round() as i32,
            group,
            cell_x,
            cell_y,
            cell_radius,
            first,
            second,
            third,
            fourth,
            fifth,
        ])
    }

    fn walker_row(&mut self, scene: &Scene, walker: &Walker) -> Row {
        let radius = scene.world.patches().map_or(0.0, |patches| patches.def().radius);
        let state = crate::patches::state(walker);
        let category = if state == AgentState::Idle { "background, standing" } else { "background, walking" };
        let activity = if state == AgentState::Idle { ActivityKind::Standing } else { ActivityKind::Walking };
        let [state, category, activity] = [state.name(), category, activity.name()].map(|text| self.word(text));
        COLUMNS.map(|column| match column {
            "x" => (walker.position.x * 100.0).round() as i32,
            "y" => (walker.position.y * 100.0).round() as i32,
            "z" => (walker.position.z * 100.0).round() as i32,
            "heading" => (walker.heading.to_angle() / TAU * 256.0).round() as i32,
            "radius" => (radius * 100.0).round() as i32,
            "state" => state,
            "activity" => activity,
            "category" => category,
            "subject" => -1,
            _ => 0,
        })
    }

    fn poses(&self, scene: &Scene) -> Result<Vec<(usize, ObstaclePose)>> {
        let mut poses = Vec::new();
        for (index, (_, id)) in living::obstacles(scene).enumerate() {
            let def = scene.world.obstacle(id)?;
            let pose = (point(def.position), rounded(def.rotation), def.open);
            if self.frames.first().is_none_or(|first| first.poses[index].1 != pose) {
                poses.push((index, pose));
            }
        }
        Ok(poses)
    }

    fn word(&mut self, word: &str) -> i32 {
        word_in(&mut self.words, word)
    }
}

fn word_in(words: &mut HashMap<String, i32>, word: &str) -> i32 {
    words.get(word).copied().unwrap_or_else(|| {
        words.insert(word.to_owned(), words.len() as i32);
        words.len() as i32 - 1
    })
}

impl Frame {
    fn size(&self) -> usize {
        FRAME_COST + self.rows.len() + POSE_COST * self.poses.len()
    }
}

fn push_number(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
