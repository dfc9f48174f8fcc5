//! Every agent's body, in columns: each phase touches only those that it needs.

use std::sync::atomic::AtomicBool;

use fearless_simd::Level;
use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::AgentSettings;
use super::shared_settings::SharedSettings;
use super::spatial_index::SpatialIndex;
use crate::error::Result;
use crate::ids::{AgentId, Table};
use crate::navigation::Place;
use crate::steering::{
    self, Body, Crowd, Grid, NOBODY, PRIORITY_STEP, Presence, Steered, SteeringParameters, SteeringState,
    UpdateSchedule,
};

/// Most agents in one world.
pub(crate) const MAX_AGENTS: usize = 4_000_000;

/// The columns have one order, which removal changes. Ids find the way in.
///
/// Whatever changes a [`Pose`] wakes the agent, so that no change can go unheeded.
#[derive(Default)]
pub(crate) struct Agents {
    pub(super) indices: Table<AgentId, usize>,
    pub(super) ids: Vec<AgentId>,
    pub(super) poses: Vec<Pose>,
    pub(super) schedules: Vec<UpdateSchedule>,
    pub(super) bodies: Vec<Body>,
    pub(super) presences: Vec<Presence>,
    pub(super) steering: Vec<SteeringState>,
    pub(super) cold: Vec<ColdData>,
    pub(super) disturbed: Vec<AtomicBool>,
    pub(super) shared: SharedSettings,
    pub(super) spatial: SpatialIndex,
    /// In the order of the grid.
    steered: Vec<Steered>,
}

/// A living agent. It holds until the next removal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle {
    pub id: AgentId,
    pub index: usize,
}

/// Where an agent is and faces, and whether it may move.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[repr(C)]
pub(crate) struct Pose {
    pub place: Place,
    /// Position and heading before its last stride, for interpolation.
    pub before: (Vec3, Vec2),
    pub heading: Vec2,
    /// Whether it has yet to choose a heading, and so may turn at once.
    pub unoriented: bool,
    pub paused: bool,
    anchor: Anchor,
    pub priority: u8,
}

/// What keeps a body in its place, apart from a pause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Anchor {
    None,
    Pinned,
    Seated,
}

/// What is needed only when something changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct ColdData {
    pub user_data: u64,
    /// From its settings, whose other parts it may share.
    pub speed: Option<f32>,
    /// The factor on its speed while it hurries.
    pub haste: f32,
    /// The speed at which the host drives it, which its top speed allows for; otherwise 0.
    pub driven_speed: f32,
}

/// The columns, for a phase that works on many agents at once. Changing them here wakes nobody.
pub(crate) struct ColumnsMut<'a> {
    pub poses: &'a mut [Pose],
    pub schedules: &'a mut [UpdateSchedule],
    pub bodies: &'a mut [Body],
    pub presences: &'a mut [Presence],
    pub steering: &'a mut [SteeringState],
    pub disturbed: &'a mut [AtomicBool],
    pub parameters: &'a [SteeringParameters],
    pub results: SteeringResults<'a>,
}

/// What steering decided in this step.
#[derive(Clone, Copy)]
pub(crate) struct SteeringResults<'a> {
    grid: &'a Grid,
    steered: &'a [Steered],
}

impl<'a> SteeringResults<'a> {
    #[inline]
    pub fn of(&self, index: usize) -> &'a Steered {
        &self.steered[self.grid.place(index)]
    }
}

impl Pose {
    pub fn new(place: Place, heading: Option<Vec2>) -> Self {
        let (unoriented, heading) = (heading.is_none(), heading.unwrap_or(Vec2::X));
        let before = (place.position(), heading);
        Self { place, before, heading, unoriented, paused: false, anchor: Anchor::None, priority: 0 }
    }

    #[inline]
    pub fn is_held(&self) -> bool {
        self.paused | (self.anchor != Anchor::None)
    }

    pub fn is_pinned(&self) -> bool {
        self.anchor == Anchor::Pinned
    }

    #[inline]
    pub fn is_seated(&self) -> bool {
        self.anchor == Anchor::Seated
    }

    /// The least rank of its priority.
    pub fn base_rank(&self) -> f32 {
        f32::from(self.priority) * PRIORITY_STEP
    }
}

/// Does the same to every column.
macro_rules! each_column {
    ($agents:ident . $($call:tt)*) => {
        $agents.ids.$($call)*;
        $agents.poses.$($call)*;
        $agents.schedules.$($call)*;
        $agents.bodies.$($call)*;
        $agents.presences.$($call)*;
        $agents.steering.$($call)*;
        $agents.cold.$($call)*;
        $agents.disturbed.$($call)*;
    };
}

/// Finding and reading.
impl Agents {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn check_room(&self, extra: usize) -> Result<()> {
        self.indices.check_room(extra, MAX_AGENTS)
    }

    pub fn get(&self, id: AgentId) -> Result<Handle> {
        Ok(Handle { id, index: *self.indices.get(id)? })
    }

