//! Following a position that two registers hold.

use missionc_geometry::Position;
use missionc_vehicles::DesiredPath;
use missionc_vm::{Register, RegisterFile};
use serde::{Deserialize, Serialize};

use super::Station;
use crate::Cause;
use crate::tick_context::TickContext;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Follow {
    pub lat: Register,
    pub lon: Register,
    /// What the registers held last, if that was a position.
    target: Option<Position>,
    is_outside: bool,
    pub station: Station,
}

impl Follow {
    pub fn new(lat: Register, lon: Register, station: Station) -> Self {
        Self {
            lat,
            lon,
            target: None,
            is_outside: false,
            station,
        }
    }

    pub fn path(&mut self, registers: &RegisterFile, tick: &mut TickContext<'_>) -> DesiredPath {
        let held = Position::from_e7(registers.read(self.lat), registers.read(self.lon));
        // Registers that nothing has written yet must not send the vehicle to 0, 0.
        let target = Some(held).filter(|held| held.is_on_globe() && *held != Position::default());
        if std::mem::replace(&mut self.target, target) != target {
            let asked = target
                .zip(tick.navigator.frame())
                .map(|(at, frame)| frame.point(at));
            let centre = asked.map_or(tick.position(), |asked| tick.safe_target(asked));
            let is_outside = asked.is_some_and(|asked| asked != centre);
            if !std::mem::replace(&mut self.is_outside, is_outside) && is_outside {
                tick.failsafe(Cause::TargetOutside.alarm([asked.map(|it| it.distance(centre))]));
            }
            self.station.move_to(centre);
        }
        self.station.path(tick)
    }
}
