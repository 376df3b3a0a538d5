//! The true track of a run, as CSV.

use std::io::{self, Write};

use missionc_sim::Sample;
use missionc_vehicles::Profile;

use crate::rounded;

const COLUMNS: [&str; 9] = [
    "t", "lat", "lon", "east", "north", "up", "heading", "speed", "power",
];

/// Writes one row a tick, as the run goes.
pub struct CsvTrack<W: Write> {
    writer: csv::Writer<W>,
    actuators: usize,
}

impl<W: Write> CsvTrack<W> {
    /// Writes the header.
    ///
    /// # Errors
    /// When `out` fails, as with every method here.
    pub fn new(out: W, profile: &Profile) -> io::Result<Self> {
        let mut writer = csv::Writer::from_writer(out);
        let outputs = profile.outputs.unwrap_or(profile.actuators);
        let actuators = outputs.len();
        let named = COLUMNS.iter().chain(outputs).map(|&name| name.to_owned());
        writer.write_record(named.chain((0..profile.tails()).map(|boat| format!("tail{boat}"))))?;
        Ok(Self { writer, actuators })
    }

    /// Writes a row.
    pub fn write(&mut self, sample: &Sample, tails: &[f64]) -> io::Result<()> {
        let truth = &sample.truth;
        let state = [
            sample.time,
            rounded(sample.position.lat, 7),
            rounded(sample.position.lon, 7),
            rounded(truth.position.x, 3),
            rounded(truth.position.y, 3),
            rounded(truth.altitude, 3),
            rounded(sample.heading.degrees(), 2) % 360.0,
            rounded(truth.velocity.extend(truth.climb).length(), 4),
            rounded(truth.battery.power(), 3),
        ];
        let actuators = truth
            .actuators
            .0
            .iter()
            .take(self.actuators)
            .chain(tails)
            .map(|&value| rounded(value, 3));
        // `to_string` never uses an exponent, which some spreadsheets would misread.
        Ok(self.writer.write_record(
            state
                .into_iter()
                .chain(actuators)
                .map(|value| value.to_string()),
        )?)
    }

    /// Gives the output back, with every row written.
    pub fn finish(self) -> io::Result<W> {
        self.writer
            .into_inner()
            .map_err(csv::IntoInnerError::into_error)
    }
}
