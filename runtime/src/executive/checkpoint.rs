//! Saving a run, and taking it up again.

use std::sync::Arc;

use missionc_channels::Channel;
use missionc_geometry::{Frame, Position};
use missionc_vehicles::{Choice, ControlAuthority, ControlLevel, Memory, Variable};
use missionc_vm::{Machine, RestoreError};
use serde::{Deserialize, Serialize};

use super::start_gate::ResumeCheck;
use super::{Executive, HoldReason, ReturnHome, StartGate};
use crate::actions::{Actions, SavedActions};
use crate::navigator::Navigator;
use crate::{Cause, Event, Plan};

/// What a run needs in order to go on after a restart: the mission's progress,
/// and nothing that can be measured or planned again.
///
/// The order of the fields is a stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {
    machine: Vec<u8>,
    variables: Vec<(u8, Choice)>,
    actions: SavedActions,
    return_home: Option<ReturnHome>,
    /// Of the frame that the actions' points are in.
    origin: Option<Position>,
    position: Option<Position>,
    is_idle: bool,
    held: Option<HoldReason>,
    is_paused: bool,
    is_manual: bool,
    has_cut_off: bool,
    has_background_programs: bool,
}

/// The rules for going on after a restart. Logs hold the order of the fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recovery {
    /// The metres that the vehicle may have drifted, and still go on by itself.
    pub within: f64,
    /// Whether to go on although a blocking program was cut off.
    pub goes_on_after_cut_off: bool,
    /// Whether the whole computer restarted, and not just the runtime.
    pub was_switched_off: bool,
}

impl Default for Recovery {
    fn default() -> Self {
        Self {
            within: 100.0,
            goes_on_after_cut_off: false,
            was_switched_off: true,
        }
    }
}

impl Executive {
    /// The run so far. Only the driver knows whether programs that no action waits for still run.
    pub fn checkpoint(&self, has_background_programs: bool) -> Checkpoint {
        let (state, run) = (&self.state, &self.state.run);
        let mut buffer = vec![0; Machine::SNAPSHOT_BYTES];
        let snapshot = Machine::save(&run.machine, self.plan.program(), &mut buffer);
        Checkpoint {
            machine: snapshot.unwrap_or_default().to_vec(),
            variables: state.settings.chosen().to_vec(),
            actions: run.actions.save(),
            return_home: run.return_home,
            origin: state.navigator.frame().map(Frame::origin),
            position: state.last_known,
            is_idle: state.gate == StartGate::Idle,
            held: match state.gate {
                StartGate::Held(reason) => Some(reason),
                _ => None,
            },
            is_paused: run.is_paused(),
            is_manual: match state.gate {
                StartGate::Restored(check) => check.was_manual,
                _ => state.authority == ControlAuthority::Pilot,
            },
            has_cut_off: run.has_cut_off,
            has_background_programs,
        }
    }

    /// Takes a run up again. Whatever programs it had started count as cut off.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn restore(
        plan: Arc<Plan>,
        level: ControlLevel,
        checkpoint: &Checkpoint,
        recovery: Recovery,
        report: &mut dyn FnMut(Event),
    ) -> Result<Self, RestoreError> {
        let mut executive = Self::at(plan, level, checkpoint)?;
        let state = &mut executive.state;
        state.gate = match checkpoint.held {
            _ if checkpoint.is_idle => StartGate::Idle,
            // That is how a day's work ends, and the next switching on may be on the quay.
            _ if recovery.was_switched_off && state.run.is_over() => StartGate::Idle,
            Some(reason) => StartGate::Held(reason),
            None if recovery.was_switched_off && checkpoint.is_paused => {
                StartGate::Held(HoldReason::SwitchedOff)
            }
            None => StartGate::Restored(ResumeCheck::new(recovery.within, checkpoint.is_manual)),
        };
        if state.gate == StartGate::Idle {
            return Ok(executive);
        }
        report(Event::Failsafe(Cause::Restart));
        let run = &mut state.run;
        let was_blocking = run.actions.collect_exits(|_| Some(-1));
        if was_blocking || checkpoint.has_background_programs {
            report(Event::Failsafe(Cause::CutOff));
            run.machine
                .registers_mut()
                .set_status(Channel::ExitStatus, -1);
            run.has_cut_off = true;
        }
        // A winch may be out, and only a mission that looks at the result can know.
        let is_handled = executive.plan.program().reads(Channel::ExitStatus);
        if was_blocking && !is_handled && !recovery.goes_on_after_cut_off {
            run.set_paused(true, report);
        }
        Ok(executive)
    }

    /// Everything that it knows, in a form that only this build need read. With
    /// it a log can be replayed exactly from the middle of a run.
    pub fn working_state(&self) -> Vec<u8> {
        (self.state.save(), self.guidance.save()).save()
    }

    /// The executive that gave `checkpoint` and `working_state`. If this build cannot
    /// read the second, it has the mission's progress and learns the rest anew.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn rejoin(
        plan: Arc<Plan>,
        level: ControlLevel,
        checkpoint: &Checkpoint,
        working_state: &[u8],
    ) -> Result<Self, RestoreError> {
        let mut executive = Self::at(plan, level, checkpoint)?;
        let mut parts = (Vec::new(), Vec::new());
        if parts.restore(working_state) && executive.state.restore(&parts.0) {
            executive.guidance.restore(&parts.1);
        }
        Ok(executive)
    }

    fn at(
        plan: Arc<Plan>,
        level: ControlLevel,
        checkpoint: &Checkpoint,
    ) -> Result<Self, RestoreError> {
        let machine = Machine::restore(plan.program(), &checkpoint.machine)?;
        let mut executive = Self::new(plan, level);
        let state = &mut executive.state;
        for &(number, choice) in &checkpoint.variables {
            state.settings.set(
                Variable::numbered(number).ok_or(RestoreError::Damaged)?,
                choice,
            );
        }
        state.navigator = Navigator::new(checkpoint.origin.map(Frame::new));
        state.last_known = checkpoint.position;
        *state.run.machine = machine;
        state.run.actions = Actions::restore(&checkpoint.actions);
        state.run.return_home = checkpoint.return_home;
        state.run.set_paused(checkpoint.is_paused, &mut drop);
        state.run.has_cut_off = checkpoint.has_cut_off;
        Ok(executive)
    }
}
