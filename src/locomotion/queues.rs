//! Counts the queues at narrow places, and sends people round those that are not worth waiting in.

use rand::RngExt;

use super::Locomotion;
use super::columns::Motion;
use super::route_queue::Queued;
use super::task::Status;
use crate::agents::Agents;
use crate::clock::Clock;
use crate::geometry::nearest_on_segment;
use crate::navigation::{Ground, NOTICEABLE_WAIT, Terrain, wait_for};
use crate::random::Random;
use crate::steering::SteeringState;

/// Below this share of its speed, an agent is queueing.
const SLOW: f32 = 0.6;
/// What working one's way out of a crowd at a standstill costs, in metres.
const CROSSING: f32 = 20.0;
/// The share of those behind a queue who look for another way each second. Were it all, they would swarm.
const RESTLESS: f32 = 0.15;
/// One who has lost so many of its radii looks for another way.
const SETBACK: f32 = 12.0;
/// Seconds between telling the router of the changes, each of which makes it rebuild its fields.
const REBUILD_EVERY: u64 = 2;

impl Locomotion {
    pub fn measure_queues(&mut self, agents: &Agents, terrain: &mut Terrain, clock: &Clock, random: &mut Random) {
        // A share of the agents in each step, so that no step bears it all.
        let (rate, count) = (u64::from(clock.rate), agents.len());
        let phase = (clock.steps % rate) as usize;
        self.congestion.expect(count);
        for index in count * phase / rate as usize..count * (phase + 1) / rate as usize {
            self.survey_queue(agents, index, terrain.ground(), clock.time(), random);
            self.review_dead_end(agents, index);
            self.review_setback(agents, index);
        }
        if phase + 1 == rate as usize {
            self.congestion.publish(terrain);
            if (clock.steps / rate).is_multiple_of(REBUILD_EVERY) && self.congestion.take_news() {
                self.router.note_changed_queues();
            }
        }
    }

    /// One who has been pushed a long way back may have come out where another way is shorter.
    fn review_setback(&mut self, agents: &Agents, index: usize) {
        let (motion, journey) = (&self.motions[index], &self.journeys[index]);
        if motion.stalled > 0.0 && motion.task.is_on_route() && journey.queued == Queued::No {
            let remaining = motion.remaining(agents.place(index).point);
            if remaining - SETBACK * agents.radius(index) > motion.nearest {
                self.replan_at_leisure(agents, index, remaining - NOTICEABLE_WAIT);
            }
        }
    }

    fn survey_queue(&mut self, agents: &Agents, index: usize, ground: &Ground, now: f64, random: &mut Random) {
        let (motion, journey) = (&self.motions[index], &self.journeys[index]);
        let is_walking = motion.task.is_on_route() && !agents.pose(index).is_held();
        let Some(bottleneck) = motion.bottleneck().filter(|_| is_walking) else { return };
        if motion.pace < SLOW {
            self.congestion.count(ground, bottleneck, motion.task.status() == Status::Blocked);
        }
        let edge = ground.mesh.edge(bottleneck);
        if edge.delay == 0.0 || journey.queued != Queued::No || (now as f32) < journey.committed_until {
            return;
        }
        let (point, is_jammed) = (agents.place(index).point, self.congestion.is_jammed(ground, bottleneck));
        let wait = if is_jammed {
            edge.delay
        } else {
            // Only those in front are waited for: a half circle at three people to the square metre.
            let (from, to) = ground.mesh.ends(bottleneck);
            let distance = point.distance(nearest_on_segment(from, to, point));
            let ahead = 3.0 * distance * (edge.width + 1.5 * distance);
            // Getting across a crowd to another way is as slow as the crowd is.
            let crossing = CROSSING * (1.0 - motion.pace.max(0.0)) * agents.steering(index).input.crowding;
            edge.delay.min(wait_for(ahead, edge.width)) - crossing
        };
        if wait > NOTICEABLE_WAIT && (random.random::<f32>() < RESTLESS || is_jammed) {
            self.replan_at_leisure(agents, index, motion.remaining(point) + 0.7 * wait - NOTICEABLE_WAIT / 2.0);
        }
    }
}

pub(super) fn is_queueing(motion: &Motion, steering: &SteeringState) -> bool {
    motion.pace < SLOW && steering.input.crowding > 0.5
}
