//! The replay, in headless Chromium. `THRONG_CHROMIUM` names the browser if it is not `chromium` on the path.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

/// A run's `replay.html`, with `driver.js` to work it.
struct Page(tempfile::TempDir);

impl Page {
    fn record(scene: &str, flags: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("scene.toml"), scene).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_throng"));
        command.current_dir(&folder).args(["run", "scene.toml", "--replay", "replay.html"]).args(flags.split(' '));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Self(folder)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// What one of the driver's checks returns. Any error in the page fails the test.
    fn check(&self, name: &str) -> Value {
        let path = self.0.path().join("driven.html");
        let watch = "<script>const errors = []; onerror = (message) => errors.push(message);</script>";
        let page = self.read("replay.html").replacen("<body>", &format!("<body>{watch}"), 1);
        let driver = include_str!("driver.js");
        std::fs::write(&path, format!("{page}<script>{driver}\nreport(checks.{name});</script>")).unwrap();
        let dom = dump_dom(&path, &self.0.path().join("profile"));
        let report = dom.split("REPORT ").nth(1).unwrap_or_else(|| panic!("no report in: {dom:.2000}"));
        let mut report: Value = serde_json::Deserializer::from_str(report).into_iter().next().unwrap().unwrap();
        assert_eq!(report["errors"], json!([]));
        report["result"].take()
    }
}

