//! The actuators' values as positions of a transmitter's two sticks.
//!
//! Overriding those in MANUAL is the one direct route that goes through
//! ArduPilot's mixer, and so stops in HOLD, on disarming and in a failsafe.

use missionc_vehicles::{Actuators, Drive};

use super::parameters::Parameters;

/// Holding the steering further over than this with no throttle disarms the autopilot.
const MOST_STEERING: f64 = 0.88;

/// One radio channel's calibration, in microseconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Channel {
    /// Counted from 1.
    pub number: i32,
    least: f64,
    trim: f64,
    most: f64,
    dead_zone: f64,
    is_reversed: bool,
}

impl Channel {
    fn read(parameters: &mut Parameters, map: &str, usual: i32) -> Self {
        let number = parameters.whole(map).unwrap_or(usual);
        let mut get = |key: &str, usual: f32| {
            f64::from(
                parameters
                    .get(&format!("RC{number}_{key}"))
                    .unwrap_or(usual),
            )
        };
        Self {
            number,
            least: get("MIN", 1100.0),
            trim: get("TRIM", 1500.0),
            most: get("MAX", 1900.0),
            dead_zone: get("DZ", 30.0),
            is_reversed: get("REVERSED", 0.0) != 0.0,
        }
    }

    /// The pulse for a stick between -1 and 1.
    fn pulse(self, stick: f64) -> u16 {
        let stick = stick.clamp(-1.0, 1.0) * if self.is_reversed { -1.0 } else { 1.0 };
        let (near, far) = match stick {
            0.001.. => (self.trim + self.dead_zone, self.most),
            ..-0.001 => (self.trim - self.dead_zone, self.least),
            _ => (self.trim, self.trim),
        };
        let pulse = near + (far - near) * stick.abs();
        // 0 would release the channel, and not centre it.
        (if pulse.is_finite() { pulse } else { self.trim })
            .clamp(800.0, 2200.0)
            .round() as u16
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sticks {
    pub steering: Channel,
    pub throttle: Channel,
    /// `PILOT_STEER_TYPE`.
    style: i32,
}

impl Sticks {
    const TWO_PADDLES: i32 = 1;
    const SAME_WAY_ASTERN: i32 = 3;

    pub fn read(parameters: &mut Parameters) -> Self {
        Self {
            steering: Channel::read(parameters, "RCMAP_ROLL", 1),
            throttle: Channel::read(parameters, "RCMAP_THROTTLE", 3),
            style: parameters.whole("PILOT_STEER_TYPE").unwrap_or_default(),
        }
    }

    pub fn are_paddles(&self) -> bool {
        self.style == Self::TWO_PADDLES
    }

    /// The pulses of the steering and the throttle channel.
    pub fn pulses(&self, drive: Drive, Actuators([first, second, ..]): Actuators) -> [u16; 2] {
        let (steering, throttle) = match drive {
            Drive::TwinThrusters if self.are_paddles() => {
                return [self.steering.pulse(first), self.throttle.pulse(second)];
            }
            Drive::TwinThrusters => ((first - second) / 2.0, first.midpoint(second)),
            // The throttle works the sheet, and is hard in at the centre.
            Drive::RudderAndSheet { full_rudder } => (first / full_rudder, 1.0 - second),
            // The set-up is refused for a drive that two sticks cannot work.
            _ => (0.0, 0.0),
        };
        // ArduPilot steers like a car when it goes astern.
        let is_mirrored = throttle < -0.001 && self.style != Self::SAME_WAY_ASTERN;
        let steering =
            steering.clamp(-MOST_STEERING, MOST_STEERING) * if is_mirrored { -1.0 } else { 1.0 };
        [self.steering.pulse(steering), self.throttle.pulse(throttle)]
    }

    pub fn centred(&self) -> [u16; 2] {
        [self.steering.pulse(0.0), self.throttle.pulse(0.0)]
    }
}
