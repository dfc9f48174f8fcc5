//! Sends people out of a passage: aside where there is room, and otherwise along it until there is.

use std::ops::Range;

use glam::{Vec2, Vec3};

use super::directions::{Progress, Role};
use super::passage::{Offset, Passage};
use crate::agents::Agents;
use crate::geometry::rank_of;
use crate::ids::AgentId;
use crate::locomotion::{Locomotion, Mode};

/// The gap that those beside a passage leave its walker, in metres, and how much further out they stop if they were
/// heading in.
const MARGIN: f32 = 0.08;
const KERB: f32 = 0.25;

/// Somebody in or beside a passage.
#[derive(Clone, Copy)]
pub(super) struct Occupant {
    pub index: usize,
    pub offset: Offset,
    /// Metres between its body and that of a walker in the passage; below 0 if it is in the way.
    pub gap: f32,
    pub goes_along: bool,
}

/// One way of trying to clear a passage.
pub(super) struct Attempt<'a> {
    pub passage: &'a Passage,
    /// What those who make way are given.
    pub role: Role,
    /// How many had been directed before it, whom it leaves alone.
    pub first: usize,
    /// From 0.
    pub number: u32,
    /// Those who are fewer metres along the passage than this step back.
    pub behind: f32,
}

impl Locomotion {
    /// Whether an agent has been told in this step to leave a passage to others.
    pub(in crate::locomotion) fn must_give_way(&self, index: usize) -> bool {
        matches!(self.recovery.directions.role(index), Role::MakingWay | Role::ClearingLanding)
    }

    /// Lists those, other than `walker`, who could be met in the first `length` metres of a passage, the furthest first.
    pub(super) fn list_occupants(&mut self, agents: &Agents, walker: AgentId, passage: &Passage, length: f32) {
        let mut occupants = std::mem::take(&mut self.recovery.occupants);
        let reach = passage.spacing() + passage.radius + KERB;
        self.near.clear();
        // On a steep link, somebody who is not yet on its level can be in its way.
        for rise in [-0.5, 0.5] {
            agents.visit_bodies(passage.point_at(0.0) + Vec3::Z * rise, 2.0 * reach, |other| self.near.push(other));
        }
        passage.points(length).for_each(|point| agents.visit_bodies(point, reach, |other| self.near.push(other)));
        self.near.sort_unstable();
        self.near.dedup();
        occupants.clear();
        let is_met =
            |&&other: &&usize| agents.id(other) != walker && agents.presence(other).layers & passage.avoids != 0;
        for &index in self.near.iter().filter(is_met) {
            let Some(offset) = passage.offset_of(agents.position(index)) else { continue };
            let gap = offset.away.length() - passage.radius - agents.radius(index) - MARGIN;
            if gap < KERB {
                let is_waiting =
                    agents.steering(index).input.remaining == 0.0 && self.task(index).mode() == Mode::Walking;
                let goes_along = !is_waiting && self.goes_along(agents, index, passage, offset);
                occupants.push(Occupant { index, offset, gap, goes_along });
            }
        }
        occupants.sort_unstable_by_key(|other| (rank_of(-other.offset.along), other.index));
        self.recovery.occupants = occupants;
    }

    /// Has an occupant who does not go along leave a `stretch` of the passage, or wait beside it.
    pub(super) fn send_away(&mut self, agents: &Agents, other: Occupant, stretch: &Range<f32>, attempt: &Attempt) {
        let Occupant { index, offset, gap, goes_along } = other;
        let is_on_link = self.task(index).mode() == Mode::Crossing;
        if goes_along || is_on_link || !stretch.contains(&offset.along) || agents.pose(index).is_held() {
            return;
        }
        let course = self.course(agents, index).unwrap_or_default();
        let heads_in =
            course.dot(offset.away).min(agents.steering(index).input.preferred_velocity.dot(offset.away)) < 0.0;
        if gap < 0.0 {
            let way = attempt.way_out_from(offset, agents, index) * (0.3 - 5.0 * gap).min(1.0);
            self.recovery.directions.give(index, attempt.role, way, Progress::Open);
        } else if heads_in {
            self.recovery.directions.give(index, attempt.role, Vec2::ZERO, Progress::Open);
        }
    }
}

impl Attempt<'_> {
    /// The unit vector along which an agent gets out of the passage, if it is in it.
    pub fn way_out(&self, agents: &Agents, index: usize) -> Option<Vec2> {
        let offset = self.passage.offset_of(agents.position(index))?;
        (offset.away.length() < self.passage.radius + agents.radius(index) && offset.along < self.passage.length())
            .then(|| self.way_out_from(offset, agents, index))
    }

    fn way_out_from(&self, Offset { along, away, direction, room }: Offset, agents: &Agents, index: usize) -> Vec2 {
        let (passage, point) = (self.passage, agents.place(index).point);
        let needed = passage.radius + 2.0 * agents.radius(index) + MARGIN / 2.0;
        let nearer = usize::from(direction.perp_dot(away) < 0.0);
        // Later attempts do without one side and then the other, in case people fill it.
        let has_room = |side: &usize| room[*side] >= needed && (self.number < 2 || self.number as usize % 3 == *side);
        let way = match [nearer, 1 - nearer].into_iter().find(has_room) {
            _ if along < self.behind => away.normalize_or_zero() - direction * 1.5,
            _ if along > passage.length() || along < 0.0 => away,
            Some(side) => direction.perp() * [1.0, -1.0][side] + direction * if side == nearer { 0.4 } else { 0.8 },
            None => passage.point_at(along + passage.spacing()).truncate() + 0.5 * away - point,
        };
        let (way, limits) = (way.normalize_or(direction), &agents.steering(index).limits);
        Some(limits.slide(way)).filter(|turned| turned.length_squared() > 0.02).map_or(way, Vec2::normalize)
    }
}
