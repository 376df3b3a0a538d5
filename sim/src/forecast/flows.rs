//! The speeds and directions of a weather file.

use missionc_geometry::{Bearing, Point};
use missionc_input::sheet::{Row, excerpt};
use missionc_input::typography::{plain_number, plain_text};

use super::columns::{Column, Columns, Part};
use super::times::Times;
use super::{Flow, Hints, Role, Series, Unclear, speed_unit};
use crate::scenario::{FASTEST_CURRENT, FASTEST_WIND};

const POINTS: [&str; 16] = [
    "n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw",
    "nnw",
];
/// What instruments write where they have no reading.
const FILLERS: [f64; 5] = [99.9, 999.0, 999.9, 9999.0, 99_999.0];
/// Standard deviations by which a reported gust is taken to top the mean wind.
const GUST_PEAK: f64 = 3.0;

/// The wind, and the standard deviation of its speed.
pub(super) fn wind(
    times: &Times<'_>,
    columns: &Columns<'_>,
    hints: &Hints,
) -> Result<(Series<Flow>, Series<f64>), Unclear> {
    let wind = flow(times, columns, hints, Role::Wind, FASTEST_WIND)?;
    let Some(column) = columns.find(Role::Gust)? else {
        return Ok((wind, Series::default()));
    };
    // A bare `gust` is in the wind's own unit.
    let of_wind = columns
        .find(Role::Wind(Part::Speed))?
        .and_then(|it| it.speed_unit(hints).ok());
    let hints = Hints {
        speed_unit: of_wind.or(hints.speed_unit),
        ..Hints::default()
    };
    let speeds = Speeds {
        column,
        hints: &hints,
        most: 2.0 * FASTEST_WIND,
    };
    let mut gusts = series(times, |row| speeds.read(row))?;
    let mean = |time| wind.around(time).map_or(0.0, |it| it.0.speed);
    // Forecasts give the peak, which tops the mean. A scenario's `gust` is the deviation.
    let peaks = gusts.0.iter().filter(|&&(time, gust)| gust >= mean(time));
    if 2 * peaks.count() > gusts.0.len() {
        for (time, gust) in &mut gusts.0 {
            *gust = (*gust - mean(*time)).max(0.0) / GUST_PEAK;
        }
    }
    Ok((wind, gusts))
}

pub(super) fn current(
    times: &Times<'_>,
    columns: &Columns<'_>,
    hints: &Hints,
) -> Result<Series<Flow>, Unclear> {
    flow(times, columns, hints, Role::Current, FASTEST_CURRENT)
}

fn flow(
    times: &Times<'_>,
    columns: &Columns<'_>,
    hints: &Hints,
    role: fn(Part) -> Role,
    most: f64,
) -> Result<Series<Flow>, Unclear> {
    let find = |part| columns.find(role(part));
    let speeds = |column| Speeds {
        column,
        hints,
        most,
    };
    let (from, toward) = (find(Part::From)?, find(Part::Toward)?);
    let (east, north) = (find(Part::East)?, find(Part::North)?);
    match (find(Part::Speed)?, from.or(toward), east, north) {
        (Some(size), Some(way), ..) => series(times, |row| {
            let (speed, bearing) = (speeds(size).read(row)?, direction(row, way)?);
            if speed < Some(0.0) && speed.is_some() {
                return Err(not(
                    row,
                    size,
                    "a speed",
                    "a speed cannot be negative; turn its direction round",
                ));
            }
            let bearing = bearing.or((speed == Some(0.0)).then(Bearing::default));
            let toward = bearing.map(|it| if from.is_some() { it.reversed() } else { it });
            Ok(speed
                .zip(toward)
                .map(|(speed, toward)| Flow { speed, toward }))
        }),
        (.., Some(east), Some(north)) => series(times, |row| {
            let vector = speeds(east)
                .read(row)?
                .zip(speeds(north).read(row)?)
                .map(Point::from);
            Ok(vector.map(|it| Flow {
                speed: it.length(),
                toward: Bearing::of(it),
            }))
        }),
        (size, way, ..) => match size.or(way).or(east).or(north) {
            None => Ok(Series::default()),
            Some(alone) => Err(Unclear::new(
                format!(
                    "`{}` has no column to go with it",
                    excerpt(&alone.heading.text)
                ),
                "it takes a speed and a direction, or an east and a north part; `columns` can name them",
            )),
        },
    }
}

