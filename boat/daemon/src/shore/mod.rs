//! The boat's end of the shore link. Nothing here runs on the ticking thread but errands.

mod listen;
mod service;

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use crate::onboard::Onboard;
pub(crate) use listen::Listeners;
pub(crate) use service::Service;

/// Something for the ticking thread to do between two ticks.
pub(crate) type Errand = Box<dyn FnOnce(&mut Onboard) + Send>;

/// Hands errands to the ticking thread.
#[derive(Clone)]
pub(crate) struct Errands(SyncSender<Errand>);

impl Errands {
    pub fn new() -> (Self, Receiver<Errand>) {
        let (sender, receiver) = mpsc::sync_channel(4);
        (Self(sender), receiver)
    }

    /// Has `errand` run, and waits for its result.
    fn run<T: Send + 'static>(
        &self,
        errand: impl FnOnce(&mut Onboard) -> T + Send + 'static,
    ) -> Result<T, String> {
        let (sender, result) = mpsc::sync_channel(1);
        let is_sent = self
            .0
            .send(Box::new(move |onboard| {
                _ = sender.try_send(errand(onboard))
            }))
            .is_ok();
        let result = is_sent.then(|| result.recv_timeout(Duration::from_secs(30)).ok());
        result
            .flatten()
            .ok_or_else(|| "missiond is shutting down".to_owned())
    }
}
