//! The stack machine.

mod events;
mod execute;
mod list;
mod registers;
mod snapshot;

use missionc_channels::Channel;

use crate::{
    ActionId, Bank, Ending, Expr, Fault, Host, Instruction, Notice, Place, Program, Progress,
    Value, limits,
};
use events::Events;
use list::{Blocked, List};
pub use registers::RegisterFile;
pub use snapshot::RestoreError;

/// Where a machine is in its life.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    /// It has not had its first tick.
    #[default]
    Ready,
    /// It has lists to run.
    Running,
    /// Its stack is empty, and no event will fire again.
    Finished,
    /// It met a fault.
    Faulted(Fault),
    /// Its host ended the mission.
    Halted,
}

/// The whole state of a running mission. It is of fixed size.
///
/// Call [`tick`](Self::tick) once for each tenth of a second of mission time,
/// always with the same program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Machine {
    state: State,
    registers: RegisterFile,
    events: Events,
    lists: heapless::Vec<List, { limits::LISTS }>,
    actions_started: u64,
    out_of_budget: bool,
    /// Where the top list was when the machine was stopped.
    stopped_at: Option<Place>,
}

impl Machine {
    /// Runs until the top action blocks, the stack empties or the budget is spent.
    pub fn tick(&mut self, program: &Program, host: &mut impl Host) {
        let mut tick = Tick {
            machine: self,
            program,
            host,
            budget: limits::TICK_BUDGET,
        };
        if let Err(fault) = tick.run() {
            self.stop(State::Faulted(fault), program, host);
        }
    }

    /// Ends the mission, aborting every action that has started.
    pub fn halt(&mut self, program: &Program, host: &mut impl Host) {
        if matches!(self.state, State::Ready | State::Running) {
            self.stop(State::Halted, program, host);
        }
    }

    /// Where it is in its life.
    pub fn state(&self) -> State {
        self.state
    }

    /// The registers.
    pub fn registers(&self) -> &RegisterFile {
        &self.registers
    }

    /// The registers, for writing readings and general registers between ticks.
    pub fn registers_mut(&mut self) -> &mut RegisterFile {
        &mut self.registers
    }

    /// The place of the top list; after a fault, where it was.
    pub fn place(&self) -> Option<Place> {
        self.lists.last().map(|list| list.at).or(self.stopped_at)
    }

    /// The place of a blocking action that has started and not ended.
    pub fn place_of(&self, action: ActionId) -> Option<Place> {
        let is_it = |list: &&List| list.blocked.is_some_and(|it| it.action == action);
        self.lists.iter().find(is_it).map(|list| list.at)
    }

    /// Whether the last tick ended because its budget was spent.
    pub fn is_out_of_budget(&self) -> bool {
        self.out_of_budget
    }

    /// Whether it is blocked for good, unless something outside writes a general register.
    pub fn is_parked(&self, program: &Program) -> bool {
        let top = self.lists.last().filter(|list| list.blocked.is_some());
        let Some(action) = top.and_then(|list| program.mission().instruction(list.at)) else {
            return false;
        };
        let is_fixed = |register: crate::Register| match register.bank() {
            Bank::Counter | Bank::General => true,
            Bank::Timer => self.registers.read(register) == 0,
            Bank::Clock | Bank::Status => false,
        };
        !self.events.any_enabled()
            && action.destination().is_none()
            && action.condition().is_some_and(|condition| {
                condition.registers().all(is_fixed)
                    && self.registers.evaluate(condition).is_ok_and(Value::is_true)
            })
    }

    fn stop(&mut self, state: State, program: &Program, host: &mut impl Host) {
        for index in (0..self.lists.len()).rev() {
            self.abort_action(index, program, host);
        }
        self.stopped_at = self.place();
        self.lists.clear();
        self.state = state;
    }

    /// Cuts off the action of the list at `index`, if one has started.
    fn abort_action(&mut self, index: usize, program: &Program, host: &mut impl Host) {
        let Some(list) = self.lists.get_mut(index) else {
            return;
        };
        let Some(blocked) = list.blocked.take() else {
            return;
        };
        if let Some(Instruction::Run(_)) = program.mission().instruction(list.at) {
            self.registers.set_status(Channel::ExitStatus, -1);
        }
        host.notice(Notice::Ending(list.at, Ending::Aborted));
        host.end(blocked.action, Ending::Aborted);
    }
}

