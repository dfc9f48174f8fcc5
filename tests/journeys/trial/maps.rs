//! The public maps, and Recast's bakes of the public levels.

use std::path::Path;
use std::process::Command;

use throng::{DVec3, Ground, GroundDef};

use super::dice::Dice;
use super::layouts::Layout;
use super::situation::{polygon, read_obj};

const FLOOR_PLANS: [&str; 5] = ["BUW", "arena", "Geometrie_verwinkelt_v1", "grosser_stern", "large_street_network"];
/// Each with its inset.
const MESHES: [(&str, f32); 5] =
    [("unity_SampleSceneNavMesh", 0.5), ("godot_demo", 0.3), ("level.nav", 0.0), ("arena", 0.0), ("aurora", 0.0)];
const LEVELS: [&str; 2] = ["dungeon", "undulating"];
/// A map with more faces than this takes longer to load than to walk, so most situations take only a part of it.
const MANY_FACES: usize = 3000;
/// The radius of that part, in metres.
const PART: f64 = 90.0;

/// Without test data there are none, and every ground is made up.
#[derive(Default)]
pub struct Maps(Vec<Layout>);

impl Maps {
    /// From the folder of test data. It needs a C++ compiler and Recast.
    pub fn load(data: &Path) -> Self {
        let plans = FLOOR_PLANS.map(|name| {
            let ground = Ground::load(&data.join(format!("floorplans/{name}.wkt")), &GroundDef::default()).unwrap();
            let polygons = ground.triangles().map(|face| polygon(face.map(|corner| corner.as_dvec3()))).collect();
            Layout { name: format!("{name}.wkt"), polygons, is_mesh: true, ..Layout::default() }
        });
        let mesh = |name: String, text: &str, inset| Layout {
            name,
            polygons: read_obj(text),
            is_mesh: true,
            inset,
            gaps: Vec::new(),
        };
        let mut maps = Vec::from(plans);
        for (name, inset) in MESHES {
            let text = std::fs::read_to_string(data.join(format!("navmeshes/{name}.obj"))).unwrap();
            maps.push(mesh(format!("{name}.obj"), &text, inset));
        }
        let folder = tempfile::tempdir().unwrap();
        let baker = folder.path().join("bake");
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/journeys/trial/bake.cpp");
        output_of(Command::new("c++").args(["-std=c++17", "-O1", source, "-lRecast", "-o"]).arg(&baker));
        for level in LEVELS {
            // Unity exports the polygons of a tiled bake, and Unreal their detail.
            for (inset, tile, kind) in
                [(0.3, "0", "polygons"), (0.6, "0", "detail"), (0.45, "96", "polygons"), (0.3, "128", "detail")]
            {
                let file = data.join(format!("levels/{level}.obj"));
                let text = output_of(Command::new(&baker).arg(file).args([&inset.to_string(), tile, kind]));
                maps.push(mesh(format!("{level} {kind} {tile}"), &text, inset));
            }
        }
        Self(maps)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn pick(&self, dice: &mut Dice) -> Layout {
        let mut layout = self.0[dice.count(0, self.0.len() - 1)].clone();
        let count = layout.polygons.len();
        if count > MANY_FACES && dice.chance(0.95) {
            let center = layout.polygons[dice.count(0, count - 1)].outline[0];
            layout.polygons.retain(|face| face.outline.iter().any(|corner: &DVec3| corner.distance(center) < PART));
        }
        layout
    }
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
