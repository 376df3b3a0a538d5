//! The executive as its drivers see it.

mod checkpoint;
mod exits;
mod run;
mod start_gate;

use std::sync::Arc;

use missionc_channels::{Channel, Source};
use missionc_geometry::{NearestEdgeCache, Position};
use missionc_vehicles::{Capability, ControlAuthority, ControlLevel, Guidance, Readings, Settings};
use missionc_vm::{Bank, Place, Register, RegisterFile, State as MachineState};
use serde::{Deserialize, Serialize};

use crate::navigator::Navigator;
use crate::status_registers::{self, ReadingAges};
use crate::tick_context::{SEARCH_WORK, TickContext};
use crate::{Alarm, Demand, Event, Plan, Programs, Work};
pub use checkpoint::Recovery;
pub use run::ReturnHome;
use run::Run;
use start_gate::StartGate;
pub use start_gate::{Awaited, HoldReason};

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

/// What an operator can tell a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    level: ControlLevel,
    /// The sensor registers without which the mission cannot start.
    needed: Vec<Channel>,
    guidance: Box<dyn Guidance>,
    edge_cache: NearestEdgeCache,
    state: ExecutiveState,
}

/// Everything that changes, but for guidance.
#[derive(Serialize, Deserialize)]
struct ExecutiveState {
    navigator: Navigator,
    settings: Settings,
    ages: ReadingAges,
    authority: ControlAuthority,

    gate: StartGate,
    /// Where the vehicle last was while it was accounted for.
    last_known: Option<Position>,
    run: Run,
}

impl Executive {
    /// An executive that starts the mission as soon as it can.
    pub fn new(plan: Arc<Plan>, level: ControlLevel) -> Self {
        let sails = plan.profile().can(Capability::Sails);
        let is_needed = |&channel: &Channel| match channel {
            Channel::Heading if level == ControlLevel::Actuators => true,
            Channel::Altitude if plan.profile().can(Capability::Dives) => true,
            Channel::WindSpeed if sails => true,
            _ => channel.info().source != Source::Runtime && plan.program().reads(channel),
        };
        Self {
            level,
            needed: Channel::all().filter(is_needed).collect(),
            guidance: plan.vehicle().guidance(),
            edge_cache: NearestEdgeCache::default(),
            state: ExecutiveState {
                navigator: Navigator::new(plan.frame().cloned()),
                settings: plan.settings().clone(),
                ages: ReadingAges::default(),
                authority: ControlAuthority::Pending,

                gate: StartGate::Starting,
                last_known: None,
                run: Run::new(),
            },
            plan,
        }
    }

    /// An executive that only keeps the status registers.
    pub fn idle(plan: Arc<Plan>, level: ControlLevel) -> Self {
        let mut executive = Self::new(plan, level);
        executive.state.gate = StartGate::Idle;
        executive
    }

    /// Takes this tick's readings, and gives what to send.
    pub fn tick(
        &mut self,
        readings: &Readings,
        programs: &mut dyn Programs,
        report: &mut dyn FnMut(Event),
    ) -> Demand {
        let state = &mut self.state;
        state
            .navigator
            .update(readings, self.plan.profile().scale());
        let edge = self
            .edge_cache
            .nearest_edge(self.plan.area(), state.navigator.motion.position);
        let registers = state.run.machine.registers_mut();
        state
            .ages
            .publish(registers, readings, &state.navigator, edge.margin);
        self.hand_over(readings.authority, report);
        let awaited = self.pass_gate(report);
        self.collect_exits(programs, report);
        let state = &mut self.state;
        let mut tick = TickContext {
            plan: &self.plan,
            navigator: &state.navigator,
            readings,
            settings: &mut state.settings,
            edge,
            search_work: SEARCH_WORK,
            ages: &state.ages,
            height_to_go: 0.0,
            level: self.level,
            report,
        };
        let run = &mut state.run;
        match (state.authority, state.gate, awaited) {
            (ControlAuthority::Pilot, ..) => return Demand::Silent,
            (_, StartGate::Open, _) => {}
            // The autopilot is armed only once nothing else is missing.
            (.., Some(Awaited::Autopilot)) => return Demand::DRIFT,
            _ => return Demand::Neutral,
        }
        let was_going_home = run.return_home.is_some();
        run.advance(&*self.guidance, programs, &mut tick);
        if !was_going_home && let Some(return_home) = &run.return_home {
            (tick.report)(Event::Work(Work::EndedBy(return_home.alarm.cause)));
        }
        run.steer(&mut *self.guidance, &mut tick)
    }

