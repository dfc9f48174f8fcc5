//! Where to go. Three models each keep their own state and propose; the [`Arbiter`] alone decides, and gives
//! locomotion its orders.
//!
//! | folder | model |
//! |---|---|
//! | `visits/` | influence maps: attractors, desires and deadlines |
//! | `preference/` | location preference: characters, needs and the choice of a region |
//! | `groups/` | who leads whom, and walking together in Voronoi cells |

mod admission;
mod agenda;
mod arbiter;
mod decisions;
mod doing;
mod goal;
mod groups;
mod lines;
mod preference;
mod saved;
mod settings;
#[cfg(test)]
mod tests;
mod validation;
mod visits;

pub(crate) use arbiter::{Arbiter, Intentions, Situation};
pub use arbiter::{Influence, InfluenceSource};
pub use doing::{ActivityKind, AgentActivity};
pub use goal::{Goal, OnArrival};
pub use groups::{GroupCell, GroupDef};
pub(crate) use groups::{GroupRecord, MAX_MEMBERSHIPS};
pub(crate) use lines::Venue;
pub(crate) use preference::PersonRecord;
pub use preference::{Character, ChoiceRules, Criterion, Need};
pub(crate) use saved::{BehaviorRecord, IntentionsRecord, PlansRecord, WorkingBehavior};
pub use settings::BehaviorSettings;
pub use visits::{Attendance, AttractorDef, Desire, ScheduleDef};
pub(crate) use visits::{AttractorRecord, DESTINATION_DESIRE, ScheduleRecord};

use glam::Vec3;

use crate::agents::Agents;
use crate::clock::Clock;
use crate::error::Result;
use crate::ids::{AgentId, AttractorId, ScheduleId};
use crate::locomotion::{Adjustment, Locomotion, Orders};
use crate::navigation::{Flood, Ground};
use crate::places::{Layout, Reservation};
use crate::voronoi::Compute;
use agenda::Agendas;
use decisions::Decisions;
use groups::{Formations, Groups, Walkers};
use lines::Lines;
use preference::People;
use visits::{Attractors, Desires, Survey};

#[derive(Default)]
pub(crate) struct Behavior {
    settings: BehaviorSettings,
    agendas: Agendas,
    decisions: Decisions,
    /// Those whose goal is another agent, and some whose goal no longer is.
    pursuers: Vec<AgentId>,
    /// Those that locomotion has yet to carry out.
    orders: Orders,

    lines: Lines,
    attractors: Attractors,
    desires: Desires,
    people: People,
    groups: Groups,
    formations: Formations,

    survey: Survey,
    /// Answers the host's questions, so that asking takes nothing from agents.
    host_survey: Survey,
    /// Kept for their memory.
    flood: Flood,
    near: Vec<usize>,
}

/// Reading.
impl Behavior {
    pub fn settings(&self) -> BehaviorSettings {
        self.settings
    }

    pub fn agendas(&self) -> &Agendas {
        &self.agendas
    }

    pub fn attractors(&self) -> &Attractors {
        &self.attractors
    }

    pub fn attendance(&self, attractor: AttractorId) -> Result<Attendance> {
        let waiting = self.lines.of(Venue::Attractor(attractor)).waiting();
        Ok(Attendance { waiting, ..self.attractors.table().get(attractor)?.attendance() })
    }

    /// Where those stand who have got to a line, from its head.
    pub fn line(&self, venue: Venue) -> &[Vec3] {
        let line = self.lines.of(venue);
        let slots = line.layout.as_ref().map_or(&[][..], Layout::slots);
        &slots[..slots.len().min(line.slot_for(line.waiters().len()) as usize)]
    }

    pub fn desires(&self) -> &Desires {
        &self.desires
    }

    pub fn people(&self) -> &People {
        &self.people
    }

    pub fn groups(&self) -> &Groups {
        &self.groups
    }

    pub fn formations(&self) -> &Formations {
        &self.formations
    }

    /// The spot of an agent's errand, or else that of its goal.
    pub fn reservation(&self, agent: AgentId) -> Option<Reservation> {
        self.agendas.activity(agent).errand().map(|errand| errand.spot).or(self.people.home(agent))
    }

    pub fn has_decisions_to_make(&self) -> bool {
        !self.decisions.is_idle()
    }
}

/// Changes that concern no agent in particular. Whatever does goes through the [`Arbiter`].
impl Behavior {
    pub fn reserve(&mut self, extra: usize) {
        self.agendas.reserve(extra);
    }

    pub fn orders(&mut self) -> &mut Orders {
        &mut self.orders
    }

    pub fn set_settings(&mut self, settings: &BehaviorSettings) -> Result<()> {
        settings.check()?;
        if std::mem::replace(&mut self.settings, *settings) != *settings {
            self.decisions.invalidate();
        }
        Ok(())
    }

    pub fn set_visit_effect(&mut self, visited: u32, desired: u32, rate: Option<f32>) -> Result<()> {
        self.desires.set_effect(visited, desired, rate)
    }

    pub fn add_schedule(&mut self, def: &ScheduleDef, now: f64) -> Result<ScheduleId> {
        let id = self.desires.add_schedule(def)?;
        self.run_schedules(now);
        Ok(id)
    }

    pub fn remove_schedule(&mut self, id: ScheduleId) -> Result<()> {
        self.desires.remove_schedule(id).map(|()| self.decisions.invalidate())
    }

    pub fn run_schedules(&mut self, now: f64) {
        if self.desires.run_schedules(now) {
            self.decisions.invalidate();
        }
    }

    /// Due after each commit that changed the map.
    pub fn forget_routes(&mut self) {
        self.survey.travel.forget();
    }

    /// Due whenever the terrain's preview is another map.
    pub fn forget_host_routes(&mut self) {
        self.host_survey.travel.forget();
    }

    /// Has groups share out the ground, and work out their members' [adjustments](Self::adjustments).
    pub fn steer_groups(
        &mut self,
        agents: &Agents,
        locomotion: &Locomotion,
        ground: &Ground,
        clock: &Clock,
        compute: Compute,
    ) {
        let walkers = Walkers { groups: &self.groups, agendas: &self.agendas, agents, locomotion, ground };
        self.formations.step(walkers, clock, compute, self.settings.group_steering);
    }

    pub fn adjustments(&self) -> impl Iterator<Item = Adjustment> + '_ {
        self.settings.group_steering.then(|| self.formations.adjustments()).into_iter().flatten()
    }
}
