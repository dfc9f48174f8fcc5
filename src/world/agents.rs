//! Adds, removes and reads agents.

use glam::{Vec2, Vec3};

use super::{AgentInfo, Progress, World};
use crate::agents::{Event, Handle};
use crate::behavior::AgentActivity;
use crate::error::{Result, check_point, check_range};
use crate::ids::AgentId;
use crate::locomotion::PointOfInterest;
use crate::navigation::Place;
use crate::spawning::{AgentDef, check_template};

impl World {
    /// Adds one agent.
    pub fn spawn(&mut self, def: &AgentDef) -> Result<AgentId> {
        self.check_room_for_agents(1)?;
        self.check_template(def)?;
        let place = self.commit_and_snap("position", def.position)?;
        Ok(self.population().add(def, place).id)
    }

    /// Adds all of the agents or, if one def is bad, none.
    pub fn spawn_agents(&mut self, defs: &[AgentDef]) -> Result<Vec<AgentId>> {
        self.check_room_for_agents(defs.len())?;
        let check = |(index, def): (usize, &AgentDef)| {
            let place = self.check_template(def).and_then(|()| self.terrain.snap("position", def.position));
            place.map_err(|error| error.at(format_args!("agent {index}")))
        };
        let mut places: Vec<Place> = defs.iter().enumerate().map(check).collect::<Result<_>>()?;
        self.behavior.groups().check_room_for_members(defs.iter().flat_map(|def| def.groups.iter().copied()))?;
        if self.commit_edits() {
            places = defs.iter().map(|def| self.ground().nearest_on(None, def.position).0).collect();
        }
        let mut population = self.population();
        population.reserve(defs.len());
        Ok(defs.iter().zip(places).map(|(def, place)| population.add(def, place).id).collect())
    }

    pub(crate) fn check_room_for_agents(&self, count: usize) -> Result<()> {
        self.agents.check_room(count)
    }

    /// Checks a def as `spawn` would, apart from whether there is ground at its position.
    pub(crate) fn check_template(&self, def: &AgentDef) -> Result<()> {
        check_template(def, &self.agents, &self.places, &self.behavior)
    }

    /// Removes all of the agents or, if one id is stale, none. An id may be listed twice.
    pub fn remove_agents(&mut self, agents: &[AgentId]) -> Result<()> {
        for (position, &agent) in agents.iter().enumerate() {
            self.agents.get(agent).map_err(|error| error.at(format_args!("agent {position}")))?;
        }
        for &agent in agents {
            self.agents.find(agent).into_iter().for_each(|agent| self.population().remove(agent));
        }
        Ok(())
    }

    /// The number of agents.
    pub fn agent_count(&self) -> usize {
        self.agents.len()
    }

    /// Every agent, in spawn order until one is removed; a later one then takes its place in the order.
    pub fn agents(&self) -> impl Iterator<Item = AgentInfo> + '_ {
        self.agents.iter().map(|agent| self.info(agent))
    }

    /// One agent.
    pub fn agent(&self, agent: AgentId) -> Result<AgentInfo> {
        Ok(self.info(self.agents.get(agent)?))
    }

    #[inline]
    fn info(&self, Handle { id, index }: Handle) -> AgentInfo {
        let (position, heading) = self.agents.interpolated(index, self.clock.lag());
        let (user_data, velocity) = (self.agents.user_data(index), self.agents.body(index).velocity);
        AgentInfo { id, user_data, position, velocity, heading, state: self.locomotion.state(&self.agents, index) }
    }

    /// Every agent's position and heading, as [`Self::agents`] gives them, at a fraction of the memory traffic.
    #[inline]
    pub fn poses(&self) -> impl Iterator<Item = (Vec3, Vec2)> + '_ {
        let lag = self.clock.lag();
        self.agents.iter().map(move |agent| self.agents.interpolated(agent.index, lag))
    }

    /// What an agent is doing, for an animator.
    pub fn activity(&self, agent: AgentId) -> Result<AgentActivity> {
        Ok(self.behavior.activity_of(&self.agents, &self.locomotion, self.agents.get(agent)?))
    }

    /// Every agent's activity, in the order of [`Self::agents`].
    pub fn activities(&self) -> impl Iterator<Item = AgentActivity> + '_ {
        self.agents.iter().map(|agent| self.behavior.activity_of(&self.agents, &self.locomotion, agent))
    }

    /// Where an agent is going.
    pub fn progress(&self, agent: AgentId) -> Result<Progress> {
        let (end, remaining_distance) = self.locomotion.progress(&self.agents, self.agents.get(agent)?.index);
        let activity = self.behavior.agendas().activity(agent);
        Ok(Progress {
            end,
            remaining_distance,
            attractor: activity.attractor(),
            waiting_at: activity.venue().filter(|_| activity.visit().is_none()),
            link: self.locomotion.crossing(agent),
        })
    }

    /// Replaces the contents of `found` with the agents whose centres are within `radius` metres (0 to 100,000) of
    /// `center`, height included, in order of id. Positions are those at the end of the last inner step.
    pub fn agents_within(&mut self, center: Vec3, radius: f32, found: &mut Vec<AgentId>) -> Result<()> {
        check_point("center", center)?;
        check_range("radius", radius, 0.0, 1e5)?;
        self.agents.find_within(center, radius, found);
        Ok(())
    }

    /// Takes events, oldest first. Those that the iterator does not yield wait for the next call. Beyond 65,536
    /// plus 4 per agent, the oldest are dropped.
    pub fn poll_events(&mut self) -> impl ExactSizeIterator<Item = Event> + '_ {
        self.events.poll()
    }

    /// Replaces the points of interest, of which there may be 256. With none, the default, every agent moves in
    /// every step. They are simulation input: peers in lockstep must set the same ones.
    pub fn set_points_of_interest(&mut self, points: &[PointOfInterest]) -> Result<()> {
        self.locomotion.set_points_of_interest(points)
    }

    /// The points of interest as they were last set.
    pub fn points_of_interest(&self) -> &[PointOfInterest] {
        self.locomotion.points_of_interest()
    }
}
