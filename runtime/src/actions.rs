//! The VM's host: keeps each started action, and knows which of them steers.

use missionc_vm::{ActionId, Ending, Fault, Host, Notice, Progress, RegisterFile, Request};
use serde::{Deserialize, Serialize};

use crate::manoeuvre::{Manoeuvre, SavedManoeuvre, Station};
use crate::tick_context::TickContext;
use crate::{Event, Programs, plan, status_registers};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Task<M = Box<Manoeuvre>> {
    Navigate(M),
    /// With its exit code, once it has one.
    Program(Option<i32>),
    Wait,
}

impl<M> Task<M> {
    fn map<N>(&self, convert: impl FnOnce(&M) -> N) -> Task<N> {
        match self {
            Self::Navigate(manoeuvre) => Task::Navigate(convert(manoeuvre)),
            Self::Program(exit) => Task::Program(*exit),
            Self::Wait => Task::Wait,
        }
    }
}

/// What a checkpoint keeps of the actions. The order of fields, and of a task's variants, is its format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedActions {
    started: Vec<(ActionId, Task<SavedManoeuvre>)>,
    steering: Option<ActionId>,
    rest: SavedManoeuvre,
}

/// The blocking actions that have started and not ended: at most one for each list on the stack.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Actions {
    started: Vec<(ActionId, Task)>,
    steering: Option<ActionId>,
    /// What steers when no navigation action does.
    rest: Manoeuvre,
}

impl Actions {
    pub fn new() -> Self {
        Self {
            started: Vec::new(),
            steering: None,
            rest: Manoeuvre::Hold,
        }
    }

    pub fn save(&self) -> SavedActions {
        let save = |(id, task): &(ActionId, Task)| (*id, task.map(|running| (&**running).into()));
        SavedActions {
            started: self.started.iter().map(save).collect(),
            steering: self.steering,
            rest: (&self.rest).into(),
        }
    }

    pub fn restore(saved: &SavedActions) -> Self {
        let restore = |saved: &SavedManoeuvre| Box::new(saved.clone().into());
        Self {
            started: saved
                .started
                .iter()
                .map(|(id, task)| (*id, task.map(restore)))
                .collect(),
            steering: saved.steering,
            rest: saved.rest.clone().into(),
        }
    }

    /// Asks after each program that still runs, and says whether any has exited. A
    /// code is kept from here on, since its action may not be on top for a long time.
    pub fn collect_exits(&mut self, mut exit_code: impl FnMut(ActionId) -> Option<i32>) -> bool {
        let mut has_any_exited = false;
        for (action, task) in &mut self.started {
            if let Task::Program(exit @ None) = task {
                *exit = exit_code(*action);
                has_any_exited |= exit.is_some();
            }
        }
        has_any_exited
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
}

impl Host for Dispatcher<'_, '_> {
    fn start(&mut self, action: ActionId, request: Request<'_>) -> Result<(), Fault> {
        let level = self.actions.manoeuvre().level(self.tick);
        let task = match (Manoeuvre::start(request, level, self.tick)?, request) {
            (Some(manoeuvre), _) => {
                self.actions.steering = Some(action);
                Task::Navigate(Box::new(manoeuvre))
            }
            (None, Request::Run(command)) => {
                (self.tick.report)(Event::External(command));
                self.programs.run(action, self.tick.plan.command(command));
                Task::Program(None)
            }
            (None, _) => Task::Wait,
        };
        self.actions.started.push((action, task));
        Ok(())
    }

    fn poll(&mut self, action: ActionId) -> Progress {
        let actions = &mut *self.actions;
        match actions.started.iter_mut().rfind(|(id, _)| *id == action) {
            Some((_, Task::Navigate(manoeuvre))) => {
                if actions.steering.replace(action) != Some(action) {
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
            .rposition(|(id, _)| *id == action)
        else {
            return;
        };
        if ending == Ending::Aborted {
            self.report(Event::Abort);
        }
        match self.actions.started.remove(index).1 {
            Task::Navigate(manoeuvre) if self.actions.steering == Some(action) => {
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
            Notice::Action(place) => self.report(Event::Action(place)),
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
