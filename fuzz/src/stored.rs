//! Files that the programs write.

use std::sync::Arc;

use missionc_compiler::listing;
use missionc_framing::{Deframer, frame};
use missionc_logbook::Replay;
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
        blocks.filter(|block| block[3] == 0).collect()
    },
    run: |bytes| {
        let mut replay = Replay::default();
        let is_read = replay
            .feed(&[&frame(bytes), bytes].concat(), &mut |_| {})
            .is_ok();
        is_read && replay.totals().blocks > 0
    },
};
