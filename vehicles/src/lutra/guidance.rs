//! Steers the Lutra for its course over ground.

use std::f64::consts::{FRAC_PI_2, PI};

use missionc_geometry::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::Model;
use super::beam_on::BeamOn;
use super::controller::{Gains, TurnAndSpeed, thrusters};
use super::model::Balance;
use crate::handling::AUTOPILOT_BRAKING;
use crate::path_follower::PathFollower;
use crate::powered::{AutopilotSteering, Current, GroundTrack, Propulsion, course_along};
use crate::{
    Actuators, ApparentWind, BodyAxes, Commands, Context, ControlLevel, Cruise, DesiredPath,
    Dynamics, Freedoms, MeasuredCurrent, Motion, Setpoint,
};

/// Metres a second through the water: below which the heading hardly moves the boat
/// sideways, and is not worth much thrust; and up to which it may go astern.
const STEERAGE: f64 = 0.25;
const TOUCH: f64 = 0.15;
/// The share of the usual effort that goes into lying square to a course.
const LAZINESS: f64 = 0.3;
/// More metres a second than any boat makes.
const FLAT_OUT: f64 = 100.0;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct LutraGuidance {
    model: Model,
    gains: Gains,
    sent: Actuators,
    modelled: Freedoms,
    current: Current,
    is_regaining_station: bool,
    is_beam_on: bool,
    heading_error: f64,
    autopilot: AutopilotSteering,
}

impl PathFollower for LutraGuidance {
    type Reference = GroundTrack;

    fn follow(&mut self, path: &DesiredPath, context: Context<'_>) -> Option<GroundTrack> {
        self.observe(context);
        match *path {
            DesiredPath::Drift => None,
            DesiredPath::Leg(leg) => {
                let course = course_along(leg, context);
                Some(GroundTrack::Leg {
                    course,
                    cruise: self.cruise_speed(
                        context.settings.cruise_speed,
                        course,
                        self.current.now,
                        context,
                    ),
                    approach: self
                        .approach_speed(context.motion.position.distance(leg.line.to), context),
                    to_end: (!leg.is_survey()).then(|| leg.line.to - context.motion.position),
                })
            }
            DesiredPath::Course { course, speed } => Some(GroundTrack::Course {
                course: course.unit(),
                speed,
            }),
            DesiredPath::Station { centre, radius } => self.keep_station(centre, radius, context),
        }
    }

    fn control(
        &mut self,
        track: Option<GroundTrack>,
        path: &DesiredPath,
        context: Context<'_>,
    ) -> Commands {
        let motion = context.motion;
        let wanted = track.and_then(|track| match track {
            GroundTrack::Leg {
                course,
                cruise,
                approach,
                ..
            } => {
                let speed = cruise.min(approach);
                self.lie_beam_on(path, course, speed, context)
                    .or_else(|| self.make_good(course, speed, motion))
            }
            GroundTrack::Course { course, speed } => self.make_good(course, speed, motion),
            GroundTrack::Station { velocity, .. } => {
                self.drive(self.stem(velocity, motion), motion)
            }
        });
        self.heading_error = wanted.map_or(0.0, |it| it.turn);
        self.sent = wanted
            .zip(track)
            .map_or(Actuators::NEUTRAL, |(wanted, track)| {
                thrusters(
                    &self.model,
                    self.gains,
                    wanted,
                    track,
                    self.modelled,
                    context,
                )
            });
        self.sent.into()
    }

    fn setpoint(&mut self, track: Option<GroundTrack>, context: Context<'_>) -> Option<Setpoint> {
        let setpoint = self.autopilot.setpoint(
            track,
            self.current.by_sideslip() + self.leeway(context.motion),
            context,
        );
        self.current
            .note_setpoint(setpoint.is_some(), context.level);
        self.heading_error = self.autopilot.heading_error;
        setpoint
    }

    fn measured_current(&self) -> MeasuredCurrent {
        self.current.measured()
    }

    fn heading_error(&self) -> f64 {
        self.heading_error
    }

