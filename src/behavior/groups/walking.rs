//! The phase in which groups share out the ground, and work out how their members should turn and pace themselves.
//!
//! Sites and cells are found in every step. The rest each group does in one step of several, in turn with the others.

use glam::{DVec2, Vec2};

use super::muster::{Chore, Formation, Walkers};
use super::{Company, Groups, Lookout, Member, Party};
use crate::clock::Clock;
use crate::heights::STOREY;
use crate::ids::{AgentId, Id};
use crate::locomotion::Adjustment;
use crate::navigation::Place;
use crate::parallel::for_chunks;
use crate::voronoi::{Compute, Diagram};

/// How often a group steers its members, per second.
const STEERING_RATE: u32 = 10;
/// It does each greater chore on one in this many of the times that it does the one before.
const RARER: u64 = 3;
/// Groups per task.
const TASK: usize = 128;
/// Each storey's sites are moved this far along x, in metres, so that one diagram serves all.
const STOREY_OFFSET: f64 = 100_000.0;

#[derive(Default)]
pub(crate) struct Formations {
    /// By the group's slot.
    pub(super) all: Vec<Formation>,
    pub(super) diagram: Diagram,
    /// Kept for their memory.
    sites: Vec<DVec2>,
    radii: Vec<f64>,
    parties: Vec<Party>,
    lookout: Lookout,
}

/// Groups share out the ground with those on the same one.
pub(super) fn storey(height: f32) -> f32 {
    (height / STOREY).round()
}

pub(super) fn site_in_diagram(site: Vec2, place: Place) -> DVec2 {
    site.as_dvec2() + DVec2::X * STOREY_OFFSET * f64::from(storey(place.height))
}

fn for_each(all: &mut [Formation], parallel: bool, phase: &(dyn Fn(usize, &mut Formation) + Sync)) {
    for_chunks(parallel, all, TASK, &|task, formations| {
        (task * TASK..).zip(formations).for_each(|(slot, formation)| phase(slot, formation));
    });
}

impl Formations {
    /// It runs in parallel if `compute` has a pool, which must then be the current one. Unless it `steers`, it only
    /// finds the cells.
    pub(in crate::behavior) fn step(&mut self, walkers: Walkers, clock: &Clock, compute: Compute, steers: bool) {
        let (Self { all, diagram, sites, radii, parties, lookout }, groups) = (self, walkers.groups.table());
        if groups.len() == 0 {
            return all.clear();
        }
        all.resize_with(groups.slot_count(), Formation::default);
        let (stride, parallel) = (u64::from(clock.rate / STEERING_RATE), compute.pool.is_some());
        let (cycle, seconds) = (stride * RARER * RARER, stride as f32 * clock.step_seconds());
        let mut chores = [Chore::Track; 256];
        for (chore, period) in [(Chore::Steer, stride), (Chore::Review, stride * RARER), (Chore::ListMembers, cycle)] {
            chores.iter_mut().step_by(period as usize).for_each(|entry| *entry = chore);
        }
        let phase = (clock.steps % cycle) as u32;
        for_each(all, parallel, &|slot, formation| {
            let (group, size) = groups.in_slot(slot as u32).map(|(id, group)| (id, group.members.len())).unzip();
            if formation.group != group {
                *formation = Formation { group, ..Formation::default() };
            }
            let has_changed = std::mem::replace(&mut formation.listed, size.unwrap_or(0)) != formation.listed;
            formation.chore =
                if has_changed { Chore::ListMembers } else { chores[((phase + slot as u32) % cycle as u32) as usize] };
            walkers.muster(formation);
        });

        sites.clear();
        radii.clear();
        parties.clear();
        for formation in all.iter_mut() {
            formation.cell = formation.place.map(|place| {
                let Company { site, radius, .. } = formation.company;
                sites.push(site_in_diagram(site, place));
                radii.push(f64::from(radius));
                parties.push(formation.company.as_party(place.height));
                (sites.len() - 1, radius)
            });
        }
        diagram.partition(compute, sites, radii);
        lookout.rebuild(parties);

        for_each(all, parallel, &|_, Formation { company, cell, place, chore, .. }| {
            let Some(((cell, _), place)) = cell.zip(*place) else { return };
            if *chore >= Chore::Review {
                let in_sight = |point| walkers.is_in_sight(place, point);
                company.settle_in(diagram.cell(cell), RARER as f32 * seconds);
                company.look_ahead(lookout, place.height, RARER as f32 * seconds, in_sight);
            }
            if steers && *chore >= Chore::Steer {
                company.steer(diagram.cell(cell), seconds);
            }
        });
    }

    /// Whether an agent has been stopped for a straggler or its guide.
    pub(in crate::behavior) fn holds_back(&self, agent: AgentId, groups: &Groups) -> bool {
        let formation = groups.walks_with(agent).and_then(|group| self.all.get(group.slot()));
        formation.is_some_and(|Formation { company, .. }| {
            let is_stopped = |member: &Member| member.direction != Vec2::ZERO && member.speed_limit == 0.0;
            company.waited > 0.0 && company.members.iter().any(|own| own.key == agent.to_bits() && is_stopped(own))
        })
    }

    /// For each member who walks. They hold until an agent is removed.
    pub(in crate::behavior) fn adjustments(&self) -> impl Iterator<Item = Adjustment> + '_ {
        let members = self.all.iter().flat_map(|formation| &formation.company.members);
        let walking = members.filter(|member| member.direction != Vec2::ZERO);
        walking.map(|member| Adjustment { index: member.index, turn: member.turn, speed_limit: member.speed_limit })
    }
}
