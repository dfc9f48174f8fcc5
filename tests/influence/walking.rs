//! Groups on their way.

use std::collections::{HashMap, HashSet};

use throng::*;

use crate::making::*;
use crate::support::*;

fn at_speed(mut def: AgentDef, speed: f32) -> AgentDef {
    def.settings.speed = Some(speed);
    def
}

/// Four people at 1.0 to 1.6 m/s.
fn family(run: &mut Run, from: Vec3, to: Vec3) -> Vec<AgentId> {
    let starts = lattice(from, 2, 2, 0.8).into_iter().zip([1.6, 1.2, 1.0, 1.4]);
    group_of(run, starts.map(|(start, speed)| at_speed(bound_for(person(start), to), speed))).1
}

#[test]
fn a_group_passes_a_pillar_files_through_a_door_reforms_and_survives_losing_its_leader() {
    let mut rings = walled(22.0, 0.3, &[(0.0, 1.0)]);
    rings.push(rectangle(-11.0, -0.5, -10.0, 0.7));
    let mut run = Run::new(&rings);
    let members = family(&mut run, at(-20.0, -0.4), at(20.0, 0.0));
    let through = run.until(25.0, |run| {
        assert!(spread(run, &members) < 3.0);
        members.iter().all(|&member| run.position(member).x > 0.0)
    });
    run.wait(5.0);
    println!("through at {through} s; {} m from the centroid 5 s later", spread(&run, &members));
    assert!(spread(&run, &members) < 1.0);
    run.world.remove_agents(&members[..1]).unwrap();
    run.until(45.0, |run| {
        assert!(spread(run, &members[1..]) < 1.5);
        run.is_done()
    });
}

#[test]
fn three_walk_abreast_at_the_pace_of_the_slowest() {
    let mut run = Run::open();
    let defs = [(0.0, 1.5), (-1.0, 1.1), (-2.0, 1.3)]
        .map(|(x, speed)| at_speed(bound_for(person(at(x, 0.0)), at(55.0, 0.0)), speed));
    let (_, members) = group_of(&mut run, defs);
    run.wait(15.0);
    run.watch(10.0, |run| {
        for &member in &members {
            assert!((run.position(member).x - run.position(members[0]).x).abs() < 0.3);
            assert!(run.agent(member).velocity.distance(Vec2::new(1.1, 0.0)) < 0.1, "{:?}", run.agent(member));
        }
    });
}

#[test]
fn a_group_waits_for_a_straggler_but_not_for_ever() {
    let mut run = Run::open();
    let members = family(&mut run, at(-50.0, 0.0), at(50.0, 0.0));
    run.wait(3.0);
    run.world.set_paused(members[3], true).unwrap();
    run.wait(12.0);
    assert!(run.fastest() < 0.05 && spread(&run, &members) < 4.0);
    run.world.set_paused(members[3], false).unwrap();
    run.wait(10.0);
    assert!(spread(&run, &members) < 1.2);
    run.world.set_paused(members[3], true).unwrap();
    run.wait(35.0);
    assert!(spread(&run, &members[..3]) < 1.2 && run.position(members[0]).x > run.position(members[3]).x + 12.0);
    run.world.set_paused(members[3], false).unwrap();
    run.wait(50.0);
    assert!(spread(&run, &members) < 1.2 && run.count(EventKind::Blocked) == 0);
}

#[test]
fn members_who_start_apart_come_together_and_those_bound_apart_part() {
    let mut run = Run::open();
    let (_, meeting) =
        group_of(&mut run, [at(-40.0, 20.0), at(-55.0, 30.0)].map(|from| bound_for(person(from), at(50.0, 25.0))));
    let (_, parting) =
        group_of(&mut run, [1.0, -1.0].map(|side| bound_for(person(at(side, 0.0)), at(30.0 * side, 0.0))));
    run.wait(25.0);
    assert!(spread(&run, &meeting) < 1.0 && parting.iter().all(|&agent| run.agent(agent).state == AgentState::Arrived));
}

#[test]
fn a_group_keeps_together_round_a_hairpin() {
    let mut run = Run::new(&walled(20.0, 0.3, &[(15.0, 3.0)]));
    let members = family(&mut run, at(-3.0, -10.0), at(2.0, -10.0));
    run.until(60.0, |run| {
        assert!(spread(run, &members) < 2.5);
        run.is_done()
    });
}

