//! Cuts the motors of a vehicle that is far livelier than its profile says.
//!
//! Guidance at the actuators' level is tuned to the profile. On a boat with several
//! times the power it swings from lock to lock at speed, and can leave any area.

use missionc_vehicles::{Capability, ControlLevel};
use serde::{Deserialize, Serialize};

use crate::tick_context::TickContext;

/// Both must be passed at once. A current explains only the speed, and waves only the turn.
const SPEED_FACTOR: f64 = 2.0;
const LEAST_SPEED: f64 = 2.5;
const RADIANS_A_SECOND: f64 = 1.2;
/// Each such tick adds the first to a score and each other takes 1 off, up to the second.
const WILD_TICK: u32 = 10;
const VERDICT: u32 = 50;
/// It then drifts for this long. Trying again means that a false alarm loses no boat.
const DRIFT_TICKS: u32 = 600;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct RunawayWatch {
    score: u32,
    ticks_left: u32,
}

impl RunawayWatch {
    pub fn must_drift(&mut self, tick: &TickContext<'_>) -> bool {
        let (motion, profile) = (&tick.navigator.motion, tick.profile());
        let is_wild = motion.turn_rate.abs() > RADIANS_A_SECOND
            && motion.velocity.length() > LEAST_SPEED.max(SPEED_FACTOR * profile.top_speed)
            && tick.level == ControlLevel::Actuators
            && profile.can(Capability::Powered);
        self.score = if is_wild {
            self.score.saturating_add(WILD_TICK)
        } else {
            self.score.saturating_sub(1)
        };
        self.ticks_left = self.ticks_left.saturating_sub(1);
        if self.score >= VERDICT {
            (self.score, self.ticks_left) = (0, DRIFT_TICKS);
        }
        self.ticks_left > 0
    }
}