fn dump_dom(page: &Path, profile: &Path) -> String {
    let mut command = Command::new(std::env::var_os("THRONG_CHROMIUM").unwrap_or("chromium".into()));
    command.args([
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-sync",
    ]);
    command.args(["--disable-component-update", "--disable-quic", "--window-size=1200,800", "--dump-dom"]);
    // Chromium does not start as root with its sandbox on. The page is a file that this process made.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&page.metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    command.arg(format!("--user-data-dir={}", profile.display())).arg(page);
    let output = command.output().expect("these tests need Chromium: install it, or set THRONG_CHROMIUM");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

const HALL: &str = "ground.wkt = 'POLYGON ((0 0, 20 0, 20 12, 0 12, 0 0))'\n\
    regions = [{ name = 'exit', polygon = [[19, 0], [20, 0], [20, 12], [19, 12]] }]\n\
    doors = [{ line = [[5, 10], [5, 12]], thickness = 0.6, closes_at = 3 }]\n\
    obstacles = [{ position = [10, 11], velocity = [1, 0] }]\n\
    agents = [{ position = [1, 1], target = [15, 1], personality = 'shy' },\n\
              { position = [17, 3], target = 'exit', on_arrival = 'leave' }]\n\
    spawners = [{ polygon = [[0, 5], [3, 5], [3, 9], [0, 9]], count = 30, rate = 10, target = 'exit' }]";

#[test]
fn the_page_shows_agents_where_the_trajectories_have_them() {
    let page = Page::record(HALL, "--seconds 6 --trajectories t.csv");
    let shown = page.check("positions");
    let mut compared = 0;
    let table = page.read("t.csv");
    for row in csv::Reader::from_reader(table.as_bytes()).deserialize() {
        let (id, frame, _, x, y, _, _): (usize, usize, f64, f64, f64, f64, String) = row.unwrap();
        match shown[frame][id.to_string()].as_array() {
            Some(point) => {
                let miss = (point[0].as_f64().unwrap() - x).hypot(point[1].as_f64().unwrap() - y);
                // Agent 1 leaves, and has no later frame to move towards.
                let limit = if frame % 3 == 0 {
                    0.0075
                } else if id == 1 {
                    0.12
                } else {
                    0.05
                };
                assert!(miss < limit, "agent {id} at frame {frame} is {miss} m off");
                compared += 1;
            }
            None => assert_ne!(frame % 3, 0, "agent {id} is missing at frame {frame}"),
        }
    }
    assert!(compared > 4000);
}

#[test]
fn the_controls_do_what_they_say() {
    let result = Page::record(HALL, "--seconds 6").check("controls");
    for (name, passed) in result.as_object().unwrap() {
        assert_eq!(passed, true, "{name}");
    }
}

#[test]
fn names_stay_text() {
    let name = "</script><img src=x onerror=errors.push(1)><!--<script>\"'&amp;\u{2028}${x} /* style.css */";
    let scene = json!({
        "ground": { "wkt": "POLYGON ((0 0, 20 0, 20 12, 0 12, 0 0))" },
        "regions": [{ "name": name, "polygon": [[19, 0], [20, 0], [20, 12]] }],
        "attractors": [{ "name": name, "position": [5, 5] }],
        "doors": [{ "name": name, "line": [[5, 10], [5, 12]], "open": true }],
        "links": [{ "name": name, "start": [9, 9], "end": [12, 9] }],
        "categories": [{ "name": name }, { "name": "__proto__" }],
        "agents": [
            { "name": name, "category": name, "position": [1, 1], "target": name },
            { "category": "__proto__", "position": [3, 3] },
        ],
    });
    let result = Page::record(&scene.to_string(), "--seconds 1").check("names");
    assert_eq!([&result["facts"]["name"], &result["facts"]["goal"], &result["facts"]["category"]], [name; 3]);
    assert_eq!(result["legend"], json!({ name: 1, "__proto__": 1 }));
    assert_eq!(result["images"], 0);
}

#[test]
fn spots_needs_and_extraversion_are_shown() {
    let scene = "ground.wkt = 'POLYGON ((0 0, 20 0, 20 12, 0 12, 0 0))'\n\
                 regions = [{ name = 'bar', polygon = [[0, 0], [5, 0], [5, 9]], spots = 6, functions.water = 1 }]\n\
                 agents = [{ position = [15, 5], needs.water.level = 0, ocean.extraversion = -4 }]";
    let result = Page::record(scene, "--seconds 3").check("spots");
    let facts = ["goal", "need", "extraversion"].map(|title| &result["facts"][title]);
    assert_eq!(facts, ["bar", "water", "-4"]);
    assert_eq!((&result["toggles"], &result["legend"]["introvert"]), (&json!(true), &json!(1)));
}

#[test]
fn a_click_shows_the_group_and_the_top_influences() {
    let scene = "ground.wkt = 'POLYGON ((0 0, 20 0, 20 12, 0 12, 0 0))'\n\
                 attractors = [{ name = 'cafe', position = [15, 5] }, { name = 'shop', position = [15, 9] }]\n\
                 defaults = { group = 'couple', target = [19, 1], desires = { cafe = 0.8, shop = 0.3 } }\n\
                 agents = [{ position = [1, 5] }, { position = [1, 6] }]";
    let result = Page::record(scene, "--seconds 3").check("reasons");
    assert_eq!((&result["toggles"], &result["facts"]["group"]), (&json!(true), &json!("couple")));
    let expected =
        json!([["couple", 1.8, "chosen"], ["cafe", 0.8, "chosen"], ["shop", 0.3, ""], ["destination", 0.05, ""]]);
    assert_eq!(result["influences"], expected);
}

#[test]
fn floors_can_be_seen_one_at_a_time() {
    let scene = "ground.wkt = 'MULTIPOLYGON Z (((0 0 0, 9 0 0, 9 9 0, 0 9 0)), ((0 0 4, 9 0 4, 9 9 4, 0 9 4)))'\n\
                 agents = [{ position = [1, 1] }, { position = [3, 3] }, { position = [1, 1, 4] }]";
    let result = Page::record(scene, "--seconds 0").check("floors");
    assert_eq!(result, json!({ "all": "3 people", "at 0 m": "2 people", "at 4 m": "1 person" }));
}

#[test]
fn a_large_crowd_is_thinned_to_a_small_page_that_still_plays() {
    let scene = "step_rate = 10\nground.wkt = 'POLYGON ((0 0, 300 0, 300 300, 0 300, 0 0))'\n\
                 spawners = [{ polygon = [[0, 0], [200, 0], [200, 300], [0, 300]], count = 10000, velocity = [1, 0] }]";
    let page = Page::record(scene, "--seconds 21.1");
    assert!(page.read("replay.html").len() < 10_000_000);
    let expected = json!({ "frames": 107, "clock": "0:21.1 / 0:21.1", "count": "10,000 people" });
    assert_eq!(page.check("large"), expected);
}
