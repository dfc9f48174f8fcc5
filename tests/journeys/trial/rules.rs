//! What must hold in every step: nobody crosses a wall or stands in one, and bodies are hard.

use throng::{AgentInfo, AgentSettings, AgentState, Vec2, Vec3, World};

use super::bound::{is_solid, outline_of};
use super::geometry::{Geometry, distance_to_ring, gap_between, nearest_on};

/// The share of their summed radii by which bodies may overlap, and of its radius by which a body may overlap a wall.
const GIVE: f32 = 0.12;
/// In seconds, at the lowest level of detail.
pub const LONGEST_STRIDE: f32 = 0.27;
/// Whatever is nearer in height than this, in metres, is surely on the same floor.
const SAME_FLOOR: f32 = 0.25;

/// A rough navmesh can have faces steeper than this, which lift a body onto one that it could not touch from below. The
/// two then have so many seconds to part.
const CLIFF: f32 = 2.0;
const PARTING_TIME: f64 = 2.0;

/// One agent's last place on the ground.
#[derive(Clone, Copy, Default)]
pub struct Trail {
    last: Option<Vec3>,
    /// The metres that it can go before it could touch a wall.
    slack: f32,
    /// Whether it has been clear of the walls since it was last off the ground.
    was_clear: bool,
    /// The world time until which it may overlap somebody onto whom the ground has lifted it.
    excused_until: f64,
}

fn walks(agent: &AgentInfo) -> bool {
    !matches!(agent.state, AgentState::OnLink | AgentState::OffMesh)
}

/// What rounding and interpolation may add to an overlap, in metres.
fn tolerance(position: Vec3) -> f32 {
    0.02 + 1e-6 * position.abs().max_element()
}

/// Whether an obstacle stands on part of a body, which may leave it no room.
pub fn is_built_on(world: &World, position: Vec3, radius: f32) -> bool {
    let mut obstacles = world.obstacles().map(|id| world.obstacle(id).unwrap());
    obstacles
        .any(|obstacle| !obstacle.open && distance_to_ring(&outline_of(obstacle), position.truncate()) < 0.9 * radius)
}

impl Trail {
    pub fn may_overlap(&self, world: &World) -> bool {
        world.time() < self.excused_until
    }

    /// Says what is wrong with an agent's latest step.
    pub fn extend(&mut self, world: &World, geometry: &Geometry, agent: &AgentInfo, radius: f32) -> Option<String> {
        let here = agent.position;
        if !walks(agent) {
            *self = Self::default();
            return None;
        }
        let last = self.last.replace(here).unwrap_or(here);
        self.slack -= last.distance(here);
        if (here.z - last.z).abs() > 0.01 + CLIFF * last.truncate().distance(here.truncate()) {
            self.excused_until = world.time() + PARTING_TIME;
        }
        if self.slack > 0.0 || last == here && self.was_clear {
            return None;
        }
        let needed = (radius - geometry.inset).max(0.0);
        self.slack = geometry.clearance(here, needed + 5.0) - needed;
        let allowed = GIVE * radius + tolerance(here);
        self.was_clear |= self.slack > -0.01;
        if self.slack > last.distance(here) - needed && self.slack > -allowed {
            return None;
        }
        geometry.walls_near([last, here], needed).find_map(|wall| {
            let (offset, (gap, rise)) = (nearest_on(wall, here.truncate()) - here, gap_between([last, here], wall));
            let (distance, along) = (offset.truncate().length(), (wall[1] - wall[0]).truncate());
            let is_outside = along.perp_dot((here - wall[0]).truncate()) < 0.0;
            // A sliver that an import left lying on other ground has edges, but they are no walls.
            let beyond = here + offset - (along.perp().normalize() * 0.03).extend(0.0);
            if geometry.settle(beyond).is_some_and(|ground| (ground.z - beyond.z).abs() < 0.05) {
                return None;
            }
            if gap == 0.0 && rise < SAME_FLOOR && is_outside && distance > tolerance(here) {
                return Some(format!("it crossed a wall between {last} and {here}"));
            }
            let is_in_wall = self.was_clear && offset.z.abs() < SAME_FLOOR && distance < needed - allowed;
            (is_in_wall && !is_built_on(world, here, radius))
                .then(|| format!("at {here} its body is {:.3} m into a wall", needed - distance))
        })
    }
}

/// Two who overlap by more than bodies give. Either may be shown up to `lag` seconds behind its true place.
pub fn overlap(bodies: &mut [(AgentInfo, AgentSettings)], lag: f32) -> Option<(AgentInfo, String)> {
    bodies.sort_by(|a, b| a.0.position.x.total_cmp(&b.0.position.x));
    let largest = bodies.iter().map(|body| body.1.radius).fold(0.0, f32::max);
    (0..bodies.len()).filter(|&index| is_solid(&bodies[index].1)).find_map(|index| {
        let (agent, settings) = &bodies[index];
        let near = bodies[index + 1..].iter();
        let mut near = near.take_while(|other| other.0.position.x < agent.position.x + settings.radius + largest);
        near.find_map(|(other, its_settings)| {
            let (offset, reach) = (other.position - agent.position, settings.radius + its_settings.radius);
            let depth = reach - offset.truncate().length() - lag * agent.velocity.length().max(other.velocity.length());
            let collides = is_solid(its_settings) && offset.z.abs() < SAME_FLOOR;
            (collides && depth > GIVE * reach + tolerance(agent.position)).then(|| {
                let states = [agent, other].map(|agent| agent.state.name());
                (*agent, format!("at {} it is {depth:.3} m into another; they are {states:?}", agent.position))
            })
        })
    })
}

/// One who is under a standing obstacle, and does not say so.
pub fn trespasser(world: &World) -> Option<(AgentInfo, String)> {
    let obstacles = world.obstacles().map(|id| world.obstacle(id).unwrap());
    obstacles.filter(|obstacle| !obstacle.open && obstacle.velocity == Vec2::ZERO).find_map(|obstacle| {
        let ring = outline_of(obstacle);
        let is_under = |agent: &AgentInfo| {
            walks(agent)
                && (agent.position.z - obstacle.position.z).abs() < SAME_FLOOR
                && distance_to_ring(&ring, agent.position.truncate()) < -0.1 * obstacle.radius - 0.1
                && !world.settings(agent.id).unwrap().pinned
        };
        world.agents().find(is_under).map(|agent| (agent, format!("at {} it is under an obstacle", agent.position)))
    })
}
