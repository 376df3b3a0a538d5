//! The link to an autopilot that speaks NMEA 0183.

use std::sync::Arc;

use missionc_runtime::Demand;
use missionc_vehicles::{Capability, Commands, ControlAuthority, ControlLevel, Profile, Readings};

use super::height::Heights;
use super::route::write_route;
use super::{Fields, Framer, Gatherer, Mode, Reply, decode, write_actuators, write_cycle};
use crate::{Driver, Observation, Request};

/// Ticks between courses. pypilot drops one that comes within 0.5 s of the last.
const ROUTE_TICKS: u32 = 6;
/// Ticks without a reply, or with only the watchdog's, after which the controller does not follow.
const PATIENCE_TICKS: u32 = 30;
/// Ticks between the reports of tails that are passed on. Each takes room in the log.
const TAILS_TICKS: u32 = 5;

pub(crate) struct Link {
    profile: Arc<Profile>,
    level: ControlLevel,
    framer: Framer,
    /// Of the latest reply. A marine autopilot gives none.
    mode: Option<Mode>,
    ticks_unheeded: u32,
    ticks_since_route: u32,
    /// The number of the cycle that is being sent, and for how many ticks it has been.
    cycle: Option<(u16, usize)>,
    heights: Heights,
    gatherer: Gatherer,
    tails: Option<Arc<[f64]>>,
    ticks_since_tails: Option<u32>,
}

impl Link {
    pub fn new(profile: &Arc<Profile>, level: ControlLevel, framer: Framer) -> Self {
        Self {
            profile: profile.clone(),
            level,
            framer,
            mode: None,
            ticks_unheeded: 0,
            ticks_since_route: ROUTE_TICKS,
            cycle: None,
            heights: Heights::default(),
            gatherer: Gatherer::new(profile.tails()),
            tails: None,
            ticks_since_tails: None,
        }
    }

    fn write_commands(&mut self, Commands { actuators, cycle }: Commands, out: &mut Vec<u8>) {
        write_actuators(out, self.profile.actuators.iter().copied().zip(actuators.0));
        self.cycle = cycle.map(|cycle| {
            let same = self.cycle.filter(|&(number, _)| number == cycle.number);
            let ticks = same.map_or(0, |(_, ticks)| ticks + 1);
            write_cycle(out, &cycle, ticks);
            (cycle.number, ticks)
        });
    }

    fn lacks_tails(&self) -> bool {
        self.level == ControlLevel::Actuators
            && self.profile.tails() > 0
            && self.ticks_since_tails.is_none()
    }

    fn is_unheeded(&self) -> bool {
        self.ticks_unheeded >= PATIENCE_TICKS
    }
}

impl Driver for Link {
    fn handle_bytes(&mut self, bytes: &[u8], observe: &mut dyn FnMut(Observation)) {
        self.framer.feed(bytes, |body| {
            decode(body, observe);
            let fields = Fields::new(body);
            self.heights.take(&fields);
            self.tails = self.gatherer.tails(&fields).or(self.tails.take());
            if let Some(Reply { mode, .. }) = Reply::read(&fields) {
                self.mode = Some(mode);
                if mode != Mode::Watchdog || self.level != ControlLevel::Actuators {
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
        if self.level == ControlLevel::Actuators {
            self.write_commands(request.demand.commands(), out);
        } else if let Some((setpoint, position)) = request.demand.setpoint().zip(request.position)
            && self.ticks_since_route >= ROUTE_TICKS
        {
            write_route(out, setpoint.heading, position, request.target);
            self.ticks_since_route = 0;
        }
    }

    fn add_readings(&mut self, readings: &mut Readings) {
        if self.profile.can(Capability::Dives) {
            self.heights.add_to(readings);
        }
        let age = self.ticks_since_tails.map(|ticks| ticks.saturating_add(1));
        readings.tails = self
            .tails
            .take()
            .filter(|_| age.is_none_or(|ticks| ticks >= TAILS_TICKS));
        self.ticks_since_tails = if readings.tails.is_some() {
            Some(0)
        } else {
            age
        };
    }

    fn authority(&self) -> ControlAuthority {
        match self.mode {
            Some(Mode::Manual) => ControlAuthority::Pilot,
            Some(_) if self.is_unheeded() => ControlAuthority::Pending,
            _ if self.lacks_tails() => ControlAuthority::Pending,
            _ => ControlAuthority::Ours,
        }
    }

    fn trouble(&self) -> Option<String> {
        if self.lacks_tails() && self.mode.is_some() {
            let boats = self.profile.tails();
            return Some(format!(
                "the controller has not said in $PMSNR where all {boats} tails are; check `lattice`"
            ));
        }
        let trouble = match self.mode {
            None if self.level != ControlLevel::Actuators => return None,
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
