//! Carries agents across links.

use glam::{Vec2, Vec3};

use super::Locomotion;
use super::task::Transition;
use crate::agents::{Agents, EventKind, Events, Handle};
use crate::clock::Clock;
use crate::geometry::{crossing, nearest_on_segment};
use crate::ids::{AgentId, LinkId};
use crate::navigation::{Bearing, Ground, LinkDef, Mark, Place, Terrain};

/// The gap between the bodies of two who cross different ways at once, in metres.
const LANE_GAP: f32 = 0.3;
/// Ways that are further above one another than this, in metres, do not meet.
const HEADROOM: f32 = 2.0;
/// The share of its radius that is hard on a link.
const BRUSHING: f32 = 0.92;

#[derive(Clone, Copy)]
pub(super) struct Crossing {
    pub agent: AgentId,
    pub link: LinkId,
    pub lane: Lane,
    pub radius: f32,
    /// In m/s, height included.
    pub speed: f32,
    /// Whether it must wait for the host before stepping off.
    pub awaits_host: bool,
    /// Whether the host has taken to placing it, so that the link no longer carries it.
    pub placed: bool,
}

/// One agent's line across a link.
#[derive(Clone, Copy)]
pub(super) struct Lane {
    pub entrance: Vec3,
    pub exit: Vec3,
    /// Metres to the left of the line from the link's start to its end.
    pub offset: f32,
    /// Whether the body is in line with the link. Only then are lanes parallel, so that nobody is cut off on it.
    pub fits: bool,
    pub backwards: bool,
}

impl Lane {
    /// The one nearest to a body at `from`, if a route that enters a link at `entrance` means this link.
    pub fn nearest(def: &LinkDef, entrance: Vec3, from: Vec2, radius: f32) -> Option<Self> {
        let backwards = entrance.distance(def.end) < entrance.distance(def.start);
        let (near, far) = if backwards { (def.end, def.start) } else { (def.start, def.end) };
        let across = (def.end - def.start).truncate().perp().normalize_or_zero();
        let (offset, room) = ((from - near.truncate()).dot(across), (def.width / 2.0 - radius).max(0.0));
        (near.distance(entrance) < 0.1).then_some(Self {
            entrance: near + (across * offset.clamp(-room, room)).extend(0.0),
            exit: far + (across * offset).extend(0.0),
            offset,
            fits: offset.abs() < room + 0.1,
            backwards,
        })
    }
}

impl Locomotion {
    /// Lets an agent that waits for the host step off as soon as there is room. Returns whether it is on a link.
    pub fn finish_link(&mut self, agent: AgentId) -> bool {
        let Some(crossing) = self.crossings.iter_mut().find(|crossing| crossing.agent == agent) else { return false };
        if std::mem::take(&mut crossing.awaits_host) {
            crossing.placed = false;
            crossing.speed = f32::MAX;
        }
        true
    }

    /// Lets an agent who has come to a link onto it, unless its lane meets that of somebody who is crossing
    /// another way. Nobody ever enters the lane ahead of an earlier one, so the earliest can always go on.
    pub(super) fn try_link(
        &mut self,
        agents: &mut Agents,
        index: usize,
        terrain: &Terrain,
        events: &mut Events,
        clock: &Clock,
    ) {
        let Some(&waypoint) = self.routes.ahead(&self.motions[index].route).next() else { return };
        let Mark::Link(key) = waypoint.mark else { return };
        let (ground, place, radius) = (terrain.ground(), agents.place(index), agents.radius(index));
        let link = terrain.links().in_slot(key);
        let lane = link.and_then(|(_, def)| Lane::nearest(def, waypoint.position, place.point, radius));
        let Some(((link, def), mut lane)) = link.zip(lane) else { return self.replan(agents, index) };
        if !lane.fits || self.must_give_way(index) {
            return;
        }
        let landing = ground.nearest(lane.exit, &mut self.flood);
        lane.exit = ground.clear_of_walls(landing, ground.clearance(radius)).0.position();
        let way = [place.position(), lane.exit];
        let is_in_the_way = |other: &Crossing| {
            let Some(Handle { index: its, .. }) = agents.find(other.agent) else { return false };
            let (its_way, reach) = ([agents.position(its), other.lane.exit], radius + other.radius);
            let is_alongside = other.link == link && other.lane.backwards == lane.backwards;
            let gap = if is_alongside { gap_between([way[0]; 2], its_way) + 0.02 * reach } else { gap_between(way, its_way) - LANE_GAP };
            gap < reach && agents.presence(its).layers & agents.presence(index).avoids != 0
        };
        if self.crossings.iter().any(is_in_the_way) {
            return self.excuse_wait(agents.id(index));
        }
        // On the link it could not step aside, so whoever is in front of it goes first.
        if !has_room(agents, index, way[0].move_towards(way[1], radius.max(0.2)), radius) {
            return;
        }
        let length = place.position().distance(lane.exit);
        let speed = def.duration.map_or(agents.steering(index).top_speed, |duration| length / duration);
        let (agent, awaits_host) = (agents.id(index), def.host_driven);
        self.crossings.push(Crossing { agent, link, lane, radius, speed, awaits_host, placed: false });
        self.enter_link(agents, index, lane);
        events.emit(clock, agents, index, EventKind::LinkStarted(link));
    }

