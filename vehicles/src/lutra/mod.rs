//! The Lutra: a 1 m boat with two fixed thrusters.

mod guidance;
mod model;
mod plant;
mod setpoint;

use crate::{Capability, Drive, Guidance, Launch, Plant, Profile, Vehicle};

pub(crate) struct Lutra;

/// The battery and the arrival radius are published. The other distances are assumed.
const PROFILE: Profile = Profile {
    name: "lutra",
    number: 1,
    capabilities: &[Capability::Powered],
    actuators: &["port", "starboard"],
    drive: Drive::TwinThrusters,
    top_speed: model::TOP_SPEED,
    battery_capacity: 237.0,
    arrival_radius: 2.0,
    least_arrival_radius: 0.25,
    turning_radius: 0.0,
    least_station_radius: 2.0,
    least_spacing: 0.0,
    idle_radius: 3.0,
    clearance: 6.0,
    narrowest_passage: 7.0,
    scan_overrun: 1.0,
};

impl Vehicle for Lutra {
    fn profile(&self) -> &Profile {
        &PROFILE
    }

    fn guidance(&self) -> Box<dyn Guidance> {
        Box::<guidance::LutraGuidance>::default()
    }

    fn plant(&self, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::LutraPlant::new(launch))
    }
}
