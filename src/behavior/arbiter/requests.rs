//! Changes that come from outside, and what agents make of each. The caller has checked them.

use super::Arbiter;
use crate::agents::{EventKind, Handle};
use crate::behavior::agenda::{Activity, Errand};
use crate::behavior::visits::{DESTINATION_DESIRE, Stand, Visit};
use crate::behavior::{AttractorDef, Character, Desire, Goal, GroupDef, OnArrival, Venue};
use crate::geometry::Facing;
use crate::ids::{AgentId, AttractorId, GroupId, RegionId};
use crate::locomotion::Status;
use crate::places::Eviction;

/// What a new agent wants. [`AgentDef`](crate::AgentDef) describes the fields.
pub(crate) struct Intentions<'a> {
    pub goal: Goal,
    pub on_arrival: OnArrival,
    pub facing: Facing,
    pub character: &'a Character,
    pub desires: &'a [Desire],
    pub deadline: Option<f32>,
    pub destination_desire: f32,
    pub groups: &'a [GroupId],
    pub loyalty: f32,
}

/// Agents.
impl Arbiter<'_> {
    /// For an agent that has only its record.
    pub fn resume_restored(&mut self, agent: Handle) {
        if matches!(self.agendas.goal(agent.index), Goal::Agent(_)) {
            self.pursuers.push(agent.id);
        }
        self.reconsider(agent.id);
        self.check_later(agent);
    }

    /// For the agent that was just pushed onto the columns.
    pub fn add(&mut self, agent: Handle, intentions: Intentions) {
        let Intentions { goal, on_arrival, facing, character, desires, deadline, destination_desire, groups, loyalty } =
            intentions;
        self.agendas.push(self.agents, goal, on_arrival);
        self.agendas.set_facing(agent.id, facing);
        self.give_character(agent, character);
        if !desires.is_empty() || deadline.is_some() || destination_desire != DESTINATION_DESIRE {
            let visitor = self.desires.of_mut(agent.id);
            visitor.replace_desires(desires, deadline, self.clock.time());
            visitor.destination_desire = destination_desire;
        }
        if !desires.is_empty() || !groups.is_empty() {
            *self.agendas.activity_mut(agent.id) = Activity::Undecided;
        }
        groups.iter().for_each(|&group| self.enlist(agent, group, loyalty));
        self.set_out(agent);
    }

    /// Gives up all that an agent holds, just before it is taken out of the columns.
    pub fn remove(&mut self, agent: Handle) {
        let was_called_away = self.agendas.activity(agent.id).called_to().is_some();
        self.leave_place(agent);
        if was_called_away {
            self.tell_companions(agent);
        }
        while let Some(&(group, _)) = self.groups.bonds(agent.id).memberships.last() {
            self.leave_group(agent.id, group);
        }
        self.people.leave_home(agent.id, self.places);
        self.people.all_mut().remove(agent.id);
        self.groups.remove_agent(agent.id);
        self.desires.remove(agent.id);
        self.decisions.remove(agent.id);
        self.agendas.swap_remove(agent);
    }

    /// The goal must be another than it has. One who holds a place at an attractor sees that through first.
    pub fn set_goal(&mut self, agent: Handle, goal: Goal, on_arrival: OnArrival) {
        self.agendas.set_goal(self.agents, agent.index, goal, on_arrival);
        self.drop_stale_home(agent);
        if self.agendas.activity(agent.id).visit().is_none() {
            self.set_out(agent);
        }
    }

    /// For its present goal.
    pub fn set_facing(&mut self, agent: Handle, facing: Facing) {
        self.agendas.set_facing(agent.id, facing);
        if !self.agendas.activity(agent.id).is_away() && !self.locomotion.task(agent.index).is_under_way() {
            self.face_as_told(agent);
        }
    }

    /// Until it next sets out.
    pub fn turn(&mut self, agent: Handle, facing: Facing) {
        facing.focus(self.agents.place(agent.index).point).into_iter().for_each(|focus| self.face(agent, focus));
    }

    pub fn set_desires(&mut self, agent: Handle, desires: &[Desire], deadline: Option<f32>) {
        if self.desires.of_mut(agent.id).replace_desires(desires, deadline, self.clock.time()) {
            self.agents.set_haste(agent.index, 1.0);
        }
        self.reconsider(agent.id);
    }

    pub fn set_destination_desire(&mut self, agent: Handle, desire: f32) {
        self.desires.of_mut(agent.id).destination_desire = desire;
        self.reconsider(agent.id);
    }

    pub fn set_character(&mut self, agent: Handle, character: &Character) {
        if self.give_character(agent, character) && self.agendas.goal(agent.index) == Goal::Preference {
            self.people.leave_home(agent.id, self.places);
            self.rehouse(agent);
        }
    }

    /// Returns whether its taste has changed.
    fn give_character(&mut self, agent: Handle, character: &Character) -> bool {
        if !character.needs.is_empty() {
            // Room for an errand, so that no step has to allocate it.
            self.agendas.activity_mut(agent.id);
        }
        self.people.give_character(agent.id, character, self.clock.time(), self.random)
    }

    /// For one who has lost the spot of its goal.
    fn rehouse(&mut self, agent: Handle) {
        if self.agendas.activity(agent.id).holding().is_none() {
            self.set_out(agent);
        }
    }
}

