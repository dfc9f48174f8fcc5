//! People in each other's way.

use std::collections::HashMap;

use serde_json::json;
use throng::*;

use crate::stage::*;

#[test]
fn two_get_past_each_other_in_a_corridor_for_one_without_the_last_resort() {
    for (radius, inset) in [(0.35, 0.0), (0.4, 0.0), (0.335, 0.0), (0.5, 0.0), (0.6, 0.25), (0.5, 0.3)] {
        for (left, right) in [(0.0, 0.0), (1.0, -0.4), (-2.0, -1.5), (0.2, 0.3)] {
            let scene = with(scene("corridor-for-one.toml"), "defaults/radius", json!(radius));
            let scene = with(with(scene, "ground/inset", json!(inset)), "agents/0/position/1", json!(left));
            let mut run = play(&with(scene, "agents/1/position/1", json!(right)));
            all_leave(&mut run, 30.0);
            assert_eq!(run.world.recovery_count(), 0, "radius {radius}, inset {inset}, from {left} and {right}");
        }
    }
}

#[test]
fn crowds_take_turns_at_a_corridor_for_one() {
    for (radius, count, seed) in [(0.35, 5, 1), (0.4, 5, 2), (0.335, 8, 3), (0.35, 20, 4), (0.38, 20, 5)] {
        let side = |x: f32, to: f32| json!({ "polygon": [[x, -3], [x + 5.0, -3], [x + 5.0, 3], [x, 3]], "count": count, "target": [to, 0] });
        let scene = with(
            with(scene("corridor-for-one.toml"), "agents", json!([])),
            "spawners",
            json!([side(0.0, 15.0), side(11.0, 1.0)]),
        );
        let mut run = play(&with(with(scene, "defaults/radius", json!(radius)), "seed", json!(seed)));
        all_leave(&mut run, 40.0 + 4.0 * count as f32);
    }
}

#[test]
fn two_who_go_the_same_way_get_over_a_link() {
    for (scene, _) in both_images(scene("link-two-people.json")) {
        let mut run = play(&scene);
        all_leave(&mut run, 25.0);
        assert_eq!(run.world.recovery_count(), 0);
    }
}

#[test]
fn crowds_get_over_a_link_both_ways() {
    let one_way = |start, end| json!({ "start": start, "end": end, "two_way": false });
    let pair = |apart: f32| {
        json!([
            one_way([11.5, 6.0, 0.0], [20.5, 6.0, 4.0]),
            one_way([20.5, 6.0 + apart, 4.0], [11.5, 6.0 + apart, 0.0])
        ])
    };
    let two_way = scene("link-two-way.json")["links"].clone();
    for (seed, links) in [(15, two_way.clone()), (2, two_way), (3, pair(0.0)), (4, pair(0.5)), (5, pair(1.2))] {
        all_leave(&mut play(&with(with(scene("link-two-way.json"), "links", links), "seed", json!(seed))), 200.0);
    }
}

#[test]
fn a_large_body_gets_through_an_idle_crowd() {
    for (radius, priority) in [(2.0, 100), (1.0, 100), (3.0, 100), (2.0, 50)] {
        let scene = with(scene("big-body.json"), "agents/0/radius", json!(radius));
        let mut run = play(&with(scene, "agents/0/priority", json!(priority)));
        let giant = ids(&run)[0];
        run.until(35.0, |run| run.agent(giant).state == AgentState::Arrived);
    }
}

#[test]
fn two_streams_share_the_mouth_of_a_corridor() {
    for seed in 1..4 {
        for (scene, image) in both_images(with(scene("corner-mouth.toml"), "seed", json!(seed))) {
            let (mut run, mut starts, mut trips) = (play(&scene), HashMap::new(), [Vec::new(), Vec::new()]);
            run.until(150.0, |run| run.count(EventKind::Left) == 150);
            for event in &run.events {
                match event.kind {
                    EventKind::Spawned => _ = starts.insert(event.agent, event.time),
                    EventKind::Left => {
                        trips[usize::from(event.position.x > 0.0)].push(event.time - starts[&event.agent])
                    }
                    _ => {}
                }
            }
            for mut trips in trips {
                trips.sort_by(f64::total_cmp);
                println!("seed {seed}, image {image}: {:.1} s", trips[71]);
                assert!(trips[71] <= 50.0);
            }
        }
    }
}
