//! Files as each version of their format wrote them. If one of these tests fails, mend the reader: users have such
//! files too.
//!
//! They check what the files hold, and nothing that tuning the simulation could change.

use super::*;

fn read(name: &str) -> Vec<u8> {
    std::fs::read(in_repository("tests/fixtures").join(name)).unwrap()
}

/// Two timed maps, and a standing area.
fn bake(world: &mut World) {
    let mut def = world.patches().unwrap().def().clone();
    def.day_length = 64.0;
    def.maps.push(DensityMap::new(vec![0.3, 0.15]));
    def.maps[1].time = 32.0;
    def.standing_areas.push(StandingArea::new(vec![Vec2::ZERO, Vec2::X * 3.0, Vec2::Y * 3.0]));
    def.standing_areas[0].facing = Facing::Toward(Vec2::ONE);
    world.bake_patches(&def).unwrap();
}

/// Writes the files that are missing, and no others. docs/snapshots.md has the command.
#[test]
#[ignore = "makes fixtures, for a new version of a format"]
fn write_missing_fixtures() {
    let write = |stem: &str, bytes: Vec<u8>| {
        let path = in_repository(&format!("tests/fixtures/{stem}-{}.bin", bytes[8]));
        if !path.exists() {
            std::fs::write(path, bytes).unwrap();
        }
    };
    let mut scene = plaza();
    bake(&mut scene.world);
    write("patches", scene.world.patches().unwrap().to_bytes());

    let mut scene = plaza();
    let (world, mut def) = (&mut scene.world, AgentDef::default());
    def.position = Vec3::new(18.0, 4.0, 0.0);
    let gone = world.spawn(&def).unwrap();
    (def.user_data, def.goal) = (u64::MAX, Goal::Agent(scene.names.agent("busker").unwrap()));
    def.settings.personality = Personality::Custom(Gait::REFERENCE);
    let follower = world.spawn(&def).unwrap();
    // One who will be resting, one who stands loose in a region without spots, and one who cannot get there.
    for (kind, stay, x) in [(8, 0.1, 6.0), (9, 100.0, 7.0)] {
        let mut attractor = AttractorDef::default();
        (attractor.kind, attractor.stay, attractor.region) = (kind, [stay; 2], scene.names.region("puddle"));
        world.add_attractor(&attractor).unwrap();
        (def.position, def.goal, def.user_data) = (Vec3::new(x, 7.0, 0.0), Goal::None, kind.into());
        def.desires = vec![Desire { kind, weight: 1.0 }];
        world.spawn(&def).unwrap();
    }
    let mut lost = AgentDef::default();
    (lost.position, lost.goal) = (Vec3::new(13.0, 1.0, 0.0), Goal::Point(Vec3::new(13.0, -5.0, 0.0)));
    world.spawn(&lost).unwrap();
    // A party that lacks a member.
    let mut spawner = SpawnerDef::default();
    (spawner.region, spawner.count, spawner.categories) =
        (scene.names.region("exit"), Some(2), vec![CategoryDef::default()]);
    spawner.categories[0].group_size = Some([3, 3]);
    world.add_spawner(&spawner).unwrap();
    // One who will sit at a tap, one who will wait for it, and one with a facing.
    world.add_region(&tap_def()).unwrap();
    for (number, x) in [(21, 1.0), (22, 3.0), (23, 5.0)] {
        let mut person = AgentDef::default();
        (person.position, person.user_data, person.facing) = (Vec3::new(x, 3.0, 0.0), number, Facing::Along(2.0));
        person.character.needs.extend((number < 23).then_some(Need::new(77, 0.001, 0.005)));
        person.character.needs.iter_mut().for_each(|need| need.level = Some(0.1));
        world.spawn(&person).unwrap();
    }
    world.remove_agents(&[gone]).unwrap();
    world.set_visit_effect(0, 1, Some(0.25)).unwrap();
    world.set_points_of_interest(&[PointOfInterest { position: Vec3::ZERO, radius: 15.0 }]).unwrap();
    step(&mut scene, 186);
    let undecided = scene.world.spawn_agents(&[def.clone(), def]).unwrap();
    scene.world.remove_agents(&undecided[..1]).unwrap();
    scene.world.set_paused(follower, true).unwrap();
    scene.world.place(scene.names.agent("busker").unwrap(), Vec3::new(11.0, -1.0, 0.0)).unwrap();
    scene.world.set_patch_time(100.0).unwrap();
    write("snapshot", scene.save().unwrap());
}

