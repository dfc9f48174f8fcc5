//! What a step cost.

use std::time::Instant;

/// What the last inner step cost. Times are wall-clock seconds, and never affect results.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Timings {
    /// The whole step: the sum of the phases below.
    pub total: f32,
    /// Applying the host's changes to the ground, and running spawners.
    pub changes: f32,
    /// Needs, and choosing where to go.
    pub deciding: f32,
    /// Searching for routes, and measuring queues.
    pub routing: f32,
    /// Following routes and looking for walls.
    pub following: f32,
    /// Keeping groups together.
    pub groups: f32,
    /// Avoiding repellers, moving obstacles and the background crowd, and clearing jams.
    pub hazards: f32,
    /// Sorting agents by place.
    pub sorting: f32,
    /// Finding neighbours and choosing velocities.
    pub steering: f32,
    /// Moving over the ground and links.
    pub moving: f32,
    /// Arrivals, and whatever else agents ran into.
    pub arrivals: f32,
    /// How many agents the step worked on. The others slept, or were part-way through a longer stride.
    pub active_agents: u32,
}

pub(super) struct Stopwatch {
    start: Instant,
    /// Seconds at the end of the last lap.
    pub total: f32,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { start: Instant::now(), total: 0.0 }
    }

    /// Seconds since the last call.
    pub fn lap(&mut self) -> f32 {
        let before = std::mem::replace(&mut self.total, self.start.elapsed().as_secs_f32());
        self.total - before
    }
}
