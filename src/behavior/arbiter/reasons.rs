//! Tells the host what an agent weighs.

use super::deliberation::Deliberation;
use crate::agents::{Agents, Handle};
use crate::behavior::agenda::{Activity, Rendezvous};
use crate::behavior::preference::{Criterion, most_urgent};
use crate::behavior::visits::equations::nearness;
use crate::behavior::visits::{InfluenceMap, Prospect, Survey};
use crate::behavior::{Behavior, Goal, Venue};
use crate::geometry::SharedSort;
use crate::ids::{AgentId, AttractorId, GroupId, RegionId};
use crate::locomotion::Locomotion;
use crate::navigation::Terrain;
use crate::places::Places;

/// Something that draws or repels an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InfluenceSource {
    /// Its goal.
    Destination,
    /// An attractor, or a repeller.
    Attractor(AttractorId),
    /// The leader of one of its groups.
    Group(GroupId),
    /// An urgent need, by its keyword. The value is how empty it is, 0 to 1.
    Need(u32),
    /// A region that it could choose, or that serves its most urgent need. The value is how well that suits it, 0 to 1.
    Region(RegionId),
    /// A companion whom it waits for. The value is 1.
    Companion(AgentId),
}

/// One of the things that an agent weighs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Influence {
    /// What it comes from.
    pub source: InfluenceSource,
    /// Negative for a repeller, and infinite for the destination once there is no time to spare.
    pub value: f32,
    /// Whether the agent is acting on it.
    pub chosen: bool,
}

impl Behavior {
    /// An agent's influences on the terrain's preview, for [`Inquiry::list`] to give.
    pub fn inquiry<'a>(
        &'a mut self,
        agents: &'a Agents,
        locomotion: &'a Locomotion,
        terrain: &'a Terrain,
        places: &'a Places,
        now: f64,
        seed: u64,
    ) -> Inquiry<'a> {
        let Self { settings, agendas, attractors, lines, desires, people, groups, host_survey, .. } = self;
        let map = terrain.preview();
        let deliberation = Deliberation {
            settings,
            agendas,
            attractors,
            lines,
            desires,
            people,
            groups,
            agents,
            locomotion,
            terrain,
            map,
            places,
            now,
            seed,
        };
        Inquiry(deliberation, host_survey)
    }
}

/// A host's look at what agents weigh. It can change nothing but a survey of its own.
pub(crate) struct Inquiry<'a>(Deliberation<'a>, &'a mut Survey);

impl Inquiry<'_> {
    /// Replaces the contents of `found` with up to `limit`: those that the agent acts on, and then the strongest.
    pub fn list(self, agent: Handle, limit: usize, found: &mut Vec<Influence>) {
        let Self(deliberation, survey) = self;
        found.clear();
        survey.travel.budget = i64::MAX;
        let map = deliberation.influence_map(agent, survey);
        let add = &mut |source, value, chosen| found.push(Influence { source, value, chosen });
        deliberation.list_plans(agent, &map, limit, survey, add);
        deliberation.list_needs(agent, &map, survey, add);
        deliberation.list_homes(agent, add);
        survey.travel.turn_to(None);
        found.shared_sort_by_key(|entry| std::cmp::Reverse((entry.chosen, entry.value.abs().to_bits())));
        found.truncate(limit);
    }
}

/// Is given a source, its value, and whether it is chosen.
type Add<'a> = &'a mut dyn FnMut(InfluenceSource, f32, bool);

impl Deliberation<'_> {
    fn list_plans(&self, agent: Handle, map: &InfluenceMap, limit: usize, survey: &mut Survey, add: Add) -> Option<()> {
        let (activity, bonds) = (self.agendas.activity(agent.id), self.groups.bonds(agent.id));
        if self.agendas.goal(agent.index) != Goal::None {
            add(InfluenceSource::Destination, map.destination_pull(survey)?, !activity.is_away());
        }
        if let Activity::Await(Rendezvous { companion, .. }) | Activity::AwaitAtExit(companion) = *activity {
            add(InfluenceSource::Companion(companion), 1.0, true);
        }
        for &(group, loyalty) in &bonds.memberships {
            if let Some(call) = self.call_of(agent, map, group, loyalty, survey)? {
                let follows = bonds.following == Some(group) && activity.called_to().is_none();
                add(InfluenceSource::Group(group), call.influence, follows);
            }
        }
        for (id, value) in self.attractors.repulsions(self.agents.position(agent.index), self.desires, agent.id) {
            add(InfluenceSource::Attractor(id), value, false);
        }
        map.rank_attractors(0.0, survey);
        let (mut unlisted, mut count) = (activity.venue(), 0);
        while (count < limit || unlisted.is_some())
            && let Some(Prospect { attractor, influence, .. }) = map.next_prospect(survey)?
        {
            add(InfluenceSource::Attractor(attractor), influence, unlisted.take_if(|id| *id == attractor).is_some());
            count += 1;
        }
        unlisted.into_iter().for_each(|id| add(InfluenceSource::Attractor(id), 0.0, true));
        Some(())
    }

    fn list_needs(&self, agent: Handle, map: &InfluenceMap, survey: &mut Survey, add: Add) -> Option<()> {
        let (activity, reservoirs) = (self.agendas.activity(agent.id), self.people.all().get(agent.id).reservoirs());
        let serving = self.serving(agent.id);
        for need in most_urgent(reservoirs) {
            add(
                InfluenceSource::Need(need.keyword()),
                need.want(),
                serving.is_some_and(|def| def.serves(need.keyword())),
            );
        }
        let own = activity.errand().and_then(|errand| errand.spot.need).or(activity.wait().and_then(|wait| wait.need));
        let Some(need) = own.or_else(|| most_urgent(reservoirs).next().map(|need| need.keyword())) else {
            return Some(());
        };
        for (id, _) in self.places.regions().iter().filter(|(_, region)| region.def().serves(need)) {
            let [there, _] = map.walks(Venue::Region(id), survey)?;
            if there.is_finite() {
                add(InfluenceSource::Region(id), nearness(there), activity.called_to() == Some(id));
            }
        }
        Some(())
    }

    /// By the first criterion that tells the regions apart, from 0 for the worst to 1 for the best.
    fn list_homes(&self, agent: Handle, add: Add) {
        let (person, activity) = (self.people.all().get(agent.id), self.agendas.activity(agent.id));
        if self.agendas.goal(agent.index) != Goal::Preference || activity.called_to().is_some() {
            return;
        }
        let home = self.people.home(agent.id).map(|home| home.region);
        let (party, mut rated) = ([agent.index], Vec::new());
        self.rate_homes(&party, &mut rated, |id, region| home == Some(id) || region.spots().has_room());
        let range = |criterion: Criterion| {
            let values = || rated.iter().map(|(_, rating)| rating.by(criterion));
            (criterion, values().fold(f32::MAX, f32::min), values().fold(f32::MIN, f32::max))
        };
        let telling = person.priorities().map(range).into_iter().find(|(_, worst, best)| worst < best);
        for &(id, rating) in &rated {
            let value = telling.map_or(1.0, |(criterion, worst, best)| (rating.by(criterion) - worst) / (best - worst));
            add(InfluenceSource::Region(id), value, home == Some(id) && !activity.is_away());
        }
    }
}
