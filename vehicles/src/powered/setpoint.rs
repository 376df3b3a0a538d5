//! Steers a powered vehicle through an autopilot that holds a heading by itself.
//!
//! The thrust is then unknown, so only the current across the bow can be measured.

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::Propulsion;
use crate::guidance::point_ahead;
use crate::{Context, ControlLevel, Order, Setpoint, TICK};

/// Metres ahead on the line to steer for. Another's heading loop is slower than our own.
const LOOKAHEAD: f64 = 10.0;
const SURVEY_LOOKAHEAD: f64 = 6.0;
/// Seconds over which the sideslip is averaged.
const SIDESLIP_MEMORY: f64 = 6.0;
/// Radians that the bow may be turned into a current.
const MOST_CRAB: f64 = 0.7;
/// The least speed asked for, in m/s. Many autopilots cannot turn without way on.
const STEERAGE_WAY: f64 = 0.3;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Pilot {
    /// The part of the current that has shown as sideslip.
    set: Point,
    is_regaining_station: bool,
}

impl Pilot {
    pub fn setpoint(
        &mut self,
        order: &Order,
        drive: &impl Propulsion,
        context: Context<'_>,
    ) -> Option<Setpoint> {
        let motion = context.motion;
        let abeam = motion.axes.forward().perp();
        // A hull skids in a turn, and that is no current.
        if motion.turn_rate.abs() < 0.15 {
            self.set += abeam * (motion.velocity - self.set).dot(abeam) * TICK / SIDESLIP_MEMORY;
        }
        let (course, speed) = self.over_ground(order, drive, context)?;
        let made = motion.velocity.length().max(2.0 * STEERAGE_WAY);
        let crab = (self.set.perp_dot(course.unit()) / made).clamp(-MOST_CRAB, MOST_CRAB);
        let heading = course.turned(-crab);
        // Slowing while the bow comes round keeps the boat from orbiting.
        let eased = speed * libm::cos(motion.heading.turn_to(heading));
        Some(Setpoint {
            heading,
            speed: eased.max(STEERAGE_WAY.min(speed)),
        })
    }

    fn over_ground(
        &mut self,
        order: &Order,
        drive: &impl Propulsion,
        context: Context<'_>,
    ) -> Option<(Bearing, f64)> {
        let position = context.motion.position;
        match *order {
            Order::Drift => None,
            Order::Course { course, speed } => (speed > 0.0).then_some((course, speed)),
            Order::Leg(leg) => {
                let lookahead = if leg.is_survey() {
                    SURVEY_LOOKAHEAD
                } else {
                    LOOKAHEAD
                };
                let aim = point_ahead(leg.line, position, lookahead);
                let course = (aim - position).normalize_or(leg.line.direction());
                let approach = STEERAGE_WAY + 0.3 * position.distance(leg.line.to);
                let cruise = drive.cruise_speed(context.settings.cruise_speed, course, self.set);
                Some((Bearing::of(course), cruise.min(approach)))
            }
            Order::Station { centre, radius } => {
                let offset = centre - position;
                let strayed = (offset.length() - context.motion.uncertainty) / radius;
                let limit = if self.is_regaining_station { 0.25 } else { 0.7 };
                self.is_regaining_station = strayed > limit;
                // A boat that cannot stop circles its station.
                let must_move = self.is_regaining_station || context.level == ControlLevel::Heading;
                let speed = (0.2 * offset.length())
                    .max(STEERAGE_WAY)
                    .min(drive.top_speed());
                must_move.then_some((Bearing::of(offset), speed))
            }
        }
    }
}
