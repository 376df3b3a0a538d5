//! One reader for each format.

mod commands;
mod geojson;
mod gpx;
mod kml;
mod plan;
mod sheet;
mod waypoints;
mod xml;

use missionc_input::decode;

use crate::found::Found;
use crate::{Input, Options};
pub use sheet::{AxisOrder, coordinates};

enum Format {
    /// GPX or KML.
    Xml,
    /// GeoJSON, or a QGroundControl plan.
    Json,
    /// Mission Planner's list.
    Waypoints,
    /// CSV, with any separator.
    Sheet,
}

impl Format {
    /// Files are often misnamed, so their contents decide.
    fn of(text: &str) -> Self {
        let start = text.trim_start();
        match start.chars().next() {
            Some('<') => Self::Xml,
            _ if start.starts_with('{') || start.lines().take(3).any(|line| line == "{") => {
                Self::Json
            }
            _ if start.starts_with("QGC WPL") => Self::Waypoints,
            _ => Self::Sheet,
        }
    }
}

pub(crate) fn read(input: &Input<'_>, options: &Options, found: &mut Found) -> Result<(), String> {
    if input.bytes.starts_with(b"PK\x03\x04") {
        return kml::unpack(input.bytes)?
            .iter()
            .try_for_each(|bytes| xml::read(&xml::decode(bytes)?, found));
    }
    let text = decode(input.bytes).map_err(|error| error.to_string())?;
    match Format::of(&text) {
        _ if text.trim().is_empty() => Err("the file is empty".to_owned()),
        Format::Xml => xml::read(&xml::decode(input.bytes)?, found),
        Format::Json => {
            let json: serde_json::Value = serde_json::from_str(&text)
                .map_err(|error| format!("this is not sound JSON: {error}"))?;
            if json.get("fileType").is_some() {
                plan::read(&json, options, found)
            } else {
                geojson::read(json, found)
            }
        }
        Format::Waypoints => waypoints::read(&text, options, found),
        Format::Sheet => sheet::read(&text, options.order, found),
    }
}
