//! Saving a run, and taking it up again.

use std::sync::Arc;

use missionc_channels::Channel;
use missionc_formats::checkpoint::{self as stored, MissionProgress};
use missionc_geometry::{Frame, Position};
use missionc_vehicles::{Choice, ControlAuthority, ControlLevel, ReplayState, TICK, Variable};
use missionc_vm::{Machine, RestoreError};

use super::start_gate::ResumeCheck;
use super::{Executive, HoldReason, ReturnHome, StartGate};
use crate::actions::Actions;
use crate::navigator::Navigator;
use crate::{Alarm, Cause, Event, Plan};

/// The rules for going on after a restart.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    pub fn checkpoint(&self, has_background_programs: bool) -> MissionProgress {
        let (state, run) = (&self.state, &self.state.run);
        let (actions, steering, rest) = run.actions.save();
        let degrees = |Position { lat, lon }| (lat, lon);
        let variable = |&(number, choice): &(u8, Choice)| match choice {
            Choice::Amount(amount) => (number, stored::Choice::Amount(amount)),
            Choice::Word(word) => (number, stored::Choice::Word(word)),
            Choice::Waypoint(index) => (number, stored::Choice::Waypoint(index)),
        };
        MissionProgress {
            machine: Machine::save(&run.machine, self.plan.program()),
            variables: state.settings.chosen().iter().map(variable).collect(),
            actions,
            steering,
            rest,
            return_home: run.return_home.map(|it| stored::ReturnHome {
                alarm: it.alarm.to_stored(),
                bound_for: it.bound_for,
            }),
            origin: state.navigator.frame().map(Frame::origin).map(degrees),
            position: state.last_known.map(degrees),
            is_idle: state.gate == StartGate::Idle,
            held: match state.gate {
                StartGate::Held(HoldReason::Outside) => Some(stored::HoldReason::Outside),
                StartGate::Held(HoldReason::Moved) => Some(stored::HoldReason::Moved),
                StartGate::Held(HoldReason::Piloted) => Some(stored::HoldReason::Piloted),
                StartGate::Held(HoldReason::SwitchedOff | HoldReason::Unstored) => {
                    Some(stored::HoldReason::SwitchedOff)
                }
                _ => None,
            },
            is_paused: run.is_paused() && state.gate != StartGate::Held(HoldReason::Unstored),
            is_manual: match state.gate {
                StartGate::Restored(check) => check.was_manual,
                _ => state.authority == ControlAuthority::Pilot,
            },
            cut_off: run.cut_off.map(|alarm| alarm.to_stored()),
            has_background_programs,
        }
    }

    /// Marks a checkpoint that could not be written again, so that only the operator can resume it.
    ///
    /// The mark is `SwitchedOff` without its pause, which earlier releases also read as a hold.
    pub fn hold_as_unstored(progress: &mut MissionProgress) {
        (progress.held, progress.is_paused) = (Some(stored::HoldReason::SwitchedOff), false);
    }

    /// Takes a run up again. Whatever programs it had started count as cut off.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn restore(
        plan: Arc<Plan>,
        level: ControlLevel,
        progress: &MissionProgress,
        recovery: Recovery,
        report: &mut dyn FnMut(Event),
    ) -> Result<Self, RestoreError> {
        let mut executive = Self::at(plan, level, progress)?;
        let state = &mut executive.state;
        state.gate = match progress.held {
            _ if progress.is_idle => StartGate::Idle,
            // That is how a day's work ends, and the next switching on may be on the quay.
            _ if recovery.was_switched_off && state.run.is_over() => StartGate::Idle,
            Some(stored::HoldReason::Outside) => StartGate::Held(HoldReason::Outside),
            Some(stored::HoldReason::Moved) => StartGate::Held(HoldReason::Moved),
            Some(stored::HoldReason::Piloted) => StartGate::Held(HoldReason::Piloted),
            Some(stored::HoldReason::SwitchedOff) if progress.is_paused => {
                StartGate::Held(HoldReason::SwitchedOff)
            }
            // A mission that is over cannot be resumed.
            Some(stored::HoldReason::SwitchedOff) if state.run.is_over() => StartGate::Idle,
            Some(stored::HoldReason::SwitchedOff) => StartGate::Held(HoldReason::Unstored),
            None if recovery.was_switched_off && progress.is_paused => {
                StartGate::Held(HoldReason::SwitchedOff)
            }
            None => StartGate::Restored(ResumeCheck::new(recovery.within, progress.is_manual)),
        };
        if state.gate == StartGate::Idle {
            return Ok(executive);
        }
        let run = &mut state.run;
        let seconds = run.machine.registers().now() as f64 * TICK;
        report(Event::Failsafe(
            Cause::Restart.alarm([seconds, recovery.within]),
        ));
        let awaited = run.actions.collect_exits(|_| Some(-1));
        if awaited > 0 || progress.has_background_programs {
            report(Event::Failsafe(
                *run.cut_off
                    .insert(Cause::CutOff.alarm([f64::from(awaited)])),
            ));
            run.machine
                .registers_mut()
                .set_status(Channel::ExitStatus, -1);
        }
        // A winch may be out, and only a mission that looks at the result can know.
        let is_handled = executive.plan.program().reads(Channel::ExitStatus);
        if awaited > 0 && !is_handled && !recovery.goes_on_after_cut_off {
            run.set_paused(true, report);
        }
        Ok(executive)
    }

    /// All that it knows beyond its checkpoint, as a [`ReplayState`].
    pub fn replay_state(&self) -> Vec<u8> {
        (self.state.save(), self.guidance.save()).save()
    }

    /// The executive that gave `progress` and, if this same build did, `replay_state`. Without that
    /// it learns the rest anew. It also says whether it is exactly the one that gave them.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn rejoin(
        plan: Arc<Plan>,
        level: ControlLevel,
        progress: &MissionProgress,
        replay_state: Option<&[u8]>,
    ) -> Result<(Self, bool), RestoreError> {
        let mut executive = Self::at(plan, level, progress)?;
        let (machine, mut parts) = (
            executive.state.run.machine.clone(),
            (Vec::new(), Vec::new()),
        );
        let is_exact = replay_state.is_some_and(|bytes| parts.restore(bytes))
            && executive.state.restore(&parts.0)
            && executive.guidance.restore(&parts.1);
        executive.state.run.machine = machine;
        Ok((executive, is_exact))
    }

    fn at(
        plan: Arc<Plan>,
        level: ControlLevel,
        progress: &MissionProgress,
    ) -> Result<Self, RestoreError> {
        let machine = Machine::restore(plan.program(), &progress.machine)?;
        let mut executive = Self::new(plan, level);
        let state = &mut executive.state;
        for &(number, choice) in &progress.variables {
            let choice = match choice {
                stored::Choice::Amount(amount) => Choice::Amount(amount),
                stored::Choice::Word(word) => Choice::Word(word),
                stored::Choice::Waypoint(index) => Choice::Waypoint(index),
            };
            state.settings.set(
                Variable::numbered(number).ok_or(RestoreError::Damaged)?,
                choice,
            );
        }
        let position = |(lat, lon)| Position { lat, lon };
        let alarm = |saved: &stored::Alarm| Alarm::from_stored(saved).ok_or(RestoreError::Damaged);
        let return_home = |saved: &stored::ReturnHome| {
            Ok(ReturnHome {
                alarm: alarm(&saved.alarm)?,
                bound_for: saved.bound_for,
            })
        };
        state.navigator = Navigator::new(progress.origin.map(position).map(Frame::new));
        state.last_known = progress.position.map(position);
        *state.run.machine = machine;
        state.run.actions = Actions::restore(progress);
        state.run.return_home = progress.return_home.as_ref().map(return_home).transpose()?;
        state.run.set_paused(progress.is_paused, &mut drop);
        state.run.cut_off = progress.cut_off.as_ref().map(alarm).transpose()?;
        Ok(executive)
    }
}
