//! Which way to go: the ground, what stands on it, and routes across it.

mod congestion;
mod escape;
mod follow;
mod ground;
mod import;
mod mesh;
mod queries;
mod route;
mod routing;
mod saved;
mod surface;
mod terrain;

pub use ground::Ground;
pub(crate) use import::MAX_ELEMENTS;
pub use import::{GroundDef, GroundPolygon};
pub use queries::{Path, RayEnd};
pub use terrain::{LinkDef, ObstacleDef};

pub(crate) use congestion::{Congestion, NOTICEABLE_WAIT, WIDEST_GAP, wait_for};
pub(crate) use escape::Escape;
pub(crate) use follow::{Bearing, Follower};
pub(crate) use ground::Flood;
pub(crate) use mesh::{NONE, Place, Wall};
pub(crate) use queries::Queries;
pub(crate) use route::{Mark, Route, Routes, Waypoint};
pub(crate) use routing::{Area, Link, Map, Network, Outcome, Request, Router, drift_allowed};
pub(crate) use saved::{Cut, GroundEdits};
pub(crate) use terrain::{Bounds, Changes, Commit, ObstacleRecord, Terrain, TerrainRecord, WorkingTerrain};

/// The mean speed of people walking freely, in m/s. It turns a wait into metres of route.
pub(crate) const WALKING_SPEED: f32 = 1.34;
