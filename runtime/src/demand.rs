//! What the executive asks of the autopilot.

use missionc_vehicles::{Actuators, Setpoint};

/// The outcome of one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Demand {
    /// A pilot steers. Send nothing.
    Silent,
    /// Make the vehicle safe to handle, and let go of it.
    Neutral,
    /// Have the vehicle, and drive it so.
    Drive {
        /// For an autopilot that passes values on.
        actuators: Actuators,
        /// For one that holds a heading, which here is true. `None` is a stop.
        setpoint: Option<Setpoint>,
    },
}

impl Demand {
    /// Have the vehicle, and let it drift.
    pub const DRIFT: Self = Self::Drive {
        actuators: Actuators::NEUTRAL,
        setpoint: None,
    };

    /// The actuators' values, which are neutral unless they are driven.
    pub fn actuators(self) -> Actuators {
        match self {
            Self::Drive { actuators, .. } => actuators,
            Self::Silent | Self::Neutral => Actuators::default(),
        }
    }

    /// The heading and speed, if the vehicle is to move.
    pub fn setpoint(self) -> Option<Setpoint> {
        match self {
            Self::Drive { setpoint, .. } => setpoint,
            Self::Silent | Self::Neutral => None,
        }
    }
}
