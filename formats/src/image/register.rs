//! The names and numbers of the 256 registers.

use core::fmt;

use serde::{Deserialize, Serialize};

/// A register, by its number `$0` to `$255`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Register(pub u8);

/// A run of registers that behave alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bank {
    /// Counts seconds down to zero.
    Timer,
    /// Counts seconds up.
    Clock,
    /// Counted by the mission.
    Counter,
    /// Written by the runtime.
    Status,
    /// Shared with external programs.
    General,
}

impl Bank {
    /// Every bank, in the order of their numbers.
    pub const ALL: [Self; 5] = [
        Self::Timer,
        Self::Clock,
        Self::Counter,
        Self::Status,
        Self::General,
    ];

    #[inline]
    const fn layout(self) -> (char, u8, u8) {
        match self {
            Self::Timer => ('t', 0, 16),
            Self::Clock => ('k', 16, 16),
            Self::Counter => ('c', 32, 32),
            Self::Status => ('i', 64, 128),
            Self::General => ('g', 192, 64),
        }
    }

    /// The letter that its registers' names start with.
    #[inline]
    pub const fn letter(self) -> char {
        self.layout().0
    }

    /// The number of its first register.
    #[inline]
    pub const fn first(self) -> u8 {
        self.layout().1
    }

    /// How many registers it has.
    #[inline]
    pub const fn size(self) -> u8 {
        self.layout().2
    }

    /// What one of its registers is called.
    pub const fn noun(self) -> &'static str {
        match self {
            Self::Timer => "timer",
            Self::Clock => "clock",
            Self::Counter => "counter",
            Self::Status => "status register",
            Self::General => "general register",
        }
    }

    /// The register at `index` in this bank.
    #[inline]
    pub fn register(self, index: u8) -> Option<Register> {
        (index < self.size()).then(|| Register(self.first().saturating_add(index)))
    }

    /// Its registers, in order.
    pub fn registers(self) -> impl Iterator<Item = Register> {
        (0..self.size()).filter_map(move |index| self.register(index))
    }

    /// The bank that a name such as `t3` or `T99` belongs to, whether or not it has that many.
    pub fn of_name(name: &str) -> Option<Self> {
        let (letter, digits) = name.split_at_checked(1)?;
        let is_index = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        let has_letter =
            |bank: &Self| letter.starts_with(|c: char| c.eq_ignore_ascii_case(&bank.letter()));
        Self::ALL.into_iter().find(has_letter).filter(|_| is_index)
    }
}

impl Register {
    /// The register called `t3`, `G21` or `$213`.
    pub fn named(name: &str) -> Option<Self> {
        match name.strip_prefix('$') {
            Some(number) => number.parse().ok().map(Self),
            None => Bank::of_name(name)?.register(name.get(1..)?.parse().ok()?),
        }
    }

    /// The bank it belongs to.
    #[inline]
    pub fn bank(self) -> Bank {
        let holds = |bank: &Bank| bank.first() <= self.0;
        Bank::ALL.into_iter().rfind(holds).unwrap_or(Bank::Timer)
    }

    /// Its index within its bank.
    #[inline]
    pub fn index(self) -> u8 {
        self.0.saturating_sub(self.bank().first())
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.bank().letter(), self.index())
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn names_and_numbers_agree() {
        for (name, number) in [
            ("t0", 0),
            ("K0", 16),
            ("c31", 63),
            ("i127", 191),
            ("g21", 213),
        ] {
            assert_eq!(Register::named(name), Some(Register(number)));
        }
        for register in (0..=255).map(Register) {
            assert_eq!(Register::named(&register.to_string()), Some(register));
        }
        for name in ["t16", "$256", "g", "g+1", "x1", "é1"] {
            assert_eq!(Register::named(name), None, "{name}");
        }
    }
}
