//! Reads a file whole, unless it is far larger than any of its kind.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The most bytes in a scenario, a profile, a key or `boat.toml`.
pub const LARGEST_SETTINGS: usize = 1 << 20;

/// Why there are no bytes.
#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// It cannot be reached.
    #[error("{0}")]
    Io(#[from] io::Error),
    /// It has more than so many bytes.
    #[error("the file is larger than the limit of {} MiB", .0 >> 20)]
    TooLarge(usize),
}

/// All of a file.
///
/// # Errors
/// When it cannot be read, or has more than `limit` bytes.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    read_stream(File::open(path)?, limit)
}

/// The same for a stream, which may be endless.
///
/// # Errors
/// As [`read_file`].
pub fn read_stream(stream: impl Read, limit: usize) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    if stream.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        return Err(ReadError::TooLarge(limit));
    }
    Ok(bytes)
}