#[test]
fn two_groups_head_on_pass_as_wholes() {
    let mut run = Run::open();
    let [east, west] = [-1.0, 1.0].map(|side| family(&mut run, at(15.0 * side, 0.0), at(-15.0 * side, 0.0)));
    run.until(35.0, |run| {
        let range = |members: &[AgentId]| {
            members
                .iter()
                .map(|&member| run.position(member))
                .fold((Vec3::MAX, Vec3::MIN), |(low, high), at| (low.min(at), high.max(at)))
        };
        let ((east_low, east_high), (west_low, west_high)) = (range(&east), range(&west));
        assert!(east_high.x < west_low.x || west_high.x < east_low.x || east_high.y < west_low.y);
        run.is_done()
    });
}

#[test]
fn groups_and_single_walkers_get_through_one_door_from_both_sides() {
    let mut times = Vec::new();
    for steering in [true, false] {
        let mut run = Run::new(&walled(15.0, 0.3, &[(0.0, 1.2)]));
        adjust(&mut run.world, |settings| settings.group_steering = steering);
        for side in [-1.0, 1.0] {
            for (number, corner) in lattice(at(3.0, -9.0), 3, 5, 4.0).into_iter().enumerate() {
                let starts = lattice(corner * side, 2, 3, 0.7).into_iter().take(1 + number % 5);
                let defs = starts.map(|from| leaving(bound_for(person(from), at(-13.0 * side, 0.0))));
                if number % 5 == 0 {
                    run.spawn_all(defs)
                } else {
                    group_of(&mut run, defs).1
                };
            }
        }
        times.push(run.finish(240.0));
    }
    assert!(times[0] < 1.5 * times[1], "{times:?}");
}

/// How often somebody walks between two members of another group who are under way within 3 m of each other; and
/// the time until all have left. Passing through a group counts once in 3 s.
fn cuts(text: &str) -> (usize, f32) {
    let world = parse(text).unwrap().world;
    let mut run = Run::on(world.ground().clone());
    run.world = world;
    let sizes: Vec<_> = run.world.groups().map(|group| run.world.group_members(group).unwrap().count()).collect();
    assert!((1..=5).all(|size| sizes.iter().filter(|&&other| other == size).count() == 16), "{sizes:?}");
    let (mut cuts, mut recent, mut before) = (0, Vec::new(), HashMap::new());
    let time = run.until(150.0, |run| {
        if !run.world.step_count().is_multiple_of(3) {
            return false;
        }
        let now: HashMap<_, _> = run.world.agents().map(|agent| (agent.id, agent.position.truncate())).collect();
        let mut found = HashSet::new();
        for group in run.world.groups() {
            let members: Vec<_> = run.world.group_members(group).unwrap().collect();
            let pairs = members.iter().enumerate().flat_map(|(index, a)| members[..index].iter().map(move |b| (a, b)));
            for (a, b) in pairs.filter(|(a, b)| now[a].distance(now[b]) < 3.0 && !before.is_empty()) {
                let (from, to) = (now[a], now[b]);
                for (stranger, &here) in
                    now.iter().filter(|(id, here)| here.distance(from) < 3.0 && !members.contains(id))
                {
                    let (then_from, then_to, then): (Vec2, Vec2, Vec2) = (before[a], before[b], before[stranger]);
                    let crosses =
                        (to - from).perp_dot(here - from) * (then_to - then_from).perp_dot(then - then_from) < 0.0;
                    if crosses && (here - from).dot(here - to) < 0.0 {
                        found.insert((group, *stranger));
                    }
                }
            }
        }
        recent.retain(|&(_, time)| time > run.time() - 3.0);
        found.retain(|pair| recent.iter().all(|(other, _)| other != pair));
        cuts += found.len();
        recent.extend(found.into_iter().map(|pair| (pair, run.time())));
        before = now;
        run.world.agent_count() == 0
    });
    (cuts, time)
}

#[test]
fn at_the_crossroads_strangers_cut_through_groups_at_most_half_as_often() {
    for seed in 1..=3 {
        let text = format!("seed = {seed}\n{}", scene_text("crossroads.toml"));
        let (on, off) = (cuts(&text), cuts(&edited(&text, "\ngroup_steering = true", "\ngroup_steering = false")));
        println!("seed {seed}: cuts and seconds with group steering {on:?}, without {off:?}");
        assert!(2 * on.0 <= off.0);
    }
}
