//! A venue's people: singles, families, friends and a tour.

use serde_json::{Map, Value, json};
use throng::Vec2;

use super::super::dice::Dice;
use super::building::Building;

/// The pitch at which people start, in metres.
const PITCH: f32 = 0.8;

pub fn admit(dice: &mut Dice, building: &Building, keys: &mut Value) {
    let size = building.size;
    for (name, x) in [("west", 0.0), ("east", size.x - 1.5)] {
        let polygon = building.outline([Vec2::new(x, 0.0), Vec2::new(x + 1.5, size.y)]);
        keys["regions"].as_array_mut().unwrap().push(json!({ "name": name, "polygon": polygon, "density": 0 }));
    }
    let (count, abreast) = (dice.magnitude(15.0, 110.0) as usize, ((size.y - 1.0) / PITCH) as usize);
    let mut agents: Vec<Value> = Vec::new();
    let mut has_tour = dice.chance(0.3);
    while agents.len() < count {
        let (number, is_tour) = (agents.len(), std::mem::take(&mut has_tour));
        let members = if is_tour { dice.count(5, 10) } else { dice.pick(&[1, 1, 1, 2, 2, 3, 4]) };
        let (plan, loyalty) =
            (plan(dice, size.x), if is_tour || dice.chance(0.7) { 1.0 } else { dice.between(0.05, 0.9) });
        for member in number..number + members {
            let mut agent = plan.clone();
            // They wind to and fro, so that companions start side by side.
            let (row, file) = (member / abreast, member % abreast);
            let file = if row % 2 == 0 { file } else { abreast - 1 - file };
            agent["position"] = building.point(2.0 + PITCH * row as f32, 0.5 + PITCH * file as f32);
            agent["speed"] = json!(dice.between(1.0, 1.5));
            add_motives(dice, &mut agent);
            if members > 1 {
                (agent["group"], agent["loyalty"]) = (json!(format!("group {number}")), json!(loyalty));
            }
            agents.push(agent);
        }
        if is_tour {
            keys["groups"] = json!([{ "name": format!("group {number}"), "leader": number }]);
        }
    }
    keys["agents"] = json!(agents);
}

/// What a party has in common: its goal and its deadline, which leaves time for the walk.
fn plan(dice: &mut Dice, length: f32) -> Value {
    if dice.chance(0.15) {
        return json!({ "choose_region": true });
    }
    let mut plan = json!({ "target": dice.pick(&["east", "east", "west"]), "on_arrival": "leave" });
    if dice.chance(0.7) {
        plan["deadline"] = json!((1.5 * length + dice.magnitude(45.0, 400.0)).round());
    }
    plan
}

fn add_motives(dice: &mut Dice, agent: &mut Value) {
    let mut some = |names: &[&str], chance: f32, value: &dyn Fn(&mut Dice) -> Value| -> Map<String, Value> {
        let mut drawn = Map::new();
        for &name in names {
            if dice.chance(chance) {
                drawn.insert(name.into(), value(dice));
            }
        }
        drawn
    };
    agent["desires"] =
        json!(some(&["food", "shop", "film", "kiosk", "art"], 0.4, &|dice| json!(dice.between(0.1, 1.0))));
    agent["interests"] = json!(some(&["music", "talk", "film"], 0.7, &|dice| json!(dice.between(0.5, 5.0))));
    // About a third of them become urgent within the day.
    agent["needs"] =
        json!(some(&["food", "water", "toilet"], 0.5, &|dice| json!({ "level": dice.between(0.15, 0.8) })));
    agent["ocean"] = json!({ "extraversion": dice.between(-4.0, 4.0) });
}