#[test]
fn a_snapshot_of_version_2_opens_whole() {
    let bytes = read("snapshot-2.bin");
    for bytes in [from_another_version(&bytes), bytes] {
        let (mut scene, _) = Scene::from_snapshot(&bytes, &WorldDef::default()).unwrap();
        check_places(&scene);
        let world = &scene.world;
        let tap = world.regions().last().unwrap();
        assert_eq!(world.region(tap), Ok(&tap_def()));
        let [sitter, waiter, turned] =
            [21, 22, 23].map(|number| world.agents().find(|agent| agent.user_data == number).unwrap().id);
        let AgentActivity { kind, subject, is_seated, .. } = world.activity(sitter).unwrap();
        assert_eq!((kind, subject, is_seated), (ActivityKind::MeetingNeed, Some(77), true));
        assert_eq!(world.facing(turned), Ok(Facing::Along(2.0)));
        step(&mut scene, 30 * 4);
        assert_eq!(scene.world.activity(waiter).unwrap().kind, ActivityKind::Queueing);
        assert_eq!(scene.world.region_line(tap).unwrap()[0].truncate(), tap_def().line[0]);
    }
}

/// With one seat, and a line.
fn tap_def() -> RegionDef {
    let mut def = RegionDef::default();
    def.polygon = [[0.5, 0.5], [2.5, 0.5], [2.5, 2.5], [0.5, 2.5]].map(Vec2::from).to_vec();
    (def.spots, def.seats, def.seat_headings) = (Some(1), vec![Vec2::splat(1.5)], vec![1.0]);
    (def.needs_only, def.facing, def.line) = (true, Facing::Toward(Vec2::ZERO), vec![Vec2::new(3.5, 1.0)]);
    def.functions = vec![Topic { keyword: 77, weight: 1.0 }];
    def
}

#[test]
fn a_scene_of_version_1_opens_from_toml_and_json() {
    let mut scenes = ["toml", "json"].map(|format| load(&format!("tests/fixtures/scene-1.{format}")));
    for scene in &scenes {
        check_places(scene);
        let Scene { world, names, .. } = scene;
        let (mother, child) = (names.agent("mother").unwrap(), names.agent("child").unwrap());
        assert_eq!(world.agent(mother).unwrap().position, Vec3::new(2.0, 8.0, 0.0));
        assert_eq!(
            world.desires(mother).unwrap().next(),
            Some(Desire { kind: names.kind("news").unwrap(), weight: 0.9 })
        );
        assert_eq!(world.settings(child).unwrap().speed, Some(1.1));
        assert_eq!(world.spawned_count(names.spawner("guests").unwrap()), Ok(4));
        assert!(!world.obstacle(names.obstacle("gate").unwrap()).unwrap().open);
    }
    let [toml, json] = scenes.each_mut().map(contents);
    assert_eq!(toml, json);
}

