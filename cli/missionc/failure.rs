//! The ways that a command can fail, and their exit codes.

use std::fmt::Display;
use std::io::Write;
use std::path::Path;

use missionc_input::ReadError;
use missionc_input::typography::printable;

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

/// Prints a line on standard error. If that is closed, there is nobody to tell.
pub fn remark(line: impl Display) {
    _ = writeln!(std::io::stderr(), "{line}");
}
