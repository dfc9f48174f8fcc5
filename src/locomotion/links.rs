//! Lets agents onto links, each in a lane of its own.

use glam::{Vec2, Vec3};

use super::Locomotion;
use super::task::{Mode, Transition};
use crate::agents::{Agents, EventKind, Events};
use crate::clock::Clock;
use crate::geometry::{crossing, nearest_on_segment};
use crate::ids::{AgentId, LinkId};
use crate::navigation::{Bearing, Ground, LinkDef, Mark, Terrain};

/// Seconds for which one whom a wall keeps from getting in line with a link tries to.
pub(super) const LINK_PATIENCE: f32 = 1.0;
/// The gap between the bodies of two who cross different ways at once, in metres.
const LANE_GAP: f32 = 0.3;
/// Ways that are further above one another than this, in metres, do not meet.
const HEADROOM: f32 = 2.0;
/// The share of its radius that is hard on a link.
const BRUSHING: f32 = 0.92;
/// How far ahead, in its radii, one who has given a crossing up looks before it tries again.
const CORNERING_REACH: usize = 16;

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

impl Crossing {
    /// What is left of its lane, if the agent with an index heeds it.
    pub fn way_left(&self, agents: &Agents, index: usize) -> Option<[Vec3; 2]> {
        let own = agents.find(self.agent)?.index;
        (own != index && agents.presence(own).layers & agents.presence(index).avoids != 0)
            .then(|| [agents.position(own), self.lane.exit])
    }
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
            exit: far + (across * offset.clamp(-room - 0.1, room + 0.1)).extend(0.0),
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

    /// Lets an agent who has come to a link onto it, unless its lane meets that of somebody who is crossing another
    /// way.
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
        if !(lane.fits || self.motions[index].stalled > LINK_PATIENCE && agents.steering(index).limits.hard > 0)
            || !self.may_enter(index, link, lane.backwards)
        {
            return;
        }
        let landing = ground.nearest(lane.exit, &mut self.flood);
        let (landing, fits) = ground.clear_of_walls(landing, ground.clearance(radius));
        let elsewhere = (!fits)
            .then(|| ground.way_out(landing.position(), radius, self.target(index), Vec2::ZERO, &mut self.escape));
        (lane.entrance, lane.exit) = (place.position(), elsewhere.flatten().map_or(landing, |way| way.end).position());
        let is_against = |other: &Crossing| {
            (other.link, other.lane.backwards) != (link, lane.backwards)
                && other.way_left(agents, index).is_some_and(|its_way| {
                    gap_between([lane.entrance, lane.exit], its_way) < radius + other.radius + LANE_GAP
                })
        };
        if self.crossings.iter().any(is_against) {
            return self.excuse_wait(agents.id(index));
        }
        // On the link it could not step aside, so whoever is in front of it goes first.
        let first_step = lane.entrance.move_towards(lane.exit, radius.max(0.2));
        let is_walking = |other: usize| self.task(other).is_under_way() && !agents.pose(other).is_held();
        if blocker_at(agents, index, first_step, radius).is_some_and(is_walking) {
            return;
        }
        if self.journeys[index].gave_up_crossing && self.would_corner(agents, index, lane, ground) {
            return;
        }
        let length = lane.entrance.distance(lane.exit);
        let speed = def.duration.map_or(agents.steering(index).top_speed, |duration| length / duration);
        let (agent, awaits_host) = (agents.id(index), def.host_driven);
        self.crossings.push(Crossing { agent, link, lane, radius, speed, awaits_host, placed: false });
        self.enter_link(agents, index, lane);
        events.emit(clock, agents, index, EventKind::LinkStarted(link));
    }

    /// Whether somebody is in a lane before it leaves the ground. One who has given a crossing up may have had that
    /// one cornered, whom only a turn on foot can free.
    fn would_corner(&self, agents: &Agents, index: usize, lane: Lane, ground: &Ground) -> bool {
        let (place, radius) = (agents.place(index), agents.radius(index));
        let edge = ground.raycast(place, lane.exit.truncate()).0.position();
        let steps = ((edge.distance(lane.entrance) / radius) as usize + 1).min(CORNERING_REACH);
        let is_afoot = |other: usize| self.task(other).mode() != Mode::Crossing && !agents.pose(other).is_held();
        (1..=steps).any(|step| {
            let point = lane.entrance.move_towards(lane.exit, step as f32 * radius).truncate().extend(place.height);
            blocker_at(agents, index, point, radius).is_some_and(is_afoot)
        })
    }

    pub(super) fn enter_link(&mut self, agents: &mut Agents, index: usize, lane: Lane) {
        let motion = self.motion_mut(agents, index);
        motion.task.apply(Transition::EnterLink);
        motion.bearing = Bearing { pivot: lane.exit.truncate(), offset: 0.0 };
        (motion.nearest, motion.stalled) = (f32::MAX, 0.0);
    }

    /// Forgets an agent's crossing. Returns the link, if it was on one.
    pub(super) fn abandon_link(&mut self, agent: AgentId) -> Option<LinkId> {
        let entry = self.crossings.iter().position(|crossing| crossing.agent == agent)?;
        Some(self.crossings.remove(entry).link)
    }
}

/// How near two straight ways come on the plane; the greatest number if one passes well above the other.
pub(super) fn gap_between(first: [Vec3; 2], second: [Vec3; 2]) -> f32 {
    let heights = |[from, to]: [Vec3; 2]| (from.z.min(to.z), from.z.max(to.z));
    let ((low, high), (its_low, its_high)) = (heights(first), heights(second));
    let [[a, b], [c, d]] = [first, second].map(|way| way.map(Vec3::truncate));
    if low > its_high + HEADROOM || its_low > high + HEADROOM {
        return f32::MAX;
    }
    if crossing(a, b, c, d).is_some() {
        return 0.0;
    }
    let ends = [(a, c, d), (b, c, d), (c, a, b), (d, a, b)];
    ends.into_iter().map(|(end, from, to)| end.distance(nearest_on_segment(from, to, end))).fold(f32::MAX, f32::min)
}

/// Whom an agent on a link would press into by moving to a point; of several, the first.
pub(super) fn blocker_at(agents: &Agents, index: usize, to: Vec3, radius: f32) -> Option<usize> {
    let (mut blocker, here) = (None::<usize>, agents.position(index));
    // It may brush past others, as it would on the ground.
    agents.visit_bodies(to, BRUSHING * radius, |other| {
        let is_heeded = other != index && agents.presence(other).layers & agents.presence(index).avoids != 0;
        let there = agents.position(other);
        let (before, after) = ((there - here).abs(), (there - to).abs());
        if is_heeded && (after.truncate().length() < before.truncate().length() || after.z < before.z - 1e-4) {
            blocker = Some(blocker.map_or(other, |known| known.min(other)));
        }
    });
    blocker
}
