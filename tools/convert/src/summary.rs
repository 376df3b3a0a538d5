//! The summary of a run, or of many, as JSON.

use missionc_sim::{Spread, Summary, Sweep};
use missionc_vm::Mission;
use serde_json::{Map, Value, json};

use crate::rounded;

/// The object that `sim --json` prints.
pub fn summary_json(summary: &Summary, mission: &Mission) -> Value {
    let arrivals: Vec<_> = summary
        .arrivals
        .iter()
        .map(|&index| mission.waypoint_id(index))
        .collect();
    let registers: Map<_, _> = (summary.registers.iter())
        .map(|&(register, value)| (register.to_string(), value.into()))
        .collect();
    json!({
        "outcome": summary.outcome.name(),
        "ok": summary.is_ok(),
        "seed": summary.seed,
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
    })
}

/// The object that `sim --runs N --json` prints.
pub fn sweep_json(sweep: &Sweep) -> Value {
    let [time, energy, propulsion_energy] = sweep.spreads().map(|Spread { mean, p5, p50, p95 }| {
        let [mean, p5, p50, p95] = [mean, p5, p50, p95].map(|value| rounded(value, 3));
        json!({ "mean": mean, "p5": p5, "p50": p50, "p95": p95 })
    });
    json!({
        "runs": sweep.runs(),
        "ok": sweep.ok(),
        "outcomes": sweep.outcomes(),
        "time_s": time,
        "energy_j": energy,
        "propulsion_energy_j": propulsion_energy,
        "worst": sweep.worst(),
    })
}
