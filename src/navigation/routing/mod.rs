//! Finds shortest ways for bodies of any size, within a budget of work.
//!
//! A goal in plain sight needs no search. Any other gets a private one, guided by landmarks, until searches to the same
//! place have cost as much as a field would; from then on they share a field.

mod atlas;
mod ends;
mod fields;
mod guide;
mod landmarks;
mod network;
mod provisional;
mod reach;
mod rejoining;
mod saved;
mod search;
mod sights;
mod sweep;

use glam::Vec3;

pub(crate) use network::{Area, Link, Network};

pub(super) use atlas::Atlas;
pub(super) use sights::Tiles;

use super::ground::{Flood, Ground};
use super::mesh::Place;
use super::route::Waypoint;
use fields::Fields;
use guide::{Guidance, Guide};
use reach::Reach;
use search::{Purpose, Search};
use serde::{Deserialize, Serialize};
use sweep::{Sweep, Traveler};

/// A body may be this much wider than a gap, in metres, since both were rounded.
const SQUEEZE: f32 = 0.002;
/// Bodies whose widths round up to the same multiple of this, in metres, share their routing work.
const SIZE_CLASS: f32 = 0.05;
/// A field outlasts one more change to the queues for each time that it took this much work.
const WORK_PER_CHANGE: i64 = 100_000;
/// What reading a waypoint and storing it costs.
const WAYPOINT: i64 = 4;
/// A search of no more work than this would gain too little from a field to be worth the memory.
const CHEAP_SEARCH: i64 = 1000;
/// A search that changes have made start over this often is finished whatever the budget, and without a field.
const MAX_RESTARTS: u32 = 8;

/// All that a route depends on.
#[derive(Clone, Copy)]
pub(crate) struct Map<'a> {
    pub ground: &'a Ground,
    pub network: &'a Network,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    /// Tells one asker from another, so that a paused search is resumed only for its own.
    pub ticket: u64,
    pub from: Place,
    pub to: Vec3,
    pub radius: f32,
    /// How near to the goal will do, in metres.
    pub range: f32,
    /// Whether queues count against a way.
    pub minds_queues: bool,
    /// Whether many will ask for this goal, so that it should have a field from the start.
    pub popular: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    #[default]
    Complete,
    /// No ground leads to the goal.
    Partial,
    /// Ground leads there, but it is too narrow or shut.
    Unreachable,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub waypoints: Vec<Waypoint>,
    pub end: Vec3,
    pub outcome: Outcome,
    /// In metres on the plane.
    pub length: f32,
    /// In metres, with areas and queues weighed in.
    pub cost: f32,
    /// The goal that it was found for. That of a search which was paused may have moved a little since.
    pub goal: Vec3,
}

