//! The executive: the VM, the manoeuvres and the supervisor, as one state machine.
//!
//! It does no I/O and reads no clock. Its driver hands it sensor readings ten
//! times a second and sends on the actuator values that come back. The dry run
//! is such a driver.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod actions;
mod event;
mod executive;
mod manoeuvre;
mod navigator;
mod plan;
mod programs;
mod situation;
mod status;
mod supervisor;

pub use event::{Cause, Event};
pub use executive::{Awaited, Executive, Retreat, State};
pub use plan::{Plan, PlanError};
pub use programs::Programs;
