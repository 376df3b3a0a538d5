//! One thing that an instrument said, in whatever protocol.

use missionc_channels::Channel;
use missionc_geometry::{Point, Position};

/// Metres a second beyond which no small vehicle moves, and no wind blows.
const FASTEST_VEHICLE: f64 = 50.0;
const STRONGEST_WIND: f64 = 80.0;

/// A reading. Angles are in degrees, speeds in m/s and lengths in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "fields are named for what they hold")]
pub enum Observation {
    /// A position, with the receiver's own time stamp if it gives one.
    Position {
        position: Position,
        stamp: Option<f64>,
    },
    /// The receiver says that it does not measure its position. This comes before that position.
    Unmeasured(ReceiverMode),
    /// Velocity over ground, true east and north.
    Velocity(Point),
    /// True heading.
    Heading(f64),
    /// True heading, from a compass in simulator mode.
    SimulatedHeading(f64),
    /// Magnetic heading.
    MagneticHeading(f64),
    /// How far east of true a compass points.
    Variation(f64),
    /// The wind on board, from an angle to starboard of the bow.
    ApparentWind { speed: f64, angle: f64 },
    /// The wind without the vehicle's own motion, from an angle to starboard of the bow.
    WindOffBow { speed: f64, angle: f64 },
    /// The same, from a true direction.
    TrueWind { speed: f64, from: f64 },
    /// The same, from a magnetic direction.
    MagneticWind { speed: f64, from: f64 },
    /// Depth below the sounder, which is all that some give. Depth below the surface comes before it.
    Sounding(f64),
    /// Any sensor in the table of channels, in its unit.
    Sensor(Channel, f64),
}

/// Where a receiver takes a position from, when that is not the satellites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReceiverMode {
    /// It makes one up, as for a demonstration.
    Simulator,
    /// Someone has typed one in.
    ManualInput,
}

impl Observation {
    /// Whether a working instrument could have said it. What is not a number never is.
    pub fn is_plausible(self) -> bool {
        let up_to = |value: f64, most: f64| (0.0..=most).contains(&value);
        match self {
            // Receivers without a fix report 0, 0.
            Self::Position { position, .. } => {
                position.is_on_globe() && position != Position::default()
            }
            Self::Velocity(velocity) => velocity.length() <= FASTEST_VEHICLE,
            Self::Unmeasured(_) => true,
            Self::Heading(degrees)
            | Self::SimulatedHeading(degrees)
            | Self::MagneticHeading(degrees) => up_to(degrees, 360.0),
            Self::Variation(degrees) => degrees.abs() <= 180.0,
            Self::ApparentWind {
                speed,
                angle: degrees,
            }
            | Self::WindOffBow {
                speed,
                angle: degrees,
            }
            | Self::TrueWind {
                speed,
                from: degrees,
            }
            | Self::MagneticWind {
                speed,
                from: degrees,
            } => up_to(speed, STRONGEST_WIND) && (-180.0..=360.0).contains(&degrees),
            Self::Sounding(metres) => Channel::Depth.is_plausible(metres),
            Self::Sensor(channel, value) => channel.is_plausible(value),
        }
    }
}
