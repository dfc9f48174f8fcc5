//! How long a journey may take, from its length and the queue that it may meet.

use throng::{AgentId, AgentInfo, AgentSettings, Goal, LinkDef, ObstacleDef, RegionDef, Vec2, Vec3, World};

use super::geometry::{Geometry, Wall, distance_to_ring, ring_around, sides};
use super::roadmap::Roadmap;
use super::situation::Situation;

/// Seconds that any journey may take.
const GRACE: f32 = 20.0;
/// How many times as long as a free walk it may take besides.
const DETOUR: f32 = 3.0;
/// What each other body may add: seconds, and its radii at the slowest speed.
const TURN: (f32, f32) = (3.0, 10.0);
/// The most of that which may pass without anybody getting anywhere.
const LONGEST_JAM: f32 = 120.0;
/// An obstacle slower than this, in m/s, counts as standing on all the ground that it covers in `CREEPING_TIME`
/// seconds.
const CREEPING: f32 = 0.05;
const CREEPING_TIME: f32 = 600.0;
/// The gap that a walker may keep from a vehicle, in metres.
const BERTH: f32 = 0.2;
/// How far from all starts and goals a witness may lead, in metres.
const SURROUNDINGS: f32 = 25.0;

/// What the judge expects of one journey.
#[derive(Clone, Copy)]
pub struct Expectation {
    /// Whether there is a witness that the goal can be reached.
    pub is_reachable: bool,
    pub seconds: f32,
    /// The seconds that it may take while no journey at all ends, and so no queue gets shorter.
    pub without_endings: f32,
}

/// What bears on every journey, once the ground has stopped changing.
pub struct Bounds {
    roadmap: Roadmap,
    /// The outlines that stand on the ground, each with its height.
    barriers: Vec<(Vec<Vec2>, f32)>,
    /// In m/s: of the bodies that others must get round, and of vehicles.
    slowest_body: f32,
    slowest_vehicle: f32,
    /// The seconds that the crowd may add, and that links and vehicles may.
    queue: f32,
    delays: f32,
    has_costs: bool,
    /// Whether something that is not part of the ground may shut a way.
    pub has_plugs: bool,
}

pub fn speed_of(settings: &AgentSettings) -> f32 {
    // The slowest personality.
    settings.speed.unwrap_or(1.0)
}

/// Whether it meets others, or walks as if alone.
pub fn is_solid(settings: &AgentSettings) -> bool {
    settings.avoids != 0
}

pub fn outline_of(obstacle: &ObstacleDef) -> Vec<Vec2> {
    let (center, turn) = (obstacle.position.truncate(), Vec2::from_angle(obstacle.rotation));
    if obstacle.polygon.is_empty() {
        return ring_around(center, obstacle.radius);
    }
    obstacle.polygon.iter().map(|&corner| center + turn.rotate(corner)).collect()
}

pub fn size_of(obstacle: &ObstacleDef) -> f32 {
    outline_of(obstacle).iter().map(|corner| corner.distance(obstacle.position.truncate())).fold(0.0, f32::max)
}

/// Whether an agent is giving ground to a vehicle that it cannot get round: one that is about as fast as it is, or
/// leaves it no room on either side. Its journey begins again where that ends.
pub fn is_driven_back(world: &World, geometry: &Geometry, agent: &AgentInfo, settings: &AgentSettings) -> bool {
    world.obstacles().map(|id| world.obstacle(id).unwrap()).any(|vehicle| {
        let (course, speed) = vehicle.velocity.normalize_and_length();
        if vehicle.open || speed < CREEPING || agent.velocity.dot(course) < speed / 2.0 {
            return false;
        }
        let (outline, point, room) = (outline_of(vehicle), agent.position.truncate(), settings.radius + BERTH);
        let has_room_on = |side: Vec2| {
            let flank = outline.iter().max_by(|a, b| a.dot(side).total_cmp(&b.dot(side))).unwrap() + side * room;
            geometry.settle(flank.extend(agent.position.z)).is_some_and(|at| geometry.clearance(at, room) >= room)
        };
        (point - vehicle.position.truncate()).dot(course) > 0.0
            && distance_to_ring(&outline, point) < room + BERTH
            && (speed > 0.8 * speed_of(settings) || !(has_room_on(course.perp()) || has_room_on(-course.perp())))
    })
}

/// The point that stands for an agent's goal.
pub fn target_of(world: &World, agent: AgentId) -> Option<Vec3> {
    let spot = world.reservation(agent).ok()?.map(|reservation| reservation.position);
    match world.goal(agent).ok()?.0 {
        Goal::Point(point) => Some(point),
        Goal::Region(region) => spot.or_else(|| {
            let RegionDef { polygon, height, .. } = world.region(region).ok()?;
            Some((polygon.iter().map(|&corner| corner / polygon.len() as f32).sum::<Vec2>()).extend(*height))
        }),
        Goal::Agent(leader) => world.agent(leader).ok().map(|leader| leader.position),
        _ => spot,
    }
}

