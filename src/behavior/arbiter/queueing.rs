//! Stands people in the lines of places that are full, moves them up, and lets the first in.

use glam::Vec3;

use super::Arbiter;
use super::deliberation::slowness;
use crate::agents::Handle;
use crate::behavior::Venue;
use crate::behavior::agenda::{Activity, Wait};
use crate::behavior::decisions::Urgency;
use crate::locomotion::{LINE_FORESIGHT, Mode, Order, Status};
use crate::navigation::{Outcome, Wall};

/// One who is this near to the end of a line, in metres, has its turn in it.
const JOINING: f32 = 3.0;
/// Seconds after which somebody follows the one before it, who has moved up.
const REACTION: f32 = 0.3;
/// One who is further than this from its slot, in metres, walks to it.
const OUT_OF_LINE: f32 = 0.35;
/// A gap of fewer metres than this between somebody in a line and the wall is no way past.
const NO_WAY_BEHIND: f32 = 0.6;
/// One who has a place keeps it from the first in line only if it will be there within so many seconds more than that
/// one could, or has come as near as this, in metres.
const FAR_BOOKING: (f32, f32) = (10.0, 6.0);

impl Arbiter<'_> {
    /// Carries out the choice to wait, which may be one that the agent has made before.
    pub(super) fn queue_up(&mut self, agent: Handle, wait: Wait, party: u32) {
        let is_new = self.agendas.activity(agent.id).wait().is_none_or(|own| own.venue != wait.venue);
        if is_new {
            self.change_activity(agent, Activity::Queue(wait));
            self.tell_companions(agent);
        }
        self.lay_out_line(wait.venue, agent);
        self.lines.of_mut(wait.venue).join(agent.id, party);
        self.keep_in_line(agent, wait.venue, is_new);
    }

    /// What one who waits notices between decisions.
    pub(super) fn check_line(&mut self, agent: Handle, wait: Wait) {
        let task = self.locomotion.task(agent.index);
        let is_cut_off = task.has_route() && self.locomotion.outcome(agent.index) != Outcome::Complete;
        if self.clock.time() - wait.since > f64::from(self.settings.patience)
            || self.admission().room(wait.venue).0 == 0
        {
            return match wait.venue {
                Venue::Attractor(attractor) => self.give_up_on(agent, attractor),
                Venue::Region(region) => self.give_up_on_region(agent, region),
            };
        }
        let (line, version) = (self.lines.of_mut(wait.venue), self.terrain.ground().mesh.version());
        // Something has been put on the line.
        if is_cut_off && line.layout.take_if(|layout| layout.version != version).is_some() {
            self.reconsider(agent.id);
        }
        self.keep_in_line(agent, wait.venue, false);
        if self.admission().next_up(wait.venue) == Some(agent.id) {
            self.decisions.enqueue(agent.id, Urgency::Pressing);
        }
    }

    /// Sends a waiter and its companions to the end of the line, or right behind those before them.
    fn keep_in_line(&mut self, agent: Handle, venue: Venue, is_new: bool) {
        let line = self.lines.of(venue);
        let Some(mut rank) = line.rank_of(agent.id) else { return };
        let (before, mut slot) = (line.waiters()[rank], line.slot_for(rank));
        let Some((end, _)) = self.slot_in_line(venue, slot) else { return };
        let (task, distance) = (self.locomotion.task(agent.index), self.agents.position(agent.index).distance(end));
        // Until it has been sent there, its walk is the one that it was on before.
        let is_sent = !is_new && task.has_route();
        let way =
            if is_sent && task.is_on_route() { self.locomotion.route_length(self.agents, agent.index) } else { 0.0 };
        if before.slot.is_some() || distance.max(way) < JOINING || is_sent && !task.is_under_way() {
            let line = self.lines.of_mut(venue);
            rank = line.close_up(rank);
            slot = line.slot_for(rank);
            let next = line.waiters().get(rank + 1).filter(|_| before.slot != Some(slot)).map(|next| next.agent);
            next.into_iter().for_each(|next| self.decisions.set_alarm_within(next, self.clock, REACTION));
        }
        let mut party = std::mem::take(self.near);
        party.clear();
        party.push(agent.index);
        let followers = self.groups.followers(agent.id, self.agendas).filter_map(|(id, _)| self.agents.find(id));
        let is_with = |other: &Handle| match *self.agendas.activity(other.id) {
            Activity::StandBy(Some(at)) => Venue::Attractor(at) == venue,
            _ => false,
        };
        party.extend(followers.filter(is_with).map(|other| other.index));
        for (&index, slot) in party.iter().zip(slot..slot + before.party) {
            self.stand_on_slot(self.agents.handle(index), venue, slot);
        }
        *self.near = party;
        if rank == 0 && self.lines.of(venue).waiters()[0].slot.is_some() {
            self.claim_far_bookings(agent, venue, before.party);
        }
    }

    fn stand_on_slot(&mut self, agent: Handle, venue: Venue, slot: u32) {
        let Some((position, focus)) = self.slot_in_line(venue, slot) else { return };
        let (task, target) = (self.locomotion.task(agent.index), self.locomotion.target(agent.index));
        let is_sent = target.is_some_and(|target| target.distance(position) < 0.01);
        let is_astray = task.status() == Status::Idle
            && self.locomotion.outcome(agent.index) == Outcome::Complete
            && self.agents.position(agent.index).distance(position) > OUT_OF_LINE
            && self.agents.is_vacant(position, 0.0);
        if !is_sent || is_astray {
            self.go_to(agent, position);
            self.face(agent, focus);
        }
    }

    /// Has those who are still far off give up as many places as the first in line lacks.
    fn claim_far_bookings(&mut self, first: Handle, venue: Venue, party: u32) {
        let lacking = self.admission().shortfall(venue, first.id, party) as usize;
        let mut far = std::mem::take(self.near);
        far.clear();
        let holders = self.lines.of(venue).holders().iter().filter_map(|&holder| self.agents.find(holder));
        far.extend(holders.filter(|&holder| lacking > 0 && self.is_far_off(holder, first)).map(|holder| holder.index));
        let walk = |index: usize| self.locomotion.route_length(self.agents, index).to_bits();
        far.sort_unstable_by_key(|&index| (std::cmp::Reverse(walk(index)), self.agents.id(index)));
        for &index in far.iter().take(if far.len() >= lacking { lacking } else { 0 }) {
            self.lose_booking(self.agents.handle(index), venue);
        }
        *self.near = far;
    }

    fn is_far_off(&self, holder: Handle, first: Handle) -> bool {
        let (seconds, metres) = FAR_BOOKING;
        let (here, task) = (self.agents.position(first.index), self.locomotion.task(holder.index));
        let shortest = self.locomotion.target(holder.index).map_or(0.0, |place: Vec3| place.distance(here));
        let further = self.locomotion.route_length(self.agents, holder.index) - shortest;
        task.is_under_way()
            && task.is_on_route()
            && !self.agendas.activity(holder.id).is_staying()
            && self.agents.position(holder.index).distance(here) > metres
            && further * slowness(self.settings, self.agents, holder.index) > seconds
    }

    /// Its companions lose theirs with it. They all keep walking, now to the end of the line.
    fn lose_booking(&mut self, agent: Handle, venue: Venue) {
        let is_coming = |activity: &Activity| activity.holding() == Some(venue) && !activity.is_staying();
        let leader = self.groups.leader_of(agent.id, self.agents);
        let has_company = matches!(venue, Venue::Attractor(_));
        let agent = leader.filter(|leader| has_company && is_coming(self.agendas.activity(leader.id))).unwrap_or(agent);
        let activity = *self.agendas.activity(agent.id);
        if !is_coming(&activity) {
            return;
        }
        let need = activity.errand().and_then(|errand| errand.spot.need);
        let mut party = 1;
        let next_follower = |arbiter: &Self| {
            let mut followers = arbiter.groups.followers(agent.id, arbiter.agendas).map(|(id, _)| id);
            arbiter.agents.find(followers.find(|&id| has_company && is_coming(arbiter.agendas.activity(id)))?)
        };
        while let Some(follower) = next_follower(self) {
            self.leave_place(follower);
            *self.agendas.activity_mut(follower.id) = Activity::StandBy(activity.attractor());
            party += 1;
        }
        self.leave_place(agent);
        *self.agendas.activity_mut(agent.id) = Activity::Queue(Wait { venue, since: self.clock.time(), need });
        self.lines.of_mut(venue).join(agent.id, party);
        self.reconsider(agent.id);
    }

    /// The phase in which passers-by keep out from between lines and the walls that those stand along.
    pub fn lead_past_lines(&mut self) {
        let (ground, agents, locomotion) = (self.terrain.ground(), &*self.agents, self.locomotion);
        let waiters = self.lines.in_use().flat_map(|line| line.waiters()).filter(|waiter| waiter.slot.is_some());
        for Handle { index, .. } in waiters.filter_map(|waiter| agents.find(waiter.agent)) {
            let (place, radius, mut walls) = (agents.place(index), agents.radius(index), [Wall::default()]);
            if locomotion.task(index).mode() != Mode::Standing
                || ground.mesh.walls_near(
                    place.triangle,
                    place.point,
                    ground.clearance(radius + NO_WAY_BEHIND),
                    &mut walls,
                ) == 0
            {
                continue;
            }
            let order = Order::PassOutside { point: place.point, outward: walls[0].normal, depth: walls[0].distance };
            self.near.clear();
            agents.visit_bodies(place.position(), LINE_FORESIGHT, |other| {
                self.near.extend((locomotion.task(other).mode() == Mode::Walking).then_some(other));
            });
            self.near.sort_unstable();
            self.near.dedup();
            self.orders.extend(self.near.iter().map(|&other| (other, order)));
        }
    }

    /// For one who no longer waits there.
    pub(super) fn leave_line(&mut self, agent: Handle, venue: Venue) {
        if let Some(next) = self.lines.of_mut(venue).leave(agent.id) {
            self.decisions.set_alarm_within(next, self.clock, REACTION);
        }
    }

    /// Has everybody in a line choose again, for a place that has changed or gone.
    pub(super) fn disband_line(&mut self, venue: Venue) {
        while let Some(agent) = self.lines.of(venue).waiters().back().and_then(|last| self.agents.find(last.agent)) {
            self.change_activity(agent, Activity::Undecided);
            self.decisions.enqueue_first(agent.id);
        }
        self.lines.of_mut(venue).layout = None;
    }

    /// Has a line be laid out again, with everybody keeping their turn.
    pub(super) fn move_line(&mut self, venue: Venue) {
        self.lines.of_mut(venue).layout = None;
        for rank in 0..self.lines.of(venue).waiters().len() {
            self.reconsider(self.lines.of(venue).waiters()[rank].agent);
        }
    }
}
