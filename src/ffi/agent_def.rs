//! An agent as the host describes it.

use std::ptr;

use super::character::ThrongCharacter;
use super::facing::ThrongOrientation;
use super::personality::ThrongGait;
use super::pointers::{borrow_array, init_def, read_optional_def};
use super::status::ThrongStatus;
use super::storage::Storage;
use super::values::{Enum, THRONG_UNSET, ThrongGroupId, ThrongVec2, ThrongVec3, c_enum, flag, given};
use crate::error::check_range;
use crate::{
    AgentDef, AgentId, AgentSettings, Character, Desire, Gait, Goal, GroupId, OnArrival, Personality, RegionId, Result,
};

/// A way of walking, from Guy, Kim, Lin and Manocha (2011). It scales the agent's own settings.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongPersonality {
    /// The agent's settings as they are.
    Neutral = 0,
    /// High in Eysenck's psychoticism: fast and direct, cutting close to others.
    Psychoticism = 1,
    /// High in Eysenck's extraversion: fast, weaving through.
    Extraversion = 2,
    /// High in Eysenck's neuroticism: slow, keeping far from others.
    Neuroticism = 3,
    /// Fast, on the straightest path.
    Aggressive = 4,
    /// Fast, with little personal space.
    Assertive = 5,
    /// Slow, and easily diverted.
    Shy = 6,
    /// Fast, planning far ahead.
    Active = 7,
    /// Watches many people, and keeps far from them.
    Tense = 8,
    /// Fast, heeding only the nearest people.
    Impulsive = 9,
    /// Whatever the settings' `gait` says.
    Custom = 10,
}

c_enum!(ThrongPersonality:
    Neutral, Psychoticism, Extraversion, Neuroticism, Aggressive, Assertive, Shy, Active, Tense, Impulsive, Custom);

// The presets are numbered as in `Personality::ALL`.
const _: () = assert!(Personality::ALL.len() == ThrongPersonality::Custom as usize);

impl From<ThrongPersonality> for Personality {
    fn from(personality: ThrongPersonality) -> Self {
        Self::ALL.get(personality as usize).copied().unwrap_or(Self::Custom(Gait::REFERENCE))
    }
}

impl From<Personality> for ThrongPersonality {
    fn from(personality: Personality) -> Self {
        Personality::ALL.iter().position(|&preset| preset == personality).map_or(Self::Custom, |index| Self::ALL[index])
    }
}

/// What sort of place an agent is bound for.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongGoalKind {
    /// Nowhere: the agent stands, steps aside for others, and returns.
    None = 0,
    /// `point`. If it cannot be reached, the agent goes as near as it can.
    Point = 1,
    /// The region `target`: a free spot or else a random place in it for an agent that stays, its nearest part for
    /// one that leaves.
    Region = 2,
    /// The agent `target`, followed for as long as it exists.
    Agent = 3,
    /// `velocity`, with avoidance but no route.
    Velocity = 4,
    /// A free spot in the region that best suits the agent's `ThrongCharacter`. While there is none, it stands.
    Preference = 5,
}

c_enum!(ThrongGoalKind: None, Point, Region, Agent, Velocity, Preference);

/// What an agent does on reaching its goal.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongOnArrival {
    /// It stands there.
    Stay = 0,
    /// It is removed from the world.
    Leave = 1,
}

c_enum!(ThrongOnArrival = OnArrival: Stay, Leave);

/// Where an agent is bound. All zeros is no goal. Fields that `kind` does not name are ignored.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ThrongGoal {
    /// A `ThrongGoalKind`.
    pub kind: u32,
    /// A `ThrongOnArrival`.
    pub on_arrival: u32,
    /// A `ThrongRegionId` or a `ThrongAgentId`.
    pub target: u64,
    /// In metres.
    pub point: ThrongVec3,
    /// In m/s, up to 50.
    pub velocity: ThrongVec2,
    /// Must be 0.
    pub reserved: u32,
}

