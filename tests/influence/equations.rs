//! The paper's equations, on values worked out by hand, as a host sees them.

use throng::*;

use crate::making::*;
use crate::support::*;

/// With no allowances, and time counted in tens of seconds.
fn unpadded(mut run: Run) -> Run {
    adjust(&mut run.world, |settings| (settings.margin, settings.caution, settings.time_unit) = (0.0, 0.0, 10.0));
    run
}

/// By the paper's rule alone.
fn exact(run: Run) -> Run {
    let mut run = unpadded(run);
    adjust(&mut run.world, |settings| settings.literal_influence = true);
    run
}

#[track_caller]
fn assert_value(run: &mut Run, agent: AgentId, source: InfluenceSource, expected: f32) {
    let found = influences(run, agent);
    let value = found.iter().find(|influence| influence.source == source).map_or(0.0, |influence| influence.value);
    assert!((value - expected).abs() < 2e-3, "{expected} for {source:?} in {found:?}");
}

#[test]
fn the_map_holds_each_attractor_and_the_destination_and_the_greatest_is_chosen() {
    let mut run = exact(Run::open());
    let near = attractor(&mut run, 0, at(12.5, 0.0), 4, 20.0);
    let far = attractor(&mut run, 1, at(-25.0, 0.0), 4, 10.0);
    let too_long = attractor(&mut run, 1, at(5.0, 0.0), 4, 61.0);
    let mut def = visitor(Vec3::ZERO, at(25.0, 0.0), &[0.6, 1.0], Some(80.0));
    def.destination_desire = 0.3;
    let agent = run.spawn(def);
    // Equation 3: t is (80 - 10 - 20 - 10) / 10 = 4 for the one, and (80 - 20 - 10 - 40) / 10 = 1 for the other.
    assert_value(&mut run, agent, InfluenceSource::Attractor(near), 4.0 / 5.0 * 0.6);
    assert_value(&mut run, agent, InfluenceSource::Attractor(far), 1.0 / 2.0 * 1.0);
    assert_value(&mut run, agent, InfluenceSource::Attractor(too_long), 0.0);
    // Equation 5: t is (80 - 20) / 10.
    assert_value(&mut run, agent, InfluenceSource::Destination, 0.3 / 6.0);
    run.step();
    let found = influences(&mut run, agent);
    let order = [InfluenceSource::Attractor(far), InfluenceSource::Attractor(near), InfluenceSource::Destination];
    assert!(found.iter().map(|influence| influence.source).eq(order), "{found:?}");
    assert!(found.iter().map(|influence| influence.chosen).eq([true, false, false]));

    // In minutes, the same spare times are 2/3 and 1/6.
    adjust(&mut run.world, |settings| settings.time_unit = 60.0);
    assert_value(&mut run, agent, InfluenceSource::Attractor(near), 0.4 * 0.6);
    assert_value(&mut run, agent, InfluenceSource::Attractor(far), 1.0 / 7.0);
}

#[test]
fn occupancy_and_strength_scale_an_influence() {
    let mut run = exact(Run::open());
    let mut def = place(0, Vec3::ZERO, 4, 100.0);
    def.strength = 2.0;
    let cafe = run.world.add_attractor(&def).unwrap();
    for taken in 0..=4 {
        let agent = run.spawn(visitor(at(5.0, taken as f32), at(25.0, 0.0), &[0.4], None));
        assert_value(&mut run, agent, InfluenceSource::Attractor(cafe), 2.0 * 0.4 * (1.0 - taken as f32 / 4.0));
        run.wait(8.0);
    }
}

#[test]
fn travel_times_follow_the_route_round_a_wall() {
    let mut run = exact(Run::new(&walled(20.0, 0.4, &[(16.0, 2.0)])));
    let shop = attractor(&mut run, 0, at(8.2, 0.0), 4, 4.0);
    let agent = run.spawn(visitor(at(-8.2, 0.0), at(-8.2, 0.0), &[1.0], Some(89.04)));
    // Each way is 17 + 0.4 + 17 m, which takes 27.52 s.
    assert_value(&mut run, agent, InfluenceSource::Attractor(shop), 3.0 / 4.0);
}

/// Of a member who likes its leader's attractor at 0.4 and another at 0.9: the group's influence, and whether it wins.
fn pull_of_group(mut run: Run, loyalty: f32) -> (f32, bool) {
    let theirs = attractor(&mut run, 0, at(20.0, 0.0), 8, 20.0);
    attractor(&mut run, 1, at(-20.0, 0.0), 8, 20.0);
    let mut def = GroupDef::default();
    def.leader = Some(run.spawn(visitor(Vec3::ZERO, at(0.0, 30.0), &[1.0], None)));
    let group = run.world.add_group(&def).unwrap();
    let member = run.spawn(visitor(at(0.0, 1.0), at(0.0, 30.0), &[0.4, 0.9], None));
    run.world.join_group(member, group, loyalty).unwrap();
    run.step();
    let found = influences(&mut run, member).into_iter().find(|own| own.source == InfluenceSource::Group(group));
    (found.unwrap().value, run.world.progress(member).unwrap().attractor == Some(theirs))
}

