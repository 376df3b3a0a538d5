//! What stands at the top of a column.

use crate::typography::plain_text;

/// A column's name and unit.
#[derive(Clone, Debug)]
pub struct Heading {
    /// As the file has it.
    pub text: String,
    /// In lower case: `WindSpeed10m` and `wind_speed_10m` are both `wind`, `speed`, `10`, `m`.
    pub words: Vec<String>,
    /// What is in brackets, or in the row below, in lower case.
    pub unit: String,
}

impl Heading {
    /// Takes a header's cell apart.
    pub fn new(text: &str) -> Self {
        let plain = plain_text(text);
        let (name, rest) = plain.split_once(['(', '[']).unwrap_or((&plain, ""));
        let (mut spaced, mut last) = (String::new(), ' ');
        for c in name.chars() {
            let starts_a_word = last.is_lowercase() && c.is_uppercase()
                || last.is_ascii_digit() != c.is_ascii_digit();
            spaced.extend(starts_a_word.then_some(' '));
            spaced.push(if c.is_alphanumeric() { c } else { ' ' });
            last = c;
        }
        let mut heading = Self {
            text: text.to_owned(),
            words: spaced.split_whitespace().map(str::to_lowercase).collect(),
            unit: String::new(),
        };
        heading.add_unit(rest.rsplit(['(', '[']).next().unwrap_or_default());
        heading
    }

    pub(super) fn add_unit(&mut self, unit: &str) {
        if self.unit.is_empty() {
            let plain = plain_text(unit).to_lowercase();
            let bare = plain.trim_matches(['#', '(', ')', '[', ']', ' ']);
            bare.clone_into(&mut self.unit);
        }
    }

    /// The words, run together.
    pub fn name(&self) -> String {
        self.words.concat()
    }

    /// Whether any of `words` is among its own.
    pub fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }
}
