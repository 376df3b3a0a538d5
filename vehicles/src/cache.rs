//! What takes too long to work out in a tick, kept for as long as the process lives.

use std::sync::{Mutex, PoisonError};

/// It has an entry for each profile that the process has met.
pub(crate) struct Cache<K, V: 'static>(Mutex<Vec<(K, &'static V)>>);

impl<K: PartialEq, V> Cache<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn get(&self, key: K, work_out: impl FnOnce() -> V) -> &'static V {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = entries.iter().find(|(known, _)| *known == key);
        known.map(|&(_, value)| value).unwrap_or_else(|| {
            let value = &*Box::leak(Box::new(work_out()));
            entries.push((key, value));
            value
        })
    }
}
