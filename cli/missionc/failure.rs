//! The ways that a command can fail, and their exit codes.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use missionc_config::ConfigError;
use missionc_input::ReadError;
use missionc_input::typography::printable;
use missionc_station::StationError;

pub struct Failure {
    exit_code: u8,
    /// Absent when the cause has been printed already.
    message: Option<String>,
}

impl Failure {
    pub const REJECTED: Self = Self::silent(1);
    pub const UNREACHABLE: Self = Self::silent(2);
    pub const NOT_OK: Self = Self::silent(3);

    const fn silent(exit_code: u8) -> Self {
        Self {
            exit_code,
            message: None,
        }
    }

    pub fn saying(self, message: impl Display) -> Self {
        let message = Some(message.to_string());
        Self { message, ..self }
    }

    pub fn rejected(path: &Path, reason: impl Display) -> Self {
        Self::REJECTED.saying(format_args!("{}: {reason}", path.display()))
    }

    pub fn usage(message: impl Display) -> Self {
        Self::UNREACHABLE.saying(message)
    }

    pub fn cannot(verb: &str, path: &Path, reason: impl Display) -> Self {
        Self::usage(format_args!("cannot {verb} {}: {reason}", path.display()))
    }

    pub fn unread(path: &Path, error: ReadError) -> Self {
        match error {
            ReadError::Io(error) => Self::cannot("read", path, error),
            ReadError::TooLarge(_) => Self::rejected(path, error),
        }
    }

    pub fn is_rejection(&self) -> bool {
        self.exit_code == Self::REJECTED.exit_code
    }

    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }

    /// Prints the cause, and gives the exit code.
    pub fn report(&self) -> u8 {
        if let Some(message) = &self.message {
            remark(format_args!("error: {}", printable(message)));
        }
        self.exit_code
    }
}

impl From<ConfigError> for Failure {
    fn from(error: ConfigError) -> Self {
        match error {
            ConfigError::Rejected(lines) => {
                lines
                    .iter()
                    .for_each(|line| remark(format_args!("error: {}", printable(line))));
                Self::REJECTED
            }
            ConfigError::Unreachable(reason) => Self::usage(reason),
        }
    }
}

impl From<StationError> for Failure {
    fn from(error: StationError) -> Self {
        match error {
            StationError::Refused(_) => Self::REJECTED.saying(error),
            StationError::Unreachable { .. } | StationError::Write(_) => Self::usage(error),
        }
    }
}

/// Prints a line on standard error. If that is closed, there is nobody to tell.
pub fn remark(line: impl Display) {
    _ = writeln!(std::io::stderr(), "{line}");
}
