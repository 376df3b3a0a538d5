//! What a sweep has found, in sentences for the page and the terminal.

use missionc_input::typography::printable;
use missionc_sim::{Cluster, Sweep};
use missionc_vm::Mission;

use crate::words::{counted, coverage, omission, percent, span};

const MOST_CLUSTERS: usize = 3;
const MOST_LISTED: usize = 30;

/// A statement, and the details under it.
pub struct Finding {
    /// A word or two to stand before it.
    pub topic: &'static str,
    /// What was found.
    pub text: String,
    /// More about it.
    pub details: Vec<String>,
}

/// Why runs failed and in what conditions, what they left undone, and what no run reached.
pub fn findings(sweep: &Sweep, mission: &Mission) -> Vec<Finding> {
    let failures = sweep.failures().into_iter().map(|(trouble, failures)| {
        let clusters = sweep.clusters(failures);
        let mut details: Vec<_> = clusters.iter().take(MOST_CLUSTERS).map(describe).collect();
        if details.is_empty() && failures.runs < sweep.runs() {
            details.push("no one range of the scenario stands out".to_owned());
        }
        let seed = failures.examples.first().map_or(0, |&(seed, _)| seed);
        let runs = counted(failures.runs as u64, "run");
        Finding {
            topic: "Failed",
            text: format!("in {runs}, such as seed {seed}, {}", trouble.meaning()),
            details,
        }
    });
    let homecomings = sweep.homecomings().map(|(homecoming, runs)| Finding {
        topic: "Way home",
        text: format!(
            "in {}, {}",
            counted(runs as u64, "run"),
            homecoming.meaning()
        ),
        details: Vec::new(),
    });
    let shortfalls = sweep.shortfalls().map(|it| Finding {
        topic: "Not done",
        text: format!(
            "{} in {}, such as seed {}",
            it.example.kind.name(),
            counted(it.runs as u64, "run"),
            it.seed
        ),
        details: vec![omission(
            it.example.time,
            it.example.line,
            &it.example.detail,
        )],
    });
    let scanned = sweep.scan_coverage().map(|it| {
        format!(
            "median {}; 9 in 10: {} to {}",
            coverage(it.p50),
            coverage(it.p5),
            coverage(it.p95)
        )
    });
    let coverage = sweep.coverage();
    let lines = match coverage.is_partial() {
        true => Vec::new(),
        false => coverage.unreached(mission),
    };
    let past = sweep.past_weather();
    let remarks = [
        ("Coverage", scanned),
        ("Never fired", listed("event", &coverage.unfired(mission))),
        ("Never ran", listed("line", &lines)),
        (
            "Not known",
            coverage
                .is_partial()
                .then(|| "which lines never ran, as a run looped without waiting".to_owned()),
        ),
        (
            "Weather",
            (past > 0).then(|| {
                format!(
                    "{} outlasted the file, and kept its last row",
                    counted(past as u64, "run")
                )
            }),
        ),
    ];
    let remarks = remarks.into_iter().filter_map(|(topic, text)| {
        Some(Finding {
            topic,
            text: text?,
            details: Vec::new(),
        })
    });
    failures
        .chain(homecomings)
        .chain(shortfalls)
        .chain(remarks)
        .collect()
}

fn describe(cluster: &Cluster<'_>) -> String {
    format!(
        "{} of the {} with {} at {}, and {} of the rest",
        percent(cluster.inside.share()),
        counted(cluster.inside.runs as u64, "run"),
        printable(&cluster.range.key),
        span(cluster.span, cluster.range),
        percent(cluster.outside.share()),
    )
}

fn listed(noun: &str, items: &[impl ToString]) -> Option<String> {
    let shown: Vec<_> = items
        .iter()
        .take(MOST_LISTED)
        .map(|it| printable(&it.to_string()))
        .collect();
    match items.len() {
        0 => None,
        1 => Some(format!("{noun} {}", shown.concat())),
        2..=MOST_LISTED => Some(format!("{noun}s {}", shown.join(", "))),
        all => Some(format!(
            "{noun}s {} and {} more",
            shown.join(", "),
            all - MOST_LISTED
        )),
    }
}
