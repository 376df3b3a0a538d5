//! What a boat says of itself. Each link encodes this one struct.
//!
//! The fields' names are the keys of `status --json`, which people script against. A boat of
//! an earlier release leaves the later ones out.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// A boat's status.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Status {
    /// What it is doing.
    pub state: BoatState,
    /// What keeps the mission from starting or going on, as a phrase.
    pub awaiting: Option<String>,
    /// The name of its kind of vehicle.
    pub vehicle: String,
    /// The SHA-256 of the image on board, in hexadecimal.
    pub mission: Option<String>,
    /// The number of the latest run.
    pub run: u64,
    /// Mission time.
    pub time_s: f64,
    /// The source line of the action under way.
    pub line: Option<u32>,
    /// In degrees.
    pub lat: Option<f64>,
    /// In degrees.
    pub lon: Option<f64>,
    /// The time since that position was measured.
    pub fix_age_s: Option<f64>,
    /// In degrees from true north.
    pub heading: Option<f64>,
    /// Over ground, in m/s.
    pub speed: Option<f64>,
    /// To the target, or to the station.
    pub target_distance_m: Option<f64>,
    /// To the nearest edge. It is negative outside.
    pub margin_m: Option<f64>,
    /// The charge that is left.
    pub battery_percent: Option<f64>,
    /// Whether there is a battery reading for the failsafe to act on.
    pub battery_failsafe: bool,
    /// The IDs of the latest waypoints reached.
    pub arrivals: Vec<String>,
    /// The counters and general registers that are not 0.
    pub registers: IndexMap<String, i32>,
    /// The cause of each alarm that is raised.
    pub alarms: Vec<String>,
    /// What else the operator should know.
    pub warnings: Vec<String>,
    /// For a simulated boat: how its true track has gone.
    pub simulated: Option<TrueTrack>,
    /// The same alarms, with their numbers.
    pub alarm_details: Vec<AlarmStatus>,
    /// The latest reading of each sensor that has given one, by its channel's name.
    pub sensors: IndexMap<String, SensorStatus>,
    /// What the autopilot takes: `actuators` or `steering`.
    pub level: Option<String>,
    /// The version of `missiond`, and a checksum of its source.
    pub build: Option<String>,
    /// Whether the latest run's mission has finished, with no omission. Before a run it is not known.
    pub complete: Option<bool>,
    /// The work that the run has left undone so far.
    pub omissions: Vec<OmissionStatus>,
    /// The share of its scans' safe water that it has covered so far.
    pub coverage: Option<f64>,
}

/// Work that was asked for and not done.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct OmissionStatus {
    /// The name of its kind.
    pub kind: String,
    /// Seconds of the run, as its log counts them.
    pub t: f64,
    /// The source line that asked for it.
    pub line: Option<u32>,
    /// What it was, in words.
    pub detail: String,
}

/// What a boat is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[expect(missing_docs, reason = "the executive's states describe them")]
pub enum BoatState {
    Idle,
    Waiting,
    Running,
    Paused,
    Manual,
    Finished,
    Fault,
    /// One that only a later release has.
    #[default]
    #[serde(other)]
    Unknown,
}

/// An alarm that is raised.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct AlarmStatus {
    /// Its name.
    pub cause: String,
    /// What happened and what was done, in a few words.
    pub meaning: String,
    /// Its numbers in words.
    pub detail: String,
    /// Its numbers by key.
    pub evidence: IndexMap<String, f64>,
    /// The sensor that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sensor: Option<String>,
}

/// A sensor's latest reading.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct SensorStatus {
    /// In its unit.
    pub value: f64,
    /// The symbol of that unit.
    pub unit: String,
    /// The time since it was read.
    pub age_s: f64,
}

/// What only a simulator knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TrueTrack {
    /// Times that the boat has left safe water.
    pub breaches: u32,
    /// Times that it has struck something.
    pub collisions: u32,
    /// Its least distance from an edge.
    pub min_margin_m: Option<f64>,
}

impl Status {
    /// As the shore link carries it.
    pub fn to_json(&self) -> String {
        // Writing plain data to memory cannot fail.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Reads what the shore link has carried.
    pub fn from_json(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }
}
