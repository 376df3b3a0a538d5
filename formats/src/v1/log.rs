//! The log, whose records had no length and whose columns had no names.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use serde::Deserialize;

use super::checkpoint::{Cause, Progress};
use super::machine::Fault;
use crate::FormatError;
use crate::image::Place;
use crate::log::{self as latest, Column, Steps};

#[rustfmt::skip]
const READINGS: [(&str, &str); 22] = [
    ("lat", "deg"), ("lon", "deg"), ("velocity_east", "m/s"), ("velocity_north", "m/s"), ("heading", "deg"),
    ("air_forward", "m/s"), ("air_starboard", "m/s"), ("wind_east", "m/s"), ("wind_north", "m/s"), ("altitude", "m"),
    ("roll", "deg"), ("pitch", "deg"), ("depth", "m"), ("battery", "%"), ("voltage", "V"), ("energy_used", "Wh"),
    ("rudder", "deg"), ("boom", "deg"), ("link_age", "s"),
    // Only a vehicle that dives had these.
    ("climb", "m/s"), ("bottom_track_east", "m/s"), ("bottom_track_north", "m/s"),
];

/// The actuators of each vehicle, by its number.
const ACTUATORS: [&[&str]; 5] = [
    &["rudder", "sheet"],
    &["port", "starboard"],
    &["t1", "t2", "t3", "t4", "shape"],
    &["swim"],
    &[
        "lift",
        "roll",
        "pitch",
        "yaw",
        "dive",
        "ahead_port",
        "ahead_starboard",
    ],
];

#[derive(Deserialize)]
enum Record {
    Begin(Box<(Run, Origin)>),
    Tick {
        authority: u8,
        readings: Vec<i64>,
        sent: Vec<i64>,
    },
    Register(u8, i32),
    Exit(u64, i32),
    Command(Command),
    Event(Event),
    Note(String),
    Tails(Vec<i64>),
    Obstacles(Vec<i64>),
}

#[derive(Deserialize)]
struct Run {
    number: u64,
    image: Vec<u8>,
    profile: Vec<(String, f64)>,
    lattice: Vec<String>,
    level: Level,
    tick: u64,
}

#[derive(Deserialize)]
enum Level {
    Actuators,
    HeadingAndSpeed,
    Heading,
}

#[derive(Deserialize)]
enum Origin {
    Start,
    Restart(Progress, f64, bool, bool),
    Midway(Progress, Vec<u8>),
}

#[derive(Deserialize)]
enum Command {
    Pause,
    Resume,
    Stop,
}

#[derive(Deserialize)]
enum Event {
    Start,
    Action(Place),
    Arrive(u16),
    When(u16),
    Abort,
    External(u16),
    Turn { is_gybe: bool },
    Failsafe(Cause),
    Recovered(Cause),
    Manual(bool),
    Fault(Fault, Option<Place>),
    Finish,
    Paused(bool),
    Stop,
    Resume,
}

/// The records of a block.
pub(crate) struct Records<'a> {
    rest: &'a [u8],
    readings: Steps,
    sent: Steps,
    converted: Steps,
}

/// Reads what follows the version, and gives the block's number.
pub(crate) fn block(bytes: &[u8]) -> Result<(u64, Records<'_>), FormatError> {
    let (number, rest) = postcard::take_from_bytes(bytes)?;
    let [readings, sent, converted] = Default::default();
    Ok((
        number,
        Records {
            rest,
            readings,
            sent,
            converted,
        },
    ))
}

