//! Influence maps: their settings, what changes desires, and why an agent goes where it does.

use super::agent_def::ThrongDesire;
use super::pointers::{ArrayOutput, Output, StructOutput, init_def, read_def};
use super::status::ThrongStatus;
use super::values::{THRONG_UNSET, ThrongAgentId, ThrongScheduleId, flag, given};
use super::world::{ThrongWorld, with_scratch, with_world};
use crate::{AgentId, BehaviorSettings, Desire, Influence, InfluenceSource, Result, ScheduleDef, ScheduleId};

/// Settings for every agent's choices, and for all groups.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongBehaviorSettings {
    /// Set by `throng_behavior_settings_init`.
    pub size: u32,
    /// The seconds in one unit of the spare time t, by which an attractor's influence is t / (t + 1) of the desire,
    /// and the destination's 1 / t. From 0.01 to 1,000,000. Default 60.
    pub time_unit: f32,
    /// Seconds by which agents plan to be early, 0 to 10,000,000. Default 5.
    pub margin: f32,
    /// The share by which agents expect the crowd to lengthen a walk, 0 to 10. Default 0.2.
    pub caution: f32,
    /// The longest wait for a place in a line, in seconds, 0 to 10,000,000. Default 600.
    pub patience: f32,
    /// The factor on the speed of an agent that is late, 1 to 10. Default 1.5.
    pub hurry: f32,
    /// 1 if groups keep formation and avoid each other as wholes. With 0 their members still choose together.
    /// Default 1.
    pub group_steering: u32,
    /// 1 if attractors and groups are weighed exactly as in the paper on influence maps: without regard to the walk or
    /// to what has been seen, anew every few seconds, and with no lines. Default 0.
    pub literal_influence: u32,
    /// 1 if regions are chosen exactly as in the paper on location preference: by strict priorities, without regard to
    /// the walk or a deadline, and with no lines. Default 0.
    pub literal_preference: u32,
}

impl Default for ThrongBehaviorSettings {
    fn default() -> Self {
        BehaviorSettings::default().into()
    }
}

impl From<BehaviorSettings> for ThrongBehaviorSettings {
    fn from(settings: BehaviorSettings) -> Self {
        let BehaviorSettings { time_unit, margin, caution, patience, hurry, .. } = settings;
        Self {
            size: size_of::<Self>() as u32,
            time_unit,
            margin,
            caution,
            patience,
            hurry,
            group_steering: settings.group_steering.into(),
            literal_influence: settings.literal_influence.into(),
            literal_preference: settings.literal_preference.into(),
        }
    }
}

impl ThrongBehaviorSettings {
    fn to_core(self) -> Result<BehaviorSettings> {
        let Self { time_unit, margin, caution, patience, hurry, .. } = self;
        Ok(BehaviorSettings {
            time_unit,
            margin,
            caution,
            patience,
            hurry,
            group_steering: flag("group_steering", self.group_steering)?,
            literal_influence: flag("literal_influence", self.literal_influence)?,
            literal_preference: flag("literal_preference", self.literal_preference)?,
        })
    }
}

/// A time in which everybody's desire for one kind of attractor differs, such as a lunch hour.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongScheduleDef {
    /// Set by `throng_schedule_def_init`.
    pub size: u32,
    /// The kind of attractor. Agents that list no desire for it are not affected. Default 0.
    pub kind: u32,
    /// The world time at which it begins, in seconds, 0 to 10,000,000. Default 0.
    pub start: f32,
    /// The world time at which it ends, from `start` to 10,000,000. Default 10,000,000.
    pub end: f32,
    /// The seconds after which it comes round again, from its length, or 1, to 10,000,000. Default `THRONG_UNSET`.
    pub period: f32,
    /// Multiplies the desire, 0 to 1,000. Default 1.
    pub factor: f32,
    /// Is added to the desire until the agent has paid such a visit, 0 to 1. The sum is at most 1. Default 0.
    pub boost: f32,
}

impl Default for ThrongScheduleDef {
    fn default() -> Self {
        Self::from(&ScheduleDef::default())
    }
}

impl From<&ScheduleDef> for ThrongScheduleDef {
    fn from(&ScheduleDef { kind, start, end, period, factor, boost }: &ScheduleDef) -> Self {
        Self { size: size_of::<Self>() as u32, kind, start, end, period: period.unwrap_or(THRONG_UNSET), factor, boost }
    }
}

/// What draws or repels an agent.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongInfluenceSource {
    /// Its goal.
    Destination = 0,
    /// The attractor or repeller `subject`.
    Attractor = 1,
    /// The leader of the group `subject`.
    Group = 2,
    /// The urgent need whose keyword is `subject`. The value is how empty it is, 0 to 1.
    Need = 3,
    /// The region `subject`, which it could choose or which serves its most urgent need. The value is how well that
    /// suits it, 0 to 1.
    Region = 4,
    /// The agent `subject`, a companion whom it waits for. The value is 1.
    Companion = 5,
}

/// One of the things that an agent weighs.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongInfluence {
    /// What `source` says, or else 0.
    pub subject: u64,
    /// What it comes from.
    pub source: ThrongInfluenceSource,
    /// Negative for a repeller, and infinite for the destination once there is no time to spare.
    pub value: f32,
    /// 1 if the agent is acting on it, else 0.
    pub chosen: u32,
    /// Always 0.
    pub reserved: u32,
}

