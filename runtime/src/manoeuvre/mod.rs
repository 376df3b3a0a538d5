//! One small machine for each navigation action. Each states a path, and leaves steering to guidance.

mod follow;
mod goto;
mod progress;
mod saved;
mod scan;
mod station;
mod transit;

use missionc_geometry::{Bearing, Point};
use missionc_vehicles::DesiredPath;
use missionc_vm::{Fault, RegisterFile, Request};

use crate::Cause;
use crate::plan::amount;
use crate::tick_context::TickContext;
use follow::Follow;
pub(crate) use goto::Goto;
use progress::ProgressTracker;

use scan::Scan;
use serde::{Deserialize, Serialize};
pub(crate) use station::Station;
use transit::Transit;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Manoeuvre {
    Goto(Goto),
    Follow(Follow),
    Station(Station),
    Scan(Scan),
    Hold,
    /// A true course, a speed over ground and an altitude.
    Steer(Bearing, f64, f64),
}

impl Manoeuvre {
    /// The manoeuvre for a request, if it is a navigation action. It stays at `level` unless its waypoints say otherwise.
    pub fn start(
        request: Request<'_>,
        level: f64,
        tick: &mut TickContext<'_>,
    ) -> Result<Option<Self>, Fault> {
        let bearing = |degrees| Bearing::from_degrees(amount(degrees));
        Ok(Some(match request {
            Request::Goto(index) => {
                let altitude = tick.plan.altitude(index);
                let allowed = tick.settings.allowed(altitude);
                if (allowed - altitude).abs() > tick.settings.arrival_radius {
                    tick.failsafe(Cause::TargetOutside.alarm([(allowed - altitude).abs()]));
                }
                Self::Goto(Goto::new(tick.plan.waypoint(index), tick).between((level, allowed)))
            }
            Request::GotoRelative {
                distance,
                bearing: degrees,
            } => Self::Goto(
                Goto::relative(amount(distance), bearing(degrees), tick).between((level, level)),
            ),
            Request::Follow { lat, lon } => {
                let station = Station::new(tick.position(), tick.profile().least_station_radius);
                Self::Follow(Follow::new(lat, lon, station.at(level)))
            }
            Request::StationKeep { radius } => {
                Self::Station(Station::here(amount(radius), tick).at(level))
            }
            Request::Scan { spacing, corners } => {
                let altitudes = corners.iter().map(|&index| tick.plan.altitude(index));
                let altitude = tick
                    .settings
                    .allowed(altitudes.sum::<f64>() / corners.len().max(1) as f64);
                let corners: Vec<_> = corners
                    .iter()
                    .map(|&index| tick.plan.waypoint(index))
                    .collect();
                Self::Scan(
                    Scan::new(&corners, amount(spacing), tick)
                        .map_err(|_| Fault::ScanSpacing)?
                        .at(altitude),
                )
            }
            Request::Hold => Self::Hold,
            Request::Steer { course, speed } => {
                Self::Steer(bearing(course), amount(speed).max(0.0), level)
            }
            Request::Wait | Request::Run(_) => return Ok(None),
        }))
    }

    pub fn path(&mut self, registers: &RegisterFile, tick: &mut TickContext<'_>) -> DesiredPath {
        match self {
            Self::Goto(goto) => goto.path(tick),
            Self::Follow(follow) => follow.path(registers, tick),
            Self::Station(station) => station.path(tick),
            Self::Scan(scan) => scan.path(tick),
            Self::Hold => DesiredPath::Drift,
            Self::Steer(course, speed, _) => DesiredPath::Course {
                course: tick.navigator.north.bearing_in_frame(*course),
                speed: *speed,
            },
        }
    }

    /// Its action is on top: is it complete?
    pub fn poll(&mut self, tick: &TickContext<'_>) -> bool {
        match self {
            Self::Goto(goto) => {
                goto.stop_waiting();
                goto.has_arrived(tick)
            }
            Self::Scan(scan) => scan.is_done(),
            _ => false,
        }
    }

    /// Something else has been steering, for reasons of its own.
    pub fn resume(&mut self) {
        match self {
            Self::Goto(goto) => goto.resume(),
            Self::Scan(scan) => scan.resume(),
            Self::Follow(Follow { station, .. }) | Self::Station(station) => station.replan(),
            Self::Hold | Self::Steer(..) => {}
        }
    }

    /// The supervisor has moved the vehicle off an edge. Regaining that ground is no progress.
    pub fn turn_back(&mut self, tick: &TickContext<'_>) {
        match self {
            Self::Goto(goto) => goto.replan(),
            Self::Scan(scan) => scan.turn_back(tick),
            _ => self.resume(),
        }
    }

    pub fn target(&self) -> Option<Point> {
        match self {
            Self::Goto(goto) => Some(goto.target()),
            Self::Scan(scan) => scan.target(),
            Self::Follow(Follow { station, .. }) | Self::Station(station) => Some(station.centre()),
            Self::Hold | Self::Steer(..) => None,
        }
    }

    /// The altitude that it makes for or keeps.
    pub fn altitude(&self) -> f64 {
        match self {
            Self::Goto(goto) => goto.altitudes.1,
            Self::Scan(scan) => scan.altitude,
            Self::Follow(Follow { station, .. }) | Self::Station(station) => station.altitude,
            Self::Steer(.., altitude) => *altitude,
            Self::Hold => 0.0,
        }
    }

    /// The altitude at which whatever follows it begins.
    pub fn level(&self, tick: &TickContext<'_>) -> f64 {
        match self {
            Self::Goto(goto) => goto.level(tick),
            _ => self.altitude(),
        }
    }

    /// Seconds without progress, in an action that travels to a target.
    pub fn idle_seconds(&self) -> f64 {
        match self {
            Self::Goto(goto) => goto.idle_seconds(),
            Self::Scan(scan) => scan.idle_seconds(),
            Self::Follow(follow) => follow.station.idle_seconds(),
            Self::Station(_) | Self::Hold | Self::Steer(..) => 0.0,
        }
    }
}
