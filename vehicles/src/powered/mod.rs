//! What powered vehicles share: measuring the current, and choosing a speed and a crab angle in it.

mod autopilot;
mod current;
mod sideslip;

use missionc_geometry::Point;

use crate::guidance::{point_ahead, would_orbit};
use crate::{Context, Cruise, Leg, Profile};
pub(crate) use autopilot::AutopilotSteering;
pub(crate) use current::Current;

/// Metres ahead on the line to steer for.
const LOOKAHEAD: f64 = 6.0;
pub(crate) const SURVEY_LOOKAHEAD: f64 = 3.0;
const LOOSE_LOOKAHEAD: f64 = 40.0;

/// The speeds that are tried for the cheapest. They lie closest at the slow end, where the cost changes fastest.
const SPEEDS_TRIED: u32 = 40;
/// On the way home: the least share of the top speed through the water, for steerage; and the
/// share of full power that time is taken to be worth, since the tide and the weather may turn.
const LEAST_HOMEWARD_SPEED: f64 = 0.4;
const WORTH_OF_TIME: f64 = 0.1;
const HOMEWARD_SPEEDS_TRIED: u32 = 6;

/// The direction to make good so as to join a leg and follow it.
pub(crate) fn course_along(leg: Leg, context: Context<'_>) -> Point {
    let lookahead = match context.settings.cruise_speed {
        _ if leg.is_survey() => SURVEY_LOOKAHEAD,
        // Steering is much of what a slow boat spends, so it steers loosely where there is room.
        Cruise::Economy => {
            (context.margin - context.profile.clearance).clamp(LOOKAHEAD, LOOSE_LOOKAHEAD)
        }
        _ => LOOKAHEAD,
    };
    // A hull that answers slowly for its speed would weave about a point so near.
    let response = context.profile.response_distance;
    let lookahead = lookahead.max(response * if leg.is_survey() { 1.3 } else { 2.6 });
    let position = context.motion.position;
    (point_ahead(leg.line, position, lookahead) - position)
        .try_normalize()
        .unwrap_or_else(|| leg.line.direction())
}

/// The share of its top speed that a boat with a turning circle keeps in a turn.
pub(crate) const WAY_IN_A_TURN: f64 = 0.3;

/// The turn to make for `error` radians. A boat runs on while its target is inside its turning circle.
pub(crate) fn turn_without_orbiting(error: f64, track: GroundTrack, context: Context<'_>) -> f64 {
    match track {
        GroundTrack::Leg {
            to_end: Some(to_end),
            ..
        } if would_orbit(to_end, context) => 0.0,
        _ => error,
    }
}

/// What path following asks of a powered vehicle. Speeds are in m/s over the ground, and courses are unit vectors.
#[derive(Clone, Copy)]
pub(crate) enum GroundTrack {
    /// Go at the mission's cruising speed, or slower where the approach to the leg's end asks for that.
    Leg {
        course: Point,
        cruise: f64,
        approach: f64,
        /// From the vehicle to the leg's end, unless it is the line that matters.
        to_end: Option<Point>,
    },
    Course {
        course: Point,
        speed: f64,
    },
    /// Move back to a station's centre. One that has not strayed needs only to stem the wind and the current.
    Station {
        velocity: Point,
        has_strayed: bool,
    },
}

/// A way of driving a vehicle steadily. `set` is the velocity that current and wind add.
pub(crate) trait Propulsion {
    /// Through the water, in m/s.
    fn top_speed(&self) -> f64;

    /// Watts from the battery at a speed through the water.
    fn power_at(&self, water_speed: f64) -> f64;

    /// Fills in what a profile says of its speed and power.
    fn describe(&self, profile: &mut Profile) {
        (profile.top_speed, profile.resting_power) = (self.top_speed(), self.power_at(0.0));
        profile.thrust_power = self.power_at(self.top_speed()) - profile.resting_power;
    }

