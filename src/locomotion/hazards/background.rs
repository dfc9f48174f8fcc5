//! Keeps agents out of the way of the background crowd, which makes way for nobody.

use fearless_simd::Level;
use glam::Vec2;

use crate::agents::Agents;
use crate::locomotion::blocks::{BLOCK, Block};
use crate::locomotion::{Locomotion, Mode};
use crate::patches::{Advice, Forecast, Patches, Prospect, Traveller};
use crate::simd::set_bits;
use crate::steering::{IMMOVABLE, Limit, SteeringState};

/// The avoidance layer that the background crowd is on.
const LAYER: u32 = 1;
/// Seconds without headway after which one whom passers-by have pushed into somebody slips past them.
const WEDGED_AFTER: f32 = 3.0;

impl Locomotion {
    /// `forecast` must have been turned to the crowd's present time.
    pub fn avoid_background(
        &mut self,
        agents: &mut Agents,
        patches: &Patches,
        forecast: &mut Forecast,
        level: Level,
        parallel: bool,
    ) {
        let mut pass = |forecast: &Forecast| {
            let everybody = Block::new(agents, &mut self.motions, &mut self.signals);
            everybody.run(parallel, &|block| avoid(block, patches, forecast, level));
        };
        pass(forecast);
        if forecast.list_missed(patches) {
            pass(forecast);
        }
    }
}

fn avoid(block: &mut Block, patches: &Patches, forecast: &Forecast, level: Level) {
    // Short loops without branches, so that the waits for each agent's memory overlap.
    let (may_concern, mut near) = (Forecast::may_concern(patches), 0);
    for (at, (schedule, body)) in block.schedules.iter().zip(&*block.bodies).enumerate() {
        near |= u64::from((schedule.wait == 0) & may_concern(body.position, body.radius)) << at;
    }
    if near == 0 {
        return;
    }
    let mut travellers = [Traveller::default(); BLOCK];
    for at in set_bits(near) {
        travellers[at] = traveller(block, at);
        // Off the ground there are no routes round anybody.
        let is_trapped = (block.motions[at].task.mode() == Mode::Stray) & (block.motions[at].urged_for > 0);
        let is_exempt =
            is_trapped | (block.presences[at].avoids & LAYER == 0) | (block.steering[at].input.rank >= IMMOVABLE);
        near ^= u64::from(is_exempt) << at;
    }
    for at in set_bits(near) {
        if let Some(prospect) = forecast.prospect(patches, &travellers[at])
            && pick_way(&mut block.steering[at], &travellers[at], &prospect, level)
        {
            block.schedules[at].wake();
        }
    }
}

#[inline]
fn traveller(block: &Block, at: usize) -> Traveller {
    let (motion, body, presence) = (&block.motions[at], &block.bodies[at], &block.presences[at]);
    let SteeringState { input, top_speed, .. } = &block.steering[at];
    let (preferred, is_walking) = (input.preferred_velocity, matches!(motion.task.mode(), Mode::Walking | Mode::Stray));
    let pace = top_speed.min(2.0 * input.remaining);
    Traveller {
        position: body.position.extend(presence.elevation),
        velocity: body.velocity,
        wish: preferred,
        aim: if is_walking && input.remaining > 0.0 { preferred.normalize_or_zero() * pace } else { preferred },
        radius: body.radius,
        stature: presence.stature,
        top_speed: top_speed.max(preferred.length()),
        remaining: input.remaining,
        stalled: if is_walking { motion.stalled } else { 0.0 },
        is_urged: motion.urged_for > 0,
    }
}

/// Returns whether the crowd is in the agent's way.
fn pick_way(steering: &mut SteeringState, own: &Traveller, prospect: &Prospect, level: Level) -> bool {
    let (known, limits) = (steering.limits.count, &mut steering.limits);
    let Advice { detour, nearest } = prospect.advise(level, limits.iter());
    steering.input.preferred_velocity = detour.unwrap_or(own.wish);
    // Making way for other agents must not take it into somebody who makes way for nobody.
    let is_heeded = |&(_, gap, passing): &(Vec2, f32, Vec2)| {
        (gap > 0.0 || own.stalled < WEDGED_AFTER) && !(own.is_urged && passing != Vec2::ZERO)
    };
    if let Some((normal, gap, passing)) = nearest.filter(is_heeded) {
        let closing_in = |seconds: f32| passing.dot(normal) - gap / seconds;
        if limits.count == limits.hard && closing_in(0.12) > -own.top_speed {
            limits.push(Limit { normal, offset: closing_in(0.12).min(0.95 * own.top_speed) }, true);
        }
        if let Some(velocity) = detour {
            limits.push(Limit { normal, offset: closing_in(0.5).min(velocity.dot(normal)) }, false);
        }
    }
    detour.is_some() || limits.count > known
}
