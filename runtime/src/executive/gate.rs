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
/// Ticks for which it must look right. A receiver may begin with the last place that it knew.
const TRUST_TICKS: u32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Gate {
    Idle,
    /// Told to go, and waiting for what that needs.
    Starting,
    /// Restored from a checkpoint, and waiting to see where the vehicle is.
    Restored(Trial),
    /// Restored in the wrong place. This lasts, so that nothing starts in the
    /// hands of someone who carries the vehicle back to the water.
    Barred(Doubt),
    Open,
}

/// How the case for going on after a restart stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Trial {
    /// The metres that the vehicle may have drifted.
    within: f64,
    /// A pilot had it, who may since have taken it ashore.
    pub was_manual: bool,
    doubt: Option<Doubt>,
    doubted_ticks: u32,
    trusted_ticks: u32,
}

impl Trial {
    pub fn new(within: f64, was_manual: bool) -> Self {
        Self {
            within,
            was_manual,
            ..Self::default()
        }
    }
}

/// Why a vehicle may be on a workbench. Checkpoints hold the order of the variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Doubt {
    /// It is outside the safe area.
    Outside,
    /// It is further from the checkpoint than it could have drifted.
    Moved,
    /// A pilot had it, and has it no longer.
    Piloted,
    /// It was paused, as for being lifted out, and then the computer was switched off.
    SwitchedOff,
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
    /// The operator's word, after a restart.
    Resume(Doubt),
}

impl fmt::Display for Awaited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fix => f.write_str("a position"),
            Self::SafeWater => f.write_str("a position inside the safe area"),
            Self::Sensor(status) => write!(f, "a reading of `{}`", status.info().name),
            Self::Autopilot => f.write_str("the autopilot"),
            Self::Resume(doubt) => {
                f.write_str("`resume`, since after a restart the vehicle ")?;
                f.write_str(match doubt {
                    Doubt::Outside => "was outside the safe area",
                    Doubt::Moved => "was far from where it had been",
                    Doubt::Piloted => "was no longer in the hands of the pilot who had it",
                    Doubt::SwitchedOff => "had been switched off in a pause",
                })
            }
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
            Gate::Barred(doubt) => return Some(Awaited::Resume(doubt)),
            _ if mind.navigator.is_lost() => return Some(Awaited::Fix),
            Gate::Restored(trial) => {
                return Some(trial.doubt.map_or(Awaited::Fix, Awaited::Resume));
            }
            Gate::Starting if is_fresh && !self.is_in_safe_water() => {
                return Some(Awaited::SafeWater);
            }
            Gate::Starting => {}
        }
        // A restored mission has its registers' last readings, and only guidance has none.
        let is_missing = |&&status: &&Status| {
            let steers_by_it = matches!(
                status,
                Status::Heading | Status::WindSpeed | Status::Altitude
            );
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
        let (is_safe, mind) = (self.is_in_safe_water(), &mut self.mind);
        let Gate::Restored(trial) = &mut mind.gate else {
            return;
        };
        let navigator = &mind.navigator;
        let is_near = (navigator.fix.zip(mind.last_known))
            .is_some_and(|(here, there)| here.distance_to(there) <= trial.within);
        trial.doubt = match trial.was_manual {
            _ if !is_safe => Some(Doubt::Outside),
            // A pilot who still has the vehicle accounts for it, and their handing back resumes.
            true => (mind.helm != Helm::Pilot).then_some(Doubt::Piloted),
            false => (!is_near).then_some(Doubt::Moved),
        };
        let is_trusted = trial.doubt.is_none() && !navigator.is_doubting();
        trial.trusted_ticks = if is_trusted {
            trial.trusted_ticks.saturating_add(1)
        } else {
            0
        };
        trial.doubted_ticks = trial
            .doubted_ticks
            .saturating_add(trial.doubt.is_some().into());
        mind.gate = match trial.doubt {
            None if trial.trusted_ticks > TRUST_TICKS && navigator.fix_age() == 0.0 => {
                Gate::Starting
            }
            Some(_) if trial.doubted_ticks > DOUBT_TICKS && mind.run.is_over() => Gate::Idle,
            Some(doubt) if trial.doubted_ticks > DOUBT_TICKS => Gate::Barred(doubt),
            _ => return,
        };
    }

    fn is_in_safe_water(&self) -> bool {
        self.plan
            .area()
            .contains(self.mind.navigator.motion.position)
    }
}
