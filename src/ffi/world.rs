//! The world: its handle, its lock and its clock.

use std::sync::{Mutex, TryLockError};

use glam::Vec3;

use super::ground::ThrongGround;
use super::overlap::Stepper;
use super::pointers::{Output, StructOutput, borrow, init_def, read_optional_def};
use super::status::{Failure, Outcome, ThrongStatus, guard};
use super::values::{Enum, ThrongDVec3, c_enum};
use crate::{AgentId, Desire, Goal, OnArrival, Result, Scene, SimdLevel, World, WorldDef};

/// A simulation. Any thread may call it, one at a time.
pub struct ThrongWorld(Mutex<Handle>);

pub(super) struct Handle {
    /// `None` while the stepper has them.
    pub contents: Option<Contents>,
    pub stepper: Option<Stepper>,
}

pub(super) struct Contents {
    pub simulation: Simulation,
    scratch: Scratch,
}

pub(super) enum Simulation {
    Plain(Box<World>),
    FromScene(Box<Scene>),
}

impl Simulation {
    pub fn world(&mut self) -> &mut World {
        match self {
            Self::Plain(world) => world,
            Self::FromScene(scene) => &mut scene.world,
        }
    }
}

/// Lists on their way between host and core, kept so that the calls of a frame do not allocate.
#[derive(Default)]
pub(super) struct Scratch {
    pub agents: Vec<AgentId>,
    pub goals: Vec<(AgentId, Goal, OnArrival)>,
    pub desires: Vec<Desire>,
    pub lines: Vec<[Vec3; 2]>,
    pub influences: Vec<crate::Influence>,
    pub interests: Vec<crate::Topic>,
    pub needs: Vec<super::character::ThrongNeed>,
    pub points_of_interest: Vec<crate::PointOfInterest>,
}

const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<ThrongWorld>();
};

impl ThrongWorld {
    pub(super) fn into_handle(simulation: Simulation) -> *mut Self {
        let contents = Some(Contents { simulation, scratch: Scratch::default() });
        Box::into_raw(Box::new(Self(Mutex::new(Handle { contents, stepper: None }))))
    }
}

/// Runs the body of an export with sole use of a world. A panic poisons the lock, for good.
pub(super) unsafe fn with_handle(
    world: *const ThrongWorld,
    mut body: impl FnMut(&mut Handle) -> Outcome,
) -> ThrongStatus {
    guard(|| match unsafe { borrow("world", world)? }.0.try_lock() {
        Ok(mut handle) => body(&mut handle),
        Err(TryLockError::WouldBlock) => Err(Failure::Busy),
        Err(TryLockError::Poisoned(_)) => Err(Failure::Disabled),
    })
}

/// [`with_handle`] for a body that cannot run during a begun step.
pub(super) unsafe fn with_contents(
    world: *const ThrongWorld,
    mut body: impl FnMut(&mut Contents) -> Outcome,
) -> ThrongStatus {
    /// Not generic, so that all exports share one copy.
    #[inline(never)]
    unsafe fn run(world: *const ThrongWorld, body: &mut dyn FnMut(&mut Contents) -> Outcome) -> ThrongStatus {
        unsafe { with_handle(world, |handle| body(handle.contents.as_mut().ok_or(Failure::Stepping)?)) }
    }
    unsafe { run(world, &mut body) }
}

/// [`with_contents`] for a body that needs the world and its scratch lists.
pub(super) unsafe fn with_scratch(
    world: *const ThrongWorld,
    mut body: impl FnMut(&mut World, &mut Scratch) -> Outcome,
) -> ThrongStatus {
    unsafe { with_contents(world, |Contents { simulation, scratch }| body(simulation.world(), scratch)) }
}

/// [`with_contents`] for a body that needs only the world.
pub(super) unsafe fn with_world(
    world: *const ThrongWorld,
    mut body: impl FnMut(&mut World) -> Outcome,
) -> ThrongStatus {
    unsafe { with_contents(world, |contents| body(contents.simulation.world())) }
}

/// The instruction set that a world runs on. Results do not depend on it.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum ThrongSimdLevel {
    /// The best that this processor has.
    Auto = 0,
    /// No vector instructions are asked for.
    Scalar = 1,
    /// x86 SSE2.
    Sse2 = 2,
    /// x86 SSE4.2.
    Sse42 = 3,
    /// x86 AVX2.
    Avx2 = 4,
    /// x86 AVX-512, as of Ice Lake and Zen 4.
    Avx512 = 5,
    /// ARM NEON.
    Neon = 6,
}

c_enum!(ThrongSimdLevel = SimdLevel: Auto, Scalar, Sse2, Sse42, Avx2, Avx512, Neon);

/// Settings that last for a world's life.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongWorldDef {
    /// Set by `throng_world_def_init`.
    pub size: u32,
    /// Threads that share a step, 0 to 256: 1 starts none, 0 takes one per core. Default 1.
    pub threads: u32,
    /// Seeds every random choice. Default 1.
    pub seed: u64,
    /// A `ThrongSimdLevel` that this processor has. Default `THRONG_SIMD_LEVEL_AUTO`.
    pub simd: u32,
    /// Inner steps per simulated second, 10 to 240. Default 30.
    pub step_rate: u32,
    /// Most inner steps that one call takes to catch up, 1 to 1,000. Further time is dropped. Default 4.
    pub max_steps_per_call: u32,
    /// Route-search work per inner step, in triangles visited, 100 to 1,000,000,000. Each agent in the world
    /// adds 7 to it. Default 20,000.
    pub route_budget: u32,
}

