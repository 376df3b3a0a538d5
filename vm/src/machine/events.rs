//! Which `@when` events are enabled and armed, and the check that fires them.

use serde::{Deserialize, Serialize};

use super::Tick;
use crate::{Fault, Host, Notice};

/// A set of events, by rank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
struct EventSet([u64; 4]);

impl EventSet {
    fn has(&self, rank: u8) -> bool {
        let word = self.0.get(usize::from(rank / 64));
        word.is_some_and(|word| word & bit(rank) != 0)
    }

    fn set(&mut self, rank: u8, member: bool) {
        if let Some(word) = self.0.get_mut(usize::from(rank / 64)) {
            *word = *word & !bit(rank) | if member { bit(rank) } else { 0 };
        }
    }
}

fn bit(rank: u8) -> u64 {
    1_u64.rotate_left(rank.into())
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Events {
    enabled: EventSet,
    armed: EventSet,
}

impl Events {
    pub fn switch(&mut self, rank: u8, on: bool) {
        self.enabled.set(rank, on);
        self.armed.set(rank, on);
    }

    pub fn any_enabled(&self) -> bool {
        self.enabled != EventSet::default()
    }
}

impl<H: Host> Tick<'_, H> {
    /// Pushes the list of every event that fires, and says whether any did.
    pub(super) fn check_events(&mut self) -> Result<bool, Fault> {
        if !self.machine.events.any_enabled() {
            return Ok(false);
        }
        self.host.refresh(&mut self.machine.registers);
        let mut firing = EventSet::default();
        for (rank, routine, condition) in self.program.events() {
            if !self.machine.events.enabled.has(rank) {
                continue;
            }
            self.spend(1);
            let holds = self.evaluate(condition)?.is_true();
            let machine = &mut *self.machine;
            if !holds {
                machine.events.armed.set(rank, true);
            } else if machine.events.armed.has(rank)
                && machine.lists.iter().all(|list| list.routine != routine)
            {
                machine.events.armed.set(rank, false);
                firing.set(rank, true);
                self.host.notice(Notice::Fired(routine));
            }
        }
        if firing == EventSet::default() {
            return Ok(false);
        }
        // The lowest rank goes on last, to be on top.
        for (rank, routine, _) in self.program.events().rev() {
            if firing.has(rank) {
                self.push(routine)?;
            }
        }
        Ok(true)
    }
}
