//! Reads a recording from a track in CSV, as `sim --track` writes it and spreadsheets save it.

use csv::{ReaderBuilder, StringRecord, Trim};
use missionc_chart::{Bearing, Frame, Point, Position};
use missionc_input::typography::plain_number;
use missionc_vehicles::{Actuators, TICK, Vehicle, vehicles};

use crate::recording::{Gatherer, Sample};
use crate::{Error, Recording};

/// Rows of titles and notes that may come before the header.
const MOST_TITLE_ROWS: usize = 30;

struct Header(Vec<String>);

impl Header {
    /// Names are taken without their case, or a unit after them.
    fn new(record: &StringRecord) -> Self {
        let name = |field: &str| {
            field
                .split(['(', '['])
                .next()
                .unwrap_or_default()
                .trim()
                .to_lowercase()
        };
        Self(record.iter().map(name).collect())
    }

    fn has(&self, names: &[&str]) -> bool {
        names
            .iter()
            .all(|name| self.0.iter().any(|column| column == name))
    }

    fn is_of_a_track(&self) -> bool {
        self.has(&["t", "heading"]) && (self.has(&["east", "north"]) || self.has(&["lat", "lon"]))
    }

    /// Nothing, for a cell that is blank or a column that is not there.
    fn number(&self, record: &StringRecord, column: &'static str) -> Result<Option<f64>, Error> {
        let cell = self
            .0
            .iter()
            .position(|name| name == column)
            .and_then(|index| record.get(index));
        let not_a_number = |text: &str| {
            let line = record.position().map_or(0, csv::Position::line);
            Error::NotANumber {
                line,
                column,
                text: text.chars().take(40).collect(),
            }
        };
        let cell = cell.filter(|text| {
            !["", "na", "n/a", "#n/a", "nan", "null"].contains(&text.to_lowercase().as_str())
        });
        cell.map(|text| plain_number(text).ok_or_else(|| not_a_number(text)))
            .transpose()
    }

    fn pair(
        &self,
        record: &StringRecord,
        [first, second]: [&'static str; 2],
    ) -> Result<Option<(f64, f64)>, Error> {
        Ok(self
            .number(record, first)?
            .zip(self.number(record, second)?))
    }
}

/// Without `vehicle`, the track is of the one whose actuators it has.
///
/// # Errors
/// When a column is missing, or holds what is no number.
pub fn read_track(text: &str, vehicle: Option<&'static dyn Vehicle>) -> Result<Recording, Error> {
    let open = |delimiter| {
        let reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .trim(Trim::All)
            .from_reader(text.as_bytes());
        let mut records = reader.into_records().flatten();
        let header = records
            .by_ref()
            .take(MOST_TITLE_ROWS)
            .map(|record| Header::new(&record))
            .find(Header::is_of_a_track)?;
        Some((header, records))
    };
    let (header, records) = b",;\t|"
        .iter()
        .copied()
        .find_map(open)
        .ok_or(Error::NotATrack)?;
    let candidates: Vec<_> = vehicle.map_or_else(|| vehicles().collect(), |vehicle| vec![vehicle]);
    let vehicle = *candidates
        .iter()
        .find(|it| header.has(it.profile().actuators))
        .ok_or_else(|| {
            let fittable = candidates
                .iter()
                .find(|it| it.dynamics().is_some())
                .or(candidates.first());
            Error::NoActuators(
                fittable
                    .map(|it| it.profile().actuators.join(", "))
                    .unwrap_or_default(),
            )
        })?;
    let (mut gatherer, mut frame, mut previous) = (Gatherer::default(), None, None);
    // A row of units or notes, or the header again, has no number in it.
    for record in records.filter(|record| record.iter().any(|cell| plain_number(cell).is_some())) {
        let Some((time, heading)) = header.pair(&record, ["t", "heading"])? else {
            continue;
        };
        let values = vehicle
            .profile()
            .actuators
            .iter()
            .map(|name| header.number(&record, name));
        let Some(values) = values.collect::<Result<Option<Vec<_>>, _>>()? else {
            previous = None;
            gatherer.interrupt();
            continue;
        };
        if let Some(&value) = values
            .iter()
            .find(|value| value.abs() > 1.01)
            .filter(|_| vehicle.dynamics().is_some())
        {
            return Err(Error::OutOfRange(
                record.position().map_or(0, csv::Position::line),
                value.to_string(),
            ));
        }
        let position = if header.has(&["east", "north"]) {
            header.pair(&record, ["east", "north"])?.map(Point::from)
        } else {
            let place = header
                .pair(&record, ["lat", "lon"])?
                .map(|(lat, lon)| Position { lat, lon });
            place
                .filter(|&place| place != Position::default())
                .map(|place| frame.get_or_insert_with(|| Frame::new(place)).point(place))
        };
        let heading = Bearing::from_degrees(heading);
        let velocity = heading.unit() * header.number(&record, "speed")?.unwrap_or_default();
        let sample = Sample {
            position,
            heading,
            compass: Some(heading),
            ..Sample::default()
        };
        // A row has the actuators that brought the boat there, which belong to the row before.
        if let Some((tick, sample, velocity)) =
            previous.replace(((time / TICK).round() as u64, sample, velocity))
        {
            gatherer.add(
                tick,
                Sample {
                    actuators: Actuators::new(values),
                    ..sample
                },
                velocity,
            );
        }
    }
    Ok(gatherer.finish(vehicle))
}
