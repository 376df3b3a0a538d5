//! Sails the boat: turns each order into a leg, then sets rudder and sheet for it.

use missionc_geometry::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use super::course::Boards;
use super::rudder_controller::RudderController;
use super::{Model, rig};
use crate::guidance::would_orbit;
use crate::path_follower::PathFollower;
use crate::{
    Actuators, Commands, Context, DesiredPath, Leg, Motion, Purpose, SailTurn, Setpoint, TICK,
};

/// The two points of a station lie this share of its radius either side of the centre.
const STATION_REACH: f64 = 0.8;
/// Radians of heel at which the sheet starts to be eased.
const COMFORTABLE_HEEL: f64 = 0.5;
/// Radians past the wind's line before a tack or gybe counts as made.
const TURN_MADE: f64 = 0.3;
/// Radians by which a set-point may lead the bow. An autopilot turns the short
/// way, so it must be led round a gybe.
const LONGEST_LEAD: f64 = 1.75;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct SailboatGuidance {
    model: Model,
    path: DesiredPath,
    /// Where the boat was when the order came.
    ordered_at: Point,
    /// Where the wind last came from; it is kept through a calm.
    upwind: Bearing,
    boards: Boards,
    rudder_controller: RudderController,
    /// The end of the station being sailed to: 1 clockwise of the wind, -1 the other.
    station_end: f64,
    prefers_gybe: bool,
    /// The side of the wind that the boat last pointed, or 0.
    side: f64,
    /// Degrees that the boom is eased by to hold a speed down.
    spill: f64,
    sheet: f64,
    completed_turn: Option<SailTurn>,
}

/// What path following asks of the sailboat.
pub(super) struct TurnAndSpeed {
    /// Radians clockwise to the heading, by the way round that is to be taken.
    turn: f64,
    top_speed: f64,
}

impl PathFollower for SailboatGuidance {
    type Reference = TurnAndSpeed;

    fn follow(&mut self, path: &DesiredPath, context: Context<'_>) -> Option<TurnAndSpeed> {
        let motion = context.motion;
        self.upwind = motion.wind.from().unwrap_or(self.upwind);
        let is_new = !continues(&self.path, path);
        self.path = *path;
        if is_new {
            self.ordered_at = motion.position;
            self.station_end = self.upwind.turn_to(motion.heading).signum();
            self.prefers_gybe = matches!(path, DesiredPath::Leg(leg) if leg.is_survey());
            self.rudder_controller.reset();
        }
        let (leg, top_speed) = match *path {
            DesiredPath::Drift => {
                (self.side, self.sheet) = (0.0, 0.0);
                return None;
            }
            DesiredPath::Leg(leg) => (leg, f64::INFINITY),
            DesiredPath::Station { centre, radius } => {
                (self.station_leg(centre, radius, context), f64::INFINITY)
            }
            DesiredPath::Course { course, speed } => (self.course_leg(course, motion), speed),
        };
        if is_new {
            self.boards.begin(leg.line.to, self.upwind, context);
        }
        let mut heading = self.boards.heading(leg, self.upwind, context);
        if matches!(path, DesiredPath::Leg(leg) if !leg.is_survey())
            && would_orbit(leg.line.to - motion.position, context)
        {
            heading = motion.heading;
        }
        let turn = self
            .rudder_controller
            .turn(heading, self.upwind, self.prefers_gybe, context);

        self.prefers_gybe &= motion.heading.turn_to(heading).abs() > 0.5;
        self.completed_turn = self.turn_made(motion);
        Some(TurnAndSpeed { turn, top_speed })
    }

    fn control(
        &mut self,
        reference: Option<TurnAndSpeed>,
        _: &DesiredPath,
        context: Context<'_>,
    ) -> Commands {
        let Some(TurnAndSpeed { turn, top_speed }) = reference else {
            return Commands::default();
        };
        let rudder = self.rudder_controller.rudder(turn, context.motion);
        Actuators::new([rudder, self.trim(top_speed, context.motion)]).into()
    }

    fn setpoint(
        &mut self,
        reference: Option<TurnAndSpeed>,
        context: Context<'_>,
    ) -> Option<Setpoint> {
        reference.map(|TurnAndSpeed { turn, top_speed }| Setpoint {
            heading: context.motion.heading.turned(
                self.rudder_controller
                    .turn_for_autopilot(turn, context)
                    .clamp(-LONGEST_LEAD, LONGEST_LEAD),
            ),
            speed: top_speed.max(0.4).min(context.profile.top_speed),
        })
    }

