//! Steers the Lutra for its course over ground.

use missionc_chart::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::Model;
use crate::guidance::point_ahead;
use crate::powered::{Current, Pilot, Propulsion};
use crate::{
    Actuators, ApparentWind, BodyAxes, Context, Cruise, Dynamics, Freedoms, Guidance, Level,
    Motion, Order, Steering,
};

/// Metres ahead on the line to steer for.
const LOOKAHEAD: f64 = 6.0;
const SURVEY_LOOKAHEAD: f64 = 3.0;
/// Radians a second of turn for each radian off the heading.
const HEADING_GAIN: f64 = 1.5;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct LutraGuidance {
    model: Model,
    sent: Actuators,
    modelled: Freedoms,
    current: Current,
    is_regaining_station: bool,
    pilot: Pilot,
}

impl Guidance for LutraGuidance {
    fn steer(&mut self, order: &Order, context: Context<'_>) -> Steering {
        if context.level != Level::Actuators {
            return Steering {
                setpoint: self.pilot.setpoint(order, &self.model, context),
                ..Steering::default()
            };
        }
        let (motion, model) = (context.motion, &self.model);
        let axes = BodyAxes::new(motion.heading);
        self.modelled = Freedoms {
            yaw: motion.turn_rate,
            ..model.next_speeds(self.modelled, self.sent, motion.apparent_wind)
        };
        self.current.observe(
            axes.to_world(self.modelled.linear()),
            motion,
            model.top_speed(),
        );
        let set = self.current.now + axes.to_world(model.leeway(motion.apparent_wind));
        let through_water = match *order {
            Order::Drift => None,
            Order::Leg(leg) => {
                let lookahead = if leg.is_survey() {
                    SURVEY_LOOKAHEAD
                } else {
                    LOOKAHEAD
                };
                let aim = point_ahead(leg.line, motion.position, lookahead);
                let course = (aim - motion.position).normalize_or(leg.line.direction());
                // Slowing near the end leaves time to turn onto the smallest circle.
                let approach = 0.25 + 0.6 * motion.position.distance(leg.line.to);
                let speed =
                    model.cruise_speed(self.cruise(course, self.current.now, context), course, set);
                Some(model.crab(course, speed.min(approach), set))
            }
            Order::Course { course, speed } => Some(model.crab(course.unit(), speed, set)),
            Order::Station { centre, radius } => self.keep_station(centre, radius, motion),
        };
        self.sent = through_water.map_or(Actuators::NEUTRAL, |wanted| self.drive(wanted, motion));
        Steering {
            actuators: self.sent,
            ..Steering::default()
        }
    }

    fn energy_for(&self, line: Segment, context: Context<'_>) -> f64 {
        let (model, course, cruise) = (
            &self.model,
            line.direction(),
            self.cruise(line.direction(), self.current.lasting, context),
        );
        // The wind's push depends on the heading and the heading on the push; this settles fast.
        let (mut through_water, mut set) = (course * model.top_speed(), self.current.lasting);
        for _ in 0..8 {
            let heading = Bearing::of(through_water);
            let wind = context.motion.wind.apparent(heading, through_water + set);
            set = set.midpoint(
                self.current.lasting + BodyAxes::new(heading).to_world(model.leeway(wind)),
            );
            through_water = model.crab(course, model.cruise_speed(cruise, course, set), set);
        }
        model.energy_for(line.length(), cruise, course, set)
    }
}

impl LutraGuidance {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            ..Self::default()
        }
    }

    /// The mission's cruise, with economy worked out. A slow boat must point further
    /// into a cross wind, which changes the wind's push, so each speed is costed whole.
    fn cruise(&self, course: Point, current: Point, context: Context<'_>) -> Cruise {
        let effort = |speed: f64| {
            self.model.effort(
                course * speed - current,
                context.motion.wind.0 - course * speed,
            )
        };
        match context.settings.cruise_speed {
            Cruise::Economy => Cruise::Speed(self.model.cheapest(current.dot(course), effort)),
            cruise => cruise,
        }
    }

    /// Stems a wind or current steadily, and otherwise lies still until it strays.
    fn keep_station(&mut self, centre: Point, radius: f64, motion: &Motion) -> Option<Point> {
        let (offset, current, top_speed) = (
            centre - motion.position,
            self.current.now,
            self.model.top_speed(),
        );
        // Chasing the receiver's own noise would only waste energy.
        let strayed = (offset.length() - motion.uncertainty) / radius;
        self.is_regaining_station = strayed > if self.is_regaining_station { 0.25 } else { 0.7 };
        let wind = motion.wind.speed();
        let [head_on, beam_on] =
            [Point::X, Point::Y].map(|axis| self.model.leeway(ApparentWind(axis * wind)).length());
        let over_ground = if self.is_regaining_station {
            (offset * 0.15)
                .clamp_length_min(0.2)
                .clamp_length_max(top_speed)
        } else if current.length() > 0.06 || wind > 3.0 {
            (offset * 0.05).clamp_length_max(0.7 * (current.length() + head_on))
        } else {
            return None;
        };
        let upwind = -motion.wind.0.normalize_or(Point::Y);
        let wanted = over_ground - current;
        let into_wind = wanted.dot(upwind) + head_on;
        // A bow a little off the wind is blown sideways, so less angle is needed than in a calm.
        let across = wanted.reject_from_normalized(upwind);
        let drive = into_wind.abs() + across.length() / 2.0;
        let share = drive / (drive + (beam_on - head_on).max(0.0)).max(f64::MIN_POSITIVE);
        Some((upwind * into_wind + across * share).clamp_length_max(top_speed))
    }

    /// Turning comes first, and thrust only as the bow comes round, so the boat cannot orbit.
    fn drive(&self, through_water: Point, motion: &Motion) -> Actuators {
        let (speed, model) = (through_water.length(), &self.model);
        if speed < 0.005 {
            return Actuators::NEUTRAL;
        }
        let error = motion.heading.turn_to(Bearing::of(through_water));
        let turn_rate = HEADING_GAIN * error;
        let moment = model.d33 * turn_rate + 1.2 * model.m33 * (turn_rate - motion.turn_rate);
        let turn = (moment / (model.thrust * model.thruster_spacing)).clamp(-1.0, 1.0);
        // Near the heading the turn may take only part of the thrust, to keep way on.
        let most_turn = (0.3 + error.abs()).min(1.0);
        let turn = turn.max(-most_turn).min(most_turn);
        let ahead = (speed / model.top_speed() * libm::cos(error).max(0.0)).min(1.0 - turn.abs());
        Actuators::new([ahead + turn, ahead - turn])
    }
}
