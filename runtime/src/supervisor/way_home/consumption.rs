//! Compares the charge that steady travel really takes with what guidance says that it should.

use missionc_geometry::{Point, Segment};
use missionc_vehicles::{DesiredPath, Profile};
use serde::{Deserialize, Serialize};

use super::ESTIMATE_SECONDS;
use crate::supervisor::MissionView;
use crate::tick_context::TickContext;

/// Shares of the battery: over which the comparison is averaged, and for which the profile is
/// believed as well. A battery monitor counts coarsely.
const MEMORY: f64 = 0.2;
const TRUST: f64 = 0.02;
/// The seconds on a leg after which the turn onto it is over.
const SETTLING: f64 = 20.0;
const LARGEST_CORRECTION: f64 = 4.0;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Consumption {
    last: Option<Sample>,
    /// In Wh.
    predicted: f64,
    drawn: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Sample {
    position: Point,
    charge: f64,
    leg: Segment,
    seconds_on_leg: f64,
}

impl Consumption {
    pub fn interrupt(&mut self) {
        self.last = None;
    }

    /// `charge` is what the battery holds, in Wh.
    pub fn observe(&mut self, charge: f64, mission: &MissionView<'_>, tick: &TickContext<'_>) {
        let DesiredPath::Leg(leg) = mission.order.path else {
            return self.interrupt();
        };
        let (position, last) = (tick.position(), self.last.filter(|it| it.leg == leg.line));
        let seconds_on_leg = last.map_or(0.0, |it| it.seconds_on_leg + ESTIMATE_SECONDS);
        self.last = Some(Sample {
            position,
            charge,
            leg: leg.line,
            seconds_on_leg,
        });
        let is_steady = seconds_on_leg > SETTLING
            && mission.idle_seconds < SETTLING
            && mission.order.altitude == 0.0;
        let Some(last) = last.filter(|_| is_steady) else {
            return;
        };
        // Noise in the positions cancels out if a step back counts against a step on.
        let (guidance, course) = (mission.guidance, leg.line.direction());
        let a_kilometre = Segment::new(position, position + course * 1000.0);
        let predicted =
            guidance.energy_for(a_kilometre, guidance.current().lasting, tick.context())
                * (position - last.position).dot(course)
                / 1000.0;
        if predicted.is_finite() {
            let kept =
                (1.0 - predicted.abs() / (MEMORY * tick.profile().battery_capacity)).max(0.0);
            self.predicted = self.predicted * kept + predicted;
            self.drawn = self.drawn * kept + last.charge - charge;
        }
    }

    /// What estimates are multiplied by. A vehicle that has been lucky is not counted on to stay so.
    pub fn correction(&self, profile: &Profile) -> f64 {
        let trust = TRUST * profile.battery_capacity;
        ((self.drawn + trust) / (self.predicted.max(0.0) + trust)).clamp(1.0, LARGEST_CORRECTION)
    }
}
