//! What `boat.toml` says. `missiond` runs by it, and a dry run takes its vehicle and level from it.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod keys;

use std::fmt::Display;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use missionc_autopilot::Setup;
use missionc_input::toml::{Document, Problem};
use missionc_input::{Address, LARGEST_SETTINGS, ReadError, decode, read_file};
use missionc_runtime::Recovery;
use missionc_vehicles::{ControlLevel, Vehicle};

/// A boat's settings, checked. Of the files that they name, only the profile has been read.
#[expect(
    missing_docs,
    reason = "fields are the file's keys, which the manual describes"
)]
pub struct BoatFile {
    pub vehicle: Vehicle,
    pub state_dir: PathBuf,
    pub key_file: PathBuf,
    pub externals_dir: Option<PathBuf>,
    pub listen: Vec<Address>,
    pub registers: SocketAddr,
    pub recovery: Recovery,
    pub log_bytes: u64,
    pub autopilot: Autopilot,
}

/// The `[autopilot]` table.
#[expect(missing_docs, reason = "fields are the table's keys")]
pub enum Autopilot {
    /// A real one: its port, and then the further sensors'.
    Wired(Setup, Vec<Address>),
    /// `protocol = "sim"`.
    Simulated {
        level: ControlLevel,
        scenario: Option<PathBuf>,
        seed: u64,
        speedup: f64,
    },
}

/// Why settings cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum ConfigError {
    /// A file's mistakes, one a line.
    #[error("{}", .0.join("; "))]
    Rejected(Vec<String>),
    /// A file or a port cannot be had.
    #[error("{0}")]
    Unreachable(String),
}

impl ConfigError {
    /// A mistake in the file at `path`.
    pub fn rejected(path: &Path, reason: impl Display) -> Self {
        Self::Rejected(vec![format!("{}: {reason}", path.display())])
    }

    /// Something that could not be done.
    pub fn cannot(what: impl Display, error: std::io::Error) -> Self {
        Self::Unreachable(format!("cannot {what}: {error}"))
    }
}

impl BoatFile {
    /// Reads a `boat.toml`.
    ///
    /// # Errors
    /// Everything that is wrong with it.
    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        read_toml(path, |document| {
            keys::read(document, path.parent().unwrap_or(Path::new("")))
        })
    }

    /// What the autopilot takes at `steering` level, whether or not the file chooses that.
    pub fn steering_level(&self) -> ControlLevel {
        match self.autopilot {
            Autopilot::Wired(setup, _) => Setup {
                is_steering: true,
                ..setup
            }
            .level(),
            Autopilot::Simulated { .. } => ControlLevel::HeadingAndSpeed,
        }
    }

    /// What the autopilot takes.
    pub fn level(&self) -> ControlLevel {
        match self.autopilot {
            Autopilot::Wired(setup, _) => setup.level(),
            Autopilot::Simulated { level, .. } => level,
        }
    }
}

/// Reads a file of settings.
///
/// # Errors
/// When it cannot be read, or is too large to be one.
pub fn read_settings(path: &Path) -> Result<Vec<u8>, ConfigError> {
    read_file(path, LARGEST_SETTINGS).map_err(|error| match error {
        ReadError::Io(error) => ConfigError::cannot(format_args!("read {}", path.display()), error),
        ReadError::TooLarge(_) => ConfigError::rejected(path, error),
    })
}

/// Reads a TOML file, and has `interpret` say what it means.
///
/// # Errors
/// Each problem, with its line.
pub fn read_toml<T>(
    path: &Path,
    interpret: impl FnOnce(&Document) -> Result<T, Vec<Problem>>,
) -> Result<T, ConfigError> {
    let document = Document::new(
        &decode(&read_settings(path)?).map_err(|error| ConfigError::rejected(path, error))?,
    );
    let line = |problem: &Problem| {
        let before = document
            .text()
            .get(..problem.span.start)
            .unwrap_or_default();
        format!(
            "{}:{}: {problem}",
            path.display(),
            before.matches('\n').count() + 1
        )
    };
    interpret(&document)
        .map_err(|problems| ConfigError::Rejected(problems.iter().take(50).map(line).collect()))
}
