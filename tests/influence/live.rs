//! Changes while people are about.

use throng::*;

use crate::making::*;
use crate::support::*;

fn dweller(position: Vec3, weights: &[f32]) -> AgentDef {
    let mut def = person(position);
    def.desires = desires(weights);
    def
}

#[test]
fn a_new_attractor_turns_people_only_if_it_is_clearly_better() {
    let mut run = Run::open();
    let first = attractor(&mut run, 0, at(25.0, 0.0), 5, 1.0);
    let agent = run.spawn(visitor(Vec3::ZERO, at(0.0, 50.0), &[0.5, 0.55, 0.9], None));
    run.wait(1.0);
    attractor(&mut run, 1, at(-10.0, 0.0), 5, 1.0);
    run.wait(4.0);
    assert_eq!(run.world.progress(agent).unwrap().attractor, Some(first));
    let best = attractor(&mut run, 2, at(0.0, -30.0), 5, 1.0);
    run.wait(4.0);
    assert_eq!(run.world.progress(agent).unwrap().attractor, Some(best));
    assert_eq!(run.world.attendance(first).unwrap().occupancy, 0);
}

#[test]
fn moving_an_attractor_ends_its_stays_and_redirects_those_on_their_way() {
    let mut run = Run::open();
    let van = attractor(&mut run, 0, Vec3::ZERO, 5, 100.0);
    let [inside, coming] = [2.0, 20.0].map(|x| run.spawn(visitor(at(x, 0.0), at(0.0, 10.0), &[1.0], None)));
    run.wait(4.0);
    run.world.set_attractor(van, &place(0, at(20.0, -10.0), 5, 100.0)).unwrap();
    run.wait(15.0);
    assert_eq!([inside, coming].map(|agent| run.agent(agent).state), [AgentState::Arrived, AgentState::Visiting]);
    assert!(run.position(coming).distance(at(20.0, -10.0)) < 1.0 && run.count(EventKind::VisitEnded(van)) == 1);
}

#[test]
fn shrinking_and_removing_an_attractor_sends_visitors_and_its_queue_on() {
    let mut run = Run::open();
    let cafe = attractor(&mut run, 0, Vec3::ZERO, 6, 100.0);
    run.spawn_all(
        lattice(at(-4.0, 0.0), 2, 5, 1.0).into_iter().map(|from| leaving(visitor(from, at(10.0, 0.0), &[1.0], None))),
    );
    run.wait(10.0);
    let counts = |run: &Run| run.world.attendance(cafe).map(|counts| (counts.visitors, counts.waiting)).unwrap();
    assert_eq!(counts(&run), (6, 4));
    let waiting = run.world.agents().filter(|agent| run.world.progress(agent.id).unwrap().waiting_at == Some(cafe));
    assert_eq!(waiting.filter(|agent| agent.position.length() > 2.5).count(), 4);
    run.world.set_attractor(cafe, &place(0, Vec3::ZERO, 2, 100.0)).unwrap();
    assert_eq!(counts(&run), (2, 4));
    run.world.remove_attractor(cafe).unwrap();
    run.finish(30.0);
    assert_eq!([EventKind::VisitEnded(cafe), EventKind::Left].map(|kind| run.count(kind)), [6, 10]);
}

#[test]
fn edited_desires_take_effect_at_once() {
    let mut run = Run::open();
    let [east, west] = [(0, 30.0), (1, -30.0)].map(|(kind, x)| attractor(&mut run, kind, at(x, 0.0), 5, 1.0));
    let agent = run.spawn(visitor(Vec3::ZERO, at(0.0, 5.0), &[0.9, 0.1], None));
    for (weights, expected) in [(&[0.9, 0.1][..], Some(east)), (&[0.1, 0.9], Some(west)), (&[], None)] {
        run.world.set_desires(agent, &desires(weights), None).unwrap();
        run.wait(1.0);
        assert_eq!(run.world.progress(agent).unwrap().attractor, expected);
    }
    run.finish(10.0);
}

#[test]
fn a_repeating_schedule_draws_each_person_once_each_time() {
    let mut run = Run::open();
    let diners = [3.0, -3.0].map(|x| attractor(&mut run, 0, at(x, 0.0), 5, 1.0));
    let mut lunch = ScheduleDef::default();
    (lunch.start, lunch.end, lunch.period, lunch.boost) = (10.0, 40.0, Some(50.0), 0.8);
    let lunch = run.world.add_schedule(&lunch).unwrap();
    run.spawn(dweller(Vec3::ZERO, &[0.0]));
    run.wait(100.0);
    run.world.remove_schedule(lunch).unwrap();
    run.wait(50.0);
    let meals = run.events.iter().filter(|event| diners.map(EventKind::VisitStarted).contains(&event.kind));
    assert_eq!(meals.map(|event| (event.time - 10.0).div_euclid(25.0)).collect::<Vec<_>>(), [0.0, 2.0]);
}

