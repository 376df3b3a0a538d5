//! A model of an autopilot's own controller, for dry runs at `steering` level and for the emulator.
//!
//! Its loops are plain ones, as a real autopilot's are, and it never tacks.

use std::sync::Arc;

use missionc_geometry::{Bearing, Point};
use missionc_runtime::Demand;
use missionc_vehicles::modboat::TAILS;
use missionc_vehicles::{
    Actuators, BodyAxes, Commands, ControlAuthority, ControlLevel, Drive, Profile, Readings,
    Setpoint, TICK,
};

use crate::heading_loop::HeadingLoop;
use crate::tail_controller::TailController;

/// Degrees between the apparent wind and the boom; and of boom with the sheet loose, and hard in.
const ATTACK: f64 = 30.0;
const LOOSE: f64 = 90.0;
const HARD_IN: f64 = 19.0;
/// ArduPilot Rover's default speed loop: throttle for each m/s of error and for each metre of it, and m/s² at most.
const SPEED_P: f64 = 0.2;
const SPEED_I: f64 = 0.2;
const MOST_ACCELERATION: f64 = 1.0;
/// Assumed: the share of its top speed at which a boat is left to run when its autopilot has no throttle.
const FIXED_THROTTLE: f64 = 0.8;

/// What stands between the executive and a simulated boat's actuators.
pub struct AutopilotModel {
    profile: Arc<Profile>,
    level: ControlLevel,
    heading_loop: HeadingLoop,
    /// The share of its top speed that the last few seconds' throttle would give.
    mean_throttle: f64,
    /// At the level of a heading alone, the last one is held for good.
    held: Option<Setpoint>,
    last_heading: Option<Bearing>,
    /// Averaged over a cycle, for a hull that its tails rock.
    mean_rate: f64,
    /// While the speed loop runs: the speed that it has ramped to, and its integral.
    speed_loop: Option<(f64, f64)>,
    tail_controller: TailController,
}

impl AutopilotModel {
    /// An autopilot that takes what `level` gives.
    pub fn new(profile: &Arc<Profile>, level: ControlLevel) -> Self {
        Self {
            profile: profile.clone(),
            level,
            heading_loop: HeadingLoop::default(),
            mean_throttle: 0.0,
            held: None,
            last_heading: None,
            mean_rate: 0.0,
            speed_loop: None,
            tail_controller: TailController::default(),
        }
    }

    /// What the actuators are told in a tick with this demand. A simulated pilot keeps their hands off the sticks.
    #[inline]
    pub fn obey(&mut self, demand: Demand, readings: &Readings) -> Commands {
        if self.level == ControlLevel::Actuators {
            return demand.into_commands();
        }
        let commands = self.steer(demand.setpoint(), readings);
        match readings.authority {
            ControlAuthority::Pilot => Commands::default(),
            _ => commands,
        }
    }

    /// What the actuators are told so as to hold a set-point. Call it every tick.
    pub fn steer(&mut self, mut setpoint: Option<Setpoint>, readings: &Readings) -> Commands {
        let heading = readings.heading.unwrap_or_default();
        let rate = self
            .last_heading
            .replace(heading)
            .map_or(0.0, |last| last.turn_to(heading) / TICK);
        self.mean_rate += (rate - self.mean_rate) * TICK / 2.0;
        self.tail_controller
            .observe(readings.lists.get(&TAILS).map(|it| &*it.values));
        if !self.level.can_stop() {
            let speed = FIXED_THROTTLE * self.profile.top_speed;
            self.held = setpoint.map(|it| Setpoint { speed, ..it }).or(self.held);
            setpoint = self.held;
        }
        let Some(setpoint) = setpoint else {
            (self.speed_loop, self.heading_loop, self.mean_throttle) = Default::default();
            return Commands::default();
        };
        let hull = self.profile.handling;
        let turn = self.heading_loop.steer(
            hull.as_ref(),
            heading.turn_to(setpoint.heading),
            rate,
            self.mean_throttle,
        );
        let difference = turn.clamp(-1.0, 1.0);
        // Steering comes before speed.
        let spare = 1.0 - difference.abs();
        let actuators = match self.profile.drive {
            // No link lets it be steered by a heading.
            Drive::RotorsAndThrusters => Actuators::NEUTRAL,
            Drive::Tails => return self.paddle(setpoint, heading, readings),
            Drive::TwinThrusters => {
                let ahead = self.throttle(setpoint.speed, spare, readings);
                self.mean_throttle += (ahead - self.mean_throttle)
                    * hull.map_or(1.0, |it| TICK / (it.surge_lag + TICK));
                Actuators::new([ahead + difference, ahead - difference])
            }
            Drive::FourThrustersAndShape => {
                let ahead = self.throttle(setpoint.speed, spare, readings);
                // So light a float needs a gentler hand.
                let (port, starboard) = (ahead + difference / 4.0, ahead - difference / 4.0);
                Actuators::new([port, -starboard, -starboard, port, 1.0])
            }
            Drive::RudderAndSheet { full_rudder } => {
                let boom = readings
                    .wind
                    .map_or(LOOSE, |wind| wind.angle().abs().to_degrees() - ATTACK);
                let sheet = ((LOOSE - boom) / (LOOSE - HARD_IN)).clamp(0.0, 1.0);
                // ArduPilot reverses the rudder when the boat goes astern over the ground.
                let is_going_astern = self.level.can_stop()
                    && readings
                        .fix
                        .is_some_and(|fix| fix.velocity.dot(heading.unit()) < 0.0);
                let turn = if is_going_astern { -turn } else { turn };
                Actuators::new([turn.to_degrees().clamp(-full_rudder, full_rudder), sheet])
            }
        };
        actuators.into()
    }

    /// Holds the speed over the ground along the bow, going astern if need be, as ArduPilot does.
    fn throttle(&mut self, speed: f64, most: f64, readings: &Readings) -> f64 {
        let top_speed = self.profile.top_speed;
        let made = readings
            .fix
            .zip(readings.heading)
            .map(|(fix, heading)| fix.velocity.dot(heading.unit()));
        let Some(made) = made.filter(|_| self.level.can_stop()) else {
            return (speed / top_speed).min(most);
        };
        let (wanted, integral) = self.speed_loop.get_or_insert((made, 0.0));
        *wanted += (speed - *wanted).clamp(-MOST_ACCELERATION * TICK, MOST_ACCELERATION * TICK);
        let error = *wanted - made;
        let throttle = *wanted / top_speed + SPEED_P * error + *integral;
        if throttle.abs() < most || throttle * error < 0.0 {
            *integral = (*integral + SPEED_I * error * TICK).clamp(-1.0, 1.0);
        }
        throttle.clamp(-most, most)
    }

    fn paddle(&mut self, setpoint: Setpoint, heading: Bearing, readings: &Readings) -> Commands {
        let (error, top_speed) = (heading.turn_to(setpoint.heading), self.profile.top_speed);
        let turn = (0.4 * error.clamp(-1.0, 1.0) - 1.5 * self.mean_rate).clamp(-0.5, 0.5);
        let wanted = Point::X * setpoint.speed / top_speed * (1.0 - error.abs()).max(0.0);
        let made = readings.fix.map_or(wanted, |fix| {
            BodyAxes::new(heading).to_body(fix.velocity) / top_speed
        });
        let push = (wanted * wanted + (wanted - made) * 0.7).clamp_length_max(1.0 - turn.abs());
        Commands {
            actuators: Actuators::new([1.0]),
            lists: (self.profile.lattice.iter())
                .map(|it| self.tail_controller.cycle(push, turn, it))
                .collect(),
        }
    }
}
