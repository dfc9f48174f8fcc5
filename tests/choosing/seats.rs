//! Rows fill and empty in any order, and sitters stay put.

use std::collections::HashMap;

use rand::seq::SliceRandom;
use serde_json::json;
use throng::*;

use crate::stage::*;
use crate::support::*;

/// Fails if anybody who has been seated for a second moves at all.
#[derive(Default)]
struct Usher(HashMap<AgentId, (f32, Vec3)>);

impl Usher {
    /// Returns how many sit.
    fn watch(&mut self, run: &Run) -> usize {
        let sitters: Vec<_> =
            run.world.agents().zip(run.world.activities()).filter(|(_, doing)| doing.is_seated).collect();
        self.0.retain(|id, _| sitters.iter().any(|(agent, _)| agent.id == *id));
        for (agent, _) in &sitters {
            let (since, seat) = self.0.entry(agent.id).or_insert((run.time(), agent.position));
            assert!(run.time() < *since + 1.0 || *seat == agent.position, "a sitter was moved: {agent:?}");
            *seat = agent.position;
        }
        sitters.len()
    }

    fn seat(&mut self, run: &mut Run, count: usize, seconds: f32) {
        run.until(seconds, |run| self.watch(run) == count);
        run.watch(2.0, |run| assert_eq!(self.watch(run), count));
        let seats = run.world.seats(run.world.regions().next().unwrap()).unwrap();
        let taken =
            seats.iter().filter(|seat| seat.holder.is_some_and(|own| run.position(own).distance(seat.position) < 0.1));
        assert_eq!(taken.count(), count);
    }

    /// Sends everybody to an exit in a random order, one in so many seconds.
    fn dismiss(&mut self, run: &mut Run, exit: Vec3, pause: f32, seconds: f32) {
        let mut audience = ids(run);
        audience.shuffle(&mut random(run.world.step_count()));
        let limit = run.time() + pause * audience.len() as f32 + seconds;
        // One who gets up may have somebody in front of its knees.
        run.checked = pause == 0.0;
        for agent in audience {
            run.world.set_goal(agent, Goal::Point(exit), OnArrival::Leave).unwrap();
            run.watch(pause, |run| _ = self.watch(run));
        }
        run.until(limit, |run| self.watch(run) == 0 && run.world.agent_count() == 0);
    }
}

#[test]
fn a_row_for_one_fills_and_empties_in_any_order() {
    for (count, rate) in [(12, 0.3), (15, 0.0)] {
        let row = with(with(scene("seat-row.toml"), "spawners/0/count", json!(count)), "spawners/0/rate", json!(rate));
        for (mut run, pause) in plays(&row).zip([0.0, 0.5, 3.0, 15.0]) {
            let mut usher = Usher::default();
            usher.seat(&mut run, count, 70.0);
            let exit = run.position(ids(&run)[0]).with_x(15.0);
            usher.dismiss(&mut run, exit, pause, 40.0);
        }
    }
}

#[test]
fn a_sitter_is_solid_to_whoever_has_room_to_go_round() {
    let mut run = play(&with(scene("groups-take-seats.toml"), "spawners/0/count", json!(1)));
    Usher::default().seat(&mut run, 1, 40.0);
    let seat = run.position(ids(&run)[0]);
    let walker = run.spawn(leaving(bound_for(person(seat - Vec3::X * 5.0), seat + Vec3::X * 5.0)));
    run.until(55.0, |run| {
        run.world.agent(walker).inspect(|agent| assert!(agent.position.distance(seat) > 0.39)).is_err()
    });
}

#[test]
fn one_who_goes_to_the_toilet_sits_down_again() {
    let mut row =
        with(scene("seat-row.toml"), "spawners/0/needs", json!({ "toilet": { "decay": 0.003, "refill": 0.1 } }));
    let toilets = json!({ "name": "wc", "polygon": [[14, 0], [16, 0], [16, 2], [14, 2]], "spots": 2, "functions": { "toilet": 5 } });
    row["regions"].as_array_mut().unwrap().push(toilets);
    for mut run in plays(&row) {
        let mut usher = Usher::default();
        run.checked = false;
        run.until(400.0, |run| {
            usher.watch(run);
            run.events.iter().filter(|event| event.kind.name() == "need_ended").count() >= 8
        });
        for agent in ids(&run) {
            let mut character = run.world.character(agent).unwrap();
            character.needs[0].decay = 0.0;
            run.world.set_character(agent, &character).unwrap();
        }
        usher.seat(&mut run, 12, 600.0);
    }
}

#[test]
#[cfg_attr(not(has_test_data), ignore = "needs THRONG_TEST_DATA")]
fn a_lecture_in_a_real_hall() {
    let file = data("floorplans/BUW.wkt");
    let ground = Ground::from_wkt(&std::fs::read_to_string(&file).unwrap(), &GroundDef::default()).unwrap();
    // Across the hall, the ground breaks off at each desk. The seats lie midway between two.
    let mut probe = world(ground);
    let mut is_floor = |y: &f32| probe.nearest_point(at(19.0, *y)).unwrap().distance(at(19.0, *y)) < 1e-3;
    let across: Vec<(f32, bool)> = (2490..3500).map(|y| y as f32 / 100.0).map(|y| (y, is_floor(&y))).collect();
    let gaps = across.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 && run.len() > 40);
    let rows: Vec<f32> = gaps.map(|gap| gap[gap.len() / 2].0).collect();
    let seats: Vec<[f32; 2]> =
        rows.iter().flat_map(|&y| (0..16).map(move |seat| [14.3 + 0.65 * seat as f32, y])).collect();
    assert_eq!(seats.len(), 12 * 16);
    let hall = json!({ "name": "hall", "polygon": [[12, 22.5], [26.8, 22.5], [26.8, 37], [12, 37]], "clearance": 0.2, "seats": seats });
    for (seed, rate, pause) in [(1, 0.0, 0.0), (2, 2.0, 0.3), (3, 0.7, 1.0)] {
        let students = json!({ "polygon": [[28, 20], [36, 20], [36, 33], [28, 33]], "count": 120, "rate": rate, "target": "hall" });
        let mut run =
            play(&json!({ "seed": seed, "ground": { "file": file }, "regions": [hall], "spawners": [students] }));
        let mut usher = Usher::default();
        usher.seat(&mut run, 120, 260.0);
        // The open floor is at the lectern.
        assert!(run.world.agents().all(|agent| agent.heading.y < -0.99));
        usher.dismiss(&mut run, at(31.0, 20.0), pause, 200.0);
    }
}
