//! The executive's states, and the order of work within a tick.

use std::sync::Arc;

use missionc_vehicles::{Actuators, Guidance, Order, Readings, Settings};
use missionc_vm::{Machine, Register, RegisterFile, State as MachineState, Status};

use crate::actions::{Actions, Dispatcher};
use crate::manoeuvre::{Goto, Manoeuvre, Station};
use crate::navigator::Navigator;
use crate::situation::{SEARCH_WORK, Situation};
use crate::status::{self, Sensors};
use crate::supervisor::{Alarm, BatteryWatch, EdgeGuard};
use crate::{Cause, Event, Plan, Programs};

/// What the executive is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// The mission has not started, and the actuators are neutral.
    Waiting,
    /// The mission runs.
    Running,
    /// A pilot steers. Nothing is sent, and mission time stands still.
    Manual,
    /// The mission is over. The supervisor still runs.
    Finished,
    /// The VM met a fault. The supervisor still runs.
    Fault,
}

/// What a mission needs before it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    /// A position.
    Fix,
    /// A position inside the safe area.
    SafeWater,
    /// A first reading of a sensor that the mission uses.
    Sensor(Status),
}

/// A failsafe that has ended the mission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Retreat {
    /// The battery, or a fault.
    pub cause: Cause,
    /// The home waypoint, while the vehicle is on its way there.
    pub bound_for: Option<u16>,
}

/// Runs one mission on one vehicle.
///
/// Call [`tick`](Self::tick) ten times a second, from launch to recovery.
pub struct Executive {
    plan: Arc<Plan>,
    navigator: Navigator,
    settings: Settings,
    sensors: Sensors,
    /// The sensor registers that the mission reads.
    needed: Vec<Status>,
    core: Core,
}

/// The part that changes under one [`Situation`].
struct Core {
    machine: Box<Machine>,
    actions: Actions,
    guidance: Box<dyn Guidance>,
    guard: EdgeGuard,
    battery: BatteryWatch,
    retreat: Option<Retreat>,
    is_manual: bool,
    alarms: Alarms,
}

#[derive(Default)]
struct Alarms {
    edge: Alarm,
    lost: Alarm,
    wild: Alarm,
    stall: Alarm,
    budget: Alarm,
}

impl Executive {
    /// An executive that starts the mission as soon as it can.
    pub fn new(plan: Arc<Plan>) -> Self {
        let is_needed =
            |status: &Status| status.info().is_sensor && plan.program().reads(status.register());
        Self {
            navigator: Navigator::new(plan.frame().cloned()),
            settings: plan.settings().clone(),
            sensors: Sensors::default(),
            needed: Status::ALL.iter().copied().filter(is_needed).collect(),
            core: Core {
                machine: Box::default(),
                actions: Actions::new(),
                guidance: plan.vehicle().guidance(),
                guard: EdgeGuard::default(),
                battery: BatteryWatch::default(),
                retreat: None,
                is_manual: false,
                alarms: Alarms::default(),
            },
            plan,
        }
    }

    /// Takes this tick's readings, and gives what to send. Under manual control that is nothing.
    pub fn tick(
        &mut self,
        readings: &Readings,
        programs: &mut dyn Programs,
        report: &mut dyn FnMut(Event),
    ) -> Option<Actuators> {
        self.navigator.update(readings);
        let edge = self
            .plan
            .area()
            .nearest_edge(self.navigator.motion.position);
        let registers = self.core.machine.registers_mut();
        self.sensors
            .publish(registers, readings, &self.navigator, edge.margin);
        let is_waiting = self.awaited().is_some();
        let mut now = Situation {
            plan: &self.plan,
            navigator: &self.navigator,
            settings: &mut self.settings,
            edge,
            search_work: SEARCH_WORK,
            report,
        };
        self.core.hand_over(readings.is_manual, &mut now);
        if readings.is_manual {
            return None;
        }
        if is_waiting {
            return Some(Actuators::default());
        }
        self.core.run_mission(readings.battery, programs, &mut now);
        Some(self.core.steer(&mut now))
    }

    /// What it is doing.
    pub fn state(&self) -> State {
        match self.core.machine.state() {
            _ if self.core.is_manual => State::Manual,
            MachineState::Ready => State::Waiting,
            MachineState::Running => State::Running,
            MachineState::Finished | MachineState::Halted => State::Finished,
            MachineState::Faulted(_) => State::Fault,
        }
    }

    /// What keeps the mission from starting.
    pub fn awaited(&self) -> Option<Awaited> {
        if self.core.machine.state() != MachineState::Ready {
            None
        } else if self.navigator.is_lost() {
            Some(Awaited::Fix)
        } else if !self.plan.area().contains(self.navigator.motion.position) {
            Some(Awaited::SafeWater)
        } else {
            let unread = self
                .needed
                .iter()
                .find(|&&status| !self.sensors.has_read(status));
            unread.copied().map(Awaited::Sensor)
        }
    }

