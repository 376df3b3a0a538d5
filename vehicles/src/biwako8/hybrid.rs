//! Our own control of BIWAKO-8: which stance to take, and where to point the hull for it.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use super::Model;
use super::model::Stance;
use crate::{Context, DesiredPath, Motion, Purpose, Shape, TICK};

/// Metres to go above which it folds, and below which it opens again.
const FOLD_BEYOND: f64 = 15.0;
const OPEN_WITHIN: f64 = 5.0;
/// Seconds that it stays open before folding again, so that it cannot chatter.
const LEAST_OPEN: f64 = 3.0;
/// Radians off its way at which it may fold. It comes round while still open, and so loses no ground.
const ALIGNED: f64 = 0.6;
/// The heading loop's frequency in radians a second, and the largest error that it acts on.
const FREQUENCY: f64 = 2.5;
const MOST_ERROR: f64 = 0.7;
/// Metres a second through the water, below which no heading is better than another.
const STILL: f64 = 0.08;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Hybrid {
    pub stance: Stance,
    seconds_open: f64,
    /// Whether it is bound far, and so turning to fold.
    is_on_passage: bool,
    /// The way that it last went through the water.
    way: Bearing,
}

impl Hybrid {
    pub fn choose_stance(&mut self, path: &DesiredPath, context: Context<'_>) {
        let (motion, settings) = (context.motion, context.settings);
        let is_folded = self.stance == Stance::Folded;
        let is_far = match path {
            DesiredPath::Leg(leg) if leg.purpose != Purpose::Arrival && is_folded => true,
            DesiredPath::Leg(leg) => {
                motion.position.distance(leg.line.to)
                    > if self.is_on_passage {
                        OPEN_WITHIN
                    } else {
                        FOLD_BEYOND
                    }
            }
            DesiredPath::Course { .. } => true,
            DesiredPath::Station { .. } | DesiredPath::Drift => false,
        };
        let was_on_passage = self.is_on_passage;
        self.is_on_passage =
            is_far && settings.shape == Shape::Auto && settings.hold_heading.is_none();
        self.seconds_open = if is_folded {
            0.0
        } else {
            self.seconds_open + TICK
        };
        let may_fold = is_folded
            || was_on_passage
                && self.seconds_open > LEAST_OPEN
                && motion.heading.turn_to(self.way).abs() < ALIGNED;
        self.stance = match path {
            _ if self.is_on_passage && may_fold => Stance::Folded,
            DesiredPath::Leg(_) | DesiredPath::Course { .. } if settings.shape == Shape::Auto => {
                Stance::Square
            }
            _ => Stance::Diagonal,
        };
    }

    /// The propeller speeds for a velocity through the water, while the shape is `shape`.
    pub fn propellers(
        &mut self,
        through_water: Point,
        shape: f64,
        model: &Model,
        context: Context<'_>,
    ) -> [f64; 4] {
        let (motion, speed) = (context.motion, through_water.length());
        if speed > STILL {
            self.way = Bearing::of(through_water);
        }
        let off = motion.heading.turn_to(self.way);
        let to_nearest = |offset: f64| (off - offset + FRAC_PI_4).rem_euclid(FRAC_PI_2) - FRAC_PI_4;
        let error = match (held_heading_error(context), self.stance) {
            (Some(error), _) => error,
            _ if self.is_on_passage => off,
            _ if speed <= STILL => 0.0,
            (_, Stance::Diagonal) => to_nearest(FRAC_PI_4),
            _ => to_nearest(0.0),
        };
        let mut force = motion.axes.to_body(through_water) * speed * model.drag(shape);
        if self.stance == Stance::Folded {
            force.x = force.x.max(0.0);
        }
        model.propellers_for(force, moment(error, model, motion), shape)
    }
}

/// The turn in radians to the heading that the mission holds, if it holds one.
pub(super) fn held_heading_error(context: Context<'_>) -> Option<f64> {
    let held = context
        .north
        .bearing_in_frame(context.settings.hold_heading?);
    Some(context.motion.heading.turn_to(held))
}

pub(super) fn moment(error: f64, model: &Model, motion: &Motion) -> f64 {
    model.inertia
        * FREQUENCY
        * (FREQUENCY * error.clamp(-MOST_ERROR, MOST_ERROR) - 1.2 * motion.turn_rate)
}
