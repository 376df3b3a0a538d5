//! When each row of a weather file is.

use missionc_input::sheet::{DateOrder, Moment, Row, excerpt};
use missionc_input::typography::plain_number;
use missionc_input::{Dimension, parse_quantity};

use super::columns::{Column, Columns};
use super::{Hints, Role, Unclear};

const DAY: f64 = 86_400.0;
/// A spreadsheet's count of days at the start of 1970, and from 1990 to 2100.
const SERIAL_1970: f64 = 25_569.0;
const SERIAL_DAYS: std::ops::Range<f64> = 32_874.0..73_051.0;
/// A count of seconds from here on is one since 1970, and from a thousand times this it is of milliseconds.
const UNIX_SECONDS: f64 = 5e8;

pub(super) struct Times<'a> {
    /// Each with its seconds, earliest first.
    pub rows: Vec<(f64, &'a Row)>,
    pub origin: Option<Moment>,
    /// If the file's dates show it.
    pub date_order: Option<DateOrder>,
}

impl<'a> Times<'a> {
    pub fn read(rows: &'a [Row], columns: &Columns<'_>, hints: &Hints) -> Result<Self, Unclear> {
        let (date, mut time) = (columns.find(Role::Date)?, columns.find(Role::Time)?);
        let calendar = columns.calendar();
        let hour = calendar.first().filter(|_| calendar.len() == 1).copied();
        time = time.or(hour);
        // Some tables give each day's date only once.
        let mut last_date = "";
        let mut text = |row: &'a Row| match (date, time) {
            (Some(date), Some(time)) => {
                last_date = row.cell(date.index).unwrap_or(last_date);
                Some(date_and_time(last_date, row.cell(time.index)?))
            }
            (Some(only), None) | (None, Some(only)) => row.cell(only.index).map(str::to_owned),
            (None, None) => {
                let part = |at: usize| calendar.get(at).map_or(Some("00"), |it| row.cell(it.index));
                let [year, month, day, hour, minute] = [0, 1, 2, 3, 4].map(part);
                let year = year?;
                let century = if year.len() == 2 { "20" } else { "" };
                Some(format!(
                    "{century}{year}-{}-{} {}:{}",
                    month?, day?, hour?, minute?
                ))
            }
        };
        // A row of totals or means has a word where its time would be.
        let timed = rows.iter().filter_map(|row| Some((text(row)?, row)));
        let texts: Vec<_> = timed
            .filter(|it| it.0.contains(|c: char| c.is_ascii_digit()))
            .collect();
        let mut times = match time
            .or(date)
            .map(|column| counts(&texts, column))
            .transpose()?
            .flatten()
        {
            Some(times) => times,
            None => moments(&texts, hints.date_order)?,
        };
        times.rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(times)
    }

    fn from_moments(mut moments: Vec<(Moment, &'a Row)>, date_order: Option<DateOrder>) -> Self {
        // Times of day with no date run on past midnight.
        let (mut days, mut last) = (0.0, f64::MIN);
        for (moment, _) in moments.iter_mut().filter(|it| it.0.day.is_none()) {
            days += f64::from(u8::from(moment.clock < last - DAY / 2.0));
            last = moment.clock;
            moment.clock += days * DAY;
        }
        let origin =
            (moments.iter().map(|it| it.0)).min_by(|a, b| a.seconds().total_cmp(&b.seconds()));
        let zero = origin.unwrap_or_default().seconds();
        let rows = moments
            .iter()
            .map(|&(moment, row)| (moment.seconds() - zero, row));
        Self {
            rows: rows.collect(),
            origin,
            date_order,
        }
    }
}

/// A time beside a date may be an hour, or `1430`.
fn date_and_time(date: &str, time: &str) -> String {
    // A spreadsheet may have given the date a midnight of its own.
    let date = date
        .trim_end_matches(" 00:00:00")
        .trim_end_matches(" 00:00");
    match time.parse::<u32>() {
        Ok(hour) if time.len() <= 2 => format!("{date} {hour}:00"),
        Ok(both) => format!("{date} {}:{:02}", both / 100, both % 100),
        Err(_) => format!("{date} {time}"),
    }
}

