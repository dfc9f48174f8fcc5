//! Who belongs to which group, who leads it, and who goes along with whom.

use serde::{Deserialize, Serialize};

use super::GroupDef;
use crate::agents::{Agents, Handle, PerAgent};
use crate::behavior::agenda::Agendas;
use crate::behavior::{Goal, OnArrival};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::SharedSort;
use crate::ids::{AgentId, AttractorId, GroupId, Id, RegionId, Table};

pub(super) const MAX_GROUPS: usize = 4_000_000;
pub(super) const MAX_MEMBERS: usize = 10_000;
pub(crate) const MAX_MEMBERSHIPS: usize = 16;
/// The longest chain of leaders who themselves follow leaders.
const MAX_DEPTH: usize = 8;

#[derive(Default)]
pub(crate) struct Groups {
    pub(super) table: Table<GroupId, Group>,
    pub(super) bonds: PerAgent<Bonds>,
}

pub(crate) struct Group {
    pub def: GroupDef,
    /// In the order that they joined.
    pub members: Vec<AgentId>,
    pub leader: Option<AgentId>,
    /// Whether it goes when its last member does, as a spawner's do.
    pub(super) is_transient: bool,
    /// What its members last heard from the leader.
    pub(super) announced: Option<Course>,
}

/// One agent's ties to groups.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Bonds {
    /// Each with its loyalty.
    pub memberships: Vec<(GroupId, f32)>,
    /// The group whose leader it goes along with.
    pub following: Option<GroupId>,
    /// The goal that it took from that leader, for lack of its own.
    pub borrowed: Option<Goal>,
}

/// What a leader is doing, as far as its followers care.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Course {
    pub activity: u8,
    pub venue: Option<AttractorId>,
    /// To which a need has called it, or a companion.
    pub region: Option<RegionId>,
    pub visits: u32,
    pub goal: (Goal, OnArrival),
}

impl Bonds {
    pub fn is_member_of(&self, group: GroupId) -> bool {
        self.memberships.iter().any(|&(other, _)| other == group)
    }

    fn loyalty(&self, group: GroupId) -> f32 {
        self.memberships.iter().find(|&&(other, _)| other == group).map_or(0.0, |&(_, loyalty)| loyalty)
    }

    /// Whether an agent with this goal has none of its own.
    fn lacks_goal(&self, goal: Goal) -> bool {
        goal == Goal::None || self.borrowed == Some(goal)
    }

    fn stop_following(&mut self, group: GroupId) {
        if self.following.take_if(|&mut other| other == group).is_some() {
            self.borrowed = None;
        }
    }

    /// Until it has decided, the leader counts on it.
    fn offer_to_follow(&mut self, group: GroupId) {
        self.following = self.following.or((self.loyalty(group) > 0.0).then_some(group));
    }
}

/// Reading.
impl Groups {
    pub fn table(&self) -> &Table<GroupId, Group> {
        &self.table
    }

    #[inline]
    pub fn bonds(&self, agent: AgentId) -> &Bonds {
        self.bonds.get(agent)
    }

    pub fn leader(&self, group: GroupId, agents: &Agents) -> Option<Handle> {
        agents.find(self.table.find(group)?.leader?)
    }

    /// The leader whom an agent goes along with.
    pub fn leader_of(&self, agent: AgentId, agents: &Agents) -> Option<Handle> {
        self.leader(self.bonds(agent).following?, agents)
    }

    /// Whether one agent is another, or goes along with it through a chain of leaders.
    pub fn defers_to(&self, agent: AgentId, other: AgentId) -> bool {
        let leader_of = |&agent: &AgentId| self.table.find(self.bonds(agent).following?)?.leader;
        std::iter::successors(Some(agent), leader_of)
            .enumerate()
            .any(|(depth, link)| link == other || depth > MAX_DEPTH)
    }

    pub fn led_by(&self, agent: AgentId) -> impl Iterator<Item = (GroupId, &Group)> {
        let groups = self.bonds(agent).memberships.iter().filter_map(|&(id, _)| Some((id, self.table.find(id)?)));
        groups.filter(move |(_, group)| group.leader == Some(agent))
    }

