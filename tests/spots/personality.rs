use std::collections::BTreeMap;

use throng::{AgentState, EventKind, Personality, Scene, Trait, WorldDef};

use crate::support::*;

/// Each category's mean time of leaving, once everybody has.
fn exit_times(mut scene: Scene) -> BTreeMap<String, f32> {
    let categories: BTreeMap<_, _> =
        agents(&scene).into_iter().map(|id| (id, scene.category(id).unwrap().to_owned())).collect();
    let mut times: BTreeMap<String, Vec<f32>> = BTreeMap::new();
    while scene.world.agent_count() > 0 {
        assert!(scene.world.time() < scene.seconds().unwrap(), "{} are still inside", scene.world.agent_count());
        for event in play(&mut scene, 1).iter().filter(|event| event.kind == EventKind::Left) {
            times.entry(categories[&event.agent].clone()).or_default().push(event.time as f32);
        }
    }
    times.into_iter().map(|(name, times)| (name, mean(&times))).collect()
}

fn the_bold_get_out_first(scene: impl Fn(&WorldDef) -> Scene) -> bool {
    let runs: Vec<_> = (1..=10).map(|seed| exit_times(scene(&seeded(seed)))).collect();
    let time = |name: &str| mean(&runs.iter().map(|run| run[name]).collect::<Vec<_>>());
    println!("{:.1?}", runs[0].keys().map(|name| (name, time(name))).collect::<Vec<_>>());
    time("aggressive").max(time("assertive")) < 0.95 * time("shy").min(time("tense"))
        && runs.iter().all(|run| run["aggressive"] + run["assertive"] < run["shy"] + run["tense"])
}

#[test]
fn aggressive_and_assertive_people_get_out_before_shy_and_tense_ones() {
    assert!(the_bold_get_out_first(|def| shipped("evacuation", def)));
    assert!(!the_bold_get_out_first(|def| shipped_without("evacuation", "personality", def)));
}

#[test]
fn they_do_so_with_the_papers_literal_parameters_too() {
    assert!(the_bold_get_out_first(|def| shipped("evacuation-literal", def)));
}

#[test]
fn a_shy_person_fits_a_door_that_a_literal_one_does_not() {
    for (literal, expected) in [(false, AgentState::Arrived), (true, AgentState::Unreachable)] {
        let mut scene = parse(&format!(
            "ground.wkt = 'POLYGON ((0 0, 5 0, 5 2, 5.2 2, 5.2 0, 10 0, 10 5, 5.2 5, 5.2 2.9, 5 2.9, 5 5, 0 5))'
             agents = [{{ position = [2, 2], target = [8, 3], personality = 'shy', literal_personality = {literal} }}]"
        ));
        play(&mut scene, 15);
        assert_eq!(scene.world.agents().next().unwrap().state, expected);
    }
}

#[test]
fn a_change_of_personality_shows_at_once_in_either_mode() {
    let mut scene = parse(&format!("{HALL}agents = [{{ position = [2, 5], target = [29, 5] }}]"));
    let agent = agents(&scene)[0];
    let blend = Personality::blend(&[(Personality::Shy, 1.0), (Personality::Active, 3.0)]).unwrap();
    for (personality, literal, speed) in [
        (Personality::Shy, false, 1.34 * 1.25 / 1.4),
        (blend, false, 1.34 * 1.475 / 1.4),
        (Personality::Shy, true, 1.25),
    ] {
        let mut settings = scene.world.settings(agent).unwrap();
        (settings.personality, settings.literal_personality) = (personality, literal);
        scene.world.set_settings(agent, &settings).unwrap();
        play(&mut scene, 2);
        assert!((scene.world.agent(agent).unwrap().velocity.length() - speed).abs() < 0.01);
    }
}

#[test]
fn a_category_draws_traits_and_one_set_of_factors_drives_choice_and_gait() {
    let scene = parse(&format!(
        "{HALL}{}{}",
        "spawners = [{ region = 'quiet', count = 150, traits.shy = { mean = 0.4, deviation = 0.15 } },
            { region = 'quiet', count = 30, ocean.extraversion = { mean = 0, deviation = 6 }, ocean_gait = true, choose_region = true }]\n",
        "regions = [{ name = 'quiet', polygon = [[0, 0], [15, 0], [15, 10], [0, 10]], density = 0.2, spots = 30 },
            { name = 'busy', polygon = [[15, 0], [30, 0], [30, 10], [15, 10]], density = 1, spots = 30 }]\n",
    ));
    let (ids, seen) =
        (agents(&scene), |agent, which| scene.world.settings(agent).unwrap().personality.perceived(which));
    let shyness: Vec<_> = ids[..150].iter().map(|&agent| seen(agent, Trait::Shy)).collect();
    let variance = mean(&shyness.iter().map(|level| (level - 0.4).powi(2)).collect::<Vec<_>>());
    assert!((mean(&shyness) - 0.4).abs() < 0.05 && (variance.sqrt() - 0.15).abs() < 0.03);
    for &agent in &ids[150..] {
        let is_extravert = scene.world.character(agent).unwrap().ocean.extraversion > 0.0;
        assert_eq!(
            (chosen(&scene, agent) == Some("busy"), seen(agent, Trait::Extraversion) > 0.0),
            (is_extravert, is_extravert)
        );
    }
}
