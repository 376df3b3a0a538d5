//! A sensor that is one row of the table of channels shows everywhere. Water temperature stands for them all.

use crate::workdir::{SITE, Workdir, codes};

pub const COLD_WATER: &str =
    "[water]\ntemperature = \"14.5 °C\"\n[[at]]\ntime = 20\nwater = { temperature = 7.25 }";
pub const TURN_BACK_WHEN_COLD: &str = "@when(cold, water_temperature < 10°C) { setregister(g0, water_temperature / 0.01°C); abortall(); goto(dock); }
    @initial { enablecond(cold); goto(buoy); }";

/// The values in one column of a `--readings` file, without repeats.
pub fn readings(csv: &str, heading: &str) -> Vec<String> {
    let mut rows = csv.lines().map(|line| line.split(','));
    let column = rows.next().unwrap().position(|it| it == heading).unwrap();
    let mut values: Vec<_> = rows
        .filter_map(|mut row| row.nth(column))
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect();
    values.dedup();
    values
}

#[test]
fn a_scenario_sets_it_a_mission_acts_on_it_and_the_run_records_it() {
    let workdir = Workdir::with(TURN_BACK_WHEN_COLD);
    workdir.write("s.toml", COLD_WATER);
    let summary = workdir
        .run("sim m.mission --scenario s.toml --json --readings r.csv --report r.html")
        .json();
    assert!(
        summary["arrivals"][0] == "dock" && summary["registers"]["g0"] == 725,
        "{summary}"
    );
    assert_eq!(
        readings(&workdir.text("r.csv"), "water_temperature (°C)"),
        ["14.5", "7.25"]
    );
    assert!(workdir.text("r.html").contains("Temperature of the water"));
}

#[test]
fn a_temperature_needs_its_unit_and_one_that_no_water_has_is_refused() {
    let workdir = Workdir::with("@initial { goto(buoy); }");
    for condition in [
        "water_temperature > 12",
        "water_temperature > 12m",
        "water_temperature > 54°F",
    ] {
        workdir.write(
            "bad.mission",
            format!("{SITE}@initial {{ hold({condition}); }}"),
        );
        let run = workdir.run("check bad.mission");
        assert!(
            run.code == 1 && run.err.contains("°C"),
            "{condition}: {}",
            run.err
        );
    }
    workdir.write("s.toml", "[water]\ntemperature = 285");
    let run = workdir.run("sim m.mission --scenario s.toml");
    assert!(run.code == 1 && run.err.contains("60"), "{}", run.err);
}

#[test]
fn a_mission_that_had_taken_the_name_for_itself_keeps_it() {
    let lists = "defreg(water_temperature, g3); @initial { setregister(water_temperature, 12); if (water_temperature > 11) { goto(buoy); } }";
    assert_eq!(codes(&format!("{SITE}{lists}")), "");
    let summary = Workdir::with(lists).run("sim m.mission --json").json();
    assert!(
        summary["arrivals"][0] == "buoy" && summary["registers"]["g3"] == 12,
        "{summary}"
    );
}
