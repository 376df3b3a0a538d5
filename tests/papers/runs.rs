//! Runs `missionc sim` in `missions/papers`.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// The summary of a run that must be ok.
pub fn sim(arguments: &str) -> Value {
    let summary = try_sim(arguments);
    assert!(
        summary["ok"] == true || summary["ok"] == summary["runs"],
        "{summary}"
    );
    summary
}

pub fn try_sim(arguments: &str) -> Value {
    let mut command = cargo_bin_cmd!("missionc");
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/missions/papers"));
    let output = command
        .args(["sim", "--json"])
        .args(arguments.split(' '))
        .output()
        .unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The columns of a run's track, from a time on.
pub fn track(arguments: &str, from: f64) -> impl Fn(&str) -> Vec<f64> + use<> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("track.csv");
    sim(&format!("{arguments} --track {}", path.display()));
    let text = std::fs::read_to_string(path).unwrap();
    move |name| {
        let index = text
            .lines()
            .next()
            .unwrap()
            .split(',')
            .position(|column| column == name)
            .unwrap();
        let cell = |line: &str, index| line.split(',').nth(index).unwrap().parse::<f64>().unwrap();
        text.lines()
            .skip(1)
            .filter(|line| cell(line, 0) >= from)
            .map(|line| cell(line, index))
            .collect()
    }
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
