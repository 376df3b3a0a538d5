//! Says when the vehicle does not gain on its target.

use missionc_channels::Channel;
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::status_registers;
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct StallMonitor;

impl Monitor for StallMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "stall",
        meaning: "no progress toward the target; still trying",
        figures: &[
            Figure("no_progress_s", "for {} s"),
            Figure("target_distance_m", "the target is {} m away"),
        ],
        recovery: Some("the stall is over"),
        when: "The vehicle has made no progress for `stall_timeout`.",
        response: "The vehicle keeps trying. A mission can act on `no_progress`.",
    };

    #[inline]
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        (mission.idle_seconds >= tick.settings.stall_timeout).then(|| {
            let distance =
                status_registers::read(mission.machine.registers(), Channel::TargetDistance);
            Proposal::AlarmOnly.because([Some(mission.idle_seconds), distance])
        })
    }
}
