//! `kill -9`.

use std::collections::HashSet;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use serde_json::json;

use super::harness::{Boat, warns_of};

/// Field failure 17, with real processes and a real disk.
#[test]
fn a_hundred_kills_lose_no_lap_and_repeat_no_program() {
    let (mut boat, mut random) = (
        Boat::new(
            "vehicle = \"long.toml\"\nafter_cut_off = \"continue\"",
            "protocol = \"sim\"\nspeedup = 2000",
        ),
        Pcg64Mcg::seed_from_u64(1),
    );
    // The usual battery does not last a second run.
    boat.write("long.toml", "base = \"lutra\"\nbattery_capacity = 5000");
    boat.boot();
    // Each lap's program has a name of its own for it, so a repeat cannot hide.
    let lap = |number| {
        format!(
            "goto(buoy); external(\"mark {number}\", {}); goto(dock); inccounter(c0);",
            number % 2
        )
    };
    let laps: String = (0..25).map(lap).collect();
    boat.mission(&format!("setvar(cruise_speed, 1); @initial {{ {laps} }}"));
    boat.program("mark", "echo $1 >> marks");
    boat.tell("upload m.mission");
    let mut kills = 0;
    // Only kills that fall within the mission count, so a slow machine may need a second run.
    while kills < 100 {
        boat.write("state/data/marks", "");
        boat.tell("start");
        while kills < 100 && boat.status()["state"] != "finished" {
            std::thread::sleep(Duration::from_millis(random.random_range(0..30)));
            boat.boot();
            kills += 1;
        }
        let status = boat.reach("finished");
        assert_eq!(
            (&status["registers"]["c0"], &status["arrivals"]),
            (&json!(25), &json!(["buoy", "dock"].repeat(25)))
        );
        let marks = boat.data("marks");
        println!(
            "{kills} kills; {} of 25 programs got to leave their mark",
            marks.lines().count()
        );
        assert_eq!(
            marks.lines().collect::<HashSet<_>>().len(),
            marks.lines().count(),
            "{marks}"
        );
    }
    boat.tell("logs -o boat.log");
    assert_eq!(
        boat.run("replay boat.log --json").json()["first_difference"],
        json!(null)
    );
}

/// Field failure 18: old progress outlived its mission.
#[test]
fn a_restart_keeps_a_pause_a_finish_and_a_stop_and_a_new_run_starts_afresh() {
    let mut boat = Boat::simulated("", 500);
    boat.mission("@initial { inccounter(c0); goto(buoy); stationkeep(10, g0 == 0); goto(dock); }");
    boat.tell("upload m.mission --start");
    boat.status_when(|status| status["arrivals"][0] == "buoy");
    boat.tell("pause");
    let before = boat.status();
    boat.boot();
    let after = boat.reach("paused");
    assert!(
        ["arrivals", "registers", "time_s", "mission"]
            .iter()
            .all(|key| before[key] == after[key])
    );
    assert!((before["lon"].as_f64().unwrap() - after["lon"].as_f64().unwrap()).abs() < 1e-4);
    let paused = ["state/checkpoint.0", "state/checkpoint.1"].map(|name| (name, boat.read(name)));
    boat.tell("stop");
    boat.boot();
    assert_eq!(boat.status()["state"], "idle");
    boat.mission("@initial { inccounter(c0); goto(buoy); }");
    boat.tell("upload m.mission");
    boat.kill();
    paused
        .iter()
        .for_each(|(name, bytes)| boat.write(name, bytes));
    boat.boot();
    assert_eq!(
        boat.status()["state"],
        "idle",
        "that checkpoint is another image's"
    );
    for _ in 0..2 {
        boat.tell("start");
        boat.reach("finished");
        assert_eq!(boat.terminate(), Some(0));
        boat.boot();
        let status = boat.reach("finished");
        assert_eq!(
            (&status["arrivals"], &status["registers"]),
            (&json!(["buoy"]), &json!({ "c0": 1 }))
        );
    }
}

#[test]
fn a_checkpoint_that_cannot_be_read_leaves_the_boat_idle_and_says_so() {
    let mut boat = Boat::simulated("", 10);
    boat.mission("@initial { goto(buoy); }");
    boat.tell("upload m.mission --start");
    boat.kill();
    ["state/checkpoint.0", "state/checkpoint.1"]
        .iter()
        .for_each(|name| boat.write(name, "rot"));
    boat.boot();
    let status = boat.status();
    assert!(
        status["state"] == "idle" && warns_of(&status, "the checkpoint was not used"),
        "{status}"
    );
}
