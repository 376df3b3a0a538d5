//! Steers BIWAKO-8 by whichever controller the mission's `shape` names.

use missionc_geometry::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::Model;
use super::hybrid::{self, Hybrid};
use super::model::{Gait, Stance};
use super::paper::{self, Previous};
use crate::guidance::point_ahead;
use crate::path_follower::PathFollower;
use crate::powered::{
    AutopilotSteering, Current, GroundTrack, Propulsion, SURVEY_LOOKAHEAD, course_along,
};
use crate::{
    Actuators, ApparentWind, Commands, Context, ControlLevel, Cruise, DesiredPath, Dynamics,
    Freedoms, MeasuredCurrent, Purpose, Setpoint, Shape, TICK,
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
    autopilot: AutopilotSteering,
}

impl PathFollower for BiwakoGuidance {
    type Reference = GroundTrack;

    fn follow(&mut self, path: &DesiredPath, context: Context<'_>) -> Option<GroundTrack> {
        self.observe(path, context);
        let (position, set) = (context.motion.position, self.current.now);
        Some(match *path {
            DesiredPath::Drift => return None,
            DesiredPath::Leg(leg) => {
                let (course, gait) = (
                    course_along(leg, context),
                    self.model.gait(self.hybrid.stance),
                );
                let set = self.helping_drift(course, context).unwrap_or(set);
                GroundTrack::Leg {
                    course,
                    cruise: gait.cruise_speed(context.settings.cruise_speed, course, set),
                    approach: 0.3 + position.distance(leg.line.to),
                    to_end: None,
                }
            }
            DesiredPath::Course { course, speed } => GroundTrack::Course {
                course: course.unit(),
                speed,
            },
            DesiredPath::Station { centre, radius } => {
                let offset = centre - position;
                // Chasing the receiver's noise would only waste energy.
                self.is_regaining_station =
                    offset.length() / radius > if self.is_regaining_station { 0.2 } else { 0.6 };
                // A boat that cannot stop circles its station.
                let has_strayed = self.is_regaining_station || !context.level.can_stop();
                // In a current it stems that steadily, which costs no more than drifting and coming back.
                let is_turned =
                    hybrid::held_heading_error(context).is_some_and(|error| error.abs() > 0.05);
                (has_strayed || is_turned || set.length() > 0.06).then_some(())?;
                let velocity = if has_strayed {
                    (offset * 0.2).clamp_length_min(0.15)
                } else {
                    (offset * 0.05).clamp_length_max(0.5 * set.length())
                };
                GroundTrack::Station {
                    velocity,
                    has_strayed,
                }
            }
        })
    }

    fn control(
        &mut self,
        track: Option<GroundTrack>,
        path: &DesiredPath,
        context: Context<'_>,
    ) -> Commands {
        let (propellers, is_folded) = match context.settings.shape {
            _ if *path == DesiredPath::Drift => (None, false),
            Shape::Keep => (self.as_published(path, context), false),
            Shape::Travel => (self.as_published(path, context), true),
            Shape::Auto | Shape::Economy => (
                track.and_then(|track| self.as_hybrid(track, context)),
                self.hybrid.stance == Stance::Folded,
            ),
        };
        let (propellers, shape) = (
            propellers.unwrap_or_default(),
            f64::from(u8::from(is_folded)),
        );
        self.shape = self.model.next_shape(self.shape, shape);
        self.sent = Actuators::new(propellers.into_iter().chain([self.shape]));
        Actuators::new(propellers.into_iter().chain([shape])).into()
    }

    fn setpoint(&mut self, track: Option<GroundTrack>, context: Context<'_>) -> Option<Setpoint> {
        let setpoint = self
            .autopilot
            .setpoint(track, self.current.by_sideslip(), context);
        self.current
            .note_setpoint(setpoint.is_some(), context.level);
        setpoint
    }

    fn measured_current(&self) -> MeasuredCurrent {
        self.current.measured()
    }

