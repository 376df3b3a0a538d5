//! Wind and current over time, read from a table that a user already has.

mod columns;
mod flows;
mod times;

use missionc_geometry::{Bearing, Point};
use missionc_input::sheet::{DateOrder, Moment, Sheet};

use columns::Columns;
pub(crate) use columns::{ROLES, Role, speed_unit};
use times::Times;

/// What the scenario says of a file, where the file does not say it.
#[derive(Default)]
pub(crate) struct Hints {
    /// In m/s.
    pub speed_unit: Option<f64>,
    pub date_order: Option<DateOrder>,
    /// The headings of columns that are not recognised, or not the only ones of their kind.
    pub columns: Vec<(Role, String)>,
}

/// What is wrong with a file, or unclear in it.
#[derive(Debug)]
pub(crate) struct Unclear {
    pub line: Option<u64>,
    pub message: String,
    pub help: &'static str,
}

impl Unclear {
    fn new(message: impl Into<String>, help: &'static str) -> Self {
        let (line, message) = (None, message.into());
        Self {
            line,
            message,
            help,
        }
    }

    fn at(self, line: u64) -> Self {
        let line = Some(line);
        Self { line, ..self }
    }
}

/// The wind or the current at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Flow {
    pub speed: f64,
    pub toward: Bearing,
}

/// Values at rising times. The first holds before them, and the last after.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Series<T>(Vec<(f64, T)>);

impl<T: Copy> Series<T> {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The values on either side of `time`, and how far it is from the first to the second.
    fn around(&self, time: f64) -> Option<(T, T, f64)> {
        let next = self.0.partition_point(|&(at, _)| at <= time);
        let (from, before) = *self.0.get(next.saturating_sub(1))?;
        let (to, after) = *self.0.get(next).unwrap_or(&(from, before));
        let share = if to > from {
            (time - from) / (to - from)
        } else {
            0.0
        };
        Some((before, after, share))
    }
}

/// A weather file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Forecast {
    pub(crate) wind: Series<Flow>,
    /// The standard deviation of the wind's speed.
    pub(crate) gust: Series<f64>,
    pub(crate) current: Series<Flow>,
    /// What time 0 is, if the file has dates or clock times.
    pub(crate) origin: Option<Moment>,
    date_order: Option<DateOrder>,
    /// The time of the last row.
    pub(crate) end: f64,
}

impl Forecast {
    pub(crate) fn read(text: &str, hints: &Hints) -> Result<Self, Unclear> {
        let sheet = Sheet::find(text, |headings| Columns::is_header(headings, hints));
        let sheet = sheet.ok_or_else(|| {
            Unclear::new(
                "no row names a time and a wind or a current",
                "use headings such as `time`, `wind_speed (kn)` and `wind_from`, or name yours with `columns`",
            )
        })?;
        let columns = Columns::new(&sheet.headings, hints)?;
        let rows: Vec<_> = sheet.rows.collect();
        let times = Times::read(&rows, &columns, hints)?;
        let (wind, gust) = flows::wind(&times, &columns, hints)?;
        let forecast = Self {
            wind,
            gust,
            current: flows::current(&times, &columns, hints)?,
            origin: times.origin,
            date_order: times.date_order,
            end: times.rows.last().map_or(0.0, |&(time, _)| time),
        };
        if forecast.wind.is_empty() && forecast.current.is_empty() {
            let help = "it needs a row with a time, a speed and a direction";
            return Err(Unclear::new("there is no wind or current in it", help));
        }
        Ok(forecast)
    }

    /// The time in the file of a date or a time of day, which is read as the file's own are.
    pub(crate) fn time_of(&self, text: &str) -> Result<f64, String> {
        let origin = (self.origin).ok_or("the file has no dates, so give a time such as \"2h\"")?;
        let read = |order| Moment::parse(text, order).map_err(|error| format!("`{text}` {error}"));
        let moment = match (
            self.date_order,
            read(DateOrder::DayFirst),
            read(DateOrder::MonthFirst),
        ) {
            (Some(order), ..) => read(order)?,
            (None, Ok(one), Ok(other)) if one != other => {
                return Err(format!(
                    "`{text}` may have its day or its month first; write the year first"
                ));
            }
            (None, one, other) => one.or(other)?,
        };
        if moment.day.is_some() && origin.day.is_none() {
            return Err("the file has no dates, so give a time of day".to_owned());
        }
        let seconds = Moment {
            day: moment.day.or(origin.day),
            offset: origin.offset.and(moment.offset).or(origin.offset),
            ..moment
        }
        .seconds()
            - origin.seconds();
        // A time of day means the first such in the file.
        Ok(match moment.day {
            Some(_) => seconds,
            None => seconds.rem_euclid(86_400.0),
        })
    }

    /// Wind veers from one direction to the next, without dropping in between.
    pub(crate) fn wind_at(&self, time: f64) -> Option<Flow> {
        let (before, after, share) = self.wind.around(time)?;
        // A calm has no direction of its own.
        let from = if before.speed > 0.0 { before } else { after }.toward;
        let to = if after.speed > 0.0 { after } else { before }.toward;
        Some(Flow {
            speed: before.speed + (after.speed - before.speed) * share,
            toward: from.turned(from.turn_to(to) * share),
        })
    }

    pub(crate) fn gust_at(&self, time: f64) -> Option<f64> {
        let (before, after, share) = self.gust.around(time)?;
        Some(before + (after - before) * share)
    }

    /// A tide that turns passes through slack water.
    pub(crate) fn current_at(&self, time: f64) -> Option<Point> {
        let (before, after, share) = self.current.around(time)?;
        let [before, after] = [before, after].map(|it| it.toward.unit() * it.speed);
        Some(before.lerp(after, share))
    }
}
