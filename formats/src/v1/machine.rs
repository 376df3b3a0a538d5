//! The machine's snapshot, which had a version and a checksum of its own.

use alloc::vec::Vec;

use serde::Deserialize;

use crate::image::{Place, checked};
use crate::{FormatError, checkpoint as latest};

#[derive(Deserialize)]
struct Snapshot {
    version: u8,
    image_checksum: u32,
    state: State,
    time: i64,
    zero_at: [i64; 32],
    /// From `$32` on.
    registers: [[i32; 32]; 7],
    enabled_events: [u64; 4],
    armed_events: [u64; 4],
    lists: Vec<List>,
    actions_started: u64,
    is_out_of_budget: bool,
    stopped_at: Option<Place>,
}

#[derive(Deserialize)]
enum State {
    Ready,
    Running,
    Finished,
    Faulted(Fault),
    Halted,
}

#[derive(Deserialize)]
pub(super) enum Fault {
    DivisionByZero,
    StackOverflow,
    ScanSpacing,
    Corrupt,
}

#[derive(Deserialize)]
struct List {
    routine: u16,
    at: Place,
    blocked: Option<(u64, i64)>,
    open: Vec<Open>,
}

#[derive(Deserialize)]
enum Open {
    Call(Place),
    Repeat(u32),
}

/// Reads a snapshot.
///
/// # Errors
/// When it is damaged.
pub fn machine(bytes: &[u8]) -> Result<latest::Machine, FormatError> {
    let body = checked(bytes).ok_or(FormatError::Malformed)?;
    let (snapshot @ Snapshot { version: 1, .. }, []) = postcard::take_from_bytes(body)? else {
        return Err(FormatError::Malformed);
    };
    let registers = (32..=u8::MAX).zip(snapshot.registers.into_iter().flatten());
    Ok(latest::Machine {
        image_checksum: snapshot.image_checksum,
        state: match snapshot.state {
            State::Ready => latest::MachineState::Ready,
            State::Running => latest::MachineState::Running,
            State::Finished => latest::MachineState::Finished,
            State::Faulted(fault) => latest::MachineState::Faulted(fault.into()),
            State::Halted => latest::MachineState::Halted,
        },
        time: snapshot.time,
        zero_at: snapshot.zero_at,
        registers: registers.filter(|&(_, value)| value != 0).collect(),
        enabled_events: snapshot.enabled_events,
        armed_events: snapshot.armed_events,
        lists: snapshot.lists.into_iter().map(list).collect(),
        actions_started: snapshot.actions_started,
        is_out_of_budget: snapshot.is_out_of_budget,
        stopped_at: snapshot.stopped_at,
    })
}

fn list(
    List {
        routine,
        at,
        blocked,
        open,
    }: List,
) -> latest::ActionList {
    let block = |open| match open {
        Open::Call(back) => latest::OpenBlock::Call { back },
        Open::Repeat(left) => latest::OpenBlock::Repeat { left },
    };
    latest::ActionList {
        routine,
        at,
        blocked: blocked.map(|(action, earliest)| latest::Blocked { action, earliest }),
        open: open.into_iter().map(block).collect(),
    }
}

impl From<Fault> for latest::Fault {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::DivisionByZero => Self::DivisionByZero,
            Fault::StackOverflow => Self::StackOverflow,
            Fault::ScanSpacing => Self::ScanSpacing,
            Fault::Corrupt => Self::Corrupt,
        }
    }
}
