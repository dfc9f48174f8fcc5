//! Compiles the C programs, links each against both libraries, and runs them.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use throng::{AgentDef, Goal, Ground, GroundDef, Vec3, World, WorldDef};

use crate::header::{HEADER, functions_in};
use crate::{project_path, read_project_file};

const C99: [&str; 2] = ["cc", "-std=c99"];
const CPP17: [&str; 3] = ["c++", "-std=c++17", "-xc++"];

/// Cargo builds the libraries beside the test's own executable.
fn library(file: &str) -> PathBuf {
    std::env::current_exe().unwrap().with_file_name(file)
}

fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

/// Runs the program in an empty folder, once with each library, and returns what it printed both times.
fn run_with(compiler: &[&str], source: &Path, arguments: &[&OsStr]) -> String {
    let [shared, fixed] = ["libthrong.so", "libthrong.a"].map(|file| {
        let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let (program, library) = (folder.path().join("program"), library(file));
        output_of(
            Command::new(compiler[0])
                .args(&compiler[1..])
                .args(["-O1", "-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror"])
                .args([Path::new("-I"), &project_path("include"), Path::new("-I"), &project_path("tests/c_api")])
                .args([source, Path::new("-xnone"), &library, Path::new("-o"), &program])
                .args(["-Wl,--gc-sections", "-pthread", "-lm", "-ldl"]),
        );
        let libraries = library.parent().unwrap();
        output_of(Command::new(program).args(arguments).current_dir(&folder).env("LD_LIBRARY_PATH", libraries))
    });
    assert_eq!(shared, fixed, "the shared and the static library disagree");
    shared
}

fn run(source: &str) -> String {
    run_with(&C99, &project_path(source), &[])
}

#[test]
fn structs_have_their_released_layout_in_c99_and_cpp17() {
    run("tests/c_api/layout.c");
    run_with(&CPP17, &project_path("tests/c_api/layout.c"), &[]);
}

#[test]
fn the_bindings_and_docs_have_the_settings_that_the_table_declares() {
    output_of(Command::new("python3").arg("-B").arg(project_path("scripts/settings/generate.py")).arg("--check"));
}

#[test]
fn influence_maps_and_groups_work_from_c() {
    run("tests/c_api/influence.c");
}

#[test]
fn lines_seats_and_facing_work_from_c() {
    run("tests/c_api/activities.c");
}

#[test]
fn the_shared_library_exports_the_headers_functions_and_nothing_else() {
    let symbols = output_of(Command::new("nm").args(["--dynamic", "--defined-only"]).arg(library("libthrong.so")));
    let exported: BTreeSet<_> = symbols.lines().filter_map(|line| line.split(' ').nth(2)).map(str::to_owned).collect();
    assert_eq!(exported, functions_in(&read_project_file(HEADER)));
}

#[test]
fn the_shared_library_has_a_soname() {
    let section = output_of(Command::new("readelf").arg("--dynamic").arg(library("libthrong.so")));
    assert!(section.lines().any(|line| line.contains("(SONAME)") && line.contains("[libthrong.so]")), "{section}");
}

/// Turns each field's "Default ..." into a check of what its `_init` function writes.
#[test]
fn the_defaults_in_the_header_are_the_real_ones() {
    let header = read_project_file(HEADER);
    let mut checks = String::new();
    for init in functions_in(&header).iter().filter(|name| name.ends_with("_init")) {
        let (_, parameters) = header.split_once(&format!("ThrongStatus {init}(struct ")).unwrap();
        let name = parameters.split(' ').next().unwrap();
        let (_, body) = header.split_once(&format!("typedef struct {name} {{")).unwrap();
        writeln!(checks, "{{ {name} def; OK({init}(&def, sizeof def)); CHECK(def.size == sizeof def);").unwrap();
        for declaration in body.split("\n}").next().unwrap().split(";\n") {
            let field = declaration.trim_end_matches(';').rsplit([' ', '*']).next().unwrap();
            let mut words = declaration.split_whitespace().filter(|&word| word != "//");
            if let Some(value) = words.find(|&word| word == "Default").and_then(|_| words.next()) {
                match value.trim_matches(['`', '.', ':', ',']).replace(',', "").as_str() {
                    "null" => writeln!(checks, "CHECK(def.{field} == NULL);"),
                    value => writeln!(checks, "NEAR(def.{field}, {value}, 0.0005);"),
                }
                .unwrap();
            }
        }
        checks += "}\n";
    }
    assert!(checks.contains("NEAR(def.radius, 0.2,"), "the header's comments were not understood:\n{checks}");
    let source = Path::new(env!("CARGO_TARGET_TMPDIR")).join("defaults.c");
    std::fs::write(&source, format!("#include \"check.h\"\nint main(void) {{\n{checks}return 0;\n}}\n")).unwrap();
    run_with(&C99, &source, &[]);
}

#[test]
fn ground_is_made_from_every_source_and_answers_queries() {
    run("tests/c_api/ground.c");
}

#[test]
fn agents_walk_and_obey_the_host() {
    run("tests/c_api/agents.c");
}

