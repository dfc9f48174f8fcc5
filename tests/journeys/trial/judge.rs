//! Plays a situation as its host would, and says whether everybody got there.

use std::collections::BTreeMap;

use throng::{AgentId, AgentInfo, AgentSettings, AgentState, Event, EventKind, Goal, OnArrival, Scene, Vec3, World};

use super::bound::{Bounds, Expectation, is_driven_back, is_solid, target_of};
use super::geometry::{Geometry, distance_to_ring};
use super::rules::{LONGEST_STRIDE, Trail, is_built_on, overlap, trespasser};
use super::situation::Situation;
use super::venues::judge_venue;

/// Steps between checks that cost more than a step does.
const BODIES_EVERY: u64 = 5;
const VALIDATE_EVERY: u64 = 97;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FaultKind {
    /// It neither arrived nor said why not, within its bound.
    Stuck,
    /// It said that it could not get there, though it could.
    GaveUp,
    /// It said that it had arrived, but was not there.
    FellShort,
    /// It needed the last resort, though nothing but the ground was in its way.
    LoneRecovery,
    Wall,
    Overlap,
    Invalid,
    /// In a venue: it missed a deadline that left it the time.
    Late,
    /// A need went unmet beside a free place.
    Neglected,
    /// A group left without one of its members.
    LeftBehind,
    /// It went back to a choice that it had just turned from.
    Flipped,
    /// A place held more than it may.
    Overfull,
    /// A line stood in a doorway.
    Obstructed,
    /// A sitter was moved.
    Unseated,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub description: String,
}

#[derive(Clone, Debug, Default)]
pub struct Verdict {
    pub fault: Option<Fault>,
    /// Those that ended; of them, those among other people, and those with a witness.
    pub journeys: usize,
    pub in_company: usize,
    pub witnessed: usize,
    /// The greatest share of its bound that a journey took.
    pub closest_call: f32,
    /// How often the last resort was used.
    pub recoveries: u64,
    pub seconds: f64,
}

struct Traveller {
    /// Its place among the scene's agents.
    number: usize,
    settings: AgentSettings,
    trail: Trail,
    /// With the time from which it counts.
    expectation: Option<(f64, Expectation)>,
    /// The agent whose position the host keeps making its goal.
    quarry: Option<AgentId>,
    is_done: bool,
    /// Whether it said that it could not get there, when it was last looked at.
    is_cut_off: bool,
}

struct Trial<'a> {
    situation: &'a Situation,
    scene: Scene,
    geometry: Geometry,
    travellers: BTreeMap<AgentId, Traveller>,
    bounds: Option<Bounds>,
    /// Whether nothing but the ground is in anybody's way.
    is_lone: bool,
    /// When a journey last ended.
    last_ending: f64,
    verdict: Verdict,
}

/// `None` if the scene does not load.
pub fn judge(situation: &Situation) -> Option<Verdict> {
    let scene = situation.load().ok()?;
    if situation.keys.get("behavior").is_some() {
        return Some(judge_venue(situation, scene));
    }
    let (world, ids) = (&scene.world, scene.world.agents().map(|agent| agent.id).collect::<Vec<_>>());
    let traveller = |(number, agent): (usize, AgentInfo)| {
        let (settings, trail) = (world.settings(agent.id).unwrap(), Trail::default());
        let quarry = agent.user_data.checked_sub(1).and_then(|number| ids.get(number as usize).copied());
        let is_done = quarry.is_none() && matches!(world.goal(agent.id).unwrap().0, Goal::None | Goal::Velocity(_));
        (agent.id, Traveller { number, settings, trail, expectation: None, quarry, is_done, is_cut_off: false })
    };
    let travellers: BTreeMap<_, _> = world.agents().enumerate().map(traveller).collect();
    let has_vehicles = situation.list("obstacles").iter().any(|obstacle| obstacle.get("velocity").is_some());
    let is_lone = travellers.values().filter(|traveller| is_solid(&traveller.settings)).count() <= 1
        && !has_vehicles
        && situation.keys.get("patches").is_none();
    let geometry = Geometry::new(world.ground(), situation.inset(), &[]);
    let mut trial = Trial {
        situation,
        scene,
        geometry,
        travellers,
        bounds: None,
        is_lone,
        last_ending: 0.0,
        verdict: Verdict::default(),
    };
    let fault = trial.run().err();
    let world = &trial.scene.world;
    Some(Verdict { fault, recoveries: world.recovery_count(), seconds: world.time(), ..trial.verdict })
}

