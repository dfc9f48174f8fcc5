//! Steady crowds on open ground.

use glam::Vec2;

use super::measure::{in_the_open, watch_steady};
use super::*;
use crate::error::ErrorKind;
use crate::geometry::Facing;
use crate::patches::StandingArea;
use crate::patches::patch::{PatchBuilder, doors};
use crate::simd::SimdLevel;

#[test]
fn random_maps_get_their_density_and_mobility() {
    for (seed, mobility) in [(1, 1.0), (2, 0.7), (3, 0.3), (4, 0.0)] {
        let patches = bake(&random_def(5, [0.05, 1.0], mobility, seed), plain());
        let measures = watch_steady(&patches, |_| {});
        measures.assert_density(in_the_open(&patches, 0));
        measures.assert_mobility(mobility);
        for (cell, report) in patches.report(0).unwrap().iter().enumerate() {
            assert!((report.walking + report.standing - measures.people[cell]).abs() < 0.2);
            assert!(report.meets_mobility(), "{report:?}");
            assert!((report.walking - measures.moving[cell]).abs() < 0.2);
        }
    }
}

#[test]
fn other_cell_sizes_periods_and_bodies_do_too() {
    for (side, cell_size, period, radius, top) in
        [(9, 2.0, 4.0, 0.2, 1.0), (6, 4.0, 11.3, 0.1, 1.0), (2, 13.7, 47.0, 0.5, 0.15)]
    {
        let def = PatchesDef {
            cell_size,
            period,
            radius,
            origin: Vec2::new(-17.3, 5.9),
            ..random_def(side, [0.05, top], 0.8, 5)
        };
        let patches = bake(&def, plain());
        let measures = watch_steady(&patches, |_| {});
        measures.assert_density(in_the_open(&patches, 0));
        measures.assert_mobility(0.8);
    }
}

#[test]
fn a_thin_crowd_is_not_rounded_away() {
    let patches = bake(&random_def(10, [0.05, 0.05], 0.5, 1), plain());
    let measures = watch_steady(&patches, |_| {});
    measures.assert_density(in_the_open(&patches, 0));
    measures.assert_mobility(0.5);
}

#[test]
fn a_busy_cell_among_empty_ones_keeps_its_people_walking() {
    let mut def = random_def(3, [0.0, 0.0], 1.0, 1);
    def.maps[0].density[4] = 1.0;
    let measures = watch_steady(&bake(&def, plain()), |_| {});
    assert_eq!(measures.people[4], 64.0);
    measures.assert_mobility(1.0);
}

#[test]
fn mobility_can_differ_by_cell() {
    let mut def = random_def(3, [0.5, 0.5], 1.0, 1);
    def.maps[0].mobility = (0..9u8).map(|cell| f32::from(cell) / 8.0).collect();
    let measures = watch_steady(&bake(&def, plain()), |_| {});
    for (cell, wanted) in def.maps[0].mobility.iter().enumerate() {
        assert!((measures.moving[cell] / measures.people[cell] - wanted).abs() <= 0.1, "cell {cell}");
    }
}

#[test]
fn what_cannot_be_met_is_reported() {
    let mut def = random_def(2, [0.3, 0.3], 1.0, 1);
    def.radius = 0.3;
    def.maps[0].density[0] = 4.0;
    let patches = bake(&def, plain());
    let (measures, reports) = (watch_steady(&patches, |_| {}), patches.report(0).unwrap());
    assert!(!reports[0].meets_density() && !reports[0].meets_mobility() && reports[3].meets_density());
    assert_eq!((reports[0].requested_people, reports[0].standing), (256.0, measures.people[0]));
}

