//! A boat's status in a few lines that a person can read.

use missionc_input::typography::printable;
use missionc_report::words::{clock, coverage, omission, trimmed};
use missionc_runtime::Cause;
use missionc_shore::{BoatState, Status};

/// Of the arrivals, the latest so many.
const ARRIVALS_SHOWN: usize = 12;
/// Seconds from which a reading's age is shown.
const OLD: f64 = 3.0;

/// The state, and what it waits for.
pub fn headline(status: &Status) -> String {
    let words = match (status.state, &status.awaiting) {
        (BoatState::Waiting, Some(awaited)) => return printable(&format!("waiting for {awaited}")),
        (BoatState::Waiting, None) => "waiting",
        (BoatState::Idle, _) => "idle, not steering",
        (BoatState::Running, _) => "running",
        (BoatState::Paused, _) => "paused, keeping station",
        (BoatState::Manual, _) => "manual: a pilot has the boat",
        (BoatState::Finished, _) if status.complete == Some(false) => "finished, but not complete",
        (BoatState::Finished, _) => "finished",
        (BoatState::Fault, _) => "fault",
        (BoatState::Unknown, _) => {
            "in a state that this release does not know; `status --json` names it"
        }
    };
    words.to_owned()
}

/// A row for each thing that is known.
pub fn table(status: &Status) -> String {
    let is_idle = status.state == BoatState::Idle;
    let line = status
        .line
        .filter(|_| !is_idle && status.state != BoatState::Finished);
    let (earlier, latest) = status
        .arrivals
        .split_at(status.arrivals.len().saturating_sub(ARRIVALS_SHOWN));
    let place = status
        .lat
        .zip(status.lon)
        .map_or("unknown".to_owned(), |(lat, lon)| {
            format!("{lat:.7}, {lon:.7}")
        });
    let ago = |age: f64| (age >= OLD).then(|| format!("{age:.0} s ago"));
    let sensors = status
        .sensors
        .iter()
        .filter(|(name, _)| *name != "battery")
        .map(|(name, it)| {
            let age = ago(it.age_s).map_or(String::new(), |age| format!(" ({age})"));
            Some(format!("{name} {} {}{age}", trimmed(it.value, 2), it.unit))
        });
    let side = |metres: f64| if metres < 0.0 { "OUTSIDE" } else { "inside" };
    let mut rows = vec![
        (
            "State",
            joined([
                Some(headline(status)),
                line.map(|line| format!("at line {line}")),
            ]),
        ),
        (
            "Vehicle",
            joined([
                Some(status.vehicle.clone()),
                status
                    .level
                    .as_ref()
                    .map(|level| format!("at {level} level")),
            ]),
        ),
        (
            "Mission",
            status
                .mission
                .clone()
                .unwrap_or("none; `missionc upload` sends one".to_owned()),
        ),
        ("Time", joined([(!is_idle).then(|| clock(status.time_s))])),
        (
            "Position",
            joined([
                Some(place),
                status.fix_age_s.and_then(ago),
                status
                    .heading
                    .map(|degrees| format!("heading {degrees:.0}°")),
                status.speed.map(|speed| format!("{speed:.1} m/s")),
            ]),
        ),
        (
            "Target",
            joined([status
                .target_distance_m
                .map(|metres| format!("{metres:.0} m away"))]),
        ),
        (
            "Safe area",
            joined([status
                .margin_m
                .map(|metres| format!("{:.0} m {}", metres.abs(), side(metres)))]),
        ),
        (
            "Battery",
            joined([status
                .battery_percent
                .map(|percent| format!("{percent:.0} %"))]),
        ),
        ("Sensors", joined(sensors)),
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
                status
                    .registers
                    .iter()
                    .map(|(name, value)| Some(format!("{name} = {value}"))),
            ),
        ),
    ];
    rows.extend(status.coverage.map(|share| ("Coverage", coverage(share))));
    let omissions = status.omissions.iter();
    rows.extend(omissions.map(|it| ("Not done", omission(it.t, it.line, &it.detail))));
    let simulated = status.simulated.filter(|_| !is_idle);
    rows.extend(simulated.map(|it| {
        (
            "Simulated",
            format!("breaches: {}, collisions: {}", it.breaches, it.collisions),
        )
    }));
    rows.extend(alarms(status).map(|alarm| ("ALARM", alarm)));
    rows.extend(
        status
            .warnings
            .iter()
            .map(|warning| ("Warning", warning.clone())),
    );
    rows.retain(|(_, text)| !text.is_empty());
    rows.iter()
        .map(|(name, text)| format!("{name:<10}  {}\n", printable(text)))
        .collect()
}

/// A line for each alarm, with its numbers if the boat has given them.
pub fn alarms(status: &Status) -> impl Iterator<Item = String> {
    status.alarms.iter().map(|name| {
        match status.alarm_details.iter().find(|it| it.cause == *name) {
            Some(alarm) if alarm.detail.is_empty() => format!("{name}: {}", alarm.meaning),
            Some(alarm) => format!("{name}: {} ({})", alarm.meaning, alarm.detail),
            // The first release gave only the name.
            None => Cause::named(name).map_or(name.clone(), |cause| {
                format!("{name}: {}", cause.info().meaning)
            }),
        }
    })
}

fn joined(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_of_an_earlier_or_a_later_boat_can_be_read() {
        let earlier =
            r#"{"state":"running","vehicle":"v","lat":null,"alarms":["stall"],"simulated":null}"#;
        let table = table(&Status::from_json(earlier).unwrap());
        assert!(
            table.contains("running") && table.contains("stall: no progress"),
            "{table}"
        );

        let later = r#"{"state":"new","new":1,"alarms":["ship"],"alarm_details":[{"cause":"ship","meaning":"m","detail":"d"}]}"#;
        let status = Status::from_json(later).unwrap();
        assert_eq!(
            (status.state, alarms(&status).next().unwrap().as_str()),
            (BoatState::Unknown, "ship: m (d)")
        );
    }
}
