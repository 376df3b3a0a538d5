//! Whether a vehicle is gaining on its target.

use missionc_geometry::Point;
use missionc_vehicles::TICK;
use serde::{Deserialize, Serialize};

use crate::tick_context::TickContext;

/// Metres won back from the furthest point that count as progress, short of a new best.
const RECOVERY: f64 = 50.0;
const BALKED_AFTER: f64 = 10.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ProgressTracker {
    /// The least distance to go so far, straight and along the line, and the most since.
    records: Option<Records>,
    idle_ticks: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Records {
    direct: f64,
    along: f64,
    furthest: f64,
}

impl ProgressTracker {
    /// Takes this tick's distances to go. A gain on either counts: a long board
    /// to windward gains along the line even while it leads away from the mark.
    pub fn observe(&mut self, direct: f64, along: f64, tick: &TickContext<'_>) {
        let (scale, uncertainty) = (tick.profile().scale(), tick.navigator.motion.uncertainty);
        let (direct, along) = (direct + tick.height_to_go, along + tick.height_to_go);
        self.idle_ticks = self.idle_ticks.saturating_add(1);
        let fresh = Records {
            direct,
            along,
            furthest: direct,
        };
        let records = self.records.get_or_insert(fresh);
        records.furthest = records.furthest.max(direct);
        let gain = 0.5 * scale + 3.0 * uncertainty;
        if direct < records.furthest - RECOVERY * scale {
            (*records, self.idle_ticks) = (fresh, 0);
        } else if direct < records.direct - gain || along < records.along - gain {
            *records = Records {
                direct: direct.min(records.direct),
                along: along.min(records.along),
                furthest: direct,
            };
            self.idle_ticks = 0;
        }
    }

    /// Passes a tick in which there is nothing to measure.
    pub fn wait(&mut self) {
        self.idle_ticks = self.idle_ticks.saturating_add(1);
    }

    /// Measures from here on, as the target or the vehicle has been moved. The clock runs on.
    pub fn rebase(&mut self) {
        self.records = None;
    }

    /// Whether an obstacle seems to lie on a point that need only be passed.
    pub fn is_balked_near(&self, point: Point, tick: &TickContext<'_>) -> bool {
        let sight = tick.profile().sight;
        sight > 0.0 && self.idle_seconds() > BALKED_AFTER && tick.position().distance(point) < sight
    }

    pub fn idle_seconds(&self) -> f64 {
        f64::from(self.idle_ticks) * TICK
    }
}
