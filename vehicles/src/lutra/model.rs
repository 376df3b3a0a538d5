//! The Lutra's equations, which its plant follows and its guidance predicts with.

use missionc_chart::Point;

use crate::hull::{AIR_DENSITY, Freedoms};
use crate::{Actuators, ApparentWind};

/// Published: mass and inertia with their added parts, in kg and kg m².
const MASS: Freedoms = Freedoms {
    surge: 9.75,
    sway: 10.364,
    yaw: 1.158,
};
/// Published: linear drag, in kg/s and kg m²/s.
pub const DRAG: Freedoms = Freedoms {
    surge: 16.296,
    sway: 10.193,
    yaw: 4.63,
};
/// Published: 11.5 N a thruster, tilted by 0.26 rad.
pub const THRUST: f64 = 11.11;
/// Published: metres from the centreline to a thruster.
pub const THRUSTER_ARM: f64 = 0.08;
/// Published: frontal and side areas in m², each times its drag coefficient.
const WINDAGE: Point = Point::new(0.08 * 0.68, 0.18 * 1.11);

/// Assumed: watts for the computer, radio and sensors.
const STATIC_LOAD: f64 = 5.0;
/// Assumed: watts for one thruster at full thrust, half of which moves the boat at top speed.
const FULL_THRUST_POWER: f64 = 30.0;

pub const TOP_SPEED: f64 = 2.0 * THRUST / DRAG.surge;

/// The force and moment of thrusters set between -1 and 1.
pub fn thrust(Actuators([port, starboard]): Actuators) -> Freedoms {
    Freedoms {
        surge: (port + starboard) * THRUST,
        sway: 0.0,
        yaw: (port - starboard) * THRUST * THRUSTER_ARM,
    }
}

/// The wind's force, forward and to starboard.
pub fn windage(ApparentWind(air): ApparentWind) -> Point {
    air * WINDAGE * (air.length() * AIR_DENSITY / 2.0)
}

/// The velocities through the water one tick on.
pub fn next_speeds(speeds: Freedoms, thrusters: Actuators, wind: ApparentWind) -> Freedoms {
    let (thrust, windage) = (thrust(thrusters), windage(wind));
    let munk_moment = (MASS.sway - MASS.surge) * speeds.surge * speeds.sway;
    let force = Freedoms {
        surge: thrust.surge + windage.x - DRAG.surge * speeds.surge,
        sway: windage.y - DRAG.sway * speeds.sway,
        yaw: thrust.yaw - munk_moment - DRAG.yaw * speeds.yaw,
    };
    speeds.accelerated(MASS, force, DRAG)
}

/// Watts from the battery. A propeller's power goes as its thrust to the power 1.5.
pub fn electrical_power(Actuators(thrusters): Actuators) -> f64 {
    let shares = thrusters.map(|share| share.abs() * share.abs().sqrt());
    STATIC_LOAD + FULL_THRUST_POWER * shares.iter().sum::<f64>()
}
