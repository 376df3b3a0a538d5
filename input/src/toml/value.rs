//! A TOML value that knows its place in the file.

use std::ops::{Range, RangeInclusive};

use ::toml::de::{DeTable, DeValue};

use super::Problem;
use crate::{Axis, Dimension, LiteralError, nearest, parse_coordinate, parse_quantity};

/// A value and its place.
#[derive(Clone, Debug)]
pub struct Value {
    span: Range<usize>,
    path: String,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    Number(f64),
    Text(String),
    List(Vec<Value>),
    /// Keys are held as text values, for their places.
    Table(Vec<(Value, Value)>),
    Other,
}

/// A table whose keys have been checked.
#[derive(Default)]
pub struct Fields<'a>(Vec<(&'static str, &'a Value)>);

impl<'a> Fields<'a> {
    /// The value of `key`, if the file gives one.
    pub fn get(&self, key: &str) -> Option<&'a Value> {
        let found = self.0.iter().find(|(known, _)| *known == key);
        found.map(|&(_, value)| value)
    }
}

impl Value {
    pub(super) fn from_table(table: &DeTable<'_>, span: Range<usize>, path: &str) -> Self {
        let entries = table.iter().map(|(key, value)| {
            let (span, name) = (key.span(), key.get_ref().trim());
            let path = format!(
                "{path}{}{}",
                if path.is_empty() { "" } else { "." },
                name.to_lowercase()
            );
            let value = Self::new(value.get_ref(), value.span(), &path);
            let kind = Kind::Text(name.to_owned());
            (Self { span, path, kind }, value)
        });
        let (path, kind) = (path.to_owned(), Kind::Table(entries.collect()));
        Self { span, path, kind }
    }

    fn new(value: &DeValue<'_>, span: Range<usize>, path: &str) -> Self {
        let kind = match value {
            DeValue::Table(table) => return Self::from_table(table, span, path),
            DeValue::String(text) => Kind::Text(text.to_string()),
            DeValue::Integer(integer) => i64::from_str_radix(integer.as_str(), integer.radix())
                .map_or(Kind::Other, |whole| Kind::Number(whole as f64)),
            DeValue::Float(float) => match float.as_str().parse::<f64>() {
                Ok(number) if number.is_finite() => Kind::Number(number),
                _ => Kind::Other,
            },
            DeValue::Array(items) => {
                let items = items.iter().zip(1..).map(|(item, nth)| {
                    Self::new(item.get_ref(), item.span(), &format!("{path}[{nth}]"))
                });
                Kind::List(items.collect())
            }
            DeValue::Datetime(moment) => Kind::Text(moment.to_string()),
            DeValue::Boolean(_) => Kind::Other,
        };
        let path = path.to_owned();
        Self { span, path, kind }
    }

    /// Takes a key's value out of a table.
    pub(super) fn remove(&mut self, name: &str) -> Option<Self> {
        let Kind::Table(entries) = &mut self.kind else {
            return None;
        };
        let index = entries.iter().position(|(key, _)| key.path == name)?;
        Some(entries.remove(index).1)
    }

    /// The keys that lead to it, such as `at[2].wind.speed`.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// A problem that points at this value.
    pub fn problem(&self, message: impl ToString) -> Problem {
        Problem {
            span: self.span.clone(),
            message: message.to_string(),
            help: None,
        }
    }

