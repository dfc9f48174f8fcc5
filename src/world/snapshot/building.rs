//! Hands a world's records to its systems, which refuse those on which a later call could go wrong.

use rand::SeedableRng;

use super::records::{AgentRecord, WorldRecord};
use crate::agents::{AgentSettings, BodyRecord, Events};
use crate::behavior::{Behavior, BehaviorRecord, IntentionsRecord};
use crate::error::{Error, Result, check_range};
use crate::ids::{AgentId, Id, Listing, about};
use crate::locomotion::JourneyRecord;
use crate::navigation::{Cut, Ground, Terrain, TerrainRecord};
use crate::places::Places;
use crate::random::Random;
use crate::spawning::Spawners;
use crate::world::{World, WorldDef};

/// Ten thousand years at the default rate.
const MAX_STEPS: u64 = 1 << 43;

impl World {
    /// Becomes the recorded world on a bare ground, and keeps its threads. It is not fit to step until it has adopted
    /// working state, or has [resumed](Self::resume) with the cuts that this returns.
    pub(super) fn load(&mut self, ground: Ground, record: WorldRecord) -> Result<Vec<Cut>> {
        let WorldRecord { seed, step_rate, max_steps_per_call, route_budget, steps, lead, .. } = record;
        let def = WorldDef { seed, step_rate, max_steps_per_call, route_budget, ..self.def };
        let blank = Self::new(&WorldDef { threads: 1, ..def }, ground.clone())?;
        *self = Self { def, workers: self.workers.clone(), random: Random::from_seed(record.random), ..blank };
        check_range("steps", steps, 0, MAX_STEPS)?;
        check_range("lead", lead, -1.0, 1.0)?;
        self.clock.steps = steps;
        self.clock.lead = lead;

        let WorldRecord {
            cuts,
            obstacles,
            links,
            behavior: settings,
            visit_effects,
            attractors,
            schedules,
            groups,
            lines,
            ..
        } = record;
        let (terrain, cuts) = Terrain::from_record(ground, TerrainRecord { cuts, obstacles, links })?;
        self.terrain = terrain;
        self.places = Places::from_record(&mut self.terrain, record.regions, record.spot_rate)?;
        self.behavior = Behavior::from_record(
            BehaviorRecord { settings, visit_effects, attractors, schedules, groups, lines },
            &self.places,
        )?;
        self.spawners = Spawners::from_record(record.spawners)?;
        self.load_agents(record.agents, &record.settings)?;
        self.events = Events::from_record(record.events, self.agents.len())?;
        self.locomotion.set_points_of_interest(&record.points_of_interest)?;
        self.locomotion.restore_crossings(&mut self.agents, record.crossings)?;
        self.behavior.finish_restoring(&self.agents, &self.places)?;
        self.places.free_unclaimed(&self.behavior.claims(&self.agents))?;
        Ok(cuts)
    }

    fn load_agents(&mut self, agents: Listing<AgentId, AgentRecord>, settings: &[AgentSettings]) -> Result<()> {
        let Listing { living, retired } = agents;
        let (ids, slots) = (living.iter().map(|&(id, _)| id).collect(), living.len() + retired.len());
        self.agents.check_room(living.len())?;
        self.population().reserve(living.len());
        for (id, record) in living {
            // Systems keep lists by slot, which a wild id would blow up.
            let loaded =
                check_range("its slot", id.slot(), 0, slots - 1).and_then(|()| self.load_agent(id, record, settings));
            loaded.map_err(about(id))?;
        }
        self.agents.restore_ids(ids, retired)
    }

    fn load_agent(&mut self, id: AgentId, record: AgentRecord, settings: &[AgentSettings]) -> Result<()> {
        let AgentRecord { position, heading, velocity, speed, radius, user_data, paused, unoriented, .. } = record;
        let AgentRecord {
            state, target, finish, settled, outcome, off_ground, goal, on_arrival, plans, person, ..
        } = record;
        let shared = settings.get(record.settings).ok_or_else(|| Error::invalid("its settings are missing"))?;
        let (settings, haste) =
            (AgentSettings { speed, radius, ..*shared }, plans.as_ref().map_or(1.0, |plans| plans.haste));
        self.agents.push_record(BodyRecord {
            position,
            heading,
            velocity,
            settings,
            user_data,
            haste,
            paused,
            unoriented,
            seated: record.seated,
        })?;
        let place = self.agents.place(self.agents.len() - 1);
        self.locomotion.push_record(
            place,
            JourneyRecord { state, target, finish, settled, outcome, off_ground, focus: record.focus },
        )?;
        if let Some((spawner, category)) = record.spawner {
            self.spawners.set_source(id, spawner, category);
        }
        self.behavior.push_record(&mut self.agents, id, IntentionsRecord { goal, on_arrival, plans, person })
    }

    /// Gets a world going that has only its records: agents find their footing, and ask again for routes and decisions.
    pub(super) fn resume(&mut self, cuts: Vec<Cut>) -> Result<()> {
        self.terrain.resume(cuts)?;
        for index in 0..self.agents.len() {
            let agent = self.agents.handle(index);
            let (velocity, region) = self.behavior.standing_orders(agent);
            self.locomotion.resume_restored(&mut self.agents, index, &mut self.terrain, velocity, region);
            self.population().direct(|arbiter| arbiter.resume_restored(agent));
        }
        Ok(())
    }
}