/// A request that needs a search.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Job {
    request: Request,
    traveler: Traveler,
    end: Place,
    outcome: Outcome,
    /// The cost of the straight line, if that is free.
    direct: Option<f32>,
    stage: Stage,
    work: i64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Stage {
    BuildingField,
    KeepingField,
    Searching(Option<Guidance>),
    ReadingField(usize),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Router {
    #[serde(skip)]
    plan: Plan,
    job: Option<Job>,
    /// Whether a request waits for the ground to be labelled.
    is_labelling: bool,
    restarts: u32,
    /// Counts changes to the queues, which put fields out of date.
    queue_clock: u32,
    search: Search,
    guide: Guide,
    fields: Fields,
    reach: Reach,
    /// For work that is done at once, while `search` may be paused.
    #[serde(skip)]
    side_search: Search,
    #[serde(skip)]
    sweep: Sweep,
    #[serde(skip)]
    flood: Flood,
}

/// The narrowest edge that a body can cross.
pub(super) fn width_for(ground: &Ground, radius: f32) -> f32 {
    2.0 * ground.clearance(radius) - SQUEEZE
}

/// How far a goal that is `distance` metres off may move before a route to it is no use.
pub(crate) fn drift_allowed(distance: f32) -> f32 {
    (0.1 * distance).max(1.0)
}

/// A body as its size class, and as it is.
fn travelers(ground: &Ground, radius: f32, minds_queues: bool) -> [Traveler; 2] {
    let exact = Traveler { width: width_for(ground, radius), diameter: 2.0 * radius - SQUEEZE, minds_queues };
    let class = |width: f32| (width / SIZE_CLASS).ceil() * SIZE_CLASS - SQUEEZE;
    [Traveler { width: class(exact.width), diameter: class(exact.diameter), minds_queues }, exact]
}

impl Plan {
    /// Completes a plan whose waypoints are in place.
    fn finish(&mut self, from: Place, end: Vec3, outcome: Outcome, cost: f32) {
        let (mut length, mut following) = (0.0, end.truncate());
        for waypoint in self.waypoints.iter_mut().rev() {
            length += following.distance(waypoint.position.truncate());
            waypoint.remaining = length;
            following = waypoint.position.truncate();
        }
        self.length = length + following.distance(from.point);
        self.end = end;
        self.outcome = outcome;
        self.cost = cost;
    }
}

impl Router {
    /// Forgets all that it knows; due whenever the mesh or the network has changed.
    pub fn forget(&mut self) {
        self.restarts += u32::from(self.job.take().is_some() | std::mem::take(&mut self.is_labelling));
        self.fields.clear();
        self.guide.forget();
        self.reach.clear();
    }

    pub fn note_changed_queues(&mut self) {
        self.queue_clock += 1;
    }

    /// Takes its work from `budget`. `None` means that ran out: ask again to carry on.
    pub fn plan(&mut self, map: Map, request: Request, budget: &mut i64) -> Option<&Plan> {
        self.sweep.work = 0;
        let limit = if self.restarts >= MAX_RESTARTS { i64::MAX } else { *budget };
        let same = |job: &Job| {
            let is_near =
                job.request.to.distance(request.to) <= drift_allowed(request.to.distance(request.from.position()));
            (job.request.ticket, job.request.radius) == (request.ticket, request.radius)
                && (job.request.to == request.to || request.range > 0.0 && is_near)
        };
        let [size_class, _] = travelers(map.ground, request.radius, false);
        self.is_labelling = !self.reach.prepare(&map.ground.mesh, size_class.width, &mut self.sweep.work, limit);
        if self.is_labelling {
            *budget -= self.sweep.work;
            return None;
        }
        // New landmarks shorten all searches to come, so they go first.
        self.guide.survey(map, &mut self.sweep, *budget - *budget / 8);
        // An asker whose goal changes in every step would otherwise start over for ever, and hold up all others.
        self.restarts += u32::from(self.job.is_some_and(|job| !same(&job)));
        self.plan.goal = self.job.filter(same).map_or(request.to, |job| job.request.to);
        self.job = self.job.filter(same).or_else(|| self.begin(map, request));
        self.job = self.job.and_then(|job| self.work_on(map, job, limit));
        *budget -= self.sweep.work;
        self.job.is_none().then(|| {
            self.restarts = 0;
            &self.plan
        })
    }

    /// What [`Self::plan`] or [`Self::plan_provisional`] last gave.
    pub fn last_plan(&self) -> &Plan {
        &self.plan
    }

    /// Settles where the route ends. Returns a job, unless a straight line already answers the request.
    fn begin(&mut self, map: Map, mut request: Request) -> Option<Job> {
        let mesh = &map.ground.mesh;
        request.from.point = mesh.inside(request.from.triangle, request.from.point);
        let mut choice = self.choose_end(map, &request);
        if let Some(start) = (choice.2 != Outcome::Complete).then(|| self.start_beside(map.ground, &request)).flatten()
        {
            request.from = start;
            choice = self.choose_end(map, &request);
        }
        let (from, (traveler, end, outcome)) = (request.from, choice);
        let mut delay = 0.0;
        let (last, wall) = mesh.trace(from.triangle, from.point, end.point, |edge| {
            self.sweep.work += 1;
            delay += if request.minds_queues { mesh.edge(edge).delay } else { 0.0 };
            mesh.edge(edge).width >= traveler.width
        });
        let is_free = wall.is_none() && last == end.triangle;
        let direct = is_free.then(|| delay + map.network.cost(from.position(), end.position()));
        let least = map.network.least_cost() * from.point.distance(end.point);
        if let Some(cost) = direct.filter(|&cost| delay == 0.0 && cost <= least) {
            self.plan.waypoints.clear();
            self.plan.finish(from, end.position(), outcome, cost);
            return None;
        }
        let field = self.fields.find(traveler, end, &mut self.sweep.work);
        let is_current = |&index: &usize| !traveler.minds_queues || self.queue_clock < self.fields.get(index).expires;
        let stage = if let Some(index) = field.filter(is_current) {
            Stage::ReadingField(index)
        } else if (field.is_some() || request.popular || self.is_in_demand(map, traveler, end))
            && self.restarts < MAX_RESTARTS
        {
            self.search.start(map, traveler, end, Purpose::Field);
            Stage::BuildingField
        } else {
            self.search.start(map, traveler, from, Purpose::Route(end));
            Stage::Searching(self.guide.aim(map, &mut self.sweep, (traveler, end), true))
        };
        Some(Job { request, traveler, end, outcome, direct, stage, work: 0 })
    }

    /// Whether searches to a goal have by now cost about half as much as a field would, so that one should be built.
    fn is_in_demand(&mut self, map: Map, traveler: Traveler, goal: Place) -> bool {
        let demand = self.fields.demand(traveler, goal);
        *demand > map.ground.atlas.landmarks.island_work / 4 && std::mem::take(demand) > 0
    }

    /// Returns the job if it is not done by the time the sweep's work reaches `limit`.
    fn work_on(&mut self, map: Map, mut job: Job, limit: i64) -> Option<Job> {
        if let Stage::BuildingField | Stage::Searching(_) = job.stage {
            let (before, guidance) =
                (self.sweep.work, if let Stage::Searching(guidance) = job.stage { guidance } else { None });
            let is_done = self.search.run(map, &mut self.sweep, limit, self.guide.bounds(map, &guidance));
            job.work += self.sweep.work - before;
            if !is_done {
                return Some(job);
            }
        }
        if let Stage::BuildingField | Stage::KeepingField = job.stage {
            // Copying it cannot be paused, so it waits for a step that has room, or that it has to itself.
            let copying = self.search.tree.nodes.len() as i64 / 2;
            if matches!(job.stage, Stage::BuildingField) && self.sweep.work + copying > limit {
                self.sweep.work = self.sweep.work.max(limit);
                return Some(Job { stage: Stage::KeepingField, ..job });
            }
            self.sweep.work += copying;
            let expires = self.queue_clock + 1 + (job.work / WORK_PER_CHANGE) as u32;
            job.stage = Stage::ReadingField(self.fields.keep(&self.search.tree, expires, &mut self.sweep.work));
        }
        let Job { request: Request { from, .. }, traveler, end, .. } = job;
        let (tree, found) = if let Stage::ReadingField(index) = job.stage {
            let found = self.fields.enter(map, &mut self.sweep, index, from, job.direct);
            (&self.fields.get(index).tree, found)
        } else {
            *self.fields.demand(traveler, end) += (job.work - CHEAP_SEARCH).max(0);
            self.guide.charge(map, traveler, job.work);
            (&self.search.tree, self.search.found)
        };
        self.plan.waypoints.clear();
        match found {
            Some((cost, node)) => {
                tree.waypoints(map, node, matches!(job.stage, Stage::ReadingField(_)), &mut self.plan.waypoints);
                if !map.network.is_even() {
                    self.plan.cut_spurs();
                }
                self.plan.finish(from, end.position(), job.outcome, cost);
            }
            None => self.plan_without_costs(map, &job),
        }
        self.sweep.work += WAYPOINT * self.plan.waypoints.len() as i64;
        None
    }

    /// A search keeps only the cheapest way to each corner. Where costs differ, that may not be one which can bend on
    /// to the goal, and then any way will do.
    fn plan_without_costs(
        &mut self,
        map: Map,
        &Job { request: Request { from, .. }, traveler, end, outcome, .. }: &Job,
    ) {
        self.plan.finish(from, from.position(), Outcome::Unreachable, 0.0);
        if map.network.is_even() {
            return;
        }
        let map = Map { network: &map.network.evened(), ..map };
        self.side_search.start(map, traveler, from, Purpose::Route(end));
        self.side_search.run(map, &mut self.sweep, i64::MAX, |_| 0.0);
        if let Some((cost, node)) = self.side_search.found {
            self.side_search.tree.waypoints(map, node, false, &mut self.plan.waypoints);
            self.plan.finish(from, end.position(), outcome, cost);
        }
    }
}
