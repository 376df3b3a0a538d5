//! Learns how programs have exited, and reports those that failed.

use missionc_vm::{ActionId, Instruction};

use super::Executive;
use crate::{Event, Plan, Programs};

impl Executive {
    /// Each tick does this. A driver whose run is over may do it once more, for its last programs.
    #[inline]
    pub fn collect_exits(&mut self, programs: &mut dyn Programs, report: &mut dyn FnMut(Event)) {
        let (run, plan) = (&mut self.state.run, &*self.plan);
        let failure = |action: ActionId, code: i32| {
            let place = run.machine.place_of(action).filter(|_| code != 0);
            match *plan.mission().instruction(place?)? {
                Instruction::Run(command) => Some(Event::ProgramFailed {
                    command,
                    code,
                    place,
                }),
                _ => None,
            }
        };
        run.actions.collect_exits(|action| {
            let code = programs.exit_code(action)?;
            failure(action, code).map(&mut *report);
            Some(code)
        });
        while let Some((name, code)) = programs.poll_failure() {
            background_failure(plan, &name, code).map(&mut *report);
        }
    }
}

/// It has a place only if just one action starts that command.
#[cold]
fn background_failure(plan: &Plan, name: &str, code: i32) -> Option<Event> {
    let mut commands = plan.commands().iter().zip(0..=u16::MAX);
    let (_, command) = commands.find(|(words, _)| words.join(" ") == name)?;
    let mut starts = plan
        .places()
        .filter(|(_, it)| **it == Instruction::Spawn(command));
    let place = starts.next().filter(|_| starts.next().is_none());
    Some(Event::ProgramFailed {
        command,
        code,
        place: place.map(|it| it.0),
    })
}
