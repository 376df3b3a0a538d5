//! Conditions that are reported once when they begin and once when they end.

use serde::{Deserialize, Serialize};

use crate::tick_context::TickContext;
use crate::{Cause, Event};

/// A bit for each cause whose alarm is raised.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Alarms(u64);

impl Alarms {
    /// Says whether the alarm has just ended.
    pub fn update(&mut self, cause: Cause, holds: bool, tick: &mut TickContext<'_>) -> bool {
        if self.is_raised(cause) == holds {
            return false;
        }
        self.0 ^= 1 << cause as u8;
        (tick.report)(if holds {
            Event::Failsafe(cause)
        } else {
            Event::Recovered(cause)
        });
        !holds
    }

    pub fn is_raised(self, cause: Cause) -> bool {
        self.0 >> cause as u8 & 1 == 1
    }
}
