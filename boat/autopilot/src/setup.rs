//! How a link is set up, and which set-ups cannot work.

use missionc_vehicles::{Capability, ControlLevel, Drive, Profile};

/// What an autopilot speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    /// NMEA 0183.
    Nmea,
    /// MAVLink 2, to ArduPilot Rover.
    Mavlink,
}

impl Protocol {
    /// Its name in files and commands.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nmea => "nmea",
            Self::Mavlink => "mavlink",
        }
    }
}

/// A link's settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    /// The autopilot's protocol.
    pub protocol: Protocol,
    /// Whether the autopilot holds a heading by itself, and is not told each actuator.
    pub is_steering: bool,
    /// The speed of its port, if that is serial.
    pub baud: Option<u32>,
    /// The number of further, read-only NMEA ports.
    pub sensor_ports: usize,
    /// Degrees east of true that a compass points, where no instrument says.
    pub variation: Option<f64>,
    /// Whether a sentence without a checksum is ignored.
    pub needs_checksums: bool,
    /// Whether an instrument in simulator mode is believed, as on a bench.
    pub allows_simulator: bool,
}

/// Why a vehicle and a link cannot work together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum Mismatch {
    #[error(
        "the {0} leaves the surface, and this link carries no height; use NMEA at level \"actuators\""
    )]
    NoHeight(&'static str),
    #[error(
        "the {0} has more actuators than two sticks can work, and ArduPilot's other direct routes run on if this computer dies; use level \"steering\", or NMEA"
    )]
    TooManyActuators(&'static str),
    #[error(
        "{baud} baud cannot carry this link's ten messages a second; it needs at least {least}"
    )]
    TooSlow { baud: u32, least: u32 },
}

impl Setup {
    /// A link with no further sensors, on a port of any speed.
    pub fn new(protocol: Protocol, is_steering: bool) -> Self {
        Self {
            protocol,
            is_steering,
            baud: None,
            sensor_ports: 0,
            variation: None,
            needs_checksums: true,
            allows_simulator: false,
        }
    }

    /// What guidance must give over this link.
    pub fn level(&self) -> ControlLevel {
        match (self.is_steering, self.protocol) {
            (false, _) => ControlLevel::Actuators,
            (true, Protocol::Mavlink) => ControlLevel::HeadingAndSpeed,
            (true, Protocol::Nmea) => ControlLevel::Heading,
        }
    }

    /// Whether the vehicle can be run over this link.
    ///
    /// # Errors
    /// When it cannot.
    pub fn check(&self, profile: &Profile) -> Result<(), Mismatch> {
        let least = match (self.protocol, self.is_steering) {
            (Protocol::Nmea, true) => 4800,
            // Each actuator takes up to nineteen bytes a tick.
            // Its sensors must all speak ten times a second.
            (Protocol::Nmea, false) if profile.can(Capability::Dives) => 57_600,
            (Protocol::Nmea, false) => {
                let lists = profile
                    .own_commands
                    .iter()
                    .map(|it| crate::nmea::bytes_a_tick(it, profile.docked_boats()));
                let bytes = 19 * profile.actuators.len() + lists.sum::<usize>();
                (100 * bytes as u32).next_multiple_of(9600)
            }
            (Protocol::Mavlink, _) => 19_200,
        };
        if !self.level().suits(profile)
            || profile.can(Capability::Dives) && self.protocol == Protocol::Mavlink
        {
            return Err(Mismatch::NoHeight(profile.name));
        }
        let has_two = matches!(
            profile.drive,
            Drive::TwinThrusters | Drive::RudderAndSheet { .. }
        );
        if self.protocol == Protocol::Mavlink && !self.is_steering && !has_two {
            return Err(Mismatch::TooManyActuators(profile.name));
        }
        match self.baud {
            Some(baud) if baud < least => Err(Mismatch::TooSlow { baud, least }),
            _ => Ok(()),
        }
    }
}
