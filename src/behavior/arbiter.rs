//! Decides what each agent does next. Only code under here changes an agent's goal or activity, or gives an order.
//!
//! | precedence | claim on the agent | weighed in | carried out in |
//! |---|---|---|---|
//! | 1 | an urgent need, if its deadline leaves the time | `relief.rs` | `errands.rs` |
//! | 2 | a stay that has begun, which is seen through | | `visiting.rs` |
//! | 3 | a companion whom a need has called away | `deliberation.rs` | `companions.rs` |
//! | 4 | the strongest of its groups, attractors and destination | `deliberation.rs` | `visiting.rs` |
//! | 5 | a companion who is not yet near their exit | `leaving.rs` | `companions.rs` |
//! | 6 | its goal | `housing.rs` | `goals.rs` |
//!
//! Where a place is full, `queueing.rs` takes over. What weighs only reads, so `reasons.rs` can show it to the host.

mod checks;
mod companions;
mod deliberation;
mod errands;
mod goals;
mod housing;
mod layouts;
mod leaving;
mod postures;
mod queueing;
mod reasons;
mod relief;
mod requests;
mod turns;
mod visiting;

pub use reasons::{Influence, InfluenceSource};
pub(crate) use requests::Intentions;

use super::admission::Admission;
use super::agenda::{Activity, Agendas};
use super::decisions::{Decisions, Urgency};
use super::groups::Groups;
use super::lines::Lines;
use super::preference::People;
use super::visits::{Attractors, Desires, Survey};
use super::{Behavior, BehaviorSettings, OnArrival};
use crate::agents::{Agents, Events, Handle};
use crate::clock::Clock;
use crate::ids::AgentId;
use crate::locomotion::{Locomotion, Order, Orders, Report};
use crate::navigation::{Flood, Outcome, Terrain};
use crate::places::Places;
use crate::random::Random;
use deliberation::{Choice, Deliberation};

/// The work that each agent adds to a step's budget, in triangles visited.
const BUDGET_PER_AGENT: i64 = 1;
/// What a decision costs besides its look-ups, in triangles visited.
const DECISION: i64 = 40;
/// Seconds for which a leader who has finished a stay waits for a follower who has not yet begun.
const LINGERING: f64 = 60.0;

/// What the arbiter borrows from other systems. Of the agents it changes only their speeds.
pub(crate) struct Situation<'a> {
    pub agents: &'a mut Agents,
    pub locomotion: &'a Locomotion,
    pub terrain: &'a Terrain,
    pub places: &'a mut Places,
    pub events: &'a mut Events,
    pub random: &'a mut Random,
    pub clock: &'a Clock,
    pub seed: u64,
}

/// Locomotion does not see an order until the arbiter is dropped, so no call reads back what it has ordered.
pub(crate) struct Arbiter<'a> {
    settings: &'a BehaviorSettings,
    agendas: &'a mut Agendas,
    decisions: &'a mut Decisions,
    pursuers: &'a mut Vec<AgentId>,
    orders: &'a mut Orders,
    attractors: &'a mut Attractors,
    lines: &'a mut Lines,
    desires: &'a mut Desires,
    people: &'a mut People,
    groups: &'a mut Groups,
    survey: &'a mut Survey,
    flood: &'a mut Flood,
    near: &'a mut Vec<usize>,

    agents: &'a mut Agents,
    locomotion: &'a Locomotion,
    terrain: &'a Terrain,
    places: &'a mut Places,
    events: &'a mut Events,
    random: &'a mut Random,
    clock: &'a Clock,
    seed: u64,
}

impl Behavior {
    #[inline]
    pub fn arbiter<'a>(&'a mut self, situation: Situation<'a>) -> Arbiter<'a> {
        let Situation { agents, locomotion, terrain, places, events, random, clock, seed } = situation;
        Arbiter {
            settings: &self.settings,
            agendas: &mut self.agendas,
            decisions: &mut self.decisions,
            pursuers: &mut self.pursuers,
            orders: &mut self.orders,
            attractors: &mut self.attractors,
            lines: &mut self.lines,
            desires: &mut self.desires,
            people: &mut self.people,
            groups: &mut self.groups,
            survey: &mut self.survey,
            flood: &mut self.flood,
            near: &mut self.near,
            agents,
            locomotion,
            terrain,
            places,
            events,
            random,
            clock,
            seed,
        }
    }

    /// Gives decisions their budget for a step. Returns the part that optional ones must leave unspent: news gives
    /// everybody one, and none is urgent.
    pub fn open_budget(&mut self, agent_count: usize, route_budget: u32) -> i64 {
        let allowance = i64::from(route_budget) / 2 + BUDGET_PER_AGENT * agent_count as i64;
        self.survey.travel.budget = allowance + self.survey.travel.budget.clamp(-allowance / 2, 0);
        allowance / 3
    }

