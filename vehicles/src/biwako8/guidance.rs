//! Steers BIWAKO-8 by whichever controller the mission's `shape` names.

use missionc_geometry::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::Model;
use super::hybrid::{self, Hybrid};
use super::model::{Gait, Stance};
use super::paper::{self, Previous};
use crate::guidance::point_ahead;
use crate::powered::{Current, Pilot, Propulsion, SURVEY_LOOKAHEAD, course_along};
use crate::{
    Actuators, ApparentWind, Context, ControlLevel, Cruise, Dynamics, Freedoms, Guidance, Order,
    Purpose, Shape, Steering, TICK,
};

/// Metres a second through the water that are not worth the thrust, to one who may drift.
const SLIGHT: f64 = 0.05;
/// Clearances from an edge beyond which the paper's controllers may leave the line.
const STRAYING_ROOM: f64 = 3.0;
/// Their throttle falls with the distance, so a current can hold them off a target for good.
/// After so many seconds within so many metres of it, they get full power.
const PATIENCE: f64 = 90.0;
const NEAR: f64 = 10.0;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct BiwakoGuidance {
    model: Model,
    /// The propellers' speeds as sent, and the shape as far as it can have got.
    sent: Actuators,
    shape: f64,
    /// Through the water: in still air, and in the wind that is felt.
    modelled: [Freedoms; 2],
    /// It has no wind sensor to count on, so this takes in the wind's push too.
    current: Current,
    is_regaining_station: bool,
    hybrid: Hybrid,
    previous: Previous,
    seconds_near: f64,
    pilot: Pilot,
}

impl Guidance for BiwakoGuidance {
    fn steer(&mut self, order: &Order, context: Context<'_>) -> Steering {
        if context.level != ControlLevel::Actuators {
            let gait = self.model.gait(Stance::Folded);
            return Steering {
                setpoint: self.pilot.setpoint(order, &gait, context),
                ..Steering::default()
            };
        }
        self.observe(context);
        self.hybrid.choose_stance(order, context);
        let (propellers, is_folded) = match context.settings.shape {
            _ if *order == Order::Drift => (None, false),
            Shape::Keep => (self.as_published(order, context), false),
            Shape::Travel => (self.as_published(order, context), true),
            Shape::Auto | Shape::Economy => (
                self.as_hybrid(order, context),
                self.hybrid.stance == Stance::Folded,
            ),
        };
        let (propellers, shape) = (
            propellers.unwrap_or_default(),
            f64::from(u8::from(is_folded)),
        );
        self.shape = self.model.next_shape(self.shape, shape);
        self.sent = Actuators::new(propellers.into_iter().chain([self.shape]));
        Steering {
            commands: Actuators::new(propellers.into_iter().chain([shape])).into(),
            ..Steering::default()
        }
    }

    fn energy_for(&self, line: Segment, context: Context<'_>) -> f64 {
        let stances: &[_] = match (context.settings.shape, context.settings.hold_heading) {
            (Shape::Travel, _) | (Shape::Auto, None) => &[Stance::Folded],
            (Shape::Economy, None) => &[Stance::Diagonal],
            // Which of these it will be depends on a heading that it does not choose.
            _ => &[Stance::Square, Stance::Diagonal],
        };
        let energy = |&stance: &Stance| {
            self.model.gait(stance).energy_for(
                line.length(),
                context.settings.cruise_speed,
                line.direction(),
                self.current.lasting,
            )
        };
        stances.iter().map(energy).fold(0.0, f64::max)
    }
}