/// A machine at work for one tick.
struct Tick<'a, H> {
    machine: &'a mut Machine,
    program: &'a Program,
    host: &'a mut H,
    budget: u32,
}

impl<'a, H: Host> Tick<'a, H> {
    fn run(&mut self) -> Result<(), Fault> {
        match self.machine.state {
            State::Ready => {
                self.machine.state = State::Running;
                self.push(self.program.initial())?;
            }
            State::Running => self.machine.registers.advance(),
            State::Finished | State::Faulted(_) | State::Halted => return Ok(()),
        }
        self.machine.out_of_budget = false;
        while let Some(top) = self.machine.lists.last() {
            let (place, blocked) = (top.at, top.blocked);
            if self.budget == 0 {
                self.machine.out_of_budget = true;
                return self.check_events().map(drop);
            }
            self.spend(1);
            let instruction = self.program.mission().instruction(place);
            let instruction = instruction.ok_or(Fault::Corrupt)?;
            match blocked {
                None => self.execute(instruction, place)?,
                Some(blocked) => {
                    if !self.try_to_end(instruction, blocked)? && !self.check_events()? {
                        return Ok(());
                    }
                }
            }
        }
        self.machine.state = State::Finished;
        Ok(())
    }

    /// Ends the top list's blocking action if it is over.
    fn try_to_end(&mut self, action: &Instruction, blocked: Blocked) -> Result<bool, Fault> {
        let is_due = self.machine.registers.now() >= blocked.earliest;
        let ending = if !self.may_go_on(action)? {
            Ending::Expired
        } else if let Instruction::Wait(_) = action {
            if !is_due {
                return Ok(false);
            }
            Ending::Expired
        } else {
            match self.host.poll(blocked.action) {
                Progress::Arrived if is_due => {}
                Progress::Exited(code) if is_due => {
                    self.machine.registers.set_status(Channel::ExitStatus, code);
                }
                _ => return Ok(false),
            }
            Ending::Completed
        };
        let place = self.top()?.at;
        self.host.notice(Notice::Ending(place, ending));
        self.host.end(blocked.action, ending);
        let top = self.top()?;
        top.blocked = None;
        top.step();
        self.settle_top();
        if let (Ending::Completed, Some(waypoint)) = (ending, action.destination()) {
            self.host.notice(Notice::Arrived(waypoint));
            if let Some(routine) = self.program.arrival_routine(waypoint) {
                self.push(routine)?;
            }
        }
        Ok(true)
    }

    fn may_go_on(&mut self, action: &Instruction) -> Result<bool, Fault> {
        match action.condition() {
            Some(condition) => Ok(self.evaluate(condition)?.is_true()),
            None => Ok(true),
        }
    }

    fn push(&mut self, routine: u16) -> Result<(), Fault> {
        let mut list = List::new(routine);
        if list.settle(self.program.mission()) {
            (self.machine.lists.push(list)).map_err(|_| Fault::StackOverflow)?;
        }
        Ok(())
    }

    fn top(&mut self) -> Result<&mut List, Fault> {
        self.machine.lists.last_mut().ok_or(Fault::Corrupt)
    }

    fn settle_top(&mut self) {
        self.settle(self.machine.lists.len().saturating_sub(1));
    }

    /// Takes the list at `index` off the stack if it has nothing left to do.
    fn settle(&mut self, index: usize) {
        let mission = self.program.mission();
        let list = self.machine.lists.get_mut(index);
        if list.is_some_and(|list| !list.settle(mission)) {
            self.machine.lists.remove(index);
        }
    }

    fn evaluate(&mut self, expr: &Expr) -> Result<Value, Fault> {
        self.spend(u32::try_from(expr.terms().len()).unwrap_or(u32::MAX));
        self.machine.registers.evaluate(expr)
    }

    fn spend(&mut self, cost: u32) {
        self.budget = self.budget.saturating_sub(cost);
    }
}
