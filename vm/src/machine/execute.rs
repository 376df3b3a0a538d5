//! What each instruction does when it is reached.

use super::{Blocked, Tick};
use crate::{
    ActionId, Assigned, Fault, Host, Instruction, Notice, Place, Register, Request, Setting, Value,
    limits,
};

/// What an action that makes the host plan or start a program costs of the
/// tick's budget. It holds a loop of them to a few a tick.
const HOST_WORK: u32 = limits::TICK_BUDGET / 64;

impl<'a, H: Host> Tick<'a, H> {
    pub(super) fn execute(&mut self, action: &'a Instruction, place: Place) -> Result<(), Fault> {
        if !self.may_go_on(action)? {
            self.top()?.step();
            self.settle_top();
            return Ok(());
        }
        if action.action_name().is_some() {
            self.host.notice(Notice::Action(place));
        }
        if let Some((request, ticks)) = self.request(action)? {
            return self.block(request, ticks);
        }
        // The place stays on the instruction until it is past faulting, for the report.
        let jump = self.act(action)?;
        let top = self.top()?;
        top.step();
        match (action, jump) {
            (_, Some(target)) => top.at.offset = target,
            (Instruction::Call(routine), _) => top.call(*routine)?,
            (Instruction::EndRepeat { body }, _) => top.end_repeat(*body)?,
            _ => {}
        }
        self.settle_top();
        Ok(())
    }

    /// For an action that blocks: what to ask of the host, and for how many ticks at least.
    fn request(&mut self, action: &'a Instruction) -> Result<Option<(Request<'a>, i64)>, Fault> {
        let request = match action {
            Instruction::Goto(waypoint) | Instruction::GotoWhile { waypoint, .. } => {
                Request::Goto(*waypoint)
            }
            Instruction::GotoRelative { distance, bearing } => Request::GotoRelative {
                distance: self.evaluate(distance)?,
                bearing: self.evaluate(bearing)?,
            },
            &Instruction::Follow { lat, lon, .. } => Request::Follow { lat, lon },
            Instruction::StationKeep { radius, .. } => Request::StationKeep {
                radius: self.evaluate(radius)?,
            },
            Instruction::Scan { spacing, corners } => Request::Scan {
                spacing: self.evaluate(spacing)?,
                corners,
            },
            Instruction::Hold(_) => Request::Hold,
            Instruction::Steer { course, speed, .. } => Request::Steer {
                course: self.evaluate(course)?,
                speed: self.evaluate(speed)?,
            },
            Instruction::Run(command) => Request::Run(*command),
            Instruction::Wait(seconds) => {
                let ticks = self.evaluate(seconds)?.ticks(crate::TICKS_A_SECOND);
                return Ok((ticks > 0).then_some((Request::Wait, ticks)));
            }
            _ => return Ok(None),
        };
        Ok(Some((request, 1)))
    }

    fn block(&mut self, request: Request<'_>, ticks: i64) -> Result<(), Fault> {
        self.spend(HOST_WORK);
        let action = ActionId(self.machine.actions_started);
        self.machine.actions_started = action.0.wrapping_add(1);
        self.host.start(action, request)?;
        let earliest = self.machine.registers.now().saturating_add(ticks);
        self.top()?.blocked = Some(Blocked { action, earliest });
        Ok(())
    }

    /// Carries out what does not block, and gives the target if it jumps.
    fn act(&mut self, action: &Instruction) -> Result<Option<u32>, Fault> {
        match action {
            Instruction::Drift => self.host.notice(Notice::Drift),
            Instruction::Spawn(command) => {
                self.spend(HOST_WORK);
                self.host.notice(Notice::Spawn(*command));
            }
            Instruction::Set(register, expr) => {
                let value = self.evaluate(expr)?;
                self.machine.registers.write(*register, value);
            }
            Instruction::Increment(counter) => self.count(*counter, 1),
            Instruction::Decrement(counter) => self.count(*counter, -1),
            Instruction::Enable(rank) => self.machine.events.switch(*rank, true),
            Instruction::Disable(rank) => self.machine.events.switch(*rank, false),
            Instruction::EnableAll | Instruction::DisableAll => {
                let on = *action == Instruction::EnableAll;
                for (rank, ..) in self.program.events() {
                    self.machine.events.switch(rank, on);
                }
            }
            Instruction::SetVariable(variable, setting) => {
                let value = match setting {
                    Setting::Number(expr) => Assigned::Number(self.evaluate(expr)?),
                    Setting::Word(word) => Assigned::Word(*word),
                    Setting::Waypoint(waypoint) => Assigned::Waypoint(*waypoint),
                };
                self.host.notice(Notice::Variable(*variable, value));
            }
            Instruction::Abort => self.abort(),
            Instruction::AbortAll => self.abort_all(),
            Instruction::Jump(target) => return Ok(Some(*target)),
            Instruction::JumpUnless(condition, target) => {
                return Ok((!self.evaluate(condition)?.is_true()).then_some(*target));
            }
            Instruction::Repeat { count, exit } => {
                match u32::try_from(self.evaluate(count)?.rounded()) {
                    Ok(times @ 1..) => self.top()?.open_repeat(times)?,
                    _ => return Ok(Some(*exit)),
                }
            }
            _ => {}
        }
        Ok(None)
    }

    fn count(&mut self, counter: Register, by: i32) {
        let registers = &mut self.machine.registers;
        let counted = registers.read(counter).saturating_add(by);
        registers.write(counter, Value::whole(counted));
    }

    fn abort(&mut self) {
        // Actions start only on top, so the highest is the most recent.
        let lists = &self.machine.lists;
        let Some(index) = lists.iter().rposition(|list| list.blocked.is_some()) else {
            return;
        };
        self.machine.abort_action(index, self.program, self.host);
        if let Some(list) = self.machine.lists.get_mut(index) {
            list.step();
        }
        self.settle(index);
    }

    fn abort_all(&mut self) {
        for index in (0..self.machine.lists.len().saturating_sub(1)).rev() {
            let list = self.machine.lists.get(index);
            if let Some(waiting) = list.filter(|list| list.blocked.is_none()) {
                self.host.notice(Notice::Dropped(waiting.at));
            }
            self.machine.abort_action(index, self.program, self.host);
            self.machine.lists.remove(index);
        }
    }
}
