//! What a checkpoint keeps of a manoeuvre: its goal, and not the way there.
//!
//! The order of fields and variants is the checkpoint's format.

use missionc_geometry::{Bearing, Point, Segment};
use missionc_vm::Register;
use serde::{Deserialize, Serialize};

use super::{Follow, Goto, Manoeuvre, Scan, Station};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum SavedManoeuvre {
    Goto(Point, (f64, f64)),
    Follow {
        lat: Register,
        lon: Register,
        centre: Point,
        radius: f64,
        altitude: f64,
    },
    Station {
        centre: Point,
        radius: f64,
        altitude: f64,
    },
    /// What is left of the lines and of the way to them, last first.
    Scan {
        lines: Vec<Segment>,
        approach: Vec<Point>,
        altitude: f64,
    },
    Hold,
    Steer(Bearing, f64, f64),
}

impl From<&Manoeuvre> for SavedManoeuvre {
    fn from(manoeuvre: &Manoeuvre) -> Self {
        match manoeuvre {
            Manoeuvre::Goto(goto) => Self::Goto(goto.target(), goto.altitudes),
            Manoeuvre::Follow(Follow {
                lat, lon, station, ..
            }) => Self::Follow {
                lat: *lat,
                lon: *lon,
                centre: station.centre(),
                radius: station.radius(),
                altitude: station.altitude,
            },
            Manoeuvre::Station(station) => Self::Station {
                centre: station.centre(),
                radius: station.radius(),
                altitude: station.altitude,
            },
            Manoeuvre::Scan(scan) => {
                let (lines, approach) = scan.remainder();
                Self::Scan {
                    lines,
                    approach,
                    altitude: scan.altitude,
                }
            }
            Manoeuvre::Hold => Self::Hold,
            Manoeuvre::Steer(course, speed, altitude) => Self::Steer(*course, *speed, *altitude),
        }
    }
}

impl From<SavedManoeuvre> for Manoeuvre {
    fn from(saved: SavedManoeuvre) -> Self {
        match saved {
            SavedManoeuvre::Goto(target, altitudes) => {
                Self::Goto(Goto::to_safe(target).between(altitudes))
            }
            SavedManoeuvre::Follow {
                lat,
                lon,
                centre,
                radius,
                altitude,
            } => Self::Follow(Follow::new(
                lat,
                lon,
                Station::new(centre, radius).at(altitude),
            )),
            SavedManoeuvre::Station {
                centre,
                radius,
                altitude,
            } => Self::Station(Station::new(centre, radius).at(altitude)),
            SavedManoeuvre::Scan {
                lines,
                approach,
                altitude,
            } => Self::Scan(Scan::along(lines, approach).at(altitude)),
            SavedManoeuvre::Hold => Self::Hold,
            SavedManoeuvre::Steer(course, speed, altitude) => Self::Steer(course, speed, altitude),
        }
    }
}
