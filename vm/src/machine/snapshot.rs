//! Saving and restoring a machine.

use super::Machine;
use crate::Program;
use crate::image::{CRC, checked};

const SNAPSHOT_VERSION: u8 = 1;

/// Why a snapshot cannot be restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum RestoreError {
    #[error("the snapshot is damaged")]
    Damaged,
    #[error("the snapshot has format version {0}, and this build reads {SNAPSHOT_VERSION}")]
    Version(u8),
    #[error("the snapshot belongs to another mission")]
    OtherMission,
}

impl Machine {
    /// Room enough for any snapshot.
    pub const SNAPSHOT_BYTES: usize = 24 << 10;

    /// Writes the whole state into `buffer`, and gives the part used. A buffer
    /// of [`SNAPSHOT_BYTES`](Self::SNAPSHOT_BYTES) always suffices.
    pub fn save<'a>(&self, program: &Program, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
        let contents = (SNAPSHOT_VERSION, program.checksum(), self);
        let body = postcard::to_slice(&contents, buffer).ok()?;
        let (length, checksum) = (body.len(), CRC.checksum(body).to_le_bytes());
        *buffer.get_mut(length..)?.first_chunk_mut()? = checksum;
        buffer.get(..length.saturating_add(checksum.len()))
    }

    /// The machine that [`save`](Self::save) wrote.
    ///
    /// # Errors
    /// When the bytes are damaged, or were saved with another program.
    pub fn restore(program: &Program, snapshot: &[u8]) -> Result<Self, RestoreError> {
        let body = checked(snapshot).ok_or(RestoreError::Damaged)?;
        let (&version, contents) = body.split_first().ok_or(RestoreError::Damaged)?;
        if version != SNAPSHOT_VERSION {
            return Err(RestoreError::Version(version));
        }
        match postcard::take_from_bytes::<(u32, Self)>(contents) {
            Ok(((checksum, machine), [])) if checksum == program.checksum() => Ok(machine),
            Ok((_, [])) => Err(RestoreError::OtherMission),
            _ => Err(RestoreError::Damaged),
        }
    }
}
