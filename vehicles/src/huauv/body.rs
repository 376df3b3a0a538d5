//! The rigid body, with its eight one-way thrusters. The plant is one, and the planner rehearses on another.
//!
//! Its own axes are `x` to starboard, `y` forward and `z` up.

use glam::{DQuat, DVec3};
use missionc_geometry::{Bearing, Point};

use super::board;
use super::control::State;
use super::model::{Model, VISCOUS};
use crate::{Actuators, TICK};

/// Steps in a tick. The flight controller runs at each.
const STEPS: u32 = 5;
/// Where the rotors are, from the starboard bow clockwise, and which way each twists the hull.
pub(super) const ROTORS: [DVec3; 4] = [
    DVec3::new(1.0, 1.0, 1.0),
    DVec3::new(1.0, -1.0, -1.0),
    DVec3::new(-1.0, -1.0, 1.0),
    DVec3::new(-1.0, 1.0, -1.0),
];
/// Metres: a rotor's torque for its thrust, and the centre of buoyancy above that of mass.
pub(super) const TWIST: f64 = 0.02;
const RIGHTING_ARM: f64 = 0.02;
/// The water's drag on turning, linear and quadratic.
pub(super) const SPIN_DRAG: (f64, f64) = (0.08, 0.15);
/// Rotors work above the first height, and thrusters below the second.
pub(super) const ROTORS_CLEAR: f64 = -0.1;
const THRUSTERS_WET: f64 = 0.08;

/// What the air and the water do.
#[derive(Clone, Copy, Default)]
pub(super) struct Flow {
    pub wind: Point,
    pub current: Point,
}

#[derive(Clone)]
pub(super) struct Body {
    pub position: DVec3,
    pub velocity: DVec3,
    pub attitude: DQuat,
    /// Radians a second about its own axes.
    pub spin: DVec3,
    /// Newtons: four rotors, two thrusters down and two ahead.
    pub thrusts: [f64; 8],
    /// How often the flight controller's step is halved for the body's own motion.
    pub halvings: u8,
}

/// The attitude with this heading, and these radians of roll to starboard and of pitch bow up.
pub(super) fn attitude(heading: Bearing, roll: f64, pitch: f64) -> DQuat {
    let about = |axis: DVec3, radians: f64| {
        let (sin, cos) = libm::sincos(radians / 2.0);
        DQuat::from_vec4((axis * sin).extend(cos))
    };
    about(DVec3::Z, heading.turn_to(Bearing::default()))
        * about(DVec3::X, pitch)
        * about(DVec3::Y, roll)
}

impl Body {
    pub fn at_rest(position: DVec3, heading: Bearing) -> Self {
        Self {
            position,
            velocity: DVec3::ZERO,
            attitude: attitude(heading, 0.0, 0.0),
            spin: DVec3::ZERO,
            thrusts: [0.0; 8],
            halvings: 0,
        }
    }

    pub fn heading(&self) -> Bearing {
        Bearing::of((self.attitude * DVec3::Y).truncate())
    }

    pub fn state(&self) -> State {
        State {
            position: self.position,
            velocity: self.velocity,
            heading: self.heading(),
            turn_rate: -self.spin.z,
        }
    }

    /// The upward vertical, in its own axes.
    pub fn up(&self) -> DVec3 {
        self.attitude.conjugate() * DVec3::Z
    }

    /// Moves on by a tick, and gives the mean watts that its thrusters took. Without commands they are dead.
    pub fn step(&mut self, commands: Option<Actuators>, flow: Flow, model: &Model) -> f64 {
        let (orders, mut power) = (commands.map(board::Orders::new), 0.0);
        for _ in 0..STEPS {
            self.thrusts = (orders.as_ref()).map_or([0.0; 8], |it| it.thrusts(self, model));
            let parts = 1_u32 << self.halvings.min(8);
            (0..parts).for_each(|_| self.advance(TICK / f64::from(STEPS * parts), flow, model));
            let (rotors, thrusters) = self.thrusts.split_at(4);
            power += rotors.iter().map(|&it| model.rotor_power(it)).sum::<f64>();
            power += thrusters
                .iter()
                .map(|&it| model.thruster_power(it))
                .sum::<f64>();
        }
        power / f64::from(STEPS)
    }

    /// The thrusters' force and torque, in its own axes.
    fn push(&self, model: &Model) -> (DVec3, DVec3) {
        let (mut force, mut torque) = (DVec3::ZERO, DVec3::ZERO);
        if self.position.z > ROTORS_CLEAR {
            for (rotor, thrust) in ROTORS.iter().zip(self.thrusts) {
                force.z += thrust;
                torque +=
                    DVec3::new(rotor.y * model.arm, -rotor.x * model.arm, rotor.z * TWIST) * thrust;
            }
        }
        if self.position.z < THRUSTERS_WET {
            let [.., down_port, down_starboard, port, starboard] = self.thrusts;
            force += DVec3::new(0.0, port + starboard, -down_port - down_starboard);
            torque += DVec3::new(0.0, down_starboard - down_port, starboard - port) * model.arm;
        }
        (force, torque)
    }

    /// Drag is taken at the end of the step, so that even a fall into the water is stable.
    fn advance(&mut self, step: f64, flow: Flow, model: &Model) {
        let wet = model.immersion(self.position.z);
        let ((force, torque), upthrust) = (self.push(model), model.upthrust(self.position.z));
        let (mass, air) = (
            model.mass * (1.0 + wet),
            flow.wind.extend(0.0) - self.velocity,
        );
        let force = self.attitude * force
            + DVec3::Z * upthrust
            + air * (air.length() * model.air_drag * (1.0 - wet));
        let through_water = self.velocity + force * (step / mass) - flow.current.extend(0.0);
        let level = model.water_drag * through_water.truncate().length().max(VISCOUS);
        // Bobbing makes waves, which damp it far more than drag does.
        let waves = if wet < 1.0 { 0.3 } else { VISCOUS };
        let drag = DVec3::new(
            level,
            level,
            model.heave_drag * through_water.z.abs().max(waves),
        );
        self.velocity =
            through_water / (1.0 + drag * (wet * step / mass)) + flow.current.extend(0.0);
        self.position += self.velocity * step;

        let inertia = model.inertia() * (1.0 + wet);
        let righting = DVec3::Z.cross(self.up()) * (RIGHTING_ARM * (upthrust + model.weight()));
        let torque = torque + righting - self.spin.cross(inertia * self.spin);
        let drag = (SPIN_DRAG.0 + SPIN_DRAG.1 * self.spin.abs()) * wet;
        self.spin = (self.spin + torque * step / inertia) / (1.0 + drag * step / inertia);
        self.attitude =
            (self.attitude * DQuat::from_vec4((self.spin * step / 2.0).extend(1.0))).normalize();
    }
}

impl Model {
    /// About its own axes, in air.
    pub(super) fn inertia(&self) -> DVec3 {
        DVec3::new(self.pitch_inertia, self.roll_inertia, self.yaw_inertia)
    }
}
