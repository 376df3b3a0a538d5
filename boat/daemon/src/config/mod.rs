//! What `boat.toml` says.

mod keys;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use missionc_autopilot::Setup;
use missionc_externals::ProgramDirectory;
use missionc_input::toml::{Document, Problem};
use missionc_input::{Address, LARGEST_SETTINGS, ReadError, decode, read_file};
use missionc_runtime::Recovery;
use missionc_shore::Key;
use missionc_sim::Scenario;
use missionc_vehicles::{ControlLevel, Vehicle};

use crate::StartError;

/// A boat's settings, checked, with the files that they name read.
pub struct Config {
    pub(crate) vehicle: Vehicle,
    pub(crate) state_dir: PathBuf,
    pub(crate) key: Key,
    pub(crate) directory: ProgramDirectory,
    pub(crate) listen: Vec<Address>,
    pub(crate) registers: SocketAddr,
    pub(crate) recovery: Recovery,
    pub(crate) log_bytes: u64,
    pub(crate) backend: Backend,
    warnings: Vec<String>,
}

/// What stands behind the executive.
pub(crate) enum Backend {
    /// The autopilot's port, and then the sensors'.
    Wired(Setup, Vec<Address>),
    Simulated {
        scenario: Box<Scenario>,
        seed: u64,
        speedup: f64,
    },
}

/// Said at start-up, at every upload and in the status.
pub(crate) const CANNOT_STOP: &str = "steering over NMEA has no throttle and no way to stop: the boat \
    sails on after `stop`, `hold` and the lost-position failsafe can only raise an alarm, and a speed \
    setting has no effect";

impl Config {
    /// Reads a `boat.toml`, and opens no port.
    ///
    /// # Errors
    /// Everything that is wrong with it, or with its key or scenario.
    pub fn load(path: &Path) -> Result<Self, StartError> {
        let folder = path.parent().unwrap_or(Path::new(""));
        let keys = read_toml(path, |document| keys::read(document, folder))?;
        let key = Key::from_file(
            &read(&keys.key_file)
                .map_err(|error| error.advising("`missionc keygen -o FILE` makes a key"))?,
        );
        let backend = match keys.autopilot {
            keys::Autopilot::Wired(setup, ports) => Backend::Wired(setup, ports),
            keys::Autopilot::Simulated {
                scenario,
                seed,
                speedup,
            } => {
                let scenario = scenario
                    .map(|path| {
                        let folder = path.parent().unwrap_or(folder);
                        read_toml(&path, |document| Scenario::read_in(document, folder))
                    })
                    .transpose()?;
                Backend::Simulated {
                    scenario: Box::new(scenario.unwrap_or_default()),
                    seed,
                    speedup,
                }
            }
        };
        if keys.state_dir.is_file() {
            return Err(StartError::rejected(
                path,
                "`state_dir` names a file, and must be a folder",
            ));
        }
        let missing = keys
            .externals_dir
            .as_ref()
            .filter(|folder| !folder.is_dir());
        Ok(Self {
            vehicle: keys.vehicle,
            state_dir: keys.state_dir,
            key: key.map_err(|error| StartError::rejected(&keys.key_file, error))?,
            warnings: missing
                .map(|folder| {
                    format!(
                        "`externals_dir` names {}, which is no folder",
                        folder.display()
                    )
                })
                .into_iter()
                .collect(),
            directory: keys
                .externals_dir
                .as_deref()
                .map(ProgramDirectory::new)
                .unwrap_or_default(),
            listen: keys.listen,
            registers: keys.registers,
            recovery: keys.recovery,
            log_bytes: keys.log_bytes,
            backend,
        })
    }

    /// What is allowed, and worth knowing.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        let cannot_stop = (self.level() == ControlLevel::Heading).then_some(CANNOT_STOP);
        self.warnings.iter().map(String::as_str).chain(cannot_stop)
    }

    /// The vehicle and its link, as a phrase.
    pub fn summary(&self) -> String {
        let vehicle = self.vehicle.profile().name;
        match &self.backend {
            Backend::Simulated { speedup, .. } => {
                format!("a simulated {vehicle}, at {speedup} times real time")
            }
            Backend::Wired(setup, ports) => {
                let ports: Vec<_> = ports.iter().map(Address::to_string).collect();
                let level = if setup.is_steering {
                    "steering"
                } else {
                    "actuators"
                };
                format!(
                    "the {vehicle}, by {} at {level} level on {}",
                    setup.protocol.name(),
                    ports.join(", ")
                )
            }
        }
    }

    pub(crate) fn level(&self) -> ControlLevel {
        match &self.backend {
            Backend::Wired(setup, _) => setup.level(),
            Backend::Simulated { .. } => ControlLevel::Actuators,
        }
    }
}

fn read(path: &Path) -> Result<Vec<u8>, StartError> {
    read_file(path, LARGEST_SETTINGS).map_err(|error| match error {
        ReadError::Io(error) => StartError::cannot(format_args!("read {}", path.display()), error),
        ReadError::TooLarge(_) => StartError::rejected(path, error),
    })
}

fn read_toml<T>(
    path: &Path,
    interpret: impl FnOnce(&Document) -> Result<T, Vec<Problem>>,
) -> Result<T, StartError> {
    let document =
        Document::new(&decode(&read(path)?).map_err(|error| StartError::rejected(path, error))?);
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
        .map_err(|problems| StartError::Rejected(problems.iter().take(50).map(line).collect()))
}
