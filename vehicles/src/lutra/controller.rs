//! Sets the Lutra's thrusters for a turn and a speed. The gains follow from the hull's numbers.

use serde::{Deserialize, Serialize};

use super::Model;
use crate::powered::{GroundTrack, WAY_IN_A_TURN, turn_without_orbiting};
use crate::{Actuators, Context, Freedoms, Handling};

/// Radians a second of turn for each radian off the heading, for a hull that turns readily.
const HEADING_GAIN: f64 = 1.5;
/// The least error in radians that takes all the thrust. Less would waste it on noise.
const FULL_STEERING: f64 = 0.25;
/// In 1/s: how much faster than its own drag an error in the turn rate is closed.
const RATE_GAIN: f64 = 1.2;
/// The instability that the heading loop copes with unaided.
const MILD_INSTABILITY: f64 = 0.3;
/// Seconds in which a heavy hull is brought to its speed, and the most that its thrust is multiplied for that.
const SURGE_SECONDS: f64 = 1.0;
const MOST_SURGE_GAIN: f64 = 4.0;

/// A turn through so many radians clockwise, and then as much as is left of a speed through the water.
#[derive(Clone, Copy)]
pub(super) struct TurnAndSpeed {
    pub turn: f64,
    pub speed: f64,
}

/// What follows from the hull, worked out once.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Gains {
    heading: f64,
    surge: f64,
    /// The share of the hull's own moment that is cancelled.
    munk_share: f64,
}

impl Gains {
    pub fn new(hull: &Handling) -> Self {
        Self {
            heading: HEADING_GAIN
                .min(0.5 * (1.0 / hull.turn_lag + RATE_GAIN))
                .min(hull.turn_rate / FULL_STEERING),
            surge: (hull.surge_lag / SURGE_SECONDS - 1.0).clamp(0.0, MOST_SURGE_GAIN),
            munk_share: (1.0 - MILD_INSTABILITY / hull.instability.abs()).max(0.0),
        }
    }
}

/// `modelled` is the hull's motion through the water.
#[inline]
pub(super) fn thrusters(
    model: &Model,
    gains: Gains,
    wanted: TurnAndSpeed,
    track: GroundTrack,
    modelled: Freedoms,
    context: Context<'_>,
) -> Actuators {
    let Some(hull) = &context.profile.handling else {
        return Actuators::NEUTRAL;
    };
    let (mut error, mut speed, radius) =
        (wanted.turn, wanted.speed, context.profile.turning_radius);
    let full_moment = model.thrust * model.thruster_spacing;
    if radius > 0.0 {
        error = turn_without_orbiting(error, track, context);
        if wanted.turn.abs() > 0.3 {
            speed = speed.max(WAY_IN_A_TURN * hull.top_speed);
        }
    }
    let mut turn_rate = gains.heading * error;
    // The limits cost time to work out, and on a straight run a steady hull is within them.
    if error.abs() > 0.05 || hull.instability > 1.0 || radius > 0.0 {
        let on_its_circle = if radius > 0.0 {
            modelled.surge.abs() / radius
        } else {
            f64::INFINITY
        };
        let fastest = hull
            .fastest_turn(error, modelled.surge / hull.top_speed)
            .min(on_its_circle);
        turn_rate = turn_rate.max(-fastest).min(fastest);
        speed = speed.min(hull.speed_for_turn(error));
    }
    let mut moment =
        model.d33 * turn_rate + RATE_GAIN * model.m33 * (turn_rate - context.motion.turn_rate);
    if gains.munk_share > 0.0 {
        moment += gains.munk_share * (model.m22 - model.m11) * modelled.surge * modelled.sway;
    }
    // Near the heading the turn may take only part of the thrust, to keep way on.
    let least_share = if hull.instability > 1.0 { 1.0 } else { 0.3 };
    let most_turn = (least_share + error.abs()).min(if radius > 0.0 {
        1.0 - WAY_IN_A_TURN
    } else {
        1.0
    });
    let turn = (moment / full_moment).max(-most_turn).min(most_turn);
    if gains.surge > 0.0 {
        speed += gains.surge * (speed - modelled.surge);
    }
    let ahead = (speed.abs() / hull.top_speed)
        .min(1.0 - turn.abs())
        .copysign(speed);
    Actuators::new([ahead + turn, ahead - turn])
}
