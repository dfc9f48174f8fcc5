//! Each agent's desires and deadline, and what changes them: the host, visits, and schedules.

use std::collections::BTreeMap;

use super::equations::desire_after_visit;
use super::{Desire, ScheduleDef};
use crate::agents::PerAgent;
use crate::error::{Result, check_range};
use crate::ids::{AgentId, AttractorId, ScheduleId, Table};

/// How strongly a goal draws an agent away from attractors, unless the host says otherwise.
pub(crate) const DESTINATION_DESIRE: f32 = 0.05;
/// The visits that an agent remembers.
pub(crate) const MEMORY: usize = 64;
pub(super) const MAX_SCHEDULES: usize = 4096;
const MAX_EFFECTS: usize = 1 << 20;
/// What a visit does to the desire for its own kind, unless the host has said otherwise.
const SATIATION: f32 = -0.5;
/// A desire that a visit lowers to less than this is spent.
const SPENT: f32 = 0.01;

#[derive(Default)]
pub(crate) struct Desires {
    pub(super) visitors: PerAgent<Visitor>,
    /// By the kind visited and the kind desired.
    pub(super) effects: BTreeMap<(u32, u32), f32>,
    /// Each with the world time at which it last began, while it is in force.
    pub(super) schedules: Table<ScheduleId, (ScheduleDef, Option<f32>)>,
}

