//! Adds and removes agents, which every system that keeps a column must do in step.

use super::AgentDef;
use crate::agents::{AgentSettings, Agents, Events, Handle, Pose};
use crate::behavior::{Arbiter, Behavior, Goal, Intentions, Situation};
use crate::clock::Clock;
use crate::error::Result;
use crate::geometry::direction;
use crate::locomotion::Locomotion;
use crate::navigation::{Place, Terrain};
use crate::places::Places;
use crate::random::Random;

/// The systems that an agent lives in. The terrain's pending edits should have been committed.
pub(crate) struct Population<'a> {
    pub agents: &'a mut Agents,
    pub behavior: &'a mut Behavior,
    pub locomotion: &'a mut Locomotion,
    pub terrain: &'a mut Terrain,
    pub places: &'a mut Places,
    pub events: &'a mut Events,
    pub random: &'a mut Random,
    pub clock: &'a Clock,
    pub seed: u64,
}

/// Also refuses a goal that names something that is gone.
pub(crate) fn check_goal(goal: Goal, agents: &Agents, places: &Places) -> Result<()> {
    match goal {
        Goal::Region(region) => places.regions().get(region).map(drop),
        Goal::Agent(leader) => agents.get(leader).map(drop),
        _ => goal.check(),
    }
}

/// Checks a def for spawning, apart from whether there is ground at its position.
pub(crate) fn check_template(def: &AgentDef, agents: &Agents, places: &Places, behavior: &Behavior) -> Result<()> {
    def.check()?;
    behavior.groups().check_room_for_members(def.groups.iter().copied())?;
    check_goal(def.goal, agents, places)
}

impl Population<'_> {
    /// Puts something to the arbiter, and has locomotion carry out the orders that result.
    #[inline]
    pub fn direct<R>(&mut self, matter: impl FnOnce(&mut Arbiter) -> R) -> R {
        let Self { agents, behavior, locomotion, terrain, places, events, random, clock, seed } = self;
        let situation = Situation { agents, locomotion, terrain, places, events, random, clock, seed: *seed };
        let result = matter(&mut behavior.arbiter(situation));
        locomotion.obey(behavior.orders(), agents, events, clock);
        result
    }

    pub fn check_template(&self, def: &AgentDef) -> Result<()> {
        check_template(def, self.agents, self.places, self.behavior)
    }

    pub fn reserve(&mut self, extra: usize) {
        self.agents.reserve(extra);
        self.locomotion.reserve(extra);
        self.behavior.reserve(extra);
    }

    /// Checks a def, and adds the agent.
    pub fn spawn(&mut self, def: &AgentDef) -> Result<Handle> {
        self.agents.check_room(1)?;
        self.check_template(def)?;
        Ok(self.add(def, self.terrain.snap("position", def.position)?))
    }

    /// The def must have been checked.
    pub fn add(&mut self, def: &AgentDef, place: Place) -> Handle {
        let AgentDef { goal, on_arrival, facing, deadline, destination_desire, loyalty, .. } = *def;
        let AgentDef { character, desires, groups, .. } = def;
        let personality = character.personality().unwrap_or(def.settings.personality);
        let pose = Pose::new(place, def.heading.map(direction));
        let agent = self.agents.push(pose, &AgentSettings { personality, ..def.settings }, def.user_data);
        self.events.expect_agents(self.agents.len());
        self.locomotion.add(self.agents, agent.index, self.terrain);
        let intentions =
            Intentions { goal, on_arrival, facing, character, desires, deadline, destination_desire, groups, loyalty };
        self.direct(|arbiter| arbiter.add(agent, intentions));
        agent
    }

    /// The last agent takes its index.
    pub fn remove(&mut self, agent: Handle) {
        self.direct(|arbiter| arbiter.remove(agent));
        self.locomotion.remove(self.agents, agent.index, self.terrain);
        self.agents.swap_remove(agent.index);
    }
}
