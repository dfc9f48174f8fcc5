//! What a host puts in people's way: links, doors, obstacles, vehicles, costs and background crowds.

use serde_json::{Value, json};
use throng::{DVec3, Vec2, Vec3};

use super::super::dice::Dice;
use super::super::geometry::ring_around;
use super::site::{Site, push, rectangle, rounded};

/// The most of an island that one obstacle covers.
const LARGEST_SHARE: f32 = 0.15;

/// `gaps` need links, and people walk between the ends of `ways`.
pub fn add(dice: &mut Dice, site: &Site, gaps: &[[DVec3; 2]], ways: &[[Vec3; 2]], keys: &mut Value) {
    for gap in gaps {
        add_link(dice, site, gap.map(|end| json!(end.to_array().map(rounded))), keys);
    }
    type Addition = fn(&mut Dice, &Site, [Vec3; 2], &mut Value) -> Option<usize>;
    let additions: [(f32, usize, Addition); 7] = [
        (0.1, 2, shortcut),
        (0.15, 3, door),
        (0.2, 4, dropped_obstacle),
        (0.12, 2, vehicle),
        (0.12, 3, costly_ground),
        (0.05, 1, background_crowd),
        (0.15, 1, point_of_interest),
    ];
    for (chance, most, addition) in additions {
        for _ in 0..if dice.chance(chance) { dice.count(1, most) } else { 0 } {
            let way = dice.pick(ways);
            addition(dice, site, way, keys);
        }
    }
}

fn add_link(dice: &mut Dice, site: &Site, [start, end]: [Value; 2], keys: &mut Value) -> usize {
    let width = rounded(2.0 * site.scale * dice.magnitude(1.05, 5.0));
    let mut link = json!({ "start": start, "end": end, "width": width, "host_driven": dice.chance(0.15) });
    if dice.chance(0.3) {
        link["duration"] = json!(rounded(dice.magnitude(0.3, 4.0)));
    }
    if dice.chance(0.25) {
        link["two_way"] = json!(false);
        let mut back = link.clone();
        (back["start"], back["end"]) = (link["end"].clone(), link["start"].clone());
        push(keys, "links", back);
    }
    push(keys, "links", link)
}

fn shortcut(dice: &mut Dice, site: &Site, _: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    let start = site.anywhere(dice, 3.0 * site.scale)?;
    let ends: Vec<Vec3> = (0..20).filter_map(|_| site.anywhere(dice, 3.0 * site.scale)).collect();
    let end = ends.into_iter().find(|end| (6.0..40.0).contains(&(end.distance(start) / site.scale)))?;
    Some(add_link(dice, site, [start, end].map(|end| site.point(end)), keys))
}

/// Somewhere on the ground between the ends of a way, or else anywhere.
fn along(dice: &mut Dice, site: &Site, [from, to]: [Vec3; 2]) -> Option<Vec3> {
    site.geometry.settle(from.lerp(to, dice.between(0.2, 0.8))).or_else(|| site.anywhere(dice, 0.0))
}

/// Across the narrowest of some places.
fn door(dice: &mut Dice, site: &Site, _: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    let span = |point: Vec3| {
        let wall = site.geometry.nearest_wall(point, 6.0 * site.scale)?;
        let across = (point.truncate() - wall).normalize_or_zero() * site.scale / 2.0;
        let mut steps = (1..26).map(|step| (wall + across * step as f32).extend(point.z));
        Some([(wall - across).extend(point.z), steps.find(|&at| site.geometry.settle(at).is_none())?])
    };
    let spans = (0..30).filter_map(|_| span(site.anywhere(dice, site.scale)?));
    let line = spans.min_by(|a, b| a[0].distance(a[1]).total_cmp(&b[0].distance(b[1])))?;
    let mut door = json!({ "line": line.map(|end| site.point(end)), "open": dice.chance(0.5) });
    let (mut time, mut is_open) = (0.0, door["open"] == true);
    for _ in 0..dice.count(1, 4) {
        time += dice.between(1.0, 8.0);
        push(&mut door, if is_open { "closes_at" } else { "opens_at" }, json!(rounded(time)));
        is_open = !is_open;
    }
    Some(push(keys, "doors", door))
}

