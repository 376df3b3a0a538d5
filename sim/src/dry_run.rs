//! The loop that joins the executive to a plant.

use std::sync::Arc;

use missionc_chart::{Bearing, Frame, Position, TrueNorth};
use missionc_input::toml::Problem;
use missionc_runtime::{Awaited, Cause, Event, Executive, Plan, State};
use missionc_vehicles::{Actuators, Conditions, Plant, Truth};
use missionc_vm::{Bank, Register, Status};

use crate::launch::launch;
use crate::random::{Random, Stream};
use crate::scenario::{Change, Fault};
use crate::sensors::{Reception, Sensors};
use crate::stand_ins::StandIns;
use crate::umpire::Umpire;
use crate::weather::Weather;
use crate::{Outcome, Scenario, Summary, seconds, ticks};

const DEFAULT_LIMIT: f64 = 24.0 * 3600.0;
/// Seconds without progress after which a run is given up.
const STALLED_AFTER: f64 = 3600.0;

/// How to run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The seed of everything random.
    pub seed: u64,
    /// The most seconds to run for. Without it: 24 hours, or until the mission parks.
    pub duration: Option<f64>,
    /// Seconds to run on for after the mission has ended, under the supervisor alone.
    pub linger: f64,
}

/// The true state at one tick.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// Seconds since the start.
    pub time: f64,
    /// Latitude and longitude.
    pub position: Position,
    /// True heading.
    pub heading: Bearing,
    /// The rest, in the mission's frame.
    pub truth: Truth,
}

/// One simulated run. Call [`step`](Self::step) until it gives a summary.
pub struct DryRun {
    plan: Arc<Plan>,
    options: Options,
    frame: Frame,
    north: TrueNorth,
    executive: Executive,
    plant: Box<dyn Plant>,
    weather: Weather,
    sensors: Sensors,
    stand_ins: StandIns,
    umpire: Umpire,
    random: Random,
    /// The changes still to come with their ticks, last first.
    changes: Vec<(u64, Change)>,
    /// The tick at which each kind of fault clears.
    faults_until: [u64; Fault::NAMED.len()],
    tick: u64,
    /// What the last tick sent, and the conditions that it acts in.
    sent: Option<(Actuators, Conditions)>,
    ended_at: Option<u64>,
    arrivals: Vec<u16>,
}

impl DryRun {
    /// Sets a run up.
    ///
    /// # Errors
    /// When the scenario's start does not suit the mission.
    pub fn new(plan: Arc<Plan>, scenario: &Scenario, options: Options) -> Result<Self, Problem> {
        let seed = options.seed;
        let (frame, launch) = launch(&plan, &scenario.start, seed)?;
        let (mut weather, mut sensors) = (Weather::new(plan.profile(), seed), Sensors::new(seed));
        weather.change(&scenario.world, 0);
        sensors.change(&scenario.world);
        let mut random = Random::new(seed, Stream::Changes);
        let timed = |change: &Change| (ticks(random.draw(change.time)), change.clone());
        let mut changes: Vec<_> = scenario.changes.iter().map(timed).collect();
        changes.sort_by_key(|&(tick, _)| tick);
        changes.reverse();
        Ok(Self {
            options,
            frame,
            north: TrueNorth::default(),
            executive: Executive::new(plan.clone()),
            plant: plan.vehicle().plant(&launch),
            weather,
            sensors,
            stand_ins: StandIns::new(scenario.stand_ins.clone(), seed),
            umpire: Umpire::new(&plan, scenario, launch.position, seed),
            random,
            changes,
            faults_until: Default::default(),
            tick: 0,
            sent: None,
            ended_at: None,
            arrivals: Vec::new(),
            plan,
        })
    }

    /// Runs one tick, and gives the summary if that was the last. Events come with their time.
    pub fn step(&mut self, report: &mut dyn FnMut(f64, Event)) -> Option<Summary> {
        if let Some((actuators, conditions)) = self.sent {
            self.plant.step(actuators, &conditions);
            self.tick += 1;
        }
        let truth = self.plant.truth();
        self.north.move_to(&self.frame, truth.position);
        self.umpire.observe(&truth, self.plan.area());
        self.apply_changes();
        let conditions = Conditions {
            has_lost_thrust: self.has(Fault::ThrustLoss),
            ..self.weather.conditions(self.tick, &self.north)
        };
        let reception = match (self.has(Fault::GpsLoss), self.has(Fault::GpsJump)) {
            (true, _) => Reception::Lost,
            (_, true) => Reception::Jumped,
            _ => Reception::Good,
        };
        let mut readings =
            self.sensors
                .read(&truth, conditions.wind, reception, &self.frame, &self.north);
        readings.is_manual = self.has(Fault::Manual);
        let time = seconds(self.tick);
        let actuators = self
            .executive
            .tick(&readings, &mut self.stand_ins, &mut |event| {
                if let Event::Arrive(waypoint) = event {
                    self.arrivals.push(waypoint);
                }
                report(time, event);
            });
        // The simulated pilot keeps their hands off the sticks.
        self.sent = Some((actuators.unwrap_or_default(), conditions));
        self.outcome(&truth)
            .map(|outcome| self.summary(outcome, &truth))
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
        let truth = self.plant.truth();
        Sample {
            time: seconds(self.tick),
            position: self.frame.position(truth.position),
            heading: self.north.true_bearing(truth.heading),
            truth,
        }
    }

