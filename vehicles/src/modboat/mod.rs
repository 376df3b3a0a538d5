//! Docked Modboats: one-motor boats that together move in any direction, if their tails never touch.
//!
//! The paper's axes hold here: `x` to starboard, `y` forward, and angles anticlockwise from `x`.

mod control;
mod cycle;
mod field;
mod guidance;
mod model;
mod planner;
mod plant;
mod region;
mod stroke;
mod table;
mod tail;
mod transition;

use missionc_geometry::Point;

use crate::powered::Propulsion;
use crate::vehicle::Design;
use crate::{Capability, Drive, Guidance, Lattice, Launch, Plant, Profile};
pub use cycle::{Cycle, Stroke, TAILS};
pub(crate) use model::Model;
pub use model::{Raft, Wrench};
pub use planner::{Planner, Resort};

impl Design for Model {
    const LATTICE: &[&str] = &["###"];

    fn profile() -> Profile {
        Profile {
            name: "modboat",
            summary: "docked Modboats, 15 cm boats that swim as one by their tails",
            number: 3,
            capabilities: &[Capability::Powered, Capability::Holonomic],
            actuators: &["swim"],
            outputs: Some(&[]),
            own_readings: &[TAILS],
            own_commands: &[cycle::STROKES],
            drive: Drive::Tails,
            arrival_radius: 0.15,
            least_arrival_radius: 0.03,
            least_station_radius: 0.15,
            idle_radius: 0.25,
            scan_overrun: 0.1,
            ..Profile::default()
        }
    }

    fn fit(&self, lattice: &Lattice, profile: &mut Profile) {
        let raft = Raft::new(*self, lattice);
        let (slowest, _) = raft.top_speeds();
        let stopping = slowest.powi(2) / (2.0 * raft.acceleration());
        let rounded_up = |metres: f64| (metres * 10.0).ceil() / 10.0;
        profile.battery_capacity = (74 * lattice.boats()) as f64 / 10.0;
        profile.clearance = rounded_up(raft.half_width() + stopping + 0.1);
        profile.narrowest_passage = 2.0 * rounded_up(raft.half_width() + 0.1);
    }

    fn derive(&self, profile: &mut Profile) {
        if let Some(lattice) = &profile.lattice {
            let raft = Raft::new(*self, lattice);
            raft.gait(Point::X).describe(profile);
            profile.top_speed = raft.top_speed();
            profile.half_width = raft.half_width();
            profile.sluggishness =
                Cycle::SECONDS + raft.top_speeds().1 / (2.0 * raft.acceleration());
        }
    }

    fn guidance(self, profile: &Profile) -> Box<dyn Guidance> {
        Box::new(guidance::ModboatGuidance::new(self.raft(profile)))
    }

    fn plant(self, profile: &Profile, launch: &Launch) -> Box<dyn Plant> {
        Box::new(plant::ModboatPlant::new(
            self.raft(profile),
            profile,
            launch,
        ))
    }
}
