//! Crowd simulation for game engines.
//!
//! Describe the [`Ground`], make a [`World`] on it, spawn agents, and [`step`](World::step) once a frame.
//! Points are x and y on a plane seen from above, then height, in metres.
//!
//! ```
//! use throng::{AgentDef, AgentState, Goal, Ground, GroundDef, Vec3, World, WorldDef};
//!
//! let ground = Ground::from_wkt("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", &GroundDef::default())?;
//! let mut world = World::new(&WorldDef::default(), ground)?;
//! let mut def = AgentDef::default();
//! def.position = Vec3::new(1.0, 5.0, 0.0);
//! def.goal = Goal::Point(Vec3::new(19.0, 5.0, 0.0));
//! let agent = world.spawn(&def)?;
//! for _ in 0..20 * 60 {
//!     world.step(1.0 / 60.0)?;
//! }
//! assert_eq!(world.agent(agent)?.state, AgentState::Arrived);
//! # Ok::<(), throng::Error>(())
//! ```

// C programs test the C API. Its exports would make the unit tests compile all of the library a second time.
#![cfg_attr(test, allow(dead_code, unused_imports))]

mod agents;
mod behavior;
mod clock;
mod error;
#[cfg(not(test))]
mod ffi;
mod geometry;
mod heights;
mod ids;
mod locomotion;
mod navigation;
mod parallel;
mod patches;
mod places;
mod random;
mod ranges;
mod scene;
mod simd;
mod spawning;
mod steering;
mod stored;
mod voronoi;
mod world;

pub use glam::{DVec2, DVec3, Vec2, Vec3};

pub use agents::personality::{Gait, Ocean, Personality, Trait, TraitSpread};
pub use agents::{AgentSettings, Event, EventKind};
pub use behavior::{
    ActivityKind, AgentActivity, Attendance, AttractorDef, BehaviorSettings, Character, ChoiceRules, Criterion, Desire,
    Goal, GroupCell, GroupDef, Influence, InfluenceSource, Need, OnArrival, ScheduleDef,
};
pub use error::{Error, ErrorKind, MAX_COORDINATE, Result};
pub use geometry::Facing;
pub use ids::{AgentId, AttractorId, GroupId, LinkId, ObstacleId, RegionId, ScheduleId, SpawnerId};
pub use locomotion::{AgentState, PointOfInterest};
pub use navigation::{Ground, GroundDef, GroundPolygon, LinkDef, ObstacleDef, Path, RayEnd};
pub use patches::{
    Brush, CellReport, DensityBlock, DensityImage, DensityMap, Patches, PatchesDef, StandingArea, Walker, WalkerId,
};
pub use places::{RegionDef, Reservation, Spot, Topic};
pub use scene::{Names, Scene};
pub use simd::SimdLevel;
pub use spawning::{AgentDef, CategoryDef, SpawnerDef};
pub use voronoi::{Cell, CvtMethod, CvtOptions, CvtReport, CvtStep, Domain, Tessellator};
pub use world::{AgentInfo, Axes, Continuation, DebugLayer, Placement, Progress, Timings, World, WorldDef};