/// Regions.
impl Arbiter<'_> {
    /// Finds new places for those whose spots are gone. A visitor who has begun its stay stays where it is.
    pub fn evict(&mut self, evictions: &[Eviction]) {
        for &Eviction { agent, region } in evictions {
            let Some(agent) = self.agents.find(agent) else { continue };
            if let Some(person) = self.people.all_mut().find_mut(agent.id) {
                person.home.take_if(|(spot, _)| spot.region == region);
            }
            match *self.agendas.activity(agent.id) {
                Activity::Errand(errand) if errand.spot.region == region => self.lose_errand(agent, errand),
                Activity::Visit(visit @ Visit { stand: Stand::Spot(spot), .. }) if spot.region == region => {
                    let stand = Stand::Loose(spot.position);
                    *self.agendas.activity_mut(agent.id) = Activity::Visit(Visit { stand, ..visit });
                    if visit.ends.is_none() {
                        self.reseat(agent, visit);
                    }
                }
                _ => {}
            }
        }
        for eviction in evictions {
            self.agents.find(eviction.agent).into_iter().for_each(|agent| self.rehouse(agent));
        }
    }

    /// For one whose spot is gone, and so is not to be given back.
    fn lose_errand(&mut self, agent: Handle, errand: Errand) {
        self.lines.of_mut(Venue::Region(errand.spot.region)).release(agent.id);
        *self.agendas.activity_mut(agent.id) = Activity::Undecided;
        if self.locomotion.task(agent.index).status() == Status::Visiting {
            self.emit(agent, EventKind::NeedEnded(errand.spot.region));
        }
        self.come_back(agent);
    }

    /// For a region that has changed, or gone: its own line, and those of its attractors.
    pub fn renew_lines(&mut self, region: RegionId) {
        if self.places.regions().find(region).is_some() {
            self.move_line(Venue::Region(region));
        } else {
            self.disband_line(Venue::Region(region));
        }
        let own = self.attractors.table().iter().filter(|(_, attractor)| attractor.def().region == Some(region));
        own.map(|(id, _)| id).collect::<Vec<_>>().into_iter().for_each(|id| self.move_line(Venue::Attractor(id)));
    }

    /// For a region that has moved or gone.
    pub fn redirect_from(&mut self, region: RegionId) {
        for index in 0..self.agents.len() {
            if self.agendas.goal(index) == Goal::Region(region) {
                self.head_for_goal(self.agents.handle(index));
            }
        }
    }
}

