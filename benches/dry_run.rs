//! How much faster than real time a dry run goes on one core, and how long its slowest tick takes.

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
    let (slowest, seconds) = slowest_tick(&skerries())?;
    println!(
        "{:<40} slowest tick {:.1} ms in {seconds:.0} s",
        "sailboat, 2,500 keep-outs",
        slowest * 1000.0
    );
    Ok(())
}

/// A passage through a grid of rocks, which makes the route search work hard.
fn skerries() -> String {
    let mut source = "defabswpt(0, 41, -8); defindwpt(1, 0, 6900, 47); autosafearea(100); setvar(home, 0); @initial { goto(1); }".to_owned();
    for rock in 0..2500 {
        let (lat, lon) = (
            41.0005 + f64::from(rock / 50) * 0.0009,
            -7.9994 + f64::from(rock % 50) * 0.0012,
        );
        source += &format!(
            "defabswpt(a{rock}, {lat}, {lon}); defindwpt(b{rock}, a{rock}, 30, 0); defindwpt(c{rock}, a{rock}, 30, 90);
             defkeepout({rock}, a{rock}, b{rock}, c{rock});"
        );
    }
    source
}

fn plan(source: &str) -> Result<Arc<Plan>, Box<dyn Error>> {
    let mission = missionc_compiler::compile(source, None)
        .mission
        .ok_or("the mission has errors")?;
    Ok(Arc::new(Plan::new(
        Program::load(&mission.to_image())?,
        None,
    )?))
}

/// The seconds that the slowest tick takes, and the simulated seconds of the run.
fn slowest_tick(source: &str) -> Result<(f64, f64), Box<dyn Error>> {
    let run = DryRun::new(plan(source)?, &Scenario::default(), Options::default());
    let (mut run, mut slowest) = (run.map_err(|problem| problem.message)?, 0.0_f64);
    loop {
        let started = Instant::now();
        let summary = run.step(&mut |_, _| {});
        slowest = slowest.max(started.elapsed().as_secs_f64());
        match summary {
            Some(summary) if summary.is_ok() => return Ok((slowest, summary.time)),
            Some(summary) => return Err(format!("{summary:?}").into()),
            None => {}
        }
    }
}

/// Each run is timed whole, from setting it up to its summary.
fn speeds(source: &str, scenario: &str) -> Result<Vec<f64>, Box<dyn Error>> {
    let plan = plan(source)?;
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