#[test]
fn by_the_paper_a_groups_influence_is_the_loyalty_times_that_of_its_leaders_attractor() {
    for loyalty in [0.25, 0.75] {
        let (value, follows) = pull_of_group(exact(Run::open()), loyalty);
        assert!((value - loyalty * 0.4).abs() < 2e-3 && !follows, "{value}");
    }
}

#[test]
fn by_default_it_is_their_sum() {
    for (loyalty, should_follow) in [(0.25, false), (0.75, true)] {
        let (value, follows) = pull_of_group(unpadded(Run::open()), loyalty);
        assert!((value - loyalty - 0.4).abs() < 2e-3 && follows == should_follow, "{value}");
    }
}

#[test]
fn by_default_a_place_keeps_some_of_its_draw_as_it_fills() {
    let mut run = unpadded(Run::open());
    let cafe = attractor(&mut run, 0, Vec3::ZERO, 4, 60.0);
    for (taken, share) in [1.0, 0.875, 0.75, 0.625, 0.4].into_iter().enumerate() {
        let agent = run.spawn(visitor(at(5.0, taken as f32), at(25.0, 0.0), &[0.8], None));
        assert_value(&mut run, agent, InfluenceSource::Attractor(cafe), 0.8 * share);
        run.wait(8.0);
    }
}

#[test]
fn by_default_a_long_walk_lessens_a_places_draw() {
    for (seconds, share) in [(5.0, 1.0), (20.0, 1.0), (65.0, 0.5), (155.0, 0.1)] {
        let mut run = unpadded(Run::new(&[rectangle(-5.0, -5.0, 250.0, 5.0)]));
        let cafe = attractor(&mut run, 0, at(1.25 * seconds, 0.0), 4, 10.0);
        let agent = run.spawn(visitor(Vec3::ZERO, at(-2.0, 0.0), &[0.8], None));
        assert_value(&mut run, agent, InfluenceSource::Attractor(cafe), 0.8 * share);
    }
}

#[test]
fn a_visit_changes_desires_by_the_matrix() {
    let mut run = Run::open();
    let diner = attractor(&mut run, 0, at(2.0, 0.0), 4, 1.0);
    for (desired, rate) in [(1, 1.0), (2, 0.5), (3, -0.25), (4, 9.0)] {
        run.world.set_visit_effect(0, desired, Some(rate)).unwrap();
    }
    let agent = run.spawn(visitor(Vec3::ZERO, at(25.0, 0.0), &[0.75, 0.25, 0.25, 0.5, 0.5, 0.5], Some(500.0)));
    run.until(5.0, |run| run.count(EventKind::VisitEnded(diner)) == 1);
    assert_eq!(run.world.desires(agent).unwrap().collect::<Vec<_>>(), desires(&[0.375, 0.5, 0.375, 0.375, 1.0, 0.5]));
}

#[test]
fn one_who_is_late_hurries_and_one_who_is_not_does_not() {
    let mut run = Run::open();
    let [late, early] =
        [(0.0, 30.0), (5.0, 50.0)].map(|(y, due)| run.spawn(visitor(at(0.0, y), at(50.0, y), &[], Some(due))));
    run.wait(6.0);
    assert_eq!(influences(&mut run, late)[0].value, f32::INFINITY);
    let speeds = [late, early].map(|agent| run.agent(agent).velocity.length());
    assert!((speeds[0] - 1.25 * 1.5).abs() < 1e-3 && (speeds[1] - 1.25).abs() < 1e-3, "{speeds:?}");
    run.until(30.0, |run| run.agent(late).state == AgentState::Arrived);
}

#[test]
fn nobody_visits_the_same_attractor_twice_running() {
    let mut run = Run::open();
    let [best, other] = [(0, 3.0), (1, -3.0)].map(|(kind, x)| attractor(&mut run, kind, at(x, 0.0), 4, 1.0));
    run.world.set_visit_effect(0, 0, Some(0.0)).unwrap();
    let mut def = visitor(Vec3::ZERO, Vec3::ZERO, &[1.0, 0.1], None);
    def.goal = Goal::None;
    let agent = run.spawn(def);
    run.wait(120.0);
    let visits = visits_of(&run, agent);
    assert!(visits.len() >= 16 && visits.chunks_exact(2).all(|pair| pair == [best, other]), "{visits:?}");
}
