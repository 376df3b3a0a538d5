//! The executive as its drivers see it.

mod checkpoint;
mod gate;
mod run;

use std::sync::Arc;

use missionc_chart::{Lookout, Position};
use missionc_vehicles::{Capability, Guidance, Helm, Level, Readings, Settings};
use missionc_vm::{Bank, Place, Register, RegisterFile, State as MachineState, Status};
use serde::{Deserialize, Serialize};

use crate::navigator::Navigator;
use crate::situation::{SEARCH_WORK, Situation};
use crate::status::Sensors;
use crate::{Cause, Demand, Event, Plan, Programs};
pub use checkpoint::{Checkpoint, Recovery};
use gate::Gate;
pub use gate::{Awaited, Doubt};
pub use run::Retreat;
use run::Run;

/// Ticks that an autopilot may take to change its mode, before that is an alarm.
const ENGAGING_TICKS: u32 = 15;

/// What the executive is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// No mission has been started, or it has been stopped. The actuators are neutral.
    Idle,
    /// The mission cannot start or go on yet, and the actuators are neutral.
    Waiting,
    /// The mission runs.
    Running,
    /// Mission time stands still, and the vehicle keeps station.
    Paused,
    /// A pilot steers. Nothing is sent, and mission time stands still.
    Manual,
    /// The mission is over. The supervisor still runs.
    Finished,
    /// The VM met a fault. The supervisor still runs.
    Fault,
}

impl State {
    /// Its name in a boat's status.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idle => "idle",
            Self::Waiting => "waiting",
            Self::Running => "running",
            Self::Paused => "paused",
            Self::Manual => "manual",
            Self::Finished => "finished",
            Self::Fault => "fault",
        }
    }
}

/// What an operator can tell a run. Logs hold the order of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Command {
    /// Stop mission time, and keep station.
    Pause,
    /// Go on after a pause or a restart.
    Resume,
    /// End the run, and make the actuators neutral.
    Stop,
}

/// Why a command cannot be carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum Refusal {
    #[error("no mission is running; `start` begins one")]
    Idle,
    #[error("the mission is over; `start` runs it again")]
    Over,
    #[error("a pilot has the boat; the mission goes on when they hand back")]
    Manual,
}

/// Makes one run of one mission on one vehicle.
///
/// Call [`tick`](Self::tick) ten times a second, from launch to recovery.
pub struct Executive {
    plan: Arc<Plan>,
    level: Level,
    /// The sensor registers without which the mission cannot start.
    needed: Vec<Status>,
    guidance: Box<dyn Guidance>,
    lookout: Lookout,
    mind: Mind,
}

/// Everything that changes, but for guidance.
#[derive(Serialize, Deserialize)]
struct Mind {
    navigator: Navigator,
    settings: Settings,
    sensors: Sensors,
    helm: Helm,
    ticks_unheeded: u32,
    gate: Gate,
    /// Where the vehicle last was while it was accounted for.
    last_known: Option<Position>,
    run: Run,
}

impl Executive {
    /// An executive that starts the mission as soon as it can.
    pub fn new(plan: Arc<Plan>, level: Level) -> Self {
        let sails = plan.profile().can(Capability::Sails);
        let is_needed = |&status: &Status| match status {
            Status::Heading if level == Level::Actuators => true,
            Status::Altitude if plan.profile().can(Capability::Dives) => true,
            Status::WindSpeed if sails => true,
            _ => status.info().is_sensor && plan.program().reads(status.register()),
        };
        Self {
            level,
            needed: Status::ALL.iter().copied().filter(is_needed).collect(),
            guidance: plan.vehicle().guidance(),
            lookout: Lookout::default(),
            mind: Mind {
                navigator: Navigator::new(plan.frame().cloned()),
                settings: plan.settings().clone(),
                sensors: Sensors::default(),
                helm: Helm::Pending,
                ticks_unheeded: 0,
                gate: Gate::Starting,
                last_known: None,
                run: Run::new(),
            },
            plan,
        }
    }

    /// An executive that only keeps the status registers.
    pub fn idle(plan: Arc<Plan>, level: Level) -> Self {
        let mut executive = Self::new(plan, level);
        executive.mind.gate = Gate::Idle;
        executive
    }

    /// Takes this tick's readings, and gives what to send.
    pub fn tick(
        &mut self,
        readings: &Readings,
        programs: &mut dyn Programs,
        report: &mut dyn FnMut(Event),
    ) -> Demand {
        let mind = &mut self.mind;
        mind.navigator.update(readings, self.plan.profile().scale());
        let edge = self
            .lookout
            .nearest_edge(self.plan.area(), mind.navigator.motion.position);
        let registers = mind.run.machine.registers_mut();
        mind.sensors
            .publish(registers, readings, &mind.navigator, edge.margin);
        self.hand_over(readings.helm, report);
        let awaited = self.pass_gate(report);
        let mind = &mut self.mind;
        let mut now = Situation {
            plan: &self.plan,
            navigator: &mind.navigator,
            readings,
            settings: &mut mind.settings,
            edge,
            search_work: SEARCH_WORK,
            altitude: 0.0,
            level: self.level,
            report,
        };
        let run = &mut mind.run;
        run.actions
            .collect_exits(|action| programs.exit_code(action));
        match (mind.helm, mind.gate, awaited) {
            (Helm::Pilot, ..) => return Demand::Silent,
            (_, Gate::Open, _) => {}
            // The autopilot is armed only once nothing else is missing.
            (.., Some(Awaited::Autopilot)) => return Demand::DRIFT,
            _ => return Demand::Neutral,
        }
        mind.ticks_unheeded = if mind.helm == Helm::Ours {
            0
        } else {
            mind.ticks_unheeded.saturating_add(1)
        };
        run.alarms.update(
            Cause::Autopilot,
            mind.ticks_unheeded > ENGAGING_TICKS,
            &mut now,
        );
        run.alarms.update(
            Cause::StaleSensor,
            mind.sensors.stale().next().is_some(),
            &mut now,
        );
        run.advance(&*self.guidance, programs, &mut now);
        run.steer(&mut *self.guidance, &mut now)
    }