    fn hand_over(&mut self, authority: ControlAuthority, report: &mut dyn FnMut(Event)) {
        let is_manual = authority == ControlAuthority::Pilot;
        if (std::mem::replace(&mut self.state.authority, authority) == ControlAuthority::Pilot)
            != is_manual
        {
            report(Event::Manual(is_manual));
            // What they had learnt or planned holds no longer once a pilot has moved the vehicle.
            self.guidance = self.plan.vehicle().guidance();
            self.state.run.start_from_here();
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
        let ExecutiveState {
            gate,
            run,
            authority,
            ..
        } = &mut self.state;
        let is_held = matches!(gate, StartGate::Restored(_) | StartGate::Held(_));
        match command {
            Command::Stop if *gate == StartGate::Idle => {}
            Command::Stop => {
                *gate = StartGate::Idle;
                report(Event::Stop);
            }
            _ if *gate == StartGate::Idle => return Err(Refusal::Idle),
            _ if run.is_over() && !run.is_paused() => return Err(Refusal::Over),
            Command::Pause => run.set_paused(true, report),
            Command::Resume
                if *authority == ControlAuthority::Pilot && !is_held && !run.is_paused() =>
            {
                return Err(Refusal::Manual);
            }
            Command::Resume => {
                run.set_paused(false, report);
                if is_held {
                    *gate = StartGate::Starting;
                }
            }
        }
        Ok(())
    }

    /// What it is doing.
    pub fn state(&self) -> State {
        let ExecutiveState {
            gate,
            run,
            authority,
            ..
        } = &self.state;
        match run.machine.state() {
            _ if *gate == StartGate::Idle => State::Idle,
            _ if *authority == ControlAuthority::Pilot => State::Manual,
            _ if *gate != StartGate::Open => State::Waiting,
            _ if run.is_paused() => State::Paused,
            MachineState::Ready | MachineState::Running => State::Running,
            MachineState::Finished | MachineState::Halted => State::Finished,
            MachineState::Faulted(_) => State::Fault,
        }
    }

    /// Whether a mission has been started and has neither ended nor been stopped.
    /// The way home after a failsafe counts as part of it.
    pub fn is_under_way(&self) -> bool {
        self.state.gate != StartGate::Idle && !self.state.run.is_over()
    }

    /// The failsafe that ended the mission, if one did.
    pub fn return_home(&self) -> Option<ReturnHome> {
        self.state.run.return_home
    }

    /// The alarms that are raised.
    pub fn alarms(&self) -> impl Iterator<Item = Alarm> {
        self.state
            .run
            .alarms()
            .filter(|_| self.state.gate != StartGate::Idle)
    }

    /// The sensors that have spoken once, and not lately.
    pub fn stale_sensors(&self) -> impl Iterator<Item = Channel> {
        self.state.ages.stale()
    }

    /// The variables' values now.
    pub fn settings(&self) -> &Settings {
        &self.state.settings
    }

    /// The last fix that was believed.
    pub fn position(&self) -> Option<Position> {
        self.state.navigator.fix
    }

    /// The point that the vehicle is making for or keeping to.
    pub fn target(&self) -> Option<Position> {
        let target = self
            .state
            .run
            .target
            .filter(|_| self.state.gate == StartGate::Open)?;
        Some(self.state.navigator.frame()?.position(target))
    }

    /// Whether the mission is blocked for good, unless a general register is written.
    pub fn is_parked(&self) -> bool {
        self.state.run.machine.is_parked(self.plan.program()) && self.state() == State::Running
    }

    /// Seconds since the vehicle last gained on its target.
    pub fn seconds_without_progress(&self) -> f64 {
        status_registers::read(self.registers(), Channel::NoProgress).unwrap_or_default()
    }

    /// The mission that it runs.
    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// The action under way.
    pub fn place(&self) -> Option<Place> {
        self.state.run.machine.place()
    }

    /// Its source line, if the image says.
    pub fn line(&self) -> Option<u32> {
        self.plan.mission().line(self.place()?)
    }

    /// The mission's registers.
    pub fn registers(&self) -> &RegisterFile {
        self.state.run.machine.registers()
    }

    /// The counters and general registers that are not 0.
    pub fn registers_in_use(&self) -> impl Iterator<Item = (Register, i32)> {
        let registers = Bank::Counter.registers().chain(Bank::General.registers());
        let values = registers.map(|register| (register, self.registers().read(register)));
        values.filter(|&(_, value)| value != 0)
    }

    /// The latest value of a channel that has a register, and its age in seconds.
    pub fn reading(&self, channel: Channel) -> Option<(f64, f64)> {
        status_registers::read(self.registers(), channel).zip(self.state.ages.age(channel))
    }

    /// Writes a general register for an external program. Other banks are refused.
    #[must_use]
    pub fn set_general(&mut self, register: Register, value: i32) -> bool {
        self.state
            .run
            .machine
            .registers_mut()
            .set_general(register, value)
    }
}
