//! Says when the vehicle should stop, and its autopilot has no throttle.

use missionc_vehicles::{Capability, DesiredPath};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct CannotStopMonitor;

impl Monitor for CannotStopMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "cannot_stop",
        meaning: "the vehicle should stop, and this autopilot has no way to",
        figures: &[Figure("speed_m_s", "moving at {} m/s")],
        recovery: None,
        when: "The vehicle should drift, and it is steered over NMEA, which has no throttle.",
        response: "No course is sent. The autopilot keeps its last one.",
    };

    #[inline]
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let should_stop = || match mission.order.path {
            DesiredPath::Drift => true,
            // A sailboat keeps steerage way, whatever speed is asked.
            DesiredPath::Course { speed, .. } => {
                speed <= 0.0 && tick.profile().can(Capability::Powered)
            }
            _ => false,
        };
        (!tick.level.can_stop() && should_stop())
            .then(|| Proposal::AlarmOnly.because([tick.speed()]))
    }
}
