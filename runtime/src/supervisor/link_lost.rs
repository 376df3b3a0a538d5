//! Sends the vehicle home when the shore has been silent for as long as the mission allows.

use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct LinkMonitor;

impl Monitor for LinkMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "link_lost",
        meaning: "the shore has not been heard; the mission is over",
        figures: &[
            Figure("link_age_s", "for {} s"),
            Figure("link_timeout_s", "the timeout is {} s"),
        ],
        recovery: None,
        when: "The mission has set `link_timeout`, and no command or `status` has come from the shore for that long.",
        response: "The mission ends. The vehicle goes `home`, or keeps station if there is none.",
    };

    #[inline]
    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        let (age, timeout) = (tick.readings.link_age, tick.settings.link_timeout?);
        (age >= timeout).then(|| Proposal::ReturnHome.because([age, timeout]))
    }
}
