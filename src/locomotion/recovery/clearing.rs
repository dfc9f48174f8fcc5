//! Moves people out of a passage: aside where there is room, and otherwise along it until there is.
//!
//! Whoever stands in the way of one who moves has to move too, out to the edge of the crowd, and all in the same step.
//! That is what loosens a crowd that is packed solid.

use std::ops::Range;

use glam::{Vec2, Vec3};

use super::passage::{Offset, Passage};
use crate::agents::Agents;
use crate::geometry::{SharedSort, rank_of};
use crate::locomotion::columns::RETURN_TIME;
use crate::locomotion::links::Crossing;
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::Terrain;
use crate::steering::{Limits, PreferredDirection, RIGHT_OF_WAY};

/// The gap that those beside a passage leave its walker, in metres, and how much further out they stop if they were
/// heading in.
const MARGIN: f32 = 0.08;
const KERB: f32 = 0.25;
/// One who moves keeps this much of a gap in front, in metres. Within twice that, others wait for it.
const ELBOW_ROOM: f32 = 0.15;
/// The share of its speed at which one makes way.
const PACE: f32 = 0.8;
/// The most people that are directed in one step.
const MOST_DIRECTED: usize = 4096;
/// People get off a link's far end when somebody is within these seconds of it, and for so many samples beyond.
const LANDING_NOTICE: f32 = 2.0;
const LANDING_SAMPLES: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Free,
    /// It goes the way of a turn, within its passage.
    Passing,
    MakingWay,
    /// It makes way for somebody on a link, which does not cost it its own turn.
    ClearingLanding,
    /// It is on a link, and those in its way are told to move.
    Landing,
}

/// Who has been told what in this step.
#[derive(Clone, Default)]
pub(super) struct Clearing {
    roles: Vec<Role>,
    /// Those with a role, each with the way that it is to move, as long as the share of its pace.
    directed: Vec<(usize, Vec2)>,
    /// Those in or beside the passage at hand.
    pub occupants: Vec<Occupant>,
    /// Kept for its memory.
    landings: Vec<(u32, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Occupant {
    pub index: usize,
    pub offset: Offset,
    /// Metres between its body and that of a walker in the passage; below 0 if it is in the way.
    pub gap: f32,
    pub goes_along: bool,
}

/// One way of trying to clear a passage.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// From 0.
    pub number: u32,
    /// Those who are fewer metres along the passage than this step back, which undoes an arch.
    pub behind: f32,
}

impl Clearing {
    /// Also makes room for an ordinary jam among so many agents, so that the first one allocates nothing.
    pub fn reset(&mut self, count: usize) {
        self.directed.drain(..).for_each(|(index, _)| self.roles[index] = Role::Free);
        self.roles.resize(count, Role::Free);
        self.directed.reserve(count.min(MOST_DIRECTED));
        self.occupants.clear();
        self.occupants.reserve(count.min(512));
    }

    pub fn role(&self, index: usize) -> Role {
        self.roles.get(index).copied().unwrap_or_default()
    }

    pub fn directs(&self, index: usize) -> bool {
        self.role(index) != Role::Free
    }

    /// Returns whether it was free.
    pub fn direct(&mut self, index: usize, role: Role, way: Vec2) -> bool {
        let is_free = !self.directs(index) && self.directed.len() < MOST_DIRECTED;
        if is_free {
            self.roles[index] = role;
            self.directed.push((index, way));
        }
        is_free
    }
}

impl Locomotion {
    /// Whether an agent has been told in this step to leave a passage to others.
    pub(in crate::locomotion) fn must_give_way(&self, index: usize) -> bool {
        matches!(self.recovery.clearing.role(index), Role::MakingWay | Role::ClearingLanding)
    }

