//! An agent's influence map: what each attractor and its destination are worth to it now.
//!
//! No route is shorter than the straight line, which bounds an attractor's influence. Routes are looked up only
//! for attractors whose bound comes to the top. Whatever looks one up gives `None` if the budget ran out first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{Vec2, Vec3};

use super::attractors::Attractor;
use super::equations::{destination_influence, location_influence, vacancy};
use super::travel::{Leg, Travel};
use super::{Attractors, Desires, Visit};
use crate::behavior::BehaviorSettings;
use crate::ids::{AgentId, AttractorId, Id, LinkId, Table};
use crate::navigation::{Flood, LinkDef, Map, Place, Request};
use crate::random::fixed_share;

/// How many times stronger another attractor must be for an agent to turn from the one that it is bound for.
const STEADFASTNESS: f32 = 1.25;

/// Working memory for one agent's map after another.
#[derive(Default)]
pub(crate) struct Survey {
    pub travel: Travel,
    /// By kind, under the schedules in force.
    desires: Vec<(u32, f32)>,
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

pub(crate) struct InfluenceMap<'a> {
    pub outlook: Outlook,
    pub attractors: &'a Attractors,
    pub desires: &'a Desires,
    pub settings: &'a BehaviorSettings,
    pub map: Map<'a>,
    pub links: &'a Table<LinkId, LinkDef>,
    pub now: f64,
    pub seed: u64,
}

/// How a ranking treats occupancy.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    /// As it is now: equation 3.
    Now,
    /// As it would be after waiting for a place.
    AfterWaiting,
}

/// An attractor, weighed up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prospect {
    pub attractor: AttractorId,
    pub influence: f32,
    pub vacancy: f32,
    /// In seconds: the walk there, the stay, and the walk from there to the goal.
    pub there: f32,
    pub stay: f32,
    pub onward: f32,
}

impl Survey {
    /// Starts on an agent's map, with the desires that it chooses by.
    pub fn begin(&mut self, desires: &Desires, agent: AgentId) {
        self.travel.turn_to(Some(agent));
        self.desires.clear();
        self.desires.extend(desires.of(agent).wants.iter().map(|want| (want.kind, desires.scheduled(want))));
    }

