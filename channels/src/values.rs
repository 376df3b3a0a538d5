//! A value for each channel that has one.

use crate::Channel;

/// A value for each channel that has one.
#[derive(Clone, Copy, Debug)]
pub struct ChannelValues([f64; Channel::COUNT]);

impl Default for ChannelValues {
    fn default() -> Self {
        // NaN stands for "none", which halves the bytes that every tick moves about.
        Self([f64::NAN; Channel::COUNT])
    }
}

impl ChannelValues {
    /// A channel's value, which is always finite.
    #[inline]
    pub fn get(&self, channel: Channel) -> Option<f64> {
        self.0
            .get(channel as usize)
            .copied()
            .filter(|it| it.is_finite())
    }

    /// Gives a channel a value, or with `None` takes its value away.
    #[inline]
    pub fn set(&mut self, channel: Channel, value: impl Into<Option<f64>>) {
        if let Some(slot) = self.0.get_mut(channel as usize) {
            *slot = value.into().unwrap_or(f64::NAN);
        }
    }

    /// The channels that have a value.
    pub fn iter(&self) -> impl Iterator<Item = (Channel, f64)> {
        Channel::all().filter_map(|channel| Some((channel, self.get(channel)?)))
    }
}

impl PartialEq for ChannelValues {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl FromIterator<(Channel, f64)> for ChannelValues {
    fn from_iter<I: IntoIterator<Item = (Channel, f64)>>(given: I) -> Self {
        let mut values = Self::default();
        given
            .into_iter()
            .for_each(|(channel, value)| values.set(channel, value));
        values
    }
}