impl BiwakoGuidance {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            ..Self::default()
        }
    }

    fn observe(&mut self, context: Context<'_>) {
        let motion = context.motion;
        let step = |speeds, wind| Freedoms {
            yaw: motion.turn_rate,
            ..self.model.next_speeds(speeds, self.sent, wind)
        };
        let [still, windy] = self.modelled;
        let next = step(still, ApparentWind::default());
        self.modelled = [next, step(windy, motion.apparent_wind)];
        self.current.observe(
            motion.axes.to_world(next.linear()),
            motion,
            context.profile.top_speed,
        );
    }

    /// The velocity that it would have with its thrusters off. A wind moves it far more then than under power.
    fn drift(&self, context: Context<'_>) -> Point {
        let [still, windy] = self.modelled.map(Freedoms::linear);
        let current = self.current.now - context.motion.axes.to_world(windy - still);
        current + (context.motion.wind.0 - current) * self.model.windage_share()
    }

    /// Whether a station's centre must be made for. Chasing the receiver's noise would only waste energy.
    fn has_strayed(&mut self, distance: f64, radius: f64) -> bool {
        self.is_regaining_station =
            distance / radius > if self.is_regaining_station { 0.2 } else { 0.6 };
        self.is_regaining_station
    }

    fn as_hybrid(&mut self, order: &Order, context: Context<'_>) -> Option<[f64; 4]> {
        let (gait, position, set) = (
            self.model.gait(self.hybrid.stance),
            context.motion.position,
            self.current.now,
        );
        let through_water = match *order {
            Order::Drift => return None,
            Order::Leg(leg) => {
                let (course, cruise) = (course_along(leg, context), context.settings.cruise_speed);
                let drift = (cruise == Cruise::Economy).then(|| self.drift(context));
                let drift = drift.filter(|drift| drift.dot(course) > SLIGHT);
                let speed = gait.cruise_speed(cruise, course, drift.unwrap_or(set));
                let wanted =
                    gait.crab(course, speed.min(0.3 + position.distance(leg.line.to)), set);
                // Its power goes as the root of its thrust, so a slight push is dear.
                (drift.is_none() || wanted.length() > SLIGHT).then_some(wanted)?
            }
            Order::Course { course, speed } => gait.crab(course.unit(), speed, set),
            Order::Station { centre, radius } => {
                let offset = centre - position;
                let has_strayed = self.has_strayed(offset.length(), radius);
                // In a current it stems that steadily, which costs no more than drifting and coming back.
                let is_turned =
                    hybrid::held_heading_error(context).is_some_and(|error| error.abs() > 0.05);
                (has_strayed || is_turned || set.length() > 0.06).then_some(())?;
                let back = if has_strayed {
                    (offset * 0.2).clamp_length_min(0.15)
                } else {
                    (offset * 0.05).clamp_length_max(0.5 * set.length())
                };
                gait.crab(back.normalize_or(Point::Y), back.length(), set)
            }
        };
        Some(
            self.hybrid
                .propellers(through_water, self.shape, &self.model, context),
        )
    }

    /// The paper has only points to go to, so every other order is put as one.
    fn as_published(&mut self, order: &Order, context: Context<'_>) -> Option<[f64; 4]> {
        let (motion, cruise) = (context.motion, context.settings.cruise_speed);
        let (fix, set) = (motion.position + motion.fix_offset, self.current.now);
        let is_near =
            matches!(order, Order::Leg(leg) if motion.position.distance(leg.line.to) < NEAR);
        self.seconds_near = if is_near {
            self.seconds_near + TICK
        } else {
            0.0
        };
        let is_travel = context.settings.shape == Shape::Travel;
        let (toward, throttle, cruise) = match *order {
            Order::Drift => return None,
            Order::Leg(leg) => {
                let arrives = leg.purpose == Purpose::Arrival;
                let may_slow = arrives && self.seconds_near < PATIENCE;
                let throttle = if may_slow {
                    self.previous.throttle(fix.distance(leg.line.to))
                } else {
                    1.0
                };
                // Aiming straight at the end, it strays well off the line. Near an edge it must not.
                let has_room = context.margin > STRAYING_ROOM * context.profile.clearance;
                let on_line =
                    point_ahead(leg.line, motion.position, SURVEY_LOOKAHEAD) - motion.position;
                (
                    if arrives && has_room {
                        leg.line.to - fix
                    } else {
                        on_line
                    },
                    throttle,
                    cruise,
                )
            }
            Order::Station { centre, radius } => {
                self.has_strayed(motion.position.distance(centre), radius)
                    .then_some(())?;
                (
                    centre - fix,
                    self.previous.throttle(fix.distance(centre)),
                    Cruise::Max,
                )
            }
            Order::Course { course, speed } => {
                (course.unit() * speed - set, 1.0, Cruise::Speed(speed))
            }
        };
        let theta = motion.heading.turn_to(Bearing::of(toward)).to_degrees();
        let tau = if is_travel {
            self.previous.travel(theta)
        } else {
            paper::sector(theta)
        };
        let gait = self.model.gait(match (is_travel, tau.contains(&0.0)) {
            (true, _) => Stance::Folded,
            (_, true) => Stance::Diagonal,
            _ => Stance::Square,
        });
        let limit = match order {
            Order::Course { .. } => toward.length() / gait.top_speed(),
            _ => throttle_for(&gait, cruise, toward.normalize_or(Point::Y), set),
        };
        let speeds = tau.map(|tau| tau * throttle.min(limit));
        Some(
            match hybrid::held_heading_error(context).filter(|_| !is_travel) {
                Some(error) => {
                    let force = self.model.forces(speeds, self.shape).linear();
                    self.model.propellers_for(
                        force,
                        hybrid::moment(error, &self.model, motion),
                        self.shape,
                    )
                }
                None => speeds,
            },
        )
    }
}

/// The share of the propellers' speed that `cruise` allows.
fn throttle_for(gait: &Gait, cruise: Cruise, course: Point, set: Point) -> f64 {
    match cruise {
        Cruise::Max => 1.0,
        _ => {
            (gait.cruise_speed(cruise, course, set) - set.dot(course))
                .max(set.reject_from_normalized(course).length())
                / gait.top_speed()
        }
    }
}
