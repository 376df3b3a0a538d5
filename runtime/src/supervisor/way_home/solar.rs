//! How much of the way home a solar panel can be trusted to pay for, by what it has been seen to give.

use std::collections::VecDeque;

use missionc_vehicles::Profile;
use serde::{Deserialize, Serialize};

use super::ESTIMATE_SECONDS;

const DAY: usize = 24;
/// The hours without any sun for which there must always be charge.
const DARK_HOURS: f64 = 36.0;
/// The hours over which the night's drain is measured. A battery monitor counts coarsely.
const NIGHT_SAMPLE: usize = 6;
/// On the first day, a panel that has carried the whole load for so many hours is taken to work.
const PROOF_HOURS: usize = 4;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct SolarBalance {
    /// The charge in Wh at each hour of the last day, oldest first.
    charges: VecDeque<f64>,
    seconds_to_next: f64,
    /// Whether the first estimate was beyond the battery, as after a restart far out at sea.
    began_out_of_range: Option<bool>,
}

impl SolarBalance {
    pub fn observe(&mut self, charge: f64) {
        self.seconds_to_next -= ESTIMATE_SECONDS;
        if self.seconds_to_next < 0.0 {
            self.seconds_to_next += 3600.0;
            self.charges.push_back(charge);
            self.charges
                .drain(..self.charges.len().saturating_sub(DAY + 1));
        }
    }

    /// The Wh that the battery must hold for a way home that uses `watt_hours`.
    pub fn net(&mut self, watt_hours: f64, is_out_of_range: bool, profile: &Profile) -> f64 {
        if !profile.has_solar_panel {
            return watt_hours;
        }
        let began_out_of_range = *self.began_out_of_range.get_or_insert(is_out_of_range);
        let drains = |hours: usize| {
            self.charges
                .iter()
                .zip(self.charges.iter().skip(hours))
                .map(|(before, after)| before - after)
        };
        let dark_watts = drains(NIGHT_SAMPLE)
            .map(|it| it / NIGHT_SAMPLE as f64)
            .fold(profile.resting_power.max(0.1), f64::max);
        let unpaid_share = match drains(DAY).next() {
            Some(drain) => (drain / (DAY as f64 * dark_watts)).clamp(0.0, 1.0),
            None if began_out_of_range || drains(PROOF_HOURS).any(|it| it <= 0.0) => 0.0,
            None => 1.0,
        };
        watt_hours.min(watt_hours * unpaid_share + DARK_HOURS * dark_watts)
    }
}
