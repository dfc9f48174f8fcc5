//! A quick slice of the generated situations, and proof that their judge and shrinker work.

use serde_json::{Value, json};
use throng::DVec3;

use crate::support::data;
use crate::trial::*;

/// Of the seeds, those whose situations have at most so many agents, which are quick.
fn all_get_there(seeds: std::ops::Range<u64>, maps: &Maps, most: usize) {
    let mut journeys = 0;
    for seed in seeds {
        let (situation, ground) = generate(seed, maps);
        if situation.list("agents").len() <= most {
            let verdict = judge(&situation).unwrap();
            assert!(verdict.fault.is_none(), "seed {seed} on {ground}: {:?}", verdict.fault);
            journeys += verdict.journeys;
        }
    }
    assert!(journeys > 3000, "only {journeys} journeys");
}

#[test]
fn everybody_gets_there_on_made_up_grounds() {
    all_get_there(0..100, &Maps::default(), 250);
}

#[test]
#[cfg_attr(not(has_test_data), ignore = "needs THRONG_TEST_DATA")]
fn everybody_gets_there_on_real_maps_and_bakes() {
    all_get_there(100..200, &Maps::load(&data("")), 250);
}

#[test]
fn people_make_sense_in_generated_venues() {
    let hard = [
        // A member is far behind at the exit.
        [363, 10_808, 100_691, 200_487, 200_536],
        // Two choices are nearly as good.
        [210, 10_586, 100_351, 100_646, 100_974],
        // A need goes unheard, a row is slow to leave, a line meets a door, and a seat is round a corner.
        [10_623, 201_177, 270, 44, 201_611],
        // A door is wider than the gaps beside it, somebody is pushed out of a row, and members come late.
        [210_273, 210_605, 99, 10_068, 10_547],
        // A tour passes a line, a line runs out of wall, a companion stays on a slot, and groups start at their exit.
        [302_824, 400_416, 500_703, 10_939, 101_088],
    ];
    let verdicts = (0..20).chain(hard.concat()).map(|seed| (seed, judge(&generate_venue(seed)).unwrap()));
    let checked =
        verdicts.inspect(|(seed, verdict)| assert!(verdict.fault.is_none(), "venue {seed}: {:?}", verdict.fault));
    assert!(checked.map(|(_, verdict)| verdict.journeys).sum::<usize>() > 800);
}

/// By the papers' own rules a need beats a deadline, and choices waver.
#[test]
fn the_judge_of_venues_finds_what_the_literal_rules_do() {
    let faults = |setting: &str| -> Vec<FaultKind> {
        let literal = |seed| {
            let mut venue = generate_venue(seed);
            venue.keys["behavior"][setting] = json!(true);
            fault_in(&venue)
        };
        (0..8).filter_map(literal).collect()
    };
    assert!(faults("literal_preference").contains(&FaultKind::Late));
    assert!(faults("literal_influence").contains(&FaultKind::Flipped));
}

/// Each is the smallest scene in which the shrinker could show one kind of fault.
#[test]
fn everybody_gets_there_in_the_shrunk_scenes() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/journeys/shrunk")).unwrap();
    let judged = files.map(|file| file.unwrap().path()).inspect(|file| {
        let verdict = judge(&Situation::read(file)).unwrap();
        assert!(verdict.fault.is_none() && verdict.journeys > 0, "{}: {verdict:?}", file.display());
    });
    assert!(judged.count() > 10);
}

