//! Says when a sailing vehicle's wind sensor is stuck. It then goes on sending, so it is never stale.

use missionc_geometry::{Bearing, wrap_angle};
use missionc_vehicles::{Capability, TICK};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

const LOOK_TICKS: u32 = 10;
/// The seconds for which a reading must have been impossible.
const PATIENCE: f64 = 45.0;
/// Metres a second: of wind that is none, and of wind that turns any vane.
const CALM: f64 = 0.1;
const BREEZE: f64 = 1.5;
/// Radians of heel, and m/s over the ground, that only a wind gives.
const HEELED: f64 = 0.15;
const SAILING: f64 = 1.2;
const CONTRADICTIONS: u32 = 3;
/// A turn through so many radians changes both the speed and the angle of the apparent wind.
const SWING: f64 = 1.2;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct WindSensorMonitor {
    ticks: u32,
    /// For how long the sensor has read a calm, and in how many looks the boat has shown otherwise.
    seconds_of_calm: f64,
    contradictions: u32,
    speed: Unchanged,
    angle: Unchanged,
    stuck_for: Option<f64>,
}

/// For how long a reading has kept its value, and how far the vehicle has turned meanwhile.
#[derive(Default, Serialize, Deserialize)]
struct Unchanged {
    value: f64,
    heading: Bearing,
    swing: f64,
    seconds: f64,
}

impl Unchanged {
    /// Gives the seconds for which it has been stuck.
    fn observe(&mut self, value: f64, has_changed: bool, heading: Bearing) -> f64 {
        if has_changed {
            *self = Self {
                value,
                heading,
                ..Self::default()
            };
        }
        self.seconds += f64::from(LOOK_TICKS) * TICK;
        self.swing = self.swing.max(self.heading.turn_to(heading).abs());
        if self.swing > SWING {
            self.seconds
        } else {
            0.0
        }
    }
}

impl Monitor for WindSensorMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "wind_sensor",
        meaning: "the wind sensor seems stuck; the wind is not known",
        figures: &[
            Figure("stuck_s", "for {} s"),
            Figure("apparent_wind_m_s", "it reads {} m/s"),
            Figure("speed_m_s", "the boat makes {} m/s"),
            Figure("heel_deg", "and heels {}°"),
        ],
        recovery: Some("the wind sensor moves again"),
        when: "For 45 s a sailboat's wind sensor reads a calm while the boat heels or sails fast, or keeps its speed or its angle through a wide turn.",
        response: "The mission goes on. Do not trust `wind_speed` and `wind_from`, or an event that waits for them.",
    };

    #[inline]
    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        // An instrument may speak only once a second, so a look waits for its next reading.
        self.ticks = self.ticks.saturating_add(1);
        if self.ticks >= LOOK_TICKS
            && tick.readings.wind.is_some()
            && tick.profile().can(Capability::Sails)
        {
            self.ticks = 0;
            self.look(tick);
        }
        let motion = &tick.navigator.motion;
        self.stuck_for.map(|seconds| {
            Proposal::AlarmOnly.because([
                seconds,
                self.speed.value,
                tick.speed(),
                motion.roll.abs().to_degrees(),
            ])
        })
    }
}

impl WindSensorMonitor {
    fn look(&mut self, tick: &TickContext<'_>) {
        let motion = &tick.navigator.motion;
        let (speed, angle) = (motion.apparent_wind.speed(), motion.apparent_wind.angle());
        // Steered by such a reading the boat soon stops, so the first few looks must count for good.
        let is_sailing = motion.roll.abs() > HEELED || tick.speed() > SAILING;
        (self.seconds_of_calm, self.contradictions) = match speed < CALM {
            true => (
                self.seconds_of_calm + f64::from(LOOK_TICKS) * TICK,
                self.contradictions.saturating_add(is_sailing.into()),
            ),
            false => (0.0, 0),
        };
        let false_calm = if self.contradictions >= CONTRADICTIONS {
            self.seconds_of_calm
        } else {
            0.0
        };
        let (is_breezy, is_moving) = (speed > BREEZE, tick.speed() > SAILING / 2.0);
        let stuck_speed = self.speed.observe(
            speed,
            !is_moving || !is_breezy || (speed - self.speed.value).abs() > 0.005,
            motion.heading,
        );
        let stuck_angle = self.angle.observe(
            angle,
            !is_breezy || wrap_angle(angle - self.angle.value).abs() > 0.005,
            motion.heading,
        );
        self.stuck_for =
            Some(false_calm.max(stuck_speed).max(stuck_angle)).filter(|&it| it >= PATIENCE);
    }
}
