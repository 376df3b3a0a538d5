//! Works out how much charge the way home needs.

mod consumption;
mod currents;
mod solar;

use std::task::Poll;

use missionc_geometry::{Search, Segment};
use missionc_vehicles::{Context, Guidance};
use serde::{Deserialize, Serialize};

use super::MissionView;
use crate::tick_context::TickContext;
use consumption::Consumption;
use currents::CurrentsMet;
use solar::SolarBalance;

/// Ticks between estimates.
const ESTIMATE_TICKS: u32 = 50;
const ESTIMATE_SECONDS: f64 = ESTIMATE_TICKS as f64 * missionc_vehicles::TICK;
/// The estimate is multiplied by the first, and the second is added, in per cent of the battery.
const SAFETY_FACTOR: f64 = 1.2;
const LEFT_ON_ARRIVAL: f64 = 2.0;
/// A route with more legs than this is costed by a sample of them.
const MOST_LEGS_COSTED: usize = 32;
/// A route with more corners than this mostly follows a curve.
const MOST_TURNS_COSTED: usize = 4;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct WayHome {
    /// Per cent of the battery, once that has been worked out.
    pub needed: Option<f64>,
    search: Option<Search>,
    ticks: u32,
    consumption: Consumption,
    currents: CurrentsMet,
    solar: SolarBalance,
}

impl WayHome {
    /// Called once a tick, with the latest reading of the battery in per cent.
    #[inline]
    pub fn update(
        &mut self,
        level: Option<f64>,
        mission: &MissionView<'_>,
        tick: &TickContext<'_>,
    ) {
        self.ticks = self.ticks.wrapping_add(1);
        if self.ticks.is_multiple_of(ESTIMATE_TICKS) {
            self.observe(level, mission, tick);
        }
        if self.search.is_some() {
            self.estimate(level, mission.guidance, tick);
        }
    }

    /// A pilot has moved the vehicle, which is no measure of what our own travel costs.
    pub fn forget_place(&mut self) {
        self.consumption.interrupt();
    }

    fn observe(&mut self, level: Option<f64>, mission: &MissionView<'_>, tick: &TickContext<'_>) {
        let charge = level.map(|percent| percent * tick.profile().battery_capacity / 100.0);
        charge.inspect(|&charge| self.solar.observe(charge));
        if tick.navigator.is_lost() {
            return self.consumption.interrupt();
        }
        self.currents.observe(mission.guidance.current().lasting);
        let Some(home) = tick.settings.home.map(|index| tick.plan.waypoint(index)) else {
            return;
        };
        charge.inspect(|&charge| self.consumption.observe(charge, mission, tick));
        self.search
            .get_or_insert_with(|| Search::new(tick.position(), home));
    }

    fn estimate(&mut self, level: Option<f64>, guidance: &dyn Guidance, tick: &TickContext<'_>) {
        // Steering's own search must still get a share of the tick.
        let mut work = tick.search_work / 2;
        let advance = |search: &mut Search| search.advance(tick.plan.router(), &mut work);
        let Some(Poll::Ready(route)) = self.search.as_mut().map(advance) else {
            return;
        };
        self.search = None;
        let legs: Vec<_> = match (route, tick.settings.home) {
            (Some(route), _) => route.legs().collect(),
            (None, Some(home)) => vec![Segment::new(tick.position(), tick.plan.waypoint(home))],
            (None, None) => return,
        };
        let (profile, mut settings) = (tick.profile(), tick.settings.clone());
        settings.suit_the_way_home(profile);
        let context = Context {
            settings: &settings,
            ..tick.context()
        };
        let (metres, now) = (
            legs.iter().map(|leg| leg.length()).sum(),
            guidance.current().lasting,
        );
        let watt_hours = legs
            .chunks(legs.len() / MOST_LEGS_COSTED + 1)
            .filter_map(|run| {
                let chord = Segment::new(run.first()?.from, run.last()?.to);
                let length: f64 = run.iter().map(|leg| leg.length()).sum();
                let line = Segment::new(chord.from, chord.at(length));
                let currents = self
                    .currents
                    .to_allow_for(now, line.direction(), metres, context);
                currents
                    .map(|current| guidance.energy_for(line, current, context))
                    .reduce(f64::max)
            });
        let turning = profile
            .handling
            .map_or(0.0, |it| it.seconds_lost_in_a_turn(now.length()))
            * profile.thrust_power
            / 3600.0;
        let watt_hours = (watt_hours.sum::<f64>()
            + turning * legs.len().min(MOST_TURNS_COSTED) as f64)
            * self.consumption.correction(profile);
        let percent = |watt_hours: f64| {
            100.0 * watt_hours / profile.battery_capacity * SAFETY_FACTOR + LEFT_ON_ARRIVAL
        };
        let is_out_of_range = level.is_some_and(|level| percent(watt_hours) > level);
        self.needed = Some(percent(self.solar.net(
            watt_hours,
            is_out_of_range,
            profile,
        )));
    }
}
