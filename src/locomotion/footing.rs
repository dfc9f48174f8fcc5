//! Keeps agents on open ground: when the ground changes under them, and when they were put off it.

use fearless_simd::Level;
use glam::{Vec2, Vec3};

use super::Locomotion;
use super::task::{Mode, Transition};
use crate::agents::Agents;
use crate::clock::Clock;
use crate::navigation::{Commit, Ground, NONE, Place, Terrain, Wall};
use crate::patches::Background;
use crate::random::fixed_share;

/// Steps after which one who is off the ground looks again for the nearest way back.
const STRAY_LOOKS_EVERY: u64 = 8;
/// Seconds without headway after which any open ground will do.
const STRAY_GIVES_UP: f32 = 8.0;
/// Seconds without headway after which it tries another way.
const STRAY_TURNS_BACK: f32 = 12.0;
/// How far aside it goes at most when that has failed too, in its radii.
const STRAY_SHIFT: f32 = 8.0;
/// The share of its clearance from an obstacle below which a body is partly under it.
const SQUEEZED: f32 = 0.8;
/// The gap within which a body touches an obstacle, in metres.
const TOUCHING: f32 = 0.02;
/// Seconds without headway after which one who is not squeezed itself makes room for somebody who is.
const WEDGED_AFTER: f32 = 40.0;
/// This near to where it was heading, in metres, it has come as far as it can.
const AT_AIM: f32 = 0.1;

impl Locomotion {
    /// Cuts some of the footprints that are due. A commit must follow.
    pub fn cut_footprints(
        &mut self,
        agents: &Agents,
        background: &mut Background,
        terrain: &mut Terrain,
        clock: &Clock,
        level: Level,
    ) {
        self.footprints.cut_due(agents, terrain);
        self.bystanders.update(agents, background, terrain, clock, level);
    }

    /// Due after each commit that changed the map.
    pub fn heed_commit(&mut self, agents: &mut Agents, terrain: &Terrain, commit: Commit) {
        self.router.forget();
        if commit.has_new_costs {
            self.motions.iter_mut().for_each(|motion| motion.wall_distance = 0.0);
        }
        // Among bystanders there may be no room anywhere near, and no way to it.
        let seeks_room = !std::mem::take(&mut self.bystanders.has_new_cuts);
        let Some(known) = commit.former_mesh else { return };
        let (ground, changed) = (terrain.ground(), terrain.changes().all());
        for index in 0..agents.len() {
            // Only those near the change are borrowed to be changed, since that wakes them.
            let (motion, place) = (&self.motions[index], agents.place(index));
            let has_lost_gap = motion.bottleneck().is_some_and(|edge| ground.mesh.changed_since(edge / 3, known));
            let has_lost_triangle = motion.task.is_on_ground() && ground.mesh.changed_since(place.triangle, known);
            let clearance = changed.distance(place.point);
            if clearance < motion.wall_distance {
                self.motion_mut(agents, index).wall_distance = clearance;
            }
            if has_lost_gap {
                let motion = self.motion_mut(agents, index);
                motion.bottleneck = NONE;
                motion.look_in = 0;
            }
            if has_lost_triangle {
                agents
                    .relocate(index, Place { triangle: ground.nearest_on(None, place.position()).0.triangle, ..place });
                self.motions[index].look_in = 0;
                let is_beside_it = clearance < agents.radius(index) && !agents.pose(index).is_held();
                if seeks_room && is_beside_it && !has_room(agents, index, ground) {
                    self.go_stray(agents, index, ground);
                } else {
                    self.check_footing(agents, index, ground);
                }
            }
        }
    }

    /// Sends an agent that an obstacle covers towards open ground, and lets one that is back carry on. Its place
    /// must lie within its triangle.
    pub(super) fn check_footing(&mut self, agents: &mut Agents, index: usize, ground: &Ground) {
        let mode = self.task(index).mode();
        if mode == Mode::Crossing {
            return;
        }
        let is_covered = !ground.mesh.is_open(agents.place(index).triangle);
        if is_covered {
            self.get_up(agents, index);
        }
        if is_covered && !agents.pose(index).is_held() {
            self.go_stray(agents, index, ground);
        } else if mode == Mode::Stray {
            self.stand(agents, index);
            self.resume(agents, index);
        }
    }

    pub(super) fn go_stray(&mut self, agents: &mut Agents, index: usize, ground: &Ground) {
        let (target, motion, journey) = (self.target(index), &mut self.motions[index], &mut self.journeys[index]);
        if motion.task.mode() != Mode::Stray {
            (motion.stalled, journey.barred, journey.committed_until) = (0.0, Vec2::ZERO, 0.0);
        } else if motion.stalled > STRAY_TURNS_BACK {
            (motion.stalled, journey.barred) = (0.0, (motion.leg.0 - agents.place(index).point).normalize_or_zero());
        }
        let exit =
            ground.way_out(agents.position(index), agents.radius(index), target, journey.barred, &mut self.escape);
        let aim = exit.map_or(agents.place(index), |exit| exit.aim);
        let motion = self.motion_mut(agents, index);
        motion.task.apply(Transition::LoseGround);
        motion.leg = (aim.point, aim.height);
    }

