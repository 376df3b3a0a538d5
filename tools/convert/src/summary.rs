//! The summary of a run, or of many, as JSON.

use missionc_runtime::{Account, Omission};
use missionc_sim::scenario::Range;
use missionc_sim::{Bin, Cluster, FirstFailure, Homecoming, Shortfalls, Spread, Summary, Sweep};
use missionc_vm::Mission;
use serde_json::{Map, Value, json};

use crate::rounded;

/// The object that `sim --json` prints.
pub fn summary_json(summary: &Summary, mission: &Mission, ranges: &[Range]) -> Value {
    let drawn = ranges.iter().zip(&summary.drawn);
    let drawn: Map<_, _> = drawn
        .map(|(range, value)| (range.key.clone(), value.map(|it| rounded(it, 7)).into()))
        .collect();
    let failure = |FirstFailure {
                       trouble,
                       time,
                       position,
                       ..
                   }| {
        let (lat, lon) = (rounded(position.lat, 7), rounded(position.lon, 7));
        json!({ "cause": trouble.name(), "t": time, "lat": lat, "lon": lon })
    };
    let arrivals: Vec<_> = summary
        .arrivals
        .iter()
        .map(|&index| mission.waypoint_id(index))
        .collect();
    let registers: Map<_, _> = (summary.registers.iter())
        .map(|&(register, value)| (register.to_string(), value.into()))
        .collect();
    let mut object = json!({
        "outcome": summary.outcome.name(),
        "ok": summary.is_ok(),
        "seed": summary.seed,
        "level": summary.level.name(),
        "time_s": summary.time,
        "distance_m": rounded(summary.distance, 3),
        "energy_j": rounded(summary.energy, 3),
        "propulsion_energy_j": rounded(summary.propulsion_energy, 3),
        "battery_percent": rounded(summary.battery, 3),
        "arrivals": arrivals,
        "breaches": summary.breaches,
        "collisions": summary.collisions,
        "min_margin_m": summary.least_margin.map(|margin| rounded(margin, 3)),
        "registers": registers,
        "failure": summary.first_failure.map(failure),
        "drawn": drawn,
        "return_home": summary.homecoming.map(Homecoming::name),
    });
    add_account(&mut object, &summary.account);
    object
}

/// Gives an object the keys that say what a run has done.
pub fn add_account(object: &mut Value, account: &Account) {
    let omission = |it: &Omission| json!({ "kind": it.kind.name(), "t": it.time, "line": it.line, "detail": it.detail });
    object["complete"] = account.is_complete.into();
    object["omissions"] = account.omissions.iter().map(omission).collect();
    object["coverage"] = account.coverage.map(|share| rounded(share, 3)).into();
}

/// The object that `sim --runs N --json` prints.
pub fn sweep_json(sweep: &Sweep, mission: &Mission, replay: &str) -> Value {
    let bin = |Bin { runs, failed }| json!({ "runs": runs, "failed": failed });
    let cluster = |it: Cluster<'_>| {
        let [from, to] = it.span.map(|edge| rounded(edge, 7));
        json!({ "key": it.range.key, "from": from, "to": to, "inside": bin(it.inside), "outside": bin(it.outside) })
    };
    let failures = sweep.failures().into_iter().map(|(trouble, failures)| {
    let clusters: Vec<_> = sweep.clusters(failures).into_iter().map(cluster).collect();
    let seed = failures.examples.first().map(|&(seed, _)| seed);
    json!({ "cause": trouble.name(), "runs": failures.runs, "seed": seed, "clusters": clusters })
});
    let coverage = sweep.coverage();
    let spread = |Spread { mean, p5, p50, p95 }| {
        let [mean, p5, p50, p95] = [mean, p5, p50, p95].map(|value| rounded(value, 3));
        json!({ "mean": mean, "p5": p5, "p50": p50, "p95": p95 })
    };
    let [time, energy, propulsion_energy] = sweep.spreads().map(spread);
    let shortfalls = |it: &Shortfalls| json!({ "kind": it.example.kind.name(), "runs": it.runs, "seed": it.seed });
    let homecomings = sweep
        .homecomings()
        .map(|(it, runs)| (it.name().to_owned(), runs.into()));
    json!({
        "runs": sweep.runs(),
        "ok": sweep.ok(),
        "complete": sweep.complete(),
        "outcomes": sweep.outcomes(),
        "omissions": sweep.shortfalls().map(shortfalls).collect::<Vec<_>>(),
        "coverage": sweep.scan_coverage().map(spread),
        "return_home": homecomings.collect::<Map<_, _>>(),
        "time_s": time,
        "energy_j": energy,
        "propulsion_energy_j": propulsion_energy,
        "worst": sweep.worst(),
        "ok_interval": sweep.confidence().map(|it| rounded(it, 4)),
        "failures": failures.collect::<Vec<_>>(),
        "events_never_fired": coverage.unfired(mission),
        "lines_never_reached": (!coverage.is_partial()).then(|| coverage.unreached(mission)),
        "replay": replay,
    })
}
