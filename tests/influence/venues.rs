//! The paper's experiments, in the scenes that ship.

use std::collections::{HashMap, HashSet};

use throng::*;

use crate::making::*;
use crate::support::Validated;

struct Day {
    scene: Scene,
    /// When, whose, and to what.
    visits: Vec<(f64, AgentId, AttractorId)>,
    /// By how many seconds each agent with a deadline beat it.
    earliness: Vec<f64>,
    /// For each second, how many hold a place at a food attractor.
    diners: Vec<u32>,
}

impl Day {
    /// Also checks that capacities hold, that nobody returns at once, and that few turn away from their choice
    /// unless by the literal rule.
    fn play(text: &str) -> Self {
        let mut day =
            Self { scene: parse(text).unwrap(), visits: Vec::new(), earliness: Vec::new(), diners: Vec::new() };
        assert_eq!(day.scene.warnings(), [""; 0]);
        let steps = day.scene.seconds().unwrap() as u32 * 30;
        let (world, mut deadlines, mut inside) = (&mut day.scene.world, HashMap::new(), HashMap::new());
        let (mut last, mut bound, mut turns) = (HashMap::new(), HashMap::new(), 0);
        let is_food = |id| Some(world.attractor(id).unwrap().kind) == day.scene.names.kind("food");
        let food: Vec<_> = day.scene.names.attractors().map(|(_, id)| id).filter(|&id| is_food(id)).collect();
        for step in 0..steps {
            world.step_validated();
            if step % 30 == 0 {
                day.diners.push(food.iter().map(|&id| world.attendance(id).unwrap().occupancy).sum());
            }
            for event in world.poll_events().collect::<Vec<_>>() {
                match event.kind {
                    EventKind::VisitStarted(id) => {
                        day.visits.push((event.time, event.agent, id));
                        *inside.entry(id).or_insert(0) += 1;
                        assert!(inside[&id] <= world.attractor(id).unwrap().capacity);
                        assert_ne!(last.insert(event.agent, id), Some(id));
                    }
                    EventKind::VisitEnded(id) => *inside.entry(id).or_insert(0) -= 1,
                    EventKind::Left => day.earliness.extend(deadlines.get(&event.agent).map(|due| due - event.time)),
                    _ => {}
                }
            }
            for agent in world.agents().map(|agent| agent.id).filter(|_| step % 15 == 0) {
                deadlines.extend(world.deadline(agent).unwrap().map(|due| (agent, f64::from(due))));
                let progress = world.progress(agent).unwrap();
                let now = progress.attractor.or(progress.waiting_at);
                let before = bound.insert(agent, now).flatten();
                turns += usize::from(before.is_some() && before != now && before != last.get(&agent).copied());
            }
        }
        let early = day.earliness.iter().sum::<f64>() / day.earliness.len() as f64;
        println!("{} visits, {turns} turned away, {} late, {early:.0} s early", day.visits.len(), day.late());
        assert_eq!(day.scene.world.agents().next(), None);
        assert!(turns * 10 <= day.visits.len() || day.scene.world.behavior().literal_influence);
        day
    }

    fn seeded(seed: u64, text: &str) -> Self {
        Self::play(&format!("seed = {seed}\n{text}"))
    }

    /// The share of the people who made a visit.
    fn wanderers(&self) -> f32 {
        self.visits.iter().map(|visit| visit.1).collect::<HashSet<_>>().len() as f32 / self.earliness.len() as f32
    }

    fn late(&self) -> usize {
        self.earliness.iter().filter(|&&seconds| seconds < 0.0).count()
    }

    fn is_of(&self, attractor: AttractorId, kind: &str) -> bool {
        Some(self.scene.world.attractor(attractor).unwrap().kind) == self.scene.names.kind(kind)
    }

    fn count(&self, kind: &str, times: std::ops::Range<f64>) -> usize {
        self.visits.iter().filter(|&&(time, _, id)| times.contains(&time) && self.is_of(id, kind)).count()
    }

    /// How many go to a kind straight after a meal.
    fn after_meals(&self, kind: &str) -> usize {
        let mut last = HashMap::new();
        let pairs = self.visits.iter().filter_map(|&(_, agent, id)| Some((last.insert(agent, id)?, id)));
        pairs.filter(|&(first, second)| self.is_of(first, "food") && self.is_of(second, kind)).count()
    }

    fn assert_has(&self, attractors: usize, kinds: usize) {
        let mut all: Vec<_> =
            self.scene.names.attractors().map(|(_, id)| self.scene.world.attractor(id).unwrap().kind).collect();
        assert_eq!(all.len(), attractors);
        all.sort_unstable();
        all.dedup();
        assert_eq!(all.len(), kinds);
        assert!(self.scene.names.attractors().all(|(_, id)| self.scene.world.attendance(id).unwrap().visits > 0));
    }
}

