//! Dimensions, and the one table of units.

use std::fmt;

/// Powers of length, time, angle, share, voltage, energy and temperature.
///
/// Values are held in the bare units: m, s, degrees, per cent, V, Wh and °C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimension([i8; 7]);

#[expect(missing_docs, reason = "the names say it all")]
impl Dimension {
    pub const NONE: Self = Self([0; 7]);
    pub const LENGTH: Self = Self([1, 0, 0, 0, 0, 0, 0]);
    pub const TIME: Self = Self([0, 1, 0, 0, 0, 0, 0]);
    pub const SPEED: Self = Self([1, -1, 0, 0, 0, 0, 0]);
    pub const ANGLE: Self = Self([0, 0, 1, 0, 0, 0, 0]);
    pub const SHARE: Self = Self([0, 0, 0, 1, 0, 0, 0]);
    pub const VOLTAGE: Self = Self([0, 0, 0, 0, 1, 0, 0]);
    pub const ENERGY: Self = Self([0, 0, 0, 0, 0, 1, 0]);
    pub const TEMPERATURE: Self = Self([0, 0, 0, 0, 0, 0, 1]);
}

impl Dimension {
    /// The dimension of a product.
    pub fn times(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| {
            self.0[i].saturating_add(other.0[i])
        }))
    }

    /// The dimension of a quotient.
    pub fn over(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| {
            self.0[i].saturating_sub(other.0[i])
        }))
    }

    /// The units that measure this dimension, the bare one first.
    pub fn units(self) -> impl Iterator<Item = &'static Unit> {
        UNITS.iter().filter(move |unit| unit.dimension == self)
    }

    /// The symbol of the bare unit, or nothing.
    pub fn symbol(self) -> &'static str {
        self.units().next().map_or("", |unit| unit.symbol)
    }

    /// The units as a phrase: "m, km or nmi".
    pub fn unit_choices(self) -> String {
        let symbols: Vec<_> = self.units().map(|unit| unit.symbol).collect();
        match symbols.split_last() {
            None => "no unit".to_owned(),
            Some((only, [])) => (*only).to_owned(),
            Some((last, rest)) => format!("{} or {last}", rest.join(", ")),
        }
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::NONE => "a plain number",
            Self::LENGTH => "a distance",
            Self::TIME => "a time",
            Self::SPEED => "a speed",
            Self::ANGLE => "an angle",
            Self::SHARE => "a percentage",
            Self::VOLTAGE => "a voltage",
            Self::ENERGY => "an energy",
            Self::TEMPERATURE => "a temperature",
            _ => "a mix of units",
        })
    }
}

/// A number in the bare unit of its dimension.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    /// The amount.
    pub value: f64,
    /// [`Dimension::NONE`] when no unit was written.
    pub dimension: Dimension,
}

/// A suffix that a number may carry.
#[derive(Debug, PartialEq)]
pub struct Unit {
    /// The usual spelling.
    pub symbol: &'static str,
    /// Other spellings.
    pub aliases: &'static [&'static str],
    /// What it measures.
    pub dimension: Dimension,
    /// Its size in the bare unit.
    pub size: f64,
}

const fn unit(
    symbol: &'static str,
    aliases: &'static [&'static str],
    dimension: Dimension,
    size: f64,
) -> Unit {
    Unit {
        symbol,
        aliases,
        dimension,
        size,
    }
}

const KNOT: f64 = 1852.0 / 3600.0;

/// Every unit.
pub const UNITS: &[Unit] = &[
    unit("m", &[], Dimension::LENGTH, 1.0),
    unit("km", &[], Dimension::LENGTH, 1000.0),
    unit("nmi", &[], Dimension::LENGTH, 1852.0),
    unit("s", &["sec"], Dimension::TIME, 1.0),
    unit("min", &[], Dimension::TIME, 60.0),
    unit("h", &["hr"], Dimension::TIME, 3600.0),
    unit("m/s", &[], Dimension::SPEED, 1.0),
    unit("kn", &["kt", "kts", "knots"], Dimension::SPEED, KNOT),
    unit("km/h", &[], Dimension::SPEED, 1.0 / 3.6),
    unit("deg", &["°"], Dimension::ANGLE, 1.0),
    unit("%", &[], Dimension::SHARE, 1.0),
    unit("V", &[], Dimension::VOLTAGE, 1.0),
    unit("Wh", &[], Dimension::ENERGY, 1.0),
    unit("°C", &["degC"], Dimension::TEMPERATURE, 1.0),
];

impl Unit {
    /// The unit spelt `text`, in any letter case.
    pub fn named(text: &str) -> Option<&'static Self> {
        let spells = |spelling: &&str| spelling.eq_ignore_ascii_case(text);
        UNITS
            .iter()
            .find(|unit| spells(&unit.symbol) || unit.aliases.iter().any(spells))
    }
}
