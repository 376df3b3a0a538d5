//! Real external programs, for `missiond` and for `sim --run-externals` alike.

#![cfg(unix)]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod directory;
mod dry_run_programs;
mod leftovers;
mod processes;
mod register_client;
mod register_port;
mod worker;

pub use directory::{ProgramDirectory, ProgramDirectoryError};
pub use dry_run_programs::DryRunPrograms;
pub use leftovers::end_leftovers;
pub use processes::{Environment, Processes};
pub use register_client::ask_register_port;
pub use register_port::{REGISTERS_VARIABLE, RegisterPort, Registers};
