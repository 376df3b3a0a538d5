//! How much faster than real time a dry run goes, on one core.

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

use missionc_input::toml::Document;
use missionc_runtime::Plan;
use missionc_sim::{DryRun, Options, Scenario};
use missionc_vm::Program;

const SQUARE: &str = include_str!("../missions/square.mission");
const SURVEY: &str = include_str!("../missions/sampling-survey.mission");
const RESERVOIR: &str = include_str!("../missions/reservoir.mission");
const SEA_BREEZE: &str = include_str!("../missions/sea-breeze.toml");
const RUNS: u64 = 201;

fn main() -> Result<(), Box<dyn Error>> {
    let cases = [
        ("Lutra, 100 m square, still water", SQUARE, ""),
        ("Lutra, reservoir, sea breeze", RESERVOIR, SEA_BREEZE),
        ("sailboat, sampling survey, sea breeze", SURVEY, SEA_BREEZE),
    ];
    for (name, source, scenario) in cases {
        let mut speeds = speeds(source, scenario)?;
        speeds.sort_by(f64::total_cmp);
        let [low, median, high] = [5, 50, 95].map(|percent| speeds[speeds.len() * percent / 100]);
        println!(
            "{name:<40} {median:>7.0} times real time (5th to 95th percentile {low:.0} to {high:.0})"
        );
    }
    Ok(())
}

/// Each run is timed whole, from setting it up to its summary.
fn speeds(source: &str, scenario: &str) -> Result<Vec<f64>, Box<dyn Error>> {
    let mission = missionc_compiler::compile(source, None)
        .mission
        .ok_or("the mission has errors")?;
    let plan = Arc::new(Plan::new(Program::load(&mission.to_image())?, None)?);
    let scenario =
        Scenario::read(&Document::new(scenario)).map_err(|_| "the scenario has errors")?;
    let timed = |seed| {
        let started = Instant::now();
        let run = DryRun::new(
            plan.clone(),
            &scenario,
            Options {
                seed,
                ..Options::default()
            },
        );
        let summary = run
            .map_err(|problem| problem.message)?
            .finish(&mut |time, event| _ = black_box((time, event)));
        Ok(summary.time / started.elapsed().as_secs_f64())
    };
    (0..RUNS).map(timed).collect()
}
