//! Every type that is stored: the image, the checkpoint and the log.
//!
//! These are plain data. The other crates convert their working types to them and back, so a
//! working type can change without touching a format.
//!
//! An image is positional and compact, in postcard: the order of its fields and variants is its
//! format. The checkpoint and the log are CBOR, in which the number on each field and variant is the
//! format. A reader passes over a field that it does not know, and takes a missing `Option` as `None`.
//! So a new field takes a new number and is an `Option`, and a number is never used again.
//! [`v1`] reads what the first release wrote.

#![no_std]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

extern crate alloc;

pub mod checkpoint;
pub mod frame;
pub mod image;
pub mod log;
pub mod v1;

use alloc::vec::Vec;

/// Why stored bytes cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum FormatError {
    #[error("has format version {found}, and this build reads up to version {latest}")]
    Version { found: u8, latest: u8 },
    #[error("is malformed, or holds something that only a later release knows")]
    Malformed,
}

impl From<minicbor::decode::Error> for FormatError {
    fn from(_: minicbor::decode::Error) -> Self {
        Self::Malformed
    }
}

impl From<postcard::Error> for FormatError {
    fn from(_: postcard::Error) -> Self {
        Self::Malformed
    }
}

/// Adds the CBOR of `value` to `bytes`.
fn append(bytes: &mut Vec<u8>, value: &impl minicbor::Encode<()>) {
    // Writing plain data to memory cannot fail.
    _ = minicbor::encode(value, bytes);
}