impl ThrongGoal {
    pub(super) fn to_core(self) -> Result<(Goal, OnArrival)> {
        check_range("the goal's reserved field", self.reserved, 0, 0)?;
        let goal = match ThrongGoalKind::decode("the goal's kind", self.kind)? {
            ThrongGoalKind::None => Goal::None,
            ThrongGoalKind::Point => Goal::Point(self.point.into()),
            ThrongGoalKind::Region => Goal::Region(RegionId::from_bits(self.target)),
            ThrongGoalKind::Agent => Goal::Agent(AgentId::from_bits(self.target)),
            ThrongGoalKind::Velocity => Goal::Velocity(self.velocity.into()),
            ThrongGoalKind::Preference => Goal::Preference,
        };
        Ok((goal, ThrongOnArrival::decode("on_arrival", self.on_arrival)?.into()))
    }
}

impl From<(Goal, OnArrival)> for ThrongGoal {
    fn from((goal, on_arrival): (Goal, OnArrival)) -> Self {
        let on_arrival = ThrongOnArrival::from(on_arrival) as u32;
        let of_kind = |kind: ThrongGoalKind| Self { kind: kind as u32, on_arrival, ..Self::default() };
        match goal {
            Goal::None => of_kind(ThrongGoalKind::None),
            Goal::Preference => of_kind(ThrongGoalKind::Preference),
            Goal::Point(point) => Self { point: point.into(), ..of_kind(ThrongGoalKind::Point) },
            Goal::Region(region) => Self { target: region.to_bits(), ..of_kind(ThrongGoalKind::Region) },
            Goal::Agent(agent) => Self { target: agent.to_bits(), ..of_kind(ThrongGoalKind::Agent) },
            Goal::Velocity(velocity) => Self { velocity: velocity.into(), ..of_kind(ThrongGoalKind::Velocity) },
        }
    }
}

/// How much an agent wants to visit attractors of one kind.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongDesire {
    /// The `kind` of attractor.
    pub kind: u32,
    /// From 0 (never) to 1.
    pub weight: f32,
}

pub(super) unsafe fn read_desires(desires: *const ThrongDesire, count: u32) -> Result<impl Iterator<Item = Desire>> {
    let desires = unsafe { borrow_array("desires", desires, count)? };
    Ok(desires.iter().map(|&ThrongDesire { kind, weight }| Desire { kind, weight }))
}

/// An agent's body and manner of walking.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAgentSettings {
    /// Set by `throng_agent_settings_init`.
    pub size: u32,
    // Generated by scripts/header from src/agents/settings.rs.
    /// The radius of the hard body. In metres, 0 to 5. Default 0.2.
    pub radius: f32,
    /// The height of the body. Whoever is further above or below is ignored. In metres, 0.1 to 20. Default 1.8.
    pub height: f32,
    /// Its preferred speed, exact when given. Otherwise it is 1.34 m/s, scaled by the personality. In m/s, 0 to 50.
    /// Default `THRONG_UNSET`.
    pub speed: f32,
    /// How far it looks for others to avoid. In metres, 0 to 100. Default 5.
    pub neighbor_distance: f32,
    /// How many of the nearest others it avoids. Bodies stay hard even at 0. More cost more time. From 0 to 100.
    /// Default 10.
    pub max_neighbors: u32,
    /// How far ahead it avoids collisions. In seconds, 0.1 to 100. Default 2.
    pub time_horizon: f32,
    /// The gap that it likes between bodies. It gives way in a crush. In metres, 0 to 5. Default 0.1.
    pub personal_space: f32,
    /// How long it keeps behind the person ahead. Lower makes crowds flow faster than people do; at 0 a queue only
    /// keeps from touching. In seconds, 0 to 10. Default 0.5.
    pub time_gap: f32,
    /// The limit on its change of velocity. Only a contact stops it faster. In m/s^2, 0.1 to 1,000. Default 6.
    pub max_acceleration: f32,
    /// The limit on the turning of its heading. In radians per second, 0.1 to 1,000. Default 6.283.
    pub turn_rate: f32,
    /// How near its goal counts as there. In metres, 0.01 to 100. Default 0.2.
    pub arrival_distance: f32,
    /// Those with a lower priority make way. From 0 to 100. Default 50.
    pub priority: u32,
    /// The avoidance layers that it is on, a bit each. Default 1.
    pub layers: u32,
    /// The avoidance layers whose agents it avoids, a bit each. It walks through the others. Default 0xffffffff.
    pub avoids: u32,
    /// Whether it stays put whatever happens. Routes lead round pinned agents on layer 1. 0 or 1. Default 0.
    pub pinned: u32,
    /// A `ThrongPersonality`. Scales the neighbour distance and count, the horizon, the personal space, the time gap
    /// and the default speed. Default `THRONG_PERSONALITY_NEUTRAL`.
    pub personality: u32,
    /// The parameters for `THRONG_PERSONALITY_CUSTOM`. With a preset they are ignored, and read back as the preset's.
    pub gait: ThrongGait,
    /// Whether the personality's parameters replace the neighbour distance and count, the horizon and the default speed
    /// instead of scaling them, as in the paper. Its "radius" is then the hard body's. 0 or 1. Default 0.
    pub literal_personality: u32,
    // End of the generated lines.
}

