//! Lines on standard error, which may be a pipe that nobody reads.

use std::io::{self, Write};
use std::sync::mpsc::{self, SyncSender};
use std::time::Duration;

use missionc_input::typography::printable;

const MOST_WAITING: usize = 256;

enum Job {
    Line(String),
    Tell(SyncSender<()>),
}

#[derive(Clone)]
pub(crate) struct Console(SyncSender<Job>);

impl Console {
    pub fn new() -> io::Result<Self> {
        let (sender, jobs) = mpsc::sync_channel(MOST_WAITING);
        let print = move || {
            for job in jobs {
                match job {
                    Job::Line(line) => {
                        _ = io::stderr().write_all((printable(&line) + "\n").as_bytes())
                    }
                    Job::Tell(waiter) => _ = waiter.send(()),
                }
            }
        };
        std::thread::Builder::new()
            .name("console".into())
            .spawn(print)?;
        Ok(Self(sender))
    }

    /// A line that finds the queue full is dropped.
    pub fn say(&self, line: impl Into<String>) {
        _ = self.0.try_send(Job::Line(line.into()));
    }

    /// Waits a moment for what has been said to be printed.
    pub fn flush(&self) {
        let (waiter, done) = mpsc::sync_channel(1);
        if self.0.try_send(Job::Tell(waiter)).is_ok() {
            _ = done.recv_timeout(Duration::from_millis(500));
        }
    }
}
