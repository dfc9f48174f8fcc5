//! Attractors, and how many hold their places.

use super::AttractorDef;
use super::placement::{Spiral, Stand};
use crate::agents::Agents;
use crate::ids::{AttractorId, Table};

/// How an attractor is being used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attendance {
    /// Those who are staying there now.
    pub visitors: u32,
    /// The visitors, and those on their way. It never exceeds the capacity.
    pub occupancy: u32,
    /// Those who wait for a place.
    pub waiting: u32,
    /// The visits that have begun since it was added.
    pub visits: u64,
}

#[derive(Default)]
pub(crate) struct Attractors {
    pub(super) table: Table<AttractorId, Attractor>,
    /// Those that an agent carries, and those that repel.
    pub(super) carried: Vec<AttractorId>,
    pub(super) repellers: Vec<AttractorId>,
}

pub(crate) struct Attractor {
    pub(super) def: AttractorDef,
    /// Its line counts those who wait.
    pub(super) attendance: Attendance,
    pub(super) spiral: Spiral,
}

/// A place at an attractor, held from setting out until the stay ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub attractor: AttractorId,
    pub kind: u32,
    pub stand: Stand,
    /// In seconds.
    pub stay: f32,
    /// The seconds from there to the agent's goal.
    pub onward: f32,
    /// As it was when the agent chose. Those who come later do not change its mind.
    pub vacancy: f32,
    /// World times. The second is set on arrival.
    pub booked: f64,
    pub ends: Option<f64>,
}

impl Visit {
    /// The seconds that it has yet to stay, at a world time.
    pub fn stay_left(&self, now: f64) -> f32 {
        self.ends.map_or(self.stay, |ends| (ends - now) as f32)
    }
}

impl Attractor {
    pub fn def(&self) -> &AttractorDef {
        &self.def
    }

    pub fn attendance(&self) -> Attendance {
        self.attendance
    }

    pub fn occupancy(&self) -> u32 {
        self.attendance.occupancy
    }
}

impl Attractors {
    pub fn table(&self) -> &Table<AttractorId, Attractor> {
        &self.table
    }

    pub fn carried(&self) -> &[AttractorId] {
        &self.carried
    }

    pub fn repellers(&self) -> &[AttractorId] {
        &self.repellers
    }

    pub fn is_carried(&self, id: AttractorId) -> bool {
        self.table.find(id).is_some_and(|attractor| attractor.def.carrier.is_some())
    }

    pub fn insert(&mut self, def: AttractorDef) -> AttractorId {
        let id = self.table.insert(Attractor { def, attendance: Attendance::default(), spiral: Spiral::default() });
        self.relist(id);
        id
    }

    pub fn redefine(&mut self, id: AttractorId, def: AttractorDef) {
        if let Some(attractor) = self.table.find_mut(id) {
            attractor.def = def;
        }
        self.relist(id);
    }

    /// Nobody may hold or wait for a place there.
    pub fn remove(&mut self, id: AttractorId) {
        self.table.remove(id).ok();
        self.relist(id);
    }

    fn relist(&mut self, id: AttractorId) {
        let (is_carried, repels) = (self.is_carried(id), self.table.find(id).is_some_and(|own| own.def.strength < 0.0));
        for (list, belongs) in [(&mut self.carried, is_carried), (&mut self.repellers, repels)] {
            list.retain(|&other| other != id);
            list.extend(belongs.then_some(id));
        }
    }

    /// Moves an attractor to its carrier. Returns whether there still is one.
    pub fn follow_carrier(&mut self, id: AttractorId, agents: &Agents) -> bool {
        let Some(Attractor { def, .. }) = self.table.find_mut(id) else { return false };
        let carrier = def.carrier.and_then(|carrier| agents.find(carrier));
        carrier.inspect(|carrier| def.position = agents.position(carrier.index)).is_some()
    }

    /// Counts one more as on the way. Returns the attractor's kind.
    pub fn book(&mut self, id: AttractorId) -> Option<u32> {
        let attractor = self.table.find_mut(id)?;
        attractor.attendance.occupancy += 1;
        Some(attractor.def.kind)
    }

    pub fn count_arrival(&mut self, id: AttractorId) {
        if let Some(attractor) = self.table.find_mut(id) {
            attractor.attendance.visitors += 1;
            attractor.attendance.visits += 1;
        }
    }

    /// Undoes the booking and any arrival. The stand must be given back as well.
    pub fn release(&mut self, visit: &Visit) {
        if let Some(attractor) = self.table.find_mut(visit.attractor) {
            attractor.attendance.occupancy -= 1;
            attractor.attendance.visitors -= u32::from(visit.ends.is_some());
        }
    }
}