/// A scene by Throng's rules, and by the paper's own.
fn both_rules(name: &str) -> [String; 2] {
    [false, true].map(|is_literal| format!("behavior.literal_influence = {is_literal}\n{}", scene_text(name)))
}

#[test]
fn in_the_mall_lunch_fills_the_food_places() {
    for (mall, seeds) in both_rules("mall.toml").iter().zip([&[1, 2, 7][..], &[7]]) {
        for &seed in seeds {
            let days = [mall, &edited(mall, "boost = 1", "boost = 0")].map(|text| Day::seeded(seed, text));
            days[0].assert_has(11, 6);
            assert!(days[0].earliness.len() == 200 && days[0].late() <= 6);
            let [lunch, control] = days.map(|day| day.diners[200..320].iter().sum::<u32>() as f32 / 120.0);
            println!("seed {seed}: of the 110 food places {lunch:.0} are taken over lunch, and {control:.0} without");
            assert!(lunch > 1.4 * control && lunch > 55.0);
        }
    }
}

#[test]
fn in_the_mall_coffee_and_restrooms_follow_a_meal() {
    let mall = scene_text("mall.toml");
    let without_effects = format!("{mall}\n[[effects]]\nvisit = 'food'\ndesires = {{ coffee = 0, restroom = 0 }}");
    for seed in 1..=3 {
        let days = [&mall, &without_effects].map(|text| Day::seeded(seed, text));
        for kind in ["coffee", "restroom"] {
            let next = days.each_ref().map(|day| day.after_meals(kind));
            let later = days.each_ref().map(|day| day.count(kind, 260.0..620.0));
            println!("{kind} with and without the effects: {next:?} straight after a meal, {later:?} from lunch on");
            assert!(next[0] > next[1] && later[0] > later[1]);
        }
    }
}

#[test]
fn in_the_mall_low_desire_empties_the_food_places() {
    let mall = edited(&scene_text("mall.toml"), "boost = 1", "boost = 0");
    let others = "shop = [0, 1], restroom = [0, 1], bench = [0, 1], cash = [0, 1]";
    let low = format!("{mall}\n[defaults]\ndesires = {{ food = [0, 0.1], coffee = [0, 0.1], {others} }}");
    for seed in 1..=3 {
        let days = [&mall, &low].map(|text| Day::seeded(seed, text));
        let counts = days.map(|day| day.count("food", 0.0..620.0) + day.count("coffee", 0.0..620.0));
        println!("visits for food or coffee, with any desire and with little: {counts:?}");
        assert!(counts[1] * 3 < counts[0]);
    }
}

/// How many of the 26 on the two tours see so many works or more, and all by their guide's artists.
fn faithful_tourists(seed: u64, museum: &str, works: usize) -> usize {
    let (scene, day) = (parse(museum).unwrap(), Day::seeded(seed, museum));
    day.assert_has(25, 6);
    assert!(day.late() * 100 <= 3 * day.earliness.len());
    let faithful = |(tour, artists): (&str, [&str; 2])| {
        let is_faithful = |&member: &AgentId| {
            let seen = || day.visits.iter().filter(move |visit| visit.1 == member);
            seen().count() >= works && seen().all(|visit| artists.iter().any(|artist| day.is_of(visit.2, artist)))
        };
        scene.world.group_members(scene.names.group(tour).unwrap()).unwrap().filter(is_faithful).count()
    };
    [("north tour", ["monet", "cassatt"]), ("south tour", ["hokusai", "vermeer"])].map(faithful).iter().sum()
}

#[test]
fn in_the_museum_tours_see_their_guides_artists_and_few_are_late() {
    let [museum, literal] = both_rules("museum.toml");
    let disloyal = edited(&museum, "count = 12\n", "count = 12\nloyalty = 0\ntarget = 'exit'\ndeadline = 420\n");
    for seed in 1..=3 {
        assert_eq!(faithful_tourists(seed, &museum, 4), 26);
        assert!(faithful_tourists(seed, &disloyal, 3) < 8);
    }
    // Its guides lose time by changing their minds.
    assert_eq!(faithful_tourists(1, &literal, 3), 26);
}

#[test]
fn at_the_airport_only_some_wander_and_nobody_is_late() {
    for airport in both_rules("airport.toml") {
        let idle = edited(&airport, "destination_desire = [0.5, 1]", "destination_desire = 0");
        for seed in 1..=3 {
            let [day, control] = [&airport, &idle].map(|text| Day::seeded(seed, text));
            println!("{} wander, and {} of those whom the gate does not draw", day.wanderers(), control.wanderers());
            assert!(day.earliness.len() == 200 && day.late() == 0);
            assert!((0.1..0.45).contains(&day.wanderers()) && control.wanderers() > 0.7);
        }
    }
}
