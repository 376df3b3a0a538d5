//! When a mission may start, and when it may go on by itself after a restart.

use std::fmt;

use missionc_channels::Channel;
use missionc_vehicles::ControlAuthority;
use missionc_vm::State as MachineState;
use serde::{Deserialize, Serialize};

use super::Executive;
use crate::Event;

/// Ticks for which a position must look wrong before only the operator can
/// resume. A receiver's first fixes are often poor.
const DOUBT_TICKS: u32 = 100;
/// Ticks for which it must look right. A receiver may begin with the last place that it knew.
const TRUST_TICKS: u32 = 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum StartGate {
    Idle,
    /// Told to go, and waiting for what that needs.
    Starting,
    /// Restored from a checkpoint, and waiting to see where the vehicle is.
    Restored(ResumeCheck),
    /// Restored in the wrong place. This lasts, so that nothing starts in the
    /// hands of someone who carries the vehicle back to the water.
    Held(HoldReason),
    Open,
}

/// How the case for going on after a restart stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct ResumeCheck {
    /// The metres that the vehicle may have drifted.
    within: f64,
    /// A pilot had it, who may since have taken it ashore.
    pub was_manual: bool,
    reason: Option<HoldReason>,
    doubted_ticks: u32,
    trusted_ticks: u32,
}

impl ResumeCheck {
    pub fn new(within: f64, was_manual: bool) -> Self {
        Self {
            within,
            was_manual,
            ..Self::default()
        }
    }
}

/// Why a vehicle may be on a workbench.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum HoldReason {
    /// It is outside the safe area.
    Outside,
    /// It is further from the checkpoint than it could have drifted.
    Moved,
    /// A pilot had it, and has it no longer.
    Piloted,
    /// It was paused, as for being lifted out, and then the computer was switched off.
    SwitchedOff,
    /// It cannot store its state, so its checkpoint may be from before a `stop`.
    Unstored,
}

/// What a mission needs before it starts or goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaited {
    /// A position.
    Fix,
    /// A position inside the safe area.
    SafeWater,
    /// A first reading of a sensor that the mission or the vehicle uses.
    Sensor(Channel),
    /// An autopilot that is ready and follows.
    Autopilot,
    /// The operator's word, after a restart.
    Resume(HoldReason),
}

impl fmt::Display for Awaited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fix => f.write_str("a position"),
            Self::SafeWater => f.write_str("a position inside the safe area"),
            Self::Sensor(channel) => write!(f, "a reading of `{}`", channel.name()),
            Self::Autopilot => f.write_str("the autopilot"),
            Self::Resume(reason) => {
                f.write_str("`resume`, since after a restart the vehicle ")?;
                f.write_str(match reason {
                    HoldReason::Outside => "was outside the safe area",
                    HoldReason::Moved => "was far from where it had been",
                    HoldReason::Piloted => "was no longer in the hands of the pilot who had it",
                    HoldReason::SwitchedOff => "had been switched off in a pause",
                    HoldReason::Unstored => {
                        "could not store its state, so the mission may be one that was stopped"
                    }
                })
            }
        }
    }
}

impl Executive {
    /// What keeps the mission from starting or going on.
    pub fn awaited(&self) -> Option<Awaited> {
        let state = &self.state;
        let is_fresh = state.run.machine.state() == MachineState::Ready;
        match state.gate {
            StartGate::Idle | StartGate::Open => return None,
            StartGate::Held(reason) => return Some(Awaited::Resume(reason)),
            _ if state.navigator.is_lost() => return Some(Awaited::Fix),
            StartGate::Restored(check) => {
                return Some(check.reason.map_or(Awaited::Fix, Awaited::Resume));
            }
            StartGate::Starting if is_fresh && !self.is_in_safe_water() => {
                return Some(Awaited::SafeWater);
            }
            StartGate::Starting => {}
        }
        // A restored mission has its registers' last readings, and only guidance has none.
        let is_missing = |&&channel: &&Channel| {
            let steers_by_it = matches!(
                channel,
                Channel::Heading | Channel::WindSpeed | Channel::Altitude
            );
            (is_fresh || steers_by_it) && state.ages.age(channel).is_none()
        };
        let unread = self.needed.iter().find(is_missing).copied();
        (unread.map(Awaited::Sensor))
            .or((state.authority != ControlAuthority::Ours).then_some(Awaited::Autopilot))
    }

    /// Opens the gate if it can, and otherwise says what is missing.
    pub(super) fn pass_gate(&mut self, report: &mut dyn FnMut(Event)) -> Option<Awaited> {
        if matches!(self.state.gate, StartGate::Restored(_)) && !self.state.navigator.is_lost() {
            self.judge_restart();
        }
        let (awaited, state) = (self.awaited(), &mut self.state);
        if state.gate == StartGate::Starting && awaited.is_none() {
            state.gate = StartGate::Open;
            if state.run.machine.state() != MachineState::Ready {
                report(Event::Resume);
            }
        }
        if matches!(state.gate, StartGate::Starting | StartGate::Open) {
            state.last_known = state.navigator.fix.or(state.last_known);
        }
        awaited
    }

    fn judge_restart(&mut self) {
        let (is_safe, state) = (self.is_in_safe_water(), &mut self.state);
        let StartGate::Restored(check) = &mut state.gate else {
            return;
        };
        let navigator = &state.navigator;
        let is_near = (navigator.fix.zip(state.last_known))
            .is_some_and(|(here, there)| here.distance_to(there) <= check.within);
        check.reason = match check.was_manual {
            _ if !is_safe => Some(HoldReason::Outside),
            // A pilot who still has the vehicle accounts for it, and their handing back resumes.
            true => (state.authority != ControlAuthority::Pilot).then_some(HoldReason::Piloted),
            false => (!is_near).then_some(HoldReason::Moved),
        };
        let is_trusted = check.reason.is_none() && !navigator.is_doubting();
        check.trusted_ticks = if is_trusted {
            check.trusted_ticks.saturating_add(1)
        } else {
            0
        };
        check.doubted_ticks = check
            .doubted_ticks
            .saturating_add(check.reason.is_some().into());
        state.gate = match check.reason {
            None if check.trusted_ticks > TRUST_TICKS && navigator.fix_age() == 0.0 => {
                StartGate::Starting
            }
            Some(_) if check.doubted_ticks > DOUBT_TICKS && state.run.is_over() => StartGate::Idle,
            Some(reason) if check.doubted_ticks > DOUBT_TICKS => StartGate::Held(reason),
            _ => return,
        };
    }

    fn is_in_safe_water(&self) -> bool {
        self.plan
            .area()
            .contains(self.state.navigator.motion.position)
    }
}
