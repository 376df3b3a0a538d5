//! Rover's streams: each once a second, until it is asked for faster.

use std::collections::BTreeMap;

use mavlink::MessageData;
use missionc_autopilot::mavlink::Encoder;
use missionc_autopilot::mavlink::messages::*;
use missionc_channels::Channel;
use missionc_geometry::Bearing;
use missionc_vehicles::{BodyAxes, Fix, Readings};

/// The filter's flags with a position, and without.
const EKF_GOOD: u16 = 831;
const EKF_LOST: u16 = 167;

#[derive(Default)]
pub(super) struct Telemetry {
    /// In ticks, by message.
    intervals: BTreeMap<u32, u64>,
    /// Sent on and on after the position is lost, as ArduPilot does.
    last_fix: Option<Fix>,
}

struct Streams<'a> {
    intervals: &'a BTreeMap<u32, u64>,
    tick: u64,
    encoder: &'a mut Encoder,
    out: &'a mut Vec<u8>,
}

impl Streams<'_> {
    fn send<D: MessageData>(&mut self, message: D) {
        if self
            .tick
            .is_multiple_of(self.intervals.get(&D::ID).copied().unwrap_or(10))
        {
            self.encoder.write(self.out, &message);
        }
    }
}

impl Telemetry {
    pub fn set_interval(&mut self, message: u32, microseconds: f32) {
        self.intervals.insert(
            message.min(u16::MAX.into()),
            ((microseconds / 1e5).round() as u64).max(1),
        );
    }

    pub fn report(
        &mut self,
        readings: &Readings,
        switch: u16,
        tick: u64,
        encoder: &mut Encoder,
        out: &mut Vec<u8>,
    ) {
        self.last_fix = readings.fix.or(self.last_fix);
        let mut streams = Streams {
            intervals: &self.intervals,
            tick,
            encoder,
            out,
        };
        let (time_boot_ms, heading) = ((tick * 100) as u32, readings.heading.unwrap_or_default());
        let (lat, lon) = self
            .last_fix
            .map(|fix| fix.position.to_e7())
            .unwrap_or_default();
        let velocity = readings.fix.map(|fix| fix.velocity).unwrap_or_default();
        let (flags, fix_type) = match readings.fix {
            Some(_) => (EKF_GOOD, GpsFixType::GPS_FIX_TYPE_3D_FIX),
            None => (EKF_LOST, GpsFixType::GPS_FIX_TYPE_NO_FIX),
        };
        let read = |channel| readings.sensors.get(channel).unwrap_or_default();
        let amount = |channel, scale: f64| (read(channel) * scale).round();
        let radians = |channel| read(channel).to_radians() as f32;
        streams.send(EKF_STATUS_REPORT_DATA {
            flags: EkfStatusFlags::from_bits_retain(flags),
            ..EKF_STATUS_REPORT_DATA::DEFAULT
        });
        streams.send(GPS_RAW_INT_DATA {
            lat,
            lon,
            fix_type,
            satellites_visible: 12,
            ..GPS_RAW_INT_DATA::DEFAULT
        });
        streams.send(GLOBAL_POSITION_INT_DATA {
            time_boot_ms,
            lat,
            lon,
            vx: (velocity.y * 100.0).round() as i16,
            vy: (velocity.x * 100.0).round() as i16,
            hdg: (heading.degrees() * 100.0) as u16,
            ..GLOBAL_POSITION_INT_DATA::DEFAULT
        });
        let (roll, pitch, yaw) = (
            radians(Channel::Roll),
            radians(Channel::Pitch),
            Bearing::default().turn_to(heading) as f32,
        );
        streams.send(ATTITUDE_DATA {
            time_boot_ms,
            roll,
            pitch,
            yaw,
            ..ATTITUDE_DATA::DEFAULT
        });
        streams.send(RC_CHANNELS_DATA {
            time_boot_ms,
            chancount: 8,
            chan1_raw: 1500,
            chan3_raw: 1500,
            chan8_raw: switch,
            ..RC_CHANNELS_DATA::DEFAULT
        });
        streams.send(SYS_STATUS_DATA {
            voltage_battery: amount(Channel::Voltage, 1000.0) as u16,
            battery_remaining: amount(Channel::Battery, 1.0) as i8,
            ..SYS_STATUS_DATA::DEFAULT
        });
        streams.send(BATTERY_STATUS_DATA {
            energy_consumed: amount(Channel::EnergyUsed, 36.0) as i32,
            ..BATTERY_STATUS_DATA::DEFAULT
        });
        streams.send(WATER_DEPTH_DATA {
            distance: read(Channel::Depth) as f32,
            temperature: read(Channel::WaterTemperature) as f32,
            healthy: 1,
            ..WATER_DEPTH_DATA::DEFAULT
        });
        let wind = readings
            .wind
            .unwrap_or_default()
            .true_wind(BodyAxes::new(heading), velocity);
        let direction = wind.from().unwrap_or_default().degrees() as f32;
        streams.send(WIND_DATA {
            direction,
            speed: wind.speed() as f32,
            speed_z: 0.0,
        });
    }
}
