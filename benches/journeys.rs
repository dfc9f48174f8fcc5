//! Walks generated situations and judges them: `cargo bench --bench journeys -- --first 0 --count 500`.
//! With `THRONG_TEST_DATA` set, two in five are on public maps and Recast's bakes.

#[path = "../tests/journeys/trial/mod.rs"]
mod trial;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clap::Parser;
use trial::{Fault, FaultKind, Maps, Situation, Verdict, generate, generate_venue, judge, shrink};

#[derive(Parser)]
struct Options {
    /// The first seed.
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// How many seeds.
    #[arg(long, default_value_t = 500)]
    count: u64,
    /// Seeds, or scene files that an earlier run wrote, to judge instead.
    scenes: Vec<String>,
    /// Make venues of the seeds, with needs, visits, groups, seats and lines, and judge people's choices.
    #[arg(long)]
    venues: bool,
    /// Judge only the situations on grounds of these names, such as `floors,dungeon`.
    #[arg(long, value_delimiter = ',')]
    grounds: Vec<String>,
    /// Judge only the situations that have this key, such as `patches` or `links`.
    #[arg(long)]
    with: Option<String>,
    /// Skip those in which more people than this meet, which take longest.
    #[arg(long, default_value_t = usize::MAX, hide_default_value = true)]
    most: usize,
    /// Where to write each failing scene.
    #[arg(long, default_value = "target/journeys")]
    out: PathBuf,
    /// How many smaller scenes to try for each that fails.
    #[arg(long, default_value_t = 300)]
    shrink: usize,
    /// Print a line for every scene.
    #[arg(long)]
    verbose: bool,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Default)]
struct Totals {
    scenes: usize,
    sum: Verdict,
    faults: BTreeMap<FaultKind, usize>,
}

fn main() -> ExitCode {
    let options = Options::parse();
    let seeds = (options.first..options.first + options.count).map(|seed| seed.to_string());
    let scenes = if options.scenes.is_empty() { seeds.collect() } else { options.scenes.clone() };
    let has_seeds = scenes.iter().any(|scene| scene.parse::<u64>().is_ok());
    let data = std::env::var_os("THRONG_TEST_DATA").filter(|_| has_seeds && !options.venues);
    let maps = data.map_or_else(Maps::default, |data| Maps::load(Path::new(&data)));
    let (next, totals) = (AtomicUsize::new(0), Mutex::new(Totals::default()));
    let work = || {
        while let Some(scene) = scenes.get(next.fetch_add(1, Relaxed)) {
            let file = Path::new(scene);
            let (situation, ground) = match scene.parse() {
                Ok(seed) if options.venues => (generate_venue(seed), "venue".into()),
                Ok(seed) => generate(seed, &maps),
                Err(_) => (Situation::read(file), "file".into()),
            };
            if options.selects(&situation, &ground) {
                let verdict = try_out(&options, &situation, file.file_stem().unwrap().to_str().unwrap(), &ground);
                totals.lock().unwrap().add(&verdict);
            }
        }
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..threads).for_each(|_| _ = scope.spawn(work)));

    let Totals { scenes, sum, faults } = totals.into_inner().unwrap();
    println!(
        "{scenes} scenes, {} journeys: {} among others, {} with a witness",
        sum.journeys, sum.in_company, sum.witnessed
    );
    println!("closest call: {:.0}% of the bound; last resort: {} times", 100.0 * sum.closest_call, sum.recoveries);
    println!("faults: {faults:?}");
    if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn try_out(options: &Options, situation: &Situation, name: &str, ground: &str) -> Verdict {
    let verdict = judge(situation).unwrap_or_else(|| {
        let description = situation.load().err().unwrap().to_string();
        Verdict { fault: Some(Fault { kind: FaultKind::Invalid, description }), ..Verdict::default() }
    });
    let Verdict { fault, journeys, closest_call, recoveries, seconds, .. } = &verdict;
    if options.verbose {
        println!(
            "{name} ({ground}): {journeys} journeys in {seconds:.0} s, {closest_call:.2} of the bound, {recoveries} recoveries"
        );
    }
    if let Some(fault) = fault {
        let (smallest, file) =
            (shrink(situation, fault.kind, options.shrink), options.out.join(format!("{name}.json")));
        std::fs::create_dir_all(&options.out).unwrap();
        smallest.write(&file);
        let fault = (options.shrink > 0).then(|| judge(&smallest)?.fault).flatten().unwrap_or(fault.clone());
        let agents = smallest.list("agents").len();
        println!("{} ({ground}, {agents} agents): {:?}: {}", file.display(), fault.kind, fault.description);
    }
    verdict
}

impl Options {
    fn selects(&self, situation: &Situation, ground: &str) -> bool {
        (self.grounds.is_empty() || self.grounds.iter().any(|name| ground.starts_with(name)))
            && self.with.as_ref().is_none_or(|key| situation.keys.get(key).is_some())
            && (situation.list("agents").len() <= self.most || situation.keys["defaults"]["avoids"] == 0)
    }
}

impl Totals {
    fn add(&mut self, verdict: &Verdict) {
        self.scenes += 1;
        self.sum.journeys += verdict.journeys;
        self.sum.in_company += verdict.in_company;
        self.sum.witnessed += verdict.witnessed;
        self.sum.recoveries += verdict.recoveries;
        self.sum.closest_call = self.sum.closest_call.max(verdict.closest_call);
        verdict.fault.iter().for_each(|fault| *self.faults.entry(fault.kind).or_default() += 1);
    }
}
