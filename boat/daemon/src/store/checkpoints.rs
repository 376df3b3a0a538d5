//! Writes checkpoints on a thread of its own. Of those that wait, only the latest is written.

use std::io;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::{Slots, lock};

/// How long a reply to the shore, or a shutdown, waits for the disk.
const PATIENCE: Duration = Duration::from_secs(3);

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
        let work = move || loop {
            theirs.write_next(&mut slots);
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

    /// Waits for what has been queued. Not for the ticking thread.
    pub fn settle(&self) {
        let queue = lock(&self.0.0);
        let ticket = queue.issued;
        drop(
            self.0
                .1
                .wait_timeout_while(queue, PATIENCE, |queue| queue.settled < ticket),
        );
    }

    fn write_next(&self, slots: &mut Slots) {
        let (mutex, changed) = &*self.0;
        let mut queue = changed
            .wait_while(lock(mutex), |queue| queue.waiting.is_none())
            .unwrap_or_else(PoisonError::into_inner);
        let (record, ticket) = (queue.waiting.take().unwrap_or_default(), queue.issued);
        let is_vital = std::mem::take(&mut queue.is_vital) || queue.is_stale;
        drop(queue);
        // A vital one goes in both slots, so that damage to one cannot bring back the past.
        let result = (0..=u8::from(is_vital)).try_for_each(|_| slots.write(&record));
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
    }
}
