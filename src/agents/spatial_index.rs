//! Finds agents by place between steps: through the last step's grid, and a list of those put somewhere since.

use std::collections::HashMap;

use glam::{IVec2, Vec2, Vec3};

use super::Agents;
use crate::ids::AgentId;
use crate::steering::Grid;

/// In metres.
const CELL: f32 = 2.0;
/// The entries that are kept room for. A whole crowd's spawn would otherwise be paid for in memory for ever.
const KEPT: usize = 1024;

#[derive(Default)]
pub(super) struct SpatialIndex {
    pub grid: Grid,
    /// The furthest that anybody has walked since the grid was built.
    drift: f32,
    /// Each with the previous entry in its cell.
    moved: Vec<(AgentId, Option<u32>)>,
    last_in_cell: HashMap<IVec2, u32>,
    largest_moved: f32,
}

fn cell(point: Vec2) -> IVec2 {
    (point / CELL).floor().as_ivec2()
}

impl Agents {
    /// Builds the grid anew.
    pub fn sort(&mut self, parallel: bool) {
        let index = &mut self.spatial;
        index.grid.rebuild(parallel, &self.bodies, &self.presences);
        index.moved.clear();
        index.moved.shrink_to(KEPT);
        index.last_in_cell.clear();
        index.last_in_cell.shrink_to(KEPT);
        index.largest_moved = 0.0;
    }

    /// After everybody has walked up to `furthest` metres from where the grid has them.
    pub fn note_walked(&mut self, furthest: f32) {
        self.spatial.drift = furthest + 0.01;
    }

    /// After an agent has changed its place or its size other than by walking.
    pub fn note_moved(&mut self, index: usize) {
        let (agent, body, spatial) = (self.ids[index], &self.bodies[index], &mut self.spatial);
        let last = spatial.last_in_cell.get(&cell(body.position)).copied();
        if last.is_none_or(|last| spatial.moved[last as usize].0 != agent) {
            spatial.last_in_cell.insert(cell(body.position), spatial.moved.len() as u32);
            spatial.moved.push((agent, last));
        }
        spatial.largest_moved = spatial.largest_moved.max(body.radius);
    }

    /// Visits the index of every agent whose centre is within `reach` on the plane, and some more; some twice.
    pub fn visit_near(&self, center: Vec2, reach: f32, visit: &mut dyn FnMut(usize)) {
        let SpatialIndex { grid, drift, moved, last_in_cell, .. } = &self.spatial;
        grid.walkers_in(center - reach - drift, center + reach + drift).for_each(&mut *visit);
        let mut visit_id = |id: AgentId| self.find(id).into_iter().for_each(|agent| visit(agent.index));
        let (low, high) = (cell(center - reach), cell(center + reach));
        if (high - low + 1).as_i64vec2().element_product() >= moved.len() as i64 {
            return moved.iter().for_each(|&(id, _)| visit_id(id));
        }
        for key in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| IVec2::new(x, y))) {
            let mut entry = last_in_cell.get(&key).copied();
            while let Some((id, earlier)) = entry.map(|entry| moved[entry as usize]) {
                visit_id(id);
                entry = earlier;
            }
        }
    }

    /// Visits the index of each agent on this floor whose body is within `reach` of a point; some twice.
    pub fn visit_bodies(&self, point: Vec3, reach: f32, mut visit: impl FnMut(usize)) {
        let largest = self.spatial.grid.largest_radius().max(self.spatial.largest_moved);
        self.visit_near(point.truncate(), reach + largest, &mut |index| {
            let (body, presence) = (&self.bodies[index], &self.presences[index]);
            let touches = body.position.distance(point.truncate()) < reach + body.radius;
            if touches && (presence.elevation - point.z).abs() < presence.stature {
                visit(index);
            }
        });
    }

    /// Replaces the contents of `found` with the indices, in order, of those whom an agent heeds within a `gap`.
    pub fn list_heeded(&self, index: usize, gap: f32, found: &mut Vec<usize>) {
        found.clear();
        self.visit_bodies(self.position(index), self.radius(index) + gap, |other| {
            found.extend((other != index && self.presences[index].heeds(&self.presences[other])).then_some(other));
        });
        found.sort_unstable();
        found.dedup();
    }

    /// Whether a body there would overlap no agent.
    pub fn is_vacant(&self, point: Vec3, radius: f32) -> bool {
        let mut vacant = true;
        self.visit_bodies(point, radius, |_| vacant = false);
        vacant
    }

    /// Replaces the contents of `found` with those whose centres are within a sphere, in order of id.
    pub fn find_within(&self, center: Vec3, radius: f32, found: &mut Vec<AgentId>) {
        found.clear();
        self.visit_near(center.truncate(), radius, &mut |index| {
            found.extend((self.position(index).distance(center) <= radius).then(|| self.ids[index]));
        });
        found.sort_unstable();
        found.dedup();
    }
}
