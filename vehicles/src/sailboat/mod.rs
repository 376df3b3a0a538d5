//! The FASt sailboat: 2.5 m, with twin rudders and one sheet.

mod course;
mod guidance;
mod plant;
mod rig;
mod rudder_controller;

use crate::parameter::model;
use crate::vehicle::Design;
use crate::{Capability, Drive, Guidance, Launch, Plant, Profile};

/// Assumed: degrees of rudder either way.
const FULL_RUDDER: f64 = 35.0;

model! {
    mass = 50.0 "kg", 20.0..=500.0, Published, "without the water that moves with it";
    solar_panel = 45.0 "W", 0.0..=2000.0, Published, "in full sun";
    sail_area = 3.7 "m²", 0.5..=10.0, Assumed, "main and jib together";
    hull_speed = 2.0 "m/s", 1.0..=5.0, Assumed, "where wave drag takes over";
    keel_area = 0.3 "m²", 0.05..=2.0, Assumed, "as a flat plate";
    rudder_area = 0.08 "m²", 0.02..=0.3, Assumed, "of both rudders";
    windage = 0.12 "m²", 0.0..=1.0, Assumed, "of hull and mast, times their drag coefficient";
    static_load = 2.5 "W", 0.0..=1000.0, Assumed, "computer and sensors";
    drive_load = 6.0 "W", 0.0..=1000.0, Assumed, "for each drive while it moves";
}

impl Design for Model {
    /// The distances suit the plant's turning circle.
    fn profile() -> Profile {
        Profile {
            name: "sailboat",
            summary: "the 2.5 m FASt sailboat, with a solar panel",
            number: 0,
            capabilities: &[Capability::Sails],
            actuators: &["rudder", "sheet"],
            drive: Drive::RudderAndSheet {
                full_rudder: FULL_RUDDER,
            },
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
            published: &["battery_capacity"],
            ..Profile::default()
        }
    }

    fn derive(&self, profile: &mut Profile) {
        profile.top_speed = 1.1 * self.hull_speed;
        (profile.resting_power, profile.has_solar_panel) =
            (self.static_load, self.solar_panel > 0.0);
    }

    fn guidance(self, _: &Profile) -> Box<dyn Guidance> {
        Box::new(guidance::SailboatGuidance::new(self))
    }

    fn plant(self, profile: &Profile, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::SailboatPlant::new(self, profile, launch))
    }
}
