//! Chooses a heading that can be sailed: when to beat, and when to go about.

use missionc_geometry::{Bearing, Point, Segment};
use serde::{Deserialize, Serialize};

use crate::guidance::point_ahead;
use crate::{Context, Leg, TICK};

/// Metres ahead on the line to steer for.
const LOOKAHEAD: f64 = 12.0;
const SURVEY_LOOKAHEAD: f64 = 5.0;
/// Radians past the layline before going about, so that the mark is fetched in spite of leeway.
const OVERSTAND: f64 = 0.14;
/// Seconds on a board before the corridor may end it, to regain speed.
const SHORTEST_BOARD: f64 = 8.0;
/// Metres that a board keeps from an edge, where it has that much.
const EDGE_ROOM: f64 = 6.0;

/// Plans the boards of a leg.
#[derive(Default, Serialize, Deserialize)]
pub struct Boards {
    /// The side of the wind that the boat is to point: 1 clockwise of it, -1 the other.
    side: f64,
    seconds_on_board: f64,
    /// The boat's smoothed speed to starboard, from leeway and current.
    sideslip: f64,
}

impl Boards {
    /// Starts afresh toward `target`, on the board that points nearer to it.
    pub fn begin(&mut self, target: Point, upwind: Bearing, context: Context<'_>) {
        let motion = context.motion;
        let off = upwind.turn_to(Bearing::of(target - motion.position));
        let is_favoured = off.abs() > 0.3;
        self.side = if is_favoured {
            off
        } else {
            upwind.turn_to(motion.heading)
        }
        .signum();
        self.seconds_on_board = 0.0;
    }

    /// The heading for this tick.
    pub fn heading(&mut self, leg: Leg, upwind: Bearing, context: Context<'_>) -> Bearing {
        let Context {
            motion, settings, ..
        } = context;
        self.seconds_on_board += TICK;
        if motion.turn_rate.abs() < 0.15 {
            let sideslip = motion.velocity.perp_dot(motion.axes.forward());
            self.sideslip += (sideslip - self.sideslip) * TICK / 3.0;
        }
        let course = Bearing::of(aim(leg, upwind, context) - motion.position);
        let is_other_board = upwind.turn_to(course) * self.side < 0.0;
        let crab = (self.sideslip / motion.velocity.length().max(0.8)).clamp(-0.5, 0.5);
        // The sideslip of this board says little about the other.
        let heading = if is_other_board {
            course
        } else {
            course.turned(-crab)
        };
        let off = upwind.turn_to(heading);
        if off.abs() >= settings.beating_angle + if is_other_board { OVERSTAND } else { 0.0 } {
            self.take_board(off.signum());
            return heading;
        }
        if self.must_go_about(leg.line, upwind, context) {
            self.take_board(-self.side);
        }
        upwind.turned(self.side * settings.beating_angle)
    }

    fn take_board(&mut self, side: f64) {
        if side != self.side {
            (self.side, self.seconds_on_board) = (side, 0.0);
        }
    }

    fn must_go_about(&self, line: Segment, upwind: Bearing, context: Context<'_>) -> bool {
        let Context {
            motion, settings, ..
        } = context;
        let board = |side: f64| upwind.turned(side * (settings.beating_angle + 0.1)).unit();
        let needed = 2.0 * context.profile.turning_radius + motion.velocity.length();
        let room = |side: f64| {
            let ahead = Segment::new(
                motion.position,
                motion.position + board(side) * 3.0 * needed,
            );
            if context.margin > 3.0 * needed + EDGE_ROOM || context.margin <= 0.0 {
                return ahead.length();
            }
            context
                .area
                .reach(ahead, EDGE_ROOM.min(0.9 * context.margin))
        };
        if room(self.side) < needed {
            return room(-self.side) > room(self.side) + context.profile.turning_radius;
        }
        let off_line = line.cross_track(motion.position);
        let outward = |side: f64| board(side).perp_dot(line.direction()) * off_line.signum();
        self.seconds_on_board > SHORTEST_BOARD
            && off_line.abs() > settings.corridor / 2.0 - context.profile.turning_radius
            && outward(self.side) > outward(-self.side).max(0.0)
            && room(-self.side) > 2.0 * needed
    }
}

/// On a beat the line is only the middle of the corridor, and the mark is what counts.
fn aim(leg: Leg, upwind: Bearing, context: Context<'_>) -> Point {
    let (position, line) = (context.motion.position, leg.line);
    let off_wind = upwind.turn_to(Bearing::of(line.direction())).abs();
    let is_beat = off_wind < context.settings.beating_angle + OVERSTAND;
    let room = EDGE_ROOM.min(0.9 * context.margin);
    if is_beat && !leg.is_survey() && context.area.is_clear(Segment::new(position, line.to), room) {
        return line.to;
    }
    point_ahead(
        line,
        position,
        if leg.is_survey() {
            SURVEY_LOOKAHEAD
        } else {
            LOOKAHEAD
        },
    )
}