    /// Sends a stalled walker who touches an obstacle back under it, if it or somebody beside it is squeezed: more have
    /// come out into a nook than it holds. Returns whether that is so.
    pub(super) fn back_under_obstacle(&mut self, agents: &mut Agents, index: usize, ground: &Ground) -> bool {
        let (place, radius) = (agents.place(index), agents.radius(index));
        let reach = ground.clearance(radius) + TOUCHING;
        let (mut rim, room) = ([Wall::default()], ground.wall_distance(place, reach));
        let is_squeezed = |other: usize| {
            let least = SQUEEZED * ground.clearance(agents.radius(other));
            let is_walking = self.task(other).is_on_ground() && self.task(other).is_under_way();
            is_walking && ground.wall_distance(agents.place(other), least) < least
        };
        let mut is_overfull = is_squeezed(index);
        if self.motions[index].stalled > WEDGED_AFTER {
            agents.visit_bodies(place.position(), 3.0 * radius, |other| is_overfull |= is_squeezed(other));
        }
        let is_under = self.task(index).is_on_ground()
            && is_overfull
            && room < reach
            && ground.mesh.rim_near(place.triangle, place.point, room + 1e-3, &mut rim) == 0;
        if is_under {
            let course = self.motions[index].direction(place.point);
            self.go_stray(agents, index, ground);
            self.journeys[index].barred = course;
            self.go_stray(agents, index, ground);
        }
        is_under
    }

    pub(super) fn check_footing_of_stray(&mut self, agents: &mut Agents, index: usize, ground: &Ground, clock: &Clock) {
        let on_ground = |position: Vec3| {
            let (place, _) = ground.nearest_on(None, position);
            (place.point == position.truncate() && (place.height - position.z).abs() < 0.05).then_some(place)
        };
        // One who is only under an obstacle is not pushed over the ground's edge on the way out.
        let walked =
            on_ground(agents.pose(index).before.0).map(|from| ground.slide_under(from, agents.place(index).point));
        if let Some(place) = walked.or_else(|| on_ground(agents.position(index))) {
            self.relocate(agents, index, place);
            // Its way may lead over open ground that is too narrow for it.
            let motion = &self.motions[index];
            let is_there = place.point.distance(motion.leg.0) < AT_AIM || motion.stalled > STRAY_GIVES_UP;
            // One who has turned back must not stop in the very nook that it is leaving.
            let may_stop = self.journeys[index].barred == Vec2::ZERO && has_room(agents, index, ground);
            if ground.mesh.is_open(place.triangle) && (is_there || may_stop) {
                return self.check_footing(agents, index, ground);
            }
        }
        let motion = &mut self.motions[index];
        let closing = agents.body(index).velocity.dot((motion.leg.0 - agents.place(index).point).normalize_or_zero());
        let gain = (closing / (0.3 * agents.steering(index).top_speed).clamp(0.01, 0.3)).clamp(-2.0, 2.0);
        motion.stalled = (motion.stalled + clock.step_seconds() * (1.0 - gain)).max(0.0);
        let (journey, now) = (&self.journeys[index], clock.time() as f32);
        if motion.stalled > STRAY_TURNS_BACK && journey.barred != Vec2::ZERO {
            self.shift_stray(agents, index, clock);
        } else if clock.steps.is_multiple_of(STRAY_LOOKS_EVERY) && now >= journey.committed_until {
            self.go_stray(agents, index, ground);
        }
    }

    /// For one who has failed by more ways than one: from elsewhere, other ground is nearest. Side and distance vary,
    /// so that it does not go round the same few places.
    fn shift_stray(&mut self, agents: &mut Agents, index: usize, clock: &Clock) {
        let (place, share) = (agents.place(index), 2.0 * fixed_share(0, agents.id(index), clock.steps) - 1.0);
        let (motion, journey) = (&mut self.motions[index], &mut self.journeys[index]);
        journey.barred = (motion.leg.0 - place.point).normalize_or(journey.barred);
        let aside = journey.barred.perp() * (share + share.signum()) / 2.0;
        let offset = (aside - 0.5 * journey.barred) * STRAY_SHIFT * agents.radius(index);
        let seconds = offset.length() / agents.steering(index).top_speed.max(0.1);
        journey.committed_until = clock.time() as f32 + seconds.min(STRAY_GIVES_UP);
        (motion.leg, motion.stalled) = ((place.point + offset, place.height), 0.0);
    }
}

/// Whether an agent's body fits where it is, or would after stepping back from a wall.
fn has_room(agents: &Agents, index: usize, ground: &Ground) -> bool {
    let (place, clearance) = (agents.place(index), ground.clearance(agents.radius(index)));
    let (clear, fits) = ground.clear_of_walls(place, 0.95 * clearance);
    fits && clear.point.distance(place.point) <= clearance
}
