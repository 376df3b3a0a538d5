//! `missionc vehicles`, profile files, and `--runs`.

use missionc_vehicles::{vehicle_names, vehicle_numbered, vehicles};
use serde_json::json;

use crate::workdir::Workdir;

const LEG: &str = "@initial { goto(buoy); }";

#[test]
fn a_printed_profile_is_the_vehicle_itself() {
    let workdir = Workdir::with(LEG);
    for name in vehicle_names() {
        assert!(workdir.run("vehicles").out.contains(name));
        let printed = workdir.run(&format!("vehicles {name}")).out;
        workdir.write("p.toml", &printed);
        assert_eq!(workdir.run("vehicles p.toml").out, printed);
        let summary = |vehicle: &str| {
            workdir
                .run(&format!("sim m.mission --json --vehicle {vehicle}"))
                .json()
        };
        assert_eq!(summary("p.toml"), summary(name));
    }
}

#[test]
fn a_profile_changes_the_run_and_the_checks_but_not_the_image() {
    let workdir = Workdir::with("@initial { goto(buoy); stationkeep(3, k0 < 1); }");
    workdir.write(
        "p.toml",
        "Base = “Lutra”\r\nd11 = 32.592\r\nleast_station_radius = \"0.01km\"\r\n",
    );
    let time = |vehicle: &str| {
        workdir
            .run(&format!("sim m.mission --json --vehicle {vehicle}"))
            .json()["time_s"]
            .as_f64()
            .unwrap()
    };
    assert!((time("p.toml") / time("lutra") - 2.0).abs() < 0.02);
    assert!(
        workdir
            .run("check m.mission --vehicle p.toml")
            .err
            .contains("W031")
    );
    workdir.run("build m.mission --vehicle p.toml -o mine.mbc");
    workdir.run("build m.mission --vehicle lutra");
    assert_eq!(workdir.read("mine.mbc"), workdir.read("m.mbc"));
    assert!(
        workdir
            .run("vehicles p.toml")
            .out
            .contains("linear drag in surge; yours")
    );
}

#[test]
fn a_bad_profile_is_rejected_with_the_fix() {
    let workdir = Workdir::with(LEG);
    for (text, said) in [
        ("d11 = 20", "`base` is missing"),
        ("base = 'lutr'", "did you mean `lutra`?"),
        ("base = 'lutra'\ntrust = 20", "did you mean `thrust`?"),
        ("base = 'sailboat'\nd11 = 20", "unknown key `d11`"),
        ("base = 'lutra'\nd11 = -3", "from 1 to 1000"),
        ("base = 'lutra'\nd11 = nan", "expected"),
        ("base = 'lutra'\nm11 = '9 lb'", "in kg"),
        ("base = 'lutra'\nclearance = '5s'", "distance"),
        ("base = 'lutra'\nthrust = 900", "top speed of 110"),
    ] {
        workdir.write("p.toml", text);
        let run = workdir.run("sim m.mission --vehicle p.toml");
        assert!(
            run.code == 1 && run.err.contains(said),
            "{text}: {}",
            run.err
        );
    }
    assert_eq!(
        ["none.toml", "lutr"].map(|word| workdir.run(&format!("vehicles {word}")).code),
        [2, 2]
    );
}

#[test]
fn no_two_vehicles_have_one_number() {
    for profile in vehicles().map(|vehicle| vehicle.profile()) {
        let found = vehicle_numbered(profile.number).unwrap();
        assert_eq!(found.profile().name, profile.name);
    }
}

#[test]
fn a_sweep_sums_up_the_single_runs_and_names_the_failures_first() {
    let workdir = Workdir::with(LEG);
    workdir.write(
        "s.toml",
        "[start]\nheading = [0, 360]\nbattery = [\"10.2%\", \"13%\"]",
    );
    let sim = |options: &str| {
        workdir.run(&format!(
            "sim m.mission --vehicle lutra --scenario s.toml {options}"
        ))
    };
    let singles: Vec<_> = (7..18)
        .map(|seed| sim(&format!("--json --seed {seed}")).json())
        .collect();
    let run = sim("--json --seed 7 --runs 11");
    let (sweep, ok) = (
        run.json(),
        singles.iter().filter(|single| single["ok"] == true).count(),
    );
    assert!(run.code == 3 && ok > 0);
    assert_eq!((&sweep["runs"], &sweep["ok"]), (&json!(11), &json!(ok)));
    assert_eq!(
        sweep["outcomes"],
        json!({ "battery": 11 - ok, "finished": ok })
    );
    for key in ["time_s", "energy_j", "propulsion_energy_j"] {
        let mut values: Vec<_> = singles
            .iter()
            .map(|single| single[key].as_f64().unwrap())
            .collect();
        values.sort_by(f64::total_cmp);
        assert_eq!(sweep[key]["p50"], values[5]);
        assert!(
            (sweep[key]["mean"].as_f64().unwrap() - values.iter().sum::<f64>() / 11.0).abs() < 0.01
        );
    }
    assert_eq!(
        singles[sweep["worst"][0].as_u64().unwrap() as usize - 7]["ok"],
        false
    );
    assert!(
        sim("--seed 7 --runs 11")
            .out
            .contains(&format!("{ok} of 11 runs ok"))
    );
    assert_eq!(
        ["--runs 0", "--runs 2 --track t.csv"].map(|options| sim(options).code),
        [2, 2]
    );
}

#[test]
fn a_lattice_sets_the_tails_and_the_size_and_a_bad_one_says_why() {
    let workdir = Workdir::with("@initial { gotorel(2, 45); }");
    workdir.write(
        "p.toml",
        "base = 'modboat'\nlattice = ['####', '#...']\nclearance = 2",
    );
    assert_eq!(
        workdir
            .run("sim m.mission --vehicle p.toml --track t.csv")
            .code,
        0
    );
    let track = String::from_utf8(workdir.read("t.csv")).unwrap();
    assert!(
        track
            .lines()
            .next()
            .unwrap()
            .ends_with("power,tail0,tail1,tail2,tail3,tail4")
    );
    let printed = workdir.run("vehicles p.toml").out;
    assert!(printed.contains("battery_capacity = 37 ") && printed.matches("yours").count() == 1);
    for (lattice, said) in [
        ("['##', '..', '##']", "disconnected"),
        ("['#.', '.#', '.#']", "row 2, column 2"),
        ("['##']", "at least 3 boats"),
        ("[]", "has 0"),
        ("['#x#']", "row 1 has 'x'"),
        ("[111]", "in quotes"),
        (&format!("'{}'", "#".repeat(1025)), "at most 1024"),
    ] {
        workdir.write("p.toml", format!("base = 'modboat'\nlattice = {lattice}"));
        let run = workdir.run("sim m.mission --vehicle p.toml");
        assert!(
            run.code == 1 && run.err.contains(said),
            "{lattice}: {}",
            run.err
        );
    }
    workdir.write("p.toml", "base = 'lutra'\nlattice = ['###']");
    assert!(
        workdir
            .run("vehicles p.toml")
            .err
            .contains("unknown key `lattice`")
    );
}
