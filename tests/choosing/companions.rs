//! Groups choose, sit, stand and wait together.

use serde_json::json;
use throng::*;

use crate::stage::*;
use crate::watching::*;

#[test]
fn a_family_chooses_one_room_and_stands_there_face_to_face() {
    for mut run in plays(&scene("groups-choose-region.toml")) {
        run.finish(90.0);
        run.wait(2.0);
        for family in families(&run) {
            let middle = family.iter().map(|&member| run.position(member)).sum::<Vec3>() / 4.0;
            assert!(extent(&run, &family) < 2.0);
            assert!(family.iter().all(|&member| degrees_off(&run, member, middle) < 20.0));
        }
    }
}

#[test]
fn a_family_chooses_by_everybodys_interests_a_room_that_holds_all_of_it() {
    let wishes = [json!({ "art": 3, "music": 2 }), json!({ "music": 2 }), json!({ "talk": 3 })];
    let family = wishes.iter().zip(1..).map(
        |(interests, y)| json!({ "position": [1, y], "group": "f", "choose_region": true, "interests": interests }),
    );
    let rooms = with(with(scene("groups-choose-region.toml"), "spawners", json!([])), "agents", family.collect());
    for (spots, expected) in [(40, 1), (2, 0)] {
        let mut run =
            play(&with(with(rooms.clone(), "regions/1/spots", json!(spots)), "regions/2/functions/talk", json!(4)));
        run.wait(1.0);
        let room = run.world.regions().nth(expected);
        assert!(
            ids(&run).into_iter().all(|member| run.world.reservation(member).unwrap().map(|spot| spot.region) == room)
        );
    }
}

#[test]
fn a_family_sits_side_by_side() {
    for count in [24, 96] {
        for mut run in plays(&with(scene("groups-take-seats.toml"), "spawners/0/count", json!(count))) {
            run.until(120.0, |run| run.world.activities().all(|doing| doing.kind == ActivityKind::Sitting));
            run.wait(1.0);
            assert!(families(&run).iter().all(|family| extent(&run, family) < 3.0));
        }
    }
}

#[test]
fn a_family_waits_outside_for_whoever_is_called_away_and_leaves_together() {
    for member in 0..4 {
        let family = with(scene("family-need-child.toml"), "agents/2/needs", json!({}));
        for mut run in plays(&with(family, &format!("agents/{member}/needs"), json!({ "toilet": { "level": 0.2066 } })))
        {
            let mut others = ids(&run);
            let away = others.remove(member);
            run.until(40.0, |run| doing(run, away) == ActivityKind::MeetingNeed);
            run.wait(10.0);
            for &other in &others {
                let at = run.position(other);
                assert!(at.y.abs() < 16.0 && at.distance(run.position(away)) < 9.0 && extent(&run, &others) < 2.0);
                assert_eq!(doing(&run, other), ActivityKind::WaitingForGroup);
                assert!(chosen(&mut run, other).contains(&InfluenceSource::Companion(away)));
            }
            let last = all_leave(&mut run, 190.0);
            assert!(
                heard(&run, "need_ended").count() == 1
                    && heard(&run, "left").all(|left| last - (left.time as f32) < 3.0)
            );
        }
    }
}

#[test]
fn a_family_with_little_time_cuts_the_errand_short_and_is_on_time() {
    for deadline in [70, 100, 110] {
        let mut run = play(&with(scene("family-need-child.toml"), "defaults/deadline", json!(deadline)));
        let last = all_leave(&mut run, deadline as f32);
        assert!(heard(&run, "left").all(|left| last - (left.time as f32) < 10.0));
        assert_eq!(heard(&run, "need_started").count(), usize::from(deadline > 70));
    }
}

#[test]
fn a_guide_walks_in_front_whatever_its_speed() {
    for speed in [0.8, 1.1, 1.6] {
        for mut run in plays(&with(scene("guide-position.toml"), "agents/0/speed", json!(speed))) {
            let (guide, mut in_front) = (ids(&run)[0], 0);
            let seconds = run.until(100.0, |run| {
                in_front += u32::from(run.world.agents().all(|member| member.position.x <= run.position(guide).x));
                run.agent(guide).state == AgentState::Arrived
            });
            assert!(in_front as f32 > 0.8 * 30.0 * seconds, "{in_front} steps of {seconds} s at {speed} m/s");
        }
    }
}

