//! Frames for radio links and for files: a payload and its CRC-32, in COBS, between zeros.
//!
//! No frame holds a zero, so a reader finds its place again after any damage.

use alloc::vec::Vec;

pub(crate) static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);

/// The frame that carries `payload`.
pub fn frame(payload: &[u8]) -> Vec<u8> {
    cobs::encode_vec_including_sentinels(&[payload, &CRC.checksum(payload).to_le_bytes()].concat())
}

/// Bytes between two zeros that are no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damage;

/// Takes a stream apart into payloads.
pub struct Deframer {
    pending: Vec<u8>,
    longest: usize,
}

impl Deframer {
    /// A frame of more than `longest` bytes counts as damage, and takes no more memory than that.
    pub fn new(longest: usize) -> Self {
        Self {
            pending: Vec::new(),
            longest,
        }
    }

    /// Takes one byte, and gives what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Result<Vec<u8>, Damage>> {
        if byte != 0 {
            if self.pending.len() <= self.longest {
                self.pending.push(byte);
            }
            return None;
        }
        let encoded =
            Some(core::mem::take(&mut self.pending)).filter(|encoded| !encoded.is_empty())?;
        Some(
            (encoded.len() <= self.longest)
                .then(|| unwrap(encoded))
                .flatten()
                .ok_or(Damage),
        )
    }

    /// Whether a frame has begun and not ended.
    pub fn is_in_frame(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Takes bytes, and gives the sound payloads that they complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Vec<u8>> {
        bytes
            .iter()
            .filter_map(|&byte| self.push(byte)?.ok())
            .collect()
    }
}

fn unwrap(mut bytes: Vec<u8>) -> Option<Vec<u8>> {
    let length = cobs::decode_in_place(&mut bytes).ok()?;
    let (payload, checksum) = bytes.get(..length)?.split_last_chunk()?;
    let length =
        (CRC.checksum(payload) == u32::from_le_bytes(*checksum)).then_some(payload.len())?;
    bytes.truncate(length);
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_costs_only_the_frame_that_it_hits() {
        let payload: Vec<u8> = (0..600).map(|index| (index % 256) as u8).collect();
        let whole = frame(&payload);
        for index in 1..whole.len() - 1 {
            let mut flipped = whole.clone();
            flipped[index] ^= 0x10;
            for damaged in [&flipped[..], &whole[..index]] {
                let stream = [damaged, &whole].concat();
                assert_eq!(
                    Deframer::new(1000).feed(&stream),
                    core::slice::from_ref(&payload),
                    "{index}"
                );
            }
        }
    }

    #[test]
    fn an_endless_frame_is_not_kept() {
        let mut deframer = Deframer::new(100);
        assert!(deframer.feed(&[7; 100_000]).is_empty() && deframer.pending.len() <= 101);
        assert_eq!(deframer.feed(&frame(b"next")), [b"next"]);
    }
}
