//! Grounds, agents, and a run that checks on every step what must always hold.
// Each test target uses its own share of this.
#![allow(dead_code)]

mod validated;

use std::collections::HashMap;
use std::path::PathBuf;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use throng::*;
pub use validated::Validated;

pub type Ring = Vec<[f32; 2]>;

pub fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("THRONG_TEST_DATA").expect("THRONG_TEST_DATA is set")).join(name)
}

/// The numbers of a CSV file with a header.
pub fn data_rows(name: &str) -> Vec<Vec<f32>> {
    let text = std::fs::read_to_string(data(name)).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(|cell| cell.trim().parse().unwrap()).collect()).collect()
}

pub fn random(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub fn at(x: f32, y: f32) -> Vec3 {
    Vec3::new(x, y, 0.0)
}

pub fn rectangle(left: f32, bottom: f32, right: f32, top: f32) -> Ring {
    vec![[left, bottom], [right, bottom], [right, top], [left, top]]
}

pub fn outline(ring: &Ring) -> Vec<Vec2> {
    ring.iter().map(|&corner| corner.into()).collect()
}

/// The first ring is the outline, and the others are holes that stay clear of it and of each other.
pub fn ground(rings: &[Ring]) -> Ground {
    let lift = |ring: &Ring| ring.iter().map(|&[x, y]| DVec3::new(x.into(), y.into(), 0.0)).collect();
    let polygon = GroundPolygon { outline: lift(&rings[0]), holes: rings[1..].iter().map(lift).collect() };
    Ground::from_polygons(&[polygon], &GroundDef::default()).unwrap()
}

pub fn world(ground: Ground) -> World {
    World::new(&WorldDef::default(), ground).unwrap()
}

/// A square room, cut in two along x = 0 by a wall with gaps, each given as its middle and width.
pub fn walled(half: f32, thickness: f32, gaps: &[(f32, f32)]) -> Vec<Ring> {
    let side = thickness / 2.0;
    let (first, last) = (gaps[0], gaps[gaps.len() - 1]);
    let (bottom, top) = (first.0 - first.1 / 2.0, last.0 + last.1 / 2.0);
    let mut rings = vec![vec![
        [-half, -half],
        [-side, -half],
        [-side, bottom],
        [side, bottom],
        [side, -half],
        [half, -half],
        [half, half],
        [side, half],
        [side, top],
        [-side, top],
        [-side, half],
        [-half, half],
    ]];
    rings.extend(
        gaps.windows(2).map(|pair| rectangle(-side, pair[0].0 + pair[0].1 / 2.0, side, pair[1].0 - pair[1].1 / 2.0)),
    );
    rings
}

/// A default person, who stands.
pub fn person(position: Vec3) -> AgentDef {
    let mut def = AgentDef::default();
    def.position = position;
    def
}

/// Somebody with a body of 0.3 m who walks at 1.4 m/s, and so is harder to fit than a default person.
pub fn idler(position: Vec3) -> AgentDef {
    let mut def = person(position);
    (def.settings.radius, def.settings.speed) = (0.3, Some(1.4));
    def
}

pub fn walker(from: Vec3, to: Vec3) -> AgentDef {
    bound_for(idler(from), to)
}

pub fn bound_for(mut def: AgentDef, to: Vec3) -> AgentDef {
    def.goal = Goal::Point(to);
    def
}

pub fn leaving(mut def: AgentDef) -> AgentDef {
    def.on_arrival = OnArrival::Leave;
    def
}

pub fn pinned(position: Vec3) -> AgentDef {
    let mut def = idler(position);
    def.settings.pinned = true;
    def
}

pub fn lattice(origin: Vec3, columns: usize, rows: usize, pitch: f32) -> Vec<Vec3> {
    (0..columns * rows).map(|index| origin + at((index / rows) as f32, (index % rows) as f32) * pitch).collect()
}

/// Random points in a box, no two nearer than `spacing`.
pub fn scatter(count: usize, low: Vec3, high: Vec3, spacing: f32, seed: u64) -> Vec<Vec3> {
    let (mut random, mut points) = (random(seed), Vec::<Vec3>::new());
    while points.len() < count {
        let point = low + (high - low) * at(random.random(), random.random());
        if points.iter().all(|other| other.distance_squared(point) >= spacing * spacing) {
            points.push(point);
        }
    }
    points
}

/// Random points, spread evenly over the ground.
pub fn points_on(ground: &Ground, count: usize, random: &mut Xoshiro256PlusPlus) -> Vec<Vec3> {
    let mut total = 0.0;
    let running_area = |face @ [a, b, c]: [Vec3; 3]| {
        total += (b - a).cross(c - a).z;
        (total, face)
    };
    let faces: Vec<_> = ground.triangles().map(running_area).collect();
    let point = |_| {
        let [share, across, along] = random.random::<[f32; 3]>();
        let [a, b, c] = faces[faces.partition_point(|&(area, _)| area < share * total)].1;
        a.lerp(b.lerp(c, across), along.sqrt())
    };
    (0..count).map(point).collect()
}

pub fn distance_to_segment(point: Vec2, a: Vec2, b: Vec2) -> f32 {
    point.distance(a.lerp(b, ((point - a).dot(b - a) / (b - a).length_squared()).clamp(0.0, 1.0)))
}

pub fn sides(rings: &[Ring]) -> Vec<(Vec2, Vec2)> {
    let of =
        |ring: &Ring| (0..ring.len()).map(|i| (ring[i].into(), ring[(i + 1) % ring.len()].into())).collect::<Vec<_>>();
    rings.iter().flat_map(of).collect()
}

pub fn is_inside(walls: &[(Vec2, Vec2)], point: Vec2) -> bool {
    let passes = |(a, b): &&(Vec2, Vec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    walls.iter().filter(passes).count() % 2 == 1
}

/// A world whose every step is checked: all values finite, everybody on the ground and clear of the walls, and no
/// two bodies overlapping by more than a tenth of their summed radii.
///
/// With `THRONG_TRACKS` set to a folder, each run leaves its walls and tracks there as CSV.
pub struct Run {
    pub world: World,
    pub events: Vec<Event>,
    /// For runs that start with bodies or walls overlapping.
    pub checked: bool,
    walls: Vec<(Vec2, Vec2)>,
    tracks: Option<String>,
}

impl Run {
    pub fn new(rings: &[Ring]) -> Self {
        let mut run = Self::on(ground(rings));
        run.walls = sides(rings);
        run
    }

    /// Walls go unchecked.
    pub fn on(ground: Ground) -> Self {
        Self::of(world(ground))
    }

    /// Walls go unchecked.
    pub fn of(world: World) -> Self {
        let tracks = std::env::var_os("THRONG_TRACKS").map(|_| String::new());
        Self { world, events: Vec::new(), checked: true, walls: Vec::new(), tracks }
    }

    pub fn open() -> Self {
        Self::new(&[rectangle(-60.0, -60.0, 60.0, 60.0)])
    }

    pub fn spawn(&mut self, def: AgentDef) -> AgentId {
        self.world.spawn(&def).unwrap()
    }

    pub fn spawn_all(&mut self, defs: impl IntoIterator<Item = AgentDef>) -> Vec<AgentId> {
        self.world.spawn_agents(&defs.into_iter().collect::<Vec<_>>()).unwrap()
    }

    pub fn agent(&self, id: AgentId) -> AgentInfo {
        self.world.agent(id).unwrap()
    }

    pub fn position(&self, id: AgentId) -> Vec3 {
        self.agent(id).position
    }

    pub fn time(&self) -> f32 {
        self.world.time() as f32
    }

    pub fn count(&self, kind: EventKind) -> usize {
        self.events.iter().filter(|event| event.kind == kind).count()
    }

    /// Whether everybody has arrived or left.
    pub fn is_done(&self) -> bool {
        self.world.agents().all(|agent| agent.state == AgentState::Arrived)
    }

    pub fn fastest(&self) -> f32 {
        self.world.agents().map(|agent| agent.velocity.length()).fold(0.0, f32::max)
    }

    pub fn step(&mut self) {
        self.world.step_validated();
        self.events.extend(self.world.poll_events());
        if let Some(tracks) = self.tracks.as_mut().filter(|_| self.world.step_count().is_multiple_of(3)) {
            for AgentInfo { id, position, heading, state, .. } in self.world.agents() {
                let (time, radius) = (self.world.time(), self.world.settings(id).unwrap().radius);
                let (id, state) = (id.to_bits() as u32, state as u32);
                *tracks += &format!(
                    "{time:.2},{id},{},{},{radius},{},{},{state}\n",
                    position.x, position.y, heading.x, heading.y
                );
            }
        }
        if self.checked {
            self.check();
        }
    }

    pub fn wait(&mut self, seconds: f32) {
        self.watch(seconds, |_| {});
    }

    pub fn watch(&mut self, seconds: f32, mut watch: impl FnMut(&mut Self)) {
        for _ in 0..(seconds * 30.0).round() as u32 {
            self.step();
            watch(self);
        }
    }

    /// Steps until `done`, and returns the time then. Fails if that is later than `limit` seconds.
    #[track_caller]
    pub fn until(&mut self, limit: f32, mut done: impl FnMut(&mut Self) -> bool) -> f32 {
        loop {
            self.step();
            if done(self) {
                if cfg!(test) && std::thread::current().name() != Some("main") {
                    println!("done in {:.1} s of {limit} s", self.time());
                }
                return self.time();
            }
            let unfinished = || self.world.agents().filter(|agent| agent.state != AgentState::Arrived);
            assert!(
                self.time() < limit,
                "not done in {limit} s; {} have not arrived, such as {:?}",
                unfinished().count(),
                unfinished().next()
            );
        }
    }

    #[track_caller]
    pub fn finish(&mut self, limit: f32) -> f32 {
        self.until(limit, |run| run.is_done())
    }

    /// The deepest overlap of two bodies on one floor, as a share of their summed radii. Sitters let others past.
    pub fn worst_overlap(&self) -> f32 {
        let settings = |agent: AgentInfo| (agent.position, self.world.settings(agent.id).unwrap());
        let mut bodies: Vec<_> = self
            .world
            .agents()
            .zip(self.world.activities())
            .filter(|(_, doing)| !doing.is_seated)
            .map(|(agent, _)| settings(agent))
            .collect();
        bodies.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let largest = bodies.iter().map(|body| body.1.radius).fold(0.0, f32::max);
        let mut worst = 0.0_f32;
        for (index, (here, own)) in bodies.iter().enumerate() {
            for (there, other) in bodies[index + 1..].iter().take_while(|body| body.0.x - here.x < own.radius + largest)
            {
                if (here.z - there.z).abs() < 1.5 && own.avoids & other.layers != 0 {
                    worst = worst.max(1.0 - here.distance(*there) / (own.radius + other.radius));
                }
            }
        }
        worst
    }

    fn check(&self) {
        let time = self.time();
        for agent in self.world.agents() {
            assert!(
                agent.position.is_finite() && agent.velocity.is_finite() && agent.heading.is_normalized(),
                "{agent:?}"
            );
            if !self.walls.is_empty() && agent.state != AgentState::OnLink {
                let (point, radius) = (agent.position.truncate(), self.world.settings(agent.id).unwrap().radius);
                let clearance =
                    self.walls.iter().map(|&(a, b)| distance_to_segment(point, a, b)).fold(f32::MAX, f32::min);
                assert!(is_inside(&self.walls, point), "off the ground at {time} s: {agent:?}");
                assert!(clearance >= radius - 0.01, "{clearance} m from a wall at {time} s: {agent:?}");
            }
        }
        let overlap = self.worst_overlap();
        assert!(overlap <= 0.1, "bodies overlap by {overlap} at {time} s");
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        let Some((tracks, folder)) = self.tracks.as_ref().zip(std::env::var_os("THRONG_TRACKS")) else { return };
        let name = std::thread::current().name().unwrap_or("run").replace("::", "-");
        let mut walls = Vec::new();
        self.world.debug_lines(DebugLayer::Walls, None, &mut walls).unwrap();
        let walls: String = walls.iter().map(|[a, b]| format!("{},{},{},{}\n", a.x, a.y, b.x, b.y)).collect();
        std::fs::write(PathBuf::from(&folder).join(format!("{name}.walls.csv")), walls).unwrap();
        std::fs::write(PathBuf::from(&folder).join(format!("{name}.csv")), tracks).unwrap();
    }
}

/// Notes when and where each agent first gets to the far side of the line at `x`.
pub struct Gate {
    pub x: f32,
    pub crossings: HashMap<AgentId, (f32, f32)>,
}

impl Gate {
    pub fn new(x: f32) -> Self {
        Self { x, crossings: HashMap::new() }
    }

    pub fn watch(&mut self, run: &Run) -> usize {
        for agent in run.world.agents().filter(|agent| agent.position.x > self.x) {
            self.crossings.entry(agent.id).or_insert((run.time(), agent.position.y));
        }
        self.crossings.len()
    }

    /// In persons per second.
    pub fn flow(&self) -> f32 {
        let times = || self.crossings.values().map(|&(time, _)| time);
        (self.crossings.len() - 1) as f32 / (times().fold(0.0, f32::max) - times().fold(f32::MAX, f32::min))
    }
}
