//! Gathers an upload on the boat.

use missionc_vm::limits::IMAGE_BYTES;

use crate::{Hash, Reply};

const DISPLACED: &str = "another upload has begun, or missiond has restarted; upload again";

/// The one upload that is under way. It outlasts sessions, so that a lost link resumes it.
#[derive(Default)]
pub struct Inbox {
    /// The hash and size that were offered.
    offer: Option<(Hash, usize)>,
    bytes: Vec<u8>,
}

impl Inbox {
    /// Begins an upload, or takes up the same one again.
    pub fn offer(&mut self, hash: Hash, size: u32) -> Reply {
        let offer = Some((hash, size as usize));
        if size as usize > IMAGE_BYTES {
            return Reply::Refused(format!(
                "the image is larger than the limit of {IMAGE_BYTES} bytes"
            ));
        }
        if self.offer != offer {
            *self = Self {
                offer,
                bytes: Vec::new(),
            };
        }
        Reply::Have(self.bytes.len() as u32)
    }

    /// Takes the next chunk. One that is not the next changes nothing.
    pub fn chunk(&mut self, tag: [u8; 4], offset: u32, bytes: &[u8]) -> Reply {
        let Some((_, size)) = self.offer.filter(|(hash, _)| hash.tag() == tag) else {
            return Reply::Refused(DISPLACED.to_owned());
        };
        if offset as usize == self.bytes.len() {
            self.bytes
                .extend(bytes.iter().take(size - self.bytes.len()));
        }
        Reply::Have(self.bytes.len() as u32)
    }

    /// The image, if all of it is here and it has this hash.
    ///
    /// # Errors
    /// The reason to refuse with.
    pub fn take(&mut self, hash: Hash) -> Result<Vec<u8>, String> {
        let (_, size) = self
            .offer
            .filter(|&(offered, _)| offered == hash)
            .ok_or(DISPLACED)?;
        if self.bytes.len() < size {
            return Err(format!(
                "only {} of the image's {size} bytes have come",
                self.bytes.len()
            ));
        }
        let image = std::mem::take(self).bytes;
        (Hash::of(&image) == hash)
            .then_some(image)
            .ok_or("the image does not have the hash that was offered".to_owned())
    }
}
