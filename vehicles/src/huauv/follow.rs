//! Follows a path: slows for its corners and its end, and crosses the surface upright.

use glam::DVec3;
use missionc_geometry::SafeArea;
use serde::{Deserialize, Serialize};

use super::control::{State, Wanted};
use super::costs::Speeds;
use super::model::{AFLOAT, AIRBORNE, VISCOUS};
use super::space::{closest, is_in_air};

/// Metres ahead on the path to make for, and from a corner at which the next edge takes over.
const LOOKAHEAD: f64 = 1.2;
const NEAR: f64 = 0.3;
/// Metres that it may drift from a place where it has no room to turn.
pub(super) const LOOSE: f64 = 1.2;
/// The m/s² that it plans to brake with in the air. In the water it sheds so many m/s for each metre.
const BRAKING: f64 = 1.5;
const COASTING: f64 = 0.45;
/// The m/s that it keeps through the sharpest corner, and at which it meets the water.
const CRAWL: f64 = 0.12;
const TOUCHDOWN: f64 = 0.5;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Follower {
    /// The start of the edge that it is on, and the points to come. One point alone is kept to.
    pub path: Vec<DVec3>,
    /// How far it may drift from the last.
    pub slack: f64,
    is_drifting: bool,
}

impl Follower {
    pub fn new(path: Vec<DVec3>) -> Self {
        Self {
            path,
            slack: NEAR,
            is_drifting: false,
        }
    }

    /// Comes to a stop as soon as it can.
    pub fn stopping(state: State) -> Self {
        let (position, level) = (state.position, state.velocity.with_z(0.0));
        let stop = if position.z > AFLOAT {
            (position + level * (0.3 + level.length() / 7.0)).with_z(position.z.max(AIRBORNE))
        } else {
            (position + level * 2.0).with_z(position.z.min(0.0))
        };
        Self {
            slack: LOOSE,
            ..Self::new(vec![stop])
        }
    }

    /// The points that it has yet to reach.
    pub fn ahead(&self) -> &[DVec3] {
        self.path.get(1..).unwrap_or_default()
    }

    pub fn wanted(&mut self, state: State, speeds: &Speeds, area: &SafeArea) -> Wanted {
        let position = state.position;
        let is_flying = position.z > AFLOAT;
        let near = NEAR
            + if is_flying {
                0.15 * state.velocity.length()
            } else {
                0.0
            };
        while let [from, to, ..] = *self.path
            && has_passed(from, to, position, near)
        {
            self.path.remove(0);
        }
        let (from, to, next) = match *self.path {
            [] => return Wanted::default(),
            [end] => return self.keep_to(end, state, speeds),
            [from, to] => (from, to, None),
            [from, to, next, ..] => (from, to, Some(next)),
        };
        let (along, on_path) = ((to - from).normalize_or_zero(), closest(from, to, position));
        let lookahead = if is_flying {
            LOOKAHEAD.max(0.7 * state.velocity.length())
        } else {
            LOOKAHEAD
        };
        let aim = on_path + along * lookahead.min(on_path.distance(to));
        let direction = (aim - position).normalize_or_zero();
        let cruise = speeds.along(direction, if is_flying { AIRBORNE } else { aim.z.min(0.0) });
        let straightness = next.map_or(0.0, |next| {
            (next - to).normalize_or_zero().dot(along).max(0.0)
        });
        let (through, to_go) = (CRAWL + cruise * straightness.powi(3), position.distance(to));
        let mut speed = cruise.min(if is_flying {
            (through * through + 2.0 * BRAKING * to_go)
                .sqrt()
                .min(through + 1.2 * to_go)
        } else {
            through + COASTING * to_go
        });
        if !is_flying && next.is_none() {
            // Nothing but drag can stop it.
            let level = direction.truncate().length().max(0.01);
            let lengths = (to_go * level / speeds.coasting).min(10.0);
            speed = speed.min(VISCOUS * (0.6 + libm::exp(lengths - 1.0)) / level);
        }
        if is_flying {
            // Slow enough toward an edge that the supervisor has no cause to step in.
            let edge = area.nearest_edge(position.truncate());
            let closing = -direction.truncate().dot(edge.inward);
            speed = speed.min(((edge.margin - speeds.berth) / 1.6).max(0.3) / closing.max(0.01));
        }
        let mut velocity = direction * speed;
        if is_flying != is_in_air(to) {
            // Whatever it is off the line by, a crossing goes on: it is the rotors that hold it there.
            let off_line = (to - position).truncate();
            velocity = (off_line * 0.4).clamp_length_max(0.3).extend(if is_flying {
                -speeds.descent
            } else {
                1.0
            });
        }
        if is_flying {
            velocity.z = velocity.z.max(-TOUCHDOWN - (position.z - AFLOAT) / 2.0);
        }
        let is_crossing_up = is_in_air(to) && !is_flying;
        Wanted {
            velocity,
            is_for_the_air: is_in_air(to),
            may_float: is_crossing_up || aim.z > -0.02,
            may_drift: is_crossing_up && position.z > -AIRBORNE,
        }
    }

    fn keep_to(&mut self, end: DVec3, state: State, speeds: &Speeds) -> Wanted {
        let offset = end - state.position;
        let strayed = offset.truncate().length();
        self.is_drifting = strayed < self.slack * if self.is_drifting { 1.0 } else { 0.5 };
        let velocity = if state.position.z > AFLOAT || is_in_air(end) {
            let climb = if is_in_air(end) {
                offset.z.clamp(-0.7, 1.0)
            } else {
                -TOUCHDOWN
            };
            (offset * 0.9).clamp_length_max(1.0).with_z(climb)
        } else {
            let closing = (offset.truncate() * 0.3).clamp_length_max(speeds.submerged.min(0.4));
            closing.extend((offset.z * 0.6).max(-speeds.sinking))
        };
        Wanted {
            velocity,
            is_for_the_air: is_in_air(end),
            may_float: end.z > -0.02,
            may_drift: self.is_drifting && speeds.is_still_water,
        }
    }
}

fn has_passed(from: DVec3, to: DVec3, position: DVec3, near: f64) -> bool {
    let is_in_its_medium = if is_in_air(to) {
        position.z > AIRBORNE / 2.0
    } else {
        position.z < AFLOAT
    };
    let is_abreast = (position - to).dot(to - from) >= 0.0 && position.distance(to) < 2.0 * near;
    is_in_its_medium && (position.distance(to) < near || is_abreast)
}
