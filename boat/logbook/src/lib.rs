//! Records all that an executive is given and all that it decides, reads such a log, and replays it.
//!
//! A [`LogReader`] gives a log's track, readings and events, and needs no executive. A [`Replay`] is
//! a check on top: it runs the same inputs through this build's executive, and compares.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod columns;
mod reader;
mod recorder;
mod replay;
mod run;
mod stored;

pub use missionc_formats::log::Column;
pub use reader::{Entry, LogError, LogReader, LoggedTick, Totals};
pub use recorder::{Block, Recorder, RunHeader};
pub use replay::{Difference, Replay};
pub use run::LoggedRun;

/// The version of this build, and a checksum of its source.
pub const BUILD: &str = env!("MISSIONC_BUILD");