    /// Like [`Self::get`], without the cost of wording an error.
    #[inline]
    pub fn find(&self, id: AgentId) -> Option<Handle> {
        Some(Handle { id, index: *self.indices.find(id)? })
    }

    #[inline]
    pub fn in_slot(&self, slot: u32) -> Option<Handle> {
        self.indices.in_slot(slot).map(|(id, &index)| Handle { id, index })
    }

    #[inline]
    pub fn handle(&self, index: usize) -> Handle {
        Handle { id: self.ids[index], index }
    }

    /// In slot order, which does not change when another agent is removed.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Handle> + '_ {
        self.indices.iter().map(|(id, &index)| Handle { id, index })
    }

    #[inline]
    pub fn id(&self, index: usize) -> AgentId {
        self.ids[index]
    }

    #[inline]
    pub fn pose(&self, index: usize) -> &Pose {
        &self.poses[index]
    }

    #[inline]
    pub fn place(&self, index: usize) -> Place {
        self.poses[index].place
    }

    #[inline]
    pub fn position(&self, index: usize) -> Vec3 {
        self.poses[index].place.position()
    }

    /// The position and heading `lag` of a step before the end of the last.
    #[inline]
    pub fn interpolated(&self, index: usize, lag: f32) -> (Vec3, Vec2) {
        let (Pose { place, before, heading, .. }, lag) = (self.poses[index], self.schedules[index].lag(lag));
        let position = place.position();
        if lag <= 0.0 {
            return (position, heading);
        }
        (position + (before.0 - position) * lag, heading.lerp(before.1, lag).normalize_or(heading))
    }

    #[inline]
    pub fn body(&self, index: usize) -> &Body {
        &self.bodies[index]
    }

    #[inline]
    pub fn radius(&self, index: usize) -> f32 {
        self.bodies[index].radius
    }

    pub fn presence(&self, index: usize) -> &Presence {
        &self.presences[index]
    }

    #[inline]
    pub fn steering(&self, index: usize) -> &SteeringState {
        &self.steering[index]
    }

    #[inline]
    pub fn schedule(&self, index: usize) -> UpdateSchedule {
        self.schedules[index]
    }

    pub fn parameters(&self, index: usize) -> &SteeringParameters {
        &self.shared.parameters()[self.steering[index].parameters as usize]
    }

    #[inline]
    pub fn user_data(&self, index: usize) -> u64 {
        self.cold[index].user_data
    }

    pub fn haste(&self, index: usize) -> f32 {
        self.cold[index].haste
    }

    /// Its top speed when it is in no hurry, in m/s.
    pub fn unhurried_speed(&self, index: usize) -> f32 {
        self.steering[index].top_speed / self.cold[index].haste
    }

    /// An agent's settings as they were given.
    pub fn settings(&self, index: usize) -> AgentSettings {
        let shared = self.shared.settings(self.steering[index].parameters);
        let radius = if shared.literal_personality { shared.radius } else { self.bodies[index].radius };
        AgentSettings { speed: self.cold[index].speed, radius, ..*shared }
    }
}

/// Changing.
impl Agents {
    pub fn reserve(&mut self, extra: usize) {
        self.indices.reserve(extra);
        each_column!(self.reserve(extra));
    }

    pub fn push(&mut self, pose: Pose, settings: &AgentSettings, user_data: u64) -> Handle {
        let index = self.len();
        self.ids.push(self.indices.insert(index));
        self.poses.push(pose);
        self.schedules.push(UpdateSchedule::EVERY_STEP);
        self.bodies.push(Body::default());
        self.presences.push(Presence::default());
        self.steering.push(SteeringState::default());
        self.cold.push(ColdData { user_data, speed: None, haste: 1.0, driven_speed: 0.0 });
        self.disturbed.push(AtomicBool::new(false));
        self.take_on(index, settings);
        self.relocate(index, pose.place);
        self.handle(index)
    }

    /// The last agent takes the removed one's index.
    pub fn swap_remove(&mut self, index: usize) {
        let _ = self.indices.remove(self.ids[index]);
        self.shared.release(self.steering[index].parameters);
        each_column!(self.swap_remove(index));
        if let Some(moved) = self.ids.get(index).and_then(|&id| self.indices.find_mut(id)) {
            *moved = index;
        }
        self.spatial.grid.swap_remove(index, self.ids.len());
    }

    #[inline]
    pub fn wake(&mut self, index: usize) {
        self.schedules[index].wake();
    }

    /// Ends a long stride, for one who is no longer where it led.
    pub fn restart_schedule(&mut self, index: usize) {
        self.schedules[index] = UpdateSchedule::EVERY_STEP;
    }

    fn pose_mut(&mut self, index: usize) -> &mut Pose {
        self.wake(index);
        &mut self.poses[index]
    }

    /// Puts an agent somewhere other than by walking.
    pub fn relocate(&mut self, index: usize, place: Place) {
        self.pose_mut(index).place = place;
        self.bodies[index].position = place.point;
        self.presences[index].elevation = place.height;
    }

    pub fn face(&mut self, index: usize, heading: Vec2) {
        let pose = self.pose_mut(index);
        pose.heading = heading;
        pose.unoriented = false;
    }

