//! Says when a sensor has gone quiet.

use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Evidence, Figure, MissionView};
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct StaleSensorMonitor;

impl Monitor for StaleSensorMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "stale_sensor",
        meaning: "a sensor has gone quiet; keeping its last reading",
        figures: &[Figure("age_s", "was last read {} s ago")],
        recovery: Some("every sensor is back"),
        when: "A sensor that has given a reading has been quiet for longer than its channel allows.",
        response: "The mission goes on with the last reading.",
    };

    #[inline]
    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let sensor = tick.ages.stale().next()?;
        let evidence = Evidence::new([tick.ages.age(sensor)]).about(Some(sensor));
        Some(Finding {
            evidence,
            proposal: Proposal::AlarmOnly,
        })
    }
}
