//! Has agents dodge the obstacles that move.

use glam::Vec2;

use crate::agents::Agents;
use crate::locomotion::preferred_velocity::URGENT;
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::{Ground, Terrain};
use crate::steering::{Hazard, Limit, PreferredDirection};

/// Seconds ahead that agents look for a moving obstacle.
const HORIZON: f32 = 3.0;
/// The speed that the area of warning allows agents to have, in m/s. Faster ones are warned later.
const AGENT_SPEED: f32 = 2.0;

impl Locomotion {
    /// Limits the velocity of every agent that a moving obstacle could reach, where a step is `dt` seconds.
    pub fn dodge_obstacles(&mut self, agents: &mut Agents, terrain: &Terrain, dt: f32) {
        for (_, obstacle) in terrain.obstacles().iter().filter(|(_, obstacle)| obstacle.is_moving()) {
            let (rounding, size) = obstacle.place_hull(&mut self.hull);
            let hazard = Hazard { corners: &self.hull, rounding, velocity: obstacle.def().velocity };
            let (travel, [bottom, top]) = (hazard.velocity * HORIZON / 2.0, obstacle.heights());
            let middle = obstacle.def().position.truncate() + travel;
            let reach = size + travel.length() + AGENT_SPEED * HORIZON;
            self.near.clear();
            agents.visit_near(middle, reach, &mut |index| {
                // Who else the grid offers depends on when it was built.
                let place = agents.place(index);
                if (place.point - middle).abs().max_element() <= reach && (bottom..=top).contains(&place.height) {
                    self.near.push(index);
                }
            });
            self.near.sort_unstable();
            self.near.dedup();
            for &index in &self.near {
                match self.motions[index].task.mode() {
                    Mode::Crossing => {}
                    // Their routes lead round it, or out from under it.
                    Mode::Walking | Mode::Stray if obstacle.is_carved() => {}
                    _ => warn(agents, index, terrain.ground(), &hazard, dt),
                }
            }
        }
    }
}

fn warn(agents: &mut Agents, index: usize, ground: &Ground, hazard: &Hazard, dt: f32) {
    let schedule = agents.schedule(index);
    if agents.pose(index).is_held() || schedule.wait > 0 {
        return;
    }
    let dt = dt * f32::from(schedule.steps.max(1));
    let place = agents.place(index);
    let (steering, body) = agents.steering_mut(index);
    let known = steering.limits.count;
    // However it dodges, it never steps into the obstacle of its own accord.
    let (normal, distance) = hazard.clearance(body.position);
    let closing = (distance - body.radius).max(0.0) / dt - hazard.velocity.dot(normal).min(0.0);
    if closing < steering.top_speed && steering.limits.count == steering.limits.hard {
        steering.limits.push(Limit { normal, offset: -closing }, true);
    }
    let has_room = |direction: Vec2, distance: f32| {
        ground.distance_ahead(place, direction, distance + ground.clearance(body.radius)).is_none()
    };
    let input = &mut steering.input;
    // One who is driven back faces away from its route, and so prefers next to no speed.
    let aim = if input.remaining > 0.0 {
        input.preferred_velocity.normalize_or_zero() * steering.top_speed.min(2.0 * input.remaining)
    } else {
        Vec2::ZERO
    };
    let detour = hazard.detour(body, aim, steering.top_speed, input.remaining, HORIZON, has_room);
    input.preferred_velocity = detour.unwrap_or(input.preferred_velocity);
    let (preferred, velocity) = (steering.input.preferred_velocity, body.velocity);
    let binds = |limit: &Limit| preferred.dot(limit.normal).min(velocity.dot(limit.normal)) < limit.offset + 0.3;
    if let Some(limit) = hazard.dodge(body, preferred, steering.top_speed, HORIZON).filter(binds) {
        steering.limits.push(limit, false);
        if limit.offset > 0.1 {
            // Those beside it must let it get out of the way.
            body.preferred_direction = PreferredDirection::making_way(limit.normal);
            body.rank = URGENT;
        }
    }
    if steering.limits.count > known {
        agents.wake(index);
    }
}
