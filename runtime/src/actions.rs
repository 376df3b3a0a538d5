//! The VM's host: keeps each started action, and knows which of them steers.

use missionc_formats::checkpoint as stored;
use missionc_vm::{
    ActionId, Ending, Fault, Host, Instruction, Notice, Place, Progress, RegisterFile, Request,
};
use serde::{Deserialize, Serialize};

use crate::manoeuvre::{Manoeuvre, Station};
use crate::tick_context::TickContext;
use crate::{Event, Programs, Work, plan, status_registers};

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Task {
    Navigate(Box<Manoeuvre>),
    /// With its exit code, once it has one.
    Program(Option<i32>),
    Wait,
}

/// The blocking actions that have started and not ended: at most one for each list on the stack.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Actions {
    /// Each with its number.
    started: Vec<(u64, Task)>,
    steering: Option<u64>,
    /// What steers when no navigation action does.
    rest: Manoeuvre,
    /// The place of the action that the VM is about to start.
    #[serde(skip)]
    starting: Option<Place>,
}

impl Actions {
    pub fn new() -> Self {
        Self {
            started: Vec::new(),
            steering: None,
            rest: Manoeuvre::Hold,
            starting: None,
        }
    }

    /// The actions, the one that steers, and what steers when none does.
    pub fn save(&self) -> (Vec<stored::Action>, Option<u64>, stored::Manoeuvre) {
        let save = |&(number, ref task): &(u64, Task)| {
            let task = match *task {
                Task::Navigate(ref manoeuvre) => stored::Task::Navigate(manoeuvre.save()),
                Task::Program(exit_code) => stored::Task::Program { exit_code },
                Task::Wait => stored::Task::Wait,
            };
            stored::Action { number, task }
        };
        (
            self.started.iter().map(save).collect(),
            self.steering,
            self.rest.save(),
        )
    }

    pub fn restore(progress: &stored::MissionProgress) -> Self {
        let restore = |action: &stored::Action| match action.task {
            stored::Task::Navigate(ref saved) => (
                action.number,
                Task::Navigate(Box::new(Manoeuvre::restore(saved))),
            ),
            stored::Task::Program { exit_code } => (action.number, Task::Program(exit_code)),
            stored::Task::Wait => (action.number, Task::Wait),
        };
        Self {
            started: progress.actions.iter().map(restore).collect(),
            steering: progress.steering,
            rest: Manoeuvre::restore(&progress.rest),
            starting: None,
        }
    }

    /// Asks after each program that still runs, and says how many have exited. A
    /// code is kept from here on, since its action may not be on top for a long time.
    pub fn collect_exits(&mut self, mut exit_code: impl FnMut(ActionId) -> Option<i32>) -> u32 {
        let mut exited = 0;
        for (action, task) in &mut self.started {
            if let Task::Program(exit @ None) = task {
                *exit = exit_code(ActionId(*action));
                exited += u32::from(exit.is_some());
            }
        }
        exited
    }

    /// Makes `manoeuvre` steer until a navigation action does.
    pub fn rest_in(&mut self, manoeuvre: Manoeuvre) {
        (self.steering, self.rest) = (None, manoeuvre);
    }

    pub fn manoeuvre(&mut self) -> &mut Manoeuvre {
        let steering = self
            .started
            .iter_mut()
            .rfind(|(id, _)| Some(*id) == self.steering);
        match steering {
            Some((_, Task::Navigate(manoeuvre))) => manoeuvre,
            _ => &mut self.rest,
        }
    }
}

/// The actions, lent to the VM for one tick.
pub(crate) struct Dispatcher<'a, 'b> {
    pub actions: &'a mut Actions,
    pub tick: &'a mut TickContext<'b>,
    pub programs: &'a mut dyn Programs,
    /// Set while the mission spins, when thousands of actions a tick would bury the log.
    pub is_quiet: bool,
}

impl Dispatcher<'_, '_> {
    fn report(&mut self, event: Event) {
        if !self.is_quiet {
            (self.tick.report)(event);
        }
    }

