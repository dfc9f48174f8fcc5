//! Leads walkers past a line on its open side.

use glam::Vec2;

use crate::agents::Agents;
use crate::locomotion::{Locomotion, Mode};

/// How far before somebody in a line a walker starts to leave the wall, in metres.
pub(crate) const LINE_FORESIGHT: f32 = 3.0;
/// The metres from the middle of the line at which it passes, besides its own radius.
const BERTH: f32 = 0.4;
/// The sine of the angle to the wall up to which it walks along that, and to which it turns at most.
const ALONG: f32 = 0.5;
const SHARPEST: f32 = 0.75;

impl Locomotion {
    /// For somebody who stands at `point`, `depth` metres from a wall with the normal `outward`. Steering alone would
    /// take the side that is nearer, and push its way between the two.
    pub(in crate::locomotion) fn pass_outside(
        &mut self,
        agents: &mut Agents,
        index: usize,
        point: Vec2,
        outward: Vec2,
        depth: f32,
    ) {
        let (motion, here) = (&self.motions[index], agents.place(index).point);
        let (offset, course, berth) = (point - here, motion.direction(here), BERTH + agents.radius(index));
        let passes = motion.task.mode() == Mode::Walking
            && course.dot(outward).abs() < ALONG
            && (0.0..motion.remaining(here) - 2.0 * berth).contains(&offset.dot(course))
            && (-berth..depth).contains(&offset.dot(outward));
        if !passes {
            return;
        }
        let sine = (offset + outward * berth).normalize_or_zero().dot(outward).min(SHARPEST);
        let preferred = &mut agents.steering_mut(index).0.input.preferred_velocity;
        let (way, speed) = preferred.normalize_and_length();
        if way.dot(course) > 0.0 && way.dot(outward) < sine {
            let along = outward.perp() * outward.perp_dot(course).signum();
            *preferred = (along * (1.0 - sine * sine).sqrt() + outward * sine) * speed;
        }
    }
}
