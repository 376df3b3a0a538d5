//! The Lutra's numbers and equations. The names are its paper's.

use missionc_geometry::Point;

use crate::hull::AIR_DENSITY;
use crate::parameter::model;
use crate::powered::Propulsion;
use crate::{Actuators, ApparentWind, Dynamics, Freedoms, Handling, Load};

model! {
    m11 = 9.75 "kg", 1.0..=1000.0, Published, "mass in surge, with the water that moves with it";
    m22 = 10.364 "kg", 1.0..=1000.0, Published, "the same in sway";
    m33 = 1.158 "kg m²", 0.05..=1000.0, Published, "the same in yaw";
    d11 = 16.296 "kg/s", 1.0..=1000.0, Published, "linear drag in surge";
    d22 = 10.193 "kg/s", 1.0..=5000.0, Published, "linear drag in sway";
    d33 = 4.63 "kg m²/s", 0.2..=1000.0, Published, "linear drag in yaw";
    thrust = 11.11 "N", 0.5..=1000.0, Published, "of one thruster, after its tilt";
    thruster_spacing = 0.16 "m", 0.02..=5.0, Published, "between the thrusters";
    front_windage = 0.0544 "m²", 0.0..=5.0, Published, "area times drag coefficient";
    side_windage = 0.1998 "m²", 0.0..=5.0, Published, "area times drag coefficient";
    static_load = 5.0 "W", 0.0..=1000.0, Assumed, "computer, radio and sensors";
    thruster_power = 30.0 "W", 1.0..=10_000.0, Assumed, "drawn by one thruster at full thrust";
}

impl Model {
    /// The force and moment of thrusters set between -1 and 1.
    pub fn forces(&self, Actuators([port, starboard, ..]): Actuators) -> Freedoms {
        Freedoms {
            surge: (port + starboard) * self.thrust,
            sway: 0.0,
            yaw: (port - starboard) * self.thrust * self.thruster_spacing / 2.0,
        }
    }

    pub(super) fn handling(&self) -> Handling {
        let top_speed = self.top_speed();
        Handling {
            top_speed,
            surge_lag: self.m11 / self.d11,
            sway_lag: self.m22 / self.d22,
            mass_ratio: self.m11 / self.m22,
            turn_rate: self.thrust * self.thruster_spacing / self.d33,
            turn_lag: self.m33 / self.d33,
            instability: (self.m22 - self.m11) * self.m11 * top_speed * top_speed
                / (self.d22 * self.d33),
        }
    }

    /// The wind's force, forward and to starboard.
    fn windage(&self, ApparentWind(air): ApparentWind) -> Point {
        air * Point::new(self.front_windage, self.side_windage) * (air.length() * AIR_DENSITY / 2.0)
    }

    /// The steady velocity through the water that a wind alone would give.
    pub fn leeway(&self, wind: ApparentWind) -> Point {
        self.windage(wind) / Point::new(self.d11, self.d22)
    }

    /// What moving steadily through the water at `water` takes, with the air passing at `air`.
    pub(super) fn balance(&self, water: Point, air: Point) -> Balance {
        let push = air * (air.length() * AIR_DENSITY / 2.0);
        Balance {
            keel: water - push * self.side_windage / self.d22,
            thrust: water - push * self.front_windage / self.d11,
        }
    }

    /// Watts from the battery. A propeller's power goes as its thrust to the power 1.5.
    pub fn electrical_power(&self, port: f64, starboard: f64) -> f64 {
        let share = |thrust: f64| thrust.abs() * thrust.abs().sqrt();
        self.static_load + self.thruster_power * (share(port) + share(starboard))
    }
}

/// A steady motion, with the wind's push taken off as the side and the bow would each feel it.
#[derive(Clone, Copy)]
pub(super) struct Balance {
    /// The hull must lie along this, either way round. The shorter it is, the less that matters.
    pub keel: Point,
    /// The thrust is this along the heading, as a speed in still water.
    pub thrust: Point,
}

impl Balance {
    /// The heading at which the thrust is ahead, as a unit vector.
    pub fn heading(self) -> Point {
        let along = self.keel.normalize_or(self.thrust.normalize_or(Point::Y));
        along * along.dot(self.thrust).signum()
    }

    /// The speed in still water that takes as much thrust.
    pub fn effort(self) -> f64 {
        self.thrust.dot(self.heading())
    }
}

impl Dynamics for Model {
    fn load(&self, speeds: Freedoms, thrusters: Actuators, wind: ApparentWind) -> Load {
        let (thrust, windage) = (self.forces(thrusters), self.windage(wind));
        let mass = Freedoms {
            surge: self.m11,
            sway: self.m22,
            yaw: self.m33,
        };
        let drag = Freedoms {
            surge: self.d11,
            sway: self.d22,
            yaw: self.d33,
        };
        let munk_moment = (mass.sway - mass.surge) * speeds.surge * speeds.sway;
        let force = Freedoms {
            surge: thrust.surge + windage.x - drag.surge * speeds.surge,
            sway: windage.y - drag.sway * speeds.sway,
            yaw: thrust.yaw - munk_moment - drag.yaw * speeds.yaw,
        };
        Load {
            mass,
            force,
            stiffness: drag,
        }
    }

    fn drags(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("d11", "straight runs in opposite directions"),
            ("d22", "circles under way, both ways round"),
            ("d33", "turns on the spot"),
        ]
    }
}

impl Propulsion for Model {
    fn top_speed(&self) -> f64 {
        2.0 * self.thrust / self.d11
    }

    fn power_at(&self, water_speed: f64) -> f64 {
        let share = water_speed / self.top_speed();
        self.electrical_power(share, share)
    }
}
