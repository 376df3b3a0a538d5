//! What a log's blocks hold.

#![expect(
    missing_docs,
    reason = "a field is described only where its name does not say it"
)]

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use minicbor::{Decode, Encode};

use crate::checkpoint::{Alarm, Fault, MissionProgress};
use crate::image::Place;

/// Inputs come before the tick that they bear on, and events after whatever caused them.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[rustfmt::skip]
pub enum Record {
    #[n(0)] Begin(#[n(0)] Box<Begin>),
    /// A value for each of the [`Begin`]'s columns, as [`Steps`](super::Steps) packs them.
    #[n(1)] Tick(#[cbor(n(0), with = "minicbor::bytes")] Vec<u8>),
    /// A general register was written from outside the mission.
    #[n(2)] Register { #[n(0)] register: u8, #[n(1)] value: i32 },
    /// The program that an action waits for has exited.
    #[n(3)] Exit { #[n(0)] action: u64, #[n(1)] code: i32 },
    #[n(4)] Command(#[n(0)] Command),
    #[n(5)] Event(#[n(0)] Event),
    /// Something that the runtime said, which is no input.
    #[n(6)] Note(#[n(0)] String),
    /// A reading of one of the [`Begin`]'s lists, by its index.
    #[n(7)] List { #[n(0)] list: u8, #[n(1)] counts: Vec<i64> },
    /// The action that is under way from the next tick on.
    #[n(8)] Place(#[n(0)] Option<Place>),
}

/// All that is needed to read the blocks from here on.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Begin {
    /// The version of `missiond`, and a checksum of its source. Version 1 of the log did not say.
    #[n(0)]
    pub build: Option<String>,
    /// The boat counts its runs.
    #[n(1)]
    pub run: u64,
    /// The ticks that the run has had.
    #[n(2)]
    pub tick: u64,
    #[cbor(n(3), with = "minicbor::bytes")]
    pub image: Vec<u8>,
    /// The values of the boat's profile, by key.
    #[n(4)]
    pub profile: Vec<(String, f64)>,
    /// The rows of its lattice, if it has one.
    #[n(5)]
    pub lattice: Vec<String>,
    #[n(6)]
    pub level: Level,
    #[n(7)]
    pub columns: Vec<Column>,
    /// The readings that come as lists, and seldom.
    #[n(8)]
    pub lists: Vec<Column>,
    #[n(9)]
    pub origin: Origin,
}

/// A value is stored as a whole number of counts.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Column {
    #[n(0)]
    pub name: String,
    #[n(1)]
    pub unit: String,
    /// Counts in one unit.
    #[n(2)]
    pub scale: f64,
}

impl Column {
    /// 0 while the autopilot does as it is told, 1 while a pilot has the boat, and 2 otherwise.
    pub const AUTHORITY: &str = "authority";
    /// Where the boat took itself to be, in a tick in which that was not its latest fix.
    pub const BELIEVED: [&str; 2] = ["believed_lat", "believed_lon"];
    /// The columns that tell what the boat sent begin with this.
    pub const SENT: &str = "sent_";

    pub fn new(name: impl Into<String>, unit: &str, scale: f64) -> Self {
        Self {
            name: name.into(),
            unit: unit.into(),
            scale,
        }
    }
}

/// What the autopilot took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(index_only)]
#[rustfmt::skip]
pub enum Level {
    #[n(0)] Actuators,
    #[n(1)] HeadingAndSpeed,
    #[n(2)] Heading,
}

/// The point of a run at which a [`Begin`] stands.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
#[rustfmt::skip]
pub enum Origin {
    #[n(0)] Start,
    #[n(1)] Restart {
        #[n(0)] progress: MissionProgress,
        #[n(1)] resume_within: f64,
        #[n(2)] goes_on_after_cut_off: bool,
        #[n(3)] was_switched_off: bool,
    },
    #[n(2)] Midway {
        #[n(0)] progress: MissionProgress,
        /// What guidance and the supervisor had learnt. Only the build that wrote these bytes may read them.
        #[cbor(n(1), with = "minicbor::bytes")] replay_state: Vec<u8>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(index_only)]
#[rustfmt::skip]
pub enum Command {
    #[n(0)] Pause,
    #[n(1)] Resume,
    #[n(2)] Stop,
}

/// Numbers are indices into the mission's tables.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[rustfmt::skip]
pub enum Event {
    #[n(0)] Start,
    #[n(1)] Action(#[n(0)] Place),
    #[n(2)] Arrive(#[n(0)] u16),
    #[n(3)] When(#[n(0)] u16),
    #[n(4)] Abort,
    #[n(5)] External(#[n(0)] u16),
    #[n(6)] Tack,
    #[n(7)] Gybe,
    #[n(8)] Failsafe(#[n(0)] Alarm),
    #[n(9)] Recovered { #[n(0)] cause: String },
    #[n(10)] Manual(#[n(0)] bool),
    #[n(11)] Fault(#[n(0)] Fault, #[n(1)] Option<Place>),
    #[n(12)] Finish,
    #[n(13)] Paused(#[n(0)] bool),
    #[n(14)] Stop,
    #[n(15)] Resume,
    #[n(16)] ProgramFailed { #[n(0)] command: u16, #[n(1)] code: i32, #[n(2)] place: Option<Place> },
    #[n(17)] Aborted(#[n(0)] Place),
    #[n(18)] Dropped(#[n(0)] Place),
    #[n(19)] GaveUp(#[n(0)] Place),
    #[n(20)] ScanBegun { #[n(0)] place: Place, #[n(1)] spacing: f64 },
    #[n(21)] ScanEnded(#[n(0)] Place),
    #[n(22)] EndedBy { #[n(0)] cause: String },
}
