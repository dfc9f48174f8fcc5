//! What a host can do to an agent.

use glam::{Vec2, Vec3};

use super::World;
use crate::agents::{AgentSettings, Handle};
use crate::behavior::{Goal, OnArrival};
use crate::error::{Error, MAX_SPEED, Result, check_point, check_range};
use crate::geometry::{Facing, direction};
use crate::ids::AgentId;
use crate::spawning::check_goal;

impl World {
    /// An agent's settings as they were given, before its personality scales them.
    pub fn settings(&self, agent: AgentId) -> Result<AgentSettings> {
        Ok(self.agents.settings(self.agents.get(agent)?.index))
    }

    /// Changes an agent's settings.
    pub fn set_settings(&mut self, agent: AgentId, settings: &AgentSettings) -> Result<()> {
        let index = self.agents.get(agent)?.index;
        settings.check()?;
        self.locomotion.set_settings(&mut self.agents, index, &mut self.terrain, settings);
        Ok(())
    }

    /// Changes the value that is returned with an agent and its events.
    pub fn set_user_data(&mut self, agent: AgentId, user_data: u64) -> Result<()> {
        self.agents.get(agent).map(|agent| self.agents.set_user_data(agent.index, user_data))
    }

    /// Where an agent is bound, and what it will do there.
    pub fn goal(&self, agent: AgentId) -> Result<(Goal, OnArrival)> {
        let (index, agendas) = (self.agents.get(agent)?.index, self.behavior.agendas());
        Ok((agendas.goal(index), agendas.on_arrival(index)))
    }

    /// Gives an agent a goal. One with desires goes there after its visits. Repeating the goal that it is already
    /// walking to changes nothing, and a point that has only moved a little continues its journey, so a host may do
    /// either every frame.
    pub fn set_goal(&mut self, agent: AgentId, goal: Goal, on_arrival: OnArrival) -> Result<()> {
        let handle = self.check_goal_for(agent, goal)?;
        if self.goal(agent)? != (goal, on_arrival) {
            self.request(|arbiter| {
                arbiter.set_facing(handle, Facing::Anywhere);
                arbiter.set_goal(handle, goal, on_arrival);
            });
        }
        Ok(())
    }

    /// What an agent faces at its goal, or where it stands if it has none.
    pub fn facing(&self, agent: AgentId) -> Result<Facing> {
        self.agents.get(agent).map(|_| self.behavior.agendas().facing(agent))
    }

    /// Says what an agent faces at its present goal, or where it stands if it has none. Another goal ends that.
    pub fn set_facing(&mut self, agent: AgentId, facing: Facing) -> Result<()> {
        let agent = self.agents.get(agent)?;
        facing.check().map(|()| self.request(|arbiter| arbiter.set_facing(agent, facing)))
    }

    /// Turns an agent that stands or sits, whatever it is doing there, until it next sets out. It takes a moment.
    pub fn turn(&mut self, agent: AgentId, facing: Facing) -> Result<()> {
        let agent = self.agents.get(agent)?;
        facing.check().map(|()| self.request(|arbiter| arbiter.turn(agent, facing)))
    }

    /// Gives all of the agents their goals or, if one is bad, none.
    pub fn set_goals(&mut self, goals: &[(AgentId, Goal, OnArrival)]) -> Result<()> {
        for (position, &(agent, goal, _)) in goals.iter().enumerate() {
            self.check_goal_for(agent, goal).map_err(|error| error.at(format_args!("goal {position}")))?;
        }
        goals.iter().try_for_each(|&(agent, goal, on_arrival)| self.set_goal(agent, goal, on_arrival))
    }

    fn check_goal_for(&self, agent: AgentId, goal: Goal) -> Result<Handle> {
        check_goal(goal, &self.agents, &self.places)?;
        if goal == Goal::Agent(agent) {
            return Err(Error::invalid("the agent to follow is the follower, but must be another"));
        }
        self.agents.get(agent)
    }

    /// Puts an agent at rest on the ground nearest to `position`, which must be within 2 m, facing `heading`
    /// radians from +x if that is given. It keeps its goal, and plans from there.
    pub fn teleport(&mut self, agent: AgentId, position: Vec3, heading: Option<f32>) -> Result<()> {
        let index = self.agents.get(agent)?.index;
        check_range("heading", heading.unwrap_or(0.0), -1e4, 1e4)?;
        let place = self.commit_and_snap("position", position)?;
        self.locomotion.leave_link(&self.agents, index, &mut self.events, &self.clock);
        if let Some(heading) = heading {
            self.agents.face(index, direction(heading));
        }
        self.locomotion.teleport(&mut self.agents, index, &mut self.terrain, place);
        Ok(())
    }

    /// Moves an agent by `offset` metres, up to 100, as far as walls allow. It keeps its route.
    pub fn nudge(&mut self, agent: AgentId, offset: Vec2) -> Result<()> {
        let index = self.agents.get(agent)?.index;
        check_range("the length of offset", offset.length(), 0.0, 100.0)?;
        let position = self.agents.position(index) + offset.extend(0.0);
        if !self.locomotion.task(index).is_on_ground() || self.agents.pose(index).is_pinned() {
            return self.place(agent, position);
        }
        self.commit_edits();
        self.locomotion.nudge(&mut self.agents, index, &mut self.terrain, offset);
        Ok(())
    }

    /// Puts an agent exactly at `position`, as physics, root motion or an animation on a link would. It keeps its
    /// goal and velocity. Off the ground it is [`OffMesh`](crate::AgentState::OffMesh), and walks back.
    pub fn place(&mut self, agent: AgentId, position: Vec3) -> Result<()> {
        let index = self.agents.get(agent)?.index;
        check_point("position", position)?;
        self.commit_edits();
        self.locomotion.place(&mut self.agents, index, &mut self.terrain, position);
        Ok(())
    }

    /// Adds a velocity of up to 50 m/s, which dies away at the agent's acceleration. Walls and bodies stop it.
    pub fn knock_back(&mut self, agent: AgentId, velocity: Vec2) -> Result<()> {
        let index = self.agents.get(agent)?.index;
        check_range("the length of velocity", velocity.length(), 0.0, MAX_SPEED)?;
        self.locomotion.knock_back(&mut self.agents, index, velocity);
        Ok(())
    }

    /// Freezes an agent where it is, or lets it carry on. Others walk round a paused agent.
    pub fn set_paused(&mut self, agent: AgentId, paused: bool) -> Result<()> {
        let index = self.agents.get(agent)?.index;
        if paused {
            self.locomotion.pause(&mut self.agents, index);
        } else if self.agents.pose(index).paused {
            self.locomotion.unpause(&mut self.agents, index, &mut self.terrain);
            self.commit_edits();
            self.locomotion.carry_on_after_pause(&mut self.agents, index, &self.terrain);
        }
        Ok(())
    }

    /// Ends a host-driven crossing: the agent steps off at the exit as soon as there is room.
    pub fn finish_link(&mut self, agent: AgentId) -> Result<()> {
        let state = self.agent(agent)?.state.name();
        if !self.locomotion.finish_link(agent) {
            return Err(Error::invalid(format!("the agent's state is {state}, but must be on_link")));
        }
        Ok(())
    }
}
