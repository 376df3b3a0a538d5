//! NMEA 0183 and MAVLink links to an autopilot.
//!
//! Nothing here does I/O or reads a clock. The driver hands in the bytes that
//! its ports receive and, once a tick, takes readings and bytes to send.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod instruments;
pub mod mavlink;
pub mod nmea;
mod observation;
mod setup;

use std::sync::Arc;

use missionc_channels::Channel;
use missionc_geometry::Position;
use missionc_runtime::Demand;
use missionc_vehicles::{Capability, ControlAuthority, Lists, Profile, Readings};

use instruments::Instruments;
pub use missionc_formats::checkpoint::SavedLinkState;
pub use observation::{Observation, ReceiverMode};
pub use setup::{Mismatch, Protocol, Setup};

/// The number of the autopilot's own port. Read-only sensors' ports follow it.
pub const AUTOPILOT_PORT: usize = 0;

/// What to tell the autopilot in one tick.
#[derive(Clone, Debug)]
pub struct Request {
    /// The executive's demand.
    pub demand: Demand,
    /// Where the vehicle is.
    pub position: Option<Position>,
    /// The point that it is making for.
    pub target: Option<Position>,
}

/// Whether the autopilot is set up so that a mission may start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetupCheck {
    /// It has not been heard from, or has not yet said.
    Unknown,
    /// It is.
    Fit,
    /// It is not, for these reasons.
    Unfit(String),
}

/// One protocol's side of the link.
trait Driver: Send {
    fn handle_bytes(&mut self, bytes: &[u8], observe: &mut dyn FnMut(Observation));
    fn handle_reopen(&mut self);
    fn poll_transmit(&mut self, request: &Request, out: &mut Vec<u8>);
    fn authority(&self) -> ControlAuthority;
    fn trouble(&self) -> Option<String>;

    /// The readings of the vehicle's own channels, if this protocol carries them.
    fn poll_lists(&mut self) -> Lists {
        Lists::NONE
    }

    fn handle_start(&mut self) {}

    fn recheck(&mut self) {}

    fn setup_check(&self) -> SetupCheck {
        SetupCheck::Fit
    }

    fn poll_notes(&mut self) -> Vec<String> {
        Vec::new()
    }

    fn saved_state(&self) -> Option<SavedLinkState> {
        None
    }
}

/// An autopilot and any further sensors.
///
/// In each tick call the `handle_` methods for whatever has happened, then
/// [`poll_readings`](Self::poll_readings), then [`poll_transmit`](Self::poll_transmit).
pub struct Autopilot {
    driver: Box<dyn Driver>,
    sensors: Vec<nmea::Framer>,
    instruments: Instruments,
    leaves_the_surface: bool,
}

impl Autopilot {
    /// A link that has heard nothing yet. `memo` is the [`memo`](Self::memo) from before a restart.
    ///
    /// # Errors
    /// When the vehicle and the link cannot work together.
    pub fn new(
        profile: &Arc<Profile>,
        setup: &Setup,
        saved_state: Option<SavedLinkState>,
    ) -> Result<Self, Mismatch> {
        setup.check(profile)?;
        let framer = || nmea::Framer::new(setup.needs_checksums);
        Ok(Self {
            driver: match setup.protocol {
                Protocol::Nmea => Box::new(nmea::Link::new(profile, setup.level(), framer())),
                Protocol::Mavlink => {
                    Box::new(mavlink::Link::new(profile, setup.level(), saved_state))
                }
            },
            sensors: (0..setup.sensor_ports).map(|_| framer()).collect(),
            instruments: Instruments::new(setup),
            leaves_the_surface: profile.can(Capability::Dives),
        })
    }

    /// Takes bytes from a port, however they are split.
    pub fn handle_bytes(&mut self, port: usize, bytes: &[u8]) {
        let mut observe = |observation| self.instruments.observe(port, observation);
        match port
            .checked_sub(1)
            .and_then(|index| self.sensors.get_mut(index))
        {
            Some(framer) => framer.feed(bytes, |body| nmea::decode(body, &mut observe)),
            None => self.driver.handle_bytes(bytes, &mut observe),
        }
    }

    /// A port has been opened again, so the device on it may have restarted.
    pub fn handle_reopen(&mut self, port: usize) {
        if port == AUTOPILOT_PORT {
            self.driver.handle_reopen();
        }
    }

    /// The operator has started a new run.
    pub fn handle_start(&mut self) {
        self.driver.handle_start();
    }

    /// Makes the [`fitness`](Self::fitness) unknown until the set-up has been read again.
    pub fn recheck(&mut self) {
        self.driver.recheck();
    }

    /// What is new since the last tick.
    pub fn poll_readings(&mut self) -> Readings {
        let mut readings = self.instruments.poll_readings();
        if !self.leaves_the_surface {
            // A satellite height is not a height above the water.
            readings
                .sensors
                .set(Channel::Altitude, readings.fix.map(|_| 0.0));
        }
        readings.lists = self.driver.poll_lists();
        readings.authority = self.driver.authority();
        readings
    }

    /// The bytes to send in this tick.
    pub fn poll_transmit(&mut self, request: &Request) -> Vec<u8> {
        let mut out = Vec::new();
        self.driver.poll_transmit(request, &mut out);
        out
    }

    /// What the autopilot has said in words since the last call.
    pub fn poll_notes(&mut self) -> Vec<String> {
        self.driver.poll_notes()
    }

    /// Whether a mission may start.
    pub fn setup_check(&self) -> SetupCheck {
        self.driver.setup_check()
    }

    /// What is wrong with the link or the instruments now, for the operator.
    pub fn troubles(&self) -> impl Iterator<Item = String> {
        self.link_trouble()
            .into_iter()
            .chain(self.instruments.troubles())
    }

    /// The one of those that may keep a demand from being obeyed.
    pub fn link_trouble(&self) -> Option<String> {
        self.driver.trouble()
    }

    /// What a checkpoint must keep, for the link to tell its own doing from a pilot's after a restart.
    pub fn saved_state(&self) -> Option<SavedLinkState> {
        self.driver.saved_state()
    }
}
