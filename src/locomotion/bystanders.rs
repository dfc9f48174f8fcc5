//! Cuts those who stand in the background crowd out of the ground where they have held somebody up, so that routes lead
//! round them.

use std::collections::VecDeque;

use fearless_simd::Level;
use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::agents::Agents;
use crate::clock::Clock;
use crate::geometry::{Polygon, SharedSort, rank_of};
use crate::heights::FOOTPRINT_REACH;
use crate::navigation::Terrain;
use crate::patches::{Background, Walker};
use crate::stored::{FAR, within};

/// People that are cut out in one step.
const PER_STEP: usize = 16;
/// How far round a stalled walker they are cut out, in metres, and for how many seconds at most.
const REACH: f32 = 5.0;
const LIFETIME: f32 = 600.0;
/// Walkers shy away from a gap that is narrower than twice this, in metres, and their own width.
const MARGIN: f32 = 0.03;
/// Cuts this near to a body, in metres, may be holding it or its neighbour fast.
const WEDGING: f32 = 0.7;
/// The most that are cut out at once, and the most places that wait for that.
const MOST_CUTS: usize = 1024;
const MOST_DUE: usize = 16;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Bystanders {
    /// Whether there was a background crowd as this step began.
    has_crowd: bool,
    /// Places at which they may be in somebody's way, each with the distance that matters.
    due: VecDeque<(Vec3, f32)>,
    /// Each with its place, its key, and the world time at which it is lifted. The oldest first.
    cuts: VecDeque<(Vec3, u32, f32)>,
    /// Whether the next commit has new cuts. It follows within the step.
    #[serde(skip)]
    pub has_new_cuts: bool,
}

impl Bystanders {
    pub fn keys(&self) -> impl Iterator<Item = u32> + '_ {
        self.cuts.iter().map(|&(_, key, _)| key)
    }

    pub fn is_valid(&self) -> bool {
        let places = self.due.iter().copied().chain(self.cuts.iter().map(|&(point, ..)| (point, 0.0)));
        within(FAR, places.flat_map(|(point, reach)| point.extend(reach).to_array()))
    }

    pub fn has_crowd(&self) -> bool {
        self.has_crowd
    }

    /// For a body of `radius` that is stalled at a point.
    pub fn request_near(&mut self, point: Vec3, radius: f32) {
        if self.has_crowd && self.due.len() < MOST_DUE {
            self.due.push_back((point, REACH + radius));
        }
    }

    /// Lifts cuts that are out of date, and makes some of those that are due.
    pub fn update(
        &mut self,
        agents: &Agents,
        crowd: &mut Background,
        terrain: &mut Terrain,
        clock: &Clock,
        level: Level,
    ) {
        let (now, radius) = (clock.time() as f32, crowd.patches().map(|patches| patches.def().radius));
        self.has_crowd = radius.is_some();
        let mut visit_standing = |center: Vec3, reach: f32, visit: &mut dyn FnMut(Walker)| {
            let view: [Vec2; 2] = [center.truncate() - reach, center.truncate() + reach];
            let note = |walker: Walker| {
                if walker.velocity == Vec2::ZERO && walker.position.distance(center) < reach {
                    visit(walker);
                }
            };
            crowd.sample(crowd.time(clock, 0.0), Some(view), level, note).ok();
        };
        while self.cuts.front().is_some_and(|&(_, _, end)| end <= now || !self.has_crowd || self.cuts.len() > MOST_CUTS)
        {
            self.cuts.pop_front().into_iter().for_each(|(_, key, _)| terrain.lift(key));
        }
        // The crowd can be painted, or lose people. One cut is checked in each step.
        if let Some(entry) = clock.steps.checked_rem(self.cuts.len() as u64).map(|entry| entry as usize) {
            let mut is_there = false;
            visit_standing(self.cuts[entry].0, 0.05, &mut |_| is_there = true);
            if !is_there {
                self.cuts.remove(entry).into_iter().for_each(|(_, key, _)| terrain.lift(key));
            }
        }
        let Some(((center, reach), radius)) = self.due.pop_front().zip(radius) else { return };
        let mut standing = Vec::new();
        visit_standing(center, reach, &mut |walker| standing.push((walker.id, walker.position)));
        standing.retain(|&(_, position)| self.cuts.iter().all(|cut| cut.0 != position));
        standing.shared_sort_by_key(|&(id, position)| (rank_of(position.distance(center)), id));
        if standing.is_empty() {
            // It is stalled among cuts. They are a little larger than the people, and may be what wedges it.
            let near = reach - REACH + radius + terrain.ground().inset() + WEDGING;
            self.cuts.retain(|&(position, key, _)| {
                let is_near = position.distance(center) < near;
                if is_near {
                    terrain.lift(key);
                }
                !is_near
            });
        } else if standing.len() > PER_STEP {
            self.due.push_front((center, reach));
        }
        for (_, position) in standing.into_iter().take(PER_STEP) {
            let (point, mut size) = (position.truncate(), radius + MARGIN + terrain.ground().inset());
            // Whoever it covered would be off the ground, with nowhere to get back to.
            agents.visit_bodies(position, 1.1 * size, |other| {
                size = size.min(0.9 * agents.place(other).point.distance(point))
            });
            let outline = Polygon::around_disc(point, size.max(0.01), 8);
            let key = terrain.cut(outline, [position.z - FOOTPRINT_REACH, position.z + FOOTPRINT_REACH]);
            self.cuts.push_back((position, key, now + LIFETIME));
            self.has_new_cuts = true;
        }
    }
}
