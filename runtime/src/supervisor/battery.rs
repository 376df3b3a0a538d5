//! Decides when the battery calls for going home.

use std::task::Poll;

use missionc_channels::Channel;
use missionc_geometry::{Search, Segment};
use missionc_vehicles::Guidance;
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

/// Ticks between estimates of the way home.
const ESTIMATE_TICKS: u32 = 50;
/// Ticks for which the level must be low. One bad sample must not end a mission.
const GRACE_TICKS: u32 = 30;
/// The estimate is multiplied by the first, and the second is added, in per cent of the battery.
const SAFETY_FACTOR: f64 = 1.2;
const LEFT_ON_ARRIVAL: f64 = 2.0;
/// A route with more legs than this is costed by a sample of them.
const MOST_LEGS_COSTED: usize = 32;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct BatteryMonitor {
    /// The latest reading, in per cent. Without one the failsafe is off.
    level: Option<f64>,
    /// Per cent needed to get home, once that has been worked out.
    needed: Option<f64>,
    search: Option<Search>,
    ticks: u32,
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
        self.estimate(mission.guidance, tick);
        let (level, reserve) = (self.level?, tick.settings.battery_reserve);
        if level > reserve.max(self.needed.unwrap_or_default()) {
            self.ticks_of_grace = GRACE_TICKS;
        }
        self.ticks_of_grace = self.ticks_of_grace.saturating_sub(1);
        (self.ticks_of_grace == 0).then(|| {
            let watt_hours = |percent: f64| percent * tick.profile().battery_capacity / 100.0;
            Proposal::ReturnHome.because([
                self.needed.map(watt_hours),
                Some(watt_hours(level)),
                Some(level),
                Some(reserve),
            ])
        })
    }
}

impl BatteryMonitor {
    fn estimate(&mut self, guidance: &dyn Guidance, tick: &TickContext<'_>) {
        let Some(home) = tick.settings.home.map(|index| tick.plan.waypoint(index)) else {
            return;
        };
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(ESTIMATE_TICKS) && !tick.navigator.is_lost() {
            self.search
                .get_or_insert_with(|| Search::new(tick.position(), home));
        }
        // Steering's own search must still get a share of the tick.
        let mut work = tick.search_work / 2;
        let advance = |search: &mut Search| search.advance(tick.plan.router(), &mut work);
        let Some(Poll::Ready(route)) = self.search.as_mut().map(advance) else {
            return;
        };
        self.search = None;
        let legs: Vec<_> = match route {
            Some(route) => route.legs().collect(),
            None => vec![Segment::new(tick.position(), home)],
        };
        let watt_hours = legs
            .chunks(legs.len() / MOST_LEGS_COSTED + 1)
            .filter_map(|run| {
                let chord = Segment::new(run.first()?.from, run.last()?.to);
                let length: f64 = run.iter().map(|leg| leg.length()).sum();
                Some(
                    guidance.energy_for(Segment::new(chord.from, chord.at(length)), tick.context()),
                )
            });
        let share = 100.0 * watt_hours.sum::<f64>() / tick.profile().battery_capacity;
        self.needed = Some(share * SAFETY_FACTOR + LEFT_ON_ARRIVAL);
    }
}
