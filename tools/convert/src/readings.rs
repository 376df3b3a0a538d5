//! The sensors' readings as CSV, with a row a tick.

use std::io::{self, Write};

use crate::rounded;

/// Writes readings. A cell is empty in a tick in which its sensor said nothing.
pub struct ReadingsCsv<W: Write>(csv::Writer<W>);

impl<W: Write> ReadingsCsv<W> {
    /// Begins the file, with a column for each name and unit.
    ///
    /// # Errors
    /// When `out` fails, as with every method here.
    pub fn new<'a>(out: W, columns: impl Iterator<Item = (&'a str, &'a str)>) -> io::Result<Self> {
        // A log may come from anywhere, and a spreadsheet must not take a heading for a formula.
        let heading = |(name, unit): (&str, &str)| match name
            .replace(|it: char| !it.is_alphanumeric(), "_")
        {
            name if unit.is_empty() => name,
            name => format!("{name} ({unit})"),
        };
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(std::iter::once("t".to_owned()).chain(columns.map(heading)))?;
        Ok(Self(writer))
    }

    /// Takes a tick.
    pub fn write(
        &mut self,
        time: f64,
        values: impl Iterator<Item = Option<f64>>,
    ) -> io::Result<()> {
        let cell = |value: Option<f64>| {
            value
                .map(|it| rounded(it, 9).to_string())
                .unwrap_or_default()
        };
        Ok(self
            .0
            .write_record(std::iter::once(Some(time)).chain(values).map(cell))?)
    }

    /// Ends the file.
    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}
