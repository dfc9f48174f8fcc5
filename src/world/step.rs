//! Turns frame times into fixed steps, and lists the phases of one.

use super::World;
use super::timings::{Stopwatch, Timings};
use crate::error::{Result, check_range};
use crate::parallel::install;
use crate::voronoi::Compute;

/// Below this many agents, waking other threads costs more than they save.
const PARALLEL_FROM: usize = 1024;
/// The most steps' budgets that preparing a world may use.
const PREPARATION: u32 = 5000;

impl World {
    /// Advances by a frame of `dt` seconds, 0 or more, and returns the number of inner steps that took.
    ///
    /// The world keeps up to one step ahead of the host, and read-back interpolates to the host's time. Time
    /// beyond [`max_steps_per_call`](crate::WorldDef::max_steps_per_call) is dropped.
    pub fn step(&mut self, dt: f32) -> Result<u32> {
        if !(dt >= 0.0 && dt.is_finite()) {
            check_range("dt", dt, 0.0, 1e30)?;
        }
        let (steps, lead) = self.clock.steps_for(dt, self.def.max_steps_per_call);
        (0..steps).for_each(|_| self.step_once());
        self.clock.lead = lead;
        Ok(steps)
    }

    /// Takes exactly one inner step; read-back then shows its end. For hosts with a fixed rate of their own.
    pub fn step_once(&mut self) {
        self.timings = match self.workers.pool.clone().filter(|_| self.agents.len() >= PARALLEL_FROM) {
            Some(pool) => install(&pool.threads, || self.run_phases(true)),
            None => self.run_phases(false),
        };
        self.clock.lead = 0.0;
    }

    /// Each phase reads what the earlier ones left. Those that take `parallel` write only each agent's own state,
    /// and leave a signal for whatever touches shared state.
    fn run_phases(&mut self, parallel: bool) -> Timings {
        let (mut watch, mut timings) = (Stopwatch::start(), Timings::default());
        let (level, dt, now) = (self.workers.level, self.clock.step_seconds(), self.clock.time());

        self.terrain.toggle_obstacles(now);
        self.apply_edits();
        let (mut population, spawners) = self.population_and_spawners();
        spawners.run(&mut population);
        timings.changes = watch.lap();

        self.population().direct(|arbiter| arbiter.attend_to_needs());
        self.make_decisions();
        timings.deciding = watch.lap();

        self.population().direct(|arbiter| arbiter.pursue());
        self.locomotion.measure_queues(&self.agents, &mut self.terrain, &self.clock, &mut self.random);
        self.plan_routes();
        timings.routing = watch.lap();

        self.locomotion.follow_routes(&mut self.agents, &self.terrain, &self.places, &self.clock, level, parallel);
        timings.following = watch.lap();

        let compute = Compute { level, pool: self.workers.compute().pool.filter(|_| parallel) };
        self.behavior.steer_groups(&self.agents, &self.locomotion, self.terrain.ground(), &self.clock, compute);
        self.behavior.adjustments().for_each(|adjustment| self.locomotion.adjust(&mut self.agents, adjustment));
        timings.groups = watch.lap();

        self.population().direct(|arbiter| arbiter.shun_repellers());
        self.population().direct(|arbiter| arbiter.lead_past_lines());
        self.locomotion.seat_people(&mut self.agents, self.terrain.ground(), dt);
        self.locomotion.skirt_arrival_crowds(&mut self.agents, self.terrain.ground(), dt);
        self.locomotion.recover(&mut self.agents, &self.terrain, &self.clock);
        self.locomotion.dodge_obstacles(&mut self.agents, &self.terrain, dt);
        if let Some((patches, forecast)) = self.background.forecast(&self.clock) {
            self.locomotion.avoid_background(&mut self.agents, patches, forecast, level, parallel);
        }
        timings.hazards = watch.lap();

        self.agents.sort(parallel);
        timings.sorting = watch.lap();

        self.agents.steer(level, parallel, dt);
        timings.steering = watch.lap();

        self.clock.steps += 1;
        let ground = self.terrain.ground();
        timings.active_agents =
            self.locomotion.move_agents(&mut self.agents, ground, &self.places, dt, level, parallel);
        self.locomotion.cross_links(&mut self.agents, ground, &mut self.events, &self.clock);
        self.terrain.carry_obstacles(dt);
        timings.moving = watch.lap();

        self.answer_reports();
        timings.arrivals = watch.lap();
        Timings { total: watch.total, ..timings }
    }

