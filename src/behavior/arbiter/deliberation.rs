//! Weighs an agent's groups against its attractors and its destination. It changes nothing. Whatever looks up a route
//! gives `None` if the budget ran out first.

use glam::{Vec2, Vec3};

use super::relief::Relief;
use crate::agents::{Agents, Handle};
use crate::behavior::admission::Admission;
use crate::behavior::agenda::{Activity, Agendas, Errand};
use crate::behavior::groups::Groups;
use crate::behavior::lines::Lines;
use crate::behavior::preference::People;
use crate::behavior::visits::equations::{
    company_influence, elbow_room, group_influence, location_influence, nearness,
};
use crate::behavior::visits::{Attractors, Desires, InfluenceMap, Outlook, Prospect, Survey};
use crate::behavior::{BehaviorSettings, Goal, OnArrival, Venue};
use crate::ids::{AgentId, AttractorId, GroupId, RegionId};
use crate::locomotion::Locomotion;
use crate::navigation::{Flood, Map, Place, Terrain};
use crate::places::Places;
use crate::random::fixed_share;

/// The most of its time that an agent gives up so as not to leave with everybody else.
const EARLIEST_SHARE: f32 = 0.25;
/// The seconds that each agent in the world is taken to need at a shared exit.
const EXIT_HEADWAY: f32 = 0.5;
/// What taking a follower into account costs, in triangles visited.
const FOLLOWER: i64 = 4;
/// One who is so few seconds from where it will stay goes on to there, and waits for its companions there.
const NEARLY_THERE: f32 = 6.0;

#[derive(Clone, Copy)]
pub(super) enum Choice {
    /// Carry on with the present visit.
    Keep,
    Goal,
    Enter(Prospect),
    /// With the number of places wanted.
    Queue(AttractorId, u32),
    /// Stay near the leader, who may be at an attractor.
    StandBy(Option<AttractorId>),
    /// Wait on the spot for the leader to make up its mind.
    Hold,
    /// Wait outside the region to which a need has called a companion.
    Await(AgentId, RegionId),
    /// Wait short of the exit for a companion.
    AwaitAtExit(AgentId),
    Relieve(Relief),
    /// Carry on with the present errand.
    Errand(Errand),
}

/// What going along with a group would mean for a member.
#[derive(Clone, Copy)]
pub(super) struct Call {
    group: GroupId,
    loyalty: f32,
    pub influence: f32,
    choice: Choice,
}

#[derive(Clone, Copy)]
pub(super) struct Deliberation<'a> {
    pub settings: &'a BehaviorSettings,
    pub agendas: &'a Agendas,
    pub attractors: &'a Attractors,
    pub lines: &'a Lines,
    pub desires: &'a Desires,
    pub people: &'a People,
    pub groups: &'a Groups,
    pub agents: &'a Agents,
    pub locomotion: &'a Locomotion,
    pub terrain: &'a Terrain,
    /// The terrain's own, or its preview.
    pub map: Map<'a>,
    pub places: &'a Places,
    pub now: f64,
    pub seed: u64,
}

/// Seconds for a metre when an agent is in no hurry, allowing for the crowd.
pub(super) fn slowness(settings: &BehaviorSettings, agents: &Agents, index: usize) -> f32 {
    (1.0 + settings.caution) / agents.unhurried_speed(index).max(0.01)
}

