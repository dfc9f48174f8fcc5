//! Finds the spot that a goal calls for: for one agent, or side by side for a group.

use rand::RngExt;

use super::Arbiter;
use super::deliberation::{Deliberation, slowness};
use crate::agents::Handle;
use crate::behavior::preference::{Criterion, NEARLY_TIED, RETRY, Rating, shortlist};
use crate::behavior::visits::company_offset;
use crate::behavior::{Goal, OnArrival};
use crate::ids::RegionId;
use crate::locomotion::{Finish, Order};
use crate::places::{Offer, Region, Reservation};

/// The most who choose together. Any others of their group take the spots beside them.
const LARGEST_PARTY: usize = 32;
/// Up to so many companions stand in a ring, where each spot has at least this many m².
const RING: (usize, f64) = (8, 1.4);
/// One who is this near to its spot, in metres, keeps it whoever joins its group.
const SETTLED: f32 = 1.0;

impl Deliberation<'_> {
    /// Replaces the contents of `rated` with what the regions that `is_open` are worth to a party, as places to stay.
    pub fn rate_homes(
        &self,
        party: &[usize],
        rated: &mut Vec<(RegionId, Rating)>,
        is_open: impl Fn(RegionId, &Region) -> bool,
    ) {
        let (largest, is_literal) = (self.places.largest_area(), self.settings.literal_preference);
        let people = || party.iter().map(|&index| self.people.all().get(self.agents.id(index)));
        let (from, slowness) = (self.agents.position(party[0]), slowness(self.settings, self.agents, party[0]));
        let rate = |(id, region): (RegionId, &Region)| {
            let middle = region.spots().middle().filter(|_| is_open(id, region) && !region.def().needs_only)?;
            let rating = Rating::mean(people().map(|person| person.rate(region, None, largest)));
            let is_of_no_interest = rating.by(Criterion::Interests) <= 0.0;
            match is_literal {
                true => Some((id, rating)),
                false if is_of_no_interest && people().any(|person| person.has_only_needs_of(region)) => None,
                false => Some((id, rating.after_walk(middle.distance(from) * slowness))),
            }
        };
        rated.clear();
        rated.extend(self.places.regions().iter().filter_map(rate));
    }
}

