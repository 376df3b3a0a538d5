//! Writes checkpoints on a thread of its own. Of those that wait, only the latest is written.

use std::io;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::{Slots, lock};

/// How long a reply to the shore, or a shutdown, waits for the disk.
const PATIENCE: Duration = Duration::from_secs(3);
/// How often a vital record is tried again. An idle boat writes no other that would take its place.
const RETRY: Duration = Duration::from_secs(2);

#[derive(Default)]
struct Queue {
    waiting: Option<Vec<u8>>,
    /// Whether going back to an older checkpoint would do harm, as by repeating a program.
    is_vital: bool,
    issued: u64,
    settled: u64,
    /// Whether the disk holds a checkpoint from before a vital one.
    is_stale: bool,
    trouble: Option<String>,
}

#[derive(Clone, Default)]
pub(crate) struct Checkpoints(Arc<(Mutex<Queue>, Condvar)>);

impl Checkpoints {
    pub fn new(mut slots: Slots) -> io::Result<Self> {
        let ours = Self::default();
        let theirs = ours.clone();
        let mut unwritten = None;
        let work = move || loop {
            unwritten = theirs.write_next(&mut slots, unwritten.take());
        };
        std::thread::Builder::new()
            .name("checkpoints".into())
            .spawn(work)?;
        Ok(ours)
    }

    /// Queues a record, and gives its ticket.
    pub fn submit(&self, record: Vec<u8>, is_vital: bool) -> u64 {
        let mut queue = lock(&self.0.0);
        (queue.waiting, queue.is_vital, queue.issued) =
            (Some(record), queue.is_vital || is_vital, queue.issued + 1);
        self.0.1.notify_all();
        queue.issued
    }

    /// The latest ticket that is done with, and whether a restart would now be safe.
    pub fn settled(&self) -> (u64, bool) {
        let queue = lock(&self.0.0);
        (queue.settled, !queue.is_stale)
    }

    pub fn trouble(&self) -> Option<String> {
        lock(&self.0.0).trouble.clone()
    }

    /// Waits for what has been queued, and says why if it is not on the disk. Not for the ticking thread.
    pub fn settle(&self) -> Option<String> {
        let queue = lock(&self.0.0);
        let ticket = queue.issued;
        let (queue, _) = (self.0.1)
            .wait_timeout_while(queue, PATIENCE, |queue| queue.settled < ticket)
            .unwrap_or_else(PoisonError::into_inner);
        if queue.settled < ticket {
            return Some(
                "the disk has not taken the checkpoint yet, so a restart may go back to an old one"
                    .to_owned(),
            );
        }
        queue.trouble.clone()
    }

    /// Writes the record that waits, or else the `unwritten` one. Gives it back if it must be tried again.
    fn write_next(&self, slots: &mut Slots, unwritten: Option<Vec<u8>>) -> Option<Vec<u8>> {
        let (mutex, changed) = &*self.0;
        let (mut queue, _) = changed
            .wait_timeout_while(lock(mutex), RETRY, |queue| queue.waiting.is_none())
            .unwrap_or_else(PoisonError::into_inner);
        let (record, ticket) = (queue.waiting.take().or(unwritten)?, queue.issued);
        let is_vital = std::mem::take(&mut queue.is_vital) || queue.is_stale;
        drop(queue);
        let result = if is_vital {
            slots.write_both(&record)
        } else {
            slots.write(&record)
        };
        let is_stale = result.is_err() && is_vital && slots.erase().is_err();
        let effect = if is_stale {
            "a restart would go back to an old one"
        } else {
            "a restart may not resume the mission"
        };
        let trouble = result
            .err()
            .map(|error| format!("the checkpoint cannot be written ({error}), so {effect}"));
        let mut queue = lock(mutex);
        (queue.settled, queue.is_stale, queue.trouble) = (ticket, is_stale, trouble);
        changed.notify_all();
        is_stale.then_some(record)
    }
}
