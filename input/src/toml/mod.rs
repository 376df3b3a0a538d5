//! TOML as people type it: any letter case, typographic marks, and units in strings.
//!
//! Readers walk the tree by hand rather than derive it, so that one run reports
//! every mistake, each at its place and with a suggestion.

mod repair;
mod value;

use std::fmt;
use std::ops::Range;

use ::toml::de::DeTable;

pub use value::{Fields, Value};

/// The version of scenarios, profiles and `boat.toml`. A file that gives no `format` has version 1.
const FORMAT: f64 = 1.0;

/// A mistake in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The bytes of [`Document::text`] at fault.
    pub span: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What to do.
    pub help: Option<String>,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message.trim_end())?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl Problem {
    /// Adds what to do about it.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// A TOML file.
pub struct Document {
    text: String,
}

impl Document {
    /// Takes decoded text, and makes its typographic marks plain.
    pub fn new(text: &str) -> Self {
        let text = repair::plain_syntax(text);
        Self { text }
    }

    /// The text that problems point into.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The top-level table, without its `format`.
    ///
    /// # Errors
    /// When the text is not TOML, or is of a later format.
    pub fn root(&self) -> Result<Value, Problem> {
        match DeTable::parse(&self.text) {
            Ok(table) => {
                let mut root = Value::from_table(table.get_ref(), 0..0, "");
                root.remove("format")
                    .as_ref()
                    .map(check_format)
                    .transpose()?;
                Ok(root)
            }
            Err(error) => {
                let span = error.span().unwrap_or(0..0);
                Err(Problem {
                    help: repair::syntax_hint(&self.text, span.start),
                    message: error.message().to_owned(),
                    span,
                })
            }
        }
    }
}

/// A later format's keys may mean other things, so nothing else in such a file is judged.
fn check_format(value: &Value) -> Result<(), Problem> {
    match value.word().ok().and_then(|word| word.parse::<f64>().ok()) {
        Some(FORMAT) => Ok(()),
        Some(later) if later > FORMAT => Err(value
            .problem(format!(
                "the file has format version {later}, and this build reads version {FORMAT}"
            ))
            .with_help("install a later release")),
        _ => Err(value
            .problem("`format` is the version of the file's format")
            .with_help(format!("write format = {FORMAT}, or leave it out"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dimension;

    fn speed(text: &str) -> Result<f64, Problem> {
        let root = Document::new(text).root()?;
        let mut problems = Vec::new();
        let fields = root.fields(&["speed"], &mut problems);
        match problems.pop() {
            Some(problem) => Err(problem),
            None => fields.get("speed").unwrap().quantity(Dimension::SPEED),
        }
    }

    #[test]
    fn pasted_text_reads_as_typed_text() {
        assert_eq!(speed("SPEED\u{a0}= −2.5 # it’s “so”"), Ok(-2.5));
        assert_eq!(speed("speed = “36 km/h”"), Ok(10.0));
        assert_eq!(speed("speed = ‘36 km/h’"), Ok(10.0));
    }

    #[test]
    fn common_slips_get_their_fix() {
        let help = |text| speed(text).unwrap_err().help.unwrap();
        assert_eq!(help("sped = 1"), "did you mean `speed`?");
        assert_eq!(help("speed = 1,5"), "write decimals with a point: 1.5");
        assert_eq!(help("speed = 12kn"), "put it in quotes: \"12kn\"");
        assert!(speed("speed = 1\nSpeed = 2").is_err());
        assert!(speed("speed = nan").is_err());
    }
}