impl<'a> Deliberation<'a> {
    pub fn admission(&self) -> Admission<'a> {
        Admission { attractors: self.attractors, lines: self.lines, places: self.places }
    }

    /// Also puts the desires that the agent chooses by into the survey.
    pub fn influence_map(&self, agent: Handle, survey: &mut Survey) -> InfluenceMap<'a> {
        let (place, activity) = (self.footing(agent.index, &mut survey.travel.flood), self.agendas.activity(agent.id));
        let goal = self.agendas.goal(agent.index);
        let mut outlook = Outlook {
            agent: agent.id,
            place,
            radius: self.agents.radius(agent.index),
            goal: self.goal_point(agent, place.point),
            destination_desire: if goal == Goal::None { 0.0 } else { self.desires.of(agent.id).destination_desire },
            slowness: slowness(self.settings, self.agents, agent.index),
            time_left: self.time_left(agent.id),
            party: 1,
            visit: activity.visit().copied(),
            queued_at: activity.wait().and(activity.venue()),
        };
        survey.begin(self.desires, agent.id, self.now);
        let deadline = |agent| self.desires.of(agent).deadline.unwrap_or(f32::INFINITY);
        for (follower, has_a_say) in self.groups.followers(agent.id, self.agendas) {
            let Some(follower) = self.agents.find(follower) else { continue };
            outlook.party += 1;
            outlook.slowness = outlook.slowness.max(slowness(self.settings, self.agents, follower.index));
            survey.travel.budget -= FOLLOWER;
            if has_a_say {
                // The group leaves as early as its leader likes to: the earliest of many likings would be too early.
                if deadline(follower.id) < deadline(agent.id) {
                    outlook.time_left = outlook.time_left.min(self.time_left(follower.id));
                }
                survey.include(self.desires, follower.id, self.now);
            }
        }
        let Self { desires, settings, map, now, seed, .. } = *self;
        InfluenceMap {
            outlook,
            admission: self.admission(),
            desires,
            settings,
            map,
            links: self.terrain.links(),
            now,
            seed,
        }
    }

    /// The nearest point of an agent's goal, if that is a place.
    pub fn goal_point(&self, agent: Handle, from: Vec2) -> Option<Vec3> {
        match self.agendas.goal(agent.index) {
            Goal::Point(point) => Some(point),
            Goal::Region(id) => self.places.regions().find(id).map(|own| own.threshold(from).extend(own.def().height)),
            Goal::Agent(other) => self.agents.find(other).map(|other| self.agents.position(other.index)),
            Goal::None | Goal::Velocity(_) | Goal::Preference => None,
        }
    }

    /// The open place on the map that an agent's walks begin at.
    fn footing(&self, index: usize, flood: &mut Flood) -> Place {
        let (place, ground) = (self.agents.place(index), self.map.ground);
        // A preview may have replaced its triangle.
        let has_footing = self.locomotion.task(index).is_on_ground()
            && !ground.mesh.changed_since(place.triangle, self.terrain.ground().mesh.version())
            && ground.mesh.is_open(place.triangle);
        if has_footing { place } else { ground.nearest(place.position(), flood) }
    }

    /// Seconds until an agent plans to be at its goal. Each is early by its own share of the time that the whole
    /// crowd would need to leave, or else they would all be at the exit at once.
    pub fn time_left(&self, agent: AgentId) -> f32 {
        let visitor = self.desires.of(agent);
        let exodus = (EXIT_HEADWAY * (self.agents.len() - 1) as f32).min(EARLIEST_SHARE * visitor.allowance);
        visitor.time_until_due(self.now) - (self.settings.margin + exodus * fixed_share(self.seed, agent, 0))
    }

    /// What an agent should do, and the group that it goes along with in that.
    pub fn choose(&self, agent: Handle, map: &InfluenceMap, survey: &mut Survey) -> Option<(Choice, Option<GroupId>)> {
        let (choice, group) = match self.is_leaving(agent) {
            true => (Choice::Goal, self.groups.bonds(agent.id).following),
            false => self.choose_course(agent, map, survey)?,
        };
        let awaited = if matches!(choice, Choice::Goal | Choice::Hold) { self.awaited_at_exit(agent) } else { None };
        Some((awaited.map_or(choice, Choice::AwaitAtExit), group))
    }

    fn choose_course(
        &self,
        agent: Handle,
        map: &InfluenceMap,
        survey: &mut Survey,
    ) -> Option<(Choice, Option<GroupId>)> {
        let mut strongest: Option<Call> = None;
        for &(group, loyalty) in &self.groups.bonds(agent.id).memberships {
            // The bond that it would never break comes first.
            let order = |call: &Call| (call.loyalty >= 1.0, call.influence.to_bits(), call.loyalty.to_bits());
            let call = self.call_of(agent, map, group, loyalty, survey)?;
            strongest = call.filter(|call| strongest.is_none_or(|other| order(call) > order(&other))).or(strongest);
        }
        let is_binding =
            |call: &Call| call.loyalty >= 1.0 || matches!(call.choice, Choice::Hold | Choice::Keep | Choice::Await(..));
        if let Some(call) = strongest.filter(is_binding) {
            return Some((call.choice, Some(call.group)));
        }
        let (choice, influence) = self.choose_alone(map, survey)?;
        Some(match strongest.filter(|call| call.influence >= influence) {
            Some(call) => (call.choice, Some(call.group)),
            None => (self.wait_for_followers(agent, choice, map, survey)?.unwrap_or(choice), None),
        })
    }

    /// With the influence of what is chosen.
    fn choose_alone(&self, map: &InfluenceMap, survey: &mut Survey) -> Option<(Choice, f32)> {
        let Outlook { agent, party, visit, .. } = map.outlook;
        if party == 1 && self.desires.of(agent).wants.is_empty() {
            return Some((Choice::Goal, 0.0));
        }
        let Some(best) = map.strongest(survey)? else {
            // Only a member weighs this against anything.
            let is_member = !self.groups.bonds(agent).memberships.is_empty();
            return Some((Choice::Goal, if is_member { map.destination_pull(survey)? } else { 0.0 }));
        };
        let choice = if visit.is_some_and(|visit| visit.attractor == best.attractor) {
            Choice::Keep
        } else if self.admission().shortfall(Venue::Attractor(best.attractor), agent, map.places_wanted()) == 0 {
            Choice::Enter(best)
        } else {
            Choice::Queue(best.attractor, party)
        };
        Some((choice, best.influence))
    }

    /// For a leader who would otherwise do as `choice` says, while a follower sees to a need or is still at a stay. It
    /// keeps a place that it has or a turn in a line, where the other can find it; and a guide goes on with its tour,
    /// but does not go home.
    fn wait_for_followers(
        &self,
        agent: Handle,
        choice: Choice,
        map: &InfluenceMap,
        survey: &mut Survey,
    ) -> Option<Option<Choice>> {
        let has_place = self.agendas.activity(agent.id).venue().is_some();
        let goes_home = matches!(choice, Choice::Goal);
        let led =
            self.groups.led_by(agent.id).filter(|(_, group)| goes_home || !(has_place || group.def.leader.is_some()));
        let members = led.flat_map(|(id, group)| group.members.iter().map(move |&member| (id, member)));
        let mut followers = members.filter(|&(group, member)| self.groups.bonds(member).following == Some(group));
        let next = if let Choice::Enter(prospect) = choice { Some(Venue::Attractor(prospect.attractor)) } else { None };
        let wait_for = |(_, member): (GroupId, AgentId)| {
            let activity = self.agendas.activity(member);
            let is_awaited = activity.is_staying() && !has_place && !self.settings.literal_influence;
            let stay = activity.holding().filter(|&venue| is_awaited && Some(venue) != next);
            let room = stay.and_then(|venue| self.admission().region_id(venue));
            activity.called_to().or(room).map(|region| Choice::Await(member, region)).or(stay.map(|_| Choice::Hold))
        };
        match followers.find_map(wait_for) {
            Some(choice) if self.can_wait(agent, map, survey)? => Some(Some(choice)),
            _ => Some(None),
        }
    }

    /// Whether an agent is going anywhere that its companions would miss it at, and has the time to wait for one.
    fn can_wait(&self, agent: Handle, map: &InfluenceMap, survey: &mut Survey) -> Option<bool> {
        let stays = self.agendas.on_arrival(agent.index) == OnArrival::Stay;
        let is_free = match (self.agendas.activity(agent.id), self.agendas.goal(agent.index)) {
            (_, Goal::Agent(_) | Goal::Velocity(_)) | (Activity::Rest, _) => false,
            (Activity::Goal, _) => {
                self.locomotion.task(agent.index).is_under_way() && !(stays && self.is_nearly_there(agent))
            }
            _ => true,
        };
        Some(is_free && self.time_for_company(agent) > map.walk_to_goal(survey)?)
    }

    fn is_nearly_there(&self, agent: Handle) -> bool {
        let walk =
            self.locomotion.route_length(self.agents, agent.index) * slowness(self.settings, self.agents, agent.index);
        self.locomotion.task(agent.index).is_on_route() && walk < NEARLY_THERE
    }

    /// Seconds until it must be at its goal, if it gives up the time that it likes to keep in hand.
    fn time_for_company(&self, agent: Handle) -> f32 {
        self.desires.of(agent.id).time_until_due(self.now) - self.settings.margin / 2.0
    }

    /// Equation 4, or nothing if the member cannot go along with the group now.
    pub fn call_of(
        &self,
        agent: Handle,
        map: &InfluenceMap,
        group: GroupId,
        loyalty: f32,
        survey: &mut Survey,
    ) -> Option<Option<Call>> {
        let leader = self.groups.leader(group, self.agents);
        let Some(leader) = leader.filter(|leader| loyalty > 0.0 && !self.groups.defers_to(leader.id, agent.id)) else {
            return Some(None);
        };
        let (own, theirs) = (self.agendas.activity(agent.id), self.agendas.activity(leader.id));
        let call = |choice, influence: f32, spare: f32| {
            let influence = match self.settings.literal_influence {
                true => group_influence(loyalty, influence),
                false => influence + company_influence(loyalty, spare / self.settings.time_unit),
            };
            Some(Call { group, loyalty, influence, choice })
        };
        let awaited = match *theirs {
            Activity::Await(rendezvous) => Some((rendezvous.companion, rendezvous.region)),
            _ => theirs.called_to().map(|region| (leader.id, region)),
        };
        // A leader may not yet have heard that the one whom it waits for is back.
        let is_back = awaited.is_some_and(|(other, _)| self.agendas.activity(other).called_to().is_none());
        let is_bound = loyalty >= 1.0 || self.groups.bonds(agent.id).following == Some(group);
        if matches!(theirs, Activity::Undecided) || is_back {
            let choice = if own.visit().is_some() { Choice::Keep } else { Choice::Hold };
            return Some(call(choice, 0.0, f32::INFINITY).filter(|_| is_bound && !map.outlook.is_out_of_time()));
        }
        if let Some((companion, region)) = awaited {
            let choice = match own {
                Activity::Visit(_) => Some(Choice::Keep),
                _ if self.can_wait(agent, map, survey)? => Some(Choice::Await(companion, region)),
                Activity::Goal => Some(Choice::Goal),
                _ => None,
            };
            return Some(choice.filter(|_| is_bound).and_then(|choice| call(choice, 0.0, f32::INFINITY)));
        }
        let Some((id, attractor)) = theirs.venue().and_then(|id| Some((id, self.attractors.table().find(id)?))) else {
            let choice =
                if self.agendas.goal(agent.index) == Goal::None { Choice::StandBy(None) } else { Choice::Goal };
            return Some(call(choice, map.destination_pull(survey)?, f32::INFINITY));
        };

        let ([there, onward], visit) = (map.walks(Venue::Attractor(id), survey)?, theirs.visit());
        let (stay, visitor) = (visit.map_or(0.0, |visit| visit.stay_left(self.now)), self.desires.of(agent.id));
        let spare = self.time_for_company(agent) - there - stay - onward;
        // One who has fallen behind can still meet the others as they come out.
        let can_rejoin = is_bound && !self.settings.literal_influence && spare + there.min(stay) > 0.0;
        if !(spare > 0.0 || can_rejoin) || !there.is_finite() || (!is_bound && visitor.renounced(self.now) == Some(id))
        {
            return Some(None);
        }
        let (def, vacancy) = (attractor.def(), visit.map_or(1.0, |visit| visit.vacancy));
        let share = if self.settings.literal_influence { vacancy } else { elbow_room(vacancy) * nearness(there) };
        let influence =
            location_influence(survey.desire(def.kind) * def.strength, share, spare / self.settings.time_unit);
        let may_enter = self.admission().room(Venue::Attractor(id)).1 > 0
            && spare > 0.0
            && visitor.last != Some(id)
            && !visitor.shuns(id, self.now)
            && def.carrier != Some(agent.id);
        let choice = match visit {
            _ if own.attractor() == Some(id) => Choice::Keep,
            // One who would start late would keep the others waiting for a whole stay.
            Some(visit) if may_enter && stay >= 0.8 * visit.stay => Choice::Enter(Prospect {
                attractor: id,
                influence,
                pull: influence,
                vacancy,
                there,
                stay: visit.stay,
                onward,
            }),
            _ => Choice::StandBy(Some(id)),
        };
        Some(call(choice, influence, spare.max(0.0)))
    }
}
