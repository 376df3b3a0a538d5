//! Dates and times of day, in the spellings that people and programs use.

use chrono::{Datelike, NaiveDate};

use crate::typography::plain_text;

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// Which comes first in a date such as 03/04/2026.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Why text is no moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum MomentError {
    #[error("is no date or time; write one such as 2026-03-25 14:30")]
    Unreadable,
    #[error("is not in the calendar")]
    NoSuchDay,
}

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Moment {
    /// Days from the start of 1970.
    pub day: Option<i32>,
    /// Seconds from midnight, as written.
    pub clock: f64,
    /// Seconds that the clock is ahead of UTC, if that is written.
    pub offset: Option<f64>,
}

impl Moment {
    /// Reads `text`. The `order` matters only for a date of numbers that does not start with its year.
    ///
    /// # Errors
    /// When it is no date or time.
    pub fn parse(text: &str, order: DateOrder) -> Result<Self, MomentError> {
        let text = spelt_out(&plain_text(text).to_lowercase());
        let (date, (clock, offset)) = match text.find(':') {
            None => (text.as_str(), (0.0, None)),
            Some(colon) => {
                let hour = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
                let time = time_of_day(&text[hour.len()..]);
                (hour, time.ok_or(MomentError::Unreadable)?)
            }
        };
        let is_undated = date.trim().is_empty() && text.contains(':');
        let day = (!is_undated).then(|| day(date, order)).transpose()?;
        Ok(Self { day, clock, offset })
    }

    /// Seconds from the start of 1970, in UTC if the offset is known. With no date, from midnight.
    pub fn seconds(self) -> f64 {
        f64::from(self.day.unwrap_or_default()) * DAY + self.clock - self.offset.unwrap_or_default()
    }
}

/// Gives ISO 8601's basic form, such as 20260325T1430, its marks.
fn spelt_out(text: &str) -> String {
    let text = text.trim();
    let digits = text.trim_end_matches('z').replacen(['t', ' '], "", 1);
    let is_basic = text.get(..8).is_some_and(|it| !it.contains(['t', ' ']))
        && digits.bytes().all(|it| it.is_ascii_digit())
        && [8, 10, 12, 14].contains(&digits.len());
    if !is_basic {
        return text.to_owned();
    }
    let part = |from: usize| digits.get(from..from + 2).unwrap_or("00");
    let [century, year, month, day, hour, minute, second] = [0, 2, 4, 6, 8, 10, 12].map(part);
    format!("{century}{year}-{month}-{day} {hour}:{minute}:{second}")
}

fn day(text: &str, order: DateOrder) -> Result<i32, MomentError> {
    let words = text.split(|c: char| !c.is_alphabetic());
    let mut month = None;
    for word in words.filter(|word| !word.is_empty()) {
        let starts = |name: &&str| word.len() >= 3 && name.starts_with(word);
        match MONTHS.iter().position(starts) {
            Some(index) => month = Some(index as u32 + 1),
            None if WEEKDAYS.iter().any(starts) => {}
            None if ["t", "at", "of", "st", "nd", "rd", "th"].contains(&word) => {}
            None => return Err(MomentError::Unreadable),
        }
    }
    let numbers = text.split(|c: char| !c.is_ascii_digit());
    let numbers = numbers.filter(|it| !it.is_empty()).map(str::parse::<u32>);
    let numbers: Vec<_> = (numbers.collect::<Result<_, _>>()).or(Err(MomentError::Unreadable))?;
    let (year, month, day) = match (numbers.as_slice(), month, order) {
        (&[year @ (1000..), day] | &[day, year], Some(month), _)
        | (&[year @ (1000..), month, day], None, _)
        | (&[day, month, year], None, DateOrder::DayFirst)
        | (&[month, day, year], None, DateOrder::MonthFirst) => (year, month, day),
        _ => return Err(MomentError::Unreadable),
    };
    let year = if year < 100 { year + 2000 } else { year };
    let date = NaiveDate::from_ymd_opt(year.min(1_000_000) as i32, month, day);
    let days = date.ok_or(MomentError::NoSuchDay)?.num_days_from_ce();
    Ok(days - chrono::DateTime::UNIX_EPOCH.num_days_from_ce())
}

/// The seconds from midnight, and the offset.
fn time_of_day(text: &str) -> Option<(f64, Option<f64>)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c));
    let (digits, rest) = text.split_at(end.unwrap_or(text.len()));
    let parts = digits
        .split(':')
        .map(|it| it.replace(',', ".").parse().ok());
    let (hour, minute, second): (f64, _, _) = match *parts.collect::<Option<Vec<_>>>()? {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let rest = rest.replace(['.', ' ', '(', ')'], "");
    let (hour, zone) = match rest.split_at_checked(2) {
        Some(("am", zone)) if hour <= 12.0 => (hour % 12.0, zone),
        Some(("pm", zone)) if hour <= 12.0 => (hour % 12.0 + 12.0, zone),
        _ => (hour, rest.as_str()),
    };
    let (name, shift) = zone.split_at(zone.find(['+', '-']).unwrap_or(zone.len()));
    let offset = match (name, shift) {
        ("z" | "utc" | "gmt", "") => Some(0.0),
        // A zone's letters do not say its offset: there are three CSTs.
        (_, "") if name.len() <= 5 && name.chars().all(char::is_alphabetic) => None,
        ("" | "utc" | "gmt", _) => Some(offset(shift)?),
        _ => return None,
    };
    (minute < 60.0 && second < 61.0).then_some((hour * 3600.0 + minute * 60.0 + second, offset))
}

/// Of `+01`, `-0330` or `+05:30`.
fn offset(text: &str) -> Option<f64> {
    let digits = text.replace(':', "");
    let number: i32 = digits.parse().ok()?;
    let minutes = match digits.len() {
        ..=3 => number * 60,
        4 | 5 => number / 100 * 60 + number % 100,
        _ => return None,
    };
    Some(f64::from(minutes) * 60.0)
}

#[cfg(test)]
mod tests {
    use super::DateOrder::{DayFirst, MonthFirst};
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_instant() {
        for (text, order) in [
            ("2026-03-04T14:30", MonthFirst),
            ("2026-03-04 14:30:00.000Z", DayFirst),
            ("2026/3/4 15:30 +01:00", DayFirst),
            ("2026-03-04T11:00:00-0330", DayFirst),
            ("20260304T1430Z", DayFirst),
            ("04.03.2026 14:30", DayFirst),
            ("3/4/26 2:30 PM", MonthFirst),
            ("Wed, 04 Mar 2026 14:30:00 GMT", MonthFirst),
            ("March 4th, 2026 at 2:30 p.m.", DayFirst),
            ("4-Mar-26 14:30 WET", MonthFirst),
        ] {
            let seconds = Moment::parse(text, order).map(Moment::seconds);
            assert_eq!(seconds, Ok(1_772_634_600.0), "{text}");
        }
    }

    #[test]
    fn midnight_and_noon_are_told_apart_and_nonsense_is_refused() {
        let clock = |text| Moment::parse(text, DayFirst).map(|it| (it.day, it.clock / 3600.0));
        assert_eq!(clock("12:00 AM"), Ok((None, 0.0)));
        assert_eq!(clock("12:00 PM"), Ok((None, 12.0)));
        assert_eq!(clock("30/02/2026"), Err(MomentError::NoSuchDay));
        for text in ["soon", "14:75", "3/4", "4 Mai 2026", "1:2:3:4", ":", "é:é"] {
            assert_eq!(clock(text), Err(MomentError::Unreadable), "{text}");
        }
    }
}
