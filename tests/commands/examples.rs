//! The missions that ship with the project.

use std::path::Path;

use crate::workdir::{Workdir, project_file, project_files, project_path};

#[test]
fn every_example_is_free_of_warnings_and_finishes_with_its_scenario_or_none() {
    let workdir = Workdir::new();
    let folder = std::fs::read_dir(project_path("missions")).unwrap();
    let paths: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "mission"))
        .collect();
    assert!(paths.len() >= 5);
    for path in paths {
        workdir.write("m.mission", project_file(&path));
        let own = Some(path.with_extension("toml")).filter(|own| own.exists());
        workdir.write(
            "s.toml",
            project_file(own.unwrap_or("missions/sea-breeze.toml".into())),
        );
        assert_eq!(
            workdir.run("check --deny-warnings m.mission").code,
            0,
            "{path:?}"
        );
        for scenario in ["", "--scenario s.toml"] {
            let summary = workdir
                .run(&format!("sim m.mission --json {scenario}"))
                .json();
            assert!(
                summary["outcome"] == "finished" && summary["ok"] == true,
                "{path:?} {scenario}: {summary}"
            );
        }
    }
}

/// The totals of a dry run, and the time of every event but the actions.
fn trace_of(workdir: &Workdir, arguments: &str) -> String {
    let summary = workdir
        .run(&format!("sim {arguments} --json --trace t.jsonl"))
        .json();
    let totals =
        ["time_s", "distance_m", "energy_j"].map(|key| format!("{key} {}\n", summary[key]));
    let line = |line: &str| {
        let event: serde_json::Value = line.parse().unwrap();
        let words = ["event", "waypoint", "id", "cause"].map(|key| event[key].as_str());
        let words: Vec<_> = words.into_iter().flatten().collect();
        (words[0] != "action").then(|| format!("{} {}\n", event["t"], words.join(" ")))
    };
    totals.concat()
        + &workdir
            .text("t.jsonl")
            .lines()
            .filter_map(line)
            .collect::<String>()
}

/// A change that is not meant to alter the steering leaves these snapshots as they are.
#[test]
fn the_examples_run_as_their_recorded_traces() {
    let workdir = Workdir::new();
    assert_eq!(workdir.run("examples .").code, 0);
    for (mission, scenario) in [
        ("cast", "sea-breeze"),
        ("follow-tag", "follow-tag"),
        ("papers/biwako8-square", "papers/biwako8-4"),
        ("pier-inspection", "pier-inspection"),
        ("regatta", "sea-breeze"),
        ("reservoir", "sea-breeze"),
        ("square", "tomorrow"),
        ("tank", "tank"),
        ("virtual-mooring", "sea-breeze"),
    ] {
        let arguments = format!("missions/{mission}.mission --scenario missions/{scenario}.toml");
        insta::assert_snapshot!(mission.replace('/', "-"), trace_of(&workdir, &arguments));
    }
}

#[test]
fn the_binary_holds_every_example_and_replaces_no_file() {
    let workdir = Workdir::new();
    assert_eq!(workdir.run("examples .").code, 0);
    let is_source = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        ["mission", "toml", "csv"].iter().any(|it| extension == *it)
    };
    let sources = project_files("missions");
    for path in sources.iter().filter(|path| is_source(path)) {
        assert_eq!(workdir.text(path.to_str().unwrap()), project_file(path));
    }
    let run = workdir.run("sim missions/square.mission --scenario missions/tomorrow.toml");
    assert_eq!(run.code, 0, "{}", run.err);
    workdir.write("deploy/boat.toml", "mine");
    assert_eq!(workdir.run("examples .").code, 2);
    assert_eq!(workdir.text("deploy/boat.toml"), "mine");
}
