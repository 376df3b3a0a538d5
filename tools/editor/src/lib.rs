//! The map editor. The text is all there is: a drag is an edit of it, and the chart is drawn from it.
//!
//! Its files are reached through a [`Host`].

mod api;
mod assets;
mod boat;
pub mod rewrite;
mod server;
mod view;

use missionc_compiler::compile;
use missionc_input::Address;
use missionc_runtime::Plan;
use missionc_shore::Key;
use missionc_sim::Scenario;
use missionc_vehicles::Vehicle;

pub use server::Server;

/// What the page is opened on.
pub struct Setup {
    /// The file's name, for the title.
    pub name: String,
    /// The vehicle, in place of the mission's own.
    pub vehicle: Option<Vehicle>,
    /// To draw under the mission.
    pub shoreline: Option<geojson::GeoJson>,
    /// The boat's address and key, if there is a boat.
    pub boat: Option<(Address, Key)>,
}

impl Setup {
    /// A text as the boat would load it.
    fn plan(&self, text: &str) -> Result<Plan, String> {
        let mission = compile(text, self.vehicle.as_ref())
            .mission
            .ok_or("mend the mission's errors first")?;
        Plan::load(&mission.to_image(), self.vehicle.as_ref()).map_err(|error| error.to_string())
    }
}

/// The editor's files. An error is a sentence for the user.
pub trait Host: Send + Sync {
    /// The file as it is now.
    fn read(&self) -> Result<Vec<u8>, String>;

    /// Puts `new` in its place in one step, if it still holds `old`, and says whether it did.
    fn replace(&self, old: &[u8], new: &[u8]) -> Result<bool, String>;

    /// The scenario as it is now.
    fn scenario(&self) -> Result<Scenario, String>;
}
