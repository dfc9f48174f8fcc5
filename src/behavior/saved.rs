//! Puts the models' parts of a snapshot together.

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::agenda::{Activity, Rendezvous, Wait, velocity_of};
use super::decisions::{Decisions, WorkingDecisions};
use super::groups::{Bonds, GroupRecord, Groups, WorkingGroups};
use super::lines::{Line, Lines, Venue};
use super::preference::PersonRecord;
use super::visits::{
    AttractorRecord, Attractors, Desires, MEMORY, ScheduleRecord, VisitRecord, Visitor, WantRecord, WorkingAttractors,
    WorkingSurvey,
};
use super::{Behavior, BehaviorSettings, Goal, OnArrival};
use crate::agents::{Agents, Handle};
use crate::error::{MAX_SECONDS, Result, check_range, ensure};
use crate::geometry::Facing;
use crate::ids::{AgentId, AttractorId, GroupId, Id, Listing, RegionId, ScheduleId, about};
use crate::navigation::Terrain;
use crate::places::Places;
use crate::ranges::{check_points, check_times};
use crate::voronoi::Compute;

/// This system's fields of a world's record, which describes them.
pub(crate) struct BehaviorRecord {
    pub settings: BehaviorSettings,
    pub visit_effects: Vec<(u32, u32, f32)>,
    pub attractors: Listing<AttractorId, AttractorRecord>,
    pub schedules: Listing<ScheduleId, ScheduleRecord>,
    pub groups: Listing<GroupId, GroupRecord>,
    pub lines: Vec<(RegionId, Vec<(AgentId, u32)>)>,
}

/// Its fields of an agent's record.
pub(crate) struct IntentionsRecord {
    pub goal: Goal,
    pub on_arrival: OnArrival,
    pub plans: Option<Box<PlansRecord>>,
    pub person: Option<Box<PersonRecord>>,
}

