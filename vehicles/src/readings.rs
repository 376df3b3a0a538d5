//! What a vehicle's sensors report in one tick.

use std::sync::Arc;

use missionc_chart::{Bearing, Point, Position};
use serde::{Deserialize, Serialize};

use crate::{ApparentWind, TrueWind};

/// A position from the satellites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// Where the vehicle is.
    pub position: Position,
    /// Its velocity over ground, in m/s true east and north.
    pub velocity: Point,
}

/// Who has the vehicle. Logs hold the order of the variants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Helm {
    /// The autopilot does as it is told.
    #[default]
    Ours,
    /// A pilot has taken over.
    Pilot,
    /// The autopilot is silent, not ready, or in a failsafe of its own.
    Pending,
}

/// New readings. `None` means that a sensor has said nothing this tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Readings {
    /// Position and velocity.
    pub fix: Option<Fix>,
    /// True heading.
    pub heading: Option<Bearing>,
    /// The wind on board.
    pub wind: Option<ApparentWind>,
    /// The wind over the ground in true east and north, from an instrument that works it out.
    pub true_wind: Option<TrueWind>,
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
    /// The angles of tails that are at rest.
    pub tails: Option<Arc<[f64]>>,
    /// Who steers.
    pub helm: Helm,
    /// Seconds since the shore was last heard.
    pub link_age: f64,
}
