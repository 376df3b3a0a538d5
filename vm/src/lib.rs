//! The mission image, its verifier, and the stack machine that runs it.
//!
//! A [`Mission`] is plain data. [`Program`] is a mission that has passed the
//! verifier, and is the only thing that a [`Machine`] runs. The machine knows
//! nothing of boats: it asks a [`Host`] to carry actions out.
//!
//! After loading, nothing here allocates, uses floats or panics.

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

mod expr;
mod host;
mod image;
mod instruction;
pub mod limits;
mod machine;
mod mission;
mod program;
mod register;
mod status;
mod value;
mod verify;
mod watch;

pub use expr::{Comparison, Expr, Term};
pub use host::{ActionId, Assigned, Ending, Fault, Host, Notice, Progress, Request};
pub use image::{FORMAT_VERSION, LoadError, is_image};
pub use instruction::{Instruction, Setting};
pub use machine::{Machine, RegisterFile, RestoreError, State};
pub use mission::{
    Boundary, Coordinates, Mission, Place, Routine, RoutineSymbols, Symbols, Trigger, Waypoint,
    WaypointSymbols,
};
pub use program::Program;
pub use register::{Bank, Register};
pub use status::StatusRegister;
pub use value::Value;
pub use verify::{Flaw, VerifyError};

/// The machine runs at 10 Hz.
pub const TICKS_A_SECOND: u32 = 10;
