//! A* over the corners that shortest ways bend round, with sight recalled or worked out as it goes. It can be paused.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::Map;
use super::sights::{Bend, Recalled};
use super::sweep::{Side, Sweep, Traveler};
use crate::navigation::mesh::{NONE, Place};
use crate::navigation::route::{Mark, Waypoint};

/// Stands for the search's source where a node's number is expected.
pub(super) const SOURCE: u32 = NONE;

/// Agents, unlike queries, accept a way up to this much longer than the best, which spares the search the many
/// that are nearly as good.
const GREED: f32 = 1.02;
/// In the sweep's unit: taking a node from the heap, and putting one there.
const EXPANSION: i64 = 8;
const OFFER: i64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Purpose {
    /// The best way to a target.
    Route(Place),
    /// The ways from everywhere. It takes links backwards, since its source is everybody's goal.
    Field,
    /// The same, with the distance of each corner.
    Distances,
}

/// Two per vertex, one for each side to pass it on, and then one per station.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Node {
    /// On reaching it.
    pub cost: f32,
    /// On having gone past it, which may mean queueing at the gap in front of it.
    pub cost_past: f32,
    pub parent: u32,
    /// For a corner, the edge from it in the triangle of arrival. For a station, [`NONE`] unless a link led there.
    pub edge: u32,
}

pub(super) const UNREACHED: Node = Node { cost: f32::INFINITY, cost_past: f32::INFINITY, parent: SOURCE, edge: NONE };

/// The ways found so far from one source.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Tree {
    pub source: Place,
    pub traveler: Traveler,
    pub nodes: Vec<Node>,
    pub first_station: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Search {
    pub tree: Tree,
    pub purpose: Purpose,
    /// For [`Purpose::Distances`]: the cost of reaching each corner, whether or not a way bends there; and the
    /// vertices that have one.
    pub distances: Vec<f32>,
    pub seen: Vec<u32>,
    /// The cost of reaching the target, and the last node on the way.
    pub found: Option<(f32, u32)>,
    /// Nodes by estimate, each with the cost that it had when it was queued.
    pub open: BinaryHeap<Reverse<(u32, u32, u32)>>,
    #[serde(skip)]
    pub reached: Vec<u32>,
    pub started: bool,
}

impl Tree {
    /// Like `clone_from`, but keeps this tree's memory.
    pub fn copy_from(&mut self, other: &Self) {
        // Growing by doubling would let the fields take twice the memory that they are allowed.
        self.nodes.reserve_exact(other.nodes.len().saturating_sub(self.nodes.len()));
        self.nodes.clone_from(&other.nodes);
        *self = Self { nodes: std::mem::take(&mut self.nodes), ..*other };
    }

    pub fn corner_node(vertex: u32, side: Side) -> u32 {
        2 * vertex + side as u32
    }

    pub fn station_node(&self, station: u32) -> u32 {
        self.first_station + station
    }

    fn side(node: u32) -> Side {
        if node.is_multiple_of(2) { Side::Left } else { Side::Right }
    }

    #[inline]
    fn position(&self, map: Map, node: u32) -> Vec3 {
        match node.checked_sub(self.first_station) {
            _ if node == SOURCE => self.source.position(),
            Some(station) => map.network.stations[station as usize].place.position(),
            None => map.ground.mesh.vertex(node / 2).position(),
        }
    }

    /// Appends the waypoints between the source and `last`, for a walk away from the source or `towards` it.
    pub fn waypoints(&self, map: Map, last: u32, towards: bool, waypoints: &mut Vec<Waypoint>) {
        let (mut node, mut link_follows) = (last, false);
        while node != SOURCE {
            let Node { parent, edge, .. } = self.nodes[node as usize];
            let by_link = node >= self.first_station && edge != NONE;
            let mark = match node.checked_sub(self.first_station) {
                Some(station) if if towards { by_link } else { link_follows } => {
                    Mark::Link(map.network.links[station as usize / 2].key)
                }
                Some(_) => Mark::Through,
                None if (Self::side(node) == Side::Left) != towards => Mark::Left(node / 2),
                None => Mark::Right(node / 2),
            };
            waypoints.push(Waypoint { position: self.position(map, node), mark, remaining: 0.0 });
            node = parent;
            link_follows = by_link;
        }
        if !towards {
            waypoints.reverse();
        }
    }
}

impl Default for Search {
    fn default() -> Self {
        let source = Place { point: Vec2::ZERO, height: 0.0, triangle: 0 };
        Self {
            tree: Tree { source, traveler: Traveler::default(), nodes: Vec::new(), first_station: 0 },
            purpose: Purpose::Field,
            distances: Vec::new(),
            seen: Vec::new(),
            found: None,
            open: BinaryHeap::new(),
            reached: Vec::new(),
            started: false,
        }
    }
}