    /// Those who go along with an agent, each with whether it has a say in where to.
    pub fn followers(&self, leader: AgentId, agendas: &Agendas) -> impl Iterator<Item = (AgentId, bool)> {
        self.led_by(leader).flat_map(move |(id, group)| {
            let follows = move |&member: &AgentId| {
                self.bonds(member).following == Some(id) && agendas.activity(member).called_to().is_none()
            };
            group.members.iter().copied().filter(follows).map(|member| (member, group.def.leader.is_none()))
        })
    }

    /// The group in whose cell an agent walks: one that it leads, or else the one that it goes along with.
    pub fn walks_with(&self, agent: AgentId) -> Option<GroupId> {
        let with_others = self.led_by(agent).find(|(_, group)| group.members.len() > 1).map(|(id, _)| id);
        with_others.or(self.bonds(agent).following).or_else(|| self.led_by(agent).next().map(|(id, _)| id))
    }

    pub fn check_room_for_group(&self) -> Result<()> {
        self.table.check_room(1, MAX_GROUPS)
    }

    /// Refuses an agent that could not join a group, or a new one if that is `None`.
    pub fn check_room_to_join(&self, agent: AgentId, group: Option<GroupId>) -> Result<()> {
        let size = group.map(|group| self.table.get(group)).transpose()?.map_or(0, |group| group.members.len());
        let bonds = self.bonds(agent);
        if group.is_some_and(|group| bonds.is_member_of(group)) {
            return Ok(());
        }
        check_room("a group's members", size, MAX_MEMBERS)?;
        check_room("an agent's groups", bonds.memberships.len(), MAX_MEMBERSHIPS)
    }

    /// Refuses groups that are gone, or that could not take a new member for each time that they are listed.
    pub fn check_room_for_members(&self, groups: impl Iterator<Item = GroupId>) -> Result<()> {
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_rank(|group| group.slot() as u32);
        for same in groups.chunk_by(GroupId::eq) {
            let size = self.table.get(same[0])?.members.len();
            (size..size + same.len()).try_for_each(|size| check_room("a group's members", size, MAX_MEMBERS))?;
        }
        Ok(())
    }
}

/// Changing. The caller has checked for room, and has those who are concerned decide again.
impl Groups {
    /// Says whose leader an agent has decided to go along with. It must be a member.
    pub fn follow(&mut self, agent: AgentId, group: Option<GroupId>) {
        if let Some(bonds) = self.bonds.find_mut(agent) {
            bonds.following = group;
        }
    }

    pub fn insert(&mut self, is_transient: bool) -> GroupId {
        let def = GroupDef::default();
        self.table.insert(Group { def, members: Vec::new(), leader: None, is_transient, announced: None })
    }

    /// Any guide must be a member.
    pub fn redefine(&mut self, id: GroupId, def: &GroupDef, agents: &Agents, agendas: &Agendas) {
        if let Some(group) = self.table.find_mut(id) {
            group.def = *def;
        }
        self.elect(id, agents, agendas);
    }

    /// Returns those who were its members.
    pub fn remove(&mut self, id: GroupId) -> Vec<AgentId> {
        let members = self.table.remove(id).map(|group| group.members).unwrap_or_default();
        members.iter().for_each(|&member| self.forget(member, id));
        members
    }

    /// Adds a member, or changes its loyalty.
    pub fn join(&mut self, agent: Handle, id: GroupId, loyalty: f32, agents: &Agents, agendas: &Agendas) {
        let (Some(group), bonds) = (self.table.find_mut(id), self.bonds.entry(agent.id)) else { return };
        if let Some(membership) = bonds.memberships.iter_mut().find(|(other, _)| *other == id) {
            membership.1 = loyalty;
            self.elect(id, agents, agendas);
        } else {
            bonds.memberships.push((id, loyalty));
            bonds.offer_to_follow(id);
            group.members.push(agent.id);
            self.stand_for_leader(agent, id, agents, agendas);
        }
    }

    /// For a member. Returns the one who takes over, if it was the leader.
    pub fn leave(&mut self, agent: AgentId, id: GroupId, agents: &Agents, agendas: &Agendas) -> Option<Handle> {
        let mut heir = None;
        if let Some(group) = self.table.find_mut(id) {
            group.members.retain(|&member| member != agent);
            group.def.leader.take_if(|&mut guide| guide == agent);
            if group.members.is_empty() && group.is_transient {
                self.table.remove(id).ok();
            } else if group.leader == Some(agent) {
                self.elect(id, agents, agendas);
                heir = self.leader(id, agents);
            }
        }
        self.forget(agent, id);
        heir
    }

