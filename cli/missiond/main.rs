//! `missiond`: the runtime that is used afloat.

#[cfg(unix)]
mod command;

use std::process::ExitCode;

#[cfg(unix)]
fn main() -> ExitCode {
    command::run()
}

#[cfg(not(unix))]
fn main() -> ExitCode {
    eprintln!("error: missiond runs on Linux and other Unix systems");
    ExitCode::from(2)
}
