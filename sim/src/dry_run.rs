//! The loop that joins the executive to a simulated boat.

use std::sync::Arc;

use missionc_channels::ChannelValues;
use missionc_formats::checkpoint::MissionProgress;
use missionc_geometry::Frame;
use missionc_input::toml::Problem;
use missionc_runtime::{
    Cause, CutShort, Demand, Event, Executive, HostedPrograms, Ledger, Plan, Recovery, State,
};
use missionc_vehicles::{Commands, Conditions, ControlLevel, Readings, Sphere};

use crate::scenario::Fault;
use crate::stand_ins::StandIns;
use crate::truth_monitor::TruthMonitor;
use crate::{
    AutopilotModel, Boat, FirstFailure, Homecoming, Outcome, Sample, Scenario, Summary, Trouble,
    seconds, ticks,
};

const DEFAULT_LIMIT: f64 = 24.0 * 3600.0;
/// Seconds of waiting to start or go on after which a run is given up.
pub const STALLED_AFTER: f64 = 3600.0;
/// Seconds that a mission has to act on its own `stall_timeout`.
const STALL_GRACE: f64 = 600.0;

/// Seconds without progress after which a run is given up. A mission may expect a longer calm than usual.
pub fn stalled_after(stall_timeout: f64) -> f64 {
    STALLED_AFTER.max(stall_timeout + STALL_GRACE)
}

/// How to run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The seed of everything random.
    pub seed: u64,
    /// The most seconds to run for. Without it: 24 hours, or until the mission parks.
    pub duration: Option<f64>,
    /// Seconds to run on for after the mission has ended, under the supervisor alone.
    pub linger: f64,
    /// What the autopilot takes. It must suit the vehicle.
    pub level: ControlLevel,
    /// The rules for going on after a reboot.
    pub recovery: Recovery,
}

/// One simulated run. Call [`step`](Self::step) until it gives a summary.
pub struct DryRun {
    plan: Arc<Plan>,
    options: Options,
    executive: Executive,
    autopilot: AutopilotModel,
    boat: Boat,
    programs: Box<dyn HostedPrograms>,
    truth_monitor: TruthMonitor,
    ledger: Ledger,
    /// Those of the present tick.
    events: Vec<Event>,
    /// What the last tick sent.
    sent: Option<Commands>,
    /// While the computer reboots: what it will go on from.
    checkpoint: Option<MissionProgress>,
    /// The last tick at which the mission was not waiting for something.
    active_at: u64,
    ended_at: Option<u64>,
    /// Absent when they are not wanted.
    arrivals: Option<Vec<u16>>,
    first_failure: Option<FirstFailure>,
}

impl DryRun {
    /// Sets a run up, with stand-ins for external programs.
    ///
    /// # Errors
    /// When the scenario's start does not suit the mission.
    pub fn new(plan: Arc<Plan>, scenario: &Scenario, options: Options) -> Result<Self, Problem> {
        let boat = Boat::launch(&plan, scenario, options.seed)?;
        Ok(Self {
            options,
            executive: Executive::new(plan.clone(), options.level),
            autopilot: AutopilotModel::new(plan.profile(), options.level),
            programs: Box::new(StandIns::new(scenario.stand_ins.clone(), &boat.draws)),
            truth_monitor: TruthMonitor::default(),
            ledger: Ledger::new(plan.clone(), Ledger::MOST_ASHORE),
            events: Vec::new(),
            boat,
            sent: None,
            checkpoint: None,
            active_at: 0,
            ended_at: None,
            arrivals: Some(Vec::new()),
            first_failure: None,
            plan,
        })
    }

    /// Puts other programs in place of the stand-ins.
    pub fn use_programs(&mut self, programs: Box<dyn HostedPrograms>) {
        self.programs = programs;
    }

    /// Leaves the arrivals out of the summary. They are all that grows with the length of a run.
    pub fn forget_arrivals(&mut self) {
        self.arrivals = None;
    }

    /// Runs one tick, and gives the summary if that was the last. Events come with their time.
    pub fn step(&mut self, report: &mut dyn FnMut(f64, Event)) -> Option<Summary> {
        self.step_and_read(report, |_| {})
    }

