//! Surge, sway and yaw of a hull on the surface.

use missionc_chart::{Bearing, Point};
use serde::{Deserialize, Serialize};

use crate::{Actuators, Battery, Launch, TICK, Truth};

/// Axes that turn with a vehicle: `x` forward and `y` to starboard.
#[derive(Clone, Copy, Debug)]
pub struct BodyAxes {
    forward: Point,
}

impl BodyAxes {
    /// The axes of a vehicle with this heading.
    pub fn new(heading: Bearing) -> Self {
        let forward = heading.unit();
        Self { forward }
    }

    /// A vector in the frame, in these axes.
    pub fn to_body(self, world: Point) -> Point {
        Point::new(world.dot(self.forward), world.perp_dot(self.forward))
    }

    /// A vector in these axes, in the frame.
    pub fn to_world(self, body: Point) -> Point {
        self.forward * body.x - self.forward.perp() * body.y
    }
}

/// One figure for each way that a hull moves.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Freedoms {
    /// Forward.
    pub surge: f64,
    /// To starboard.
    pub sway: f64,
    /// Clockwise.
    pub yaw: f64,
}

impl Freedoms {
    /// The velocities one tick on.
    ///
    /// `stiffness` is how fast each force falls as its velocity grows. Allowing
    /// for it (the trapezoidal rule) keeps a keel stable at a whole tick a step.
    pub(crate) fn accelerated(self, mass: Self, force: Self, stiffness: Self) -> Self {
        let change =
            |force: f64, mass: f64, stiffness: f64| force * TICK / (mass + stiffness * TICK / 2.0);
        let surge_force = force.surge + mass.sway * self.sway * self.yaw;
        let sway_force = force.sway - mass.surge * self.surge * self.yaw;
        Self {
            surge: self.surge + change(surge_force, mass.surge, stiffness.surge),
            sway: self.sway + change(sway_force, mass.sway, stiffness.sway),
            yaw: self.yaw + change(force.yaw, mass.yaw, stiffness.yaw),
        }
    }

    /// Surge and sway as a vector.
    pub fn linear(self) -> Point {
        Point::new(self.surge, self.sway)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Hull {
    position: Point,
    heading: Bearing,
    pub axes: BodyAxes,
    /// Velocities through the water.
    pub speeds: Freedoms,
    current: Point,
}

impl Hull {
    pub fn new(launch: &Launch) -> Self {
        Self {
            position: launch.position,
            heading: launch.heading,
            axes: BodyAxes::new(launch.heading),
            speeds: Freedoms::default(),
            current: Point::ZERO,
        }
    }

    /// Velocity over ground.
    pub fn velocity(&self) -> Point {
        self.axes.to_world(self.speeds.linear()) + self.current
    }

    /// A change of current moves the water at once, and the hull only by drag.
    pub fn float_in(&mut self, current: Point) {
        let change = self.axes.to_body(current - self.current);
        self.speeds.surge -= change.x;
        self.speeds.sway -= change.y;
        self.current = current;
    }

    /// Moves on by one tick, to end it at these speeds.
    pub fn advance(&mut self, speeds: Freedoms) {
        let before = self.velocity();
        self.heading = self
            .heading
            .turned(self.speeds.yaw.midpoint(speeds.yaw) * TICK);
        self.axes = BodyAxes::new(self.heading);
        self.speeds = speeds;
        self.position += before.midpoint(self.velocity()) * TICK;
    }

    /// The state of a vehicle that is this hull and nothing more.
    pub fn truth(&self, actuators: Actuators, battery: Battery) -> Truth {
        Truth {
            position: self.position,
            altitude: 0.0,
            velocity: self.velocity(),
            heading: self.heading,
            climb: 0.0,
            roll: 0.0,
            pitch: 0.0,
            rudder: 0.0,
            boom: 0.0,
            actuators,
            battery,
            propulsion_energy: 0.0,
            collisions: 0,
        }
    }
}

/// Kilograms a cubic metre.
pub(crate) const AIR_DENSITY: f64 = 1.184;
