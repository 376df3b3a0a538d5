//! The HUAUV's study: each planner in the same random worlds.

use std::fmt::Write;

use rayon::prelude::*;

use crate::runs::try_sim;
use crate::table::Table;

/// Each with the paper's counts of best and worst. The last two are ours.
const PLANNERS: [(&str, &str, &str); 5] = [
    ("`neutral`", "planner=neutral", "7 | 82"),
    ("`wbeh`", "planner=wbeh", "39 | 47"),
    ("`eceh`", "planner=eceh", "89 | 6"),
    (
        "`eceh` at `economy`",
        "planner=eceh --set cruise_speed=economy",
        "",
    ),
    ("`best`", "planner=best", ""),
];

struct Run {
    has_arrived: bool,
    touches: u64,
    energy: f64,
    speed: f64,
}

fn study(worlds: u64) -> [Vec<Run>; 5] {
    PLANNERS.map(|(_, setting, _)| {
        let run = |seed| {
            let summary = try_sim(&format!(
                "huauv-cube.mission --scenario huauv-worlds.toml --seed {seed} --set {setting}"
            ));
            let figure = |key: &str| summary[key].as_f64().unwrap();
            Run {
                has_arrived: summary["outcome"] == "finished"
                    && summary["arrivals"].as_array().unwrap().len() == 1,
                touches: (figure("collisions") + figure("breaches")) as u64,
                energy: figure("energy_j"),
                speed: figure("distance_m") / figure("time_s"),
            }
        };
        (0..worlds).into_par_iter().map(run).collect()
    })
}

fn quartiles(runs: &[Run], figure: fn(&Run) -> f64) -> [f64; 3] {
    let mut values: Vec<_> = runs
        .iter()
        .filter(|run| run.has_arrived)
        .map(figure)
        .collect();
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[quarter * values.len() / 4])
}

fn check_aims(runs: &[Vec<Run>; 5]) {
    let [_, _, eceh, _, best] = runs;
    let median = |runs| quartiles(runs, |run| run.energy)[1];
    assert!(runs.iter().flatten().all(|run| run.touches == 0));
    assert!(best.iter().filter(|run| run.has_arrived).count() * 100 >= best.len() * 99);
    assert!(median(best) <= 0.85 * median(eceh));
}

#[test]
fn a_few_worlds() {
    check_aims(&study(12));
}

#[test]
#[ignore = "the whole study; docs/vehicles/huauv.md has the command"]
fn all_135_worlds() {
    let runs = study(135);
    // Like the paper, it ranks only worlds in which all three arrived.
    let worlds = (0..135).filter(|&world| runs[..3].iter().all(|runs| runs[world].has_arrived));
    let ranked = |world: usize| {
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| runs[a][world].energy.total_cmp(&runs[b][world].energy));
        order
    };
    let orders: Vec<_> = worlds.map(ranked).collect();
    let mut ranks = Table::new("Planner | Best | Worst | Paper's best | Paper's worst");
    let mut spreads = Table::new(
        "Planner | Failed | Collisions and breaches | Energy quartiles, J | Speed quartiles, m/s",
    );
    for (number, ((name, _, published), runs)) in PLANNERS.into_iter().zip(&runs).enumerate() {
        let [best, worst] =
            [0, 2].map(|place| orders.iter().filter(|order| order[place] == number).count());
        if !published.is_empty() {
            writeln!(ranks.text, "| {name} | {best} | {worst} | {published} |").unwrap();
        }
        writeln!(
            spreads.text,
            "| {name} | {} | {} | {} | {} |",
            runs.iter().filter(|run| !run.has_arrived).count(),
            runs.iter().map(|run| run.touches).sum::<u64>(),
            quartiles(runs, |run| run.energy)
                .map(|it| format!("{it:.0}"))
                .join(", "),
            quartiles(runs, |run| run.speed)
                .map(|it| format!("{it:.2}"))
                .join(", "),
        )
        .unwrap();
    }
    ranks.publish("huauv", "ranks");
    spreads.publish("huauv", "spreads");
    check_aims(&runs);
}
