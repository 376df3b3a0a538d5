//! What `missiond` costs a boat's computer: a Lutra at 10 Hz, over a pseudo-terminal. It needs Linux.

mod processes;

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use processes::{Bench, MISSIONC, MISSIOND};

const MISSION: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/missions/square.mission");
const MEASURED: Duration = Duration::from_secs(60);
/// The targets: megabytes on disk and resident, and per cent of a core.
const MOST_BINARY: f64 = 4.0;
const MOST_RESIDENT: f64 = 8.0;
const MOST_PROCESSOR: f64 = 0.5;

fn main() {
    let megabytes = fs::metadata(MISSIOND).unwrap().len() as f64 / 1e6;
    println!(
        "binary {megabytes:.2} MB{}",
        verdict(megabytes, MOST_BINARY)
    );
    for (protocol, level) in [("nmea", "actuators"), ("mavlink", "steering")] {
        let (resident, processor) = measure(protocol, level);
        let verdicts = (
            verdict(resident, MOST_RESIDENT),
            verdict(processor, MOST_PROCESSOR),
        );
        println!(
            "{protocol} at {level} level: {resident:.1} MB resident{}, {processor:.2} % of a core{}",
            verdicts.0, verdicts.1
        );
    }
}

fn verdict(measured: f64, most: f64) -> String {
    format!(
        " ({} {most})",
        if measured <= most { "within" } else { "MISSES" }
    )
}

fn measure(protocol: &str, level: &str) -> (f64, f64) {
    let bench = Bench::new(&format!(
        "vehicle = 'lutra'\n[autopilot]\nprotocol = '{protocol}'\nlevel = '{level}'\nport = 'serial:pilot:115200'"
    ));
    fs::copy(MISSION, bench.path("m.mission")).unwrap();
    let emulate = format!("emulate --mission m.mission --pty pilot --protocol {protocol}");
    let _emulator = bench.start(MISSIONC, &emulate);
    let daemon = bench.start(MISSIOND, "--config boat.toml");
    bench.ask("upload m.mission --start");
    let (before, began) = (daemon.processor_seconds(), Instant::now());
    sleep(MEASURED);
    let share = (daemon.processor_seconds() - before) / began.elapsed().as_secs_f64();
    assert!(bench.ask("status").starts_with("State       running"));
    (daemon.megabytes("VmHWM"), 100.0 * share)
}