    /// The same, and shows `look` what the sensors read in that tick.
    pub fn step_and_read(
        &mut self,
        report: &mut dyn FnMut(f64, Event),
        look: impl FnOnce(&Readings),
    ) -> Option<Summary> {
        if let Some(commands) = &self.sent {
            self.boat.step(commands);
        }
        self.truth_monitor
            .observe(&self.boat, &self.plan, self.executive.settings());
        let readings = self.boat.read(&mut |register, value| {
            let is_written = self.executive.set_general(register, value);
            debug_assert!(is_written, "a scenario holds only general registers");
        });
        look(&readings);
        self.ledger.pass(self.boat.truth().position);
        let demand = self.run_computer(&readings);
        if !self.events.is_empty() {
            self.witness(report);
        }
        self.sent = Some(self.autopilot.obey(demand, &readings));
        let outcome = self.outcome();
        if self.first_failure.is_none()
            && let Some(trouble) = self.trouble(outcome)
        {
            let Sample {
                position, truth, ..
            } = self.sample();
            self.first_failure = Some(FirstFailure {
                trouble,
                time: seconds(self.boat.tick()),
                point: truth.position,
                position,
            });
        }
        let outcome = outcome?;
        self.programs.wind_up(&mut self.executive);
        if outcome == Outcome::Finished {
            self.executive
                .collect_exits(&mut *self.programs, &mut |event| self.events.push(event));
            self.witness(report);
        }
        Some(self.summary(outcome))
    }

    #[cold]
    fn witness(&mut self, report: &mut dyn FnMut(f64, Event)) {
        let (time, place) = (seconds(self.boat.tick()), self.executive.place());
        for event in self.events.drain(..) {
            if let (Event::Arrive(waypoint), Some(arrivals)) = (event, &mut self.arrivals) {
                arrivals.push(waypoint);
            }
            self.ledger.note(time, event, place);
            report(time, event);
        }
    }

    fn run_computer(&mut self, readings: &Readings) -> Demand {
        let report = &mut |event| self.events.push(event);
        if self.boat.has(Fault::Reboot) {
            self.checkpoint
                .get_or_insert_with(|| self.executive.checkpoint(self.programs.cut_off()));
            return Demand::Neutral;
        }
        if let Some(checkpoint) = self.checkpoint.take() {
            let (plan, level) = (self.plan.clone(), self.options.level);
            let restored = Executive::restore(
                plan.clone(),
                level,
                &checkpoint,
                self.options.recovery,
                report,
            );
            self.executive = restored.unwrap_or_else(|_| Executive::idle(plan, level));
        }
        self.programs.advance(self.boat.tick(), &mut self.executive);
        self.executive.tick(readings, &mut *self.programs, report)
    }

    /// Runs to the end.
    pub fn finish(mut self, report: &mut dyn FnMut(f64, Event)) -> Summary {
        loop {
            if let Some(summary) = self.step(report) {
                return summary;
            }
        }
    }

    /// The true state at the latest tick.
    pub fn sample(&self) -> Sample {
        self.boat.sample()
    }

    /// The plant's further outputs at that tick, such as the angles of tails.
    pub fn further_outputs(&self) -> &[f64] {
        self.boat.further_outputs()
    }

    /// What the scenario says that the sensors of the surroundings read now.
    pub fn surroundings(&self) -> ChannelValues {
        self.boat.scripted()
    }

    /// The obstacles in its world, sensed or not.
    pub fn obstacles(&self) -> &[Sphere] {
        self.boat.obstacles()
    }

    /// The conditions now, as a phrase.
    pub fn assumptions(&self) -> String {
        self.boat.assumptions()
    }

    /// The wind and the current now.
    pub fn conditions(&self) -> &Conditions {
        self.boat.conditions()
    }

    /// The frame that it is steered in, which a mission with no waypoints does not have.
    pub fn frame(&self) -> &Frame {
        self.boat.frame()
    }

    /// The true distance to the nearest edge.
    pub fn margin(&self) -> f64 {
        self.plan.area().margin(self.boat.truth().position)
    }

    /// The source line of the action under way.
    pub fn line(&self) -> Option<u32> {
        self.executive.line()
    }

