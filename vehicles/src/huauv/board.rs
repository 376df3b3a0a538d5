//! The flight controller on the far end of the line. No quadrotor can be kept level at ten ticks a second.

use glam::DVec3;

use super::body::{Body, ROTORS, ROTORS_CLEAR, TWIST};
use super::model::{AFLOAT, GRAVITY, Model};
use crate::Actuators;

/// Of the attitude loop, in rad/s; and of the yaw rate's, in 1/s.
const BANDWIDTH: f64 = 11.0;
const YAW_GAIN: f64 = 1.5;
/// Degrees of lean, and degrees a second of yaw, that it allows.
const MOST_LEAN: f64 = 45.0;
const MOST_YAW: f64 = 90.0;
/// Metres a second at which it comes down when it is told nothing.
const LANDING: f64 = 1.0;

pub(super) struct Orders {
    lift: f64,
    /// Where the vertical is to be in the body's axes, and the rate anticlockwise about it.
    up: DVec3,
    yaw: f64,
    /// Shares of full thrust: down, port and starboard.
    water: [f64; 3],
}

impl Orders {
    pub fn new(Actuators([lift, roll, pitch, yaw, dive, port, starboard, _]): Actuators) -> Self {
        let lean = |degrees: f64| libm::sincos(degrees.clamp(-MOST_LEAN, MOST_LEAN).to_radians());
        let ((sin_roll, cos_roll), (sin_pitch, cos_pitch)) = (lean(roll), lean(pitch));
        Self {
            lift: lift.clamp(0.0, 1.0),
            up: DVec3::new(-sin_roll * cos_pitch, sin_pitch, cos_roll * cos_pitch),
            yaw: -yaw.clamp(-MOST_YAW, MOST_YAW).to_radians(),
            water: [dive, port, starboard].map(|share| share.clamp(0.0, 1.0)),
        }
    }

    pub fn thrusts(&self, body: &Body, model: &Model) -> [f64; 8] {
        let [dive, port, starboard] = self.water.map(|share| share * model.water_thrust);
        let lift = match self.lift {
            _ if body.position.z < ROTORS_CLEAR => 0.0,
            // Neutral must never drop it out of the air.
            0.0 if body.position.z > AFLOAT => {
                let descent = LANDING.min(0.5 + body.position.z / 2.0);
                model.mass * (GRAVITY - 4.0 * (body.velocity.z + descent)).max(1.0)
            }
            share => 4.0 * share * model.rotor_thrust,
        };
        if lift == 0.0 {
            return [0.0, 0.0, 0.0, 0.0, dive, dive, port, starboard];
        }
        let turn = self.up.cross(body.up()) * BANDWIDTH.powi(2) - body.spin * (1.8 * BANDWIDTH);
        let torque = turn.with_z(YAW_GAIN * (self.yaw - body.spin.z)) * model.inertia();
        let yaw = (torque.z / TWIST).max(-lift / 4.0).min(lift / 4.0);
        let [a, b, c, d] = ROTORS.map(|rotor| {
            let thrust =
                lift + (rotor.y * torque.x - rotor.x * torque.y) / model.arm + rotor.z * yaw;
            (thrust / 4.0).max(0.0).min(model.rotor_thrust)
        });
        [a, b, c, d, dive, dive, port, starboard]
    }
}
