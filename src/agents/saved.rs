//! The agents' part of a snapshot, and their invariants.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use super::{AgentSettings, Agents, MAX_AGENTS, Pose};
use crate::error::{Result, check_range, ensure};
use crate::ids::{AgentId, Listing, Table, about};
use crate::navigation::Place;
use crate::ranges::{FASTEST, LONGEST, check_points};
use crate::steering::{Body, IMMOVABLE, MAX_LIMITS, PreferredDirection, SteeringInput, SteeringState, UpdateSchedule};
use crate::stored::{FAR, up_to, within};

/// The lengths that rounding may give a heading.
const UNIT: Range<f32> = 0.995..1.005;

/// This system's fields of an agent's record, which describes them.
pub(crate) struct BodyRecord {
    pub position: Vec3,
    pub heading: Vec2,
    pub velocity: Vec2,
    pub settings: AgentSettings,
    pub user_data: u64,
    pub haste: f32,
    pub paused: bool,
    pub unoriented: bool,
    pub seated: bool,
}

/// Where an agent is in its stride, and what it shows others. Presences follow from the settings and the place, and
/// disturbances are spent within a step.
#[derive(Serialize, Deserialize)]
pub(crate) struct WorkingBody {
    triangle: u32,
    before: (Vec3, Vec2),
    schedule: UpdateSchedule,
    steering: SteeringState,
    preferred_direction: PreferredDirection,
    rank: f32,
}

impl Agents {
    pub fn retired(&self) -> Vec<AgentId> {
        self.indices.retired().collect()
    }

    pub fn record(&self, index: usize) -> BodyRecord {
        let Pose { place, heading, unoriented, paused, .. } = self.poses[index];
        BodyRecord {
            position: place.position(),
            heading,
            velocity: self.bodies[index].velocity,
            settings: self.settings(index),
            user_data: self.cold[index].user_data,
            haste: self.cold[index].haste,
            paused,
            unoriented,
            seated: self.poses[index].is_seated(),
        }
    }

    /// The settings that agents have, but for speed and radius, and which of them is each agent's. They are told apart
    /// by content, since which agents share theirs in memory depends on the past.
    pub fn distinct_settings(&self) -> (Vec<AgentSettings>, Vec<usize>) {
        let (mut distinct, mut by_content) = (Vec::new(), BTreeMap::new());
        let mut by_number = vec![None; self.shared.parameters().len()];
        let number = |index: usize| {
            *by_number[self.steering[index].parameters as usize].get_or_insert_with(|| {
                let settings = AgentSettings { speed: None, radius: 0.0, ..self.settings(index) };
                let mut content = Vec::new();
                crate::stored::encode(&settings, &mut content);
                *by_content.entry(content).or_insert_with(|| {
                    distinct.push(settings);
                    distinct.len() - 1
                })
            })
        };
        let numbers = (0..self.len()).map(number).collect();
        (distinct, numbers)
    }

    /// Appends an agent, whose triangle is still to be found and whose id [`Self::restore_ids`] will give.
    pub fn push_record(&mut self, record: BodyRecord) -> Result<()> {
        let BodyRecord { position, heading, velocity, settings, user_data, haste, paused, unoriented, seated } = record;
        settings.check()?;
        check_points("a position", [position])?;
        check_range("the length of heading", heading.length(), 0.5, 2.0)?;
        let heading = if UNIT.contains(&heading.length()) { heading } else { heading.normalize() };
        check_range("the length of velocity", velocity.length(), 0.0, FASTEST)?;
        check_range("haste", haste, 1.0, 10.0)?;
        let place = Place { point: position.truncate(), height: position.z, triangle: 0 };
        let mut pose = Pose::new(place, Some(heading));
        (pose.paused, pose.unoriented) = (paused, unoriented);
        let index = self.push(pose, &settings, user_data).index;
        self.set_velocity(index, velocity);
        self.set_haste(index, haste);
        self.set_seated(index, seated);
        Ok(())
    }