    pub(super) fn enter_link(&mut self, agents: &mut Agents, index: usize, lane: Lane) {
        let motion = self.motion_mut(agents, index);
        motion.task.apply(Transition::EnterLink);
        motion.bearing = Bearing { pivot: lane.exit.truncate(), offset: 0.0 };
    }

    /// Forgets an agent's crossing. Returns the link, if it was on one.
    pub(super) fn abandon_link(&mut self, agent: AgentId) -> Option<LinkId> {
        let entry = self.crossings.iter().position(|crossing| crossing.agent == agent)?;
        Some(self.crossings.remove(entry).link)
    }

    pub fn cross_links(&mut self, agents: &mut Agents, ground: &Ground, events: &mut Events, clock: &Clock) {
        let mut crossings = std::mem::take(&mut self.crossings);
        let mut entry = 0;
        while let Some(crossing) = crossings.get(entry).copied() {
            let index = agents.find(crossing.agent).map(|agent| agent.index);
            let is_across = index.is_none_or(|index| self.carry(agents, index, &crossing, &crossings[..entry], clock.step_seconds()));
            if let Some(index) = index.filter(|_| is_across) {
                self.step_off(agents, index, ground.nearest_on(None, crossing.lane.exit).0);
                events.emit(clock, agents, index, EventKind::LinkEnded(crossing.link));
                self.resume(agents, index);
                self.check_footing(agents, index, ground);
            }
            if is_across { _ = crossings.remove(entry) } else { entry += 1 }
        }
        self.crossings = crossings;
    }

    /// Moves an agent along its lane for `dt` seconds, keeping out of the lanes of `earlier` ones. Returns whether it may step off.
    fn carry(&mut self, agents: &mut Agents, index: usize, crossing: &Crossing, earlier: &[Crossing], dt: f32) -> bool {
        if agents.schedule(index).wait > 1 {
            // It is still being shown on its way to the link.
            return false;
        }
        if agents.pose(index).is_held() || crossing.placed {
            agents.set_velocity(index, Vec2::ZERO);
            return false;
        }
        let (from, exit) = (agents.position(index), crossing.lane.exit);
        let mut tries = [1.0, 0.3].into_iter().map(|share| from.move_towards(exit, crossing.speed * dt * share));
        let cuts_in = |to: Vec3, other: &Crossing| {
            agents.find(other.agent).is_some_and(|Handle { index: its, .. }| {
                let gap = |point: Vec3| gap_between([point; 2], [agents.position(its), other.lane.exit]);
                agents.presence(its).layers & agents.presence(index).avoids != 0 && gap(to) < gap(from).min(crossing.radius + other.radius)
            })
        };
        let is_free = |&to: &Vec3| {
            has_room(agents, index, to, crossing.radius) && !earlier.iter().any(|other| other.link == crossing.link && cuts_in(to, other))
        };
        let to = tries.find(is_free).unwrap_or(from);
        let fastest = agents.steering(index).top_speed.max(crossing.speed.min(10.0));
        agents.set_velocity(index, ((to - from).truncate() / dt).clamp_length_max(fastest));
        self.relocate(agents, index, Place { point: to.truncate(), height: to.z, ..agents.place(index) });
        agents.note_moved(index);
        to == exit && !crossing.awaits_host
    }

    fn step_off(&mut self, agents: &mut Agents, index: usize, landing: Place) {
        agents.set_velocity(index, agents.body(index).velocity.clamp_length_max(agents.steering(index).top_speed));
        self.relocate(agents, index, landing);
        // Past the link's two waypoints, so that it walks on until its new route comes.
        let motion = &mut self.motions[index];
        self.routes.advance(&mut motion.route);
        self.routes.advance(&mut motion.route);
        motion.task.apply(Transition::LeaveLink);
    }
}

/// How near two straight ways come on the plane; the greatest number if one passes well above the other.
fn gap_between(first: [Vec3; 2], second: [Vec3; 2]) -> f32 {
    let heights = |[from, to]: [Vec3; 2]| (from.z.min(to.z), from.z.max(to.z));
    let ((low, high), (its_low, its_high)) = (heights(first), heights(second));
    let [[a, b], [c, d]] = [first, second].map(|way| way.map(Vec3::truncate));
    if low > its_high + HEADROOM || its_low > high + HEADROOM {
        return f32::MAX;
    }
    if crossing(a, b, c, d).is_some() {
        return 0.0;
    }
    let gaps = [(a, c, d), (b, c, d), (c, a, b), (d, a, b)].map(|(end, from, to)| end.distance(nearest_on_segment(from, to, end)));
    gaps.into_iter().fold(f32::MAX, f32::min)
}

/// Whether an agent on a link can move to a point without pressing into anybody.
fn has_room(agents: &Agents, index: usize, to: Vec3, radius: f32) -> bool {
    let (mut has_room, here) = (true, agents.position(index));
    // It may brush past others, as it would on the ground.
    agents.visit_bodies(to, BRUSHING * radius, |other| {
        let is_heeded = other != index && agents.presence(other).layers & agents.presence(index).avoids != 0;
        let there = agents.position(other);
        has_room &= !is_heeded || there.distance(to) >= there.distance(here);
    });
    has_room
}