    fn forget(&mut self, agent: AgentId, group: GroupId) {
        let bonds = self.bonds.entry(agent);
        bonds.memberships.retain(|&(other, _)| other != group);
        bonds.stop_following(group);
    }

    /// For an agent that has left all of its groups.
    pub fn remove_agent(&mut self, agent: AgentId) {
        self.bonds.remove(agent);
    }

    /// Before an agent decides: it may have become fitter to lead. Returns its leader's goal, if it is to borrow that.
    pub fn settle_leadership(
        &mut self,
        agent: Handle,
        agents: &Agents,
        agendas: &Agendas,
    ) -> Option<(Goal, OnArrival)> {
        for entry in 0..self.bonds(agent.id).memberships.len() {
            self.stand_for_leader(agent, self.bonds(agent.id).memberships[entry].0, agents, agendas);
        }
        let bonds = self.bonds(agent.id);
        let loyal_to = bonds.memberships.iter().filter(|&&(_, loyalty)| loyalty > 0.0).map(|&(group, _)| group);
        let mut leaders = bonds.following.into_iter().chain(loyal_to).filter_map(|group| self.leader(group, agents));
        let goal_of = |index| (agendas.goal(index), agendas.on_arrival(index));
        let (own, theirs) = (goal_of(agent.index), goal_of(leaders.find(|&leader| leader != agent)?.index));
        let borrows = bonds.lacks_goal(own.0) && theirs != own && theirs.0 != Goal::Agent(agent.id);
        borrows.then(|| {
            self.bonds.entry(agent.id).borrowed = Some(theirs.0);
            theirs
        })
    }

    /// Notes what the leader of a group is doing. Returns whether that is news to its members.
    pub fn announce(&mut self, leader: AgentId, id: GroupId, course: Course) -> bool {
        let group = self.table.find_mut(id).filter(|group| group.leader == Some(leader));
        group.is_some_and(|group| group.announced.replace(course) != Some(course))
    }

    /// The least is the fittest to lead: the guide, one who can walk, the least loyal, one with a goal of its own.
    fn unfitness(&self, agent: Handle, group: GroupId, agents: &Agents, agendas: &Agendas) -> (bool, bool, u32, bool) {
        let bonds = self.bonds(agent.id);
        let is_guide = self.table.find(group).is_some_and(|group| group.def.leader == Some(agent.id));
        let loyalty = (bonds.loyalty(group) + 0.0).to_bits();
        (!is_guide, agents.pose(agent.index).is_pinned(), loyalty, bonds.lacks_goal(agendas.goal(agent.index)))
    }

    fn elect(&mut self, id: GroupId, agents: &Agents, agendas: &Agendas) {
        let Some(group) = self.table.find(id) else { return };
        let members = group.members.iter().filter_map(|&member| agents.find(member));
        let fittest = members.min_by_key(|&member| self.unfitness(member, id, agents, agendas));
        self.appoint(id, fittest.map(|leader| leader.id));
    }

    fn stand_for_leader(&mut self, agent: Handle, group: GroupId, agents: &Agents, agendas: &Agendas) {
        let unfitness = |member| self.unfitness(member, group, agents, agendas);
        if self.leader(group, agents).is_none_or(|leader| unfitness(agent) < unfitness(leader)) {
            self.appoint(group, Some(agent.id));
        }
    }

    fn appoint(&mut self, id: GroupId, leader: Option<AgentId>) {
        let Some(group) = self.table.find_mut(id).filter(|group| group.leader != leader) else { return };
        if let Some(former) = std::mem::replace(&mut group.leader, leader) {
            self.bonds.entry(former).offer_to_follow(id);
        }
        if let Some(leader) = leader {
            group.announced = None;
            self.bonds.entry(leader).stop_following(id);
        }
    }
}

fn check_room(what: &str, count: usize, limit: usize) -> Result<()> {
    if count < limit {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, format!("{what} would number {}, but must be at most {limit}", count + 1)))
}
