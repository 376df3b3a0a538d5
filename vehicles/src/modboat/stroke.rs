//! The grid of centrelines and amplitudes that the planner searches.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use missionc_geometry::{Point, wrap_angle};
use serde::{Deserialize, Serialize};

/// The paper's Eq. 2 holds between these. A smaller swing gives no thrust.
pub(super) const LEAST_AMPLITUDE: f64 = 0.9;
pub(super) const MOST_AMPLITUDE: f64 = 2.6;
/// The nearest to the paper's 0.1 rad that divides a quarter turn.
pub(super) const CENTRES: u8 = 64;
/// Amplitudes 0.1 rad apart, either side of 0.
pub(super) const LEVELS: i8 = 18;

static DIRECTIONS: LazyLock<[Point; CENTRES as usize]> = LazyLock::new(|| {
    std::array::from_fn(|centre| {
        let (sin, cos) = libm::sincos(centre as f64 * TAU / f64::from(CENTRES));
        Point::new(cos, sin)
    })
});

/// One boat's centreline and amplitude, in steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Swing {
    pub centre: u8,
    pub level: i8,
}

impl Swing {
    /// Still, and pointing aft.
    pub const AFT: Self = Self {
        centre: CENTRES / 4 * 3,
        level: 0,
    };

    /// The nearest to pushing along `force` with `amplitude`.
    pub fn pushing(force: Point, amplitude: f64) -> Self {
        let turns = libm::atan2(-force.y, -force.x) / TAU;
        let level = ((amplitude - LEAST_AMPLITUDE) * 10.0).round() + 1.0;
        Self {
            centre: (turns * f64::from(CENTRES))
                .round()
                .rem_euclid(CENTRES.into()) as u8,
            level: level.clamp(0.0, LEVELS.into()) as i8,
        }
    }

    pub fn centreline(self) -> f64 {
        wrap_angle(f64::from(self.centre) * TAU / f64::from(CENTRES))
    }

    pub fn amplitude(self) -> f64 {
        f64::from(self.level + 8 * self.level.signum()) / 10.0
    }

    /// The unit vector along which it pushes.
    pub fn push(self) -> Point {
        -DIRECTIONS
            .get(usize::from(self.centre))
            .copied()
            .unwrap_or_default()
    }

    pub fn turned(self, steps: i8) -> Self {
        Self {
            centre: self.centre.wrapping_add_signed(steps) % CENTRES,
            ..self
        }
    }

    /// Wider by `steps`, or else narrower. Narrower than still is wider in the other phase.
    pub fn widened(self, steps: i8) -> Self {
        let steps = if self.level < 0 { -steps } else { steps };
        Self {
            level: (self.level + steps).clamp(-LEVELS, LEVELS),
            ..self
        }
    }
}
