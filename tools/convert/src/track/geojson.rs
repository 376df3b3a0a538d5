//! A track as GeoJSON (RFC 7946), followed by the mission's own features.

use std::io::{self, Write};

use geojson::Feature;
use missionc_geometry::Position;
use missionc_runtime::Plan;

use super::TrackPoint;
use crate::export::geojson::features;
use crate::rounded;

pub(super) struct Line<W> {
    out: W,
    mission: Vec<Feature>,
    last: Option<TrackPoint>,
    /// The points in the line that is open.
    points: usize,
}

impl<W: Write> Line<W> {
    pub fn new(mut out: W, plan: &Plan) -> io::Result<Self> {
        write!(out, r#"{{"type":"FeatureCollection","features":["#)?;
        Ok(Self {
            out,
            mission: features(plan),
            last: None,
            points: 0,
        })
    }

    /// A track that crosses the antimeridian is cut there, as the RFC asks.
    pub fn write(&mut self, next: &TrackPoint) -> io::Result<()> {
        let Position { lat, lon } = next.position;
        if let Some(from) = self
            .last
            .map(|it| it.position)
            .filter(|it| (it.lon - lon).abs() > 180.0)
        {
            let edge = 180_f64.copysign(from.lon);
            let share = (edge - from.lon) / (lon + 2.0 * edge - from.lon);
            let crossing = from.lat + (lat - from.lat) * share.max(0.0);
            self.add(edge, crossing, next.altitude)?;
            self.close()?;
            writeln!(self.out, ",")?;
            self.add(-edge, crossing, next.altitude)?;
        }
        self.last = Some(*next);
        self.add(lon, lat, next.altitude)
    }

    fn add(&mut self, lon: f64, lat: f64, altitude: f64) -> io::Result<()> {
        let before = match self.points {
            0 => {
                r#"{"type":"Feature","properties":{"kind":"track"},"geometry":{"type":"LineString","coordinates":["#
            }
            _ => ",",
        };
        self.points += 1;
        let (lon, lat, altitude) = (rounded(lon, 7), rounded(lat, 7), rounded(altitude, 2));
        write!(self.out, "{before}[{lon},{lat},{altitude}]")
    }

    fn close(&mut self) -> io::Result<()> {
        self.points = 0;
        write!(self.out, "]}}}}")
    }

    pub fn finish(mut self) -> io::Result<W> {
        // A line has at least two points.
        if let Some(only) = self.last.filter(|_| self.points == 1) {
            self.write(&only)?;
        }
        let mut separator = "";
        if self.points > 0 {
            self.close()?;
            separator = ",\n";
        }
        for feature in &self.mission {
            write!(self.out, "{separator}{feature}")?;
            separator = ",\n";
        }
        writeln!(self.out, "]}}")?;
        Ok(self.out)
    }
}
