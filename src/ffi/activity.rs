//! What agents are doing, and the lines that they stand in.

use super::pointers::{ArrayOutput, Output};
use super::status::ThrongStatus;
use super::values::{ThrongAgentId, ThrongAttractorId, ThrongRegionId, ThrongVec3, c_enum};
use super::world::{ThrongWorld, with_world};
use crate::{ActivityKind, AgentActivity, AgentId, AttractorId, RegionId};

/// The sort of thing that an agent is doing.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongActivityKind {
    /// It stands, with nothing more to say of it.
    Standing = 0,
    /// It is on its way somewhere.
    Walking = 1,
    /// It stands in a line, or shuffles forward in it.
    Queueing = 2,
    /// It sits, and neither visits nor sees to a need.
    Sitting = 3,
    /// It stays at an attractor, whose kind is the `subject`.
    Visiting = 4,
    /// It sees to a need, whose keyword is the `subject`.
    MeetingNeed = 5,
    /// It stands until its companions are ready.
    WaitingForGroup = 6,
}

c_enum!(ThrongActivityKind = ActivityKind:
    Standing, Walking, Queueing, Sitting, Visiting, MeetingNeed, WaitingForGroup);

/// What an agent is doing, for an animator.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAgentActivity {
    /// The sort of thing.
    pub kind: ThrongActivityKind,
    /// What `kind` says, or else 0.
    pub subject: u32,
    /// 1 if it is on a seat, whatever it does there; else 0.
    pub seated: u32,
}

impl From<AgentActivity> for ThrongAgentActivity {
    fn from(AgentActivity { kind, subject, is_seated }: AgentActivity) -> Self {
        Self { kind: kind.into(), subject: subject.unwrap_or(0), seated: is_seated.into() }
    }
}

/// Reads what one agent is doing. `throng_agents_read` reads everybody's.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_get_activity(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    activity: *mut ThrongAgentActivity,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("activity", activity)?.write(world.activity(AgentId::from_bits(agent))?.into());
            Ok(())
        })
    }
}

/// Reads up to `capacity` of the places in which people stand in an attractor's line, from its head, and how many there
/// are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_attractor_read_line(
    world: *const ThrongWorld,
    attractor: ThrongAttractorId,
    places: *mut ThrongVec3,
    capacity: u32,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (places, count) = (ArrayOutput::new("places", places, capacity)?, Output::new("count", count)?);
            places.fill(world.attractor_line(AttractorId::from_bits(attractor))?.iter().map(|&at| at.into()), count)
        })
    }
}

/// The same for those who wait at a region to see to a need.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_region_read_line(
    world: *const ThrongWorld,
    region: ThrongRegionId,
    places: *mut ThrongVec3,
    capacity: u32,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let (places, count) = (ArrayOutput::new("places", places, capacity)?, Output::new("count", count)?);
            places.fill(world.region_line(RegionId::from_bits(region))?.iter().map(|&at| at.into()), count)
        })
    }
}
