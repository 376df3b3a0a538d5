//! The events that compare one register with a number, laid out to be tested 64 at a time.

use alloc::vec::Vec;

use crate::{Bank, Comparison, Expr, Register, RegisterFile, StatusRegister, Term, Value};

/// Whether a register lies from `low` to `width` above it.
#[derive(Clone, Copy, Debug)]
struct Range {
    register: Register,
    low: i32,
    width: u32,
}

/// Up to 64 events, a bit each, the lowest rank in the lowest bit.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch {
    /// A timer's or a clock's is [`Range::ALL`] here.
    ranges: Vec<Range>,
    /// Those, which take longer to read, with their bits.
    timed: Vec<(Range, u64)>,
    /// Those that hold outside their range.
    inverted: u64,
    /// Those that it can test. Any other must be evaluated.
    pub simple: u64,
    /// Those of them that are written as three terms, which the budget is charged for.
    in_terms: u64,
}

impl Range {
    const ALL: Self = Self {
        register: Register(u8::MAX),
        low: i32::MIN,
        width: u32::MAX,
    };

    fn holds(&self, raw: i32) -> bool {
        raw.wrapping_sub(self.low).cast_unsigned() <= self.width
    }

    /// The raw values for which a simple condition holds, or with `true` those for which it does not.
    fn of(condition: &Expr) -> Option<(Self, bool)> {
        let (load, limit, comparison) = match (condition, condition.terms()) {
            (&Expr::Test(register, comparison, number), _) => {
                (Term::Load(register), Term::Whole(number), comparison)
            }
            (_, &[load, limit, Term::Compare(comparison)]) => (load, limit, comparison),
            _ => return None,
        };
        let (register, status) = match load {
            Term::Load(register) => (register, None),
            Term::LoadScaled(register) => (register, Some(StatusRegister::of(register)?)),
            _ => return None,
        };
        let limit = match limit {
            Term::Whole(number) => Value::whole(number),
            Term::Millionths(millionths) => Value::from_millionths(millionths),
            _ => return None,
        };
        let value = |raw| status.map_or(Value::whole(raw), |it| it.scaled(raw));
        let (reaches, passes) = (
            least(|raw| value(raw) >= limit),
            least(|raw| value(raw) > limit),
        );
        let (span, is_inverted) = match comparison {
            Comparison::Less => (EVERY.start..reaches, false),
            Comparison::LessOrEqual => (EVERY.start..passes, false),
            Comparison::Greater => (passes..EVERY.end, false),
            Comparison::GreaterOrEqual => (reaches..EVERY.end, false),
            Comparison::Equal => (reaches..passes, false),
            Comparison::NotEqual => (reaches..passes, true),
        };
        let (Some(low), Some(high)) = (span.clone().next(), span.clone().next_back()) else {
            return Some((Self::ALL, !is_inverted));
        };
        let (low, width) = (low as i32, high.abs_diff(low) as u32);
        Some((
            Self {
                register,
                low,
                width,
            },
            is_inverted,
        ))
    }
}

/// Every raw value.
const EVERY: core::ops::Range<i64> = i32::MIN as i64..i32::MAX as i64 + 1;

/// The least raw value that passes a test which all greater ones pass too, or one past the greatest.
fn least(test: impl Fn(i32) -> bool) -> i64 {
    let mut left = EVERY;
    while !left.is_empty() {
        let middle = (left.start.saturating_add(left.end)).div_euclid(2);
        left = if test(middle as i32) {
            left.start..middle
        } else {
            middle.saturating_add(1)..left.end
        };
    }
    left.start
}

impl Watch {
    pub fn new(conditions: &[&Expr]) -> Self {
        let mut watch = Self::default();
        for (condition, rank) in conditions.iter().zip(0..64) {
            let (found, bit) = (Range::of(condition), |is_set: bool| {
                u64::from(is_set).rotate_left(rank)
            });
            let (range, is_inverted) = found.unwrap_or((Range::ALL, false));
            let is_timed = matches!(range.register.bank(), Bank::Timer | Bank::Clock);
            watch.timed.extend(is_timed.then(|| (range, bit(true))));
            watch.ranges.push(if is_timed { Range::ALL } else { range });
            watch.inverted |= bit(is_inverted);
            watch.simple |= bit(found.is_some());
            watch.in_terms |= bit(found.is_some() && !condition.terms().is_empty());
        }
        watch
    }

    /// What checking these events takes of a tick's budget, beside the terms of those that are not simple.
    pub fn cost(&self, enabled: u64) -> u32 {
        let terms = (enabled & self.in_terms).count_ones().saturating_mul(3);
        enabled.count_ones().saturating_add(terms)
    }

    /// The simple ones that hold.
    #[inline]
    pub fn holding(&self, registers: &RegisterFile) -> u64 {
        let mut inside = self.ranges.iter().rfold(0_u64, |bits, range| {
            let holds = range.holds(registers.stored(range.register));
            bits.wrapping_add(bits).wrapping_add(holds.into())
        });
        for (range, bit) in &self.timed {
            inside ^= if range.holds(registers.read(range.register)) {
                0
            } else {
                *bit
            };
        }
        (inside ^ self.inverted) & self.simple
    }
}

#[cfg(test)]
mod tests {
    use missionc_channels::Channel;

    use super::Comparison::*;
    use super::*;

    #[test]
    fn it_agrees_with_evaluation_at_every_limit() {
        let (status, mut registers) = (Channel::WindSpeed, RegisterFile::default());
        let StatusRegister {
            register, scale, ..
        } = StatusRegister::of_channel(status).unwrap();
        let numbers = [
            i32::MIN,
            i32::MIN + 1,
            -1,
            0,
            1,
            scale - 1,
            scale,
            scale + 1,
            i32::MAX,
        ];
        let mut tests = Vec::new();
        for how in [Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual] {
            let scaled =
                |limit| Expr::Terms([Term::LoadScaled(register), limit, Term::Compare(how)].into());
            tests.extend(numbers.map(|number| Expr::Test(register, how, number)));
            tests.extend(numbers.map(Term::Whole).map(scaled));
            tests.extend([-1, 999_999, 1_000_001].map(Term::Millionths).map(scaled));
        }
        for raw in numbers {
            registers.set_status(status, raw);
            for test in &tests {
                let holds = Watch::new(&[&Expr::Whole(1), test]).holding(&registers) == 0b10;
                assert_eq!(
                    holds,
                    registers.evaluate(test).unwrap().is_true(),
                    "{test:?} of {raw}"
                );
            }
        }
    }
}
