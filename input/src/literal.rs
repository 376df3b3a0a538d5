//! Numbers with their suffixes, and coordinates in all their spellings.

use crate::cursor::{Cursor, is_hemisphere, is_hemisphere_letter};
use crate::typography::plain_text;
use crate::{Dimension, Quantity, Unit};

/// An unsigned number as typed. The place where it stands decides what its suffix means.
#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    /// The number, with minutes and seconds added in.
    pub magnitude: f64,
    /// Whether it is nothing but digits.
    pub is_integer: bool,
    /// A unit or a hemisphere letter, or empty.
    pub suffix: String,
    has_degree_sign: bool,
    /// What is wrong with its minutes or seconds. Boxing it keeps every token small.
    defect: Option<Box<LiteralError>>,
}

/// Which coordinate a number stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// North and south.
    Latitude,
    /// East and west.
    Longitude,
}

/// Why a literal does not suit its place.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LiteralError {
    #[error("`{0}` is not a number")]
    NotANumber(String),
    #[error("`{0}` has a comma; write decimals with a point, and no thousands separator")]
    Comma(String),
    #[error("`{0}` is not a unit")]
    UnknownUnit(String),
    #[error("expected {expected} ({}), found {found}", expected.unit_choices())]
    WrongDimension {
        expected: Dimension,
        found: Dimension,
    },
    #[error("minutes and seconds must be below 60, and only the last part may have decimals")]
    BadMinutes,
    #[error("a {} ends in {}, not in `{suffix}`", axis.name(), axis.letters())]
    WrongHemisphere { axis: Axis, suffix: String },
    #[error("a coordinate has a minus sign or a hemisphere letter, not both")]
    SignAndHemisphere,
    #[error("a {} lies between -{limit} and {limit} degrees", .0.name(), limit = .0.limit())]
    OutOfRange(Axis),
}

impl Axis {
    /// "latitude" or "longitude".
    pub fn name(self) -> &'static str {
        match self {
            Self::Latitude => "latitude",
            Self::Longitude => "longitude",
        }
    }

    /// The largest size in degrees.
    pub fn limit(self) -> f64 {
        match self {
            Self::Latitude => 90.0,
            Self::Longitude => 180.0,
        }
    }

    fn letters(self) -> &'static str {
        match self {
            Self::Latitude => "N or S",
            Self::Longitude => "E or W",
        }
    }
}

impl Literal {
    /// Reads the literal that `text` starts with, and says how many bytes it takes.
    pub fn scan(text: &str) -> Option<(Self, usize)> {
        let mut cursor = Cursor(text);
        let prefix = cursor.take_if(is_hemisphere_letter);
        let spaced = prefix.is_some() && cursor.skip_spaces();
        let digits = cursor.number()?;
        let mut literal = Self {
            magnitude: digits.parse().ok()?,
            is_integer: digits.bytes().all(|byte| byte.is_ascii_digit()),
            suffix: String::new(),
            has_degree_sign: cursor.take_after_spaces('°'),
            defect: None,
        };
        if literal.has_degree_sign {
            literal.add_minutes_and_seconds(&mut cursor);
        }
        literal.suffix = match prefix {
            // `w1` and `n2` are names.
            Some(_) if literal.is_integer && !literal.has_degree_sign && !spaced => return None,
            Some(letter) => letter.to_string(),
            None => cursor.suffix().to_owned(),
        };
        // In `12°C` the sign is part of the unit.
        if literal.has_degree_sign
            && ["C", "F"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(&literal.suffix))
        {
            literal.has_degree_sign = false;
            literal.suffix.insert(0, '°');
        }
        Some((literal, text.len() - cursor.0.len()))
    }