    /// The speed over ground at which to go home along `course`.
    fn homeward_speed(&self, course: Point, set: Point) -> f64 {
        let (top, drifting) = (self.top_speed(), set.dot(course));
        let costed = (0..=HOMEWARD_SPEEDS_TRIED).filter_map(|step| {
            let across = set.perp_dot(course);
            let ahead = (top * top - across * across).sqrt()
                * (1.0
                    - (1.0 - LEAST_HOMEWARD_SPEED) * f64::from(step)
                        / f64::from(HOMEWARD_SPEEDS_TRIED));
            let (through_water, speed) = (Point::new(ahead, across).length(), drifting + ahead);
            // Full thrust is asked for outright, so that an error in the current cannot hold it back.
            let asked = if step == 0 { drifting + top } else { speed };
            (speed > self.creep()).then(|| {
                (
                    (self.power_at(through_water) + WORTH_OF_TIME * self.power_at(top)) / speed,
                    asked,
                )
            })
        });
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(top, |(_, speed)| speed)
    }

    /// The speed through the water at which it draws so many watts.
    fn speed_at(&self, watts: f64) -> f64 {
        let (slower, _) = (0..20).fold(
            (0.0, self.top_speed()),
            |(slower, faster): (f64, f64), _| {
                let middle = slower.midpoint(faster);
                if self.power_at(middle) < watts {
                    (middle, faster)
                } else {
                    (slower, middle)
                }
            },
        );
        slower
    }

    /// A speed over ground below this is no way made at all.
    fn creep(&self) -> f64 {
        (self.top_speed() / 6.0).min(0.1)
    }

    /// The speed over ground to ask for along `course`.
    fn cruise_speed(&self, cruise: Cruise, course: Point, set: Point) -> f64 {
        let fastest = set.dot(course) + self.top_speed();
        match cruise {
            Cruise::Max => fastest,
            Cruise::Speed(speed) => speed,
            Cruise::Home => self.homeward_speed(course, set),
            Cruise::Economy => {
                self.cheapest(set.dot(course), |speed| (course * speed - set).length())
            }
        }
    }

    /// The speed over ground with the least energy a metre, given the speed that drifting
    /// would make, and the speed in still water that takes as much thrust as each other.
    fn cheapest(&self, drifting: f64, effort: impl Fn(f64) -> f64) -> f64 {
        // Holding back against a current that helps can only cost more.
        let (slowest, fastest) = (drifting.max(0.0), drifting + self.top_speed());
        let span = (fastest - slowest).max(self.creep());
        let first = u32::from(slowest < self.creep() / 2.0);
        let speeds = (first..=SPEEDS_TRIED)
            .map(|step| slowest + span * (f64::from(step) / f64::from(SPEEDS_TRIED)).powi(2));
        let costed = speeds.map(|speed| (self.power_at(effort(speed)) / speed, speed));
        costed
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(fastest, |(_, speed)| speed)
    }

    /// The velocity through the water that makes good `course`, at `speed` or as near as it can.
    fn crab(&self, course: Point, speed: f64, set: Point) -> Point {
        let top = self.top_speed();
        // Some thrust is always kept for going ahead, even in a cross set that cannot be held.
        let across = (-set.reject_from_normalized(course)).clamp_length_max(0.95 * top);
        let spare = (top * top - across.length_squared()).sqrt();
        across + course * (speed - set.dot(course)).max(-spare).min(spare)
    }

    /// The Wh that so many metres along `course` take.
    fn energy_for(&self, metres: f64, cruise: Cruise, course: Point, set: Point) -> f64 {
        let through_water = self.crab(course, self.cruise_speed(cruise, course, set), set);
        let least = match cruise {
            Cruise::Speed(asked) => self.creep().min(asked),
            _ => self.creep(),
        };
        let made_good = (through_water + set).dot(course).max(least);
        self.power_at(through_water.length()) * metres / made_good / 3600.0
    }
}
