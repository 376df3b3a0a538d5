//! Says when the navigator has set a fix aside.

use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct WildFixMonitor;

impl Monitor for WildFixMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "wild_fix",
        meaning: "the position jumped; not believing it yet",
        figures: &[Figure("jump_m", "by {} m")],
        recovery: None,
        when: "A GPS fix jumps.",
        response: "The vehicle steers by its measured velocity, and believes the jump once it has lasted 4 s.",
    };

    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let navigator = tick.navigator;
        navigator
            .is_doubting()
            .then(|| Proposal::AlarmOnly.because([navigator.jump()]))
    }
}