    fn watt_hours_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64 {
        let (model, course) = (&self.model, line.direction());
        let current = Current::for_costing(current, course, context.level);
        let axes = BodyAxes::new(Bearing::of(course));
        let leeway = axes.to_world(
            model.leeway(
                context
                    .motion
                    .wind
                    .apparent(axes, course * model.top_speed() / 2.0),
            ),
        );
        let speed = self.cruise_speed(
            self.current.cruise(course, current + leeway, context),
            course,
            current,
            context,
        );
        if let Some(balance) = self.balance_within_reach(course * speed, current, context.motion) {
            return model.power_at(balance.effort()) * line.length() / speed / 3600.0;
        }
        // The wind's push depends on the heading and the heading on the push; this settles fast.
        let (mut through_water, mut set) = (course * model.top_speed(), current);
        for _ in 0..8 {
            let axes = BodyAxes::new(Bearing::of(through_water));
            let wind = context.motion.wind.apparent(axes, through_water + set);
            set = set.midpoint(current + axes.to_world(model.leeway(wind)));
            through_water = model.crab(course, speed, set);
        }
        model.energy_for(line.length(), Cruise::Max, course, set)
    }
}

impl LutraGuidance {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            gains: Gains::new(&model.handling()),
            ..Self::default()
        }
    }

    fn observe(&mut self, context: Context<'_>) {
        let (motion, model) = (context.motion, &self.model);
        if context.level != ControlLevel::Actuators {
            return self
                .current
                .observe_by_power(model, self.leeway(motion), context);
        }
        self.modelled = Freedoms {
            yaw: motion.turn_rate,
            ..model.next_speeds(self.modelled, self.sent, motion.apparent_wind)
        };
        self.current.observe(
            motion.axes.to_world(self.modelled.linear()),
            motion,
            model.top_speed(),
        );
    }

    /// The velocity through the water that the wind gives on the present heading.
    fn leeway(&self, motion: &Motion) -> Point {
        motion
            .axes
            .to_world(self.model.leeway(motion.apparent_wind))
    }

    /// Slowing near the end of a leg leaves time to stop, or to turn onto the smallest circle.
    fn approach_speed(&self, metres: f64, context: Context<'_>) -> f64 {
        let coasting = context
            .profile
            .handling
            .map_or(0.0, |it| it.long_coasting());
        if metres > 4.0 * (context.profile.top_speed + 1.0).powi(2) * (1.0 + coasting) {
            return FLAT_OUT;
        }
        0.25 + (0.6 * metres / (1.0 + 1.2 * coasting))
            .min((2.0 * AUTOPILOT_BRAKING * metres).sqrt())
    }

    /// The speed over ground that `cruise` comes to.
    fn cruise_speed(
        &self,
        cruise: Cruise,
        course: Point,
        current: Point,
        context: Context<'_>,
    ) -> f64 {
        let effort = |speed: f64| {
            self.model
                .balance(
                    course * speed - current,
                    context.motion.wind.0 - course * speed,
                )
                .effort()
        };
        match cruise {
            Cruise::Max => FLAT_OUT,
            Cruise::Speed(speed) => speed,
            Cruise::Economy => self.model.cheapest(current.dot(course), effort),
            Cruise::Home => {
                let axes = BodyAxes::new(Bearing::of(course));
                let leeway = axes.to_world(
                    self.model
                        .leeway(context.motion.wind.apparent(axes, Point::ZERO)),
                );
                self.model.homeward_speed(course, current + leeway)
            }
        }
    }

    fn balance_within_reach(
        &self,
        over_ground: Point,
        current: Point,
        motion: &Motion,
    ) -> Option<Balance> {
        let balance = self
            .model
            .balance(over_ground - current, motion.wind.0 - over_ground);
        (balance.thrust.length_squared() <= self.model.top_speed().powi(2)).then_some(balance)
    }

    /// For economy in open water, if that costs much less than going at `speed`.
    fn lie_beam_on(
        &mut self,
        path: &DesiredPath,
        course: Point,
        speed: f64,
        context: Context<'_>,
    ) -> Option<TurnAndSpeed> {
        let DesiredPath::Leg(leg) = path else {
            return None;
        };
        let (motion, was_beam_on) = (context.motion, std::mem::take(&mut self.is_beam_on));
        let room = context.margin.min(motion.position.distance(leg.line.to));
        (context.settings.cruise_speed == Cruise::Economy
            && !leg.is_survey()
            && room > 1.5 * context.profile.clearance)
            .then_some(())?;
        let beam_on = BeamOn::new(&self.model, course, self.current.now, motion.wind.0)?;
        let bow_first = self.model.balance(
            course * speed - self.current.now,
            motion.wind.0 - course * speed,
        );
        // Turning costs too, so it takes a clear gain to begin and a clear loss to end.
        let threshold = if was_beam_on { 1.1 } else { 0.8 };
        self.is_beam_on =
            beam_on.joules_a_metre < threshold * self.model.power_at(bow_first.effort()) / speed;
        let abeam = course.perp() * course.perp_dot(motion.axes.forward()).signum();
        let error = motion.heading.turn_to(Bearing::of(abeam));
        self.is_beam_on.then(|| TurnAndSpeed {
            turn: LAZINESS * error,
            speed: beam_on.thrust.dot(motion.axes.forward()),
        })
    }

    /// The wind's push changes with the heading. At full thrust its present push will do to steer
    /// by. At less, a boat that did so would chase its own leeway, so the heading is worked out.
    fn make_good(&self, course: Point, speed: f64, motion: &Motion) -> Option<TurnAndSpeed> {
        let Some(balance) = self.balance_within_reach(course * speed, self.current.now, motion)
        else {
            let set = self.current.now + self.leeway(motion);
            return self.drive(self.model.crab(course, speed, set), motion);
        };
        let mut error = motion.heading.turn_to(Bearing::of(balance.heading()));
        // A touch astern costs less than turning round.
        if balance.effort() < TOUCH && error.abs() > FRAC_PI_2 {
            error -= PI.copysign(error);
        }
        let urgency = (balance.keel.length() / STEERAGE).min(1.0).powi(2);
        Some(TurnAndSpeed {
            turn: error * urgency,
            speed: balance.thrust.dot(motion.axes.forward()),
        })
    }

    /// Stems a wind or current steadily, and otherwise lies still until it strays.
    fn keep_station(
        &mut self,
        centre: Point,
        radius: f64,
        context: Context<'_>,
    ) -> Option<GroundTrack> {
        let motion = context.motion;
        let (offset, current, top_speed) = (
            centre - motion.position,
            self.current.now,
            self.model.top_speed(),
        );
        // Chasing the receiver's own noise would only waste energy.
        let strayed = (offset.length() - motion.uncertainty) / radius;
        self.is_regaining_station = strayed > if self.is_regaining_station { 0.25 } else { 0.7 };
        // A boat that cannot stop circles its station.
        let (has_strayed, wind) = (
            self.is_regaining_station || !context.level.can_stop(),
            motion.wind.speed(),
        );
        let velocity = if has_strayed {
            (offset * 0.15)
                .clamp_length_min(0.2)
                .clamp_length_max(top_speed)
        } else if current.length() > 0.06 || wind > 3.0 {
            let head_on = self.model.leeway(ApparentWind(Point::X * wind)).length();
            (offset * 0.05).clamp_length_max(0.7 * (current.length() + head_on))
        } else {
            return None;
        };
        Some(GroundTrack::Station {
            velocity,
            has_strayed,
        })
    }

    /// The velocity through the water that gives a slow one over the ground, against wind and current.
    fn stem(&self, over_ground: Point, motion: &Motion) -> Point {
        let (current, wind) = (self.current.now, motion.wind.speed());
        let [head_on, beam_on] =
            [Point::X, Point::Y].map(|axis| self.model.leeway(ApparentWind(axis * wind)).length());
        let upwind = -motion.wind.0.normalize_or(Point::Y);
        let wanted = over_ground - current;
        let into_wind = wanted.dot(upwind) + head_on;
        // A bow a little off the wind is blown sideways, so less angle is needed than in a calm.
        let across = wanted.reject_from_normalized(upwind);
        let drive = into_wind.abs() + across.length() / 2.0;
        let share = drive / (drive + (beam_on - head_on).max(0.0)).max(f64::MIN_POSITIVE);
        (upwind * into_wind + across * share).clamp_length_max(self.model.top_speed())
    }

    /// Thrust comes only as the bow comes round, so the boat cannot orbit.
    fn drive(&self, through_water: Point, motion: &Motion) -> Option<TurnAndSpeed> {
        let wanted = motion.axes.to_body(through_water);
        (through_water.length_squared() >= 0.005 * 0.005).then(|| TurnAndSpeed {
            turn: libm::atan2(wanted.y, wanted.x),
            speed: wanted.x.max(0.0),
        })
    }
}
