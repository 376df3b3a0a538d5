//! Says when the autopilot does not do as it is told.

use missionc_vehicles::{ControlAuthority, TICK};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

/// Ticks that an autopilot may take to change its mode.
const ENGAGING_TICKS: u32 = 15;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct AutopilotMonitor {
    ticks_unheeded: u32,
}

impl Monitor for AutopilotMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "autopilot",
        meaning: "the autopilot is silent or does not follow; still trying",
        figures: &[Figure("unheeded_s", "for {} s")],
        recovery: Some("the autopilot follows again"),
        when: "The autopilot is silent, is in a failsafe of its own, or does not follow.",
        response: "`missiond` keeps trying. The mission's timers run on.",
    };

    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        self.ticks_unheeded = match tick.readings.authority {
            ControlAuthority::Ours => 0,
            _ => self.ticks_unheeded.saturating_add(1),
        };
        (self.ticks_unheeded > ENGAGING_TICKS)
            .then(|| Proposal::AlarmOnly.because([f64::from(self.ticks_unheeded) * TICK]))
    }
}