impl Search {
    pub fn start(&mut self, map: Map, traveler: Traveler, source: Place, purpose: Purpose) {
        self.reached.drain(..).for_each(|node| self.tree.nodes[node as usize] = UNREACHED);
        let vertices = map.ground.mesh.vertex_count();
        self.tree.source = source;
        self.tree.traveler = traveler;
        self.tree.first_station = 2 * vertices;
        self.tree.nodes.resize(2 * vertices as usize + map.network.stations.len(), UNREACHED);
        self.seen.drain(..).for_each(|vertex| self.distances[vertex as usize] = f32::INFINITY);
        self.distances.resize(if purpose == Purpose::Distances { vertices as usize } else { 0 }, f32::INFINITY);
        self.purpose = purpose;
        self.found = None;
        self.started = false;
        self.open.clear();
    }

    #[inline]
    fn target(&self) -> Option<Place> {
        match self.purpose {
            Purpose::Route(target) => Some(target),
            Purpose::Field | Purpose::Distances => None,
        }
    }

    /// Works until the search is done, which it then reports, or until the sweep's work reaches `limit`.
    /// `bound` gives a least cost from a vertex to the target.
    pub fn run(&mut self, map: Map, sweep: &mut Sweep, limit: i64, bound: impl Fn(u32) -> f32) -> bool {
        let (traveler, target) = (self.tree.traveler, self.target());
        if !std::mem::replace(&mut self.started, true) {
            sweep.around(map, traveler, self.tree.source, target);
            self.relax_all(map, sweep, SOURCE, 0.0, &bound);
        }
        while sweep.work < limit {
            let Some(Reverse((estimate, node, queued_cost))) = self.open.pop() else { return true };
            sweep.work += EXPANSION;
            if self.found.is_some_and(|(cost, _)| cost <= f32::from_bits(estimate)) {
                return true;
            }
            let Node { cost_past, parent, edge, .. } = self.tree.nodes[node as usize];
            if queued_cost != cost_past.to_bits() {
                continue;
            }
            if let Some(station) = node.checked_sub(self.tree.first_station) {
                if let Some((link, far)) = map.network.link_from(station, traveler.diameter, target.is_none()) {
                    self.relax_station(
                        map,
                        far,
                        Node { cost: cost_past + link.cost, cost_past, parent: node, edge: 0 },
                    );
                }
                sweep.around(map, traveler, map.network.stations[station as usize].place, target);
            } else {
                let [from, at] = [parent, node].map(|node| self.tree.position(map, node).truncate().as_dvec2());
                if let Some(recalled) = map.ground.atlas.sights.recall(map, traveler, node) {
                    sweep.work += self.relax_recalled(map, &recalled, node, at - from, &bound);
                    continue;
                }
                let side = Tree::side(node);
                let Some((past, _)) = traveler.go_past(&map.ground.mesh, edge, at - from, side) else { continue };
                sweep.behind(map, traveler, past, at - from, side, target);
            }
            self.relax_all(map, sweep, node, cost_past, &bound);
        }
        false
    }

    /// Does for a corner what a sweep and [`Self::relax_all`] would, with hardly a look at the mesh. Returns the work.
    fn relax_recalled(
        &mut self,
        map: Map,
        recalled: &Recalled,
        parent: u32,
        travel: DVec2,
        bound: &impl Fn(u32) -> f32,
    ) -> i64 {
        let (mesh, sights, side) = (&map.ground.mesh, &map.ground.atlas.sights, Tree::side(parent));
        let (Node { cost_past: base, edge, .. }, from) =
            (self.tree.nodes[parent as usize], self.tree.position(map, parent));
        let (root, inward) = (from.truncate().as_dvec2(), if side == Side::Left { travel } else { -travel });
        let is_in_shadow = |point: Vec2| inward.perp_dot(point.as_dvec2() - root) >= 0.0;
        let cost_of = |vertex: u32, point: Vec2| {
            base + if map.network.is_even() {
                from.truncate().distance(point)
            } else {
                map.network.cost(from, mesh.vertex(vertex).position())
            }
        };
        let (queued, mut weighed) = (self.open.len(), recalled.bends.len());
        for &Bend { node, edge } in recalled.bends {
            let point = sights.points[node as usize / 2];
            let cost = cost_of(node / 2, point);
            if is_in_shadow(point) & self.improves(node, cost) {
                let rest = self.straight_to_target(map, point).max(bound(node / 2));
                self.offer(node, Node { cost, cost_past: cost, parent, edge }, rest);
            }
        }
        if self.purpose == Purpose::Distances {
            weighed += recalled.bends.len() + recalled.others.len();
            for vertex in recalled.bends.iter().map(|bend| bend.node / 2).chain(recalled.others.iter().copied()) {
                let point = sights.points[vertex as usize];
                self.note_distance(vertex, if is_in_shadow(point) { cost_of(vertex, point) } else { f32::INFINITY });
            }
        }
        let mut work = weighed as i64 * map.network.weighing_work() / 3 + OFFER * (self.open.len() - queued) as i64;
        let traveler = self.tree.traveler;
        if let Some(target) = self.target().filter(|at| sights.may_see(recalled, at.point) && is_in_shadow(at.point))
            && let Some((ahead, _)) = traveler.go_past(mesh, edge, travel, side)
            && let Some((past, _)) = traveler.go_past(mesh, ahead, target.point.as_dvec2() - root, side)
        {
            let may_cross = |edge: u32| {
                work += 1;
                mesh.edge(edge).width >= traveler.width
            };
            if mesh.trace(past / 3, from.truncate(), target.point, may_cross) == (target.triangle, None) {
                self.reach_target(base + map.network.cost(from, target.position()), parent);
            }
        }
        work
    }

