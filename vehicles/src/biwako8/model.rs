//! BIWAKO-8's numbers and equations.
//!
//! Its actuators are four propellers' speeds as shares of the greatest, and its
//! shape from 0 (open) to 1 (travel). Each thruster pushes clockwise about the
//! centre: square to its arm when open, and fore and aft when folded.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, SQRT_2};

use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use crate::hull::AIR_DENSITY;
use crate::parameter::model;
use crate::powered::Propulsion;
use crate::{Actuators, ApparentWind, Dynamics, Freedoms, Load, TICK};

model! {
    mass = 4.2 "kg", 1.0..=200.0, Published, "of the whole float";
    inertia = 0.1 "kg m²", 0.03..=50.0, Published, "in yaw";
    thrust = 4.32 "N", 0.5..=50.0, Published, "of one thruster at 12 rad/s";
    thruster_power = 18.0 "W", 1.0..=2000.0, Published, "drawn by one thruster at 12 rad/s";
    arm = 0.22 "m", 0.05..=1.0, Published, "from the centre to a thruster";
    shape_time = 1.0 "s", 0.1..=30.0, Published, "to change shape";
    open_drag = 21.96 "kg/m", 2.0..=500.0, Calibrated, "quadratic, in the open shape";
    travel_drag = 21.26 "kg/m", 2.0..=500.0, Calibrated, "quadratic, in the travel shape";
    yaw_drag = 0.23 "kg m²", 0.02..=50.0, Assumed, "quadratic, as if all drag acted at the thrusters";
    windage = 0.03 "m²", 0.0..=1.0, Assumed, "area times drag coefficient";
    static_load = 3.0 "W", 0.0..=1000.0, Assumed, "computer and sensors";
}

/// Below so many m/s, and radians a second, motion dies away as under linear drag.
const SLOW_DRIFT: f64 = 0.05;
const SLOW_TURN: f64 = 0.1;

/// Each thruster's push forward and to starboard, in sign.
const SIGNS: [Point; 4] = [
    Point::new(1.0, -1.0),
    Point::new(-1.0, -1.0),
    Point::new(-1.0, 1.0),
    Point::new(1.0, 1.0),
];

/// The ways to drive it steadily.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Stance {
    /// Open, along an axis, on four thrusters.
    #[default]
    Square,
    /// Open, along a diagonal, on two.
    Diagonal,
    /// In the travel shape, on four.
    Folded,
}

/// What a stance gives, and takes.
pub(super) struct Gait {
    top_speed: f64,
    full_power: f64,
    static_load: f64,
}

impl Propulsion for Gait {
    fn top_speed(&self) -> f64 {
        self.top_speed
    }

    /// Speed and power both go as the propellers' speed.
    fn power_at(&self, water_speed: f64) -> f64 {
        self.static_load + self.full_power * water_speed / self.top_speed
    }
}

impl Model {
    pub(super) fn gait(&self, stance: Stance) -> Gait {
        let (thrusters, thrusts, drag) = match stance {
            Stance::Square => (4.0, 2.0 * SQRT_2, self.open_drag),
            Stance::Diagonal => (2.0, 2.0, self.open_drag),
            Stance::Folded => (4.0, 4.0, self.travel_drag),
        };
        Gait {
            top_speed: (thrusts * self.thrust / drag).sqrt(),
            full_power: thrusters * self.thruster_power,
            static_load: self.static_load,
        }
    }

    pub fn drag(&self, shape: f64) -> f64 {
        self.open_drag + (self.travel_drag - self.open_drag) * shape
    }

    /// The share of the wind's speed at which it drifts when open.
    pub fn windage_share(&self) -> f64 {
        let ratio = (AIR_DENSITY / 2.0 * self.windage / self.open_drag).sqrt();
        ratio / (1.0 + ratio)
    }

    /// The shape one tick further toward `wanted`.
    pub fn next_shape(&self, shape: f64, wanted: f64) -> f64 {
        let step = TICK / self.shape_time;
        wanted.clamp(0.0, 1.0).max(shape - step).min(shape + step)
    }

