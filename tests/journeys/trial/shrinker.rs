//! Takes away all that a situation does not need to show its fault.

use serde_json::{Value, json};

use super::judge::{FaultKind, judge};
use super::situation::Situation;

const LISTS: [&str; 6] = ["agents", "obstacles", "doors", "links", "regions", "points_of_interest"];
const SETTINGS: [&str; 3] = ["patches", "step_rate", "spots"];
const AGENT_KEYS: [&str; 6] = ["personality", "priority", "group", "speed", "radius", "on_arrival"];

struct Shrinker {
    smallest: Situation,
    kind: FaultKind,
    tries_left: usize,
}

/// The smallest situation with a fault of the same kind that is found in so many `tries`.
pub fn shrink(situation: &Situation, kind: FaultKind, tries: usize) -> Situation {
    let mut shrinker = Shrinker { smallest: situation.clone(), kind, tries_left: tries };
    while shrinker.simplify() {}
    shrinker.smallest
}

impl Shrinker {
    /// Returns whether anything could go.
    fn simplify(&mut self) -> bool {
        let mut has_shrunk = false;
        for key in SETTINGS {
            has_shrunk |= self.attempt(|situation| remove_key(&mut situation.keys, key));
        }
        for key in LISTS {
            let count = self.smallest.list(key).len();
            has_shrunk |= self.remove_runs(count, |situation, run| remove_items(situation, key, run));
        }
        for key in AGENT_KEYS {
            has_shrunk |= self.attempt(|situation| {
                let agents = situation.keys["agents"].as_array_mut().unwrap();
                agents.iter_mut().fold(false, |any, agent| remove_key(agent, key) | any)
            });
        }
        let count = self.smallest.polygons.len();
        has_shrunk |= self.remove_runs(count, |situation, run| _ = situation.polygons.drain(run));
        for index in 0..self.smallest.polygons.len() {
            let count = self.smallest.polygons[index].holes.len();
            has_shrunk |= self.remove_runs(count, |situation, run| _ = situation.polygons[index].holes.drain(run));
        }
        has_shrunk
    }

    /// Tries to do without ever shorter runs of `count` items.
    fn remove_runs(&mut self, mut count: usize, remove: impl Fn(&mut Situation, std::ops::Range<usize>)) -> bool {
        let (before, mut length) = (count, count);
        while length > 0 {
            let mut start = 0;
            while start < count {
                let run = start..count.min(start + length);
                let can_go = self.attempt(|situation| {
                    remove(situation, run.clone());
                    true
                });
                if can_go { count -= run.len() } else { start = run.end }
            }
            length = if length == 1 { 0 } else { length.div_ceil(2) };
        }
        count < before
    }

    /// Keeps an edit if the fault stays. `edit` returns whether it changed anything.
    fn attempt(&mut self, edit: impl FnOnce(&mut Situation) -> bool) -> bool {
        if self.tries_left == 0 {
            return false;
        }
        let mut smaller = self.smallest.clone();
        if !edit(&mut smaller) {
            return false;
        }
        self.tries_left -= 1;
        let still_fails =
            judge(&smaller).and_then(|verdict| verdict.fault).is_some_and(|fault| fault.kind == self.kind);
        if still_fails {
            self.smallest = smaller;
        }
        still_fails
    }
}

fn remove_key(table: &mut Value, key: &str) -> bool {
    table.as_object_mut().unwrap().remove(key).is_some()
}

fn remove_items(situation: &mut Situation, key: &str, run: std::ops::Range<usize>) {
    let items = situation.keys[key].as_array_mut().unwrap();
    items.drain(run.clone());
    // Agents name each other by their places in the list.
    for agent in items.iter_mut().filter(|_| key == "agents") {
        for (key, first) in [("follow", 0), ("user_data", 1)] {
            match agent[key].as_u64().map(|number| number as usize - first) {
                Some(number) if run.contains(&number) => _ = remove_key(agent, key),
                Some(number) if number >= run.end => agent[key] = json!(number - run.len() + first),
                _ => {}
            }
        }
    }
}
