//! Finds witnesses: walks, checked against every wall, that prove a body can get somewhere.
//!
//! It searches a lattice over the floors, whose points near a wall are moved away from it, so that they line up along
//! the middle of a narrow way. It may miss a way, but never invents one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use throng::{LinkDef, Vec2, Vec3};

use super::geometry::{FLOOR, Geometry};

/// The most lattice points along a side.
const SIDE: f32 = 220.0;
/// The room that a witness has to spare on each side, in metres.
const SPARE: f32 = 0.015;
const AROUND: [[i32; 2]; 8] = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

struct Node {
    point: Vec3,
    cell: [i32; 2],
    clearance: f32,
    piece: Option<usize>,
    /// Found when first needed.
    edges: Option<Vec<Edge>>,
}

#[derive(Clone, Copy)]
struct Edge {
    to: usize,
    length: f32,
    /// The radius of the largest body that can take it.
    room: f32,
}

pub struct Roadmap {
    geometry: Geometry,
    links: Vec<LinkDef>,
    corner: Vec2,
    size: [i32; 2],
    pitch: f32,
    /// No clearance beyond this matters.
    range: f32,
    nodes: Vec<Node>,
    cells: HashMap<[i32; 2], std::ops::Range<usize>>,
}

impl Roadmap {
    /// For bodies whose radii lie within `radii`, and walks within the box `[low, high]`.
    pub fn new(geometry: Geometry, links: Vec<LinkDef>, [low, high]: [Vec2; 2], radii: [f32; 2]) -> Self {
        let pitch = ((high - low).max_element() / SIDE).max(1.7 * radii[0]);
        let (size, range) = (((high - low) / pitch).as_ivec2().to_array(), radii[1] + 2.0 * pitch);
        Self { geometry, links, corner: low, size, pitch, range, nodes: Vec::new(), cells: HashMap::new() }
    }

    /// The length of a short walk from one point to another, in metres.
    pub fn witness(&mut self, from: Vec3, to: Vec3, radius: f32) -> Option<f32> {
        // A goal in the air means the nearer floor, although the one above may be nearly as near.
        let (from, to) = (self.clear_of_walls(from, radius)?, self.geometry.settle(to).unwrap_or(to));
        let (starts, ends) = (self.edges_from(from), self.edges_from(to));
        let ends: Vec<Edge> = ends.into_iter().filter(|edge| edge.room >= radius).collect();
        let (mut open, mut done) = (BinaryHeap::new(), Vec::new());
        let offer = |open: &mut BinaryHeap<_>, node: &Node, index: usize, length: f32| {
            let estimate = length + node.point.distance(to) * 1.2;
            open.push(Reverse((estimate.to_bits(), index, length.to_bits())));
        };
        for edge in starts.iter().filter(|edge| edge.room >= radius && !ends.is_empty()) {
            offer(&mut open, &self.nodes[edge.to], edge.to, edge.length);
        }
        while let Some(Reverse((_, index, length))) = open.pop() {
            let length = f32::from_bits(length);
            if let Some(last) = ends.iter().find(|edge| edge.to == index) {
                return Some(length + last.length);
            }
            done.resize(self.nodes.len(), false);
            if std::mem::replace(&mut done[index], true) {
                continue;
            }
            self.connect(index);
            for edge in self.nodes[index].edges.iter().flatten() {
                if edge.room >= radius && done.get(edge.to) != Some(&true) {
                    let node = &self.nodes[edge.to];
                    offer(&mut open, node, edge.to, length + edge.length);
                }
            }
        }
        None
    }

    /// A body may start against a wall, or in a corner, but not wedged in a gap.
    fn clear_of_walls(&self, mut point: Vec3, radius: f32) -> Option<Vec3> {
        let (needed, mut last) = ((radius - self.geometry.inset).max(0.0) + 1.5 * SPARE, Vec2::ZERO);
        for _ in 0..4 {
            let Some(wall) = self.geometry.nearest_wall(point, needed - 0.002) else { return Some(point) };
            let (away, distance) = (point.truncate() - wall).normalize_and_length();
            (away.dot(last) > -0.7).then_some(())?;
            (point, last) = (point + (away * (needed - distance)).extend(0.0), away);
        }
        None
    }

    fn cell_of(&self, point: Vec3) -> [i32; 2] {
        ((point.truncate() - self.corner) / self.pitch).round().as_ivec2().to_array()
    }

