//! `throng run`, as a user runs it.

use std::collections::BTreeMap;

use crate::support::{Folder, ROOM};

const WALKER: &str = "agents = [{ position = [1, 1], target = [9, 1], speed = 1 }, { position = [5, 15] }]\n";

fn number(row: &BTreeMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[test]
fn the_files_have_their_columns_and_a_row_per_agent_and_frame() {
    let folder = Folder::with_scene(&format!("{ROOM}{WALKER}"));
    let output = folder.run("--seconds 10.02 --trajectories t.csv --events e.csv --summary s.json --threads 2");
    assert!(output.stderr.is_empty(), "no progress bar off a terminal");
    assert!(String::from_utf8(output.stdout).unwrap().contains("2 in all, 0 left, 1 arrived, 1 idle"));
    assert_eq!(folder.files(), ["e.csv", "s.json", "scene.toml", "t.csv"]);

    assert!(folder.read("t.csv").starts_with("id,frame,time,x,y,z,state,heading\n0,0,0.0,1.0,1.0,0.0,moving,"));
    let rows = folder.rows("t.csv");
    assert_eq!(rows.len(), 2 * 302);
    assert!((number(&rows[1], "x") - 5.0).hypot(number(&rows[1], "y") - 15.0) < 0.001);
    for (index, row) in rows.iter().enumerate() {
        assert_eq!((number(row, "id"), number(row, "frame")), ((index % 2) as f64, (index / 2) as f64));
        assert!((number(row, "time") - number(row, "frame") / 30.0).abs() < 1e-6);
    }
    assert!((number(&rows[2 * 150], "x") - number(&rows[2 * 60], "x") - 3.0).abs() < 0.01, "the speed is exact");

    assert!(folder.read("e.csv").starts_with("time,kind,agent,subject\n"));
    let [event] = &folder.rows("e.csv")[..] else { panic!("{}", folder.read("e.csv")) };
    assert_eq!([&event["kind"], &event["agent"], &event["subject"]], ["arrived", "0", ""]);
    assert_eq!(event["time"], rows.iter().find(|row| row["state"] == "arrived").unwrap()["time"]);

    let summary = folder.json("s.json");
    assert_eq!([&summary["steps"], &summary["agents"], &summary["threads"]], [301, 2, 2]);
    assert_eq!(summary["step_ms"].as_array().unwrap().len(), 301);
    assert_eq!(summary["spots"], serde_json::json!([]));
    assert_eq!(summary["recoveries"], 0);
}

#[test]
fn output_is_in_the_ground_files_own_coordinates() {
    let folder = Folder::with_scene(
        "ground.wkt = 'POLYGON Z ((-395000 5268000 410, -394980 5268000 410, -394980 5268020 410, -395000 5268020 410))'\n\
         agents = [{ position = [-394998.877, 5268001.123], target = [-394995, 5268005] }]",
    );
    folder.run("--seconds 8 --trajectories t.csv");
    let rows = folder.rows("t.csv");
    let miss =
        |row, [x, y]: [f64; 2]| (number(row, "x") - x).hypot(number(row, "y") - y) + (number(row, "z") - 410.0).abs();
    assert!(miss(&rows[0], [-394_998.877, 5_268_001.123]) < 1e-4, "{:?}", rows[0]);
    assert!(miss(&rows[240], [-394_995.0, 5_268_005.0]) < 0.25, "{:?}", rows[240]);
}

#[test]
fn numbers_of_agents_who_left_are_not_used_again() {
    let folder = Folder::with_scene(&format!(
        "{ROOM}defaults = {{ target = [3, 1], on_arrival = 'leave' }}\n\
         spawners = [{{ name = 'door', polygon = [[0, 0], [2, 0], [2, 2]], rate = 0.25, count = 3 }}]\n\
         agents = [{{ position = [4, 1] }}]"
    ));
    folder.run("--seconds 15 --events e.csv --summary s.json");
    let events = folder.rows("e.csv");
    let of_kind = |kind: &str| -> Vec<_> {
        events
            .iter()
            .filter(|row| row["kind"] == kind)
            .map(|row| format!("{}{}", row["agent"], row["subject"]))
            .collect()
    };
    assert_eq!(of_kind("spawned"), ["1door", "2door", "3door"]);
    assert_eq!(of_kind("left"), ["0", "1", "2", "3"]);
    assert_eq!(folder.json("s.json")["agents"], 4);
}

#[test]
fn threads_simd_and_recording_do_not_change_the_result() {
    let crowd = "spawners = [{ polygon = [[0, 0], [20, 0], [20, 20]], count = 300, target = [2, 18] }]";
    let folder = Folder::with_scene(&format!("{ROOM}{crowd}"));
    folder.run("--seconds 2 --summary a.json --threads 1 --simd scalar");
    folder.run("--seconds 2 --summary b.json --threads 3 --replay r.html --trajectories t.csv --events e.csv");
    assert_eq!(folder.json("a.json")["simd"], "scalar");
    assert_eq!(folder.json("a.json")["state_hash"], folder.json("b.json")["state_hash"]);
}

#[test]
fn names_stay_text_in_a_spreadsheet() {
    let marked = ["=1+1", "@sum", " -2", "007", "1e5", "3/4", "Mar 1", "TRUE"].map(|name| (name, format!("'{name}")));
    let kept = ["Caf\u{e9}, \"A\"\nB", "gate 7", "3rd floor", "May"].map(|name| (name, name.to_owned()));
    for (name, cell) in marked.into_iter().chain(kept).chain([("a;=1+1", "a;'=1+1".to_owned())]) {
        let folder = Folder::with_scene(&format!(
            "{ROOM}attractors = [{{ name = {name:?}, kind = 'k', position = [2, 2], stay = 1 }}]\n\
             agents = [{{ position = [1, 1], desires = {{ k = 1 }} }}]"
        ));
        folder.run("--seconds 6 --events e.csv");
        let visits = folder.rows("e.csv").into_iter().filter(|row| row["kind"].starts_with("visit_"));
        assert_eq!(visits.take(2).map(|row| row["subject"].clone()).collect::<Vec<_>>(), [&*cell; 2]);
    }
}

#[test]
fn a_failed_run_gives_a_message_and_leaves_old_files_alone() {
    for (scene, flags, message) in [
        ("sede = 1", "", "scene.toml: line 2: sede: unknown key"),
        ("", "--seconds -1", "must be a number from 0"),
        ("", "--seconds nan", "must be a number from 0"),
        ("", "--simd mmx", "possible values: auto"),
        ("", "--replay absent/r.html", "absent/r.html: cannot be written"),
        ("", "--events ./t.csv", "is named twice"),
        ("", "--summary scene.toml", "is named twice"),
    ] {
        let folder = Folder::with_scene(&format!("{ROOM}{scene}"));
        folder.write("t.csv", "old");
        let output = folder.command(&format!("--trajectories t.csv {flags}")).output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && error.contains(message), "{flags}: {error}");
        assert_eq!(folder.files(), ["scene.toml", "t.csv"]);
        assert_eq!(folder.read("t.csv"), "old");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_disk_that_fills_at_the_last_file_leaves_the_others_as_they_were() {
    let folder = Folder::with_scene(&format!("{ROOM}{WALKER}"));
    folder.write("t.csv", "old");
    let output = folder.command("--seconds 1 --trajectories t.csv --summary /dev/full").output().unwrap();
    assert!(!output.status.success() && String::from_utf8(output.stderr).unwrap().contains("cannot be written"));
    assert_eq!(folder.files(), ["scene.toml", "t.csv"]);
    assert_eq!(folder.read("t.csv"), "old");
}

#[test]
#[cfg(unix)]
fn an_interrupted_run_leaves_nothing_behind() {
    let folder = Folder::with_scene(&format!("{ROOM}{WALKER}"));
    let mut child =
        folder.command("--seconds 1000000 --events e.csv").stderr(std::process::Stdio::null()).spawn().unwrap();
    while folder.files().len() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(folder.files(), ["scene.toml"]);
}
