//! Keeps what takes too long to work out in a tick, for the few profiles that were used last.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

/// A boat has one profile, so its entry is never dropped.
const MOST_ENTRIES: usize = 4;

pub(crate) struct Cache<K, V>(Mutex<VecDeque<(K, V)>>);

impl<K: PartialEq, V: Clone> Cache<K, V> {
    pub const fn new() -> Self {
        Self(Mutex::new(VecDeque::new()))
    }

    pub fn get(&self, key: K, work_out: impl FnOnce() -> V) -> V {
        let mut entries = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let place = entries.iter().position(|(known, _)| *known == key);
        let known = place.and_then(|place| entries.remove(place));
        let (key, value) = known.unwrap_or_else(|| (key, work_out()));
        entries.truncate(MOST_ENTRIES - 1);
        entries.push_front((key, value.clone()));
        value
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn it_keeps_what_is_in_use_and_frees_the_rest() {
        let cache = Cache::new();
        let [kept, dropped] = [0, 1].map(|key| Arc::downgrade(&cache.get(key, || Arc::new(key))));
        for key in 2..20 {
            cache.get(0, || Arc::new(-1));
            cache.get(key, || Arc::new(key));
        }
        assert_eq!(
            (kept.upgrade(), dropped.upgrade()),
            (Some(Arc::new(0)), None)
        );
    }
}
