//! Jams that steering alone never sorts out.

use serde_json::{Value, json};
use throng::*;

use crate::stage::*;
use crate::support::*;

/// Two crowds of mixed priority that meet in a corridor for one.
fn opposed(count: usize, seed: u64) -> Value {
    let side = |x: f32, to: f32| {
        let polygon = [[x, -3.0], [x + 5.0, -3.0], [x + 5.0, 3.0], [x, 3.0]];
        json!({ "polygon": polygon, "count": count, "target": [to, 0], "priority": [0, 100] })
    };
    let scene = with(with(scene("corridor-for-one.toml"), "agents", json!([])), "seed", json!(seed));
    with(scene, "spawners", json!([side(0.0, 15.0), side(11.0, 1.0)]))
}

#[test]
fn a_jam_is_cleared_by_walking_whatever_the_priorities() {
    let mut recoveries = 0;
    for seed in 1..5 {
        let mut run = play(&opposed(15, seed));
        let mut last: Vec<AgentInfo> = Vec::new();
        run.until(150.0, |run| {
            for before in &last {
                let stride = run.world.agent(before.id).map_or(0.0, |now| now.position.distance(before.position));
                assert!(stride < 1.4 / 30.0, "{before:?} jumped {stride} m");
            }
            last = run.world.agents().collect();
            last.is_empty()
        });
        recoveries += run.world.recovery_count();
    }
    assert!(recoveries > 0);
}

#[test]
fn crowds_take_turns_at_a_long_corridor_with_no_room_to_pass() {
    for (length, width, seed) in [(40.0, 0.6, 1), (40.0, 0.78, 2), (15.0, 0.45, 3), (90.0, 0.6, 4)] {
        let rooms = [rectangle(-8.0, -4.0, 0.0, 4.0), rectangle(length, -4.0, length + 8.0, 4.0)];
        let rings = rooms
            .iter()
            .chain([&rectangle(0.0, -width / 2.0, length, width / 2.0)])
            .map(|ring| crate::trial::polygon(ring.iter().map(|&[x, y]| DVec3::new(x.into(), y.into(), 0.0))))
            .collect::<Vec<_>>();
        let mut run = Run::on(Ground::from_polygons(&rings, &GroundDef::default()).unwrap());
        for (left, goal) in [(-7.0, length + 7.0), (length + 1.0, -7.0)] {
            let starts = scatter(40, at(left, -3.0), at(left + 6.0, 3.0), 0.5, seed);
            run.spawn_all(starts.into_iter().map(|start| leaving(bound_for(person(start), at(goal, 0.0)))));
        }
        // Each passes in 2 s, and the corridor is walked from end to end a few times.
        let seconds = all_leave(&mut run, 80.0 * 2.0 + 5.0 * length / 1.34);
        println!("{length} m by {width} m: {seconds} s, {} recoveries", run.world.recovery_count());
    }
}

#[test]
fn a_packed_crowd_that_stands_in_a_doorway_lets_somebody_through() {
    let mut run = Run::new(&walled(9.0, 0.4, &[(0.0, 0.8)]));
    run.spawn_all(lattice(at(0.52, -3.05), 8, 11, 0.61).into_iter().map(idler));
    let mut def = walker(at(-4.0, 0.0), at(8.0, 0.0));
    def.settings.priority = 0;
    let id = run.spawn(def);
    run.until(60.0, |run| run.agent(id).state == AgentState::Arrived);
}

#[test]
fn a_world_that_is_saved_during_a_turn_goes_on_as_if_it_had_not_been() {
    let mut run = play(&opposed(15, 1));
    run.until(60.0, |run| run.world.recovery_count() > 0);
    run.wait(0.5);
    let (mut copy, _) = World::from_snapshot(&run.world.save().unwrap(), &WorldDef::default()).unwrap();
    for _ in 0..600 {
        run.step();
        copy.step_validated();
    }
    assert_eq!((copy.state_hash(), copy.recovery_count()), (run.world.state_hash(), run.world.recovery_count()));
}
