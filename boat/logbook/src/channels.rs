//! A tick's readings and demand as whole numbers, stored as steps from the tick before.
//!
//! The executive is given the rounded readings, so the log holds exactly what it saw.
//! The order and scales of the channels are the log's format; new ones go last.

use missionc_channels::Channel;
use missionc_runtime::Demand;
use missionc_vehicles::{Actuators, ControlAuthority, List, Lists, Profile, Readings, Sphere};
use serde::{Deserialize, Serialize};

pub(crate) type Counts = Vec<Option<i64>>;

#[rustfmt::skip]
const LOGGED: [Channel; 22] = { use Channel::*; [
    Lat, Lon, VelocityEast, VelocityNorth, Heading, AirForward, AirStarboard, WindEast, WindNorth, Altitude, Roll, Pitch,
    Depth, Battery, Voltage, EnergyUsed, Rudder, Boom, LinkAge, Climb, BottomTrackEast, BottomTrackNorth,
] };
const USUAL: f64 = 1e4;
/// Decisions are kept finer than any autopilot takes them.
const DECIDED: f64 = 1e6;

fn count(value: Option<f64>, scale: f64) -> Option<i64> {
    value
        .filter(|value| value.is_finite())
        .map(|value| (value * scale).round() as i64)
}

pub(crate) fn of_readings(readings: &Readings) -> Counts {
    let values = readings.values();
    LOGGED
        .map(|channel| count(values.get(channel), channel.info().log_scale))
        .into()
}

pub(crate) fn to_readings(counts: &[Option<i64>], authority: ControlAuthority) -> Readings {
    let value = |(channel, count): (Channel, &Option<i64>)| {
        Some((channel, (*count)? as f64 / channel.info().log_scale))
    };
    Readings::from_values(
        &LOGGED.into_iter().zip(counts).filter_map(value).collect(),
        Lists::NONE,
        authority,
    )
}

/// Readings that come as lists, and seldom, are records of their own.
pub(crate) fn of_list(values: &[f64]) -> Vec<i64> {
    let counts = values.iter().map(|&value| count(Some(value), USUAL));
    counts.map(Option::unwrap_or_default).collect()
}

pub(crate) fn to_list(counts: &[i64]) -> impl Iterator<Item = f64> {
    counts.iter().map(|&count| count as f64 / USUAL)
}

pub(crate) fn to_obstacles(counts: &[i64]) -> Vec<Sphere> {
    let values: Vec<_> = to_list(counts).collect();
    values
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(Sphere::new)
        .collect()
}

/// The actuators' values in a demand's counts, if they were driven or held neutral.
pub(crate) fn to_actuators(counts: &[Option<i64>], profile: &Profile) -> Option<Actuators> {
    let [Some(1..), _, _, values @ ..] = counts else {
        return None;
    };
    Some(Actuators::new(
        values
            .iter()
            .take(profile.actuators.len())
            .map(|count| count.unwrap_or_default() as f64 / DECIDED),
    ))
}

pub(crate) fn of_demand(demand: &Demand, profile: &Profile) -> Counts {
    let kind = match demand {
        Demand::Silent => 0,
        Demand::Neutral => 1,
        Demand::Drive { .. } => 2,
    };
    let setpoint = demand.setpoint();
    let setpoint = [
        setpoint.map(|it| it.heading.degrees()),
        setpoint.map(|it| it.speed),
    ];
    let commands = demand.commands();
    let amounts = setpoint.into_iter().chain(
        commands
            .actuators
            .0
            .map(Some)
            .into_iter()
            .take(profile.actuators.len()),
    );
    std::iter::once(Some(kind))
        .chain(amounts.map(|amount| count(amount, DECIDED)))
        .chain(
            profile
                .own_commands
                .iter()
                .map(|it| commands.lists.get(it).map(fingerprint)),
        )
        .collect()
}

/// A replay works the cycle out again, so the log need only tell whether it is the same.
fn fingerprint(cycle: &List) -> i64 {
    let angles = cycle.values.iter().copied();
    let mix = |sum: i32, angle| {
        (sum.wrapping_mul(31)).wrapping_add(count(Some(angle), DECIDED).unwrap_or_default() as i32)
    };
    angles.fold(cycle.number.into(), mix).into()
}

/// For each channel, 0 if it has no value, and else its step from the last one that it had.
/// Steps from 0 up are stored one higher.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Steps(Vec<i64>);

/// The last value of each channel in this block.
#[derive(Default)]
pub(crate) struct Baseline(Vec<i64>);

impl Baseline {
    pub fn pack(&mut self, counts: &[Option<i64>]) -> Steps {
        self.0.resize(counts.len(), 0);
        let step = |(last, count): (&mut i64, &Option<i64>)| match count
            .map(|count| count.wrapping_sub(std::mem::replace(last, count)))
        {
            Some(step @ 0..) => step.saturating_add(1),
            step => step.unwrap_or_default(),
        };
        Steps(self.0.iter_mut().zip(counts).map(step).collect())
    }

    pub fn unpack(&mut self, Steps(steps): &Steps) -> Counts {
        self.0.resize(steps.len(), 0);
        let count = |(last, &step): (&mut i64, &i64)| {
            *last = last.wrapping_add(step - i64::from(step > 0));
            (step != 0).then_some(*last)
        };
        self.0.iter_mut().zip(steps).map(count).collect()
    }
}
