use std::path::Path;

use throng::{AgentId, Event, RegionId, Scene, Vec2, World, WorldDef};

use crate::validated::Validated;

/// A hall of 30 by 10 m.
pub const HALL: &str = "ground.wkt = 'POLYGON ((0 0, 30 0, 30 10, 0 10, 0 0))'\n";

pub fn seeded(seed: u64) -> WorldDef {
    let mut def = WorldDef::default();
    def.seed = seed;
    def
}

pub fn parse(text: &str) -> Scene {
    Scene::parse(text, Path::new(""), &WorldDef::default()).unwrap()
}

pub fn shipped(name: &str, def: &WorldDef) -> Scene {
    Scene::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("scenes/{name}.toml")), def).unwrap()
}

/// A shipped scene without the lines that begin in some way.
pub fn shipped_without(name: &str, beginning: &str, def: &WorldDef) -> Scene {
    let text = std::fs::read_to_string(format!("{}/scenes/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let kept: Vec<_> = text.lines().filter(|line| !line.starts_with(beginning)).collect();
    assert!(kept.len() < text.lines().count(), "no line begins with {beginning}");
    Scene::parse(&kept.join("\n"), Path::new(""), def).unwrap()
}

/// A `[[regions]]` table across the [`HALL`], from one x to another.
pub fn strip(name: &str, left: u32, right: u32, keys: &str) -> String {
    format!(
        "[[regions]]\nname = '{name}'\npolygon = [[{left}, 0], [{right}, 0], [{right}, 10], [{left}, 10]]\n{keys}\n"
    )
}

pub fn region(scene: &Scene, name: &str) -> RegionId {
    scene.names.region(name).unwrap()
}

pub fn points(world: &World, region: RegionId) -> Vec<Vec2> {
    world.spots(region).unwrap().iter().map(|spot| spot.position.truncate()).collect()
}

pub fn agents(scene: &Scene) -> Vec<AgentId> {
    scene.world.agents().map(|agent| agent.id).collect()
}

/// The name of the region in which an agent holds a spot.
pub fn chosen(scene: &Scene, agent: AgentId) -> Option<&str> {
    let held = scene.world.reservation(agent).unwrap()?;
    scene.names.regions().find(|&(_, id)| id == held.region).map(|(name, _)| name)
}

pub fn play(scene: &mut Scene, seconds: u32) -> Vec<Event> {
    (0..seconds * 30).for_each(|_| scene.world.step_validated());
    scene.world.poll_events().collect()
}

pub fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

/// Every holder lives and holds one spot, or two during an errand; every reservation is on the books.
pub fn assert_books_balance(scene: &Scene) {
    let world = &scene.world;
    let spots = scene.names.regions().filter_map(|(_, id)| world.spots(id).ok()).flatten();
    let holders: Vec<_> = spots.filter_map(|spot| spot.holder).collect();
    assert!(holders.iter().all(|&holder| world.agent(holder).is_ok()));
    for agent in agents(scene) {
        let count = holders.iter().filter(|&&holder| holder == agent).count();
        let Some(held) = world.reservation(agent).unwrap() else {
            assert_eq!(count, 0);
            continue;
        };
        assert_eq!(world.spots(held.region).unwrap()[held.spot].holder, Some(agent));
        assert!(count <= 1 + usize::from(held.need.is_some()));
    }
}
