//! Corners, obstacles, costs and background crowds in somebody's way.

use std::collections::HashSet;

use serde_json::json;
use throng::*;

use crate::stage::*;
use crate::support::*;

#[test]
fn a_lone_walker_rounds_a_corner_and_goes_on_along_the_wall() {
    for (scene, image) in both_images(scene("lone-corner.toml")) {
        for shift in [0.0, 0.37, 1.1, 2.9] {
            let mut run = play(&with(scene.clone(), "agents/0/position", json!([1523.8 + shift, image * 1521.0])));
            all_leave(&mut run, 80.0);
            assert_eq!(run.world.recovery_count(), 0);
        }
    }
}

#[test]
fn one_who_is_built_over_walks_out_to_where_it_fits_and_can_go_on() {
    let narrow = scene("built-over.json");
    // Room to stand behind it, but no way out of there.
    let shut = json!([[7, 6], [13, 6], [13, 10.5], [12, 10.5], [12, 9.4], [8, 9.4], [8, 10.5], [7, 10.5]]);
    for scene in [with(narrow.clone(), "obstacles/0/polygon", shut), narrow] {
        for (scene, _) in both_images(scene) {
            play(&scene).finish(15.0);
        }
    }
}

#[test]
fn a_slow_cart_is_walked_round() {
    for velocity in [[0.3, 0.0], [0.001, 0.0], [0.06, 0.0], [0.8, 0.0], [-0.3, 0.0], [0.0, 0.1]] {
        let mut run = play(&with(scene("slow-cart.json"), "obstacles/0/velocity", json!(velocity)));
        let (walker, cart) = (ids(&run)[0], run.world.obstacles().next().unwrap());
        run.until(45.0, |run| {
            let offset = (run.position(walker) - run.world.obstacle(cart).unwrap().position).truncate();
            assert!((offset.abs() - Vec2::new(1.2, 2.0)).max(Vec2::ZERO).length() > 0.18, "{velocity:?}: {offset}");
            run.is_done()
        });
    }
}

#[test]
fn routes_lead_round_what_creeps() {
    let mut run = play(&with(scene("slow-cart.json"), "obstacles/0/velocity", json!([0.0, 0.04])));
    let length = |run: &mut Run, y: f32| run.world.path(at(18.0, y), at(22.0, y), 0.2).unwrap().length;
    assert!(length(&mut run, 19.0) > 5.0 && length(&mut run, 23.0) < 4.01);
    run.wait(60.0);
    assert!(length(&mut run, 19.0) < 4.01 && length(&mut run, 23.0) > 5.0);
}

#[test]
fn a_standing_background_crowd_is_walked_round() {
    for (seed, density) in [(1, 1.5), (2, 1.0), (3, 3.0), (4, 0.5)] {
        play(&with(with(scene("painted-wall.toml"), "seed", json!(seed)), "patches/density", json!(density)))
            .finish(60.0);
    }
}

#[test]
fn a_crowd_keeps_off_costly_ground() {
    for seed in 1..3 {
        for (scene, image) in both_images(with(scene("lava.json"), "seed", json!(seed))) {
            let (mut run, mut burnt) = (play(&scene), HashSet::new());
            run.until(120.0, |run| {
                let is_in = |at: Vec3| (15.3..34.7).contains(&at.x) && !(17.7..24.3).contains(&(image * at.y));
                burnt.extend(run.world.agents().filter(|agent| is_in(agent.position)).map(|agent| agent.id));
                run.is_done()
            });
            assert!(burnt.len() <= 5, "{} stepped in", burnt.len());
        }
    }
}

#[test]
fn a_runner_brakes_before_a_hairpin() {
    for speed in [6.0, 10.0, 15.0] {
        for (scene, _) in both_images(with(scene("hairpin.json"), "agents/0/speed", json!(speed))) {
            let (mut run, mut overshoot, mut fastest) = (play(&scene), 0.0_f32, 0.0_f32);
            run.until(20.0 + 230.0 / speed, |run| {
                let position = run.position(ids(run)[0]);
                overshoot = overshoot.max(position.x - 55.0).max(if (8.0..15.0).contains(&position.y.abs()) {
                    5.0 - position.x
                } else {
                    0.0
                });
                fastest = fastest.max(run.fastest());
                run.is_done()
            });
            assert!(overshoot <= 2.0 && fastest > 0.9 * speed, "{overshoot} m at {fastest} of {speed} m/s");
        }
    }
}
