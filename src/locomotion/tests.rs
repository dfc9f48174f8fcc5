//! Locomotion on its own: orders in, reports out, and no world or behaviour.

use fearless_simd::Level;

use super::*;
use crate::agents::{AgentSettings, Events, Pose};
use crate::clock::Clock;
use crate::navigation::{Ground, Terrain};
use crate::places::Places;

const BUDGET: u32 = 10_000;

/// One agent at (2, 2), in a room with a wall from (9, 0) to (9, 7) and an island beside it.
struct Room {
    locomotion: Locomotion,
    agents: Agents,
    terrain: Terrain,
    events: Events,
    clock: Clock,
}

impl Room {
    fn new() -> Self {
        let wkt =
            "MULTIPOLYGON (((0 0, 9 0, 9 7, 10 7, 10 0, 20 0, 20 10, 0 10, 0 0)), ((0 12, 4 12, 4 16, 0 16, 0 12)))";
        let mut terrain = Terrain::new(Ground::from_wkt(wkt, &Default::default()).unwrap());
        let (mut locomotion, mut agents) = (Locomotion::default(), Agents::default());
        let place = terrain.snap("position", Vec3::new(2.0, 2.0, 0.0)).unwrap();
        agents.push(Pose::new(place, None), &AgentSettings { speed: Some(2.0), ..Default::default() }, 0);
        locomotion.add(&mut agents, 0, &mut terrain);
        Self { locomotion, agents, terrain, events: Events::default(), clock: Clock::new(30) }
    }

    fn order(&mut self, order: Order) -> AgentState {
        self.locomotion.obey(&mut vec![(0, order)], &mut self.agents, &mut self.events, &self.clock);
        self.locomotion.state(&self.agents, 0)
    }

    /// Steps until the walk is reported to be over.
    fn walk_to(&mut self, x: f32, y: f32) -> Outcome {
        let order = Order::GoTo { target: Vec3::new(x, y, 0.0), finish: Finish::Stop, region: None };
        assert_eq!(self.order(order), AgentState::Moving);
        let Self { locomotion, agents, terrain, events, clock } = self;
        let (places, level, dt) = (Places::default(), Level::new(), clock.step_seconds());
        loop {
            assert_eq!(locomotion.validate(agents, terrain.ground()), Ok(()));
            assert!(clock.time() < 30.0, "still at {}", agents.position(0));
            locomotion.plan_routes(agents, terrain.map(), &places, clock.time(), BUDGET);
            locomotion.follow_routes(agents, terrain, &places, clock, level, false);
            agents.sort(false);
            agents.steer(level, false, dt);
            clock.steps += 1;
            locomotion.move_agents(agents, terrain.ground(), &places, dt, level, false);
            if let Some(report) = locomotion.next_report(0, agents, terrain, &places, events, clock) {
                return report.outcome;
            }
        }
    }
}

#[test]
fn a_walk_round_a_wall_ends_in_a_report_and_only_an_order_says_what_that_means() {
    let mut room = Room::new();
    assert_eq!(room.walk_to(17.0, 2.0), Outcome::Complete);
    // Two legs of 8.6 m and the wall's metre, at 2 m/s.
    assert!((9.0..10.5).contains(&room.clock.time()), "{}", room.clock.time());
    assert!(room.agents.position(0).distance(Vec3::new(17.0, 2.0, 0.0)) < 0.3);
    assert_eq!((room.locomotion.state(&room.agents, 0), room.events.poll().count()), (AgentState::Moving, 0));
    assert_eq!(
        [Order::Stay, Order::Wait, Order::Arrive].map(|order| room.order(order)),
        [AgentState::Visiting, AgentState::Idle, AgentState::Arrived]
    );
    assert_eq!(room.events.poll().count(), 1);
}

#[test]
fn a_walk_to_an_island_is_reported_as_cut_off() {
    let mut room = Room::new();
    assert_eq!(room.walk_to(2.0, 14.0), Outcome::Partial);
    assert_eq!(room.order(Order::Arrive), AgentState::Partial);
    assert!(room.agents.position(0).y > 9.4);
}

#[test]
fn a_walker_that_nobody_will_find_a_route_for_is_found() {
    let mut room = Room::new();
    room.order(Order::GoTo { target: Vec3::new(17.0, 2.0, 0.0), finish: Finish::Stop, region: None });
    room.locomotion.queue = RouteQueue::default();
    let fault = room.locomotion.validate(&room.agents, room.terrain.ground()).unwrap_err();
    assert!(fault.to_string().contains("is in no queue"), "{fault}");
}
