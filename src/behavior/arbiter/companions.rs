//! Has a group wait for a member who is away, and leave together.

use glam::Vec3;

use super::Arbiter;
use crate::agents::Handle;
use crate::behavior::agenda::{Activity, Rendezvous};
use crate::behavior::visits::{Visit, company_offset};
use crate::behavior::{OnArrival, Venue};
use crate::ids::{AgentId, RegionId};

impl Arbiter<'_> {
    /// For one who has been called away, or is back.
    pub(super) fn tell_companions(&mut self, agent: Handle) {
        self.announce(agent);
        let leader = self.groups.leader_of(agent.id, self.agents);
        leader.into_iter().for_each(|leader| self.reconsider(leader.id));
    }

    /// Carries out the choice to wait outside a region, which may be one that the agent has made before.
    pub(super) fn await_companion(&mut self, agent: Handle, companion: AgentId, region: RegionId) {
        if let Activity::Await(own) = self.agendas.activity_mut(agent.id)
            && own.region == region
        {
            own.companion = companion;
            return;
        }
        let group = self.groups.bonds(companion).following.or(self.groups.bonds(agent.id).following);
        let members = group.and_then(|group| self.groups.table().find(group)).map_or(&[][..], |group| &group.members);
        let size = members.len().saturating_sub(1).max(1);
        let number = members.iter().filter(|&&member| member != companion).position(|&member| member == agent.id);
        let agreed = members.iter().take(64).find_map(|&member| self.rendezvous_of(member, region));
        let radius = self.agents.radius(agent.index);
        let reach = company_offset(size - 1, size, radius).length() + radius + 0.1;
        let center = agreed.or_else(|| self.place_by_the_door(Venue::Region(region), agent, reach));
        let center = center.unwrap_or(self.agents.position(agent.index));
        self.change_activity(agent, Activity::Await(Rendezvous { companion, region, center }));
        let place = self.place_beside(center, company_offset(number.unwrap_or(0), size, radius));
        self.go_to(agent, place);
        // One who waits alone watches the door.
        let door = self.lines.of(Venue::Region(region)).layout.as_ref().map(|layout| layout.entrance.middle);
        self.face(agent, door.filter(|_| size == 1).unwrap_or(center).truncate());
    }

    /// Carries out the choice to wait short of the exit, looking out for a companion.
    pub(super) fn await_at_exit(&mut self, agent: Handle, companion: AgentId) {
        match self.agendas.activity_mut(agent.id) {
            Activity::AwaitAtExit(own) => *own = companion,
            _ => self.change_activity(agent, Activity::AwaitAtExit(companion)),
        }
        if let Some(companion) = self.agents.find(companion) {
            self.face(agent, self.agents.place(companion.index).point);
        }
    }

    /// The stay of a follower whose leader has had to set out for the exit that they share.
    pub(super) fn stay_left_by_leader(&self, agent: Handle) -> Option<Visit> {
        let activity = self.agendas.activity(agent.id);
        let visit = activity.visit().filter(|_| activity.is_staying() && !self.settings.literal_influence)?;
        let leader = self.groups.leader_of(agent.id, self.agents)?;
        let is_going = matches!(self.agendas.activity(leader.id), Activity::Goal)
            && self.agendas.on_arrival(leader.index) == OnArrival::Leave
            && self.agendas.goal(leader.index) == self.agendas.goal(agent.index);
        is_going.then_some(*visit)
    }

    fn rendezvous_of(&self, agent: AgentId, region: RegionId) -> Option<Vec3> {
        match *self.agendas.activity(agent) {
            Activity::Await(own) if own.region == region => Some(own.center),
            _ => None,
        }
    }

    /// Whether the companions of somebody who is at a place wait within a distance of a point.
    pub(super) fn is_rendezvous_near(&self, venue: Venue, point: Vec3, distance: f32) -> bool {
        let (Venue::Region(region), line) = (venue, self.lines.of(venue)) else { return false };
        let awaited = line.holders().iter().copied().chain(line.waiters().iter().map(|waiter| waiter.agent));
        let groups = awaited.filter_map(|agent| self.groups.table().find(self.groups.walks_with(agent)?));
        let mut centers =
            groups.filter_map(|group| group.members.iter().take(4).find_map(|&own| self.rendezvous_of(own, region)));
        centers.any(|center| center.distance(point) < distance + 0.5)
    }
}
