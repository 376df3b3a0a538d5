//! The FASt sailboat: 2.5 m, with twin rudders and one sheet.

mod course;
mod guidance;
mod helm;
mod plant;
mod rig;

use crate::{Capability, Drive, Guidance, Launch, Plant, Profile, Vehicle};

pub(crate) struct Sailboat;

/// The battery is published. The distances are assumed, to suit the plant's turning circle.
const PROFILE: Profile = Profile {
    name: "sailboat",
    number: 0,
    capabilities: &[Capability::Sails],
    actuators: &["rudder", "sheet"],
    drive: Drive::RudderAndSheet {
        full_rudder: FULL_RUDDER,
    },
    top_speed: 2.2,
    battery_capacity: 194.0,
    arrival_radius: 5.0,
    least_arrival_radius: 2.0,
    turning_radius: 3.0,
    least_station_radius: 10.0,
    least_spacing: 5.0,
    idle_radius: 15.0,
    clearance: 10.0,
    narrowest_passage: 20.0,
    scan_overrun: 8.0,
};

/// Assumed: degrees of rudder either way.
const FULL_RUDDER: f64 = 35.0;
/// Assumed: watts for the computer and sensors, and for each drive while it moves.
const STATIC_LOAD: f64 = 2.5;
const DRIVE_LOAD: f64 = 6.0;

impl Vehicle for Sailboat {
    fn profile(&self) -> &Profile {
        &PROFILE
    }

    fn guidance(&self) -> Box<dyn Guidance> {
        Box::<guidance::SailboatGuidance>::default()
    }

    fn plant(&self, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::SailboatPlant::new(launch))
    }
}
