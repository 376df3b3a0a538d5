//! The pairs of angles at which two tails collide, and a motion's distance from them.
//!
//! In this plane of two angles, every swing and every transition is a straight line.

use std::f64::consts::{PI, TAU};

use missionc_geometry::{Point, wrap_angle};

use super::tail::Tail;

/// The polygon has twice as many sides, since the region is the same turned half round.
const DIRECTIONS: usize = 8;
/// Radians added all round, for the steps in which the outline is traced and for a servo's error.
const PADDING: f64 = 0.04;
/// Distances beyond this many radians are all the same to the planner.
pub(super) const FAR: f64 = 0.5;

/// A convex polygon about the origin that holds the collision region.
pub(super) struct Region {
    /// Each side's normal, and its distance from the origin.
    sides: [(Point, f64); DIRECTIONS],
    corners: [Point; DIRECTIONS],
    /// Half the side of the square that holds it.
    bound: f64,
}

fn unit(radians: f64) -> Point {
    let (sin, cos) = libm::sincos(radians);
    Point::new(cos, sin)
}

impl Region {
    pub fn new(tail: Tail) -> Self {
        let edge = |ray: u32| {
            let inward = (0..=200).rev().map(|step| f64::from(step) * 0.01);
            let mut points = inward.map(|radius| unit(f64::from(ray) * PI / 90.0) * radius);
            points.find(|point| tail.overlap(point.x, point.y))
        };
        let outline: Vec<_> = (0..90).filter_map(edge).collect();
        let side = |index: usize| {
            let normal = unit(index as f64 * PI / DIRECTIONS as f64);
            (normal, reach_along(&outline, normal) + PADDING)
        };
        let corners = std::array::from_fn(|index| {
            let ((first, near), (second, next)) = (side(index), side(index + 1));
            (first.perp() * next - second.perp() * near) / first.perp_dot(second)
        });
        Self {
            sides: std::array::from_fn(side),
            bound: reach_along(&corners, Point::X).max(reach_along(&corners, Point::Y)),
            corners,
        }
    }

    /// The paper's distance to collision, up to [`FAR`], of the line `half` either way from `middle`.
    /// Angles wrap, so the nearest copies of the region all count.
    pub fn distance(&self, middle: Point, half: Point) -> f64 {
        let copies = |angle: f64| {
            let wrapped = wrap_angle(angle);
            [wrapped, wrapped - TAU.copysign(wrapped)]
        };
        let (firsts, seconds) = (copies(middle.x), copies(middle.y));
        let middles = firsts.map(|x| seconds.map(|y| Point::new(x, y)));
        (middles.as_flattened().iter())
            .filter(|middle| (middle.abs() - half.abs()).max_element() < self.bound + FAR)
            .map(|&middle| self.distance_to_one(middle, half))
            .fold(FAR, f64::min)
    }

    /// Whether turning by `turn` from `start` is safe. From within the padding, so is a turn that leaves it.
    pub fn allows(&self, start: Point, turn: Point) -> bool {
        let start = start.map(wrap_angle);
        let (depth, outward) = (self.sides.iter())
            .map(|&(normal, at)| (at - normal.dot(start).abs(), normal * normal.dot(start)))
            .fold(
                (f64::MAX, Point::ZERO),
                |a, b| if b.0 < a.0 { b } else { a },
            );
        let leaving = turn.normalize_or_zero().dot(outward.normalize_or_zero());
        let skipped = match depth {
            ..0.0 => Point::ZERO,
            _ if turn.length() < 1e-9 => return true,
            _ if leaving < 0.1 => return false,
            _ => turn.clamp_length_max((depth + 0.001) / leaving),
        };
        let half = (turn - skipped) / 2.0;
        self.distance(start + skipped + half, half) > 0.0
    }

    fn distance_to_one(&self, middle: Point, half: Point) -> f64 {
        let gap_along =
            |(normal, at): (Point, f64)| normal.dot(middle).abs() - normal.dot(half).abs() - at;
        let along = half.normalize_or(Point::X);
        let across = (along.perp(), reach_along(&self.corners, along.perp()));
        // The widest gap along these few normals is within 2 % of the shortest distance: case 1.
        let gap = self
            .sides
            .into_iter()
            .map(gap_along)
            .fold(gap_along(across), larger);
        if gap >= 0.0 {
            return gap;
        }
        let (mut enters, mut leaves) = (f64::MIN, f64::MAX);
        for (normal, at) in self.sides {
            let rate = normal.dot(along);
            if rate.abs() > 1e-9 {
                let [a, b] = [-at, at].map(|side| (side - normal.dot(middle)) / rate);
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            }
        }
        // Cases 2 to 4 are each the shorter slide along the line that takes all of it outside.
        -(half.length() - enters).min(leaves + half.length())
    }
}

fn reach_along(points: &[Point], direction: Point) -> f64 {
    let reaches = points.iter().map(|point| point.dot(direction).abs());
    reaches.fold(0.0, larger)
}

/// Nothing here is NaN, and allowing for one is much of what `f64::max` costs.
fn larger(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modboat::Model;

    #[test]
    fn the_four_cases_of_the_paper() {
        let region = Region::new(Model::default().tail());
        // Along the first angle's axis the polygon runs from -edge to edge.
        let edge = (0..2000)
            .map(|step| f64::from(step) / 1000.0)
            .find(|&x| region.distance(Point::X * x, Point::ZERO) > 0.0)
            .unwrap();
        let line =
            |a: f64, b: f64| region.distance(Point::X * a.midpoint(b), Point::X * (b - a) / 2.0);
        let cases = [
            (line(edge + 0.2, edge + 1.0), 0.2),
            (line(-edge - 1.0, -edge + 0.3), -0.3),
            (line(-0.1, 0.3), -(0.4 + edge - 0.3)),
            (line(-edge - 0.2, edge + 0.9), -(2.0 * edge + 0.2)),
            (line(TAU - edge - 1.0, TAU - edge + 0.3), -0.3),
        ];
        for (found, expected) in cases {
            assert!((found - expected).abs() < 0.02, "{found} for {expected}");
        }
    }

    #[test]
    fn the_polygon_holds_every_overlap_and_little_else() {
        let tail = Model::default().tail();
        let region = Region::new(tail);
        let (mut overlapping, mut inside) = (0, 0);
        for (x, y) in (-70..70).flat_map(|x| (-70..70).map(move |y| (x, y))) {
            let at = Point::new(x.into(), y.into()) * 0.0203;
            let distance = region.distance(at, Point::ZERO);
            if tail.overlap(at.x, at.y) {
                overlapping += 1;
                assert!(distance < -PADDING / 2.0, "{at}");
            }
            inside += i32::from(distance < 0.0);
        }
        assert!(overlapping * 3 > inside * 2, "{overlapping} of {inside}");
    }
}
