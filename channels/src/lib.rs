//! The one table of what a vehicle measures and works out: each channel's name, unit, scale and
//! register, and when it is stale.
//!
//! The compiler, the status registers, `status`, the log, the simulator, the report and the manual
//! all read this table. A new sensor is a row in `table.rs`, and a decoder in `boat/autopilot`.

#![no_std]
#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod row;
mod table;
mod values;

pub use row::{ChannelInfo, RegisterInfo, ScenarioKey, Source};
pub use table::{Channel, Visitor};
pub use values::ChannelValues;

impl Channel {
    /// The number of channels.
    pub const COUNT: usize = Self::ALL.len();

    /// Every channel.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.iter().copied()
    }

    /// The channel called `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|channel| channel.name().eq_ignore_ascii_case(name))
    }

    /// Its name in missions, logs and `status`.
    pub const fn name(self) -> &'static str {
        self.info().name
    }

    /// Whether an instrument's reading is used as it is.
    #[inline]
    pub const fn is_sensor(self) -> bool {
        matches!(self.info().source, Source::Sensor(..))
    }

    /// Whether it is an input of the executive, and so is in the log.
    pub const fn is_reading(self) -> bool {
        matches!(self.info().source, Source::Sensor(..) | Source::Navigation)
    }

    /// Whether a working instrument could read `value`. What is not a number never is plausible.
    pub fn is_plausible(self, value: f64) -> bool {
        match self.info().source {
            Source::Sensor(least, most) => (least..=most).contains(&value),
            _ => value.is_finite(),
        }
    }

    /// The channels that measure the surroundings, each with its key in a scenario.
    pub fn of_surroundings() -> impl Iterator<Item = (Self, ScenarioKey)> + Clone {
        Self::all().filter_map(|channel| Some((channel, channel.info().scenario?)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_rows_share_a_name_or_a_register() {
        let index = |channel: Channel| channel.info().register.map(|it| it.index);
        for channel in Channel::all() {
            assert_eq!(Channel::named(channel.name()), Some(channel));
            let sharers = Channel::all().filter(|&other| index(other) == index(channel));
            assert!(
                index(channel).is_none() || sharers.count() == 1,
                "{channel:?}"
            );
        }
    }

    #[test]
    fn what_a_scenario_sets_is_a_sensor_with_a_plausible_usual_value() {
        for (channel, key) in Channel::of_surroundings() {
            assert!(
                channel.is_sensor() && channel.is_plausible(key.usual),
                "{channel:?}"
            );
        }
    }
}
