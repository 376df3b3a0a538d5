//! A tick's values, stored as steps from the tick before.

use alloc::vec::Vec;

use crate::FormatError;

/// A whole number for each column that has a value in a tick.
pub type Counts = Vec<Option<i64>>;

/// The last value of each column in this block. Every block starts again from zeros.
///
/// Each column of a tick is a zigzag varint: 0 if it has no value, and otherwise its step from the
/// last value that it had. Steps from 0 up are stored one higher.
#[derive(Default)]
pub struct Steps(Vec<i64>);

impl Steps {
    /// The bytes of a tick.
    pub fn pack(&mut self, counts: &[Option<i64>]) -> Vec<u8> {
        self.0.resize(counts.len(), 0);
        let step = |(last, count): (&mut i64, &Option<i64>)| match count
            .map(|count| count.wrapping_sub(core::mem::replace(last, count)))
        {
            Some(step @ 0..) => step.saturating_add(1),
            step => step.unwrap_or_default(),
        };
        let steps = self.0.iter_mut().zip(counts).map(step);
        steps.fold(Vec::with_capacity(2 * counts.len()), |bytes, step| {
            postcard::to_extend(&step, bytes).unwrap_or_default()
        })
    }

    /// The values in such bytes.
    ///
    /// # Errors
    /// When they end in the middle of a number.
    pub fn unpack(&mut self, mut bytes: &[u8]) -> Result<Counts, FormatError> {
        let mut steps = Vec::new();
        while !bytes.is_empty() {
            let step;
            (step, bytes) = postcard::take_from_bytes(bytes)?;
            steps.push(step);
        }
        Ok(self.take(&steps))
    }

    pub(crate) fn take(&mut self, steps: &[i64]) -> Counts {
        self.0.resize(steps.len(), 0);
        let count = |(last, &step): (&mut i64, &i64)| {
            *last = last.wrapping_add(step - i64::from(step > 0));
            (step != 0).then_some(*last)
        };
        self.0.iter_mut().zip(steps).map(count).collect()
    }
}
