//! What stands behind the executive: an autopilot on its ports, or a simulated boat.

mod simulated;
mod wired;

use std::sync::Arc;

use missionc_autopilot::{Request, SavedLinkState, SetupCheck};
use missionc_formats::checkpoint::Pose;
use missionc_runtime::Plan;
use missionc_sim::TruthMonitor;
use missionc_vehicles::{Readings, Settings};
use missionc_vm::Register;

pub(crate) use simulated::Simulated;
pub(crate) use wired::Wired;

/// No method may block.
pub(crate) trait VehicleLink {
    /// This tick's readings. A scenario may `write` registers.
    fn read(&mut self, is_idle: bool, write: &mut dyn FnMut(Register, i32)) -> Readings;

    /// Ends the tick.
    fn send(&mut self, request: &Request);

    /// Has the tick judged, where the truth is known.
    fn judge(&mut self, _settings: &Settings) {}

    /// What has come of that, since the run or the runtime began.
    fn truth_monitor(&self) -> Option<&TruthMonitor> {
        None
    }

    /// Why this mission cannot be taken on board.
    fn objection(&self, _plan: &Plan) -> Option<String> {
        None
    }

    fn handle_mission(&mut self, _plan: &Arc<Plan>, _pose: Option<Pose>) {}

    fn handle_start(&mut self) {}

    fn recheck(&mut self) {}

    fn setup_check(&self) -> SetupCheck {
        SetupCheck::Fit
    }

    /// What is wrong now.
    fn troubles(&self) -> Vec<String> {
        Vec::new()
    }

    /// Those of them that may keep a demand from being obeyed.
    fn link_troubles(&self) -> Vec<String> {
        Vec::new()
    }

    /// What has happened since the last call.
    fn poll_notes(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// For a checkpoint.
    fn saved_state(&self) -> Option<SavedLinkState> {
        None
    }

    /// For a checkpoint.
    fn pose(&self) -> Option<Pose> {
        None
    }
}
