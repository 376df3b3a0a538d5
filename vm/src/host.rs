//! What the machine asks of the world outside it.

use crate::{Place, Register, RegisterFile, Value, limits};

/// The number of one blocking action, so that a late report cannot end the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ActionId(pub u64);

/// A blocking action for the host to carry out. Amounts are in bare units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "fields are named for what they hold")]
pub enum Request<'a> {
    /// Go to a waypoint.
    Goto(u16),
    /// Go to a point taken from here.
    GotoRelative { distance: Value, bearing: Value },
    /// Follow the position in two registers.
    Follow { lat: Register, lon: Register },
    /// Stay near here.
    StationKeep { radius: Value },
    /// Cover a polygon of waypoints.
    Scan { spacing: Value, corners: &'a [u16] },
    /// Drift.
    Hold,
    /// Hold a course and speed.
    Steer { course: Value, speed: Value },
    /// Nothing: the machine times it.
    Wait,
    /// Run a command to its end.
    Run(u16),
}

/// How far the host has got with an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It goes on.
    Running,
    /// The vehicle has arrived, or the scan is complete.
    Arrived,
    /// The program has exited with this code.
    Exited(i32),
}

/// Why a blocking action ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The host completed it.
    Completed,
    /// Its condition turned false, or its time ran out.
    Expired,
    /// The mission or a failsafe cut it off.
    Aborted,
}

/// A variable's new value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assigned {
    /// An amount in the variable's bare unit.
    Number(Value),
    /// One of the variable's words, by index.
    Word(u8),
    /// A waypoint.
    Waypoint(u16),
}

/// Something that happened and needs no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// The action at this place is about to run.
    Action(Place),
    /// The blocking action at this place is about to leave the stack.
    Ending(Place, Ending),
    /// `abortall()` dropped a list that was waiting to go on at this place.
    Dropped(Place),
    /// The event with this routine fired.
    Fired(u16),
    /// The vehicle reached this waypoint.
    Arrived(u16),
    /// `hold()`: drift until the next navigation action.
    Drift,
    /// Start this command, and do not wait for it.
    Spawn(u16),
    /// A `setvar`.
    Variable(u8, Assigned),
}

/// Why the machine stopped for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum Fault {
    #[error("division by zero")]
    DivisionByZero,
    #[error("more than {} action lists are waiting", limits::LISTS)]
    StackOverflow,
    #[error("the scan's spacing is not above 0, or gives too many lines")]
    ScanSpacing,
    #[error("the machine's state does not fit its program")]
    Corrupt,
}

/// Carries out actions for a machine.
///
/// Every action that `start` accepts gets exactly one `end`. In between, `poll`
/// is called only while the action is on top of the stack.
pub trait Host {
    /// Begins a blocking action.
    ///
    /// # Errors
    /// When an argument worked out at run time cannot be used.
    fn start(&mut self, action: ActionId, request: Request<'_>) -> Result<(), Fault>;

    /// The action is on top, perhaps after an interruption: has it ended?
    fn poll(&mut self, action: ActionId) -> Progress;

    /// The action has left the stack.
    fn end(&mut self, action: ActionId, ending: Ending);

    /// Events are about to be checked. A host that describes the running action
    /// in status registers brings them up to date, so that none fires on the last one's.
    fn refresh(&mut self, _registers: &mut RegisterFile) {}

    /// Something else happened.
    fn notice(&mut self, notice: Notice);
}