    /// The failsafe that ended the mission, if one did.
    pub fn retreat(&self) -> Option<Retreat> {
        self.core.retreat
    }

    /// Whether the mission is blocked for good, unless a general register is written.
    pub fn is_parked(&self) -> bool {
        self.core.machine.is_parked(self.plan.program())
    }

    /// The mission's registers.
    pub fn registers(&self) -> &RegisterFile {
        self.core.machine.registers()
    }

    /// Writes a general register for an external program. Other banks are refused.
    #[must_use]
    pub fn set_general(&mut self, register: Register, value: i32) -> bool {
        self.core
            .machine
            .registers_mut()
            .set_general(register, value)
    }
}

impl Core {
    fn hand_over(&mut self, is_manual: bool, now: &mut Situation<'_>) {
        if std::mem::replace(&mut self.is_manual, is_manual) != is_manual {
            (now.report)(Event::Manual(is_manual));
            // What they had learnt or planned holds no longer once a pilot has moved the vehicle.
            (self.guidance, self.guard) = (now.plan.vehicle().guidance(), EdgeGuard::default());
            self.actions.manoeuvre().resume();
        }
    }

    fn run_mission(
        &mut self,
        battery: Option<f64>,
        programs: &mut dyn Programs,
        now: &mut Situation<'_>,
    ) {
        let before = self.machine.state();
        if before == MachineState::Ready {
            (now.report)(Event::Start);
            self.actions
                .rest_in(Manoeuvre::Station(Station::idle(now.position(), now)));
        }
        let program = now.plan.program();
        let mut host = Dispatcher {
            is_quiet: self.machine.is_out_of_budget(),
            actions: &mut self.actions,
            now,
            programs,
        };
        self.machine.tick(program, &mut host);
        // After the mission's turn, so that a home that it sets first thing is known.
        let is_low =
            self.retreat.is_none() && self.battery.is_low(battery, &*self.guidance, host.now);
        let after = self.machine.state();
        if is_low {
            self.machine.halt(program, &mut host);
        }
        match after {
            _ if after == before => {}
            MachineState::Finished => (now.report)(Event::Finish),
            MachineState::Faulted(fault) => {
                (now.report)(Event::Fault(fault, self.machine.place()));
                self.begin_retreat(Cause::Fault, now);
            }
            _ => {}
        }
        if is_low && self.retreat.is_none() {
            self.begin_retreat(Cause::Battery, now);
        }
        let is_spinning =
            self.machine.state() == MachineState::Running && self.machine.is_out_of_budget();
        self.alarms.budget.update(is_spinning, Cause::Budget, now);
    }

    fn begin_retreat(&mut self, cause: Cause, now: &mut Situation<'_>) {
        now.failsafe(cause);
        let bound_for = now.settings.home;
        self.retreat = Some(Retreat { cause, bound_for });
        self.actions.rest_in(match bound_for {
            Some(home) => Manoeuvre::Goto(Goto::new(now.plan.waypoint(home), now)),
            None => Manoeuvre::Station(Station::idle(now.position(), now)),
        });
    }

    fn steer(&mut self, now: &mut Situation<'_>) -> Actuators {
        let (manoeuvre, registers) = (self.actions.manoeuvre(), self.machine.registers_mut());
        if let (Some(retreat), Manoeuvre::Goto(goto)) = (&mut self.retreat, &*manoeuvre)
            && let Some(home) = retreat.bound_for.take_if(|_| goto.has_arrived(now))
        {
            (now.report)(Event::Arrive(home));
        }
        let (alarms, navigator) = (&mut self.alarms, now.navigator);
        alarms
            .wild
            .update(navigator.is_doubting(), Cause::WildFix, now);
        if alarms
            .lost
            .update(navigator.is_lost(), Cause::PositionLost, now)
        {
            manoeuvre.resume();
        }
        let asked = manoeuvre.order(registers, now);
        status::publish_target(registers, manoeuvre, now.position());
        status::publish_cross_track(registers, &asked, now.position());
        let is_stalled = manoeuvre.idle_seconds() >= now.settings.stall_timeout;
        alarms.stall.update(is_stalled, Cause::Stall, now);
        let order = if navigator.is_lost() {
            Order::Drift
        } else {
            let recovery = self.guard.overrule(&asked, now);
            if alarms.edge.update(recovery.is_some(), Cause::Edge, now) {
                manoeuvre.turn_back(now);
            }
            recovery.unwrap_or(asked)
        };
        let steering = self.guidance.steer(&order, now.context());
        steering.turn.map(Event::Turn).map(&mut *now.report);
        steering.actuators
    }
}
