//! The people of a situation: their bodies, where they start, and where they are bound.

use serde_json::{Value, json};
use throng::{Vec2, Vec3};

use super::super::dice::Dice;
use super::site::{Site, push, rectangle, rounded};

const PERSONALITIES: [&str; 7] = ["neutral", "aggressive", "assertive", "shy", "active", "tense", "impulsive"];
/// Persons per m², for bodies of the default size.
const DENSITIES: [f32; 2] = [0.3, 2.0];

/// The bodies that a situation has.
pub struct Build {
    radii: [f32; 2],
    /// `None` leaves speeds to personalities.
    speeds: Option<[f32; 2]>,
    /// The radius of a few who are much larger than the rest.
    giant: Option<f32>,
    has_priorities: bool,
    has_personalities: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    LeaveByPoint,
    LeaveByRegion,
    OwnPoint,
    SharedPoint,
    StayInRegion,
    ChooseRegion,
    Follow,
    /// The host sets the goal to a leader's position in every step.
    Chase,
    Drift,
    Stand,
}

impl Build {
    pub fn draw(dice: &mut Dice) -> Self {
        let radius = if dice.chance(0.7) { dice.between(0.18, 0.45) } else { dice.magnitude(0.1, 3.0) };
        let radii = if dice.chance(0.6) { [radius; 2] } else { [(radius / dice.between(1.0, 2.0)).max(0.1), radius] };
        // Large bodies are not slow, or a single situation would last for hours.
        let least = (1.2 * radius).max(0.3);
        let speed = if dice.chance(0.6) { dice.between(1.0, 1.8).max(least) } else { dice.magnitude(least, 15.0) };
        let speeds = if dice.chance(0.4) { [speed; 2] } else { [(speed / dice.between(1.0, 2.0)).max(least), speed] };
        Self {
            radii,
            speeds: (radius > 0.6 || dice.chance(0.8)).then_some(speeds),
            giant: (radius < 0.5 && dice.chance(0.1)).then(|| radius * dice.between(2.0, 6.0)),
            has_priorities: dice.chance(0.25),
            has_personalities: dice.chance(0.3),
        }
    }

    pub fn largest(&self) -> f32 {
        self.giant.unwrap_or(self.radii[1])
    }

    fn radius(&self, dice: &mut Dice) -> f32 {
        self.giant.filter(|_| dice.chance(0.03)).unwrap_or_else(|| dice.between(self.radii[0], self.radii[1]))
    }

    fn agent(&self, dice: &mut Dice, position: Value, radius: f32) -> Value {
        let mut agent = json!({ "position": position, "radius": rounded(radius) });
        if radius > 0.6 {
            agent["height"] = json!(rounded(2.0 * radius + 0.6));
        }
        if let Some([low, high]) = self.speeds {
            agent["speed"] = json!(rounded(dice.between(low, high)));
        }
        if self.has_priorities {
            agent["priority"] = json!(dice.pick(&[0, 30, 50, 50, 50, 70, 100]));
        }
        if self.has_personalities {
            agent["personality"] = json!(dice.pick(&PERSONALITIES));
        }
        agent
    }
}

/// People who walk through each other, so that each is alone with the ground. Returns some of their starts and goals.
pub fn add_lone_walkers(dice: &mut Dice, site: &Site, build: &Build, keys: &mut Value) -> Option<Vec<[Vec3; 2]>> {
    keys["defaults"] = json!({ "avoids": 0 });
    let mut ways = Vec::new();
    for _ in 0..dice.count(150, 400) {
        let radius = build.radius(dice);
        let way @ [from, to] = [site.anywhere(dice, radius)?, site.anywhere(dice, radius)?];
        let mut agent = build.agent(dice, site.point(from), radius);
        // A goal is often the middle of a capsule rather than its foot.
        agent["target"] = site.point(to + Vec3::Z * dice.pick(&[0.0, 0.0, 0.5, 0.85]));
        agent["on_arrival"] = json!(dice.pick(&["stay", "leave"]));
        push(keys, "agents", agent);
        ways.push(way);
    }
    Some(ways)
}

