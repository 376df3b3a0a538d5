//! Coordinates as they are typed in cells.

use missionc_geometry::Position;
use missionc_input::typography::plain_text;
use missionc_input::{Axis, parse_coordinate};

/// In any spelling of the language, with a decimal comma, or with only spaces between degrees and minutes.
pub(super) fn degrees(cell: &str, axis: Axis) -> Result<f64, String> {
    let mut text = plain_text(cell).trim_start_matches('\'').replace(',', ".");
    if !text.contains('°') {
        let first = text.find(|c: char| c.is_ascii_digit()).unwrap_or_default();
        let end = text[first..]
            .find(|c: char| !c.is_ascii_digit())
            .map(|it| it + first);
        if let Some(end) = end.filter(|&it| {
            text[it..]
                .strip_prefix([' ', ':', '-'])
                .is_some_and(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
        }) {
            text = format!(
                "{}°{}",
                &text[..end],
                text[end + 1..].replace([':', '-'], " ")
            );
        }
    }
    parse_coordinate(&text, axis).map_err(|error| error.to_string())
}

/// The two halves of a cell that holds both coordinates.
pub(super) fn halves(cell: &str) -> Vec<[&str; 2]> {
    let cell = cell.trim().trim_matches(['(', ')']);
    let cuts = |marks: &[char]| {
        let all = cell
            .match_indices(marks)
            .map(|(at, _)| [cell[..at].trim(), cell[at + 1..].trim()]);
        all.filter(|halves| halves.iter().all(|it| is_coordinate(it)))
            .collect::<Vec<_>>()
    };
    let mut ways = [&[';', '/'][..], &[','], &[' ']].into_iter().map(cuts);
    ways.find(|it| !it.is_empty()).unwrap_or_default()
}

pub(super) fn is_coordinate(cell: &str) -> bool {
    [Axis::Latitude, Axis::Longitude]
        .into_iter()
        .any(|axis| degrees(cell, axis).is_ok())
}

/// Reads a latitude and then a longitude, as in `41.15,-8.7` or `41°09'N 8°42'W`.
///
/// # Errors
/// When the text is not just those.
pub fn coordinates(text: &str) -> Result<Position, String> {
    match halves(text)[..] {
        [[lat, lon]] => Ok(Position {
            lat: degrees(lat, Axis::Latitude)?,
            lon: degrees(lon, Axis::Longitude)?,
        }),
        _ => {
            Err("write a latitude and a longitude, such as 41.15,-8.7 or 41°09'N,8°42'W".to_owned())
        }
    }
}
