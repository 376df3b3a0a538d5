//! The shape of a tail, and whether two overlap. Lengths are in boat radii.

use missionc_geometry::{Point, wrap_angle};

/// The points of a rim that are tried on either side of its tip.
const RIM_POINTS: i32 = 40;

/// A sector of the boat, whose rim swells evenly to a tip.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tail {
    pub reach: f64,
    pub half_angle: f64,
}

impl Tail {
    /// Whether two neighbours' tails touch. Each angle is from the line to the other boat.
    pub fn overlap(self, first: f64, second: f64) -> bool {
        // No further off that line can a tail reach anything of the other boat's.
        let widest = self.half_angle + (2.0 * self.reach).sqrt();
        let is_near = |angle: f64| wrap_angle(angle).abs() < widest;
        is_near(first)
            && is_near(second)
            && (self.pokes(first, second) || self.pokes(second, first))
    }

    fn rim(self, off_tip: f64) -> f64 {
        1.0 + self.reach * (1.0 - off_tip.abs() / self.half_angle)
    }

    /// Whether the rim of a tail at `own` enters one at `other`.
    fn pokes(self, own: f64, other: f64) -> bool {
        (-RIM_POINTS..=RIM_POINTS).any(|step| {
            let off_tip = self.half_angle * f64::from(step) / f64::from(RIM_POINTS);
            let (sin, cos) = libm::sincos(own + off_tip);
            // The other boat's axes are ours turned half round.
            let seen = Point::X * 2.0 - Point::new(cos, sin) * self.rim(off_tip);
            seen.length() <= 1.0 + self.reach && {
                let off_tip = wrap_angle(libm::atan2(seen.y, seen.x) - other);
                off_tip.abs() <= self.half_angle && seen.length() <= self.rim(off_tip)
            }
        })
    }
}

/// Two tails' angles, each from the line to the other boat. The second lies `side` quarter turns from starboard.
pub(super) fn facing(first: f64, second: f64, side: u8) -> Point {
    let toward = f64::from(side) * std::f64::consts::FRAC_PI_2;
    Point::new(first - toward, second - toward - std::f64::consts::PI)
}