/// Parties that cross, meet head on, or stand in each other's way. Returns the middles of their starts and goals.
pub fn add_crowds(dice: &mut Dice, site: &mut Site, build: &Build, keys: &mut Value) -> Option<Vec<[Vec3; 2]>> {
    let (mut ways, most) = (Vec::new(), dice.pick(&[1, 3, 10, 40, 100, 100, 200, 200]));
    for _ in 0..dice.count(1, 4) {
        // There must be somewhere to pass each other.
        let ends =
            |dice: &mut Dice| Some([site.anywhere(dice, 3.0 * site.scale)?, site.anywhere(dice, 3.0 * site.scale)?]);
        let [first, second] = [ends(dice)?, ends(dice)?];
        let way = if first[0].distance(first[1]) > second[0].distance(second[1]) { first } else { second };
        ways.push(way);
        if dice.chance(0.65) {
            ways.push([way[1], way[0]]);
        }
    }
    for &way in &ways {
        let count = dice.count(1 + most / 3, most);
        add_party(dice, site, build, way, count, keys);
    }
    keys.get("agents").map(|_| ways)
}

fn add_party(
    dice: &mut Dice,
    site: &mut Site,
    build: &Build,
    [start, goal]: [Vec3; 2],
    count: usize,
    keys: &mut Value,
) {
    use Purpose::*;
    let purposes = [LeaveByPoint, LeaveByRegion, OwnPoint, SharedPoint, StayInRegion];
    let purpose = if dice.chance(0.75) {
        dice.pick(&[&purposes[..3], &purposes].concat())
    } else {
        dice.pick(&[ChooseRegion, Follow, Chase, Drift, Stand, Stand])
    };
    let count = if matches!(purpose, Follow | Chase | Drift) {
        count.min(if purpose == Drift { 3 } else { 25 })
    } else {
        count
    };
    let area_each = (build.radii[1] / 0.2).powi(2) / dice.between(DENSITIES[0], DENSITIES[1]);
    let spread = (count as f32 * area_each / std::f32::consts::PI).sqrt();
    let region = matches!(purpose, LeaveByRegion | StayInRegion | ChooseRegion).then(|| {
        let half = if purpose == LeaveByRegion { 2.0 * site.scale } else { spread.max(2.0 * site.scale) };
        let polygon = site.outline(rectangle(goal.truncate(), dice.direction(), Vec2::splat(half)), goal.z);
        let index = push(keys, "regions", json!({ "polygon": polygon }));
        keys["regions"][index]["name"] = json!(format!("region {index}"));
        if purpose == ChooseRegion {
            keys["regions"][index]["spots"] = json!(count);
            keys["regions"][index]["clearance"] = json!(rounded(site.scale + 0.1));
        }
        keys["regions"][index]["name"].clone()
    });
    let group_size = if dice.chance(0.2) { dice.count(2, 5) } else { 0 };
    let (mut leader, first) = (None, keys["agents"].as_array().map_or(0, Vec::len));
    for member in 0..count {
        let radius = build.radius(dice);
        // Those who stay need room to let others by, so they do not fill their room.
        let Some(own_goal) = site.around(dice, goal, 1.3 * spread, 1.6 * radius, &site.goals) else { continue };
        let Some(position) =
            site.around(dice, start, spread, if purpose == Stand { 1.6 * radius } else { radius }, &site.bodies)
        else {
            continue;
        };
        site.bodies.push((position, radius));
        let mut agent = build.agent(dice, site.point(position), radius);
        match (purpose, leader) {
            (Follow, Some(leader)) => agent["follow"] = json!(leader),
            (Chase, Some(leader)) => agent["user_data"] = json!(leader + 1),
            (LeaveByPoint | SharedPoint | Follow | Chase, _) => agent["target"] = site.point(goal),
            (LeaveByRegion | StayInRegion, _) => agent["target"] = json!(region),
            (OwnPoint, _) => agent["target"] = site.point(own_goal),
            (ChooseRegion, _) => agent["choose_region"] = json!(true),
            (Drift, _) => {
                agent["velocity"] = json!(((goal - start).truncate().normalize_or_zero() * 1.2).to_array().map(rounded))
            }
            (Stand, _) => agent["pinned"] = json!(dice.chance(0.05)),
        }
        match purpose {
            LeaveByPoint | LeaveByRegion => agent["on_arrival"] = json!("leave"),
            Stand => site.goals.push((position, 1.6 * radius)),
            _ => site.goals.push((own_goal, 1.6 * radius)),
        }
        if group_size > 0 && matches!(purpose, LeaveByPoint | LeaveByRegion | SharedPoint | StayInRegion) {
            agent["group"] = json!(format!("group {}", first + member / group_size));
        }
        leader = leader.or(Some(push(keys, "agents", agent)));
    }
}
