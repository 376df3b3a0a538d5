//! The paper's two controllers, at its gains. They work in degrees, on the raw
//! fix, and take a derivative as the difference from one step to the next.

use serde::{Deserialize, Serialize};

const HEADING_P: f64 = 0.3;
const HEADING_D: f64 = 2.0;
const DISTANCE_P: f64 = 1.5;
const DISTANCE_D: f64 = 3.0;
/// Radians a second.
const FASTEST_PROPELLER: f64 = 12.0;

/// The coefficients τ for each sector of 45°, anticlockwise from ahead.
const SECTORS: [[i8; 4]; 8] = [
    [1, -1, -1, 1],
    [1, 0, -1, 0],
    [1, 1, -1, -1],
    [0, 1, 0, -1],
    [-1, 1, 1, -1],
    [-1, 0, 1, 0],
    [-1, -1, 1, 1],
    [0, -1, 0, 1],
];

/// The open shape's τ, for a target `theta` degrees to the right.
pub(super) fn sector(theta: f64) -> [f64; 4] {
    let index = (-theta / 45.0).round().rem_euclid(8.0) as usize;
    SECTORS
        .get(index)
        .copied()
        .unwrap_or_default()
        .map(f64::from)
}

/// What the derivatives are taken from.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Previous {
    theta_e: Option<f64>,
    distance: Option<f64>,
}

impl Previous {
    /// The travel shape's τ: Eq. 2 and Table I. The first case makes it steer
    /// much harder to the right than to the left, as its author's does.
    pub fn travel(&mut self, theta: f64) -> [f64; 4] {
        let theta_e = match theta {
            ..-90.0 => theta + 180.0,
            ..0.0 => -theta,
            ..90.0 => 180.0 - theta,
            _ => theta,
        };
        let u_theta = HEADING_P * theta_e - HEADING_D * step(&mut self.theta_e, theta_e);
        let tau_s = (1.0 - 2.0 * u_theta / 90.0).clamp(0.5, 1.0);
        match theta {
            ..-90.0 => [1.0, -1.0, -1.0, tau_s],
            ..0.0 => [tau_s, -1.0, -1.0, 1.0],
            ..90.0 => [1.0, -tau_s, -1.0, 1.0],
            _ => [1.0, -1.0, -tau_s, 1.0],
        }
    }

    /// Eq. 3, as a share of the propellers' greatest speed.
    pub fn throttle(&mut self, distance: f64) -> f64 {
        let u_d = DISTANCE_P * distance - DISTANCE_D * step(&mut self.distance, distance);
        (u_d / FASTEST_PROPELLER).clamp(0.0, 1.0)
    }
}

fn step(previous: &mut Option<f64>, now: f64) -> f64 {
    now - previous.replace(now).unwrap_or(now)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_equations_give_what_is_worked_by_hand() {
        let fresh = Previous::default;
        // θe is 30, so u is 9 and τs is 0.8; on the right θe is 150, and τs at its floor.
        assert_eq!(fresh().travel(-30.0), [0.8, -1.0, -1.0, 1.0]);
        assert_eq!(fresh().travel(30.0), [1.0, -0.5, -1.0, 1.0]);
        assert_eq!(fresh().travel(120.0), [1.0, -1.0, -0.5, 1.0]);
        assert_eq!(fresh().travel(-150.0), [1.0, -1.0, -1.0, 0.8]);
        let mut closing = fresh();
        assert_eq!(
            [20.0, 20.0, 6.0, 4.0, 4.0].map(|metres| closing.throttle(metres)),
            [1.0, 1.0, 1.0, 1.0, 0.5]
        );
        assert_eq!(
            [22.0, -23.0, 90.0].map(sector),
            [
                [1.0, -1.0, -1.0, 1.0],
                [1.0, 0.0, -1.0, 0.0],
                [-1.0, -1.0, 1.0, 1.0]
            ]
        );
    }
}