impl Bounds {
    pub fn new(situation: &Situation, world: &mut World) -> Self {
        let (inset, agents) = (situation.inset(), world.agents().collect::<Vec<_>>());
        let settings: Vec<AgentSettings> = agents.iter().map(|agent| world.settings(agent.id).unwrap()).collect();
        let obstacles: Vec<ObstacleDef> = world.obstacles().map(|id| world.obstacle(id).unwrap().clone()).collect();
        let (mut barriers, mut slowest_vehicle, mut delays) = (Vec::new(), f32::MAX, 0.0);
        // An inset ground loses the inset round an obstacle too, and up to half as much again at a corner.
        let grown = |center: Vec3, radius: f32| (ring_around(center.truncate(), (radius + inset) * 1.1), center.z);
        for obstacle in obstacles.iter().filter(|obstacle| !obstacle.open) {
            let speed = obstacle.velocity.length();
            if speed >= CREEPING {
                slowest_vehicle = slowest_vehicle.min(speed);
                delays += 4.0 * size_of(obstacle) / speed;
            } else if speed > 0.0 {
                let travel = obstacle.velocity.extend(0.0) * CREEPING_TIME / 2.0;
                barriers.push(grown(obstacle.position + travel, size_of(obstacle) + travel.length() + 0.5));
            } else if obstacle.polygon.is_empty() {
                barriers.push(grown(obstacle.position, obstacle.radius));
            } else {
                barriers.push((widened(&outline_of(obstacle), inset), obstacle.position.z));
            }
        }
        let pinned = agents.iter().zip(&settings).filter(|(_, settings)| settings.pinned && settings.layers & 1 != 0);
        barriers.extend(pinned.map(|(agent, settings)| grown(agent.position, settings.radius)));
        let has_crowd = world.patches().is_some();
        if has_crowd {
            let stand = |walker: throng::Walker| {
                barriers.extend((walker.velocity == Vec2::ZERO).then(|| grown(walker.position, 0.3)))
            };
            world.sample_walkers(world.patch_time(), None, stand).unwrap();
            slowest_vehicle = slowest_vehicle.min(0.5);
        }

        let links: Vec<LinkDef> = world.links().map(|id| world.link(id).unwrap().clone()).collect();
        let solid = || settings.iter().filter(|settings| is_solid(settings) && !settings.pinned);
        let slowest_body = solid().map(speed_of).fold(f32::MAX, f32::min);
        let crossing = |link: &LinkDef| link.duration.unwrap_or(link.start.distance(link.end) / slowest_body.min(1.34));
        delays += links.iter().map(crossing).sum::<f32>();
        let longest_crossing = links.iter().map(crossing).fold(0.0, f32::max);
        let queue = solid().map(|body| TURN.0 + TURN.1 * body.radius / slowest_body + longest_crossing / 2.0).sum();

        let ends = agents.iter().flat_map(|agent| [Some(agent.position), target_of(world, agent.id)]).flatten();
        let (low, high) = ends.fold((Vec3::MAX, Vec3::MIN), |(low, high), end| (low.min(end), high.max(end)));
        let radii = settings
            .iter()
            .fold([f32::MAX, 0.0], |[least, most], body| [least.min(body.radius), body.radius.max(most)]);
        let corners = world.ground().triangles().flatten();
        let (least, most) = corners.fold((Vec3::MAX, Vec3::MIN), |(low, high), end| (low.min(end), high.max(end)));
        let window = [(low - SURROUNDINGS).max(least).truncate(), (high + SURROUNDINGS).min(most).truncate()];
        let lift = |(ring, height): &(Vec<Vec2>, f32)| {
            sides(ring).map(|side| side.map(|end| end.extend(*height))).collect::<Vec<_>>()
        };
        // An obstacle reaches further up and down than a wall.
        let raised = |wall: Wall| [-1.0, 0.0, 1.0].map(|rise| wall.map(|end| end + Vec3::Z * rise));
        let walls: Vec<Wall> = barriers.iter().flat_map(lift).flat_map(raised).collect();
        let has_costs = has_crowd || world.regions().any(|id| world.region(id).unwrap().cost != 1.0);
        let roadmap = Roadmap::new(Geometry::new(world.ground(), inset, &walls), links, window, radii);
        let has_plugs = has_crowd || obstacles.iter().any(|obstacle| obstacle.velocity != Vec2::ZERO);
        Self { roadmap, barriers, slowest_body, slowest_vehicle, queue, delays, has_costs, has_plugs }
    }

    /// For an agent that sets out now.
    pub fn expect(&mut self, world: &World, agent: AgentId, target: Vec3) -> Expectation {
        let (settings, from) = (world.settings(agent).unwrap(), world.agent(agent).unwrap().position);
        let is_covered =
            |point: Vec3| self.barriers.iter().any(|(ring, _)| distance_to_ring(ring, point.truncate()) < 0.0);
        let is_free = !is_covered(from) && !is_covered(target);
        let witness = is_free.then(|| self.roadmap.witness(from, target, settings.radius)).flatten();
        // Without a witness, or where a longer way may cost less, the agent is held to its own word.
        let word = world.progress(agent).unwrap().remaining_distance.max(from.distance(target));
        let length = witness.map_or(word, |length| if self.has_costs { length.max(word) } else { length });
        let (speed, queue) =
            if is_solid(&settings) { (self.slowest_body, self.queue) } else { (speed_of(&settings), 0.0) };
        let seconds = GRACE
            + DETOUR * (length + 2.0 * settings.radius) / speed.min(self.slowest_vehicle).min(3.0)
            + queue
            + self.delays;
        Expectation {
            is_reachable: witness.is_some(),
            seconds,
            without_endings: seconds - queue + queue.min(LONGEST_JAM),
        }
    }
}

/// A rectangle with each side moved out.
fn widened(ring: &[Vec2], by: f32) -> Vec<Vec2> {
    let count = ring.len();
    let corner = |index: usize| {
        let outward = |other: usize| (ring[index] - ring[other % count]).normalize();
        ring[index] + (outward(index + 1) + outward(index + count - 1)) * by
    };
    (0..count).map(corner).collect()
}