impl Records<'_> {
    pub fn read(&mut self) -> Option<Result<latest::Record, FormatError>> {
        (!self.rest.is_empty()).then(|| {
            let record;
            (record, self.rest) = postcard::take_from_bytes(self.rest)?;
            self.convert(record)
        })
    }

    fn convert(&mut self, record: Record) -> Result<latest::Record, FormatError> {
        Ok(match record {
            Record::Begin(old) => latest::Record::Begin(Box::new(begin(old.0, old.1)?)),
            Record::Tick {
                authority,
                readings,
                sent,
            } => {
                let mut counts = self.readings.take(&readings);
                counts.resize(READINGS.len(), None);
                counts.push(Some(authority.into()));
                counts.extend(self.sent.take(&sent));
                latest::Record::Tick(self.converted.pack(&counts))
            }
            Record::Register(register, value) => latest::Record::Register { register, value },
            Record::Exit(action, code) => latest::Record::Exit { action, code },
            Record::Command(Command::Pause) => latest::Record::Command(latest::Command::Pause),
            Record::Command(Command::Resume) => latest::Record::Command(latest::Command::Resume),
            Record::Command(Command::Stop) => latest::Record::Command(latest::Command::Stop),
            Record::Event(old) => latest::Record::Event(event(old)?),
            Record::Note(text) => latest::Record::Note(text),
            Record::Tails(counts) => latest::Record::List { list: 0, counts },
            Record::Obstacles(counts) => latest::Record::List { list: 1, counts },
        })
    }
}

fn begin(run: Run, origin: Origin) -> Result<latest::Begin, FormatError> {
    let reading = |(name, unit)| {
        Column::new(
            name,
            unit,
            if matches!(name, "lat" | "lon") {
                1e9
            } else {
                1e4
            },
        )
    };
    let sent =
        |name: &str, unit, scale| Column::new(format!("{}{name}", Column::SENT), unit, scale);
    // An image's first byte after its header is its vehicle's number.
    let actuators = run
        .image
        .get(4)
        .and_then(|&number| ACTUATORS.get(usize::from(number)));
    let columns = (READINGS.map(reading).into_iter())
        .chain([
            Column::new(Column::AUTHORITY, "", 1.0),
            sent("mode", "", 1.0),
            sent("heading", "deg", 1e6),
            sent("speed", "m/s", 1e6),
        ])
        .chain(
            actuators
                .ok_or(FormatError::Malformed)?
                .iter()
                .map(|name| sent(name, "", 1e6)),
        )
        .chain((!run.lattice.is_empty()).then(|| sent("strokes", "", 1.0)));
    Ok(latest::Begin {
        build: None,
        run: run.number,
        tick: run.tick,
        columns: columns.collect(),
        lists: [
            Column::new("tails", "rad", 1e4),
            Column::new("obstacles", "m", 1e4),
        ]
        .into(),
        image: run.image,
        profile: run.profile,
        lattice: run.lattice,
        level: match run.level {
            Level::Actuators => latest::Level::Actuators,
            Level::HeadingAndSpeed => latest::Level::HeadingAndSpeed,
            Level::Heading => latest::Level::Heading,
        },
        origin: match origin {
            Origin::Start => latest::Origin::Start,
            Origin::Restart(progress, resume_within, goes_on_after_cut_off, was_switched_off) => {
                latest::Origin::Restart {
                    progress: progress.convert()?,
                    resume_within,
                    goes_on_after_cut_off,
                    was_switched_off,
                }
            }
            Origin::Midway(progress, replay_state) => latest::Origin::Midway {
                progress: progress.convert()?,
                replay_state,
            },
        },
    })
}

fn event(old: Event) -> Result<latest::Event, FormatError> {
    Ok(match old {
        Event::Start => latest::Event::Start,
        Event::Action(place) => latest::Event::Action(place),
        Event::Arrive(waypoint) => latest::Event::Arrive(waypoint),
        Event::When(routine) => latest::Event::When(routine),
        Event::Abort => latest::Event::Abort,
        Event::External(command) => latest::Event::External(command),
        Event::Turn { is_gybe: false } => latest::Event::Tack,
        Event::Turn { is_gybe: true } => latest::Event::Gybe,
        Event::Failsafe(cause) => latest::Event::Failsafe(cause.alarm()?),
        Event::Recovered(cause) => latest::Event::Recovered {
            cause: cause.alarm()?.cause,
        },
        Event::Manual(is_on) => latest::Event::Manual(is_on),
        Event::Fault(fault, place) => latest::Event::Fault(fault.into(), place),
        Event::Finish => latest::Event::Finish,
        Event::Paused(is_on) => latest::Event::Paused(is_on),
        Event::Stop => latest::Event::Stop,
        Event::Resume => latest::Event::Resume,
    })
}
