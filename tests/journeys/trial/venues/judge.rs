//! Watches a venue through the public API, and says whether people's choices made sense.

use std::collections::BTreeMap;

use throng::*;

use super::super::geometry::{Geometry, nearest_on, sides};
use super::super::judge::{Fault, FaultKind, Verdict};
use super::super::rules::overlap;
use super::super::situation::Situation;

/// Steps between looks at everybody.
const LOOK_EVERY: u64 = 10;
/// Seconds within which a loyal group's members leave, and within which going back to a choice is wavering.
const TOGETHER: f64 = 15.0;
const WAVERING: f64 = 10.0;
/// One who is this near to a room, in metres, and in sight of it, stands in its doorway.
const DOORWAY: f32 = 1.0;
/// Seconds for which the venue is watched at least, and by which everybody must have left or settled.
const DAY: [f64; 2] = [240.0, 3000.0];

/// An attractor or a region, by the bits of its id.
type Course = u64;

#[derive(Default)]
struct Person {
    number: usize,
    deadline: Option<f64>,
    /// The group that it would never leave.
    family: Option<GroupId>,
    levels: Vec<f32>,
    /// Seconds for which it has had an urgent need, a free place for that, and the time, and has met no need.
    neglected: f64,
    /// What it is or was last bound for, and what before that; each with when it was last seen to be.
    course: Option<(Course, f64)>,
    former: Option<(Course, f64)>,
    seat: Option<(Vec3, f64)>,
    /// When it last sat, until it is clear of whoever was squeezing past.
    rose: Option<f64>,
    /// Looks in a row at which it has stood in line in a doorway.
    obstructing: u32,
    has_settled: bool,
}

struct Day {
    world: World,
    geometry: Geometry,
    people: BTreeMap<AgentId, Person>,
    /// When the first of each family left.
    departures: BTreeMap<GroupId, f64>,
    /// How many are staying at each attractor, and seeing to a need in each region.
    inside: BTreeMap<Course, usize>,
    /// Seconds that a walk from one end to the other may take.
    crossing: f64,
    journeys: usize,
}

pub fn judge_venue(situation: &Situation, Scene { world, .. }: Scene) -> Verdict {
    let person = |(number, agent): (usize, AgentInfo)| {
        let family = world.memberships(agent.id).unwrap().iter().find(|&&(_, loyalty)| loyalty == 1.0).map(|own| own.0);
        let deadline = world.deadline(agent.id).unwrap().map(f64::from);
        (agent.id, Person { number, deadline, family, ..Person::default() })
    };
    let corners = || world.ground().triangles().flatten();
    let extent = corners().fold(Vec3::MIN, Vec3::max).distance(corners().fold(Vec3::MAX, Vec3::min));
    let (people, geometry) =
        (world.agents().enumerate().map(person).collect(), Geometry::new(world.ground(), situation.inset(), &[]));
    let crossing = 1.5 * f64::from(extent) + 20.0;
    let mut day =
        Day { world, geometry, people, departures: BTreeMap::new(), inside: BTreeMap::new(), crossing, journeys: 0 };
    let fault = day.run().err();
    let (journeys, recoveries, seconds) = (day.journeys, day.world.recovery_count(), day.world.time());
    Verdict { fault, journeys, in_company: journeys, witnessed: journeys, recoveries, seconds, closest_call: 0.0 }
}

impl Day {
    fn run(&mut self) -> std::result::Result<(), Fault> {
        loop {
            self.world.step_once();
            self.world.poll_events().collect::<Vec<_>>().into_iter().try_for_each(|event| self.hear(event))?;
            if !self.world.step_count().is_multiple_of(LOOK_EVERY) {
                continue;
            }
            let agents: Vec<AgentInfo> = self.world.agents().collect();
            self.check_bodies(&agents)?;
            agents.iter().try_for_each(|agent| self.check_line(agent))?;
            agents.iter().try_for_each(|agent| self.check_needs(agent).and_then(|()| self.check_course(agent)))?;
            let unsettled = agents.iter().find(|agent| !self.people[&agent.id].has_settled);
            match unsettled {
                Some(agent) if self.world.time() > DAY[1] => {
                    return Err(self.fault(FaultKind::Stuck, agent.id, "it has neither left nor settled"));
                }
                None if self.world.time() > DAY[0] || agents.is_empty() => return Ok(()),
                _ => {}
            }
        }
    }

