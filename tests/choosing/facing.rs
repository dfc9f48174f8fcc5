//! What people face, by default and when the host says.

use std::f32::consts::FRAC_PI_2;

use serde_json::json;
use throng::*;

use crate::stage::*;
use crate::support::*;
use crate::watching::*;

#[test]
fn a_goals_facing_is_taken_on_arrival_and_ends_with_that_goal() {
    let mut run = Run::open();
    let mut def = bound_for(person(Vec3::ZERO), at(5.0, 0.0));
    def.facing = Facing::Toward(Vec2::new(5.0, -9.0));
    let agent = run.spawn(def);
    run.wait(2.0);
    assert!(run.agent(agent).heading.x > 0.99);
    run.wait(5.0);
    assert!(degrees_off(&run, agent, at(5.0, -9.0)) < 1.0);

    run.world.set_goal(agent, Goal::Point(at(5.0, 5.0)), OnArrival::Stay).unwrap();
    run.wait(7.0);
    assert!(run.world.facing(agent) == Ok(Facing::Anywhere) && run.agent(agent).heading.y > 0.99);
    run.world.set_facing(agent, Facing::Along(0.0)).unwrap();
    run.wait(1.5);
    assert!(run.agent(agent).heading.x > 0.999);
}

#[test]
fn the_host_turns_whoever_stands_smoothly_and_on_the_spot() {
    let mut run = Run::open();
    let agents = [run.spawn(person(Vec3::ZERO)), run.spawn(pinned(at(9.0, 0.0)))];
    run.wait(5.0);
    agents.iter().for_each(|&agent| run.world.turn(agent, Facing::Along(3.0)).unwrap());
    let mut before = agents.map(|agent| run.agent(agent));
    run.watch(2.0, |run| {
        for last in &mut before {
            let now = run.agent(last.id);
            assert!(now.position == last.position && now.heading.angle_to(last.heading).abs() < 0.11);
            *last = now;
        }
    });
    assert!(before.iter().all(|agent| (agent.heading.to_angle() - 3.0).abs() < 0.01));
    run.wait(1.0);
    assert_eq!(run.world.timings().active_agents, 0);
}

#[test]
fn sitters_face_what_their_seat_their_region_or_its_attractor_says() {
    let cinema = with(scene("groups-take-seats.toml"), "spawners/0/count", json!(8));
    let seats = cinema["regions"][0]["seats"].as_array().unwrap().len();
    let screen = json!([{ "name": "screen", "region": "cinema", "position": [27, 19] }]);
    let cases = [
        ("regions/0/face", json!([50, 10]), at(50.0, 10.0)),
        ("regions/0/face", json!(180), at(-1e5, 10.0)),
        ("regions/0/seat_headings", json!(vec![-90; seats]), at(27.0, -1e5)),
        ("attractors", screen, at(27.0, 19.0)),
        ("spawners/0/face", json!([0, 0]), Vec3::ZERO),
    ];
    for (key, value, focus) in cases {
        let mut run = play(&with(cinema.clone(), key, value));
        run.wait(45.0);
        assert!(ids(&run).into_iter().all(|agent| degrees_off(&run, agent, focus) < 1.0), "{key}");
    }
}

#[test]
fn an_attractors_visitors_face_what_it_says() {
    let gallery = with(scene("gallery-ping-pong.toml"), "attractors/0/face", json!(90));
    let mut run = play(&gallery);
    run.wait(14.0);
    let visitor = ids(&run)[0];
    assert_eq!(
        (doing(&run, visitor), run.world.activity(visitor).unwrap().subject),
        (ActivityKind::Visiting, load(&gallery).names.kind("art"))
    );
    assert!((run.agent(visitor).heading.to_angle() - FRAC_PI_2).abs() < 0.02);
}

#[test]
fn bad_facings_headings_and_lines_are_refused() {
    let mut run = Run::open();
    let agent = run.spawn(person(Vec3::ZERO));
    let message = |result: Result<()>| result.unwrap_err().to_string();
    assert_eq!(
        message(run.world.turn(agent, Facing::Along(f32::NAN))),
        "facing is NaN, but must be from -1000 to 1000"
    );
    assert!(message(run.world.set_facing(agent, Facing::Toward(Vec2::INFINITY))).starts_with("facing"));
    let mut def = RegionDef::default();
    (def.polygon, def.seats, def.seat_headings) =
        (outline(&rectangle(0.0, 0.0, 2.0, 2.0)), vec![Vec2::ONE], vec![0.0; 2]);
    assert_eq!(message(run.world.add_region(&def).map(drop)), "there are 2 seat_headings, but must be none or 1");
    let mut def = AttractorDef::default();
    def.line = vec![Vec2::ZERO; 257];
    assert_eq!(
        message(run.world.add_attractor(&def).map(drop)),
        "the number of corners of line is 257, but must be from 0 to 256"
    );
    assert_eq!(
        (run.world.facing(agent), run.world.regions().count(), run.world.attractors().count()),
        (Ok(Facing::Anywhere), 0, 0)
    );
}
