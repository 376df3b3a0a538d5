//! The one table of named status registers. Numbers and scales are part of the image format.

use crate::{Bank, Register, Value};

/// What a named status register holds.
#[derive(Clone, Copy, Debug)]
pub struct StatusInfo {
    /// Its name in missions.
    pub name: &'static str,
    /// The symbol of its unit; empty for a plain integer.
    pub unit: &'static str,
    /// Raw counts in one unit.
    pub scale: i32,
    /// Whether a mission that reads it waits for a first reading.
    pub is_sensor: bool,
    /// What it measures.
    pub meaning: &'static str,
}

macro_rules! status_registers {
    ($($index:literal $variant:ident $name:literal $unit:literal $scale:literal $sensor:literal $meaning:literal)*) => {
        /// A named status register. Its discriminant is the `N` of `iN`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Status {
            $(#[doc = $meaning] $variant = $index,)*
        }

        impl Status {
            /// Every one, in the order of their numbers.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its row of the table.
            pub const fn info(self) -> StatusInfo {
                match self {
                    $(Self::$variant => StatusInfo {
                        name: $name,
                        unit: $unit,
                        scale: $scale,
                        is_sensor: $sensor,
                        meaning: $meaning,
                    },)*
                }
            }
        }
    };
}

status_registers! {
    0 Lat "lat" "" 1 true "Latitude, in 1e-7 degrees"
    1 Lon "lon" "" 1 true "Longitude, in 1e-7 degrees"
    2 Altitude "altitude" "m" 1000 true "Height above the surface"
    3 Heading "heading" "deg" 100 true "True heading"
    4 Course "course" "deg" 100 true "Course over ground"
    5 Speed "speed" "m/s" 1000 true "Speed over ground"
    6 Roll "roll" "deg" 100 true "Heel, positive to starboard"
    7 Pitch "pitch" "deg" 100 true "Pitch, positive bow up"
    8 WindSpeed "wind_speed" "m/s" 1000 true "Speed of the true wind"
    9 WindFrom "wind_from" "deg" 100 true "Where the true wind comes from"
    10 Depth "depth" "m" 1000 true "Depth of the water"
    11 Battery "battery" "%" 100 true "Share of the battery left"
    12 Voltage "voltage" "V" 1000 true "Battery voltage"
    13 EnergyUsed "energy_used" "Wh" 1000 true "Energy drawn from the battery"
    14 TargetDistance "target_distance" "m" 100 false "Distance to the target, or to the station"
    15 CrossTrack "cross_track" "m" 100 false "Distance from the leg, positive to its right"
    16 Margin "margin" "m" 100 false "Distance to the safe area's edge, negative outside"
    17 NoProgress "no_progress" "s" 10 false "Time since the vehicle last gained on its target"
    18 FixAge "fix_age" "s" 10 false "Time since the last trusted position"
    19 LinkAge "link_age" "s" 10 false "Time since the shore was last heard"
    20 ExitStatus "exit_status" "" 1 false "Exit code of the last blocking external; -1 if cut off"
    21 Rudder "rudder" "deg" 100 true "Rudder angle, positive when turning to starboard"
    22 Boom "boom" "deg" 100 true "Boom angle from the centreline"
}

impl Status {
    /// The one called `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let is_called = |status: &Self| status.info().name.eq_ignore_ascii_case(name);
        Self::ALL.iter().copied().find(is_called)
    }

    /// The one that `register` holds.
    pub fn of(register: Register) -> Option<Self> {
        let index = register.0.checked_sub(Bank::Status.first())?;
        Self::ALL.get(usize::from(index)).copied()
    }

    /// The register that holds it.
    pub const fn register(self) -> Register {
        Register(Bank::Status.first().saturating_add(self as u8))
    }

    /// A raw reading in its unit.
    pub(crate) fn scaled(self, raw: i32) -> Value {
        let scale = Value::whole(self.info().scale);
        Value::whole(raw).over(scale).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_in_register_order() {
        for &status in Status::ALL {
            assert_eq!(Status::of(status.register()), Some(status));
        }
    }
}
