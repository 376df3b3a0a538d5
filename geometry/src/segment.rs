//! Straight lines between two points.

use std::ops::Range;

use geo::Intersects;
use rstar::{AABB, Envelope, PointDistance, RTreeObject, SelectionFunction};
use serde::{Deserialize, Serialize};

use crate::Point;

/// A straight line from one point to another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    /// Its start.
    pub from: Point,
    /// Its end.
    pub to: Point,
}

impl Segment {
    /// The line from `from` to `to`.
    pub fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    /// Its length.
    pub fn length(self) -> f64 {
        self.from.distance(self.to)
    }

    /// The unit vector along it; north if it has no length.
    pub fn direction(self) -> Point {
        (self.to - self.from).normalize_or(Point::Y)
    }

    /// The same line the other way.
    pub fn reversed(self) -> Self {
        Self::new(self.to, self.from)
    }

    /// How far along the endless line `point` lies.
    pub fn along(self, point: Point) -> f64 {
        (point - self.from).dot(self.direction())
    }

    /// How far `point` lies to the right of the endless line.
    pub fn cross_track(self, point: Point) -> f64 {
        (point - self.from).perp_dot(self.direction())
    }

    /// The point this far along the endless line.
    pub fn at(self, distance: f64) -> Point {
        self.from + self.direction() * distance
    }

    /// Its closest point to `point`.
    pub fn closest(self, point: Point) -> Point {
        let span = self.to - self.from;
        let share = (point - self.from).dot(span) / span.length_squared().max(f64::MIN_POSITIVE);
        self.from + span * share.clamp(0.0, 1.0)
    }

    /// The distance from `point` to its closest point.
    pub fn distance_to(self, point: Point) -> f64 {
        self.closest(point).distance(point)
    }

    pub(crate) fn touches(self, other: Self) -> bool {
        let line = |s: Self| geo::Line::new(s.from.to_array(), s.to.to_array());
        line(self).intersects(&line(other))
    }

    /// The box round it, grown by `reach`.
    fn surroundings(self, reach: f64) -> AABB<[f64; 2]> {
        let (low, high) = (
            self.from.min(self.to) - reach,
            self.from.max(self.to) + reach,
        );
        AABB::from_corners(low.to_array(), high.to_array())
    }

    /// The distances along the endless line at which it is within `reach` of `edge`.
    pub(crate) fn stretch_near(self, edge: Self, reach: f64) -> Option<Range<f64>> {
        let direction = self.direction();
        let local = |point: Point| {
            let offset = point - self.from;
            Point::new(offset.dot(direction), direction.perp_dot(offset))
        };
        let (a, b) = (local(edge.from), local(edge.to));
        let (mut start, mut end) = (f64::INFINITY, f64::NEG_INFINITY);
        let mut include = |x: f64| (start, end) = (start.min(x), end.max(x));
        // The places near the edge are convex: bounded by two discs and two sides.
        for centre in [a, b].into_iter().filter(|centre| centre.y.abs() < reach) {
            let half = (reach * reach - centre.y * centre.y).sqrt();
            include(centre.x - half);
            include(centre.x + half);
        }
        let aside = (b - a).normalize_or_zero().perp() * reach;
        for (p, q) in [(a + aside, b + aside), (a - aside, b - aside)] {
            if (p.y < 0.0) != (q.y < 0.0) {
                include(p.x + (q.x - p.x) * p.y / (p.y - q.y));
            }
        }
        (start <= end).then_some(start..end)
    }
}

/// Selects what may lie within reach of a line. For a long diagonal that is far less than its box.
pub(crate) struct Swathe {
    surroundings: AABB<[f64; 2]>,
    from: Point,
    across: Point,
    reach: f64,
}

impl Swathe {
    pub fn new(line: Segment, reach: f64) -> Self {
        Self {
            surroundings: line.surroundings(reach),
            from: line.from,
            across: line.direction().perp(),
            reach,
        }
    }
}

impl<T: RTreeObject<Envelope = AABB<[f64; 2]>>> SelectionFunction<T> for Swathe {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let (low, high) = (Point::from(bounds.lower()), Point::from(bounds.upper()));
        let half_width = (high - low).dot(self.across.abs()) / 2.0;
        let off_line = (low.midpoint(high) - self.from).dot(self.across).abs();
        off_line <= half_width + self.reach && bounds.intersects(&self.surroundings)
    }

    fn should_unpack_leaf(&self, leaf: &T) -> bool {
        SelectionFunction::<T>::should_unpack_parent(self, &leaf.envelope())
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        self.surroundings(0.0)
    }
}

impl PointDistance for Segment {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        let point = Point::from_array(*point);
        self.closest(point).distance_squared(point)
    }
}
