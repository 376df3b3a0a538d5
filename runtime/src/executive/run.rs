//! The work of a tick in which the vehicle is ours: the mission, the supervisor, and guidance.

use missionc_geometry::Point;
use missionc_vehicles::{Choice, ControlLevel, Guidance, Order, Setpoint, Variable};
use missionc_vm::{Machine, State as MachineState};
use serde::{Deserialize, Serialize};

use crate::actions::{Actions, Dispatcher};
use crate::manoeuvre::{Goto, Manoeuvre, Station};
use crate::supervisor::{Alarms, BatteryWatch, EdgeGuard, RunawayWatch};
use crate::tick_context::TickContext;
use crate::{Cause, Demand, Event, Programs, status_registers};

/// A failsafe that has ended the mission. Checkpoints hold the order of the fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReturnHome {
    /// The battery, or a fault.
    pub cause: Cause,
    /// The home waypoint, while the vehicle is on its way there.
    pub bound_for: Option<u16>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Run {
    pub machine: Box<Machine>,
    pub actions: Actions,
    pub return_home: Option<ReturnHome>,
    pub alarms: Alarms,
    /// Whether a restart has cut a program off, until the operator resumes.
    pub has_cut_off: bool,
    pub target: Option<Point>,
    /// In a pause: the station, once it has been chosen.
    pause: Option<Option<Manoeuvre>>,
    /// Whether a pilot has moved the vehicle since it was last steered.
    was_moved: bool,
    guard: EdgeGuard,
    battery: BatteryWatch,
    runaway: RunawayWatch,
}

impl Run {
    pub fn new() -> Self {
        Self {
            machine: Box::default(),
            actions: Actions::new(),
            return_home: None,
            alarms: Alarms::default(),
            has_cut_off: false,
            target: None,
            pause: None,
            was_moved: false,
            guard: EdgeGuard::default(),
            battery: BatteryWatch::default(),
            runaway: RunawayWatch::default(),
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

    pub fn is_alarmed_by(&self, cause: Cause) -> bool {
        self.alarms.is_raised(cause)
            || self
                .return_home
                .is_some_and(|return_home| return_home.cause == cause)
            || self.has_cut_off && cause == Cause::CutOff
    }

    pub fn set_paused(&mut self, is_paused: bool, report: &mut dyn FnMut(Event)) {
        self.has_cut_off &= is_paused;
        if self.is_paused() != is_paused {
            self.pause = is_paused.then_some(None);
            self.actions.manoeuvre().resume();
            report(Event::Paused(is_paused));
        }
    }

    /// Forgets what was planned from where the vehicle used to be.
    pub fn start_from_here(&mut self) {
        (self.guard, self.was_moved) = (EdgeGuard::default(), true);
        self.pause = self.pause.take().map(|_| None);
        self.actions.manoeuvre().resume();
    }

    /// Gives the mission its turn, and ends it on a fault or a low battery.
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
        // After the mission's turn, so that a home that it sets first thing is known.
        let is_low = self.return_home.is_none() && self.battery.is_low(guidance, host.tick);
        let after = self.machine.state();
        if is_low {
            self.machine.halt(program, &mut host);
        }
        match after {
            _ if after == before => {}
            MachineState::Finished => (tick.report)(Event::Finish),
            MachineState::Faulted(fault) => {
                (tick.report)(Event::Fault(fault, self.machine.place()));
                self.begin_return_home(Cause::Fault, tick);
            }
            _ => {}
        }
        if is_low && self.return_home.is_none() {
            self.begin_return_home(Cause::Battery, tick);
        }
        let is_spinning =
            self.machine.state() == MachineState::Running && self.machine.is_out_of_budget();
        self.alarms.update(Cause::Budget, is_spinning, tick);
    }

    fn begin_return_home(&mut self, cause: Cause, tick: &mut TickContext<'_>) {
        tick.failsafe(cause);
        if self.is_paused() {
            self.set_paused(false, tick.report);
        }
        // The way home was costed for the best planner.
        if Variable::Planner.suits(tick.profile()) {
            tick.settings.set(Variable::Planner, Choice::Word(0));
        }
        let bound_for = tick.settings.home;
        self.return_home = Some(ReturnHome { cause, bound_for });
        self.actions.rest_in(match bound_for {
            Some(home) => Manoeuvre::Goto(Goto::new(tick.plan.waypoint(home), tick)),
            None => Manoeuvre::Station(Station::idle(tick.position(), tick)),
        });
    }

    pub fn steer(&mut self, guidance: &mut dyn Guidance, tick: &mut TickContext<'_>) -> Demand {
        let order = self.supervised_order(tick);
        let steering = guidance.steer(&order, tick.context());
        steering.turn.map(Event::Turn).map(&mut *tick.report);
        let cannot_stop = tick.level == ControlLevel::Heading && steering.setpoint.is_none();
        self.alarms.update(Cause::CannotStop, cannot_stop, tick);
        let in_true_north = |setpoint: Setpoint| Setpoint {
            heading: tick.navigator.north.true_bearing(setpoint.heading),
            ..setpoint
        };
        Demand::Drive {
            commands: steering.commands,
            setpoint: steering.setpoint.map(in_true_north),
        }
    }

    fn supervised_order(&mut self, tick: &mut TickContext<'_>) -> Order {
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
        let (alarms, navigator, registers) = (
            &mut self.alarms,
            tick.navigator,
            self.machine.registers_mut(),
        );
        alarms.update(Cause::WildFix, navigator.is_doubting(), tick);
        let has_position_back = alarms.update(Cause::PositionLost, navigator.is_lost(), tick);
        let has_heading_back = alarms.update(Cause::HeadingLost, !navigator.has_heading(), tick);
        let is_running_away = self.runaway.must_drift(tick);
        let has_calmed = alarms.update(Cause::OutOfControl, is_running_away, tick);
        if has_position_back || has_heading_back || has_calmed {
            manoeuvre.resume();
        }
        // A failsafe ends on the surface, whatever the limits are.
        let is_surfacing = self.return_home.is_some() || matches!(manoeuvre, Manoeuvre::Hold);
        tick.altitude = if is_surfacing {
            0.0
        } else {
            tick.settings.allowed(manoeuvre.altitude())
        };
        let asked = manoeuvre.order(registers, tick);
        self.target = manoeuvre.target();
        status_registers::publish_target(registers, manoeuvre, tick.position());
        status_registers::publish_cross_track(registers, &asked, tick.position());
        let is_stalled = manoeuvre.idle_seconds() >= tick.settings.stall_timeout;
        alarms.update(Cause::Stall, is_stalled, tick);
        // Course over ground lags too far to close a heading loop on.
        let is_blind = tick.level == ControlLevel::Actuators && !navigator.has_heading();
        if navigator.is_lost() || is_blind || is_running_away {
            return Order::Drift;
        }
        let recovery = self.guard.overrule(&asked, tick);
        if alarms.update(Cause::Edge, recovery.is_some(), tick) {
            manoeuvre.turn_back(tick);
        }
        recovery.unwrap_or(asked)
    }
}
