//! Steers a powered vehicle through an autopilot that holds a heading by itself.

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::GroundTrack;
use crate::{Context, Cruise, Setpoint, TICK};

/// Seconds over which the sideslip is averaged.
const SIDESLIP_MEMORY: f64 = 6.0;
/// Radians that the bow may be turned into a current.
const MOST_CRAB: f64 = 0.7;
/// The least speed asked for, in m/s. Many autopilots cannot turn without way on.
const STEERAGE_WAY: f64 = 0.3;

/// Turns a track over the ground into a heading and a speed.
///
/// The heading allows only for the sideslip, which the compass and the GPS show directly. So a
/// profile that is wrong about the boat's power cannot turn the boat the wrong way.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct AutopilotSteering {
    /// The part of the current that has shown as sideslip.
    set: Point,
}

impl AutopilotSteering {
    pub fn setpoint(
        &mut self,
        track: Option<GroundTrack>,
        context: Context<'_>,
    ) -> Option<Setpoint> {
        let motion = context.motion;
        let abeam = motion.axes.forward().perp();
        // A hull skids in a turn, and that is no current.
        if motion.turn_rate.abs() < 0.15 {
            self.set += abeam * (motion.velocity - self.set).dot(abeam) * TICK / SIDESLIP_MEMORY;
        }
        let (course, speed) = self.over_ground(track?, context).filter(|it| it.1 > 0.0)?;
        let made = motion.velocity.length().max(2.0 * STEERAGE_WAY);
        let crab = (self.set.perp_dot(course) / made).clamp(-MOST_CRAB, MOST_CRAB);
        let heading = Bearing::of(course).turned(-crab);
        // An autopilot holds the speed along its bow. Slowing while that comes round keeps the boat from orbiting.
        let along_bow = speed * libm::cos(crab) * libm::cos(motion.heading.turn_to(heading));
        Some(Setpoint {
            heading,
            speed: along_bow.max(STEERAGE_WAY.min(speed)),
        })
    }

    fn over_ground(&self, track: GroundTrack, context: Context<'_>) -> Option<(Point, f64)> {
        let top_speed = context.profile.top_speed;
        Some(match track {
            GroundTrack::Leg {
                course,
                cruise,
                approach,
            } => {
                // The real boat may be much faster than its profile, and must not be told to go flat out.
                let fastest = top_speed + self.set.dot(course).max(0.0);
                let cruise = match context.settings.cruise_speed {
                    Cruise::Max => fastest,
                    Cruise::Economy => cruise.min(fastest),
                    Cruise::Speed(_) => cruise,
                };
                (course, cruise.min(approach))
            }
            GroundTrack::Course { course, speed } => (course, speed),
            // An autopilot cannot be asked for the little thrust that stems a current.
            GroundTrack::Station {
                has_strayed: false, ..
            } => return None,
            GroundTrack::Station { velocity, .. } => (
                velocity.normalize_or(context.motion.axes.forward()),
                velocity.length().max(STEERAGE_WAY).min(top_speed),
            ),
        })
    }
}
