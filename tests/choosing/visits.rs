//! The walk and what has been seen tell in the choice of a visit.

use std::collections::BTreeSet;

use serde_json::json;
use throng::*;

use crate::stage::*;
use crate::support::*;
use crate::watching::*;

fn furthest_east(run: &mut Run, seconds: f32) -> f32 {
    let mut furthest = 0.0_f32;
    run.watch(seconds, |run| furthest = run.world.agents().fold(furthest, |most, agent| most.max(agent.position.x)));
    furthest
}

#[test]
fn nobody_walks_far_past_a_cafe_that_has_room_however_little() {
    for capacity in [20, 10] {
        for mut run in plays(&with(scene("far-cafe.toml"), "attractors/0/capacity", json!(capacity))) {
            assert!(furthest_east(&mut run, 80.0) < 20.0 && run.count(EventKind::Left) == 10);
        }
    }
    let literal = with(scene("far-cafe.toml"), "behavior/literal_influence", json!(true));
    assert!(furthest_east(&mut play(&literal), 80.0) > 40.0);
}

#[test]
fn a_far_place_is_still_worth_the_walk_if_it_is_the_only_one() {
    let mut run = play(&with(scene("far-cafe.toml"), "attractors/0/kind", json!("tea")));
    assert!(furthest_east(&mut run, 80.0) > 80.0 && run.count(EventKind::Left) == 0);
}

fn first_pictures(mut run: Run) -> usize {
    run.until(600.0, |run| heard(run, "visit_started").count() == 8);
    let bits = |event: &Event| if let EventKind::VisitStarted(id) = event.kind { id.to_bits() } else { 0 };
    heard(&run, "visit_started").map(bits).collect::<BTreeSet<_>>().len()
}

#[test]
fn the_first_eight_visits_are_to_eight_pictures() {
    let galleries = [1, 30, 59].map(|x| with(scene("gallery-ping-pong.toml"), "agents/0/position", json!([x, 10])));
    assert!(galleries.iter().flat_map(plays).all(|run| first_pictures(run) == 8));
    let literal = galleries.map(|own| first_pictures(play(&with(own, "behavior/literal_influence", json!(true)))));
    assert!(literal.iter().any(|&count| count < 6), "{literal:?}");
}

#[test]
fn visitors_face_their_picture() {
    let crowd = json!([{ "polygon": [[0, 0], [8, 0], [8, 10], [0, 10]], "count": 29, "desires": { "art": 1 } }]);
    for mut run in plays(&with(scene("gallery-ping-pong.toml"), "spawners", crowd)) {
        let (mut facing, mut all) = (0, 0);
        for _ in 0..150 {
            run.wait(1.0);
            for agent in ids(&run).into_iter().filter(|&agent| doing(&run, agent) == ActivityKind::Visiting) {
                let picture = run.world.attractor(run.world.progress(agent).unwrap().attractor.unwrap()).unwrap();
                (facing, all) = (facing + u32::from(degrees_off(&run, agent, picture.position) < 45.0), all + 1);
            }
        }
        assert!(all > 1500 && facing * 100 >= 95 * all, "{facing} of {all}");
    }
}

#[test]
fn a_far_booking_does_not_keep_a_place_empty_and_its_holder_is_served_too() {
    for mut run in plays(&scene("booked-but-empty.toml")) {
        run.until(15.0, |run| heard(run, "visit_started").count() > 0);
        run.until(25.0, |run| heard(run, "visit_started").count() == 3);
        all_leave(&mut run, 200.0);
        assert_eq!(heard(&run, "visit_started").count(), 6);
    }
}