#[test]
fn the_more_loyal_spend_more_time_together_over_the_whole_range() {
    let kinds = ["a", "b", "c", "d", "e"];
    let places = (0..10).map(|number| {
        let (kind, position) = (kinds[number % 5], [5 + 10 * (number % 6), 3 + 14 * (number / 6)]);
        json!({ "name": format!("{number}"), "kind": kind, "position": position, "capacity": 200, "stay": 15 })
    });
    let ground = json!({ "wkt": "POLYGON ((0 0, 60 0, 60 20, 0 20, 0 0))" });
    let venue = json!({ "ground": ground, "attractors": places.collect::<Vec<_>>() });
    let together = |loyalty: f32| {
        let desires: serde_json::Map<_, _> = kinds.iter().map(|&kind| (kind.into(), json!([0, 1]))).collect();
        let area = [[20, 5], [40, 5], [40, 15], [20, 15]];
        let pairs = json!([{ "polygon": area, "count": 60, "group_size": 2, "loyalty": loyalty, "desires": desires }]);
        let mut count = 0;
        for mut run in plays(&with(venue.clone(), "spawners", pairs)).take(3) {
            for _ in 0..8 {
                run.wait(5.0);
                count += families(&run).iter().filter(|pair| extent(&run, pair) < 4.0).count();
            }
        }
        count as f32 / (3.0 * 8.0 * 30.0)
    };
    let shares = [0.0, 0.15, 0.3, 0.5, 1.0].map(together);
    println!("together at loyalties of 0, 0.15, 0.3, 0.5 and 1: {shares:?}");
    assert!(
        shares.windows(2).all(|pair| pair[1] > pair[0] + 0.03) && shares[0] < 0.5 && shares[4] > 0.95,
        "{shares:?}"
    );
}

#[test]
fn a_couple_who_find_no_room_do_not_keep_others_from_deciding() {
    let tap = json!({ "polygon": [[0, 0], [2, 0], [2, 2], [0, 2]], "spots": 1, "functions": { "water": 5 } });
    let couple = [5, 6].map(|x| json!({ "position": [x, 5], "group": "couple", "choose_region": true }));
    let thirsty = json!({ "position": [9, 2], "needs": { "water": { "level": 0.25, "decay": 0.01 } } });
    let mut run = play(&json!({
        "ground": { "wkt": "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))" },
        "regions": [with(tap, "needs_only", json!(true))],
        "agents": [couple[0], couple[1], thirsty],
    }));
    run.until(20.0, |run| heard(run, "need_started").count() == 1);
}

/// One starts 9 m from the exit, and the other 57 m. No formation holds the first back.
fn couple_apart() -> serde_json::Value {
    let couple = json!([{ "position": [59, 14], "group": "f" }, { "position": [2, 5], "group": "f" }]);
    with(with(scene("family-need-child.toml"), "agents", couple), "behavior", json!({ "group_steering": false }))
}

#[test]
fn one_who_is_far_ahead_waits_short_of_the_exit() {
    for mut run in plays(&couple_apart()) {
        let (ahead, behind) = (ids(&run)[0], ids(&run)[1]);
        run.wait(20.0);
        assert_eq!(doing(&run, ahead), ActivityKind::WaitingForGroup);
        assert!(chosen(&mut run, ahead).contains(&InfluenceSource::Companion(behind)));
        assert!((2.0..6.0).contains(&(run.position(ahead).y.abs() - 5.0)));
        assert!(degrees_off(&run, ahead, run.position(behind)) < 20.0);
        let last = all_leave(&mut run, 60.0);
        assert!(heard(&run, "left").all(|left| last - (left.time as f32) < 4.0));
    }
}

#[test]
fn one_who_waits_at_an_exit_is_saved_whole_and_sets_out_for_another() {
    let mut run = play(&couple_apart());
    run.wait(10.0);
    let couple = ids(&run);
    let bytes = run.world.save().unwrap();
    run.world.restore(&bytes).unwrap();
    assert_eq!(doing(&run, couple[0]), ActivityKind::WaitingForGroup);
    for &member in &couple {
        run.world.set_goal(member, Goal::Point(Vec3::new(2.0, 19.0, 0.0)), OnArrival::Leave).unwrap();
    }
    run.wait(2.0);
    assert_eq!(doing(&run, couple[0]), ActivityKind::Walking);
}

#[test]
fn nobody_waits_at_the_exit_past_its_deadline_or_for_one_who_cannot_come() {
    let wall = json!([{ "position": [30, 10], "polygon": [[-1, -11], [1, -11], [1, 11], [-1, 11]] }]);
    for (key, value, seconds) in
        [("agents/0/deadline", json!(25), 25.0), ("agents/1/pinned", json!(true), 9.0), ("obstacles", wall, 9.0)]
    {
        let mut run = play(&with(couple_apart(), key, value));
        run.until(seconds, |run| run.world.agent_count() == 1);
    }
}

#[test]
fn a_family_that_chooses_again_counts_its_own_spots_as_free() {
    let member = |y: u32| json!({ "position": [1, y], "choose_region": true, "interests": { "music": 5 } });
    let rooms = with(scene("groups-choose-region.toml"), "spawners", json!([]));
    let mut run = play(&with(with(rooms, "regions/1/spots", json!(3)), "agents", (1..4).map(member).collect()));
    run.wait(1.0);
    let (family, group) = (ids(&run), run.world.add_group(&GroupDef::default()).unwrap());
    family.iter().for_each(|&member| run.world.join_group(member, group, 1.0).unwrap());
    run.wait(3.0);
    let room = run.world.regions().nth(1);
    assert!(family.iter().all(|&member| run.world.reservation(member).unwrap().map(|spot| spot.region) == room));
}
