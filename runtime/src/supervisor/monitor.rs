//! What a monitor is given, and what it may answer.

use missionc_vehicles::{Guidance, Order};
use missionc_vm::Machine;

use super::{CauseInfo, Evidence};
use crate::manoeuvre::Manoeuvre;
use crate::tick_context::TickContext;

/// Watches for one kind of trouble. It only looks and proposes; the arbiter acts.
pub(super) trait Monitor {
    /// Its words, for alarms and for the manual.
    const CAUSE: CauseInfo;

    /// Whether it steers by a plan of its own, which must stand still while an earlier row has the vehicle.
    const WAITS_ITS_TURN: bool = false;

    /// Called once a tick. Its alarm is raised for as long as it finds something.
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding>;

    /// Its alarm has ended, and `manoeuvre` steers again.
    fn hand_back(_manoeuvre: &mut Manoeuvre, _tick: &TickContext<'_>) {}

    /// A pilot has moved the vehicle.
    fn forget_place(&mut self) {}
}

/// What the mission is doing.
#[derive(Clone, Copy)]
pub(crate) struct MissionView<'a> {
    pub machine: &'a Machine,
    pub guidance: &'a dyn Guidance,
    /// The order as it stands. Until the manoeuvre has given one, it is the last tick's.
    pub order: Order,
    /// Seconds since the manoeuvre last gained on its target.
    pub idle_seconds: f64,
}

impl MissionView<'_> {
    /// The source line of the action under way, as evidence.
    pub(super) fn line(&self, tick: &TickContext<'_>) -> Option<f64> {
        tick.plan
            .mission()
            .line(self.machine.place()?)
            .map(f64::from)
    }
}

/// Trouble that a monitor has found.
pub(super) struct Finding {
    pub evidence: Evidence,
    pub proposal: Proposal,
}

/// What a monitor wants done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Proposal {
    /// Nothing but raising the alarm.
    AlarmOnly,
    /// Stop driving the vehicle.
    Drift,
    /// Give this order in place of the mission's.
    Steer(Order),
    /// End the mission, and go home. The alarm then stays raised.
    ReturnHome,
}

impl Proposal {
    /// The finding with these numbers, in the order of the cause's figures.
    pub fn because<const N: usize>(self, numbers: [impl Into<Option<f64>>; N]) -> Finding {
        Finding {
            evidence: Evidence::new(numbers),
            proposal: self,
        }
    }
}
