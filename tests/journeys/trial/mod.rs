//! Generated journeys: a seeded generator of ordinary situations, a judge with geometry of its own, and a shrinker.
//! `docs/validation.md` says what the judge demands.
// The tests and the benchmark each use their own share of this.
#![allow(dead_code, unused_imports)]

mod bound;
mod dice;
mod generator;
mod geometry;
mod judge;
mod layouts;
mod maps;
mod roadmap;
mod rules;
mod shrinker;
mod situation;
mod venues;

pub use generator::generate;
pub use judge::{Fault, FaultKind, Verdict, judge};
pub use maps::Maps;
pub use shrinker::shrink;
pub use situation::{Situation, polygon};
pub use venues::generate_venue;
