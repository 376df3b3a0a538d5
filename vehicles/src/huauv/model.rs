//! The HUAUV's numbers, and the forces and powers that follow from them.

use crate::parameter::model;

model! {
    mass = 1.93 "kg", 1.0..=4.0, Published, "in air. As much water again moves with it";
    roll_inertia = 0.035 "kg m²", 0.01..=0.2, Published, "in air";
    pitch_inertia = 0.046 "kg m²", 0.01..=0.2, Published, "in air";
    yaw_inertia = 0.098 "kg m²", 0.02..=0.4, Published, "in air";
    arm = 0.197 "m", 0.1..=0.5, Published, "from the centre to a rotor or a thruster, along each axis";
    radius = 0.33 "m", 0.1..=1.0, Published, "of the sphere that holds it";
    sight = 5.0 "m", 5.0..=20.0, Published, "within which it senses an obstacle";
    spare_buoyancy = 1.5 "N", 0.5..=5.0, Assumed, "beyond its weight, when submerged";
    rotor_thrust = 14.0 "N", 13.0..=40.0, Assumed, "the most of one rotor";
    water_thrust = 8.0 "N", 4.0..=40.0, Assumed, "the most of one thruster";
    air_drag = 0.05 "kg/m", 0.0..=0.2, Assumed, "quadratic";
    water_drag = 13.0 "kg/m", 5.0..=50.0, Assumed, "quadratic, level";
    heave_drag = 30.0 "kg/m", 10.0..=100.0, Assumed, "quadratic, up and down";
    rotor_linear = 5.0 "W/N", 1.0..=30.0, Assumed, "a rotor's power, by its thrust";
    rotor_square = 0.58 "W/N²", 0.0..=5.0, Assumed, "and by the square of it";
    thruster_linear = 8.0 "W/N", 1.0..=30.0, Assumed, "a thruster's power, by its thrust";
    thruster_square = 0.18 "W/N²", 0.0..=5.0, Assumed, "and by the square of it";
    static_load = 12.0 "W", 0.0..=100.0, Assumed, "computer, cameras and sonar";
    air_speed = 3.0 "m/s", 1.0..=3.0, Assumed, "the most over ground, at which it can stop within its sight";
}

pub(super) const GRAVITY: f64 = 9.81;
/// The paper's μ: buoyancy comes and goes within this many metres of floating.
pub(super) const ZONE: f64 = 0.2;
/// The heights between which the zone is crossed vertically.
pub(super) const SUBMERGED: f64 = -2.0 * ZONE;
pub(super) const AIRBORNE: f64 = 3.0 * ZONE;
/// Above this height it is flying. Bobbing up from a dive does not reach it.
pub(super) const AFLOAT: f64 = 0.12;
/// Below this many m/s the water's drag is linear. Quadratic drag alone would never stop it.
pub(super) const VISCOUS: f64 = 0.05;

impl Model {
    pub(super) fn weight(&self) -> f64 {
        self.mass * GRAVITY
    }

    /// The share of it that is in the water. Altitude is 0 where it floats.
    pub(super) fn immersion(&self, altitude: f64) -> f64 {
        let floating = self.weight() / (self.weight() + self.spare_buoyancy);
        let slope = if altitude > 0.0 {
            floating
        } else {
            1.0 - floating
        };
        (floating - slope * altitude / ZONE).clamp(0.0, 1.0)
    }

    /// Buoyancy less weight.
    pub(super) fn upthrust(&self, altitude: f64) -> f64 {
        self.immersion(altitude) * (self.weight() + self.spare_buoyancy) - self.weight()
    }

    pub(super) fn rotor_power(&self, newtons: f64) -> f64 {
        (self.rotor_linear + self.rotor_square * newtons) * newtons
    }

    pub(super) fn thruster_power(&self, newtons: f64) -> f64 {
        (self.thruster_linear + self.thruster_square * newtons) * newtons
    }

    /// Through the water, in m/s: level, up by its buoyancy alone, and down.
    pub(super) fn water_speeds(&self) -> [f64; 3] {
        let (both, spare) = (2.0 * self.water_thrust, self.spare_buoyancy);
        [
            both / self.water_drag,
            spare / self.heave_drag,
            (both - spare) / self.heave_drag,
        ]
        .map(f64::sqrt)
    }
}
