//! The map editor. The text is all there is: a drag is an edit of it, and the chart is drawn from it.
//!
//! The file, the dry run and the boat are reached through a [`Host`].

mod api;
mod assets;
pub mod rewrite;
mod server;
mod view;

use missionc_geometry::Position;
use missionc_vehicles::Vehicle;
use serde::Deserialize;
use serde_json::Value;

pub use server::Server;

/// What the page is opened on.
pub struct Setup {
    /// The file's name, for the title.
    pub name: String,
    /// The vehicle, in place of the mission's own.
    pub vehicle: Option<Vehicle>,
    /// To draw under the mission.
    pub shoreline: Option<geojson::GeoJson>,
    /// The boat's address, if there is one.
    pub boat: Option<String>,
}

/// What came of a dry run.
pub struct Rehearsal {
    /// Its report.
    pub page: String,
    /// Its track.
    pub trail: Vec<Position>,
}

/// What the page can ask of the boat.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "order", rename_all = "snake_case")]
#[expect(missing_docs, reason = "each is the command of that name")]
pub enum Order {
    Status,
    Upload { text: String, replace: bool },
    Start,
    Pause,
    Resume,
    Stop,
}

/// All that the editor does outside itself. An error is a sentence for the user.
pub trait Host: Send + Sync {
    /// The file as it is now.
    fn read(&self) -> Result<Vec<u8>, String>;

    /// Puts `new` in its place in one step, if it still holds `old`, and says whether it did.
    fn replace(&self, old: &[u8], new: &[u8]) -> Result<bool, String>;

    /// Dry-runs a text.
    fn dry_run(&self, text: &str) -> Result<Rehearsal, String>;

    /// Gives the boat an order, and then asks for its status.
    fn boat(&self, order: &Order) -> Result<Value, String>;
}
