//! Each agent's goal, and the one activity that has its attention now. Only the arbiter changes either.

use glam::{Vec2, Vec3};

use super::lines::Venue;
use super::visits::Visit;
use super::{Goal, OnArrival};
use crate::agents::{Agents, Handle, PerAgent};
use crate::error::{Result, ensure};
use crate::geometry::Facing;
use crate::ids::{AgentId, AttractorId, RegionId};
use crate::places::Reservation;

/// Why an agent is where it is, or is going where it goes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Activity {
    /// It sees to its goal.
    #[default]
    Goal,
    Errand(Errand),
    Undecided,
    Visit(Visit),
    Queue(Wait),
    /// It stays by its leader, who may be at an attractor.
    StandBy(Option<AttractorId>),
    Await(Rendezvous),
    /// It stands short of its exit until a companion is near.
    AwaitAtExit(AgentId),
    /// It has no goal and nothing to visit, and gets out of other visitors' way.
    Rest,
}

/// Seeing to an urgent need, from setting out until that is done.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Errand {
    pub spot: Reservation,
    /// The world time at which it must leave for its goal, done or not.
    pub until: Option<f64>,
}

/// Standing in the line for a place that is full, or going to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wait {
    pub venue: Venue,
    /// A world time.
    pub since: f64,
    /// The keyword of the need that it waits to see to, at a region.
    pub need: Option<u32>,
}

/// Waiting outside a region for a companion who is seeing to a need there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rendezvous {
    pub companion: AgentId,
    pub region: RegionId,
    /// Those who wait stand round this.
    pub center: Vec3,
}

#[derive(Default)]
pub(crate) struct Agendas {
    /// A column, in the agents' order.
    goals: Vec<(Goal, OnArrival)>,
    activities: PerAgent<Activity>,
    /// At the goal.
    facings: PerAgent<Facing>,
}

impl Activity {
    /// A number for each variant.
    pub fn kind(&self) -> u8 {
        match self {
            Self::Goal => 0,
            Self::Errand(_) => 1,
            Self::Undecided => 2,
            Self::Visit(_) => 3,
            Self::Queue(..) => 4,
            Self::StandBy(_) => 5,
            Self::Rest => 6,
            Self::Await(_) => 7,
            Self::AwaitAtExit(_) => 8,
        }
    }

    /// Whether something has taken it off its goal.
    #[inline]
    pub fn is_away(&self) -> bool {
        !matches!(self, Self::Goal)
    }

    /// The region to which a need has called it: to a spot there, or to its line.
    #[inline]
    pub fn called_to(&self) -> Option<RegionId> {
        match *self {
            Self::Errand(Errand { spot, .. }) => Some(spot.region),
            Self::Queue(Wait { venue: Venue::Region(region), .. }) => Some(region),
            _ => None,
        }
    }

    pub fn errand(&self) -> Option<Errand> {
        if let Self::Errand(errand) = *self { Some(errand) } else { None }
    }

    pub fn wait(&self) -> Option<Wait> {
        if let Self::Queue(wait) = *self { Some(wait) } else { None }
    }

    /// Where it holds a place.
    pub fn holding(&self) -> Option<Venue> {
        self.attractor().map(Venue::Attractor).or(self.errand().map(|errand| Venue::Region(errand.spot.region)))
    }

    pub fn visit(&self) -> Option<&Visit> {
        if let Self::Visit(visit) = self { Some(visit) } else { None }
    }

    /// The attractor at which it holds a place.
    pub fn attractor(&self) -> Option<AttractorId> {
        self.visit().map(|visit| visit.attractor)
    }

    /// The attractor at which it holds a place, or beside which it waits.
    pub fn venue(&self) -> Option<AttractorId> {
        match *self {
            Self::Queue(Wait { venue: Venue::Attractor(attractor), .. }) | Self::StandBy(Some(attractor)) => {
                Some(attractor)
            }
            _ => self.attractor(),
        }
    }

    pub fn is_staying(&self) -> bool {
        self.visit().is_some_and(|visit| visit.ends.is_some())
    }
}

impl Agendas {
    #[inline]
    pub fn goal(&self, index: usize) -> Goal {
        self.goals[index].0
    }

    pub fn on_arrival(&self, index: usize) -> OnArrival {
        self.goals[index].1
    }

    #[inline]
    pub fn activity(&self, agent: AgentId) -> &Activity {
        self.activities.get(agent)
    }

    /// Those who have had an activity other than their goal, in slot order.
    pub(super) fn activities<'a>(&'a self, agents: &'a Agents) -> impl Iterator<Item = (Handle, &'a Activity)> {
        self.activities.iter(agents)
    }

    pub(super) fn activity_mut(&mut self, agent: AgentId) -> &mut Activity {
        self.activities.entry(agent)
    }

    pub(super) fn set_goal(&mut self, agents: &mut Agents, index: usize, goal: Goal, on_arrival: OnArrival) {
        self.goals[index] = (goal, on_arrival);
        agents.set_driven_speed(index, velocity_of(goal).map_or(0.0, Vec2::length));
    }

    pub fn facing(&self, agent: AgentId) -> Facing {
        *self.facings.get(agent)
    }

    pub(super) fn set_facing(&mut self, agent: AgentId, facing: Facing) {
        if facing != self.facing(agent) {
            *self.facings.entry(agent) = facing;
        }
    }

    pub(super) fn reserve(&mut self, extra: usize) {
        self.goals.reserve(extra);
    }

    /// For the agent that was just pushed onto the columns.
    pub(super) fn push(&mut self, agents: &mut Agents, goal: Goal, on_arrival: OnArrival) {
        self.goals.push(Default::default());
        self.set_goal(agents, self.goals.len() - 1, goal, on_arrival);
    }

    pub(super) fn swap_remove(&mut self, agent: Handle) {
        self.goals.swap_remove(agent.index);
        self.activities.remove(agent.id);
        self.facings.remove(agent.id);
    }

    pub(super) fn validate(&self, agents: &Agents) -> Result<()> {
        ensure!(self.goals.len() == agents.len(), "there are {} goals for {} agents", self.goals.len(), agents.len());
        self.activities.validate("an activity", agents).and(self.facings.validate("a facing", agents))
    }
}

pub(super) fn velocity_of(goal: Goal) -> Option<Vec2> {
    if let Goal::Velocity(velocity) = goal { Some(velocity) } else { None }
}
