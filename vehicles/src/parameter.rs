//! The numbers that a profile file can set. Each is declared once, with its range and its source.

use std::ops::RangeInclusive;

/// Where a usual value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The vehicle's paper, or its author's own simulation.
    Published,
    /// Chosen so that one stated result comes out.
    Calibrated,
    /// Our choice.
    Assumed,
}

impl Source {
    /// Its name in the manual.
    pub fn name(self) -> &'static str {
        match self {
            Self::Published => "published",
            Self::Calibrated => "calibrated",
            Self::Assumed => "assumed",
        }
    }
}

/// One number of a vehicle.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// Its key in a profile file.
    pub key: &'static str,
    /// Its value.
    pub value: f64,
    /// The symbol of its unit.
    pub unit: &'static str,
    /// The values that it may have.
    pub range: RangeInclusive<f64>,
    /// Where its usual value comes from.
    pub source: Source,
    /// What it is.
    pub meaning: &'static str,
}

/// A set of numbers that can be listed, and set by key.
pub(crate) trait Tunable {
    fn parameters(&self) -> Vec<Parameter>;

    /// A key that it does not have changes nothing.
    fn set(&mut self, key: &str, value: f64);
}

/// Declares a vehicle's `Model`, whose default has the usual values.
macro_rules! model {
    ($($key:ident = $value:literal $unit:literal, $range:expr, $source:ident, $meaning:literal;)*) => {
        #[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
        pub(crate) struct Model {
            $(pub $key: f64,)*
        }

        impl Default for Model {
            fn default() -> Self {
                Self { $($key: $value,)* }
            }
        }

        impl $crate::parameter::Tunable for Model {
            fn parameters(&self) -> Vec<$crate::Parameter> {
                vec![$($crate::Parameter {
                    key: stringify!($key),
                    value: self.$key,
                    unit: $unit,
                    range: $range,
                    source: $crate::Source::$source,
                    meaning: $meaning,
                },)*]
            }

            fn set(&mut self, key: &str, value: f64) {
                match key {
                    $(stringify!($key) => self.$key = value,)*
                    _ => {}
                }
            }
        }
    };
}

pub(crate) use model;
