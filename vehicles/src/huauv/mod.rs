//! The HUAUV: a quadrotor that also swims, and plans its way through air and water round what it senses.

mod aim;
mod board;
mod body;
mod control;
mod costs;
mod follow;
mod guidance;
mod map;
mod model;
mod plant;
mod refine;
mod rehearsal;
mod search;
mod senses;
mod space;
mod tree;

use crate::vehicle::Design;
use crate::{Capability, Drive, Guidance, Launch, Plant, Profile};
pub(crate) use model::Model;

impl Design for Model {
    fn profile() -> Profile {
        Profile {
            name: "huauv",
            summary: "the Hydrone, a 2 kg quadrotor that flies, floats and dives",
            number: 4,
            capabilities: &[Capability::Powered, Capability::Dives],
            actuators: &[
                "lift",
                "roll",
                "pitch",
                "yaw",
                "dive",
                "ahead_port",
                "ahead_starboard",
            ],
            outputs: Some(&[
                "rotor1",
                "rotor2",
                "rotor3",
                "rotor4",
                "dive_port",
                "dive_starboard",
                "ahead_port",
                "ahead_starboard",
            ]),
            own_readings: &[crate::obstacle::OBSTACLES],
            drive: Drive::RotorsAndThrusters,
            sluggishness: 0.2,
            battery_capacity: 148.0,
            arrival_radius: 1.0,
            least_arrival_radius: 0.3,
            least_station_radius: 1.0,
            idle_radius: 1.5,
            clearance: 3.0,
            narrowest_passage: 4.0,
            scan_overrun: 0.5,
            ..Profile::default()
        }
    }

    fn derive(&self, profile: &mut Profile) {
        (profile.top_speed, profile.half_width, profile.sight) =
            (self.air_speed, self.radius, self.sight);
        (profile.resting_power, profile.thrust_power) = (
            self.static_load,
            2.0 * self.thruster_power(self.water_thrust),
        );
    }

    fn guidance(self, _: &Profile) -> Box<dyn Guidance> {
        Box::new(guidance::HuauvGuidance::new(self))
    }

    fn plant(self, profile: &Profile, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::HuauvPlant::new(self, profile, launch))
    }
}
