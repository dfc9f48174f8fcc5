//! The phase in which each agent looks along its route, works out its preferred velocity, and notes the walls.

use fearless_simd::Level;
use glam::Vec2;

use super::Locomotion;
use super::blocks::{BLOCK, Block, Row};
use super::braking::brake_for_bends;
use super::columns::{Motion, Signal};
use super::detail::Detail;
use super::links::{LINK_PATIENCE, Lane};
use super::preferred_velocity::{self, Aim, NO_STOP, WALL_TIME};
use super::task::{Finish, Mode, Status};
use super::walls::heed_walls;
use crate::agents::Agents;
use crate::clock::Clock;
use crate::navigation::{Bearing, Follower, Mark, NONE, Routes, Terrain, WIDEST_GAP};
use crate::places::Places;
use crate::simd::{dispatch, set_bits};
use crate::steering::{IMMOVABLE, Limits, PreferredDirection, Presence, SteeringParameters, SteeringState};

/// One who stands further than this from its place, in metres, needs a route to get back.
const FAR_FROM_PLACE: f32 = 2.0;
/// One who has arrived, was pushed away and cannot slip back puts up with this many metres.
const NEAR_PLACE: f32 = 0.75;
/// Within this many metres of a doorway, people put up with a denser crowd.
const HASTE_RANGE: f32 = 4.6;
/// A pursuer is nearly there within this many metres, and two of its widths.
const CLOSE_PURSUIT: f32 = 1.0;

/// The longest stride on uneven ground, as a share of the body's height.
const SLOPE_STRIDE: f32 = 0.3;

/// What the phase reads.
struct Following<'a> {
    level: Level,
    terrain: &'a Terrain,
    places: &'a Places,
    routes: &'a Routes,
    detail: Detail<'a>,
    /// No arrival crowd concerns anybody with further to go, in metres.
    crowd_reach: f32,
    dt: f32,
}

impl Locomotion {
    pub fn follow_routes(
        &mut self,
        agents: &mut Agents,
        terrain: &Terrain,
        places: &Places,
        clock: &Clock,
        level: Level,
        parallel: bool,
    ) {
        let detail = Detail::new(&self.points_of_interest, clock);
        let phase = Following {
            level,
            terrain,
            places,
            routes: &self.routes,
            detail,
            crowd_reach: self.arrival_crowds.reach(),
            dt: clock.step_seconds(),
        };
        Block::new(agents, &mut self.motions, &mut self.signals).run(parallel, &|block| phase.run(block));
    }
}

impl Following<'_> {
    fn run(&self, block: &mut Block) {
        for schedule in &mut *block.schedules {
            *schedule = schedule.counted_down();
        }
        let (mut room, mut free, mut count, mut pursuers) = ([0; BLOCK], [0; BLOCK], 0, 0);
        for &offset in block.due(&mut room) {
            let at = usize::from(offset);
            let (pose, motion) = (&mut block.poses[at], &mut block.motions[at]);
            pose.before = (pose.place.position(), pose.heading);
            if pose.is_held() | (motion.task.mode() == Mode::Crossing) {
                block.schedules[at].steps = 1;
                declare_immovable(block.row(at));
                continue;
            }
            let mut steps = self.detail.steps_at(pose.before.0);
            if steps > 1 {
                steps = steps.min(self.most_steps(motion, &block.steering[at], &block.presences[at]));
            }
            motion.urged_for = motion.urged_for.saturating_sub(1);
            block.schedules[at].steps = steps;
            free[count % BLOCK] = offset;
            count += 1;
            pursuers |= u64::from(motion.pursues) << at;
            if motion.look_in >= steps {
                motion.look_in -= steps;
            } else if motion.task.mode() == Mode::Walking {
                let signal = self.keep_to_route(block.first + at, block.parameters, block.row(at));
                block.signal(at, signal);
            }
        }
        if count == 0 {
            return;
        }
        let free = &free[..count];
        let near_walls =
            dispatch!(self.level, simd => preferred_velocity::form(simd, block, free, self.dt, &aim_without_route));
        set_bits(pursuers).for_each(|at| hold_back(block.row(at)));
        for at in set_bits(near_walls) {
            let time = WALL_TIME.max(f32::from(block.schedules[at].steps) * self.dt);
            heed_walls(self.terrain, block.row(at), time);
        }
    }

    /// The most steps' worth that an agent can safely take at once.
    fn most_steps(&self, motion: &Motion, steering: &SteeringState, presence: &Presence) -> u8 {
        if motion.urged_for > 0 || motion.task.mode() == Mode::Stray {
            1
        } else if self.terrain.ground().is_level() {
            u8::MAX
        } else {
            // Two on a slope ignore each other while one is above the other's head, and must not meet from there.
            ((SLOPE_STRIDE * presence.stature / (steering.top_speed * self.dt)) as u8).max(1)
        }
    }

    #[inline(never)]
    fn keep_to_route(
        &self,
        index: usize,
        parameters: &[SteeringParameters],
        Row { motion, pose, body, steering }: Row,
    ) -> Signal {
        let (ground, place, radius) = (self.terrain.ground(), pose.place, body.radius);
        let follower = Follower {
            crowding: steering.input.crowding,
            lane_keeping: motion.lane_keeping,
            counterflow: (2.0 * motion.counterflow - 0.5).clamp(0.0, 1.0),
            ..Follower::alone(self.terrain, self.routes, place, radius)
        };
        let mut sight = follower.look(&mut motion.route);
        let next = self.routes.ahead(&motion.route).next();
        let mut point = next.map_or(motion.route.end, |waypoint| waypoint.position);
        // An exit or a link is wide: its nearest part will do, if that is in sight.
        let nearer = match (next.map(|waypoint| waypoint.mark), motion.task.finish()) {
            (Some(Mark::Link(key)), _) => {
                let link = self.terrain.links().in_slot(key);
                link.and_then(|(_, def)| Lane::nearest(def, point, place.point, radius)).map(|lane| lane.entrance)
            }
            (None, Finish::Leave(Some(slot))) => {
                self.places.regions().in_slot(slot).map(|(_, region)| region.threshold(place.point).extend(point.z))
            }
            _ => None,
        };
        if let Some((nearer, direct)) = nearer.and_then(|at| Some((at, follower.look_straight(at)?))) {
            point = nearer;
            sight = Some(direct);
        }
        motion.leg = (point.truncate(), next.map_or(0.0, |waypoint| waypoint.remaining));
        let Some(sight) = sight else {
            motion.look_in = 3;
            // Straight at a corner, it could stick on another that lies exactly in line.
            let offset = next.map_or(0.0, |waypoint| waypoint.mark.side()) * ground.clearance(radius);
            motion.bearing = Bearing { pivot: point.truncate(), offset };
            return Signal::LostRoute;
        };
        motion.bearing = sight.bearing;
        motion.bottleneck = sight.narrowest;
        motion.at_gap = sight.narrowest != NONE && ground.mesh.edge(sight.narrowest).width < WIDEST_GAP;
        steering.input.haste = follower
            .distance_to_doorway(sight.narrowest)
            .map_or(0.0, |distance| ((HASTE_RANGE - distance) * 0.7).clamp(0.0, 1.0));
        // Look again before getting halfway to the pivot. The index spreads the looks over the steps.
        let free = place.point.distance(sight.bearing.pivot) - sight.bearing.offset.abs();
        let stride = body.velocity.length().max(0.4 * steering.top_speed) * self.dt;
        let moving_end = motion.task.finish() == Finish::Follow;
        motion.look_in = ((0.5 * free / stride) as u8).min(if moving_end { 1 } else { 8 + index as u8 % 8 });
        let at_link = next.is_some_and(|waypoint| matches!(waypoint.mark, Mark::Link(_)));
        // One who can get no nearer climbs on from where it is.
        let threshold =
            ground.clearance(radius) + 0.2 + if motion.stalled > LINK_PATIENCE { radius + 0.3 } else { 0.0 };
        let acceleration = parameters[steering.parameters as usize].max_acceleration;
        brake_for_bends(self.routes, motion, body, [steering.top_speed, acceleration], self.dt);
        let is_last_leg = next.is_none() && motion.task.has_route();
        if at_link && place.point.distance(motion.leg.0) < threshold {
            Signal::AtLink
        } else if motion.is_outdated && is_last_leg {
            Signal::Outdated
        } else if is_last_leg && !motion.task.leaves() && motion.remaining(place.point) < self.crowd_reach {
            Signal::Approaching
        } else {
            Signal::Nothing
        }
    }
}

