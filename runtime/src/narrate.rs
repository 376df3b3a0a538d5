//! Events in words that a person can read.

use missionc_input::typography::printable;
use missionc_vm::{Instruction, Mission, Place};

use crate::Event;

impl Event {
    /// Whether a short account of a run should have it.
    pub fn is_worth_telling(self, mission: &Mission) -> bool {
        match self {
            Self::Turn(_) | Self::Work(_) => false,
            Self::Action(place) => activity(place, mission).is_some(),
            Self::Recovered(cause) => cause.info().recovery.is_some(),
            _ => true,
        }
    }

    /// A line for it, which is safe to print.
    pub fn describe(self, mission: &Mission) -> String {
        let line = |place: Option<Place>| {
            let line = place.and_then(|place| mission.line(place));
            line.map_or(String::new(), |line| format!(" (line {line})"))
        };
        printable(&match self {
            Self::Start => "start".to_owned(),
            Self::Action(place) => {
                format!(
                    "{}{}",
                    activity(place, mission).unwrap_or("act"),
                    line(Some(place))
                )
            }
            Self::Arrive(index) => {
                let label = mission.waypoint_label(index);
                let label = label.map_or(String::new(), |label| format!(" \"{label}\""));
                format!("arrive at {}{label}", mission.waypoint_id(index))
            }
            Self::When(routine) => format!("event {} fires", mission.routine_id(routine)),
            Self::Abort => "the action under way is aborted".to_owned(),
            Self::External(index) => {
                format!("run {}", program(index, mission))
            }
            Self::Turn(_) => "turn".to_owned(),
            Self::Failsafe(alarm) => format!("SUPERVISOR: {}", alarm.describe()),
            Self::Recovered(cause) => cause.info().recovery.unwrap_or("all clear").to_owned(),
            Self::Manual(true) => "a pilot takes over".to_owned(),
            Self::Manual(false) => "the pilot hands back".to_owned(),
            Self::Fault(fault, place) => format!("FAULT: {fault}{}", line(place)),
            Self::Finish => "finish".to_owned(),
            Self::Paused(true) => "the mission is paused".to_owned(),
            Self::Paused(false) => "the pause is over".to_owned(),
            Self::Stop => "the operator stops the mission".to_owned(),
            Self::Resume => "the mission goes on from its checkpoint".to_owned(),
            Self::ProgramFailed {
                command,
                code,
                place,
            } => {
                format!(
                    "FAILED: {} exited with {code}{}",
                    program(command, mission),
                    line(place)
                )
            }
            Self::Work(_) => "work".to_owned(),
        })
    }
}

/// The command at `index`, in backquotes.
pub(crate) fn program(index: u16, mission: &Mission) -> String {
    let command = mission.commands.get(usize::from(index));
    format!("`{}`", command.map_or("", String::as_str))
}

/// The actions worth a line. A `goto` shows as its arrival.
fn activity(place: Place, mission: &Mission) -> Option<&'static str> {
    Some(match mission.instruction(place)? {
        Instruction::GotoRelative { .. } => "go to a point taken from here",
        Instruction::Follow { .. } => "follow a target",
        Instruction::StationKeep { .. } => "keep station",
        Instruction::Scan { .. } => "scan an area",
        Instruction::Drift | Instruction::Hold(_) => "hold, adrift",
        Instruction::Steer { .. } => "steer a course",
        Instruction::Wait(_) => "wait",
        _ => return None,
    })
}
