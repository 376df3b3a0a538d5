//! Measures the current by the motion across the bow, which needs no model of the thrust.
//!
//! One heading shows only the current across it, and each turn shows more. A Kalman filter keeps
//! track of what is known.

use glam::DMat2;
use missionc_geometry::Point;
use serde::{Deserialize, Serialize};

use crate::{Context, TICK};

/// Seconds over which headings and velocities are averaged, so that the yaw of waves tells nothing.
const SMOOTHING: f64 = 1.5;
/// As shares of the top speed: the current at first, and how far it may change in a second.
const FIRST_DOUBT: f64 = 0.4;
const CHANGE: f64 = 0.005;
/// The error of a tick's reading: as such a share, in m/s at least, and as a share of the skid.
const NOISE: f64 = 0.05;
const LEAST_NOISE: f64 = 0.08;
const SKID_ERROR: f64 = 2.0;

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Sideslip {
    pub current: Point,
    covariance: Option<DMat2>,
    /// The hull's skid in a turn is the first, less the second times the current.
    skid: (f64, Point),
    /// The first is the second times the current.
    reading: (f64, Point),
}

impl Sideslip {
    /// `velocity` is over the ground, less the leeway.
    pub fn observe(&mut self, velocity: Point, context: Context<'_>) {
        let (motion, profile) = (context.motion, context.profile);
        let (ahead, top_speed) = (motion.axes.forward(), profile.top_speed);
        let abeam = ahead.perp();
        let covariance = self.covariance.get_or_insert_with(|| {
            // A boat that has just been let go does not yet move with the water.
            self.skid = (velocity.dot(abeam), abeam);
            DMat2::IDENTITY * (FIRST_DOUBT * top_speed).powi(2)
        });
        let (lag, mass_ratio) = profile
            .handling
            .map_or((0.5, 1.0), |it| (it.sway_lag, it.mass_ratio));
        let (kept, turn) = (lag / (lag + TICK), mass_ratio * motion.turn_rate * TICK);
        self.skid = (
            (self.skid.0 + turn * velocity.dot(ahead)) * kept,
            (self.skid.1 + turn * ahead) * kept,
        );
        let share = TICK / SMOOTHING;
        self.reading.0 += (velocity.dot(abeam) - self.skid.0 - self.reading.0) * share;
        self.reading.1 = self.reading.1.lerp(abeam - self.skid.1, share);

        let skid = self.skid.0 - self.skid.1.dot(self.current);
        let noise = (NOISE * top_speed).max(LEAST_NOISE).powi(2) + (SKID_ERROR * skid).powi(2);
        let (measured, axis) = self.reading;
        let spread = *covariance * axis;
        let gain = spread / (axis.dot(spread) + noise);
        self.current += gain * (measured - axis.dot(self.current));
        *covariance -= DMat2::from_cols(gain * spread.x, gain * spread.y);
        if covariance.x_axis.x + covariance.y_axis.y < 2.0 * (FIRST_DOUBT * top_speed).powi(2) {
            *covariance += DMat2::IDENTITY * (CHANGE * top_speed).powi(2) * TICK;
        }
    }

    /// The variance of the current along a unit vector.
    pub fn variance(&self, direction: Point) -> f64 {
        self.covariance
            .map_or(f64::INFINITY, |it| direction.dot(it * direction))
    }
}
