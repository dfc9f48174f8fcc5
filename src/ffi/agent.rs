//! Spawning, removing and reading agents.

use super::agent_def::{ThrongAgentDef, ThrongAgentSettings, ThrongGoal};
use super::buffers::{Columns, ThrongAgentBuffers};
use super::pointers::{ArrayOutput, Output, StructOutput, borrow_array, read_defs, report_count};
use super::status::ThrongStatus;
use super::values::{ThrongAgentId, ThrongAttractorId, ThrongLinkId, ThrongVec2, ThrongVec3, c_enum};
use super::world::{ThrongWorld, with_scratch, with_world};
use crate::{AgentId, AgentState, AttractorId};

/// What an agent is doing, or why it is not moving.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongAgentState {
    /// It has no goal.
    Idle = 0,
    /// It is on its way.
    Moving = 1,
    /// It is at its goal, or as near as the crowd already there allows.
    Arrived = 2,
    /// It is staying at an attractor, or seeing to a need.
    Visiting = 3,
    /// No ground leads to its goal, and it has gone as near as it can.
    Partial = 4,
    /// Others have kept it from making headway for some seconds. It keeps trying.
    Blocked = 5,
    /// Ground leads to its goal, but is too narrow or shut. It waits as near as it can get for that to change.
    Unreachable = 6,
    /// The host or an obstacle put it off the ground, and it is walking back.
    OffMesh = 7,
    /// It is crossing a link.
    OnLink = 8,
    /// The host has paused it.
    Paused = 9,
}

c_enum!(ThrongAgentState = AgentState:
    Idle, Moving, Arrived, Visiting, Partial, Blocked, Unreachable, OffMesh, OnLink, Paused);

/// One agent as the host draws it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongAgentInfo {
    /// The host's value for it.
    pub user_data: u64,
    /// In metres, interpolated between the last two inner steps.
    pub position: ThrongVec3,
    /// In m/s.
    pub velocity: ThrongVec2,
    /// The unit vector that it faces along, interpolated like the position.
    pub heading: ThrongVec2,
    /// What it is doing.
    pub state: ThrongAgentState,
}

/// Where an agent is going.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongProgress {
    /// The attractor that it is bound for or visiting, or 0.
    pub attractor: ThrongAttractorId,
    /// The link that it is crossing, or 0.
    pub link: ThrongLinkId,
    /// Where it will step off that link; zero without one.
    pub link_exit: ThrongVec3,
    /// 1 if it has a route, else 0.
    pub has_route: u32,
    /// Where its route really ends: short of the goal if that is out of reach. Zero without a route.
    pub end: ThrongVec3,
    /// Metres of route left.
    pub remaining_distance: f32,
    /// The attractor beside which it waits, or is going to, for a place or for its companions; or 0.
    pub waiting_at: ThrongAttractorId,
}

/// Spawns `count` agents, or none if any def is faulty. `agents`, which may be null, gets their ids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agents_spawn(
    world: *mut ThrongWorld,
    defs: *const ThrongAgentDef,
    count: u32,
    agents: *mut ThrongAgentId,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let agents = ArrayOutput::optional("agents", agents, count)?;
            // Before the defs are copied, which for too many could take all the memory.
            world.check_room_for_agents(count as usize)?;
            let defs = read_defs("defs", defs, count, |def| def.to_core())?;
            for (index, agent) in world.spawn_agents(&defs)?.into_iter().enumerate() {
                agents.write(index, agent.to_bits());
            }
            Ok(())
        })
    }
}

/// Removes `count` agents, or none if any id is stale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agents_remove(
    world: *mut ThrongWorld,
    agents: *const ThrongAgentId,
    count: u32,
) -> ThrongStatus {
    unsafe {
        with_scratch(world, |world, scratch| {
            scratch.agents.clear();
            scratch.agents.extend(borrow_array("agents", agents, count)?.iter().copied().map(AgentId::from_bits));
            Ok(world.remove_agents(&scratch.agents)?)
        })
    }
}

/// Reads every agent into the host's arrays: in spawn order until an agent has been removed, after which new agents
/// fill the gaps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agents_read(
    world: *const ThrongWorld,
    buffers: *const ThrongAgentBuffers,
    count: *mut u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let count = Output::new("count", count)?;
            let columns = Columns::new(buffers)?;
            if columns.wants_more_than_poses {
                for (index, agent) in world.agents().take(columns.capacity).enumerate() {
                    columns.write_rest(index, agent.id.to_bits(), agent.user_data, agent.velocity, agent.state.into());
                    columns.write_pose(index, agent.position, agent.heading);
                }
            } else {
                let poses = world.poses().take(columns.capacity).enumerate();
                poses.for_each(|(index, (position, heading))| columns.write_pose(index, position, heading));
            }
            if columns.wants_activities {
                let activities = world.activities().take(columns.capacity).enumerate();
                activities.for_each(|(index, activity)| columns.activities.write(index, activity.into()));
            }
            report_count(world.agent_count(), columns.capacity, count)
        })
    }
}

/// Reads one agent. `size` is `sizeof *info`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_get_info(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    info: *mut ThrongAgentInfo,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let agent = world.agent(AgentId::from_bits(agent))?;
            StructOutput::new("info", info, size)?.write(ThrongAgentInfo {
                user_data: agent.user_data,
                position: agent.position.into(),
                velocity: agent.velocity.into(),
                heading: agent.heading.into(),
                state: agent.state.into(),
            });
            Ok(())
        })
    }
}

/// Reads where an agent is going and how far that is. `size` is `sizeof *progress`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_get_progress(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    progress: *mut ThrongProgress,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            let output = StructOutput::new("progress", progress, size)?;
            let progress = world.progress(AgentId::from_bits(agent))?;
            let (link, link_exit) = progress.link.map(|(link, exit)| (link.to_bits(), exit.into())).unwrap_or_default();
            output.write(ThrongProgress {
                attractor: progress.attractor.map_or(0, AttractorId::to_bits),
                waiting_at: progress.waiting_at.map_or(0, AttractorId::to_bits),
                link,
                link_exit,
                has_route: progress.end.is_some().into(),
                end: progress.end.unwrap_or_default().into(),
                remaining_distance: progress.remaining_distance,
            });
            Ok(())
        })
    }
}

/// Reads an agent's settings as they were given, before its personality scales them. `size` is `sizeof *settings`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_get_settings(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    settings: *mut ThrongAgentSettings,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("settings", settings, size)?.write_def(world.settings(AgentId::from_bits(agent))?.into());
            Ok(())
        })
    }
}

/// Reads an agent's goal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_get_goal(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    goal: *mut ThrongGoal,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("goal", goal)?.write(world.goal(AgentId::from_bits(agent))?.into());
            Ok(())
        })
    }
}
