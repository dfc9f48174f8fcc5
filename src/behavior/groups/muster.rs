//! Finds out who of a group is together, where they are, and how much room the walls leave them.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::{Company, Groups, Member};
use crate::agents::{Agents, Handle};
use crate::behavior::agenda::Agendas;
use crate::geometry::nearest_on_segment;
use crate::ids::{AgentId, GroupId};
use crate::locomotion::{Locomotion, Mode};
use crate::navigation::{Ground, Place};

/// A group gets into file this many metres before a gap that is too narrow for it.
const FILING_DISTANCE: f32 = 2.5;
/// Nobody waits or turns aside within this many metres of such a gap.
const DOORWAY: f32 = 1.0;
/// One who was left behind is with the group again within this many metres of its site.
const REUNION: f32 = 3.0;

/// A group on the ground.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Formation {
    pub group: Option<GroupId>,
    pub company: Company,
    /// Its cell in the diagram, and the radius that was found for; if it has members on the ground.
    pub cell: Option<(usize, f32)>,
    /// That of the member who was nearest to the site at its last review.
    pub place: Option<Place>,
    #[serde(skip)]
    pub chore: Chore,
    /// How many members the group had when they were last listed.
    pub listed: usize,
    pub left_behind: Vec<AgentId>,
    /// The members as they were before that.
    #[serde(skip)]
    pub former: Vec<Member>,
}

/// How much a group does in a step. Each includes those before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Chore {
    /// Moves its site along.
    #[default]
    Track,
    /// Sets its members' turns and speeds.
    Steer,
    /// Fits its formation to the walls and its cell, and looks at the groups ahead.
    Review,
    /// Finds out who is with it.
    ListMembers,
}

/// What groups read of their members.
#[derive(Clone, Copy)]
pub(crate) struct Walkers<'a> {
    pub groups: &'a Groups,
    pub agendas: &'a Agendas,
    pub agents: &'a Agents,
    pub locomotion: &'a Locomotion,
    pub ground: &'a Ground,
}

