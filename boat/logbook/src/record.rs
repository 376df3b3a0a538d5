//! What a log holds. The order of fields and variants is its format.

use missionc_runtime::{Checkpoint, Command, Event, Recovery};
use missionc_vehicles::{ControlAuthority, ControlLevel, Vehicle};
use missionc_vm::{ActionId, Register};
use serde::{Deserialize, Serialize};

use crate::channels::Steps;

/// Every block starts with these, then the version, its number since the last `Begin`, and its records.
pub(crate) const MAGIC: [u8; 2] = *b"ML";
pub(crate) const VERSION: u8 = 1;

/// One run of one mission.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Voyage {
    /// The boat counts its runs.
    pub run: u64,
    /// The mission.
    pub image: Vec<u8>,
    /// The values of the boat's profile, by key.
    pub profile: Vec<(String, f64)>,
    /// The rows of its lattice, if it has one.
    pub lattice: Vec<String>,
    /// What the autopilot took.
    pub level: ControlLevel,
    /// The ticks that the run had had.
    pub tick: u64,
}

impl Voyage {
    /// A run that has had no tick yet.
    pub fn new(run: u64, image: Vec<u8>, vehicle: &Vehicle, level: ControlLevel) -> Self {
        let values = vehicle
            .parameters()
            .into_iter()
            .map(|it| (it.key.to_owned(), it.value));
        Self {
            run,
            image,
            profile: values.collect(),
            lattice: (vehicle.profile().lattice.as_ref())
                .map_or_else(Vec::new, |it| it.rows().to_vec()),
            level,
            tick: 0,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Origin {
    Start,
    Restart(Checkpoint, Recovery),
    /// With the executive's working state.
    Midway(Checkpoint, Vec<u8>),
}

/// Inputs come before the tick that they bear on, and events after whatever caused them.
#[derive(Serialize, Deserialize)]
pub(crate) enum Record {
    Begin(Box<(Voyage, Origin)>),
    Tick {
        authority: ControlAuthority,
        readings: Steps,
        demand: Steps,
    },
    Register(Register, i32),
    Exit(ActionId, i32),
    Command(Command),
    Event(Event),
    /// Something that the runtime said, which is no input.
    Note(String),
    /// The angles of tails at rest.
    Tails(Vec<i64>),
    /// East, north, up and radius of each obstacle in sight.
    Obstacles(Vec<i64>),
}
