//! The image: magic, format version, the mission in postcard, and a checksum.

mod expr;
mod instruction;
mod mission;
mod register;
mod value;

use alloc::vec::Vec;

use crate::frame::CRC;
pub use expr::{Comparison, Expr, Term};
pub use instruction::{Instruction, Setting};
pub use mission::{
    Boundary, Coordinates, Mission, Place, Routine, RoutineSymbols, Symbols, Trigger, Waypoint,
    WaypointSymbols,
};
pub use register::{Bank, Register};
pub use value::Value;

/// The most bytes in an image.
pub const IMAGE_BYTES: usize = 8 << 20;

/// The first byte starts no UTF-8 text, so an image is never taken for a source.
const MAGIC: [u8; 3] = [0x89, b'M', b'C'];

const HEADER_BYTES: usize = MAGIC.len() + 1;

/// The format that this build writes and reads.
pub const FORMAT_VERSION: u8 = 1;

/// Why bytes are not an image.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum ImageError {
    #[error("this is not a mission image")]
    NotAnImage,
    #[error("the image is larger than the limit of {} bytes", IMAGE_BYTES)]
    TooLarge,
    #[error("the image has format version {0}, and this build reads version {FORMAT_VERSION}")]
    Version(u8),
    #[error("the image is damaged or cut short: its checksum does not match")]
    Checksum,
    #[error("the image's contents are malformed")]
    Malformed,
}

/// Whether `bytes` start as an image does.
pub fn is_image(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

impl Mission {
    /// The mission's image.
    pub fn to_image(&self) -> Vec<u8> {
        let mut header = Vec::from(MAGIC);
        header.push(FORMAT_VERSION);
        // Writing plain data to memory cannot fail; an empty image would be refused.
        let mut image = postcard::to_extend(self, header).unwrap_or_default();
        image.extend(CRC.checksum(&image).to_le_bytes());
        image
    }
}

/// The mission in an image, and the image's checksum.
///
/// # Errors
/// When the image is damaged, or of another version.
pub fn decode(image: &[u8]) -> Result<(Mission, u32), ImageError> {
    let after_magic = image.strip_prefix(&MAGIC).ok_or(ImageError::NotAnImage)?;
    if image.len() > IMAGE_BYTES {
        return Err(ImageError::TooLarge);
    }
    let checked = checked(image).ok_or(ImageError::Checksum)?;
    match after_magic.first() {
        Some(&FORMAT_VERSION) => {}
        Some(&other) => return Err(ImageError::Version(other)),
        None => return Err(ImageError::Checksum),
    }
    let body = checked.get(HEADER_BYTES..).unwrap_or_default();
    match (postcard::take_from_bytes(body), image.last_chunk()) {
        (Ok((mission, [])), Some(&checksum)) => Ok((mission, u32::from_le_bytes(checksum))),
        _ => Err(ImageError::Malformed),
    }
}

/// `bytes` without the checksum that ends them, if it matches.
pub(crate) fn checked(bytes: &[u8]) -> Option<&[u8]> {
    let (body, checksum) = bytes.split_last_chunk()?;
    (CRC.checksum(body) == u32::from_le_bytes(*checksum)).then_some(body)
}
