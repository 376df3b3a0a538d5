//! Saving a run, and taking it up again.

use std::sync::Arc;

use missionc_chart::{Frame, Position};
use missionc_vehicles::{Choice, Helm, Level, Memory, Variable};
use missionc_vm::{Machine, RestoreError, Status};
use serde::{Deserialize, Serialize};

use super::gate::Trial;
use super::{Doubt, Executive, Gate, Retreat};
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
    retreat: Option<Retreat>,
    /// Of the frame that the actions' points are in.
    origin: Option<Position>,
    position: Option<Position>,
    is_idle: bool,
    barred: Option<Doubt>,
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
        let (mind, run) = (&self.mind, &self.mind.run);
        let mut buffer = vec![0; Machine::SNAPSHOT_BYTES];
        let snapshot = Machine::save(&run.machine, self.plan.program(), &mut buffer);
        Checkpoint {
            machine: snapshot.unwrap_or_default().to_vec(),
            variables: mind.settings.chosen().to_vec(),
            actions: run.actions.save(),
            retreat: run.retreat,
            origin: mind.navigator.frame().map(Frame::origin),
            position: mind.last_known,
            is_idle: mind.gate == Gate::Idle,
            barred: match mind.gate {
                Gate::Barred(doubt) => Some(doubt),
                _ => None,
            },
            is_paused: run.is_paused(),
            is_manual: match mind.gate {
                Gate::Restored(trial) => trial.was_manual,
                _ => mind.helm == Helm::Pilot,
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
        level: Level,
        checkpoint: &Checkpoint,
        recovery: Recovery,
        report: &mut dyn FnMut(Event),
    ) -> Result<Self, RestoreError> {
        let mut executive = Self::at(plan, level, checkpoint)?;
        let mind = &mut executive.mind;
        mind.gate = match checkpoint.barred {
            _ if checkpoint.is_idle => Gate::Idle,
            // That is how a day's work ends, and the next switching on may be on the quay.
            _ if recovery.was_switched_off && mind.run.is_over() => Gate::Idle,
            Some(doubt) => Gate::Barred(doubt),
            None if recovery.was_switched_off && checkpoint.is_paused => {
                Gate::Barred(Doubt::SwitchedOff)
            }
            None => Gate::Restored(Trial::new(recovery.within, checkpoint.is_manual)),
        };
        if mind.gate == Gate::Idle {
            return Ok(executive);
        }
        report(Event::Failsafe(Cause::Restart));
        let run = &mut mind.run;
        let was_blocking = run.actions.collect_exits(|_| Some(-1));
        if was_blocking || checkpoint.has_background_programs {
            report(Event::Failsafe(Cause::CutOff));
            run.machine
                .registers_mut()
                .set_status(Status::ExitStatus, -1);
            run.has_cut_off = true;
        }
        // A winch may be out, and only a mission that looks at the result can know.
        let is_handled = executive
            .plan
            .program()
            .reads(Status::ExitStatus.register());
        if was_blocking && !is_handled && !recovery.goes_on_after_cut_off {
            run.set_paused(true, report);
        }
        Ok(executive)
    }

    /// Everything that it knows, in a form that only this build need read. With
    /// it a log can be replayed exactly from the middle of a run.
    pub fn working_state(&self) -> Vec<u8> {
        (self.mind.save(), self.guidance.save()).save()
    }

    /// The executive that gave `checkpoint` and `working_state`. If this build cannot
    /// read the second, it has the mission's progress and learns the rest anew.
    ///
    /// # Errors
    /// When the checkpoint is damaged, or belongs to another mission.
    pub fn rejoin(
        plan: Arc<Plan>,
        level: Level,
        checkpoint: &Checkpoint,
        working_state: &[u8],
    ) -> Result<Self, RestoreError> {
        let mut executive = Self::at(plan, level, checkpoint)?;
        let mut parts = (Vec::new(), Vec::new());
        if parts.restore(working_state) && executive.mind.restore(&parts.0) {
            executive.guidance.restore(&parts.1);
        }
        Ok(executive)
    }

    fn at(plan: Arc<Plan>, level: Level, checkpoint: &Checkpoint) -> Result<Self, RestoreError> {
        let machine = Machine::restore(plan.program(), &checkpoint.machine)?;
        let mut executive = Self::new(plan, level);
        let mind = &mut executive.mind;
        for &(number, choice) in &checkpoint.variables {
            mind.settings.set(
                Variable::numbered(number).ok_or(RestoreError::Damaged)?,
                choice,
            );
        }
        mind.navigator = Navigator::new(checkpoint.origin.map(Frame::new));
        mind.last_known = checkpoint.position;
        *mind.run.machine = machine;
        mind.run.actions = Actions::restore(&checkpoint.actions);
        mind.run.retreat = checkpoint.retreat;
        mind.run.set_paused(checkpoint.is_paused, &mut drop);
        mind.run.has_cut_off = checkpoint.has_cut_off;
        Ok(executive)
    }
}
