//! Generated venues, in which all the models of where to go are mixed, and a judge of people's choices.

mod building;
mod judge;
mod public;

use serde_json::json;

pub use judge::judge_venue;

use super::dice::Dice;
use super::situation::Situation;

/// A concourse with rooms off it, and a public with needs, desires, deadlines and companions.
pub fn generate_venue(seed: u64) -> Situation {
    let mut dice = Dice::new(seed);
    let mut keys = json!({ "seed": seed, "behavior": {}, "regions": [], "attractors": [], "agents": [], "groups": [] });
    let building = building::build(&mut dice, &mut keys);
    public::admit(&mut dice, &building, &mut keys);
    Situation { keys, polygons: building.polygons, is_mesh: false }
}
