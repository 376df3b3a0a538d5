//! Goes home when the mission cannot go on.

use missionc_vehicles::TICK;
use missionc_vm::State;
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct FaultMonitor;

impl Monitor for FaultMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "fault",
        meaning: "the mission has a fault and is over",
        figures: &[
            Figure("mission_time_s", "after {} s"),
            Figure("line", "at line {}"),
        ],
        recovery: None,
        when: "The mission has a fault, such as a division by zero.",
        response: "The mission ends. The vehicle goes `home`, or keeps station if there is none.",
    };

    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        matches!(mission.machine.state(), State::Faulted(_)).then(|| {
            let seconds = mission.machine.registers().now() as f64 * TICK;
            Proposal::ReturnHome.because([Some(seconds), mission.line(tick)])
        })
    }
}
