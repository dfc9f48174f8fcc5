//! Has companions leave together: nobody takes the last steps to the exit until all of them are near it, and from then
//! on nobody turns back. It changes nothing.

use glam::{Vec2, Vec3};

use super::deliberation::{Deliberation, slowness};
use crate::agents::Handle;
use crate::behavior::OnArrival;
use crate::behavior::agenda::Activity;
use crate::behavior::groups::Group;
use crate::ids::{AgentId, GroupId};
use crate::navigation::Outcome;

/// In seconds of walking from the exit: where a member waits, how near its companions must be for it to go on, and
/// from where none turns back. The last has a margin, since the others may be gone by then.
pub(super) const SHORT_OF_EXIT: f32 = 4.0;
const NEAR_EXIT: f32 = 6.0;
const NO_RETURN: f32 = 12.0;
/// What each member adds to the last two, since they cannot all stand on one spot.
const PER_MEMBER: f32 = 0.25;
/// An exit is in sight if a straight walk gets within so many metres of it.
const SIGHTING: f32 = 0.5;
/// A larger group is a crowd, whose members do not wait for each other.
const LARGEST_PARTY: usize = 64;
/// Nobody waits where the way is narrower than so many of its radii, since others could not pass.
const ROOM_TO_WAIT: f32 = 6.0;

impl<'a> Deliberation<'a> {
    /// The group with which an agent means to leave the world.
    fn party_at_exit(&self, agent: Handle) -> Option<(GroupId, &'a Group)> {
        let leaves = self.agendas.on_arrival(agent.index) == OnArrival::Leave && !self.settings.literal_influence;
        let memberships = || self.groups.bonds(agent.id).memberships.iter();
        let loyal_to = || memberships().find(|&&(_, loyalty)| loyalty >= 1.0).map(|&(group, _)| group);
        let id = leaves.then(|| self.groups.walks_with(agent.id).or_else(loyal_to))??;
        Some((id, self.groups.table().find(id).filter(|group| group.members.len() <= LARGEST_PARTY)?))
    }

    /// For a member of a group, if it is walking to its exit or waiting short of that.
    pub fn seconds_to_exit(&self, agent: Handle) -> Option<f32> {
        match self.agendas.activity(agent.id) {
            Activity::Goal | Activity::AwaitAtExit(_) => self.way_to_exit(agent).map(|(_, seconds)| seconds),
            _ => None,
        }
    }

    /// The unit vector along which a member of a group would set out for its exit, and the seconds to there. It is
    /// known from its route, or for a near exit by sight.
    fn way_to_exit(&self, agent: Handle) -> Option<(Vec2, f32)> {
        self.party_at_exit(agent)?;
        let (task, place) = (self.locomotion.task(agent.index), self.agents.place(agent.index));
        let slowness = slowness(self.settings, self.agents, agent.index);
        let is_close = |exit: &Vec3| exit.distance(place.position()) * slowness < NO_RETURN;
        let exit = self.goal_point(agent, place.point).filter(is_close);
        let by_route = match self.agendas.activity(agent.id) {
            // Unless the host has given it another exit since.
            Activity::AwaitAtExit(_) => return exit.map(|_| (Vec2::ZERO, SHORT_OF_EXIT)),
            Activity::Goal if task.is_on_route() => Some(self.locomotion.route_length(self.agents, agent.index)),
            Activity::Goal => self.locomotion.target(agent.index).map(|target| target.distance(place.position())),
            _ => None,
        };
        let by_route = by_route.map(|metres| (self.locomotion.motion(agent.index).direction(place.point), metres));
        // It is gone as soon as it is inside a region, wherever in that its route ends.
        let is_in_sight = |exit: &Vec3| {
            let end = || self.terrain.ground().raycast(place, exit.truncate()).0.position();
            task.is_on_ground() && end().distance(*exit) < SIGHTING
        };
        let by_sight = exit.filter(is_in_sight).map(|exit| (exit.truncate() - place.point).normalize_and_length());
        let (direction, metres) = by_sight.or(by_route)?;
        Some((direction, metres * slowness))
    }

    fn is_within(&self, seconds: f32, agent: Handle, group: &Group) -> bool {
        self.seconds_to_exit(agent).is_some_and(|own| own < seconds + PER_MEMBER * group.members.len() as f32)
    }

    /// A companion who is not yet within so many seconds of the exit that they share, but will come.
    fn straggler(&self, agent: Handle, seconds: f32) -> Option<AgentId> {
        let (id, group) = self.party_at_exit(agent)?;
        let is_coming = |&other: &Handle| {
            let task = self.locomotion.task(other.index);
            let is_getting_on = task.is_under_way()
                && (!task.has_route() || self.locomotion.outcome(other.index) == Outcome::Complete)
                && self.locomotion.motion(other.index).stalled() <= group.def.patience;
            let pose = self.agents.pose(other.index);
            (is_getting_on || self.agendas.activity(other.id).is_away())
                && !(pose.paused || pose.is_pinned())
                && self.agents.unhurried_speed(other.index) > 0.0
        };
        let mut companions = group.members.iter().filter_map(|&member| self.agents.find(member)).filter(|&other| {
            other != agent
                && self.agendas.goal(other.index) == self.agendas.goal(agent.index)
                && self.party_at_exit(other).is_some_and(|(its, _)| its == id)
        });
        companions.find(|other| !self.is_within(seconds, *other, group) && is_coming(other)).map(|other| other.id)
    }

    /// Whether it and all of its companions are near their exit, so that some may be gone at any moment.
    pub fn is_leaving(&self, agent: Handle) -> bool {
        self.party_at_exit(agent).is_some_and(|(_, group)| self.is_within(NO_RETURN, agent, group))
            && self.straggler(agent, NO_RETURN).is_none()
    }

    /// The companion for whom an agent should wait where it is, short of its exit.
    pub fn awaited_at_exit(&self, agent: Handle) -> Option<AgentId> {
        let (direction, _) = self.way_to_exit(agent).filter(|&(_, seconds)| seconds <= SHORT_OF_EXIT)?;
        let has_time = self.desires.of(agent.id).time_until_due(self.now) > self.settings.margin + SHORT_OF_EXIT;
        self.straggler(agent, NEAR_EXIT).filter(|_| has_time && self.has_room_to_wait(agent, direction))
    }

    /// For one who walks along a unit vector, or stands if that is zero.
    fn has_room_to_wait(&self, agent: Handle, direction: Vec2) -> bool {
        let (ground, place) = (self.terrain.ground(), self.agents.place(agent.index));
        let wanted = ROOM_TO_WAIT * self.agents.radius(agent.index);
        let across = direction.perp() * wanted;
        let wall = |side: f32| ground.raycast(place, place.point + across * side).0.point;
        let is_wide = || wall(1.0).distance(wall(-1.0)) + 2.0 * ground.inset() >= wanted;
        direction == Vec2::ZERO || self.locomotion.task(agent.index).is_on_ground() && is_wide()
    }
}
