//! Clears the way for those on links. They cannot swerve, so they need no turn.

use glam::Vec2;

use super::clearing::Attempt;
use super::directions::{Progress, Role};
use crate::agents::Agents;
use crate::geometry::{SharedSort, rank_of};
use crate::ids::LinkId;
use crate::locomotion::Locomotion;
use crate::locomotion::links::Crossing;
use crate::navigation::Terrain;

/// People get out of the way of somebody on a link who is within these seconds of them, and for so many widths beyond
/// its end.
const NOTICE: f32 = 2.0;
const WIDTHS_BEYOND: usize = 2;
/// If more people than this must move for one who lands, nobody follows it for so many seconds. A platform that was
/// filled solid could never be emptied.
const PACKED: usize = 24;
pub(super) const PAUSE: f32 = 3.0;

impl Locomotion {
    /// The nearest to its exit prevails. A step is `dt` seconds.
    pub(super) fn clear_landings(&mut self, agents: &mut Agents, terrain: &Terrain, dt: f32) {
        self.recovery.packed.retain_mut(|(_, seconds)| {
            *seconds -= dt;
            *seconds > 0.0
        });
        let mut order = std::mem::take(&mut self.recovery.landings);
        order.extend(self.crossings.iter().enumerate().filter_map(|(entry, crossing)| {
            let index = agents.find(crossing.agent)?.index;
            Some((rank_of(agents.position(index).distance(crossing.lane.exit)), entry, index))
        }));
        order.shared_sort();
        for (_, entry, index) in order.drain(..) {
            if !agents.pose(index).is_held() && !self.must_give_way(index) {
                self.clear_landing(agents, index, self.crossings[entry], terrain);
            }
        }
        self.recovery.landings = order;
    }

    fn clear_landing(&mut self, agents: &mut Agents, index: usize, crossing: Crossing, terrain: &Terrain) {
        let (here, is_held_up) = (agents.place(index).point, agents.body(index).velocity == Vec2::ZERO);
        let passage = self.survey_passage(agents, index, terrain, WIDTHS_BEYOND, false);
        let (left, notice) = (here.distance(crossing.lane.exit.truncate()), crossing.speed * NOTICE);
        let end = if left < notice { passage.length() + passage.radius } else { notice + passage.spacing() };
        let (course, first) = (self.motions[index].direction(here), self.recovery.directions.given.len());
        let (number, backs_away) = self.hold_up(index);
        if backs_away {
            self.recovery.directions.give(index, Role::ClearingLanding, -course, Progress::Open);
        } else {
            self.recovery.directions.give(index, Role::Landing, course, Progress::Unaided);
        }
        self.list_occupants(agents, crossing.agent, &passage, end);
        for other in &mut self.recovery.occupants {
            other.goes_along &= !is_held_up || other.offset.along > left + passage.spacing();
        }
        let stretch = if is_held_up { -passage.spacing() } else { 0.0 }..end;
        // Those whom it has driven into a dead end must come back past it.
        let behind = if number % 2 == 1 { f32::MAX } else { f32::MIN };
        let attempt = Attempt { passage: &passage, role: Role::ClearingLanding, first, number, behind };
        for entry in 0..self.recovery.occupants.len() {
            self.send_away(agents, self.recovery.occupants[entry], &stretch, &attempt);
        }
        self.shift_all(agents, &attempt);
        let moved = self.recovery.directions.given[first..].iter().filter(|other| other.way != Vec2::ZERO).count();
        if moved > PACKED {
            let way = (crossing.link, crossing.lane.backwards);
            self.recovery.packed.retain(|&(other, _)| other != way);
            self.recovery.packed.push((way, PAUSE));
        }
    }

    /// Whether an agent may step onto a link, `backwards` or not.
    pub(in crate::locomotion) fn may_enter(&self, index: usize, link: LinkId, backwards: bool) -> bool {
        let directions = &self.recovery.directions;
        // One who is only jostled by an arrival makes room best by leaving.
        let is_free = directions
            .entry_of(index)
            .map(|entry| directions.given[entry])
            .is_none_or(|own| own.role == Role::Passing || own.role == Role::ClearingLanding && own.is_asked);
        is_free && self.recovery.packed.iter().all(|&(way, _)| way != (link, backwards))
    }
}
