//! Stops a vehicle that we steer ourselves when its compass is lost.

use missionc_channels::Channel;
use missionc_vehicles::ControlLevel;
use serde::{Deserialize, Serialize};

use super::monitor::{Finding, Monitor, Proposal};
use super::{CauseInfo, Figure, MissionView};
use crate::manoeuvre::Manoeuvre;
use crate::tick_context::TickContext;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct HeadingMonitor;

impl Monitor for HeadingMonitor {
    const CAUSE: CauseInfo = CauseInfo {
        name: "heading_lost",
        meaning: "no heading; steering by course over ground, or else drifting",
        figures: &[
            Figure("heading_age_s", "the last heading was {} s ago"),
            Figure("speed_m_s", "moving at {} m/s"),
        ],
        recovery: Some("the heading is back"),
        when: "No heading has come for 5 s.",
        response: "At `actuators` level the vehicle drifts. At `steering` level it goes by its course over ground.",
    };

    #[inline]
    fn check(&mut self, _: &MissionView<'_>, tick: &TickContext<'_>) -> Option<Finding> {
        (!tick.navigator.has_heading()).then(|| {
            let proposal = match tick.level {
                // Course over ground lags too far to close a heading loop on.
                ControlLevel::Actuators => Proposal::Drift,
                _ => Proposal::AlarmOnly,
            };
            proposal.because([tick.ages.age(Channel::Heading), Some(tick.speed())])
        })
    }

    fn hand_back(manoeuvre: &mut Manoeuvre, _: &TickContext<'_>) {
        manoeuvre.resume();
    }
}
