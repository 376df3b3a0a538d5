//! Brings the boat onto a heading: which way to turn, the rudder, and the way out of irons.

use std::f64::consts::{PI, TAU};

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::FULL_RUDDER;
use crate::{Context, ControlLevel, Motion, TICK};

/// A change of heading above this many radians is a turn, whose direction is chosen once.
const TURN: f64 = 1.0;
const ON_HEADING: f64 = 0.15;
/// Within this many radians of the wind the sails do not draw.
const NO_GO: f64 = 0.6;
/// Radians off the wind to gather way at.
const FULL_AND_BY: f64 = 1.2;
/// Below this many m/s the rudders do nothing.
const STEERAGE_WAY: f64 = 0.15;
/// Radians a second at which a turn is still going on.
const STILL_SWINGING: f64 = 0.08;
/// Seconds to spend gathering way for a tack before gybing round instead.
const PATIENCE: f64 = 15.0;
/// Seconds head to wind after which the boat has lost its way, whatever it makes over the ground.
const LONGEST_TACK: f64 = 12.0;
/// Seconds for which a current that has shown so is allowed for.
const SET_MEMORY: f64 = 120.0;
/// A foul current passes for sternway. After so many seconds of swinging the wrong way, the boat is taken to be going ahead.
const PULLED_UP: f64 = 0.3;
/// Metres that a turn should keep from an edge.
const TURNING_ROOM: f64 = 4.0;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
enum Phase {
    #[default]
    Steady,
    /// Turning clockwise (1) or anticlockwise (-1).
    Turning(f64),
    /// Too slow to tack, for this many seconds so far.
    GatheringWay(f64),
    /// Head to wind, and falling off to this side of it.
    InIrons(f64),
}

#[derive(Default, Serialize, Deserialize)]
pub struct RudderController {
    phase: Phase,
    /// Tacks that have failed since the boat was last on its heading.
    missed_stays: u8,
    seconds_head_to_wind: f64,
    /// In irons: for how long the bow has swung back toward the wind.
    seconds_pulled_up: f64,
    /// A current to windward, which would pass for headway.
    set: Point,
}

impl RudderController {
    /// Forgets any turn under way.
    pub fn reset(&mut self) {
        if !matches!(self.phase, Phase::InIrons(_)) {
            self.phase = Phase::Steady;
        }
    }

    /// The turn in radians to make now, on the way to `wanted`.
    pub fn turn(
        &mut self,
        wanted: Bearing,
        upwind: Bearing,
        prefers_gybe: bool,
        context: Context<'_>,
    ) -> f64 {
        let motion = context.motion;
        let off_wind = upwind.turn_to(motion.heading);
        let error = motion.heading.turn_to(wanted);
        self.learn_set(off_wind.abs() < NO_GO && error.abs() > ON_HEADING, motion);
        let headway = self.headway(motion);
        let is_in_irons = off_wind.abs() < NO_GO && headway < STEERAGE_WAY;
        self.phase = match self.phase {
            Phase::InIrons(_) if off_wind.abs() < NO_GO + 0.2 && headway < 3.0 * STEERAGE_WAY => {
                Phase::InIrons(off_wind.signum())
            }
            // While the bow still swings, the tack may yet be made.
            Phase::Turning(way) if is_in_irons && way * motion.turn_rate > STILL_SWINGING => {
                self.phase
            }
            phase if is_in_irons => {
                let was_tacking = matches!(phase, Phase::Turning(way) if way * off_wind < 0.0);
                self.missed_stays = self.missed_stays.saturating_add(was_tacking.into());
                Phase::InIrons(off_wind.signum())
            }
            _ if error.abs() < TURN / 2.0 => {
                self.missed_stays = 0;
                Phase::Steady
            }
            Phase::Turning(way) if way * error > 0.0 || error.abs() > TURN => self.phase,
            _ if error.abs() < TURN => Phase::Steady,
            _ => self.plan_turn(error, off_wind, headway, prefers_gybe, context),
        };
        self.seconds_pulled_up = match self.phase {
            Phase::InIrons(side)
                if side * motion.turn_rate < 0.0 && off_wind.abs() > NO_GO / 3.0 =>
            {
                self.seconds_pulled_up + TICK
            }
            Phase::InIrons(_) if off_wind.abs() > NO_GO / 4.0 => self.seconds_pulled_up,
            _ => 0.0,
        };
        match self.phase {
            Phase::Steady => error,
            Phase::Turning(way) => turn_by_way(error, way),
            Phase::InIrons(side) => side * FULL_AND_BY - off_wind,
            Phase::GatheringWay(_) => off_wind.signum() * FULL_AND_BY - off_wind,
        }
    }

