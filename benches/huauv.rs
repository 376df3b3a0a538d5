//! How long the HUAUV's ticks take, with each planner.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;

use missionc_input::toml::Document;
use missionc_runtime::Plan;
use missionc_sim::{DryRun, Options, Scenario};

const CUBE: &str = include_str!("../missions/papers/huauv-cube.mission");
const WORLDS: &str = include_str!("../missions/papers/huauv-worlds.toml");

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Planner | Obstacles | Mean tick, ms | Slowest tick, ms |");
    for (planner, count) in ["neutral", "wbeh", "eceh", "best"]
        .into_iter()
        .flat_map(|it| [(it, 10), (it, 100)])
    {
        let source = format!("{CUBE} setvar(planner, {planner});");
        let mission = missionc_compiler::compile(&source, None)
            .mission
            .ok_or("the mission has errors")?;
        let plan = Arc::new(Plan::load(&mission.to_image(), None)?);
        let worlds = Document::new(&WORLDS.replace("count = 10", &format!("count = {count}")));
        let scenario = Scenario::read(&worlds).map_err(|_| "the scenario has errors")?;
        let mut ticks = Vec::new();
        for seed in 0..135 {
            let options = Options {
                seed,
                duration: Some(300.0),
                ..Options::default()
            };
            let mut run =
                DryRun::new(plan.clone(), &scenario, options).map_err(|problem| problem.message)?;
            let mut is_over = false;
            while !is_over {
                let started = Instant::now();
                is_over = run.step(&mut |_, _| {}).is_some();
                ticks.push(started.elapsed().as_secs_f64() * 1000.0);
            }
        }
        let (mean, slowest) = (
            ticks.iter().sum::<f64>() / ticks.len() as f64,
            ticks.iter().copied().fold(0.0, f64::max),
        );
        println!("| `{planner}` | {count} | {mean:.3} | {slowest:.1} |");
    }
    Ok(())
}