    /// Whether somebody stands undecided.
    pub fn is_pressed(&self) -> bool {
        self.decisions.is_pressed()
    }

    pub fn borrow_work(&mut self, loan: i64) {
        self.survey.travel.budget += loan;
    }

    /// Gives back what is left of a loan, and returns the part that was spent.
    pub fn settle_loan(&mut self, loan: i64) -> i64 {
        let unspent = self.survey.travel.budget.clamp(0, loan);
        self.survey.travel.budget -= unspent;
        loan - unspent
    }
}

impl Arbiter<'_> {
    /// Has the next agent in the queue decide, while the budget lasts; if that is optional, while more than `reserve`
    /// is left. Returns whether one did.
    pub fn decide_next(&mut self, reserve: i64) -> bool {
        if self.survey.travel.resume(self.terrain.map()).is_none() || self.survey.travel.budget <= 0 {
            return false;
        }
        let least = if self.survey.travel.budget > reserve { Urgency::Optional } else { Urgency::Pressing };
        let Some(agent) = self.decisions.next(self.agents, least) else { return false };
        self.survey.travel.budget -= DECISION;
        if self.decide(agent).is_none() {
            self.decisions.put_back(agent.id);
            return false;
        }
        self.survey.travel.turn_to(None);
        true
    }

    /// `None` if the budget ran out first.
    fn decide(&mut self, agent: Handle) -> Option<()> {
        let is_staying = self.agendas.activity(agent.id).is_staying();
        if let Some(visit) = self.stay_left_by_leader(agent) {
            self.decisions.dequeue(agent.id);
            self.finish_stay(agent, visit);
            return Some(());
        }
        if is_staying && !self.deliberation().0.is_in_need(agent) {
            self.decisions.dequeue(agent.id);
            return Some(());
        }
        if let Some((goal, on_arrival)) = self.groups.settle_leadership(agent, self.agents, self.agendas) {
            self.agendas.set_goal(self.agents, agent.index, goal, on_arrival);
            self.head_for_goal(agent);
        }
        let lingers = self.lingers(agent);
        let (deliberation, survey) = self.deliberation();
        let map = deliberation.influence_map(agent, survey);
        let (choice, following) = if let Some(choice) = deliberation.heed_needs(agent, &map, survey)? {
            (choice, deliberation.groups.bonds(agent.id).following)
        } else if is_staying {
            self.decisions.dequeue(agent.id);
            return Some(());
        } else if deliberation.agents.pose(agent.index).is_pinned() {
            (Choice::Goal, None)
        } else if lingers && !map.outlook.is_out_of_time() {
            self.decisions.dequeue(agent.id);
            self.decisions.set_alarm(agent.id, self.clock, 0.5);
            return Some(());
        } else {
            deliberation.choose(agent, &map, survey)?
        };
        self.decisions.note_decided(agent.id);
        self.groups.follow(agent.id, following);
        self.act_on(agent, choice);
        self.announce(agent);
        self.check_later(agent);
        Some(())
    }

    fn admission(&self) -> Admission<'_> {
        Admission { attractors: self.attractors, lines: self.lines, places: self.places }
    }

    fn deliberation(&mut self) -> (Deliberation<'_>, &mut Survey) {
        let deliberation = Deliberation {
            settings: self.settings,
            agendas: self.agendas,
            attractors: self.attractors,
            lines: self.lines,
            desires: self.desires,
            people: self.people,
            groups: self.groups,
            agents: self.agents,
            locomotion: self.locomotion,
            terrain: self.terrain,
            map: self.terrain.map(),
            places: self.places,
            now: self.clock.time(),
            seed: self.seed,
        };
        (deliberation, self.survey)
    }

    /// Whether a leader whose stay is over still has followers at theirs.
    fn lingers(&self, leader: Handle) -> bool {
        let (last, now) = (self.desires.of(leader.id).last, self.clock.time());
        let followers = self.groups.followers(leader.id, self.agendas);
        let visits = followers.filter_map(|(follower, _)| self.agendas.activity(follower).visit());
        let mut same = visits.filter(|visit| Some(visit.attractor) == last);
        matches!(self.agendas.activity(leader.id), Activity::Undecided)
            && same.any(|visit| visit.ends.is_some() || now < visit.booked + f64::from(visit.stay) + LINGERING)
    }

    /// Says what the end of a walk means.
    pub fn hear(&mut self, Report { index, outcome, .. }: Report) {
        let agent = self.agents.handle(index);
        match *self.agendas.activity(agent.id) {
            Activity::Goal => {
                self.order(agent, Order::Arrive);
                if outcome == Outcome::Complete && self.agendas.on_arrival(index) == OnArrival::Leave {
                    self.order(agent, Order::Leave);
                } else if outcome == Outcome::Complete {
                    self.take_posture(agent);
                }
            }
            Activity::Errand(errand) => self.reach_errand(agent, errand, outcome),
            _ => self.reach_attractor(agent, outcome),
        }
    }
}
