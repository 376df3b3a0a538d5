//! Records all that an executive is given and all that it decides, and replays it.
//!
//! A log is a run of blocks, each a frame. One that begins with a `Begin` record
//! needs nothing before it, so the oldest part of a log can be thrown away.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod channels;
mod record;
mod recorder;
mod replay;

pub use record::Voyage;
pub use recorder::{Block, Recorder};
pub use replay::{Difference, Entry, Replay, ReplayError, Totals};