#[test]
fn no_entry_and_exit_would_rather_have_each_other() {
    let patches = bake(&random_def(4, [0.05, 1.0], 0.9, 7), tiles(32, |x, y| x % 7 != 3 || y % 5 > 1, |_| 0.0));
    let (layout, mut pairs) = (&patches.layout, 0);
    for (cell, own) in layout.cells.iter().enumerate() {
        let tracks = own.frames.unpack(layout.clock.knots);
        for group in &own.groups {
            let doors: Vec<_> = doors(layout, cell).filter(|door| door.kind == group.kind).collect();
            let costs = PatchBuilder::new(layout, cell, 0).preferences(&doors).1;
            // The matching is read back from the finished paths.
            let exit_of = |entry: usize| {
                let track = tracks.iter().find(|track| track.entry() == doors[entry].entry).unwrap();
                doors.iter().position(|door| door.exit == track.exit()).unwrap()
            };
            let exits: Vec<usize> = (0..doors.len()).map(exit_of).collect();
            let cost = |entry: usize, exit: usize| costs[entry * doors.len() + exit];
            for (a, b) in (0..doors.len()).flat_map(|a| (0..doors.len()).map(move |b| (a, b))) {
                assert!(cost(a, exits[b]) >= cost(a, exits[a]).min(cost(b, exits[b])));
                pairs += 1;
            }
        }
    }
    assert!(pairs > 10_000);
}

#[test]
fn patterns_lean_to_denser_neighbors() {
    let mut def = random_def(3, [0.3, 0.3], 1.0, 1);
    def.period = 90.0;
    def.maps[0].density[4] = 0.25;
    def.maps[0].density[5] = 0.9;
    let layout = bake(&def, plain()).layout;
    assert!(layout.pattern(4, 0).len() as f32 > layout.pattern(4, 2).len() as f32 * 1.4);
}

#[test]
fn the_grid_does_not_show_in_an_even_crowd() {
    let patches = bake(&random_def(7, [0.5, 0.5], 0.7, 1), plain());
    let mut by_distance = [0.0f32; 8];
    let measures = watch_steady(&patches, |point| {
        if point.truncate().min_element() > 8.0 && point.truncate().max_element() < 48.0 {
            [point.x, point.y]
                .map(|at| (at % 8.0).min(7.999 - at % 8.0))
                .into_iter()
                .for_each(|at| by_distance[(at * 2.0) as usize] += 1.0);
        }
    });
    let mean = by_distance.iter().sum::<f32>() / 8.0;
    assert!(by_distance.iter().all(|count| (count / mean - 1.0).abs() < 0.12), "{by_distance:?}");
    // Walkers travel: they change cells several times a period.
    assert!(measures.border_crossings as f32 > 3.0 * measures.moving.iter().sum::<f32>());
}

#[test]
fn people_stand_where_the_map_says_evenly_and_face_what_it_says() {
    let outline = |x: f32| [[x, 0.0], [x + 4.0, 0.0], [x + 4.0, 16.0], [x, 16.0]].map(Vec2::from).to_vec();
    let stage = Vec2::new(-5.0, 8.0);
    let standing_areas = vec![
        StandingArea { facing: Facing::Toward(stage), ..StandingArea::new(outline(0.0)) },
        StandingArea { weight: 3.0, facing: Facing::Along(0.0), ..StandingArea::new(outline(8.0)) },
        StandingArea::new(outline(12.0)),
    ];
    let def = PatchesDef { standing_areas, standing_elsewhere: 0.0, ..random_def(2, [0.5, 0.5], 0.0, 1) };
    let people = everybody(&bake(&def, plain()), 0.0);
    let within = |x: f32| people.iter().filter(move |person| (x..x + 4.0).contains(&person.position.x));
    assert_eq!((within(0.0).count(), within(4.0).count()), (64, 0));
    assert!((42..=54).contains(&within(8.0).count()));
    assert!(within(8.0).all(|person| person.heading == Vec2::X));
    assert!(within(0.0).all(|person| person.heading.dot((stage - person.position.truncate()).normalize()) > 0.999));
    // At one to the square metre, the nearest neighbour is 0.5 m away at random, and 1.07 m in a honeycomb.
    let nearest = |a: &Walker| {
        people.iter().filter(|b| b.id != a.id).map(|b| a.position.distance(b.position)).fold(9.0, f32::min)
    };
    assert!(within(0.0).map(nearest).sum::<f32>() / 64.0 > 0.8);
}