impl Walkers<'_> {
    pub(super) fn is_in_sight(&self, from: Place, to: Vec2) -> bool {
        let mesh = &self.ground.mesh;
        mesh.trace(from.triangle, from.point, to, |edge| mesh.edge(edge).width >= 0.0).1.is_none()
    }

    /// Brings a formation's members up to date.
    pub(super) fn muster(&self, formation: &mut Formation) {
        if let Some(key) = formation.company.left_behind.take() {
            formation.left_behind.push(AgentId::from_bits(key));
            formation.chore = Chore::ListMembers;
        }
        if formation.chore == Chore::ListMembers {
            self.list_members(formation);
        }
        let Formation { company, place, chore, .. } = formation;
        company.members.retain_mut(|member| {
            let Some(Handle { index, .. }) = self.agents.find(AgentId::from_bits(member.key)) else { return false };
            member.index = index;
            member.position = self.agents.body(index).position;
            if matches!(chore, Chore::Steer | Chore::Review) {
                self.observe(index, member);
            }
            true
        });
        if company.members.is_empty() {
            *place = None;
            return;
        }
        company.locate();
        if *chore >= Chore::Steer {
            company.measure();
        }
        if *chore >= Chore::Review {
            let distance = |member: &&Member| member.position.distance_squared(company.site).to_bits();
            *place = company.members.iter().min_by_key(distance).map(|member| self.footing(member.index));
            self.form_up(company, *place);
        }
    }

    fn footing(&self, index: usize) -> Place {
        let place = self.agents.place(index);
        if self.locomotion.task(index).is_on_ground() {
            place
        } else {
            self.ground.nearest_on(None, place.position()).0
        }
    }

    #[inline]
    fn observe(&self, index: usize, member: &mut Member) {
        let (pose, steering, motion) =
            (self.agents.pose(index), self.agents.steering(index), self.locomotion.motion(index));
        let (point, input) = (pose.place.point, &steering.input);
        member.index = index;
        member.position = point;
        member.top_speed = steering.top_speed;
        member.wall = if steering.limits.hard > 0 { steering.limits.get(0).normal } else { Vec2::ZERO };
        (member.direction, member.remaining) = match self.locomotion.task(index).mode() {
            _ if steering.top_speed < 0.1 => (Vec2::ZERO, 0.0),
            Mode::Walking if !pose.paused => (input.preferred_velocity.normalize_or_zero(), input.remaining),
            Mode::Walking | Mode::Crossing => (motion.direction(point), motion.remaining(point)),
            Mode::Driven => (motion.driven_velocity().normalize_or_zero(), input.remaining),
            Mode::Standing | Mode::Stray => (Vec2::ZERO, 0.0),
        };
    }

    /// Lists the members who are together: those who walk the same way as the first who does, and those nearby.
    fn list_members(&self, Formation { group: id, company, left_behind, former, .. }: &mut Formation) {
        std::mem::swap(former, &mut company.members);
        company.members.clear();
        let Some(group) = id.and_then(|id| self.groups.table().find(id)) else { return };
        company.spacing = group.def.spacing;
        company.patience = group.def.patience;
        let is_back = |agent: Handle| {
            let body = self.agents.body(agent.index);
            let keeps_up = company.heading == Vec2::ZERO || body.velocity.length() > 0.3;
            former.is_empty() || (keeps_up && body.position.distance(company.site) < REUNION)
        };
        left_behind.retain(|&agent| self.agents.find(agent).is_some_and(|agent| !is_back(agent)));

        let in_order = group.leader.iter().chain(group.members.iter().filter(|&&member| Some(member) != group.leader));
        let free = in_order.filter(|agent| !left_behind.contains(agent)).filter_map(|&agent| self.agents.find(agent));
        let present = free.filter(|agent| {
            self.groups.walks_with(agent.id) == *id
                && !self.agents.pose(agent.index).is_pinned()
                && self.agendas.activity(agent.id).called_to().is_none()
        });
        former.sort_unstable_by_key(|member| member.key);
        for Handle { id, index } in present {
            let known = former.binary_search_by_key(&id.to_bits(), |member| member.key);
            let mut member = known.map_or_else(|_| Member::new(id.to_bits()), |entry| former[entry]);
            member.radius = self.agents.radius(index);
            member.guides = group.def.leader == Some(id);
            member.hurries = self.agents.haste(index) > 1.0;
            self.observe(index, &mut member);
            company.members.push(member);
        }
        let members = &mut company.members;
        let Some(&first) = members.iter().find(|member| member.direction != Vec2::ZERO).or(members.first()) else {
            return;
        };
        let end_of = |member: &Member| self.locomotion.motion(member.index).route_end();
        let spread = 4.0 + (members.len() as f32).sqrt();
        members.retain(|member| {
            let ends_near = self.locomotion.task(member.index).mode() != Mode::Standing
                && end_of(member).distance(end_of(&first)) < spread + 0.25 * first.remaining;
            let is_alongside = member.direction == Vec2::ZERO || member.direction.dot(first.direction) > 0.9;
            // A wide exit is one place, however far apart their ways end in it.
            let shares_exit = [member, &first].iter().all(|own| self.locomotion.task(own.index).leaves())
                && member.direction != Vec2::ZERO
                && self.agendas.goal(member.index) == self.agendas.goal(first.index);
            ends_near || shares_exit || (is_alongside && member.position.distance(first.position) < spread)
        });
    }

    /// Fits a company at a place to the walls.
    fn form_up(&self, company: &mut Company, place: Option<Place>) {
        let (mesh, inset) = (&self.ground.mesh, 2.0 * self.ground.inset());
        let (wanted, site) = (company.wanted_width(), company.site);
        let mut free_width = wanted;
        for member in &mut company.members {
            let (motion, task) = (self.locomotion.motion(member.index), self.locomotion.task(member.index));
            member.sees_site = member.position.distance(site) < motion.wall_distance()
                || (task.is_on_ground() && self.is_in_sight(self.agents.place(member.index), site));
            member.in_narrows = task.mode() == Mode::Crossing;
            if let Some(bottleneck) = motion.bottleneck().filter(|_| task.mode() == Mode::Walking) {
                let (width, (a, b)) = (mesh.edge(bottleneck).width + inset, mesh.ends(bottleneck));
                let distance = nearest_on_segment(a, b, member.position).distance(member.position);
                free_width = if distance < FILING_DISTANCE { free_width.min(width) } else { free_width };
                member.in_narrows |= distance < DOORWAY && width < wanted.max(6.0 * member.radius);
            }
            // Beyond a gap its route no longer shows it, but the walls do.
            let limits = &self.agents.steering(member.index).limits;
            member.in_narrows |=
                limits.iter().take(limits.hard.into()).any(|limit| limit.normal.dot(member.wall) < 0.0);
        }
        if let Some(place) = place.filter(|_| company.members.len() > 1 && company.heading != Vec2::ZERO) {
            let room = |side: f32| self.ground.raycast(place, place.point + company.heading.perp() * side).0.point;
            free_width = free_width.min(room(wanted).distance(room(-wanted)) + inset);
        }
        company.form_up(free_width);
    }
}
