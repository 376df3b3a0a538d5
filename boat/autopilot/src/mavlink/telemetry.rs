//! Turns an autopilot's messages into observations.

use mavlink::MessageData;
use missionc_channels::Channel;
use missionc_geometry::{Point, Position};

use super::Frame;
use super::messages::*;
use crate::Observation;

/// The messages to ask for, and how many of each a second.
pub(super) const STREAMS: [(u32, u32); 9] = [
    (GLOBAL_POSITION_INT_DATA::ID, 10),
    (ATTITUDE_DATA::ID, 10),
    (RC_CHANNELS_DATA::ID, 5),
    (EKF_STATUS_REPORT_DATA::ID, 2),
    (GPS_RAW_INT_DATA::ID, 2),
    (SYS_STATUS_DATA::ID, 1),
    (BATTERY_STATUS_DATA::ID, 1),
    (WIND_DATA::ID, 4),
    (WATER_DEPTH_DATA::ID, 2),
];

/// Ticks for which a word on the position's worth holds.
const VOUCHED_TICKS: u64 = 50;
/// Ticks to wait for a first such word.
const FIRST_WORD_TICKS: u64 = 20;

#[derive(Default)]
pub(super) struct Telemetry {
    /// Whether the filter, and the receiver, last had a position; and when they said so.
    filter: Option<(bool, u64)>,
    receiver: Option<(bool, u64)>,
    first_position_at: Option<u64>,
    pub uptime_milliseconds: Option<u32>,
}

impl Telemetry {
    /// Says whether the frame shows that the autopilot has rebooted.
    pub fn handle(
        &mut self,
        frame: &Frame,
        tick: u64,
        observe: &mut dyn FnMut(Observation),
    ) -> bool {
        if let Some(report) = frame.message::<EKF_STATUS_REPORT_DATA>() {
            self.filter = Some((
                report.flags.contains(EkfStatusFlags::EKF_POS_HORIZ_ABS),
                tick,
            ));
        } else if let Some(gps) = frame.message::<GPS_RAW_INT_DATA>() {
            // A static fix is a base station's, which stays the same wherever it is.
            self.receiver = Some((
                gps.fix_type as u8 >= GpsFixType::GPS_FIX_TYPE_2D_FIX as u8
                    && gps.fix_type != GpsFixType::GPS_FIX_TYPE_STATIC,
                tick,
            ));
        } else if let Some(global) = frame.message::<GLOBAL_POSITION_INT_DATA>() {
            self.take_position(&global, tick, observe);
            // Messages may overtake each other by a little.
            let before = self.uptime_milliseconds.replace(global.time_boot_ms);
            return before.is_some_and(|before| {
                before.wrapping_sub(global.time_boot_ms).cast_signed() > 2000
            });
        } else {
            other_readings(frame)
                .into_iter()
                .flatten()
                .for_each(observe);
        }
        false
    }

    /// After losing its position ArduPilot goes on sending the last one, freshly stamped.
    fn take_position(
        &mut self,
        global: &GLOBAL_POSITION_INT_DATA,
        tick: u64,
        observe: &mut dyn FnMut(Observation),
    ) {
        observe(Observation::Heading(f64::from(global.hdg) / 100.0));
        let has_waited = tick - *self.first_position_at.get_or_insert(tick) >= FIRST_WORD_TICKS;
        let vouches = |word: Option<(bool, u64)>| {
            word.map(|(is_good, at)| is_good && tick - at < VOUCHED_TICKS)
        };
        if vouches(self.filter).unwrap_or(has_waited) && vouches(self.receiver).unwrap_or(true) {
            observe(Observation::Velocity(
                Point::new(global.vy.into(), global.vx.into()) / 100.0,
            ));
            let position = Position::from_e7(global.lat, global.lon);
            observe(Observation::Position {
                position,
                stamp: Some(global.time_boot_ms.into()),
            });
        }
    }
}

/// The values for "unknown" are out of range, and so are dropped later.
fn other_readings(frame: &Frame) -> [Option<Observation>; 3] {
    let degrees = |radians: f32| f64::from(radians).to_degrees();
    if let Some(attitude) = frame.message::<ATTITUDE_DATA>() {
        let heading = Observation::Heading(degrees(attitude.yaw).rem_euclid(360.0));
        [
            heading,
            Observation::Sensor(Channel::Roll, degrees(attitude.roll)),
            Observation::Sensor(Channel::Pitch, degrees(attitude.pitch)),
        ]
        .map(Some)
    } else if let Some(status) = frame.message::<SYS_STATUS_DATA>() {
        let millivolts = Some(status.voltage_battery).filter(|&known| known != u16::MAX);
        let voltage = millivolts.map(|millivolts| {
            Observation::Sensor(Channel::Voltage, f64::from(millivolts) / 1000.0)
        });
        // A monitor that reads no volts knows nothing of the charge either.
        let charge = Observation::Sensor(Channel::Battery, status.battery_remaining.into());
        [
            voltage,
            Some(charge).filter(|_| millivolts != Some(0)),
            None,
        ]
    } else if let Some(battery) = frame
        .message::<BATTERY_STATUS_DATA>()
        .filter(|battery| battery.id == 0)
    {
        [
            Some(Observation::Sensor(
                Channel::EnergyUsed,
                f64::from(battery.energy_consumed) / 36.0,
            )),
            None,
            None,
        ]
    } else if let Some(wind) = frame.message::<WIND_DATA>() {
        [
            Some(Observation::TrueWind {
                speed: wind.speed.into(),
                from: wind.direction.into(),
            }),
            None,
            None,
        ]
    } else if let Some(depth) = frame.message::<WATER_DEPTH_DATA>() {
        // `healthy` is about the echo alone. ArduPilot sends a temperature of 0 when it has none.
        [
            (depth.healthy != 0).then_some(Observation::Sounding(depth.distance.into())),
            (depth.temperature != 0.0).then_some(Observation::Sensor(
                Channel::WaterTemperature,
                depth.temperature.into(),
            )),
            None,
        ]
    } else {
        [None; 3]
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Decoder, Encoder};
    use super::*;

    #[test]
    fn a_static_fix_is_no_position() {
        let gives_position = |fix_type| {
            let (mut encoder, mut bytes) = (Encoder::new(1, 1), Vec::new());
            let flags = EkfStatusFlags::EKF_POS_HORIZ_ABS;
            encoder.write(
                &mut bytes,
                &EKF_STATUS_REPORT_DATA {
                    flags,
                    ..Default::default()
                },
            );
            encoder.write(
                &mut bytes,
                &GPS_RAW_INT_DATA {
                    fix_type,
                    ..Default::default()
                },
            );
            encoder.write(&mut bytes, &GLOBAL_POSITION_INT_DATA::default());
            let (mut telemetry, mut is_given) = (Telemetry::default(), false);
            for frame in Decoder::default().feed(&bytes) {
                telemetry.handle(&frame, 0, &mut |it| {
                    is_given |= matches!(it, Observation::Position { .. })
                });
            }
            is_given
        };
        assert!(gives_position(GpsFixType::GPS_FIX_TYPE_PPP));
        assert!(!gives_position(GpsFixType::GPS_FIX_TYPE_STATIC));
    }
}