    fn heading_error(&self) -> f64 {
        self.autopilot.heading_error
    }

    fn watt_hours_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64 {
        let current = Current::for_costing(current, line.direction(), context.level);
        let stances: &[_] = match (context.settings.shape, context.settings.hold_heading) {
            _ if context.level != ControlLevel::Actuators => &[Stance::Folded],
            (Shape::Travel, _) | (Shape::Auto, None) => &[Stance::Folded],
            (Shape::Economy, None) => &[Stance::Diagonal],
            // Which of these it will be depends on a heading that it does not choose.
            _ => &[Stance::Square, Stance::Diagonal],
        };
        let energy = |&stance: &Stance| {
            self.model.gait(stance).energy_for(
                line.length(),
                self.current.cruise(line.direction(), current, context),
                line.direction(),
                current,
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

    fn observe(&mut self, path: &DesiredPath, context: Context<'_>) {
        if context.level != ControlLevel::Actuators {
            // An autopilot drives it as a boat, in the travel shape.
            self.hybrid.stance = Stance::Folded;
            return self.current.observe_by_power(
                &self.model.gait(Stance::Folded),
                Point::ZERO,
                context,
            );
        }
        self.hybrid.choose_stance(path, context);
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

    /// For economy: the velocity that it would have with its thrusters off, if that is along `course`.
    /// A wind moves it far more then than under power.
    fn helping_drift(&self, course: Point, context: Context<'_>) -> Option<Point> {
        (context.settings.cruise_speed == Cruise::Economy).then_some(())?;
        let [still, windy] = self.modelled.map(Freedoms::linear);
        let current = self.current.now - context.motion.axes.to_world(windy - still);
        let drift = current + (context.motion.wind.0 - current) * self.model.windage_share();
        (drift.dot(course) > SLIGHT).then_some(drift)
    }

    fn as_hybrid(&mut self, track: GroundTrack, context: Context<'_>) -> Option<[f64; 4]> {
        let (gait, set) = (self.model.gait(self.hybrid.stance), self.current.now);
        let through_water = match track {
            GroundTrack::Leg {
                course,
                cruise,
                approach,
                ..
            } => {
                let wanted = gait.crab(course, cruise.min(approach), set);
                // Its power goes as the root of its thrust, so a slight push is dear.
                (wanted.length() > SLIGHT || self.helping_drift(course, context).is_none())
                    .then_some(wanted)?
            }
            GroundTrack::Course { course, speed } => gait.crab(course, speed, set),
            GroundTrack::Station { velocity, .. } => {
                gait.crab(velocity.normalize_or(Point::Y), velocity.length(), set)
            }
        };
        Some(
            self.hybrid
                .propellers(through_water, self.shape, &self.model, context),
        )
    }

    /// The paper has only points to go to, so every other order is put as one.
    fn as_published(&mut self, path: &DesiredPath, context: Context<'_>) -> Option<[f64; 4]> {
        let (motion, cruise) = (context.motion, context.settings.cruise_speed);
        let (fix, set) = (motion.position + motion.fix_offset, self.current.now);
        let is_near =
            matches!(path, DesiredPath::Leg(leg) if motion.position.distance(leg.line.to) < NEAR);
        self.seconds_near = if is_near {
            self.seconds_near + TICK
        } else {
            0.0
        };
        let is_travel = context.settings.shape == Shape::Travel;
        let (toward, throttle, cruise) = match *path {
            DesiredPath::Drift => return None,
            DesiredPath::Leg(leg) => {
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
            DesiredPath::Station { centre, .. } => {
                self.is_regaining_station.then_some(())?;
                (
                    centre - fix,
                    self.previous.throttle(fix.distance(centre)),
                    Cruise::Max,
                )
            }
            DesiredPath::Course { course, speed } => {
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
        let limit = match path {
            DesiredPath::Course { .. } => toward.length() / gait.top_speed(),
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
