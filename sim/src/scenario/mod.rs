//! What a scenario file says. Amounts are in metres, seconds, degrees and per cent.

#![expect(
    missing_docs,
    reason = "fields are the file's keys, which the manual describes"
)]

mod read;
mod reader;
mod weather_file;

use std::path::PathBuf;
use std::sync::Arc;

use missionc_channels::Channel;
use missionc_geometry::Position;
use missionc_input::Dimension;
use missionc_input::toml::Value;
use missionc_vm::Register;

use crate::forecast::Forecast;

/// In m/s.
pub(crate) const FASTEST_WIND: f64 = 60.0;
pub(crate) const FASTEST_CURRENT: f64 = 10.0;

/// A number, or a range that is drawn from for each seed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amount {
    pub low: f64,
    pub high: f64,
    /// Its index among the scenario's `ranges`.
    pub range: Option<usize>,
}

/// A pair in the file.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    /// Such as `wind.speed`.
    pub key: String,
    pub dimension: Dimension,
    /// For a time in a weather file: the seconds from midnight at which that file begins.
    pub clock: f64,
    pub low: f64,
    pub high: f64,
}

impl From<f64> for Amount {
    fn from(value: f64) -> Self {
        let (low, high) = (value, value);
        Self {
            low,
            high,
            range: None,
        }
    }
}

/// A whole scenario. The default is the one that applies without a file.
#[derive(Clone, Debug, Default)]
pub struct Scenario {
    pub start: Start,
    pub world: World,
    pub changes: Vec<Change>,
    pub stand_ins: Vec<StandIn>,
    pub obstacles: Vec<Obstacle>,
    pub random_obstacles: Option<RandomObstacles>,
    pub weather: Option<WeatherFile>,
    /// Everything that differs from seed to seed. It is no key.
    pub ranges: Vec<Range>,
}

/// The `[weather]` table.
#[derive(Clone, Debug)]
pub struct WeatherFile {
    pub path: PathBuf,
    pub forecast: Arc<Forecast>,
    pub start: Amount,
    pub wind_scale: Amount,
    pub wind_turn: Amount,
    pub current_scale: Amount,
}

#[derive(Clone, Debug, Default)]
pub struct Start {
    pub place: Option<StartPlace>,
    pub altitude: Option<Amount>,
    pub heading: Option<Amount>,
    pub battery: Option<Amount>,
    /// Where to start when neither the file nor the mission has a place. It is no key.
    pub fallback: Position,
    /// How often the plant's step is halved, to check its accuracy. It is no key either.
    pub halvings: u8,
}

/// Each keeps a value of the file, to point at if it does not suit the mission.
#[derive(Clone, Debug)]
pub enum StartPlace {
    Waypoint(Value),
    Position {
        lat: Amount,
        lon: Amount,
        source: Value,
    },
}

/// Whatever is not given stays as it was.
#[derive(Clone, Debug, Default)]
pub struct World {
    pub wind_speed: Option<Amount>,
    pub wind_from: Option<Amount>,
    pub gust: Option<Amount>,
    pub shift: Option<Amount>,
    pub current_speed: Option<Amount>,
    pub current_toward: Option<Amount>,
    pub random_current_max: Option<Amount>,
    pub random_current_every: Option<Amount>,
    pub gps_sigma: Option<Amount>,
    pub gps_correlation: Option<Amount>,
    pub gps_jump: Option<Amount>,
    pub sun_hour: Option<Amount>,
    pub sun_strength: Option<Amount>,
    /// What the sensors of the surroundings read. The table of channels has their keys.
    pub surroundings: Vec<(Channel, Amount)>,
}

/// An `[[at]]` table.
#[derive(Clone, Debug, Default)]
pub struct Change {
    pub time: Amount,
    pub world: World,
    pub registers: Vec<(Register, Amount)>,
    pub fault: Option<Fault>,
    pub lasts: Option<Amount>,
}

/// Something that goes wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    GpsLoss,
    GpsJump,
    ThrustLoss,
    Manual,
    LinkLoss,
    Reboot,
}

impl Fault {
    /// Each with its name in files.
    pub const NAMED: [(&str, Self); 6] = [
        ("gps_loss", Self::GpsLoss),
        ("gps_jump", Self::GpsJump),
        ("thrust_loss", Self::ThrustLoss),
        ("manual", Self::Manual),
        ("link_loss", Self::LinkLoss),
        ("reboot", Self::Reboot),
    ];
}

/// What stands in for an external program.
#[derive(Clone, Debug, Default)]
pub struct StandIn {
    pub program: String,
    pub duration: Amount,
    pub exit: Amount,
    pub registers: Vec<(Register, Amount)>,
}

impl StandIn {
    /// Whether it stands in for the command with these words.
    pub fn answers_to(&self, words: &[String]) -> bool {
        words.first().is_some_and(|program| {
            let mut names = std::iter::once(program.as_str()).chain(program.rsplit('/').next());
            names.any(|name| name.eq_ignore_ascii_case(&self.program))
        })
    }
}

/// A sphere, placed from the first waypoint.
#[derive(Clone, Copy, Debug, Default)]
pub struct Obstacle {
    pub east: Amount,
    pub north: Amount,
    pub up: Amount,
    pub radius: Amount,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RandomObstacles {
    pub count: Amount,
    pub radius: Amount,
}
