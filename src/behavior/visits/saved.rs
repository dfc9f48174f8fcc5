//! This model's part of a snapshot, and its invariants.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::attractors::Attractor;
use super::desires::{MAX_SCHEDULES, Want};
use super::placement::{Spiral, SpiralPlace};
use super::travel::{Leg, Travel};
use super::{Attendance, AttractorDef, Attractors, Desires, ScheduleDef, Stand, Survey, Visit};
use crate::agents::Agents;
use crate::behavior::lines::{Lines, QueueRecord, Venue};
use crate::error::{MAX_PLACES, Result, check_range, ensure};
use crate::geometry::{SharedSort, Sorted};
use crate::ids::{AgentId, AttractorId, Id, Listing, ScheduleId, Table, about};
use crate::navigation::{Map, Request, Router, Terrain};
use crate::places::Reservation;
use crate::ranges::{check_points, check_times, paired};
use crate::stored::{MUCH_WORK, up_to};

/// The most places on all attractors' spirals together.
const MAX_SPIRAL_PLACES: usize = 1 << 26;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AttractorRecord {
    def: AttractorDef,
    visits: u64,
    queue: QueueRecord,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ScheduleRecord {
    def: ScheduleDef,
    /// The world time at which it came into force, if it is.
    began: Option<f32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct WantRecord {
    kind: u32,
    weight: f32,
    /// The world time at which its last visit to that kind ended.
    satisfied: f32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct VisitRecord {
    attractor: AttractorId,
    kind: u32,
    stand: StandRecord,
    /// In seconds: the stay, and the walk from there to the goal.
    stay: f32,
    onward: f32,
    vacancy: f32,
    /// World times. The second is set on arrival.
    booked: f64,
    ends: Option<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StandRecord {
    Spot(Reservation),
    Spiral(usize),
    Loose(Vec3),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct WorkingAttractors {
    spirals: Vec<Spiral>,
    carried: Vec<AttractorId>,
    repellers: Vec<AttractorId>,
}

/// The rest of a survey lasts for one decision.
#[derive(Serialize, Deserialize)]
pub(crate) struct WorkingSurvey {
    router: Router,
    budget: i64,
    asker: Option<AgentId>,
    known: Vec<(Leg, f32)>,
    paused: Option<(Leg, Request)>,
}

impl WantRecord {
    pub fn new(&Want { kind, weight, satisfied }: &Want) -> Self {
        Self { kind, weight, satisfied }
    }

    pub fn restore(self) -> Result<Want> {
        let Self { kind, weight, satisfied } = self;
        check_range("a desire's weight", weight, 0.0, 1.0)?;
        check_range("when a desire was satisfied", satisfied, f32::MIN, f32::MAX)?;
        Ok(Want { kind, weight, satisfied })
    }
}

impl VisitRecord {
    pub fn new(Visit { attractor, kind, stand, stay, onward, vacancy, booked, ends }: Visit) -> Self {
        let stand = match stand {
            Stand::Spot(reservation) => StandRecord::Spot(reservation),
            Stand::Spiral(number) => StandRecord::Spiral(number),
            Stand::Loose(point) => StandRecord::Loose(point),
        };
        Self { attractor, kind, stand, stay, onward, vacancy, booked, ends }
    }

    pub fn restore(self) -> Result<Visit> {
        let Self { attractor, kind, stand, stay, onward, vacancy, booked, ends } = self;
        ensure!(up_to(f32::MAX, [stay, onward]) && up_to(1.0, [vacancy]), "its visit is out of range");
        check_times("the time of its visit", ends.into_iter().chain([booked]))?;
        let stand = match stand {
            StandRecord::Spot(reservation) => Stand::Spot(reservation),
            StandRecord::Spiral(number) => Stand::Spiral(number),
            StandRecord::Loose(point) => check_points("its place", [point]).map(|()| Stand::Loose(point))?,
        };
        Ok(Visit { attractor, kind, stand, stay, onward, vacancy, booked, ends })
    }
}

/// The kind visited, the kind desired, and the rate.
type EffectRecord = (u32, u32, f32);

impl Desires {
    /// The visit effects, and the schedules. Visitors are saved with their agents.
    pub fn record(&self) -> (Vec<EffectRecord>, Listing<ScheduleId, ScheduleRecord>) {
        let effects = self.effects.iter().map(|(&(visited, desired), &rate)| (visited, desired, rate)).collect();
        (effects, self.schedules.to_listing(|&(def, began)| ScheduleRecord { def, began }))
    }

    pub fn from_record(effects: Vec<EffectRecord>, schedules: Listing<ScheduleId, ScheduleRecord>) -> Result<Self> {
        let schedules = Table::from_listing(schedules, MAX_SCHEDULES, |ScheduleRecord { def, began }| {
            def.check().and(check_times("began", began.map(f64::from))).map(|()| (def, began))
        })?;
        let mut desires = Self { schedules, ..Self::default() };
        effects
            .into_iter()
            .try_for_each(|(visited, desired, rate)| desires.set_effect(visited, desired, Some(rate)))?;
        Ok(desires)
    }

    pub fn validate(&self, agents: &Agents) -> Result<()> {
        self.schedules.validate().and(self.visitors.validate("desires", agents))
    }
}

impl Attractors {
    pub fn record(&self, lines: &Lines) -> Listing<AttractorId, AttractorRecord> {
        let mut listing = self.table.to_listing(|Attractor { def, attendance, spiral: _ }| AttractorRecord {
            def: def.clone(),
            visits: attendance.visits,
            queue: Vec::new(),
        });
        listing.living.iter_mut().for_each(|(id, record)| record.queue = lines.of(Venue::Attractor(*id)).record());
        listing
    }

    /// They are empty until [`Self::restore_visits`].
    pub fn from_record(mut listing: Listing<AttractorId, AttractorRecord>, lines: &mut Lines) -> Result<Self> {
        let queues: Vec<_> = listing.living.iter_mut().map(|(id, own)| (*id, std::mem::take(&mut own.queue))).collect();
        let table = Table::from_listing(listing, MAX_PLACES, |AttractorRecord { def, visits, queue: _ }| {
            // Its carrier may have taken it anywhere.
            check_points("position", [def.position])?;
            AttractorDef { position: Vec3::ZERO, ..def.clone() }.check()?;
            check_range("visits", visits, 0, 1 << 62)?;
            Ok(Attractor { def, attendance: Attendance { visits, ..Attendance::default() }, spiral: Spiral::default() })
        })?;
        queues.into_iter().try_for_each(|(id, queue)| lines.of_mut(Venue::Attractor(id)).restore(queue))?;
        let [carried, repellers] = lists(&table);
        Ok(Self { table, carried, repellers })
    }

    /// Gives attractors their occupancy, and their spirals the places that are taken.
    pub fn restore_visits(&mut self, visits: &[(AgentId, Visit)]) -> Result<()> {
        let mut room = MAX_SPIRAL_PLACES;
        let mut restore = |visit: &Visit| {
            let Attractor { attendance, spiral, .. } = self.table.get_mut(visit.attractor)?;
            attendance.occupancy += 1;
            attendance.visitors += u32::from(visit.ends.is_some());
            let Stand::Spiral(number) = visit.stand else { return Ok(()) };
            check_range("its place on a spiral", number, 0, spiral.places.len() + room)?;
            let more = (number + 1).saturating_sub(spiral.places.len());
            room = room.saturating_sub(more);
            spiral.places.resize(spiral.places.len() + more, SpiralPlace::Free);
            let former = std::mem::replace(&mut spiral.places[number], SpiralPlace::Taken);
            ensure!(former == SpiralPlace::Free, "its place on a spiral is another's");
            Ok(())
        };
        visits.iter().try_for_each(|(agent, visit)| restore(visit).map_err(about(*agent)))
    }

    /// Each attractor's counts and spiral are those of the agents who visit it.
    pub fn validate(&self, visits: &[(AgentId, Visit)]) -> Result<()> {
        self.table.validate()?;
        for (list, due) in [&self.carried, &self.repellers].into_iter().zip(lists(&self.table)) {
            let is_right = Sorted::from_iter(list.iter().copied()) == Sorted::from_iter(due);
            ensure!(is_right, "the lists of carried and repelling attractors are out of date");
        }
        let (mut counts, mut taken) = (vec![[0; 3]; self.table.slot_count()], Vec::new());
        for &(agent, Visit { attractor: id, stand, ends, .. }) in visits {
            let places = &self.table.get(id).map_err(about(agent))?.spiral.places;
            let [occupancy, visitors, on_spiral] = &mut counts[id.slot()];
            *occupancy += 1;
            *visitors += u32::from(ends.is_some());
            if let Stand::Spiral(number) = stand {
                let is_own = places.get(number) == Some(&SpiralPlace::Taken);
                ensure!(is_own, "agent {:#x} has a place on a spiral that is not its own", agent.to_bits());
                *on_spiral += 1;
                taken.push((id, number));
            }
        }
        ensure!(!Sorted::from_iter(taken).has_repeats(), "two agents have one place on a spiral");
        for (id, Attractor { attendance, spiral, def: _ }) in self.table.iter() {
            let on_spiral = spiral.places.iter().filter(|&&place| place == SpiralPlace::Taken).count() as u32;
            ensure!(
                counts[id.slot()] == [attendance.occupancy, attendance.visitors, on_spiral],
                "attractor {:#x} miscounts its visitors: {attendance:?}",
                id.to_bits()
            );
        }
        Ok(())
    }

    pub fn working(&self) -> WorkingAttractors {
        let spirals = self.table.iter().map(|(_, attractor)| attractor.spiral.clone()).collect();
        WorkingAttractors { spirals, carried: self.carried.clone(), repellers: self.repellers.clone() }
    }

    pub fn adopt(&mut self, WorkingAttractors { spirals, carried, repellers }: WorkingAttractors) -> Option<()> {
        paired(self.table.iter_mut(), spirals)?.for_each(|((_, attractor), spiral)| attractor.spiral = spiral);
        self.carried = carried;
        self.repellers = repellers;
        Some(())
    }
}

/// The attractors that are carried, and those that repel.
fn lists(table: &Table<AttractorId, Attractor>) -> [Vec<AttractorId>; 2] {
    let tests: [fn(&AttractorDef) -> bool; 2] = [|def| def.carrier.is_some(), |def| def.strength < 0.0];
    tests.map(|test| table.iter().filter(|(_, own)| test(&own.def)).map(|(id, _)| id).collect())
}

impl Survey {
    pub fn working(&self, terrain: &Terrain) -> WorkingSurvey {
        let Travel { router, budget, asker, known, paused, flood: _ } = &self.travel;
        let mut known: Vec<_> = known.iter().map(|(&leg, &length)| (leg, length)).collect();
        known.shared_sort_by_key(|&(leg, _)| leg);
        WorkingSurvey {
            router: terrain.essentials_of(router),
            budget: *budget,
            asker: *asker,
            known,
            paused: paused.filter(|_| !terrain.is_network_pending()),
        }
    }

    pub fn adopt(
        &mut self,
        map: Map,
        WorkingSurvey { router, budget, asker, known, paused }: WorkingSurvey,
    ) -> Option<()> {
        let is_sound = (-MUCH_WORK..MUCH_WORK).contains(&budget)
            && known.iter().all(|&(_, length)| length >= 0.0)
            && paused.is_none_or(|(_, request)| request.is_sound(map));
        let (router, known) = (router.checked(map).filter(|_| is_sound)?, known.into_iter().collect());
        self.travel = Travel { router, budget, asker, known, paused, flood: Default::default() };
        Some(())
    }
}