/// Nobody makes way for a pursuer who is nearly there, or it would drive away whoever it is after.
fn hold_back(Row { motion, body, steering, .. }: Row) {
    if steering.input.remaining < 4.0 * body.radius + CLOSE_PURSUIT && motion.task.mode() == Mode::Walking {
        body.rank = 0.1;
        motion.insistence = 0.0;
    }
}

fn aim_without_route(block: &mut Block, at: usize) -> Aim {
    let Row { motion, pose, body, steering } = block.row(at);
    match motion.task.mode() {
        Mode::Driven if motion.leg.0 != Vec2::ZERO => {
            let (direction, top_speed) = motion.leg.0.normalize_and_length();
            Aim { direction, top_speed, to_stop: NO_STOP, remaining: 100.0 }
        }
        Mode::Stray => {
            let offset = motion.leg.0 - pose.place.point;
            let (direction, to_stop) = (offset.normalize_or_zero(), offset.length());
            Aim { direction, top_speed: steering.top_speed, to_stop, remaining: to_stop.max(1e-3) }
        }
        mode => {
            let (offset, status) = (motion.route.end.truncate() - pose.place.point, motion.task.status());
            let has_given_up = motion.return_timer <= 0.0;
            let is_content = has_given_up && (status == Status::Idle || offset.length() <= NEAR_PLACE);
            if is_content {
                motion.route.end = pose.place.position();
            }
            let stays = is_content || steering.input.yielding > 0.02 || offset.length() < 0.01;
            let (direction, distance) = if stays { (Vec2::ZERO, 0.0) } else { offset.normalize_and_length() };
            let aim = Aim { direction, top_speed: 0.7 * steering.top_speed, to_stop: distance, remaining: 0.0 };
            let is_in_flight = body.velocity.dot(direction) < 0.0;
            let needs_route = distance > FAR_FROM_PLACE || has_given_up && distance > NEAR_PLACE;
            if needs_route && !is_in_flight && mode == Mode::Standing && status != Status::Moving {
                block.signal(at, Signal::Displaced);
            }
            aim
        }
    }
}

/// Shows others that an agent is held in place, or carried by a link.
fn declare_immovable(Row { motion, pose, body, steering }: Row) {
    if pose.is_held() {
        body.velocity = Vec2::ZERO;
    }
    let direction = if pose.is_held() { Vec2::ZERO } else { motion.direction(pose.place.point) };
    body.preferred_direction = PreferredDirection::unyielding(direction);
    body.rank = IMMOVABLE;
    steering.input.preferred_velocity = body.velocity;
    steering.input.rank = IMMOVABLE;
    steering.limits = Limits::default();
}
