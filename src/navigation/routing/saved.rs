//! A router in a snapshot. What it knows decides how much work each route takes, and so in which step it comes.

use super::fields::{Entry, Field, Fields, View};
use super::guide::{Guide, State};
use super::landmarks::{COUNT, Landmarks, Surveyor, Task};
use super::reach::{MAX_WIDTHS, Pieces, Reach};
use super::search::{Node, Purpose, SOURCE, Search, Tree, UNREACHED};
use super::sweep::Traveler;
use super::{Job, Map, Request, Router, Stage};
use crate::navigation::mesh::NONE;
use crate::stored::{FAR, MANY, MUCH_WORK, up_to, within};

fn is_work(work: i64) -> bool {
    (0..MUCH_WORK).contains(&work)
}

impl Router {
    /// A copy without what it keeps only for the memory, which may be of an earlier mesh.
    pub fn essentials(&self) -> Self {
        let Self { job, is_labelling, restarts, queue_clock, .. } = *self;
        let Self { search, guide: Guide { surveyor, state }, fields, reach, .. } = self;
        let surveyor = match state {
            State::Waiting(_) => Surveyor::default(),
            State::Surveying if surveyor.task.is_some() => surveyor.clone(),
            State::Surveying | State::Ready => Surveyor { search: Search::default(), ..surveyor.clone() },
        };
        let view = |view: &View| if view.of.is_some() { view.clone() } else { View::default() };
        let pieces = |pieces: &Pieces| match pieces.labels[..] {
            [] => Pieces { width: pieces.width, ..Pieces::default() },
            _ => pieces.clone(),
        };
        Self {
            job,
            is_labelling,
            restarts,
            queue_clock,
            search: if job.is_some() { search.clone() } else { Search::default() },
            guide: Guide { surveyor, state: *state },
            fields: Fields {
                fields: fields.fields[..fields.live].to_vec(),
                demand: fields.demand.clone(),
                views: fields.views.each_ref().map(view),
                ..*fields
            },
            reach: Reach { by_width: reach.by_width.iter().map(pieces).collect(), reachable: Vec::new() },
            plan: Default::default(),
            side_search: Default::default(),
            sweep: Default::default(),
            flood: Default::default(),
        }
    }

    /// Makes stored essentials ready for use. `None` if they do not fit the map.
    pub fn checked(mut self, map: Map) -> Option<Self> {
        let Self { job, is_labelling: _, restarts, queue_clock, search, guide, fields, reach, .. } = &mut self;
        let is_sound = *restarts < MANY
            && *queue_clock < MANY
            && job.is_none_or(|job| job.is_sound(map))
            && search.resume(map, job.is_some())
            && guide.resume(map)
            && fields.is_sound(map)
            && reach.by_width.len() <= MAX_WIDTHS
            && reach.by_width.iter().all(|pieces| pieces.is_sound(map));
        is_sound.then_some(self)
    }
}

impl Request {
    /// Whether a stored one can be put to a router.
    pub fn is_sound(&self, map: Map) -> bool {
        let Self { ticket: _, from, to, radius, range, minds_queues: _, popular: _ } = *self;
        map.ground.mesh.has_triangle(from.triangle)
            && within(FAR, from.position().to_array().into_iter().chain(to.to_array()))
            && up_to(5.0, [radius])
            && up_to(FAR, [range])
    }
}

impl Traveler {
    fn is_sound(self) -> bool {
        // To one of negative width, a wall would be none.
        up_to(20.0, [self.width]) && within(20.0, [self.diameter])
    }
}

impl Job {
    fn is_sound(self, map: Map) -> bool {
        let Self { request, traveler, end, outcome: _, direct, stage, work } = self;
        request.is_sound(map)
            && traveler.is_sound()
            && map.ground.mesh.holds(request.from)
            && map.ground.mesh.holds(end)
            && up_to(f32::MAX, direct)
            && !matches!(stage, Stage::ReadingField(_))
            && is_work(work)
    }
}

impl Tree {
    fn is_reached(&self, node: u32) -> bool {
        self.nodes.get(node as usize).is_some_and(|node| *node != UNREACHED)
    }