    fn trouble(&self, outcome: Option<Outcome>) -> Option<Trouble> {
        if self.truth_monitor.breaches() > 0 {
            return Some(Trouble::Breach);
        }
        if self.truth_monitor.collisions() > 0 {
            return Some(Trouble::Collision);
        }
        match self
            .executive
            .return_home()
            .map(|return_home| return_home.alarm.cause)
        {
            Some(cause) => Some(Trouble::of_failsafe(cause)),
            None if outcome != Some(Outcome::Stalled) => None,
            None if matches!(self.executive.state(), State::Running | State::Manual) => {
                Some(Trouble::Stalled)
            }
            None => Some(Trouble::Waiting),
        }
    }

    fn outcome(&mut self) -> Option<Outcome> {
        let tick = self.boat.tick();
        let (state, return_home) = (self.executive.state(), self.executive.return_home());

        let is_stalled = match state {
            State::Idle | State::Waiting | State::Paused => {
                tick - self.active_at >= ticks(STALLED_AFTER)
            }
            _ => {
                self.active_at = tick;
                self.has_given_up()
            }
        };
        let is_time_up = tick >= ticks(self.options.duration.unwrap_or(DEFAULT_LIMIT));
        let (outcome, is_over) = match return_home {
            Some(return_home) => {
                let outcome = match return_home.alarm.cause {
                    Cause::Battery => Outcome::Battery,
                    Cause::Fault => Outcome::Fault,
                    cause => Outcome::Failsafe(cause),
                };
                (
                    outcome,
                    return_home.bound_for.is_none()
                        || is_stalled
                        || self.boat.truth().battery.is_flat(),
                )
            }
            None if self.ended_at.is_some() || state == State::Finished => {
                (Outcome::Finished, true)
            }
            None if is_stalled => return Some(Outcome::Stalled),
            None if self.is_parked() => return Some(Outcome::Parked),
            None => (Outcome::TimeLimit, false),
        };
        let has_lingered =
            is_over && tick - *self.ended_at.get_or_insert(tick) >= ticks(self.options.linger);
        (has_lingered || is_time_up).then_some(outcome)
    }

    #[inline]
    fn has_given_up(&self) -> bool {
        self.executive.seconds_without_progress()
            >= stalled_after(self.executive.settings().stall_timeout)
    }

    fn homecoming(&self) -> Option<Homecoming> {
        let bound_for = self.executive.return_home()?.bound_for;
        Some(match (bound_for, self.executive.settings().home) {
            (None, Some(_)) => Homecoming::Arrived,
            _ if self.boat.truth().battery.is_flat() => Homecoming::Flat,
            (None, None) => Homecoming::NoHome,
            _ if self.has_given_up() => Homecoming::Stalled,
            _ => Homecoming::UnderWay,
        })
    }

    /// Blocked for good, and with nothing left in the scenario to show.
    fn is_parked(&self) -> bool {
        self.options.duration.is_none()
            && !self.boat.has_changes_to_come()
            && self.checkpoint.is_none()
            && self.executive.is_parked()
            && !self.programs.may_write_registers()
    }

    fn summary(&self, outcome: Outcome) -> Summary {
        let truth = self.boat.truth();
        let why = match outcome {
            Outcome::Stalled => CutShort::Stalled,
            _ if self.executive.is_parked() && !self.programs.may_write_registers() => {
                CutShort::Parked
            }
            _ => CutShort::TimeLimit,
        };
        Summary {
            outcome,
            account: self
                .ledger
                .close(seconds(self.boat.tick()), self.executive.place(), why),
            homecoming: self.homecoming(),
            seed: self.options.seed,
            level: self.options.level,
            time: seconds(self.boat.tick()),
            distance: self.truth_monitor.distance,
            energy: truth.battery.drawn(),
            propulsion_energy: truth.propulsion_energy,
            battery: truth.battery.percent(),
            arrivals: self.arrivals.clone().unwrap_or_default(),
            breaches: self.truth_monitor.breaches(),
            collisions: self.truth_monitor.collisions(),
            least_margin: self.truth_monitor.least_margin(),
            registers: self.executive.registers_in_use().collect(),
            first_failure: self.first_failure,
            awaited: self.executive.awaited(),
            is_paused: self.executive.state() == State::Paused,
            drawn: self.boat.draws.drawn(),
            has_outlasted_weather: self.boat.has_outlasted_weather(),
        }
    }
}