#[test]
fn a_view_holds_exactly_those_inside_it() {
    let patches = bake(&random_def(4, [0.3, 0.6], 0.7, 1), plain());
    for (time, low, high) in
        [(0.0, [8.0, 8.0], [16.0, 16.0]), (1e8 + 0.3, [-99.0, 7.9], [8.2, 99.0]), (5.0, [40.0, 0.0], [50.0, 9.0])]
    {
        let (low, high, mut seen) = (Vec2::from(low), Vec2::from(high), Vec::new());
        patches
            .sample(&mut Reel::default(), time, Some([low, high]), Level::new(), |walker| seen.push(walker))
            .unwrap();
        seen.sort_by_key(|walker| walker.id);
        let mut inside = everybody(&patches, time);
        inside.retain(|walker| walker.position.truncate().clamp(low, high) == walker.position.truncate());
        assert_eq!(seen, inside);
    }
    assert!(patches.sample(&mut Reel::default(), f64::NAN, None, Level::new(), |_| {}).is_err());
    assert!(patches.sample(&mut Reel::default(), 0.0, Some([Vec2::NAN, Vec2::ONE]), Level::new(), |_| {}).is_err());
}

#[test]
fn a_reel_that_has_been_played_shows_the_same_as_a_new_one() {
    let (patches, mut reel) = (bake(&random_def(5, [0.0, 0.5], 0.7, 1), plain()), Reel::default());
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut time = 0.0;
    for frame in 0..600 {
        time = if frame % 50 == 49 { random.random_range(0.0..70.0) } else { time + random.random_range(0.0..0.1) };
        let (low, mut seen) = (Vec2::new(random.random(), random.random()) * 30.0, Vec::new());
        patches.sample(&mut reel, time, Some([low, low + 15.0]), Level::new(), |walker| seen.push(walker)).unwrap();
        seen.sort_by_key(|walker| walker.id);
        let mut inside = everybody(&patches, time);
        inside.retain(|walker| walker.position.truncate().clamp(low, low + 15.0) == walker.position.truncate());
        assert_eq!(seen, inside);
    }
}

#[test]
fn threads_and_simd_levels_give_the_same_bits() {
    let (def, surface) =
        (random_def(4, [0.05, 0.9], 0.8, 3), tiles(32, |x, y| x % 9 != 4 || y % 6 > 2, |point| point.x * 0.1));
    let (patches, pool) =
        (bake(&def, surface.clone()), crate::parallel::ThreadPoolBuilder::new().num_threads(3).build().unwrap());
    for level in SimdLevel::available().map(|level| level.resolve().unwrap().1) {
        let other = Bake::new(&def, surface.clone()).unwrap().finish(Compute { level, pool: Some(&pool) });
        assert!(other.to_bytes() == patches.to_bytes());
        let mut walkers = Vec::new();
        other.sample(&mut Reel::default(), 12.34, None, level, |walker| walkers.push(walker)).unwrap();
        walkers.sort_by_key(|walker| walker.id);
        assert_eq!(walkers, everybody(&patches, 12.34));
    }
}

#[test]
fn progress_rises_to_one() {
    let mut bake = Bake::new(&random_def(4, [0.1, 0.3], 0.7, 1), plain()).unwrap();
    let mut seen = vec![bake.progress()];
    while bake.advance(compute()) {
        seen.push(bake.progress());
    }
    assert!(seen.is_sorted() && seen[0] == 0.0 && (0.8..1.0).contains(&seen[seen.len() - 1]) && bake.progress() == 1.0);
}

#[test]
fn bad_requests_are_refused_by_name() {
    let refusal = |change: fn(&mut PatchesDef)| {
        let mut def = random_def(2, [0.1, 0.1], 0.5, 1);
        change(&mut def);
        Bake::new(&def, plain()).err().unwrap()
    };
    assert_eq!(
        refusal(|def| def.maps[0].density[3] = f32::NAN).to_string(),
        "density[3] is NaN, but must be from 0 to 4"
    );
    assert_eq!(refusal(|def| def.columns = 3).to_string(), "density has 4 values, but must have 6, one a cell");
    assert_eq!(refusal(|def| def.period = 0.0).to_string(), "period is 0, but must be from 4 to 600");
    assert_eq!(refusal(|def| def.maps[0].mobility.clear()).to_string(), "mobility has 0 values, but must have 1 or 4");
    assert_eq!(
        refusal(|def| def.maps.push(def.maps[0].clone())).to_string(),
        "maps[1].time is 0, but must be from 1 to 1199"
    );
    assert_eq!(
        refusal(
            |def| *def = PatchesDef { period: 600.0, origin: Vec2::splat(-50.0), ..random_def(30, [4.0, 4.0], 1.0, 1) }
        )
        .kind(),
        ErrorKind::Limit
    );
}