    fn apply_edits(&mut self) {
        if let Some(areas) = self.background.take_costly_areas(&self.clock) {
            self.terrain.set_crowded_areas(areas);
        }
        self.locomotion.cut_footprints(
            &self.agents,
            &mut self.background,
            &mut self.terrain,
            &self.clock,
            self.workers.level,
        );
        self.commit_edits();
        self.locomotion.review_routes(&self.agents, &mut self.terrain, self.def.route_budget);
    }

    fn make_decisions(&mut self) {
        self.population().direct(|arbiter| arbiter.carry_attractors());
        self.behavior.run_schedules(self.clock.time());
        self.population().direct(|arbiter| arbiter.ring_alarms());
        if !self.behavior.has_decisions_to_make() {
            return;
        }
        let reserve = self.behavior.open_budget(self.agents.len(), self.def.route_budget);
        self.decide_while_budget_lasts(reserve);
        // While routes have little to do, those who stand undecided have most of that budget too.
        if let Some(loan) = self.locomotion.spare_work(self.def.route_budget).filter(|_| self.behavior.is_pressed()) {
            self.behavior.borrow_work(loan);
            self.decide_while_budget_lasts(i64::MAX);
            self.locomotion.charge(self.behavior.settle_loan(loan));
        }
    }

    /// One at a time, since a follower looks where its leader has just been sent.
    fn decide_while_budget_lasts(&mut self, reserve: i64) {
        let mut population = self.population();
        while population.direct(|arbiter| arbiter.decide_next(reserve)) {}
    }

    fn plan_routes(&mut self) {
        self.locomotion.plan_routes(
            &mut self.agents,
            self.terrain.map(),
            &self.places,
            self.clock.time(),
            self.def.route_budget,
        );
    }

    fn answer_reports(&mut self) {
        let (mut all, mut from) = (self.population(), 0);
        while let Some(report) =
            all.locomotion.next_report(from, all.agents, all.terrain, all.places, all.events, all.clock)
        {
            all.direct(|arbiter| arbiter.hear(report));
            all.locomotion.close(all.agents, report);
            from = report.index;
        }
        // Only now, since removal reorders the agents.
        while let Some(id) = all.locomotion.next_leaver() {
            all.agents.find(id).into_iter().for_each(|agent| all.remove(agent));
        }
    }

    /// Makes the decisions and finds the routes that the next steps would otherwise spread over their budgets. Call it
    /// behind a loading screen after spawning a crowd with desires, so that everybody sets out in the first step. It
    /// does at most 5,000 steps' worth of that work, and no time passes.
    pub fn prepare(&mut self) {
        self.apply_edits();
        for _ in 0..PREPARATION {
            self.make_decisions();
            self.plan_routes();
            if !self.behavior.has_decisions_to_make() && !self.locomotion.has_routes_to_find() {
                break;
            }
        }
    }

    /// What the last inner step cost, by phase.
    pub fn timings(&self) -> Timings {
        self.timings
    }

    /// How often a stalled agent has needed the last resort, a new route or a turn, since the world was made. A count
    /// that keeps rising marks a place that is too tight for its traffic.
    pub fn recovery_count(&self) -> u64 {
        self.locomotion.recovery_count()
    }

    /// Simulated seconds at the end of the last inner step.
    pub fn time(&self) -> f64 {
        self.clock.time()
    }

    /// Inner steps taken so far.
    pub fn step_count(&self) -> u64 {
        self.clock.steps
    }

    pub(crate) fn step_rate(&self) -> u32 {
        self.clock.rate
    }
}
