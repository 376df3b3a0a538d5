//! `sim --level` and `sim --boat`.

use serde_json::Value;

use crate::workdir::{SITE, Workdir};

const TWO_LEGS: &str =
    "vehicle(lutra); setvar(cruise_speed, 0.6); @initial { goto(buoy); goto(dock); }";

fn summary(workdir: &Workdir, options: &str) -> Value {
    let run = workdir.run(&format!("sim m.mission --json {options}"));
    assert_eq!(run.code, 0, "{options}: {}", run.err);
    run.json()
}

#[test]
fn the_level_is_actuators_unless_it_is_given_and_it_changes_the_run() {
    let workdir = Workdir::with(TWO_LEGS);
    let [usual, actuators, steering] =
        ["", "--level actuators", "--level steering"].map(|it| summary(&workdir, it));
    assert_eq!(usual, actuators);
    assert!(actuators["level"] == "actuators" && steering["level"] == "steering");
    assert_ne!(actuators["time_s"], steering["time_s"]);
    let sweep = summary(&workdir, "--level steering --runs 2");
    assert!(
        sweep["level"] == "steering" && sweep["time_s"]["p50"] == steering["time_s"],
        "{sweep}"
    );
    assert!(
        sweep["replay"]
            .as_str()
            .unwrap()
            .contains("--level steering"),
        "{sweep}"
    );

    let run = workdir.run("sim m.mission --vehicle huauv --level steering");
    assert!(
        run.code == 1 && run.err.contains("actuators"),
        "{}",
        run.err
    );
}

#[test]
fn the_boats_settings_give_the_profile_and_the_level_of_its_protocol() {
    let workdir = Workdir::with(TWO_LEGS);
    std::fs::create_dir(workdir.path("boat")).unwrap();
    workdir.write("boat/heavy.toml", "base = 'lutra'\nd11 = 20");
    let as_boat = |autopilot: &str, options: &str| {
        // Neither its key nor its port is on this computer.
        workdir.write("boat/boat.toml", format!("vehicle = 'heavy.toml'\nexternals_dir = '/none/such'\n[autopilot]\nport = 'serial:/none/such:115200'\n{autopilot}"));
        summary(&workdir, &format!("--boat boat/boat.toml {options}"))
    };
    let by_hand = |level: &str| {
        summary(
            &workdir,
            &format!("--vehicle boat/heavy.toml --level {level}"),
        )
    };
    assert_eq!(as_boat("protocol = 'mavlink'", ""), by_hand("steering"));
    assert_eq!(as_boat("protocol = 'nmea'", ""), by_hand("actuators"));
    assert_eq!(
        as_boat("protocol = 'mavlink'", "--level actuators"),
        by_hand("actuators")
    );

    let warns = |mission: &str| {
        workdir
            .run(&format!("sim {mission} --boat boat/boat.toml"))
            .err
            .contains("vehicle(lutra);")
    };
    workdir.write(
        "sailing.mission",
        format!("{SITE}@initial {{ goto(buoy); }}"),
    );
    assert!(warns("sailing.mission") && !warns("m.mission"));

    // Over NMEA the autopilot takes no speed, so the mission's slow one has no effect.
    let time = |summary: Value| summary["time_s"].as_f64().unwrap();
    assert!(
        time(as_boat("protocol = 'nmea'\nlevel = 'steering'", ""))
            < 0.8 * time(by_hand("steering"))
    );
}
