//! The executive's events and commands, to and from their stored forms.

use missionc_formats::log as stored;
use missionc_runtime::{Alarm, Cause, Command, Event, Work};
use missionc_vehicles::{ControlLevel, SailTurn};

pub(crate) fn of_event(event: Event) -> stored::Event {
    match event {
        Event::Start => stored::Event::Start,
        Event::Action(place) => stored::Event::Action(place),
        Event::Arrive(waypoint) => stored::Event::Arrive(waypoint),
        Event::When(routine) => stored::Event::When(routine),
        Event::Abort => stored::Event::Abort,
        Event::External(command) => stored::Event::External(command),
        Event::Turn(SailTurn::Tack) => stored::Event::Tack,
        Event::Turn(SailTurn::Gybe) => stored::Event::Gybe,
        Event::Failsafe(alarm) => stored::Event::Failsafe(alarm.to_stored()),
        Event::Recovered(cause) => stored::Event::Recovered {
            cause: cause.name().to_owned(),
        },
        Event::Manual(is_on) => stored::Event::Manual(is_on),
        Event::Fault(fault, place) => stored::Event::Fault(fault.into(), place),
        Event::Finish => stored::Event::Finish,
        Event::Paused(is_on) => stored::Event::Paused(is_on),
        Event::Stop => stored::Event::Stop,
        Event::Resume => stored::Event::Resume,
        Event::ProgramFailed {
            command,
            code,
            place,
        } => stored::Event::ProgramFailed {
            command,
            code,
            place,
        },
        Event::Work(Work::Aborted(place)) => stored::Event::Aborted(place),
        Event::Work(Work::Dropped(place)) => stored::Event::Dropped(place),
        Event::Work(Work::GaveUp(place)) => stored::Event::GaveUp(place),
        Event::Work(Work::ScanBegun(place, spacing)) => stored::Event::ScanBegun { place, spacing },
        Event::Work(Work::ScanEnded(place)) => stored::Event::ScanEnded(place),
        Event::Work(Work::EndedBy(cause)) => stored::Event::EndedBy {
            cause: cause.name().to_owned(),
        },
    }
}

/// An alarm that only a later release knows comes as a line of text.
pub(crate) fn to_event(event: stored::Event) -> Result<Event, String> {
    Ok(match event {
        stored::Event::Start => Event::Start,
        stored::Event::Action(place) => Event::Action(place),
        stored::Event::Arrive(waypoint) => Event::Arrive(waypoint),
        stored::Event::When(routine) => Event::When(routine),
        stored::Event::Abort => Event::Abort,
        stored::Event::External(command) => Event::External(command),
        stored::Event::Tack => Event::Turn(SailTurn::Tack),
        stored::Event::Gybe => Event::Turn(SailTurn::Gybe),
        stored::Event::Failsafe(alarm) => {
            Event::Failsafe(Alarm::from_stored(&alarm).ok_or_else(|| {
                let numbers: String = alarm
                    .evidence
                    .iter()
                    .map(|(key, number)| format!(", {key} {number}"))
                    .collect();
                format!("SUPERVISOR: {}{numbers}", alarm.cause)
            })?)
        }
        stored::Event::Recovered { cause } => {
            Event::Recovered(Cause::named(&cause).ok_or_else(|| format!("{cause} is over"))?)
        }
        stored::Event::Manual(is_on) => Event::Manual(is_on),
        stored::Event::Fault(fault, place) => Event::Fault(fault.into(), place),
        stored::Event::Finish => Event::Finish,
        stored::Event::Paused(is_on) => Event::Paused(is_on),
        stored::Event::Stop => Event::Stop,
        stored::Event::Resume => Event::Resume,
        stored::Event::ProgramFailed {
            command,
            code,
            place,
        } => Event::ProgramFailed {
            command,
            code,
            place,
        },
        stored::Event::Aborted(place) => Event::Work(Work::Aborted(place)),
        stored::Event::Dropped(place) => Event::Work(Work::Dropped(place)),
        stored::Event::GaveUp(place) => Event::Work(Work::GaveUp(place)),
        stored::Event::ScanBegun { place, spacing } => Event::Work(Work::ScanBegun(place, spacing)),
        stored::Event::ScanEnded(place) => Event::Work(Work::ScanEnded(place)),
        stored::Event::EndedBy { cause } => Event::Work(Work::EndedBy(
            Cause::named(&cause).ok_or_else(|| format!("{cause} has ended the mission"))?,
        )),
    })
}

pub(crate) fn of_command(command: Command) -> stored::Command {
    match command {
        Command::Pause => stored::Command::Pause,
        Command::Resume => stored::Command::Resume,
        Command::Stop => stored::Command::Stop,
    }
}

pub(crate) fn to_command(command: stored::Command) -> Command {
    match command {
        stored::Command::Pause => Command::Pause,
        stored::Command::Resume => Command::Resume,
        stored::Command::Stop => Command::Stop,
    }
}

pub(crate) fn of_level(level: ControlLevel) -> stored::Level {
    match level {
        ControlLevel::Actuators => stored::Level::Actuators,
        ControlLevel::HeadingAndSpeed => stored::Level::HeadingAndSpeed,
        ControlLevel::Heading => stored::Level::Heading,
    }
}

pub(crate) fn to_level(level: stored::Level) -> ControlLevel {
    match level {
        stored::Level::Actuators => ControlLevel::Actuators,
        stored::Level::HeadingAndSpeed => ControlLevel::HeadingAndSpeed,
        stored::Level::Heading => ControlLevel::Heading,
    }
}