/// The time after which no door or obstacle comes, goes or parks.
fn calm_from(situation: &Situation) -> f64 {
    let things = situation.list("doors").iter().chain(situation.list("obstacles"));
    let times = things.flat_map(|thing| ["opens_at", "closes_at"].map(|key| &thing[key]));
    let times = times.flat_map(|times| times.as_array().map_or(std::slice::from_ref(times), Vec::as_slice));
    times.filter_map(serde_json::Value::as_f64).fold(0.0, f64::max) + 0.5
}

impl Trial<'_> {
    fn run(&mut self) -> Result<(), Fault> {
        let (calm, rate) = (calm_from(self.situation), u64::from(self.scene.step_rate()));
        while self.travellers.values().any(|traveller| !traveller.is_done) {
            self.move_goals();
            self.scene.play_script();
            self.scene.world.step_once();
            self.check_rules()?;
            self.check_recoveries()?;
            self.check_events()?;
            if self.scene.world.time() >= calm && self.scene.world.step_count().is_multiple_of(rate / 2) {
                self.check_journeys()?;
            }
        }
        Ok(())
    }

    fn check_recoveries(&self) -> Result<(), Fault> {
        let world = &self.scene.world;
        if !self.is_lone || world.recovery_count() == 0 {
            return Ok(());
        }
        let slowest = world
            .agents()
            .filter(|agent| matches!(agent.state, AgentState::Moving | AgentState::Blocked | AgentState::OffMesh));
        let slowest = slowest.min_by(|a, b| a.velocity.length().total_cmp(&b.velocity.length()));
        let what = "a lone walker needed the last resort, and this is the slowest";
        let unnamed = Fault { kind: FaultKind::LoneRecovery, description: what.into() };
        Err(slowest.map_or(unnamed, |agent| self.fault(FaultKind::LoneRecovery, agent.id, what)))
    }

    fn fault(&self, kind: FaultKind, agent: AgentId, what: &str) -> Fault {
        let (number, time) = (self.travellers[&agent].number, self.scene.world.time());
        Fault { kind, description: format!("agent {number} after {time:.1} s: {what}") }
    }

    fn move_goals(&mut self) {
        let world = &mut self.scene.world;
        for (&id, traveller) in &self.travellers {
            if let Some(quarry) = traveller.quarry.filter(|_| !traveller.is_done).and_then(|id| world.agent(id).ok()) {
                world.set_goal(id, Goal::Point(quarry.position), OnArrival::Stay).unwrap();
            }
        }
    }

    fn check_rules(&mut self) -> Result<(), Fault> {
        let (world, mut bodies) = (&self.scene.world, Vec::new());
        let is_due = |period: u64| world.step_count().is_multiple_of(period);
        for agent in world.agents() {
            let Traveller { trail, settings, .. } = self.travellers.get_mut(&agent.id).unwrap();
            if let Some(what) = trail.extend(world, &self.geometry, &agent, settings.radius) {
                return Err(self.fault(FaultKind::Wall, agent.id, &what));
            }
            if is_due(BODIES_EVERY) && is_solid(settings) && !trail.may_overlap(world) {
                bodies.push((agent, *settings));
            }
        }
        if let Some((agent, what)) =
            overlap(&mut bodies, if world.points_of_interest().is_empty() { 0.0 } else { LONGEST_STRIDE })
        {
            return Err(self.fault(FaultKind::Overlap, agent.id, &what));
        }
        if is_due(VALIDATE_EVERY) {
            if let Some((agent, what)) = trespasser(world) {
                return Err(self.fault(FaultKind::Wall, agent.id, &what));
            }
            world.validate().map_err(|error| Fault { kind: FaultKind::Invalid, description: error.to_string() })?;
        }
        Ok(())
    }

    fn check_events(&mut self) -> Result<(), Fault> {
        let events: Vec<Event> = self.scene.world.poll_events().collect();
        // Others may push it away before it is next looked at.
        for event in events.iter().filter(|event| event.kind == EventKind::Arrived) {
            let world = &self.scene.world;
            if let Some((agent, target)) = world.agent(event.agent).ok().zip(target_of(world, event.agent))
                && self.leader_of(agent.id).is_none()
                && self.is_there(world, &agent, target, false, &world.agents().collect::<Vec<_>>())
            {
                self.end_journey(agent.id);
            }
        }
        for event in events.iter().filter(|event| event.kind == EventKind::Left) {
            let traveller = &self.travellers[&event.agent];
            let target = &self.situation.list("agents")[traveller.number]["target"];
            let origin = self.scene.world.ground().origin();
            let point = serde_json::from_value::<throng::DVec3>(target.clone()).ok().map(|at| (at - origin).as_vec3());
            let miss = match point {
                Some(point) => point.truncate().distance(event.position.truncate()),
                None => target.as_str().and_then(|name| self.scene.names.region(name)).map_or(0.0, |region| {
                    distance_to_ring(&self.scene.world.region(region).unwrap().polygon, event.position.truncate())
                }),
            };
            // One whose exit somebody stands on leaves from beside them.
            let largest = self.travellers.values().map(|other| other.settings.radius).fold(0.0, f32::max);
            let stride = traveller.settings.speed.unwrap_or(2.0) * LONGEST_STRIDE;
            // One whose exit is under an obstacle makes for the ground beside it.
            let is_covered = point.is_some_and(|point| is_built_on(&self.scene.world, point, 0.01));
            let beside = if is_covered { 2.0 * traveller.settings.radius + 0.25 } else { 0.0 };
            if miss > 1.0 + stride + 4.0 * largest + beside {
                return Err(self.fault(FaultKind::FellShort, event.agent, &format!("it left {miss:.2} m early")));
            }
            self.end_journey(event.agent);
        }
        Ok(())
    }

    fn check_journeys(&mut self) -> Result<(), Fault> {
        if self.bounds.is_none() && self.scene.world.agent_count() > 0 {
            self.bounds = Some(Bounds::new(self.situation, &mut self.scene.world));
        }
        let agents: Vec<AgentInfo> = self.scene.world.agents().collect();
        for agent in &agents {
            if !self.travellers[&agent.id].is_done {
                self.check_journey(agent, &agents)?;
            }
        }
        Ok(())
    }

    fn check_journey(&mut self, agent: &AgentInfo, everybody: &[AgentInfo]) -> Result<(), Fault> {
        let (world, traveller) = (&self.scene.world, &self.travellers[&agent.id]);
        let leader = self.leader_of(agent.id);
        // A pursuit is judged from when its leader has stopped.
        if leader.is_some_and(|leader| !self.travellers[&leader].is_done) {
            return Ok(());
        }
        let Some(target) = target_of(world, agent.id) else {
            // There was no spot left for it.
            self.travellers.get_mut(&agent.id).unwrap().is_done = true;
            return Ok(());
        };
        if is_driven_back(world, &self.geometry, agent, &traveller.settings) {
            self.travellers.get_mut(&agent.id).unwrap().expectation = None;
            return Ok(());
        }
        let (now, bounds) = (world.time(), self.bounds.as_mut().unwrap());
        let Some((since, expectation)) = traveller.expectation else {
            // It is judged from where it is on the ground with a route, if it is so in time.
            let has_route = world.progress(agent.id).unwrap().end.is_some();
            if has_route && !matches!(agent.state, AgentState::OnLink | AgentState::OffMesh) || now > 120.0 {
                let expectation = bounds.expect(world, agent.id, target);
                self.travellers.get_mut(&agent.id).unwrap().expectation = Some((now, expectation));
            }
            return Ok(());
        };
        let is_frozen = now - self.last_ending.max(since) > f64::from(expectation.without_endings);
        let is_late = now - since > f64::from(expectation.seconds) || is_frozen;
        let place = format!("it is {} at {}, bound for {target}", agent.state.name(), agent.position);
        let is_cut_off = matches!(agent.state, AgentState::Partial | AgentState::Unreachable);
        let is_news = !traveller.is_cut_off;
        self.travellers.get_mut(&agent.id).unwrap().is_cut_off = is_cut_off;
        match agent.state {
            AgentState::Arrived if self.is_there(world, agent, target, leader.is_some(), everybody) => {}
            AgentState::Arrived if is_late => return Err(self.fault(FaultKind::FellShort, agent.id, &place)),
            // It may have been pushed, or led by a link, to where no way leads on.
            _ if is_cut_off && (is_news || is_late || !expectation.is_reachable) => {
                if self.bounds.as_mut().unwrap().expect(world, agent.id, target).is_reachable {
                    return if is_late { Err(self.fault(FaultKind::GaveUp, agent.id, &place)) } else { Ok(()) };
                }
            }
            AgentState::Blocked if !expectation.is_reachable && self.bounds.as_ref().unwrap().has_plugs => {}
            _ if is_late => return Err(self.fault(FaultKind::Stuck, agent.id, &place)),
            _ => return Ok(()),
        }
        self.end_journey(agent.id);
        Ok(())
    }

    fn leader_of(&self, agent: AgentId) -> Option<AgentId> {
        self.travellers[&agent].quarry.or(match self.scene.world.goal(agent).unwrap().0 {
            Goal::Agent(leader) => Some(leader),
            _ => None,
        })
    }

    /// Whether it is at its goal, or no further off than those who stand nearer would reach in single file.
    fn is_there(&self, world: &World, agent: &AgentInfo, target: Vec3, pursues: bool, everybody: &[AgentInfo]) -> bool {
        let settings = &self.travellers[&agent.id].settings;
        let region = match world.goal(agent.id).unwrap().0 {
            Goal::Region(region) => Some(&world.region(region).unwrap().polygon),
            _ => None,
        };
        let miss = |agent: &AgentInfo| {
            let to_region = region.map_or(f32::MAX, |ring| distance_to_ring(ring, agent.position.truncate()));
            agent.position.truncate().distance(target.truncate()).min(to_region.max(0.0))
        };
        let mut nearer: Vec<&AgentInfo> = everybody.iter().filter(|other| miss(other) < miss(agent)).collect();
        nearer.sort_by(|a, b| miss(a).total_cmp(&miss(b)));
        // Passers-by may have moved it by up to 0.75 m since, and a goal in a corner is some way off at best.
        let mut reach = settings.arrival_distance + 2.0 * settings.radius + if pursues { 2.0 } else { 0.8 };
        for other in nearer {
            let radius = self.travellers[&other.id].settings.radius;
            reach += if miss(other) < reach + radius { 2.0 * radius + 0.5 } else { 0.0 };
        }
        miss(agent) <= reach
    }

    fn end_journey(&mut self, agent: AgentId) {
        let (traveller, verdict) = (self.travellers.get_mut(&agent).unwrap(), &mut self.verdict);
        if std::mem::replace(&mut traveller.is_done, true) {
            return;
        }
        self.last_ending = self.scene.world.time();
        verdict.journeys += 1;
        verdict.in_company += usize::from(is_solid(&traveller.settings));
        if let Some((since, Expectation { is_reachable, seconds, .. })) = traveller.expectation {
            verdict.witnessed += usize::from(is_reachable);
            let share = (self.scene.world.time() - since) as f32 / seconds;
            verdict.closest_call = verdict.closest_call.max(if share < 1.0 { share } else { 0.0 });
        }
    }
}
