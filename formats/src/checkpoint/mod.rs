//! The checkpoint, version 2: a run's goals and progress, and nothing that can be measured or planned again.

#![expect(
    missing_docs,
    reason = "a field is described only where its name does not say it"
)]

mod ledger;
mod machine;
mod progress;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use minicbor::{Decode, Encode};

use crate::frame::{Deframer, frame};
use crate::{FormatError, v1};
pub use ledger::{Ledger, Omission, Survey};
pub use machine::{ActionList, Blocked, Fault, Machine, MachineState, OpenBlock};
pub use progress::{
    Action, Alarm, Choice, HoldReason, Manoeuvre, MissionProgress, Point, Position, ReturnHome,
    Station, Task,
};

/// The version that this build writes.
pub const VERSION: u8 = 2;

/// All that `missiond` needs in order to go on after a restart.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Checkpoint {
    /// The SHA-256 of the image.
    #[cbor(n(0), with = "minicbor::bytes")]
    pub mission: [u8; 32],
    #[n(1)]
    pub run: u64,
    /// The ticks that the run has had.
    #[n(2)]
    pub tick: u64,
    /// What tells this start of the computer from every other.
    #[n(3)]
    pub boot: Option<String>,
    /// The latest waypoints reached, by index.
    #[n(4)]
    pub arrivals: Vec<u16>,
    #[n(5)]
    pub progress: MissionProgress,
    #[n(6)]
    pub link_state: Option<SavedLinkState>,
    #[n(7)]
    pub simulated_pose: Option<Pose>,
    #[n(8)]
    pub ledger: Option<Ledger>,
}

/// What was so while we had the boat, for telling after a restart whether anyone has touched it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(map)]
pub struct SavedLinkState {
    /// The pulse of the pilot's mode switch, in microseconds.
    #[n(0)]
    pub switch: u16,
    #[n(1)]
    pub uptime_milliseconds: u32,
}

/// Where and when a simulated boat is.
#[derive(Clone, Copy, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Pose {
    #[n(0)]
    pub tick: u64,
    #[n(1)]
    pub position: Position,
    #[n(2)]
    pub altitude: f64,
    /// Radians clockwise from true north.
    #[n(3)]
    pub heading: f64,
    #[n(4)]
    pub battery_percent: f64,
    #[n(5)]
    pub watt_hours_used: f64,
}

impl Checkpoint {
    /// The version, and then the CBOR.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![VERSION];
        crate::append(&mut bytes, self);
        bytes
    }

    /// Reads a checkpoint of any version so far.
    ///
    /// # Errors
    /// When it is malformed, or of a later release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        match bytes {
            [VERSION, rest @ ..] => Ok(minicbor::decode(rest)?),
            [1, rest @ ..] => v1::checkpoint(rest),
            &[found, ..] => Err(FormatError::Version {
                found,
                latest: VERSION,
            }),
            [] => Err(FormatError::Malformed),
        }
    }
}

/// What a slot's file begins with: a frame with the count of writes, and a checkpoint's bytes. No version changes this.
pub fn slot_frame(number: u64, record: &[u8]) -> Vec<u8> {
    frame(&[&number.to_le_bytes(), record].concat())
}

/// The count and the bytes in a slot's file. What follows the first frame is left over from longer ones.
pub fn read_slot(file: &[u8]) -> Option<(u64, Vec<u8>)> {
    let mut deframer = Deframer::new(file.len());
    let payload = file.iter().find_map(|&byte| deframer.push(byte))?.ok()?;
    let (number, record) = payload.split_first_chunk()?;
    Some((u64::from_le_bytes(*number), record.to_vec()))
}
