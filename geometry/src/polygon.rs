//! Facts about a polygon, given as its corners without the first repeated.

use geo::{Contains, ConvexHull};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::segment::Swathe;
use crate::{Bearing, Point, Segment};

/// Why corners do not make a usable polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defect {
    /// It encloses nothing.
    Degenerate,
    /// The sides that start at these two corners cross or touch.
    Crossing(usize, usize),
}

/// Its sides, each starting at the corner with the same index.
pub fn sides(corners: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    let next = corners.iter().cycle().skip(1);
    (corners.iter().zip(next)).map(|(&from, &to)| Segment::new(from, to))
}

/// Its area, positive when the corners run anticlockwise.
pub fn signed_area(corners: &[Point]) -> f64 {
    let first = corners.first().copied().unwrap_or_default();
    let triangles = sides(corners).map(|side| (side.from - first).perp_dot(side.to - first));
    triangles.sum::<f64>() / 2.0
}

/// Whether `point` is inside.
pub fn contains(corners: &[Point], point: Point) -> bool {
    shape(corners).contains(&geo::Coord::from(point.to_array()))
}

/// The corners of the box round `points`, grown by `margin`.
pub fn bounding_box(points: &[Point], margin: f64) -> Vec<Point> {
    let low = points
        .iter()
        .copied()
        .reduce(Point::min)
        .unwrap_or_default()
        - margin;
    let high = points
        .iter()
        .copied()
        .reduce(Point::max)
        .unwrap_or_default()
        + margin;
    vec![
        low,
        Point::new(high.x, low.y),
        high,
        Point::new(low.x, high.y),
    ]
}

/// The least and greatest distance of `points` along a unit vector.
pub fn extent(points: &[Point], along: Point) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
    let distances = points.iter().map(|point| point.dot(along));
    distances.fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// The direction in which it is narrowest.
pub fn narrowest_direction(corners: &[Point]) -> Bearing {
    /// A rounder hull than this is sampled, to keep the work linear.
    const MOST_TRIED: usize = 180;
    let hull = shape(corners).convex_hull();
    let hull: Vec<_> = (hull.exterior().coords().skip(1))
        .map(|corner| Point::new(corner.x, corner.y))
        .collect();
    let widths = sides(&hull)
        .step_by(hull.len() / MOST_TRIED + 1)
        .map(|side| {
            let across = side.direction().perp();
            let (low, high) = extent(&hull, across);
            // Rounding to a decimetre breaks a square's tie the same way wherever it lies.
            ((((high - low) * 10.0).round(), across.x.abs()), across)
        });
    let narrowest = widths.min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    narrowest.map_or_else(Bearing::default, |(_, across)| Bearing::of(across))
}

/// What is wrong with it, if anything. A corner given twice in a row is harmless.
pub fn defect(corners: &[Point]) -> Option<Defect> {
    /// Positions are kept to about a centimetre, so a thinner polygon is a line.
    const THINNEST: f64 = 0.02;
    let across = narrowest_direction(corners).unit();
    let (low, high) = extent(corners, across);
    if corners.len() < 3 || high - low < THINNEST {
        return Some(Defect::Degenerate);
    }
    let real_sides = sides(corners)
        .enumerate()
        .filter(|(_, side)| side.from != side.to);
    let sides: Vec<_> = (real_sides.enumerate())
        .map(|(rank, (corner, side))| GeomWithData::new(side, (rank, corner)))
        .collect();
    let tree = RTree::bulk_load(sides.clone());
    sides.iter().find_map(|side| {
        let (rank, corner) = side.data;
        let is_apart = |other: usize| other > rank + 1 && other - rank + 1 < sides.len();
        tree.locate_with_selection_function(Swathe::new(*side.geom(), 1e-3))
            .filter(|other| is_apart(other.data.0) && side.geom().touches(*other.geom()))
            .map(|other| other.data.1)
            .min()
            .map(|other| Defect::Crossing(corner, other))
    })
}

fn shape(corners: &[Point]) -> geo::Polygon {
    geo::Polygon::new(corners.iter().map(Point::to_array).collect(), Vec::new())
}
