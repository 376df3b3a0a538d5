//! True and apparent wind, as types that cannot be mixed up.

use missionc_geometry::{Bearing, Point};
use serde::{Deserialize, Serialize};

use crate::hull::BodyAxes;

/// Below this many m/s a vane's direction means nothing.
const CALM: f64 = 0.1;

/// The air's velocity over the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TrueWind(pub Point);

/// The air's velocity past the vehicle: `x` forward and `y` to starboard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ApparentWind(pub Point);

impl TrueWind {
    /// A wind of `speed` m/s that comes from `from`.
    pub fn new(speed: f64, from: Bearing) -> Self {
        Self(from.unit() * -speed)
    }

    /// Its speed in m/s.
    pub fn speed(self) -> f64 {
        self.0.length()
    }

    /// Where it comes from; a calm has no direction.
    pub fn from(self) -> Option<Bearing> {
        (self.speed() >= CALM).then(|| Bearing::of(-self.0))
    }

    /// The wind `share` of the way to `other`. Vectors average across north as angles do not.
    pub fn blend(self, other: Self, share: f64) -> Self {
        Self(self.0.lerp(other.0, share))
    }

    /// As it is felt on a vehicle with these axes and this velocity over ground.
    pub fn apparent(self, axes: BodyAxes, velocity: Point) -> ApparentWind {
        ApparentWind(axes.to_body(self.0 - velocity))
    }
}

impl ApparentWind {
    /// A wind of `speed` m/s from `angle` radians off the bow, positive to starboard.
    pub fn new(speed: f64, angle: f64) -> Self {
        let (sin, cos) = libm::sincos(angle);
        Self(Point::new(cos, sin) * -speed)
    }

    /// Radians off the bow that it comes from, positive to starboard.
    pub fn angle(self) -> f64 {
        libm::atan2(-self.0.y, -self.0.x)
    }

    /// Its speed in m/s.
    pub fn speed(self) -> f64 {
        self.0.length()
    }

    /// The true wind, given the vehicle's axes and its velocity over ground.
    pub fn true_wind(self, axes: BodyAxes, velocity: Point) -> TrueWind {
        TrueWind(axes.to_world(self.0) + velocity)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_wind(wind: TrueWind, speed: f64, from: f64) {
        let off = wind.from().unwrap().turn_to(Bearing::from_degrees(from));
        assert!(
            (wind.speed() - speed).abs() < 0.01 && off.abs() < 0.001,
            "{wind:?}"
        );
    }

    /// Field failure: true wind that comes out as zero, or reversed.
    #[test]
    fn true_wind_matches_cases_worked_on_paper() {
        let east = BodyAxes::new(Bearing::from_degrees(90.0));
        let felt = |speed, degrees: f64| ApparentWind::new(speed, degrees.to_radians());
        // At rest heading east, wind on the starboard beam is from the south.
        assert_wind(felt(5.0, 90.0).true_wind(east, Point::ZERO), 5.0, 180.0);
        // A 3-4-5 triangle: 3 m/s east in a northerly of 4 m/s is felt 53.13° to port.
        assert_wind(felt(5.0, -53.13).true_wind(east, Point::X * 3.0), 4.0, 0.0);
        // Outrunning a following wind of 1 m/s at 3 m/s feels like a head wind of 2.
        assert_wind(felt(2.0, 0.0).true_wind(east, Point::X * 3.0), 1.0, 270.0);
        // Motoring through a calm.
        assert_eq!(felt(3.0, 0.0).true_wind(east, Point::X * 3.0).from(), None);
    }

    #[test]
    fn winds_either_side_of_north_average_to_north() {
        let from = |degrees| TrueWind::new(5.0, Bearing::from_degrees(degrees));
        assert_wind(from(359.0).blend(from(1.0), 0.5), 5.0, 0.0);
    }
}
