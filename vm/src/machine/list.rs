//! One action list on the machine's stack.

use crate::{ActionId, Fault, Instruction, Mission, Place, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct List {
    /// The routine that was pushed. `at` may be in a procedure that it calls.
    pub routine: u16,
    pub at: Place,
    /// Set while the action at `at` has started and not ended.
    pub blocked: Option<Blocked>,
    pub open: heapless::Vec<Open, { limits::NESTING }>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Blocked {
    pub action: ActionId,
    /// The first tick at which a wait may end, or an arrival count.
    pub earliest: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Open {
    Call { back: Place },
    Repeat { left: u32 },
}

impl List {
    pub fn new(routine: u16) -> Self {
        Self {
            routine,
            at: Place { routine, offset: 0 },
            blocked: None,
            open: heapless::Vec::new(),
        }
    }

    pub fn step(&mut self) {
        self.at.offset = self.at.offset.saturating_add(1);
    }

    /// Enters a procedure. The list has already stepped past the call.
    pub fn call(&mut self, routine: u16) -> Result<(), Fault> {
        let back = core::mem::replace(&mut self.at, Place { routine, offset: 0 });
        (self.open.push(Open::Call { back })).map_err(|_| Fault::Corrupt)
    }

    pub fn open_repeat(&mut self, left: u32) -> Result<(), Fault> {
        (self.open.push(Open::Repeat { left })).map_err(|_| Fault::Corrupt)
    }

    /// Goes round a repeat again, or leaves it. The list has already stepped past its end.
    pub fn end_repeat(&mut self, body: u32) -> Result<(), Fault> {
        match self.open.last_mut() {
            Some(Open::Repeat { left: 0 | 1 }) => drop(self.open.pop()),
            Some(Open::Repeat { left }) => {
                *left = left.saturating_sub(1);
                self.at.offset = body;
            }
            _ => return Err(Fault::Corrupt),
        }
        Ok(())
    }

    /// Moves past what is no action (returns, forward jumps, the last end of a
    /// repeat), and says whether anything is left to run.
    ///
    /// This is what lets a list leave the stack the moment its last action
    /// ends, inside a block or a procedure too. It only moves forward, so it ends.
    pub fn settle(&mut self, mission: &Mission) -> bool {
        loop {
            match (mission.instruction(self.at), self.open.last().copied()) {
                (None, None) => return false,
                (None, Some(open)) => {
                    self.open.pop();
                    if let Open::Call { back } = open {
                        self.at = back;
                    }
                }
                (Some(&Instruction::Jump(target)), _) if target > self.at.offset => {
                    self.at.offset = target;
                }
                (Some(Instruction::EndRepeat { .. }), Some(Open::Repeat { left: 0 | 1 })) => {
                    self.open.pop();
                    self.step();
                }
                (Some(_), _) => return true,
            }
        }
    }
}
