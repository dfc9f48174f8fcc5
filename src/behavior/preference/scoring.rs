//! Which region suits a person (section 4 of Li, Di and Allbeck).

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::agents::personality::Ocean;
use crate::behavior::visits::equations::nearness;
use crate::error::{Error, Result, check_range};
use crate::places::Topic;

/// Scores nearer than this are a tie, which the next criterion settles.
const TIE: f32 = 1e-4;

/// A ground for choosing among regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(rename_all = "snake_case")]
pub enum Criterion {
    /// Whether the region serves an urgent need.
    Needs,
    /// How well its functions match the agent's interests.
    Interests,
    /// How its functions, size and density suit the agent's OCEAN factors.
    Personality,
}

/// How an agent weighs regions up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[serde(deny_unknown_fields)]
pub struct ChoiceRules {
    /// Each criterion once. A later one settles what those before it leave nearly tied, and chance settles the rest.
    /// Default: needs, interests, personality.
    pub priorities: [Criterion; 3],
    /// The weights of functions, size and density in the personality score, each 0 to 1. Only their
    /// proportions matter. Default: a third each.
    pub weights: [f32; 3],
}

impl Default for ChoiceRules {
    fn default() -> Self {
        Self { priorities: [Criterion::Needs, Criterion::Interests, Criterion::Personality], weights: [1.0 / 3.0; 3] }
    }
}

impl ChoiceRules {
    pub(crate) fn check(&self) -> Result<()> {
        let [first, second, third] = self.priorities;
        if first == second || second == third || first == third {
            return Err(Error::invalid(format!("priorities is {:?}, but must name each once", self.priorities)));
        }
        self.weights.iter().try_for_each(|&weight| check_range("a weight of the personality score", weight, 0.0, 1.0))
    }
}

/// A region that has room, as a chooser sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate<'a> {
    pub functions: &'a [Topic],
    /// The paper's ω, from [`size_scale`].
    pub size: f32,
    /// From 0 to 1.
    pub density: f32,
}

/// A region's size from 1 to 5, in fifths of the largest region's area.
pub(crate) fn size_scale(area: f64, largest: f64) -> f32 {
    // The slack keeps rounding from parting regions that were drawn alike.
    (5.0 * area / largest - 1e-3).ceil().clamp(1.0, 5.0) as f32
}

/// What a region is worth by each [`Criterion`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rating([f32; 3]);

/// An agent about to choose.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chooser<'a> {
    pub ocean: Ocean,
    pub interests: &'a [Topic],
    /// The keyword of the need to see to, if any.
    pub need: Option<u32>,
    pub rules: ChoiceRules,
}

impl Rating {
    pub fn by(self, criterion: Criterion) -> f32 {
        self.0[criterion as usize]
    }

    /// For a party.
    pub fn mean(ratings: impl Iterator<Item = Self>) -> Self {
        let (sum, count) = ratings.fold((Vec3::ZERO, 0.0), |(sum, count), own| (sum + Vec3::from(own.0), count + 1.0));
        Self((sum / count).to_array())
    }

    /// What is left of it after a walk of so many seconds. That tells less than for a visit, since the stay is long.
    pub fn after_walk(self, seconds: f32) -> Self {
        let [needs, interests, personality] = self.0;
        Self([needs, interests * nearness(seconds / 3.0), personality - (seconds / 60.0 - 1.0).max(0.0)])
    }
}

/// Keeps the best by each criterion in turn. Those within a share of `tolerance` of the best by one criterion stay in
/// the running while the later ones are heard.
pub(crate) fn shortlist<K>(rated: &mut Vec<(K, Rating)>, criteria: &[Criterion], tolerance: f32) {
    let last = criteria.iter().rposition(|&criterion| criterion != Criterion::Needs);
    let lenient =
        criteria.iter().enumerate().map(|(rank, own)| (own, if Some(rank) == last { 0.0 } else { tolerance }));
    for (&criterion, tolerance) in lenient.chain(criteria.iter().map(|own| (own, 0.0))) {
        let best = rated.iter().map(|(_, rating)| rating.by(criterion)).fold(f32::MIN, f32::max);
        rated.retain(|(_, rating)| rating.by(criterion) >= best - TIE - tolerance * best.abs());
    }
}

