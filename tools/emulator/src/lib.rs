//! A simulated boat that speaks as an autopilot does. Only its `Terminal` does I/O or reads a clock.
//!
//! It takes orders at either level, and so needs no setting for that.

mod nmea;

mod rover;
#[cfg(unix)]
mod terminal;

use std::sync::Arc;

use missionc_autopilot::Protocol;
use missionc_sim::Boat;
use missionc_sim::scenario::Fault;
use missionc_vehicles::{Commands, Profile, Readings};

#[cfg(unix)]
pub use terminal::Terminal;

/// What the far end of the line sees.
trait AutopilotProtocol: Send {
    fn handle_bytes(&mut self, bytes: &[u8], out: &mut Vec<u8>);
    /// Reports the readings, and gives what the actuators are told.
    fn tick(&mut self, readings: &Readings, out: &mut Vec<u8>) -> Commands;
    /// Whether it has been told to do something.
    fn is_engaged(&self) -> bool;
    fn reboot(&mut self);
}

/// An autopilot on a simulated boat.
///
/// The boat lies moored, and its scenario's clock stands still, until it is first
/// told to move. So a rehearsal meets what the dry run meets, whenever it is started.
pub struct Emulator {
    boat: Boat,
    autopilot: Box<dyn AutopilotProtocol>,
    moored: Option<Readings>,
    out: Vec<u8>,
}

impl Emulator {
    /// Puts an autopilot on `boat`.
    pub fn new(mut boat: Boat, profile: &Arc<Profile>, protocol: Protocol) -> Self {
        let autopilot: Box<dyn AutopilotProtocol> = match protocol {
            Protocol::Nmea => Box::new(nmea::Controller::new(profile)),
            Protocol::Mavlink => Box::new(rover::Rover::new(profile)),
        };
        Self {
            moored: Some(boat.read(&mut |_, _| {})),
            boat,
            autopilot,
            out: Vec::new(),
        }
    }

    /// The boat.
    pub fn boat(&self) -> &Boat {
        &self.boat
    }

    /// Takes bytes from the line.
    pub fn handle_bytes(&mut self, bytes: &[u8]) {
        if !self.is_cut_off() {
            self.autopilot.handle_bytes(bytes, &mut self.out);
        }
    }

    /// Moves on by a tenth of a second, and gives the bytes for the line.
    pub fn tick(&mut self) -> Vec<u8> {
        self.moored.take_if(|_| self.autopilot.is_engaged());
        let readings = self
            .moored
            .clone()
            .unwrap_or_else(|| self.boat.read(&mut |_, _| {}));
        if self.boat.has(Fault::Reboot) {
            self.autopilot.reboot();
        }
        let commands = self.autopilot.tick(&readings, &mut self.out);
        let out = Some(std::mem::take(&mut self.out)).filter(|_| !self.is_cut_off());
        if self.moored.is_none() {
            self.boat.step(&commands);
        }
        out.unwrap_or_default()
    }

    fn is_cut_off(&self) -> bool {
        self.moored.is_none() && (self.boat.has(Fault::LinkLoss) || self.boat.has(Fault::Reboot))
    }
}
