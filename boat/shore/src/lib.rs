//! The authenticated link between shore and boat, for lines that lose and damage frames.
//!
//! Both ends are here, and neither opens a socket or reads a clock. The
//! [`Client`] is given a [`Line`], and the [`Responder`] is handed frames and the time.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod cipher;
mod client;
mod inbox;
mod key;
mod message;
mod pace;
mod responder;
mod status;

pub use client::{Client, ClientError, Line};
pub use inbox::Inbox;
pub use key::{Key, KeyError};
pub use message::{Hash, LogFile, Reply, Request, Stored, Terms};
pub use responder::{Responder, Standing, Step};

pub use status::{AlarmStatus, BoatState, OmissionStatus, SensorStatus, Status, TrueTrack};

/// The most bytes in a frame.
pub const LONGEST_FRAME: usize = 17 << 10;
