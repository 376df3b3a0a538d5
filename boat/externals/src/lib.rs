//! Real external programs, for `missiond` and for `sim --run-externals` alike.

#![cfg(unix)]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod directory;
mod leftovers;
mod processes;
mod register_port;
mod rehearsal;
mod worker;

pub use directory::{ProgramDirectory, ProgramDirectoryError};
pub use leftovers::end_leftovers;
pub use processes::{Environment, Processes};
pub use register_port::{REGISTERS_VARIABLE, RegisterPort, Registers};
pub use rehearsal::Rehearsal;
