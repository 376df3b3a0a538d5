//! Keeps the account of what the run has left undone.

use std::sync::Arc;

use missionc_formats::checkpoint as stored;
use missionc_runtime::{Event, Ledger, Plan};

use super::Onboard;

/// The status must fit one frame, and cross a slow radio.
const MOST_OMISSIONS: usize = 20;

pub(super) fn new(plan: &Arc<Plan>) -> Ledger {
    Ledger::new(plan.clone(), MOST_OMISSIONS)
}

impl Onboard {
    /// For the executive that has just been put in place.
    pub(super) fn open_ledger(&mut self) {
        self.ledger = new(self.recorder.executive().plan());
    }

    /// The same, for one that has been restored from a checkpoint.
    pub(super) fn restore_ledger(&mut self, saved: Option<stored::Ledger>) {
        self.open_ledger();
        match saved {
            Some(saved) => self.ledger.restore(&saved),
            None if self.recorder.header().tick == 0 => {}
            None => self.ledger.note_gap(
                self.run_time(),
                "an earlier release began this run, and kept no account of it",
            ),
        }
    }

    pub(super) fn enter_in_ledger(&mut self, events: &[Event]) {
        let (time, place) = (self.run_time(), self.recorder.executive().place());
        for &event in events {
            self.ledger.note(time, event, place);
        }
    }

    /// Of the latest tick, as the log gives it.
    fn run_time(&self) -> f64 {
        missionc_sim::seconds(self.recorder.header().tick.saturating_sub(1))
    }
}
