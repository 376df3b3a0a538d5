//! Stops a vehicle that does not know where it is.

use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::manoeuvre::Manoeuvre;
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct PositionMonitor;

impl Monitor for PositionMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "position_lost",
        meaning: "no position; drifting until it is back",
        figures: &[Figure("fix_age_s", "the last fix was {} s ago")],
        recovery: Some("the position is back"),
        when: "No fix has been believed for 5 s. A dive is no loss.",
        response: "The vehicle stops its thrusters or looses its sails until the position is back. In the air it first lands. The mission's timers and events run on.",
    };

    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let navigator = tick.navigator;
        navigator
            .motion
            .is_lost
            .then(|| Proposal::Drift.because([navigator.fix_age()]))
    }

    fn hand_back(manoeuvre: &mut Manoeuvre, _: &TickContext<'_>) {
        manoeuvre.resume();
    }
}
