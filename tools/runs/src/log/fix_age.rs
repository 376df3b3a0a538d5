//! Whether the position in a log is still worth anything.

use missionc_channels::Channel;
use missionc_geometry::Position;
use missionc_logbook::LoggedTick;

/// Ticks after which the boat itself takes its position to be lost.
const LOST_AFTER: u32 = 50;

/// The log repeats the last position for as long as there is no new one.
#[derive(Default)]
pub(super) struct FixAge {
    position: Option<Position>,
    ticks: Option<u32>,
}

impl FixAge {
    /// Under water a position is new without a fix, as the boat reckons it.
    pub fn take(&mut self, tick: &LoggedTick<'_>) {
        let before = std::mem::replace(&mut self.position, tick.position);
        let is_reckoned = tick.readings.bottom_track().is_some()
            && tick
                .readings
                .sensors
                .get(Channel::Altitude)
                .is_some_and(|it| it < 0.0);
        let has_moved = before.is_some() && before != tick.position;
        self.ticks = match tick.position {
            Some(_) if tick.readings.fix.is_some() || has_moved || is_reckoned => Some(0),
            _ => self.ticks.map(|it| it.saturating_add(1)),
        };
    }

    /// Whether this tick brought a position.
    pub fn is_new(&self) -> bool {
        self.ticks == Some(0)
    }

    pub fn is_lost(&self) -> bool {
        self.ticks.is_none_or(|it| it >= LOST_AFTER)
    }
}