    fn add_minutes_and_seconds(&mut self, cursor: &mut Cursor<'_>) {
        let mut had_decimals = !self.is_integer;
        self.is_integer = false;
        for parts_a_degree in [60.0, 3600.0] {
            let mut ahead = *cursor;
            ahead.skip_spaces();
            let Some(digits) = ahead.number() else { return };
            // In `28,2'` the mark shows that the comma separates no arguments.
            let start = *cursor;
            if ahead.attempt(|more| {
                more.take_if(|c| c == ',').is_some() && more.number().is_some() && more.take_mark()
            }) {
                self.defect =
                    Some(LiteralError::Comma(ahead.since(start).trim().to_owned()).into());
            } else {
                ahead.take_mark();
            }
            *cursor = ahead;
            let part = digits.parse().unwrap_or(f64::INFINITY);
            if had_decimals || part >= 60.0 {
                self.defect = Some(LiteralError::BadMinutes.into());
            }
            self.magnitude += part / parts_a_degree;
            had_decimals = digits.contains('.');
        }
    }

    /// Whether it has a degree sign or a hemisphere letter.
    pub fn looks_like_coordinate(&self) -> bool {
        self.has_degree_sign || is_hemisphere(&self.suffix)
    }

    /// The literal read as a number with an optional unit.
    ///
    /// # Errors
    /// When the suffix is no unit.
    pub fn quantity(&self) -> Result<Quantity, LiteralError> {
        self.defect.clone().map_or(Ok(()), |it| Err(*it))?;
        let unknown = || LiteralError::UnknownUnit(self.suffix.clone());
        let (size, dimension) = match (self.has_degree_sign, self.suffix.as_str()) {
            (false, "") => (1.0, Dimension::NONE),
            (true, "") => (1.0, Dimension::ANGLE),
            (true, _) => return Err(unknown()),
            (false, suffix) => {
                let unit = Unit::named(suffix).ok_or_else(unknown)?;
                (unit.size, unit.dimension)
            }
        };
        let value = self.magnitude * size;
        Ok(Quantity { value, dimension })
    }

    /// The literal read as a coordinate, in degrees. `negated` is a minus sign before it.
    ///
    /// # Errors
    /// When the suffix or the size does not suit the axis.
    pub fn coordinate(&self, axis: Axis, negated: bool) -> Result<f64, LiteralError> {
        self.defect.clone().map_or(Ok(()), |it| Err(*it))?;
        let negative = match (axis, self.suffix.to_ascii_uppercase().as_str()) {
            (_, "" | "DEG") => negated,
            (_, "N" | "S" | "E" | "W") if negated => return Err(LiteralError::SignAndHemisphere),
            (Axis::Latitude, "N") | (Axis::Longitude, "E") => false,
            (Axis::Latitude, "S") | (Axis::Longitude, "W") => true,
            _ => {
                let suffix = self.suffix.clone();
                return Err(LiteralError::WrongHemisphere { axis, suffix });
            }
        };
        if self.magnitude > axis.limit() {
            return Err(LiteralError::OutOfRange(axis));
        }
        Ok(self.magnitude * if negative { -1.0 } else { 1.0 })
    }
}

/// Reads a whole string such as `"12 kn"` as an amount of `expected`, in its bare unit.
///
/// # Errors
/// When it is no number, or has a unit of another dimension.
pub fn parse_quantity(text: &str, expected: Dimension) -> Result<f64, LiteralError> {
    let (negated, literal) = signed_literal(text)?;
    let Quantity { value, dimension } = literal.quantity()?;
    if dimension != expected && dimension != Dimension::NONE {
        let found = dimension;
        return Err(LiteralError::WrongDimension { expected, found });
    }
    Ok(if negated { -value } else { value })
}

/// Reads a whole string such as `"8°41.2'W"` as a coordinate in degrees.
///
/// # Errors
/// When it is no coordinate of this axis.
pub fn parse_coordinate(text: &str, axis: Axis) -> Result<f64, LiteralError> {
    let (negated, literal) = signed_literal(text)?;
    literal.coordinate(axis, negated)
}

