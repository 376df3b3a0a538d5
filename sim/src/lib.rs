//! The simulated world, and the dry run.
//!
//! A dry run drives the boat's own executive, with a plant and simulated sensors
//! where the autopilot would be. It is a pure function of plan, scenario and seed.

mod autopilot_model;
mod boat;
mod dry_run;
mod forecast;
mod heading_loop;
mod launch;
mod obstacles;
mod random;
pub mod scenario;
mod sensors;
mod stand_ins;
mod summary;
mod sweep;
mod tail_controller;
mod truth_monitor;
mod weather;

pub use autopilot_model::AutopilotModel;
pub use boat::{Boat, Sample};
pub use dry_run::{DryRun, Options, STALLED_AFTER, stalled_after};
pub use forecast::Forecast;
pub use scenario::Scenario;
pub use summary::{FirstFailure, Homecoming, Outcome, Summary, Trouble};
pub use sweep::{Bin, Cluster, Coverage, Failures, Shortfalls, Spread, Sweep};
pub use truth_monitor::TruthMonitor;

/// The first tick at or after `seconds`.
pub fn ticks(seconds: f64) -> u64 {
    (seconds * f64::from(missionc_vm::TICKS_A_SECOND) - 1e-6).ceil() as u64
}

/// The time of a tick. Dividing gives 0.3 where multiplying gives 0.30000000000000004.
pub fn seconds(ticks: u64) -> f64 {
    ticks as f64 / f64::from(missionc_vm::TICKS_A_SECOND)
}
