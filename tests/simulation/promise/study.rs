//! Runs the random cases, and judges each on its true track.

use std::ops::Range;
use std::path::Path;

use missionc_sim::{Outcome, Summary};
use rayon::prelude::*;

use super::cases::{Case, Water, case};
use crate::harness::Trial;
use crate::scale::Scale;

/// Gives `None` if the run is refused or never starts.
fn run(case: &Case, seed: u64) -> Option<Summary> {
    let trial = Trial::at_scale(case.vehicle.as_ref()?, &case.source, Scale::FULL);
    let summary = trial
        .scenario(&case.scenario)
        .at_level(case.level)
        .seed(seed)
        .lingering(60.0)
        .summary();
    (summary.distance > 0.0 && summary.energy > 0.0).then_some(summary)
}

/// Writes the files with which `missionc sim` repeats a case.
fn keep(seed: u64) -> String {
    let (case, folder) = (case(seed), Path::new(env!("CARGO_TARGET_TMPDIR")));
    for (ending, text) in [
        ("mission", &case.source),
        ("toml", &case.scenario),
        ("profile.toml", &case.profile),
    ] {
        std::fs::write(folder.join(format!("promise-{seed}.{ending}")), text).unwrap();
    }
    format!(
        "seed {seed}, {:?}, {}, {}",
        case.water,
        case.level.name(),
        case.vehicle.map_or("", |it| it.profile().name)
    )
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn study(seeds: Range<u64>) {
    let all = seeds.clone().count();
    let runs: Vec<_> = seeds
        .into_par_iter()
        .filter_map(|seed| {
            let case = case(seed);
            Some((seed, case.water, run(&case, seed)?))
        })
        .collect();
    let mut failures = Vec::new();
    for (seed, _, summary) in &runs {
        if summary.breaches > 0 || summary.battery <= 0.0 || summary.arrivals.last() != Some(&0) {
            failures.push(format!(
                "{}: {:?}, margin {:.1} m, {:.1} % left, arrivals {:?}",
                keep(*seed),
                summary.outcome,
                summary.least_margin.unwrap(),
                summary.battery,
                summary.arrivals
            ));
        }
    }
    for water in [
        Water::River,
        Water::Tide,
        Water::Channel,
        Water::ThinKeepOuts,
        Water::LeeEdge,
    ] {
        let these: Vec<_> = runs
            .iter()
            .filter(|it| it.1 == water)
            .map(|it| &it.2)
            .collect();
        let count = |is_so: fn(&Summary) -> bool| these.iter().filter(|it| is_so(it)).count();
        println!(
            "{water:?}: {} runs, {:.0} h, {} finished, {} with a breach, {} flat; least margin {:.1} m; {:.1} % left in the median, and at least {:.1} %",
            these.len(),
            these.iter().map(|it| it.time).sum::<f64>() / 3600.0,
            count(|it| it.outcome == Outcome::Finished),
            count(|it| it.breaches > 0),
            count(|it| it.battery <= 0.0),
            these
                .iter()
                .filter_map(|it| it.least_margin)
                .fold(f64::INFINITY, f64::min),
            median(these.iter().map(|it| it.battery).collect()),
            these.iter().map(|it| it.battery).fold(100.0, f64::min),
        );
    }
    let unused = median(
        runs.iter()
            .filter(|it| it.1 == Water::River)
            .map(|it| it.2.battery)
            .collect(),
    );
    println!(
        "{} of {all} were refused or never started",
        all - runs.len()
    );
    assert!(
        failures.is_empty(),
        "{} failed; their files are in {}:\n{}",
        failures.len(),
        env!("CARGO_TARGET_TMPDIR"),
        failures.join("\n")
    );
    assert!(unused <= 15.0 && 50 * (all - runs.len()) <= all);
}

#[test]
fn a_slice_of_the_study() {
    study(0..100);
}

#[test]
#[ignore = "a study of some minutes; docs/figures.md has the command"]
fn ten_thousand_runs() {
    let number =
        |name: &str, usual: u64| std::env::var(name).map_or(usual, |it| it.parse().unwrap());
    let first = number("FIRST_SEED", 200_000);
    study(first..first + number("RUNS", 10_000));
}
