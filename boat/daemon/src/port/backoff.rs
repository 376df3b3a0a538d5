//! The wait between tries to open something.

use std::time::Duration;

use tokio::time::{Instant, sleep};

const SHORTEST: Duration = Duration::from_millis(200);
/// A boat waits adrift, so this is short.
const LONGEST: Duration = Duration::from_secs(3);
/// A try that lasts this long had worked.
const SUCCESS: Duration = Duration::from_secs(4);

pub(crate) struct Backoff {
    next: Duration,
    tried_at: Instant,
}

impl Backoff {
    pub fn new() -> Self {
        Self {
            next: SHORTEST,
            tried_at: Instant::now(),
        }
    }

    pub async fn wait(&mut self) {
        let wait = if self.tried_at.elapsed() >= SUCCESS {
            SHORTEST
        } else {
            self.next
        };
        sleep(wait).await;
        (self.next, self.tried_at) = ((wait * 2).min(LONGEST), Instant::now());
    }
}
