//! This model's part of a snapshot.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::{Character, MAX_NEEDS, Need, People, Person, Reservoir};
use crate::behavior::Goal;
use crate::behavior::agenda::Errand;
use crate::error::{Result, check_range, ensure};
use crate::ids::{AgentId, RegionId};
use crate::places::Reservation;
use crate::ranges::{check_points, check_times};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PersonRecord {
    id: AgentId,
    character: Character,
    /// Its needs at their levels as of the world time `updated`.
    reservoirs: Vec<ReservoirRecord>,
    updated: f64,
    /// The spot for its goal, and that goal.
    home: Option<(Reservation, Goal)>,
    /// The spot at which it sees to a need, and where it stood without a goal before.
    errand: Option<Reservation>,
    left_from: Option<Vec3>,
    /// The world time at which it must leave that spot for its goal.
    #[serde(default)]
    errand_until: Option<f64>,
    /// Regions that it passes over, each until a world time.
    shunned: Vec<(RegionId, f64)>,
    retry_at: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ReservoirRecord {
    need: Need,
    level: f64,
    urgent: bool,
}

impl People {
    pub fn record(&self, id: AgentId, errand: Option<Errand>) -> Option<Box<PersonRecord>> {
        let Person { ref character, ref reservoirs, updated, home, left_from, ref shunned, retry_at } =
            *self.0.find(id)?;
        let reservoir = |&Reservoir { need, level, urgent }: &Reservoir| ReservoirRecord { need, level, urgent };
        let (character, reservoirs, shunned) =
            (character.clone(), reservoirs.iter().map(reservoir).collect(), shunned.clone());
        let (errand_until, errand) = (errand.and_then(|errand| errand.until), errand.map(|errand| errand.spot));
        Some(Box::new(PersonRecord {
            id,
            character,
            reservoirs,
            updated,
            home,
            errand,
            left_from,
            errand_until,
            shunned,
            retry_at,
        }))
    }

    /// Returns the agent's errand.
    pub fn restore(&mut self, agent: AgentId, record: PersonRecord) -> Result<Option<Errand>> {
        let PersonRecord {
            id,
            character,
            reservoirs,
            updated,
            home,
            errand,
            left_from,
            errand_until,
            shunned,
            retry_at,
        } = record;
        ensure!(id == agent, "its character is another's");
        character.check()?;
        check_range("the number of needs", reservoirs.len(), 0, MAX_NEEDS)?;
        let reservoir = |ReservoirRecord { need, level, urgent }| {
            Need::check_all(&[need]).and(check_range("a need's level", level, 0.0, 1.0))?;
            Ok(Reservoir { need, level, urgent })
        };
        let reservoirs = reservoirs.into_iter().map(reservoir).collect::<Result<_>>()?;
        check_times("a time", shunned.iter().map(|&(_, until)| until).chain([updated, retry_at]).chain(errand_until))?;
        check_points("the place that it left", left_from)?;
        home.map_or(Goal::None, |(_, goal)| goal).check()?;
        *self.0.entry(agent) = Person { character, reservoirs, updated, home, left_from, shunned, retry_at };
        Ok(errand.map(|spot| Errand { spot, until: errand_until }))
    }
}
