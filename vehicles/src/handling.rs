//! How quickly a hull stops and turns. Its gains and its room to manoeuvre follow from this.

use std::f64::consts::PI;

use missionc_geometry::Point;

use crate::{ControlLevel, Motion};

/// Seconds of coasting that the supervisor and guidance allow every vehicle.
const USUAL_COASTING: f64 = 1.0;
/// Metres a second that a boat can count on losing each second. ArduPilot's default limit is 1.
pub(crate) const AUTOPILOT_BRAKING: f64 = 0.6;
/// The share of its top speed up to which a vehicle is to be safe in a current.
pub const STRONGEST_CURRENT: f64 = 0.7;
/// A hull that takes more seconds than this to turn round cannot be steered.
const SLOWEST_HALF_TURN: f64 = 120.0;
/// Nor can one whose swerves grow faster than this, in 1/s, by ten corrections a second.
const FASTEST_SWERVE: f64 = 6.0;
const WORST_INSTABILITY: f64 = 100.0;

/// The responses of a hull that must point where it goes.
#[derive(Clone, Copy, Debug)]
pub struct Handling {
    /// Through the water, in m/s.
    pub top_speed: f64,
    /// The time constants in seconds with which it loses its way ahead, and sideways.
    pub surge_lag: f64,
    /// See `surge_lag`.
    pub sway_lag: f64,
    /// Its mass ahead over its mass sideways, each with the water that moves with it.
    pub mass_ratio: f64,
    /// Its fastest turn on the spot, in radians a second.
    pub turn_rate: f64,
    /// The time constant of that turn, in seconds.
    pub turn_lag: f64,
    /// At top speed, the moment with which the hull tightens a turn, as a share of the drag
    /// that damps it. Above 1 it does not run straight by itself.
    pub instability: f64,
}

/// The seconds of its way that a boat keeps while an autopilot lowers its speed, beyond those that any vehicle is allowed.
fn easing_off(speed: f64, level: ControlLevel) -> f64 {
    match level {
        ControlLevel::Actuators => 0.0,
        _ => (speed / (2.0 * AUTOPILOT_BRAKING) - USUAL_COASTING).max(0.0),
    }
}

impl Handling {
    /// The seconds at full power that a turn at a corner costs in a current, with winning back the ground lost.
    pub fn seconds_lost_in_a_turn(&self, current: f64) -> f64 {
        (self.seconds_to_turn(PI) + self.long_coasting())
            / (1.0 - current / self.top_speed).max(0.2)
    }

    /// Seconds for which it coasts, beyond those that any vehicle is allowed.
    pub fn long_coasting(&self) -> f64 {
        // It turns as it coasts, and so meets the water with its side too.
        let lag = self.surge_lag.max(self.surge_lag.midpoint(self.sway_lag));
        (lag - USUAL_COASTING).max(0.0)
    }

    /// The seconds that a turn through `radians` takes from rest. No controller turns at over 1 rad/s for long.
    pub fn seconds_to_turn(&self, radians: f64) -> f64 {
        radians / self.turn_rate.min(1.0) + self.turn_lag * radians.min(1.5)
    }

    /// The fastest turn in radians a second, with so many radians to go and at this share of its top speed.
    pub fn fastest_turn(&self, radians: f64, share: f64) -> f64 {
        // The thrusters must be able to stop the turn again.
        let stoppable = (radians.abs() * self.turn_rate / self.turn_lag)
            .sqrt()
            .max(radians.abs() / self.turn_lag / 2.0);
        // Under way the hull tightens a turn by itself, and half the thrust must be enough to check that.
        stoppable.min(0.5 * self.turn_rate / (self.instability * share * share - 1.0).max(0.0))
    }

    /// The fastest that it may go through the water while it has so many radians still to turn.
    pub fn speed_for_turn(&self, radians: f64) -> f64 {
        let share_of_rate = ((radians.abs() - 0.15) * 2.0).clamp(0.0, 1.0);
        if self.instability <= 1.0 || share_of_rate == 0.0 {
            return f64::INFINITY;
        }
        self.top_speed * ((1.0 + 0.5 / share_of_rate) / self.instability).sqrt()
    }

    /// Seconds in which its course follows a new heading.
    pub fn course_lag(&self) -> f64 {
        (0.6 / self.turn_rate).max(0.4 + self.turn_lag + self.sway_lag)
    }

    /// The metres that it is carried while it turns round in the strongest current.
    pub fn turning_room(&self) -> f64 {
        self.top_speed * (STRONGEST_CURRENT * self.seconds_to_turn(PI) + self.long_coasting())
    }

    /// A bound on [`run_on`](Self::run_on) that is quick to work out.
    pub fn longest_run_on(&self, motion: &Motion, current: Point, level: ControlLevel) -> f64 {
        let (speed, strength) = (
            motion.velocity.abs().element_sum(),
            current.abs().element_sum(),
        );
        (speed + 2.0 * strength) * (self.long_coasting() + easing_off(speed + strength, level))
            + 1.3 * strength * self.seconds_to_turn(2.0 * PI)
    }

    /// How far it would still be carried if it now turned to stem `current`.
    pub fn run_on(&self, motion: &Motion, current: Point, level: ControlLevel) -> Point {
        let way = motion.velocity - current;
        let coasting = way
            * (self.long_coasting()
                + easing_off(way.length().max(motion.velocity.length()), level));
        // A slight current is within what any vehicle is allowed, and may be only noise.
        let strength = current.length() - 0.1 * self.top_speed;
        if strength <= 0.0 {
            return coasting;
        }
        let downstream = current.normalize();
        let upstream = motion.axes.to_body(-downstream);
        let turn = libm::atan2(upstream.y, upstream.x);
        let swing_away = (-motion.turn_rate * turn.signum()).max(0.0) * (self.turn_lag + 0.5);
        let seconds = self.seconds_to_turn((turn.abs() + swing_away - 0.3).max(0.0))
            + 0.7 * self.long_coasting();
        coasting + downstream * 1.3 * strength * seconds
    }

    /// Why it cannot be steered, and which values to look at.
    pub fn flaw(&self) -> Option<(String, &'static str)> {
        let half_turn = self.seconds_to_turn(PI);
        // The larger root of the linear equations of sway and yaw.
        let (sway, yaw) = (1.0 / self.sway_lag, 1.0 / self.turn_lag);
        let swerve = ((sway - yaw).powi(2) / 4.0 + self.instability.max(0.0) * sway * yaw).sqrt()
            - sway.midpoint(yaw);
        if half_turn > SLOWEST_HALF_TURN {
            Some((
                format!(
                    "it takes {half_turn:.0} s to turn round, and {SLOWEST_HALF_TURN} s is the most that can be allowed for"
                ),
                "check the thrust, the thrusters' spacing, and the mass and drag in yaw",
            ))
        } else if swerve > FASTEST_SWERVE {
            Some((
                format!(
                    "at its top speed a swerve doubles in {:.2} s, which is faster than it can be corrected",
                    std::f64::consts::LN_2 / swerve
                ),
                "check the mass in sway against that in surge, and the mass and drag in yaw",
            ))
        } else if self.instability > WORST_INSTABILITY {
            Some((
                format!(
                    "at its top speed the hull tightens a turn {:.0} times as hard as its drag damps it, and {WORST_INSTABILITY} is the most that can be corrected",
                    self.instability
                ),
                "check the mass in sway against that in surge, and the drag in sway and in yaw",
            ))
        } else {
            None
        }
    }
}
