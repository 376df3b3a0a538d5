//! Reads a scenario's values, and collects what is wrong with them.

use std::ops::RangeInclusive;

use missionc_channels::{Channel, Source};
use missionc_input::toml::{Fields, Problem, Value};
use missionc_input::{Dimension, Unit, parse_quantity};
use missionc_vm::{Bank, Register};

use super::{Amount, Range};

/// The dimension and range that a key takes.
#[derive(Clone)]
pub(super) struct Kind(pub Dimension, pub RangeInclusive<f64>);

pub(super) const INTEGER: Kind = Kind(Dimension::NONE, i32::MIN as f64..=i32::MAX as f64);

#[derive(Default)]
pub(super) struct Reader {
    pub problems: Vec<Problem>,
    pub ranges: Vec<Range>,
}

impl Reader {
    pub fn keep<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.problems.push(problem)).ok()
    }

    pub fn fields<'a>(&mut self, table: &'a Value, known: &[&'static str]) -> Fields<'a> {
        table.fields(known, &mut self.problems)
    }

    pub fn amount(&mut self, fields: &Fields<'_>, key: &str, kind: Kind) -> Option<Amount> {
        self.range(fields.get(key)?, kind.0, |value| quantity(value, &kind))
    }

    /// What a sensor is to read. Its unit may be one that missions do not have, as in `"12 NTU"`.
    pub fn reading(&mut self, value: &Value, channel: Channel) -> Option<Amount> {
        let info = channel.info();
        let dimension = Unit::named(info.unit).map_or(Dimension::NONE, |unit| unit.dimension);
        let Source::Sensor(least, most) = info.source else {
            return None;
        };
        self.range(value, dimension, |value| {
            let in_its_unit = value
                .text()
                .ok()
                .filter(|_| dimension == Dimension::NONE)
                .and_then(|text| {
                    parse_quantity(text.trim().strip_suffix(info.unit)?, dimension).ok()
                });
            let amount = in_its_unit.map_or_else(|| value.quantity(dimension), Ok);
            let amount = amount.and_then(|amount| value.within(amount, dimension, &(least..=most)));
            amount.map_err(|problem| match dimension {
                Dimension::NONE => problem.with_help(format!("write a number, in {}", info.unit)),
                _ => problem,
            })
        })
    }

    /// An amount that `table` makes no sense without.
    pub fn required(
        &mut self,
        table: &Value,
        fields: &Fields<'_>,
        key: &str,
        kind: Kind,
    ) -> Amount {
        if fields.get(key).is_none() {
            self.problems
                .push(table.problem(format!("`{key}` is missing")));
        }
        self.amount(fields, key, kind).unwrap_or_default()
    }

    /// A value, or a `[low, high]` pair of them.
    pub fn range(
        &mut self,
        value: &Value,
        dimension: Dimension,
        read: impl Fn(&Value) -> Result<f64, Problem>,
    ) -> Option<Amount> {
        let result = match value.items() {
            None => read(value).map(Amount::from),
            Some([low, high]) => {
                let (low, high) = (self.keep(read(low)), self.keep(read(high)));
                let (low, high) = (low?, high?);
                if low <= high {
                    let (key, range) = (value.path().to_owned(), Some(self.ranges.len()));
                    self.ranges.push(Range {
                        key,
                        dimension,
                        clock: 0.0,
                        low,
                        high,
                    });
                    Ok(Amount { low, high, range })
                } else {
                    let problem =
                        value.problem("a range is [low, high], and this one runs backwards");
                    Err(problem
                        .with_help("for directions across north, write [-10, 10] or [350, 370]"))
                }
            }
            Some(_) => Err(value.problem("a range is a pair: [low, high]")),
        };
        self.keep(result)
    }

    /// A table such as `{ g1 = 5 }`.
    pub fn registers(&mut self, table: Option<&Value>) -> Vec<(Register, Amount)> {
        let entries = table.and_then(|table| self.keep(table.entries()));
        let read = |(key, value): &(Value, Value)| {
            let register = Register::named(&key.word().unwrap_or_default());
            let register = register.filter(|register| register.bank() == Bank::General);
            let refusal =
                || key.problem("only the general registers, g0 to g63, can be set from outside");
            Some((
                self.keep(register.ok_or_else(refusal))?,
                self.integer(value, INTEGER)?,
            ))
        };
        entries
            .unwrap_or_default()
            .iter()
            .filter_map(read)
            .collect()
    }

    pub fn integer(&mut self, value: &Value, kind: Kind) -> Option<Amount> {
        self.range(value, kind.0, |value| match quantity(value, &kind)? {
            whole if whole.fract() == 0.0 => Ok(whole),
            _ => Err(value.problem("expected a whole number")),
        })
    }

    /// The tables of a `[[name]]` list. A single `[name]` will do as well.
    pub fn tables<'a>(&mut self, fields: &Fields<'a>, key: &str) -> &'a [Value] {
        fields.get(key).map(Value::one_or_more).unwrap_or_default()
    }
}

fn quantity(value: &Value, Kind(dimension, range): &Kind) -> Result<f64, Problem> {
    let mut amount = value.quantity(*dimension)?;
    // A share with no per-cent sign is a fraction, as SI has it.
    if *dimension == Dimension::SHARE && value.quantity(Dimension::NONE).is_ok() {
        if amount > 1.0 {
            let problem = value.problem("a share with no unit runs from 0 to 1");
            return Err(problem.with_help(format!("for per cent, write \"{amount}%\"")));
        }
        amount *= 100.0;
    }
    value.within(amount, *dimension, range)
}