    /// The shares of a thruster's push that go forward and sideways, and its lever.
    fn geometry(&self, shape: f64) -> (Point, f64) {
        let (sin, cos) = match shape {
            0.0 => (FRAC_1_SQRT_2, FRAC_1_SQRT_2),
            1.0 => (0.0, 1.0),
            _ => libm::sincos(FRAC_PI_4 * (1.0 - shape)),
        };
        (Point::new(cos, sin), self.arm * FRAC_1_SQRT_2 * (cos + sin))
    }

    /// The force and moment of propellers at these speeds.
    pub fn forces(&self, propellers: [f64; 4], shape: f64) -> Freedoms {
        let ((shares, lever), thrusts) = (
            self.geometry(shape),
            propellers.map(|speed| self.thrust * speed * speed.abs()),
        );
        let push = SIGNS
            .iter()
            .zip(thrusts)
            .map(|(signs, thrust)| *signs * thrust)
            .sum::<Point>()
            * shares;
        Freedoms {
            surge: push.x,
            sway: push.y,
            yaw: lever * thrusts.iter().sum::<f64>(),
        }
    }

    /// The propeller speeds that give a moment, and as much of a force as they then can.
    pub fn propellers_for(&self, force: Point, moment: f64, shape: f64) -> [f64; 4] {
        let (shares, lever) = self.geometry(shape);
        let turn = (moment / (4.0 * lever * self.thrust)).clamp(-0.5, 0.5);
        // Folded, it cannot push sideways.
        let sideways = if shares.y > 0.2 {
            force.y / shares.y
        } else {
            0.0
        };
        let push = Point::new(force.x / shares.x, sideways) / (4.0 * self.thrust);
        let room = ((1.0 - turn.abs()) / push.abs().element_sum().max(f64::MIN_POSITIVE)).min(1.0);
        SIGNS.map(|signs| {
            let thrust = signs.dot(push) * room + turn;
            thrust.abs().sqrt().copysign(thrust)
        })
    }

    /// Watts by the paper's Eq. 4, in which the fastest propeller's speed is `u_d`.
    pub fn propulsion_power(&self, propellers: [f64; 4]) -> f64 {
        let fastest = propellers
            .iter()
            .fold(f64::MIN_POSITIVE, |most, speed| speed.abs().max(most));
        self.thruster_power * propellers.iter().map(|speed| speed * speed).sum::<f64>() / fastest
    }
}

impl Dynamics for Model {
    fn load(
        &self,
        speeds: Freedoms,
        Actuators([t1, t2, t3, t4, shape, ..]): Actuators,
        ApparentWind(air): ApparentWind,
    ) -> Load {
        let (thrust, drag) = (self.forces([t1, t2, t3, t4], shape), self.drag(shape));
        let push = thrust.linear();
        let (water, damping) = (
            speeds.linear(),
            drag * speeds.linear().length().max(SLOW_DRIFT),
        );
        let net = push + air * (air.length() * AIR_DENSITY / 2.0 * self.windage) - water * damping;
        let (moment, yaw_damping) = (thrust.yaw, self.yaw_drag * (speeds.yaw.abs() + SLOW_TURN));
        // It is so light that it nears a new speed within a tick. The drag at that speed keeps the step stable.
        let stiffness = 2.0 * damping.max((drag * push.length()).sqrt());
        let yaw_stiffness = 2.0 * yaw_damping.max((self.yaw_drag * moment.abs()).sqrt());
        Load {
            mass: Freedoms {
                surge: self.mass,
                sway: self.mass,
                yaw: self.inertia,
            },
            force: Freedoms {
                surge: net.x,
                sway: net.y,
                yaw: moment - yaw_damping * speeds.yaw,
            },
            stiffness: Freedoms {
                surge: stiffness,
                sway: stiffness,
                yaw: yaw_stiffness,
            },
        }
    }

    fn drags(&self) -> &'static [(&'static str, &'static str)] {
        &[
            (
                "open_drag",
                "straight runs in opposite directions, with `shape` at `keep`",
            ),
            (
                "travel_drag",
                "straight runs in opposite directions, with `shape` at `travel`",
            ),
            ("yaw_drag", "turns on the spot"),
        ]
    }
}