    fn poll_turn(&mut self) -> Option<SailTurn> {
        self.completed_turn.take()
    }

    fn watt_hours_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64 {
        // Cautious: a slow boat, a busy helm, and no sun.
        let speed = (0.2 * context.motion.wind.speed()).clamp(0.3, 1.5);
        let off_wind = self.upwind.turn_to(Bearing::of(line.direction())).abs();
        let beating = context.settings.beating_angle;
        let through_water = speed * (libm::cos(beating) / libm::cos(off_wind.min(beating)));
        let made_good = (through_water + current.dot(line.direction())).max(through_water / 4.0);
        (self.model.static_load + self.model.drive_load / 4.0) * line.length() / made_good / 3600.0
    }
}

impl SailboatGuidance {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            ..Self::default()
        }
    }

    /// Reaches between two points across the wind, which follow it as it shifts.
    fn station_leg(&mut self, centre: Point, radius: f64, context: Context<'_>) -> Leg {
        let reach = STATION_REACH * radius.max(context.profile.least_station_radius);
        let (upwind, offset) = (self.upwind.unit(), context.motion.position - centre);
        let across = -upwind.perp();
        let to_leeward = -offset.dot(upwind);
        // Away from the line the circle is narrower, and the turn itself carries the boat on.
        let half_chord = (reach * reach - to_leeward * to_leeward)
            .max(reach * reach / 2.0)
            .sqrt();
        if offset.dot(across) * self.station_end > half_chord - context.profile.turning_radius {
            self.station_end = -self.station_end;
            // A gybe loses ground. Where the last leg has not won it back, tack.
            self.prefers_gybe = to_leeward + 2.0 * context.profile.turning_radius < 0.8 * reach;
            self.boards.begin(
                centre + across * self.station_end * reach,
                self.upwind,
                context,
            );
        }
        let end = across * self.station_end * reach;
        Leg {
            line: Segment::new(centre - end, centre + end),
            purpose: Purpose::Arrival,
        }
    }

    /// A line without end, so that a course into the wind becomes a beat.
    fn course_leg(&self, course: Bearing, motion: &Motion) -> Leg {
        let beyond = self.ordered_at.distance(motion.position) + 10_000.0;
        Leg {
            line: Segment::new(self.ordered_at, self.ordered_at + course.unit() * beyond),
            purpose: Purpose::Arrival,
        }
    }

    fn trim(&mut self, top_speed: f64, motion: &Motion) -> f64 {
        // The boat must keep steerage way, whatever speed is asked.
        let excess = (motion.velocity.length() - top_speed.max(0.4)).max(-1.0);
        self.spill = (self.spill + 5.0 * excess * TICK).clamp(0.0, rig::BEST_ATTACK);
        let overpressed = (motion.roll.abs() - COMFORTABLE_HEEL).max(0.0).to_degrees();
        let attack = rig::BEST_ATTACK - (self.spill + 30.0 * excess).max(0.0) - overpressed;
        let sheet = rig::sheet_for(motion.apparent_wind.angle().abs().to_degrees() - attack);
        // Small changes are not worth running the winch for.
        if (sheet - self.sheet).abs() > 0.02 {
            self.sheet = sheet;
        }
        self.sheet
    }

    fn turn_made(&mut self, motion: &Motion) -> Option<SailTurn> {
        let off_wind = self.upwind.turn_to(motion.heading);
        let is_clear = (TURN_MADE..std::f64::consts::PI - TURN_MADE).contains(&off_wind.abs());
        if !is_clear || std::mem::replace(&mut self.side, off_wind.signum()) * off_wind >= 0.0 {
            return None;
        }
        let is_upwind = off_wind.abs() < std::f64::consts::FRAC_PI_2;
        Some(if is_upwind {
            SailTurn::Tack
        } else {
            SailTurn::Gybe
        })
    }
}

/// Whether `new` is `old` with at most a small correction, as when a target moves.
fn continues(old: &DesiredPath, new: &DesiredPath) -> bool {
    const NEAR: f64 = 5.0;
    match (old, new) {
        (DesiredPath::Leg(old), DesiredPath::Leg(new)) => {
            old.is_survey() == new.is_survey() && old.line.to.distance(new.line.to) < NEAR
        }
        (DesiredPath::Station { centre: old, .. }, DesiredPath::Station { centre: new, .. }) => {
            old.distance(*new) < NEAR
        }
        (DesiredPath::Course { course: old, .. }, DesiredPath::Course { course: new, .. }) => {
            old.turn_to(*new).abs() < 0.01
        }
        _ => old == new,
    }
}