    /// Even a mission that spins must account for its work.
    fn account(&mut self, work: Work) {
        (self.tick.report)(Event::Work(work));
    }
}

impl Host for Dispatcher<'_, '_> {
    fn start(&mut self, action: ActionId, request: Request<'_>) -> Result<(), Fault> {
        let level = self.actions.manoeuvre().level(self.tick);
        let task = match (Manoeuvre::start(request, level, self.tick)?, request) {
            (Some(manoeuvre), _) => {
                self.actions.steering = Some(action.0);
                Task::Navigate(Box::new(manoeuvre))
            }
            (None, Request::Run(command)) => {
                (self.tick.report)(Event::External(command));
                self.programs.run(action, self.tick.plan.command(command));
                Task::Program(None)
            }
            (None, _) => Task::Wait,
        };
        if let (Request::Scan { spacing, .. }, Some(place)) = (request, self.actions.starting) {
            self.account(Work::ScanBegun(place, plan::amount(spacing)));
        }
        self.actions.started.push((action.0, task));
        Ok(())
    }

    fn poll(&mut self, action: ActionId) -> Progress {
        let actions = &mut *self.actions;
        match actions.started.iter_mut().rfind(|(id, _)| *id == action.0) {
            Some((_, Task::Navigate(manoeuvre))) => {
                if actions.steering.replace(action.0) != Some(action.0) {
                    manoeuvre.resume();
                }
                if manoeuvre.poll(self.tick) {
                    Progress::Arrived
                } else {
                    Progress::Running
                }
            }
            Some((_, Task::Program(Some(code)))) => Progress::Exited(*code),
            _ => Progress::Running,
        }
    }

    fn end(&mut self, action: ActionId, ending: Ending) {
        let Some(index) = self
            .actions
            .started
            .iter()
            .rposition(|(id, _)| *id == action.0)
        else {
            return;
        };
        if ending == Ending::Aborted {
            self.report(Event::Abort);
        }
        match self.actions.started.remove(index).1 {
            Task::Navigate(manoeuvre) if self.actions.steering == Some(action.0) => {
                let (centre, level) = match (&*manoeuvre, ending) {
                    (Manoeuvre::Hold, _) => return self.actions.rest_in(Manoeuvre::Hold),
                    (Manoeuvre::Goto(goto), Ending::Completed) => {
                        (goto.target(), manoeuvre.altitude())
                    }
                    _ => (self.tick.position(), manoeuvre.level(self.tick)),
                };
                self.actions.rest_in(Manoeuvre::Station(
                    Station::idle(centre, self.tick).at(level),
                ));
            }
            Task::Program(_) => self.programs.end(action),
            Task::Navigate(_) | Task::Wait => {}
        }
    }

    fn refresh(&mut self, registers: &mut RegisterFile) {
        status_registers::publish_target(registers, self.actions.manoeuvre(), self.tick.position());
    }

    fn notice(&mut self, notice: Notice) {
        match notice {
            Notice::Action(place) => {
                self.actions.starting = Some(place);
                self.report(Event::Action(place));
            }
            Notice::Ending(place, ending) => {
                match (self.tick.plan.mission().instruction(place), ending) {
                    (_, Ending::Aborted) => self.account(Work::Aborted(place)),
                    (Some(Instruction::GotoWhile { .. }), Ending::Expired) => {
                        self.account(Work::GaveUp(place))
                    }
                    (Some(Instruction::Scan { .. }), _) => self.account(Work::ScanEnded(place)),
                    _ => {}
                }
            }
            Notice::Dropped(place) => self.account(Work::Dropped(place)),
            Notice::Fired(routine) => self.report(Event::When(routine)),
            Notice::Arrived(waypoint) => (self.tick.report)(Event::Arrive(waypoint)),
            Notice::Drift => self.actions.rest_in(Manoeuvre::Hold),
            Notice::Spawn(command) => {
                self.report(Event::External(command));
                self.programs.spawn(self.tick.plan.command(command));
            }
            Notice::Variable(number, value) => plan::assign(self.tick.settings, number, value),
        }
    }
}
