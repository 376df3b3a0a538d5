//! Steers the Lutra for its course over ground.
//!
//! A model of the boat runs on the commands sent. What the boat does and the
//! model does not is taken to be current.

use missionc_chart::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::model::{self, DRAG, THRUST, THRUSTER_ARM, TOP_SPEED};
use super::setpoint::Pilot;
use crate::guidance::point_ahead;
use crate::hull::{BodyAxes, Freedoms};
use crate::{
    Actuators, ApparentWind, Context, Cruise, Guidance, Level, Motion, Order, Steering, TICK,
};

/// Seconds over which the current is averaged for steering, and for planning energy.
const CURRENT_MEMORY: f64 = 2.0;
const LASTING_CURRENT_MEMORY: f64 = 30.0;
/// Metres ahead on the line to steer for.
const LOOKAHEAD: f64 = 6.0;
const SURVEY_LOOKAHEAD: f64 = 3.0;
/// Radians a second of turn for each radian off the heading.
const HEADING_GAIN: f64 = 1.5;
/// A speed over ground below this, in m/s, is no way made at all.
const CREEP: f64 = 0.1;

#[derive(Default, Serialize, Deserialize)]
pub struct LutraGuidance {
    sent: Actuators,
    modelled: Freedoms,
    current: Point,
    lasting_current: Point,
    is_regaining_station: bool,
    pilot: Pilot,
}

impl Guidance for LutraGuidance {
    fn steer(&mut self, order: &Order, context: Context<'_>) -> Steering {
        if context.level != Level::Actuators {
            return Steering {
                setpoint: self.pilot.setpoint(order, context),
                ..Steering::default()
            };
        }
        let motion = context.motion;
        let axes = BodyAxes::new(motion.heading);
        self.observe(motion, axes);
        let set = self.current + axes.to_world(leeway(motion.apparent_wind));
        let through_water = match *order {
            Order::Drift => None,
            Order::Leg(leg) => {
                let lookahead = if leg.is_survey {
                    SURVEY_LOOKAHEAD
                } else {
                    LOOKAHEAD
                };
                let aim = point_ahead(leg.line, motion.position, lookahead);
                let course = (aim - motion.position).normalize_or(leg.line.direction());
                // Slowing near the end leaves time to turn onto the smallest circle.
                let approach = 0.25 + 0.6 * motion.position.distance(leg.line.to);
                let speed = cruise_speed(context.settings.cruise_speed, course, set);
                Some(crab(course, speed.min(approach), set))
            }
            Order::Course { course, speed } => Some(crab(course.unit(), speed, set)),
            Order::Station { centre, radius } => self.keep_station(centre, radius, motion),
        };
        self.sent = through_water.map_or_else(Actuators::default, |wanted| drive(wanted, motion));
        Steering {
            actuators: self.sent,
            ..Steering::default()
        }
    }

    fn energy_for(&self, line: Segment, context: Context<'_>) -> f64 {
        let course = line.direction();
        // The wind's push depends on the heading and the heading on the push; this settles fast.
        let (mut through_water, mut set) = (course * TOP_SPEED, self.lasting_current);
        for _ in 0..8 {
            let heading = Bearing::of(through_water);
            let wind = context.motion.wind.apparent(heading, through_water + set);
            let pushed = self.lasting_current + BodyAxes::new(heading).to_world(leeway(wind));
            set = set.midpoint(pushed);
            let speed = cruise_speed(context.settings.cruise_speed, course, set);
            through_water = crab(course, speed, set);
        }
        let made_good = match context.settings.cruise_speed {
            Cruise::Speed(asked) => (through_water + set).dot(course).max(CREEP.min(asked)),
            _ => (through_water + set).dot(course).max(CREEP),
        };
        power_at(through_water.length()) * line.length() / made_good / 3600.0
    }
}

impl LutraGuidance {
    fn observe(&mut self, motion: &Motion, axes: BodyAxes) {
        self.modelled = model::next_speeds(self.modelled, self.sent, motion.apparent_wind);
        self.modelled.yaw = motion.turn_rate;
        let unexplained = motion.velocity - axes.to_world(self.modelled.linear());
        self.current = self.current.lerp(unexplained, TICK / CURRENT_MEMORY);
        // Dead thrusters look like a current that runs exactly as fast as the boat.
        if self.current.length() < 0.85 * TOP_SPEED || motion.velocity.length() > 0.5 * TOP_SPEED {
            let share = TICK / LASTING_CURRENT_MEMORY;
            self.lasting_current = self.lasting_current.lerp(self.current, share);
        }
    }