/// What the scene file says, and no step changes.
fn check_places(scene: &Scene) {
    let Scene { world, names, .. } = scene;
    assert_eq!((world.ground().area(), world.ground().island_count(), scene.seconds()), (314.0, 2, Some(20.0)));
    assert!(names.regions().map(|(name, _)| name).take(4).eq(["exit", "cafe", "gallery", "puddle"]));
    let cafe = names.region("cafe").unwrap();
    assert_eq!((world.spots(cafe).unwrap().len(), world.spot_cells(cafe).unwrap().len()), (6, 6));
    assert_eq!(world.seats(cafe).unwrap()[1].position, Vec3::new(8.0, 13.0, 0.0));
    assert_eq!(world.region(cafe).unwrap().functions, [Topic { keyword: Need::FOOD.keyword, weight: 5.0 }]);
    assert_eq!(world.region(names.region("puddle").unwrap()).unwrap().cost, 4.0);
    let attractor = |name| world.attractor(names.attractor(name).unwrap()).unwrap();
    let counter = attractor("counter");
    assert_eq!((counter.region, counter.capacity, counter.stay), (Some(cafe), 2, [6.0, 9.0]));
    assert_eq!((attractor("busker").carrier, attractor("smell").strength), (names.agent("busker"), -1.0));
    assert_eq!(world.obstacle(names.obstacle("bin").unwrap()).unwrap().position, Vec3::new(12.0, 7.5, 0.0));
    let lift = world.link(names.link("lift").unwrap()).unwrap();
    assert_eq!((lift.end, lift.duration, lift.host_driven), (Vec3::new(22.5, 11.0, 3.0), Some(8.0), true));
    let family = names.group("family").unwrap();
    assert!(world.group_members(family).unwrap().eq(["mother", "child"].map(|name| names.agent(name).unwrap())));
    assert_eq!(world.deadline(names.agent("mother").unwrap()), Ok(Some(300.0)));
    let guard = world.settings(names.agent("guard").unwrap()).unwrap();
    assert_eq!((guard.pinned, guard.radius), (true, 0.3));
    assert_eq!(world.settings(names.agent("busker").unwrap()).unwrap().personality, Personality::Active);
    assert_eq!(world.patches().unwrap().def().maps[0].density, [0.2, 0.15]);
}

/// Ids and positions in centimetres, by id.
fn walkers(world: &mut World, time: f64) -> Vec<(u64, [i32; 2])> {
    let mut walkers = Vec::new();
    let centimetres = |walker: &Walker| (walker.position.truncate() * 100.0).round().as_ivec2().to_array();
    world.sample_walkers(time, None, |walker| walkers.push((walker.id.to_bits(), centimetres(&walker)))).unwrap();
    walkers.sort_unstable();
    walkers
}

#[test]
fn baked_patches_of_version_1_open() {
    let mut world = plaza().world;
    world.load_patches(&read("patches-1.bin")).unwrap();
    let def = world.patches().unwrap().def();
    assert_eq!((def.day_length, def.maps[1].time, &def.maps[1].density[..]), (64.0, 32.0, &[0.3, 0.15][..]));
    assert_eq!(def.standing_areas[0].facing, Facing::Toward(Vec2::ONE));
    let standing = [(1, [216, 209]), (2, [608, 212])];
    let early = [(3, [329, 222]), (4, [420, 170]), (5, [383, 291]), (3 << 32 | 2, [685, 303]), (4 << 32, [260, 332])];
    let late = [(3, [376, 289]), (4, [356, 216]), (5, [449, 246]), (5 << 32 | 1, [195, 287])];
    assert_eq!(walkers(&mut world, 3.3), [&standing[..], &early].concat());
    assert_eq!(walkers(&mut world, 100.0), [&standing[..], &late].concat());
    world.paint_patches(&Brush::new(Vec2::splat(2.0), 1.0, 0.1)).unwrap();
}

