//! The register file.

use missionc_channels::Channel;

use crate::{Bank, Register, StatusRegister, TICKS_A_SECOND, Value};

const SECOND: i64 = TICKS_A_SECOND as i64;

/// The 256 registers, and the mission time that timers and clocks run on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RegisterFile {
    /// Mission time in ticks.
    pub(super) now: i64,
    /// For each timer and clock, the tick at which it reads zero. Each so keeps
    /// the phase it was set in, and none needs updating as time passes.
    pub(super) zero_at: [i64; 32],
    /// The other registers, in rows because `Default` stops at arrays of 32.
    stored: [[i32; 32]; 7],
}

impl RegisterFile {
    /// The number of the first register that is no timer or clock.
    pub(super) const FIRST_STORED: u8 = Bank::Counter.first();

    /// The value of a register.
    #[inline]
    pub fn read(&self, register: Register) -> i32 {
        let Some(&zero_at) = self.zero_at.get(usize::from(register.0)) else {
            return self.stored(register);
        };
        if register.0 >= Bank::Clock.first() {
            return i32::try_from(self.now.saturating_sub(zero_at).div_euclid(SECOND))
                .unwrap_or(i32::MAX);
        }
        let left = if zero_at > self.now {
            zero_at.abs_diff(self.now)
        } else {
            0
        };
        i32::try_from(left.div_ceil(TICKS_A_SECOND.into())).unwrap_or(i32::MAX)
    }

    /// The value of one that is no timer or clock.
    #[inline]
    pub(crate) fn stored(&self, register: Register) -> i32 {
        let stored = self.stored.as_flattened().get(stored_index(register));
        stored.copied().unwrap_or_default()
    }

    /// Records a reading, in the register's raw counts.
    #[inline(always)]
    pub fn set_status(&mut self, channel: Channel, raw: i32) {
        if let Some(status) = StatusRegister::of_channel(channel) {
            self.store(status.register, raw);
        }
    }

    /// The raw count in a channel's register. It is 0 if the channel has none.
    #[inline(always)]
    pub fn status(&self, channel: Channel) -> i32 {
        StatusRegister::of_channel(channel).map_or(0, |status| self.stored(status.register))
    }

    /// Writes a general register on behalf of an external program. Other banks are refused.
    #[must_use]
    pub fn set_general(&mut self, register: Register, value: i32) -> bool {
        let allowed = register.bank() == Bank::General;
        if allowed {
            self.store(register, value);
        }
        allowed
    }

    /// Mission time in ticks.
    pub fn now(&self) -> i64 {
        self.now
    }

    pub(super) fn advance(&mut self) {
        self.now = self.now.saturating_add(1);
    }

    pub(super) fn write(&mut self, register: Register, value: Value) {
        match self.zero_at.get_mut(usize::from(register.0)) {
            Some(zero_at) if register.bank() == Bank::Timer => {
                *zero_at = self.now.saturating_add(value.ticks(crate::TICKS_A_SECOND));
            }
            Some(zero_at) => *zero_at = self.now.saturating_sub(value.ticks(crate::TICKS_A_SECOND)),
            None => self.store(register, value.rounded()),
        }
    }

    #[inline]
    pub(super) fn store(&mut self, register: Register, value: i32) {
        if let Some(slot) = self
            .stored
            .as_flattened_mut()
            .get_mut(stored_index(register))
        {
            *slot = value;
        }
    }
}

fn stored_index(register: Register) -> usize {
    usize::from(register.0.wrapping_sub(RegisterFile::FIRST_STORED))
}
