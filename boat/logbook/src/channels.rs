//! A tick's readings and demand as whole numbers, stored as steps from the tick before.
//!
//! The executive is given the rounded readings, so the log holds exactly what it saw.
//! The order and scales of the channels are the log's format; new ones go last.

use missionc_geometry::{Bearing, Point, Position};
use missionc_runtime::Demand;
use missionc_vehicles::{
    Actuators, ApparentWind, ControlAuthority, Cycle, Fix, Profile, Readings, Sphere, TrueWind,
};
use serde::{Deserialize, Serialize};

pub(crate) type Counts = Vec<Option<i64>>;

/// Counts in a degree of position, and in any other unit.
const FINE: f64 = 1e9;
const USUAL: f64 = 1e4;
/// Decisions are kept finer than any autopilot takes them.
const DECIDED: f64 = 1e6;

fn count(value: Option<f64>, scale: f64) -> Option<i64> {
    value
        .filter(|value| value.is_finite())
        .map(|value| (value * scale).round() as i64)
}

pub(crate) fn of_readings(readings: &Readings) -> Counts {
    let (fix, wind, true_wind) = (readings.fix, readings.wind, readings.true_wind);
    let place = [
        fix.map(|fix| fix.position.lat),
        fix.map(|fix| fix.position.lon),
    ];
    let amounts = [
        fix.map(|fix| fix.velocity.x),
        fix.map(|fix| fix.velocity.y),
        readings.heading.map(Bearing::degrees),
        wind.map(|wind| wind.0.x),
        wind.map(|wind| wind.0.y),
        true_wind.map(|wind| wind.0.x),
        true_wind.map(|wind| wind.0.y),
        readings.altitude,
        readings.roll,
        readings.pitch,
        readings.depth,
        readings.battery,
        readings.voltage,
        readings.energy_used,
        readings.rudder,
        readings.boom,
        Some(readings.link_age),
    ];
    let place = place.into_iter().map(|degrees| count(degrees, FINE));
    let track = readings.bottom_track;
    let diving = [readings.climb, track.map(|it| it.x), track.map(|it| it.y)];
    let diving = diving
        .into_iter()
        .filter(|_| diving.iter().any(Option::is_some));
    place
        .chain(
            amounts
                .into_iter()
                .chain(diving)
                .map(|amount| count(amount, USUAL)),
        )
        .collect()
}

pub(crate) fn to_readings(counts: &[Option<i64>], authority: ControlAuthority) -> Readings {
    let mut counts = counts.iter();
    let mut next = |scale: f64| {
        counts
            .next()
            .copied()
            .flatten()
            .map(|count| count as f64 / scale)
    };
    let mut pair = |scale: f64| next(scale).zip(next(scale)).map(Point::from);
    let fix = pair(FINE).zip(pair(USUAL));
    let heading = next(USUAL).map(Bearing::from_degrees);
    let mut pair = || next(USUAL).zip(next(USUAL)).map(Point::from);
    Readings {
        fix: fix.map(|(at, velocity)| Fix {
            position: Position {
                lat: at.x,
                lon: at.y,
            },
            velocity,
        }),
        heading,
        wind: pair().map(ApparentWind),
        true_wind: pair().map(TrueWind),
        altitude: next(USUAL),
        roll: next(USUAL),
        pitch: next(USUAL),
        depth: next(USUAL),
        battery: next(USUAL),
        voltage: next(USUAL),
        energy_used: next(USUAL),
        rudder: next(USUAL),
        boom: next(USUAL),
        link_age: next(USUAL).unwrap_or_default(),
        climb: next(USUAL),
        bottom_track: next(USUAL).zip(next(USUAL)).map(Point::from),
        authority,
        ..Readings::default()
    }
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
        .chain((profile.tails() > 0).then(|| commands.cycle.as_deref().map(fingerprint)))
        .collect()
}

/// A replay works the cycle out again, so the log need only tell whether it is the same.
fn fingerprint(cycle: &Cycle) -> i64 {
    let angles = cycle
        .strokes
        .iter()
        .flat_map(|it| [it.centre, it.amplitude, it.turn]);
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
