use throng::{AgentState, Goal, OnArrival, Scene, SimdLevel, Topic, WorldDef};

use crate::support::*;

fn talks(keys: &str) -> Scene {
    let first = strip("first", 10, 15, "spots = 3\ndensity = 0.2\nfunctions = { agents = 5, entertainment = 3 }");
    let second = strip("second", 20, 25, "spots = 3\ndensity = 1\nfunctions = { robotics = 5, entertainment = 4 }");
    let crowd = "[[spawners]]\npolygon = [[0, 0], [5, 0], [5, 10], [0, 10]]\nchoose_region = true\n\
                 interests = { agents = 5, robotics = 4, entertainment = 2 }";
    parse(&format!("{HALL}{first}{second}{crowd}\n{keys}"))
}

fn choices(scene: &Scene) -> Vec<&str> {
    agents(scene).into_iter().map(|agent| chosen(scene, agent).unwrap_or("none")).collect()
}

fn assert_all_on_their_spots(scene: &Scene) {
    for agent in scene.world.agents() {
        let miss = scene.world.reservation(agent.id).unwrap().unwrap().position.distance(agent.position);
        assert!(agent.state == AgentState::Arrived && miss < 0.25, "{agent:?} is {miss} m off");
    }
}

#[test]
fn a_full_region_sends_people_to_their_next_choice_and_the_rest_wait_for_a_spot() {
    let mut scene = talks("count = 7");
    assert_eq!(choices(&scene), ["first", "first", "first", "second", "second", "second", "none"]);
    let ids = agents(&scene);
    scene.world.set_goal(ids[0], Goal::Point([29.0, 5.0, 0.0].into()), OnArrival::Leave).unwrap();
    scene.world.remove_agents(&ids[5..6]).unwrap();
    play(&mut scene, 35);
    assert_eq!(chosen(&scene, ids[6]), Some("first"));
    assert_books_balance(&scene);
    assert_all_on_their_spots(&scene);
}

#[test]
fn priorities_can_be_reordered() {
    let extravert = "count = 1\nocean.extraversion = 5\n";
    assert_eq!(choices(&talks(extravert)), ["first"]);
    assert_eq!(choices(&talks(&format!("{extravert}priorities = ['personality', 'needs', 'interests']"))), ["second"]);
}

#[test]
fn a_new_interest_moves_an_agent_and_an_unchanged_one_does_not() {
    let mut scene = talks("count = 1");
    play(&mut scene, 15);
    let agent = agents(&scene)[0];
    let (mut character, held) = (scene.world.character(agent).unwrap(), scene.world.reservation(agent));
    scene.world.set_character(agent, &character).unwrap();
    assert_eq!(scene.world.reservation(agent), held);
    character.interests = vec![Topic { keyword: scene.names.keyword("robotics").unwrap(), weight: 1.0 }];
    scene.world.set_character(agent, &character).unwrap();
    play(&mut scene, 15);
    assert_eq!(choices(&scene), ["second"]);
    assert_all_on_their_spots(&scene);
}

#[test]
fn a_region_behind_a_shut_door_gives_way_to_the_next_choice() {
    let mut scene = talks(
        "count = 2\npriorities = ['personality', 'needs', 'interests']\nocean.extraversion = 5\n\
                           [[doors]]\nline = [[17, -1], [17, 11]]",
    );
    play(&mut scene, 30);
    assert_eq!(choices(&scene), ["first"; 2]);
    assert_all_on_their_spots(&scene);
}

/// The mean density of the regions in which the introverts end up, and the extraverts.
fn densities_chosen(mut scene: Scene) -> [f32; 2] {
    play(&mut scene, 60);
    assert_all_on_their_spots(&scene);
    ["introvert", "extravert"].map(|name| {
        let members = scene.world.agents().filter(|agent| scene.category(agent.id) == Some(name));
        mean(&members.map(|agent| 0.2 * (agent.position.x / 6.0).ceil()).collect::<Vec<_>>())
    })
}

#[test]
fn introverts_end_up_in_quieter_regions_than_extraverts() {
    for seed in 1..4 {
        let [introverts, extraverts] = densities_chosen(shipped("densities", &seeded(seed)));
        let control = densities_chosen(shipped_without("densities", "ocean", &seeded(seed)));
        println!("mean density: introverts {introverts:.2}, extraverts {extraverts:.2}; without OCEAN {control:.2?}");
        assert!(introverts < 0.5 && extraverts > 0.9 && (control[0] - control[1]).abs() < 0.15);
    }
}

#[test]
fn each_pupil_takes_the_free_seat_nearest_to_their_spot() {
    let mut scene = shipped("classroom", &WorldDef::default());
    play(&mut scene, 40);
    assert_all_on_their_spots(&scene);
    let class = region(&scene, "class");
    let mut free: Vec<_> = scene.world.seats(class).unwrap().iter().map(|seat| seat.position).collect();
    for pupil in agents(&scene) {
        let held = scene.world.reservation(pupil).unwrap().unwrap();
        let spot = scene.world.spots(class).unwrap()[held.spot].position;
        free.sort_by(|a, b| b.distance(spot).total_cmp(&a.distance(spot)));
        assert_eq!(free.pop(), Some(held.position));
    }
    assert_eq!(free.len(), 10);
}

#[test]
fn the_conference_has_the_papers_rooms_and_houses_everyone() {
    let mut scene = shipped("conference", &WorldDef::default());
    let counts: Vec<_> = scene.names.regions().map(|(_, id)| scene.world.spots(id).unwrap().len()).collect();
    assert_eq!(counts, [16, 9, 9, 13, 5, 4, 13, 4, 11, 4, 4, 21, 21]);
    for _ in 0..180 {
        play(&mut scene, 1);
        assert_books_balance(&scene);
    }
    let held = |agent: &throng::AgentInfo| scene.world.reservation(agent.id).unwrap().unwrap();
    let settled = scene.world.agents().filter(|agent| held(agent).position.distance(agent.position) < 0.3).count();
    assert!(scene.world.agent_count() == 100 && settled >= 75, "{settled}");
    assert!(scene.world.agents().all(|agent| agent.state != AgentState::Blocked));
}

#[test]
fn the_conference_runs_alike_on_any_threads_and_simd_level() {
    let run = |threads, simd| {
        let mut def = WorldDef::default();
        (def.threads, def.simd) = (threads, simd);
        let mut scene = shipped("conference", &def);
        play(&mut scene, 20);
        scene.world.state_hash()
    };
    assert_eq!(run(1, SimdLevel::Scalar), run(3, SimdLevel::Auto));
}