#[test]
fn baked_patches_open_on_the_same_ground_in_other_triangles() {
    let (ground, mut vertices, mut triangles) = (plaza().world.ground().clone(), Vec::new(), Vec::new());
    for [a, b, c] in ground.triangles().map(|corners| corners.map(|corner| corner.as_dvec3())) {
        let first = vertices.len() as u32;
        vertices.extend([a, b, c, (a + b + c) / 3.0]);
        triangles.extend([[0, 1, 3], [1, 2, 3], [2, 0, 3]].map(|corners| corners.map(|corner| first + corner)));
    }
    let load_on = |vertices: &[DVec3]| {
        let ground = Ground::from_triangles(vertices, &triangles, &GroundDef::default()).unwrap();
        World::new(&WorldDef::default(), ground).unwrap().load_patches(&read("patches-1.bin"))
    };
    load_on(&vertices).unwrap();
    // The pillar moves by 10 cm.
    vertices
        .iter_mut()
        .filter(|at| [9.0, 10.0].contains(&at.x) && [6.0, 8.0].contains(&at.y))
        .for_each(|at| at.x += 0.1);
    assert!(load_on(&vertices).unwrap_err().to_string().contains("other ground"));
}

#[test]
fn a_snapshot_of_version_1_opens_whole() {
    let bytes = read("snapshot-1.bin");
    for bytes in [from_another_version(&bytes), bytes] {
        let (mut scene, _) = Scene::from_snapshot(&bytes, &WorldDef::default()).unwrap();
        check_places(&scene);
        check_people(&mut scene);
        let rider = scene.names.agent("rider").unwrap();
        step(&mut scene, 30 * 30);
        assert_eq!(scene.world.agent(rider).unwrap().state, AgentState::Arrived);
    }
}

fn check_people(scene: &mut Scene) {
    let (Scene { world, names, .. }, id) = (&*scene, |slot: u64| AgentId::from_bits(1 << 32 | slot));
    let (named, state) = (|name| names.agent(name).unwrap(), |agent| world.agent(agent).unwrap().state);
    assert_eq!((world.step_count(), world.patch_time(), world.agent_count()), (186, 100.0, 24));
    assert_eq!(world.points_of_interest(), [PointOfInterest { position: Vec3::ZERO, radius: 15.0 }]);
    assert!(world.obstacle(names.obstacle("gate").unwrap()).unwrap().open);
    assert_eq!(world.spawned_count(names.spawner("shoppers").unwrap()), Ok(7));

    let busker = world.agent(named("busker")).unwrap();
    assert_eq!((busker.position, busker.state), (Vec3::new(11.0, -1.0, 0.0), AgentState::OffMesh));
    assert_eq!(world.progress(named("rider")).unwrap().link.map(|(link, _)| link), names.link("lift"));
    let follower = world.agents().find(|agent| agent.user_data == u64::MAX).unwrap();
    assert_eq!((follower.state, world.goal(follower.id).unwrap().0), (AgentState::Paused, Goal::Agent(busker.id)));
    assert_eq!(world.settings(follower.id).unwrap().personality, Personality::Custom(Gait::REFERENCE));
    assert_eq!(world.agents().filter(|agent| agent.state == AgentState::Partial).count(), 1);

    let kiosk = names.attractor("kiosk");
    let Attendance { occupancy, waiting, .. } = world.attendance(kiosk.unwrap()).unwrap();
    assert_eq!((occupancy, waiting), (1, 1));
    assert_eq!(world.progress(named("mother")).unwrap().attractor, kiosk);
    assert_eq!(world.progress(named("reader")).unwrap().waiting_at, kiosk);
    let (guest, cafe) = (id(8), names.region("cafe").unwrap());
    let (held, character) = (world.reservation(guest).unwrap().unwrap(), world.character(guest).unwrap());
    assert_eq!((scene.category(guest), state(guest)), (Some("guests"), AgentState::Visiting));
    assert_eq!((held.region, held.need, world.spots(cafe).unwrap()[held.spot].holder), (cafe, Some(1), Some(guest)));
    assert_eq!((character.ocean.extraversion, character.needs[0].level), (4.0, Some(0.113_985_19)));

    let lift = EventKind::LinkStarted(names.link("lift").unwrap());
    assert!(scene.world.poll_events().any(|event| (event.kind, event.agent) == (lift, id(1))));
    // The slot that was freed last, in its next generation.
    assert_eq!(scene.world.spawn(&AgentDef::default()), Ok(AgentId::from_bits(2 << 32 | 23)));
}
