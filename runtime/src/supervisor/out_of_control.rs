//! Cuts the motors of a vehicle that is far livelier than its profile says.
//!
//! Guidance at the actuators' level is tuned to the profile. On a boat with several
//! times the power it swings from lock to lock at speed, and can leave any area.

use missionc_vehicles::{Capability, ControlLevel};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::manoeuvre::Manoeuvre;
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
pub(super) struct OutOfControlMonitor {
    score: u32,
    ticks_left: u32,
    /// The speed and the degrees a second that brought the verdict.
    seen: (f64, f64),
}

impl Monitor for OutOfControlMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "out_of_control",
        meaning: "far faster than this kind of vehicle can go, and swerving; drifting for a minute",
        figures: &[
            Figure("speed_m_s", "{} m/s"),
            Figure("turn_rate_deg_s", "turning at {}°/s"),
            Figure("top_speed_m_s", "the profile's top speed is {} m/s"),
        ],
        recovery: None,
        when: "At `actuators` level, a powered vehicle swerves at over 70°/s, at over 2.5 m/s and twice its top speed. The boat is not the one in the profile.",
        response: "The vehicle drifts for a minute.",
    };

    #[inline]
    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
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
            self.seen = (tick.speed(), motion.turn_rate.abs().to_degrees());
        }
        (self.ticks_left > 0)
            .then(|| Proposal::Drift.because([self.seen.0, self.seen.1, profile.top_speed]))
    }

    fn hand_back(manoeuvre: &mut Manoeuvre, _: &TickContext<'_>) {
        manoeuvre.resume();
    }
}
