//! What a snapshot says about a world, for every later version to read. See [`crate::stored`] before changing it.
//!
//! Each system's `saved.rs` has the records that these hold. The only other types in them are public ones, which are
//! released and so stay as they are. Nothing here names a triangle, a queue for work or a cache, and counts that follow
//! from the rest are left out.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::agents::{AgentSettings, Event};
use crate::behavior::{
    AttractorRecord, BehaviorSettings, Goal, GroupRecord, OnArrival, PersonRecord, PlansRecord, ScheduleRecord,
};
use crate::ids::{AgentId, AttractorId, GroupId, LinkId, Listing, ObstacleId, RegionId, ScheduleId, SpawnerId};
use crate::locomotion::{AgentState, CrossingRecord, FinishRecord, OutcomeRecord, PointOfInterest};
use crate::navigation::{Cut, LinkDef, ObstacleRecord};
use crate::places::RegionRecord;
use crate::spawning::SpawnerRecord;
use crate::stored::Record;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WorldRecord {
    pub seed: u64,
    pub step_rate: u32,
    pub max_steps_per_call: u32,
    pub route_budget: u32,
    pub steps: u64,
    /// How far the world is ahead of the host, in steps.
    pub lead: f64,
    /// The state of xoshiro256++: four words, each with its lowest byte first.
    pub random: [u8; 32],
    /// The background crowd's time less the world's, in seconds.
    pub patch_time_offset: f64,
    pub behavior: BehaviorSettings,
    pub points_of_interest: Vec<PointOfInterest>,
    pub spot_rate: Option<f64>,
    /// The kind visited, the kind desired, and the rate.
    pub visit_effects: Vec<(u32, u32, f32)>,
    /// Those that the ground came with, from another world. No obstacle or agent here owns them.
    pub cuts: Vec<Cut>,
    pub regions: Listing<RegionId, RegionRecord>,
    pub attractors: Listing<AttractorId, AttractorRecord>,
    pub obstacles: Listing<ObstacleId, ObstacleRecord>,
    pub links: Listing<LinkId, LinkDef>,
    pub schedules: Listing<ScheduleId, ScheduleRecord>,
    pub spawners: Listing<SpawnerId, SpawnerRecord>,
    pub groups: Listing<GroupId, GroupRecord>,
    /// Agents name these by their place here.
    pub settings: Vec<AgentSettings>,
    /// In the order in which a step takes them.
    pub agents: Listing<AgentId, AgentRecord>,
    pub crossings: Vec<CrossingRecord>,
    /// Those that the host has yet to poll.
    pub events: Vec<Event>,
    /// Who waits at regions to see to a need, in order, and for how many places each.
    #[serde(default)]
    pub lines: Vec<(RegionId, Vec<(AgentId, u32)>)>,
}

impl Record for WorldRecord {}

/// There may be a million of these, so what most agents lack is left out.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct AgentRecord {
    pub position: Vec3,
    /// A unit vector.
    pub heading: Vec2,
    pub velocity: Vec2,
    /// Its speed and radius replace those of these settings.
    pub settings: usize,
    pub speed: Option<f32>,
    pub radius: f32,
    pub goal: Goal,
    /// What it is doing when it is not paused, off the ground or on a link.
    pub state: AgentState,
    /// The point that it is walking to or has come to, and what getting there means.
    pub target: Option<Vec3>,
    pub finish: FinishRecord,
    /// Where its last walk was meant to end.
    pub settled: Vec3,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outcome: OutcomeRecord,
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_arrival: OnArrival,
    #[serde(default, skip_serializing_if = "is_default")]
    pub user_data: u64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub paused: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub off_ground: bool,
    /// Whether it may still turn at once to the way that it first walks.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unoriented: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub seated: bool,
    /// The point that it looks at whenever it stands.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub focus: Option<Vec2>,
    /// With the number of its category there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spawner: Option<(SpawnerId, u8)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub plans: Option<Box<PlansRecord>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub person: Option<Box<PersonRecord>>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
