//! Surge, sway and yaw of a hull on the surface.

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use crate::{Actuators, ApparentWind, Battery, Conditions, Launch, TICK, Truth};

/// Axes that turn with a vehicle: `x` forward and `y` to starboard.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct BodyAxes {
    forward: Point,
}

impl Default for BodyAxes {
    fn default() -> Self {
        Self { forward: Point::Y }
    }
}

impl BodyAxes {
    /// The axes of a vehicle with this heading.
    pub fn new(heading: Bearing) -> Self {
        let forward = heading.unit();
        Self { forward }
    }

    /// The unit vector along the heading.
    pub fn forward(self) -> Point {
        self.forward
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

/// What acts on a hull at one instant.
#[derive(Clone, Copy, Debug)]
pub struct Load {
    /// With the water that moves with it.
    pub mass: Freedoms,
    /// The sum of the forces.
    pub force: Freedoms,
    /// How fast each force falls as its velocity grows. Allowing for it (the
    /// trapezoidal rule) keeps a keel stable at a whole tick a step.
    pub stiffness: Freedoms,
}

impl Freedoms {
    /// The velocities so many seconds on.
    pub(crate) fn accelerated(
        self,
        Load {
            mass,
            force,
            stiffness,
        }: Load,
        seconds: f64,
    ) -> Self {
        let change = |force: f64, mass: f64, stiffness: f64| {
            force * seconds / (mass + stiffness * seconds / 2.0)
        };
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
    axes: BodyAxes,
    /// Velocities through the water.
    pub speeds: Freedoms,
    current: Point,
    steps: u32,
    step_seconds: f64,
}

impl Hull {
    pub fn new(launch: &Launch) -> Self {
        let steps = 1 << launch.halvings.min(8);
        Self {
            position: launch.position,
            heading: launch.heading,
            axes: BodyAxes::new(launch.heading),
            speeds: Freedoms::default(),
            current: Point::ZERO,
            steps,
            step_seconds: TICK / f64::from(steps),
        }
    }

    /// Velocity over ground.
    pub fn velocity(&self) -> Point {
        self.axes.to_world(self.speeds.linear()) + self.current
    }

    /// A change of current moves the water at once, and the hull only by drag.
    fn float_in(&mut self, current: Point) {
        let change = self.axes.to_body(current - self.current);
        self.speeds.surge -= change.x;
        self.speeds.sway -= change.y;
        self.current = current;
    }

    /// Moves on by one tick. `load` is given the speeds, the wind, and the seconds for which it will act.
    pub fn step(
        &mut self,
        conditions: &Conditions,
        mut load: impl FnMut(Freedoms, ApparentWind, f64) -> Load,
    ) {
        self.float_in(conditions.current);
        let seconds = self.step_seconds;
        for _ in 0..self.steps {
            let wind = ApparentWind(self.axes.to_body(conditions.wind.0 - self.velocity()));
            let load = load(self.speeds, wind, seconds);
            self.advance(self.speeds.accelerated(load, seconds), seconds);
        }
    }

    fn advance(&mut self, speeds: Freedoms, seconds: f64) {
        let before = self.velocity();
        self.heading = self
            .heading
            .turned(self.speeds.yaw.midpoint(speeds.yaw) * seconds);
        self.axes = BodyAxes::new(self.heading);
        self.speeds = speeds;
        self.position += before.midpoint(self.velocity()) * seconds;
    }

    /// The state of a vehicle that is this hull and nothing more.
    pub fn truth(&self, actuators: Actuators, battery: Battery) -> Truth {
        Truth {
            position: self.position,
            altitude: 0.0,
            velocity: self.velocity(),
            heading: self.heading,
            axes: self.axes,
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