#[test]
fn fans_follow_a_celebrity_who_still_gets_through() {
    let mut run = Run::open();
    let star = run.spawn(leaving(visitor(at(-30.0, 0.0), at(30.0, 0.0), &[], None)));
    let mut def = place(0, Vec3::ZERO, 12, 300.0);
    def.carrier = Some(star);
    let fame = run.world.add_attractor(&def).unwrap();
    let starts = scatter(16, at(-28.0, -10.0), at(-15.0, 10.0), 1.0, 1);
    let people = run.spawn_all(starts.iter().enumerate().map(|(index, &from)| dweller(from, &[f32::from(index < 12)])));
    run.wait(35.0);
    assert_eq!(run.world.attendance(fame).unwrap().visitors, 12);
    for (index, &agent) in people.iter().enumerate() {
        assert_eq!(run.position(agent).distance(run.position(star)) < 5.0, index < 12, "{index}");
    }
    run.until(65.0, |run| run.world.attractor(fame).is_err());
    assert_eq!(run.count(EventKind::VisitEnded(fame)), 12);
}

#[test]
fn people_keep_their_distance_from_a_suspect() {
    let mut run = Run::open();
    let suspect = run.spawn(person(Vec3::ZERO));
    let mut def = place(1, Vec3::ZERO, 0, 0.0);
    (def.carrier, def.strength, def.range) = (Some(suspect), -1.0, 5.0);
    let menace = run.world.add_attractor(&def).unwrap();
    let kiosk = attractor(&mut run, 0, at(0.0, 3.0), 5, 1.0);
    let passers = run.spawn_all([-2.0, 0.0, 2.0].map(|y| visitor(at(-15.0, y), at(15.0, y), &[1.0], None)));
    let bystander = run.spawn(person(at(0.0, -2.0)));
    let fearless = run.spawn(dweller(at(2.0, 0.0), &[0.0, 0.0]));
    assert_eq!(
        influences(&mut run, bystander).iter().map(|entry| (entry.source, entry.value)).collect::<Vec<_>>(),
        [(InfluenceSource::Attractor(menace), -0.6)]
    );
    run.until(35.0, |run| {
        assert!(passers.iter().all(|&agent| run.position(agent).length() > 4.5));
        passers.iter().all(|&agent| run.agent(agent).state == AgentState::Arrived)
    });
    assert!(run.position(bystander).length() > 4.8 && run.position(fearless).length() < 2.1);
    assert_eq!(run.count(EventKind::VisitStarted(kiosk)), 0);
}

#[test]
fn a_repeller_does_not_shut_a_corridor() {
    let mut run = Run::new(&[rectangle(-15.0, -1.5, 15.0, 1.5)]);
    let mut def = place(0, Vec3::ZERO, 0, 0.0);
    def.strength = -1.0;
    run.world.add_attractor(&def).unwrap();
    run.spawn(visitor(at(-14.0, 0.0), at(14.0, 0.0), &[], None));
    run.finish(45.0);
}

#[test]
fn a_family_waits_while_an_urgent_need_takes_its_leader_away() {
    let mut run = Run::open();
    let (mut area, mut need) = (RegionDef::default(), Need::FOOD);
    (need.level, need.threshold, need.decay, need.refill) = (Some(0.55), 0.5, 0.01, 0.5);
    (area.polygon, area.spots) = (outline(&rectangle(-2.0, 10.0, 2.0, 12.0)), Some(2));
    area.functions = vec![Topic { keyword: need.keyword, weight: 1.0 }];
    let region = run.world.add_region(&area).unwrap();
    let show = attractor(&mut run, 0, at(2.0, 0.0), 5, 6.0);
    let mut defs = [0.0, 1.0].map(|y| leaving(visitor(at(0.0, y), at(10.0, 0.0), &[0.9], None)));
    defs[0].character.needs = vec![need];
    let (_, family) = group_of(&mut run, defs);
    run.until(30.0, |run| run.count(EventKind::NeedEnded(region)) == 1);
    let waiting = run.position(family[1]);
    assert!(run.count(EventKind::VisitEnded(show)) == 2 && (5.0..10.0).contains(&waiting.y), "outside, at {waiting}");
    run.finish(60.0);
}
