//! The crowds that settle around a target that many share, at whose edge later comers have arrived too.

use std::collections::HashMap;

use glam::{IVec3, Vec3};
use serde::{Deserialize, Serialize};

use super::columns::Journey;
use crate::error::{Result, ensure};
use crate::geometry::SharedSort;
use crate::stored::{up_to, within};

/// The share of the ground that the bodies of a settled crowd cover.
const PACKING: f32 = 0.55;
/// Within this many metres of a crowd at its own target, nobody asks others to make way.
pub(super) const COURTESY: f32 = 3.0;

#[derive(Default)]
pub(super) struct ArrivalCrowds {
    /// By the cell of its target: each one's number, and the sum of its squared radii.
    crowds: HashMap<IVec3, (u32, f32)>,
    /// The greatest such sum since there were none.
    largest: f32,
}

/// In a fixed order.
#[derive(Serialize, Deserialize)]
pub(super) struct WorkingCrowds(Vec<([i32; 3], (u32, f32))>, f32);

fn cell(target: Vec3) -> IVec3 {
    (target * 4.0 + 0.37).floor().as_ivec3()
}

fn cell_of(journey: &Journey) -> IVec3 {
    cell(journey.target().unwrap_or(journey.settled))
}

impl ArrivalCrowds {
    /// How far from its target any of the crowds can matter, with a metre for its growth within a step.
    pub fn reach(&self) -> f32 {
        (self.largest / PACKING).sqrt() + COURTESY + 1.0
    }

    /// The radius of the disc that the crowd at a target would fill.
    pub fn radius(&self, target: Vec3) -> Option<f32> {
        self.crowds.get(&cell(target)).map(|&(_, squares)| (squares.max(0.0) / PACKING).sqrt())
    }

    /// For one who has just settled.
    pub fn join(&mut self, journey: &mut Journey, radius: f32) {
        let before = if self.crowds.is_empty() { 0.0 } else { self.largest };
        let crowd = self.crowds.entry(cell_of(journey)).or_default();
        journey.crowd_share = (radius * radius).max(1e-12);
        *crowd = (crowd.0 + 1, crowd.1 + journey.crowd_share);
        self.largest = before.max(crowd.1);
    }

    /// Must come before any change to the agent's target, or to where it has settled.
    pub fn leave(&mut self, journey: &mut Journey) {
        let share = std::mem::take(&mut journey.crowd_share);
        if share == 0.0 {
            return;
        }
        match self.crowds.get_mut(&cell_of(journey)) {
            Some(crowd) if crowd.0 > 1 => *crowd = (crowd.0 - 1, crowd.1 - share),
            _ => _ = self.crowds.remove(&cell_of(journey)),
        }
    }

    pub fn working(&self) -> WorkingCrowds {
        let mut crowds: Vec<_> = self.crowds.iter().map(|(cell, &crowd)| (cell.to_array(), crowd)).collect();
        crowds.shared_sort_by_key(|&(cell, _)| cell);
        WorkingCrowds(crowds, self.largest)
    }

    pub fn from_working(WorkingCrowds(crowds, largest): WorkingCrowds) -> Self {
        Self { crowds: crowds.into_iter().map(|(cell, crowd)| (cell.into(), crowd)).collect(), largest }
    }

    /// Each crowd counts those who say that they are in it.
    pub fn validate(&self, journeys: &[Journey]) -> Result<()> {
        let mut counts: HashMap<IVec3, u32> = HashMap::new();
        for journey in journeys.iter().filter(|journey| journey.crowd_share != 0.0) {
            *counts.entry(cell_of(journey)).or_default() += 1;
        }
        let is_counted =
            |(cell, &(count, sum)): (_, &(u32, f32))| counts.get(cell) == Some(&count) && within(1e9, [sum]);
        ensure!(
            counts.len() == self.crowds.len() && self.crowds.iter().all(is_counted) && up_to(1e9, [self.largest]),
            "the arrival crowds miscount their members"
        );
        Ok(())
    }
}
