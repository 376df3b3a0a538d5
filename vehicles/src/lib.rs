//! Profiles, guidance and simulated dynamics of the vehicles.
//!
//! A vehicle is one folder and one line in `OTHERS`. Nothing outside this
//! crate asks for a vehicle by name; it asks for a [`Capability`].

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod battery;
mod biwako8;
mod cache;

mod guidance;
mod handling;
mod huauv;
mod hull;
mod lattice;
mod lists;
mod lutra;
pub mod modboat;
mod obstacle;
mod parameter;
mod path_follower;
mod plant;
mod powered;
mod profile;
pub mod profile_file;
mod readings;
mod replay_state;
mod sailboat;
mod settings;
mod variable;
mod vehicle;
mod wind;

use std::sync::LazyLock;

pub use battery::Battery;

pub use guidance::MeasuredCurrent;
pub use guidance::{
    Actuators, Commands, Context, ControlLevel, DesiredPath, Guidance, Leg, Motion, Order, Purpose,
    SailTurn, Setpoint, Steering,
};
pub use handling::{Handling, STRONGEST_CURRENT};
pub use hull::{BodyAxes, Freedoms, Load};
pub use lattice::{Lattice, LatticeError};
pub use lists::{List, ListChannel, ListItems, Lists};
pub use obstacle::{MOST_OBSTACLES, Sphere};
pub use parameter::{Parameter, Source};
pub use plant::{Conditions, Launch, Plant, Truth};
pub use profile::{Capability, Drive, Profile};
pub use readings::{ControlAuthority, Fix, Readings};
pub use replay_state::ReplayState;
pub use settings::{Choice, Cruise, Planner, Settings, Shape};
pub use variable::{Variable, VariableInfo};
pub use vehicle::{Dynamics, Vehicle};
pub use wind::{ApparentWind, TrueWind};

/// Seconds between two calls of guidance, and between two steps of a plant.
pub const TICK: f64 = 0.1;

static DEFAULT: LazyLock<Vehicle> = LazyLock::new(Vehicle::usual::<sailboat::Model>);
static OTHERS: LazyLock<Vec<Vehicle>> = LazyLock::new(|| {
    vec![
        Vehicle::usual::<lutra::Model>(),
        Vehicle::usual::<biwako8::Model>(),
        Vehicle::usual::<modboat::Model>(),
        Vehicle::usual::<huauv::Model>(),
    ]
});

/// Every vehicle. The first is the default.
pub fn vehicles() -> impl Iterator<Item = &'static Vehicle> {
    std::iter::once(default_vehicle()).chain(OTHERS.iter())
}

/// The vehicle of a mission that names none.
pub fn default_vehicle() -> &'static Vehicle {
    &DEFAULT
}

/// The vehicle called `name`, in any letter case, and with or without a hyphen.
pub fn vehicle_named(name: &str) -> Option<&'static Vehicle> {
    let name = name.replace('-', "");
    vehicles().find(|vehicle| vehicle.profile().name.eq_ignore_ascii_case(&name))
}

/// The vehicle that an image gives by number.
pub fn vehicle_numbered(number: u8) -> Option<&'static Vehicle> {
    vehicles().find(|vehicle| vehicle.profile().number == number)
}

/// The names of all vehicles.
pub fn vehicle_names() -> Vec<&'static str> {
    vehicles().map(|vehicle| vehicle.profile().name).collect()
}
