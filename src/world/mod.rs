//! The facade. A [`World`] holds the systems, checks a host's arguments, and delegates. `step.rs` wires them together.

mod agents;
mod control;
mod def;
mod groups;
mod patches;
mod pool;
mod queries;
mod regions;
mod reports;
mod snapshot;
mod spawners;
mod step;
mod terrain;
mod timings;
mod transforms;
mod visits;

use std::sync::Arc;

use fearless_simd::Level;
use glam::{Vec2, Vec3};
use rand::SeedableRng;

pub use def::WorldDef;
pub use reports::{AgentInfo, DebugLayer, Progress};
pub use snapshot::Continuation;
pub(crate) use snapshot::Snapshot;
pub use timings::Timings;
pub use transforms::{Axes, Placement};

use crate::agents::{Agents, Events, Handle};
use crate::behavior::{Arbiter, Behavior};
use crate::clock::Clock;
use crate::error::Result;
use crate::ids::Id;
use crate::locomotion::Locomotion;
use crate::navigation::{Ground, Place, Queries, Terrain};
use crate::patches::Background;
use crate::places::Places;
use crate::random::Random;
use crate::simd::SimdLevel;
use crate::spawning::{Population, Spawners};
use crate::voronoi::Compute;

/// A crowd and the level that it walks in.
///
/// A call that fails changes nothing, and neither does one that only asks. The same seed and the same other calls give
/// the same bits, whatever the number of threads and the instruction set.
///
/// Queries see an edit of the ground at once. Agents see it from the next step, or from any earlier call that spawns,
/// moves or directs one.
pub struct World {
    def: WorldDef,
    workers: Workers,
    clock: Clock,
    random: Random,
    timings: Timings,

    spawners: Spawners,
    behavior: Behavior,
    locomotion: Locomotion,
    background: Background,
    places: Places,
    agents: Agents,
    events: Events,
    terrain: Terrain,
    queries: Queries,
}

/// The instruction set and the threads that a world runs on.
#[derive(Clone)]
struct Workers {
    level: Level,
    pool: Option<Arc<pool::Pool>>,
}

impl Workers {
    fn compute(&self) -> Compute<'_> {
        Compute { level: self.level, pool: self.pool.as_deref().map(|pool| &pool.threads) }
    }
}

impl World {
    /// Makes an empty world on some ground.
    pub fn new(def: &WorldDef, ground: Ground) -> Result<Self> {
        def.check()?;
        let (simd, level) = def.simd.resolve()?;
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(256) as u32);
        let threads = if def.threads == 0 { cores() } else { def.threads };
        let pool = (threads > 1).then(|| pool::Pool::new(threads).map(Arc::new)).transpose()?;
        Ok(Self {
            def: WorldDef { simd, threads, ..*def },
            workers: Workers { level, pool },
            clock: Clock::new(def.step_rate),
            random: Random::seed_from_u64(def.seed),
            timings: Timings::default(),
            spawners: Spawners::default(),
            behavior: Behavior::default(),
            locomotion: Locomotion::default(),
            background: Background::default(),
            places: Places::default(),
            agents: Agents::default(),
            events: Events::default(),
            terrain: Terrain::new(ground),
            queries: Queries::default(),
        })
    }

    /// The number of threads that share a step.
    pub fn threads(&self) -> u32 {
        self.def.threads
    }

    /// The instruction set in use; never [`SimdLevel::Auto`].
    pub fn simd(&self) -> SimdLevel {
        self.def.simd
    }

    /// The ground that the world was made on.
    pub fn ground(&self) -> &Ground {
        self.terrain.ground()
    }

    /// A digest of the step count and of every agent's id, position, velocity, heading and state. Peers in
    /// lockstep compare it to detect a desync.
    pub fn state_hash(&self) -> u64 {
        let mix = |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(31);
        let start = self.background.digest().into_iter().flatten().fold(mix(1, self.clock.steps), mix);
        self.agents.iter().fold(start, |hash, Handle { id, index }| {
            let (pose, velocity) = (self.agents.pose(index), self.agents.body(index).velocity);
            let pairs = [pose.place.point, velocity, pose.heading, Vec2::new(pose.place.height, 0.0)];
            let words =
                pairs.map(|pair| u64::from((pair.x + 0.0).to_bits()) << 32 | u64::from((pair.y + 0.0).to_bits()));
            words.into_iter().chain([id.serial(), self.locomotion.state(&self.agents, index) as u64]).fold(hash, mix)
        })
    }

    /// Has every system check its invariants: ids, columns, bookings, spots, memberships, routes, and that everybody is
    /// on the ground. An error is a bug in the library. It changes nothing, and its time grows with the size of the
    /// world, so it is for tests and debug builds.
    pub fn validate(&self) -> Result<()> {
        self.agents.validate()?;
        self.terrain.validate(self.locomotion.footprint_keys())?;
        self.locomotion.validate(&self.agents, self.terrain.ground())?;
        self.behavior.validate(&self.agents, &self.places, self.terrain.ground())?;
        self.places.validate(&self.behavior.claims(&self.agents))?;
        self.spawners.validate()
    }

    /// Lets agents see the pending edits of the ground. Returns whether they changed the map.
    fn commit_edits(&mut self) -> bool {
        let Some(commit) = self.terrain.commit() else { return false };
        self.locomotion.heed_commit(&mut self.agents, &self.terrain, commit);
        self.behavior.forget_routes();
        true
    }

    /// Checks that a point is near the ground, commits, and returns its place. It must be a call's last check.
    fn commit_and_snap(&mut self, field: &str, point: Vec3) -> Result<Place> {
        let place = self.terrain.snap(field, point)?;
        Ok(if self.commit_edits() { self.ground().nearest_on(None, point).0 } else { place })
    }

    fn population(&mut self) -> Population<'_> {
        self.population_and_spawners().0
    }

    #[inline]
    fn population_and_spawners(&mut self) -> (Population<'_>, &mut Spawners) {
        let Self { agents, behavior, locomotion, terrain, places, events, random, clock, spawners, def, .. } = self;
        (Population { agents, behavior, locomotion, terrain, places, events, random, clock, seed: def.seed }, spawners)
    }

    /// Commits, and puts a host's checked request to the arbiter.
    fn request<R>(&mut self, request: impl FnOnce(&mut Arbiter) -> R) -> R {
        self.commit_edits();
        self.population().direct(request)
    }
}
