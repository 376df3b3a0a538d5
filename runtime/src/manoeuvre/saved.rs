//! What a checkpoint keeps of a manoeuvre: its goal, and not the way there.

use missionc_formats::checkpoint as stored;
use missionc_geometry::{Bearing, Point, Segment};
use missionc_vm::Register;

use super::{Follow, Goto, Manoeuvre, Scan, Station};

impl Manoeuvre {
    pub fn save(&self) -> stored::Manoeuvre {
        let station = |it: &Station| stored::Station {
            centre: it.centre().into(),
            radius: it.radius(),
            altitude: it.altitude,
        };
        match self {
            Self::Goto(goto) => stored::Manoeuvre::Goto {
                target: goto.target().into(),
                from_altitude: goto.altitudes.0,
                altitude: goto.altitudes.1,
            },
            Self::Follow(follow) => stored::Manoeuvre::Follow {
                lat_register: follow.lat.0,
                lon_register: follow.lon.0,
                station: station(&follow.station),
            },
            Self::Station(kept) => stored::Manoeuvre::Station(station(kept)),
            Self::Scan(scan) => {
                let (lines, approach) = scan.remainder();
                stored::Manoeuvre::Scan {
                    lines: lines
                        .iter()
                        .map(|it| (it.from.into(), it.to.into()))
                        .collect(),
                    approach: approach.into_iter().map(Point::into).collect(),
                    altitude: scan.altitude,
                }
            }
            Self::Hold => stored::Manoeuvre::Hold,
            &Self::Steer(course, speed, altitude) => stored::Manoeuvre::Steer {
                course: course.radians(),
                speed,
                altitude,
            },
        }
    }

    pub fn restore(saved: &stored::Manoeuvre) -> Self {
        let station =
            |it: stored::Station| Station::new(it.centre.into(), it.radius).at(it.altitude);
        match *saved {
            stored::Manoeuvre::Goto {
                target,
                from_altitude,
                altitude,
            } => Self::Goto(Goto::to_safe(target.into()).between((from_altitude, altitude))),
            stored::Manoeuvre::Follow {
                lat_register,
                lon_register,
                station: kept,
            } => Self::Follow(Follow::new(
                Register(lat_register),
                Register(lon_register),
                station(kept),
            )),
            stored::Manoeuvre::Station(kept) => Self::Station(station(kept)),
            stored::Manoeuvre::Scan {
                ref lines,
                ref approach,
                altitude,
            } => {
                let lines = lines
                    .iter()
                    .map(|&(from, to)| Segment::new(from.into(), to.into()));
                Self::Scan(
                    Scan::along(
                        lines.collect(),
                        approach.iter().map(|&it| it.into()).collect(),
                    )
                    .at(altitude),
                )
            }
            stored::Manoeuvre::Hold => Self::Hold,
            stored::Manoeuvre::Steer {
                course,
                speed,
                altitude,
            } => Self::Steer(Bearing::from_radians(course), speed, altitude),
        }
    }
}
