//! What a checkpoint keeps of a manoeuvre: its goal, and not the way there.
//!
//! The order of fields and variants is the checkpoint's format.

use missionc_chart::{Bearing, Point, Segment};
use missionc_vm::Register;
use serde::{Deserialize, Serialize};

use super::{Follow, Goto, Manoeuvre, Scan, Station};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum SavedManoeuvre {
    Goto(Point),
    Follow {
        lat: Register,
        lon: Register,
        centre: Point,
        radius: f64,
    },
    Station {
        centre: Point,
        radius: f64,
    },
    /// What is left of the lines and of the way to them, last first.
    Scan {
        lines: Vec<Segment>,
        approach: Vec<Point>,
    },
    Hold,
    Steer(Bearing, f64),
}

impl From<&Manoeuvre> for SavedManoeuvre {
    fn from(manoeuvre: &Manoeuvre) -> Self {
        match manoeuvre {
            Manoeuvre::Goto(goto) => Self::Goto(goto.target()),
            Manoeuvre::Follow(Follow {
                lat, lon, station, ..
            }) => Self::Follow {
                lat: *lat,
                lon: *lon,
                centre: station.centre(),
                radius: station.radius(),
            },
            Manoeuvre::Station(station) => Self::Station {
                centre: station.centre(),
                radius: station.radius(),
            },
            Manoeuvre::Scan(scan) => {
                let (lines, approach) = scan.remainder();
                Self::Scan { lines, approach }
            }
            Manoeuvre::Hold => Self::Hold,
            Manoeuvre::Steer(course, speed) => Self::Steer(*course, *speed),
        }
    }
}

impl From<SavedManoeuvre> for Manoeuvre {
    fn from(saved: SavedManoeuvre) -> Self {
        match saved {
            SavedManoeuvre::Goto(target) => Self::Goto(Goto::to_safe(target)),
            SavedManoeuvre::Follow {
                lat,
                lon,
                centre,
                radius,
            } => Self::Follow(Follow::new(lat, lon, Station::new(centre, radius))),
            SavedManoeuvre::Station { centre, radius } => {
                Self::Station(Station::new(centre, radius))
            }
            SavedManoeuvre::Scan { lines, approach } => Self::Scan(Scan::along(lines, approach)),
            SavedManoeuvre::Hold => Self::Hold,
            SavedManoeuvre::Steer(course, speed) => Self::Steer(course, speed),
        }
    }
}
