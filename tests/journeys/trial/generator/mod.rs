//! Makes an ordinary game situation from a seed: a ground, things on it, and people with somewhere to be.

mod people;
mod site;
mod things;

use serde_json::json;
use throng::{DVec2, DVec3};

use super::dice::Dice;
use super::layouts::{Layout, made_up};
use super::maps::Maps;
use super::situation::Situation;
use people::Build;
use site::Site;

/// With the name of its ground.
pub fn generate(seed: u64, maps: &Maps) -> (Situation, String) {
    let mut dice = Dice::new(seed);
    // Now and then a ground has no room for the bodies that were drawn.
    std::iter::repeat_with(|| try_to_generate(&mut dice, seed, maps)).flatten().next().unwrap()
}

fn try_to_generate(dice: &mut Dice, seed: u64, maps: &Maps) -> Option<(Situation, String)> {
    let build = Build::draw(dice);
    let mut layout =
        if !maps.is_empty() && dice.chance(0.4) { maps.pick(dice) } else { made_up(dice, 2.0 * build.largest()) };
    displace(dice, &mut layout);
    let Layout { name, polygons, is_mesh, inset, gaps } = layout;
    let mut keys = json!({ "seed": seed, "ground": { "inset": inset } });
    let mut corners = polygons.iter().flat_map(|polygon| &polygon.outline);
    if dice.chance(0.2) && corners.all(|corner| corner.length() < 31_000.0) {
        // As on a map so large that no origin is near all of it.
        keys["ground"]["origin"] = json!([0, 0, 0]);
    }
    if dice.chance(0.25) {
        keys["step_rate"] = json!(dice.pick(&[10, 10, 15, 20, 20, 50, 60, 60, 120]));
    }
    let mut situation = Situation { keys, polygons, is_mesh };
    let scene = situation.load().unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    let mut site = Site::new(scene.world.ground(), inset, build.largest(), dice)?;
    let mut keys = situation.keys;
    let is_crowded = dice.chance(0.75);
    let ways = if is_crowded {
        people::add_crowds(dice, &mut site, &build, &mut keys)?
    } else {
        people::add_lone_walkers(dice, &site, &build, &mut keys)?
    };
    things::add(dice, &site, &gaps, &ways, &mut keys);
    situation.keys = keys;
    Some((situation, name))
}

/// Rotates, mirrors and moves it.
fn displace(dice: &mut Dice, layout: &mut Layout) {
    let turn = if dice.chance(0.25) { DVec2::X } else { dice.direction().as_dvec2() };
    let mirror = DVec2::new(dice.pick(&[1.0, -1.0]), 1.0);
    let distance = if dice.chance(0.4) { 0.0 } else { dice.magnitude(100.0, 30_000.0) };
    let shift = (dice.direction() * distance).round().as_dvec2();
    let rings = layout.polygons.iter_mut().flat_map(|polygon| polygon.holes.iter_mut().chain([&mut polygon.outline]));
    for point in rings.flatten().chain(layout.gaps.iter_mut().flatten()) {
        *point = DVec3::from((turn.rotate(point.truncate() * mirror) + shift, point.z));
    }
}
