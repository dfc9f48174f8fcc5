//! Sitting down, getting up, and letting others past.
//!
//! A sitter never moves. It is solid, but for the moments in which somebody whom it has held up squeezes past: a row
//! has no room for two bodies, and people draw in their legs.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::task::Mode;
use crate::agents::Agents;
use crate::ids::AgentId;
use crate::navigation::Ground;

/// From this near to its seat, in metres, an agent lowers itself onto it, at this speed in m/s.
const WITHIN_REACH: f32 = 0.5;
const LOWERING: f32 = 0.6;
/// Sitters draw in for one who squeezes past while the gap between their bodies is less than this, in metres.
const KNEE_ROOM: f32 = 0.3;
/// The share of its top speed at which it squeezes past.
const SHUFFLE: f32 = 0.6;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Seating {
    /// Those who have been told to sit, and are not yet still on their seats.
    settling: Vec<AgentId>,
    /// Walkers who are squeezing past sitters.
    passers: Vec<AgentId>,
    /// The sitters who let them in this step.
    drawn_in: Vec<AgentId>,
}

impl Seating {
    /// For one who has been held up by a sitter.
    pub fn let_past(&mut self, walker: AgentId) {
        if !self.passers.contains(&walker) {
            self.passers.push(walker);
        }
    }
}

impl Locomotion {
    /// Has an agent sit down where its last walk ended, as soon as it is there.
    pub(super) fn sit(&mut self, agents: &Agents, index: usize) {
        if !agents.pose(index).is_held() && !self.seating.settling.contains(&agents.id(index)) {
            self.seating.settling.push(agents.id(index));
        }
    }

    /// Ends sitting, or the wish to.
    pub(super) fn get_up(&mut self, agents: &mut Agents, index: usize) {
        self.seating.settling.retain(|&other| other != agents.id(index));
        if agents.pose(index).is_seated() {
            agents.set_seated(index, false);
        }
    }

    /// The phase in which people lower themselves onto seats and sitters let others past. A step is `dt` seconds.
    pub fn seat_people(&mut self, agents: &mut Agents, ground: &Ground, dt: f32) {
        let mut settling = std::mem::take(&mut self.seating.settling);
        settling.retain(|&id| agents.find(id).is_some_and(|agent| !self.settle(agents, agent.index, ground, dt)));
        self.seating.settling = settling;

        for sitter in self.seating.drawn_in.drain(..) {
            agents.find(sitter).into_iter().for_each(|sitter| agents.set_solid(sitter.index, true));
        }
        // The list grows by whoever has followed a passer in.
        let mut entry = 0;
        while let Some(&passer) = self.seating.passers.get(entry) {
            if agents.find(passer).is_some_and(|passer| self.squeeze_past(agents, passer.index)) {
                entry += 1;
            } else {
                self.seating.passers.swap_remove(entry);
            }
        }
    }

    /// Returns whether the agent is still on its seat.
    fn settle(&mut self, agents: &mut Agents, index: usize, ground: &Ground, dt: f32) -> bool {
        let (place, seat) = (agents.place(index), self.journeys[index].settled);
        if agents.pose(index).paused || !agents.schedule(index).is_due() && agents.schedule(index).steps > 0 {
            return false;
        }
        if self.task(index).mode() != Mode::Standing || place.position().distance(seat) > WITHIN_REACH {
            self.hold_place(agents, index);
            return false;
        }
        let next = ground.slide(place, place.point.move_towards(seat.truncate(), LOWERING * dt));
        // It keeps clear of a corner on its way, as far as the seat itself does.
        let clearance =
            ground.wall_distance(ground.slide(place, seat.truncate()), ground.clearance(agents.radius(index)));
        let next = ground.clear_of_walls(next, 0.95 * clearance).0;
        agents.set_seated(index, true);
        agents.set_velocity(index, Vec2::ZERO);
        self.relocate(agents, index, next);
        self.motions[index].route.end = next.position();
        next.point.distance(place.point) < 0.5 * LOWERING * dt
    }

    /// Returns whether the agent is still passing anybody.
    fn squeeze_past(&mut self, agents: &mut Agents, index: usize) -> bool {
        if !self.is_on_its_way(index) {
            return false;
        }
        let (mut sitters, reach) = (std::mem::take(&mut self.near), agents.radius(index) + KNEE_ROOM);
        sitters.clear();
        agents.visit_bodies(agents.position(index), reach, |other| {
            sitters.extend(agents.pose(other).is_seated().then_some(other));
        });
        sitters.sort_unstable();
        sitters.dedup();
        for &sitter in &sitters {
            agents.set_solid(sitter, false);
            self.seating.drawn_in.push(agents.id(sitter));
            agents.visit_bodies(agents.position(sitter), agents.radius(sitter), |other| {
                if self.is_on_its_way(other) {
                    self.seating.let_past(agents.id(other));
                }
            });
        }
        let is_passing = !sitters.is_empty();
        self.near = sitters;
        if is_passing {
            let (steering, _) = agents.steering_mut(index);
            let preferred = &mut steering.input.preferred_velocity;
            *preferred = preferred.clamp_length_max(SHUFFLE * steering.top_speed);
        }
        is_passing
    }

    fn is_on_its_way(&self, index: usize) -> bool {
        self.task(index).is_under_way() || self.task(index).mode() != Mode::Standing
    }
}
