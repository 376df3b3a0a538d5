//! Reads a recording from a track in CSV, as `sim --track` writes it and spreadsheets save it.

use missionc_geometry::{Bearing, Frame, Point, Position};
use missionc_input::sheet::{Heading, Row, Sheet};
use missionc_vehicles::{Actuators, TICK, Vehicle, vehicles};

use crate::recording::{Gatherer, Sample};
use crate::{Error, Recording};

struct Header(Vec<String>);

impl Header {
    fn new(headings: &[Heading]) -> Self {
        Self(headings.iter().map(Heading::name).collect())
    }

    fn column(&self, name: &str) -> Option<usize> {
        let name = Heading::new(name).name();
        self.0.iter().position(|column| *column == name)
    }

    fn has(&self, names: &[&str]) -> bool {
        names.iter().all(|name| self.column(name).is_some())
    }

    fn is_of_a_track(&self) -> bool {
        self.has(&["t", "heading"]) && (self.has(&["east", "north"]) || self.has(&["lat", "lon"]))
    }

    /// Nothing, for a cell that is blank or a column that is not there.
    fn number(&self, record: &Row, column: &'static str) -> Result<Option<f64>, Error> {
        let number = self
            .column(column)
            .map_or(Ok(None), |index| record.number(index));
        number.map_err(|text| Error::NotANumber {
            line: record.line,
            column,
            text,
        })
    }

    fn pair(
        &self,
        record: &Row,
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
pub fn read_track(text: &str, vehicle: Option<&Vehicle>) -> Result<Recording, Error> {
    let sheet = Sheet::find(text, |it| Header::new(it).is_of_a_track()).ok_or(Error::NotATrack)?;
    let header = Header::new(&sheet.headings);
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
    for record in sheet.rows {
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
            return Err(Error::OutOfRange(record.line, value.to_string()));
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
