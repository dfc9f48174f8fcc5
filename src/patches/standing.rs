//! Where people stand: on the sites of a centroidal Voronoi tessellation (CVT), weighted by the standing map.
//!
//! Each cell moves only its own sites, but their Voronoi cells are bounded by the neighbours' sites rather than by
//! the border, so no rows form along it.

use std::f32::consts::TAU;

use glam::Vec2;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::census::shifts_of;
use super::curve::Span;
use super::def::StandingArea;
use super::grid::{CellGrid, Rect};
use super::layout::{CrowdLayout, Random, Stander, Stream};
use crate::geometry::Facing;
use crate::geometry::{SharedSort, direction};

/// Rounds of Lloyd's method. More would make the crowd look drilled.
pub(super) const RELAXATIONS: u32 = 4;
/// How far into its neighbours a cell's Voronoi cells are followed, in metres.
const APRON: f32 = 1.5;
/// Places tried before somebody is given up on.
const TRIES: usize = 400;

/// The standing map round one cell.
struct Preference<'a> {
    layout: &'a CrowdLayout,
    /// The areas near the cell, the one that counts most first.
    areas: Vec<usize>,
}

impl<'a> Preference<'a> {
    fn new(layout: &'a CrowdLayout, cell: usize) -> Self {
        let near = layout.grid.rect(cell).grown(APRON);
        let areas = (0..layout.areas.len()).rev().filter(|&area| layout.areas[area].may_touch(near.low, near.high));
        Self { layout, areas: areas.collect() }
    }

    fn area(&self, point: Vec2) -> Option<&'a StandingArea> {
        let found = self.areas.iter().find(|&&area| self.layout.areas[area].contains(point));
        found.map(|&area| &self.layout.def.standing_areas[area])
    }

    /// Zero where nobody may stand, or no body fits.
    fn weight(&self, cell: usize, point: Vec2) -> f32 {
        let weight = self.area(point).map_or(self.layout.def.standing_elsewhere, |area| area.weight);
        if weight > 0.0 && self.layout.terrain.site(cell).is_free(point) { weight } else { 0.0 }
    }

    fn stander(&self, point: Vec2, shifts: u32, random: &mut Random) -> Stander {
        let any = direction(random.random::<f32>() * TAU);
        let heading = match self.area(point).map_or(Facing::Anywhere, |area| area.facing) {
            Facing::Anywhere => any,
            Facing::Toward(focus) => (focus - point).normalize_or(any),
            Facing::Along(angle) => direction(angle),
        };
        Stander { position: self.layout.terrain.lifted(point), heading, shifts }
    }
}

/// Points in buckets, for finding the nearest.
struct Scatter {
    grid: CellGrid,
    buckets: Vec<Vec<u32>>,
    points: Vec<Vec2>,
}

impl Scatter {
    /// It finds points up to `reach` away.
    fn new(rect: Rect, reach: f32, points: impl Iterator<Item = Vec2>) -> Self {
        let grid = CellGrid::covering(rect, reach);
        let mut scatter = Self { grid, buckets: vec![Vec::new(); grid.len()], points: Vec::new() };
        points.filter(|&point| rect.grown(reach).contains(point)).for_each(|point| scatter.add(point));
        scatter
    }

    fn add(&mut self, point: Vec2) {
        self.buckets[self.grid.nearest(point)].push(self.points.len() as u32);
        self.points.push(point);
    }

    fn shift(&mut self, index: usize, to: Vec2) {
        self.buckets[self.grid.nearest(self.points[index])].retain(|&other| other as usize != index);
        self.buckets[self.grid.nearest(to)].push(index as u32);
        self.points[index] = to;
    }

    /// The nearest point but `except`, and its distance, which is the reach if there is none.
    fn nearest(&self, point: Vec2, except: Option<usize>) -> (Option<usize>, f32) {
        let mut best = (None, self.grid.size * self.grid.size);
        for bucket in self.grid.touching(Rect { low: point, high: point }.grown(self.grid.size)) {
            for index in self.buckets[bucket].iter().map(|&index| index as usize) {
                let squared = self.points[index].distance_squared(point);
                if squared < best.1 && except != Some(index) {
                    best = (Some(index), squared);
                }
            }
        }
        (best.0, best.1.sqrt())
    }
}