/// These cannot be kept as files, which would hold parts of the maps.
#[test]
#[cfg_attr(not(has_test_data), ignore = "needs THRONG_TEST_DATA")]
fn everybody_gets_there_where_real_maps_are_hardest() {
    let maps = Maps::load(&data(""));
    for (seed, what) in [
        (1_020_797, "a face beside a sliver"),
        (1_008_243, "a wall with a vertex in it, 2 km from zero"),
        (1_000_964, "a way out from under obstacles that leads round walls"),
        (1_000_863, "a long stride that ends beside a pillar"),
        (1_024_903, "a long stride past a corner"),
        (2_000_430, "long strides that meet on a slope"),
        (1_005_897, "two corners in line"),
        (1_000_275, "a route that is lost beside costly ground"),
        (1_001_159, "a route that doubles back to round a corner"),
        (3_000_039, "a slide along a long, thin face, 17 km from zero"),
        (2_002_179, "an obstacle across a straight wall with several vertices"),
        (2_003_804, "a way out from under an obstacle that leads through a full pocket"),
        (3_002_090, "more who come out from under an obstacle than a nook holds"),
        (2_004_592, "a pursuer beside somebody who is being jostled"),
        (4_004_734, "a route that begins beside a wedged body"),
        (5_000_398, "a pursuer in a crowd, whose route ends a little short"),
        (4_005_886, "a passage to a region that is full"),
        (6_000_007, "a link that begins beside somebody in a sharp corner"),
        (7_003_376, "a link that leads past somebody in a nook"),
        (8_012_843, "a landing that is full, among people who stand"),
        (8_001_660, "a way back onto the ground at a corner that somebody fills"),
    ] {
        let verdict = judge(&generate(seed, &maps).0).unwrap_or_else(|| panic!("{what}: the scene is refused"));
        assert!(verdict.fault.is_none() && verdict.journeys > 40, "{what}: {verdict:?}");
    }
}

/// A corridor 30 m long and 0.6 m wide, with a room at one end.
fn corridor(keys: Value) -> Situation {
    let rectangle = |[left, bottom, right, top]: [f64; 4]| {
        polygon([[left, bottom], [right, bottom], [right, top], [left, top]].map(|[x, y]| DVec3::new(x, y, 0.0)))
    };
    Situation {
        keys,
        polygons: vec![rectangle([0.0, 0.0, 30.0, 0.6]), rectangle([-9.0, -4.0, 0.0, 4.0])],
        is_mesh: false,
    }
}

fn fault_in(situation: &Situation) -> Option<FaultKind> {
    judge(situation).unwrap().fault.map(|fault| fault.kind)
}

#[test]
fn the_judge_finds_each_way_of_not_getting_there() {
    let walker = json!({ "position": [1, 0.3], "target": [29, 0.3] });
    let with = |other: Value| corridor(json!({ "agents": [walker, other] }));
    assert_eq!(fault_in(&with(json!({ "position": [-5, 0] }))), None);
    // Routes ignore layer 2, and so lead into somebody who never moves.
    let plug = json!({ "position": [9, 0.3], "pinned": true, "layers": 2 });
    assert_eq!(fault_in(&with(plug)), Some(FaultKind::Stuck));
    let ghost = json!({ "position": [20, 0.3], "layers": 2, "avoids": 2 });
    let passer = json!({ "position": [1, 0.3], "target": [29, 0.3], "avoids": 1 });
    assert_eq!(fault_in(&corridor(json!({ "agents": [passer, ghost] }))), Some(FaultKind::Overlap));
}

#[test]
fn the_shrinker_keeps_only_what_a_fault_needs_and_writes_it_as_a_scene() {
    let mut agents: Vec<Value> =
        (1..8).map(|x| json!({ "position": [-x, 2], "target": [-x, -2], "priority": 9 })).collect();
    agents.insert(2, json!({ "position": [9, 0.3], "pinned": true, "layers": 2 }));
    agents.insert(6, json!({ "position": [1, 0.3], "target": [29, 0.3], "priority": 70 }));
    let obstacles = json!([{ "position": [-7, 0], "radius": 0.2 }]);
    let smallest = shrink(&corridor(json!({ "agents": agents, "obstacles": obstacles })), FaultKind::Stuck, 200);
    assert_eq!([smallest.list("agents").len(), smallest.list("obstacles").len(), smallest.polygons.len()], [2, 0, 1]);

    let folder = tempfile::tempdir().unwrap();
    smallest.write(&folder.path().join("smallest.json"));
    assert_eq!(fault_in(&Situation::read(&folder.path().join("smallest.json"))), Some(FaultKind::Stuck));
}
