//! Files that the programs write.

use std::sync::Arc;

use missionc_compiler::listing;
use missionc_formats::frame::{Deframer, frame};
use missionc_formats::log::read_block;
use missionc_logbook::{LogReader, Replay};
use missionc_runtime::Plan;
use missionc_sim::Scenario;

use crate::Target;
use crate::project::{files, images, sail};

/// An image without its checksum.
pub const IMAGE: Target = Target {
    seeds: || {
        let unchecked = |image: Vec<u8>| image[..image.len() - 4].to_vec();
        images().into_iter().map(unchecked).collect()
    },
    run: |bytes| {
        let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(bytes);
        let Ok(plan) = Plan::load(&[bytes, &checksum.to_le_bytes()].concat(), None) else {
            return false;
        };
        listing(plan.program());
        sail(Arc::new(plan), &Scenario::default());
        true
    },
};

/// A block without its frame. One that begins midway, or after a restart, holds a checkpoint too.
pub const LOG: Target = Target {
    seeds: || {
        let blocks = files("log")
            .into_iter()
            .flat_map(|log| Deframer::new(log.len()).feed(&log));
        let is_beginning = |block: &Vec<u8>| matches!(read_block(block), Ok(Some((header, _))) if header.number == 0);
        blocks.filter(is_beginning).collect()
    },
    run: |bytes| {
        let (mut reader, mut replay) = (LogReader::default(), Replay::default());
        let fed = reader.feed(&[&frame(bytes), bytes].concat(), &mut |entry| {
            replay.handle(entry)
        });
        fed.is_ok() && reader.totals().blocks > 0
    },
};