    /// Somebody on a link cannot swerve, so it needs no turn. The nearest to its exit prevails.
    pub(super) fn clear_landings(&mut self, agents: &mut Agents, terrain: &Terrain) {
        let mut order = std::mem::take(&mut self.recovery.clearing.landings);
        let left = |crossing: &Crossing| {
            Some(agents.position(agents.find(crossing.agent)?.index).distance(crossing.lane.exit))
        };
        order.extend(
            self.crossings.iter().enumerate().filter_map(|(entry, crossing)| Some((rank_of(left(crossing)?), entry))),
        );
        order.shared_sort();
        for (_, entry) in order.drain(..) {
            let crossing = self.crossings[entry];
            let Some(index) = agents.find(crossing.agent).map(|agent| agent.index) else { continue };
            let left = agents.position(index).distance(crossing.lane.exit);
            let is_held_up = agents.body(index).velocity == Vec2::ZERO;
            if agents.pose(index).is_held()
                || self.must_give_way(index)
                || left > crossing.speed * LANDING_NOTICE && !is_held_up
            {
                continue;
            }
            let passage = self.survey_passage(agents, index, terrain, LANDING_SAMPLES);
            let first = self.recovery.clearing.directed.len();
            if self.backs_away(index) {
                let back = -self.motions[index].direction(agents.place(index).point);
                self.recovery.clearing.direct(index, Role::ClearingLanding, back);
            } else {
                self.recovery.clearing.direct(index, Role::Landing, Vec2::ZERO);
            }
            self.list_occupants(agents, index, &passage, f32::MAX);
            let landing = passage.samples()[1].along + passage.spacing();
            for other in &mut self.recovery.clearing.occupants {
                other.goes_along &= !is_held_up || other.offset.along > landing;
            }
            let attempt = Attempt { number: 0, behind: f32::MIN };
            self.pass_on(agents, &passage, first, Role::ClearingLanding, attempt);
            self.clear(
                agents,
                &passage,
                if is_held_up { -passage.spacing() } else { 0.0 }..passage.length() + passage.radius,
                Role::ClearingLanding,
                attempt,
            );
        }
        self.recovery.clearing.landings = order;
    }

    /// Lists those whom `walker` could meet in the first `length` metres of its passage, in order.
    pub(super) fn list_occupants(&mut self, agents: &Agents, walker: usize, passage: &Passage, length: f32) {
        let (mut occupants, own) = (std::mem::take(&mut self.recovery.clearing.occupants), agents.presence(walker));
        let reach = passage.spacing() + passage.radius + KERB;
        self.near.clear();
        // On a steep link, somebody who is not yet on its level can be in its way.
        for rise in [-0.5, 0.5] {
            agents.visit_bodies(agents.position(walker) + Vec3::Z * rise, 2.0 * reach, |other| self.near.push(other));
        }
        for sample in passage.samples().iter().take_while(|sample| sample.along <= length + passage.spacing()) {
            agents.visit_bodies(sample.point, reach, |other| self.near.push(other));
        }
        self.near.sort_unstable();
        self.near.dedup();
        occupants.clear();
        for &index in
            self.near.iter().filter(|&&other| other != walker && agents.presence(other).layers & own.avoids != 0)
        {
            let Some(offset) = passage.offset_of(agents.position(index)) else { continue };
            let gap = offset.away.length() - passage.radius - agents.radius(index) - MARGIN;
            if gap < KERB {
                let is_waiting =
                    agents.steering(index).input.remaining == 0.0 && self.task(index).mode() == Mode::Walking;
                let goes_along = !is_waiting && self.goes_along(agents, index, passage, offset);
                occupants.push(Occupant { index, offset, gap, goes_along });
            }
        }
        self.recovery.clearing.occupants = occupants;
    }

    /// Moves the occupants who do not go along out of a `stretch` of a passage.
    pub(super) fn clear(
        &mut self,
        agents: &mut Agents,
        passage: &Passage,
        stretch: Range<f32>,
        role: Role,
        attempt: Attempt,
    ) {
        let mut clearing = std::mem::take(&mut self.recovery.clearing);
        let first = clearing.directed.len();
        for entry in 0..clearing.occupants.len() {
            let Occupant { index, offset, gap, goes_along } = clearing.occupants[entry];
            let is_on_link = self.task(index).mode() == Mode::Crossing;
            if goes_along || is_on_link || !stretch.contains(&offset.along) || agents.pose(index).is_held() {
                continue;
            }
            if gap < 0.0 {
                let way = way_out(passage, offset, agents.position(index).truncate(), agents.radius(index), attempt);
                clearing.direct(index, role, along_walls(agents, index, way) * (0.3 - 5.0 * gap).min(1.0));
            } else if agents.steering(index).input.preferred_velocity.dot(offset.away) < 0.0
                || self.must_wait(agents, index, offset)
            {
                clearing.direct(index, role, Vec2::ZERO);
            }
        }
        self.recovery.clearing = clearing;
        self.pass_on(agents, passage, first, role, attempt);
    }

