//! The link to an autopilot that speaks NMEA 0183.

use missionc_runtime::Demand;
use missionc_vehicles::{Helm, Level, Profile};

use super::route::write_route;
use super::{Fields, Framer, Mode, Reply, decode, write_actuators};
use crate::{Driver, Observation, Request};

/// Ticks between courses. pypilot drops one that comes within 0.5 s of the last.
const ROUTE_TICKS: u32 = 6;
/// Ticks without a reply, or with only the watchdog's, after which the controller does not follow.
const PATIENCE_TICKS: u32 = 30;

pub(crate) struct Link {
    profile: &'static Profile,
    level: Level,
    framer: Framer,
    /// Of the latest reply. A marine autopilot gives none.
    mode: Option<Mode>,
    ticks_unheeded: u32,
    ticks_since_route: u32,
}

impl Link {
    pub fn new(profile: &'static Profile, level: Level, framer: Framer) -> Self {
        Self {
            profile,
            level,
            framer,
            mode: None,
            ticks_unheeded: 0,
            ticks_since_route: ROUTE_TICKS,
        }
    }

    fn is_unheeded(&self) -> bool {
        self.ticks_unheeded >= PATIENCE_TICKS
    }
}

impl Driver for Link {
    fn handle_bytes(&mut self, bytes: &[u8], observe: &mut dyn FnMut(Observation)) {
        self.framer.feed(bytes, |body| {
            decode(body, observe);
            if let Some(Reply { mode, .. }) = Reply::read(&Fields::new(body)) {
                self.mode = Some(mode);
                if mode != Mode::Watchdog || self.level != Level::Actuators {
                    self.ticks_unheeded = 0;
                }
            }
        });
    }

    fn handle_reopen(&mut self) {
        self.ticks_since_route = ROUTE_TICKS;
    }

    fn poll_transmit(&mut self, request: &Request, out: &mut Vec<u8>) {
        self.ticks_unheeded = self.ticks_unheeded.saturating_add(1);
        self.ticks_since_route = self.ticks_since_route.saturating_add(1);
        if request.demand == Demand::Silent || self.mode == Some(Mode::Manual) {
            return;
        }
        if self.level == Level::Actuators {
            write_actuators(
                out,
                self.profile
                    .actuators
                    .iter()
                    .copied()
                    .zip(request.demand.actuators().0),
            );
        } else if let Some((setpoint, position)) = request.demand.setpoint().zip(request.position)
            && self.ticks_since_route >= ROUTE_TICKS
        {
            write_route(out, setpoint.heading, position, request.target);
            self.ticks_since_route = 0;
        }
    }

    fn helm(&self) -> Helm {
        match self.mode {
            Some(Mode::Manual) => Helm::Pilot,
            Some(_) if self.is_unheeded() => Helm::Pending,
            _ => Helm::Ours,
        }
    }

    fn trouble(&self) -> Option<String> {
        let trouble = match self.mode {
            None if self.level != Level::Actuators => return None,
            None => {
                "the controller sends no $PMSNS, so manual control cannot be seen; a marine autopilot needs level \"steering\""
            }
            Some(Mode::Watchdog) => {
                "the controller's watchdog has tripped: it does not hear our $PMSNA"
            }
            Some(_) => "the controller has gone silent",
        };
        self.is_unheeded().then(|| trouble.to_owned())
    }
}
