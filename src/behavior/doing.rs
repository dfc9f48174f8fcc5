//! What an agent is doing, in the terms that an animator needs.

use super::Behavior;
use super::agenda::Activity;
use super::lines::Venue;
use crate::agents::{Agents, Handle};
use crate::locomotion::{Locomotion, Mode, Status};

/// The sort of thing that an agent is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActivityKind {
    /// It stands, with nothing more to say of it.
    #[default]
    Standing,
    /// It is on its way somewhere.
    Walking,
    /// It stands in a line, or shuffles forward in it.
    Queueing,
    /// It sits, and neither visits nor sees to a need.
    Sitting,
    /// It stays at an attractor.
    Visiting,
    /// It sees to a need.
    MeetingNeed,
    /// It stands until its companions are ready.
    WaitingForGroup,
}

/// What an agent is doing. Its [state](crate::AgentState) says how its walk stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AgentActivity {
    /// The sort of thing.
    pub kind: ActivityKind,
    /// The kind of attractor that it is visiting, or the keyword of the need that it is meeting.
    pub subject: Option<u32>,
    /// Whether it is on a seat, whatever it does there.
    pub is_seated: bool,
}

impl ActivityKind {
    /// The lower-case name that output files use, such as `meeting_need`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Standing => "standing",
            Self::Walking => "walking",
            Self::Queueing => "queueing",
            Self::Sitting => "sitting",
            Self::Visiting => "visiting",
            Self::MeetingNeed => "meeting_need",
            Self::WaitingForGroup => "waiting_for_group",
        }
    }
}

impl Behavior {
    pub fn activity_of(&self, agents: &Agents, locomotion: &Locomotion, Handle { id, index }: Handle) -> AgentActivity {
        let (task, pose, bonds) = (locomotion.task(index), agents.pose(index), self.groups.bonds(id));
        let walks = !pose.is_held() && (task.is_under_way() || task.mode() != Mode::Standing);
        let is_in_line = |venue, agent| {
            let line = self.lines.of(venue);
            line.rank_of(agent).is_some_and(|rank| line.waiters()[rank].slot.is_some())
        };
        let leader = self.groups.leader_of(id, agents);
        let is_in_company = bonds.following.is_some() || self.groups.followers(id, &self.agendas).next().is_some();
        let (kind, subject) = match *self.agendas.activity(id) {
            Activity::Visit(visit) if visit.ends.is_some() => (ActivityKind::Visiting, Some(visit.kind)),
            Activity::Errand(errand) if task.status() == Status::Visiting => {
                (ActivityKind::MeetingNeed, errand.spot.need)
            }
            Activity::Queue(wait) if is_in_line(wait.venue, id) => (ActivityKind::Queueing, None),
            Activity::StandBy(Some(at)) if leader.is_some_and(|leader| is_in_line(Venue::Attractor(at), leader.id)) => {
                (ActivityKind::Queueing, None)
            }
            _ if pose.is_seated() => (ActivityKind::Sitting, None),
            // Its formation has stopped it for a straggler.
            _ if walks && is_in_company && self.formations.holds_back(id, &self.groups) => {
                (ActivityKind::WaitingForGroup, None)
            }
            _ if walks => (ActivityKind::Walking, None),
            Activity::Await(_) | Activity::AwaitAtExit(_) | Activity::StandBy(Some(_)) => {
                (ActivityKind::WaitingForGroup, None)
            }
            Activity::Undecided if is_in_company => (ActivityKind::WaitingForGroup, None),
            _ => (ActivityKind::Standing, None),
        };
        AgentActivity { kind, subject, is_seated: pose.is_seated() }
    }
}
