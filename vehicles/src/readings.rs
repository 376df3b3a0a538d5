//! What a vehicle's sensors report in one tick.

use std::sync::Arc;

use glam::DVec3;
use missionc_geometry::{Bearing, Point, Position};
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

/// An obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sphere {
    /// Metres east, north and up.
    pub centre: DVec3,
    /// In metres.
    pub radius: f64,
}

impl Sphere {
    /// The sphere of this radius, so many metres east, north and up.
    pub fn new([east, north, up, radius]: [f64; 4]) -> Self {
        let centre = DVec3::new(east, north, up);
        Self { centre, radius }
    }

    /// The numbers that [`new`](Self::new) takes.
    pub fn to_array(self) -> [f64; 4] {
        self.centre.extend(self.radius).to_array()
    }

    /// Metres from its surface to a point, which are negative inside it.
    pub fn gap(self, point: DVec3) -> f64 {
        self.centre.distance(point) - self.radius
    }
}

/// Who has the vehicle. Logs hold the order of the variants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ControlAuthority {
    /// The autopilot does as it is told.
    #[default]
    Ours,
    /// A pilot has taken over.
    Pilot,
    /// The autopilot is silent, not ready, or in a failsafe of its own.
    Pending,
}

/// The most obstacles that are taken in one tick.
pub const MOST_OBSTACLES: usize = 32;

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
    /// Metres a second upward.
    pub climb: Option<f64>,
    /// Velocity over the bottom from a Doppler log, in m/s true east and north.
    pub bottom_track: Option<Point>,
    /// The obstacles in sight, placed from the vehicle in true east and north.
    pub obstacles: Vec<Sphere>,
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
    pub authority: ControlAuthority,
    /// Seconds since the shore was last heard.
    pub link_age: f64,
}
