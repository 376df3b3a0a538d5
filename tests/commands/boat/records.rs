//! The log and the disk.

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use serde_json::json;

use super::harness::{Boat, warns_of};

fn log_files(boat: &Boat) -> Vec<fs::DirEntry> {
    fs::read_dir(boat.path("state/logs"))
        .unwrap()
        .flatten()
        .collect()
}

/// Field failure 33 too: the order of the log owes nothing to the wall clock.
#[test]
fn the_log_keeps_to_its_cap_and_what_is_left_replays_whatever_its_dates() {
    let boat = Boat::simulated("log_megabytes = 0.25", 2000);
    boat.mission("setvar(cruise_speed, 1); @initial { repeat(8) { goto(buoy); goto(dock); inccounter(c0); } }");
    boat.tell("upload m.mission --start");
    boat.reach("finished");
    boat.tell("stop");
    for (days, file) in (1..).zip(log_files(&boat)) {
        let date = SystemTime::UNIX_EPOCH + Duration::from_secs(days * 7919 % 1000 * 86_400);
        File::options()
            .write(true)
            .open(file.path())
            .unwrap()
            .set_modified(date)
            .unwrap();
    }
    boat.tell("logs -o boat.log");
    let bytes: u64 = log_files(&boat)
        .iter()
        .map(|file| file.metadata().unwrap().len())
        .sum();
    assert!(
        (150_000..=250_000).contains(&bytes) && !boat.path("state/logs/000001-run1.log").exists(),
        "{bytes}"
    );
    let replay = boat.run("replay boat.log --json --trace t.jsonl");
    assert_eq!(
        (replay.code, &replay.json()["registers"]),
        (0, &json!({ "c0": 8 })),
        "{}",
        replay.err
    );
    let time = |line: &str| {
        serde_json::from_str::<serde_json::Value>(line).unwrap()["t"]
            .as_f64()
            .unwrap()
    };
    assert!(boat.text("t.jsonl").lines().map(time).is_sorted());
}

#[test]
fn replay_tells_the_story_and_names_damage() {
    let boat = Boat::simulated("", 500);
    boat.mission("@initial { goto(buoy); }");
    for command in ["upload m.mission --start", "start"] {
        boat.tell(command);
        boat.reach("finished");
    }
    boat.tell("logs -o all.log");
    boat.tell("logs --latest -o last.log");
    let (all, last) = (
        boat.run("replay all.log").out,
        boat.run("replay last.log").out,
    );
    assert!(
        all.contains("arrive at buoy") && all.ends_with("every decision is the same.\n"),
        "{all}"
    );
    assert_eq!(
        [all, last].map(|story| story.matches("Run ").count()),
        [2, 1]
    );
    let mut bytes = boat.read("all.log");
    boat.write("cut.log", &bytes[..bytes.len() - 9]);
    bytes[2000] ^= 0x55;
    boat.write("holed.log", bytes);
    assert_eq!(
        ["cut.log", "holed.log", "m.mission", "none.log"]
            .map(|name| boat.run(&format!("replay {name}")).code),
        [0, 1, 1, 2]
    );
}

#[test]
fn a_boats_own_profile_steers_it_and_goes_with_its_log() {
    let mut boat = Boat::new(
        "vehicle = \"mine.toml\"",
        "protocol = \"sim\"\nspeedup = 500",
    );
    boat.write("mine.toml", "base = \"lutra\"\nd11 = 30");
    boat.boot();
    boat.mission("@initial { goto(buoy); }");
    boat.tell("upload m.mission --start");
    assert!(boat.reach("finished")["time_s"].as_f64() > Some(250.0));
    boat.tell("logs -o boat.log");
    assert_eq!(boat.run("replay boat.log").code, 0);
}

#[test]
fn a_full_disk_costs_the_records_and_not_the_mission() {
    let boat = Boat::simulated("", 500);
    boat.program("mark", "reg set g0 1");
    boat.mission("@initial { goto(buoy); external(\"mark\", 1); goto(dock); }");
    let hash = boat.tell("upload m.mission").out;
    fs::create_dir(boat.path("state/logs")).unwrap();
    for name in [
        "checkpoint.0",
        "checkpoint.1",
        "mission.new",
        "logs/000001-run1.log",
    ] {
        let path = boat.path("state").join(name);
        _ = fs::remove_file(&path);
        std::os::unix::fs::symlink("/dev/full", path).unwrap();
    }
    boat.is_refused("upload m.mission --strip", "cannot be stored");
    assert!(
        boat.tell("start")
            .err
            .contains("checkpoint cannot be written")
    );
    let status = boat.reach("finished");
    assert!(
        warns_of(&status, "the log cannot be written")
            && hash.contains(status["mission"].as_str().unwrap())
    );
    assert_eq!(
        (&status["arrivals"], &status["registers"]),
        (&json!(["buoy", "dock"]), &json!({ "g0": 1 }))
    );
}

#[test]
fn a_long_leg_is_written_once_in_ten_seconds_and_an_idle_boat_not_at_all() {
    let boat = Boat::simulated("", 200);
    boat.mission("@initial { goto(buoy); }");
    boat.tell("upload m.mission --start");
    boat.reach("finished");
    boat.tell("stop");
    boat.tell("logs -o boat.log");
    let blocks = missionc_formats::frame::Deframer::new(1 << 20)
        .feed(&boat.read("boat.log"))
        .len() as u64;
    let ticks = boat.run("replay boat.log --json").json()["ticks"]
        .as_u64()
        .unwrap();
    assert!(
        (ticks / 100..=ticks / 100 + 6).contains(&blocks),
        "{blocks} blocks for {ticks} ticks"
    );
    let checkpoints = || ["state/checkpoint.0", "state/checkpoint.1"].map(|name| boat.read(name));
    let before = checkpoints();
    (0..40).for_each(|_| drop(boat.status()));
    assert!(before == checkpoints());
}
