//! An agent's influence map: what each attractor and its destination are worth to it now.
//!
//! No route is shorter than the straight line, which bounds an attractor's influence. Routes are looked up only
//! for attractors whose bound comes to the top. Whatever looks one up gives `None` if the budget ran out first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{Vec2, Vec3};

use super::attractors::Attractor;
use super::equations::{destination_influence, elbow_room, location_influence, nearness, vacancy};
use super::travel::{Leg, Travel};
use super::{Desires, Visit};
use crate::behavior::admission::Admission;
use crate::behavior::preference::Rating;
use crate::behavior::{BehaviorSettings, Venue};
use crate::ids::{AgentId, AttractorId, Id, LinkId, RegionId, Table};
use crate::navigation::{Flood, LinkDef, Map, Place, Request};
use crate::random::fixed_share;

/// How many times stronger anything else must be for an agent to turn from the attractor that it is bound for.
const STEADFASTNESS: f32 = 1.25;
/// The share of its pull that is left to an attractor that is full, and to one that an agent has seen more often than
/// another of its kind.
const FULL: f32 = 0.4;
const STALE: f32 = 0.1;
/// The seconds that are allowed for getting out of a row of seats, past those who still sit.
const LEAVING_ROW: f32 = 8.0;

/// Working memory for one agent's map after another.
#[derive(Default)]
pub(crate) struct Survey {
    pub travel: Travel,
    /// The regions that are being chosen among.
    pub regions: Vec<(RegionId, Rating)>,
    /// By kind, under the schedules in force.
    desires: Vec<(u32, f32)>,
    /// The attractors that it or a companion has just turned from.
    renounced: Vec<AttractorId>,
    /// How often the agent remembers visiting each attractor, by its slot; and the least of that for each desire.
    sightings: Vec<u8>,
    fewest: Vec<u8>,
    /// The influence, then nearness, and whether they are exact rather than bounds.
    ranking: BinaryHeap<(u32, Reverse<u32>, bool, AttractorId)>,
}

/// Where an agent stands in space and time, with those for whom it chooses.
#[derive(Clone, Copy)]
pub(crate) struct Outlook {
    pub agent: AgentId,
    pub place: Place,
    pub radius: f32,
    pub goal: Option<Vec3>,
    /// 0 without a goal.
    pub destination_desire: f32,
    /// Seconds for a metre, allowing for the crowd.
    pub slowness: f32,
    /// Seconds until it plans to be at its goal; infinite without a deadline.
    pub time_left: f32,
    /// Itself and its followers.
    pub party: u32,
    /// The place that it holds, and the attractor in whose queue it is.
    pub visit: Option<Visit>,
    pub queued_at: Option<AttractorId>,
}

#[derive(Clone, Copy)]
pub(crate) struct InfluenceMap<'a> {
    pub outlook: Outlook,
    pub admission: Admission<'a>,
    pub desires: &'a Desires,
    pub settings: &'a BehaviorSettings,
    pub map: Map<'a>,
    pub links: &'a Table<LinkId, LinkDef>,
    pub now: f64,
    pub seed: u64,
}

/// An attractor, weighed up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    pub attractor: AttractorId,
    /// What it counts for against other attractors, and against the destination.
    pub influence: f32,
    pub pull: f32,
    pub vacancy: f32,
    /// In seconds: the walk there, the stay, and the walk from there to the goal.
    pub there: f32,
    pub stay: f32,
    pub onward: f32,
}

impl Survey {
    /// Starts on an agent's map, with the desires that it chooses by.
    pub fn begin(&mut self, desires: &Desires, agent: AgentId, now: f64) {
        self.travel.turn_to(Some(agent));
        self.desires.clear();
        self.desires.extend(desires.of(agent).wants.iter().map(|want| (want.kind, desires.scheduled(want))));
        self.renounced.clear();
        self.renounced.extend(desires.of(agent).renounced(now));
    }

    /// Has it choose by a companion's desires too, where those are stronger.
    pub fn include(&mut self, desires: &Desires, companion: AgentId, now: f64) {
        self.renounced.extend(desires.of(companion).renounced(now).filter(|id| !self.renounced.contains(id)));
        for want in &desires.of(companion).wants {
            let weight = desires.scheduled(want);
            match self.desires.iter_mut().find(|(kind, _)| *kind == want.kind) {
                Some((_, strongest)) => *strongest = strongest.max(weight),
                None => self.desires.push((want.kind, weight)),
            }
        }
    }

    pub fn desire(&self, kind: u32) -> f32 {
        self.desires.iter().find(|&&(other, _)| other == kind).map_or(0.0, |&(_, weight)| weight)
    }
}

impl Outlook {
    /// Seconds to its goal, as the crow flies.
    fn least_walk(&self) -> f32 {
        self.goal.map_or(0.0, |goal| self.place.position().distance(goal)) * self.slowness
    }

