//! The state machine of an agent's task. Its fields are private, so [`Task::apply`] lists every change there is.
//! `docs/architecture.md` draws it.

use serde::{Deserialize, Serialize};

use crate::navigation::Outcome;

/// What an agent is doing, or why it is not moving.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "snake_case")]
pub enum AgentState {
    /// It has no goal.
    #[default]
    Idle,
    /// It is on its way.
    Moving,
    /// It is at its goal, or as near as the crowd already there allows.
    Arrived,
    /// It is staying at an attractor, or seeing to a need.
    Visiting,
    /// No ground leads to its goal, and it has gone as near as it can.
    Partial,
    /// Others have kept it from making headway for some seconds. It keeps trying.
    Blocked,
    /// Ground leads to its goal, but is too narrow or shut. It waits as near as it can get for that to change.
    Unreachable,
    /// The host or an obstacle put it off the ground, and it is walking back.
    OffMesh,
    /// It is crossing a link.
    OnLink,
    /// The host has paused it.
    Paused,
}

/// How the task stands. It outlasts a pause, a link or a spell off the ground. [`AgentState`] describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Status {
    Idle,
    Moving,
    Arrived,
    Visiting,
    Partial,
    Blocked,
    Unreachable,
}

/// What moves the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Mode {
    /// It keeps to the end of its route, and steps aside when asked.
    Standing,
    Walking,
    /// At the velocity that the host asked for.
    Driven,
    /// Towards the ground, from somewhere off it.
    Stray,
    /// A link carries it.
    Crossing,
}

/// What the end of a walk means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Finish {
    Stop,
    /// It walks off at full speed, as soon as it is at the end or inside the region in this slot.
    Leave(Option<u32>),
    /// The end moves with another agent.
    Follow,
    /// It was pushed away from where it stood; being back is no news.
    Return,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Task {
    finish: Finish,
    mode: Mode,
    status: Status,
    has_route: bool,
}

/// Something that happens to a task.
#[derive(Clone, Copy, Debug)]
pub(super) enum Transition {
    /// It has a new target. Until a route comes, its body carries on as it was.
    SetOut {
        finish: Finish,
        is_pinned: bool,
    },
    /// It was pushed too far from where it stood, and needs a route back.
    Displaced,
    /// It has a guess at how its route begins.
    ProvisionalRoute,
    /// `onward` is the finish of a walk to its target, rather than back to where it stood.
    Route {
        onward: Finish,
    },
    Drive,
    /// Its body stops where it comes to rest.
    Stand,
    /// It has made no headway for some seconds.
    Stall,
    Headway,
    /// Its walk is over, and that is all there was to do.
    Arrive(Outcome),
    /// It begins a visit, if it stands.
    Stay,
    /// It has nothing to do for now.
    Wait,
    /// It has no target any more.
    Cancel,
    LoseGround,
    EnterLink,
    LeaveLink,
}

impl Task {
    pub(super) const IDLE: Self = Self::restored(Status::Idle, Mode::Standing, Finish::Stop, false);

    pub(super) const fn restored(status: Status, mode: Mode, finish: Finish, has_route: bool) -> Self {
        Self { finish, mode, status, has_route }
    }

    #[inline]
    pub(super) fn apply(&mut self, transition: Transition) {
        match transition {
            Transition::SetOut { finish, is_pinned } => {
                self.status = if is_pinned { Status::Idle } else { Status::Moving };
                self.finish = finish;
                self.has_route = false;
            }
            Transition::Displaced => {
                self.finish = Finish::Return;
                self.has_route = false;
            }
            Transition::ProvisionalRoute | Transition::LeaveLink => self.mode = Mode::Walking,
            Transition::Route { onward } => {
                if self.waits_for_a_way() || self.status == Status::Idle && self.finish != Finish::Return {
                    self.status = Status::Moving;
                    self.finish = onward;
                }
                self.mode = Mode::Walking;
                self.has_route = true;
            }
            Transition::Drive => {
                self.status = Status::Moving;
                self.mode = Mode::Driven;
            }
            Transition::Stand => self.mode = Mode::Standing,
            Transition::Stall => self.status = Status::Blocked,
            Transition::Headway if self.status == Status::Blocked => self.status = Status::Moving,
            Transition::Arrive(Outcome::Complete) => self.status = Status::Arrived,
            Transition::Arrive(Outcome::Partial) => self.status = Status::Partial,
            Transition::Arrive(Outcome::Unreachable) => self.status = Status::Unreachable,
            Transition::Stay if self.mode == Mode::Standing => self.status = Status::Visiting,
            Transition::Headway | Transition::Stay => {}
            Transition::Wait => self.status = Status::Idle,
            Transition::Cancel => *self = Self { mode: self.mode, ..Self::IDLE },
            Transition::LoseGround => self.mode = Mode::Stray,
            Transition::EnterLink => self.mode = Mode::Crossing,
        }
    }

