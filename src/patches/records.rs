//! What a file of baked patches holds. See [`crate::stored`] before changing it.
//!
//! The live structs say what each field means. Conversions name every field of both sides, so a change to a live
//! struct stops here, and is not written until somebody decides how.

use std::ops::Range;

use glam::{DVec3, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::census::{Heads, Kind, WalkerClass};
use super::day::{Day, SeatVisit, Walk};
use super::def::{DensityMap, PatchesDef, StandingArea};
use super::fingerprint::Fingerprint;
use super::frames::{PackedTracks, TrackPlacement};
use super::layout::{PatchCell, Stander};
use super::pattern::{Gate, Swap};
use crate::geometry::Facing;
use crate::stored::{Record, converted, mirror};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PatchesRecord {
    pub ground: FingerprintRecord,
    pub obstacles: Vec<Vec<Vec2>>,
    pub def: DefRecord,
    pub cells: Vec<CellRecord>,
    /// By seat.
    pub ids: Vec<u32>,
    pub next_id: u32,
    pub day: DayRecord,
}

impl Record for PatchesRecord {}

mirror! {
    #[derive(Clone, Copy)]
    pub(super) struct FingerprintRecord of Fingerprint {
        area: f64,
        centroid: DVec3,
        inset: f32,
    };

    pub(super) struct DefRecord of PatchesDef {
        origin: Vec2,
        cell_size: f32,
        columns: u32,
        rows: u32,
        period: f32,
        maps: Vec<MapRecord> => converted,
        day_length: f32,
        entrances: Vec<Vec2>,
        standing_areas: Vec<StandingAreaRecord> => converted,
        standing_elsewhere: f32,
        radius: f32,
        min_height: Option<f32>,
        seed: u64,
    };

    struct MapRecord of DensityMap {
        time: f32,
        density: Vec<f32>,
        mobility: Vec<f32>,
    };

    struct StandingAreaRecord of StandingArea {
        outline: Vec<Vec2>,
        weight: f32,
        facing: FacingRecord => Into::into,
    };

    pub(super) struct CellRecord of PatchCell {
        heads: Vec<HeadsRecord> => converted,
        groups: Vec<WalkerClassRecord> => converted,
        standers: Vec<StanderRecord> => converted,
        planned_standers: usize,
        patterns: [Vec<SwapRecord>; 2] => converted_lists,
        frames: PackedTracksRecord => Into::into,
    } without(is_stale);

    struct HeadsRecord of Heads {
        walking: u32,
        standing: u32,
    };

    struct WalkerClassRecord of WalkerClass {
        kind: KindRecord => Into::into,
        size: u32,
    };

    struct KindRecord of Kind {
        room: u16,
        shifts: u32,
    };

    struct StanderRecord of Stander {
        position: Vec3,
        heading: Vec2,
        shifts: u32,
    };

    struct SwapRecord of Swap {
        knot: u32,
        kinds: [KindRecord; 2] => converted_pair,
        gates: [[Vec2; 2]; 2] => converted_pair,
    };

    struct PackedTracksRecord of PackedTracks {
        anchor: Vec3,
        lanes: usize,
        runs: Vec<TrackPlacementRecord> => converted,
        rows: Vec<i32>,
    };

    struct TrackPlacementRecord of TrackPlacement {
        kind: KindRecord => Into::into,
        start: u32,
        knots: u32,
        lane: u32,
        doors: [Vec2; 2],
        is_circuit: bool,
    };

    pub(super) struct DayRecord of Day {
        visits: Vec<VisitRecord> => converted,
        first_id: u32,
        gone: Vec<u64> => FromIterator::from_iter,
    } without(first_visits, agenda);

    struct VisitRecord of SeatVisit {
        seat: u32,
        seated: Range<i64>,
        walks: [WalkRecord; 2] => converted_pair,
        heading: Vec2,
    };

    struct WalkRecord of Walk {
        begins: i64,
        points: Vec<Vec3>,
    };
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum FacingRecord {
    Anywhere,
    Toward(Vec2),
    Along(f32),
}

impl From<Facing> for FacingRecord {
    fn from(facing: Facing) -> Self {
        match facing {
            Facing::Anywhere => Self::Anywhere,
            Facing::Toward(point) => Self::Toward(point),
            Facing::Along(heading) => Self::Along(heading),
        }
    }
}

impl From<FacingRecord> for Facing {
    fn from(record: FacingRecord) -> Self {
        match record {
            FacingRecord::Anywhere => Self::Anywhere,
            FacingRecord::Toward(point) => Self::Toward(point),
            FacingRecord::Along(heading) => Self::Along(heading),
        }
    }
}

impl From<Gate> for [Vec2; 2] {
    fn from(Gate(points): Gate) -> Self {
        points
    }
}

impl From<[Vec2; 2]> for Gate {
    fn from(points: [Vec2; 2]) -> Self {
        Self(points)
    }
}

fn converted_pair<A: Into<B>, B>([first, second]: [A; 2]) -> [B; 2] {
    [first.into(), second.into()]
}

fn converted_lists<A: Into<B>, B>([first, second]: [Vec<A>; 2]) -> [Vec<B>; 2] {
    [converted(first), converted(second)]
}
