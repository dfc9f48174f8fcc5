//! The arbiter on its own: reports in, orders out, and nobody who walks.

use glam::Vec3;
use rand::SeedableRng;

use super::*;
use crate::agents::{AgentSettings, Events, Pose};
use crate::locomotion::{Order, Report};
use crate::navigation::{Outcome, Terrain};
use crate::places::Places;
use crate::random::Random;

const EXIT: Vec3 = Vec3::new(19.0, 5.0, 0.0);
const STALL: Vec3 = Vec3::new(6.0, 5.0, 0.0);

/// A room with a stall that serves one person at a time, for 5 s.
struct Market {
    behavior: Behavior,
    agents: Agents,
    locomotion: Locomotion,
    terrain: Terrain,
    places: Places,
    events: Events,
    random: Random,
    clock: Clock,
}

impl Market {
    fn new() -> Self {
        let ground = Ground::from_wkt("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", &Default::default()).unwrap();
        let mut market = Self {
            behavior: Behavior::default(),
            agents: Agents::default(),
            locomotion: Locomotion::default(),
            terrain: Terrain::new(ground),
            places: Places::default(),
            events: Events::default(),
            random: Random::seed_from_u64(1),
            clock: Clock::new(30),
        };
        let stall = AttractorDef { position: STALL, capacity: 1, stay: [5.0; 2], ..Default::default() };
        market.put(|arbiter| _ = arbiter.add_attractor(stall));
        market
    }

    /// Puts a matter to the arbiter, and lets it make the decisions that follow. Returns its orders.
    fn put(&mut self, matter: impl FnOnce(&mut Arbiter)) -> Vec<Order> {
        let Self { behavior, agents, locomotion, terrain, places, events, random, clock } = self;
        behavior.open_budget(agents.len(), 100_000);
        let mut arbiter =
            behavior.arbiter(Situation { agents, locomotion, terrain, places, events, random, clock, seed: 1 });
        matter(&mut arbiter);
        arbiter.ring_alarms();
        while arbiter.decide_next(0) {}
        let orders = behavior.orders().drain(..).map(|(_, order)| order).collect();
        assert_eq!(behavior.validate(agents, places, terrain.ground()), Ok(()));
        orders
    }

    /// Somebody who is bound for the exit, and leaves there.
    fn admit(&mut self, desires: &[Desire]) -> Vec<Order> {
        let place = self.terrain.snap("position", Vec3::new(2.0, 5.0, 0.0)).unwrap();
        let agent = self.agents.push(Pose::new(place, None), &AgentSettings::default(), 0);
        self.locomotion.add(&mut self.agents, agent.index, &mut self.terrain);
        let intentions = Intentions {
            goal: Goal::Point(EXIT),
            on_arrival: OnArrival::Leave,
            facing: Default::default(),
            character: &Character::default(),
            desires,
            deadline: None,
            destination_desire: DESTINATION_DESIRE,
            groups: &[],
            loyalty: 1.0,
        };
        self.put(|arbiter| arbiter.add(agent, intentions))
    }

    fn report(&mut self, outcome: Outcome) -> Vec<Order> {
        self.put(|arbiter| arbiter.hear(Report::of(0, outcome)))
    }

    fn occupancy(&self) -> u32 {
        self.behavior.attractors().table().iter().map(|(_, stall)| stall.occupancy()).sum()
    }
}

fn sends_to(orders: &[Order], point: Vec3) -> bool {
    matches!(orders.last(), Some(Order::GoTo { target, .. }) if target.distance(point) < 1.5)
}

#[test]
fn only_one_who_has_reached_its_goal_leaves() {
    for (outcome, orders) in
        [(Outcome::Complete, &[Order::Arrive, Order::Leave][..]), (Outcome::Partial, &[Order::Arrive])]
    {
        let mut market = Market::new();
        assert!(sends_to(&market.admit(&[]), EXIT));
        assert_eq!(market.report(outcome), orders);
    }
}

#[test]
fn a_desire_comes_before_the_goal_and_a_stay_is_seen_through() {
    let mut market = Market::new();
    assert!(sends_to(&market.admit(&[Desire { kind: 0, weight: 1.0 }]), STALL));
    let orders = vec![Order::Wait, Order::Stay, Order::Face(STALL.truncate())];
    assert_eq!((market.report(Outcome::Complete), market.occupancy()), (orders, 1));
    let agent = market.agents.handle(0);
    assert_eq!(market.put(|arbiter| arbiter.set_desires(agent, &[], None)), []);
    market.clock.steps += 6 * 30;
    assert!(sends_to(&market.put(|_| {}), EXIT));
    assert_eq!(market.occupancy(), 0);
}

#[test]
fn a_place_that_is_booked_for_nobody_is_found() {
    let mut market = Market::new();
    let stall = market.behavior.attractors.table().ids().next().unwrap();
    market.behavior.attractors.book(stall);
    assert!(market.behavior.validate(&market.agents, &market.places, market.terrain.ground()).is_err());
}
