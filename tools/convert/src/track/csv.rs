//! A track as CSV.

use std::io::{self, Write};

use super::TrackPoint;
use crate::rounded;

const COLUMNS: [&str; 9] = [
    "t", "lat", "lon", "east", "north", "up", "heading", "speed", "power",
];

pub(super) struct Rows<W: Write>(csv::Writer<W>);

impl<W: Write> Rows<W> {
    pub fn new(out: W, further: &[String]) -> io::Result<Self> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(
            COLUMNS
                .into_iter()
                .chain(further.iter().map(String::as_str)),
        )?;
        Ok(Self(writer))
    }

    pub fn write(&mut self, at: &TrackPoint, further: impl Iterator<Item = f64>) -> io::Result<()> {
        let state = [
            at.time,
            rounded(at.position.lat, 7),
            rounded(at.position.lon, 7),
            rounded(at.point.x, 3),
            rounded(at.point.y, 3),
            rounded(at.altitude, 3),
            rounded(at.heading.degrees(), 2) % 360.0,
            rounded(at.speed, 4),
        ];
        let rest = std::iter::once(at.power).chain(further.map(Some));
        let values = state
            .map(Some)
            .into_iter()
            .chain(rest.map(|it| it.map(|it| rounded(it, 3))));
        // `to_string` never uses an exponent, which some spreadsheets would misread.
        let cells = values.map(|value| value.map(|it| it.to_string()).unwrap_or_default());
        Ok(self.0.write_record(cells)?)
    }

    pub fn finish(self) -> io::Result<W> {
        self.0.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}
