//! A venue's ground and places.

use serde_json::{Value, json};
use throng::{GroundPolygon, Vec2};

use super::super::dice::Dice;
use super::super::situation::polygon;

/// The thickness of a wall, in metres.
const WALL: f32 = 0.3;

/// The concourse runs from 0 to `size.x` along x, and from 0 to `size.y` across. `point` turns it into the world.
pub struct Building {
    pub polygons: Vec<GroundPolygon>,
    pub size: Vec2,
    turn: Vec2,
    mirror: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Room {
    Toilets,
    Cafe,
    Shop,
    /// With rows of seats between desks.
    Cinema,
    Lounge,
}

impl Building {
    fn place(&self, at: Vec2) -> Vec2 {
        (self.turn.rotate(at * Vec2::new(1.0, self.mirror)) * 1000.0).round() / 1000.0
    }

    pub fn point(&self, x: f32, y: f32) -> Value {
        json!(self.place(Vec2::new(x, y)).as_dvec2().to_array().map(|value| (value * 1000.0).round() / 1000.0))
    }

    fn corners([low, high]: [Vec2; 2]) -> [Vec2; 4] {
        [low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y)]
    }

    pub fn outline(&self, rectangle: [Vec2; 2]) -> Value {
        json!(Self::corners(rectangle).map(|corner| self.point(corner.x, corner.y)))
    }

    fn floor(&self, rectangle: [Vec2; 2]) -> GroundPolygon {
        polygon(Self::corners(rectangle).map(|corner| self.place(corner).extend(0.0).as_dvec3()))
    }
}

fn push(keys: &mut Value, list: &str, item: Value) {
    keys[list].as_array_mut().unwrap().push(item);
}

pub fn build(dice: &mut Dice, keys: &mut Value) -> Building {
    let size = Vec2::new(dice.magnitude(35.0, 110.0), dice.between(5.0, 12.0));
    let mut building = Building { polygons: Vec::new(), size, turn: dice.direction(), mirror: dice.pick(&[1.0, -1.0]) };
    building.polygons.push(building.floor([Vec2::ZERO, size]));
    let mut first = vec![Room::Lounge, Room::Cafe, Room::Toilets];
    for is_above in [true, false] {
        let mut left = dice.between(1.0, 6.0);
        while left + 12.0 < size.x {
            let any = dice.pick(&[Room::Toilets, Room::Cafe, Room::Shop, Room::Shop, Room::Cinema, Room::Lounge]);
            left += add_room(dice, &mut building, first.pop().unwrap_or(any), left, is_above, keys)
                + dice.magnitude(WALL, 12.0);
        }
    }
    for number in 0..dice.count(0, 4) {
        let (x, y) = (size.x * (number as f32 + dice.between(0.7, 1.3)) / 5.0, dice.pick(&[0.15, 0.5, 0.85]) * size.y);
        let (kind, capacity) = if dice.chance(0.5) { ("kiosk", dice.count(1, 4)) } else { ("art", dice.count(4, 10)) };
        let (name, position) = (format!("{kind} {number}"), building.point(x, y));
        push(
            keys,
            "attractors",
            json!({ "name": name, "kind": kind, "position": position, "capacity": capacity, "stay": [5, 20] }),
        );
    }
    building
}

/// Returns its width.
fn add_room(dice: &mut Dice, building: &mut Building, room: Room, left: f32, is_above: bool, keys: &mut Value) -> f32 {
    let (width, depth) = if room == Room::Toilets {
        (dice.between(3.0, 5.0), 4.0)
    } else {
        (dice.between(7.0, 11.0), dice.between(6.0, 9.0))
    };
    // From the room's corner at the concourse, along it and away from it.
    let across = building.size.y;
    let at = |x: f32, y: f32| Vec2::new(left + x, if is_above { across + WALL + y } else { -WALL - y });
    let (door, whole) = (dice.between(1.2, 2.6).min(width - 0.4), [at(0.0, 0.0), at(width, depth)]);
    let jamb = dice.between(0.2, width - door - 0.19);
    building.polygons.push(building.floor([at(jamb, -WALL - 0.1), at(jamb + door, 0.1)]));
    let (mut floor, name) = (building.floor(whole), format!("room {}", keys["regions"].as_array().unwrap().len()));
    let spots = if room == Room::Toilets { dice.count(2, 5) } else { dice.count(6, 24) };
    let mut region = json!({ "name": name, "polygon": building.outline(whole), "spots": spots });
    let mut attractor = json!({ "name": name, "region": name, "capacity": spots, "stay": [15, 45] });
    let along = (0..).map(|seat| 1.6 + 0.65 * seat as f32).take_while(|&x| x < width - 1.5);
    let rows = (0..).map(|row| 2.3 + 0.9 * row as f32).take_while(|&y| y < depth - 1.5).take(3);
    let seats: Vec<Vec2> = rows.clone().flat_map(|y| along.clone().map(move |x| at(x, y))).collect();
    if room == Room::Cinema || room == Room::Cafe && dice.chance(0.4) {
        region["seats"] = seats.iter().map(|seat| building.point(seat.x, seat.y)).collect();
        (region["spots"], region["clearance"], attractor["capacity"]) =
            (json!(seats.len()), json!(0.2), json!(seats.len()));
    }
    match room {
        Room::Toilets => {
            (region["functions"], region["needs_only"]) = (json!({ "toilet": 5 }), json!(dice.chance(0.5)))
        }
        Room::Cafe => (region["functions"], attractor["kind"]) = (json!({ "food": 5, "water": 3 }), json!("food")),
        Room::Shop => attractor["kind"] = json!("shop"),
        Room::Lounge => region["functions"] = json!({ dice.pick(&["music", "talk"]): 5 }),
        Room::Cinema => {
            let desks = rows.clone().map(|y| y - 0.6).chain(rows.last().map(|y| y + 0.3));
            floor.holes = desks.map(|y| building.floor([at(1.3, y), at(width - 1.3, y + 0.3)]).outline).collect();
            (region["functions"], attractor["kind"], attractor["stay"]) =
                (json!({ "film": 5 }), json!("film"), json!([30, 60]));
        }
    }
    building.polygons.push(floor);
    push(keys, "regions", region);
    if attractor.get("kind").is_some() {
        let middle = at(width / 2.0, depth - 0.5);
        attractor["position"] = building.point(middle.x, middle.y);
        push(keys, "attractors", attractor);
    }
    width
}
