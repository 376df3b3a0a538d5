//! A new user's first commands.

use missionc_vehicles::vehicle_names;

use crate::workdir::Workdir;

#[test]
fn a_new_mission_is_clean_and_finishes_on_every_vehicle() {
    let workdir = Workdir::new();
    for vehicle in vehicle_names() {
        assert_eq!(
            workdir
                .run(&format!(
                    "new {vehicle} --vehicle {vehicle} --at -33.9,151°12'E"
                ))
                .code,
            0
        );
        assert!(
            workdir
                .text(&format!("{vehicle}.mission"))
                .contains("-33.9000000, 151.2000000")
        );
        for command in ["check --deny-warnings", "fmt --check"] {
            assert_eq!(
                workdir.run(&format!("{command} {vehicle}.mission")).code,
                0,
                "{vehicle}: {command}"
            );
        }
        let summary = workdir
            .run(&format!(
                "sim {vehicle}.mission --scenario {vehicle}.toml --json"
            ))
            .json();
        assert!(
            summary["ok"] == true
                && summary["arrivals"] == serde_json::json!(["station", "mark", "launch"]),
            "{summary}"
        );
    }
    workdir.write("mine.toml", "# mine");
    assert!(workdir.run("new mine.mission").code == 2 && !workdir.path("mine.mission").exists());
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let workdir = Workdir::new();
    let (help, completions) = (
        workdir.run("--help").out,
        workdir.run("completions bash").out,
    );
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|it| *it != "help")
        .collect();
    assert!(commands.len() > 20);
    for command in commands {
        assert!(
            workdir
                .run(&format!("{command} --help"))
                .out
                .contains(&format!("\n  missionc {command}")),
            "{command}"
        );
        assert!(
            completions.contains(&format!("missionc,{command})")),
            "{command}"
        );
    }
}