impl Arbiter<'_> {
    /// Gives back a spot that was held for another goal.
    pub(super) fn drop_stale_home(&mut self, agent: Handle) {
        if self.people.all().get(agent.id).home.is_some_and(|(_, made_for)| !self.holds_for(agent, made_for)) {
            self.people.leave_home(agent.id, self.places);
        }
    }

    fn holds_for(&self, agent: Handle, goal: Goal) -> bool {
        let leaves = self.agendas.on_arrival(agent.index) == OnArrival::Leave;
        self.agendas.goal(agent.index) == goal && !(leaves && matches!(goal, Goal::Region(_)))
    }

    /// Whether its goal calls for a spot.
    pub(super) fn wants_spot(&self, agent: Handle) -> bool {
        let goal = self.agendas.goal(agent.index);
        matches!(goal, Goal::Region(_) | Goal::Preference) && self.holds_for(agent, goal)
    }

    /// For one whose company has changed: it chooses again with the others, unless it is there already.
    pub(super) fn reopen_home(&mut self, agent: Handle) {
        if self.wants_spot(agent) && self.people.home(agent.id).is_some() && !self.is_settled(agent) {
            self.people.leave_home(agent.id, self.places);
        }
    }

    fn is_settled(&self, agent: Handle) -> bool {
        self.people.home(agent.id).is_some_and(|home| {
            home.position.distance(self.agents.position(agent.index)) < SETTLED
                || self.agendas.activity(agent.id).called_to().is_some()
        })
    }

    /// Sends an agent to a spot if its goal calls for one. Returns whether it has one.
    pub(super) fn head_for_spot(&mut self, agent: Handle) -> bool {
        if self.wants_spot(agent) && self.people.home(agent.id).is_none() {
            self.find_home(agent);
        }
        self.wants_spot(agent) && self.go_home(agent)
    }

    fn go_home(&mut self, agent: Handle) -> bool {
        let Some(home) = self.people.home(agent.id) else { return false };
        let leaves = self.agendas.on_arrival(agent.index) == OnArrival::Leave;
        let finish = if leaves { Finish::Leave(None) } else { Finish::Stop };
        self.order(agent, Order::GoTo { target: home.position, finish, region: None });
        true
    }

    fn find_home(&mut self, agent: Handle) {
        let goal = self.agendas.goal(agent.index);
        let leader = self.groups.leader_of(agent.id, self.agents);
        let leader = leader.filter(|&leader| self.holds_for(leader, goal)).unwrap_or(agent);
        let mut party = std::mem::take(self.near);
        party.clear();
        if self.people.home(leader.id).is_none() {
            let followers = self.groups.followers(leader.id, self.agendas).filter_map(|(id, _)| self.agents.find(id));
            let homeless = followers.filter(|&other| self.holds_for(other, goal) && !self.is_settled(other));
            party.extend([leader].into_iter().chain(homeless).take(LARGEST_PARTY).map(|member| member.index));
            // If the leader has no spot, nothing has changed for the others.
            let has_moved = self.house_party(&party, goal);
            for &index in party.iter().filter(|&&index| has_moved && index != agent.index) {
                let member = self.agents.handle(index);
                if !self.agendas.activity(member.id).is_away() && !self.go_home(member) {
                    self.reconsider(member.id);
                }
            }
        }
        if agent != leader && self.people.home(agent.id).is_none() {
            let beside = self.people.home(leader.id).and_then(|home| self.offer_beside(home));
            match beside {
                Some(offer) => self.house(agent, offer, goal),
                None => _ = self.house_party(&[agent.index], goal),
            }
        }
        *self.near = party;
    }

    fn offer_beside(&self, spot: Reservation) -> Option<Offer> {
        self.places.find_spot_near(self.terrain.ground(), spot.region, spot.position.truncate())
    }

    /// Gives an agent a spot, to hold for a goal that it has or is about to get.
    pub fn house(&mut self, agent: Handle, offer: Offer, goal: Goal) {
        self.people.all_mut().entry(agent.id).home = Some((self.places.take_spot(offer, agent.id), goal));
    }

    /// As many of them as there is room for, the first of whom leads and has no spot. Returns whether it got one.
    fn house_party(&mut self, party: &[usize], goal: Goal) -> bool {
        let (ground, leader) = (self.terrain.ground(), self.agents.handle(party[0]));
        let first = match goal {
            Goal::Region(region) => self.places.find_room(ground, self.random, region, party.len()),
            _ => self
                .choose_room(party, party.len())
                .or_else(|| (party.len() > 1).then(|| self.choose_room(party, 1))?),
        };
        let Some(first) = first else { return false };
        let anchor = first.reservation;
        self.house(leader, first, goal);
        party[1..].iter().for_each(|&index| self.people.leave_home(self.agents.id(index), self.places));
        for &index in &party[1..] {
            let member = self.agents.handle(index);
            self.offer_beside(anchor).into_iter().for_each(|offer| self.house(member, offer, goal));
        }
        self.form_ring(party, anchor);
        true
    }

    /// A spot in the best of the regions that have so many free, counting those that the party holds.
    fn choose_room(&mut self, party: &[usize], free: usize) -> Option<Offer> {
        let (leader, now) = (self.agents.id(party[0]), self.clock.time());
        let tolerance = if self.settings.literal_preference { 0.0 } else { NEARLY_TIED };
        loop {
            let (deliberation, survey) = self.deliberation();
            let person = deliberation.people.all().get(leader);
            let homes = || party.iter().filter_map(|&index| deliberation.people.home(deliberation.agents.id(index)));
            let is_open = |id, region: &Region| {
                let (own, others) = (homes().filter(|home| home.region == id).count(), region.spots().free_count());
                others > 0 && own + others as usize >= free && !person.shuns(id, now)
            };
            deliberation.rate_homes(party, &mut survey.regions, is_open);
            shortlist(&mut survey.regions, person.priorities(), tolerance);
            let region = self.draw_finalist()?;
            match self.places.find_room(self.terrain.ground(), self.random, region, party.len()) {
                Some(offer) => return Some(offer),
                None => self.people.all_mut().entry(leader).shun(region, now, RETRY),
            }
        }
    }

    fn draw_finalist(&mut self) -> Option<RegionId> {
        let count = self.survey.regions.len() as u32;
        let number = if count > 1 { self.random.random_range(0..count) } else { 0 };
        self.survey.regions.get(number as usize).map(|&(region, _)| region)
    }

    /// The paper's rule: a spot in the best region with room, if that serves the need and is not the agent's own.
    pub(super) fn take_spot_for_need(&mut self, agent: Handle, need: u32) -> Option<Reservation> {
        let (now, largest) = (self.clock.time(), self.places.largest_area());
        let (person, own) = (self.people.all().get(agent.id), self.people.home(agent.id).map(|home| home.region));
        let regions = self.places.regions().iter();
        let open =
            regions.filter(|&(id, region)| (region.spots().has_room() || own == Some(id)) && !person.shuns(id, now));
        self.survey.regions.clear();
        self.survey.regions.extend(open.map(|(id, region)| (id, person.rate(region, Some(need), largest))));
        shortlist(&mut self.survey.regions, person.priorities(), 0.0);
        let region = self.draw_finalist().filter(|&id| own != Some(id))?;
        self.places.regions().find(region)?.def().serves(need).then_some(())?;
        let Some(offer) = self.places.find_spot(self.terrain.ground(), self.random, region) else {
            self.people.all_mut().entry(agent.id).shun(region, now, 2.0 * RETRY);
            return None;
        };
        Some(Reservation { need: Some(need), ..self.places.take_spot(offer, agent.id) })
    }

    /// Where spots are too far apart to talk across, companions stand round the first of theirs.
    fn form_ring(&mut self, party: &[usize], anchor: Reservation) {
        let (ground, (most, area)) = (self.terrain.ground(), RING);
        let Some(spots) = self.places.regions().find(anchor.region).map(Region::spots) else { return };
        if !(2..=most).contains(&party.len())
            || anchor.seat.is_some()
            || spots.area() < area * spots.spots().len() as f64
        {
            return;
        }
        let radius = party.iter().map(|&index| self.agents.radius(index)).fold(0.0, f32::max);
        let offset = |member: usize| company_offset(member, party.len(), radius);
        let clearance = ground.clearance(offset(0).length() + radius + 0.05);
        let (center, fits) = ground.clear_of_walls(ground.nearest(anchor.position, self.flood), clearance);
        for (member, &index) in party.iter().enumerate().filter(|_| fits) {
            if let Some((home, _)) = &mut self.people.all_mut().entry(self.agents.id(index)).home {
                home.position = ground.slide(center, center.point + offset(member)).position();
            }
        }
    }
}
