//! Needs, weighed against the walk, the deadline and visits.

use std::path::Path;

use serde_json::{Value, json};
use throng::*;

use crate::stage::*;
use crate::support::*;
use crate::watching::*;

fn literal(scene: Value) -> Value {
    with(scene, "behavior/literal_preference", json!(true))
}

#[test]
fn nobody_walks_far_past_a_free_toilet() {
    for mut run in plays(&scene("far-toilet.toml")) {
        run.watch(80.0, |run| assert!(run.world.agents().all(|agent| agent.position.x < 21.0)));
        assert_eq!(heard(&run, "need_ended").count(), 20);
    }
    let mut run = play(&literal(scene("far-toilet.toml")));
    run.wait(40.0);
    assert!(run.world.agents().any(|agent| agent.position.x > 40.0));
}

#[test]
fn the_nearer_toilet_is_the_nearer_on_foot() {
    let walled = "POLYGON ((0 0, 400 0, 400 10, 0 10, 0 5, 370 5, 370 4.8, 0 4.8, 0 0))";
    let mut toilets = with(scene("far-toilet.toml"), "ground/wkt", json!(walled));
    toilets = with(toilets, "regions/1/polygon", json!([[40, 0], [50, 0], [50, 4.8], [40, 4.8]]));
    let mut run = play(&with(toilets, "spawners/0/polygon", json!([[5, 0], [15, 0], [15, 4], [5, 4]])));
    run.until(60.0, |run| heard(run, "need_started").count() == 20);
}

#[test]
fn a_need_gives_way_to_a_deadline_as_far_as_it_must() {
    for mut run in plays(&scene("need-beats-deadline.toml")) {
        all_leave(&mut run, 45.0);
        assert_eq!(heard(&run, "need_started").count(), 0);
    }
    // With time for half a meal, and for all of it.
    for (deadline, least) in [(200, 0.6), (300, 0.99)] {
        let mut run = play(&with(scene("need-beats-deadline.toml"), "agents/0/deadline", json!(deadline)));
        let agent = ids(&run)[0];
        run.until(deadline as f32, |run| heard(run, "need_ended").count() == 1);
        let level = run.world.character(agent).unwrap().needs[0].level.unwrap();
        assert!((least..least + 0.3).contains(&level), "{level}");
        all_leave(&mut run, deadline as f32);
    }
    assert!(all_leave(&mut play(&literal(scene("need-beats-deadline.toml"))), 220.0) > 150.0);
}

#[test]
fn a_meal_feeds_whether_desire_or_hunger_led_to_it() {
    for (level, limit) in [(0.24, 120.0), (0.203, 120.0), (0.1, 135.0)] {
        for mut run in plays(&with(scene("meal-does-not-feed.toml"), "agents/0/needs/food/level", json!(level))) {
            all_leave(&mut run, limit);
            assert_eq!(heard(&run, "visit_started").chain(heard(&run, "need_started")).count(), 1);
        }
    }
}

#[test]
fn the_host_reads_which_need_is_being_met_and_why_there() {
    let mut run = play(&scene("far-toilet.toml"));
    let (agent, regions) = (ids(&run)[0], run.world.regions().collect::<Vec<_>>());
    run.until(20.0, |run| doing(run, agent) == ActivityKind::MeetingNeed);
    assert_eq!(run.world.activity(agent).unwrap().subject, Some(Need::TOILET.keyword));
    assert_eq!(
        chosen(&mut run, agent),
        [InfluenceSource::Region(regions[0]), InfluenceSource::Need(Need::TOILET.keyword)]
    );
    let far = reasons(&mut run, agent).pop().unwrap();
    assert!(far.source == InfluenceSource::Region(regions[1]) && far.value < 0.05);
    assert!(run.world.activities().eq(ids(&run).into_iter().map(|agent| run.world.activity(agent).unwrap())));
}

fn conference(seed: u64, edit: impl Fn(String) -> String) -> Run {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenes");
    let text = edit(format!("seed = {seed}\n{}", std::fs::read_to_string(folder.join("conference.toml")).unwrap()));
    Run::of(Scene::parse(&text, &folder, &WorldDef::default()).unwrap().world)
}

fn rooms(run: &Run) -> Vec<Option<RegionId>> {
    ids(run).into_iter().map(|agent| run.world.reservation(agent).unwrap().map(|spot| spot.region)).collect()
}

#[test]
fn in_a_full_conference_nobody_settles_in_the_toilets_or_the_cafe() {
    let settlers = |run: &Run| {
        let serves_needs =
            |room: &RegionId| run.world.region(*room).unwrap().functions[0].keyword <= Need::TOILET.keyword;
        rooms(run).into_iter().flatten().filter(serves_needs).count()
    };
    let full = |text: String| text.replace("count = 100", "count = 134");
    let unmarked = |text: String| full(text).replace("needs_only = true", "");
    for seed in 1..=3 {
        let mut run = conference(seed, unmarked);
        assert_eq!(settlers(&run), 0);
        run.wait(240.0);
        assert!(heard(&run, "need_ended").count() > 30);
    }
    let literal = |text: String| format!("behavior.literal_preference = true\n{text}");
    assert_eq!(settlers(&conference(1, |text| literal(unmarked(text)))), 17);
    assert_eq!(settlers(&conference(1, |text| literal(full(text)))), 0);
}

#[test]
fn ocean_changes_some_rooms_in_the_conference() {
    for seed in 1..=3 {
        let people = &conference(seed, |text| text).world;
        // Each chooses alone in an empty building, once as more of an introvert and once as more of an extravert.
        let changed = |is_literal: bool| {
            let mut run = conference(seed, |text| format!("behavior.literal_preference = {is_literal}\n{text}"));
            run.world.remove_agents(&ids(&run)).unwrap();
            let mut room = |agent: AgentInfo, extraversion: f32| {
                let mut def = person(agent.position);
                (def.goal, def.character) = (Goal::Preference, people.character(agent.id).unwrap());
                def.character.ocean.extraversion = extraversion;
                let id = run.spawn(def);
                let room = run.world.reservation(id).unwrap().unwrap().region;
                run.world.remove_agents(&[id]).map(|()| room).unwrap()
            };
            people.agents().filter(|&agent| room(agent, -4.0) != room(agent, 4.0)).count()
        };
        let counts = [false, true].map(changed);
        assert!((3..50).contains(&counts[0]) && counts[1] == 0, "{counts:?}");
    }
}

#[test]
fn a_place_for_needs_only_draws_nobody_by_desire() {
    let diner = with(scene("meal-does-not-feed.toml"), "regions/0/needs_only", json!(true));
    let mut run = play(&diner);
    all_leave(&mut run, 40.0);
    assert_eq!(heard(&run, "visit_started").count(), 0);
    let mut run = play(&with(diner, "agents/0/needs/food/level", json!(0.1)));
    run.until(20.0, |run| heard(run, "need_started").count() == 1);
}
