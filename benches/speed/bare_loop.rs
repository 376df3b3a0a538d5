//! The least that a simulation of the Lutra can be: its three equations by RK4, and a steering law.

#![expect(
    clippy::disallowed_methods,
    reason = "the yardstick has the platform's own trigonometry"
)]

use std::f64::consts::{PI, TAU};
use std::hint::black_box;

/// East, north, heading, surge, sway and yaw rate.
type State = [f64; 6];

const STEP: f64 = 0.1;
const MASS: [f64; 3] = [9.75, 10.364, 1.158];
const DRAG: [f64; 3] = [16.296, 10.193, 4.63];
const CORNERS: [[f64; 2]; 4] = [[100.0, 0.0], [100.0, 100.0], [0.0, 100.0], [0.0, 0.0]];

fn rates([_, _, heading, u, v, r]: State, force: f64, moment: f64) -> State {
    let ((sin, cos), [m11, m22, m33], [d11, d22, d33]) = (heading.sin_cos(), MASS, DRAG);
    [
        u * sin + v * cos,
        u * cos - v * sin,
        r,
        (force + m22 * v * r - d11 * u) / m11,
        (-m11 * u * r - d22 * v) / m22,
        (moment - (m22 - m11) * u * v - d33 * r) / m33,
    ]
}

/// Laps a square for so many ticks, and gives the corners that it rounded.
pub fn run(ticks: u32) -> usize {
    let (mut state, mut rounded): (State, _) = (black_box([0.0; 6]), 0);
    for _ in 0..ticks {
        let [east, north] = [0, 1].map(|axis| CORNERS[rounded % 4][axis] - state[axis]);
        rounded += usize::from(east * east + north * north < 9.0);
        let error = east.atan2(north) - state[2];
        let error = error - TAU * f64::from(i8::from(error > PI) - i8::from(error < -PI));
        let turn = (2.0 * error - 0.5 * state[5]).clamp(-1.0, 1.0);
        let (force, moment) = (22.22 * (1.0 - turn.abs()), 1.78 * turn);
        let ahead = |slope: State, seconds: f64| {
            rates(
                std::array::from_fn(|i| state[i] + slope[i] * seconds),
                force,
                moment,
            )
        };
        let k1 = rates(state, force, moment);
        let k2 = ahead(k1, STEP / 2.0);
        let k3 = ahead(k2, STEP / 2.0);
        let k4 = ahead(k3, STEP);
        state = std::array::from_fn(|i| {
            state[i] + (k1[i] + 2.0 * (k2[i] + k3[i]) + k4[i]) * (STEP / 6.0)
        });
        if state[2].abs() > PI {
            state[2] -= TAU.copysign(state[2]);
        }
    }
    rounded
}
