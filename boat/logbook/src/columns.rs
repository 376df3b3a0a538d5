//! The columns of a tick: every reading in the table of channels, and then what the boat made of them.

use missionc_channels::{Channel, ChannelValues};
use missionc_formats::log::{Column, Counts};
use missionc_geometry::Position;
use missionc_runtime::Demand;
use missionc_vehicles::{ControlAuthority, ControlLevel, List, Profile};

/// Counts in one unit of a list's numbers.
pub(crate) const LIST_SCALE: f64 = 1e4;
/// What is sent is kept finer than any autopilot takes it.
const SENT_SCALE: f64 = 1e6;
pub(crate) const AUTHORITIES: [ControlAuthority; 3] = [
    ControlAuthority::Ours,
    ControlAuthority::Pilot,
    ControlAuthority::Pending,
];

pub(crate) fn count(value: f64, scale: f64) -> i64 {
    (value * scale).round() as i64
}

fn readings() -> impl Iterator<Item = Channel> {
    Channel::all().filter(|channel| channel.is_reading())
}

/// In the order of [`tick_counts`].
pub(crate) fn columns(profile: &Profile, level: ControlLevel) -> Vec<Column> {
    let reading = |channel: Channel| {
        Column::new(
            channel.name(),
            channel.info().unit,
            channel.info().log_scale,
        )
    };
    let believed =
        Column::BELIEVED.map(|name| Column::new(name, "deg", Channel::Lat.info().log_scale));
    (readings().map(reading))
        .chain([Column::new(Column::AUTHORITY, "", 1.0)])
        .chain(believed)
        .chain(sent_columns(profile, level))
        .collect()
}

/// In the order of [`sent_counts`]. Only what the autopilot takes at this level is kept.
pub(crate) fn sent_columns(profile: &Profile, level: ControlLevel) -> Vec<Column> {
    let sent =
        |name: &str, unit, scale| Column::new(format!("{}{name}", Column::SENT), unit, scale);
    let mut columns = vec![sent("mode", "", 1.0)];
    if level == ControlLevel::Actuators {
        columns.extend(
            profile
                .actuators
                .iter()
                .map(|name| sent(name, "", SENT_SCALE)),
        );
        columns.extend(
            profile
                .own_commands
                .iter()
                .map(|list| sent(list.name, "", 1.0)),
        );
    } else {
        columns.extend([
            sent("heading", "deg", SENT_SCALE),
            sent("speed", "m/s", SENT_SCALE),
        ]);
    }
    columns
}

/// The readings as the log holds them. The executive is given these, so the log has exactly what it saw.
pub(crate) fn rounded(values: &ChannelValues) -> ChannelValues {
    let round = |(channel, value): (Channel, f64)| {
        let scale = channel.info().log_scale;
        (channel, count(value, scale) as f64 / scale)
    };
    values.iter().map(round).collect()
}

pub(crate) fn tick_counts(
    values: &ChannelValues,
    authority: ControlAuthority,
    believed: Option<Position>,
    sent: Counts,
) -> Counts {
    let reading = |channel: Channel| Some(count(values.get(channel)?, channel.info().log_scale));
    let believed = [believed.map(|it| it.lat), believed.map(|it| it.lon)];
    (readings().map(reading))
        .chain([(0..)
            .zip(AUTHORITIES)
            .find(|it| it.1 == authority)
            .map(|it| it.0)])
        .chain(believed.map(|degrees| Some(count(degrees?, Channel::Lat.info().log_scale))))
        .chain(sent)
        .collect()
}

pub(crate) fn sent_counts(demand: &Demand, profile: &Profile, level: ControlLevel) -> Counts {
    let amount = |value: f64| value.is_finite().then(|| count(value, SENT_SCALE));
    let mut counts = vec![Some(match demand {
        Demand::Silent => 0,
        Demand::Neutral => 1,
        Demand::Drive { .. } => 2,
    })];
    if level == ControlLevel::Actuators {
        let commands = demand.commands();
        counts.extend(
            commands
                .actuators
                .0
                .into_iter()
                .take(profile.actuators.len())
                .map(amount),
        );
        counts.extend(
            profile
                .own_commands
                .iter()
                .map(|it| commands.lists.get(it).map(fingerprint)),
        );
    } else {
        let setpoint = demand.setpoint();
        counts.extend([
            setpoint.and_then(|it| amount(it.heading.degrees())),
            setpoint.and_then(|it| amount(it.speed)),
        ]);
    }
    counts
}

/// A replay works a list out again, so the log need only tell whether it is the same.
fn fingerprint(list: &List) -> i64 {
    let mix = |sum: i32, &value: &f64| {
        sum.wrapping_mul(31)
            .wrapping_add(count(value, SENT_SCALE) as i32)
    };
    list.values.iter().fold(list.number.into(), mix).into()
}
