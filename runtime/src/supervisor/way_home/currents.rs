//! The currents to allow for on the way home: the worst that has been met, and where the tide is going.

use missionc_geometry::Point;
use missionc_vehicles::{Context, STRONGEST_CURRENT};
use serde::{Deserialize, Serialize};

use super::ESTIMATE_SECONDS;

/// Seconds over which the current is averaged. How far the second lags the first shows the trend.
const SHORT_MEMORY: f64 = 180.0;
const LONG_MEMORY: f64 = 900.0;
/// Seconds that guidance needs for a first measure of the current.
const WARMING_UP: f64 = 120.0;
/// A trend is followed for this share of the time that the way home takes.
const AHEAD: f64 = 0.6;
/// A tide runs one way for about six hours, and grows for three.
const LONGEST_TREND: f64 = 3.0 * 3600.0;
/// The share of the top speed within which two currents cost much the same.
const ALIKE: f64 = 0.02;
const DIAGONAL: f64 = std::f64::consts::FRAC_1_SQRT_2;
const DIRECTIONS: [Point; 8] = [
    Point::X,
    Point::new(DIAGONAL, DIAGONAL),
    Point::Y,
    Point::new(-DIAGONAL, DIAGONAL),
    Point::NEG_X,
    Point::new(-DIAGONAL, -DIAGONAL),
    Point::NEG_Y,
    Point::new(DIAGONAL, -DIAGONAL),
];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct CurrentsMet {
    seconds: f64,
    short_mean: Point,
    long_mean: Point,
    /// The mean that has reached furthest in each of the directions.
    extremes: Option<[Point; DIRECTIONS.len()]>,
}

impl CurrentsMet {
    pub fn observe(&mut self, current: Point) {
        self.seconds += ESTIMATE_SECONDS;
        let share = |memory: f64| {
            ESTIMATE_SECONDS / (self.seconds - WARMING_UP).clamp(ESTIMATE_SECONDS, memory)
        };
        self.short_mean = self.short_mean.lerp(current, share(SHORT_MEMORY));
        self.long_mean = self.long_mean.lerp(current, share(LONG_MEMORY));
        if self.seconds > WARMING_UP + SHORT_MEMORY {
            let mean = self.short_mean;
            for (extreme, direction) in self
                .extremes
                .get_or_insert([mean; _])
                .iter_mut()
                .zip(DIRECTIONS)
            {
                if mean.dot(direction) > extreme.dot(direction) {
                    *extreme = mean;
                }
            }
        }
    }

    /// The currents with which to cost a leg on `course`, of a way home of so many metres. The dearest counts.
    pub fn to_allow_for(
        &self,
        now: Point,
        course: Point,
        metres: f64,
        context: Context<'_>,
    ) -> impl Iterator<Item = Point> {
        let top_speed = context.profile.top_speed;
        let worst_met = self
            .extremes
            .into_iter()
            .flatten()
            .min_by(|a, b| a.dot(course).total_cmp(&b.dot(course)));
        let to_come = match context.settings.max_current {
            Some(speed) => -course * speed,
            None => {
                let trend = (self.short_mean - self.long_mean) / (LONG_MEMORY - SHORT_MEMORY);
                let seconds = metres / (0.8 * top_speed + now.dot(course)).max(0.2 * top_speed);
                (now + trend * (AHEAD * seconds).min(LONGEST_TREND))
                    .clamp_length_max(now.length().max(STRONGEST_CURRENT * top_speed))
            }
        };
        let others = worst_met.into_iter().chain([to_come]);
        std::iter::once(now).chain(others.filter(move |it| it.distance(now) > ALIKE * top_speed))
    }
}