/// A row that lacks the value is passed over.
fn series<T: PartialEq>(
    times: &Times<'_>,
    read: impl Fn(&Row) -> Result<Option<T>, Unclear>,
) -> Result<Series<T>, Unclear> {
    let mut values: Vec<(f64, T)> = Vec::new();
    for &(time, row) in &times.rows {
        let Some(value) = read(row)? else { continue };
        match values.last().filter(|last| last.0 == time) {
            Some(last) if last.1 == value => {}
            Some(_) => {
                return Err(Unclear::new(
                    "an earlier row has the same time, and other weather",
                    "keep one place, one depth and one row for each time",
                )
                .at(row.line));
            }
            None => values.push((time, value)),
        }
    }
    Ok(Series(values))
}

struct Speeds<'a> {
    column: Column<'a>,
    hints: &'a Hints,
    most: f64,
}

impl Speeds<'_> {
    /// A cell may carry its own unit.
    fn read(&self, row: &Row) -> Result<Option<f64>, Unclear> {
        let Some(text) = row.cell(self.column.index) else {
            return Ok(None);
        };
        if text.eq_ignore_ascii_case("calm") {
            return Ok(Some(0.0));
        }
        let wrong = |help| not(row, self.column, "a speed", help);
        let (number, unit) = match plain_number(text) {
            Some(number) => (number, self.column.speed_unit(self.hints)?),
            None => {
                let (number, unit) =
                    text.split_at(text.find(char::is_alphabetic).unwrap_or_default());
                plain_number(number)
                    .zip(speed_unit(unit))
                    .ok_or_else(|| wrong(""))?
            }
        };
        match number * unit {
            speed if FILLERS.contains(&number.abs()) && speed.abs() > self.most / 2.0 => Ok(None),
            speed if speed.abs() <= self.most && (number != 99.0 || unit < 1.0) => Ok(Some(speed)),
            _ if number.abs() == 99.0 => Ok(None),
            _ => Err(wrong("that is faster than any on Earth; check the unit")),
        }
    }
}

fn direction(row: &Row, column: Column<'_>) -> Result<Option<Bearing>, Unclear> {
    let Some(cell) = row.cell(column.index) else {
        return Ok(None);
    };
    let text = plain_text(cell).to_lowercase();
    let letters = ["north", "east", "south", "west"]
        .iter()
        .fold(text.replace(['-', ' '], ""), |text, word| {
            text.replace(word, &word[..1])
        });
    let point = POINTS.iter().position(|&it| it == letters);
    let number = plain_number(
        text.trim_end_matches(['t', ' '])
            .trim_end_matches("deg")
            .trim_end_matches('°'),
    );
    let is_in_radians = column.heading.unit.starts_with("rad");
    let degrees = match (point, number) {
        (Some(point), _) => point as f64 * 22.5,
        (_, Some(radians)) if is_in_radians && radians.abs() < 6.3 => radians.to_degrees(),
        (_, Some(degrees)) if degrees.abs() <= 360.0 && !is_in_radians => degrees,
        (_, Some(filler)) if FILLERS.contains(&filler.abs()) => return Ok(None),
        _ if ["calm", "var", "vrb", "variable"].contains(&text.as_str()) => return Ok(None),
        _ => {
            return Err(not(
                row,
                column,
                "a direction",
                "write degrees up to 360, or a point such as NNW",
            ));
        }
    };
    Ok(Some(Bearing::from_degrees(degrees)))
}

fn not(row: &Row, column: Column<'_>, what: &str, help: &'static str) -> Unclear {
    let [cell, heading] = [
        row.cell(column.index).unwrap_or_default(),
        &column.heading.text,
    ]
    .map(excerpt);
    Unclear::new(format!("`{cell}` under `{heading}` is not {what}"), help).at(row.line)
}