#[test]
fn regions_attractors_doors_links_and_spawners_work() {
    run("tests/c_api/places.c");
}

#[test]
fn tessellations_spots_needs_and_gaits_work() {
    run("tests/c_api/spots.c");
}

#[test]
fn a_background_crowd_is_baked_read_painted_saved_and_promoted() {
    run("tests/c_api/patches.c");
}

#[test]
fn matrices_overlapped_steps_level_of_detail_and_floating_point_modes_work() {
    run("tests/c_api/frames.c");
}

#[test]
fn worlds_are_saved_and_restored() {
    run("tests/c_api/snapshots.c");
}

#[test]
fn a_worlds_things_are_listed_and_read_back_after_a_restore() {
    let fixture = project_path("tests/fixtures/snapshot-1.bin");
    run_with(&C99, &project_path("tests/c_api/listing.c"), &[fixture.as_os_str()]);
}

#[test]
fn scenes_load_and_their_names_are_found() {
    run("tests/c_api/scenes.c");
}

#[test]
fn bad_input_gets_a_message_and_changes_nothing() {
    run("tests/c_api/bad_input.c");
}

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "reads glibc's count of memory")]
fn panics_reloads_limits_and_random_calls_leave_the_host_standing() {
    output_of(Command::new(project_path("scripts/test-boundary")).arg(library("libthrong.so")));
}

#[test]
fn a_game_built_against_the_version_1_header_works() {
    run("tests/c_api/version_1/game.c");
}

/// The blocks run as they stand, except that Cargo's release build is replaced by the one under test.
#[test]
fn the_manuals_commands_work() {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    std::fs::create_dir_all(folder.path().join("target/release")).unwrap();
    let link = |from: PathBuf, to: &str| std::os::unix::fs::symlink(from, folder.path().join(to)).unwrap();
    ["scenes", "include", "examples"].into_iter().for_each(|name| link(project_path(name), name));
    link(library("libthrong.a"), "target/release/libthrong.a");
    link(env!("CARGO_BIN_EXE_throng").into(), "target/release/throng");
    let mut scripts = BTreeSet::new();
    for page in ["README.md", "docs/c-api.md", "docs/command-line.md", "docs/snapshots.md"] {
        let text = read_project_file(page);
        let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        let before = scripts.len();
        scripts.extend(blocks.map(|block| block.replace("cargo run --release --", "target/release/throng")));
        assert!(scripts.len() > before, "{page} has no commands");
    }
    for script in scripts {
        // These would run the tests again.
        let lines = script.lines().filter(|line| !line.starts_with("cargo ") && !line.starts_with("scripts/test"));
        let script = lines.fold("PATH=$PWD/target/release:$PATH".to_owned(), |script, line| script + "\n" + line);
        output_of(Command::new("sh").args(["-ec", &script]).current_dir(&folder));
    }
    assert!(folder.path().join("station.html").exists() && folder.path().join("target/first_crowd").exists());
}

#[test]
fn older_and_smaller_structs_work() {
    run("tests/c_api/older_header.c");
}

#[test]
#[cfg_attr(not(target_env = "gnu"), ignore = "counts calls to glibc's allocator")]
fn the_calls_of_a_frame_do_not_allocate() {
    run("tests/c_api/allocation.c");
}

#[test]
fn c_gets_the_state_hash_of_rust_on_any_threads_and_simd_level() {
    let ground = Ground::from_wkt("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", &GroundDef::default()).unwrap();
    let mut world = World::new(&WorldDef::default(), ground).unwrap();
    for index in 0..64 {
        let mut def = AgentDef::default();
        def.position = Vec3::new((2 + index % 16) as f32, (3 + index / 16) as f32, 0.0);
        def.goal = Goal::Point(Vec3::new(20.0, 10.0, 0.0) - def.position);
        world.spawn(&def).unwrap();
    }
    (0..200).for_each(|_| world.step_once());
    assert_eq!(run("tests/c_api/threads.c"), format!("{:016x}\n", world.state_hash()));
}

#[test]
fn the_example_gets_both_rows_to_the_other_end() {
    let output = run("examples/first_crowd.c");
    assert_eq!(output.lines().count(), 20);
    for (index, line) in output.lines().enumerate() {
        let (x, y) = line.split_once(' ').unwrap();
        let target = Vec3::new([2.0, 18.0][index % 2], 1.5 + (index / 2) as f32, 0.0);
        assert!(target.distance(Vec3::new(x.parse().unwrap(), y.parse().unwrap(), 0.0)) < 0.5, "{output}");
    }
}

#[test]
#[cfg_attr(not(has_test_data), ignore = "needs THRONG_TEST_DATA")]
fn five_hundred_people_visit_a_real_building_and_leave_it() {
    let data = std::env::var("THRONG_TEST_DATA").unwrap();
    let plan = project_path(&data).join("floorplans/BUW.wkt");
    print!("{}", run_with(&C99, &project_path("tests/c_api/building.c"), &[plan.as_os_str()]));
}
