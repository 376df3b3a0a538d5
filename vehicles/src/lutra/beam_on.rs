//! The cheapest way down a wind: lying across it, since the side catches six times what the stern does.

use missionc_geometry::Point;

use super::Model;
use crate::powered::Propulsion;

/// Metres a second below which this is no way to travel.
const SLOWEST: f64 = 0.15;

/// Going along a course sideways, with the thrusters only keeping to the line.
pub(super) struct BeamOn {
    /// The thrust, as a velocity in still water square to the course.
    pub thrust: Point,
    pub joules_a_metre: f64,
}

impl BeamOn {
    pub fn new(model: &Model, course: Point, current: Point, wind: Point) -> Option<Self> {
        let balance = |speed: f64| model.balance(course * speed - current, wind - course * speed);
        // The speed at which nothing is left for the keel along the course.
        let speed = (0..6).fold(0.0, |speed, _| {
            speed - 0.8 * balance(speed).keel.dot(course)
        });
        let thrust = balance(speed).thrust.reject_from_normalized(course);
        let is_possible = speed > SLOWEST && thrust.length() < model.top_speed() / 2.0;
        is_possible.then(|| Self {
            thrust,
            joules_a_metre: model.power_at(thrust.length()) / speed,
        })
    }
}
