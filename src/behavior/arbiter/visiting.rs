//! Carries out an agent's choice: setting out for an attractor, waiting for it, staying, and leaving.

use glam::Vec3;

use super::Arbiter;
use super::deliberation::{Choice, slowness};
use crate::agents::{EventKind, Handle};
use crate::behavior::agenda::{Activity, Errand, Wait};
use crate::behavior::visits::{Attractors, Prospect, Site, Stand, Visit, company_reach};
use crate::behavior::{Goal, Venue};
use crate::ids::AttractorId;
use crate::locomotion::{Order, Status};
use crate::navigation::Outcome;

/// Seconds for which an agent passes over an attractor that it gave up on.
const SHUNNING: f64 = 60.0;
/// The same for one that it has turned from. Two that are nearly as good would otherwise take turns to win.
const RESOLVE: f64 = 15.0;

impl Arbiter<'_> {
    pub(super) fn act_on(&mut self, agent: Handle, choice: Choice) {
        let before = self.agendas.activity(agent.id).venue();
        self.carry_out(agent, choice);
        // A need only puts a visit off.
        let is_put_off = matches!(choice, Choice::Relieve(_) | Choice::Await(..)) || self.settings.literal_influence;
        if let Some(attractor) = before.filter(|_| !is_put_off && self.agendas.activity(agent.id).venue() != before) {
            self.desires.of_mut(agent.id).turned_from = Some((attractor, self.clock.time() + RESOLVE));
        }
    }

    fn carry_out(&mut self, agent: Handle, choice: Choice) {
        let has_goal = self.agendas.goal(agent.index) != Goal::None;
        match (choice, *self.agendas.activity(agent.id)) {
            (Choice::Goal, Activity::Goal) if self.wants_spot(agent) && self.people.home(agent.id).is_none() => {
                self.head_for_spot(agent);
            }
            (Choice::Keep, _) | (Choice::Hold, Activity::Undecided) | (Choice::Goal, Activity::Goal) => {}
            (Choice::Goal, Activity::Rest) if !has_goal => {}
            (Choice::Goal, _) => match self.desires.of(agent.id).last.filter(|_| !has_goal) {
                Some(last) => {
                    self.change_activity(agent, Activity::Rest);
                    self.wait_near(agent, last);
                }
                None => {
                    self.change_activity(agent, Activity::Goal);
                    self.head_for_goal(agent);
                }
            },
            (Choice::Hold, _) => self.change_activity(agent, Activity::Undecided),
            (Choice::Enter(prospect), _) => self.book(agent, prospect),
            (Choice::Queue(attractor, party), _) => {
                let wait = Wait { venue: Venue::Attractor(attractor), since: self.clock.time(), need: None };
                self.queue_up(agent, wait, party);
            }
            (Choice::Await(companion, region), _) => self.await_companion(agent, companion, region),
            (Choice::AwaitAtExit(companion), _) => self.await_at_exit(agent, companion),
            (Choice::Relieve(relief), _) => self.seek_relief(agent, relief),
            (Choice::Errand(errand), _) => *self.agendas.activity_mut(agent.id) = Activity::Errand(errand),
            (Choice::StandBy(attractor), Activity::StandBy(own)) if own == attractor => {
                self.stand_by_leader(agent, self.locomotion.target(agent.index));
            }
            (Choice::StandBy(attractor), _) => {
                self.change_activity(agent, Activity::StandBy(attractor));
                self.stand_by_leader(agent, None);
            }
        }
    }

    /// Gives up any place or turn that the agent has, and stops it until it is sent somewhere.
    pub(super) fn change_activity(&mut self, agent: Handle, activity: Activity) {
        self.leave_place(agent);
        self.agents.set_haste(agent.index, 1.0);
        *self.agendas.activity_mut(agent.id) = activity;
        self.order(agent, Order::Cancel);
    }

    /// Gives up the agent's place, or its turn in a line. One who was away is undecided after that.
    pub(super) fn leave_place(&mut self, agent: Handle) {
        let activity = *self.agendas.activity(agent.id);
        if !activity.is_away() {
            return;
        }
        *self.agendas.activity_mut(agent.id) = Activity::Undecided;
        let has_begun = self.locomotion.task(agent.index).status() == Status::Visiting;
        let (venue, ending) = match activity {
            Activity::Queue(Wait { venue, .. }) => {
                self.leave_line(agent, venue);
                (venue, None)
            }
            Activity::Visit(visit) => {
                self.attractors.give_back_stand(&visit, self.places);
                self.attractors.release(&visit);
                (Venue::Attractor(visit.attractor), visit.ends.map(|_| EventKind::VisitEnded(visit.attractor)))
            }
            Activity::Errand(Errand { spot, .. }) => {
                self.places.give_back(spot);
                (Venue::Region(spot.region), has_begun.then_some(EventKind::NeedEnded(spot.region)))
            }
            _ => return,
        };
        if activity.holding().is_some() {
            self.lines.of_mut(venue).release(agent.id);
        }
        if let Some(ending) = ending {
            self.order(agent, Order::Wait);
            self.emit(agent, ending);
        }
        // It calls the one after it in turn, as it leaves the line.
        if let Some(next) = self.admission().next_up(venue) {
            self.decisions.enqueue_first(next);
        }
    }

    fn book(&mut self, agent: Handle, Prospect { attractor, stay, onward, vacancy, .. }: Prospect) {
        // Before it leaves the line, which calls the next if there is room.
        let Some(kind) = self.attractors.book(attractor) else { return };
        self.change_activity(agent, Activity::Undecided);
        self.lines.of_mut(Venue::Attractor(attractor)).admit(agent.id);
        let stand = self.take_stand(agent, attractor);
        let booked = self.clock.time();
        self.head_for_stand(agent, Visit { attractor, kind, stand, stay, onward, vacancy, booked, ends: None });
    }

    /// Finds another place for one who has given back or lost its own.
    pub(super) fn reseat(&mut self, agent: Handle, visit: Visit) {
        let stand = self.take_stand(agent, visit.attractor);
        self.head_for_stand(agent, Visit { stand, ..visit });
    }

    fn head_for_stand(&mut self, agent: Handle, visit: Visit) {
        *self.agendas.activity_mut(agent.id) = Activity::Visit(visit);
        if let Some(point) = self.position_of_stand(&visit) {
            self.go_to(agent, point);
        }
    }

    /// Where it is, if it has just had a spot there. Otherwise near its leader's, if that is bound for the same
    /// attractor.
    fn take_stand(&mut self, agent: Handle, id: AttractorId) -> Stand {
        let leader = self.groups.leader_of(agent.id, self.agents);
        let theirs = leader.and_then(|leader| self.agendas.activity(leader.id).visit().copied());
        let beside = theirs.filter(|visit| visit.attractor == id).and_then(|visit| self.position_of_stand(&visit));
        let beside = self.own_spot_in(agent, Venue::Attractor(id)).or(beside);
        let party = 1 + self.groups.followers(agent.id, self.agendas).count();
        let (site, attractors) = self.site();
        attractors.take_stand(id, agent, beside, party, site)
    }

    /// Where an agent is, if it has come to rest in the region of a place.
    pub(super) fn own_spot_in(&self, agent: Handle, venue: Venue) -> Option<Vec3> {
        let place = self.agents.place(agent.index);
        let is_inside = self.admission().region(venue)?.holds(place);
        (is_inside && !self.locomotion.task(agent.index).is_under_way()).then(|| place.position())
    }

    pub(super) fn position_of_stand(&mut self, visit: &Visit) -> Option<Vec3> {
        self.attractors.position_of_stand(visit, self.terrain.ground(), self.flood)
    }

    fn site(&mut self) -> (Site<'_>, &mut Attractors) {
        let ground = self.terrain.ground();
        (
            Site { agents: self.agents, ground, places: self.places, random: self.random, flood: self.flood },
            self.attractors,
        )
    }

    pub(super) fn wait_near(&mut self, agent: Handle, attractor: AttractorId) {
        if let Some((center, ring)) = self.attractors.waiting_ring(attractor, self.places) {
            self.go_near(agent, center, ring);
        }
    }

    /// Keeps a follower who holds no place near to where its leader is going, given where it is going itself.
    fn stand_by_leader(&mut self, agent: Handle, target: Option<Vec3>) {
        let Some(group) = self.groups.bonds(agent.id).following else { return };
        let Some(leader) = self.groups.leader(group, self.agents) else { return };
        if self.is_in_line(agent) {
            // Its leader gives it a slot.
            if target.is_none() {
                self.decisions.set_alarm_within(leader.id, self.clock, 0.0);
            }
            return;
        }
        let anchor = self.locomotion.target(leader.index).unwrap_or(self.agents.position(leader.index));
        let reach = company_reach(self.groups.table().find(group).map_or(0, |group| group.members.len()));
        let own = target.unwrap_or(self.agents.position(agent.index));
        // The slot that it had while its leader waited is somebody else's now.
        let line = self.agendas.activity(agent.id).venue().map(|at| self.lines.of(Venue::Attractor(at)));
        let is_in_the_way = line.is_some_and(|line| line.runs_over(own, 2.0 * self.agents.radius(agent.index)));
        if is_in_the_way || own.distance(anchor) > reach + 1.5 {
            self.go_near(agent, anchor, [0.7, reach]);
        }
    }

    /// For a follower: whether it waits in a line with its leader.
    fn is_in_line(&self, agent: Handle) -> bool {
        let leader = self.groups.leader_of(agent.id, self.agents);
        leader.is_some_and(|leader| self.agendas.activity(leader.id).wait().is_some())
    }

    fn go_near(&mut self, agent: Handle, center: Vec3, ring: [f32; 2]) {
        let radius = self.agents.radius(agent.index);
        let target = self.site().0.place_near(center, ring, radius);
        self.go_to(agent, target);
    }

    /// At the end of any walk of one who is away.
    pub(super) fn reach_attractor(&mut self, agent: Handle, outcome: Outcome) {
        let activity = *self.agendas.activity(agent.id);
        self.order(agent, if activity.is_staying() { Order::Stay } else { Order::Wait });
        match activity.visit().filter(|visit| visit.ends.is_none()) {
            Some(visit) if outcome != Outcome::Complete => self.give_up_on(agent, visit.attractor),
            // Where an attractor that moves was a moment ago is not where it is.
            Some(&visit) if !self.attractors.is_carried(visit.attractor) => self.begin_stay(agent, visit),
            None if matches!(activity, Activity::StandBy(_) | Activity::Rest) && !self.is_in_line(agent) => {
                self.take_posture(agent)
            }
            _ => {}
        }
    }

    pub(super) fn begin_stay(&mut self, agent: Handle, visit: Visit) {
        let Some(shortest) = self.shortest_stay_if_it_fits(agent, &visit, 0.0) else {
            return self.give_up_on(agent, visit.attractor);
        };
        let (now, visitor) = (self.clock.time(), self.desires.of_mut(agent.id));
        let stay = visit.stay.min(visitor.time_until_due(now) - self.settings.margin - visit.onward).max(shortest);
        visitor.last = Some(visit.attractor);
        visitor.remember(visit.attractor);
        visitor.turned_from = None;
        visitor.visits = visitor.visits.wrapping_add(1);
        *self.agendas.activity_mut(agent.id) = Activity::Visit(Visit { ends: Some(now + f64::from(stay)), ..visit });
        self.attractors.count_arrival(visit.attractor);
        self.agents.set_haste(agent.index, 1.0);
        self.order(agent, Order::Stay);
        self.take_posture(agent);
        self.emit(agent, EventKind::VisitStarted(visit.attractor));
        self.check_later(agent);
    }

    /// In seconds, if the agent's deadline leaves time for it.
    pub(super) fn shortest_stay_if_it_fits(&self, agent: Handle, visit: &Visit, metres_to_go: f32) -> Option<f32> {
        let shortest = self.attractors.table().find(visit.attractor)?.def().stay[0];
        let needed = metres_to_go * slowness(self.settings, self.agents, agent.index) + shortest + visit.onward;
        (needed <= self.desires.of(agent.id).time_until_due(self.clock.time())).then_some(shortest)
    }

    pub(super) fn finish_stay(&mut self, agent: Handle, visit: Visit) {
        // Those who found no room have seen it too. Otherwise their desire would bring the group back for ever.
        let members = self.groups.led_by(agent.id).flat_map(|(_, group)| &group.members);
        for member in members.filter_map(|&member| self.agents.find(member)) {
            let activity = *self.agendas.activity(member.id);
            let stood_by = matches!(activity, Activity::StandBy(Some(at)) if at == visit.attractor)
                && self.desires.of(member.id).last != Some(visit.attractor);
            if stood_by {
                self.desires.of_mut(member.id).turned_from = None;
                self.desires.satisfy(
                    member.id,
                    visit.kind,
                    self.agendas.goal(member.index) != Goal::None,
                    self.clock.time(),
                );
            }
        }
        self.make_do(agent, Venue::Attractor(visit.attractor));
        self.desires.satisfy(agent.id, visit.kind, self.agendas.goal(agent.index) != Goal::None, self.clock.time());
        self.change_activity(agent, Activity::Undecided);
        self.reconsider(agent.id);
    }

    pub(super) fn give_up_on(&mut self, agent: Handle, attractor: AttractorId) {
        self.change_activity(agent, Activity::Undecided);
        self.desires.of_mut(agent.id).shunned = Some((attractor, self.clock.time() + SHUNNING));
        self.reconsider(agent.id);
    }
}
