//! Goals that are covered, shared, above the ground, or on the move.

use serde_json::json;
use throng::*;

use crate::stage::*;
use crate::support::*;

#[test]
fn range_is_measured_to_a_goal_inside_a_building_from_each_ones_own_side() {
    let tower = scene("tower-range.json");
    let hole = json!("POLYGON ((0 0, 40 0, 40 20, 0 20, 0 0), (17 8, 23 8, 23 12, 17 12, 17 8))");
    for scene in [with(with(tower.clone(), "obstacles", json!([])), "ground/wkt", hole), tower] {
        let (mut run, goal) = (play(&scene), at(20.0, 10.0));
        let starts: Vec<Vec3> = run.world.agents().map(|agent| agent.position).collect();
        run.finish(10.0);
        run.wait(2.0);
        for (agent, start) in run.world.agents().zip(starts) {
            let (range, side) = (agent.position.distance(goal), (agent.position - goal).angle_between(start - goal));
            assert!((5.5..=6.0).contains(&range) && side < 0.1, "{range} m away, {side} rad round from {start}");
        }
    }
}

#[test]
fn without_a_range_each_goes_up_to_its_own_side_of_a_building() {
    let mut scene = scene("tower-range.json");
    scene["agents"].as_array_mut().unwrap().iter_mut().for_each(|agent| agent["arrival_distance"] = json!(0.2));
    let (mut run, goal) = (play(&scene), at(20.0, 10.0));
    let starts: Vec<Vec3> = run.world.agents().map(|agent| agent.position).collect();
    run.wait(12.0);
    for (agent, start) in run.world.agents().zip(starts) {
        assert!(
            agent.position.distance(goal) < 2.5 && (agent.position - goal).angle_between(start - goal) < 0.2,
            "{agent:?}"
        );
    }
}

#[test]
fn followers_surround_their_leader() {
    for (scene, _) in both_images(scene("melee.json")) {
        let mut run = play(&scene);
        run.wait(30.0);
        let leader = run.position(ids(&run)[0]);
        let near: Vec<Vec3> = run
            .world
            .agents()
            .skip(1)
            .map(|agent| agent.position - leader)
            .filter(|offset| offset.length() <= 1.5)
            .collect();
        assert!(near.len() >= 6 && near.iter().filter(|offset| offset.x > 0.0).count() >= 2, "{near:?}");
        assert_eq!(run.fastest(), 0.0);
    }
}

#[test]
fn a_column_fills_all_round_a_shared_goal() {
    for (count, seed) in [(12, 1), (40, 2), (100, 3)] {
        let mut run = Run::open();
        let starts = scatter(count, at(-10.0 - 0.4 * count as f32, -2.0), at(-8.0, 2.0), 0.7, seed);
        run.spawn_all(starts.into_iter().map(|start| walker(start, Vec3::ZERO)));
        run.finish(80.0);
        let beyond = run.world.agents().filter(|agent| agent.position.x > 0.0).count();
        let furthest = run.world.agents().map(|agent| agent.position.length()).fold(0.0, f32::max);
        println!("{beyond} of {count} beyond the goal, up to {furthest} m from it");
        assert!(4 * beyond >= count && furthest < 0.6 * (count as f32).sqrt());
    }
}

#[test]
fn a_goal_above_a_slope_is_the_ground_under_it() {
    for (x, above) in [(5.0, 0.9), (5.3, 0.5), (4.8, 1.7), (5.6, -0.6)] {
        let mut run = play(&with(scene("goal-above-ramp.toml"), "agents/0/target", json!([x, 2, x * 0.577 + above])));
        all_leave(&mut run, 10.0);
        assert!((run.events.last().unwrap().position.x - x).abs() < 0.21);
    }
}

#[test]
fn a_goal_that_the_host_moves_in_every_step_is_chased_as_a_leader_is() {
    let standing = |goal: fn(&AgentInfo) -> Goal| {
        let (mut run, mut standing, mut seen) = (play(&scene("chase.json")), 0, 0);
        let everybody = ids(&run);
        run.watch(15.0, |run| {
            let goal = goal(&run.agent(everybody[0]));
            everybody[1..].iter().for_each(|&id| run.world.set_goal(id, goal, OnArrival::Stay).unwrap());
            standing += run.world.agents().filter(|agent| agent.velocity.length() < 0.1).count();
            seen += everybody.len();
        });
        standing as f32 / seen as f32
    };
    let (chasing, following) =
        (standing(|quarry| Goal::Point(quarry.position)), standing(|leader| Goal::Agent(leader.id)));
    println!("{chasing} stand, against {following}");
    assert!(chasing <= following + 0.05 && following < 0.15);
}

#[test]
fn whoever_has_a_goal_of_its_own_reaches_it() {
    for (distance, turn) in [(8.0, 0.0), (10.0, 0.0), (6.0, 0.3), (12.0, 1.0), (7.0, 2.0)] {
        let mut run = Run::open();
        let sides = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(|side| Vec2::from_angle(turn).rotate(side));
        let block = |side: Vec2| {
            lattice(at(0.0, -2.0), 4, 5, 1.0)
                .into_iter()
                .map(move |place| side.rotate(place.truncate() + Vec2::X * distance).extend(0.0))
        };
        let starts: Vec<Vec3> = sides.into_iter().flat_map(block).collect();
        let ids = run.spawn_all(starts.iter().map(|&start| walker(start, -start)));
        run.finish(90.0);
        for event in run.events.iter().filter(|event| event.kind == EventKind::Arrived) {
            let goal = -starts[ids.iter().position(|&id| id == event.agent).unwrap()];
            assert!(event.position.distance(goal) < 0.3, "{event:?} is not at {goal}");
        }
    }
}
