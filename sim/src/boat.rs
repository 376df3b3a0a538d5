//! A plant in its weather, with its sensors and the scenario's faults.

use missionc_channels::{Channel, ChannelValues};
use missionc_formats::checkpoint::Pose;
use missionc_geometry::{Bearing, Frame, Position, TrueNorth};
use missionc_input::toml::Problem;
use missionc_runtime::Plan;
use missionc_vehicles::{
    Commands, Conditions, ControlAuthority, Launch, Plant, Readings, Sphere, Truth, Vehicle,
};
use missionc_vm::Register;

use crate::launch::launch;
use crate::random::{Random, ScenarioDraws, Stream};
use crate::scenario::{Change, Fault};
use crate::sensors::{Reception, Sensors};
use crate::weather::Weather;
use crate::{Scenario, obstacles, seconds, ticks};

/// Seconds that a reboot takes, unless the scenario says.
const REBOOT: f64 = 30.0;
/// The altitude below which no satellite is heard.
const ANTENNA: f64 = -0.2;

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

/// A simulated boat. In each tick call [`read`](Self::read), and then [`step`](Self::step).
pub struct Boat {
    vehicle: Vehicle,
    frame: Frame,
    north: TrueNorth,
    plant: Box<dyn Plant>,
    truth: Truth,
    weather: Weather,
    conditions: Conditions,
    sensors: Sensors,
    obstacles: Vec<Sphere>,
    pub(crate) draws: ScenarioDraws,
    random: Random,
    /// The changes still to come with their ticks, last first.
    changes: Vec<(u64, Change)>,
    /// The tick at which each kind of fault clears.
    faults_until: [u64; Fault::NAMED.len()],
    /// The last tick at which the shore was heard.
    heard_at: u64,
    /// Wh drawn before this plant took over from a pose.
    energy_before: f64,
    tick: u64,
}

impl Boat {
    /// Puts the plan's vehicle in the water.
    ///
    /// # Errors
    /// When the scenario's start does not suit the mission.
    pub fn launch(plan: &Plan, scenario: &Scenario, seed: u64) -> Result<Self, Problem> {
        let draws = ScenarioDraws::new(seed, scenario);
        let (frame, launch) = launch(plan, &scenario.start, &draws)?;
        let (mut weather, mut sensors) = (
            Weather::new(plan.profile(), scenario, &draws),
            Sensors::new(plan, &draws),
        );
        weather.change(&scenario.world, 0);
        sensors.change(&scenario.world);
        let mut random = draws.stream(Stream::Changes);
        let timed = |change: &Change| (ticks(random.draw(change.time)), change.clone());
        let mut changes: Vec<_> = scenario.changes.iter().map(timed).collect();
        changes.sort_by_key(|&(tick, _)| tick);
        changes.reverse();
        let plant = plan.vehicle().plant(&launch);
        Ok(Self {
            vehicle: plan.vehicle().clone(),
            frame,
            north: TrueNorth::default(),
            truth: plant.truth(),
            plant,
            weather,
            conditions: Conditions::default(),
            sensors,
            obstacles: obstacles::place(plan, scenario, &launch, &draws),
            draws,
            random,
            changes,
            faults_until: Default::default(),
            heard_at: 0,
            energy_before: 0.0,
            tick: 0,
        })
    }

    /// Makes the changes that are due, which may `write` registers, and reads the sensors.
    #[inline]
    pub fn read(&mut self, write: &mut dyn FnMut(Register, i32)) -> Readings {
        self.north.move_to(&self.frame, self.truth.position);
        self.apply_changes(self.tick, write);
        self.conditions = Conditions {
            has_lost_thrust: self.has(Fault::ThrustLoss),
            ..self.weather.conditions(self.tick, &self.north)
        };
        let reception = match (self.has(Fault::GpsLoss), self.has(Fault::GpsJump)) {
            (true, _) => Reception::Lost,
            // A run that starts under water starts with its position known.
            _ if self.truth.altitude < ANTENNA && self.tick > 0 => Reception::Lost,
            (_, true) => Reception::Jumped,
            _ => Reception::Good,
        };
        if !self.has(Fault::LinkLoss) {
            self.heard_at = self.tick;
        }
        let mut readings = (self.sensors).read(
            &self.truth,
            self.conditions.wind,
            reception,
            &self.frame,
            &self.north,
        );
        self.plant.report(&mut readings);
        if !self.obstacles.is_empty() {
            let sight = self.vehicle.profile().sight;
            let seen = obstacles::in_sight(&self.obstacles, &self.truth, sight, &self.north);
            if !seen.is_empty() {
                readings.lists.insert(Sphere::reading(&seen));
            }
        }
        readings.authority = if self.has(Fault::Manual) {
            ControlAuthority::Pilot
        } else {
            ControlAuthority::Ours
        };
        readings.link_age = seconds(self.tick - self.heard_at);
        let energy_used = self.truth.battery.drawn() / 3600.0 + self.energy_before;
        readings.sensors.set(Channel::EnergyUsed, energy_used);
        readings
    }

