//! The language's rules of execution, as plainly as they can be put. It shares no code with the VM.

use std::collections::{HashMap, VecDeque};

use missionc_vm::{Bank, Register};

use crate::tree::{Action, Condition, EVENTS, Mission, Number};
use crate::world::{Blocker, Happening};

struct List {
    event: Option<usize>,
    /// What is left to do. A block is replaced by its contents when it is reached.
    to_do: VecDeque<Action>,
    blocked: Option<Blocked>,
}

#[derive(Clone)]
struct Blocked {
    number: usize,
    blocker: Blocker,
    condition: Condition,
    ends_at: Option<usize>,
}

struct Faulted;

pub struct Oracle<'a> {
    mission: &'a Mission,
    stack: Vec<List>,
    /// Each register's value when it was last written, and that tick.
    written: HashMap<Register, (i32, usize)>,
    enabled: [bool; EVENTS],
    armed: [bool; EVENTS],
    now: usize,
    started: usize,
    pub happenings: Vec<Happening>,
    pub has_faulted: bool,
}

impl<'a> Oracle<'a> {
    pub fn new(mission: &'a Mission) -> Self {
        let to_do = mission.initial.clone().into();
        Self {
            mission,
            stack: vec![List {
                event: None,
                to_do,
                blocked: None,
            }],
            written: HashMap::new(),
            enabled: [false; EVENTS],
            armed: [false; EVENTS],
            now: 0,
            started: 0,
            happenings: Vec::new(),
            has_faulted: false,
        }
    }

    pub fn has_finished(&self) -> bool {
        self.stack.is_empty() && !self.has_faulted
    }

    pub fn read(&self, register: Register) -> i32 {
        let (value, since) = self.written.get(&register).copied().unwrap_or_default();
        let seconds = ((self.now - since) / 10) as i32;
        match register.bank() {
            Bank::Timer => (value - seconds).max(0),
            Bank::Clock => value + seconds,
            _ => value,
        }
    }

    pub fn tick(&mut self, now: usize) {
        self.now = now;
        if self.run().is_err() {
            self.has_faulted = true;
            self.drop_lists(self.stack.len());
        }
    }

