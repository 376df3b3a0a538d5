//! BIWAKO-8: a small float with four thrusters, on arms that open to keep station and fold to travel.

mod guidance;
mod hybrid;
mod model;
mod paper;
mod plant;

use crate::powered::Propulsion;
use crate::vehicle::Design;
use crate::{Capability, Drive, Dynamics, Guidance, Launch, Plant, Profile};
pub(crate) use model::Model;

impl Design for Model {
    fn profile() -> Profile {
        Profile {
            name: "biwako8",
            summary: "BIWAKO-8, a 4 kg float with four thrusters and two shapes",
            number: 2,
            capabilities: &[
                Capability::Powered,
                Capability::Holonomic,
                Capability::Transforms,
            ],
            actuators: &["t1", "t2", "t3", "t4", "shape"],
            drive: Drive::FourThrustersAndShape,
            battery_capacity: 66.6,
            arrival_radius: 3.0,
            least_arrival_radius: 0.25,
            least_station_radius: 1.5,
            idle_radius: 3.0,
            clearance: 5.0,
            narrowest_passage: 6.0,
            scan_overrun: 1.0,
            published: &["battery_capacity", "arrival_radius"],
            ..Profile::default()
        }
    }

    fn derive(&self, profile: &mut Profile) {
        self.gait(model::Stance::Folded).describe(profile);
    }

    fn guidance(self, _: &Profile) -> Box<dyn Guidance> {
        Box::new(guidance::BiwakoGuidance::new(self))
    }

    fn plant(self, profile: &Profile, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::BiwakoPlant::new(self, profile, launch))
    }

    fn dynamics(&self) -> Option<&dyn Dynamics> {
        Some(self)
    }
}
