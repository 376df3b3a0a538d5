//! The number that expressions work in.

use core::fmt;

/// A number in millionths, which saturates at the ends of a register's range.
///
/// Registers hold integers. The fraction lets `g0 * 0.01m/s` and a scaled
/// sensor reading be worked out without floats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(i64);

impl Value {
    /// Millionths in one.
    pub const SCALE: i64 = 1_000_000;
    const LOWEST: i64 = i32::MIN as i64 * Self::SCALE;
    const HIGHEST: i64 = i32::MAX as i64 * Self::SCALE;

    /// A whole number.
    #[inline]
    pub fn whole(number: i32) -> Self {
        Self(i64::from(number).saturating_mul(Self::SCALE))
    }

    /// A number of millionths.
    #[inline]
    pub fn from_millionths(millionths: i64) -> Self {
        Self(millionths.clamp(Self::LOWEST, Self::HIGHEST))
    }

    /// The value in millionths.
    #[inline]
    pub fn millionths(self) -> i64 {
        self.0
    }

    /// Whether it counts as true.
    #[inline]
    pub fn is_true(self) -> bool {
        self.0 != 0
    }

    /// The nearest integer; halves go away from zero.
    #[inline]
    pub fn rounded(self) -> i32 {
        let half = self.0.signum().saturating_mul(Self::SCALE / 2);
        i32::try_from(self.0.saturating_add(half) / Self::SCALE).unwrap_or_default()
    }

    /// The value without its fraction.
    #[inline]
    pub fn truncated(self) -> Self {
        Self(self.0.saturating_sub(self.0 % Self::SCALE))
    }

    /// The sum.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self::from_millionths(self.0.saturating_add(other.0))
    }

    /// The difference.
    #[inline]
    pub fn minus(self, other: Self) -> Self {
        Self::from_millionths(self.0.saturating_sub(other.0))
    }

    /// The product.
    pub fn times(self, other: Self) -> Self {
        Self::ratio(self.0, other.0, Self::SCALE).unwrap_or_default()
    }

    /// The quotient, unless `divisor` is zero.
    pub fn over(self, divisor: Self) -> Option<Self> {
        Self::ratio(self.0, Self::SCALE, divisor.0)
    }

    fn ratio(a: i64, b: i64, divisor: i64) -> Option<Self> {
        let product = i128::from(a).saturating_mul(b.into());
        let exact = product.checked_div(divisor.into())?;
        let clamped = exact.clamp(Self::LOWEST.into(), Self::HIGHEST.into());
        i64::try_from(clamped).ok().map(Self)
    }

    /// This many seconds as ticks of this rate, rounded up.
    #[inline]
    pub fn ticks(self, ticks_a_second: u32) -> i64 {
        let a_tick = Self::SCALE / i64::from(ticks_a_second.max(1));
        self.0.saturating_add(a_tick - 1).div_euclid(a_tick.max(1))
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::whole(truth.into())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.0 < 0 { "-" } else { "" };
        write!(f, "{sign}{}", (self.0 / Self::SCALE).unsigned_abs())?;
        let (mut fraction, mut digits) = ((self.0 % Self::SCALE).unsigned_abs(), 6_usize);
        if fraction == 0 {
            return Ok(());
        }
        while fraction % 10 == 0 {
            (fraction, digits) = (fraction / 10, digits.saturating_sub(1));
        }
        write!(f, ".{fraction:0digits$}")
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    #[test]
    fn arithmetic_saturates() {
        let (most, least) = (Value::whole(i32::MAX), Value::whole(i32::MIN));
        assert_eq!(most.plus(Value::whole(1)), most);
        assert_eq!(least.minus(most), least);
        assert_eq!(least.times(least), most);
        assert_eq!(least.over(Value::whole(-1)), Some(most));
        assert_eq!(most.over(Value::whole(0)), None);
        assert_eq!((most.rounded(), least.rounded()), (i32::MAX, i32::MIN));
    }

    #[test]
    fn fractions_round_truncate_and_print() {
        let value = Value::from_millionths(-2_500_000);
        assert_eq!(value.rounded(), -3);
        assert_eq!(value.truncated(), Value::whole(-2));
        assert_eq!(Value::from_millionths(-31_600).to_string(), "-0.0316");
    }
}