/// Attractors.
impl Arbiter<'_> {
    pub fn add_attractor(&mut self, def: AttractorDef) -> AttractorId {
        self.decisions.invalidate();
        self.attractors.insert(def)
    }

    pub fn set_attractor(&mut self, id: AttractorId, def: AttractorDef) {
        let Some(old) = self.attractors.table().find(id).map(|attractor| attractor.def()) else { return };
        let stays = def.carrier.is_some() || old.position.distance(def.position) < 0.001;
        let has_moved = !stays || (old.region, old.carrier) != (def.region, def.carrier);
        let room = if old.kind == def.kind && def.strength > 0.0 { def.capacity } else { 0 };
        let has_other_line = has_moved || (&old.line, old.capacity) != (&def.line, def.capacity);
        self.attractors.redefine(id, def);
        self.turn_away(id, room, has_moved);
        if has_moved {
            self.reseat_visitors(id);
        }
        if has_other_line {
            self.move_line(Venue::Attractor(id));
        }
        self.decisions.invalidate();
    }

    pub fn remove_attractor(&mut self, id: AttractorId) {
        self.turn_away(id, 0, true);
        self.disband_line(Venue::Attractor(id));
        self.attractors.remove(id);
        self.decisions.invalidate();
    }

    /// The phase that moves the attractors that agents carry, and removes those whose carriers are gone.
    pub fn carry_attractors(&mut self) {
        for entry in (0..self.attractors.carried().len()).rev() {
            let id = self.attractors.carried()[entry];
            if !self.attractors.follow_carrier(id, self.agents) {
                self.remove_attractor(id);
            }
        }
    }

    fn is_in_use(&self, id: AttractorId) -> bool {
        let line = self.lines.of(Venue::Attractor(id));
        line.waiting() > 0 || !line.holders().is_empty()
    }

    /// Leaves at most `room` places taken. Those still on their way go first, unless all stays are to end.
    fn turn_away(&mut self, id: AttractorId, room: u32, end_stays: bool) {
        let is_overfull =
            |arbiter: &Self| arbiter.attractors.table().find(id).is_some_and(|own| own.occupancy() > room);
        if !(self.is_in_use(id) && (end_stays || room == 0 || is_overfull(self))) {
            return;
        }
        for staying in [end_stays, !end_stays] {
            for index in 0..self.agents.len() {
                let agent = self.agents.handle(index);
                let must_go = match self.agendas.activity(agent.id) {
                    activity if activity.venue() != Some(id) || activity.is_staying() != staying => false,
                    Activity::Visit(_) => (staying && end_stays) || is_overfull(self),
                    _ => room == 0,
                };
                if must_go {
                    self.leave_place(agent);
                    self.reconsider(agent.id);
                }
            }
        }
    }

    /// Finds new places for all who are bound for an attractor that has moved.
    fn reseat_visitors(&mut self, id: AttractorId) {
        self.attractors.forget_walls(id);
        if !self.is_in_use(id) {
            return;
        }
        for index in 0..self.agents.len() {
            let agent = self.agents.handle(index);
            if let Some(&visit) = self.agendas.activity(agent.id).visit().filter(|visit| visit.attractor == id) {
                self.attractors.give_back_stand(&visit, self.places);
                self.reseat(agent, visit);
            }
        }
    }
}

/// Groups.
impl Arbiter<'_> {
    /// One that `is_transient` goes with its last member.
    pub fn add_group(&mut self, def: &GroupDef, is_transient: bool) -> GroupId {
        let id = self.groups.insert(is_transient);
        self.set_group(id, def);
        id
    }

    pub fn set_group(&mut self, id: GroupId, def: &GroupDef) {
        if let Some(guide) = def.leader.and_then(|guide| self.agents.find(guide))
            && !self.groups.bonds(guide.id).is_member_of(id)
        {
            self.join_group(guide, id, 1.0);
        }
        self.groups.redefine(id, def, self.agents, self.agendas);
        self.consult_leader(id);
    }

    pub fn remove_group(&mut self, id: GroupId) {
        self.groups.remove(id).into_iter().for_each(|member| self.reconsider(member));
    }

    pub fn join_group(&mut self, agent: Handle, group: GroupId, loyalty: f32) {
        self.enlist(agent, group, loyalty);
        self.reconsider(agent.id);
    }

    /// For a member.
    pub fn leave_group(&mut self, agent: AgentId, group: GroupId) {
        // A group on its way to its goal keeps to that. Its leader may just have been the first to get there.
        let heir = self.groups.leave(agent, group, self.agents, self.agendas);
        if let Some(heir) = heir.filter(|heir| self.agendas.activity(heir.id).is_away()) {
            self.reconsider(heir.id);
        }
        self.reconsider(agent);
    }

    fn enlist(&mut self, agent: Handle, group: GroupId, loyalty: f32) {
        // Room for the visits that it will be taken on, so that no step has to allocate it.
        self.agendas.activity_mut(agent.id);
        self.desires.of_mut(agent.id);
        let is_new = !self.groups.bonds(agent.id).is_member_of(group);
        self.groups.join(agent, group, loyalty, self.agents, self.agendas);
        let leader = self.groups.leader(group, self.agents).filter(|_| is_new && loyalty > 0.0);
        if let Some(leader) = leader.filter(|leader| self.agendas.goal(leader.index) == self.agendas.goal(agent.index))
        {
            [leader, agent].into_iter().filter(|_| leader != agent).for_each(|member| self.reopen_home(member));
        }
        self.consult_leader(group);
    }

    fn consult_leader(&mut self, group: GroupId) {
        self.groups.leader(group, self.agents).into_iter().for_each(|leader| self.reconsider(leader.id));
    }
}