    #[inline]
    fn note_distance(&mut self, vertex: u32, cost: f32) {
        let known = &mut self.distances[vertex as usize];
        if known.is_infinite() && cost.is_finite() {
            self.seen.push(vertex);
        }
        *known = if cost < *known { cost } else { *known };
    }

    fn reach_target(&mut self, cost: f32, parent: u32) {
        if self.found.is_none_or(|(best, _)| cost < best) {
            self.found = Some((cost, parent));
        }
    }

    fn relax_all(&mut self, map: Map, sweep: &mut Sweep, parent: u32, base: f32, bound: &impl Fn(u32) -> f32) {
        let (mesh, from) = (&map.ground.mesh, self.tree.position(map, parent));
        let queued = self.open.len();
        for &(edge, delay) in &sweep.corners {
            let index = mesh.edge(edge).vertex;
            let vertex = mesh.vertex(index);
            let cost = || base + delay + map.network.cost(from, vertex.position());
            if self.purpose == Purpose::Distances {
                self.note_distance(index, cost());
            }
            let travel = vertex.point.as_dvec2() - from.truncate().as_dvec2();
            let Some(side) = Side::of(travel, vertex) else { continue };
            let (node, cost) = (Tree::corner_node(index, side), cost());
            if self.improves(node, cost)
                && let Some((_, delay)) = self.tree.traveler.go_past(mesh, edge, travel, side)
            {
                let rest = self.straight_to_target(map, vertex.point).max(bound(index));
                self.offer(node, Node { cost, cost_past: cost + delay, parent, edge }, rest);
            }
        }
        for &(station, delay) in &sweep.stations {
            let cost = base + delay + map.network.cost(from, map.network.stations[station as usize].place.position());
            self.relax_station(map, station, Node { cost, cost_past: cost, parent, edge: NONE });
        }
        let weighed = (sweep.corners.len() + sweep.stations.len()) as i64;
        sweep.work += weighed * map.network.weighing_work() + OFFER * (self.open.len() - queued) as i64;
        if let Some((target, delay)) = self.target().zip(sweep.target) {
            self.reach_target(base + delay + map.network.cost(from, target.position()), parent);
        }
    }

    fn relax_station(&mut self, map: Map, station: u32, offered: Node) {
        let rest = self.straight_to_target(map, map.network.stations[station as usize].place.point);
        self.offer(self.tree.station_node(station), Node { cost_past: offered.cost, ..offered }, rest);
    }

    #[inline]
    fn straight_to_target(&self, map: Map, from: Vec2) -> f32 {
        self.target().map_or(0.0, |target| map.network.least_cost() * target.point.distance(from))
    }

    /// A gain within rounding is none: along a straight wall it would reopen the same corners again and again.
    #[inline]
    fn improves(&self, node: u32, cost: f32) -> bool {
        cost * 1.000_01 < self.tree.nodes[node as usize].cost_past
    }

    #[inline]
    fn offer(&mut self, node: u32, offered: Node, rest: f32) {
        if self.improves(node, offered.cost_past) {
            if std::mem::replace(&mut self.tree.nodes[node as usize], offered).cost.is_infinite() {
                self.reached.push(node);
            }
            let greed = if self.tree.traveler.minds_queues { GREED } else { 1.0 };
            self.open.push(Reverse(((offered.cost_past + greed * rest).to_bits(), node, offered.cost_past.to_bits())));
        }
    }
}
