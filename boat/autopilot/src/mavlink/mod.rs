//! MAVLink 2, to ArduPilot Rover.

mod audit;
mod control;
mod link;
mod orders;
mod parameters;
mod sticks;
mod telemetry;
mod texts;
mod wire;

pub(crate) use link::Link;
pub use mavlink::dialects::ardupilotmega as messages;
pub use wire::{Decoder, Encoder, Frame};

/// Rover's numbers for its modes.
#[expect(missing_docs, reason = "each is named as in ArduPilot")]
pub mod mode {
    pub const MANUAL: u32 = 0;
    pub const HOLD: u32 = 4;
    pub const LOITER: u32 = 5;
    pub const RTL: u32 = 11;
    pub const SMART_RTL: u32 = 12;
    pub const GUIDED: u32 = 15;
    pub const INITIALISING: u32 = 16;
}
