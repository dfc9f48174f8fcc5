//! The crowds that settle around a target that many share, at whose edge later comers have arrived too.

use std::collections::HashMap;

use glam::{IVec3, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::columns::Journey;
use crate::error::{Result, ensure};
use crate::geometry::{SharedSort, direction};
use crate::stored::{up_to, within};

/// The share of the ground that the bodies of a settled crowd cover.
const PACKING: f32 = 0.55;
/// The equal sectors round a target that are filled evenly.
pub(super) const SIDES: usize = 8;
/// Within this many metres of a crowd at its own target, nobody asks others to make way.
pub(super) const COURTESY: f32 = 3.0;

/// Its number, and the sum of its squared radii on each side.
type Crowd = (u32, [f32; SIDES]);

#[derive(Default)]
pub(super) struct ArrivalCrowds {
    /// By the cell of its target.
    crowds: HashMap<IVec3, Crowd>,
    /// The radius of the deepest side since there were none, in metres.
    largest: f32,
}

/// In a fixed order.
#[derive(Serialize, Deserialize)]
pub(super) struct WorkingCrowds(Vec<([i32; 3], Crowd)>, f32);

fn cell(target: Vec3) -> IVec3 {
    (target * 4.0 + 0.37).floor().as_ivec3()
}

fn cell_of(journey: &Journey) -> IVec3 {
    cell(journey.target().unwrap_or(journey.settled))
}

/// The unit vector from a target through the middle of a side.
pub(super) fn middle_of(side: usize) -> Vec2 {
    direction(side as f32 * std::f32::consts::TAU / SIDES as f32)
}

/// How far from its target a side reaches, in metres, given the sum of its squared radii.
pub(super) fn depth_of(squares: f32) -> f32 {
    (squares.max(0.0) * SIDES as f32 / PACKING).sqrt()
}

impl ArrivalCrowds {
    /// How far from its target any of the crowds can matter, with a metre for its growth within a step. It is 0
    /// without any.
    pub fn reach(&self) -> f32 {
        if self.crowds.is_empty() { 0.0 } else { self.largest + COURTESY + 1.0 }
    }

    /// The sum of the squared radii on each side of a target.
    pub fn sides(&self, target: Vec3) -> Option<[f32; SIDES]> {
        self.crowds.get(&cell(target)).map(|&(_, sides)| sides)
    }

    /// The radius of the disc that the crowd at a target would fill.
    pub fn radius(&self, target: Vec3) -> Option<f32> {
        self.sides(target).map(|sides| depth_of(sides.iter().sum::<f32>() / SIDES as f32))
    }

    /// For one who has just settled at `point`.
    pub fn join(&mut self, journey: &mut Journey, point: Vec2, radius: f32) {
        let before = if self.crowds.is_empty() { 0.0 } else { self.largest };
        let (count, sides) = self.crowds.entry(cell_of(journey)).or_default();
        let facing = |side: &usize| middle_of(*side).dot(point - journey.settled.truncate());
        let side = (0..SIDES).max_by(|a, b| facing(a).total_cmp(&facing(b))).unwrap_or(0);
        (journey.crowd_share, journey.crowd_side) = ((radius * radius).max(1e-12), side as u8);
        *count += 1;
        sides[side] += journey.crowd_share;
        self.largest = before.max(depth_of(sides[side]));
    }

    /// Must come before any change to the agent's target, or to where it has settled.
    pub fn leave(&mut self, journey: &mut Journey) {
        let share = std::mem::take(&mut journey.crowd_share);
        if share == 0.0 {
            return;
        }
        match self.crowds.get_mut(&cell_of(journey)) {
            Some((count, sides)) if *count > 1 => {
                *count -= 1;
                sides[usize::from(journey.crowd_side) % SIDES] -= share;
            }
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
        let is_counted = |(cell, &(count, sides)): (_, &Crowd)| counts.get(cell) == Some(&count) && within(1e9, sides);
        ensure!(
            counts.len() == self.crowds.len() && self.crowds.iter().all(is_counted) && up_to(1e9, [self.largest]),
            "the arrival crowds miscount their members"
        );
        Ok(())
    }
}
