//! What a tick of a dry run costs on one core, beside a tick of the bare loop.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::sync::Arc;

use missionc_input::toml::Document;
use missionc_sim::{DryRun, Options, Scenario};

use crate::{Outcome, bare_loop, median, plan, timed};

const SURVEY: &str = include_str!("../../missions/sampling-survey.mission");
const RESERVOIR: &str = include_str!("../../missions/reservoir.mission");
const SEA_BREEZE: &str = include_str!("../../missions/sea-breeze.toml");
/// The bare loop's course.
const LAPS: &str = "defabswpt(0, 41.15, -8.7); defindwpt(1, 0, 100, 90); defindwpt(2, 1, 100, 0); defindwpt(3, 0, 100, 0);
    @initial { repeat(3) { goto(1); goto(2); goto(3); goto(0); } }";
const ROUNDS: u64 = 101;
const BARE_TICKS: u32 = 10_000;

/// The two take turns, so that both meet the same load on the machine.
pub fn beside_a_bare_loop() -> Outcome {
    let laps = |vehicle: &str| format!("vehicle({vehicle}); autosafearea(50); {LAPS}");
    let cases = [
        ("Lutra, laps", laps("lutra"), ""),
        ("BIWAKO-8, laps", laps("biwako8"), ""),
        ("sailboat, laps", laps("sailboat"), ""),
        (
            "Lutra, laps, 5,000-point shore",
            format!("vehicle(lutra); {} {LAPS}", shoreline(5000)),
            "",
        ),
        (
            "Lutra, reservoir, sea breeze",
            RESERVOIR.to_owned(),
            SEA_BREEZE,
        ),
        (
            "sailboat, survey, sea breeze",
            SURVEY.to_owned(),
            SEA_BREEZE,
        ),
    ];
    println!(
        "{:<32}{:>10}{:>14}{:>12}{:>8}",
        "", "ns a tick", "× real time", "bare loop", "ratio"
    );
    for (name, source, scenario) in cases {
        let plan = Arc::new(plan(&source)?);
        let scenario =
            Scenario::read(&Document::new(scenario)).map_err(|_| "the scenario has errors")?;
        let (mut ours, mut bare) = (Vec::new(), Vec::new());
        for seed in 0..ROUNDS {
            let launch = || {
                DryRun::new(
                    plan.clone(),
                    &scenario,
                    Options {
                        seed,
                        ..Options::default()
                    },
                )
            };
            let (summary, seconds) = timed(|| {
                launch().map(|run| run.finish(&mut |time, event| _ = black_box((time, event))))
            });
            ours.push(seconds / summary.map_err(|problem| problem.message)?.time * 1e8);
            let (corners, seconds) = timed(|| bare_loop::run(BARE_TICKS));
            (corners >= 12)
                .then_some(())
                .ok_or("the bare loop has lost its way")?;
            bare.push(seconds / f64::from(BARE_TICKS) * 1e9);
        }
        let (ours, bare) = (median(ours), median(bare));
        println!(
            "{name:<32}{ours:>10.0}{:>14.0}{bare:>12.0}{:>8.2}",
            1e8 / ours,
            ours / bare
        );
    }
    Ok(())
}

/// A ragged shore some 150 m from the middle of the laps.
pub fn shoreline(points: u32) -> String {
    let corner = |index| {
        let angle = TAU * f64::from(index) / f64::from(points);
        let metres = 150.0 + 30.0 * libm::sin(7.0 * angle) + 2.0 * libm::sin(331.0 * angle);
        let (east, north) = (
            50.0 + metres * libm::sin(angle),
            50.0 + metres * libm::cos(angle),
        );
        format!(
            "defabssa({index}, {:.7}, {:.7});\n",
            41.15 + north / 111_057.0,
            -8.7 + east / 83_944.0
        )
    };
    (0..points).map(corner).collect()
}

pub fn slowest_tick() -> Outcome {
    let run = DryRun::new(
        Arc::new(plan(&skerries())?),
        &Scenario::default(),
        Options::default(),
    );
    let (mut run, mut slowest) = (run.map_err(|problem| problem.message)?, 0.0_f64);
    loop {
        let (summary, seconds) = timed(|| run.step(&mut |_, _| {}));
        slowest = slowest.max(seconds);
        match summary {
            Some(summary) if summary.is_ok() => break,
            Some(summary) => return Err(format!("{summary:?}").into()),
            None => {}
        }
    }
    println!(
        "the sailboat among 2,500 keep-outs: {:.1} ms",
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
