//! The autopilot's own heading loop. It is a plain one, as a real autopilot's is, and never tacks.

use std::sync::Arc;

use missionc_geometry::{Bearing, Point};
use missionc_vehicles::{Actuators, BodyAxes, Commands, Drive, Profile, Readings, Setpoint, TICK};

use crate::paddler::Paddler;

/// Degrees between the apparent wind and the boom; and of boom with the sheet loose, and hard in.
const ATTACK: f64 = 30.0;
const LOOSE: f64 = 90.0;
const HARD_IN: f64 = 19.0;

pub(crate) struct AutopilotModel {
    profile: Arc<Profile>,
    last_heading: Option<Bearing>,
    /// Averaged over a cycle, for a hull that its tails rock.
    mean_rate: f64,
    paddler: Paddler,
}

impl AutopilotModel {
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self {
            profile: profile.clone(),
            last_heading: None,
            mean_rate: 0.0,
            paddler: Paddler::default(),
        }
    }

    pub fn steer(&mut self, setpoint: Option<Setpoint>, readings: &Readings) -> Commands {
        let heading = readings.heading.unwrap_or_default();
        let rate = self
            .last_heading
            .replace(heading)
            .map_or(0.0, |last| last.turn_to(heading) / TICK);
        self.mean_rate += (rate - self.mean_rate) * TICK / 2.0;
        self.paddler.observe(
            readings
                .lists
                .get(&missionc_vehicles::modboat::TAILS)
                .map(|it| &*it.values),
        );
        let Some(setpoint) = setpoint else {
            return Commands::default();
        };
        let turn = 1.2 * heading.turn_to(setpoint.heading) - 0.4 * rate;
        let difference = turn.clamp(-1.0, 1.0);
        let ahead = (setpoint.speed / self.profile.top_speed).min(1.0 - difference.abs());
        let actuators = match self.profile.drive {
            // No link lets it be steered by a heading.
            Drive::RotorsAndThrusters => Actuators::NEUTRAL,
            Drive::Tails => return self.paddle(setpoint, heading, readings),
            Drive::TwinThrusters => Actuators::new([ahead + difference, ahead - difference]),
            Drive::FourThrustersAndShape => {
                // So light a float needs a gentler hand.
                let (port, starboard) = (ahead + difference / 4.0, ahead - difference / 4.0);
                Actuators::new([port, -starboard, -starboard, port, 1.0])
            }
            Drive::RudderAndSheet { full_rudder } => {
                let boom = readings
                    .wind
                    .map_or(LOOSE, |wind| wind.angle().abs().to_degrees() - ATTACK);
                let sheet = ((LOOSE - boom) / (LOOSE - HARD_IN)).clamp(0.0, 1.0);
                Actuators::new([turn.to_degrees().clamp(-full_rudder, full_rudder), sheet])
            }
        };
        actuators.into()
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
                .map(|it| self.paddler.cycle(push, turn, it))
                .collect(),
        }
    }
}
