//! A host that does things to a world at random.

use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use throng::*;

/// Arguments for a call on a world of about 20 m by 14 m. Now and then an id names nothing.
struct Arguments {
    agent: AgentId,
    other: AgentId,
    region: RegionId,
    attractor: AttractorId,
    obstacle: ObstacleId,
    link: LinkId,
    spawner: SpawnerId,
    group: GroupId,
    schedule: ScheduleId,
    here: Vec3,
    there: Vec3,
    share: f32,
    flag: bool,
}

impl Arguments {
    fn choose(world: &World, random: &mut Xoshiro256PlusPlus) -> Self {
        fn pick<I>(ids: impl Iterator<Item = I>, from_bits: fn(u64) -> I, random: &mut Xoshiro256PlusPlus) -> I {
            ids.choose(random).filter(|_| random.random_bool(0.9)).unwrap_or(from_bits(0))
        }
        let [agent, other] = [0; 2].map(|_| pick(world.agents().map(|agent| agent.id), AgentId::from_bits, random));
        let [here, there] =
            [0; 2].map(|_| Vec3::new(random.random_range(0.0..20.0), random.random_range(0.0..14.0), 0.0));
        Self {
            agent,
            other,
            region: pick(world.regions(), RegionId::from_bits, random),
            attractor: pick(world.attractors(), AttractorId::from_bits, random),
            obstacle: pick(world.obstacles(), ObstacleId::from_bits, random),
            link: pick(world.links(), LinkId::from_bits, random),
            spawner: pick(world.spawners(), SpawnerId::from_bits, random),
            group: pick(world.groups(), GroupId::from_bits, random),
            schedule: pick(world.schedules(), ScheduleId::from_bits, random),
            here,
            there,
            share: random.random(),
            flag: random.random(),
        }
    }
}

