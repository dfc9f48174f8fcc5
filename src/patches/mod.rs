//! Crowd patches: periodic background crowds of a painted density.
//!
//! A bake counts each cell's people ([`census`]), places those who stand ([`standing`]), lays the borders' entries
//! and exits ([`pattern`]), joins them up ([`matching`]), and draws and deforms the paths ([`sketch`], [`deform`]).
//! Timed maps add a [`timetable`] of people walking in and out.

mod background;
mod bake;
mod census;
mod commute;
mod curve;
mod day;
mod def;
mod deform;
mod detours;
mod exits;
mod file;
mod fingerprint;
mod forecast;
mod frames;
mod grid;
mod image;
mod layout;
mod matching;
mod paint;
mod patch;
mod pattern;
mod prospect;
mod records;
mod reel;
mod report;
mod rooms;
mod sample;
mod seats;
mod sketch;
mod standing;
mod terrain;
#[cfg(test)]
mod tests;
mod timetable;

pub(crate) use background::Background;
pub use def::{DensityMap, PatchesDef, StandingArea};
pub(crate) use forecast::Forecast;
pub use image::DensityImage;
pub use paint::{Brush, DensityBlock};
pub(crate) use prospect::{Advice, Prospect, Traveller};
pub(crate) use reel::Reel;
pub use report::CellReport;
pub use sample::{Walker, WalkerId};
pub(crate) use terrain::Surface;

use crate::error::Result;
use crate::voronoi::Compute;
use bake::Rebuild;
use day::Day;
use layout::CrowdLayout;
use seats::{PART_TIME, Seats};
use timetable::Timetable;

/// Marks a seat whose owner is yet to be given an id.
const NAMELESS: u32 = PART_TIME - 1;

/// A baked background crowd.
#[derive(Clone)]
pub struct Patches {
    layout: CrowdLayout,
    seats: Seats,
    next_id: u32,
    day: Day,
}

/// A background crowd that is being baked.
pub(crate) struct Bake {
    patches: Patches,
    job: Option<Rebuild>,
    entrances: Option<Vec<(usize, usize)>>,
    timetable: Option<Timetable>,
}

impl Patches {
    /// What it was baked from, with all that has been painted since.
    pub fn def(&self) -> &PatchesDef {
        &self.layout.def
    }

    /// The seconds after which it repeats: the def's period, fitted to the day if the maps are timed.
    pub fn period(&self) -> f64 {
        self.layout.clock.tick * f64::from(self.layout.clock.knots)
    }

    /// No sample holds more people than this.
    pub fn capacity(&self) -> usize {
        self.seats.ids.len() + self.day.most_commuters()
    }

    /// A checksum of who is there, and of where they are as a period begins.
    pub(crate) fn digest(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(bytemuck::cast_slice(&self.seats.ids));
        for cell in &self.layout.cells {
            hasher.update(bytemuck::cast_slice(cell.frames.row(0).0));
            cell.standers.iter().for_each(|stander| hasher.update(bytemuck::bytes_of(&(stander.position + 0.0))));
        }
        hasher.update(&(self.day.visits.len() as u64).to_le_bytes());
        self.day.gone.iter().for_each(|id| hasher.update(&id.to_le_bytes()));
        hasher.finalize()
    }

    /// Seats for the tracks as they now are, with nobody named yet.
    fn new_seats(&self) -> Seats {
        let mut seats = Seats::new(&self.layout).expect("every exit is an entry of the cell beyond it");
        let all_day = self.layout.def.all_day();
        seats.ids = seats.shifts.iter().map(|&shifts| if shifts == all_day { NAMELESS } else { PART_TIME }).collect();
        seats
    }

    fn take_seats(&mut self, mut seats: Seats) {
        for id in seats.ids.iter_mut().filter(|id| **id == NAMELESS) {
            self.next_id = self.next_id % (NAMELESS - 1) + 1;
            *id = self.next_id;
        }
        self.seats = seats;
    }
}

impl Bake {
    /// Finds every fault of the request; the steps that follow cannot fail.
    pub fn new(def: &PatchesDef, surface: Surface) -> Result<Self> {
        def.check()?;
        let mut layout = CrowdLayout::new(def.clone(), surface);
        census::check_size(&layout, |map, cell| (def.maps[map].density[cell], def.maps[map].mobility_of(cell)))?;
        let entrances = def.is_timed().then(|| exits::entrance_nodes(&layout)).transpose()?;
        let mut cells: Vec<usize> = (0..layout.grid.len()).collect();
        cells.retain(|&cell| def.maps.iter().any(|map| map.density[cell] > 0.0) && layout.terrain.area(cell) > 0.0);
        (0..def.maps.len()).for_each(|map| census::count(&mut layout, map, &cells));
        let job = Some(Rebuild::new(&mut layout, cells));
        Ok(Self {
            patches: Patches { layout, seats: Seats::default(), next_id: 0, day: Day::default() },
            job,
            entrances,
            timetable: None,
        })
    }

    /// Does a step of the work, a fraction of a second at the default cell size, and says whether more are to come.
    pub fn advance(&mut self, compute: Compute) -> bool {
        let patches = &mut self.patches;
        if let Some(job) = &mut self.job {
            if !job.advance(&mut patches.layout, compute) {
                patches.take_seats(patches.new_seats());
                self.job = None;
                self.timetable =
                    self.entrances.as_ref().map(|nodes| Timetable::new(&patches.layout, &patches.seats, nodes, 0));
            }
        } else if let Some(timetable) =
            self.timetable.take_if(|timetable| !timetable.advance(&patches.layout, &patches.seats))
        {
            patches.day = timetable.finish(&patches.layout, &patches.seats);
        }
        self.job.is_some() || self.timetable.is_some()
    }

    /// From 0 to 1; it never falls, and is 1 only when no step is left.
    pub fn progress(&self) -> f32 {
        let of_patches = if self.entrances.is_some() { 0.5 } else { 1.0 };
        match (&self.job, &self.timetable) {
            (Some(job), _) => job.progress() * of_patches,
            (None, Some(timetable)) => of_patches + timetable.progress() * 0.49,
            (None, None) => 1.0,
        }
    }

    /// Does whatever work is left.
    pub fn finish(mut self, compute: Compute) -> Patches {
        while self.advance(compute) {}
        self.patches
    }
}