    /// Sets the position and heading that read-back interpolates from.
    pub fn set_before(&mut self, index: usize, before: (Vec3, Vec2)) {
        self.pose_mut(index).before = before;
    }

    pub fn set_paused(&mut self, index: usize, paused: bool) {
        self.pose_mut(index).paused = paused;
    }

    /// A pinned agent cannot sit.
    pub fn set_seated(&mut self, index: usize, seated: bool) {
        let pose = self.pose_mut(index);
        if !pose.is_pinned() {
            pose.anchor = if seated { Anchor::Seated } else { Anchor::None };
        }
    }

    /// Nobody avoids a body that is not solid.
    pub fn set_solid(&mut self, index: usize, solid: bool) {
        let layers = self.shared.settings(self.steering[index].parameters).layers;
        self.presences[index].layers = if solid { layers } else { 0 };
    }

    pub fn set_velocity(&mut self, index: usize, velocity: Vec2) {
        self.bodies[index].velocity = velocity;
    }

    pub fn set_user_data(&mut self, index: usize, user_data: u64) {
        self.cold[index].user_data = user_data;
    }

    /// What steering will be told about an agent, and what others will see of it.
    #[inline]
    pub fn steering_mut(&mut self, index: usize) -> (&mut SteeringState, &mut Body) {
        (&mut self.steering[index], &mut self.bodies[index])
    }

    pub fn set_settings(&mut self, index: usize, settings: &AgentSettings) {
        let old = self.steering[index].parameters;
        self.take_on(index, settings);
        self.shared.release(old);
    }

    fn take_on(&mut self, index: usize, settings: &AgentSettings) {
        // Speed and radius often differ between people who are otherwise alike, so each keeps its own.
        let radius = if settings.literal_personality { settings.radius } else { 0.0 };
        self.steering[index].parameters = self.shared.share(&AgentSettings { speed: None, radius, ..*settings });
        self.cold[index].speed = settings.speed;
        self.bodies[index].radius = settings.body_radius();
        let pose = self.pose_mut(index);
        pose.priority = settings.priority as u8;
        if settings.pinned != pose.is_pinned() {
            pose.anchor = if settings.pinned { Anchor::Pinned } else { Anchor::None };
        }
        let AgentSettings { height: stature, layers, avoids, .. } = *settings;
        self.presences[index] = Presence { stature, layers, avoids, ..self.presences[index] };
        self.update_top_speed(index);
    }

    pub fn set_haste(&mut self, index: usize, haste: f32) {
        self.cold[index].haste = haste;
        self.update_top_speed(index);
    }

    pub fn set_driven_speed(&mut self, index: usize, speed: f32) {
        self.cold[index].driven_speed = speed;
        self.update_top_speed(index);
    }

    fn update_top_speed(&mut self, index: usize) {
        let (ColdData { speed, haste, driven_speed, .. }, steering) = (self.cold[index], &mut self.steering[index]);
        steering.top_speed = (speed.unwrap_or(self.shared.speed(steering.parameters)) * haste).max(driven_speed);
        steering.composure = 1.0 / haste;
    }

    pub fn columns_mut(&mut self) -> ColumnsMut<'_> {
        let Self { poses, schedules, bodies, presences, steering, disturbed, shared, spatial, steered, .. } = self;
        let (parameters, results) = (shared.parameters(), SteeringResults { grid: &spatial.grid, steered });
        ColumnsMut { poses, schedules, bodies, presences, steering, disturbed, parameters, results }
    }
}

/// Steering.
impl Agents {
    /// Chooses the velocity of everybody who is due, where a step is `dt` seconds. They must have been sorted.
    pub fn steer(&mut self, level: Level, parallel: bool, dt: f32) {
        let mut steered = std::mem::take(&mut self.steered);
        steering::steer(level, parallel, &self.spatial.grid, &self.crowd(), dt, &mut steered);
        self.steered = steered;
    }

    /// The one who stood just ahead of an agent when it was steered in this step.
    pub fn blocker(&self, index: usize) -> Option<usize> {
        let (grid, blocker) = (&self.spatial.grid, self.steered[self.spatial.grid.place(index)].blocker);
        (blocker != NOBODY).then(|| grid.order[blocker as usize] as usize).filter(|&other| other < self.len())
    }

    /// Visits each of `indices` with each neighbour that it would avoid now.
    pub fn visit_neighbors(&self, indices: impl Iterator<Item = usize>, mut visit: impl FnMut(usize, usize)) {
        // A grid of its own, as the step's is older than the agents' positions.
        let mut grid = Grid::default();
        grid.rebuild(false, &self.bodies, &self.presences);
        for index in indices {
            steering::avoided_by(&grid, &self.crowd(), index).into_iter().for_each(|other| visit(index, other));
        }
    }

    fn crowd(&self) -> Crowd<'_> {
        let Self { bodies, presences, steering, schedules, disturbed, shared, .. } = self;
        Crowd { bodies, presences, states: steering, schedules, disturbed, parameters: shared.parameters() }
    }
}