impl Default for ThrongAgentSettings {
    fn default() -> Self {
        AgentSettings::default().into()
    }
}

impl From<AgentSettings> for ThrongAgentSettings {
    fn from(settings: AgentSettings) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            // Generated by scripts/header from src/agents/settings.rs.
            radius: settings.radius,
            height: settings.height,
            speed: settings.speed.unwrap_or(THRONG_UNSET),
            neighbor_distance: settings.neighbor_distance,
            max_neighbors: settings.max_neighbors,
            time_horizon: settings.time_horizon,
            personal_space: settings.personal_space,
            time_gap: settings.time_gap,
            max_acceleration: settings.max_acceleration,
            turn_rate: settings.turn_rate,
            arrival_distance: settings.arrival_distance,
            priority: settings.priority,
            layers: settings.layers,
            avoids: settings.avoids,
            pinned: settings.pinned.into(),
            personality: ThrongPersonality::from(settings.personality) as u32,
            gait: settings.personality.into(),
            literal_personality: settings.literal_personality.into(),
            // End of the generated lines.
        }
    }
}

impl ThrongAgentSettings {
    fn personality(&self) -> Result<Personality> {
        Ok(match ThrongPersonality::decode("personality", self.personality)? {
            ThrongPersonality::Custom => self.gait.into(),
            preset => preset.into(),
        })
    }

    pub(super) fn to_core(self) -> Result<AgentSettings> {
        Ok(AgentSettings {
            // Generated by scripts/header from src/agents/settings.rs.
            radius: self.radius,
            height: self.height,
            speed: given(self.speed),
            neighbor_distance: self.neighbor_distance,
            max_neighbors: self.max_neighbors,
            time_horizon: self.time_horizon,
            personal_space: self.personal_space,
            time_gap: self.time_gap,
            max_acceleration: self.max_acceleration,
            turn_rate: self.turn_rate,
            arrival_distance: self.arrival_distance,
            priority: self.priority,
            layers: self.layers,
            avoids: self.avoids,
            pinned: flag("pinned", self.pinned)?,
            personality: self.personality()?,
            literal_personality: flag("literal_personality", self.literal_personality)?,
            // End of the generated lines.
        })
    }
}

