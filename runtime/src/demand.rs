//! What the executive asks of the autopilot.

use missionc_vehicles::{Actuators, Commands, Lists, Setpoint};

/// The outcome of one tick.
#[derive(Clone, Debug, PartialEq)]
pub enum Demand {
    /// A pilot steers. Send nothing.
    Silent,
    /// Make the vehicle safe to handle, and let go of it.
    Neutral,
    /// Have the vehicle, and drive it so.
    Drive {
        /// For an autopilot that passes values on.
        commands: Commands,
        /// For one that holds a heading, which here is true. `None` is a stop.
        setpoint: Option<Setpoint>,
    },
}

impl Demand {
    /// Have the vehicle, and let it drift.
    pub const DRIFT: Self = Self::Drive {
        commands: Commands {
            actuators: Actuators::NEUTRAL,
            lists: Lists::NONE,
        },
        setpoint: None,
    };

    /// What the actuators are told, which is neutral unless they are driven.
    pub fn commands(&self) -> Commands {
        match self {
            Self::Drive { commands, .. } => commands.clone(),
            Self::Silent | Self::Neutral => Commands::default(),
        }
    }

    /// The same, without a copy.
    pub fn into_commands(self) -> Commands {
        match self {
            Self::Drive { commands, .. } => commands,
            Self::Silent | Self::Neutral => Commands::default(),
        }
    }

    /// The heading and speed, if the vehicle is to move.
    pub fn setpoint(&self) -> Option<Setpoint> {
        match self {
            Self::Drive { setpoint, .. } => *setpoint,
            Self::Silent | Self::Neutral => None,
        }
    }
}
