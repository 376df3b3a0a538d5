//! Decides when the battery calls for going home.

use missionc_channels::Channel;
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::way_home::WayHome;
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

/// Ticks for which the level must be low. One bad sample must not end a mission.
const GRACE_TICKS: u32 = 30;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct BatteryMonitor {
    /// The latest reading, in per cent. Without one the failsafe is off.
    level: Option<f64>,
    way_home: WayHome,
    /// There are none until the level has once been good.
    ticks_of_grace: u32,
}

impl Monitor for BatteryMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "battery",
        meaning: "battery low; the mission is over",
        figures: &[
            Figure("needed_wh", "needs {} Wh to get home"),
            Figure("left_wh", "has {} Wh"),
            Figure("battery_percent", "which is {} %"),
            Figure("reserve_percent", "the reserve is {} %"),
        ],
        recovery: None,
        when: "The charge is down to the reserve, or is just enough to get home.",
        response: "The mission ends. The vehicle goes `home`, or keeps station if there is none.",
    };

    #[inline]
    fn check(&mut self, mission: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        self.level = tick.readings.sensors.get(Channel::Battery).or(self.level);
        self.way_home.update(self.level, mission, tick);
        let (level, reserve) = (self.level?, tick.settings.battery_reserve);
        if level > reserve.max(self.way_home.needed.unwrap_or_default()) {
            self.ticks_of_grace = GRACE_TICKS;
        }
        self.ticks_of_grace = self.ticks_of_grace.saturating_sub(1);
        (self.ticks_of_grace == 0).then(|| {
            let watt_hours = |percent: f64| percent * tick.profile().battery_capacity / 100.0;
            Proposal::ReturnHome.because([
                self.way_home.needed.map(watt_hours),
                Some(watt_hours(level)),
                Some(level),
                Some(reserve),
            ])
        })
    }

    fn forget_place(&mut self) {
        self.way_home.forget_place();
    }
}
