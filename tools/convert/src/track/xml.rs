//! A track as GPX 1.1 or KML 2.2, after the mission's waypoints.

use std::io::{self, Write};

use chrono::{DateTime, TimeDelta};
use missionc_chart::Position;
use missionc_runtime::Plan;
use missionc_vehicles::Capability;

use super::TrackPoint;
use crate::rounded;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
/// A run has no date, and readers of GPX take 1970 for none, so it starts with 2000.
const START: TimeDelta = TimeDelta::seconds(946_684_800);

pub(super) struct Line<W> {
    out: W,
    is_gpx: bool,
    /// The first point, until there is a second.
    only: Option<TrackPoint>,
    is_empty: bool,
}

/// Text that XML can hold, and that stays text.
fn escaped(text: &str) -> String {
    let is_barred = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.replace(is_barred, "\u{fffd}")).into_owned()
}

/// Each one's latitude, longitude and altitude, its ID and its label.
fn waypoints(plan: &Plan) -> impl Iterator<Item = ([f64; 3], String, String)> {
    let mission = plan.mission();
    mission.waypoints.iter().zip(0..).map(|(waypoint, index)| {
        (
            coordinates(
                Position::from_e7(waypoint.at.lat, waypoint.at.lon),
                plan.altitude(index),
            ),
            escaped(&mission.waypoint_id(index)),
            escaped(mission.waypoint_label(index).unwrap_or_default()),
        )
    })
}

fn coordinates(Position { lat, lon }: Position, altitude: f64) -> [f64; 3] {
    // GPX has no longitude of +180.
    let lon = Some(rounded(lon, 7))
        .filter(|&it| it < 180.0)
        .unwrap_or(-180.0);
    [rounded(lat, 7), lon, rounded(altitude, 2)]
}

impl<W: Write> Line<W> {
    pub fn gpx(mut out: W, plan: &Plan) -> io::Result<Self> {
        writeln!(out, "{DECLARATION}")?;
        writeln!(
            out,
            r#"<gpx version="1.1" creator="missionc" xmlns="http://www.topografix.com/GPX/1/1">"#
        )?;
        for ([lat, lon, altitude], id, label) in waypoints(plan) {
            let place = format!(r#"<wpt lat="{lat}" lon="{lon}"><ele>{altitude}</ele>"#);
            writeln!(out, "{place}<name>{id}</name><desc>{label}</desc></wpt>")?;
        }
        writeln!(out, "<trk><name>track</name><trkseg>")?;
        Ok(Self {
            out,
            is_gpx: true,
            only: None,
            is_empty: true,
        })
    }

    pub fn kml(mut out: W, plan: &Plan) -> io::Result<Self> {
        writeln!(out, "{DECLARATION}")?;
        writeln!(
            out,
            r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document>"#
        )?;
        let dives = plan.profile().can(Capability::Dives);
        let mode = if dives {
            "<altitudeMode>relativeToGround</altitudeMode>"
        } else {
            ""
        };
        for ([lat, lon, altitude], id, label) in waypoints(plan) {
            // Viewers take a description for HTML, and a name for text.
            let name = if label.is_empty() {
                id
            } else {
                format!("{id}: {label}")
            };
            let point =
                format!("<Point>{mode}<coordinates>{lon},{lat},{altitude}</coordinates></Point>");
            writeln!(out, "<Placemark><name>{name}</name>{point}</Placemark>")?;
        }
        let style = "<Style><LineStyle><color>ff0080ff</color><width>2</width></LineStyle></Style>";
        writeln!(
            out,
            "<Placemark><name>track</name>{style}<LineString>{mode}<coordinates>"
        )?;
        Ok(Self {
            out,
            is_gpx: false,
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
