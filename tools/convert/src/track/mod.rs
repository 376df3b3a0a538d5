//! A track in the formats that spreadsheets and maps read. Each is written as the run goes.

mod csv;
mod geojson;
mod xml;

use std::io::{self, Write};

use missionc_geometry::{Bearing, Point, Position};
use missionc_runtime::Plan;
use missionc_sim::Sample;

/// Seconds between the points of a track for a map.
const MAP_STEP: f64 = 1.0;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum TrackFormat {
    Csv,
    Gpx,
    GeoJson,
    Kml,
}

impl TrackFormat {
    /// Each with its file name extension.
    pub const NAMED: [(&str, Self); 4] = [
        ("csv", Self::Csv),
        ("gpx", Self::Gpx),
        ("geojson", Self::GeoJson),
        ("kml", Self::Kml),
    ];
}

/// A vehicle at one tick.
#[derive(Clone, Copy, Debug)]
pub struct TrackPoint {
    /// Seconds from the start.
    pub time: f64,
    /// On the globe.
    pub position: Position,
    /// In the mission's frame.
    pub point: Point,
    /// Metres above the surface.
    pub altitude: f64,
    /// True.
    pub heading: Bearing,
    /// Over ground.
    pub speed: f64,
    /// Watts from the battery, if they are known.
    pub power: Option<f64>,
}

impl From<Sample> for TrackPoint {
    fn from(
        Sample {
            time,
            position,
            heading,
            truth,
        }: Sample,
    ) -> Self {
        Self {
            time,
            position,
            point: truth.position,
            altitude: truth.altitude,
            heading,
            speed: truth.velocity.extend(truth.climb).length(),
            power: Some(truth.battery.power()),
        }
    }
}

enum Writer<W: Write> {
    Csv(Box<csv::Rows<W>>),
    GeoJson(geojson::Line<W>),
    Xml(xml::Line<W>),
}

/// Writes a track: a row a tick in CSV, and otherwise a point a second, with the mission's waypoints.
pub struct Track<W: Write> {
    writer: Writer<W>,
    due: f64,
    /// The latest point, while it is not written.
    skipped: Option<TrackPoint>,
}

impl<W: Write> Track<W> {
    /// Begins the file. `columns` name the further values that each row of CSV will have.
    ///
    /// # Errors
    /// When `out` fails, as with every method here.
    pub fn new(out: W, format: TrackFormat, plan: &Plan, columns: &[String]) -> io::Result<Self> {
        let writer = match format {
            TrackFormat::Csv => Writer::Csv(Box::new(csv::Rows::new(out, columns)?)),
            TrackFormat::GeoJson => Writer::GeoJson(geojson::Line::new(out, plan)?),
            TrackFormat::Gpx => Writer::Xml(xml::Line::gpx(out, plan)?),
            TrackFormat::Kml => Writer::Xml(xml::Line::kml(out, plan)?),
        };
        Ok(Self {
            writer,
            due: 0.0,
            skipped: None,
        })
    }

    /// Takes a tick.
    pub fn write(
        &mut self,
        point: TrackPoint,
        further: impl Iterator<Item = f64>,
    ) -> io::Result<()> {
        self.skipped = None;
        match &mut self.writer {
            Writer::Csv(rows) => return rows.write(&point, further),
            _ if point.time < self.due => self.skipped = Some(point),
            Writer::GeoJson(line) => line.write(&point)?,
            Writer::Xml(line) => line.write(&point)?,
        }
        self.due = self.due.max(point.time.floor() + MAP_STEP);
        Ok(())
    }

    /// Ends the file at the last tick, and gives the output back.
    pub fn finish(mut self) -> io::Result<W> {
        if let Some(last) = self.skipped {
            self.due = last.time;
            self.write(last, std::iter::empty())?;
        }
        match self.writer {
            Writer::Csv(rows) => rows.finish(),
            Writer::GeoJson(line) => line.finish(),
            Writer::Xml(line) => line.finish(),
        }
    }
}
