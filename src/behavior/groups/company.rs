//! The members of a group who are together, and what they do as one.
//!
//! Every member has a route of its own. A group only bends and scales its members' preferred velocities, and never by
//! so much that one stops advancing along its route for good. So groups add no deadlock to those of single walkers.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::encounters::{Party, Response};

/// One of those who walk together.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Member {
    /// The caller's name for it, and where the caller keeps it in this step.
    pub key: u64,
    pub index: usize,
    pub position: Vec2,
    /// The unit vector along its own route; zero when it stands.
    pub direction: Vec2,
    pub top_speed: f32,
    pub radius: f32,
    /// Metres of route left.
    pub remaining: f32,
    /// The normal of a wall that it is about to touch, or zero.
    pub wall: Vec2,
    /// Whether no wall lies between it and the group's site.
    pub sees_site: bool,
    /// Whether it is in or beside a gap that it would block by waiting.
    pub in_narrows: bool,
    /// Whether it is too late to wait for anybody.
    pub hurries: bool,
    /// Whether it walks in front, as the group's guide.
    pub guides: bool,
    /// Its place in the formation: metres ahead of the centre, and to the left.
    pub(super) slot: Vec2,
    /// How far it is ahead of the mean, in metres.
    pub(super) lead: f32,
    /// Where it should be, relative to the site.
    pub(super) aim: Vec2,
    /// The cosine and sine of the turn that it should make from its route.
    pub turn: Vec2,
    /// The speed that it should not exceed; 0 when it should wait.
    pub speed_limit: f32,
}

/// The members of a group who are together now, and what they do as one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Company {
    pub members: Vec<Member>,
    /// The gap between neighbours' bodies, in metres.
    pub spacing: f32,
    /// Seconds for which it waits for a straggler who gets no nearer.
    pub patience: f32,
    /// The mean of the members' positions.
    pub site: Vec2,
    /// The bound of its cell, in metres.
    pub radius: f32,
    /// The centroid of its cell, relative to the site.
    pub centre: Vec2,
    /// A unit vector; zero when all stand.
    pub heading: Vec2,
    /// The top speed of its slowest walker.
    pub(super) pace: f32,
    /// From the site to the far side of the furthest body.
    pub extent: f32,
    /// The same for the formation that it aims for.
    pub(super) ideal_extent: f32,
    /// The least that a walker has left of its route, in metres.
    pub(super) remaining: f32,
    /// Whether it walks in single file.
    pub(super) files: bool,
    /// What it last decided about the groups ahead, and how far it has eased into that.
    pub(super) response: Response,
    pub(super) eased: Response,
    /// Seconds for which it has been giving way.
    pub(super) yielded: f32,
    /// Seconds for which it has waited without the straggler gaining, and the least gap in that time.
    pub(super) waited: f32,
    pub(super) least_gap: f32,
    /// The straggler that it has just given up on. The caller takes it.
    pub left_behind: Option<u64>,
}

impl Member {
    pub fn new(key: u64) -> Self {
        Self { key, turn: Vec2::X, speed_limit: f32::MAX, ..Self::default() }
    }
}

impl Company {
    /// Finds the site, once the caller has brought the members' positions up to date.
    pub fn locate(&mut self) {
        let origin = self.members[0].position;
        let sum: Vec2 = self.members.iter().map(|member| member.position - origin).sum();
        self.site = origin + sum / self.members.len() as f32;
    }

    /// Sums up the rest of what the caller has found out about the members.
    pub fn measure(&mut self) {
        let (mut directions, mut walkers) = (Vec2::ZERO, 0.0);
        let (mut remaining_sum, mut furthest) = (0.0, 0.0_f32);
        self.pace = f32::MAX;
        self.remaining = f32::MAX;
        for member in &self.members {
            if member.direction != Vec2::ZERO {
                directions += member.direction;
                walkers += 1.0;
                self.pace = self.pace.min(member.top_speed);
                self.remaining = self.remaining.min(member.remaining);
                remaining_sum += member.remaining;
                furthest = furthest.max(member.remaining);
            }
        }
        let agreement = directions.length();
        self.heading = if agreement > 1e-3 { directions / agreement } else { Vec2::ZERO };
        // Round a bend, only the routes tell who is ahead. They are too rough for the straight, since they end apart.
        let is_straight = agreement > 0.85 * walkers && furthest - self.remaining < 8.0 + 0.5 * walkers;
        self.extent = 0.0;
        for member in &mut self.members {
            let offset = member.position - self.site;
            let distance = offset.length();
            self.extent = self.extent.max(distance + member.radius);
            member.lead = if is_straight {
                offset.dot(self.heading)
            } else {
                (remaining_sum / walkers.max(1.0) - member.remaining).clamp(-distance, distance)
            };
        }
    }

    /// What other groups see of it.
    pub fn as_party(&self, elevation: f32) -> Party {
        let speed = if self.heading == Vec2::ZERO || self.waited > 0.0 { 0.0 } else { self.pace * self.eased.speed };
        Party {
            site: self.site,
            heading: self.heading,
            speed,
            radius: self.extent.min(self.ideal_extent + 0.5),
            people: self.members.len() as f32,
            elevation,
        }
    }
}
