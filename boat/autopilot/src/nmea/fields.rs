//! The fields of a sentence, of which any may be blank or missing.

/// A sentence split at its commas. Fields count from 1, as the standard does.
pub struct Fields<'a>(Vec<&'a str>);

impl<'a> Fields<'a> {
    /// Splits the text between `$` and `*`.
    pub fn new(body: &'a str) -> Self {
        Self(body.split(',').map(str::trim).collect())
    }

    /// The three letters after the talker; a proprietary sentence has none.
    pub fn kind(&self) -> &'a str {
        let address = Some(self.text(0)).filter(|address| !address.starts_with('P'));
        address
            .and_then(|address| address.get(2..))
            .unwrap_or_default()
    }

    /// The number of fields after the address.
    pub fn count(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// A field, which is empty if it is missing. Field 0 is the address.
    pub fn text(&self, index: usize) -> &'a str {
        self.0.get(index).copied().unwrap_or_default()
    }

    /// A field's number.
    pub fn number(&self, index: usize) -> Option<f64> {
        self.text(index)
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
    }

    /// A number whose sign is the letter in the next field.
    pub fn signed(&self, index: usize, positive: &str, negative: &str) -> Option<f64> {
        match (self.number(index)?, self.text(index + 1)) {
            (number, letter) if letter == positive => Some(number),
            (number, letter) if letter == negative => Some(-number),
            (number, _) => (number == 0.0).then_some(0.0),
        }
    }
}
