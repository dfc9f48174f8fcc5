//! Groups' cells, against brute force.

use throng::*;

use crate::making::*;
use crate::support::*;

fn after(seconds: u32, scene: &str) -> World {
    let mut world = parse(scene).unwrap().world;
    (0..30 * seconds).for_each(|_| world.step_validated());
    world
}

#[test]
fn labels_and_outlines_are_those_of_the_nearest_site_within_its_radius() {
    let world = after(25, &scene_text("crossroads.toml"));
    let cells: Vec<_> = world.groups().map(|group| (group, world.group_cell(group).unwrap().unwrap())).collect();
    let (mut labels, corner) = (vec![None; 300 * 200], at(-15.0, -10.0));
    world.label_groups(corner, 0.1, 300, &mut labels).unwrap();
    for (index, &label) in labels.iter().enumerate() {
        let point = corner + at((index % 300) as f32 + 0.5, (index / 300) as f32 + 0.5) * 0.1;
        let mut nearest: Vec<_> =
            cells.iter().map(|(group, cell)| (cell.site.distance(point), *group, cell.radius)).collect();
        nearest.select_nth_unstable_by(1, |a, b| a.0.total_cmp(&b.0));
        let (distance, group, radius) = nearest[0];
        if nearest[1].0 - distance > 1e-3 && (distance - radius).abs() > 1e-3 {
            assert_eq!(label, (distance < radius).then_some(group), "{point}");
        }
    }
    assert!(labels.iter().flatten().count() > 10_000);
    for (group, cell) in &cells {
        for corner in world.group_outline(*group).unwrap().into_iter().map(|corner| corner.extend(0.0)) {
            let nearest = cells.iter().map(|(_, other)| other.site.distance(corner)).fold(cell.radius, f32::min);
            assert!(cell.site.distance(corner) < nearest + 1e-3);
        }
    }
    world.label_groups(corner + Vec3::Z * 3.0, 0.1, 300, &mut labels).unwrap();
    assert!(labels.iter().all(Option::is_none));
}

/// The share of the time that members spend outside their own group's cell.
fn time_astray(scene: &str) -> f32 {
    let (mut world, mut inside, mut all) = (after(5, scene), 0, 0);
    for _ in 0..60 {
        (0..30).for_each(|_| world.step_validated());
        for group in world.groups() {
            for member in world.group_members(group).unwrap() {
                let mut label = [None];
                world
                    .label_groups(world.agent(member).unwrap().position - at(0.005, 0.005), 0.01, 1, &mut label)
                    .unwrap();
                (inside, all) = (inside + u32::from(label[0] == Some(group)), all + 1);
            }
        }
    }
    1.0 - inside as f32 / all as f32
}

#[test]
fn members_keep_within_their_cell() {
    for seed in 1..=3 {
        let steered = format!("seed = {seed}\n{}", scene_text("crossroads.toml"));
        let control = edited(&steered, "\ngroup_steering = true", "\ngroup_steering = false");
        let [steered, control] = [steered, control].map(|scene| time_astray(&scene));
        println!("outside their own cell: {steered:.3}, and {control:.3} without group steering");
        assert!(steered < 0.05 && control > 0.05 && control > 2.0 * steered);
    }
}

#[test]
fn a_squeezed_cell_grows_and_shrinks_again() {
    let mut run = Run::open();
    let pair = |run: &mut Run, y| group_of(run, [-0.3, 0.3].map(|x| person(at(x, y))));
    let (group, _) = pair(&mut run, 0.0);
    run.wait(1.0);
    let radius = |run: &Run| run.world.group_cell(group).unwrap().unwrap().radius;
    let natural = radius(&run);
    let others = [pair(&mut run, 1.0).1, pair(&mut run, -1.0).1].concat();
    run.wait(3.0);
    assert!(radius(&run) > 1.3 * natural && radius(&run) <= 2.0 * natural);
    run.world.remove_agents(&others).unwrap();
    run.wait(3.0);
    assert_eq!(radius(&run), natural);
}