    fn fault(&self, kind: FaultKind, agent: AgentId, what: &str) -> Fault {
        let (number, time) = (self.people[&agent].number, self.world.time());
        let doing = self.world.activity(agent).map_or("gone", |doing| doing.kind.name());
        Fault { kind, description: format!("agent {number} after {time:.1} s, {doing}: {what}") }
    }

    fn hear(&mut self, Event { kind, agent, time, .. }: Event) -> std::result::Result<(), Fault> {
        let person = self.people.get_mut(&agent).unwrap();
        let (place, capacity) = match kind {
            EventKind::VisitStarted(id) => (id.to_bits(), self.world.attractor(id).unwrap().capacity as usize),
            EventKind::NeedStarted(id) => (id.to_bits(), self.world.spots(id).unwrap().len()),
            EventKind::VisitEnded(id) => (id.to_bits(), 0),
            EventKind::NeedEnded(id) => (id.to_bits(), 0),
            EventKind::Left => {
                self.journeys += 1;
                let first = person.family.map_or(time, |family| *self.departures.entry(family).or_insert(time));
                return match person.deadline.map(|deadline| time - deadline) {
                    Some(late) if late > 0.0 => {
                        Err(self.fault(FaultKind::Late, agent, &format!("it was {late:.1} s late")))
                    }
                    _ if time > first + TOGETHER => {
                        Err(self.fault(FaultKind::LeftBehind, agent, &format!("its group left at {first:.1} s")))
                    }
                    _ => Ok(()),
                };
            }
            _ => return Ok(()),
        };
        (person.course, person.former) = (None, None);
        // Those who found no room beside a companion have got there too.
        for group in self.world.memberships(agent).into_iter().flatten() {
            for member in self.world.group_members(group.0).unwrap() {
                let companion = self.people.get_mut(&member).unwrap();
                companion.former.take_if(|_| companion.course.is_some_and(|(own, _)| own == place));
            }
        }
        let inside = self.inside.entry(place).or_default();
        *inside = if capacity > 0 { *inside + 1 } else { *inside - 1 };
        if *inside > capacity && capacity > 0 {
            return Err(self.fault(FaultKind::Overfull, agent, &format!("it is one more than {capacity}")));
        }
        Ok(())
    }

    fn check_bodies(&mut self, agents: &[AgentInfo]) -> std::result::Result<(), Fault> {
        let (mut bodies, now) = (Vec::new(), self.world.time());
        for agent in agents {
            let (person, settings) = (self.people.get_mut(&agent.id).unwrap(), self.world.settings(agent.id).unwrap());
            let is_seated = self.world.activity(agent.id).unwrap().is_seated;
            // It takes a second to sit down, and one who gets up may have somebody in front of its knees.
            let has_sat_still = |&(_, last): &(Vec3, f64)| is_seated && now < last + 1.5 * LOOK_EVERY as f64 / 30.0;
            person.seat.take_if(|seat| is_seated && !has_sat_still(seat));
            let was_moved = person.seat.is_some_and(|(seat, _)| is_seated && seat.distance(agent.position) > 0.51);
            person.seat = match person.seat {
                Some((seat, _)) if is_seated => Some((seat, now)),
                None if is_seated => Some((agent.position, now)),
                seat => seat.filter(|&(_, last)| now < last + 2.0),
            };
            // In a packed row the two take longer to come apart.
            let touches = |other: &AgentInfo| other.id != agent.id && other.position.distance(agent.position) < 0.38;
            person.rose = person
                .seat
                .map(|(_, last)| last)
                .or(person.rose.filter(|&last| now < last + 6.0 && agents.iter().any(touches)));
            bodies.extend(person.rose.is_none().then_some((*agent, settings)));
            let is_homeless = agent.state == AgentState::Idle
                && self.world.activity(agent.id).unwrap().kind == ActivityKind::Standing;
            let stays = self.world.goal(agent.id).unwrap().1 == OnArrival::Stay;
            if stays && (agent.state == AgentState::Arrived || is_homeless) && now > 1.0 {
                self.journeys += usize::from(!std::mem::replace(&mut person.has_settled, true));
            }
            if was_moved {
                return Err(self.fault(FaultKind::Unseated, agent.id, "it was moved off its seat"));
            }
            if self.geometry.clearance(agent.position, 1.0) < 0.8 * settings.radius {
                return Err(self.fault(FaultKind::Wall, agent.id, &format!("it is in a wall at {}", agent.position)));
            }
        }
        if let Some((agent, what)) = overlap(&mut bodies, 0.0) {
            return Err(self.fault(FaultKind::Overlap, agent.id, &what));
        }
        self.world.validate().map_err(|error| Fault { kind: FaultKind::Invalid, description: error.to_string() })
    }