/// One random point in each square of about `spacing`.
fn jittered(rect: Rect, spacing: f32, random: &mut Random) -> Vec<Vec2> {
    let size = rect.high.x - rect.low.x;
    let side = (size / spacing).ceil() as u32;
    let place = |index: u32| {
        Vec2::new((index % side) as f32 + random.random::<f32>(), (index / side) as f32 + random.random::<f32>())
    };
    (0..side * side).map(place).map(|place| rect.low + place * (size / side as f32)).collect()
}

/// Points just inside the border: the only places in a cell of which a wall leaves a mere strip.
fn rim(rect: Rect) -> impl Iterator<Item = Vec2> {
    let Rect { low, high } = rect.grown(-0.01);
    let count = ((high.x - low.x) * 8.0) as u32;
    let points = (0..count).map(move |index| low.lerp(high, (index as f32 + 0.5) / count as f32));
    points.flat_map(move |point| [point.with_x(low.x), point.with_x(high.x), point.with_y(low.y), point.with_y(high.y)])
}

pub(super) fn has_standing_room(layout: &CrowdLayout, cell: usize) -> bool {
    let (preference, nodes) = (Preference::new(layout, cell), layout.terrain.site(cell).rooms.nodes);
    let mut places = (0..nodes.len()).map(|node| nodes.middle(node)).chain(rim(layout.grid.rect(cell)));
    places.any(|point| preference.weight(cell, point) > 0.0)
}

/// Those who stand in the cells round `cell`.
fn neighbors(layout: &CrowdLayout, cell: usize) -> impl Iterator<Item = Vec2> {
    let others = layout.grid.block(cell).filter(move |&other| other != cell);
    others.flat_map(|other| &layout.cells[other].standers).map(|stander| stander.position.truncate())
}

/// The steps through every border near the cell, which are fixed and which nobody may stand in the way of.
fn fixed_steps(layout: &CrowdLayout, cell: usize) -> Vec<Span> {
    let near = layout.grid.rect(cell).grown(APRON + layout.def.radius * 2.0);
    let swaps = layout.grid.block(cell).flat_map(|other| layout.cells[other].patterns.iter().flatten());
    swaps.flat_map(|swap| swap.gates).filter(|gate| near.contains(gate.0[0])).flat_map(|gate| gate.spans()).collect()
}

fn is_clear_of(spans: &[Span], point: Vec2, distance: f32) -> bool {
    let is_far = |span: &Span| span.0[1].distance_squared(point) > (distance + 0.5) * (distance + 0.5);
    spans.iter().all(|span| is_far(span) || span.approach(Span::still(point)).distance >= distance)
}

/// First places for those who are meant to stand in a cell, drawn by weight. Fewer if the cell is full.
pub(super) fn seed(layout: &CrowdLayout, cell: usize) -> Vec<Stander> {
    let heads = &layout.cells[cell].heads;
    let ranks = (0..).map(|rank| shifts_of(heads, rank, |heads| heads.standing));
    let shifts: Vec<u32> = ranks.take_while(|&shifts| shifts != 0).collect();
    if shifts.is_empty() {
        return Vec::new();
    }
    let (preference, rect, steps) = (Preference::new(layout, cell), layout.grid.rect(cell), fixed_steps(layout, cell));
    let mut random = layout.random(Stream::Standing, cell, 0);
    let is_simple = layout.terrain.site(cell).is_open()
        && preference.areas.is_empty()
        && layout.density(cell, |heads| heads.standing) < 1.5;
    let mut places = jittered(rect, if is_simple { 0.25 } else { 0.1 }, &mut random);
    let (mut total, mut sums) = (0.0, Vec::new());
    places.retain(|&point| {
        let weight = preference.weight(cell, point);
        let is_usable = weight > 0.0 && is_clear_of(&steps, point, layout.def.radius * 2.0);
        if is_usable {
            total += f64::from(weight);
            sums.push(total);
        }
        is_usable
    });
    let mut scatter = Scatter::new(rect, layout.def.radius * 5.0, neighbors(layout, cell));
    let place = |shifts: u32| {
        let with_room = |point: Vec2| {
            Some((point, scatter.nearest(point, None).1)).filter(|spot| spot.1 >= layout.def.radius * 2.0)
        };
        let mut by_weight = || {
            let share = random.random::<f64>() * total;
            places.get(sums.partition_point(|&sum| sum < share)).copied()
        };
        let roomiest =
            (0..TRIES).map_while(|_| by_weight()).filter_map(with_room).take(2).max_by(|a, b| a.1.total_cmp(&b.1));
        let on_rim = rim(rect).filter(|&point| {
            preference.weight(cell, point) > 0.0 && is_clear_of(&steps, point, layout.def.radius * 2.0)
        });
        let (point, _) = roomiest.or_else(|| places.iter().copied().chain(on_rim).find_map(with_room))?;
        scatter.add(point);
        Some(preference.stander(point, shifts, &mut random))
    };
    shifts.into_iter().map_while(place).collect()
}