impl From<&Influence> for ThrongInfluence {
    fn from(&Influence { source, value, chosen }: &Influence) -> Self {
        let (source, subject) = match source {
            InfluenceSource::Destination => (ThrongInfluenceSource::Destination, 0),
            InfluenceSource::Attractor(attractor) => (ThrongInfluenceSource::Attractor, attractor.to_bits()),
            InfluenceSource::Group(group) => (ThrongInfluenceSource::Group, group.to_bits()),
            InfluenceSource::Need(keyword) => (ThrongInfluenceSource::Need, keyword.into()),
            InfluenceSource::Region(region) => (ThrongInfluenceSource::Region, region.to_bits()),
            InfluenceSource::Companion(agent) => (ThrongInfluenceSource::Companion, agent.to_bits()),
        };
        Self { subject, source, value, chosen: chosen.into(), reserved: 0 }
    }
}

/// Fills `settings` with the defaults. `size` is `sizeof *settings`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_behavior_settings_init(
    settings: *mut ThrongBehaviorSettings,
    size: u32,
) -> ThrongStatus {
    unsafe { init_def(settings, size) }
}

/// Reads the settings for influence maps and groups. `size` is `sizeof *settings`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_get_behavior(
    world: *const ThrongWorld,
    settings: *mut ThrongBehaviorSettings,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("settings", settings, size)?.write_def(world.behavior().into());
            Ok(())
        })
    }
}

/// Changes the settings for influence maps and groups.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_set_behavior(
    world: *mut ThrongWorld,
    settings: *const ThrongBehaviorSettings,
) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.set_behavior(&read_def("settings", settings)?.to_core()?)?)) }
}

/// Sets the share, -1 to 1,000, by which a visit to the kind `visited` changes the desire for the kind `desired`.
/// `THRONG_UNSET` restores the default: 0 for another kind and -0.5 for the same, or -1 for the same if the agent has
/// a goal but no deadline.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_set_visit_effect(
    world: *mut ThrongWorld,
    visited: u32,
    desired: u32,
    rate: f32,
) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.set_visit_effect(visited, desired, given(rate))?)) }
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_schedule_def_init(def: *mut ThrongScheduleDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}

/// Adds a schedule. Those that overlap all apply. `schedule`, which may be null, gets its id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_schedule_add(
    world: *mut ThrongWorld,
    def: *const ThrongScheduleDef,
    schedule: *mut ThrongScheduleId,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let ThrongScheduleDef { size: _, kind, start, end, period, factor, boost } = read_def("def", def)?;
            let def = ScheduleDef { kind, start, end, period: given(period), factor, boost };
            Output::optional("schedule", schedule)?.write(world.add_schedule(&def)?.to_bits());
            Ok(())
        })
    }
}

/// Reads a schedule's def. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_schedule_get(
    world: *const ThrongWorld,
    schedule: ThrongScheduleId,
    def: *mut ThrongScheduleDef,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("def", def, size)?.write_def(world.schedule(ScheduleId::from_bits(schedule))?.into());
            Ok(())
        })
    }
}

/// Removes a schedule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_schedule_remove(world: *mut ThrongWorld, schedule: ThrongScheduleId) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.remove_schedule(ScheduleId::from_bits(schedule))?)) }
}

/// Reads up to `capacity` of an agent's desires as its visits have left them, and how many there are. `deadline`,
/// which may be null, gets its deadline or `THRONG_UNSET`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_read_desires(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    desires: *mut ThrongDesire,
    capacity: u32,
    count: *mut u32,
    deadline: *mut f32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (desires, count) = (ArrayOutput::new("desires", desires, capacity)?, Output::new("count", count)?);
            let agent = AgentId::from_bits(agent);
            Output::optional("deadline", deadline)?.write(world.deadline(agent)?.unwrap_or(THRONG_UNSET));
            desires.fill(world.desires(agent)?.map(|Desire { kind, weight }| ThrongDesire { kind, weight }), count)
        })
    }
}

/// Changes how strongly an agent's goal draws it away from attractors, 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_set_destination_desire(
    world: *mut ThrongWorld,
    agent: ThrongAgentId,
    desire: f32,
) -> ThrongStatus {
    unsafe { with_world(world, |world| Ok(world.set_destination_desire(AgentId::from_bits(agent), desire)?)) }
}

/// Reads an agent's top influences as they are now: those that it acts on and then the strongest, up to `capacity`.
/// `count` gets how many were written. Asking changes nothing that agents do.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_read_influences(
    world: *mut ThrongWorld,
    agent: ThrongAgentId,
    influences: *mut ThrongInfluence,
    capacity: u32,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_scratch(world, |world, scratch| {
            let (output, count) = (ArrayOutput::new("influences", influences, capacity)?, Output::new("count", count)?);
            world.influences(AgentId::from_bits(agent), capacity as usize, &mut scratch.influences)?;
            output.fill(scratch.influences.iter().map(Into::into), count)
        })
    }
}

/// Makes the decisions and finds the routes that the next steps would otherwise spread over their budgets. Call it
/// behind a loading screen after spawning a crowd with desires, so that everybody sets out in the first step. It does
/// at most 5,000 steps' worth of that work, and no time passes. Loading a scene with attractors includes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_prepare(world: *mut ThrongWorld) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            world.prepare();
            Ok(())
        })
    }
}