    #[inline]
    pub fn status(self) -> Status {
        self.status
    }

    #[inline]
    pub fn mode(self) -> Mode {
        self.mode
    }

    #[inline]
    pub fn finish(self) -> Finish {
        self.finish
    }

    /// Whether its route is a whole one, and leads to its present target rather than an earlier one.
    #[inline]
    pub fn has_route(self) -> bool {
        self.has_route
    }

    #[inline]
    pub fn is_on_route(self) -> bool {
        (self.mode == Mode::Walking) & self.has_route
    }

    #[inline]
    pub fn is_on_ground(self) -> bool {
        !matches!(self.mode, Mode::Stray | Mode::Crossing)
    }

    #[inline]
    pub fn leaves(self) -> bool {
        matches!(self.finish, Finish::Leave(_))
    }

    pub fn is_under_way(self) -> bool {
        matches!(self.status, Status::Moving | Status::Blocked)
    }

    /// Whether it is where it was sent.
    pub fn is_there(self) -> bool {
        matches!(self.status, Status::Arrived | Status::Visiting)
    }

    /// Whether it has gone as near as it can, and only a change to the ground could help.
    pub fn waits_for_a_way(self) -> bool {
        self.has_route && matches!(self.status, Status::Partial | Status::Unreachable)
    }

    /// What the host is told.
    #[inline]
    pub(super) fn state(self, is_paused: bool) -> AgentState {
        match self.mode {
            _ if is_paused => AgentState::Paused,
            Mode::Stray => AgentState::OffMesh,
            Mode::Crossing => AgentState::OnLink,
            Mode::Standing | Mode::Walking | Mode::Driven => self.status.into(),
        }
    }
}

impl From<Status> for AgentState {
    #[inline]
    fn from(status: Status) -> Self {
        match status {
            Status::Idle => Self::Idle,
            Status::Moving => Self::Moving,
            Status::Arrived => Self::Arrived,
            Status::Visiting => Self::Visiting,
            Status::Partial => Self::Partial,
            Status::Blocked => Self::Blocked,
            Status::Unreachable => Self::Unreachable,
        }
    }
}

impl AgentState {
    /// The lower-case name that output files use, such as `off_mesh`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Moving => "moving",
            Self::Arrived => "arrived",
            Self::Visiting => "visiting",
            Self::Partial => "partial",
            Self::Blocked => "blocked",
            Self::Unreachable => "unreachable",
            Self::OffMesh => "off_mesh",
            Self::OnLink => "on_link",
            Self::Paused => "paused",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Transition::*;
    use super::*;

    const ROUTE: Transition = Route { onward: Finish::Stop };
    const SET_OUT: Transition = SetOut { finish: Finish::Stop, is_pinned: false };

    /// What the host would see after each transition.
    fn states(transitions: &[Transition]) -> String {
        let mut task = Task::IDLE;
        let name = |&transition: &Transition| {
            task.apply(transition);
            task.state(false).name()
        };
        transitions.iter().map(name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_link_or_a_spell_off_the_ground_hides_the_status_and_does_not_change_it() {
        assert_eq!(
            states(&[SET_OUT, ROUTE, Stall, EnterLink, LeaveLink, Headway]),
            "moving moving blocked on_link blocked moving"
        );
        assert_eq!(states(&[Drive, LoseGround, Cancel, Stand]), "moving off_mesh off_mesh idle");
    }

    #[test]
    fn walking_back_after_a_push_is_no_news_but_a_way_that_opens_is() {
        let pushed = |outcome| [SET_OUT, ROUTE, Stand, Arrive(outcome), Displaced, ROUTE, ROUTE];
        assert_eq!(states(&pushed(Outcome::Complete)[3..]), "arrived arrived arrived arrived");
        assert!(states(&pushed(Outcome::Unreachable)).ends_with("unreachable unreachable unreachable moving"));
    }

    #[test]
    fn only_one_who_stands_can_stay_and_a_pinned_agent_waits_for_its_first_route() {
        assert_eq!(states(&[SET_OUT, ROUTE, Stay, Stand, Stay, Wait]), "moving moving moving moving visiting idle");
        assert_eq!(states(&[SetOut { finish: Finish::Stop, is_pinned: true }, ROUTE]), "idle moving");
    }
}
