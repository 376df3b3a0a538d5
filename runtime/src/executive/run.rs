//! The work of a tick in which the vehicle is ours: the mission, the supervisor, and guidance.

use missionc_geometry::Point;
use missionc_vehicles::{Guidance, Order, Setpoint};
use missionc_vm::{Machine, State as MachineState};
use serde::{Deserialize, Serialize};

use crate::actions::{Actions, Dispatcher};
use crate::manoeuvre::{Goto, Manoeuvre, Station};
use crate::supervisor::{MissionView, Stage, Supervisor};
use crate::tick_context::TickContext;
use crate::{Alarm, Demand, Event, Programs, status_registers};

/// A failsafe that has ended the mission.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReturnHome {
    /// Why it did.
    pub alarm: Alarm,
    /// The home waypoint, while the vehicle is on its way there.
    pub bound_for: Option<u16>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Run {
    /// A replay takes it from the checkpoint, which has all of it.
    #[serde(skip)]
    pub machine: Box<Machine>,
    pub actions: Actions,
    pub return_home: Option<ReturnHome>,
    /// Raised when a restart has cut a program off, until the operator resumes.
    pub cut_off: Option<Alarm>,
    pub target: Option<Point>,
    /// In a pause: the station, once it has been chosen.
    pause: Option<Option<Manoeuvre>>,
    /// Whether a pilot has moved the vehicle since it was last steered.
    was_moved: bool,
    /// The last tick's order, and its seconds without progress.
    last_order: (Order, f64),
    supervisor: Supervisor,
}

impl Run {
    pub fn new() -> Self {
        Self {
            machine: Box::default(),
            actions: Actions::new(),
            return_home: None,
            cut_off: None,
            target: None,
            pause: None,
            was_moved: false,
            last_order: Default::default(),
            supervisor: Supervisor::default(),
        }
    }

    /// Whether there is nothing left to do but keep station.
    pub fn is_over(&self) -> bool {
        !matches!(
            self.machine.state(),
            MachineState::Ready | MachineState::Running
        ) && self
            .return_home
            .is_none_or(|return_home| return_home.bound_for.is_none())
    }

    pub fn is_paused(&self) -> bool {
        self.pause.is_some()
    }

    pub fn alarms(&self) -> impl Iterator<Item = Alarm> {
        let ending = self.return_home.map(|it| it.alarm);
        ending
            .into_iter()
            .chain(self.supervisor.alarms().iter().copied())
            .chain(self.cut_off)
    }

    pub fn set_paused(&mut self, is_paused: bool, report: &mut dyn FnMut(Event)) {
        self.cut_off.take_if(|_| !is_paused);
        if self.is_paused() != is_paused {
            self.pause = is_paused.then_some(None);
            self.actions.manoeuvre().resume();
            report(Event::Paused(is_paused));
        }
    }

    /// Forgets what was planned from where the vehicle used to be.
    pub fn start_from_here(&mut self) {
        self.supervisor.forget_place();
        self.was_moved = true;
        self.pause = self.pause.take().map(|_| None);
        self.actions.manoeuvre().resume();
    }

    /// Gives the mission its turn, and ends it if the supervisor says so.
    pub fn advance(
        &mut self,
        guidance: &dyn Guidance,
        programs: &mut dyn Programs,
        tick: &mut TickContext<'_>,
    ) {
        let (before, program) = (self.machine.state(), tick.plan.program());
        let is_paused = self.is_paused();
        let starts = before == MachineState::Ready && !is_paused;
        if starts {
            (tick.report)(Event::Start);
        }
        // A pilot who has fetched the vehicle does not want it to go back to its last waypoint.
        if std::mem::take(&mut self.was_moved) && self.is_over() || starts {
            let station =
                Station::here(tick.profile().idle_radius, tick).at(tick.present_altitude());
            self.actions.rest_in(Manoeuvre::Station(station));
        }
        let mut host = Dispatcher {
            is_quiet: self.machine.is_out_of_budget(),
            actions: &mut self.actions,
            tick,
            programs,
        };
        if !is_paused {
            self.machine.tick(program, &mut host);
        }
        match self.machine.state() {
            after if after == before => {}
            MachineState::Finished => (host.tick.report)(Event::Finish),
            MachineState::Faulted(fault) => {
                (host.tick.report)(Event::Fault(fault, self.machine.place()))
            }
            _ => {}
        }
        self.supervisor.begin_tick();
        if let Some(return_home) = self.return_home {
            // In every tick, so that it holds after a restart too.
            if return_home.bound_for.is_some() {
                host.tick
                    .settings
                    .suit_the_way_home(host.tick.plan.profile());
            }
            return;
        }
        // After the mission's turn, so that a home that it sets first thing is known.
        let mission = MissionView {
            machine: &self.machine,
            guidance,
            order: self.last_order.0,
            idle_seconds: self.last_order.1,
        };
        self.supervisor.check(
            Stage::AfterMission,
            mission,
            host.actions.manoeuvre(),
            host.tick,
        );
        if let Some(alarm) = self.supervisor.poll_return_home() {
            self.machine.halt(program, &mut host);
            self.begin_return_home(alarm, tick);
        }
    }

