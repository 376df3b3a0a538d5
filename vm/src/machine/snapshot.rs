//! Saving and restoring a machine.

use missionc_formats::checkpoint as stored;

use super::events::{EventSet, Events};
use super::list::{Blocked, List, Open};
use super::{Machine, RegisterFile, State};
use crate::{ActionId, Fault, Program, Register};

/// Why a saved machine cannot be restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum RestoreError {
    #[error("the checkpoint is damaged, or holds something that only a later release knows")]
    Damaged,
    #[error("the checkpoint belongs to another mission")]
    OtherMission,
}

impl Machine {
    /// Its whole state.
    pub fn save(&self, program: &Program) -> stored::Machine {
        let values = (RegisterFile::FIRST_STORED..=u8::MAX)
            .map(|number| (number, self.registers.read(Register(number))));
        stored::Machine {
            image_checksum: program.checksum(),
            state: match self.state {
                State::Ready => stored::MachineState::Ready,
                State::Running => stored::MachineState::Running,
                State::Finished => stored::MachineState::Finished,
                State::Faulted(fault) => stored::MachineState::Faulted(fault.into()),
                State::Halted => stored::MachineState::Halted,
            },
            time: self.registers.now,
            zero_at: self.registers.zero_at,
            registers: values.filter(|&(_, value)| value != 0).collect(),
            enabled_events: self.events.enabled.0,
            armed_events: self.events.armed.0,
            lists: self.lists.iter().map(save_list).collect(),
            actions_started: self.actions_started,
            is_out_of_budget: self.out_of_budget,
            stopped_at: self.stopped_at,
        }
    }

    /// The machine that [`save`](Self::save) gave.
    ///
    /// # Errors
    /// When it is beyond the machine's limits, or was saved with another program.
    pub fn restore(program: &Program, saved: &stored::Machine) -> Result<Self, RestoreError> {
        if saved.image_checksum != program.checksum() {
            return Err(RestoreError::OtherMission);
        }
        let mut machine = Self {
            state: match saved.state {
                stored::MachineState::Ready => State::Ready,
                stored::MachineState::Running => State::Running,
                stored::MachineState::Finished => State::Finished,
                stored::MachineState::Faulted(fault) => State::Faulted(fault.into()),
                stored::MachineState::Halted => State::Halted,
            },
            events: Events {
                enabled: EventSet(saved.enabled_events),
                armed: EventSet(saved.armed_events),
            },
            actions_started: saved.actions_started,
            out_of_budget: saved.is_out_of_budget,
            stopped_at: saved.stopped_at,
            ..Self::default()
        };
        (machine.registers.now, machine.registers.zero_at) = (saved.time, saved.zero_at);
        for &(number, value) in &saved.registers {
            machine.registers.store(Register(number), value);
        }
        for list in &saved.lists {
            machine
                .lists
                .push(restore_list(list)?)
                .map_err(|_| RestoreError::Damaged)?;
        }
        Ok(machine)
    }
}

fn save_list(list: &List) -> stored::ActionList {
    let block = |open: &Open| match *open {
        Open::Call { back } => stored::OpenBlock::Call { back },
        Open::Repeat { left } => stored::OpenBlock::Repeat { left },
    };
    stored::ActionList {
        routine: list.routine,
        at: list.at,
        blocked: list.blocked.map(|it| stored::Blocked {
            action: it.action.0,
            earliest: it.earliest,
        }),
        open: list.open.iter().map(block).collect(),
    }
}

fn restore_list(saved: &stored::ActionList) -> Result<List, RestoreError> {
    let mut list = List {
        at: saved.at,
        blocked: saved.blocked.map(|it| Blocked {
            action: ActionId(it.action),
            earliest: it.earliest,
        }),
        ..List::new(saved.routine)
    };
    for block in &saved.open {
        let open = match *block {
            stored::OpenBlock::Call { back } => Open::Call { back },
            stored::OpenBlock::Repeat { left } => Open::Repeat { left },
        };
        list.open.push(open).map_err(|_| RestoreError::Damaged)?;
    }
    Ok(list)
}

impl From<Fault> for stored::Fault {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::DivisionByZero => Self::DivisionByZero,
            Fault::StackOverflow => Self::StackOverflow,
            Fault::ScanSpacing => Self::ScanSpacing,
            Fault::Corrupt => Self::Corrupt,
        }
    }
}

impl From<stored::Fault> for Fault {
    fn from(fault: stored::Fault) -> Self {
        match fault {
            stored::Fault::DivisionByZero => Self::DivisionByZero,
            stored::Fault::StackOverflow => Self::StackOverflow,
            stored::Fault::ScanSpacing => Self::ScanSpacing,
            stored::Fault::Corrupt => Self::Corrupt,
        }
    }
}