    fn is_sound(&self, map: Map) -> bool {
        let (Self { source, traveler, nodes, first_station }, mesh) = (self, &map.ground.mesh);
        let is_sound = |(index, &Node { cost, cost_past, parent, edge }): (u32, &Node)| {
            let is_attached = match index.checked_sub(*first_station) {
                None => leaves_corner(map, edge, index),
                Some(_) if edge == NONE => true,
                Some(station) => station < 2 * map.network.links.len() as u32 && parent == index ^ 1,
            };
            // A way never gets cheaper as it goes on, so no later step can close a loop.
            let follows = || self.is_reached(parent) && nodes[parent as usize].cost_past <= cost;
            is_attached && up_to(f32::MAX, [cost, cost_past - cost]) && (parent == SOURCE || follows())
        };
        mesh.holds(*source)
            && traveler.is_sound()
            && *first_station == 2 * mesh.vertex_count()
            && nodes.len() == *first_station as usize + map.network.stations.len()
            && (0..).zip(nodes).filter(|(_, node)| **node != UNREACHED).all(is_sound)
            && !self.has_loop()
    }

    fn has_loop(&self) -> bool {
        // For each node, the first one whose way to the source led through it.
        let mut walkers = vec![NONE; self.nodes.len()];
        (0..self.nodes.len() as u32).any(|start| {
            let mut node = start;
            while node != SOURCE && walkers[node as usize] == NONE {
                walkers[node as usize] = start;
                node = self.nodes[node as usize].parent;
            }
            node != SOURCE && walkers[node as usize] == start
        })
    }
}

/// Whether an edge starts at the vertex of a node, and that is a corner.
fn leaves_corner(map: Map, edge: u32, node: u32) -> bool {
    let mesh = &map.ground.mesh;
    mesh.has_triangle(edge / 3) && mesh.edge(edge).vertex == node / 2 && mesh.vertex(node / 2).corner.is_some()
}

impl Search {
    /// Returns whether it can be carried on with, or begun afresh if it is not `under_way`.
    fn resume(&mut self, map: Map, under_way: bool) -> bool {
        if !under_way {
            *self = Self::default();
            return true;
        }
        let Self { tree, purpose, distances, seen, found, open, reached, started: _ } = self;
        *reached = (0..tree.nodes.len() as u32).filter(|&node| tree.is_reached(node)).collect();
        let measured = if *purpose == Purpose::Distances { map.ground.mesh.vertex_count() } else { 0 };
        tree.is_sound(map)
            && !matches!(*purpose, Purpose::Route(target) if !map.ground.mesh.holds(target))
            && distances.len() == measured as usize
            && seen.iter().all(|&vertex| vertex < measured)
            && found.is_none_or(|(cost, node)| cost.is_finite() && (node == SOURCE || tree.is_reached(node)))
            && open.iter().all(|entry| tree.is_reached(entry.0.1))
    }
}

impl Guide {
    /// Distances need no check: wrong ones can only make a search take longer, or find a longer way.
    fn resume(&mut self, map: Map) -> bool {
        let Surveyor { landmarks, traveler, search, nearest, cursor: _, task } = &mut self.surveyor;
        let (Landmarks { by_vertex, island_work, work }, mesh) = (landmarks, &map.ground.mesh);
        let is_sound = |Task { landmark, is_searched: _, entered: _, furthest: (_, vertex), work }| {
            landmark.is_none_or(|landmark| landmark < COUNT)
                && vertex < mesh.vertex_count()
                && mesh.vertex(vertex).corner.is_some()
                && search.purpose == Purpose::Distances
                && is_work(work)
        };
        let fits = match self.state {
            State::Waiting(wasted) => is_work(wasted),
            State::Surveying | State::Ready => nearest.len() == mesh.vertex_count() as usize,
        };
        fits && by_vertex.len() <= nearest.len()
            && is_work(*island_work)
            && is_work(*work)
            && traveler.is_sound()
            && task.is_none_or(is_sound)
            && search.resume(map, task.is_some())
    }
}

impl Fields {
    fn is_sound(&self, map: Map) -> bool {
        let Self { fields, live, uses, demand, views } = self;
        let nodes = 2 * map.ground.mesh.vertex_count() as usize + map.network.stations.len();
        let is_entry = |&Entry { node, cost, arrival }: &Entry| {
            (node as usize) < nodes
                && up_to(f32::MAX, [cost])
                && arrival.is_none_or(|(edge, _)| leaves_corner(map, edge, node))
        };
        *live == fields.len()
            && *uses < 1 << 62
            && fields.iter().all(|Field { tree, expires: _, used: _ }| tree.is_sound(map))
            && demand.iter().all(|&(_, work)| is_work(work))
            && views.iter().all(|View { of: _, entries }| entries.iter().all(is_entry))
    }
}

impl Pieces {
    fn is_sound(&self, map: Map) -> bool {
        let (Self { width, labels, seed: _, pending }, mesh) = (self, &map.ground.mesh);
        up_to(20.0, [*width])
            && (labels.is_empty() || labels.len() == mesh.triangle_count() as usize)
            && pending.iter().all(|&triangle| mesh.has_triangle(triangle))
    }
}
