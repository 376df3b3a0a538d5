//! The autopilot's own heading loop. It is a plain one, as a real autopilot's is, and never tacks.

use missionc_chart::Bearing;
use missionc_vehicles::{Actuators, Drive, Profile, Readings, Setpoint, TICK};

/// Degrees between the apparent wind and the boom; and of boom with the sheet loose, and hard in.
const ATTACK: f64 = 30.0;
const LOOSE: f64 = 90.0;
const HARD_IN: f64 = 19.0;

pub(crate) struct Helmsman {
    profile: &'static Profile,
    last_heading: Option<Bearing>,
}

impl Helmsman {
    pub fn new(profile: &'static Profile) -> Self {
        Self {
            profile,
            last_heading: None,
        }
    }

    pub fn steer(&mut self, setpoint: Option<Setpoint>, readings: &Readings) -> Actuators {
        let heading = readings.heading.unwrap_or_default();
        let rate = self
            .last_heading
            .replace(heading)
            .map_or(0.0, |last| last.turn_to(heading) / TICK);
        let Some(setpoint) = setpoint else {
            return Actuators::default();
        };
        let turn = 1.2 * heading.turn_to(setpoint.heading) - 0.4 * rate;
        let difference = turn.clamp(-1.0, 1.0);
        let ahead = (setpoint.speed / self.profile.top_speed).min(1.0 - difference.abs());
        match self.profile.drive {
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
        }
    }
}
