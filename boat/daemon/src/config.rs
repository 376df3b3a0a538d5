//! A boat's settings, with the key and the scenario that they name.

use std::path::Path;

use missionc_config::{Autopilot, BoatFile, ConfigError, read_settings, read_toml};
use missionc_externals::ProgramDirectory;
use missionc_input::Address;
use missionc_shore::Key;
use missionc_sim::Scenario;

/// A boat's settings, checked, with the files that they name read.
pub struct Config {
    pub(crate) file: BoatFile,
    pub(crate) key: Key,
    pub(crate) directory: ProgramDirectory,
    /// That of a simulated boat.
    pub(crate) scenario: Scenario,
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
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        let file = BoatFile::read(path)?;
        let key = read_settings(&file.key_file).map_err(|error| match error {
            ConfigError::Unreachable(reason) => {
                ConfigError::Unreachable(format!("{reason}; `missionc keygen -o FILE` makes a key"))
            }
            rejected => rejected,
        })?;
        let scenario = match &file.autopilot {
            Autopilot::Simulated {
                scenario: Some(path),
                ..
            } => read_toml(path, |document| {
                Scenario::read_in(document, path.parent().unwrap_or(path))
            })?,
            _ => Scenario::default(),
        };
        if file.state_dir.is_file() {
            return Err(ConfigError::rejected(
                path,
                "`state_dir` names a file, and must be a folder",
            ));
        }
        Ok(Self {
            key: Key::from_file(&key)
                .map_err(|error| ConfigError::rejected(&file.key_file, error))?,
            directory: file
                .externals_dir
                .as_deref()
                .map(ProgramDirectory::new)
                .unwrap_or_default(),
            scenario,
            file,
        })
    }

    /// What is allowed, and worth knowing.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let missing = self
            .file
            .externals_dir
            .iter()
            .filter(|folder| !folder.is_dir());
        let cannot_stop = (!self.file.level().can_stop()).then(|| CANNOT_STOP.to_owned());
        missing
            .map(|folder| {
                format!(
                    "`externals_dir` names {}, which is no folder",
                    folder.display()
                )
            })
            .chain(cannot_stop)
    }

    /// The vehicle and its link, as a phrase.
    pub fn summary(&self) -> String {
        let (vehicle, level) = (self.file.vehicle.profile().name, self.file.level().name());
        match &self.file.autopilot {
            Autopilot::Simulated { speedup, .. } => {
                format!("a simulated {vehicle}, at {speedup} times real time and at {level} level")
            }
            Autopilot::Wired(setup, ports) => {
                let ports: Vec<_> = ports.iter().map(Address::to_string).collect();
                format!(
                    "the {vehicle}, by {} at {level} level on {}",
                    setup.protocol.name(),
                    ports.join(", ")
                )
            }
        }
    }
}