    fn check_line(&mut self, agent: &AgentInfo) -> std::result::Result<(), Fault> {
        let (world, point) = (&self.world, agent.position.truncate());
        let is_before = |room: RegionId| {
            let walls = sides(&world.region(room).unwrap().polygon).map(|side| side.map(|end| end.extend(0.0)));
            let mut near = walls.map(|wall| nearest_on(wall, point)).filter(|at| at.distance(agent.position) < DOORWAY);
            near.any(|at| self.geometry.clearance_along([agent.position, at], 0.1) >= 0.1)
        };
        let obstructs = agent.state == AgentState::Idle
            && world.activity(agent.id).unwrap().kind == ActivityKind::Queueing
            && world.regions().filter(|&id| !world.spots(id).unwrap().is_empty()).any(is_before);
        let person = self.people.get_mut(&agent.id).unwrap();
        person.obstructing = if obstructs { person.obstructing + 1 } else { 0 };
        if u64::from(person.obstructing) * LOOK_EVERY > 10 * 30 {
            return Err(self.fault(FaultKind::Obstructed, agent.id, &format!("it stands in a door at {point}")));
        }
        Ok(())
    }

    fn check_needs(&mut self, agent: &AgentInfo) -> std::result::Result<(), Fault> {
        let (world, person) = (&self.world, self.people.get_mut(&agent.id).unwrap());
        let needs = world.character(agent.id).unwrap().needs;
        let levels: Vec<f32> = needs.iter().map(|need| need.level.unwrap()).collect();
        let is_meeting = levels.iter().zip(&person.levels).any(|(now, before)| now > before);
        let has_room_for = |need: &Need| {
            world.regions().any(|id| {
                world.region(id).unwrap().functions.iter().any(|function| function.keyword == need.keyword)
                    && world.spots(id).unwrap().iter().any(|spot| spot.holder.is_none())
            })
        };
        // People plan to be early by up to a quarter of their time.
        let has_time =
            person.deadline.is_none_or(|deadline| 0.75 * deadline - world.time() > 2.0 * self.crossing + 30.0);
        let is_neglected = needs.iter().any(|need| need.level.unwrap() < need.threshold && has_room_for(need));
        let is_in_line = world.activity(agent.id).unwrap().kind == ActivityKind::Queueing;
        person.neglected = match is_neglected && has_time && !is_meeting {
            true if is_in_line => person.neglected + LOOK_EVERY as f64 / 60.0,
            true => person.neglected + LOOK_EVERY as f64 / 30.0,
            false => 0.0,
        };
        person.levels = levels;
        if person.neglected > self.crossing {
            return Err(self.fault(FaultKind::Neglected, agent.id, &format!("its needs are {needs:?}")));
        }
        Ok(())
    }

    fn check_course(&mut self, agent: &AgentInfo) -> std::result::Result<(), Fault> {
        let (progress, now) = (self.world.progress(agent.id).unwrap(), self.world.time());
        let errand = self.world.reservation(agent.id).unwrap().filter(|spot| spot.need.is_some());
        let attractor = progress.attractor.or(progress.waiting_at).map(AttractorId::to_bits);
        let person = self.people.get_mut(&agent.id).unwrap();
        let course =
            attractor.or(errand.map(|spot| spot.region.to_bits())).filter(|_| agent.state != AgentState::Visiting);
        let Some(course) = course else { return Ok(()) };
        let Some(before) = person.course.replace((course, now)).filter(|&(own, _)| own != course) else {
            return Ok(());
        };
        let has_flipped = person.former.is_some_and(|(former, time)| former == course && now < time + WAVERING);
        person.former = Some(before);
        if has_flipped {
            return Err(self.fault(FaultKind::Flipped, agent.id, "it has turned back to what it had turned from"));
        }
        Ok(())
    }
}
