//! The status registers that have names: those of the channels that a mission can read.

use missionc_channels::Channel;

use crate::{Bank, Register, Value};

/// A named status register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StatusRegister {
    /// What it holds.
    pub channel: Channel,
    /// Its number.
    pub register: Register,
    /// The raw counts in 1 of what its name reads.
    pub scale: i32,
    /// The unit in which its name reads. It is empty for a plain number.
    pub unit: &'static str,
}

impl StatusRegister {
    /// Every one.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Channel::all().filter_map(Self::of_channel)
    }

    /// The one that holds `channel`.
    #[inline(always)]
    pub fn of_channel(channel: Channel) -> Option<Self> {
        let (info, place) = (channel.info(), channel.info().register?);
        let (scale, unit) = if place.is_whole {
            (1, "")
        } else {
            (place.scale, info.unit)
        };
        Some(Self {
            channel,
            register: Bank::Status.register(place.index)?,
            scale,
            unit,
        })
    }

    /// The one called `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::of_channel(Channel::named(name)?)
    }

    /// The one with this number.
    pub fn of(register: Register) -> Option<Self> {
        // The table is mostly in the order of the registers, which spares an expression the search.
        let likely = Channel::ALL.get(usize::from(register.index()));
        let is_it = |status: &Self| status.register == register;
        let likely = likely.and_then(|&channel| Self::of_channel(channel));
        likely.filter(is_it).or_else(|| Self::all().find(is_it))
    }

    /// A raw reading in its unit.
    pub(crate) fn scaled(self, raw: i32) -> Value {
        Value::whole(raw)
            .over(Value::whole(self.scale))
            .unwrap_or_default()
    }
}
