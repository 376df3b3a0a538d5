//! Places on the WGS-84 ellipsoid.

use std::fmt;
use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use serde::{Deserialize, Serialize};

use crate::Bearing;

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// Latitude and longitude in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Position {
    /// North is positive.
    pub lat: f64,
    /// East is positive.
    pub lon: f64,
}

impl Position {
    /// From units of 1e-7 degrees.
    pub fn from_e7(lat: i32, lon: i32) -> Self {
        Self {
            lat: f64::from(lat) / 1e7,
            lon: f64::from(lon) / 1e7,
        }
    }

    /// Latitude and longitude in units of 1e-7 degrees.
    pub fn to_e7(self) -> (i32, i32) {
        let units = |degrees: f64| (degrees * 1e7).round() as i32;
        (units(self.lat), units(self.lon))
    }

    /// Whether both coordinates are in range.
    pub fn is_on_globe(self) -> bool {
        self.lat.abs() <= 90.0 && self.lon.abs() <= 180.0
    }

    /// The end of the geodesic that leaves here on a true bearing.
    pub fn project(self, metres: f64, bearing: Bearing) -> Self {
        let (lat, lon) = WGS84.direct(self.lat, self.lon, bearing.degrees(), metres);
        Self { lat, lon }
    }

    /// The metres and the true bearing that [`project`](Self::project) takes to `other`.
    pub fn course_to(self, other: Self) -> (f64, Bearing) {
        let (metres, degrees, _, _): (f64, f64, f64, f64) =
            WGS84.inverse(self.lat, self.lon, other.lat, other.lon);
        (metres, Bearing::from_degrees(degrees))
    }

    /// The geodesic distance in metres.
    pub fn distance_to(self, other: Self) -> f64 {
        WGS84.inverse(self.lat, self.lon, other.lat, other.lon)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.7}, {:.7}", self.lat, self.lon)
    }
}
