//! The one table of `setvar` variables. Their numbers and the order of their words are in images.

use std::ops::RangeInclusive;

use missionc_input::Dimension;

use crate::{Capability, Profile};

/// What a variable takes.
#[derive(Clone, Debug)]
pub struct VariableInfo {
    /// Its name in missions.
    pub name: &'static str,
    /// What a vehicle needs in order to have it.
    pub needs: Option<Capability>,
    /// The dimension and range of its amounts, if it takes any.
    pub amounts: Option<(Dimension, RangeInclusive<f64>)>,
    /// The words that it takes.
    pub words: &'static [&'static str],
    /// For the manual and for editors: its value until a mission sets it.
    pub default: &'static str,
    /// For the same: what it is.
    pub meaning: &'static str,
}

macro_rules! variables {
    ($($variant:ident = $number:literal: $name:literal, $needs:expr, $amounts:expr, $words:expr, $default:literal, $meaning:literal;)*) => {
        /// A variable that `setvar` can set.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Variable {
            $(#[doc = $name] $variant = $number,)*
        }

        impl Variable {
            /// Every variable.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its row of the table.
            pub fn info(self) -> VariableInfo {
                use Capability::*;
                match self {
                    $(Self::$variant => VariableInfo {
                        name: $name,
                        needs: $needs,
                        amounts: $amounts,
                        words: &$words,
                        default: $default,
                        meaning: $meaning,
                    },)*
                }
            }
        }
    };
}

const LENGTH: Dimension = Dimension::LENGTH;
const ANGLE: Dimension = Dimension::ANGLE;

variables! {
    ArrivalRadius = 0: "arrival_radius", None, Some((LENGTH, 0.01..=10_000.0)), [],
        "the vehicle's own", "How near to a waypoint counts as there.";
    CruiseSpeed = 1: "cruise_speed", Some(Powered), Some((Dimension::SPEED, 0.001..=50.0)), ["max", "economy"],
        "`max`, or the planner's speed", "The speed over ground. `economy` chooses the one with the least energy a metre.";
    Home = 2: "home", None, None, [],
        "none", "The waypoint that failsafes go to.";
    BatteryReserve = 3: "battery_reserve", None, Some((Dimension::SHARE, 0.0..=100.0)), [],
        "`10%`", "The charge at which the mission ends.";
    StallTimeout = 4: "stall_timeout", None, Some((Dimension::TIME, 1.0..=604_800.0)), [],
        "`120s`", "How long without progress raises the alarm.";
    BeatingAngle = 5: "beating_angle", Some(Sails), Some((ANGLE, 35.0..=80.0)), [],
        "`50deg`", "The closest heading to the wind.";
    Corridor = 6: "corridor", Some(Sails), Some((LENGTH, 1.0..=100_000.0)), [],
        "`50m`", "The full width to tack in.";
    ScanAngle = 7: "scan_angle", Some(Powered), Some((ANGLE, -360.0..=360.0)), [],
        "the fewest turns", "The direction of scan lines.";
    HoldHeading = 8: "hold_heading", Some(Holonomic), Some((ANGLE, -360.0..=360.0)), [],
        "none", "A true heading to keep, whichever way the vehicle moves.";
    Shape = 9: "shape", Some(Transforms), None, ["auto", "keep", "travel", "economy"],
        "`auto`", "The shape that the vehicle takes, or how it chooses one.";
    Planner = 10: "planner", Some(Dives), None, ["best", "neutral", "wbeh", "eceh"],
        "`best`", "The planner that finds the way through air and water.";
    Ceiling = 11: "ceiling", Some(Dives), Some((LENGTH, -11_000.0..=11_000.0)), [],
        "none", "The highest altitude.";
    Floor = 12: "floor", Some(Dives), Some((LENGTH, -11_000.0..=11_000.0)), [],
        "none", "The lowest altitude.";
    MaxCurrent = 13: "max_current", None, Some((Dimension::SPEED, 0.0..=15.0)), [],
        "the worst that is met", "The strongest current to allow for on the way home. Set it where there is a tide.";
    LinkTimeout = 14: "link_timeout", None, Some((Dimension::TIME, 0.0..=2_000_000.0)), [],
        "0, which is for ever", "How long the shore may be silent before the vehicle goes home.";
}

impl Variable {
    /// The variable called `name`, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        (Self::ALL.iter().copied()).find(|variable| variable.info().name.eq_ignore_ascii_case(name))
    }

    /// The variable that an image gives by number.
    pub fn numbered(number: u8) -> Option<Self> {
        (Self::ALL.iter().copied()).find(|&variable| variable as u8 == number)
    }

    /// Whether a vehicle has it.
    pub fn suits(self, profile: &Profile) -> bool {
        self.info()
            .needs
            .is_none_or(|capability| profile.can(capability))
    }

    /// Whether its value is a waypoint.
    pub fn takes_waypoint(self) -> bool {
        self == Self::Home
    }

    /// The index of one of its words, in any letter case.
    pub fn word(self, word: &str) -> Option<u8> {
        let mut words = self.info().words.iter().zip(0..);
        words.find_map(|(known, index)| known.eq_ignore_ascii_case(word).then_some(index))
    }

    /// What it takes, as a phrase.
    pub fn choices(self) -> String {
        let VariableInfo { amounts, words, .. } = self.info();
        let amounts = amounts.map(|(dimension, range)| {
            let (unit, least, most) = (dimension.symbol(), range.start(), range.end());
            format!("{dimension} from {least}{unit} to {most}{unit}")
        });
        let waypoint = self.takes_waypoint().then(|| "a waypoint".to_owned());
        let words = words.iter().map(|word| format!("`{word}`"));
        let choices: Vec<_> = amounts.into_iter().chain(waypoint).chain(words).collect();
        choices.join(", or ")
    }
}