/// Places for walkers who found no way to walk: clear of `fixed`, and where the least `traffic` has to go round them.
pub(super) fn out_of_the_way(
    layout: &CrowdLayout,
    cell: usize,
    fixed: &[Span],
    traffic: impl Iterator<Item = Vec2>,
    shifts: &[u32],
    random: &mut Random,
) -> Vec<Stander> {
    let (preference, rect, apart) = (Preference::new(layout, cell), layout.grid.rect(cell), layout.def.radius * 2.0);
    let squares = CellGrid::covering(rect, 0.125);
    let mut passes = vec![0u32; squares.len()];
    for point in traffic {
        let near = squares.touching(Rect { low: point, high: point }.grown(apart));
        near.filter(|&square| squares.middle(square).distance(point) < apart).for_each(|square| passes[square] += 1);
    }
    let mut places = jittered(rect, 0.125, random);
    places.retain(|&point| preference.weight(cell, point) > 0.0);
    places.shuffle(random);
    places.sort_by_rank(|&point| passes[squares.nearest(point)]);
    let mut taken: Vec<Vec2> = Vec::new();
    let free = places.into_iter().filter(|&point| {
        let is_free = taken.iter().all(|other| other.distance(point) >= apart) && is_clear_of(fixed, point, apart);
        taken.extend(is_free.then_some(point));
        is_free
    });
    shifts.iter().zip(free).map(|(&shifts, point)| preference.stander(point, shifts, random)).collect()
}

/// One round of Lloyd's method: each site moves to the weighted middle of the ground that is nearest to it.
pub(super) fn relax(layout: &CrowdLayout, cell: usize, round: u32) -> Vec<Stander> {
    let own = &layout.cells[cell].standers;
    if own.is_empty() {
        return Vec::new();
    }
    let (preference, rect) = (Preference::new(layout, cell), layout.grid.rect(cell));
    let mut random = layout.random(Stream::Standing, cell, round + 1);
    let standing = |cell| layout.density(cell, |heads| heads.standing);
    let densities: Vec<(usize, f32)> = layout.grid.block(cell).map(|other| (other, standing(other))).collect();
    let pitch = standing(cell).sqrt().recip().max(layout.def.radius * 2.0);
    let people = own.iter().map(|stander| stander.position.truncate()).chain(neighbors(layout, cell));
    let mut scatter = Scatter::new(rect.grown(APRON), pitch.min(3.0), people);
    let mut moments = vec![(Vec2::ZERO, 0.0); own.len()];
    let spacing = (pitch / 4.0).min(if preference.areas.is_empty() { 0.5 } else { 0.2 });
    for point in jittered(rect.grown(APRON.min(pitch)), spacing, &mut random) {
        let Some(site) = scatter.nearest(point, None).0.filter(|&site| site < own.len()) else { continue };
        let holder =
            densities.iter().find(|&&(other, density)| density > 0.0 && layout.grid.rect(other).contains(point));
        if let Some(&(holder, density)) = holder {
            // A CVT's sites are as dense as the square root of its weight.
            let wanted = preference.weight(holder, point) * density;
            moments[site].0 += (point - scatter.points[site]) * (wanted * wanted);
            moments[site].1 += wanted * wanted;
        }
    }
    let steps = fixed_steps(layout, cell);
    for (site, (moment, mass)) in moments.into_iter().enumerate().filter(|(_, (_, mass))| *mass > 0.0) {
        let fits = |&point: &Vec2| {
            rect.contains(point)
                && preference.weight(cell, point) > 0.0
                && scatter.nearest(point, Some(site)).1 >= layout.def.radius * 2.0
                && is_clear_of(&steps, point, layout.def.radius * 2.0)
        };
        if let Some(point) =
            [1.0, 0.5].map(|share| scatter.points[site] + moment * (share / mass)).into_iter().find(fits)
        {
            scatter.shift(site, point);
        }
    }
    own.iter()
        .zip(scatter.points)
        .map(|(stander, point)| preference.stander(point, stander.shifts, &mut random))
        .collect()
}
