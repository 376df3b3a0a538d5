//! `sim`: its summary, trace, track and timeline.

use serde_json::{Value, json};

use crate::workdir::Workdir;

const ERRAND: &str = "@when(5, k0 > 10) { abort(); }\n@initial {\n enablecond(5);\n goto(buoy);\n external(\"ctd -start\", 1);\n inccounter(c3);\n goto(dock);\n}\n";
const ROUGH: &str = "[start]\nheading = [0, 360]\n[wind]\ngust = 1\nshift = 8\n[current]\nrandom = { max = 0.2, every = 9 }\n[gps]\nsigma = 1.5";

fn trace(workdir: &Workdir) -> Vec<Value> {
    workdir
        .text("t.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_summary_has_its_keys() {
    let summary = Workdir::with(ERRAND)
        .run("sim m.mission --json --seed 4")
        .json();
    for (key, value) in json!({ "outcome": "finished", "ok": true, "seed": 4, "arrivals": ["dock"], "breaches": 0, "collisions": 0, "registers": { "c3": 1 } }).as_object().unwrap() {
        assert_eq!(&summary[key], value, "{key}");
    }
    for key in ["time_s", "distance_m", "energy_j", "min_margin_m"] {
        assert!(summary[key].as_f64().unwrap() > 10.0, "{key}");
    }
    assert_eq!(summary["propulsion_energy_j"], 0.0);
}

#[test]
fn the_trace_tells_the_story_in_order() {
    let workdir = Workdir::with(ERRAND);
    workdir.run("sim m.mission --vehicle lutra --trace t.jsonl");
    let trace = trace(&workdir);
    let kinds: Vec<_> = trace
        .iter()
        .map(|line| line["event"].as_str().unwrap())
        .filter(|&kind| kind != "action")
        .collect();
    assert_eq!(
        kinds,
        ["start", "when", "abort", "external", "arrive", "finish"]
    );
    for line in [
        json!({ "t": 0.0, "event": "action", "name": "goto", "line": 5 }),
        json!({ "t": 11.0, "event": "when", "id": "5" }),
        json!({ "t": 11.0, "event": "external", "command": "ctd -start" }),
    ] {
        assert!(trace.contains(&line), "{line}");
    }
}

#[test]
fn the_track_has_a_row_a_tick() {
    let workdir = Workdir::with("@initial { goto(buoy); }");
    workdir.run("sim m.mission --vehicle lutra --for 100 --track t.csv");
    let track = workdir.text("t.csv");
    let rows: Vec<_> = track.lines().collect();
    assert_eq!(
        rows[..2],
        [
            "t,lat,lon,east,north,up,heading,speed,power,port,starboard",
            "0,41.15,-8.7,0,0,0,90,0,0,0,0"
        ]
    );
    let last: Vec<f64> = rows[1001]
        .split(',')
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert!(
        rows.len() == 1002
            && last[0] == 100.0
            && last[2] > -8.699
            && (134.0..137.0).contains(&last[3])
    );
}

/// Field failure: a second run that differs because the first used something up.
#[test]
fn the_same_seed_gives_the_same_bytes_and_the_image_is_unchanged() {
    let workdir =
        Workdir::with("@initial { repeat(2) { goto(buoy); inccounter(c0); goto(dock); } }");
    workdir.write("s.toml", ROUGH);
    workdir.run("m.mission");
    let image = workdir.read("m.mbc");
    let run = |mission: &str, seed: u32| {
        let printed = workdir
            .run(&format!(
                "sim {mission} --scenario s.toml --seed {seed} --json --trace t.jsonl --track t.csv"
            ))
            .out;
        (printed, workdir.read("t.jsonl"), workdir.read("t.csv"))
    };
    let first = run("m.mbc", 1);
    assert!(
        first == run("m.mbc", 1) && first == run("m.mission", 1) && workdir.read("m.mbc") == image
    );
    assert!(first.1 != run("m.mbc", 2).1);
}

#[test]
fn set_overrides_a_starting_value() {
    let workdir =
        Workdir::with("vehicle(lutra); setvar(cruise_speed, 1); @initial { goto(buoy); }");
    let time = |options: &str| {
        workdir
            .run(&format!("sim m.mission --json {options}"))
            .json()["time_s"]
            .as_f64()
            .unwrap()
    };
    assert!(
        (time("") - 198.0).abs() < 2.0 && (time("--set cruise_speed=1.8km/h") - 396.0).abs() < 2.0
    );
    assert!(time("--set cruise_speed=max --set arrival_radius=100") < 76.0);
}

#[test]
fn a_run_that_is_not_ok_exits_with_3_and_says_why() {
    let workdir =
        Workdir::with("setvar(home, dock);\n@initial { goto(buoy); setregister(g0, 1 / g1); }");
    let run = workdir.run("sim m.mission --trace t.jsonl");
    assert!(
        run.code == 3
            && run.out.contains("FAULT: division by zero (line 3)")
            && run.out.contains("NOT OK")
    );
    assert!(
        trace(&workdir)
            .iter()
            .any(|line| line["event"] == "failsafe" && line["cause"] == "fault")
    );
}

#[test]
fn the_timeline_stays_short() {
    let run = Workdir::with("@initial { while (true) { goto(buoy); goto(dock); } }")
        .run("sim m.mission --for 5h");
    assert!(
        run.out.lines().count() < 55
            && run.out.contains("more events")
            && run.out.contains("5:00:00")
    );
}

#[test]
fn a_scenarios_mistakes_are_all_shown() {
    let workdir = Workdir::with(ERRAND);
    workdir.write(
        "s.toml",
        "[start]\nbattery = 80\nlat = 41\n[wnd]\n[current]\nspeed = \"3m\"\ntoward = [350, 10]\n\
         [[at]]\nfault = \"gps_lost\"\nregisters = { c0 = 1, g0 = 1.5 }\n",
    );
    insta::assert_snapshot!(workdir.run("sim m.mission --scenario s.toml").err);
}
