//! What `missiond` costs a boat's computer: a Lutra at 10 Hz, over a pseudo-terminal. It needs Linux.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

const MISSIONC: &str = env!("CARGO_BIN_EXE_missionc");
const MISSIOND: &str = env!("CARGO_BIN_EXE_missiond");
const MISSION: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/missions/square.mission");
const MEASURED: Duration = Duration::from_secs(60);
/// The targets: megabytes on disk and resident, and per cent of a core.
const MOST_BINARY: f64 = 4.0;
const MOST_RESIDENT: f64 = 8.0;
const MOST_PROCESSOR: f64 = 0.5;

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

fn main() {
    let megabytes = fs::metadata(MISSIOND).unwrap().len() as f64 / 1e6;
    println!(
        "binary {megabytes:.2} MB{}",
        verdict(megabytes, MOST_BINARY)
    );
    for (protocol, level) in [("nmea", "actuators"), ("mavlink", "steering")] {
        let (resident, processor) = measure(tempfile::tempdir().unwrap().path(), protocol, level);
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

fn measure(folder: &Path, protocol: &str, level: &str) -> (f64, f64) {
    let command = |program: &str, words: &str| {
        let mut command = Command::new(program);
        command
            .args(words.split(' '))
            .current_dir(folder)
            .stderr(Stdio::null());
        command
            .env("MISSIONC_TO", "tcp:127.0.0.1:17400")
            .env("MISSIONC_KEY", "boat.key");
        command
    };
    let autopilot =
        format!("protocol = '{protocol}'\nlevel = '{level}'\nport = 'serial:pilot:115200'");
    fs::write(
        folder.join("boat.toml"),
        format!("vehicle = 'lutra'\nlisten = 'tcp:127.0.0.1:17400'\n[autopilot]\n{autopilot}"),
    )
    .unwrap();
    fs::copy(MISSION, folder.join("m.mission")).unwrap();
    command(MISSIONC, "keygen -o boat.key").status().unwrap();
    let _emulator = Process(
        command(
            MISSIONC,
            &format!("emulate --mission m.mission --pty pilot --protocol {protocol}"),
        )
        .spawn()
        .unwrap(),
    );
    let daemon = Process(command(MISSIOND, "--config boat.toml").spawn().unwrap());
    sleep(Duration::from_secs(3));
    assert!(
        command(MISSIONC, "upload m.mission --start")
            .output()
            .unwrap()
            .status
            .success()
    );
    let process = Path::new("/proc").join(daemon.0.id().to_string());
    let (before, began) = (processor_seconds(&process), Instant::now());
    sleep(MEASURED);
    let share = (processor_seconds(&process) - before) / began.elapsed().as_secs_f64();
    assert!(
        command(MISSIONC, "status")
            .output()
            .unwrap()
            .stdout
            .starts_with(b"State       running")
    );
    let status = fs::read_to_string(process.join("status")).unwrap();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap();
    (first_number(peak) * 1024.0 / 1e6, 100.0 * share)
}

/// Of all its threads, from the scheduler's count of nanoseconds.
fn processor_seconds(process: &Path) -> f64 {
    let threads = fs::read_dir(process.join("task")).unwrap().flatten();
    threads
        .map(|thread| {
            first_number(&fs::read_to_string(thread.path().join("schedstat")).unwrap()) / 1e9
        })
        .sum()
}

fn first_number(text: &str) -> f64 {
    text.split_whitespace().next().unwrap().parse().unwrap()
}
