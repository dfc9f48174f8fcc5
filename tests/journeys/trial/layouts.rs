//! Made-up grounds, to the scale of the largest body that will walk on them.

use throng::{DVec3, GroundPolygon, Vec2, Vec3};

use super::dice::Dice;
use super::situation::polygon;

#[derive(Clone, Default)]
pub struct Layout {
    pub name: String,
    pub polygons: Vec<GroundPolygon>,
    pub is_mesh: bool,
    pub inset: f32,
    /// Where links are needed.
    pub gaps: Vec<[DVec3; 2]>,
}

/// For bodies up to `width` metres wide.
pub fn made_up(dice: &mut Dice, width: f32) -> Layout {
    type Builder = fn(&mut Dice, f32) -> Layout;
    let builders: [(&str, Builder); 7] = [
        ("corridor", corridor),
        ("rooms", rooms),
        ("hall", hall),
        ("streets", streets),
        ("buildings", buildings),
        ("floors", floors),
        ("islands", islands),
    ];
    let (name, build) = dice.pick(&builders);
    Layout { name: name.into(), ..build(dice, width) }
}

fn level(polygons: Vec<GroundPolygon>) -> Layout {
    Layout { polygons, ..Layout::default() }
}

fn ring(corners: impl IntoIterator<Item = Vec2>, height: f32) -> Vec<DVec3> {
    corners.into_iter().map(|corner| corner.extend(height).as_dvec3()).collect()
}

fn rectangle(center: Vec2, size: Vec2, height: f32) -> Vec<DVec3> {
    ring([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(|corner| center + size * Vec2::from(corner)), height)
}

/// From one point to another, and half its width beyond each.
fn strip(from: Vec2, to: Vec2, width: f32) -> GroundPolygon {
    let along = (to - from).normalize() * width / 2.0;
    let corners = [
        from - along - along.perp(),
        to + along - along.perp(),
        to + along + along.perp(),
        from - along + along.perp(),
    ];
    polygon(ring(corners, 0.0))
}

/// Of 1 to 6 body widths, and most often of less than two.
fn passage(dice: &mut Dice, width: f32) -> f32 {
    width * if dice.chance(0.5) { dice.between(1.0, 2.0) } else { dice.between(2.0, 6.0) }
}

fn room(dice: &mut Dice, width: f32) -> Vec2 {
    Vec2::new(dice.between(9.0, 26.0), dice.between(9.0, 26.0)) * width
}

/// Two rooms, and one way between them that may bend.
fn corridor(dice: &mut Dice, width: f32) -> Layout {
    let (narrow, sizes) = (passage(dice, width), [room(dice, width), room(dice, width)]);
    let mut polygons = vec![polygon(rectangle(Vec2::new(-sizes[0].x / 2.0, 0.0), sizes[0], 0.0))];
    let mut end = Vec2::new(0.0, dice.between(-0.5, 0.5) * (sizes[0].y - narrow));
    for leg in 0..dice.pick(&[1, 1, 3]) {
        let direction = Vec2::from_angle(if leg == 1 { dice.between(-1.6, 1.6) } else { 0.0 });
        let start = end;
        end += direction * dice.magnitude(1.0, 14.0) * width;
        polygons.push(strip(start, end, narrow));
    }
    let aside = dice.between(-0.5, 0.5) * (sizes[1].y - narrow);
    polygons.push(polygon(rectangle(end + Vec2::new(sizes[1].x / 2.0, aside), sizes[1], 0.0)));
    level(polygons)
}

/// Rooms in a grid, each joined to one or two before it.
fn rooms(dice: &mut Dice, width: f32) -> Layout {
    let (size, wall) = (room(dice, width), dice.magnitude(0.3, 8.0) * width);
    let mut polygons = Vec::new();
    let (columns, rows) = (dice.count(2, 4), dice.count(1, 3));
    for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
        let center = Vec2::new(column as f32, row as f32) * (size + wall);
        polygons.push(polygon(rectangle(center, size, 0.0)));
        let to_left = column > 0 && (row == 0 || dice.chance(0.6));
        let below = row > 0 && (!to_left || dice.chance(0.4));
        for (_, way) in [(to_left, Vec2::NEG_X), (below, Vec2::NEG_Y)].into_iter().filter(|way| way.0) {
            let narrow = passage(dice, width);
            let start = center + way * size / 2.0 + way.perp() * (size - narrow) * dice.between(-0.5, 0.5);
            polygons.push(strip(start, start + way * wall, narrow));
        }
    }
    level(polygons)
}

