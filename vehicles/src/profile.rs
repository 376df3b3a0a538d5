//! The facts about a vehicle that others plan with.

use std::ops::RangeInclusive;

use crate::parameter::Tunable;
use crate::{Handling, Lattice, ListChannel, Parameter, Source};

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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Drive {
    /// A port and a starboard thruster, each from -1 to 1.
    #[default]
    TwinThrusters,
    /// A rudder in degrees, and a sheet from 0 (loose) to 1 (hauled in).
    RudderAndSheet {
        /// Degrees either way.
        full_rudder: f64,
    },
    /// Propellers at the port quarter, starboard quarter, starboard bow and port bow, each from
    /// -1 to 1 and clockwise about the hull; and a shape from 0 to 1, at which they all lie fore and aft.
    FourThrustersAndShape,
    /// Tails that swim each [`Cycle`](crate::modboat::Cycle) that they are sent, while the one actuator is 1.
    Tails,
    /// A flight controller's lift, lean and yaw rate, and three one-way thrusters in the water.
    RotorsAndThrusters,
}

/// What a vehicle is like. Distances are in metres.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// Its name in missions and commands.
    pub name: &'static str,
    /// What it is, in a few words.
    pub summary: &'static str,
    /// Its number in images, which never changes.
    pub number: u8,
    /// What it can do.
    pub capabilities: &'static [Capability],
    /// The names of its actuators, in the order of their channels.
    pub actuators: &'static [&'static str],
    /// The names of what they work, where that is not the same list. A track shows these.
    pub outputs: Option<&'static [&'static str]>,
    /// The readings that only this kind of vehicle has.
    pub own_readings: &'static [ListChannel],
    /// The commands that it takes beside its actuators' values.
    pub own_commands: &'static [ListChannel],
    /// How its actuators move it.
    pub drive: Drive,
    /// How its boats are docked, if it is made of several.
    pub lattice: Option<Lattice>,
    /// How far it reaches from its centre, where that is much of its clearance.
    pub half_width: f64,
    /// How far it senses obstacles, if it does.
    pub sight: f64,
    /// Seconds that it runs on when told to turn back, beyond the one that any vehicle is allowed.
    pub sluggishness: f64,
    /// How it stops and turns, if it must point where it goes and has no sails.
    pub handling: Option<Handling>,
    /// How far it runs at top speed before its course follows a new heading, if its handling is known.
    pub response_distance: f64,
    /// The watts that it draws at rest.
    pub resting_power: f64,
    /// The further watts that it draws at full thrust.
    pub thrust_power: f64,
    /// Whether the sun charges its battery.
    pub has_solar_panel: bool,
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
    /// Those of these numbers that are published. The others are assumed.
    pub published: &'static [&'static str],
}

impl Profile {
    /// Whether it has `capability`.
    pub fn can(&self, capability: Capability) -> bool {
        self.capabilities.contains(&capability)
    }

    /// What tolerances that suit open water are multiplied by, for a vehicle that works at a finer scale.
    pub fn scale(&self) -> f64 {
        (self.clearance / 5.0).min(1.0)
    }

    /// Grows the usual distances for a hull that needs more room than the usual one of its kind.
    pub(crate) fn leave_room_to_turn(&mut self, is_given: impl Fn(&str) -> bool) {
        let Some(handling) = self.handling else {
            return;
        };
        let clearance = (0.65 * handling.turning_room() + self.turning_radius).round();
        for (key, distance, least) in [
            ("clearance", &mut self.clearance, clearance),
            (
                "narrowest_passage",
                &mut self.narrowest_passage,
                clearance + 1.0,
            ),
        ] {
            if !is_given(key) {
                *distance = distance.max(least.min(1000.0));
            }
        }
    }

    /// The number of its docked boats, each of which has a tail. It is 0 for a vehicle in one piece.
    pub fn docked_boats(&self) -> usize {
        self.lattice.as_ref().map_or(0, Lattice::boats)
    }
}

/// A key, its field, unit, range and meaning.
type Row<'a> = (
    &'static str,
    &'a mut f64,
    &'static str,
    RangeInclusive<f64>,
    &'static str,
);

impl Profile {
    #[rustfmt::skip]
    fn rows(&mut self) -> [Row<'_>; 10] {
        [
            ("battery_capacity", &mut self.battery_capacity, "Wh", 0.1..=20_000.0, "the battery"),
            ("arrival_radius", &mut self.arrival_radius, "m", 0.01..=1000.0, "the variable's default"),
            ("least_arrival_radius", &mut self.least_arrival_radius, "m", 0.01..=1000.0, "the least without a warning"),
            ("turning_radius", &mut self.turning_radius, "m", 0.0..=100.0, "of its tightest turn"),
            ("least_station_radius", &mut self.least_station_radius, "m", 0.1..=1000.0, "the smallest station that it keeps"),
            ("idle_radius", &mut self.idle_radius, "m", 0.1..=1000.0, "the station that it keeps between actions"),
            ("least_spacing", &mut self.least_spacing, "m", 0.0..=1000.0, "of scan lines, without a warning"),
            ("scan_overrun", &mut self.scan_overrun, "m", 0.0..=1000.0, "how far scan lines run on past the area"),
            ("clearance", &mut self.clearance, "m", 0.2..=1000.0, "what routes keep from an edge"),
            ("narrowest_passage", &mut self.narrowest_passage, "m", 0.1..=2000.0, "the narrowest without a warning"),
        ]
    }
}

impl Tunable for Profile {
    fn parameters(&self) -> Vec<Parameter> {
        let parameter = |(key, &mut value, unit, range, meaning): Row<'_>| {
            let source = if self.published.contains(&key) {
                Source::Published
            } else {
                Source::Assumed
            };
            Parameter {
                key,
                value,
                unit,
                range,
                source,
                meaning,
            }
        };
        self.clone().rows().map(parameter).into()
    }

    fn set(&mut self, key: &str, value: f64) {
        self.rows()
            .into_iter()
            .filter(|row| row.0 == key)
            .for_each(|row| *row.1 = value);
    }
}
