//! When a mission may start, and when it may go on by itself after a restart.

use std::fmt;

use missionc_vehicles::Helm;
use missionc_vm::{State as MachineState, Status};
use serde::{Deserialize, Serialize};

use super::Executive;
use crate::Event;

/// Ticks for which a position must look wrong before only the operator can
/// resume. A receiver's first fixes are often poor.
const DOUBT_TICKS: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Gate {
    Idle,
    /// Told to go, and waiting for what that needs.
    Starting,
    /// Restored from a checkpoint, and waiting to see where the vehicle is.
    Restored {
        /// The metres that it may have drifted.
        within: f64,
        /// A pilot had it, who may since have taken it ashore.
        was_manual: bool,
        doubted_ticks: u32,
    },
    /// Restored in the wrong place. This lasts, so that nothing starts in the
    /// hands of someone who carries the vehicle back to the water.
    Barred,
    Open,
}

/// What a mission needs before it starts or goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    /// A position.
    Fix,
    /// A position inside the safe area.
    SafeWater,
    /// A first reading of a sensor that the mission or the vehicle uses.
    Sensor(Status),
    /// An autopilot that is ready and follows.
    Autopilot,
    /// The operator's word, since the vehicle is not where a restart left it.
    Resume,
}

impl fmt::Display for Awaited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fix => f.write_str("a position"),
            Self::SafeWater => f.write_str("a position inside the safe area"),
            Self::Sensor(status) => write!(f, "a reading of `{}`", status.info().name),
            Self::Autopilot => f.write_str("the autopilot"),
            Self::Resume => f.write_str(
                "`resume`, since after a restart the vehicle is outside the safe area, \
                 far from where it was, or was last in a pilot's hands",
            ),
        }
    }
}

impl Executive {
    /// What keeps the mission from starting or going on.
    pub fn awaited(&self) -> Option<Awaited> {
        let mind = &self.mind;
        let is_fresh = mind.run.machine.state() == MachineState::Ready;
        match mind.gate {
            Gate::Idle | Gate::Open => return None,
            Gate::Barred => return Some(Awaited::Resume),
            _ if mind.navigator.is_lost() => return Some(Awaited::Fix),
            Gate::Restored { .. } => return Some(Awaited::Resume),
            Gate::Starting if is_fresh && !self.is_in_safe_water() => {
                return Some(Awaited::SafeWater);
            }
            Gate::Starting => {}
        }
        // A restored mission has its registers' last readings, and only guidance has none.
        let is_missing = |&&status: &&Status| {
            let steers_by_it = matches!(status, Status::Heading | Status::WindSpeed);
            (is_fresh || steers_by_it) && !mind.sensors.has_read(status)
        };
        let unread = self.needed.iter().find(is_missing).copied();
        (unread.map(Awaited::Sensor)).or((mind.helm != Helm::Ours).then_some(Awaited::Autopilot))
    }

    /// Opens the gate if it can, and otherwise says what is missing.
    pub(super) fn pass_gate(&mut self, report: &mut dyn FnMut(Event)) -> Option<Awaited> {
        if !self.mind.navigator.is_lost() {
            self.judge_restart();
        }
        let (awaited, mind) = (self.awaited(), &mut self.mind);
        if mind.gate == Gate::Starting && awaited.is_none() {
            mind.gate = Gate::Open;
            if mind.run.machine.state() != MachineState::Ready {
                report(Event::Resume);
            }
        }
        if matches!(mind.gate, Gate::Starting | Gate::Open) {
            mind.last_known = mind.navigator.fix.or(mind.last_known);
        }
        awaited
    }

    fn judge_restart(&mut self) {
        let Gate::Restored {
            within,
            was_manual,
            doubted_ticks,
        } = self.mind.gate
        else {
            return;
        };
        let (is_safe, mind) = (self.is_in_safe_water(), &mut self.mind);
        let is_near = (mind.navigator.fix.zip(mind.last_known))
            .is_some_and(|(here, there)| here.distance_to(there) <= within);
        // A pilot who still has the vehicle accounts for it, and their handing back resumes.
        let is_accounted_for = if was_manual {
            mind.helm == Helm::Pilot
        } else {
            is_near
        };
        mind.gate = if is_safe && is_accounted_for {
            Gate::Starting
        } else if doubted_ticks < DOUBT_TICKS {
            Gate::Restored {
                within,
                was_manual,
                doubted_ticks: doubted_ticks + 1,
            }
        } else if mind.run.is_over() {
            Gate::Idle
        } else {
            Gate::Barred
        };
    }

    fn is_in_safe_water(&self) -> bool {
        self.plan
            .area()
            .contains(self.mind.navigator.motion.position)
    }
}
