//! Profiles, guidance and simulated dynamics of the vehicles.
//!
//! A vehicle is one folder and one line in [`VEHICLES`]. Nothing outside this
//! crate asks for a vehicle by name; it asks for a [`Capability`].

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod battery;
mod guidance;
mod hull;
mod lutra;
mod plant;
mod profile;
mod readings;
mod sailboat;
mod settings;
mod variable;
mod wind;

pub use battery::Battery;
pub use guidance::{
    Actuators, Context, Guidance, Leg, Level, Memory, Motion, Order, SailTurn, Setpoint, Steering,
};
pub use plant::{Conditions, Launch, Plant, Truth};
pub use profile::{Capability, Drive, Profile};
pub use readings::{Fix, Helm, Readings};
pub use settings::{Choice, Cruise, Settings};
pub use variable::{Variable, VariableInfo};
pub use wind::{ApparentWind, TrueWind};

/// Seconds between two calls of guidance, and between two steps of a plant.
pub const TICK: f64 = 0.1;

/// One kind of vehicle.
pub trait Vehicle: Sync {
    /// The facts that the compiler and the supervisor plan with.
    fn profile(&self) -> &Profile;
    /// What steers it, afloat and in a dry run alike.
    fn guidance(&self) -> Box<dyn Guidance>;
    /// What stands in for it in a dry run.
    fn plant(&self, launch: &Launch) -> Box<dyn Plant>;
}

/// Every vehicle. The first is the default.
pub static VEHICLES: [&dyn Vehicle; 2] = [&sailboat::Sailboat, &lutra::Lutra];

/// The vehicle of a mission that names none.
pub fn default_vehicle() -> &'static dyn Vehicle {
    let [first, ..] = VEHICLES;
    first
}

/// The vehicle called `name`, in any letter case.
pub fn vehicle_named(name: &str) -> Option<&'static dyn Vehicle> {
    (VEHICLES.into_iter()).find(|vehicle| vehicle.profile().name.eq_ignore_ascii_case(name))
}

/// The vehicle that an image gives by number.
pub fn vehicle_numbered(number: u8) -> Option<&'static dyn Vehicle> {
    (VEHICLES.into_iter()).find(|vehicle| vehicle.profile().number == number)
}

/// The names of all vehicles.
pub fn vehicle_names() -> Vec<&'static str> {
    VEHICLES
        .iter()
        .map(|vehicle| vehicle.profile().name)
        .collect()
}
