//! Finished searches from popular goals. One serves everybody bound there.

use serde::{Deserialize, Serialize};

use super::Map;
use super::search::{SOURCE, Tree};
use super::sweep::{Side, Sweep, Traveler};
use crate::navigation::mesh::Place;

/// The memory that fields may take, in bytes. The least recently used make room.
const MEMORY: usize = 64 << 20;
const MAX_FIELDS: usize = 1024;
/// Goals whose demand is counted at one time, as a power of two.
const DEMAND_BITS: u32 = 12;

/// The best way from every corner to one goal.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Field {
    pub tree: Tree,
    /// When it will be out of date, on the router's clock of queue changes.
    pub expires: u32,
    pub used: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Fields {
    /// Those past `live` are out of date, and wait to have their memory used again.
    pub fields: Vec<Field>,
    pub live: usize,
    pub uses: u64,
    /// Work spent on private searches, by goal. A newcomer evicts whatever shares its slot.
    pub demand: Vec<(u64, i64)>,
    /// The latest first. One who weighs up many goals asks from where it is and from where it must end up, by turns.
    pub views: [View; 2],
}

/// The nodes in sight of a place, by which it can enter any field.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct View {
    pub of: Option<(Place, Traveler)>,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub node: u32,
    /// Of getting there.
    pub cost: f32,
    /// For a corner, the edge from it in the triangle of arrival, and the side on which it is passed.
    pub arrival: Option<(u32, Side)>,
}

impl View {
    fn look(&mut self, map: Map, sweep: &mut Sweep, tree: &Tree, from: Place) {
        let mesh = &map.ground.mesh;
        sweep.around(map, tree.traveler, from, None);
        sweep.work += sweep.corners.len() as i64;
        // Queues change, so a view that includes them is used only once.
        self.of = (!tree.traveler.minds_queues).then_some((from, tree.traveler));
        self.entries.clear();
        for &(edge, delay) in &sweep.corners {
            let (index, vertex) = (mesh.edge(edge).vertex, mesh.vertex(mesh.edge(edge).vertex));
            let Some(side) = Side::of(vertex.point.as_dvec2() - from.point.as_dvec2(), vertex) else { continue };
            let cost = delay + map.network.cost(from.position(), vertex.position());
            // The field passed this corner the other way.
            self.entries.push(Entry {
                node: Tree::corner_node(index, side.opposite()),
                cost,
                arrival: Some((edge, side)),
            });
        }
        self.entries.extend(sweep.stations.iter().map(|&(station, delay)| {
            let cost =
                delay + map.network.cost(from.position(), map.network.stations[station as usize].place.position());
            Entry { node: tree.station_node(station), cost, arrival: None }
        }));
    }
}

impl Fields {
    pub fn clear(&mut self) {
        // Memory that has not been needed since the last change goes, or one busy moment would hold it for good.
        if self.live > 0 {
            self.fields.truncate(self.live);
        }
        self.live = 0;
        self.demand.fill((0, 0));
        self.views.iter_mut().for_each(|view| view.of = None);
    }

    pub fn get(&self, index: usize) -> &Field {
        &self.fields[index]
    }

    pub fn find(&mut self, traveler: Traveler, goal: Place, work: &mut i64) -> Option<usize> {
        *work += self.live as i64 / 16;
        let serves =
            |Field { tree, .. }: &Field| tree.source.position() == goal.position() && tree.traveler == traveler;
        let index = self.fields[..self.live].iter().position(serves)?;
        self.uses += 1;
        self.fields[index].used = self.uses;
        Some(index)
    }

    /// The cost from a place to a field's goal, and the first node on the way. `direct` is that of the straight line,
    /// if it is free.
    pub fn enter(
        &mut self,
        map: Map,
        sweep: &mut Sweep,
        index: usize,
        from: Place,
        direct: Option<f32>,
    ) -> Option<(f32, u32)> {
        let tree = &self.fields[index].tree;
        if self.views[0].of != Some((from, tree.traveler)) {
            self.views.swap(0, 1);
            if self.views[0].of != Some((from, tree.traveler)) {
                self.views[0].look(map, sweep, tree, from);
            }
        }
        sweep.work += self.views[0].entries.len() as i64 / 3;
        let mut best = (direct.unwrap_or(f32::INFINITY), SOURCE);
        for &Entry { node, cost, mut arrival } in &self.views[0].entries {
            let onward = &tree.nodes[node as usize];
            let mut total = cost + onward.cost;
            while let Some((edge, side)) = arrival.filter(|&(edge, _)| total < best.0 && edge != onward.edge) {
                let (edge, delay) =
                    tree.traveler.step_round(&map.ground.mesh, edge, side).unwrap_or((edge, f32::INFINITY));
                arrival = Some((edge, side));
                total += delay;
            }
            best = if total < best.0 { (total, node) } else { best };
        }
        best.0.is_finite().then_some(best)
    }

    /// Keeps a finished search, in place of an older one from the same goal.
    pub fn keep(&mut self, tree: &Tree, expires: u32, work: &mut i64) -> usize {
        let room = (MEMORY / size_of_val(&tree.nodes[..])).clamp(4, MAX_FIELDS);
        let same = self.find(tree.traveler, tree.source, work);
        let oldest = || (0..self.live).min_by_key(|&index| self.fields[index].used).filter(|_| self.live >= room);
        let index = same.or_else(oldest).unwrap_or(self.live);
        self.live = self.live.max(index + 1);
        match self.fields.get_mut(index) {
            Some(field) => {
                field.tree.copy_from(tree);
                field.expires = expires;
                field.used = self.uses;
            }
            None => self.fields.push(Field { tree: tree.clone(), expires, used: self.uses }),
        }
        index
    }

    /// The work that private searches to a goal have cost.
    pub fn demand(&mut self, traveler: Traveler, goal: Place) -> &mut i64 {
        self.demand.resize(1 << DEMAND_BITS, (0, 0));
        let mix =
            |key: u64, part: f32| (key.rotate_left(23) ^ u64::from(part.to_bits())).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let key = [goal.point.x, goal.point.y, goal.height, traveler.width].into_iter().fold(1, mix);
        let slot = &mut self.demand[(key >> (u64::BITS - DEMAND_BITS)) as usize];
        if slot.0 != key {
            *slot = (key, 0);
        }
        &mut slot.1
    }
}