    /// Sets those who were directed from the entry `next` on moving, and whoever is in their way in turn.
    fn pass_on(&mut self, agents: &mut Agents, passage: &Passage, mut next: usize, role: Role, attempt: Attempt) {
        let (mut clearing, mut near) = (std::mem::take(&mut self.recovery.clearing), std::mem::take(&mut self.near));
        while let Some(&(index, way)) = clearing.directed.get(next) {
            next += 1;
            self.make_way(agents, index, way);
            let (Some(way), here) = (way.try_normalize(), agents.place(index).point) else { continue };
            agents.list_heeded(index, 2.0 * ELBOW_ROOM, &mut near);
            for &other in &near {
                let (towards, distance) = (agents.place(other).point - here).normalize_and_length();
                if towards.dot(way) < 0.1 || clearing.directs(other) || agents.pose(other).is_held() {
                    continue;
                }
                let (radius, position) = (agents.radius(other), agents.position(other));
                let effort = (2.0 - 2.0 * (distance - agents.radius(index) - radius) / ELBOW_ROOM).clamp(0.0, 1.0);
                let onward = match passage.offset_of(position) {
                    // On a link there is only back, which is no use to one who is behind.
                    _ if self.task(other).mode() == Mode::Crossing => {
                        let back = -self.motions[other].direction(position.truncate());
                        if role != Role::ClearingLanding || effort == 0.0 || back.dot(towards) < 0.0 {
                            continue;
                        }
                        back
                    }
                    Some(offset)
                        if offset.away.length() < passage.radius + radius && offset.along < passage.length() =>
                    {
                        way_out(passage, offset, position.truncate(), radius, attempt)
                    }
                    _ => (towards + way).normalize_or(way),
                };
                clearing.direct(other, role, along_walls(agents, other, onward) * effort);
            }
        }
        self.near = near;
        self.recovery.clearing = clearing;
    }

    /// For one beside a passage who is not due to move in this step, and so has no preferred velocity to go by.
    fn must_wait(&self, agents: &Agents, index: usize, offset: Offset) -> bool {
        self.course(agents, index).is_some_and(|course| course.dot(offset.away) < 0.0)
    }

    fn make_way(&mut self, agents: &mut Agents, index: usize, way: Vec2) {
        if way != Vec2::ZERO {
            self.motion_mut(agents, index).return_timer = RETURN_TIME;
        }
        if !agents.schedule(index).is_due() || self.task(index).mode() == Mode::Crossing {
            return;
        }
        let (steering, body) = agents.steering_mut(index);
        // Like one who stands, it then minds nothing but what it touches.
        steering.input.remaining = 0.0;
        steering.input.rank = RIGHT_OF_WAY;
        steering.input.preferred_velocity =
            way * (PACE * steering.top_speed).min(2.0 + body.radius) + off_walls(&steering.limits);
        if let Some(direction) = way.try_normalize() {
            body.preferred_direction = PreferredDirection::making_way(direction);
        }
    }
}

/// The unit vector along which a body at `point` gets out of a passage.
fn way_out(passage: &Passage, offset: Offset, point: Vec2, radius: f32, attempt: Attempt) -> Vec2 {
    let Offset { along, away, direction, room } = offset;
    let (aside, needed) = (direction.perp_dot(away), passage.radius + 2.0 * radius + MARGIN / 2.0);
    let nearer = usize::from(aside < 0.0);
    // Later attempts do without one side and then the other, in case people fill it.
    let has_room = |side: &usize| room[*side] >= needed && (attempt.number < 2 || attempt.number as usize % 3 == *side);
    match [nearer, 1 - nearer].into_iter().find(has_room) {
        _ if along < attempt.behind => (away.normalize_or_zero() - direction * 1.5).normalize(),
        _ if along > passage.length() || along < 0.0 => away.normalize_or(direction),
        Some(side) => {
            (direction.perp() * [1.0, -1.0][side] + direction * if side == nearer { 0.4 } else { 0.8 }).normalize()
        }
        None => (passage.point_at(along + 1.5 * passage.spacing()) - point).normalize_or(direction),
    }
}

/// Turns a unit vector along the walls that an agent touches.
fn along_walls(agents: &Agents, index: usize, way: Vec2) -> Vec2 {
    let turned = agents.steering(index).limits.slide(way);
    if turned.length_squared() > 0.02 { turned.normalize() } else { way }
}

/// A slow velocity away from the walls that a body presses on, or rounding would let it creep into them.
pub(super) fn off_walls(limits: &Limits) -> Vec2 {
    limits.iter().take(limits.hard.into()).filter(|wall| wall.offset == 0.0).map(|wall| wall.normal * 0.1).sum()
}