/// Makes every call that only reads, with arguments chosen by the seed. Returns the answers.
pub fn ask(world: &mut World, seed: u64) -> Vec<String> {
    let ids = Arguments::choose(world, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
    let Arguments { agent, region, group, here, there, share, flag, .. } = ids;
    let (mut answers, time) = (Vec::new(), world.patch_time() + f64::from(share));
    let mut note = |answer: &dyn std::fmt::Debug| answers.push(format!("{answer:?}"));
    note(&(world.nearest_point(here), world.raycast(here, there.truncate())));
    note(&(world.path(here, there, 0.5 * share), world.travel_time(there, here, 0.2, 1.3)));
    let (mut influences, mut near, mut labels, mut lines) = (Vec::new(), Vec::new(), [None; 36], Vec::new());
    note(&(world.influences(agent, 5, &mut influences), &influences));
    note(&(world.agents_within(here, 8.0 * share, &mut near), &near));
    note(&(world.label_groups(here, 1.0, 6, &mut labels), labels.to_vec()));
    for layer in [DebugLayer::Walls, DebugLayer::Mesh, DebugLayer::Links, DebugLayer::Routes, DebugLayer::Neighbors] {
        note(&(world.debug_lines(layer, flag.then_some(agent), &mut lines), &lines));
    }
    let view = flag.then_some([Vec2::ZERO, here.truncate()]);
    world.sample_walkers(time, view, |walker| note(&walker)).unwrap();
    note(&(world.agents().collect::<Vec<_>>(), world.poses().collect::<Vec<_>>(), world.agent_count()));
    note(&(
        world.agent(agent),
        world.settings(agent),
        world.goal(agent),
        world.progress(agent),
        world.character(agent),
    ));
    note(&(world.reservation(agent), world.memberships(agent), world.deadline(agent), world.spawned_by(agent)));
    note(&(world.activity(agent), world.activities().collect::<Vec<_>>(), world.facing(agent)));
    note(&(world.attractor_line(ids.attractor), world.region_line(region)));
    note(&world.desires(agent).map(Vec::from_iter));
    note(&(world.region(region), world.spots(region), world.seats(region), world.spot_cells(region)));
    note(&(world.attractor(ids.attractor), world.attendance(ids.attractor), world.schedule(ids.schedule)));
    note(&(world.obstacle(ids.obstacle), world.link(ids.link)));
    note(&(world.spawner(ids.spawner), world.spawned_count(ids.spawner)));
    note(&(world.group(group), world.group_leader(group), world.group_members(group).map(Vec::from_iter)));
    note(&(world.group_cell(group), world.group_outline(group)));
    note(&(world.behavior(), world.points_of_interest(), world.time(), world.step_count(), world.ground().area()));
    note(&(world.patches().map(Patches::to_bytes), world.save(), world.state_hash(), world.validate()));
    answers
}

/// Makes one call, chosen by the seed and by what there is, and validates. Returns the answer.
pub fn meddle(world: &mut World, seed: u64) -> String {
    let answer = make_call(world, seed);
    assert_eq!(world.validate(), Ok(()), "after {answer}");
    answer
}

fn make_call(world: &mut World, seed: u64) -> String {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let ids = Arguments::choose(world, random);
    let Arguments { agent, other, region, group, here, there, share, flag, .. } = ids;
    let agents: Vec<AgentId> = world.agents().map(|agent| agent.id).collect();
    let push = (there - here).truncate() * 0.1;
    let square = |side: f32| [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| corner * side);
    let goals = [
        Goal::None,
        Goal::Point(there),
        Goal::Point(Vec3::new(26.0, 12.0, 3.0)),
        Goal::Point(there + Vec3::Y * 30.0),
        Goal::Region(region),
        Goal::Agent(other),
        Goal::Velocity(push),
        Goal::Preference,
    ];
    let goal = *goals.choose(random).unwrap();
    let on_arrival = if share < 0.2 { OnArrival::Leave } else { OnArrival::Stay };
    let desires = [Desire { kind: random.random_range(0..3), weight: share }];
    let mut settings = AgentSettings::default();
    (settings.radius, settings.pinned, settings.speed) = (0.1 + 0.3 * share, share < 0.15, flag.then_some(2.0));
    settings.personality = *Personality::ALL.choose(random).unwrap();
    let mut def = AgentDef::default();
    (def.position, def.goal, def.on_arrival, def.settings, def.user_data) = (here, goal, on_arrival, settings, seed);
    def.desires.extend(desires.iter().filter(|_| flag));
    def.character.needs.extend((share > 0.7).then_some(Need::new(1, 0.2, 0.5)));
    let mut area = RegionDef::default();
    area.polygon = square(3.0).map(|corner| corner + here.truncate()).to_vec();
    (area.cost, area.spots) = (if flag { 1.0 } else { 0.5 + 3.0 * share }, Some(random.random_range(0..5)));
    area.functions.extend((share > 0.4).then_some(Topic { keyword: 1, weight: 1.0 }));
    let facing =
        *[Facing::Anywhere, Facing::Toward(there.truncate()), Facing::Along(9.0 * share)].choose(random).unwrap();
    (area.facing, area.needs_only) = (facing, share > 0.9);
    area.seats.extend([here.truncate() + 1.0].iter().filter(|_| share > 0.6));
    let mut attractor = AttractorDef::default();
    (attractor.position, attractor.kind, attractor.stay) = (here, desires[0].kind, [0.5, 3.0]);
    (attractor.capacity, attractor.strength) = (random.random_range(0..4), 2.0 * share - 0.3);
    (attractor.region, attractor.carrier) = (flag.then_some(region), (share > 0.8).then_some(agent));
    attractor.line.extend([here, there].map(Vec3::truncate).iter().filter(|_| share < 0.4));
    let mut obstacle = ObstacleDef::default();
    (obstacle.position, obstacle.rotation, obstacle.toggle_times) = (here, 3.0 * share, vec![10.0 * share, 12.0]);
    obstacle.polygon.extend(square(0.5 + 2.0 * share).iter().filter(|_| flag));
    let mut link = LinkDef::default();
    (link.start, link.end, link.two_way, link.host_driven) = (here, there, flag, share < 0.2);
    let mut schedule = ScheduleDef::default();
    (schedule.kind, schedule.end, schedule.period, schedule.boost) = (desires[0].kind, 2.0, Some(3.0), share);
    let mut spawner = SpawnerDef::default();
    (spawner.region, spawner.count, spawner.rate, spawner.on_spots) = (Some(region), Some(4), 2.0, flag);
    let mut behavior = BehaviorSettings::default();
    (behavior.group_steering, behavior.patience) = (share > 0.2, 10.0 * share);
    (behavior.literal_influence, behavior.literal_preference) = (share > 0.8, share > 0.9);
    let interest = [PointOfInterest { position: here, radius: 4.0 * share }];
    let walker = WalkerId::from_bits(random.random_range(1..5));

    macro_rules! one_of {
        ($($call:expr,)*) => {{
            let mut number = random.random_range(0..[$(stringify!($call)),*].len());
            $(
                if number == 0 {
                    return format!("{}: {:?}", stringify!($call), $call);
                }
                number -= 1;
            )*
            unreachable!("{number} is left over")
        }};
    }
    one_of!(
        world.spawn(&def),
        world.spawn_agents(&[def.clone(), def.clone()]),
        world.remove_agents(&[agent]),
        world.set_goal(agent, goal, on_arrival),
        world.set_goals(&agents.iter().take(8).map(|&id| (id, Goal::Point(there), on_arrival)).collect::<Vec<_>>()),
        world.set_settings(agent, &settings),
        world.set_character(agent, &def.character),
        world.set_desires(agent, &desires, flag.then_some(40.0 * share)),
        world.teleport(agent, here, flag.then_some(share)),
        world.set_facing(agent, facing),
        world.turn(agent, facing),
        world.nudge(agent, push),
        world.place(agent, here * 1.2 + Vec3::Z * share),
        world.knock_back(agent, 3.0 * push),
        world.set_paused(agent, flag),
        world.finish_link(agent),
        world.add_region(&area),
        world.set_region(region, &area),
        world.remove_region(region),
        world.refresh_spots(region),
        world.share_spots(30),
        world.add_attractor(&attractor),
        world.set_attractor(ids.attractor, &attractor),
        world.remove_attractor(ids.attractor),
        world.add_obstacle(&obstacle),
        world.set_obstacle(ids.obstacle, &obstacle),
        world.move_obstacle(ids.obstacle, here, share, if flag { push } else { Vec2::ZERO }),
        world.set_obstacle_open(ids.obstacle, flag),
        world.remove_obstacle(ids.obstacle),
        world.add_link(&link),
        world.remove_link(ids.link),
        world.add_group(&GroupDef::default()),
        world.join_group(agent, group, if flag { 1.0 } else { share }),
        world.leave_group(agent, group),
        world.remove_group(group),
        world.add_schedule(&schedule),
        world.remove_schedule(ids.schedule),
        world.set_visit_effect(0, 1, flag.then_some(share)),
        world.add_spawner(&spawner),
        world.remove_spawner(ids.spawner),
        world.set_behavior(&behavior),
        world.set_points_of_interest(&interest[..usize::from(share < 0.8)]),
        world.set_patch_time(f64::from(100.0 * share)),
        world.paint_patches(&Brush::new(Vec2::splat(2.0), 1.0, 0.3 * share)),
        world.promote_walker(walker, &def),
        world.step(0.1 * share),
        world.prepare(),
        world.poll_events().take(5).collect::<Vec<_>>(),
        (world.group_cell(group), world.group_outline(group), world.spot_cells(region), world.progress(agent)),
        (world.nearest_point(here), world.raycast(here, there.truncate())),
    )
}
