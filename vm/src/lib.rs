//! The verifier of a mission's image, and the stack machine that runs it.
//!
//! A [`Mission`] is plain data. [`Program`] is a mission that has passed the
//! verifier, and is the only thing that a [`Machine`] runs. The machine knows
//! nothing of boats: it asks a [`Host`] to carry actions out.
//!
//! Nothing here uses floats or panics, and a tick allocates nothing.

#![no_std]
#![deny(
    clippy::arithmetic_side_effects,
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::indexing_slicing,
    clippy::missing_errors_doc,
    clippy::panic,
    clippy::unwrap_used
)]

extern crate alloc;

mod evaluate;
mod host;
pub mod limits;
mod machine;
mod program;
mod status;
mod verify;
mod watch;

pub use host::{ActionId, Assigned, Ending, Fault, Host, Notice, Progress, Request};
pub use machine::{Machine, RegisterFile, RestoreError, State};
pub use missionc_formats::image::{
    Bank, Boundary, Comparison, Coordinates, Expr, FORMAT_VERSION, ImageError, Instruction,
    Mission, Place, Register, Routine, RoutineSymbols, Setting, Symbols, Term, Trigger, Value,
    Waypoint, WaypointSymbols, is_image,
};
pub use program::{LoadError, Program};
pub use status::StatusRegister;
pub use verify::{Flaw, VerifyError};

/// The machine runs at 10 Hz.
pub const TICKS_A_SECOND: u32 = 10;