    /// Whether the walk to the goal, as the crow flies, takes all the time that is left.
    pub fn is_out_of_time(&self) -> bool {
        self.time_left < self.least_walk()
    }

    fn request(&self, from: Place, to: Vec3, popular: bool) -> Request {
        Request {
            ticket: self.agent.to_bits(),
            from,
            to,
            radius: self.radius,
            range: 0.0,
            minds_queues: false,
            popular,
        }
    }
}

impl InfluenceMap<'_> {
    /// The maximum of equation 1 over the attractors that beat the destination.
    pub fn strongest(&self, survey: &mut Survey) -> Option<Option<Prospect>> {
        let own = self.outlook.visit.map(|visit| visit.attractor).or(self.outlook.queued_at);
        let own = own.filter(|_| !self.settings.literal_influence);
        self.rank_attractors(self.pull(self.outlook.least_walk()) / STEADFASTNESS, survey);
        let mut best: Option<Prospect> = None;
        while let Some(next) = self.next_prospect(survey)?
            && best.is_none_or(|best| next.influence >= best.influence / STEADFASTNESS)
        {
            // The goal is no further off than by way of the attractor, which often saves looking for its route.
            let pull = next.pull * if own == Some(next.attractor) { STEADFASTNESS } else { 1.0 };
            if pull < self.pull(next.there + next.onward) && pull < self.destination_pull(survey)? {
                continue;
            }
            if own.is_none_or(|own| own == next.attractor) {
                return Some(Some(next));
            }
            best = best.or(Some(next));
        }
        Some(best)
    }

    /// The places that must be free for it to go in. In the paper a leader looks only for its own.
    pub fn places_wanted(&self) -> u32 {
        if self.settings.literal_influence { 1 } else { self.outlook.party }
    }

    /// Equation 5, if the walk to the goal takes `seconds`.
    fn pull(&self, seconds: f32) -> f32 {
        let spare = (self.outlook.time_left - seconds) / self.settings.time_unit;
        destination_influence(self.outlook.destination_desire, spare)
    }

    /// Equation 5.
    pub fn destination_pull(&self, survey: &mut Survey) -> Option<f32> {
        Some(self.pull(self.walk_to_goal(survey)?))
    }

    /// In seconds; 0 for one without a deadline, to whom it makes no difference.
    pub fn walk_to_goal(&self, survey: &mut Survey) -> Option<f32> {
        let outlook = &self.outlook;
        let Some(goal) = outlook.goal.filter(|_| outlook.time_left.is_finite()) else { return Some(0.0) };
        let length = survey.travel.length(self.map, Leg::ToGoal, |_| outlook.request(outlook.place, goal, false))?;
        Some(if length.is_finite() { length * outlook.slowness } else { outlook.least_walk() })
    }

    /// The seconds from the agent to a place, and from there to its goal.
    pub fn walks(&self, venue: Venue, survey: &mut Survey) -> Option<[f32; 2]> {
        let Some((position, is_fixed)) = self.admission.position(venue) else { return Some([f32::INFINITY; 2]) };
        let (outlook, ground) = (&self.outlook, self.map.ground);
        let towards = |_: &mut Flood| outlook.request(outlook.place, position, is_fixed);
        let there = survey.travel.length(self.map, Leg::To(venue), towards)?;
        let Some(goal) = outlook.goal.filter(|_| outlook.time_left.is_finite() && there.is_finite()) else {
            return Some([there * outlook.slowness, 0.0]);
        };
        let onward = survey.travel.length(self.map, Leg::Onward(venue), |flood| {
            // Walked backwards, the place's own field gives this too; unless a link makes the way back differ.
            if is_fixed && self.links.iter().all(|(_, link)| link.two_way) {
                outlook.request(ground.nearest(goal, flood), position, true)
            } else {
                outlook.request(ground.nearest(position, flood), goal, false)
            }
        })?;
        let onward = if onward.is_finite() { onward } else { position.distance(goal) };
        let has_seats = self.admission.region(venue).is_some_and(|region| !region.spots().seats().is_empty());
        Some([there * outlook.slowness, onward * outlook.slowness + if has_seats { LEAVING_ROW } else { 0.0 }])
    }

    /// Starts on the attractors that may have a pull of `least`, in order of influence; [`Self::next_prospect`] gives
    /// them.
    pub fn rank_attractors(&self, least: f32, survey: &mut Survey) {
        let (outlook, mut entries) = (&self.outlook, std::mem::take(&mut survey.ranking).into_vec());
        entries.clear();
        if survey.desires.iter().any(|&(_, weight)| weight > 0.0) {
            self.recall(survey);
            survey.travel.budget -= self.admission.attractors.table.len() as i64;
            for (id, attractor) in self.admission.attractors.table.iter() {
                let point = attractor.def.position.truncate();
                // A route may stop a little short of an attractor or a goal that is beside a wall.
                let walk = |other: Vec2| (point.distance(other) - 1.0).max(0.0) * outlook.slowness;
                let walks = [walk(outlook.place.point), outlook.goal.map_or(0.0, |goal| walk(goal.truncate()))];
                if let Some(bound) = self.weigh(id, attractor, walks, survey).filter(|bound| bound.pull >= least) {
                    entries.push((bound.influence.to_bits(), Reverse(bound.there.to_bits()), false, id));
                }
            }
        }
        survey.ranking = entries.into();
    }

    /// Puts what the agent has seen into the survey.
    fn recall(&self, Survey { desires, sightings, fewest, .. }: &mut Survey) {
        let (table, seen) = (&self.admission.attractors.table, &self.desires.of(self.outlook.agent).seen);
        sightings.clear();
        sightings.resize(table.slot_count(), 0);
        fewest.clear();
        fewest.resize(desires.len(), u8::MAX);
        if seen.is_empty() {
            return;
        }
        seen.iter().filter(|&&id| table.find(id).is_some()).for_each(|id| sightings[id.slot()] += 1);
        for (id, Attractor { def, .. }) in table.iter().filter(|(_, own)| own.def.strength > 0.0) {
            if let Some(desire) = desires.iter().position(|&(kind, _)| kind == def.kind) {
                fewest[desire] = fewest[desire].min(sightings[id.slot()]);
            }
        }
    }

    /// The attractor with the most influence of those left; of equals, the nearest.
    pub fn next_prospect(&self, survey: &mut Survey) -> Option<Option<Prospect>> {
        while let Some((.., is_exact, id)) = survey.ranking.pop() {
            let Some(attractor) = self.admission.attractors.table.find(id) else { continue };
            let walks = self.walks(Venue::Attractor(id), survey)?;
            match self.weigh(id, attractor, walks, survey) {
                Some(prospect) if is_exact => return Some(Some(prospect)),
                Some(exact) => {
                    survey.ranking.push((exact.influence.to_bits(), Reverse(exact.there.to_bits()), true, id))
                }
                None => {}
            }
        }
        Some(None)
    }

    /// Equation 3 and what Throng adds to it, or `None` for an attractor that has no influence.
    #[inline]
    fn weigh(&self, id: AttractorId, attractor: &Attractor, walks: [f32; 2], survey: &Survey) -> Option<Prospect> {
        let (Attractor { def, attendance, .. }, [there, onward]) = (attractor, walks);
        let wanted = survey.desires.iter().position(|&(kind, _)| kind == def.kind)?;
        let desire = survey.desires[wanted].1 * def.strength;
        if desire <= 0.0 || !there.is_finite() {
            return None;
        }
        let (Outlook { agent, queued_at, .. }, party) = (self.outlook, self.places_wanted());
        let (visitor, own) = (self.desires.of(agent), self.outlook.visit.filter(|visit| visit.attractor == id));
        let region = def.region.and_then(|region| self.admission.places.regions().find(region));
        let is_barred = (visitor.last == Some(id) && own.is_none())
            || (survey.renounced.contains(&id) && own.is_none() && queued_at != Some(id))
            || def.carrier == Some(agent)
            || visitor.shuns(id, self.now)
            || region.is_some_and(|region| region.def().needs_only);
        if is_barred || self.admission.attractors.is_dreaded(def.position, self.desires, agent) {
            return None;
        }
        let is_literal = self.settings.literal_influence;
        let vacancy = match own {
            _ if is_literal => vacancy(attendance.visitors, def.capacity),
            Some(visit) => visit.vacancy,
            None => vacancy(attendance.occupancy, def.capacity),
        };
        // The time that it has spent in a line is no reason to leave it, and that still to come is not known.
        let wait = match own.is_some() || (queued_at == Some(id) && !is_literal && def.capacity > 0) {
            true => 0.0,
            false => self.admission.wait(Venue::Attractor(id), agent, party, def.stay[0].midpoint(def.stay[1])),
        };
        if wait > 0.0 && (is_literal || wait >= self.settings.patience) {
            return None;
        }
        let stay = own.map_or_else(
            || {
                let topic = id.serial() ^ u64::from(visitor.visits) << 20;
                def.stay[0] + (def.stay[1] - def.stay[0]) * fixed_share(self.seed, agent, topic)
            },
            |visit| visit.stay_left(self.now),
        );
        let spare = (self.outlook.time_left - there.max(wait) - stay - onward) / self.settings.time_unit;
        let pull = location_influence(desire, if is_literal { vacancy } else { 1.0 }, spare);
        let share = if wait > 0.0 { FULL } else { elbow_room(vacancy) };
        let novelty = if survey.sightings[id.slot()] > survey.fewest[wanted] { STALE } else { 1.0 };
        let influence = if is_literal { pull } else { pull * share * nearness(there.max(wait)) * novelty };
        (pull > 0.0).then_some(Prospect { attractor: id, influence, pull, vacancy, there, stay, onward })
    }
}