    /// The conditions now, as a phrase.
    pub fn assumptions(&self) -> String {
        format!("{}, {}", self.weather.describe(), self.sensors.describe())
    }

    /// What keeps the mission from starting.
    pub fn awaited(&self) -> Option<Awaited> {
        self.executive.awaited()
    }

    fn has(&self, fault: Fault) -> bool {
        self.tick < self.faults_until[fault as usize]
    }

    fn apply_changes(&mut self) {
        let (tick, executive) = (self.tick, &mut self.executive);
        let mut write = |register: Register, value: i32| {
            let is_written = executive.set_general(register, value);
            debug_assert!(is_written, "a scenario holds only general registers");
        };
        while let Some((_, change)) = self.changes.pop_if(|(due, _)| *due <= tick) {
            self.weather.change(&change.world, tick);
            self.sensors.change(&change.world);
            for &(register, value) in &change.registers {
                write(register, self.random.draw(value).round() as i32);
            }
            if let Some(fault) = change.fault {
                let unless_said = if fault == Fault::GpsJump { 1 } else { u64::MAX };
                let lasts = change
                    .lasts
                    .map_or(unless_said, |lasts| ticks(self.random.draw(lasts)).max(1));
                let until = &mut self.faults_until[fault as usize];
                *until = tick.saturating_add(lasts).max(*until);
            }
        }
        self.stand_ins.advance(tick, write);
    }

    fn outcome(&mut self, truth: &Truth) -> Option<Outcome> {
        let (state, retreat) = (self.executive.state(), self.executive.retreat());
        let no_progress = self
            .executive
            .registers()
            .read(Status::NoProgress.register());
        let is_stalled = match state {
            State::Waiting => self.tick >= ticks(STALLED_AFTER),
            _ => {
                f64::from(no_progress) >= STALLED_AFTER * f64::from(Status::NoProgress.info().scale)
            }
        };
        let is_time_up = self.tick >= ticks(self.options.duration.unwrap_or(DEFAULT_LIMIT));
        let (outcome, is_over) = match retreat {
            Some(retreat) => {
                let outcome = if retreat.cause == Cause::Fault {
                    Outcome::Fault
                } else {
                    Outcome::Battery
                };
                (
                    outcome,
                    retreat.bound_for.is_none() || is_stalled || truth.battery.is_flat(),
                )
            }
            None if self.ended_at.is_some() || state == State::Finished => {
                (Outcome::Finished, true)
            }
            None if is_stalled => return Some(Outcome::Stalled),
            None if self.is_parked() => return Some(Outcome::Parked),
            None => (Outcome::TimeLimit, false),
        };
        let has_lingered = is_over
            && self.tick - *self.ended_at.get_or_insert(self.tick) >= ticks(self.options.linger);
        (has_lingered || is_time_up).then_some(outcome)
    }

    /// Blocked for good, and with nothing left in the scenario to show.
    fn is_parked(&self) -> bool {
        self.options.duration.is_none()
            && self.changes.is_empty()
            && self.executive.is_parked()
            && !self.stand_ins.will_write_registers()
    }

    fn summary(&self, outcome: Outcome, truth: &Truth) -> Summary {
        let registers = Bank::Counter.registers().chain(Bank::General.registers());
        let values =
            registers.map(|register| (register, self.executive.registers().read(register)));
        Summary {
            outcome,
            seed: self.options.seed,
            time: seconds(self.tick),
            distance: self.umpire.distance,
            energy: truth.battery.drawn(),
            propulsion_energy: truth.propulsion_energy,
            battery: truth.battery.percent(),
            arrivals: self.arrivals.clone(),
            breaches: self.umpire.breaches.count,
            collisions: self.umpire.collisions.count,
            least_margin: Some(self.umpire.least_margin).filter(|margin| margin.is_finite()),
            registers: values.filter(|&(_, value)| value != 0).collect(),
        }
    }
}
