//! `sim --runs`: what it finds, and that it finds the same however it is split.

use serde_json::{Value, json};

use crate::workdir::Workdir;

const MISSION: &str = "vehicle(lutra); setvar(home, dock);
@when(gale, wind_speed > 40kn) {
    abortall();
}
@initial { enablecond(gale); goto(buoy);
    goto(dock); }";
/// The mission's own reserve ends it where the battery starts low.
const SCENARIO: &str =
    "[start]\nheading = [0, 360]\nbattery = ['1%', '50%']\n[gps]\nsigma = [0, 1]";

fn workdir() -> Workdir {
    let workdir = Workdir::with(MISSION);
    workdir.write("s.toml", SCENARIO);
    workdir
}

#[test]
fn it_names_the_cause_the_condition_and_what_was_never_reached() {
    let workdir = workdir();
    let run = workdir.run("sim m.mission --scenario s.toml --runs 80 --json --each each.jsonl");
    let each: Vec<Value> = workdir
        .text("each.jsonl")
        .lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect();
    let failed = each.iter().filter(|it| it["ok"] == false);
    let fullest = failed
        .clone()
        .map(|it| it["drawn"]["start.battery"].as_f64().unwrap())
        .fold(0.0, f64::max);
    let (sweep, count) = (run.json(), failed.clone().count());
    let (failure, share) = (&sweep["failures"][0], 1.0 - count as f64 / 80.0);
    assert!(run.code == 3 && failed.clone().all(|it| it["failure"]["cause"] == "battery"));
    assert_eq!(
        (&failure["cause"], &failure["runs"]),
        (&json!("battery"), &json!(count))
    );
    let [cluster] = &failure["clusters"].as_array().unwrap()[..] else {
        panic!("{failure}")
    };
    assert!(
        cluster["key"] == "start.battery"
            && (cluster["to"].as_f64().unwrap() - fullest).abs() < 5.0,
        "{cluster}"
    );
    let [low, high] = [0, 1].map(|end| sweep["ok_interval"][end].as_f64().unwrap());
    assert!(low < share && share < high && high - low < 0.23);
    assert_eq!(
        (&sweep["events_never_fired"], &sweep["lines_never_reached"]),
        (&json!(["gale"]), &json!([4]))
    );
    let printed = workdir.run("sim m.mission --scenario s.toml --runs 80").out;
    assert!(
        printed.contains("with start.battery at 1 % to") && printed.contains("event gale"),
        "{printed}"
    );
}

#[test]
fn jobs_and_splitting_change_nothing() {
    let workdir = workdir();
    let sweep = |options: &str| {
        let printed = workdir
            .run(&format!(
                "sim m.mission --scenario s.toml --for 20 --each e.jsonl {options}"
            ))
            .out;
        (printed, workdir.text("e.jsonl"))
    };
    let whole = sweep("--runs 300 --jobs 1");
    assert!(whole == sweep("--runs 300 --jobs 5") && whole.1.lines().count() == 300);
    assert!(
        whole.1
            == sweep("--runs 100").1 + &sweep("--seed 100 --runs 199").1 + &sweep("--seed 299").1
    );
}

#[test]
fn the_replay_command_gives_the_worst_run_again() {
    let workdir = workdir();
    let sweep = workdir.run("sim m.mission --scenario s.toml --set cruise_speed=1 --for 5min --runs 6 --json --each e.jsonl").json();
    let command = sweep["replay"].as_str().unwrap().replace('\'', "");
    let again = workdir.run(&format!(
        "{} --json",
        command.strip_prefix("missionc ").unwrap()
    ));
    assert!(
        again.json()["seed"] == sweep["worst"][0] && workdir.text("e.jsonl").contains(&again.out)
    );
}

#[test]
fn a_mission_that_cannot_start_is_not_called_stalled() {
    let workdir = workdir();
    workdir.write("s.toml", "start = { lat = 41.16, lon = -8.7 }");
    let summary = workdir.run("sim m.mission --scenario s.toml --json").json();
    assert_eq!(
        (&summary["failure"]["cause"], &summary["failure"]["t"]),
        (&json!("breach"), &json!(0.0))
    );
    workdir.write("s.toml", "[[at]]\ntime = 0\nfault = 'gps_loss'");
    assert_eq!(
        workdir.run("sim m.mission --scenario s.toml --json").json()["failure"]["cause"],
        "waiting"
    );
}