impl Default for ThrongWorldDef {
    fn default() -> Self {
        let WorldDef { seed, threads, simd, step_rate, max_steps_per_call, route_budget } = WorldDef::default();
        let (size, simd) = (size_of::<Self>() as u32, ThrongSimdLevel::from(simd) as u32);
        Self { size, threads, seed, simd, step_rate, max_steps_per_call, route_budget }
    }
}

pub(super) unsafe fn read_world_def(def: *const ThrongWorldDef) -> Result<WorldDef> {
    let ThrongWorldDef { size: _, threads, seed, simd, step_rate, max_steps_per_call, route_budget } =
        unsafe { read_optional_def("def", def)? };
    let simd = ThrongSimdLevel::decode("simd", simd)?.into();
    Ok(WorldDef { seed, threads, simd, step_rate, max_steps_per_call, route_budget })
}

/// Facts about a world.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ThrongWorldInfo {
    /// The ground's origin. Add it to a position to get the level's own coordinates.
    pub origin: ThrongDVec3,
    /// Simulated seconds at the end of the last inner step.
    pub time: f64,
    /// Inner steps taken.
    pub step_count: u64,
    /// Agents in the world.
    pub agent_count: u64,
    /// Threads that share a step.
    pub threads: u32,
    /// The level in use, never `THRONG_SIMD_LEVEL_AUTO`.
    pub simd: ThrongSimdLevel,
}

/// 1 if this processor can run a `ThrongSimdLevel`, else 0.
#[unsafe(no_mangle)]
pub extern "C" fn throng_simd_level_is_available(level: u32) -> u32 {
    let mut available = false;
    guard(|| {
        let mut levels = SimdLevel::available().chain([SimdLevel::Auto]);
        available = levels.any(|candidate| ThrongSimdLevel::from(candidate) as u32 == level);
        Ok(())
    });
    available.into()
}

/// Fills `def` with the defaults. `size` is `sizeof *def`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_def_init(def: *mut ThrongWorldDef, size: u32) -> ThrongStatus {
    unsafe { init_def(def, size) }
}

/// Makes an empty world on its own copy of `ground`. `def` may be null for the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_create(
    def: *const ThrongWorldDef,
    ground: *const ThrongGround,
    world: *mut *mut ThrongWorld,
) -> ThrongStatus {
    guard(|| unsafe {
        let output = Output::new("world", world)?;
        let world = World::new(&read_world_def(def)?, borrow("ground", ground)?.0.clone())?;
        output.write(ThrongWorld::into_handle(Simulation::Plain(Box::new(world))));
        Ok(())
    })
}

/// Frees a world and joins its threads. Null does nothing. A world that another thread is in a call on is kept,
/// with `THRONG_STATUS_BUSY`; no call on it may begin once this one has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_destroy(world: *mut ThrongWorld) -> ThrongStatus {
    guard(|| unsafe {
        if world.is_null() {
            return Ok(());
        }
        if matches!(borrow("world", world)?.0.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(Failure::Busy);
        }
        drop(Box::from_raw(world));
        Ok(())
    })
}

/// Advances by a frame of any length, 0 seconds or more, in fixed inner steps. The world keeps up to one step ahead,
/// and positions and headings are interpolated to the host's time. `steps`, which may be null, gets how many it took.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_step(world: *mut ThrongWorld, seconds: f32, steps: *mut u32) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::optional("steps", steps)?.write(world.step(seconds)?);
            Ok(())
        })
    }
}

/// Takes exactly one inner step; positions are then those at its end. For fixed-rate and lockstep hosts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_step_once(world: *mut ThrongWorld) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            world.step_once();
            Ok(())
        })
    }
}

/// Reads the world's origin, clock, agent count, threads and SIMD level. `size` is `sizeof *info`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_get_info(
    world: *const ThrongWorld,
    info: *mut ThrongWorldInfo,
    size: u32,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            StructOutput::new("info", info, size)?.write(ThrongWorldInfo {
                origin: world.ground().origin().into(),
                time: world.time(),
                step_count: world.step_count(),
                agent_count: world.agent_count() as u64,
                threads: world.threads(),
                simd: world.simd().into(),
            });
            Ok(())
        })
    }
}

/// Hashes the simulation's state. The same library version, seed and calls give the same hash on any thread count
/// and SIMD level, whatever the calling thread's rounding and flush-to-zero modes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_get_state_hash(world: *const ThrongWorld, hash: *mut u64) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("hash", hash)?.write(world.state_hash());
            Ok(())
        })
    }
}

/// How often a stalled agent has needed the last resort, a new route or a turn, since the world was made. A count that
/// keeps rising marks a place that is too tight for its traffic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_get_recovery_count(world: *const ThrongWorld, count: *mut u64) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("count", count)?.write(world.recovery_count());
            Ok(())
        })
    }
}

/// Copies the ground that the world was made on. Free the copy with `throng_ground_destroy`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn throng_world_copy_ground(
    world: *const ThrongWorld,
    ground: *mut *mut ThrongGround,
) -> ThrongStatus {
    unsafe {
        with_world(world, |world| {
            Output::new("ground", ground)?.write(ThrongGround::into_handle(world.ground().clone()));
            Ok(())
        })
    }
}
