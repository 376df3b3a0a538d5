//! What runs beside every mission and after its end, and cannot be switched off.

mod battery;
mod edge;

pub(crate) use battery::BatteryWatch;
pub(crate) use edge::EdgeGuard;

use crate::situation::Situation;
use crate::{Cause, Event};

/// A condition that is reported once when it begins and once when it ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Alarm {
    is_raised: bool,
}

impl Alarm {
    /// Says whether the alarm has just ended.
    pub fn update(&mut self, holds: bool, cause: Cause, now: &mut Situation<'_>) -> bool {
        let was_raised = std::mem::replace(&mut self.is_raised, holds);
        match (was_raised, holds) {
            (false, true) => now.failsafe(cause),
            (true, false) => (now.report)(Event::Recovered(cause)),
            _ => {}
        }
        was_raised && !holds
    }
}