    /// Stems a wind or current steadily, and otherwise lies still until it strays.
    fn keep_station(&mut self, centre: Point, radius: f64, motion: &Motion) -> Option<Point> {
        let offset = centre - motion.position;
        // Chasing the receiver's own noise would only waste energy.
        let strayed = (offset.length() - motion.uncertainty) / radius;
        self.is_regaining_station = strayed > if self.is_regaining_station { 0.25 } else { 0.7 };
        let wind = motion.wind.speed();
        let [head_on, beam_on] =
            [Point::X, Point::Y].map(|axis| leeway(ApparentWind(axis * wind)).length());
        let over_ground = if self.is_regaining_station {
            (offset * 0.15).clamp_length(0.2, TOP_SPEED)
        } else if self.current.length() > 0.06 || wind > 3.0 {
            (offset * 0.05).clamp_length_max(0.7 * (self.current.length() + head_on))
        } else {
            return None;
        };
        let upwind = -motion.wind.0.normalize_or(Point::Y);
        let wanted = over_ground - self.current;
        let into_wind = wanted.dot(upwind) + head_on;
        // A bow a little off the wind is blown sideways, so less angle is needed than in a calm.
        let across = wanted.reject_from_normalized(upwind);
        let drive = into_wind.abs() + across.length() / 2.0;
        let share = drive / (drive + beam_on - head_on).max(f64::MIN_POSITIVE);
        Some((upwind * into_wind + across * share).clamp_length_max(TOP_SPEED))
    }
}

/// The steady velocity through the water that a wind alone would give.
fn leeway(wind: ApparentWind) -> Point {
    model::windage(wind) / DRAG.linear()
}

fn power_at(water_speed: f64) -> f64 {
    model::electrical_power(Actuators([water_speed / TOP_SPEED; 2]))
}

/// The speed over ground to ask for along `course`.
pub(super) fn cruise_speed(cruise: Cruise, course: Point, set: Point) -> f64 {
    let fastest = set.dot(course) + TOP_SPEED;
    match cruise {
        Cruise::Max => fastest,
        Cruise::Speed(speed) => speed,
        Cruise::Economy => {
            let cost = |speed: f64| power_at((course * speed - set).length()) / speed;
            let speeds = (1..=40).map(|step| fastest.max(CREEP) * f64::from(step) / 40.0);
            let cheapest = speeds.min_by(|&a, &b| cost(a).total_cmp(&cost(b)));
            cheapest.unwrap_or(fastest)
        }
    }
}

/// The velocity through the water that makes good `course`, at `speed` or as near as it can.
fn crab(course: Point, speed: f64, set: Point) -> Point {
    // Some thrust is always kept for going ahead, even in a cross set that cannot be held.
    let across = (-set.reject_from_normalized(course)).clamp_length_max(0.95 * TOP_SPEED);
    let spare = (TOP_SPEED * TOP_SPEED - across.length_squared()).sqrt();
    across + course * (speed - set.dot(course)).max(-spare).min(spare)
}

/// Turning comes first, and thrust only as the bow comes round, so the boat cannot orbit.
fn drive(through_water: Point, motion: &Motion) -> Actuators {
    let speed = through_water.length();
    if speed < 0.005 {
        return Actuators::default();
    }
    let error = motion.heading.turn_to(Bearing::of(through_water));
    let turn_rate = HEADING_GAIN * error;
    let moment = DRAG.yaw * (turn_rate + 0.3 * (turn_rate - motion.turn_rate));
    let turn = (moment / (2.0 * THRUST * THRUSTER_ARM)).clamp(-1.0, 1.0);
    // Near the heading the turn may take only part of the thrust, to keep way on.
    let most_turn = (0.3 + error.abs()).min(1.0);
    let turn = turn.max(-most_turn).min(most_turn);
    let ahead = (speed / TOP_SPEED * libm::cos(error).max(0.0)).min(1.0 - turn.abs());
    Actuators([ahead + turn, ahead - turn])
}