    /// Moves on by one tick.
    pub fn step(&mut self, commands: &Commands) {
        self.plant.step(commands, &self.conditions);
        self.truth = self.plant.truth();
        self.tick += 1;
    }

    /// The number of steps so far.
    pub fn tick(&self) -> u64 {
        self.tick
    }

    /// Whether it suffers from `fault` now.
    pub fn has(&self, fault: Fault) -> bool {
        self.faults_until
            .get(fault as usize)
            .is_some_and(|&until| self.tick < until)
    }

    /// The true state, in the mission's frame.
    pub fn truth(&self) -> &Truth {
        &self.truth
    }

    /// The wind and the current in the latest tick.
    pub fn conditions(&self) -> &Conditions {
        &self.conditions
    }

    /// Whether the run has gone on past the last row of its weather file.
    pub(crate) fn has_outlasted_weather(&self) -> bool {
        self.weather.has_outlasted_its_file(self.tick)
    }

    pub(crate) fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The obstacles in its world.
    pub fn obstacles(&self) -> &[Sphere] {
        &self.obstacles
    }

    pub(crate) fn depth(&self) -> f64 {
        self.sensors.depth()
    }

    pub(crate) fn scripted(&self) -> ChannelValues {
        self.sensors.scripted
    }

    /// The plant's further outputs, such as the angles of tails.
    pub fn further_outputs(&self) -> &[f64] {
        self.plant.further_outputs()
    }

    /// The true state, on the globe too.
    pub fn sample(&self) -> Sample {
        Sample {
            time: seconds(self.tick),
            position: self.frame.position(self.truth.position),
            heading: self.north.true_bearing(self.truth.heading),
            truth: self.truth,
        }
    }

    /// The conditions now, as a phrase.
    pub fn assumptions(&self) -> String {
        format!("{}, {}", self.weather.describe(), self.sensors.describe())
    }

    /// Where and when it is.
    pub fn pose(&self) -> Pose {
        let Sample {
            position,
            heading,
            truth,
            ..
        } = self.sample();
        Pose {
            tick: self.tick,
            position: (position.lat, position.lon),
            altitude: truth.altitude,
            heading: heading.radians(),
            battery_percent: truth.battery.percent(),
            watt_hours_used: self.energy_before + truth.battery.drawn() / 3600.0,
        }
    }

    /// Moves a newly launched boat to `pose`, at rest, and the scenario on to that time.
    pub fn take_up(&mut self, pose: &Pose) {
        let (lat, lon) = pose.position;
        let position = self.frame.point(Position { lat, lon });
        self.north.move_to(&self.frame, position);
        let heading = self
            .north
            .bearing_in_frame(Bearing::from_radians(pose.heading));
        self.plant = self.vehicle.plant(&Launch {
            position,
            altitude: pose.altitude,
            heading,
            battery: pose.battery_percent,
            halvings: 0,
        });
        (self.truth, self.tick, self.energy_before) =
            (self.plant.truth(), pose.tick, pose.watt_hours_used);
        self.heard_at = pose.tick;
        // The checkpoint has what those changes wrote to registers.
        if let Some(past) = pose.tick.checked_sub(1) {
            self.apply_changes(past, &mut |_, _| {});
        }
    }

    pub(crate) fn has_changes_to_come(&self) -> bool {
        !self.changes.is_empty()
    }

    fn apply_changes(&mut self, up_to: u64, write: &mut dyn FnMut(Register, i32)) {
        while let Some((tick, change)) = self.changes.pop_if(|(due, _)| *due <= up_to) {
            self.weather.change(&change.world, tick);
            self.sensors.change(&change.world);
            for &(register, value) in &change.registers {
                write(register, self.random.draw(value).round() as i32);
            }
            let Some(fault) = change.fault else { continue };
            let unless_said = match fault {
                Fault::GpsJump => 1,
                Fault::Reboot => ticks(REBOOT),
                _ => u64::MAX,
            };
            let lasts =
                (change.lasts).map_or(unless_said, |lasts| ticks(self.random.draw(lasts)).max(1));
            if let Some(until) = self.faults_until.get_mut(fault as usize) {
                *until = tick.saturating_add(lasts).max(*until);
            }
        }
    }
}
