//! Says whether somebody who has come to rest sits, and what it faces.

use glam::Vec2;

use super::Arbiter;
use crate::agents::Handle;
use crate::behavior::agenda::Activity;
use crate::behavior::visits::Stand;
use crate::locomotion::{Mode, Order};
use crate::places::Reservation;

/// Companions who stand within this many metres of each other turn to one another.
const EARSHOT: f32 = 4.0;
/// The members of a larger group than this turn to its leader.
const LARGEST_CIRCLE: usize = 12;

impl Arbiter<'_> {
    /// At the end of a walk to a goal, a visit or an errand.
    pub(super) fn take_posture(&mut self, agent: Handle) {
        let spot = self.spot_of(agent);
        if spot.is_some_and(|spot| spot.seat.is_some()) {
            self.order(agent, Order::Sit);
        }
        if let Some(focus) = self.focus_before_company(agent) {
            return self.face(agent, focus);
        }
        if let Some(focus) = spot.and_then(|spot| self.focus_in_region(agent, spot)) {
            self.face(agent, focus);
        }
        self.face_companions(agent);
    }

    fn spot_of(&self, agent: Handle) -> Option<Reservation> {
        match *self.agendas.activity(agent.id) {
            Activity::Goal => self.people.home(agent.id),
            Activity::Errand(errand) => Some(errand.spot),
            Activity::Visit(visit) => {
                if let Stand::Spot(spot) = visit.stand {
                    Some(spot)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// What it faces even in company: whatever the host has said, an exhibit, or what its seat does.
    fn focus_before_company(&self, agent: Handle) -> Option<Vec2> {
        let (activity, here) = (self.agendas.activity(agent.id), self.agents.place(agent.index).point);
        let def = activity.venue().and_then(|id| self.attractors.table().find(id)).map(|own| own.def());
        let own = def.map_or(self.agendas.facing(agent.id), |def| def.facing);
        let own = own.focus(here).filter(|_| def.is_some() || !activity.is_away());
        let Some(spot) = self.spot_of(agent) else { return own.or(def.map(|def| def.position.truncate())) };
        let given = self.places.regions().find(spot.region)?.given_focus(&spot);
        match spot.seat {
            Some(_) if def.is_some() => given.or(own).or_else(|| self.focus_in_region(agent, spot)),
            Some(_) => own.or(given).or_else(|| self.focus_in_region(agent, spot)),
            None => own.or(given),
        }
    }

    /// What people come to a region for.
    fn focus_in_region(&self, agent: Handle, spot: Reservation) -> Option<Vec2> {
        let table = self.attractors.table();
        let visited = self.agendas.activity(agent.id).attractor().and_then(|id| table.find(id));
        let attractor =
            visited.or_else(|| table.iter().map(|(_, own)| own).find(|own| own.def().region == Some(spot.region)));
        let natural = || self.places.regions().find(spot.region).map(|region| region.natural_focus(&spot));
        attractor.map(|attractor| attractor.def().position.truncate()).or_else(natural)
    }

    /// Turns an agent and those of its group who stand near it, with nothing else to face, to their middle.
    fn face_companions(&mut self, agent: Handle) {
        let Some(group) = self.groups.walks_with(agent.id).and_then(|id| self.groups.table().find(id)) else { return };
        let here = self.agents.position(agent.index);
        if group.members.len() > LARGEST_CIRCLE {
            let leader = group.leader.and_then(|leader| self.agents.find(leader)).filter(|&leader| leader != agent);
            let place =
                leader.map(|leader| self.locomotion.target(leader.index).unwrap_or(self.agents.position(leader.index)));
            return place.into_iter().for_each(|place| self.face(agent, place.truncate()));
        }
        let is_in_circle = |member: &Handle| {
            self.locomotion.task(member.index).mode() == Mode::Standing
                && !self.agents.pose(member.index).is_held()
                && self.agents.position(member.index).distance(here) < EARSHOT
                && self.agendas.activity(member.id).wait().is_none()
                && self.focus_before_company(*member).is_none()
        };
        let mut circle = [None; LARGEST_CIRCLE];
        let members = group.members.iter().filter_map(|&member| self.agents.find(member)).filter(is_in_circle);
        let count = circle.iter_mut().zip(members).map(|(to, member)| *to = Some(member)).count();
        let offsets = circle.iter().flatten().map(|member| self.agents.position(member.index) - here);
        let sum = offsets.sum::<glam::Vec3>();
        for member in circle.into_iter().flatten().filter(|_| count > 1) {
            // The middle of the others, since one may stand in the very middle of all.
            let others = (sum - (self.agents.position(member.index) - here)) / (count - 1) as f32;
            self.face(member, (here + others).truncate());
        }
    }
}