/// Nothing, unless the times are counts: from the start, from 1970, or a spreadsheet's days.
fn counts<'a>(
    texts: &[(String, &'a Row)],
    column: Column<'_>,
) -> Result<Option<Times<'a>>, Unclear> {
    let heading = column.heading;
    let unit = [
        heading.unit.as_str(),
        heading.words.last().map_or("", String::as_str),
    ];
    let unit = unit.into_iter().find_map(|it| match it {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "min" | "mins" | "minute" | "minutes" => Some(60.0),
        "h" | "hr" | "hrs" | "hour" | "hours" => Some(3600.0),
        "d" | "day" | "days" => Some(DAY),
        _ => None,
    });
    let count = |text: &str| match plain_number(text) {
        // Not 04.03.2026, nor 20260304.
        Some(_)
            if Moment::parse(text, DateOrder::DayFirst)
                .is_ok_and(|it| it.day < Some(47_482) && it.day > Some(7305)) =>
        {
            None
        }
        Some(number) => Some(number * unit.unwrap_or(1.0)),
        None => parse_quantity(text, Dimension::TIME).ok(),
    };
    let Some((first, least)) = texts.first().and_then(|it| Some((it, count(&it.0)?))) else {
        return Ok(None);
    };
    let read = |(text, row): &(String, &'a Row)| {
        let message = || format!("`{}` is not a time as those above it are", excerpt(text));
        let unclear = || Unclear::new(message(), "write every time in the same way").at(row.line);
        count(text)
            .map(|seconds| (seconds, *row))
            .ok_or_else(unclear)
    };
    let rows = texts.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let since_1970: fn(f64) -> f64 = match unit {
        None if SERIAL_DAYS.contains(&least) => {
            return Err(Unclear::new(
                format!("`{}` may be seconds, or a spreadsheet's date", first.0),
                "put the unit in the heading: `time (s)` or `time (days)`",
            )
            .at(first.1.line));
        }
        Some(DAY) if SERIAL_DAYS.contains(&(least / DAY)) => {
            |count| (count - SERIAL_1970 * DAY).round()
        }
        _ if least >= 1000.0 * UNIX_SECONDS => |count| count / 1000.0,
        _ if least >= UNIX_SECONDS => |count| count,
        _ => {
            return Ok(Some(Times {
                rows,
                origin: None,
                date_order: None,
            }));
        }
    };
    let moment = |(count, row)| {
        let (clock, offset) = (since_1970(count), None);
        let day = Some(clock.div_euclid(DAY) as i32);
        (
            Moment {
                day,
                clock: clock.rem_euclid(DAY),
                offset,
            },
            row,
        )
    };
    Ok(Some(Times::from_moments(
        rows.into_iter().map(moment).collect(),
        None,
    )))
}

fn moments<'a>(
    texts: &[(String, &'a Row)],
    given: Option<DateOrder>,
) -> Result<Times<'a>, Unclear> {
    let read = |order| {
        let moment = |(text, row): &(String, &'a Row)| {
            let unclear =
                |error| Unclear::new(format!("`{}` {error}", excerpt(text)), "").at(row.line);
            Moment::parse(text, order)
                .map(|it| (it, *row))
                .map_err(unclear)
        };
        let moments = texts.iter().map(moment).collect::<Result<Vec<_>, _>>()?;
        let is_dated = moments.first().is_some_and(|it| it.0.day.is_some());
        if let Some((_, row)) = moments.iter().find(|it| it.0.day.is_some() != is_dated) {
            let message = "some rows have a date and some have none";
            return Err(Unclear::new(message, "write every time in the same way").at(row.line));
        }
        Ok(Times::from_moments(moments, Some(order)))
    };
    if let Some(order) = given {
        return read(order);
    }
    match (read(DateOrder::DayFirst), read(DateOrder::MonthFirst)) {
        (Ok(one), Ok(other)) => {
            let pairs = one.rows.iter().zip(&other.rows).zip(texts);
            // Within one day it does not matter which day that is.
            if let Some((_, (text, row))) = pairs.into_iter().find(|((a, b), _)| a.0 != b.0) {
                return Err(Unclear::new(
                    format!("`{}` may have its day or its month first", excerpt(text)),
                    "add `date_order = \"dmy\"` or \"mdy\" to [weather]",
                )
                .at(row.line));
            }
            Ok(Times {
                date_order: None,
                ..one
            })
        }
        (Err(one), Err(other)) => Err(if one.line >= other.line { one } else { other }),
        (one, other) => one.or(other),
    }
}