    fn nodes_in(&mut self, cell: [i32; 2]) -> std::ops::Range<usize> {
        if let Some(known) = self.cells.get(&cell) {
            return known.clone();
        }
        let (first, center) = (self.nodes.len(), self.corner + Vec2::new(cell[0] as f32, cell[1] as f32) * self.pitch);
        if (0..=self.size[0]).contains(&cell[0]) && (0..=self.size[1]).contains(&cell[1]) {
            let tries =
                [Vec2::ZERO, Vec2::new(0.3, 0.1), Vec2::new(-0.1, 0.3), Vec2::new(-0.3, -0.1), Vec2::new(0.1, -0.3)];
            for point in tries.map(|offset| center + offset * self.pitch) {
                for height in self.geometry.floors(point) {
                    if self.nodes[first..].iter().all(|node| (node.point.z - height).abs() > FLOOR) {
                        self.nodes.push(self.node_near(point.extend(height), cell));
                    }
                }
            }
        }
        self.cells.insert(cell, first..self.nodes.len());
        first..self.nodes.len()
    }

    fn node_near(&self, mut point: Vec3, cell: [i32; 2]) -> Node {
        let mut clearance = self.geometry.clearance(point, self.range);
        if let Some(wall) = self.geometry.nearest_wall(point, self.range - self.pitch) {
            let away = (point.truncate() - wall).normalize_or_zero().extend(0.0);
            for halvings in 1..7 {
                let stride = self.pitch / (1 << halvings) as f32;
                let further = self.geometry.clearance(point + away * stride, self.range);
                // Only while the same wall is the nearest, so that it cannot hop over another.
                if further > clearance + 0.9 * stride {
                    (point, clearance) = (point + away * stride, further);
                }
            }
            point = self.geometry.settle(point).unwrap_or(point);
        }
        Node { point, cell, clearance, piece: self.geometry.piece_at(point), edges: None }
    }

    fn edge(&self, (from, piece): (Vec3, Option<usize>), clearance: f32, to: usize) -> Option<Edge> {
        let node = &self.nodes[to];
        // On steep ground, the walls between two pieces can lie well above or below both points.
        (piece == node.piece).then_some(())?;
        let run = from.truncate().distance(node.point.truncate());
        let sure = (clearance + node.clearance - run) / 2.0;
        let least = if sure >= self.range - 2.0 * self.pitch {
            sure
        } else {
            self.geometry.clearance_along([from, node.point], clearance.min(node.clearance))
        };
        let is_walkable = least > 0.002 && (from.z - node.point.z).abs() < (0.4 + run).min(1.5 * FLOOR);
        is_walkable.then_some(Edge { to, length: run, room: least + self.geometry.inset - SPARE })
    }

    fn edges_from(&mut self, point: Vec3) -> Vec<Edge> {
        let ([x, y], clearance) = (self.cell_of(point), self.geometry.clearance(point, self.range));
        let cells = AROUND.into_iter().chain([[0, 0]]);
        let near: Vec<usize> = cells.flat_map(|[right, up]| self.nodes_in([x + right, y + up])).collect();
        let piece = self.geometry.piece_at(point);
        near.into_iter().filter_map(|to| self.edge((point, piece), clearance, to)).collect()
    }

    fn connect(&mut self, index: usize) {
        let Node { point, cell: [x, y], clearance, piece, edges: None } = self.nodes[index] else { return };
        let near: Vec<usize> = AROUND.into_iter().flat_map(|[right, up]| self.nodes_in([x + right, y + up])).collect();
        let mut edges: Vec<Edge> = near.into_iter().filter_map(|to| self.edge((point, piece), clearance, to)).collect();
        for link in self.links.clone() {
            for (entrance, exit) in
                [(link.start, link.end), (link.end, link.start)].into_iter().take(1 + usize::from(link.two_way))
            {
                if entrance.distance(point) > 1.5 * self.pitch {
                    continue;
                }
                if let Some(approach) = self.edge(
                    (entrance, self.geometry.piece_at(entrance)),
                    self.geometry.clearance(entrance, self.range),
                    index,
                ) {
                    let length = approach.length + entrance.distance(exit);
                    let across = |edge: Edge| {
                        let room = edge.room.min(approach.room).min(link.width / 2.0);
                        Edge { length: length + edge.length, room, ..edge }
                    };
                    edges.extend(self.edges_from(exit).into_iter().map(across));
                }
            }
        }
        self.nodes[index].edges = Some(edges);
    }
}
