//! Thirty simulated days on the sailboat, through the real `missiond`. It needs Linux.
//!
//! It fails if the boat leaves its safe area or stops lapping, the log passes its cap, or memory grows.

#[path = "../processes/mod.rs"]
mod processes;
mod scenario;

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::Value;

use processes::{Bench, MISSIOND};
use scenario::{DAY, HOUR, MISSION, PROFILE, scenario, weather};

const DAYS: f64 = 30.0;
/// A restart would hide a leak, so these days have none.
const UNBROKEN: std::ops::Range<f64> = 10.0 * DAY..DAYS * DAY;
const LOG_CAP: u64 = 8_000_000;
/// Megabytes that the unbroken days may add after their first two.
const MOST_GROWTH: f64 = 0.25;

/// What the simulated boat's true track has shown. Each runtime counts afresh.
struct Tally {
    breaches: u64,
    least_margin: f64,
}

impl Tally {
    fn with(&self, status: &Value) -> Self {
        let simulated = &status["simulated"];
        let margin = simulated["min_margin_m"].as_f64().unwrap_or(f64::INFINITY);
        Self {
            breaches: self.breaches + simulated["breaches"].as_u64().unwrap(),
            least_margin: self.least_margin.min(margin),
        }
    }
}

fn main() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let (text, faults) = scenario(DAYS, &mut random);
    let bench = Bench::new(&format!(
        "vehicle = 'profile.toml'\nlog_megabytes = {}\n[autopilot]\nprotocol = 'sim'\nscenario = 's.toml'\nspeedup = 10000",
        LOG_CAP as f64 / 1e6
    ));
    fs::write(bench.path("profile.toml"), PROFILE).unwrap();
    fs::write(bench.path("s.toml"), text).unwrap();
    fs::write(bench.path("weather.csv"), weather(&mut random)).unwrap();
    fs::write(bench.path("m.mission"), MISSION).unwrap();
    let boot = || bench.start(MISSIOND, "--config boat.toml");
    let mut daemon = boot();
    bench.ask("upload m.mission --start");
    let mut earlier = Tally {
        breaches: 0,
        least_margin: f64::INFINITY,
    };
    let (mut restarts, mut restart_at, mut day, mut doings, mut largest_log) = (0, HOUR, 0.0, 0, 0);
    let mut resident = Vec::new();
    println!("day  laps  restarts  resident MB  log MB  battery %  least margin m");
    while day < DAYS {
        sleep(Duration::from_millis(100));
        let status: Value = serde_json::from_str(&bench.ask("status --json")).unwrap();
        let (time, tally) = (status["time_s"].as_f64().unwrap(), earlier.with(&status));
        largest_log = largest_log.max(log_bytes(&bench));
        assert!(
            tally.breaches == 0 && largest_log <= LOG_CAP,
            "{largest_log} bytes of log; {status}"
        );
        assert!(
            ["running", "manual", "waiting"].contains(&status["state"].as_str().unwrap()),
            "{status}"
        );
        if time >= (day + 1.0) * DAY {
            let [laps, gales] =
                ["c0", "c1"].map(|name| status["registers"][name].as_u64().unwrap_or(0));
            let before = std::mem::replace(&mut doings, laps + gales);
            assert!(
                doings > before,
                "a day with no lap, and no gale to shelter from: {status}"
            );
            day += 1.0;
            let megabytes = daemon.megabytes("VmRSS");
            resident.extend((time >= UNBROKEN.start + 2.0 * DAY).then_some(megabytes));
            println!(
                "{day:3}  {laps:4}  {restarts:8}  {megabytes:11.2}  {:6.2}  {:>9}  {:14.1}",
                largest_log as f64 / 1e6,
                status["battery_percent"].to_string(),
                tally.least_margin
            );
        }
        if time >= restart_at && time < UNBROKEN.start {
            // Three in four are by SIGKILL.
            if restarts % 4 == 0 {
                daemon.terminate();
            } else {
                drop(daemon);
            }
            (earlier, restarts, daemon) = (tally, restarts + 1, boot());
            restart_at = time + random.random_range(HOUR..8.0 * HOUR);
        }
    }
    let growth = resident.iter().copied().fold(0.0, f64::max) - resident[0];
    let counters =
        serde_json::from_str::<Value>(&bench.ask("status --json")).unwrap()["registers"].clone();
    bench.ask("stop");
    bench.ask("logs -o boat.log");
    let replay: Value = serde_json::from_str(&bench.ask("replay boat.log --json")).unwrap();
    println!(
        "{faults} faults, {restarts} restarts, {} gales, {} losses of the shore; memory grew by {growth:.2} MB; \
        the log's {} ticks replay exactly",
        counters["c1"], counters["c2"], replay["ticks"]
    );
    assert!(growth <= MOST_GROWTH);
}

fn log_bytes(bench: &Bench) -> u64 {
    let files = fs::read_dir(bench.path("state/logs")).unwrap().flatten();
    // The oldest may go while they are counted, so the newest are measured first.
    let mut paths: Vec<_> = files.map(|file| file.path()).collect();
    paths.sort();
    paths
        .iter()
        .rev()
        .filter_map(|path| Some(path.metadata().ok()?.len()))
        .sum()
}
