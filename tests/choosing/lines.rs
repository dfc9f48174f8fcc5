//! Those who find a place full stand in line.

use std::collections::HashMap;

use serde_json::{Value, json};
use throng::*;

use crate::stage::*;
use crate::support::*;
use crate::watching::*;

fn in_line(run: &Run) -> Vec<AgentId> {
    ids(run).into_iter().filter(|&agent| doing(run, agent) == ActivityKind::Queueing).collect()
}

/// Those in line who are not shuffling forward.
fn standing(run: &Run) -> Vec<Vec2> {
    let still = in_line(run).into_iter().map(|agent| run.agent(agent)).filter(|agent| agent.state == AgentState::Idle);
    still.map(|agent| Vec2::new(agent.position.x, agent.position.y.abs())).collect()
}

/// Nobody leaves it, or its line, for minutes.
fn slow_cafe() -> Value {
    with(with(scene("full-cafe.toml"), "attractors/0/stay", json!(300)), "behavior/patience", json!(3000))
}

/// The cafe's people, who come to see to a need instead.
fn full_toilets() -> Value {
    let toilets =
        with(with(scene("full-cafe.toml"), "attractors", json!([])), "regions/0/functions", json!({ "toilet": 5 }));
    with(with(toilets, "spawners/0/desires", json!({})), "spawners/0/needs", json!({ "toilet": { "level": 0.1 } }))
}

#[test]
fn a_full_place_has_a_line_along_the_wall_and_serves_all_in_order() {
    // Errands all take as long, so that eight may be coming as eight are going.
    let (cafe, toilets) = (scene("full-cafe.toml"), full_toilets());
    for (mut run, most) in plays(&cafe).map(|run| (run, 11)).chain(plays(&toilets).map(|run| (run, 16))) {
        let (mut joined, mut served, mut longest) = (HashMap::new(), Vec::new(), 0);
        run.until(520.0, |run| {
            assert!(run.world.agents().filter(|agent| agent.position.y.abs() > 10.3).count() <= most);
            let (line, now) = (in_line(run), run.time());
            served.extend(joined.extract_if(|agent, _| !line.contains(agent)).map(|(_, time): (_, f32)| (now, time)));
            line.iter().for_each(|&agent| _ = joined.entry(agent).or_insert(now));
            longest = longest.max(line.len());
            for at in standing(run) {
                let to_wall = (10.0 - at.y).min(at.y).min(at.x).min(40.0 - at.x);
                assert!((0.0..1.0).contains(&to_wall) && at.distance(Vec2::new(19.0, 10.0)) > 1.0, "{at} at {now} s");
            }
            now > 60.0 && run.world.agent_count() == 0
        });
        served.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert!(longest > 25 && served.is_sorted_by_key(|&(_, joined)| joined), "{served:?}");
        assert_eq!(heard(&run, "visit_started").chain(heard(&run, "need_started")).count(), 50);
    }
}

#[test]
fn a_line_faces_forward_leaves_other_doors_free_and_is_what_the_host_reads() {
    let doors =
        [8.4, 12.4, 18.4, 24.4, 28.4].map(|x| format!("(({x} 9.9, {0} 9.9, {0} 10.4, {x} 10.4, {x} 9.9))", x + 1.2));
    let rooms = "((15 10.3, 23 10.3, 23 17, 15 17, 15 10.3)), ((7 10.3, 14 10.3, 14 17, 7 17, 7 10.3)), ((24 10.3, 31 10.3, 31 17, 24 17, 24 10.3))";
    let wkt = format!("MULTIPOLYGON (((0 0, 40 0, 40 10, 0 10, 0 0)), {rooms}, {})", doors.join(", "));
    let mut run = play(&with(slow_cafe(), "ground/wkt", json!(wkt)));
    run.wait(100.0);
    let line = run.world.attractor_line(run.world.attractors().next().unwrap()).unwrap().to_vec();
    assert!(line.len() == 42 && line.iter().all(|at| at.y < 10.0));
    for door in [9.0, 13.0, 19.0, 25.0, 29.0] {
        assert!(line.iter().all(|at| at.y < 8.0 || (at.x - door).abs() > 0.9), "{line:?}");
    }
    for pair in line.windows(2) {
        let agent = in_line(&run).into_iter().find(|&agent| run.position(agent).distance(pair[1]) < 0.36).unwrap();
        assert!(degrees_off(&run, agent, pair[0]) < 5.0);
    }
}

#[test]
fn a_line_follows_the_hosts_corners_and_moves_when_they_do() {
    let corners = [[21.0, 9.0], [27.0, 9.0], [27.0, 7.0], [21.0, 7.0]];
    let cafe = with(slow_cafe(), "spawners/0/count", json!(24));
    for owner in ["attractors/0/line", "regions/0/line"] {
        let mut run = play(&with(cafe.clone(), owner, json!(corners)));
        run.wait(60.0);
        let is_on =
            |at: &Vec2| corners.windows(2).any(|side| distance_to_segment(*at, side[0].into(), side[1].into()) < 0.36);
        assert!(standing(&run).len() == 16 && standing(&run).iter().all(is_on));

        let id = run.world.attractors().next().unwrap();
        let mut def = run.world.attractor(id).unwrap().clone();
        def.line = vec![Vec2::new(15.0, 3.0), Vec2::new(2.0, 3.0)];
        run.world.set_attractor(id, &def).unwrap();
        run.wait(40.0);
        assert!(standing(&run).len() == 16 && standing(&run).iter().all(|at| (at.y - 3.0).abs() < 0.36));
    }
}

