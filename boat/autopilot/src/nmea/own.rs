//! The two proprietary sentences that drive a microcontroller.

use std::fmt;

use missionc_channels::{Channel, ChannelValues};

use super::{Fields, write_sentence};
use crate::Observation;

const ACTUATORS: &str = "PMSNA";
const REPLY: &str = "PMSNS";
/// The fields of a reply, after its mode.
const REPLY_FIELDS: [Channel; 4] = [
    Channel::Battery,
    Channel::Voltage,
    Channel::EnergyUsed,
    Channel::Boom,
];
/// What the standard's 82 bytes leave between `$` and `*`.
const LONGEST_BODY: usize = 76;

/// Prints with three decimals, and never as -0.000 or as anything but a number.
pub(super) struct Thousandths(pub f64);

impl fmt::Display for Thousandths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = Some(self.0)
            .filter(|value| value.is_finite())
            .unwrap_or_default();
        write!(f, "{:.3}", ((value * 1000.0).round() + 0.0) / 1000.0)
    }
}

/// Writes each actuator's name and value, in as many sentences as that takes.
pub fn write_actuators<'a>(out: &mut Vec<u8>, values: impl IntoIterator<Item = (&'a str, f64)>) {
    let mut body = ACTUATORS.to_owned();
    for (name, value) in values {
        let pair = format!(",{name},{}", Thousandths(value));
        if body.len() + pair.len() > LONGEST_BODY {
            write_sentence(out, &std::mem::replace(&mut body, ACTUATORS.to_owned()));
        }
        body += &pair;
    }
    write_sentence(out, &body);
}

/// The names and values in such a sentence. Any other has none.
pub fn read_actuators<'a>(fields: &Fields<'a>) -> impl Iterator<Item = (&'a str, f64)> {
    let last = if fields.text(0) == ACTUATORS {
        fields.count()
    } else {
        0
    };
    (1..last)
        .step_by(2)
        .filter_map(|index| Some((fields.text(index), fields.number(index + 1)?)))
}

/// What a controller obeys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The mission.
    Automatic,
    /// A pilot.
    Manual,
    /// Nothing: its watchdog has made the actuators neutral.
    Watchdog,
}

impl Mode {
    fn letter(self) -> &'static str {
        match self {
            Self::Automatic => "A",
            Self::Manual => "M",
            Self::Watchdog => "W",
        }
    }
}

/// A controller's report of itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reply {
    /// What it obeys.
    pub mode: Mode,
    /// It carries the battery's readings and the boom's.
    pub sensors: ChannelValues,
}

impl Reply {
    /// The reply in a sentence, if it is one.
    pub fn read(fields: &Fields<'_>) -> Option<Self> {
        let mut modes = [Mode::Automatic, Mode::Manual, Mode::Watchdog].into_iter();
        let mode = modes.find(|mode| fields.text(0) == REPLY && fields.text(1) == mode.letter())?;
        let sensors = REPLY_FIELDS
            .into_iter()
            .zip(2..)
            .filter_map(|(channel, index)| Some((channel, fields.number(index)?)));
        Some(Self {
            mode,
            sensors: sensors.collect(),
        })
    }

    /// Writes it as a sentence.
    pub fn write(&self, out: &mut Vec<u8>) {
        let values = REPLY_FIELDS.map(|channel| self.sensors.get(channel));
        let fields = values.map(|value| value.map_or(String::new(), |value| format!("{value:.2}")));
        write_sentence(
            out,
            &format!("{REPLY},{},{}", self.mode.letter(), fields.join(",")),
        );
    }

    pub(super) fn observations(&self) -> impl Iterator<Item = Observation> {
        self.sensors.iter().map(|(channel, value)| match channel {
            Channel::Boom => Observation::Sensor(channel, value.abs()),
            _ => Observation::Sensor(channel, value),
        })
    }
}
