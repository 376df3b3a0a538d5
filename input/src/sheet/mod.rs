//! Tables as spreadsheets and data services save them: any separator, title rows, units in the header.

mod heading;
mod moment;

use csv::{ReaderBuilder, Trim};

use crate::typography::{plain_number, plain_text};
pub use heading::Heading;
pub use moment::{DateOrder, Moment, MomentError};

/// Rows of titles and notes that may come before the header.
pub const MOST_TITLE_ROWS: usize = 200;
/// What people and programs write where they have no value.
const BLANKS: [&str; 10] = [
    "", "-", "--", "mm", "na", "n/a", "#n/a", "nan", "null", "none",
];

/// One row of a sheet.
pub struct Row {
    /// Its line in the file, from 1.
    pub line: u64,
    /// Without the spaces round them.
    pub cells: Vec<String>,
}

impl Row {
    /// The text in a column, unless it is blank or marks a missing value.
    pub fn cell(&self, column: usize) -> Option<&str> {
        let cell = self.cells.get(column)?.as_str();
        (!BLANKS.iter().any(|it| it.eq_ignore_ascii_case(cell))).then_some(cell)
    }

    /// The number in a column, unless it is blank.
    ///
    /// # Errors
    /// The start of the text, if that is no number.
    pub fn number(&self, column: usize) -> Result<Option<f64>, String> {
        let number = |text| plain_number(text).ok_or_else(|| excerpt(text));
        self.cell(column).map(number).transpose()
    }

    /// A row of data has a cell that starts as a number does. One of units or notes has none.
    fn has_data(&self) -> bool {
        let is_note = self.cells.first().is_some_and(|it| it.starts_with('#'));
        let is_numeric = |cell: &String| {
            let plain = plain_text(cell);
            let digits = plain.trim_start_matches(['-', '+', '.', ',']);
            digits.starts_with(|c: char| c.is_ascii_digit())
        };
        !is_note && self.cells.iter().any(is_numeric)
    }
}

/// As much of a cell as a message should quote.
pub fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

/// A header, and the rows of data under it.
pub struct Sheet<'a> {
    /// One for each column.
    pub headings: Vec<Heading>,
    /// Without blank rows, notes, or the header again.
    pub rows: Box<dyn Iterator<Item = Row> + 'a>,
}

impl<'a> Sheet<'a> {
    /// Finds the separator, and the first row, that give a header which `is_header` accepts.
    pub fn find(text: &'a str, is_header: impl Fn(&[Heading]) -> bool) -> Option<Self> {
        let open = |mut rows: Box<dyn Iterator<Item = Row> + 'a>| {
            let headings = |row: Row| row.cells.iter().map(|it| Heading::new(it)).collect();
            let mut headings: Vec<_> = (rows.by_ref().take(MOST_TITLE_ROWS))
                .map(headings)
                .find(|headings: &Vec<_>| is_header(headings))?;
            let mut rows = rows.peekable();
            // Buoy and server data give their units in a second row.
            if let Some(units) = rows.next_if(|row| !row.has_data()) {
                let filled = units.cells.iter().filter(|it| !it.is_empty()).count();
                let is_of_units = filled > 1 || units.cell(0).is_none();
                for (heading, unit) in headings.iter_mut().zip(&units.cells) {
                    heading.add_unit(if is_of_units { unit } else { "" });
                }
            }
            let names: Vec<_> = headings.iter().map(|it| it.text.clone()).collect();
            let is_data = move |row: &Row| row.has_data() && row.cells != names;
            let rows = Box::new(rows.filter(is_data));
            Some(Self { headings, rows })
        };
        readings(text).find_map(open)
    }
}

/// All the rows of `text` as each separator would have them, the likeliest first.
pub fn readings(text: &str) -> impl Iterator<Item = Box<dyn Iterator<Item = Row> + '_>> {
    let separated = b",;\t|".iter().map(|&mark| separated_by(text, mark));
    separated.chain([aligned(text)])
}

fn separated_by(text: &str, separator: u8) -> Box<dyn Iterator<Item = Row> + '_> {
    let reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(text.as_bytes());
    Box::new(reader.into_records().flatten().map(move |record| {
        // The reader places a record at the first of any empty lines before it.
        let (byte, line) = record
            .position()
            .map_or((0, 0), |it| (it.byte(), it.line()));
        let after = text.bytes().skip(byte as usize);
        Row {
            line: line + after.take_while(|&byte| byte == b'\n').count() as u64,
            cells: record.iter().map(unwrapped).collect(),
        }
    }))
}

/// Without quotes that follow a space, and the marks that make a spreadsheet take a number as text.
fn unwrapped(cell: &str) -> String {
    let quoted = cell.trim_start_matches('=').strip_prefix('"');
    let inner = quoted.and_then(|rest| rest.strip_suffix('"'));
    inner.unwrap_or(cell).trim().to_owned()
}

/// Columns with spaces between.
fn aligned(text: &str) -> Box<dyn Iterator<Item = Row> + '_> {
    Box::new(text.lines().zip(1..).map(|(text, line)| Row {
        line,
        cells: text.split_whitespace().map(str::to_owned).collect(),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn speeds(text: &str) -> (String, Vec<(u64, Option<f64>)>) {
        let sheet = Sheet::find(text, |it| it.len() == 2 && it[1].name() == "speed").unwrap();
        let cells = sheet.rows.map(|row| (row.line, row.number(1).unwrap()));
        (sheet.headings[1].unit.clone(), cells.collect())
    }

    #[test]
    fn the_header_is_found_whatever_is_above_and_between() {
        let expected = ("kn".to_owned(), vec![(4, Some(1.5)), (6, None)]);
        for text in [
            "Buoy 7, March\n\nt,Speed (kn)\n0,1.5\n\n1,NA\n",
            "sep=;\nt;speed\ns;kn\n0;1,5\nt;speed\n1;\n",
            "\n#t  speed\n#s  kn\n0   1.5\n# 2 rows lost\n1   MM\n",
            "\n\nt\tspeed [kn]\n0\t=\"1.5\"\n\t\n1\t-\n",
        ] {
            assert_eq!(speeds(text), expected, "{text}");
        }
    }
}
