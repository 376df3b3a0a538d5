//! An alarm, the numbers that it rests on, and its words.

use missionc_channels::Channel;
use missionc_formats::checkpoint as stored;
use serde::{Deserialize, Serialize};

use super::Cause;

const MOST_FIGURES: usize = 4;

/// What alarms, traces and the manual say of a cause.
#[derive(Debug)]
pub struct CauseInfo {
    /// Its name in traces and in `status`, which never changes.
    pub name: &'static str,
    /// What happened and what was done, in a few words.
    pub meaning: &'static str,
    /// The numbers that its alarm carries.
    pub figures: &'static [Figure],
    /// The words for its end, if a timeline should tell of that.
    pub recovery: Option<&'static str>,
    /// For the manual: when the alarm is raised.
    pub when: &'static str,
    /// For the manual: what the vehicle then does.
    pub response: &'static str,
}

/// One number of an alarm: its key in JSON, which ends in its unit, and a phrase with `{}` for the number.
#[derive(Debug)]
pub struct Figure(pub &'static str, pub &'static str);

/// The numbers behind an alarm, to three decimals. One that is not known is left out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    numbers: [Option<f64>; MOST_FIGURES],
    /// As its place in the table of channels.
    sensor: Option<u8>,
}

impl Evidence {
    pub(crate) fn new<const N: usize>(given: [impl Into<Option<f64>>; N]) -> Self {
        const { assert!(N <= MOST_FIGURES) };
        let mut given = given.into_iter();
        let numbers = std::array::from_fn(|_| {
            given
                .next()?
                .into()
                .map(|it| (it * 1000.0).round() / 1000.0 + 0.0)
                .filter(|it| it.is_finite())
        });
        Self {
            numbers,
            sensor: None,
        }
    }

    pub(crate) fn about(self, sensor: Option<Channel>) -> Self {
        Self {
            sensor: sensor.map(|it| it as u8),
            ..self
        }
    }
}

/// Something that the supervisor has acted on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alarm {
    /// What it was.
    pub cause: Cause,
    /// What showed it.
    pub evidence: Evidence,
}

impl Cause {
    /// Its name in traces and in `status`.
    pub fn name(self) -> &'static str {
        self.info().name
    }

    /// The cause called `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|cause| cause.name() == name)
    }

    /// Its alarm with these numbers, in the order of its figures.
    pub fn alarm<const N: usize>(self, numbers: [impl Into<Option<f64>>; N]) -> Alarm {
        Alarm {
            cause: self,
            evidence: Evidence::new(numbers),
        }
    }
}

impl Alarm {
    /// As a log or a checkpoint holds it.
    pub fn to_stored(&self) -> stored::Alarm {
        stored::Alarm {
            cause: self.cause.name().to_owned(),
            evidence: self
                .numbers()
                .map(|(key, number)| (key.to_owned(), number))
                .collect(),
            sensor: self.sensor().map(|it| it.name().to_owned()),
        }
    }

    /// The stored alarm, if this build knows its cause. A number that it does not know is passed over.
    pub fn from_stored(saved: &stored::Alarm) -> Option<Self> {
        let cause = Cause::named(&saved.cause)?;
        let number = |place: usize| {
            let Figure(key, _) = cause.info().figures.get(place)?;
            saved.evidence.iter().find(|it| it.0 == *key).map(|it| it.1)
        };
        let evidence = Evidence::new::<MOST_FIGURES>(std::array::from_fn(number));
        Some(Self {
            cause,
            evidence: evidence.about(saved.sensor.as_deref().and_then(Channel::named)),
        })
    }

    /// The sensor that it is about.
    pub fn sensor(&self) -> Option<Channel> {
        Channel::ALL
            .get(usize::from(self.evidence.sensor?))
            .copied()
    }

    /// Its numbers by key.
    pub fn numbers(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.figures().map(|(figure, number)| (figure.0, number))
    }

    /// Its numbers in words, such as "needs 41 Wh to get home, has 40 Wh". It is empty if none is known.
    pub fn detail(&self) -> String {
        let phrases: Vec<_> = self
            .figures()
            .map(|(figure, number)| figure.1.replace("{}", &rounded(number)))
            .collect();
        let sensor = self
            .sensor()
            .map_or(String::new(), |it| format!("`{}` ", it.name()));
        sensor + &phrases.join(", ")
    }

    /// What happened, what was done, and the numbers.
    pub fn describe(&self) -> String {
        match (self.cause.info().meaning, self.detail()) {
            (meaning, detail) if detail.is_empty() => meaning.to_owned(),
            (meaning, detail) => format!("{meaning} ({detail})"),
        }
    }

    fn figures(&self) -> impl Iterator<Item = (&'static Figure, f64)> {
        let figures = self.cause.info().figures.iter().zip(self.evidence.numbers);
        figures.filter_map(|(figure, number)| Some((figure, number?)))
    }
}

/// To about three digits, which is as much as an estimate is worth.
fn rounded(number: f64) -> String {
    let scale = match number.abs() {
        ..1.0 => 100.0,
        ..100.0 => 10.0,
        _ => 1.0,
    };
    ((number * scale).round() / scale + 0.0).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_cause_has_a_name_of_its_own_and_room_for_its_numbers() {
        for &cause in Cause::ALL {
            let figures = cause.info().figures;
            assert_eq!(Cause::named(cause.name()), Some(cause));
            assert!((1..=MOST_FIGURES).contains(&figures.len()), "{cause:?}");
            assert!(figures.iter().all(|it| it.1.contains("{}")), "{cause:?}");
        }
    }

    #[test]
    fn a_number_that_is_not_known_is_left_out() {
        let alarm = Cause::Battery.alarm([None, Some(23.649), Some(f64::NAN), Some(10.0)]);
        assert_eq!(alarm.detail(), "has 23.6 Wh, the reserve is 10 %");
    }
}
