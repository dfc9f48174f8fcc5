//! Leads late comers round the edge of the crowd at their target, to where they can get nearest. So it fills all round.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::arrivals::PATIENCE;
use super::columns::Signal;
use crate::agents::Agents;
use crate::ids::AgentId;
use crate::navigation::Ground;

/// The cosine and sine of 22.5°, and how many such turns from its route a walker tries.
const TURN: Vec2 = Vec2::new(0.923_879_5, 0.382_683_4);
const TURNS: usize = 7;
/// How far a way must be free, in the walker's radii.
const OUTLOOK: f32 = 2.5;
/// Its speed at most, in m/s and radii per second besides.
const STROLL: (f32, f32) = (1.0, 3.0);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Skirter {
    agent: AgentId,
    goes_left: bool,
}

impl Locomotion {
    pub(super) fn skirts(&self, agent: AgentId) -> bool {
        self.skirters.binary_search_by_key(&agent, |skirter| skirter.agent).is_ok()
    }

    /// It goes round on the side to which it is already off.
    pub(super) fn begin_skirting(&mut self, agents: &Agents, index: usize) {
        let (agent, here) = (agents.id(index), agents.place(index).point);
        if let Err(entry) = self.skirters.binary_search_by_key(&agent, |skirter| skirter.agent) {
            let from_blocker = agents.blocker(index).map(|other| here - agents.place(other).point);
            let aside = self.motions[index].direction(here).perp_dot(from_blocker.unwrap_or(agents.body(index).velocity));
            self.skirters.insert(entry, Skirter { agent, goes_left: aside > 0.0 });
        }
    }

    pub fn skirt_arrival_crowds(&mut self, agents: &mut Agents, ground: &Ground) {
        let mut skirters = std::mem::take(&mut self.skirters);
        skirters.retain_mut(|skirter| self.skirt(agents, skirter, ground).is_some());
        self.skirters = skirters;
    }

    /// `None` once it has settled, or has no crowd in front of it any more.
    fn skirt(&mut self, agents: &mut Agents, skirter: &mut Skirter, ground: &Ground) -> Option<()> {
        let index = agents.find(skirter.agent)?.index;
        let (motion, place, radius) = (&self.motions[index], agents.place(index), agents.radius(index));
        (motion.task.is_on_route() && !agents.pose(index).is_held()).then_some(())?;
        agents.list_heeded(index, 2.0 * OUTLOOK * radius, &mut self.near);
        self.near.retain(|&other| !self.motions[other].task.is_under_way());
        (!self.near.is_empty()).then_some(())?;
        if !agents.schedule(index).is_due() {
            return Some(());
        }
        let outlook = (OUTLOOK * radius).min(motion.remaining(place.point));
        let is_free = |direction: &Vec2| {
            self.near.iter().all(|&other| {
                let offset = agents.place(other).point - place.point;
                let ahead = offset.dot(*direction);
                ahead <= 0.0 || (offset - *direction * ahead.min(outlook)).length() > radius + agents.radius(other)
            })
        };
        let (course, turn) = (motion.direction(place.point), if skirter.goes_left { TURN } else { TURN * Vec2::new(1.0, -1.0) });
        let way = std::iter::successors(Some(course), |&last| Some(turn.rotate(last))).take(TURNS).find(is_free);
        if way != Some(course) || motion.stalled > PATIENCE {
            // It may be near enough by now.
            self.signals[index] = self.signals[index].max(Signal::Obstructed);
        }
        let Some(way) = way.filter(|&way| way == course || ground.distance_ahead(place, way, 1.5 * ground.clearance(radius)).is_none()) else {
            skirter.goes_left = !skirter.goes_left;
            return Some(());
        };
        let (steering, body) = agents.steering_mut(index);
        if way != course && steering.input.remaining > 0.0 {
            steering.input.preferred_velocity = way * steering.top_speed.min(STROLL.0 + STROLL.1 * radius);
            if !body.preferred_direction.is_making_way() {
                body.preferred_direction = body.preferred_direction.rotated(Vec2::new(course.dot(way), course.perp_dot(way)));
            }
        }
        Some(())
    }
}
