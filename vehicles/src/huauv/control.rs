//! A controller for each medium. Each holds a velocity over ground.

use glam::DVec3;
use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::body::{Flow, ROTORS_CLEAR, SPIN_DRAG};
use super::model::{AFLOAT, Model, VISCOUS, ZONE};
use crate::{Actuators, BodyAxes, TICK};

/// In the air: gains on velocity in 1/s, level and vertical, and the most m/s² asked for.
const AIR_GAINS: DVec3 = DVec3::new(2.2, 2.2, 3.0);
const MOST_ACCELERATION: f64 = 3.5;
/// Seconds in which a lasting error is trimmed out, and the most m/s² of that.
const TRIMMING: f64 = 6.0;
const MOST_TRIM: f64 = 3.0;
/// In the water: the gain on speed in 1/s, and the fastest turn in rad/s.
const WATER_GAIN: f64 = 2.0;
const FASTEST_TURN: f64 = 0.7;
/// Metres a second through the water that are not worth turning round for.
const SLIGHT: f64 = 0.03;

/// What the controllers know of the vehicle.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub position: DVec3,
    pub velocity: DVec3,
    pub heading: Bearing,
    pub turn_rate: f64,
}

/// A velocity to hold.
#[derive(Clone, Copy, Default)]
pub(super) struct Wanted {
    pub velocity: DVec3,
    /// Whether it is to leave the water, or stay out of it.
    pub is_for_the_air: bool,
    /// In the water: whether it may rise as it likes, and whether it may drift.
    pub may_float: bool,
    pub may_drift: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Controller {
    trim: Point,
    /// The velocity that the commands so far should have given.
    pub expected: Point,
}

impl Controller {
    pub fn commands(
        &mut self,
        wanted: Wanted,
        state: State,
        flow: Flow,
        model: &Model,
    ) -> Actuators {
        let altitude = state.position.z;
        if altitude > AFLOAT || wanted.is_for_the_air && altitude > ROTORS_CLEAR + 0.02 {
            self.fly(wanted.velocity, state, flow.wind, model)
        } else {
            (self.trim, self.expected) = (Point::ZERO, state.velocity.truncate());
            swim(wanted, state, flow.current, model)
        }
    }

    fn fly(&mut self, velocity: DVec3, state: State, wind: Point, model: &Model) -> Actuators {
        let (altitude, made) = (state.position.z, state.velocity.truncate());
        let asked = (velocity - state.velocity) * AIR_GAINS;
        let level = asked.truncate().clamp_length_max(MOST_ACCELERATION);
        // What it was asked and did not do is a push that the wind reading lacks.
        self.trim = (self.trim + (self.expected - made).clamp_length_max(0.1) / TRIMMING)
            .clamp_length_max(MOST_TRIM);
        self.expected = made + level * TICK;
        let air = wind - made;
        let push = (level + self.trim) * model.mass - air * (air.length() * model.air_drag);
        let lift = (asked.z.clamp(-4.0, 4.0) * model.mass - model.upthrust(altitude))
            .max(0.1 * model.weight());
        // It leans only once it is clear of the water.
        let push = (push * (altitude / ZONE).clamp(0.0, 1.0)).clamp_length_max(0.8 * lift);
        let lean = BodyAxes::new(state.heading).to_body(push);
        let thrust = push.extend(lift).length();
        let ahead = Some(velocity.truncate()).filter(|it| it.length() > 0.5);
        let turn = ahead.map_or(0.0, |ahead| state.heading.turn_to(Bearing::of(ahead)));
        Actuators::new([
            (thrust / (4.0 * model.rotor_thrust)).min(1.0),
            libm::asin(lean.y / thrust).to_degrees(),
            -libm::atan2(lean.x, lift).to_degrees(),
            (0.5 * turn).clamp(-0.5, 0.5).to_degrees(),
        ])
    }
}

/// Its thrusters push only ahead and down. Drag stops it, and buoyancy lifts it.
fn swim(wanted: Wanted, state: State, current: Point, model: &Model) -> Actuators {
    let (mass, climb) = (2.0 * model.mass, wanted.velocity.z);
    let down = model.upthrust(state.position.z) - model.heave_drag * climb * climb.abs()
        + mass * WATER_GAIN * (state.velocity.z - climb);
    let down = if wanted.may_float { 0.0 } else { down / 2.0 };
    let through_water = wanted.velocity.truncate() - current;
    let (mut ahead, mut turn) = (0.0, 0.0);
    if !wanted.may_drift && through_water.length() > SLIGHT {
        let error = state.heading.turn_to(Bearing::of(through_water));
        let speed = through_water.length() * libm::cos(error).max(0.0).powi(3);
        let made = (state.velocity.truncate() - current).dot(state.heading.unit());
        ahead = model.water_drag * speed * speed.max(VISCOUS) + mass * WATER_GAIN * (speed - made);
        let rate = (1.2 * error).clamp(-FASTEST_TURN, FASTEST_TURN);
        let drag = (SPIN_DRAG.0 + SPIN_DRAG.1 * rate.abs()) * rate;
        turn = (drag + 2.0 * model.yaw_inertia * (rate - state.turn_rate)) / (2.0 * model.arm);
    }
    let ahead = (ahead / 2.0)
        .min(model.water_thrust - turn.abs())
        .max(turn.abs());
    let share = |newtons: f64| (newtons / model.water_thrust).clamp(0.0, 1.0);
    Actuators::new([
        0.0,
        0.0,
        0.0,
        0.0,
        share(down),
        share(ahead + turn),
        share(ahead - turn),
    ])
}
