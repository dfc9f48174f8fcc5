//! The invariants that tie the models together. Each checks its own as well.

use super::agenda::{Activity, Errand};
use super::visits::{Stand, Visit};
use super::{Behavior, Goal, Venue};
use crate::agents::Agents;
use crate::error::{Result, ensure};
use crate::geometry::Sorted;
use crate::ids::{AgentId, about};
use crate::navigation::Ground;
use crate::places::{Places, Reservation};

impl Behavior {
    /// Every spot that an agent will give back.
    pub fn claims(&self, agents: &Agents) -> Vec<(AgentId, Reservation)> {
        let homes = self.people.all().iter(agents).filter_map(|(agent, person)| Some((agent.id, person.home?.0)));
        let others = self.agendas.activities(agents).filter_map(|(agent, activity)| match *activity {
            Activity::Errand(Errand { spot, .. }) | Activity::Visit(Visit { stand: Stand::Spot(spot), .. }) => {
                Some((agent.id, spot))
            }
            _ => None,
        });
        homes.chain(others).collect()
    }

    pub(super) fn visits(&self, agents: &Agents) -> Vec<(AgentId, Visit)> {
        self.agendas.activities(agents).filter_map(|(agent, activity)| Some((agent.id, *activity.visit()?))).collect()
    }

    /// Between steps: bookings, queues and memberships agree with the agents, and nobody has been forgotten.
    pub fn validate(&self, agents: &Agents, places: &Places, ground: &Ground) -> Result<()> {
        ensure!(self.orders.is_empty(), "locomotion has not had the orders {:?}", self.orders);
        self.agendas.validate(agents)?;
        self.decisions.validate(agents)?;
        self.desires.validate(agents)?;
        self.people.all().validate("a character", agents)?;
        self.groups.validate(agents)?;
        self.formations.validate(ground)?;
        self.validate_bookings(agents, places)?;
        let pursuers: Sorted<AgentId> = self.pursuers.iter().copied().collect();
        let check = |id, goal| {
            let activity = self.agendas.activity(id);
            ensure!(
                !activity.is_away() || activity.errand().is_some() || self.decisions.will_attend_to(id),
                "it will never move on from {activity:?}"
            );
            let pursues = matches!((goal, activity), (Goal::Agent(_), Activity::Goal));
            ensure!(!pursues || pursuers.contains(&id), "its goal is another agent, but it is not kept up with that");
            Ok(())
        };
        agents.iter().try_for_each(|agent| check(agent.id, self.agendas.goal(agent.index)).map_err(about(agent.id)))
    }

    pub(super) fn validate_bookings(&self, agents: &Agents, places: &Places) -> Result<()> {
        let [waiters, holders] = self.patrons(agents);
        let exists = |&(venue, _): &(Venue, AgentId)| match venue {
            Venue::Attractor(id) => self.attractors.table().find(id).is_some(),
            Venue::Region(id) => places.regions().find(id).is_some(),
        };
        ensure!(waiters.iter().chain(&holders).all(exists), "somebody waits for, or is at, a place that is gone");
        self.lines.validate(&waiters, &holders).and(self.attractors.validate(&self.visits(agents)))
    }

    /// Those who say that they wait for a place, and those who say that they have one.
    pub(super) fn patrons(&self, agents: &Agents) -> [Vec<(Venue, AgentId)>; 2] {
        let venues: [fn(&Activity) -> Option<Venue>; 2] = [|own| own.wait().map(|wait| wait.venue), Activity::holding];
        venues.map(|venue| {
            self.agendas.activities(agents).filter_map(|(agent, own)| Some((venue(own)?, agent.id))).collect()
        })
    }
}