    fn hand_over(&mut self, helm: Helm, report: &mut dyn FnMut(Event)) {
        let is_manual = helm == Helm::Pilot;
        if (std::mem::replace(&mut self.mind.helm, helm) == Helm::Pilot) != is_manual {
            report(Event::Manual(is_manual));
            // What they had learnt or planned holds no longer once a pilot has moved the vehicle.
            self.guidance = self.plan.vehicle().guidance();
            self.mind.run.start_from_here();
        }
    }

    /// Carries out an operator's command. After a stop, the driver ends all programs.
    ///
    /// # Errors
    /// When it makes no sense in this state. One that has been carried out already is no error.
    pub fn command(
        &mut self,
        command: Command,
        report: &mut dyn FnMut(Event),
    ) -> Result<(), Refusal> {
        let Mind {
            gate, run, helm, ..
        } = &mut self.mind;
        let is_held = matches!(gate, Gate::Restored(_) | Gate::Barred(_));
        match command {
            Command::Stop if *gate == Gate::Idle => {}
            Command::Stop => {
                *gate = Gate::Idle;
                report(Event::Stop);
            }
            _ if *gate == Gate::Idle => return Err(Refusal::Idle),
            _ if run.is_over() && !run.is_paused() => return Err(Refusal::Over),
            Command::Pause => run.set_paused(true, report),
            Command::Resume if *helm == Helm::Pilot && !is_held && !run.is_paused() => {
                return Err(Refusal::Manual);
            }
            Command::Resume => {
                run.set_paused(false, report);
                if is_held {
                    *gate = Gate::Starting;
                }
            }
        }
        Ok(())
    }

    /// What it is doing.
    pub fn state(&self) -> State {
        let Mind {
            gate, run, helm, ..
        } = &self.mind;
        match run.machine.state() {
            _ if *gate == Gate::Idle => State::Idle,
            _ if *helm == Helm::Pilot => State::Manual,
            _ if *gate != Gate::Open => State::Waiting,
            _ if run.is_paused() => State::Paused,
            MachineState::Ready | MachineState::Running => State::Running,
            MachineState::Finished | MachineState::Halted => State::Finished,
            MachineState::Faulted(_) => State::Fault,
        }
    }

    /// Whether a mission has been started and has neither ended nor been stopped.
    /// The way home after a failsafe counts as part of it.
    pub fn is_under_way(&self) -> bool {
        self.mind.gate != Gate::Idle && !self.mind.run.is_over()
    }

    /// The failsafe that ended the mission, if one did.
    pub fn retreat(&self) -> Option<Retreat> {
        self.mind.run.retreat
    }

    /// The alarms that are raised.
    pub fn alarms(&self) -> impl Iterator<Item = Cause> {
        let is_raised =
            |&cause: &Cause| self.mind.gate != Gate::Idle && self.mind.run.is_alarmed_by(cause);
        Cause::ALL.iter().copied().filter(is_raised)
    }

    /// The sensors that have spoken once, and not lately.
    pub fn stale_sensors(&self) -> impl Iterator<Item = Status> {
        self.mind.sensors.stale()
    }

    /// The variables' values now.
    pub fn settings(&self) -> &Settings {
        &self.mind.settings
    }

    /// The last fix that was believed.
    pub fn position(&self) -> Option<Position> {
        self.mind.navigator.fix
    }

    /// The point that the vehicle is making for or keeping to.
    pub fn target(&self) -> Option<Position> {
        let target = self
            .mind
            .run
            .target
            .filter(|_| self.mind.gate == Gate::Open)?;
        Some(self.mind.navigator.frame()?.position(target))
    }

    /// Whether the mission is blocked for good, unless a general register is written.
    pub fn is_parked(&self) -> bool {
        self.mind.run.machine.is_parked(self.plan.program()) && self.state() == State::Running
    }

    /// The mission that it runs.
    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// The action under way.
    pub fn place(&self) -> Option<Place> {
        self.mind.run.machine.place()
    }

    /// Its source line, if the image says.
    pub fn line(&self) -> Option<u32> {
        self.plan.mission().line(self.place()?)
    }

    /// The mission's registers.
    pub fn registers(&self) -> &RegisterFile {
        self.mind.run.machine.registers()
    }

    /// The counters and general registers that are not 0.
    pub fn registers_in_use(&self) -> impl Iterator<Item = (Register, i32)> {
        let registers = Bank::Counter.registers().chain(Bank::General.registers());
        let values = registers.map(|register| (register, self.registers().read(register)));
        values.filter(|&(_, value)| value != 0)
    }

    /// Whether a status register has had a reading.
    pub fn has_read(&self, status: Status) -> bool {
        self.mind.sensors.has_read(status)
    }

    /// Writes a general register for an external program. Other banks are refused.
    #[must_use]
    pub fn set_general(&mut self, register: Register, value: i32) -> bool {
        self.mind
            .run
            .machine
            .registers_mut()
            .set_general(register, value)
    }
}
