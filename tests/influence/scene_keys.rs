//! Influence maps and groups in scene files.

use throng::*;

use crate::making::*;
use crate::support::Validated;

const ROOM: &str = "ground.wkt = 'POLYGON ((0 0, 40 0, 40 20, 0 20, 0 0))'\n";

#[test]
fn every_key_reaches_the_world() {
    let text = r#"
        behavior.literal_influence = true
        behavior.time_unit = 10
        behavior.margin = 1
        behavior.caution = 0.5
        behavior.patience = 7
        behavior.hurry = 2
        behavior.group_steering = false
        regions = [{ name = "hall", polygon = [[0, 0], [4, 0], [4, 6], [0, 6]], spots = 4 }]
        attractors = [{ name = "show", region = "hall", strength = 2 }, { name = "menace", carrier = 1, strength = -1, range = 3 }]
        schedules = [{ name = "matinee", kind = "show", start = 0, end = 10, period = 20, factor = 0.5, boost = 0.3 }]
        groups = [{ name = "tour", leader = "guide", spacing = 0.5, patience = 3 }]
        agents = [
          { position = [9, 9], group = ["tour", 7], loyalty = 0.5, destination_desire = 0.25, target = [9, 1], desires = { show = 0.1 } },
          { name = "guide", position = [30, 9] },
        ]
    "#;
    let mut scene = parse(&format!("{ROOM}{text}")).unwrap();
    let (world, names) = (&mut scene.world, &scene.names);
    let BehaviorSettings { time_unit, margin, caution, patience, hurry, group_steering, .. } = world.behavior();
    assert_eq!(([time_unit, margin, caution, patience, hurry], group_steering), ([10.0, 1.0, 0.5, 7.0, 2.0], false));
    let [show, menace] = ["show", "menace"].map(|name| world.attractor(names.attractor(name).unwrap()).unwrap());
    assert_eq!((show.region, show.position), (names.region("hall"), Vec3::new(2.0, 3.0, 0.0)));
    assert_eq!((menace.carrier, menace.strength, menace.range), (names.agent("guide"), -1.0, 3.0));
    let [tour, seventh] = ["tour", "7"].map(|name| names.group(name).unwrap());
    let def = world.group(tour).unwrap();
    assert_eq!((def.leader, def.spacing, def.patience), (names.agent("guide"), 0.5, 3.0));
    let (first, mut found) = (world.agents().next().unwrap().id, Vec::new());
    assert_eq!(world.memberships(first).unwrap(), [(tour, 0.5), (seventh, 0.5)]);
    world.influences(first, 3, &mut found).unwrap();
    assert_eq!(found.iter().map(|entry| entry.value).collect::<Vec<_>>(), [(0.1 + 0.3) * 0.5 * 2.0, 0.25, 0.5 * 0.25]);
    assert!(names.schedule("matinee").is_some());
}

#[test]
fn a_spawners_groups_appear_side_by_side_with_one_deadline_and_go_with_their_members() {
    let text = "spawners = [{ polygon = [[0, 0], [20, 0], [20, 20], [0, 20]], count = 18, rate = 3, group_size = [2, 4], \
                deadline = [100, 200], target = [39, 10], on_arrival = 'leave' }]";
    let mut world = parse(&format!("{ROOM}{text}")).unwrap().world;
    (0..150).for_each(|_| world.step_validated());
    let groups: Vec<Vec<_>> = world.groups().map(|group| world.group_members(group).unwrap().collect()).collect();
    assert_eq!(groups.iter().map(Vec::len).collect::<Vec<_>>(), [2, 3, 4, 2, 3, 4]);
    for (first, other) in groups.iter().flat_map(|members| members.iter().map(|&member| (members[0], member))) {
        assert_eq!(world.deadline(first), world.deadline(other));
        assert!(world.agent(first).unwrap().position.distance(world.agent(other).unwrap().position) < 2.5);
    }
    (0..1500).for_each(|_| world.step_validated());
    assert_eq!((world.agent_count(), world.groups().count()), (0, 0));
}

#[test]
fn mistakes_are_reported_with_their_place() {
    for (text, expected) in [
        ("crowd = 'absent.toml'", "absent.toml"),
        ("crowd = 'circle.toml'", "unknown key"),
        ("behavior.time_unit = 0", "behavior: time_unit is 0, but must be from 0.01"),
        ("groups = [{ leader = 'nobody' }]", "groups[0].leader: unknown agent"),
        ("attractors = [{ carrier = 0 }]", "attractors[0].carrier: expected the name or id"),
        ("effects = [{ visit = 'food', desires = { food = -2 } }]", "effects[0].desires.food: rate is -2"),
        ("schedules = [{ kind = 'food', start = 5, end = 4 }]", "schedules[0]: end is 4, but must be from 5"),
        ("agents = [{ position = [1, 1], group_size = 2 }]", "agents[0].group_size: only a spawner's"),
        ("spawners = [{ polygon = [[0, 0], [9, 0], [9, 9]], count = 1, group_size = 0 }]", "least group size is 0"),
    ] {
        let message = parse(&format!("{ROOM}{text}")).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn the_examples_in_the_manuals_load_and_run() {
    for page in [include_str!("../../docs/influence-maps.md"), include_str!("../../docs/groups.md")] {
        let mut scene = parse(page.split("```toml").nth(1).unwrap().split("```").next().unwrap()).unwrap();
        assert!(scene.warnings().is_empty() && scene.world.agent_count() > 0);
        (0..30 * 300).for_each(|_| scene.world.step_validated());
        assert_eq!(scene.world.agents().next(), None);
    }
}
