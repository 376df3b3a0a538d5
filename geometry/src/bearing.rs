//! Directions, clockwise from north.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};

use crate::Point;

/// A direction clockwise from north, which a maths angle is not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bearing(f64);

/// An angle in radians, brought between -π and π.
pub fn wrap_angle(radians: f64) -> f64 {
    if radians.abs() <= PI {
        radians
    } else {
        radians - TAU * (radians / TAU).round()
    }
}

impl Bearing {
    /// From degrees clockwise from north.
    pub fn from_degrees(degrees: f64) -> Self {
        Self(wrap_angle(degrees.to_radians()))
    }

    /// From radians clockwise from north.
    pub fn from_radians(radians: f64) -> Self {
        Self(wrap_angle(radians))
    }

    /// Radians from -π to π.
    pub fn radians(self) -> f64 {
        self.0
    }

    /// The direction of a vector.
    pub fn of(vector: Point) -> Self {
        Self(libm::atan2(vector.x, vector.y))
    }

    /// Degrees from 0 up to 360.
    pub fn degrees(self) -> f64 {
        // Adding a turn first keeps a hair west of north from reading 360.
        let degrees = self.0.to_degrees() + 360.0;
        if degrees >= 360.0 {
            degrees - 360.0
        } else {
            degrees
        }
    }

    /// The unit vector that points this way.
    pub fn unit(self) -> Point {
        let (sin, cos) = libm::sincos(self.0);
        Point::new(sin, cos)
    }

    /// This direction after a clockwise turn in radians.
    pub fn turned(self, radians: f64) -> Self {
        Self(wrap_angle(self.0 + radians))
    }

    /// The opposite direction.
    pub fn reversed(self) -> Self {
        self.turned(PI)
    }

    /// The shorter turn to `other` in radians, positive clockwise.
    pub fn turn_to(self, other: Self) -> f64 {
        wrap_angle(other.0 - self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bearings_run_clockwise_from_north() {
        assert!(
            Bearing::from_degrees(90.0)
                .unit()
                .abs_diff_eq(Point::X, 1e-12)
        );
        assert_eq!(Bearing::of(Point::NEG_X).degrees(), 270.0);
        let turn = Bearing::from_degrees(359.0).turn_to(Bearing::from_degrees(1.0));
        assert!((turn.to_degrees() - 2.0).abs() < 1e-9);
    }
}
