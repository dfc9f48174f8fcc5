//! What people face where they stand or sit.

use super::pointers::{Output, borrow};
use super::status::ThrongStatus;
use super::values::{Enum, ThrongAgentId, ThrongVec2, c_enum};
use super::world::{ThrongWorld, with_world};
use crate::{AgentId, Facing, Result};

/// Which way people look where they stand or sit.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongFacing {
    /// No way is given. Agents face what they came for, or their companions; background people each a random way.
    Anywhere = 0,
    /// At the point `focus`.
    Toward = 1,
    /// Along `heading`.
    Along = 2,
}

c_enum!(ThrongFacing: Anywhere, Toward, Along);

/// What agents face. With all zeros, that is what they came for. Fields that `facing` does not name are ignored.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct ThrongOrientation {
    /// A `ThrongFacing`.
    pub facing: u32,
    /// The point that they look at, in metres.
    pub focus: ThrongVec2,
    /// The way that they look, in radians counter-clockwise from +x, -1,000 to 1,000.
    pub heading: f32,
}

impl ThrongOrientation {
    pub(super) fn to_core(self) -> Result<Facing> {
        Ok(match ThrongFacing::decode("facing", self.facing)? {
            ThrongFacing::Anywhere => Facing::Anywhere,
            ThrongFacing::Toward => Facing::Toward(self.focus.into()),
            ThrongFacing::Along => Facing::Along(self.heading),
        })
    }
}

impl From<Facing> for ThrongOrientation {
    fn from(facing: Facing) -> Self {
        match facing {
            Facing::Anywhere => Self::default(),
            Facing::Toward(focus) => Self { facing: ThrongFacing::Toward as u32, focus: focus.into(), heading: 0.0 },
            Facing::Along(heading) => Self { facing: ThrongFacing::Along as u32, heading, ..Self::default() },
        }
    }
}

/// Says what an agent faces at its present goal, or where it stands if it has none. Another goal ends that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_set_facing(
    world: *mut ThrongWorld,
    agent: ThrongAgentId,
    orientation: *const ThrongOrientation,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Ok(world.set_facing(AgentId::from_bits(agent), borrow("orientation", orientation)?.to_core()?)?)
        })
    }
}

/// Reads what an agent faces at its goal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_get_facing(
    world: *const ThrongWorld,
    agent: ThrongAgentId,
    orientation: *mut ThrongOrientation,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("orientation", orientation)?.write(world.facing(AgentId::from_bits(agent))?.into());
            Ok(())
        })
    }
}

/// Turns an agent that stands or sits, whatever it is doing there, until it next sets out. It takes a moment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_agent_turn(
    world: *mut ThrongWorld,
    agent: ThrongAgentId,
    orientation: *const ThrongOrientation,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Ok(world.turn(AgentId::from_bits(agent), borrow("orientation", orientation)?.to_core()?)?)
        })
    }
}