/// An agent to spawn.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAgentDef {
    /// Set by `throng_agent_def_init`.
    pub size: u32,
    /// Where it starts. It is put on the nearest ground, which must be within 2 m.
    pub position: ThrongVec3,
    /// Any value of the host's, returned with the agent and its events. Default 0.
    pub user_data: u64,
    /// Where it is bound; with desires, where it goes after its visits. Default: nowhere.
    pub goal: ThrongGoal,
    /// Its body and manner of walking; many defs can share one. Default null: the default settings.
    pub settings: *const ThrongAgentSettings,
    /// The kinds of attractor that it wants to visit. Default null.
    pub desires: *const ThrongDesire,
    /// How many desires there are, 0 to 256. Default 0.
    pub desire_count: u32,
    /// The world time by which it wants to be at its goal, in seconds, 0 to 10,000,000. Default `THRONG_UNSET`.
    pub deadline: f32,
    /// Where it faces, in radians counter-clockwise from +x, -10,000 to 10,000. Default `THRONG_UNSET`: the way that
    /// it first walks.
    pub heading: f32,
    /// How strongly its goal draws it away from attractors, 0 to 1. Default 0.05.
    pub destination_desire: f32,
    /// Its OCEAN factors, interests and needs; many defs can share one. Default null: none.
    pub character: *const ThrongCharacter,
    /// The groups that it joins. Without a goal of its own, it takes its leader's. Default null.
    pub groups: *const ThrongGroupId,
    /// How many groups there are, 0 to 16. Default 0.
    pub group_count: u32,
    /// Its desire to stay with those groups, from 0 (never) to 1 (whenever it has the time). Default 1.
    pub loyalty: f32,
    /// What it faces at its goal, or where it stands if it has none. Default: what it came for.
    pub orientation: ThrongOrientation,
}

impl Default for ThrongAgentDef {
    fn default() -> Self {
        Self::new(&AgentDef::default())
    }
}

impl ThrongAgentDef {
    /// Without what it points at.
    fn new(def: &AgentDef) -> Self {
        Self {
            size: size_of::<Self>() as u32,
            position: def.position.into(),
            user_data: def.user_data,
            goal: (def.goal, def.on_arrival).into(),
            settings: ptr::null(),
            desires: ptr::null(),
            desire_count: 0,
            deadline: def.deadline.unwrap_or(THRONG_UNSET),
            heading: def.heading.unwrap_or(THRONG_UNSET),
            destination_desire: def.destination_desire,
            character: ptr::null(),
            groups: ptr::null(),
            group_count: 0,
            loyalty: def.loyalty,
            orientation: def.facing.into(),
        }
    }

    pub(super) fn stored(def: &AgentDef, storage: &mut Storage) -> Self {
        let mut stored = Self::new(def);
        stored.settings = storage.one(def.settings.into());
        (stored.desires, stored.desire_count) =
            storage.array(def.desires.iter().map(|&Desire { kind, weight }| ThrongDesire { kind, weight }));
        (stored.groups, stored.group_count) = storage.ids(def.groups.iter().copied().map(GroupId::to_bits));
        if def.character != Character::default() {
            let character = ThrongCharacter::stored(&def.character, storage);
            stored.character = storage.one(character);
        }
        stored
    }

    pub(super) unsafe fn to_core(self) -> Result<AgentDef> {
        let (goal, on_arrival) = self.goal.to_core()?;
        let groups = unsafe { borrow_array("groups", self.groups, self.group_count)? };
        Ok(AgentDef {
            position: self.position.into(),
            heading: given(self.heading),
            user_data: self.user_data,
            settings: unsafe { read_optional_def("settings", self.settings)? }.to_core()?,
            goal,
            on_arrival,
            desires: unsafe { read_desires(self.desires, self.desire_count)? }.collect(),
            deadline: given(self.deadline),
            destination_desire: self.destination_desire,
            groups: groups.iter().copied().map(GroupId::from_bits).collect(),
            loyalty: self.loyalty,
            facing: self.orientation.to_core()?,
            character: unsafe { read_optional_def("character", self.character)?.to_core()? },
        })
    }
}

/// Fills `settings` with the defaults. `size` is `sizeof *settings`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_settings_init(settings: *mut ThrongAgentSettings, size: u32) -> ThrongStatus {
    unsafe { init_def(settings, size) }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_def_init(def: *mut ThrongAgentDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}
