//! The missions that ship with the project.

use std::path::Path;

use crate::desk::{Desk, project_file, project_files, project_path};

#[test]
fn every_example_is_free_of_warnings_and_finishes_with_its_scenario_or_none() {
    let desk = Desk::new();
    let folder = std::fs::read_dir(project_path("missions")).unwrap();
    let paths: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == "mission"))
        .collect();
    assert!(paths.len() >= 5);
    for path in paths {
        desk.write("m.mission", project_file(&path));
        let own = Some(path.with_extension("toml")).filter(|own| own.exists());
        desk.write(
            "s.toml",
            project_file(own.unwrap_or("missions/sea-breeze.toml".into())),
        );
        assert_eq!(
            desk.run("check --deny-warnings m.mission").code,
            0,
            "{path:?}"
        );
        for scenario in ["", "--scenario s.toml"] {
            let summary = desk.run(&format!("sim m.mission --json {scenario}")).json();
            assert!(
                summary["outcome"] == "finished" && summary["ok"] == true,
                "{path:?} {scenario}: {summary}"
            );
        }
    }
}

#[test]
fn the_binary_holds_every_example_and_replaces_no_file() {
    let desk = Desk::new();
    assert_eq!(desk.run("examples .").code, 0);
    let is_source = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        ["mission", "toml", "csv"].iter().any(|it| extension == *it)
    };
    let sources = project_files("missions");
    for path in sources.iter().filter(|path| is_source(path)) {
        assert_eq!(desk.text(path.to_str().unwrap()), project_file(path));
    }
    let run = desk.run("sim missions/square.mission --scenario missions/tomorrow.toml");
    assert_eq!(run.code, 0, "{}", run.err);
    desk.write("deploy/boat.toml", "mine");
    assert_eq!(desk.run("examples .").code, 2);
    assert_eq!(desk.text("deploy/boat.toml"), "mine");
}
