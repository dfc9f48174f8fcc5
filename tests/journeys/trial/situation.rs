//! A scene in a form that can be edited, loaded and written out.

use std::fmt::Write;
use std::path::Path;

use serde_json::{Value, json};
use throng::{DVec3, GroundPolygon, Result, Scene, WorldDef};

#[derive(Clone)]
pub struct Situation {
    /// A scene file's keys, but for the ground's shape. One convention goes beyond the format: an agent whose
    /// `user_data` is `n + 1` has its point goal set, in every step, to where agent `n` is. One that has `behavior`
    /// is judged as a venue.
    pub keys: Value,
    pub polygons: Vec<GroundPolygon>,
    /// Whether the ground is loaded as an engine's mesh rather than as polygons.
    pub is_mesh: bool,
}

impl Situation {
    pub fn load(&self) -> Result<Scene> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("scene.json");
        self.write(&path);
        let mut def = WorldDef::default();
        def.threads = 1;
        Scene::load(&path, &def)
    }

    /// A mesh goes into an OBJ file beside the scene.
    pub fn write(&self, path: &Path) {
        let mut keys = self.keys.clone();
        if self.is_mesh {
            let mesh = path.with_extension("obj");
            std::fs::write(&mesh, self.obj()).unwrap();
            keys["ground"]["file"] = json!(mesh.file_name().unwrap().to_str());
        } else {
            keys["ground"]["wkt"] = json!(self.wkt());
        }
        std::fs::write(path, format!("{keys}\n")).unwrap();
    }

    /// Reads what [`Self::write`] wrote.
    pub fn read(path: &Path) -> Self {
        let mut keys: Value = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        let ground = keys["ground"].as_object_mut().unwrap();
        let (polygons, is_mesh) = match (ground.remove("file"), ground.remove("wkt")) {
            (Some(Value::String(file)), _) => {
                (read_obj(&std::fs::read_to_string(path.with_file_name(file)).unwrap()), true)
            }
            (_, Some(Value::String(wkt))) => (read_wkt(&wkt), false),
            _ => panic!("{} has no ground", path.display()),
        };
        Self { keys, polygons, is_mesh }
    }

    pub fn list(&self, key: &str) -> &[Value] {
        self.keys[key].as_array().map_or(&[], Vec::as_slice)
    }

    pub fn inset(&self) -> f32 {
        self.keys["ground"]["inset"].as_f64().unwrap_or(0.0) as f32
    }

    fn wkt(&self) -> String {
        let ring = |ring: &Vec<DVec3>| {
            let corners = ring.iter().chain(ring.first()).map(|at| format!("{:.4} {:.4} {:.4}", at.x, at.y, at.z));
            format!("({})", corners.collect::<Vec<_>>().join(","))
        };
        let polygon = |GroundPolygon { outline, holes }: &GroundPolygon| {
            format!("({})", [outline].into_iter().chain(holes).map(ring).collect::<Vec<_>>().join(","))
        };
        format!("MULTIPOLYGON Z ({})", self.polygons.iter().map(polygon).collect::<Vec<_>>().join(","))
    }

    fn obj(&self) -> String {
        let (mut text, mut count) = (String::new(), 0);
        for GroundPolygon { outline, .. } in &self.polygons {
            outline.iter().for_each(|at| writeln!(text, "v {:.4} {:.4} {:.4}", at.x, at.z, at.y).unwrap());
            text.push('f');
            (count..count + outline.len()).for_each(|corner| write!(text, " {}", corner + 1).unwrap());
            text.push('\n');
            count += outline.len();
        }
        text
    }
}

pub fn polygon(outline: impl IntoIterator<Item = DVec3>) -> GroundPolygon {
    GroundPolygon { outline: outline.into_iter().collect(), holes: Vec::new() }
}

pub fn read_obj(text: &str) -> Vec<GroundPolygon> {
    let (mut vertices, mut faces) = (Vec::new(), Vec::new());
    for mut words in text.lines().map(str::split_whitespace) {
        match words.next() {
            Some("v") => {
                let [x, height, y] = std::array::from_fn(|_| words.next().unwrap().parse().unwrap());
                vertices.push(DVec3::new(x, y, height));
            }
            Some("f") => {
                let corner = |word: &str| vertices[word.split('/').next().unwrap().parse::<usize>().unwrap() - 1];
                faces.push(polygon(words.map(corner)));
            }
            _ => {}
        }
    }
    faces
}

fn read_wkt(text: &str) -> Vec<GroundPolygon> {
    let corner = |text: &str| DVec3::from_slice(&text.split(' ').flat_map(str::parse).collect::<Vec<f64>>());
    let ring = |text: &str| text.split(',').skip(1).map(corner).collect::<Vec<_>>();
    let polygon = |text: &str| {
        let mut rings = text.split("),(").map(ring);
        GroundPolygon { outline: rings.next().unwrap(), holes: rings.collect() }
    };
    text.trim_start_matches("MULTIPOLYGON Z (((").trim_end_matches(')').split(")),((").map(polygon).collect()
}
