//! What stands in for a vehicle in a dry run.

use missionc_geometry::{Bearing, Point};

use crate::{Actuators, Battery, BodyAxes, Commands, Readings, TrueWind};

/// How a plant starts: at rest over the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Launch {
    /// Where, in the mission's frame.
    pub position: Point,
    /// Metres above the surface, for a vehicle that can leave it.
    pub altitude: f64,
    /// Which way it points.
    pub heading: Bearing,
    /// Per cent of charge.
    pub battery: f64,
    /// How often its usual step is halved, which shows whether that is short enough.
    pub halvings: u8,
}

/// The world round a plant for one step.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Conditions {
    /// The wind.
    pub wind: TrueWind,
    /// The water's velocity.
    pub current: Point,
    /// Sunlight, as a share of what a panel is rated at.
    pub sun: f64,
    /// Whether whatever drives the vehicle has failed.
    pub has_lost_thrust: bool,
}

/// A plant's true state, which guidance never sees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Truth {
    /// Where it is, in the mission's frame.
    pub position: Point,
    /// Metres above the surface.
    pub altitude: f64,
    /// Its velocity over ground.
    pub velocity: Point,
    /// Metres a second upward.
    pub climb: f64,
    /// Where it points.
    pub heading: Bearing,
    /// The axes of that heading.
    pub axes: BodyAxes,
    /// Degrees of heel, positive to starboard.
    pub roll: f64,
    /// Degrees, positive bow up.
    pub pitch: f64,
    /// Degrees of rudder.
    pub rudder: f64,
    /// Degrees of boom.
    pub boom: f64,
    /// Where its actuators really are.
    pub actuators: Actuators,
    /// Its battery.
    pub battery: Battery,
    /// Joules of propulsion by its own paper's model.
    pub propulsion_energy: f64,
    /// Times that its own parts have struck each other.
    pub collisions: u32,
}

/// A simulated vehicle.
pub trait Plant: Send {
    /// Moves on by one tick.
    fn step(&mut self, commands: &Commands, conditions: &Conditions);

    /// Its state now.
    fn truth(&self) -> Truth;

    /// The values of the outputs that its profile names after those in [`Truth::actuators`].
    fn further_outputs(&self) -> &[f64] {
        &[]
    }

    /// Adds what it says of itself to the sensors' readings.
    fn report(&self, _: &mut Readings) {}
}
