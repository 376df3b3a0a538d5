//! Which `@when` events are enabled and armed, and the check that fires them.

use super::{Machine, Tick};
use crate::watch::Watch;
use crate::{Fault, Host, Notice};

/// A set of events, by rank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct EventSet(pub [u64; 4]);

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

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Events {
    pub enabled: EventSet,
    pub armed: EventSet,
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
        for (first, watch) in (0..=u8::MAX).step_by(64).zip(self.program.watches()) {
            let mut unsettled = self.settle_simple_events(first, watch);
            while unsettled != 0 {
                let rank = first | unsettled.trailing_zeros() as u8;
                unsettled &= !bit(rank);
                firing.set(rank, self.fires(rank, watch.simple & bit(rank) != 0)?);
            }
        }
        if firing == EventSet::default() {
            return Ok(false);
        }
        // The lowest rank goes on last, to be on top.
        for rank in (0..=u8::MAX).rev().filter(|&rank| firing.has(rank)) {
            self.push(self.program.event_routine(rank).ok_or(Fault::Corrupt)?)?;
        }
        Ok(true)
    }

    /// Charges for the 64 events from `first`, and arms the simple ones that do not hold. Gives those that may fire.
    fn settle_simple_events(&mut self, first: u8, watch: &Watch) -> u64 {
        let (word, events) = (usize::from(first / 64), &mut self.machine.events);
        let (Some(&enabled @ 1..), Some(armed)) =
            (events.enabled.0.get(word), events.armed.0.get_mut(word))
        else {
            return 0;
        };
        let holding = watch.holding(&self.machine.registers);
        let unsettled = enabled & (!watch.simple | holding & *armed);
        *armed |= enabled & watch.simple & !holding;
        self.spend(watch.cost(enabled));
        unsettled
    }

    fn fires(&mut self, rank: u8, is_known_to_hold: bool) -> Result<bool, Fault> {
        let Some((routine, condition)) = self.program.event(rank) else {
            return Ok(false);
        };
        let holds = is_known_to_hold || self.evaluate(condition)?.is_true();
        let Machine { events, lists, .. } = &mut *self.machine;
        let fires =
            holds && events.armed.has(rank) && lists.iter().all(|list| list.routine != routine);
        if fires || !holds {
            events.armed.set(rank, !holds);
        }
        if fires {
            self.host.notice(Notice::Fired(routine));
        }
        Ok(fires)
    }
}