    fn begin_return_home(&mut self, alarm: Alarm, tick: &mut TickContext<'_>) {
        tick.failsafe(alarm);
        if self.is_paused() {
            self.set_paused(false, tick.report);
        }
        tick.settings.suit_the_way_home(tick.plan.profile());
        let bound_for = tick.settings.home;
        self.return_home = Some(ReturnHome { alarm, bound_for });
        self.actions.rest_in(match bound_for {
            Some(home) => Manoeuvre::Goto(Goto::new(tick.plan.waypoint(home), tick)),
            None => Manoeuvre::Station(Station::idle(tick.position(), tick)),
        });
    }

    pub fn steer(&mut self, guidance: &mut dyn Guidance, tick: &mut TickContext<'_>) -> Demand {
        let order = self.supervised_order(guidance, tick);
        let steering = guidance.steer(&order, tick.context());
        steering.turn.map(Event::Turn).map(&mut *tick.report);

        let in_true_north = |setpoint: Setpoint| Setpoint {
            heading: tick.navigator.north.true_bearing(setpoint.heading),
            ..setpoint
        };
        Demand::Drive {
            commands: steering.commands,
            setpoint: steering.setpoint.map(in_true_north),
        }
    }

    fn supervised_order(&mut self, guidance: &dyn Guidance, tick: &mut TickContext<'_>) -> Order {
        let manoeuvre = match &mut self.pause {
            Some(station) => station.get_or_insert_with(|| {
                let level = self.actions.manoeuvre().level(tick);
                Manoeuvre::Station(Station::idle(tick.position(), tick).at(level))
            }),
            None => self.actions.manoeuvre(),
        };
        if let (None, Manoeuvre::Goto(goto)) = (self.return_home, &mut *manoeuvre) {
            goto.altitudes.1 = tick.settings.allowed(goto.altitudes.1);
        }
        if let (Some(return_home), Manoeuvre::Goto(goto)) = (&mut self.return_home, &*manoeuvre)
            && let Some(home) = return_home.bound_for.take_if(|_| goto.has_arrived(tick))
        {
            (tick.report)(Event::Arrive(home));
        }
        let (supervisor, machine) = (&mut self.supervisor, &mut *self.machine);
        let mission = MissionView {
            machine,
            guidance,
            order: self.last_order.0,
            idle_seconds: self.last_order.1,
        };
        supervisor.check(Stage::BeforeManoeuvre, mission, manoeuvre, tick);

        // A failsafe ends on the surface, whatever the limits are.
        let is_surfacing = self.return_home.is_some() || matches!(manoeuvre, Manoeuvre::Hold);
        let altitude = if is_surfacing {
            0.0
        } else {
            tick.settings.allowed(manoeuvre.altitude())
        };
        tick.height_to_go = (altitude - tick.navigator.motion.altitude).abs();
        let registers = machine.registers_mut();
        let path = manoeuvre.path(registers, tick);
        self.target = manoeuvre.target();
        status_registers::publish_target(registers, manoeuvre, tick.position());
        status_registers::publish_cross_track(registers, &path, tick.position());

        let asked = Order { path, altitude };
        let mission = MissionView {
            machine,
            guidance,
            order: supervisor.order(asked),
            idle_seconds: manoeuvre.idle_seconds(),
        };
        let idle_seconds = mission.idle_seconds;
        supervisor.check(Stage::AfterManoeuvre, mission, manoeuvre, tick);
        self.last_order = (supervisor.order(asked), idle_seconds);
        self.last_order.0
    }
}
