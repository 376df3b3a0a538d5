//! When to write a checkpoint and the log.

use missionc_formats::checkpoint::Checkpoint;
use missionc_runtime::State;

use super::{Onboard, SECOND};
use crate::store::{Checkpoints, Logs, this_boot};

/// Ticks between writes when the state has changed, and when it has not.
const SOONEST: u64 = SECOND;
const LATEST: u64 = 10 * SECOND;

pub(crate) struct Records {
    pub checkpoints: Checkpoints,
    pub logs: Logs,
    /// Whether the state has changed since the last checkpoint.
    pub(super) has_news: bool,
    written_at: u64,
    /// Of the log, since it last began anew; and in the block that it did so with.
    bytes_logged: u64,
    beginning_bytes: u64,
}

impl Records {
    pub fn new(checkpoints: Checkpoints, logs: Logs) -> Self {
        Self {
            checkpoints,
            logs,
            has_news: false,
            written_at: 0,
            bytes_logged: 0,
            beginning_bytes: 0,
        }
    }
}

impl Onboard {
    pub(super) fn keep_records(&mut self) {
        let (age, state) = (
            self.ticks - self.records.written_at,
            self.recorder.executive().state(),
        );
        let is_vital = self.processes.has_unrecorded();
        if is_vital
            || self.records.has_news && age >= SOONEST
            || age >= LATEST && state != State::Idle
        {
            self.write_records(is_vital);
        } else if self.recorder.is_full() {
            self.write_log();
        }
        let (ticket, is_safe) = self.records.checkpoints.settled();
        self.processes.release(ticket, is_safe);
    }

    /// `is_vital` is for a step that a restart must never undo.
    pub fn write_records(&mut self, is_vital: bool) {
        (self.records.written_at, self.records.has_news) = (self.ticks, false);
        self.write_log();
        let Some(mission) = &self.mission else { return };
        let saved = Checkpoint {
            mission: mission.hash.0,
            run: self.recorder.header().run,
            tick: self.recorder.header().tick,
            boot: this_boot().map(str::to_owned),
            arrivals: self.arrivals.iter().copied().collect(),
            progress: self
                .recorder
                .executive()
                .checkpoint(self.processes.has_background()),
            link_state: self.link.saved_state(),
            simulated_pose: self.link.pose(),
            ledger: Some(self.ledger.save()),
        };
        self.processes
            .record(self.records.checkpoints.submit(saved.to_bytes(), is_vital));
    }

    pub fn write_log(&mut self) {
        let Some(block) = self.recorder.poll_block() else {
            return;
        };
        let (records, length) = (&mut self.records, block.bytes.len() as u64);
        if block.is_beginning {
            (records.bytes_logged, records.beginning_bytes) = (0, length);
        }
        records.bytes_logged += length;
        // A file can end only where the log begins anew, which costs a copy of the image.
        let is_long =
            records.bytes_logged >= (records.logs.file_bytes / 4).max(3 * records.beginning_bytes);
        if !records.logs.append(block) || is_long {
            self.recorder.begin_anew();
        }
    }
}