    fn run(&mut self) -> Result<(), Faulted> {
        while let Some(top) = self.stack.last_mut() {
            match top.blocked.clone() {
                None => {
                    let action = top.to_do.pop_front().unwrap();
                    self.act(action)?;
                    self.tidy();
                }
                Some(blocked) => {
                    if !self.try_to_end(&blocked)? && !self.check_events()? {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn top(&mut self) -> &mut List {
        self.stack.last_mut().unwrap()
    }

    fn tidy(&mut self) {
        self.stack
            .retain(|list| list.blocked.is_some() || !list.to_do.is_empty());
    }

    fn push(&mut self, event: Option<usize>, actions: &[Action]) -> Result<(), Faulted> {
        if !actions.is_empty() && self.stack.len() == 64 {
            return Err(Faulted);
        }
        let to_do = actions.iter().cloned().collect();
        self.stack.push(List {
            event,
            to_do,
            blocked: None,
        });
        self.tidy();
        Ok(())
    }

    fn try_to_end(&mut self, blocked: &Blocked) -> Result<bool, Faulted> {
        let is_wanted = self.holds(&blocked.condition)?;
        if is_wanted && blocked.ends_at.is_none_or(|tick| self.now < tick) {
            return Ok(false);
        }
        self.happenings.push(Happening::Ended(blocked.number));
        self.top().blocked = None;
        self.tidy();
        if let (true, Blocker::Goto(waypoint)) = (is_wanted, blocked.blocker) {
            self.happenings.push(Happening::Arrived(waypoint));
            self.push(None, &self.mission.arrivals[usize::from(waypoint)])?;
        }
        Ok(true)
    }

    fn check_events(&mut self) -> Result<bool, Faulted> {
        let mut firing = Vec::new();
        for (id, (condition, _)) in self.mission.events.iter().enumerate() {
            if !self.holds(condition)? {
                self.armed[id] = true;
            } else if self.enabled[id]
                && self.armed[id]
                && self.stack.iter().all(|list| list.event != Some(id))
            {
                self.armed[id] = false;
                self.happenings.push(Happening::Fired(id));
                firing.push(id);
            }
        }
        for &id in firing.iter().rev() {
            self.push(Some(id), &self.mission.events[id].1)?;
        }
        Ok(!firing.is_empty())
    }

    fn block(
        &mut self,
        blocker: Blocker,
        condition: Condition,
        ticks: Option<usize>,
    ) -> Result<(), Faulted> {
        if self.holds(&condition)? {
            let (number, ends_at) = (self.started, ticks.map(|ticks| self.now + ticks.max(1)));
            self.top().blocked = Some(Blocked {
                number,
                blocker,
                condition,
                ends_at,
            });
            self.happenings.push(Happening::Started(blocker));
            self.started += 1;
        }
        Ok(())
    }

    fn then(&mut self, actions: Vec<Action>) {
        actions
            .into_iter()
            .rev()
            .for_each(|action| self.top().to_do.push_front(action));
    }

    fn drop_lists(&mut self, count: usize) {
        let dropped = self
            .stack
            .drain(..count)
            .rev()
            .filter_map(|list| list.blocked);
        self.happenings
            .extend(dropped.map(|blocked| Happening::Aborted(blocked.number)));
    }

    fn act(&mut self, action: Action) -> Result<(), Faulted> {
        let always = Condition::Constant(true);
        match action {
            Action::Goto(to) => self.then(vec![Action::WhileGoto(always, to)]),
            Action::WhileGoto(condition, to) => {
                self.block(Blocker::Goto(to), condition, Blocker::Goto(to).ticks())?
            }
            Action::Choose(condition, to, otherwise) => {
                let chosen = if self.holds(&condition)? {
                    Some(to)
                } else {
                    otherwise
                };
                self.then(Vec::from_iter(chosen.map(Action::Goto)));
            }
            Action::Hold(condition) => self.block(Blocker::Hold, condition, None)?,
            Action::Wait(seconds) => self.block(
                Blocker::Wait,
                Condition::Constant(seconds > 0),
                Some(usize::from(seconds) * 10),
            )?,
            Action::External => self.block(Blocker::External, always, Blocker::External.ticks())?,
            Action::Set(register, value) => {
                _ = self
                    .written
                    .insert(register, (self.value(&value)?, self.now))
            }
            Action::Count(counter, by) => {
                _ = self
                    .written
                    .insert(counter, (self.read(counter).saturating_add(by), self.now))
            }
            Action::Enable(event, on) => {
                for id in (0..EVENTS).filter(|&id| event.is_none_or(|event| event == id)) {
                    (self.enabled[id], self.armed[id]) = (on, true);
                }
            }
            Action::Abort => {
                let latest = self
                    .stack
                    .iter_mut()
                    .max_by_key(|list| list.blocked.as_ref().map(|blocked| blocked.number));
                self.happenings.extend(
                    latest
                        .and_then(|list| list.blocked.take())
                        .map(|blocked| Happening::Aborted(blocked.number)),
                );
            }
            Action::AbortAll => self.drop_lists(self.stack.len() - 1),
            Action::If(condition, then, otherwise) => {
                let chosen = if self.holds(&condition)? {
                    then
                } else {
                    otherwise
                };
                self.then(chosen);
            }
            Action::While(ref condition, ref body) if self.holds(condition)? => {
                self.then([&body[..], std::slice::from_ref(&action)].concat())
            }
            Action::While(..) => {}
            Action::Repeat(count, body) => (0..count).for_each(|_| self.then(body.clone())),
            Action::Call => self.then(self.mission.procedure.clone()),
        }
        Ok(())
    }

    fn value(&self, number: &Number) -> Result<i32, Faulted> {
        Ok(match number {
            Number::Constant(value) => *value,
            Number::Register(register) => self.read(*register),
            Number::Arithmetic(left, operator, right) => {
                match (self.read(*left), operator, self.value(right)?) {
                    (a, '+', b) => a.saturating_add(b),
                    (a, '-', b) => a.saturating_sub(b),
                    (a, '*', b) => a.saturating_mul(b),
                    (_, _, 0) => return Err(Faulted),
                    (a, _, b) => a.saturating_div(b),
                }
            }
        })
    }

    fn holds(&self, condition: &Condition) -> Result<bool, Faulted> {
        Ok(match condition {
            Condition::Constant(truth) => *truth,
            Condition::Not(inner) => !self.holds(inner)?,
            Condition::And(a, b) => self.holds(a)? && self.holds(b)?,
            Condition::Or(a, b) => self.holds(a)? || self.holds(b)?,
            Condition::Compare(left, operator, right) => {
                match (self.read(*left), *operator, self.value(right)?) {
                    (a, "<", b) => a < b,
                    (a, ".le.", b) => a <= b,
                    (a, ">", b) => a > b,
                    (a, ">=", b) => a >= b,
                    (a, ".eq.", b) => a == b,
                    (a, _, b) => a != b,
                }
            }
        })
    }
}
