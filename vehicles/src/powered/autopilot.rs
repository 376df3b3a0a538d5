//! Steers a powered vehicle through an autopilot that holds a heading by itself.

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::{GroundTrack, WAY_IN_A_TURN, turn_without_orbiting};
use crate::{Context, Cruise, Setpoint, TICK};

/// The least speed over ground that is asked for, in m/s. Many autopilots cannot turn without way on.
const STEERAGE_WAY: f64 = 0.3;
/// The least share of its top speed at which the boat is to move ahead through a following current.
/// An autopilot would go astern to hold a lower speed, and a change of heading then sets the boat the wrong way.
const LEAST_HEADWAY: f64 = 0.25;
/// The most by which the speed that is asked for leads the speed that is made, in m/s.
const MOST_LEAD: f64 = 1.5;
/// The share of the top speed from which a current is stemmed on station, and the m/s over ground that are then asked for.
const STRONG_SET: f64 = 0.2;
const LYING_STILL: f64 = 0.01;

/// Turns a track over the ground into a heading and a speed.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct AutopilotSteering {
    /// The radians clockwise from the bow to the last heading that was asked for.
    pub heading_error: f64,
    /// For a boat with a turning circle: that heading, which moves no faster than the boat can turn.
    lead: Option<Bearing>,
}

impl AutopilotSteering {
    /// `set` must be what the sideslip shows of the current and the wind. So a profile that is wrong
    /// about the boat's power cannot turn the boat the wrong way.
    pub fn setpoint(
        &mut self,
        track: Option<GroundTrack>,
        set: Point,
        context: Context<'_>,
    ) -> Option<Setpoint> {
        let (motion, top_speed, lead) =
            (context.motion, context.profile.top_speed, self.lead.take());
        self.heading_error = 0.0;
        let (course, speed) = over_ground(track?, set, context).filter(|it| it.1 > 0.0)?;
        let across = -set.reject_from_normalized(course);
        let following = set.dot(course);
        let least = (LEAST_HEADWAY * top_speed).min(following.max(speed));
        let headway = (speed - following).max(least);
        // Where the thrust is not enough for both, the line comes before the speed.
        let spare = (top_speed.powi(2) - across.length_squared())
            .max((LEAST_HEADWAY * top_speed).powi(2))
            .sqrt();
        let steered = if context.level.can_stop() {
            headway.min(spare).max(LEAST_HEADWAY * top_speed)
        } else {
            0.8 * spare
        };
        let heading = Bearing::of(across + course * steered);
        self.heading_error = motion.heading.turn_to(heading);

        let (radius, ahead) = (context.profile.turning_radius, motion.axes.forward());
        if radius > 0.0 {
            let speed = (headway + following)
                .max(WAY_IN_A_TURN * top_speed + set.dot(ahead))
                .max(STEERAGE_WAY);
            let (lead, step) = (
                lead.unwrap_or(motion.heading),
                (motion.velocity - set).length().max(STEERAGE_WAY) / radius * TICK,
            );
            let turn = turn_without_orbiting(self.heading_error, track?, context)
                - motion.heading.turn_to(lead);
            let heading = *self.lead.insert(lead.turned(turn.clamp(-step, step)));
            return Some(Setpoint { heading, speed });
        }
        // An autopilot holds the speed along its bow. Slowing while that comes round keeps the boat from orbiting.
        let slowed = context
            .profile
            .handling
            .map_or(f64::INFINITY, |it| it.speed_for_turn(self.heading_error));
        let along_bow = set.dot(ahead) + (across + course * headway).dot(ahead).clamp(0.0, slowed);
        // It moves its own target by only so much a second, and one far out of reach would put off the next stop.
        let within_reach = motion.velocity.dot(ahead).max(0.0) + MOST_LEAD;
        Some(Setpoint {
            heading,
            speed: along_bow.min(within_reach).max(STEERAGE_WAY.min(speed)),
        })
    }
}

fn over_ground(track: GroundTrack, set: Point, context: Context<'_>) -> Option<(Point, f64)> {
    let top_speed = context.profile.top_speed;
    Some(match track {
        GroundTrack::Leg {
            course,
            cruise,
            approach,
            ..
        } => {
            // The real boat may be much faster than its profile, and must not be told to go flat out.
            let fastest = top_speed + set.dot(course).max(0.0);
            let cruise = match context.settings.cruise_speed {
                Cruise::Max => fastest,
                Cruise::Economy => cruise.min(fastest),
                // The current along the bow is the least sure, and must not bring the boat to a stop.
                Cruise::Home => cruise.max(0.4 * top_speed),
                Cruise::Speed(_) => cruise,
            };
            (course, cruise.min(approach))
        }
        GroundTrack::Course { course, speed } => (course, speed),
        // An autopilot cannot be asked for the little thrust that stems a slight current.
        GroundTrack::Station {
            has_strayed: false, ..
        } => (set.length() > STRONG_SET * top_speed).then(|| (-set.normalize(), LYING_STILL))?,
        GroundTrack::Station { velocity, .. } => {
            let course = velocity.normalize_or(context.motion.axes.forward());
            // Turning down a current that leads to the station would only carry the boat past it.
            let is_carried = set.dot(course) > (STRONG_SET * top_speed).max(0.5 * set.length())
                && context.level.can_stop();
            (!is_carried).then_some((course, velocity.length().max(STEERAGE_WAY).min(top_speed)))?
        }
    })
}