    /// A problem that says this word is none of the `known` ones.
    pub fn unknown<'a>(&self, what: &str, known: impl IntoIterator<Item = &'a str>) -> Problem {
        const MOST_LISTED: usize = 20;
        let word = self.word().unwrap_or_default();
        let known: Vec<_> = known.into_iter().collect();
        let help = match nearest(&word, known.iter().copied()) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if known.len() > MOST_LISTED => {
                format!("choose from {}, …", known[..MOST_LISTED].join(", "))
            }
            None => format!("choose from {}", known.join(", ")),
        };
        let problem = self.problem(format!("unknown {what} `{word}`"));
        problem.with_help(help)
    }

    /// The keys and values of a table.
    ///
    /// # Errors
    /// When this is no table.
    pub fn entries(&self) -> Result<&[(Self, Self)], Problem> {
        match &self.kind {
            Kind::Table(entries) => Ok(entries),
            _ => Err(self.problem("expected a table of `key = value` pairs")),
        }
    }

    /// The values of the `known` keys. Any other key is added to `problems`.
    pub fn fields(&self, known: &[&'static str], problems: &mut Vec<Problem>) -> Fields<'_> {
        let mut fields = Fields(Vec::new());
        let entries = self.entries().unwrap_or_else(|problem| {
            problems.push(problem);
            &[]
        });
        for (key, value) in entries {
            let word = key.word().unwrap_or_default();
            match known.iter().find(|name| name.eq_ignore_ascii_case(&word)) {
                None => problems.push(key.unknown("key", known.iter().copied())),
                Some(name) if fields.get(name).is_some() => {
                    problems.push(key.problem(format!("`{name}` is given twice")));
                }
                Some(name) => fields.0.push((name, value)),
            }
        }
        fields
    }

    /// The items of a list.
    pub fn items(&self) -> Option<&[Self]> {
        match &self.kind {
            Kind::List(items) => Some(items),
            _ => None,
        }
    }

    /// The number, if it is written without quotes.
    pub fn number(&self) -> Option<f64> {
        match self.kind {
            Kind::Number(number) => Some(number),
            _ => None,
        }
    }

    /// A string without the spaces round it, or a number as text.
    ///
    /// # Errors
    /// When it is neither.
    pub fn word(&self) -> Result<String, Problem> {
        match &self.kind {
            Kind::Text(text) => Ok(text.trim().to_owned()),
            Kind::Number(number) => Ok(number.to_string()),
            _ => Err(self.problem("expected a name in quotes")),
        }
    }

    /// A string exactly as it is.
    ///
    /// # Errors
    /// When it is none.
    pub fn text(&self) -> Result<&str, Problem> {
        match &self.kind {
            Kind::Text(text) => Ok(text),
            _ => Err(self.problem("expected text in quotes")),
        }
    }

    /// The one of `choices` that this word names, in any letter case.
    ///
    /// # Errors
    /// When it names none.
    pub fn choice<T: Copy>(&self, what: &str, choices: &[(&str, T)]) -> Result<T, Problem> {
        let word = self.word()?;
        let known = choices
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&word));
        let unknown = || self.unknown(what, choices.iter().map(|&(name, _)| name));
        known.map(|&(_, choice)| choice).ok_or_else(unknown)
    }

    /// The items of a list, or else this value alone.
    pub fn one_or_more(&self) -> &[Self] {
        self.items().unwrap_or(std::slice::from_ref(self))
    }

    /// A number, or a string with a unit, in the bare unit of `dimension`.
    ///
    /// # Errors
    /// When it is neither, or has a unit of another dimension.
    pub fn quantity(&self, dimension: Dimension) -> Result<f64, Problem> {
        match &self.kind {
            Kind::Number(number) => Ok(*number),
            Kind::Text(text) => parse_quantity(text, dimension).map_err(|error| match error {
                LiteralError::UnknownUnit(_) => {
                    let choices = dimension.unit_choices();
                    self.problem(error).with_help(format!("use {choices}"))
                }
                _ => self.problem(error),
            }),
            _ => Err(self.problem(format!("expected {dimension}"))),
        }
    }

    /// An `amount` that was read from this value.
    ///
    /// # Errors
    /// When it is out of range.
    pub fn within(
        &self,
        amount: f64,
        dimension: Dimension,
        range: &RangeInclusive<f64>,
    ) -> Result<f64, Problem> {
        let (unit, least, most) = (dimension.symbol(), range.start(), range.end());
        let refusal = || self.problem(format!("this must be from {least}{unit} to {most}{unit}"));
        range
            .contains(&amount)
            .then_some(amount)
            .ok_or_else(refusal)
    }

    /// A coordinate in degrees, in any of its spellings.
    ///
    /// # Errors
    /// When it is no coordinate of this axis.
    pub fn coordinate(&self, axis: Axis) -> Result<f64, Problem> {
        let expected = |_| self.problem(format!("expected a {}", axis.name()));
        let text = self.word().map_err(expected)?;
        parse_coordinate(&text, axis).map_err(|error| self.problem(error))
    }
}
