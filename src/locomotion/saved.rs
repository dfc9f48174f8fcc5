//! Locomotion's part of a snapshot.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::Locomotion;
use super::arrival_crowds::{ArrivalCrowds, WorkingCrowds};
use super::bystanders::Bystanders;
use super::columns::{Destination, Journey, Motion};
use super::control::ON_GROUND;
use super::footprints::Footprints;
use super::links::{Crossing, Lane};
use super::recovery::Recovery;
use super::route_queue::RouteQueue;
use super::seating::Seating;
use super::skirting::Skirter;
use super::task::{AgentState, Finish, Mode, Status, Task};
use crate::agents::{Agents, Handle};
use crate::error::{Error, Result, check_range};
use crate::ids::{AgentId, LinkId, about};
use crate::navigation::{Changes, Congestion, Outcome, Place, Router, Terrain, Waypoint};
use crate::ranges::check_points;

/// This system's fields of an agent's record, which describes them.
pub(crate) struct JourneyRecord {
    pub state: AgentState,
    pub target: Option<Vec3>,
    pub finish: FinishRecord,
    pub settled: Vec3,
    pub outcome: OutcomeRecord,
    pub off_ground: bool,
    pub focus: Option<Vec2>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum FinishRecord {
    Stop,
    /// With the slot of the region that it leaves by.
    Leave(Option<u32>),
    Follow,
    Return,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum OutcomeRecord {
    #[default]
    Complete,
    Partial,
    Unreachable,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct CrossingRecord {
    agent: AgentId,
    link: LinkId,
    lane: LaneRecord,
    radius: f32,
    speed: f32,
    awaits_host: bool,
    placed: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LaneRecord {
    entrance: Vec3,
    exit: Vec3,
    offset: f32,
    fits: bool,
    backwards: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WorkingLocomotion {
    /// With the waypoints and the end of each route.
    agents: Vec<(Motion, Journey, Vec<Waypoint>, Vec3)>,
    router: Router,
    queue: RouteQueue,
    congestion: Congestion,
    review: (usize, Changes),
    footprints: Footprints,
    bystanders: Bystanders,
    arrival_crowds: WorkingCrowds,
    skirters: Vec<Skirter>,
    recovery: Recovery,
    seating: Seating,
}

impl Locomotion {
    pub fn record(&self, index: usize) -> JourneyRecord {
        let (task, journey) = (self.task(index), &self.journeys[index]);
        JourneyRecord {
            state: task.status().into(),
            target: journey.target(),
            finish: match journey.finish {
                Finish::Stop => FinishRecord::Stop,
                Finish::Leave(region) => FinishRecord::Leave(region),
                Finish::Follow => FinishRecord::Follow,
                Finish::Return => FinishRecord::Return,
            },
            settled: journey.settled,
            outcome: match journey.outcome {
                Outcome::Complete => OutcomeRecord::Complete,
                Outcome::Partial => OutcomeRecord::Partial,
                Outcome::Unreachable => OutcomeRecord::Unreachable,
            },
            off_ground: task.mode() == Mode::Stray,
            focus: self.motions[index].focus,
        }
    }

    /// Appends an agent, which has no route until it [resumes](Self::resume_restored).
    pub fn push_record(&mut self, place: Place, record: JourneyRecord) -> Result<()> {
        let JourneyRecord { state, target, finish, settled, outcome, off_ground, focus } = record;
        check_points("a position", [settled].into_iter().chain(target).chain(focus.map(|at| at.extend(0.0))))?;
        let status = match state {
            AgentState::Idle => Status::Idle,
            AgentState::Moving => Status::Moving,
            AgentState::Arrived => Status::Arrived,
            AgentState::Visiting => Status::Visiting,
            AgentState::Partial => Status::Partial,
            AgentState::Blocked => Status::Blocked,
            AgentState::Unreachable => Status::Unreachable,
            AgentState::OffMesh | AgentState::OnLink | AgentState::Paused => {
                return Err(Error::invalid(format!("its state is {}, which no record has", state.name())));
            }
        };
        let finish = match finish {
            // The way back to where it stood was known only by its route.
            FinishRecord::Stop | FinishRecord::Return => Finish::Stop,
            FinishRecord::Leave(region) => Finish::Leave(region),
            FinishRecord::Follow => Finish::Follow,
        };
        let outcome = match outcome {
            OutcomeRecord::Complete => Outcome::Complete,
            OutcomeRecord::Partial => Outcome::Partial,
            OutcomeRecord::Unreachable => Outcome::Unreachable,
        };
        let (index, mode) = (self.motions.len(), if off_ground { Mode::Stray } else { Mode::Standing });
        self.push(place);
        self.motions[index].task = Task::restored(status, mode, finish, target.is_some());
        self.motions[index].focus = focus;
        let destination = target.map_or(Destination::None, Destination::Point);
        self.journeys[index] = Journey { destination, finish, outcome, settled, ..self.journeys[index] };
        Ok(())
    }

    pub fn record_crossings(&self) -> Vec<CrossingRecord> {
        let record = |&Crossing { agent, link, lane, radius, speed, awaits_host, placed }: &Crossing| {
            let Lane { entrance, exit, offset, fits, backwards } = lane;
            let lane = LaneRecord { entrance, exit, offset, fits, backwards };
            CrossingRecord { agent, link, lane, radius, speed, awaits_host, placed }
        };
        self.crossings.iter().map(record).collect()
    }

    pub fn restore_crossings(&mut self, agents: &mut Agents, records: Vec<CrossingRecord>) -> Result<()> {
        for CrossingRecord { agent, link, lane, radius, speed, awaits_host, placed } in records {
            let LaneRecord { entrance, exit, offset, fits, backwards } = lane;
            check_points("its lane", [entrance, exit, Vec3::X * offset])
                .and(check_range("its radius on a link", radius, 0.0, 5.0))
                .and(check_range("its speed on a link", speed, 0.0, f32::MAX))
                .map_err(about(agent))?;
            // Format 1 may list an agent that was removed since the last step.
            if let Some(Handle { index, .. }) = agents.find(agent) {
                let lane = Lane { entrance, exit, offset, fits, backwards };
                self.crossings.push(Crossing { agent, link, lane, radius, speed, awaits_host, placed });
                self.enter_link(agents, index, lane);
            }
        }
        Ok(())
    }

    /// Has an agent that has only its record find its footing, and ask for a route again. Its goal gives what the
    /// record lacks: the velocity that it is driven at, and the slot of a region anywhere in which will do.
    pub fn resume_restored(
        &mut self,
        agents: &mut Agents,
        index: usize,
        terrain: &mut Terrain,
        velocity: Option<Vec2>,
        region: Option<u32>,
    ) {
        let (ground, place, task) = (terrain.ground(), agents.place(index), self.task(index));
        let (nearest, _) = ground.nearest_on(None, place.position());
        agents.relocate(index, Place { triangle: nearest.triangle, ..place });
        if task.mode() == Mode::Stray || task.is_on_ground() && nearest.point.distance(place.point) > ON_GROUND {
            self.go_stray(agents, index, ground);
        }
        let journey = &mut self.journeys[index];
        journey.region = region;
        if let (Destination::None, Some(velocity)) = (journey.destination, velocity) {
            journey.destination = Destination::Velocity(velocity);
        }
        if task.is_under_way() {
            self.resume(agents, index);
            // Asking for a route counts as moving, but the host must read the state that it saved.
            let now = self.task(index);
            self.motions[index].task = Task::restored(task.status(), now.mode(), now.finish(), now.has_route());
        }
        self.footprints.renew(agents, index, terrain);
    }

    pub fn working(&self, terrain: &Terrain) -> WorkingLocomotion {
        let Self { motions, journeys, routes, router, queue, congestion, review, footprints, arrival_crowds, .. } =
            self;
        let agent = |(motion, &journey): (&Motion, &Journey)| {
            (motion.clone(), journey, routes.ahead(&motion.route).copied().collect(), motion.route.end)
        };
        WorkingLocomotion {
            agents: motions.iter().zip(journeys).map(agent).collect(),
            router: terrain.essentials_of(router),
            queue: queue.clone(),
            congestion: congestion.clone(),
            review: *review,
            footprints: footprints.clone(),
            bystanders: self.bystanders.clone(),
            arrival_crowds: arrival_crowds.working(),
            skirters: self.skirters.clone(),
            recovery: self.recovery.essentials(),
            seating: self.seating.clone(),
        }
    }

    /// Only [`Self::validate`] tells whether the result can be stepped.
    pub fn adopt(&mut self, terrain: &Terrain, working: WorkingLocomotion) -> Option<()> {
        let WorkingLocomotion {
            agents,
            router,
            queue,
            congestion,
            review,
            footprints,
            bystanders,
            arrival_crowds,
            skirters,
            recovery,
            seating,
        } = working;
        (agents.len() == self.motions.len()).then_some(())?;
        for (index, (mut motion, journey, waypoints, end)) in agents.into_iter().enumerate() {
            (motion.task.status() == self.task(index).status()).then_some(())?;
            self.routes.replace(&mut motion.route, &waypoints, end);
            self.motions[index] = motion;
            self.journeys[index] = journey;
        }
        self.router = router.checked(terrain.map())?;
        self.queue = queue;
        self.congestion = congestion;
        self.review = review;
        self.footprints = footprints;
        self.bystanders = bystanders;
        self.skirters = skirters;
        self.recovery = recovery;
        self.seating = seating;
        self.arrival_crowds = ArrivalCrowds::from_working(arrival_crowds);
        Some(())
    }
}
