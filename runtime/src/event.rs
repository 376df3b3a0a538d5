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
