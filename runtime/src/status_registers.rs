//! Writes the status registers, and knows how old each one's reading is.

use missionc_channels::{Channel, Visitor};
use missionc_geometry::{Bearing, Point};
use missionc_vehicles::{DesiredPath, Readings};
use missionc_vm::{RegisterFile, TICKS_A_SECOND};
use serde::{Deserialize, Serialize};

use crate::manoeuvre::Manoeuvre;
use crate::navigator::Navigator;

/// Below this many m/s a course over ground is noise.
const LEAST_SPEED_FOR_COURSE: f64 = 0.01;

#[inline(always)]
fn write(registers: &mut RegisterFile, channel: Channel, value: f64) {
    if let Some(register) = channel.info().register {
        let raw = value * f64::from(register.scale);
        // The cast saturates, and adding a half makes its truncation a rounding.
        registers.set_status(channel, (raw + 0.5_f64.copysign(raw)) as i32);
    }
}

/// What a channel's register holds, in the channel's unit.
pub(crate) fn read(registers: &RegisterFile, channel: Channel) -> Option<f64> {
    Some(f64::from(registers.status(channel)) / f64::from(channel.info().register?.scale))
}

/// Degrees that never round up to 360.
fn compass(bearing: Bearing) -> f64 {
    Some(bearing.degrees())
        .filter(|&degrees| degrees < 359.995)
        .unwrap_or(0.0)
}

/// When each channel's register was last written.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ReadingAges {
    tick: u64,
    /// By channel. 0 is never.
    read_at: Vec<u64>,
    /// No sensor can be stale before this tick.
    fresh_until: u64,
}

impl Default for ReadingAges {
    fn default() -> Self {
        Self {
            tick: 0,
            read_at: vec![0; Channel::COUNT],
            fresh_until: 0,
        }
    }
}

impl ReadingAges {
    /// Seconds since its last reading, if it has had one.
    pub fn age(&self, channel: Channel) -> Option<f64> {
        let ticks = self.tick.saturating_sub(self.read_at(channel)?);
        Some(ticks as f64 / f64::from(TICKS_A_SECOND))
    }

    /// The sensors that have spoken once, and not lately.
    pub fn stale(&self) -> impl Iterator<Item = Channel> {
        let channels = if self.tick < self.fresh_until {
            &[]
        } else {
            Channel::ALL
        };
        let is_stale = |&channel: &Channel| {
            self.read_at(channel).is_some() && self.stale_at(channel) <= self.tick
        };
        channels.iter().copied().filter(is_stale)
    }

    fn read_at(&self, channel: Channel) -> Option<u64> {
        self.read_at
            .get(channel as usize)
            .copied()
            .filter(|&at| at > 0)
    }

    /// The first tick at which it can be stale. One that has not spoken may yet do so.
    fn stale_at(&self, channel: Channel) -> u64 {
        let ticks = channel
            .info()
            .stale_after
            .map_or(u64::MAX, |seconds| (seconds * TICKS_A_SECOND).into());
        self.read_at(channel)
            .unwrap_or(self.tick)
            .saturating_add(ticks)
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
        let Ok(read_at) = self.read_at.as_mut_slice().try_into() else {
            return;
        };
        let mut writer = Writer {
            tick: self.tick,
            read_at,
            registers,
            readings,
        };
        if let Some(fix) = navigator.fix.filter(|_| navigator.fix_age() == 0.0) {
            let velocity = navigator.north.true_vector(navigator.motion.velocity);
            let is_moving = velocity.length() >= LEAST_SPEED_FOR_COURSE;
            let course = is_moving
                .then(|| Bearing::of(velocity))
                .or(readings.heading);
            writer.record(Channel::Lat, Some(fix.lat));
            writer.record(Channel::Lon, Some(fix.lon));
            writer.record(Channel::Speed, Some(velocity.length()));
            writer.record(Channel::Course, course.map(compass));
            writer.record(Channel::Margin, Some(margin));
        }
        writer.record(Channel::FixAge, Some(navigator.satellite_age()));
        writer.record(Channel::LinkAge, Some(readings.link_age));
        writer.record(Channel::Heading, readings.heading.map(compass));
        if let Some(wind) = navigator.wind_now.filter(|_| navigator.has_new_wind()) {
            writer.record(Channel::WindSpeed, Some(wind.speed()));
            writer.record(Channel::WindFrom, wind.from().map(compass));
            // A calm has no direction, but a mission must not wait on the quay for one.
            writer.mark(Channel::WindFrom);
        }
        Channel::each(&mut writer);
        if self.tick >= self.fresh_until {
            self.fresh_until = Channel::all()
                .map(|it| self.stale_at(it))
                .fold(u64::MAX, u64::min);
        }
    }
}

struct Writer<'a> {
    tick: u64,
    read_at: &'a mut [u64; Channel::COUNT],
    registers: &'a mut RegisterFile,
    readings: &'a Readings,
}

impl Writer<'_> {
    #[inline(always)]
    fn record(&mut self, channel: Channel, value: Option<f64>) {
        if let Some(value) = value.filter(|value| !value.is_nan()) {
            self.mark(channel);
            write(self.registers, channel, value);
        }
    }

    #[inline(always)]
    fn mark(&mut self, channel: Channel) {
        if let Some(read_at) = self.read_at.get_mut(channel as usize) {
            *read_at = self.tick;
        }
    }
}

impl Visitor for Writer<'_> {
    #[inline(always)]
    fn visit(&mut self, channel: Channel) {
        if channel.is_sensor() && channel.info().register.is_some() {
            self.record(channel, self.readings.sensors.get(channel));
        }
    }
}

pub(crate) fn publish_target(registers: &mut RegisterFile, manoeuvre: &Manoeuvre, position: Point) {
    if let Some(target) = manoeuvre.target() {
        write(
            registers,
            Channel::TargetDistance,
            target.distance(position),
        );
    }
    write(registers, Channel::NoProgress, manoeuvre.idle_seconds());
}

pub(crate) fn publish_cross_track(
    registers: &mut RegisterFile,
    path: &DesiredPath,
    position: Point,
) {
    let off_line = match path {
        DesiredPath::Leg(leg) => leg.line.cross_track(position),
        _ => 0.0,
    };
    write(registers, Channel::CrossTrack, off_line);
}
