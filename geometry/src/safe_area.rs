//! The water that a vehicle may be in.

use std::ops::{ControlFlow, Range};

use rstar::{AABB, RTree};

use crate::segment::Swathe;
use crate::{Bearing, Point, Segment, polygon};

/// Up to this many edges, looking at each is quicker than asking the tree.
const FEW_EDGES: usize = 32;

/// The inside of a boundary, less the keep-outs. Either may be absent.
#[derive(Clone, Debug, Default)]
pub struct SafeArea {
    /// Each runs with safe water on its left.
    rings: Vec<Vec<Point>>,
    has_boundary: bool,
    edges: Vec<Segment>,
    tree: RTree<Segment>,
}

/// The nearest edge, as seen from a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// The distance to it: negative outside, infinite where there is no edge.
    pub margin: f64,
    /// The unit vector along which the margin grows.
    pub inward: Point,
}

impl Edge {
    /// From the nearest side, and the offset from it.
    #[inline]
    pub(crate) fn new(nearest: Option<(Segment, Point)>, is_inside: impl FnOnce() -> bool) -> Self {
        let Some((side, offset)) = nearest else {
            let (margin, inward) = (f64::INFINITY, Point::ZERO);
            return Self { margin, inward };
        };
        let margin = offset.length() * if is_inside() { 1.0 } else { -1.0 };
        let inward = if margin.is_normal() {
            offset / margin
        } else {
            side.direction().perp()
        };
        Self { margin, inward }
    }
}

/// The side with the shortest offset. A tie goes the same way in whatever order they come.
#[inline]
pub(crate) fn nearest_of(
    sides: impl Iterator<Item = (Segment, Point)>,
) -> Option<(Segment, Point)> {
    let rank = |(side, offset): &(Segment, Point)| {
        [
            offset.length_squared(),
            side.from.x,
            side.from.y,
            side.to.x,
            side.to.y,
        ]
    };
    sides.reduce(|best, other| {
        if rank(&other) < rank(&best) {
            other
        } else {
            best
        }
    })
}

impl SafeArea {
    /// Polygons may run either way round. Keep-outs may overlap each other and the boundary.
    pub fn new(boundary: Option<Vec<Point>>, keep_outs: Vec<Vec<Point>>) -> Self {
        let has_boundary = boundary.is_some();
        let oriented = |mut ring: Vec<Point>, anticlockwise: bool| {
            ring.dedup();
            if ring.len() > 1 && ring.first() == ring.last() {
                ring.pop();
            }
            if (polygon::signed_area(&ring) > 0.0) != anticlockwise {
                ring.reverse();
            }
            ring
        };
        let rings: Vec<_> = (boundary.map(|ring| oriented(ring, true)).into_iter())
            .chain(keep_outs.into_iter().map(|ring| oriented(ring, false)))
            .collect();
        let edges: Vec<_> = rings.iter().flat_map(|ring| polygon::sides(ring)).collect();
        Self {
            rings,
            has_boundary,
            tree: RTree::bulk_load(edges.clone()),
            edges,
        }
    }

    /// The boundary's corners, anticlockwise.
    pub fn boundary(&self) -> Option<&[Point]> {
        let ring = self.rings.first().filter(|_| self.has_boundary);
        ring.map(Vec::as_slice)
    }

    /// The corners of each keep-out, clockwise.
    pub fn keep_outs(&self) -> impl Iterator<Item = &[Point]> {
        let rings = self.rings.iter().skip(usize::from(self.has_boundary));
        rings.map(Vec::as_slice)
    }

    pub(crate) fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    /// Whether `point` is in safe water.
    pub fn contains(&self, point: Point) -> bool {
        let mut winding = i32::from(!self.has_boundary);
        let count = |edge: &Segment| {
            let rises = edge.to.y > point.y;
            let is_on_left = (edge.to - edge.from).perp_dot(point - edge.from) > 0.0;
            if (edge.from.y > point.y) != rises && is_on_left == rises {
                winding += if rises { 1 } else { -1 };
            }
        };
        if self.edges.len() <= FEW_EDGES {
            self.edges.iter().for_each(count);
        } else {
            let eastward = AABB::from_corners(point.to_array(), [f64::MAX, point.y]);
            self.tree
                .locate_in_envelope_intersecting(eastward)
                .for_each(count);
        }
        winding > 0
    }

    /// The distance to the nearest edge: negative outside, infinite if there is none.
    pub fn margin(&self, point: Point) -> f64 {
        self.nearest_edge(point).margin
    }

    /// The nearest edge to `point`.
    pub fn nearest_edge(&self, point: Point) -> Edge {
        Edge::new(self.nearest_side(point), || self.contains(point))
    }

    /// With the offset from it to `point`.
    pub(crate) fn nearest_side(&self, point: Point) -> Option<(Segment, Point)> {
        let with_offset = |edge: &Segment| (*edge, point - edge.closest(point));
        if self.edges.len() <= FEW_EDGES {
            nearest_of(self.edges.iter().map(with_offset))
        } else if point.is_finite() {
            let tied = self.tree.nearest_neighbors(&point.to_array());
            nearest_of(tied.into_iter().map(with_offset))
        } else {
            None
        }
    }

