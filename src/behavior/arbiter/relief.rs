//! Weighs an agent's urgent needs against its deadline, and finds where to see to them. It changes nothing.

use super::deliberation::{Choice, Deliberation, slowness};
use crate::agents::Handle;
use crate::behavior::agenda::{Activity, Errand};
use crate::behavior::preference::{Criterion, Rating, Reservoir, most_urgent, shortlist};
use crate::behavior::visits::{InfluenceMap, Outlook, Survey};
use crate::behavior::{OnArrival, Venue};
use crate::ids::{AgentId, RegionId};
use crate::places::RegionDef;

/// Places that differ by fewer seconds than this, until a need is being met, are chosen among by taste. The line that
/// an agent is in counts as so much sooner.
const AS_SOON: f32 = 10.0;
/// An errand is worth it if there is time for half of it, or for this many seconds.
const ENOUGH: f32 = 30.0;
/// One with more seconds than this still to wait in a line first sees to any other need that has a free place.
const LONG_WAIT: f32 = 60.0;

/// A region in which a need could be met in time.
#[derive(Clone, Copy)]
pub(crate) struct Relief {
    pub region: RegionId,
    pub need: u32,
    /// Whether it would have to stand in line.
    pub waits: bool,
    /// The world time at which it would have to leave for its goal.
    pub until: Option<f64>,
    /// In seconds, until it could begin.
    delay: f32,
}