/// An agent's desires, its groups, and what it is doing about both.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PlansRecord {
    wants: Vec<WantRecord>,
    deadline: Option<f32>,
    /// The seconds that the deadline gave it when it was set.
    allowance: f32,
    destination_desire: f32,
    activity: ActivityRecord,
    /// The attractor of its last visit, and how many it has paid.
    last: Option<AttractorId>,
    visits: u32,
    /// An attractor that it passes over until a world time.
    shunned: Option<(AttractorId, f64)>,
    /// The factor on its speed.
    pub haste: f32,
    /// Each with its loyalty.
    memberships: Vec<(GroupId, f32)>,
    /// The group whose leader it goes along with, and the goal that it took from that leader.
    following: Option<GroupId>,
    borrowed: Option<Goal>,
    /// The attractors of its last visits, the latest last.
    #[serde(default)]
    seen: Vec<AttractorId>,
    /// At its goal.
    #[serde(default)]
    facing: Facing,
    /// An attractor that it has turned from, and will not turn back to until a world time.
    #[serde(default)]
    turned_from: Option<(AttractorId, f64)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum ActivityRecord {
    /// Or the errand in its person's record.
    Goal,
    Undecided,
    Visit(VisitRecord),
    /// Since a world time.
    Queue(AttractorId, f64),
    StandBy(Option<AttractorId>),
    Rest,
    /// In the line of a region since a world time, for the need with a keyword.
    QueueForNeed(RegionId, f64, u32),
    /// For a companion who is at a region, round a point.
    Await(AgentId, RegionId, Vec3),
    AwaitAtExit(AgentId),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WorkingBehavior {
    decisions: WorkingDecisions,
    pursuers: Vec<AgentId>,
    survey: WorkingSurvey,
    attractors: WorkingAttractors,
    groups: WorkingGroups,
    lines: [Vec<Line>; 2],
}

impl Behavior {
    pub fn record(&self, places: &Places) -> BehaviorRecord {
        // Without `..`, so that a new field does not compile until it is saved or is known to need no saving.
        let Self {
            settings,
            attractors,
            desires,
            groups,
            lines,
            // Saved with each agent.
            agendas: _,
            people: _,
            // Working state.
            decisions: _,
            pursuers: _,
            formations: _,
            survey: _,
            // Empty between steps, or without effect on what agents do.
            orders: _,
            host_survey: _,
            flood: _,
            near: _,
        } = self;
        let (visit_effects, schedules) = desires.record();
        let queues = places.regions().ids().map(|id| (id, lines.of(Venue::Region(id)).record()));
        BehaviorRecord {
            settings: *settings,
            visit_effects,
            attractors: attractors.record(lines),
            schedules,
            groups: groups.record(),
            lines: queues.filter(|(_, queue)| !queue.is_empty()).collect(),
        }
    }

    /// It has no agents until they are [pushed](Self::push_record), and then [checked](Self::finish_restoring).
    pub fn from_record(record: BehaviorRecord, places: &Places) -> Result<Self> {
        let BehaviorRecord { settings, visit_effects, attractors, schedules, groups, lines: queues } = record;
        settings.check()?;
        let mut lines = Lines::default();
        for (region, queue) in queues {
            places.regions().get(region).and_then(|_| lines.of_mut(Venue::Region(region)).restore(queue))?;
        }
        Ok(Self {
            settings,
            attractors: Attractors::from_record(attractors, &mut lines)?,
            lines,
            desires: Desires::from_record(visit_effects, schedules)?,
            groups: Groups::from_record(groups)?,
            ..Self::default()
        })
    }

    pub fn record_agent(&self, agents: &Agents, Handle { id, index }: Handle) -> IntentionsRecord {
        let (activity, visitor, bonds) = (self.agendas.activity(id), self.desires.of(id), self.groups.bonds(id));
        let (haste, facing) = (agents.haste(index), self.agendas.facing(id));
        let has_plans = activity.is_away()
            || *visitor != Visitor::default()
            || *bonds != Bonds::default()
            || haste != 1.0
            || facing != Facing::Anywhere;
        let plans = has_plans.then(|| {
            let Visitor {
                ref wants,
                deadline,
                allowance,
                destination_desire,
                last,
                visits,
                ref seen,
                shunned,
                turned_from,
            } = *visitor;
            let Bonds { memberships, following, borrowed } = bonds.clone();
            Box::new(PlansRecord {
                wants: wants.iter().map(WantRecord::new).collect(),
                deadline,
                allowance,
                destination_desire,
                activity: ActivityRecord::new(*activity),
                last,
                visits,
                shunned,
                haste,
                memberships,
                following,
                borrowed,
                seen: seen.clone(),
                facing,
                turned_from,
            })
        });
        let (goal, on_arrival) = (self.agendas.goal(index), self.agendas.on_arrival(index));
        IntentionsRecord { goal, on_arrival, plans, person: self.people.record(id, activity.errand()) }
    }

    /// For the agent that was just pushed onto the columns. What its goal names may be gone.
    pub fn push_record(&mut self, agents: &mut Agents, id: AgentId, record: IntentionsRecord) -> Result<()> {
        let IntentionsRecord { goal, on_arrival, plans, person } = record;
        goal.check()?;
        ensure!(goal != Goal::Agent(id), "its goal is itself");
        self.agendas.push(agents, goal, on_arrival);
        plans.map_or(Ok(()), |plans| self.restore_plans(id, *plans))?;
        if let Some(errand) = person.map_or(Ok(None), |person| self.people.restore(id, *person))? {
            ensure!(!self.agendas.activity(id).is_away(), "it is on an errand, and somewhere else too");
            *self.agendas.activity_mut(id) = Activity::Errand(errand);
        }
        Ok(())
    }

    fn restore_plans(&mut self, id: AgentId, record: PlansRecord) -> Result<()> {
        let PlansRecord { wants, deadline, allowance, destination_desire, last, visits, shunned, .. } = record;
        let PlansRecord { activity, memberships, following, borrowed, seen, facing, turned_from, .. } = record;
        check_range("the number of visits that it remembers", seen.len(), 0, MEMORY)?;
        facing.check().map(|()| self.agendas.set_facing(id, facing))?;
        check_range("the number of desires", wants.len(), 0, 256)?;
        check_range("deadline", deadline.unwrap_or(0.0), 0.0, MAX_SECONDS)?;
        check_range("allowance", allowance, 0.0, MAX_SECONDS)?;
        check_range("destination_desire", destination_desire, 0.0, 1.0)?;
        check_times("the end of shunning", shunned.into_iter().chain(turned_from).map(|(_, until)| until))?;
        let wants = wants.into_iter().map(WantRecord::restore).collect::<Result<_>>()?;
        *self.desires.of_mut(id) =
            Visitor { wants, deadline, allowance, destination_desire, last, visits, seen, shunned, turned_from };
        *self.agendas.activity_mut(id) = activity.restore()?;
        self.groups.restore_bonds(id, Bonds { memberships, following, borrowed })
    }

    /// Counts what the records leave out, and refuses those that disagree with each other.
    pub fn finish_restoring(&mut self, agents: &Agents, places: &Places) -> Result<()> {
        self.groups.validate(agents)?;
        self.attractors.restore_visits(&self.visits(agents))?;
        let [_, holders] = self.patrons(agents);
        for (venue, agent) in holders {
            if let Venue::Region(region) = venue {
                places.regions().get(region).map_err(about(agent))?;
            }
            self.lines.of_mut(venue).admit(agent);
        }
        self.validate_bookings(agents, places)
    }

    /// What locomotion was last told beyond an agent's target: the velocity to drive it at, and the slot of a region
    /// anywhere in which will do.
    pub fn standing_orders(&self, Handle { id, index }: Handle) -> (Option<Vec2>, Option<u32>) {
        match (self.agendas.activity(id), self.agendas.goal(index)) {
            (Activity::Goal, Goal::Region(region)) if self.people.home(id).is_none() => {
                (None, Some(region.slot() as u32))
            }
            (Activity::Goal, goal) => (velocity_of(goal), None),
            _ => (None, None),
        }
    }

    pub fn working(&self, agents: &Agents, terrain: &Terrain) -> WorkingBehavior {
        WorkingBehavior {
            decisions: self.decisions.working(agents),
            pursuers: self.pursuers.clone(),
            survey: self.survey.working(terrain),
            attractors: self.attractors.working(),
            groups: self.groups.working(&self.formations),
            lines: self.lines.working(),
        }
    }

    /// Only [`Self::validate`] tells whether the result can be stepped.
    pub fn adopt(
        &mut self,
        agents: &Agents,
        terrain: &Terrain,
        compute: Compute,
        working: WorkingBehavior,
    ) -> Option<()> {
        let WorkingBehavior { decisions, pursuers, survey, attractors, groups, lines } = working;
        self.lines.adopt(lines);
        self.decisions = Decisions::from_working(agents, decisions)?;
        self.pursuers = pursuers;
        self.formations = self.groups.adopt(groups, terrain.ground(), compute)?;
        self.survey.adopt(terrain.map(), survey).and(self.attractors.adopt(attractors))
    }
}

impl ActivityRecord {
    fn new(activity: Activity) -> Self {
        match activity {
            Activity::Goal | Activity::Errand(_) => Self::Goal,
            Activity::Undecided => Self::Undecided,
            Activity::Visit(visit) => Self::Visit(VisitRecord::new(visit)),
            Activity::Queue(Wait { venue: Venue::Attractor(attractor), since, .. }) => Self::Queue(attractor, since),
            Activity::Queue(Wait { venue: Venue::Region(region), since, need }) => {
                Self::QueueForNeed(region, since, need.unwrap_or_default())
            }
            Activity::Await(Rendezvous { companion, region, center }) => Self::Await(companion, region, center),
            Activity::StandBy(attractor) => Self::StandBy(attractor),
            Activity::AwaitAtExit(companion) => Self::AwaitAtExit(companion),
            Activity::Rest => Self::Rest,
        }
    }

    fn restore(self) -> Result<Activity> {
        let queue = |venue, since, need| {
            check_times("the time at which it queued", [since]).map(|()| Activity::Queue(Wait { venue, since, need }))
        };
        Ok(match self {
            Self::Goal => Activity::Goal,
            Self::Undecided => Activity::Undecided,
            Self::Visit(visit) => Activity::Visit(visit.restore()?),
            Self::Queue(attractor, since) => queue(Venue::Attractor(attractor), since, None)?,
            Self::QueueForNeed(region, since, need) => queue(Venue::Region(region), since, Some(need))?,
            Self::Await(companion, region, center) => {
                check_points("the place where it waits", [center])?;
                Activity::Await(Rendezvous { companion, region, center })
            }
            Self::StandBy(attractor) => Activity::StandBy(attractor),
            Self::AwaitAtExit(companion) => Activity::AwaitAtExit(companion),
            Self::Rest => Activity::Rest,
        })
    }
}