fn signed_literal(text: &str) -> Result<(bool, Literal), LiteralError> {
    let plain = plain_text(text);
    let signed = plain.trim();
    let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed).trim();
    match Literal::scan(unsigned) {
        Some((literal, length)) if literal.magnitude.is_finite() => {
            match unsigned[length..].trim() {
                "" => Ok((signed.starts_with('-'), literal)),
                rest if rest.starts_with(',') => Err(LiteralError::Comma(text.to_owned())),
                rest if rest.starts_with(char::is_alphabetic) => {
                    Err(LiteralError::UnknownUnit(rest.to_owned()))
                }
                _ => Err(LiteralError::NotANumber(text.to_owned())),
            }
        }
        _ => Err(LiteralError::NotANumber(text.to_owned())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scanned(text: &str) -> Option<&str> {
        Literal::scan(text).map(|(_, length)| &text[..length])
    }

    #[test]
    fn a_literal_ends_where_it_should() {
        assert_eq!(scanned("5.lt.k0"), Some("5"));
        assert_eq!(scanned("10m/s)"), Some("10m/s"));
        assert_eq!(scanned("10m/speed"), Some("10m"));
        assert_eq!(scanned("10 min;"), Some("10 min"));
        assert_eq!(scanned("10 goto"), Some("10"));
        assert_eq!(scanned("8.7E, 1"), Some("8.7E"));
        assert_eq!(scanned("41°9'30\"N, \"x\""), Some("41°9'30\"N"));
        assert_eq!(scanned("w1"), None);
        assert_eq!(scanned("north"), None);
    }

    #[test]
    fn coordinate_spellings_agree() {
        for text in [
            "-8.6875",
            "−8.6875°",
            "8.6875W",
            "8.6875° w",
            "W8.6875",
            "W 008° 41.25'",
            "8°41.25'W",
            "-8º41.25’",
            "8°41'15\"W",
            "8° 41′ 15″ W",
            "8°41'15''W",
        ] {
            let degrees = parse_coordinate(text, Axis::Longitude).unwrap();
            assert!((degrees + 8.6875).abs() < 1e-12, "{text}: {degrees}");
        }
    }

    #[test]
    fn a_sign_survives_zero_degrees() {
        assert_eq!(parse_coordinate("-0°30'", Axis::Longitude), Ok(-0.5));
        assert_eq!(parse_coordinate("0°30'S", Axis::Latitude), Ok(-0.5));
    }

    #[test]
    fn bad_coordinates_name_their_fault() {
        let fault = |text| parse_coordinate(text, Axis::Latitude).unwrap_err();
        assert_eq!(fault("41°60'N"), LiteralError::BadMinutes);
        assert_eq!(fault("-41S"), LiteralError::SignAndHemisphere);
        assert_eq!(fault("90.1"), LiteralError::OutOfRange(Axis::Latitude));
        assert_eq!(fault("41,5"), LiteralError::Comma("41,5".into()));
        assert!(matches!(fault("8W"), LiteralError::WrongHemisphere { .. }));
    }

    #[test]
    fn units_convert_to_the_bare_unit() {
        assert_eq!(parse_quantity("1.2KM", Dimension::LENGTH), Ok(1200.0));
        assert_eq!(parse_quantity(" 2\u{a0}h ", Dimension::TIME), Ok(7200.0));
        assert_eq!(parse_quantity("33.9S", Dimension::TIME), Ok(33.9));
        assert_eq!(parse_quantity("36 km/h", Dimension::SPEED), Ok(10.0));
        for text in ["-1.5°C", "-1.5 °c", "−1.5ºC", "-1.5 degC"] {
            assert_eq!(parse_quantity(text, Dimension::TEMPERATURE), Ok(-1.5));
        }
        assert_eq!(
            parse_quantity("50°F", Dimension::TEMPERATURE),
            Err(LiteralError::UnknownUnit("°F".into()))
        );
        assert!(parse_quantity("10m", Dimension::TIME).is_err());
        assert!(parse_quantity("1e999", Dimension::TIME).is_err());
    }
}