impl Chooser<'_> {
    fn score(&self, criterion: Criterion, place: &Candidate) -> f32 {
        match criterion {
            Criterion::Needs => self.need.is_some_and(|need| Topic::weight_in(place.functions, need) > 0.0).into(),
            Criterion::Interests => {
                self.interests.iter().map(|topic| topic.weight * Topic::weight_in(place.functions, topic.keyword)).sum()
            }
            Criterion::Personality => {
                let [open, conscientious, extravert, agreeable, neurotic] = self.ocean.to_array();
                // The paper's regions have five functions; those that a region lacks weigh nothing.
                let slots = place.functions.len().max(5) as f32;
                let weight = place.functions.iter().map(|function| function.weight).sum::<f32>() / slots;
                let functions = weight * (open + conscientious + extravert + agreeable + neurotic) / 5.0;
                let size = place.size * (extravert + neurotic) / 2.0;
                let density = 5.0 * place.density * (open + extravert + agreeable + neurotic) / 4.0;
                let [for_functions, for_size, for_density] = self.rules.weights;
                let total = (for_functions + for_size + for_density).max(f32::MIN_POSITIVE);
                (for_functions * functions + for_size * size + for_density * density) / total
            }
        }
    }

    pub fn rate(&self, place: &Candidate) -> Rating {
        Rating([Criterion::Needs, Criterion::Interests, Criterion::Personality].map(|own| self.score(own, place)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn topics(pairs: &[(u32, f32)]) -> Vec<Topic> {
        pairs.iter().map(|&(keyword, weight)| Topic { keyword, weight }).collect()
    }

    fn place(functions: &[Topic], density: f32) -> Candidate<'_> {
        Candidate { functions, size: 3.0, density }
    }

    fn chooser(interests: &[Topic]) -> Chooser<'_> {
        Chooser { ocean: Ocean::default(), interests, need: None, rules: ChoiceRules::default() }
    }

    fn finalists(chooser: Chooser, places: &[Candidate], tolerance: f32) -> Vec<usize> {
        let mut rated = places.iter().map(|place| chooser.rate(place)).enumerate().collect();
        shortlist(&mut rated, &chooser.rules.priorities, tolerance);
        rated.into_iter().map(|(number, _)| number).collect()
    }

    #[test]
    fn interests_score_the_papers_31_against_28() {
        let [agents, robotics, entertainment] = [10, 11, 12];
        let first = topics(&[(agents, 5.0), (entertainment, 3.0)]);
        let second = topics(&[(robotics, 5.0), (entertainment, 4.0)]);
        let interests = topics(&[(agents, 5.0), (robotics, 4.0), (entertainment, 2.0)]);
        let places = [place(&first, 0.2), place(&second, 1.0)];
        assert_eq!(places.map(|place| chooser(&interests).score(Criterion::Interests, &place)), [31.0, 28.0]);
        assert_eq!(finalists(chooser(&interests), &places, 0.0), [0]);
    }

    #[test]
    fn the_personality_score_has_its_worked_value() {
        let functions = topics(&[(1, 5.0), (2, 4.0), (3, 1.0)]);
        let mut chooser = Chooser { ocean: Ocean::from_array([1.0, 2.0, 6.0, -3.0, 4.0]), ..chooser(&[]) };
        chooser.rules.weights = [0.5, 0.3, 0.2];
        // Functions 2 * 2, size 3 * 5, density 4 * 2.
        assert!((chooser.score(Criterion::Personality, &place(&functions, 0.8)) - 8.1).abs() < 1e-5);
        assert_eq!([10.0, 20.0, 21.0, 100.0].map(|area| size_scale(area, 100.0)), [1.0, 1.0, 2.0, 5.0]);
    }

    #[test]
    fn whichever_criterion_comes_first_decides() {
        use Criterion::*;
        let (food, talks) = (topics(&[(1, 1.0)]), topics(&[(10, 1.0)]));
        let places = [place(&food, 0.2), place(&talks, 0.2), place(&[], 1.0)];
        let mut chooser =
            Chooser { ocean: Ocean { extraversion: 5.0, ..Ocean::default() }, need: Some(1), ..chooser(&talks) };
        let orders =
            [[Needs, Interests, Personality], [Interests, Needs, Personality], [Personality, Needs, Interests]];
        for (expected, priorities) in orders.into_iter().enumerate() {
            chooser.rules.priorities = priorities;
            assert_eq!(finalists(chooser, &places, 0.0), [expected]);
        }
    }

    #[test]
    fn introverts_choose_the_quiet_region_and_extraverts_the_busy_one() {
        let places = [0.6, 0.2, 1.0, 0.4].map(|density| place(&[], density));
        for (extraversion, expected) in [(-4.0, 1), (4.0, 2)] {
            let chooser = Chooser { ocean: Ocean { extraversion, ..Ocean::default() }, ..chooser(&[]) };
            assert_eq!(finalists(chooser, &places, 0.0), [expected]);
        }
    }

    #[test]
    fn personality_decides_between_rooms_of_nearly_equal_interest_and_otherwise_the_better_does() {
        let offers = [5.0, 4.8, 3.0].map(|weight| topics(&[(10, weight)]));
        let places = [place(&offers[0], 0.2), place(&offers[1], 0.6), place(&offers[2], 1.0)];
        let extravert = Chooser { ocean: Ocean { extraversion: 5.0, ..Ocean::default() }, ..chooser(&offers[0]) };
        assert_eq!([0.0, 0.08].map(|tolerance| finalists(extravert, &places, tolerance)), [[0], [1]]);
        assert_eq!(finalists(chooser(&offers[0]), &places, 0.08), [0]);
    }
}
