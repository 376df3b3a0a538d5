//! What the executive reports.

use missionc_vehicles::SailTurn;
use missionc_vm::{Fault, Place};

use crate::{Alarm, Cause};

/// Something that happened. Numbers are indices into the mission's tables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// The mission began.
    Start,
    /// The action at this place began.
    Action(Place),
    /// The vehicle reached this waypoint.
    Arrive(u16),
    /// The event with this routine fired.
    When(u16),
    /// A blocking action was cut off.
    Abort,
    /// This command was started.
    External(u16),
    /// The vehicle tacked or gybed.
    Turn(SailTurn),
    /// The supervisor acted.
    Failsafe(Alarm),
    /// What the supervisor acted on is over.
    Recovered(Cause),
    /// A pilot took over (`true`) or handed back.
    Manual(bool),
    /// The VM stopped, at this place if it is known.
    Fault(Fault, Option<Place>),
    /// The mission's stack is empty.
    Finish,
    /// The mission was paused (`true`) or told to go on.
    Paused(bool),
    /// The operator ended the run.
    Stop,
    /// The mission went on from its checkpoint.
    Resume,
    /// A program exited with a code other than 0.
    ProgramFailed {
        /// Its command.
        command: u16,
        /// That code.
        code: i32,
        /// The action that started it, if that is known.
        place: Option<Place>,
    },
    /// Something that only the [`Ledger`](crate::Ledger) needs. No trace or timeline shows it.
    Work(Work),
}

/// What became of the action at a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Work {
    /// It was cut off. [`Event::Abort`] follows.
    Aborted(Place),
    /// Its list was dropped before it began.
    Dropped(Place),
    /// It is a `whilegoto`, and its condition turned false on the way.
    GaveUp(Place),
    /// It is a scan, which began with this spacing in metres.
    ScanBegun(Place, f64),
    /// It is a scan, which ran its last line.
    ScanEnded(Place),
    /// This failsafe ended the mission, wherever that was.
    EndedBy(Cause),
}

impl Event {
    /// Why the supervisor acted, if that is what happened.
    pub fn failsafe(self) -> Option<Cause> {
        match self {
            Self::Failsafe(alarm) => Some(alarm.cause),
            _ => None,
        }
    }
}