    /// The turn to ask of an autopilot. A rudder works the other way when the boat goes astern
    /// through the water. ArduPilot allows for that by the speed over the ground, and others do not.
    pub fn turn_for_autopilot(&self, turn: f64, context: Context<'_>) -> f64 {
        let motion = context.motion;
        let autopilot_reverses = context.level == ControlLevel::HeadingAndSpeed
            && motion.velocity.dot(motion.axes.forward()) < 0.0;
        if self.is_going_astern(motion) == autopilot_reverses {
            turn
        } else {
            -turn
        }
    }

    fn is_going_astern(&self, motion: &Motion) -> bool {
        matches!(self.phase, Phase::InIrons(_))
            && self.headway(motion) < 0.0
            && self.seconds_pulled_up < PULLED_UP
    }

    /// The rudder in degrees that makes `turn`.
    pub fn rudder(&self, turn: f64, motion: &Motion) -> f64 {
        let rudder = (1.3 * turn - 0.5 * motion.turn_rate).to_degrees();
        // Going astern, a rudder turns the boat the other way.
        rudder.clamp(-FULL_RUDDER, FULL_RUDDER)
            * if self.is_going_astern(motion) {
                -1.0
            } else {
                1.0
            }
    }

    /// Through the water, as far as that is known.
    fn headway(&self, motion: &Motion) -> f64 {
        (motion.velocity - self.set).dot(motion.axes.forward())
    }

    /// There is no log, but a boat that lies head to wind for long is going astern.
    fn learn_set(&mut self, is_head_to_wind: bool, motion: &Motion) {
        self.seconds_head_to_wind = if is_head_to_wind {
            self.seconds_head_to_wind + TICK
        } else {
            0.0
        };
        if self.seconds_head_to_wind > LONGEST_TACK {
            let unexplained = (self.headway(motion) + STEERAGE_WAY).max(0.0);
            self.set += motion.axes.forward() * unexplained * TICK;
        }
        self.set *= 1.0 - TICK / SET_MEMORY;
    }

    fn plan_turn(
        &self,
        error: f64,
        off_wind: f64,
        headway: f64,
        prefers_gybe: bool,
        context: Context<'_>,
    ) -> Phase {
        let luffing_way = -off_wind.signum();
        let is_tack =
            |way: f64| way == luffing_way && turn_by_way(error, way).abs() > off_wind.abs();
        let waited = match self.phase {
            Phase::GatheringWay(seconds) => seconds,
            _ => 0.0,
        };
        let is_too_slow = headway < (0.22 * context.motion.wind.speed()).clamp(0.55, 1.3);
        let shuns_tack = prefers_gybe || self.missed_stays > 0 || waited > PATIENCE;
        let mut way = error.signum();
        if is_tack(way) && shuns_tack {
            way = -way;
        }
        let room = |way: f64| room_in_turn(turn_by_way(error, way), context);
        // A boat that keeps missing stays drifts further than any gybe would take it.
        let is_cramped = match self.missed_stays {
            0 => room(way) < TURNING_ROOM,
            1 => (0.0..TURNING_ROOM / 4.0).contains(&room(way)),
            _ => false,
        };
        if is_cramped && room(-way) > room(way) + 1.0 {
            way = -way;
        }
        if !(is_tack(way) && is_too_slow) {
            return Phase::Turning(way);
        }
        let motion = context.motion;
        let ahead = motion.position + motion.axes.forward() * 2.0 * context.profile.turning_radius;
        if context.area.margin(ahead) > TURNING_ROOM.min(context.margin) && waited <= PATIENCE {
            Phase::GatheringWay(waited + TICK)
        } else if room(-way) > TURNING_ROOM / 2.0 || context.margin < 0.0 {
            Phase::Turning(-way)
        } else {
            Phase::Turning(way)
        }
    }
}

/// The turn that makes up `error` going the given way round.
fn turn_by_way(error: f64, way: f64) -> f64 {
    if error * way < 0.0 {
        error + way * TAU
    } else {
        error
    }
}

/// The least margin on a turn through `angle` radians.
fn room_in_turn(angle: f64, context: Context<'_>) -> f64 {
    let (motion, radius) = (context.motion, context.profile.turning_radius);
    if context.margin > 3.0 * radius + TURNING_ROOM {
        return f64::INFINITY;
    }
    let inward = motion.heading.turned(angle.signum() * PI / 2.0);
    // The boat runs on while the rudder goes over.
    let centre = motion.position + motion.velocity * 0.7 + inward.unit() * radius;
    let on_arc = |step: i32| centre - inward.turned(angle * f64::from(step) / 8.0).unit() * radius;
    let margins = (1..=8).map(|step| context.area.margin(on_arc(step)));
    margins.fold(f64::INFINITY, f64::min)
}
