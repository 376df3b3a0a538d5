//! Version 1 of the checkpoint and the log, which is read and never written.
//!
//! It is postcard, so the order of every field and variant here is the format. Nothing in this
//! folder changes but the conversions to the latest types.

mod checkpoint;
mod log;
mod machine;

pub(crate) use checkpoint::checkpoint;
pub(crate) use log::{Records, block};
pub use machine::machine;
