//! The instruction set. The order of variants is part of the image format: add only at the end.

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Expr, Register};

/// One step of a routine.
///
/// Waypoints, commands and routines are indices into the mission's tables. An
/// event is its rank among the `@when` routines. A jump target is an index
/// into the same routine, and may be its length.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(missing_docs, reason = "fields are named for what they hold")]
pub enum Instruction {
    /// Blocks until arrival, then pushes the waypoint's list.
    Goto(u16),
    /// Blocks until arrival at a point taken from where it starts.
    GotoRelative { distance: Expr, bearing: Expr },
    /// As `Goto`, but gives up when the condition is false.
    GotoWhile { condition: Expr, waypoint: u16 },
    /// Follows the position in two registers.
    Follow {
        lat: Register,
        lon: Register,
        condition: Expr,
    },
    /// Stays within a circle round where it starts.
    StationKeep { radius: Expr, condition: Expr },
    /// Covers a polygon with parallel lines.
    Scan { spacing: Expr, corners: Vec<u16> },
    /// Starts to drift, without blocking.
    Drift,
    /// Drifts while the condition holds.
    Hold(Expr),
    /// Holds a course and speed over ground.
    Steer {
        course: Expr,
        speed: Expr,
        condition: Expr,
    },
    /// Blocks for a number of seconds.
    Wait(Expr),
    /// Starts an external program.
    Spawn(u16),
    /// Starts an external program and blocks until it exits.
    Run(u16),
    /// Writes a register.
    Set(Register, Expr),
    /// Adds one to a counter.
    Increment(Register),
    /// Takes one from a counter.
    Decrement(Register),
    /// Enables and arms an event.
    Enable(u8),
    /// Disables an event.
    Disable(u8),
    /// Enables and arms every event.
    EnableAll,
    /// Disables every event.
    DisableAll,
    /// Hands the host a new value for one of its variables.
    SetVariable(u8, Setting),
    /// Ends the latest blocking action.
    Abort,
    /// Drops every list beneath the running one.
    AbortAll,
    /// Goes on at the target.
    Jump(u32),
    /// Goes on at the target if the condition is false.
    JumpUnless(Expr, u32),
    /// Opens a counted loop; `exit` is just past its `EndRepeat`.
    Repeat { count: Expr, exit: u32 },
    /// Closes a counted loop; `body` is just past its `Repeat`.
    EndRepeat { body: u32 },
    /// Runs a procedure as part of this list.
    Call(u16),
}

/// A value for one of the host's variables.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Setting {
    /// An amount in the variable's bare unit.
    Number(Expr),
    /// One of the variable's words, by index.
    Word(u8),
    /// A waypoint.
    Waypoint(u16),
}

impl Instruction {
    /// The mission-language action that it carries out; jumps and calls have none.
    pub fn action_name(&self) -> Option<&'static str> {
        Some(match self {
            Self::Goto(_) => "goto",
            Self::GotoRelative { .. } => "gotorel",
            Self::GotoWhile { .. } => "whilegoto",
            Self::Follow { .. } => "follow",
            Self::StationKeep { .. } => "stationkeep",
            Self::Scan { .. } => "scanarea",
            Self::Drift | Self::Hold(_) => "hold",
            Self::Steer { .. } => "steer",
            Self::Wait(_) => "wait",
            Self::Spawn(_) | Self::Run(_) => "external",
            Self::Set(register, _) => match register.bank() {
                super::Bank::Timer => "settimer",
                super::Bank::Clock => "setclock",
                super::Bank::Counter => "setcounter",
                super::Bank::Status | super::Bank::General => "setregister",
            },
            Self::Increment(_) => "inccounter",
            Self::Decrement(_) => "deccounter",
            Self::Enable(_) | Self::EnableAll => "enablecond",
            Self::Disable(_) | Self::DisableAll => "disablecond",
            Self::SetVariable(..) => "setvar",
            Self::Abort => "abort",
            Self::AbortAll => "abortall",
            Self::Jump(_)
            | Self::JumpUnless(..)
            | Self::Repeat { .. }
            | Self::EndRepeat { .. }
            | Self::Call(_) => return None,
        })
    }

    /// The condition that keeps a blocking action going.
    #[inline]
    pub fn condition(&self) -> Option<&Expr> {
        match self {
            Self::GotoWhile { condition, .. }
            | Self::Follow { condition, .. }
            | Self::StationKeep { condition, .. }
            | Self::Steer { condition, .. }
            | Self::Hold(condition) => Some(condition),
            _ => None,
        }
    }

    /// The waypoint whose list is pushed when the action arrives.
    #[inline]
    pub fn destination(&self) -> Option<u16> {
        match self {
            Self::Goto(waypoint) | Self::GotoWhile { waypoint, .. } => Some(*waypoint),
            _ => None,
        }
    }

    /// Every expression in it.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let arguments = match self {
            Self::GotoRelative { distance, bearing } => [Some(distance), Some(bearing)],
            Self::Steer { course, speed, .. } => [Some(course), Some(speed)],
            Self::StationKeep { radius: expr, .. }
            | Self::Scan { spacing: expr, .. }
            | Self::Repeat { count: expr, .. }
            | Self::Wait(expr)
            | Self::Set(_, expr)
            | Self::SetVariable(_, Setting::Number(expr))
            | Self::JumpUnless(expr, _) => [Some(expr), None],
            _ => [None, None],
        };
        arguments.into_iter().flatten().chain(self.condition())
    }
}