#[test]
fn a_kiosks_line_runs_along_a_street_and_not_across_it() {
    for y in [1, 3, 5] {
        let street =
            with(scene("booked-but-empty.toml"), "ground/wkt", json!("POLYGON ((0 0, 400 0, 400 6, 0 6, 0 0))"));
        let kiosk = json!([{ "name": "kiosk", "position": [30, y], "capacity": 1, "stay": 100 }]);
        let people = json!([{ "polygon": [[0, 0], [4, 0], [4, 6], [0, 6]], "count": 6, "rate": 1 }]);
        let mut run = play(&with(with(street, "attractors", kiosk), "spawners", people));
        run.wait(45.0);
        let across: Vec<f32> = standing(&run).iter().map(|at| at.y).collect();
        let leaves_half_free = across.iter().all(|&y| y < 3.0) || across.iter().all(|&y| y > 3.0);
        assert!(across.len() == 5 && leaves_half_free, "{across:?}");
    }
}

#[test]
fn people_give_up_by_patience_and_by_deadline() {
    let slow = [with(scene("full-cafe.toml"), "attractors/0/stay", json!(100)), full_toilets()];
    for place in slow {
        let mut run = play(&with(place.clone(), "spawners/0/deadline", json!(260)));
        run.until(260.0, |run| run.time() > 60.0 && run.world.agent_count() == 0);
        assert!((8..50).contains(&heard(&run, "visit_started").chain(heard(&run, "need_started")).count()));

        let (mut run, mut waited) = (play(&with(place, "behavior/patience", json!(30))), HashMap::new());
        run.watch(120.0, |run| {
            let line = in_line(run);
            waited.retain(|agent, _| line.contains(agent));
            line.into_iter().for_each(|agent| *waited.entry(agent).or_insert(0) += 1);
            assert!(waited.values().all(|&steps| steps < 32 * 30));
        });
    }
}

#[test]
fn a_family_stands_in_line_together_and_goes_in_together() {
    for mut run in plays(&with(
        with(scene("full-cafe.toml"), "spawners/0/group_size", json!([2, 4])),
        "spawners/0/count",
        json!(27),
    )) {
        run.wait(45.0);
        let all = families(&run);
        let waiting: Vec<_> = all.iter().filter(|family| in_line(&run).contains(&family[0])).collect();
        assert!(
            waiting.len() > 3
                && waiting
                    .iter()
                    .all(|family| extent(&run, family) < 3.0
                        && family.iter().all(|member| in_line(&run).contains(member)))
        );
        all_leave(&mut run, 400.0);
        for family in all {
            let starts: Vec<f64> = heard(&run, "visit_started")
                .filter(|event| family.contains(&event.agent))
                .map(|event| event.time)
                .collect();
            assert!(starts.len() == family.len() && starts[starts.len() - 1] < starts[0] + 10.0, "{starts:?}");
        }
    }
}

#[test]
fn one_who_sets_out_from_rest_has_no_turn_until_it_gets_there() {
    let mut run = play(&with(full_toilets(), "spawners/0/count", json!(10)));
    let mut def = bound_for(person(at(37.0, 2.0)), at(38.0, 2.0));
    def.character.needs = vec![Need::TOILET];
    (def.character.needs[0].level, def.character.needs[0].decay) = (Some(0.45), 0.01);
    let agent = run.spawn(def);
    run.until(50.0, |run| doing(run, agent) == ActivityKind::Queueing);
    assert!(run.position(agent).x < 25.0, "{}", run.position(agent));
}

#[test]
fn the_example_in_the_manual_sells_tickets_and_seats_everybody() {
    let page = include_str!("../../docs/lines-and-seats.md");
    let example = page.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    let mut run = play(&toml::from_str(example).unwrap());
    run.until(30.0, |run| in_line(run).len() >= 3);
    run.until(120.0, |run| run.world.activities().all(|doing| doing.is_seated));
    run.wait(2.0);
    assert!(ids(&run).iter().all(|&agent| degrees_off(&run, agent, at(29.0, 5.0)) < 5.0));
}

#[test]
fn a_tour_by_the_wall_passes_a_line_on_its_open_side() {
    for (cafe, side) in both_images(slow_cafe()) {
        let mut run = play(&cafe);
        run.wait(60.0);
        let way = (standing(&run).iter().find(|at| at.y > 9.0).unwrap().x - 19.0).signum();
        let tour = run.world.add_group(&GroupDef::default()).unwrap();
        let set_out = |place: u8| {
            let from = at(19.0 - (2.0 + 0.6 * f32::from(place)) * way, 9.75 * side);
            let mut member = walker(from, at(19.0 + 18.0 * way, 9.75 * side));
            member.groups = vec![tour];
            run.world.spawn(&member).unwrap()
        };
        let members: Vec<AgentId> = (0..8).map(set_out).collect();
        run.until(90.0, |run| {
            let (line, positions) = (standing(run), || members.iter().map(|&member| run.position(member)));
            let is_behind =
                |here: &Vec3| line.iter().any(|at| (at.x - here.x).abs() < 0.2 && (8.5..here.y.abs()).contains(&at.y));
            assert_eq!(positions().find(is_behind), None);
            positions().all(|here| (here.x - 19.0) * way > 10.0)
        });
    }
}

#[test]
fn a_line_ends_with_its_place() {
    let mut run = play(&full_toilets());
    run.wait(40.0);
    let toilets = run.world.regions().next().unwrap();
    assert!(run.world.region_line(toilets).unwrap().len() > 20);
    run.world.remove_region(toilets).unwrap();
    run.until(110.0, |run| run.count(EventKind::Left) == 50);
}
