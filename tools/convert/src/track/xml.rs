//! A track as GPX 1.1 or KML 2.2, after the mission's waypoints.

use std::io::{self, Write};

use chrono::{DateTime, TimeDelta};
use missionc_runtime::Plan;

use super::TrackPoint;
use crate::export::xml::{altitude_mode, coordinates, gpx_head, kml_head};

/// A run has no date, and readers of GPX take 1970 for none, so it starts with 2000.
const START: TimeDelta = TimeDelta::seconds(946_684_800);

pub(super) struct Line<W> {
    out: W,
    is_gpx: bool,
    /// The first point, until there is a second.
    only: Option<TrackPoint>,
    is_empty: bool,
}

impl<W: Write> Line<W> {
    pub fn gpx(out: W, plan: &Plan) -> io::Result<Self> {
        Self::new(
            out,
            true,
            &format!("{}<trk><name>track</name><trkseg>", gpx_head(plan)),
        )
    }

    pub fn kml(out: W, plan: &Plan) -> io::Result<Self> {
        let (head, mode) = (kml_head(plan), altitude_mode(plan));
        let style = "<Style><LineStyle><color>ff0080ff</color><width>2</width></LineStyle></Style>";
        Self::new(
            out,
            false,
            &format!("{head}<Placemark><name>track</name>{style}<LineString>{mode}<coordinates>"),
        )
    }

    fn new(mut out: W, is_gpx: bool, head: &str) -> io::Result<Self> {
        writeln!(out, "{head}")?;
        Ok(Self {
            out,
            is_gpx,
            only: None,
            is_empty: true,
        })
    }

    pub fn write(&mut self, point: &TrackPoint) -> io::Result<()> {
        self.only = std::mem::take(&mut self.is_empty).then_some(*point);
        let [lat, lon, altitude] = coordinates(point.position, point.altitude);
        if !self.is_gpx {
            return writeln!(self.out, "{lon},{lat},{altitude}");
        }
        let time = DateTime::UNIX_EPOCH
            + START
            + TimeDelta::milliseconds((point.time * 1000.0).round() as i64);
        writeln!(
            self.out,
            r#"<trkpt lat="{lat}" lon="{lon}"><ele>{altitude}</ele><time>{time:?}</time></trkpt>"#
        )
    }

    pub fn finish(mut self) -> io::Result<W> {
        if self.is_gpx {
            writeln!(self.out, "</trkseg></trk></gpx>")?;
            return Ok(self.out);
        }
        // A line has at least two points.
        if let Some(only) = self.only {
            self.write(&only)?;
        }
        writeln!(
            self.out,
            "</coordinates></LineString></Placemark></Document></kml>"
        )?;
        Ok(self.out)
    }
}
