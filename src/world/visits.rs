//! Attractors, desires and schedules.

use glam::Vec3;

use super::World;
use crate::behavior::{Attendance, AttractorDef, BehaviorSettings, Desire, ScheduleDef, Venue};
use crate::error::{MAX_PLACES, Result, check_range};
use crate::ids::{AgentId, AttractorId, ScheduleId};

impl World {
    /// Adds an attractor.
    pub fn add_attractor(&mut self, def: &AttractorDef) -> Result<AttractorId> {
        self.behavior.attractors().table().check_room(1, MAX_PLACES)?;
        let def = self.check_attractor(def)?;
        Ok(self.request(|arbiter| arbiter.add_attractor(def)))
    }

    /// Changes an attractor. If it has moved, its visits end and those on their way go to the new place. Any for whom
    /// there is no longer room choose again, as do all if it has changed its kind or lost its pull.
    pub fn set_attractor(&mut self, attractor: AttractorId, def: &AttractorDef) -> Result<()> {
        let def = self.check_attractor(def)?;
        if *self.attractor(attractor)? != def {
            self.request(|arbiter| arbiter.set_attractor(attractor, def));
        }
        Ok(())
    }

    /// Returns it with its position on the ground, or at its carrier.
    fn check_attractor(&self, def: &AttractorDef) -> Result<AttractorDef> {
        def.check()?;
        def.region.map(|region| self.region(region)).transpose()?;
        let position = match def.carrier {
            Some(carrier) => self.agents.position(self.agents.get(carrier)?.index),
            None => self.terrain.snap("position", def.position)?.position(),
        };
        Ok(AttractorDef { position, ..def.clone() })
    }

    /// Removes an attractor. Its visits end, and its visitors choose again.
    pub fn remove_attractor(&mut self, attractor: AttractorId) -> Result<()> {
        self.attractor(attractor)?;
        self.request(|arbiter| arbiter.remove_attractor(attractor));
        Ok(())
    }

    /// An attractor, with its present position on the ground.
    pub fn attractor(&self, attractor: AttractorId) -> Result<&AttractorDef> {
        Ok(self.behavior.attractors().table().get(attractor)?.def())
    }

    /// Every attractor, ordered as [`Self::regions`] are.
    pub fn attractors(&self) -> impl Iterator<Item = AttractorId> + '_ {
        self.behavior.attractors().table().ids()
    }

    /// How many are at an attractor, and how many have been.
    pub fn attendance(&self, attractor: AttractorId) -> Result<Attendance> {
        self.behavior.attendance(attractor)
    }

    /// Where those stand who are in an attractor's line, in metres, from its head.
    pub fn attractor_line(&self, attractor: AttractorId) -> Result<&[Vec3]> {
        self.attractor(attractor).map(|_| self.behavior.line(Venue::Attractor(attractor)))
    }

    /// The settings for influence maps and groups.
    pub fn behavior(&self) -> BehaviorSettings {
        self.behavior.settings()
    }

    /// Changes the settings for influence maps and groups.
    pub fn set_behavior(&mut self, settings: &BehaviorSettings) -> Result<()> {
        self.behavior.set_settings(settings)
    }

    /// Replaces an agent's desires and deadline, in seconds of world time. A stay under way is finished first.
    pub fn set_desires(&mut self, agent: AgentId, desires: &[Desire], deadline: Option<f32>) -> Result<()> {
        let agent = self.agents.get(agent)?;
        Desire::check_all(desires, deadline)?;
        self.request(|arbiter| arbiter.set_desires(agent, desires, deadline));
        Ok(())
    }

    /// An agent's desires as its visits have left them, without the effect of schedules.
    pub fn desires(&self, agent: AgentId) -> Result<impl Iterator<Item = Desire> + '_> {
        let wants = &self.behavior.desires().of(self.agents.get(agent)?.id).wants;
        Ok(wants.iter().map(|want| Desire { kind: want.kind, weight: want.weight }))
    }

    /// The world time by which an agent wants to be at its goal.
    pub fn deadline(&self, agent: AgentId) -> Result<Option<f32>> {
        self.agents.get(agent).map(|_| self.behavior.desires().of(agent).deadline)
    }

    /// Changes how strongly an agent's goal draws it away from attractors, 0 to 1.
    pub fn set_destination_desire(&mut self, agent: AgentId, desire: f32) -> Result<()> {
        let agent = self.agents.get(agent)?;
        check_range("destination_desire", desire, 0.0, 1.0)?;
        self.request(|arbiter| arbiter.set_destination_desire(agent, desire));
        Ok(())
    }

    /// Sets the share, -1 to 1,000, by which a visit to one kind of attractor changes the desire for a kind.
    ///
    /// `None` restores the default. That is 0 for another kind and -0.5 for the same; or -1 for the same if the agent
    /// has a goal but no deadline, so that it visits each kind once and then goes.
    pub fn set_visit_effect(&mut self, visited: u32, desired: u32, rate: Option<f32>) -> Result<()> {
        self.behavior.set_visit_effect(visited, desired, rate)
    }

    /// Adds a schedule. Those that overlap all apply.
    pub fn add_schedule(&mut self, def: &ScheduleDef) -> Result<ScheduleId> {
        self.behavior.add_schedule(def, self.clock.time())
    }

    /// Removes a schedule.
    pub fn remove_schedule(&mut self, schedule: ScheduleId) -> Result<()> {
        self.behavior.remove_schedule(schedule)
    }

    /// A schedule as it was described.
    pub fn schedule(&self, schedule: ScheduleId) -> Result<&ScheduleDef> {
        Ok(&self.behavior.desires().schedules().get(schedule)?.0)
    }

    /// Every schedule, ordered as [`Self::regions`] are.
    pub fn schedules(&self) -> impl Iterator<Item = ScheduleId> + '_ {
        self.behavior.desires().schedules().ids()
    }
}
