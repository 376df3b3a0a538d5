//! Says when the mission loops without waiting.

use missionc_vm::{State, limits};
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct BudgetMonitor;

impl Monitor for BudgetMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "budget",
        meaning: "the mission loops without waiting; its actions are not listed",
        figures: &[
            Figure("steps", "{} steps in one tick"),
            Figure("line", "at line {}"),
        ],
        recovery: None,
        when: "The mission uses a whole tick without waiting.",
        response: "The supervisor goes on. The mission's actions are left out of the trace.",
    };

    #[inline]
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let is_spinning =
            mission.machine.is_out_of_budget() && mission.machine.state() == State::Running;
        is_spinning.then(|| {
            Proposal::AlarmOnly.because([Some(limits::TICK_BUDGET.into()), mission.line(tick)])
        })
    }
}