impl<'a> Deliberation<'a> {
    /// The region that an agent is in or bound for, whose functions serve its needs once it is there.
    pub fn serving(&self, agent: AgentId) -> Option<&'a RegionDef> {
        let activity = self.agendas.activity(agent);
        let venue = match activity {
            Activity::Goal => self.people.home(agent).map(|home| Venue::Region(home.region)),
            _ => activity.holding().or(activity.wait().map(|wait| wait.venue)),
        };
        self.admission().region(venue?).map(|region| region.def())
    }

    /// Whether it has an urgent need, and is doing nothing about any.
    pub fn is_in_need(&self, agent: Handle) -> bool {
        let urgent = || self.people.all().get(agent.id).reservoirs().iter().filter(|need| need.is_urgent());
        let pose = self.agents.pose(agent.index);
        urgent().next().is_some()
            && !(pose.paused || pose.is_pinned())
            && !self.serving(agent.id).is_some_and(|region| urgent().any(|need| region.serves(need.keyword())))
    }

    /// What an agent's needs have it do, if anything.
    pub fn heed_needs(&self, agent: Handle, map: &InfluenceMap, survey: &mut Survey) -> Option<Option<Choice>> {
        let (activity, reservoirs) = (self.agendas.activity(agent.id), self.people.all().get(agent.id).reservoirs());
        if self.settings.literal_preference {
            return Some(activity.errand().map(|errand| Choice::Errand(Errand { until: None, ..errand })));
        }
        let waits_for = activity.wait().and_then(|wait| wait.need);
        if activity.errand().is_none() && waits_for.is_none() && (!self.is_in_need(agent) || self.is_leaving(agent)) {
            return Some(None);
        }
        let map = InfluenceMap { outlook: self.outlook_for_needs(agent, map.outlook), ..*map };
        if let Some(errand) = activity.errand() {
            let [_, onward] = map.walks(Venue::Region(errand.spot.region), survey)?;
            return Some(Some(Choice::Errand(Errand { until: self.last_moment(&map, onward), ..errand })));
        }
        let is_long = |own: &Reservoir| {
            let wait = |region| self.admission().wait(Venue::Region(region), agent.id, 1, own.time_to_fill());
            activity.called_to().is_some_and(|region| wait(region) > LONG_WAIT)
        };
        let own = reservoirs.iter().find(|need| Some(need.keyword()) == waits_for);
        let others = most_urgent(reservoirs).filter(|need| Some(need.keyword()) != waits_for);
        for need in others.filter(|_| own.is_none_or(is_long)).chain(own.filter(|own| own.is_urgent())) {
            if let Some(relief) = self.relief(agent, need, &map, survey)? {
                return Some(Some(Choice::Relieve(relief)));
            }
        }
        Some(None)
    }

    /// Its companions will wait for it, so their deadline and pace count too. A deadline that has passed does not count
    /// for one who has arrived, or can get no further.
    fn outlook_for_needs(&self, agent: Handle, mut outlook: Outlook) -> Outlook {
        let leader = self.groups.leader_of(agent.id, self.agents);
        if let Some(leader) = leader.filter(|leader| self.agendas.goal(leader.index) == self.agendas.goal(agent.index))
        {
            outlook.time_left = outlook.time_left.min(self.time_left(leader.id));
            let others = self.groups.followers(leader.id, self.agendas).filter_map(|(id, _)| self.agents.find(id));
            let paces = others.chain([leader]).map(|other| slowness(self.settings, self.agents, other.index));
            outlook.slowness = paces.fold(outlook.slowness, f32::max);
        }
        let is_bound = match self.agendas.activity(agent.id) {
            Activity::Goal => self.locomotion.task(agent.index).is_under_way(),
            activity => activity.called_to().is_none() && self.agendas.on_arrival(agent.index) == OnArrival::Leave,
        };
        if self.desires.of(agent.id).time_until_due(self.now) < 0.0 && !is_bound {
            outlook.time_left = f32::INFINITY;
        }
        outlook
    }

    fn last_moment(&self, map: &InfluenceMap, onward: f32) -> Option<f64> {
        let spare = map.outlook.time_left - onward;
        spare.is_finite().then(|| (self.now + f64::from(spare)).max(0.0))
    }

    /// The region that meets a need soonest. Routes are looked up only for those that could, as the crow flies.
    fn relief(
        &self,
        agent: Handle,
        need: &Reservoir,
        map: &InfluenceMap,
        survey: &mut Survey,
    ) -> Option<Option<Relief>> {
        let (person, keyword) = (self.people.all().get(agent.id), need.keyword());
        let (own, largest) = (self.agendas.activity(agent.id).called_to(), self.places.largest_area());
        let mut rated = std::mem::take(&mut survey.regions);
        let open = self
            .places
            .regions()
            .iter()
            .filter(|&(id, region)| region.spots().middle().is_some() && !person.shuns(id, self.now));
        rated.clear();
        rated.extend(open.map(|(id, region)| (id, person.rate(region, Some(keyword), largest))));
        survey.travel.budget -= rated.len() as i64;
        // A criterion that comes before needs may rule out every region that serves this one.
        let before = person.priorities().iter().take_while(|&&criterion| criterion != Criterion::Needs).count();
        shortlist(&mut rated, &person.priorities()[..before], 0.0);
        rated.retain(|(_, rating)| rating.by(Criterion::Needs) > 0.0);
        let least_walk = |id: RegionId| {
            let (middle, _) = self.admission().position(Venue::Region(id)).unwrap_or_default();
            middle.distance(map.outlook.place.position()) * map.outlook.slowness
        };
        rated.sort_unstable_by_key(|&(id, _)| (own != Some(id), least_walk(id).to_bits(), id));
        let (mut best, mut soonest, mut is_done) = (None::<(Relief, Rating)>, f32::MAX, Some(()));
        for &(id, rating) in &rated {
            if least_walk(id) > soonest + AS_SOON {
                break;
            }
            let Some(walks) = map.walks(Venue::Region(id), survey) else {
                is_done = None;
                break;
            };
            let Some(relief) = self.weigh_relief(agent, need, id, walks, map) else { continue };
            soonest = soonest.min(relief.delay);
            let is_better = |&(known, its_rating): &(Relief, Rating)| {
                let leads = person.priorities().map(|criterion| rating.by(criterion) - its_rating.by(criterion));
                let by_taste = leads.into_iter().find(|&lead| lead != 0.0).filter(|_| own.is_none() && !relief.waits);
                let is_as_soon = known.delay <= soonest + AS_SOON && relief.delay <= soonest + AS_SOON && !known.waits;
                by_taste.filter(|_| is_as_soon).map_or(relief.delay < known.delay, |lead| lead > 0.0)
            };
            best = if best.as_ref().is_none_or(is_better) { Some((relief, rating)) } else { best };
        }
        survey.regions = rated;
        is_done.map(|()| best.map(|(relief, _)| relief))
    }

    fn weigh_relief(
        &self,
        agent: Handle,
        need: &Reservoir,
        region: RegionId,
        walks: [f32; 2],
        map: &InfluenceMap,
    ) -> Option<Relief> {
        let ([there, onward], stay) = (walks, need.time_to_fill());
        let wait = self.admission().wait(Venue::Region(region), agent.id, 1, stay);
        let is_own = self.agendas.activity(agent.id).called_to() == Some(region);
        // Nobody goes from one line to another.
        let is_in_line = self.agendas.activity(agent.id).called_to().is_some();
        let is_bearable = wait == 0.0 || is_own || (wait < self.settings.patience && !is_in_line);
        let begins = there.max(if is_own { 0.0 } else { wait });
        let fits = begins + (stay / 2.0).min(ENOUGH) + onward <= map.outlook.time_left;
        (there.is_finite() && is_bearable && fits).then(|| Relief {
            region,
            need: need.keyword(),
            waits: wait > 0.0,
            until: self.last_moment(map, onward),
            delay: there.max(wait) - if is_own { AS_SOON } else { 0.0 },
        })
    }
}
