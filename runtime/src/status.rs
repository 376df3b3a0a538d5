//! Writes the status registers.

use missionc_geometry::{Bearing, Point};
use missionc_vehicles::{Order, Readings};
use missionc_vm::{RegisterFile, Status};
use serde::{Deserialize, Serialize};

use crate::manoeuvre::Manoeuvre;
use crate::navigator::Navigator;

/// Below this many m/s a course over ground is noise.
const LEAST_SPEED_FOR_COURSE: f64 = 0.01;

fn publish(registers: &mut RegisterFile, status: Status, value: f64) {
    let raw = value * f64::from(status.info().scale);
    // The cast saturates, and adding a half makes its truncation a rounding.
    registers.set_status(status, (raw + 0.5_f64.copysign(raw)) as i32);
}

/// Degrees that never round up to 360.
fn compass(bearing: Bearing) -> f64 {
    Some(bearing.degrees())
        .filter(|&degrees| degrees < 359.995)
        .unwrap_or(0.0)
}

/// The sensors that can go quiet while the position is good.
const WATCHED: [Status; 7] = [
    Status::WindSpeed,
    Status::Roll,
    Status::Depth,
    Status::Battery,
    Status::Voltage,
    Status::Rudder,
    Status::Boom,
];
/// Ticks after which one of those is stale.
const STALE_AFTER: u64 = 100;

/// When each status register last had a reading.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Sensors {
    tick: u64,
    /// 0 is never.
    read_at: [u64; Status::ALL.len()],
}

impl Sensors {
    pub fn has_read(&self, status: Status) -> bool {
        self.age(status).is_some()
    }

    /// The sensors that have spoken once, and not lately.
    pub fn stale(&self) -> impl Iterator<Item = Status> {
        WATCHED
            .into_iter()
            .filter(|&status| self.age(status).is_some_and(|age| age >= STALE_AFTER))
    }

    fn age(&self, status: Status) -> Option<u64> {
        let read_at = *self.read_at.get(status as usize)?;
        (read_at > 0).then(|| self.tick.saturating_sub(read_at))
    }

    fn mark(&mut self, status: Status) {
        if let Some(read_at) = self.read_at.get_mut(status as usize) {
            *read_at = self.tick;
        }
    }

    /// Writes what is new this tick. Other registers keep their last reading.
    pub fn publish(
        &mut self,
        registers: &mut RegisterFile,
        readings: &Readings,
        navigator: &Navigator,
        margin: f64,
    ) {
        self.tick = self.tick.saturating_add(1);
        let mut record = |status: Status, value: Option<f64>| {
            if let Some(value) = value.filter(|value| !value.is_nan()) {
                self.mark(status);
                publish(registers, status, value);
            }
        };
        if let Some(fix) = navigator.fix.filter(|_| navigator.fix_age() == 0.0) {
            let velocity = navigator.north.true_vector(navigator.motion.velocity);
            let is_moving = velocity.length() >= LEAST_SPEED_FOR_COURSE;
            let course = is_moving
                .then(|| Bearing::of(velocity))
                .or(readings.heading);
            record(Status::Lat, Some(fix.lat * 1e7));
            record(Status::Lon, Some(fix.lon * 1e7));
            record(Status::Speed, Some(velocity.length()));
            record(Status::Course, course.map(compass));
            record(Status::Margin, Some(margin));
        }
        let wind = navigator.wind_now.filter(|_| navigator.has_new_wind());
        record(Status::FixAge, Some(navigator.satellite_age()));
        record(Status::LinkAge, Some(readings.link_age));
        record(Status::Heading, readings.heading.map(compass));
        record(Status::WindSpeed, wind.map(|wind| wind.speed()));
        record(
            Status::WindFrom,
            wind.and_then(|wind| wind.from()).map(compass),
        );
        record(Status::Altitude, readings.altitude);
        record(Status::Roll, readings.roll);
        record(Status::Pitch, readings.pitch);
        record(Status::Depth, readings.depth);
        record(Status::Battery, readings.battery);
        record(Status::Voltage, readings.voltage);
        record(Status::EnergyUsed, readings.energy_used);
        record(Status::Rudder, readings.rudder);
        record(Status::Boom, readings.boom);
        // A calm has no direction, but a mission must not wait on the quay for one.
        if wind.is_some() {
            self.mark(Status::WindFrom);
        }
    }
}

pub(crate) fn publish_target(registers: &mut RegisterFile, manoeuvre: &Manoeuvre, position: Point) {
    if let Some(target) = manoeuvre.target() {
        publish(registers, Status::TargetDistance, target.distance(position));
    }
    publish(registers, Status::NoProgress, manoeuvre.idle_seconds());
}

pub(crate) fn publish_cross_track(registers: &mut RegisterFile, order: &Order, position: Point) {
    let off_line = match order {
        Order::Leg(leg) => leg.line.cross_track(position),
        _ => 0.0,
    };
    publish(registers, Status::CrossTrack, off_line);
}
