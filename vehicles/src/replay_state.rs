//! What lets a replay begin in the middle of a log.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// All that a working type has learnt, as bytes.
///
/// These bytes are no format. A log says which build wrote them, and every other build passes over
/// them, so a working type may change freely.
pub trait ReplayState {
    /// The bytes.
    fn save(&self) -> Vec<u8>;

    /// Takes such bytes back, and says whether they fitted.
    fn restore(&mut self, bytes: &[u8]) -> bool;
}

impl<T: Serialize + DeserializeOwned> ReplayState for T {
    fn save(&self) -> Vec<u8> {
        postcard::to_allocvec(self).unwrap_or_default()
    }

    fn restore(&mut self, bytes: &[u8]) -> bool {
        let Ok((restored, [])) = postcard::take_from_bytes(bytes) else {
            return false;
        };
        *self = restored;
        true
    }
}