/// One agent's visit state: what it wants, by when, and where it has been.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Visitor {
    pub wants: Vec<Want>,
    pub deadline: Option<f32>,
    /// The seconds that the deadline gave it when it was set.
    pub allowance: f32,
    pub destination_desire: f32,
    /// The attractor of its last visit, and how many it has paid.
    pub last: Option<AttractorId>,
    pub visits: u32,
    /// The attractors of its last visits, the latest last.
    pub seen: Vec<AttractorId>,
    /// An attractor that it could not get to or into, and the world time until which it passes it over.
    pub shunned: Option<(AttractorId, f64)>,
    /// The same for one that it was bound for and has turned from, until it has got somewhere.
    pub turned_from: Option<(AttractorId, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Want {
    pub kind: u32,
    pub weight: f32,
    /// The world time at which its last visit to that kind ended.
    pub satisfied: f32,
}

impl Default for Visitor {
    fn default() -> Self {
        Self {
            wants: Vec::new(),
            deadline: None,
            allowance: 0.0,
            destination_desire: DESTINATION_DESIRE,
            last: None,
            visits: 0,
            seen: Vec::new(),
            shunned: None,
            turned_from: None,
        }
    }
}

impl Visitor {
    pub fn has_plans(&self) -> bool {
        !self.wants.is_empty() || self.deadline.is_some()
    }

    /// Seconds from a world time until its deadline; infinite without one.
    pub fn time_until_due(&self, now: f64) -> f32 {
        self.deadline.map_or(f32::INFINITY, |deadline| (f64::from(deadline) - now) as f32)
    }

    pub fn shuns(&self, attractor: AttractorId, now: f64) -> bool {
        self.shunned.is_some_and(|(other, until)| other == attractor && now < until)
    }

    /// The attractor to which it will not turn back at a world time.
    pub fn renounced(&self, now: f64) -> Option<AttractorId> {
        self.turned_from.filter(|&(_, until)| now < until).map(|(attractor, _)| attractor)
    }

    /// Makes room for all that it will remember, so that no step has to.
    pub fn prepare_memory(&mut self) {
        self.seen.reserve_exact(MEMORY - self.seen.len());
    }

    pub fn remember(&mut self, attractor: AttractorId) {
        if self.seen.len() == MEMORY {
            self.seen.remove(0);
        }
        self.seen.push(attractor);
    }

    /// Returns whether the deadline is another than before.
    pub fn replace_desires(&mut self, desires: &[Desire], deadline: Option<f32>, now: f64) -> bool {
        let old = self.wants.len();
        for &Desire { kind, weight } in desires {
            if self.wants[old..].iter().all(|want| want.kind != kind) {
                let satisfied =
                    self.wants.iter().find(|want| want.kind == kind).map_or(f32::MIN, |want| want.satisfied);
                self.wants.push(Want { kind, weight, satisfied });
            }
        }
        self.wants.drain(..old);
        if !self.wants.is_empty() {
            self.prepare_memory();
        }
        let is_new = std::mem::replace(&mut self.deadline, deadline) != deadline;
        if is_new {
            self.allowance = deadline.map_or(0.0, |deadline| (deadline - now as f32).max(0.0));
        }
        is_new
    }
}

impl Desires {
    #[inline]
    pub fn of(&self, agent: AgentId) -> &Visitor {
        self.visitors.get(agent)
    }

    pub fn of_mut(&mut self, agent: AgentId) -> &mut Visitor {
        self.visitors.entry(agent)
    }

    pub fn remove(&mut self, agent: AgentId) {
        self.visitors.remove(agent);
    }

    pub fn schedules(&self) -> &Table<ScheduleId, (ScheduleDef, Option<f32>)> {
        &self.schedules
    }

    /// A desire's weight under the schedules in force.
    pub fn scheduled(&self, want: &Want) -> f32 {
        let (mut factor, mut boost) = (1.0_f32, 0.0);
        for (_, (def, began)) in self.schedules.iter().filter(|(_, (def, _))| def.kind == want.kind) {
            if let Some(began) = *began {
                factor = (factor * def.factor).min(1e6);
                boost += if want.satisfied < began { def.boost } else { 0.0 };
            }
        }
        ((want.weight + boost) * factor).min(1.0)
    }

    pub fn set_effect(&mut self, visited: u32, desired: u32, rate: Option<f32>) -> Result<()> {
        let Some(rate) = rate else {
            self.effects.remove(&(visited, desired));
            return Ok(());
        };
        check_range("rate", rate, -1.0, 1000.0)?;
        let count = self.effects.len() + usize::from(!self.effects.contains_key(&(visited, desired)));
        check_range("the number of visit effects", count, 0, MAX_EFFECTS)?;
        self.effects.insert((visited, desired), rate);
        Ok(())
    }

    pub fn add_schedule(&mut self, def: &ScheduleDef) -> Result<ScheduleId> {
        self.schedules.check_room(1, MAX_SCHEDULES)?;
        def.check()?;
        Ok(self.schedules.insert((*def, None)))
    }

    pub fn remove_schedule(&mut self, id: ScheduleId) -> Result<()> {
        self.schedules.remove(id).map(drop)
    }

    /// Returns whether any has begun or ended.
    pub fn run_schedules(&mut self, now: f64) -> bool {
        let mut has_changed = false;
        for (_, (def, began)) in self.schedules.iter_mut() {
            let (start, period) = (f64::from(def.start), def.period.map_or(f64::MAX, f64::from));
            let latest = start + ((now - start).max(0.0) / period).floor() * period;
            let in_force = (latest..latest + f64::from(def.end - def.start)).contains(&now).then_some(latest as f32);
            has_changed |= std::mem::replace(began, in_force) != in_force;
        }
        has_changed
    }

    /// Changes an agent's desires after a visit to a kind of attractor.
    pub fn satisfy(&mut self, agent: AgentId, visited: u32, has_goal: bool, now: f64) {
        let Some(Visitor { wants, deadline, .. }) = self.visitors.find_mut(agent) else { return };
        let satiation = if has_goal && deadline.is_none() { -1.0 } else { SATIATION };
        for want in &mut *wants {
            let default = if want.kind == visited { satiation } else { 0.0 };
            let rate = self.effects.get(&(visited, want.kind)).copied().unwrap_or(default);
            let weight = desire_after_visit(want.weight, rate);
            want.weight = if has_goal && rate < 0.0 && weight < SPENT { 0.0 } else { weight };
            want.satisfied = if want.kind == visited { now as f32 } else { want.satisfied };
        }
        // One with nowhere else to be carries on for ever. Only the ratios of its desires matter to its choices.
        if !has_goal && wants.iter().all(|want| want.weight < SPENT) {
            wants.iter_mut().for_each(|want| want.weight *= 32.0);
        }
    }
}
