//! What a vehicle's sensors report in one tick.

use missionc_chart::{Bearing, Point, Position};

use crate::ApparentWind;

/// A position from the satellites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// Where the vehicle is.
    pub position: Position,
    /// Its velocity over ground, in m/s true east and north.
    pub velocity: Point,
}

/// New readings. `None` means that a sensor has said nothing this tick.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Readings {
    /// Position and velocity.
    pub fix: Option<Fix>,
    /// True heading.
    pub heading: Option<Bearing>,
    /// The wind on board.
    pub wind: Option<ApparentWind>,
    /// Metres above the surface.
    pub altitude: Option<f64>,
    /// Degrees, positive to starboard.
    pub roll: Option<f64>,
    /// Degrees, positive bow up.
    pub pitch: Option<f64>,
    /// Metres of water.
    pub depth: Option<f64>,
    /// Per cent of the battery left.
    pub battery: Option<f64>,
    /// The battery's volts.
    pub voltage: Option<f64>,
    /// Wh drawn so far.
    pub energy_used: Option<f64>,
    /// Degrees, positive when turning to starboard.
    pub rudder: Option<f64>,
    /// Degrees from the centreline.
    pub boom: Option<f64>,
    /// Whether a pilot has taken over.
    pub is_manual: bool,
}
