//! A boat's status in a few lines that a person can read.

use missionc_input::typography::printable;
use missionc_report::words::clock;
use missionc_runtime::Cause;
use serde_json::Value;

/// Of the arrivals, the latest so many.
const ARRIVALS_SHOWN: usize = 12;

/// The state, and what it waits for.
pub fn headline(status: &Value) -> String {
    let state = status["state"].as_str().unwrap_or("unknown");
    printable(&match (state, status["awaiting"].as_str()) {
        ("waiting", Some(awaited)) => format!("waiting for {awaited}"),
        ("idle", _) => "idle, not steering".to_owned(),
        ("paused", _) => "paused, keeping station".to_owned(),
        ("manual", _) => "manual: a pilot has the boat".to_owned(),
        _ => state.to_owned(),
    })
}

pub fn table(status: &Value) -> String {
    let number = |key: &str, text: fn(f64) -> String| status[key].as_f64().map(text);
    let joined = |parts: &[Option<String>]| {
        parts
            .iter()
            .flatten()
            .cloned()
            .collect::<Vec<_>>()
            .join(", ")
    };
    let is_idle = status["state"] == "idle";
    let place = status["lat"].as_f64().zip(status["lon"].as_f64());
    let arrivals: Vec<_> = texts(&status["arrivals"]).collect();
    let (earlier, latest) = arrivals.split_at(arrivals.len().saturating_sub(ARRIVALS_SHOWN));
    let registers = status["registers"].as_object().into_iter().flatten();
    let mut rows = vec![
        (
            "State",
            joined(&[
                Some(headline(status)),
                number("line", |line| format!("at line {line}"))
                    .filter(|_| !is_idle && status["state"] != "finished"),
            ]),
        ),
        (
            "Vehicle",
            status["vehicle"].as_str().unwrap_or_default().to_owned(),
        ),
        (
            "Mission",
            status["mission"]
                .as_str()
                .unwrap_or("none; `missionc upload` sends one")
                .to_owned(),
        ),
        (
            "Time",
            number("time_s", clock)
                .filter(|_| !is_idle)
                .unwrap_or_default(),
        ),
        (
            "Position",
            joined(&[
                Some(place.map_or("unknown".to_owned(), |(lat, lon)| {
                    format!("{lat:.7}, {lon:.7}")
                })),
                status["fix_age_s"]
                    .as_f64()
                    .filter(|&age| age >= 3.0)
                    .map(|age| format!("{age:.0} s ago")),
                number("heading", |degrees| format!("heading {degrees:.0}°")),
                number("speed", |speed| format!("{speed:.1} m/s")),
            ]),
        ),
        (
            "Target",
            number("target_distance_m", |metres| format!("{metres:.0} m away")).unwrap_or_default(),
        ),
        (
            "Safe area",
            number("margin_m", |metres| {
                format!(
                    "{:.0} m {}",
                    metres.abs(),
                    if metres < 0.0 { "OUTSIDE" } else { "inside" }
                )
            })
            .unwrap_or_default(),
        ),
        (
            "Battery",
            number("battery_percent", |percent| format!("{percent:.0} %")).unwrap_or_default(),
        ),
        (
            "Arrivals",
            format!(
                "{}{}",
                if earlier.is_empty() { "" } else { "…, " },
                latest.join(", ")
            ),
        ),
        (
            "Registers",
            joined(
                &registers
                    .map(|(name, value)| Some(format!("{name} = {value}")))
                    .collect::<Vec<_>>(),
            ),
        ),
    ];
    let simulated = &status["simulated"];
    if simulated.is_object() && !is_idle {
        let tally = ["breaches", "collisions"].map(|key| format!("{key}: {}", simulated[key]));
        rows.push(("Simulated", tally.join(", ")));
    }
    rows.extend(alarms(status).map(|alarm| ("ALARM", alarm)));
    rows.extend(texts(&status["warnings"]).map(|warning| ("Warning", warning.to_owned())));
    rows.retain(|(_, text)| !text.is_empty());
    rows.iter()
        .map(|(name, text)| format!("{name:<10}  {}\n", printable(text)))
        .collect()
}

pub fn alarms(status: &Value) -> impl Iterator<Item = String> {
    texts(&status["alarms"]).map(|name| {
        match Cause::ALL.iter().find(|cause| cause.name() == name) {
            Some(cause) => format!("{name}: {}", cause.meaning()),
            None => name.to_owned(),
        }
    })
}

pub fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
}
