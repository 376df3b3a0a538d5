//! What a dry run comes to.

use missionc_vm::Register;

/// How a dry run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The mission ran to its end.
    Finished,
    /// It is blocked for good, with no event enabled.
    Parked,
    /// It was still running when the time was up.
    TimeLimit,
    /// An hour passed without progress toward a target, or waiting to start or go on.
    Stalled,
    /// The battery failsafe ended it.
    Battery,
    /// The VM met a fault.
    Fault,
}

impl Outcome {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finished => "finished",
            Self::Parked => "parked",
            Self::TimeLimit => "time_limit",
            Self::Stalled => "stalled",
            Self::Battery => "battery",
            Self::Fault => "fault",
        }
    }
}

/// The totals of one run.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    /// How it ended.
    pub outcome: Outcome,
    /// The seed that it ran with.
    pub seed: u64,
    /// Simulated seconds.
    pub time: f64,
    /// Metres over ground.
    pub distance: f64,
    /// Joules drawn from the battery.
    pub energy: f64,
    /// Joules by the vehicle's own paper's model.
    pub propulsion_energy: f64,
    /// Per cent of the battery left.
    pub battery: f64,
    /// The waypoints reached, by index.
    pub arrivals: Vec<u16>,
    /// Times that the vehicle left safe water.
    pub breaches: u32,
    /// Times that it touched an obstacle, or that its tails touched.
    pub collisions: u32,
    /// Its least distance from an edge, if there is any edge.
    pub least_margin: Option<f64>,
    /// The counters and general registers that are not 0.
    pub registers: Vec<(Register, i32)>,
}

impl Summary {
    /// Whether nothing went wrong.
    pub fn is_ok(&self) -> bool {
        matches!(
            self.outcome,
            Outcome::Finished | Outcome::Parked | Outcome::TimeLimit
        ) && self.breaches == 0
            && self.collisions == 0
    }
}