/// `None` if it would hang over a drop or a ramp, or leave the people of a small island no room.
fn shape(dice: &mut Dice, site: &Site, position: Vec3, direction: Vec2) -> Option<Value> {
    let mut size = || dice.magnitude(1.0, 10.0) * site.scale.min(0.6);
    let half = Vec2::new(size(), size());
    let is_supported = |point: &Vec2| {
        site.geometry.floors(*point).next().is_none() || site.geometry.settle(point.extend(position.z)).is_some()
    };
    ring_around(position.truncate(), half.length()).iter().all(is_supported).then_some(())?;
    (4.0 * half.x * half.max_element() < LARGEST_SHARE * site.geometry.area_of_piece(position)).then_some(())?;
    if dice.chance(0.3) {
        return Some(json!({ "position": site.point(position), "radius": rounded(half.x) }));
    }
    let corners = rectangle(Vec2::ZERO, direction, half).map(|corner| corner.to_array().map(rounded));
    Some(json!({ "position": site.point(position), "polygon": corners }))
}

/// On people as they set out, or in their way.
fn dropped_obstacle(dice: &mut Dice, site: &Site, way: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    let (position, time) = if dice.chance(0.5) {
        (way[0], dice.between(0.1, 2.0))
    } else {
        (along(dice, site, way)?, dice.between(0.1, 15.0))
    };
    let direction = dice.direction();
    let mut obstacle = shape(dice, site, position, direction)?;
    obstacle["closes_at"] = json!(rounded(time));
    if dice.chance(0.3) {
        obstacle["opens_at"] = json!(rounded(time + dice.between(0.5, 15.0)));
    }
    Some(push(keys, "obstacles", obstacle))
}

/// With people, against them or across, from a creep to a car's speed.
fn vehicle(dice: &mut Dice, site: &Site, way: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    let (theirs, any) = ((way[1] - way[0]).truncate().normalize_or(Vec2::X), dice.direction());
    let direction = dice.pick(&[theirs, -theirs, any]);
    let speed = if dice.chance(0.25) { dice.magnitude(0.001, 0.02) } else { dice.magnitude(0.15, 15.0) };
    let position = along(dice, site, way)?;
    let mut obstacle = shape(dice, site, position, direction)?;
    obstacle["velocity"] = json!((direction * speed).to_array());
    Some(push(keys, "obstacles", obstacle))
}

fn costly_ground(dice: &mut Dice, site: &Site, way: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    let (center, half) =
        (along(dice, site, way)?, Vec2::new(dice.between(4.0, 30.0), dice.between(4.0, 30.0)) * site.scale);
    let polygon = site.outline(rectangle(center.truncate(), dice.direction(), half), center.z);
    Some(push(
        keys,
        "regions",
        json!({ "polygon": polygon, "cost": dice.pick(&[0.5, 2.0, 5.0, 1000.0]), "density": 0 }),
    ))
}

fn background_crowd(dice: &mut Dice, site: &Site, way: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    // Nobody ten times a person's size, or slower than the crowd, can get out of its way.
    let center = along(dice, site, way).filter(|_| site.scale < 0.6)?;
    let corner = site.point(center - 8.0);
    let (density, mobility) = (rounded(dice.magnitude(0.1, 1.5)), dice.pick(&[0.0, 0.5, 1.0]));
    keys["patches"] =
        json!({ "origin": [corner[0], corner[1]], "size": [2, 2], "density": density, "mobility": mobility });
    Some(0)
}

fn point_of_interest(dice: &mut Dice, site: &Site, way: [Vec3; 2], keys: &mut Value) -> Option<usize> {
    Some(push(
        keys,
        "points_of_interest",
        json!({ "position": site.point(way[0]), "radius": rounded(dice.magnitude(1.0, 20.0)) }),
    ))
}
