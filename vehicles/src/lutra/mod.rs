//! The Lutra: a 1 m boat with two fixed thrusters.

mod beam_on;
mod controller;
mod guidance;
mod model;
mod plant;

use crate::powered::Propulsion;
use crate::vehicle::Design;
use crate::{Capability, Drive, Dynamics, Guidance, Launch, Plant, Profile};
pub(crate) use model::Model;

impl Design for Model {
    fn profile() -> Profile {
        Profile {
            name: "lutra",
            summary: "a 1 m boat with two fixed thrusters",
            number: 1,
            capabilities: &[Capability::Powered],
            actuators: &["port", "starboard"],
            drive: Drive::TwinThrusters,
            battery_capacity: 237.0,
            arrival_radius: 2.0,
            least_arrival_radius: 0.25,
            least_station_radius: 2.0,
            idle_radius: 3.0,
            clearance: 6.0,
            narrowest_passage: 7.0,
            scan_overrun: 1.0,
            published: &["battery_capacity", "arrival_radius"],
            ..Profile::default()
        }
    }

    fn derive(&self, profile: &mut Profile) {
        self.describe(profile);
        let handling = profile.handling.insert(self.handling());
        profile.response_distance = handling.top_speed * handling.course_lag();
    }

    fn guidance(self, _: &Profile) -> Box<dyn Guidance> {
        Box::new(guidance::LutraGuidance::new(self))
    }

    fn plant(self, profile: &Profile, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::LutraPlant::new(self, profile, launch))
    }

    fn dynamics(&self) -> Option<&dyn Dynamics> {
        Some(self)
    }
}
