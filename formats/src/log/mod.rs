//! The log, version 2: a run of blocks, each a frame.
//!
//! A block is `ML`, the version, a [`BlockHeader`] and its records. Each record is a CBOR byte string
//! with a [`Record`] in it, so a reader can pass over one that it does not know. A block that begins
//! with a [`Begin`] needs nothing before it, so the oldest part of a log can be thrown away.

mod record;
mod steps;

use alloc::vec::Vec;

use minicbor::bytes::ByteSlice;
use minicbor::{Decode, Decoder, Encode};

use crate::frame::{CRC, frame};
use crate::{FormatError, append, v1};
pub use record::{Begin, Column, Command, Event, Level, Origin, Record};
pub use steps::{Counts, Steps};

const MAGIC: [u8; 2] = *b"ML";
/// The version that this build writes.
pub const VERSION: u8 = 2;

/// Where a block belongs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode)]
#[cbor(map)]
pub struct BlockHeader {
    /// Counted from 0 at the last [`Begin`].
    #[n(0)]
    pub number: u64,
    /// What lets it be read although a block before it is lost. Version 1 did not say.
    #[n(1)]
    pub anchor: Option<Anchor>,
}

/// A block's place in a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(map)]
pub struct Anchor {
    /// The run.
    #[n(0)]
    pub run: u64,
    /// The ticks that it had had.
    #[n(1)]
    pub tick: u64,
    /// The [`layout`] of its ticks.
    #[n(2)]
    pub layout: u32,
}

/// A checksum of the columns, which tells whether one block's [`Begin`] serves to read another.
pub fn layout(columns: &[Column]) -> u32 {
    let mut bytes = Vec::new();
    append(&mut bytes, &columns);
    CRC.checksum(&bytes)
}

/// A block that is being written.
pub struct BlockWriter {
    bytes: Vec<u8>,
    header_bytes: usize,
}

impl BlockWriter {
    /// A block with no records yet.
    pub fn new(header: BlockHeader) -> Self {
        let mut bytes = [&MAGIC[..], &[VERSION]].concat();
        append(&mut bytes, &header);
        Self {
            header_bytes: bytes.len(),
            bytes,
        }
    }

    /// Adds a record.
    pub fn add(&mut self, record: &Record) {
        let mut item = Vec::new();
        append(&mut item, record);
        append(&mut self.bytes, &<&ByteSlice>::from(item.as_slice()));
    }

    /// The bytes of its records.
    pub fn record_bytes(&self) -> usize {
        self.bytes.len() - self.header_bytes
    }

    /// Its frame.
    pub fn finish(self) -> Vec<u8> {
        frame(&self.bytes)
    }
}

/// The records of a block of any version so far. Those of a later release come as `Ok(None)`.
pub struct Records<'a>(Source<'a>);

enum Source<'a> {
    Latest(Decoder<'a>),
    First(v1::Records<'a>),
}

/// Opens the payload of a frame, unless that is no block.
///
/// # Errors
/// When it is malformed, or of a later version.
pub fn read_block(payload: &[u8]) -> Result<Option<(BlockHeader, Records<'_>)>, FormatError> {
    let (header, source) = match payload.strip_prefix(&MAGIC) {
        None => return Ok(None),
        Some([VERSION, rest @ ..]) => {
            let mut decoder = Decoder::new(rest);
            (decoder.decode()?, Source::Latest(decoder))
        }
        Some([1, rest @ ..]) => {
            let (number, records) = v1::block(rest)?;
            (
                BlockHeader {
                    number,
                    anchor: None,
                },
                Source::First(records),
            )
        }
        Some(&[found, ..]) => {
            return Err(FormatError::Version {
                found,
                latest: VERSION,
            });
        }
        Some([]) => return Err(FormatError::Malformed),
    };
    Ok(Some((header, Records(source))))
}

impl Records<'_> {
    /// The next record, or `None` at the end of the block.
    pub fn read(&mut self) -> Option<Result<Option<Record>, FormatError>> {
        match &mut self.0 {
            Source::First(records) => Some(records.read()?.map(Some)),
            Source::Latest(decoder) if decoder.position() == decoder.input().len() => None,
            Source::Latest(decoder) => Some(match decoder.bytes().and_then(minicbor::decode) {
                Err(error) if error.is_unknown_variant() => Ok(None),
                record => record.map(Some).map_err(FormatError::from),
            }),
        }
    }
}