    /// `ids` has one for each agent, in the order of the columns.
    pub fn restore_ids(&mut self, ids: Vec<AgentId>, retired: Vec<AgentId>) -> Result<()> {
        let living = ids.iter().copied().zip(0..).collect();
        self.indices = Table::from_listing(Listing { living, retired }, MAX_AGENTS, Ok)?;
        self.ids = ids;
        self.sort(false);
        Ok(())
    }

    pub fn working(&self) -> Vec<WorkingBody> {
        let working = |index: usize| {
            let Body { preferred_direction, rank, position: _, velocity: _, radius: _ } = self.bodies[index];
            let Pose { place, before, .. } = self.poses[index];
            let (schedule, steering) = (self.schedules[index], self.steering[index]);
            WorkingBody { triangle: place.triangle, before, schedule, steering, preferred_direction, rank }
        };
        (0..self.len()).map(working).collect()
    }

    /// Only [`Self::validate`] tells whether the result can be stepped.
    pub fn adopt(&mut self, working: Vec<WorkingBody>) -> Option<()> {
        (working.len() == self.len()).then_some(())?;
        for (index, body) in working.into_iter().enumerate() {
            let WorkingBody { triangle, before, schedule, steering, preferred_direction, rank } = body;
            self.poses[index].place.triangle = triangle;
            self.poses[index].before = before;
            self.schedules[index] = schedule;
            self.steering[index] = SteeringState { parameters: self.steering[index].parameters, ..steering };
            self.bodies[index] = Body { preferred_direction, rank, ..self.bodies[index] };
        }
        Some(())
    }

    /// Ids and columns agree, copies agree with their originals, and every number is in range.
    pub fn validate(&self) -> Result<()> {
        let Self { indices, ids, poses, schedules, bodies, presences, steering, cold, disturbed, shared, .. } = self;
        indices.validate()?;
        let hot = [poses.len(), schedules.len(), bodies.len(), presences.len(), steering.len(), disturbed.len()];
        let mut lengths = hot.into_iter().chain([cold.len(), indices.len()]);
        ensure!(lengths.all(|length| length == ids.len()), "the agents' columns differ in length");
        shared.validate(steering.iter().map(|steering| steering.parameters))?;
        (0..self.len()).try_for_each(|index| self.validate_agent(index).map_err(about(ids[index])))
    }

    fn validate_agent(&self, index: usize) -> Result<()> {
        ensure!(self.indices.find(self.ids[index]) == Some(&index), "its id does not lead to its index, {index}");
        let Pose { place, before, heading, .. } = self.poses[index];
        let Body { position, velocity, preferred_direction, radius, rank } = self.bodies[index];
        let elevation = self.presences[index].elevation;
        ensure!(position.extend(elevation) == place.position(), "its body is at {position}, but it is at {place:?}");
        check_points("a position", [place.position(), before.0])?;
        ensure!(UNIT.contains(&heading.length()) && before.1.length() <= 2.0, "its heading is {heading}");
        ensure!(
            velocity.length() <= FASTEST && preferred_direction.is_in_range() && within(IMMOVABLE, [rank]),
            "its body is out of range: {:?}",
            self.bodies[index]
        );
        let SteeringState { input, top_speed, composure, search_radius, limits, parameters: _ } = self.steering[index];
        let SteeringInput { preferred_velocity, remaining, rank, frustration, yielding, crowding, haste } = input;
        ensure!(
            within(FASTEST, preferred_velocity.to_array())
                && up_to(FASTEST, [top_speed, search_radius])
                && up_to(FAR, [radius])
                && up_to(LONGEST, [remaining])
                && within(IMMOVABLE, [rank])
                && up_to(10.0, [composure, frustration, yielding, crowding, haste])
                && limits.hard <= limits.count
                && usize::from(limits.count) <= MAX_LIMITS,
            "its steering is out of range: {:?}",
            self.steering[index]
        );
        Ok(())
    }
}
