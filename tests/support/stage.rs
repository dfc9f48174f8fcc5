//! Plays the scenes in a test target's `scenes/`, as they are or changed.
// Each test target uses its own share of this.
#![allow(dead_code)]

use std::path::PathBuf;

use serde_json::{Value, json};
use throng::*;

use crate::support::*;

const POINT_KEYS: [&str; 7] = ["position", "target", "polygon", "start", "end", "velocity", "seats"];

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(concat!("tests/", env!("CARGO_CRATE_NAME"), "/scenes"))
}

pub fn scene(name: &str) -> Value {
    let text = std::fs::read_to_string(folder().join(name)).unwrap();
    if name.ends_with(".toml") { toml::from_str(&text).unwrap() } else { serde_json::from_str(&text).unwrap() }
}

/// With one value replaced, such as that at `agents/0/speed`.
pub fn with(mut scene: Value, path: &str, value: Value) -> Value {
    *path.split('/').fold(&mut scene, |place, key| match key.parse::<usize>() {
        Ok(index) => &mut place[index],
        Err(_) => &mut place[key],
    }) = value;
    scene
}

/// The scene, and its image in the x axis, each with the factor on y.
pub fn both_images(scene: Value) -> [(Value, f32); 2] {
    let mut image = scene.clone();
    mirror(&mut image, false);
    [(scene, 1.0), (image, -1.0)]
}

fn mirror(value: &mut Value, is_point: bool) {
    match value {
        Value::Array(items) if is_point && items[0].is_number() => items[1] = json!(-items[1].as_f64().unwrap()),
        Value::Array(items) => items.iter_mut().for_each(|item| mirror(item, is_point)),
        Value::Object(keys) => keys.iter_mut().for_each(|(key, item)| mirror(item, POINT_KEYS.contains(&key.as_str()))),
        Value::String(wkt) if wkt.contains("POLYGON") => {
            let corner = |text: &str| {
                let x = text.find(|letter: char| letter.is_ascii_digit()).unwrap();
                let (before, after) = text.split_at(x + text[x..].find(' ').unwrap() + 1);
                format!("{before}-{after}").replace("--", "")
            };
            *wkt = wkt.split(',').map(corner).collect::<Vec<_>>().join(",");
        }
        _ => {}
    }
}

pub fn load(scene: &Value) -> Scene {
    Scene::parse(&scene.to_string(), &folder(), &WorldDef::default()).unwrap()
}

pub fn play(scene: &Value) -> Run {
    Run::of(load(scene).world)
}

/// Runs of a scene with the seeds 1 to 4, every other one mirrored.
pub fn plays(scene: &Value) -> impl Iterator<Item = Run> {
    let images = both_images(scene.clone());
    (1..=4).map(move |seed| play(&with(images[seed % 2].0.clone(), "seed", json!(seed))))
}

pub fn ids(run: &Run) -> Vec<AgentId> {
    run.world.agents().map(|agent| agent.id).collect()
}

/// Returns the time at which the last of them left.
#[track_caller]
pub fn all_leave(run: &mut Run, seconds: f32) -> f32 {
    run.until(seconds, |run| run.world.agent_count() == 0)
}