    pub(crate) fn edges_within(&self, point: Point, metres: f64) -> impl Iterator<Item = Segment> {
        self.tree
            .locate_within_distance(point.to_array(), metres * metres)
            .copied()
    }

    /// Whether all of `line` keeps `clearance` from every edge. It says nothing of which side.
    pub fn is_clear(&self, line: Segment, clearance: f64) -> bool {
        self.visit_blocked(line, clearance, |_| ControlFlow::Break(()))
            .is_continue()
    }

    /// How far along `line` one can go and keep `clearance` from every edge.
    pub fn reach(&self, line: Segment, clearance: f64) -> f64 {
        let mut reach = line.length();
        _ = self.visit_blocked(line, clearance, |blocked| {
            reach = reach.min(blocked.start);
            ControlFlow::Continue(())
        });
        reach.max(0.0)
    }

    /// The stretches of `line`, as distances along it, that are safe with `clearance` to spare.
    pub fn clear_stretches(&self, line: Segment, clearance: f64) -> Vec<Range<f64>> {
        let mut blocked = Vec::new();
        _ = self.visit_blocked(line, clearance, |stretch| {
            blocked.push(stretch);
            ControlFlow::Continue(())
        });
        blocked.push(line.length()..line.length());
        blocked.sort_by(|a, b| a.start.total_cmp(&b.start));
        let (mut clear, mut start) = (Vec::new(), 0.0);
        for stretch in blocked {
            if stretch.start > start && self.contains(line.at((start + stretch.start) / 2.0)) {
                clear.push(start..stretch.start);
            }
            start = stretch.end.max(start);
        }
        clear
    }

    /// A point near `point` with a margin of at least `clearance`, if one can be found.
    pub fn nearest_with_margin(&self, point: Point, clearance: f64) -> Option<Point> {
        // Stepping straight in is exact along a side, and converges in most corners.
        let mut pushed = point;
        for _ in 0..12 {
            let edge = self.nearest_edge(pushed);
            if edge.margin >= clearance {
                return Some(pushed);
            }
            pushed += edge.inward * (clearance * 1.01 - edge.margin);
        }
        self.search_outward(pushed, clearance)
    }

    /// A safe point near `point` with as much of `clearance` as the area allows.
    pub fn nearest_safe(&self, point: Point, clearance: f64) -> Point {
        let mut shares = [1.0, 0.5, 0.2, 0.02].into_iter();
        let found = shares.find_map(|share| self.nearest_with_margin(point, clearance * share));
        found.unwrap_or(point)
    }

    /// The nearest point in sight of `from` with a `wanted` margin or, failing that, the roomiest.
    ///
    /// Unlike stepping in from the nearest edge, this finds the way out of a long, sharp corner.
    pub fn open_water_in_sight(&self, from: Point, wanted: f64) -> Point {
        let mut best = (from, self.margin(from));
        let room = (0.9 * best.1).min(wanted / 3.0);
        let rays = (0..72).map(|spoke| {
            let ray = Segment::new(
                from,
                from + Bearing::from_degrees(f64::from(spoke) * 5.0).unit() * 16.0 * wanted,
            );
            (ray, self.reach(ray, room))
        });
        let rays: Vec<_> = rays.collect();
        for distance in [0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0, 8.0, 15.0].map(|share| share * wanted)
        {
            for (ray, _) in rays.iter().filter(|(_, reach)| *reach > distance) {
                let margin = self.margin(ray.at(distance));
                // Far along an even channel is no better than near.
                if margin > best.1 + distance / 100.0 {
                    best = (ray.at(distance), margin);
                }
            }
            if best.1 >= wanted {
                break;
            }
        }
        best.0
    }

    /// Tries ever wider rings round a sharp corner or an overlap of keep-outs.
    fn search_outward(&self, centre: Point, clearance: f64) -> Option<Point> {
        let radii = std::iter::successors(Some(clearance / 4.0), |radius| Some(radius * 1.3));
        radii.take(32).find_map(|radius| {
            let spokes = (0..24).map(|spoke| Bearing::from_degrees(f64::from(spoke) * 15.0));
            let points = spokes.map(|spoke| centre + spoke.unit() * radius);
            let margins = points.map(|point| (point, self.margin(point)));
            let best = margins.max_by(|a, b| a.1.total_cmp(&b.1));
            best.filter(|&(_, margin)| margin >= clearance)
                .map(|(point, _)| point)
        })
    }

    /// Visits each stretch of `line` that is within `clearance` of an edge.
    fn visit_blocked(
        &self,
        line: Segment,
        clearance: f64,
        mut visit: impl FnMut(Range<f64>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let length = line.length();
        let visit_edge = |edge: &Segment| match line.stretch_near(*edge, clearance) {
            Some(near) if near.end > 0.0 && near.start < length => visit(near),
            _ => ControlFlow::Continue(()),
        };
        if self.edges.len() <= FEW_EDGES {
            self.edges.iter().try_for_each(visit_edge)
        } else {
            self.tree
                .locate_with_selection_function(Swathe::new(line, clearance))
                .try_for_each(visit_edge)
        }
    }

    /// Roughly how many edges a long line passes near.
    pub(crate) fn edges_a_line(&self) -> usize {
        self.edges.len().min(FEW_EDGES) + self.edges.len().isqrt()
    }
}
