//! The phase in which needs drain and refill, and the errands on which they send agents.

use super::Arbiter;
use super::relief::Relief;
use crate::agents::{EventKind, Handle};
use crate::behavior::admission::Admission;
use crate::behavior::agenda::{Activity, Errand, Wait};
use crate::behavior::decisions::Urgency;
use crate::behavior::preference::{MAX_NEEDS, RETRY, Reservoir, most_urgent};
use crate::behavior::{Goal, Venue};
use crate::ids::RegionId;
use crate::locomotion::Order;
use crate::navigation::Outcome;
use crate::places::Reservation;
use crate::simd::set_bits;

/// Each agent's needs are looked at in one step of this many.
const STRIDE: usize = 8;
/// So many neighbouring slots take their turn together, since they tend to be neighbours in memory too.
const RUN: usize = 64;
/// Seconds for which an agent passes over a region that it found no way into, or no place in.
const SHUNNING: f64 = 20.0;

impl Arbiter<'_> {
    /// For a share of the agents.
    pub fn attend_to_needs(&mut self) {
        let (now, slots) = (self.clock.time(), self.people.all_mut().slots_mut().len());
        for first in (self.clock.steps as usize % STRIDE * RUN..slots).step_by(STRIDE * RUN) {
            // Most hold no place and want none. A short loop finds that out, in which their waits for memory overlap.
            let mut busy = 0;
            for (offset, person) in
                self.people.all_mut().slots_mut()[first..slots.min(first + RUN)].iter_mut().enumerate()
            {
                let Some((person, agent)) = person.as_mut().zip(self.agents.in_slot((first + offset) as u32)) else {
                    continue;
                };
                let activity = self.agendas.activity(agent.id);
                let is_busy = person.home.is_some() || activity.errand().is_some() || activity.is_staying() || {
                    person.advance_needs(now, |_| false);
                    person.reservoirs().iter().any(Reservoir::is_urgent)
                        | (self.agendas.goal(agent.index) == Goal::Preference)
                };
                busy |= u64::from(is_busy) << offset;
            }
            for offset in set_bits(busy) {
                self.agents.in_slot((first + offset) as u32).into_iter().for_each(|agent| self.attend_to(agent));
            }
        }
    }

    fn attend_to(&mut self, agent: Handle) {
        let (now, task, activity) =
            (self.clock.time(), self.locomotion.task(agent.index), *self.agendas.activity(agent.id));
        self.update_needs(agent);
        let pose = self.agents.pose(agent.index);
        if pose.paused || pose.is_pinned() || !task.is_on_ground() {
            return;
        }
        let home = self.people.home(agent.id).filter(|_| !activity.is_away());
        let held = activity.errand().map(|errand| errand.spot).or(home);
        let chooses = self.agendas.goal(agent.index) == Goal::Preference && !activity.is_away();
        let is_cut_off = task.has_route() && self.locomotion.outcome(agent.index) != Outcome::Complete;
        if let Some(held) = held.filter(|_| is_cut_off && (chooses || activity.is_away())) {
            if chooses {
                self.people.leave_home(agent.id, self.places);
            }
            return self.give_up_on_region(agent, held.region);
        }
        if let Some(errand) = activity.errand().filter(|errand| self.is_over(agent, errand)) {
            return self.finish_errand(agent, errand);
        }
        if let Some(held) = held.filter(|_| task.is_there() && !pose.is_seated()) {
            self.order(agent, if held.seat.is_some() { Order::Sit } else { Order::HoldPlace });
        }
        let (is_in_need, lacks_spot) = (self.deliberation().0.is_in_need(agent), chooses && home.is_none());
        let person = self.people.all_mut().entry(agent.id);
        if now < person.retry_at || !(is_in_need || lacks_spot) {
            return;
        }
        person.retry_at = now + RETRY;
        if is_in_need && !self.settings.literal_preference {
            self.decisions.enqueue(agent.id, Urgency::Optional);
        }
        if !(is_in_need && self.settings.literal_preference && self.drop_everything(agent)) && lacks_spot {
            self.head_for_spot(agent);
        }
    }

    /// Brings its needs up to now. Those fill that the place where it has come to rest serves.
    pub(super) fn update_needs(&mut self, agent: Handle) {
        let (task, activity) = (self.locomotion.task(agent.index), self.agendas.activity(agent.id));
        let is_there = if activity.visit().is_some() { activity.is_staying() } else { !task.is_under_way() };
        let venue = activity.holding().or(self
            .people
            .home(agent.id)
            .filter(|_| !activity.is_away())
            .map(|home| Venue::Region(home.region)));
        let admission = Admission { attractors: self.attractors, lines: self.lines, places: self.places };
        let region = venue.filter(|_| is_there && !task.waits_for_a_way()).and_then(|venue| admission.region(venue));
        if let Some(person) = self.people.all_mut().find_mut(agent.id) {
            person
                .advance_needs(self.clock.time(), |keyword| region.is_some_and(|region| region.def().serves(keyword)));
        }
    }

    fn is_over(&self, agent: Handle, errand: &Errand) -> bool {
        let region = self.places.regions().find(errand.spot.region);
        let is_served =
            |need: &Reservoir| need.is_urgent() && region.is_some_and(|own| own.def().serves(need.keyword()));
        errand.until.is_some_and(|until| until <= self.clock.time())
            || !self.people.all().get(agent.id).reservoirs().iter().any(is_served)
    }

    /// The paper's rule: it sets out at once for the first of its needs that some region with room serves. Returns
    /// whether there was one.
    fn drop_everything(&mut self, agent: Handle) -> bool {
        let mut needs = [None; MAX_NEEDS];
        let urgent = most_urgent(self.people.all().get(agent.id).reservoirs());
        needs.iter_mut().zip(urgent).for_each(|(to, from)| *to = Some(from.keyword()));
        let Some(spot) = needs.into_iter().flatten().find_map(|need| self.take_spot_for_need(agent, need)) else {
            return false;
        };
        self.start_errand(agent, Errand { spot, until: None });
        true
    }

    /// Carries out the choice to see to a need.
    pub(super) fn seek_relief(&mut self, agent: Handle, Relief { region, need, waits, until, .. }: Relief) {
        if waits {
            self.note_departure(agent);
            let wait = Wait { venue: Venue::Region(region), since: self.clock.time(), need: Some(need) };
            return self.queue_up(agent, wait, 1);
        }
        let (ground, own) = (self.terrain.ground(), self.own_spot_in(agent, Venue::Region(region)));
        let nearest = own.and_then(|own| self.places.find_spot_near(ground, region, own.truncate()));
        match nearest.or_else(|| self.places.find_spot(ground, self.random, region)) {
            Some(offer) => {
                let spot = Reservation { need: Some(need), ..self.places.take_spot(offer, agent.id) };
                self.start_errand(agent, Errand { spot, until });
            }
            None if self.agendas.activity(agent.id).called_to().is_some() => self.give_up_on_region(agent, region),
            None => {
                self.people.all_mut().entry(agent.id).shun(region, self.clock.time(), SHUNNING);
                self.reconsider(agent.id);
            }
        }
    }

    fn start_errand(&mut self, agent: Handle, errand: Errand) {
        self.note_departure(agent);
        self.lines.of_mut(Venue::Region(errand.spot.region)).admit(agent.id);
        self.change_activity(agent, Activity::Errand(errand));
        self.go_to(agent, errand.spot.position);
        self.tell_companions(agent);
    }

    /// Notes what it will come back to.
    fn note_departure(&mut self, agent: Handle) {
        let left_from = &mut self.people.all_mut().entry(agent.id).left_from;
        let has_goal = self.agendas.goal(agent.index) != Goal::None;
        *left_from = left_from.or(Some(self.agents.position(agent.index))).filter(|_| !has_goal);
        // It may finish its stay.
        if self.agendas.activity(agent.id).is_staying() {
            let visitor = self.desires.of_mut(agent.id);
            visitor.last = None;
            visitor.seen.pop();
        }
    }

    /// If the walk fell short, the next look at the agent gives the errand up.
    pub(super) fn reach_errand(&mut self, agent: Handle, errand: Errand, outcome: Outcome) {
        if outcome == Outcome::Complete {
            self.order(agent, Order::Stay);
            self.take_posture(agent);
            self.emit(agent, EventKind::NeedStarted(errand.spot.region));
        }
    }

    /// A meal is a meal: it also stills the desire for the attractors of that region.
    fn finish_errand(&mut self, agent: Handle, errand: Errand) {
        let (region, has_goal) = (errand.spot.region, self.agendas.goal(agent.index) != Goal::None);
        if self.locomotion.task(agent.index).is_there() {
            self.make_do(agent, Venue::Region(region));
            let mut own =
                self.attractors.table().iter().filter(|(_, attractor)| attractor.def().region == Some(region));
            if let Some((_, attractor)) = own.next().filter(|_| !self.settings.literal_preference) {
                self.desires.satisfy(agent.id, attractor.def().kind, has_goal, self.clock.time());
            }
        }
        self.come_back(agent);
    }

    /// After a stay at a place that may have served some of its needs in part.
    pub(super) fn make_do(&mut self, agent: Handle, venue: Venue) {
        self.update_needs(agent);
        let admission = Admission { attractors: self.attractors, lines: self.lines, places: self.places };
        if let Some((person, region)) = self.people.all_mut().find_mut(agent.id).zip(admission.region(venue)) {
            person.make_do(|keyword| region.def().serves(keyword));
        }
    }

    pub(super) fn give_up_on_region(&mut self, agent: Handle, region: RegionId) {
        self.people.all_mut().entry(agent.id).shun(region, self.clock.time(), SHUNNING);
        self.come_back(agent);
    }

    /// Ends an errand, or the wait for one.
    pub(super) fn come_back(&mut self, agent: Handle) {
        self.change_activity(agent, Activity::Undecided);
        self.people.all_mut().entry(agent.id).retry_at = self.clock.time();
        self.reconsider(agent.id);
        self.tell_companions(agent);
    }
}
