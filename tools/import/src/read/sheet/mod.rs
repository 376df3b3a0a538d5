//! Points in a sheet, one a row.

mod cell;
mod columns;

use missionc_geometry::Position;
use missionc_input::Axis::{Latitude, Longitude};
use missionc_input::sheet::{MOST_TITLE_ROWS, Row, excerpt, readings};

use crate::found::{Found, Spot};
pub use cell::coordinates;
use cell::degrees;
use columns::Columns;

/// Which of two columns is which.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisOrder {
    /// Latitude first.
    LatLon,
    /// Longitude first.
    LonLat,
}

pub(super) fn read(text: &str, order: Option<AxisOrder>, found: &mut Found) -> Result<(), String> {
    let (columns, rows) = table(text)?;
    let (mut places, mut blank) = (Vec::new(), Vec::new());
    let header: Vec<_> = columns.headings.iter().map(|it| it.text.clone()).collect();
    for row in rows
        .iter()
        .filter(|row| row.cells.iter().any(|it| !it.is_empty()) && row.cells != header)
    {
        let texts = columns.parts.each_ref().map(|it| {
            it.text(row)
                .filter(|it| it.contains(|c: char| c.is_ascii_digit()))
        });
        let is_remark = row.cells[0].starts_with("# ")
            || row.cells[0].starts_with("//")
            || row.cells.iter().skip(1).all(String::is_empty)
                && !cell::is_coordinate(&row.cells[0])
                && texts[1].is_none();
        let width = row
            .cells
            .iter()
            .rposition(|it| !it.is_empty())
            .unwrap_or_default();
        match texts {
            [Some(_), Some(_)] if !is_remark && width >= header.len() && !header.is_empty() => {
                return Err(format!(
                    "line {} has more cells than the header; a comma in a name or a number needs quotes round it",
                    row.line
                ));
            }
            [Some(first), Some(second)] if !is_remark => places.push((row, [first, second])),
            [Some(_), None] | [None, Some(_)] if !is_remark => {
                return Err(format!("line {} has only one coordinate", row.line));
            }
            _ => blank.push(format!(
                "{} ({})",
                row.line,
                excerpt(row.cells.join(" ").trim())
            )),
        }
    }
    let in_order = |order| {
        places
            .iter()
            .map(|(row, texts)| place(row, texts, order))
            .collect::<Result<Vec<_>, _>>()
    };
    let positions = match order {
        _ if columns.is_ordered => in_order(AxisOrder::LatLon)?,
        Some(order) => in_order(order)?,
        None => match (in_order(AxisOrder::LatLon), in_order(AxisOrder::LonLat)) {
            (Ok(_), Ok(_)) if !places.is_empty() => {
                let [first, second] = &places[0].1;
                return Err(format!(
                    "nothing says which of {first} and {second} is the latitude; give `--order lat-lon` or `--order lon-lat`"
                ));
            }
            (as_written, swapped) => as_written.or_else(|error| swapped.map_err(|_| error))?,
        },
    };
    for ((row, _), position) in places.iter().zip(positions) {
        let [name, label] = [columns.name, columns.label].map(|it| {
            it.and_then(|it| row.cells.get(it))
                .cloned()
                .unwrap_or_default()
        });
        found.points.push(Spot {
            name,
            label,
            ..Spot::at(position)
        });
    }
    if !blank.is_empty() {
        found.warn(format!(
            "lines with no position are left out: {}",
            crate::choose::listed(&blank)
        ));
    }
    if let unused @ [_, ..] = &columns.unused()[..] {
        found.warn(format!("these columns are not used: {}", unused.join(", ")));
    }
    Ok(())
}

fn place(row: &Row, [first, second]: &[String; 2], order: AxisOrder) -> Result<Position, String> {
    let (lat, lon) = if order == AxisOrder::LatLon {
        (first, second)
    } else {
        (second, first)
    };
    let read = |text: &str, axis: missionc_input::Axis| {
        degrees(text, axis).map_err(|reason| {
            format!(
                "line {}: `{}` is no {}: {reason}",
                row.line,
                excerpt(text),
                axis.name()
            )
        })
    };
    Ok(Position {
        lat: read(lat, Latitude)?,
        lon: read(lon, Longitude)?,
    })
}

/// The columns, and the rows from the first that may be data.
fn table(text: &str) -> Result<(Columns, Vec<Row>), String> {
    for mut rows in readings(text) {
        let mut titles = rows.by_ref().take(MOST_TITLE_ROWS);
        if let Some(columns) = titles.find_map(|row| Columns::of_header(&row).transpose()) {
            return Ok((columns?, rows.collect()));
        }
    }
    // Commas come last, as with another separator they are decimal marks.
    let mut all: Vec<_> = readings(text).collect();
    all[..4].rotate_left(1);
    for mut rows in all {
        let first = rows
            .by_ref()
            .take(MOST_TITLE_ROWS)
            .find_map(|row| Some((Columns::of_data(&row)?, row)));
        if let Some((columns, row)) = first {
            return Ok((columns, std::iter::once(row).chain(rows).collect()));
        }
    }
    Err("this is not GPX, KML, GeoJSON or a plan, and no columns of latitude and longitude in degrees were found".to_owned())
}