    /// Has it choose by a companion's desires too, where those are stronger.
    pub fn include(&mut self, desires: &Desires, companion: AgentId) {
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
    /// Whether the walk to the goal, as the crow flies, takes all the time that is left.
    pub fn is_out_of_time(&self) -> bool {
        self.time_left < self.goal.map_or(0.0, |goal| self.place.position().distance(goal)) * self.slowness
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
    /// The maximum of equation 1 over the attractors, if that beats the destination. Rather than leave because
    /// everything is busy, an agent picks the attractor that would beat its destination if it were empty.
    pub fn strongest(&self, survey: &mut Survey) -> Option<Option<Prospect>> {
        let own = self.outlook.visit.map(|visit| visit.attractor);
        for measure in [Measure::Now, Measure::AfterWaiting] {
            self.rank_attractors(measure, survey);
            let Some(mut best) = self.next_prospect(measure, survey)? else { continue };
            let least = best.influence / STEADFASTNESS;
            while own.is_some_and(|own| own != best.attractor)
                && let Some(next) = self.next_prospect(measure, survey)?.filter(|next| next.influence >= least)
            {
                best = if own == Some(next.attractor) { next } else { best };
            }
            // The goal is no further off than by way of the attractor, which often saves looking for its route.
            let is_beaten = best.influence < self.pull(best.there + best.onward)
                && best.influence < self.destination_pull(survey)?;
            if !is_beaten {
                return Some(Some(best));
            }
        }
        Some(None)
    }

    /// Equation 5, if the walk to the goal takes `seconds`.
    fn pull(&self, seconds: f32) -> f32 {
        let spare = (self.outlook.time_left - seconds) / self.settings.time_unit;
        destination_influence(self.outlook.destination_desire, spare)
    }

    /// Equation 5.
    pub fn destination_pull(&self, survey: &mut Survey) -> Option<f32> {
        let outlook = &self.outlook;
        let Some(goal) = outlook.goal.filter(|_| outlook.time_left.is_finite()) else { return Some(self.pull(0.0)) };
        let length = survey.travel.length(self.map, Leg::ToGoal, |_| outlook.request(outlook.place, goal, false))?;
        let length = if length.is_finite() { length } else { outlook.place.position().distance(goal) };
        Some(self.pull(length * outlook.slowness))
    }

    /// The seconds from the agent to an attractor, and from there to its goal.
    pub fn walks(&self, id: AttractorId, survey: &mut Survey) -> Option<[f32; 2]> {
        let Some(Attractor { def, .. }) = self.attractors.table.find(id) else { return Some([f32::INFINITY; 2]) };
        let (outlook, ground, is_fixed) = (&self.outlook, self.map.ground, def.carrier.is_none());
        let towards = |_: &mut Flood| outlook.request(outlook.place, def.position, is_fixed);
        let there = survey.travel.length(self.map, Leg::ToAttractor(id), towards)?;
        let Some(goal) = outlook.goal.filter(|_| outlook.time_left.is_finite() && there.is_finite()) else {
            return Some([there * outlook.slowness, 0.0]);
        };
        let onward = survey.travel.length(self.map, Leg::Onward(id), |flood| {
            // Walked backwards, the attractor's own field gives this too; unless a link makes the way back differ.
            if is_fixed && self.links.iter().all(|(_, link)| link.two_way) {
                outlook.request(ground.nearest(goal, flood), def.position, true)
            } else {
                outlook.request(ground.nearest(def.position, flood), goal, false)
            }
        })?;
        let onward = if onward.is_finite() { onward } else { def.position.distance(goal) };
        Some([there, onward].map(|length| length * outlook.slowness))
    }

    /// Starts on the attractors in order of influence; [`Self::next_prospect`] gives them.
    pub fn rank_attractors(&self, measure: Measure, survey: &mut Survey) {
        let (outlook, mut entries) = (&self.outlook, std::mem::take(&mut survey.ranking).into_vec());
        entries.clear();
        if survey.desires.iter().any(|&(_, weight)| weight > 0.0) {
            survey.travel.budget -= self.attractors.table.len() as i64;
            for (id, attractor) in self.attractors.table.iter() {
                let point = attractor.def.position.truncate();
                // A route may stop a little short of an attractor or a goal that is beside a wall.
                let least = |other: Vec2| (point.distance(other) - 1.0).max(0.0) * outlook.slowness;
                let walks = [least(outlook.place.point), outlook.goal.map_or(0.0, |goal| least(goal.truncate()))];
                if let Some(bound) = self.weigh(id, attractor, survey.desire(attractor.def.kind), walks, measure) {
                    entries.push((bound.influence.to_bits(), Reverse(bound.there.to_bits()), false, id));
                }
            }
        }
        survey.ranking = entries.into();
    }

    /// The attractor with the most influence of those left; of equals, the nearest.
    pub fn next_prospect(&self, measure: Measure, survey: &mut Survey) -> Option<Option<Prospect>> {
        while let Some((.., is_exact, id)) = survey.ranking.pop() {
            let Some(attractor) = self.attractors.table.find(id) else { continue };
            let walks = self.walks(id, survey)?;
            match self.weigh(id, attractor, survey.desire(attractor.def.kind), walks, measure) {
                Some(prospect) if is_exact => return Some(Some(prospect)),
                Some(exact) => {
                    survey.ranking.push((exact.influence.to_bits(), Reverse(exact.there.to_bits()), true, id))
                }
                None => {}
            }
        }
        Some(None)
    }

    /// Equation 3, or `None` for an attractor that has no influence.
    #[inline]
    fn weigh(
        &self,
        id: AttractorId,
        attractor: &Attractor,
        desire: f32,
        [there, onward]: [f32; 2],
        measure: Measure,
    ) -> Option<Prospect> {
        let (Attractor { def, attendance, .. }, Outlook { agent, party, .. }) = (attractor, self.outlook);
        if desire * def.strength <= 0.0 || !there.is_finite() {
            return None;
        }
        let (visitor, own) =
            (self.desires.of(agent), self.outlook.visit.as_ref().filter(|visit| visit.attractor == id));
        let is_barred =
            (visitor.last == Some(id) && own.is_none()) || def.carrier == Some(agent) || visitor.shuns(id, self.now);
        if is_barred || self.attractors.is_dreaded(def.position, self.desires, agent) {
            return None;
        }
        let has_room = own.is_some() || attractor.admits(agent, party);
        let vacancy = own.map_or_else(|| vacancy(attendance.occupancy, def.capacity), |visit| visit.vacancy);
        let (share, wait) = match measure {
            Measure::Now if has_room => (vacancy, 0.0),
            Measure::Now => return None,
            _ if has_room || self.outlook.queued_at == Some(id) => (1.0, 0.0),
            _ => {
                let rounds = (attendance.waiting + party.min(def.capacity)) as f32 / def.capacity as f32;
                let wait = rounds * (def.stay[0] + def.stay[1]) / 2.0;
                if def.capacity == 0 || wait >= self.settings.patience {
                    return None;
                }
                // Of equally desired places, the one with the shortest queue.
                (1.0 / (1.0 + 0.01 * rounds), wait)
            }
        };
        let stay = match own {
            Some(visit) => visit.stay_left(self.now),
            None => {
                let topic = id.serial() ^ u64::from(visitor.visits) << 20;
                def.stay[0] + (def.stay[1] - def.stay[0]) * fixed_share(self.seed, agent, topic)
            }
        };
        let spare = (self.outlook.time_left - there.max(wait) - stay - onward) / self.settings.time_unit;
        let influence = location_influence(desire * def.strength, share, spare);
        (influence > 0.0).then_some(Prospect { attractor: id, influence, vacancy, there, stay, onward })
    }
}
