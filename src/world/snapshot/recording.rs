//! Gathers the systems' records into a world's.

use super::records::{AgentRecord, WorldRecord};
use crate::agents::{BodyRecord, Handle};
use crate::behavior::{BehaviorRecord, IntentionsRecord};
use crate::clock::Clock;
use crate::ids::Listing;
use crate::locomotion::JourneyRecord;
use crate::navigation::TerrainRecord;
use crate::world::{World, WorldDef};

impl World {
    pub(super) fn record(&self) -> WorldRecord {
        // Without `..`, so that a new system does not compile until it is saved or is known to need no saving.
        let Self {
            def: WorldDef { seed, step_rate, max_steps_per_call, route_budget, threads: _, simd: _ },
            clock: Clock { steps, lead, rate: _ },
            random,
            spawners,
            behavior,
            locomotion,
            background,
            places,
            agents,
            events,
            terrain,
            // The restorer's own, or without effect on what agents do.
            workers: _,
            timings: _,
            queries: _,
        } = self;
        let TerrainRecord { cuts, obstacles, links } = terrain.record(locomotion.footprint_keys());
        let BehaviorRecord { settings: behavior, visit_effects, attractors, schedules, groups, lines } =
            behavior.record(places);
        let (regions, spot_rate) = places.record();
        let (settings, numbers) = agents.distinct_settings();
        let living =
            (0..agents.len()).map(|index| (agents.id(index), self.record_agent(agents.handle(index), numbers[index])));
        WorldRecord {
            seed: *seed,
            step_rate: *step_rate,
            max_steps_per_call: *max_steps_per_call,
            route_budget: *route_budget,
            steps: *steps,
            lead: *lead,
            random: random.state(),
            patch_time_offset: background.offset(),
            behavior,
            points_of_interest: locomotion.points_of_interest().to_vec(),
            spot_rate,
            visit_effects,
            cuts,
            regions,
            attractors,
            obstacles,
            links,
            schedules,
            spawners: spawners.record(),
            groups,
            settings,
            agents: Listing { living: living.collect(), retired: agents.retired() },
            crossings: locomotion.record_crossings(),
            events: events.record(),
            lines,
        }
    }

    /// `number` is that of its settings.
    fn record_agent(&self, agent: Handle, number: usize) -> AgentRecord {
        let BodyRecord { position, heading, velocity, settings, user_data, paused, unoriented, seated, haste: _ } =
            self.agents.record(agent.index);
        let JourneyRecord { state, target, finish, settled, outcome, off_ground, focus } =
            self.locomotion.record(agent.index);
        let IntentionsRecord { goal, on_arrival, plans, person } = self.behavior.record_agent(&self.agents, agent);
        AgentRecord {
            position,
            heading,
            velocity,
            settings: number,
            speed: settings.speed,
            radius: settings.radius,
            goal,
            state,
            target,
            finish,
            settled,
            outcome,
            on_arrival,
            user_data,
            paused,
            off_ground,
            unoriented,
            seated,
            focus,
            spawner: self.spawners.source(agent.id),
            plans,
            person,
        }
    }
}
