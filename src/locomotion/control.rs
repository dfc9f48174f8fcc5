//! Bodies that come, go, or are moved by something other than their own walking.

use glam::{Vec2, Vec3};

use super::Locomotion;
use super::columns::RETURN_TIME;
use super::task::Mode;
use crate::agents::{AgentSettings, Agents, EventKind, Events};
use crate::clock::Clock;
use crate::error::MAX_SPEED;
use crate::heights::ON_SURFACE;
use crate::navigation::{Place, Terrain};

/// A position this near to the ground on the plane, in metres, is on it.
pub(super) const ON_GROUND: f32 = 0.01;

impl Locomotion {
    /// For the agent that was just pushed onto the columns.
    pub fn add(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain) {
        self.push(agents.place(index));
        self.set_down(agents, index, terrain, agents.place(index));
    }

    /// Just before the agent is taken out of the columns.
    pub fn remove(&mut self, agents: &Agents, index: usize, terrain: &mut Terrain) {
        self.footprints.lift(agents.id(index), terrain);
        self.abandon_link(agents.id(index));
        self.arrival_crowds.leave(&mut self.journeys[index]);
        self.swap_remove(index);
    }

    pub fn set_settings(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain, new: &AgentSettings) {
        let old = agents.settings(index);
        agents.set_settings(index, new);
        if (old.body_radius(), old.pinned, old.layers) != (new.body_radius(), new.pinned, new.layers) {
            self.note_moved(agents, index, terrain);
            self.replan(agents, index);
        }
    }

    /// Takes an agent off its link, if it is on one, before it is [teleported](Self::teleport).
    pub fn leave_link(&mut self, agents: &Agents, index: usize, events: &mut Events, clock: &Clock) {
        if let Some(link) = self.abandon_link(agents.id(index)) {
            events.emit(clock, agents, index, EventKind::LinkEnded(link));
        }
    }

    /// Puts an agent at rest in a place, from which it plans again.
    pub fn teleport(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain, place: Place) {
        self.get_up(agents, index);
        self.motions[index].focus = None;
        agents.set_before(index, (place.position(), agents.pose(index).heading));
        agents.set_velocity(index, Vec2::ZERO);
        self.stand(agents, index);
        self.set_down(agents, index, terrain, place);
        self.resume(agents, index);
    }

    /// Moves an agent that walks on the ground as far as walls allow.
    pub fn nudge(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain, offset: Vec2) {
        let (ground, from) = (terrain.ground(), agents.place(index));
        let clearance = ground.clearance(agents.radius(index));
        let (place, _) = ground.clear_of_walls(ground.slide(from, from.point + offset), clearance);
        self.shift(agents, index, terrain, place);
    }

    /// Puts an agent exactly at a position, on the ground or not.
    pub fn place(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain, position: Vec3) {
        let (nearest, _) = terrain.ground().nearest_on(None, position);
        let exact = Place { point: position.truncate(), height: position.z, ..nearest };
        if self.task(index).mode() == Mode::Crossing {
            for crossing in self.crossings.iter_mut().filter(|crossing| crossing.agent == agents.id(index)) {
                crossing.placed = crossing.awaits_host;
            }
            self.shift(agents, index, terrain, exact);
        } else if nearest.point.distance(exact.point) <= ON_GROUND
            && (nearest.height - exact.height).abs() <= ON_SURFACE
        {
            self.shift(agents, index, terrain, nearest);
            self.check_footing(agents, index, terrain.ground());
        } else {
            self.shift(agents, index, terrain, exact);
            self.go_stray(agents, index, terrain.ground());
        }
    }

    pub fn knock_back(&mut self, agents: &mut Agents, index: usize, velocity: Vec2) {
        self.get_up(agents, index);
        if !agents.pose(index).is_held() && self.task(index).mode() != Mode::Crossing {
            let velocity = (agents.body(index).velocity + velocity).clamp_length_max(MAX_SPEED);
            let flight = velocity.length() / agents.parameters(index).max_acceleration;
            agents.set_velocity(index, velocity);
            self.motion_mut(agents, index).return_timer = RETURN_TIME + flight;
        }
    }

    pub fn pause(&mut self, agents: &mut Agents, index: usize) {
        agents.set_paused(index, true);
        agents.set_velocity(index, Vec2::ZERO);
    }

    /// The first half of ending a pause. A commit must follow, and then [`Self::carry_on_after_pause`].
    pub fn unpause(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain) {
        agents.set_paused(index, false);
        self.footprints.renew(agents, index, terrain);
    }

    pub fn carry_on_after_pause(&mut self, agents: &mut Agents, index: usize, terrain: &Terrain) {
        // One who was paused off the ground is still there, whatever its nearest triangle is like.
        if self.task(index).is_on_ground() {
            self.check_footing(agents, index, terrain.ground());
        }
        self.replan(agents, index);
    }

    /// Moves an agent and its interpolated past together, so that read-back shows the whole move at once.
    fn shift(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain, place: Place) {
        // A host that writes back every position in every frame has moved nobody.
        if place.point.distance(agents.place(index).point) > ON_GROUND {
            self.get_up(agents, index);
        }
        let (position, heading) = agents.pose(index).before;
        agents.set_before(index, (position + (place.position() - agents.position(index)), heading));
        self.relocate(agents, index, place);
        self.note_moved(agents, index, terrain);
    }

    /// Puts an agent in a place, and makes that the place where it stands.
    fn set_down(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain, place: Place) {
        self.relocate(agents, index, place);
        agents.restart_schedule(index);
        self.motions[index].route.end = place.position();
        self.motions[index].return_timer = 0.0;
        self.note_moved(agents, index, terrain);
        self.check_footing(agents, index, terrain.ground());
    }

    /// Tells what keeps track of bodies that this one has changed its place or shape between steps.
    fn note_moved(&mut self, agents: &mut Agents, index: usize, terrain: &mut Terrain) {
        agents.note_moved(index);
        self.footprints.renew(agents, index, terrain);
    }
}
