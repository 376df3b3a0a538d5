//! The facts about a vehicle that others plan with.

/// Something that a vehicle can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capability {
    /// The wind drives it.
    Sails,
    /// Motors drive it.
    Powered,
    /// It can move in any direction at any heading.
    Holonomic,
    /// It has more than one shape.
    Transforms,
    /// It leaves the surface.
    Dives,
}

impl Capability {
    /// The vehicles that have it, as a phrase.
    pub fn holders(self) -> &'static str {
        match self {
            Self::Sails => "vehicles that sail",
            Self::Powered => "powered vehicles",
            Self::Holonomic => "vehicles that can move sideways",
            Self::Transforms => "vehicles that change shape",
            Self::Dives => "vehicles that dive or fly",
        }
    }
}

/// How a vehicle's actuators move it, which is what an autopilot must know.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drive {
    /// A port and a starboard thruster, each from -1 to 1.
    TwinThrusters,
    /// A rudder in degrees, and a sheet from 0 (loose) to 1 (hauled in).
    RudderAndSheet {
        /// Degrees either way.
        full_rudder: f64,
    },
}

/// What a vehicle is like. Distances are in metres.
#[derive(Clone, Debug)]
pub struct Profile {
    /// Its name in missions and commands.
    pub name: &'static str,
    /// Its number in images, which never changes.
    pub number: u8,
    /// What it can do.
    pub capabilities: &'static [Capability],
    /// The names of its actuators, in the order of their channels.
    pub actuators: &'static [&'static str],
    /// How they move it.
    pub drive: Drive,
    /// Its greatest speed through the water, in m/s.
    pub top_speed: f64,
    /// The battery's capacity in Wh.
    pub battery_capacity: f64,
    /// The default of `arrival_radius`.
    pub arrival_radius: f64,
    /// The smallest arrival radius that it hits dependably.
    pub least_arrival_radius: f64,
    /// The radius of its tightest turn; 0 if it turns on the spot.
    pub turning_radius: f64,
    /// The smallest circle that it can keep station in.
    pub least_station_radius: f64,
    /// The least spacing of scan lines that its turn fits between.
    pub least_spacing: f64,
    /// The radius that it keeps between actions.
    pub idle_radius: f64,
    /// What routes keep from the safe area's edges.
    pub clearance: f64,
    /// The narrowest passage that it takes dependably.
    pub narrowest_passage: f64,
    /// How far scan lines run on past the area.
    pub scan_overrun: f64,
}

impl Profile {
    /// Whether it has `capability`.
    pub fn can(&self, capability: Capability) -> bool {
        self.capabilities.contains(&capability)
    }
}
