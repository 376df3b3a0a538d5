//! Writing sentences.

use std::fmt;

use missionc_geometry::{Bearing, Position};

use super::framer::checksum;

/// Adds the `$`, the checksum and the line end to `body`.
pub fn write_sentence(out: &mut Vec<u8>, body: &str) {
    out.extend(format!("${body}*{:02X}\r\n", checksum(body)).bytes());
}

/// Prints as the four fields of a position. Six decimals of a minute keep 1e-7 degrees exactly.
pub struct Coordinates(pub Position);

impl fmt::Display for Coordinates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let axis = |e7: i32, digits: usize, positive: char, negative: char| {
            let (degrees, millionths) = (
                e7.unsigned_abs() / 10_000_000,
                e7.unsigned_abs() % 10_000_000 * 6,
            );
            let side = if e7 < 0 { negative } else { positive };
            format!(
                "{degrees:0digits$}{:02}.{:06},{side}",
                millionths / 1_000_000,
                millionths % 1_000_000
            )
        };
        let (lat, lon) = self.0.to_e7();
        write!(f, "{},{}", axis(lat, 2, 'N', 'S'), axis(lon, 3, 'E', 'W'))
    }
}

/// Prints as degrees with one decimal, and never as 360.0.
pub struct Direction(pub Bearing);

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.1}",
            (self.0.degrees() * 10.0).round() % 3600.0 / 10.0
        )
    }
}
