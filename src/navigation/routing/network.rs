//! What routes weigh besides walls: costly or cheap areas, and links.

use glam::{Vec2, Vec3};

use super::sights::Tiles;
use crate::geometry::{Polygon, sides};
use crate::navigation::ground::Ground;
use crate::navigation::mesh::{NONE, Place};

/// The least that a metre can cost.
const CHEAPEST: f32 = 0.1;
/// Routes can turn at an area's edge this often, in metres, or 16 times on a longer side.
const STATION_SPACING: f32 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Area {
    pub outline: Polygon,
    /// The lowest and highest ground in it.
    pub heights: [f32; 2],
    pub cost: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub key: u32,
    pub ends: [Vec3; 2],
    pub width: f32,
    pub two_way: bool,
    /// In metres, no less than the distance between the ends.
    pub cost: f32,
}

/// A point of open ground at which a route may turn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub place: Place,
    /// Another station in the same triangle.
    next: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Network {
    areas: Vec<Area>,
    /// Link `n` runs from station `2n` to station `2n + 1`. Links with a covered end are left out.
    pub(super) links: Vec<Link>,
    pub(super) stations: Vec<Station>,
    first_station: Vec<u32>,
    pub(super) station_tiles: Option<Box<Tiles>>,
    /// How much less than 1 the cheapest metre costs.
    discount: f32,
}

impl Network {
    /// Stations name triangles, so a network lasts only until the mesh is next edited.
    pub fn new(ground: &Ground, areas: Vec<Area>, links: impl Iterator<Item = Link>) -> Self {
        let mut network = Self::default();
        let open = |point: Vec3| Some(ground.nearest_on(None, point).0).filter(|at| ground.mesh.is_open(at.triangle));
        for link in links {
            if let [Some(start), Some(end)] = link.ends.map(open) {
                network.links.push(link);
                [start, end].into_iter().for_each(|place| network.add_station(ground, place));
            }
        }
        for area in &areas {
            network.discount = network.discount.max(1.0 - area.cost);
            for point in area.turning_points() {
                let place = open(point.extend(area.heights[0].midpoint(area.heights[1])));
                place.filter(|at| at.point.distance(point) < 0.01).inspect(|&at| network.add_station(ground, at));
            }
        }
        Self { areas, ..network }
    }

    /// The same links and stations, with every metre at one cost.
    pub(super) fn evened(&self) -> Self {
        Self { areas: Vec::new(), discount: 0.0, ..self.clone() }
    }

    fn add_station(&mut self, ground: &Ground, place: Place) {
        self.first_station.resize(ground.mesh.triangle_count() as usize, NONE);
        let next = std::mem::replace(&mut self.first_station[place.triangle as usize], self.stations.len() as u32);
        self.stations.push(Station { place, next });
        self.station_tiles.get_or_insert_default().mark(ground.atlas.sights.span((place.point, place.point)));
    }

    #[inline]
    pub(super) fn stations_in(&self, triangle: u32) -> impl Iterator<Item = u32> + '_ {
        let exists = |&station: &u32| station != NONE;
        let first = self.first_station.get(triangle as usize).copied().filter(exists);
        std::iter::successors(first, move |&station| Some(self.stations[station as usize].next).filter(exists))
    }

    /// The link that a body of `diameter` can take from a station, or arrive by if `backwards`, and its other end.
    pub(super) fn link_from(&self, station: u32, diameter: f32, backwards: bool) -> Option<(&Link, u32)> {
        let link = self.links.get(station as usize / 2)?;
        let right_way = link.two_way || station.is_multiple_of(2) != backwards;
        (right_way && link.width >= diameter).then_some((link, station ^ 1))
    }

    /// The least that a metre costs anywhere.
    pub fn least_cost(&self) -> f32 {
        1.0 - self.discount
    }

    /// Whether a metre costs the same everywhere.
    #[inline]
    pub fn is_even(&self) -> bool {
        self.areas.is_empty()
    }

    /// The work of weighing one straight walk, in the unit of a search's budget.
    pub(super) fn weighing_work(&self) -> i64 {
        1 + self.areas.len() as i64 / 2
    }

    /// What a straight walk costs beyond its length, in metres.
    #[inline]
    pub fn toll(&self, from: Vec3, to: Vec3) -> f32 {
        if self.is_even() { 0.0 } else { (self.cost(from, to) - from.truncate().distance(to.truncate())).max(0.0) }
    }

    /// The areas on the floor of a point that cost more than other ground.
    pub fn costly_areas(&self, point: Vec3) -> impl Iterator<Item = &Area> {
        let is_on_floor = move |area: &&Area| (area.heights[0] - 1.0..=area.heights[1] + 1.0).contains(&point.z);
        self.areas.iter().filter(|area| area.cost > 1.0).filter(is_on_floor)
    }

    /// What a straight walk costs, in metres.
    #[inline]
    pub(super) fn cost(&self, from: Vec3, to: Vec3) -> f32 {
        let length = from.truncate().distance(to.truncate());
        if self.is_even() {
            return length;
        }
        let on_floor =
            |area: &&Area| from.z.min(to.z) <= area.heights[1] + 1.0 && from.z.max(to.z) >= area.heights[0] - 1.0;
        let extra = |area: &Area| (area.cost - 1.0) * area.outline.length_inside(from.truncate(), to.truncate());
        (length + self.areas.iter().filter(on_floor).map(extra).sum::<f32>()).max(CHEAPEST * length)
    }
}

impl Area {
    /// Points along the outline, just on its cheaper side.
    fn turning_points(&self) -> Vec<Vec2> {
        let margin = if self.cost > 1.0 { -0.25 } else { 0.25 };
        let edges: Vec<(Vec2, Vec2)> = sides(self.outline.corners()).collect();
        let inward = |(from, to): (Vec2, Vec2)| (to - from).perp().normalize_or_zero();
        let mut points = Vec::new();
        for (before, side @ (from, to)) in sides(&edges) {
            points.push(from + (inward(before) + inward(side)).normalize_or_zero() * margin * 1.4);
            let pieces = ((from.distance(to) / STATION_SPACING) as u32).min(16);
            points.extend((1..pieces).map(|piece| from.lerp(to, piece as f32 / pieces as f32) + inward(side) * margin));
        }
        points
    }
}
