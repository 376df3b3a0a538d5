//! The heading loop of the autopilot model, tuned to the hull as an owner would tune it.

use missionc_vehicles::{Handling, TICK};

/// Steering for each radian off the heading, and against each radian a second of turn, for a hull that is not described.
const PLAIN_GAINS: (f64, f64) = (1.2, 0.4);
/// In 1/s: the turn rate asked for each radian, and how fast an error in that rate is closed.
const ANGLE_GAIN: f64 = 1.0;
const RATE_GAIN: f64 = 3.0;
/// The least error in radians that takes all the steering. Less would waste thrust on noise.
const FULL_STEERING: f64 = 0.3;
/// The share of what the hull did unasked in a tick that the integrator takes up.
const INTEGRATOR: f64 = 0.5;

/// An angle loop round a rate loop, with feed-forward and an integrator, as ArduPilot has.
#[derive(Default)]
pub(crate) struct HeadingLoop {
    last_rate: f64,
    /// The last two outputs, later first. A rate from two headings lags by half a tick.
    sent: [f64; 2],
    /// The steady turn rate that the hull adds by itself.
    unasked_rate: f64,
}

impl HeadingLoop {
    /// The steering, which is full at 1, for a turn of `error` radians. `throttle` is the last share of full thrust.
    pub fn steer(&mut self, hull: Option<&Handling>, error: f64, rate: f64, throttle: f64) -> f64 {
        let Some(hull) = hull else {
            return PLAIN_GAINS.0 * error - PLAIN_GAINS.1 * rate;
        };
        let last_rate = std::mem::replace(&mut self.last_rate, rate);
        let explained = hull.turn_rate * self.sent[0].midpoint(self.sent[1]);
        let unasked =
            hull.turn_lag * (rate - last_rate) / TICK + rate.midpoint(last_rate) - explained;
        self.unasked_rate += (unasked - self.unasked_rate) * INTEGRATOR;

        let fastest = hull.fastest_turn(error, throttle);
        let wanted = (ANGLE_GAIN.min(hull.turn_rate / FULL_STEERING) * error)
            .max(-fastest)
            .min(fastest);
        let steering = (wanted + RATE_GAIN * hull.turn_lag * (wanted - rate) - self.unasked_rate)
            / hull.turn_rate;
        self.sent = [steering.clamp(-1.0, 1.0), self.sent[0]];
        steering
    }
}
