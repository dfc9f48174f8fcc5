//! The paper's experiments, in the scenes that ship.

use std::collections::HashMap;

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
    /// Also checks that capacities hold, that nobody returns at once, and that few turn away from their choice.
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
                let now = world.progress(agent).unwrap().attractor;
                let before = bound.insert(agent, now).flatten();
                turns += usize::from(before.is_some() && before != now && before != last.get(&agent).copied());
            }
        }
        let early = day.earliness.iter().sum::<f64>() / day.earliness.len() as f64;
        println!("{} visits, {turns} turned away, {} late, {early:.0} s early", day.visits.len(), day.late());
        assert_eq!(day.scene.world.agents().next(), None);
        assert!(turns * 10 < day.visits.len());
        day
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

#[test]
fn in_the_mall_lunch_fills_the_food_places_and_coffee_and_restrooms_follow() {
    let mall = scene_text("mall.toml");
    let without_effects = format!("{mall}\n[[effects]]\nvisit = 'food'\ndesires = {{ coffee = 0, restroom = 0 }}");
    let (full, plain) = (Day::play(&mall), Day::play(&without_effects));
    full.assert_has(11, 6);
    assert!(full.earliness.len() == 200 && full.late() <= 6);

    // The ratio is 1.5 over many days, and one day's moves either side of that with any change to how people walk.
    let lunches =
        |text: &str| [1, 2, 3, 4].map(|seed| Day::play(&format!("seed = {seed}\n{text}")).diners[200..320].to_vec());
    let lunches = [lunches(&mall), lunches(&edited(&mall, "boost = 1", "boost = 0"))];
    let peaks = lunches.each_ref().map(|days| days.iter().flat_map(|day| day.iter().max()).sum::<u32>() as f32 / 4.0);
    println!("most of the 110 food places taken, with and without lunch: {peaks:?}");
    let means = lunches.each_ref().map(|days| days.iter().flatten().sum::<u32>() as f32 / 480.0);
    println!("the mean over lunch: {means:?}");
    assert!(peaks[0] >= 80.0 && means[0] > 1.4 * means[1]);
    for kind in ["coffee", "restroom"] {
        let next = [&full, &plain].map(|day| day.after_meals(kind));
        let later = [&full, &plain].map(|day| day.count(kind, 260.0..620.0));
        println!("{kind} with and without the effects: {next:?} straight after a meal, {later:?} from lunch on");
        assert!(next[0] > next[1] && later[0] > later[1]);
    }
}

#[test]
fn in_the_mall_low_desire_empties_the_food_places() {
    let mall = edited(&scene_text("mall.toml"), "boost = 1", "boost = 0");
    let others = "shop = [0, 1], restroom = [0, 1], bench = [0, 1], cash = [0, 1]";
    let low = format!("{mall}\n[defaults]\ndesires = {{ food = [0, 0.1], coffee = [0, 0.1], {others} }}");
    let counts = [&mall, &low]
        .map(|text| Day::play(text))
        .map(|day| day.count("food", 0.0..620.0) + day.count("coffee", 0.0..620.0));
    println!("visits for food or coffee, with any desire and with little: {counts:?}");
    assert!(counts[1] * 3 < counts[0]);
}

#[test]
fn in_the_museum_tours_see_their_guides_artists_and_few_are_late() {
    let text = scene_text("museum.toml");
    let scene = parse(&text).unwrap();
    let day = Day::play(&text);
    day.assert_has(25, 6);
    assert!(day.late() * 100 <= 3 * day.earliness.len());
    for (tour, artists) in [("north tour", ["monet", "cassatt"]), ("south tour", ["hokusai", "vermeer"])] {
        let members: Vec<_> = scene.world.group_members(scene.names.group(tour).unwrap()).unwrap().collect();
        assert_eq!(members.len(), 13);
        for member in members {
            let seen: Vec<_> = day.visits.iter().filter(|visit| visit.1 == member).collect();
            assert!(
                seen.len() >= 4 && seen.iter().all(|visit| artists.iter().any(|artist| day.is_of(visit.2, artist))),
                "{seen:?}"
            );
        }
    }
}

#[test]
fn at_the_airport_nobody_is_late() {
    let day = Day::play(&scene_text("airport.toml"));
    assert!(day.earliness.len() == 200 && day.late() == 0 && day.visits.len() >= 50);
}