/// Convex blocks, one in some of the cells of a grid, with at least `gap` metres between them.
fn blocks(dice: &mut Dice, cell: f32, gap: f32, share: f32) -> Layout {
    let (columns, rows) = (dice.count(2, 6), dice.count(2, 5));
    let size = Vec2::new(columns as f32, rows as f32) * cell;
    let mut ground = polygon(rectangle(size / 2.0, size + 3.0 * gap, 0.0));
    for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
        let (center, corners) =
            (Vec2::new(column as f32 + 0.5, row as f32 + 0.5) * cell, dice.pick(&[3, 3, 4, 4, 5, 12]));
        let (turn, radius) = (dice.direction(), (cell - gap) / 2.0 * dice.between(0.3, 1.0));
        let stretch = Vec2::new(1.0, dice.magnitude(0.1, 1.0));
        let angles: Vec<f32> = (0..corners).map(|corner| corner as f32 + dice.between(0.0, 0.6)).collect();
        let corner = |angle: f32| Vec2::from_angle(angle * std::f32::consts::TAU / corners as f32) * stretch * radius;
        if dice.chance(share) {
            ground.holes.push(ring(angles.into_iter().map(|angle| center + turn.rotate(corner(angle))), 0.0));
        }
    }
    level(vec![ground])
}

fn hall(dice: &mut Dice, width: f32) -> Layout {
    let (cell, share) = (dice.between(8.0, 16.0) * width, dice.between(0.0, 1.0));
    blocks(dice, cell, 1.2 * width, share)
}

/// Long walls, along which rounding has room to matter.
fn buildings(dice: &mut Dice, width: f32) -> Layout {
    let cell = dice.between(20.0, 40.0).max(12.0 * width);
    blocks(dice, cell, 6.0 * width, 0.9)
}

/// A crooked grid of streets, with squares at some crossings.
fn streets(dice: &mut Dice, width: f32) -> Layout {
    let (columns, rows, block) = (dice.count(2, 4), dice.count(2, 3), dice.between(25.0, 50.0) * width);
    let mut crossing =
        |index: usize| Vec2::new((index / rows) as f32, (index % rows) as f32) * block + dice.direction() * block * 0.2;
    let crossings: Vec<Vec2> = (0..columns * rows).map(&mut crossing).collect();
    let mut polygons = Vec::new();
    for (index, &at) in crossings.iter().enumerate() {
        let others = [index.checked_sub(rows), (index % rows > 0).then(|| index - 1)];
        polygons.extend(
            others.into_iter().flatten().map(|other| strip(at, crossings[other], dice.magnitude(2.0, 14.0) * width)),
        );
        if index == 0 || dice.chance(0.4) {
            polygons.push(polygon(rectangle(at, room(dice, width), 0.0)));
        }
    }
    level(polygons)
}

/// Floors above one another, joined by ramps that double back at a landing.
fn floors(dice: &mut Dice, width: f32) -> Layout {
    let (size, rise) = (room(dice, width).max(Vec2::splat(14.0 * width)), dice.between(3.0, 5.0).max(width + 1.5));
    let mut polygons = vec![polygon(rectangle(Vec2::ZERO, size, 0.0))];
    for floor in 1..dice.count(2, 3) {
        let (narrow, run) = (passage(dice, width), rise / 2.0 / dice.between(0.15, 0.7));
        let (side, top) = (if floor % 2 == 0 { -1.0 } else { 1.0 }, floor as f32 * rise);
        let (near, far, apart) = (size.x / 2.0, size.x / 2.0 + run, 0.4 * width);
        let at = |x: f32, y: f32, drop: f32| Vec3::new(side * x, y, top - drop * rise).as_dvec3();
        for (y, drop) in [(-apart - narrow, 1.0), (apart, 0.0)] {
            polygons.push(polygon([
                at(near, y, drop),
                at(far, y, 0.5),
                at(far, y + narrow, 0.5),
                at(near, y + narrow, drop),
            ]));
        }
        let (back, half) = (far + narrow * dice.between(1.0, 2.0), apart + narrow);
        polygons.push(polygon([at(far, -half, 0.5), at(back, -half, 0.5), at(back, half, 0.5), at(far, half, 0.5)]));
        polygons.push(polygon(rectangle(Vec2::ZERO, size, top)));
    }
    level(polygons)
}

/// Platforms in a row, which only links join.
fn islands(dice: &mut Dice, width: f32) -> Layout {
    let (size, gap) = (room(dice, width), dice.magnitude(2.0, 20.0) * width);
    let (mut layout, mut last) = (Layout::default(), None::<Vec3>);
    for island in 0..dice.count(2, 3) {
        let center = Vec3::new(island as f32 * (size.x + gap), 0.0, dice.pick(&[0.0, 0.0, 1.0, 4.0]));
        layout.polygons.push(polygon(rectangle(center.truncate(), size, center.z)));
        for _ in 0..dice.pick(&[1, 1, 2]) {
            let inward = size.x / 2.0 - width * dice.between(0.6, 2.0);
            let mut end = |center: Vec3, side: f32| {
                (center + Vec3::new(side * inward, dice.between(-0.3, 0.3) * size.y, 0.0)).as_dvec3()
            };
            layout.gaps.extend(last.map(|last| [end(last, 1.0), end(center, -1.0)]));
        }
        last = Some(center);
    }
    layout
}
