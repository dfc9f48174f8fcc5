//! Needs: reservoirs that drain with time and refill in a region that serves them.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::error::{Result, check_range};
use crate::geometry::SharedSort;
use crate::random::Random;

/// Most needs of one agent.
pub(crate) const MAX_NEEDS: usize = 16;

/// A reservoir, from 0 (empty) to 1 (full).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct Need {
    /// The keyword of the regions that serve it.
    pub keyword: u32,
    /// What drains away in a second, 0 to 1,000.
    pub decay: f32,
    /// The level below which it is urgent, 0 to 0.99. Default 0.2.
    pub threshold: f32,
    /// What flows in during a second of being served, 0.000001 to 1,000. Nothing drains meanwhile.
    pub refill: f32,
    /// The level, 0 to 1. Default `None`: drawn evenly between the threshold and full.
    pub level: Option<f32>,
}

impl Need {
    /// Hunger, with keyword 1: urgent 30 minutes after a meal, and stilled in 80 s.
    pub const FOOD: Self = Self::new(1, 0.8 / 1800.0, 0.01);
    /// Thirst, with keyword 2: urgent after 15 minutes, and stilled in 16 s.
    pub const WATER: Self = Self::new(2, 0.8 / 900.0, 0.05);
    /// The toilet, with keyword 3: urgent after 20 minutes, and stilled in 40 s.
    pub const TOILET: Self = Self::new(3, 0.8 / 1200.0, 0.02);

    /// With the names that scene files use.
    pub(crate) const BUILT_IN: [(&str, Self); 3] =
        [("food", Self::FOOD), ("water", Self::WATER), ("toilet", Self::TOILET)];

    /// A need of the host's own.
    pub const fn new(keyword: u32, decay: f32, refill: f32) -> Self {
        Self { keyword, decay, threshold: 0.2, refill, level: None }
    }

    pub(crate) fn check_all(needs: &[Self]) -> Result<()> {
        check_range("the number of needs", needs.len(), 0, MAX_NEEDS)?;
        needs.iter().try_for_each(|need| {
            check_range("a need's decay", need.decay, 0.0, 1000.0)?;
            check_range("a need's threshold", need.threshold, 0.0, 0.99)?;
            check_range("a need's refill", need.refill, 1e-6, 1000.0)?;
            check_range("a need's level", need.level.unwrap_or(0.0), 0.0, 1.0)
        })
    }
}

/// One agent's need as time passes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reservoir {
    pub(super) need: Need,
    /// A slow need drains less in a step than an `f32` near 1 can show.
    pub(super) level: f64,
    /// Set below the threshold and cleared only when full, so that nobody leaves after one bite.
    pub(super) urgent: bool,
}

impl Reservoir {
    pub fn new(need: Need, random: &mut Random) -> Self {
        let level = need.level.unwrap_or_else(|| need.threshold + (1.0 - need.threshold) * random.random::<f32>());
        Self { need, level: level.into(), urgent: level < need.threshold }
    }

    pub fn keyword(&self) -> u32 {
        self.need.keyword
    }

    pub fn is_urgent(&self) -> bool {
        self.urgent
    }

    /// The need with its present level.
    pub fn current(&self) -> Need {
        Need { level: Some(self.level as f32), ..self.need }
    }

    /// From 0, full, to 1.
    pub fn want(&self) -> f32 {
        1.0 - self.level as f32
    }

    /// The seconds for which it would have to be served.
    pub fn time_to_fill(&self) -> f32 {
        self.want() / self.need.refill
    }

    /// For one who stops before it is full: it is urgent only if it is still below its threshold.
    pub fn make_do(&mut self) {
        self.urgent = self.level < f64::from(self.need.threshold);
    }

    /// Lets `seconds` pass, in a place that serves the need or not.
    pub fn advance(&mut self, seconds: f32, served: bool) {
        let rate = if served { self.need.refill } else { -self.need.decay };
        self.level = (self.level + f64::from(rate) * f64::from(seconds)).clamp(0.0, 1.0);
        self.urgent = self.level < f64::from(self.need.threshold) || (self.urgent && self.level < 1.0);
    }
}

/// The urgent ones, the emptiest first.
pub(crate) fn most_urgent(reservoirs: &[Reservoir]) -> impl Iterator<Item = &Reservoir> {
    let mut order: [usize; MAX_NEEDS] = std::array::from_fn(|index| index);
    order[..reservoirs.len()].shared_sort_by(|&a, &b| reservoirs[a].level.total_cmp(&reservoirs[b].level));
    order.into_iter().filter_map(|index| reservoirs.get(index)).filter(|reservoir| reservoir.urgent)
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    fn at_level(need: Need, level: f32) -> Reservoir {
        Reservoir::new(Need { level: Some(level), ..need }, &mut Random::seed_from_u64(1))
    }

    #[test]
    fn hunger_comes_after_half_an_hour_and_lasts_until_the_meal_is_over() {
        let mut hunger = at_level(Need::FOOD, 1.0);
        let mut seconds_until_it_turns = |served: bool| {
            let turned = |_: &u32| {
                hunger.advance(1.0 / 30.0, served);
                hunger.urgent != served
            };
            (1..100_000).find(turned).unwrap() as f32 / 30.0
        };
        assert!((seconds_until_it_turns(false) - 1800.0).abs() < 0.1);
        assert!((seconds_until_it_turns(true) - 80.0).abs() < 0.1);
    }

    #[test]
    fn the_emptiest_reservoir_comes_first() {
        let reservoirs = [at_level(Need::FOOD, 0.15), at_level(Need::WATER, 0.5), at_level(Need::TOILET, 0.05)];
        assert_eq!(most_urgent(&reservoirs).map(Reservoir::keyword).collect::<Vec<_>>(), [3, 1]);
    }
}
