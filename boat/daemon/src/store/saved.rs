//! What a checkpoint holds. The order of the fields is its format.

use std::sync::OnceLock;

use missionc_autopilot::SavedLinkState;
use missionc_runtime::Checkpoint;
use missionc_shore::Hash;
use missionc_sim::Pose;
use serde::{Deserialize, Serialize};

const VERSION: u8 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Saved {
    pub mission: Hash,
    pub run: u64,
    pub tick: u64,
    /// Of the computer, when this was written.
    pub boot: Option<String>,
    pub arrivals: Vec<u16>,
    pub executive: Checkpoint,
    pub link_state: Option<SavedLinkState>,
    pub pose: Option<Pose>,
}

/// What tells this start of the computer from every other, where the system has such a thing.
pub(crate) fn this_boot() -> Option<&'static str> {
    static BOOT: OnceLock<Option<String>> = OnceLock::new();
    BOOT.get_or_init(|| std::fs::read_to_string("/proc/sys/kernel/random/boot_id").ok())
        .as_deref()
}

impl Saved {
    pub fn to_bytes(&self) -> Vec<u8> {
        // Writing plain data to memory cannot fail.
        postcard::to_allocvec(&(VERSION, self)).unwrap_or_default()
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        match bytes {
            [VERSION, rest @ ..] => {
                postcard::from_bytes(rest).map_err(|_| "its contents are malformed".to_owned())
            }
            [version, ..] => Err(format!(
                "it has format version {version}, and this build reads version {VERSION}"
            )),
            [] => Err("it is empty".to_owned()),
        }
    }
}
