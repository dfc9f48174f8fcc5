//! A small crowd that never settles: people, groups and places come and go, for as many steps as asked.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use throng::*;

use crate::allocator::LIVE_BYTES;
use crate::soundness;
use crate::support::*;

const PEOPLE: usize = 40;
/// Steps that anybody may be off the mesh for, after an obstacle has come down on them: a whole round of edits.
const MOST_STRAY_STEPS: u64 = 900;

/// What one round of edits adds. It is removed three rounds later.
struct Furniture {
    obstacle: ObstacleId,
    region: RegionId,
    attractor: AttractorId,
    link: LinkId,
    spawner: SpawnerId,
    group: GroupId,
}

fn anywhere(random: &mut Xoshiro256PlusPlus) -> Vec3 {
    at(random.random_range(1.0..29.0), random.random_range(1.0..19.0))
}

fn furnish(world: &mut World, random: &mut Xoshiro256PlusPlus) -> Result<Furniture> {
    let mut obstacle = ObstacleDef::default();
    (obstacle.position, obstacle.radius) = (anywhere(random), random.random_range(0.3..1.5));
    let (mut region, middle) = (RegionDef::default(), anywhere(random).truncate());
    region.polygon = [[-3.0, -3.0], [3.0, -3.0], [3.0, 3.0], [-3.0, 3.0]].map(|to| middle + Vec2::from(to)).into();
    (region.cost, region.spots) = (random.random_range(0.5..3.0), Some(6));
    region.functions = vec![Topic { keyword: 1, weight: 3.0 }];
    let region = world.add_region(&region)?;
    let mut attractor = AttractorDef::default();
    (attractor.position, attractor.stay, attractor.capacity) = (anywhere(random), [1.0, 3.0], 3);
    let mut link = LinkDef::default();
    (link.start, link.end, link.duration) = (anywhere(random), anywhere(random), Some(1.0));
    let (mut spawner, mut category) = (SpawnerDef::default(), CategoryDef::default());
    (category.low.goal, category.low.on_arrival) = (Goal::Point(anywhere(random)), OnArrival::Leave);
    category.group_size = Some([1, 3]);
    (spawner.region, spawner.rate, spawner.categories) = (Some(region), 0.3, vec![category]);
    Ok(Furniture {
        obstacle: world.add_obstacle(&obstacle)?,
        region,
        attractor: world.add_attractor(&attractor)?,
        link: world.add_link(&link)?,
        spawner: world.add_spawner(&spawner)?,
        group: world.add_group(&GroupDef::default())?,
    })
}

fn clear_away(world: &mut World, old: &Furniture) -> Result<()> {
    world.remove_obstacle(old.obstacle)?;
    world.remove_spawner(old.spawner)?;
    world.remove_region(old.region)?;
    world.remove_attractor(old.attractor)?;
    world.remove_link(old.link)?;
    world.remove_group(old.group)
}

fn newcomer(random: &mut Xoshiro256PlusPlus, newest: &Furniture) -> AgentDef {
    let mut def = walker(anywhere(random), anywhere(random));
    match random.random_range(0..8) {
        0 => def.settings.pinned = true,
        1 => def.goal = Goal::Region(newest.region),
        2 => def.goal = Goal::Preference,
        3 | 4 => def.groups = vec![newest.group],
        5 | 6 => def.desires = vec![Desire { kind: 0, weight: 0.9 }],
        _ => def.settings.personality = Personality::Aggressive,
    }
    def
}

pub fn run(steps: u64) {
    let walls = [rectangle(0.0, 0.0, 30.0, 20.0), rectangle(10.0, 2.0, 10.5, 15.0), rectangle(18.0, 8.0, 21.0, 11.0)];
    let (mut world, mut random) = (world(ground(&walls)), random(9));
    let mut furniture = VecDeque::new();
    let (mut events, mut strays, mut peaks) = (0, Vec::with_capacity(4 * PEOPLE), [0; 10]);
    for step in 0..steps {
        if step % 100 == 0 {
            furniture.push_back(furnish(&mut world, &mut random).unwrap());
            if furniture.len() > 3 {
                clear_away(&mut world, &furniture.pop_front().unwrap()).unwrap();
            }
        }
        if step % 10 == 0 {
            world.spawn(&newcomer(&mut random, furniture.back().unwrap())).unwrap();
            while world.agent_count() > PEOPLE {
                let leaver = world.agents().nth(random.random_range(0..PEOPLE)).unwrap().id;
                world.remove_agents(&[leaver]).unwrap();
            }
        }
        world.step_once();
        events += world.poll_events().count();
        soundness::check(&world);

        strays.retain(|&(id, _)| world.agent(id).is_ok_and(|agent| agent.state == AgentState::OffMesh));
        for agent in world.agents().filter(|agent| agent.state == AgentState::OffMesh) {
            assert!(soundness::is_over_ground(&world, agent.position), "step {step}: {agent:?}");
            match strays.iter().find(|(id, _)| *id == agent.id) {
                Some((_, since)) => assert!(step - since < MOST_STRAY_STEPS, "step {step}: {agent:?} stays astray"),
                None => strays.push((agent.id, step)),
            }
        }
        let peak = &mut peaks[(step * 10 / steps) as usize];
        *peak = LIVE_BYTES.load(Relaxed).max(*peak);
    }
    println!("soak: {steps} steps, {events} events, most bytes in each tenth: {peaks:?}");
    assert!(events as u64 > steps / 100, "the crowd did little");
    // Buffers keep the largest size that they have needed, so a rare event may still raise the total a little.
    let early = peaks[..5].iter().max().unwrap();
    assert!(peaks[9] <= early + early / 20, "memory grew");
}
