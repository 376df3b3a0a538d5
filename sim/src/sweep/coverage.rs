//! Which of a mission's events and lines a run reaches.

use std::collections::BTreeSet;

use missionc_runtime::{Cause, Event};
use missionc_vm::{Mission, Place, Trigger};

/// What has run, and what has fired.
#[derive(Clone, Debug)]
pub struct Coverage {
    /// For each routine: whether it fired, and then whether each instruction ran.
    routines: Vec<Vec<bool>>,
    is_partial: bool,
}

impl Coverage {
    /// Of a mission that has not begun.
    pub fn new(mission: &Mission) -> Self {
        let routines = mission.routines.iter();
        Self {
            routines: routines.map(|it| vec![false; 1 + it.code.len()]).collect(),
            is_partial: false,
        }
    }

    /// Takes an event of the run.
    pub fn note(&mut self, event: Event) {
        match event {
            Event::When(routine) => self.routines[usize::from(routine)][0] = true,
            Event::Action(Place { routine, offset }) => {
                self.routines[usize::from(routine)][1 + offset as usize] = true;
            }
            _ => self.is_partial |= event.failsafe() == Some(Cause::Budget),
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        let theirs = other.routines.iter().flatten();
        for (ours, theirs) in self.routines.iter_mut().flatten().zip(theirs) {
            *ours |= theirs;
        }
        self.is_partial |= other.is_partial;
    }

    /// Whether a run looped without waiting, in which state its actions are not reported.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// The IDs of the events that never fired.
    pub fn unfired(&self, mission: &Mission) -> Vec<String> {
        let routines = mission.routines.iter().zip(&self.routines).zip(0..);
        let unfired = routines.filter(|((routine, marks), _)| {
            matches!(routine.trigger, Trigger::When(..)) && !marks[0]
        });
        unfired
            .map(|(_, index)| mission.routine_id(index))
            .collect()
    }

    /// The lines that have actions, of which none began.
    pub fn unreached(&self, mission: &Mission) -> Vec<u32> {
        let (mut all, mut reached) = (BTreeSet::new(), BTreeSet::new());
        for ((it, marks), routine) in mission.routines.iter().zip(&self.routines).zip(0..) {
            for ((instruction, &has_run), offset) in it.code.iter().zip(&marks[1..]).zip(0..) {
                let line = instruction
                    .action_name()
                    .and(mission.line(Place { routine, offset }));
                all.extend(line);
                reached.extend(line.filter(|_| has_run));
            }
        }
        all.difference(&reached).copied().collect()
    }
}
