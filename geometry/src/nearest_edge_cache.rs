//! The nearest edge, for a vehicle that moves a little at a time.

use crate::safe_area::nearest_of;
use crate::{Edge, Point, SafeArea, Segment};

/// The metres that a survey holds good for: the first, or that share of the margin.
const LEAST_RANGE: f64 = 1.5;
const SHARE_OF_MARGIN: f64 = 1.0 / 8.0;
const MANY_EDGES: usize = 8;
/// Metres that cover the rounding of distances.
const SLACK: f64 = 1e-6;

/// Gives just what [`SafeArea::nearest_edge`] does, from the few edges that were near where it last looked round.
#[derive(Clone, Debug, Default)]
pub struct NearestEdgeCache {
    centre: Point,
    margin: f64,
    range: f64,
    /// With their distances from the post, nearest first.
    near: Vec<(f64, Segment)>,
}

impl NearestEdgeCache {
    /// The nearest edge of `area`, which must always be the same area.
    pub fn nearest_edge(&mut self, area: &SafeArea, point: Point) -> Edge {
        let moved = point.distance(self.centre);
        if moved < self.range {
            let (mut nearest, mut bound) = (None, f64::INFINITY);
            for &(distance, edge) in &self.near {
                if (distance - moved - SLACK).max(0.0).powi(2) > bound {
                    break;
                }
                let offset = point - edge.closest(point);
                if offset.length_squared() <= bound {
                    bound = offset.length_squared();
                    nearest = nearest_of(nearest.into_iter().chain([(edge, offset)]));
                }
            }
            return Edge::new(nearest, || self.is_inside(area, point, moved));
        }
        self.refresh(area, point, moved)
    }

    /// A margin that `point` has at least.
    pub fn assured_margin(&self, point: Point) -> f64 {
        if self.range > 0.0 {
            self.margin - point.distance(self.centre)
        } else {
            f64::NEG_INFINITY
        }
    }

    fn is_inside(&self, area: &SafeArea, point: Point, moved: f64) -> bool {
        let has_kept_its_side = moved + SLACK < self.margin.abs() && self.range > 0.0;
        if has_kept_its_side {
            self.margin > 0.0
        } else {
            area.contains(point)
        }
    }

    #[cold]
    fn refresh(&mut self, area: &SafeArea, point: Point, moved: f64) -> Edge {
        let edge = Edge::new(area.nearest_side(point), || {
            self.is_inside(area, point, moved)
        });
        (self.centre, self.margin) = (point, edge.margin);
        // A crowd of edges costs less when it is looked through over a shorter way.
        let share = if self.near.len() > MANY_EDGES {
            0.0
        } else {
            SHARE_OF_MARGIN
        };
        self.range = LEAST_RANGE.max(edge.margin.abs() * share);
        self.near.clear();
        if edge.margin.is_finite() {
            let near = area.edges_within(point, edge.margin.abs() + 2.0 * self.range + SLACK);
            self.near
                .extend(near.map(|edge| (edge.distance_to(point), edge)));
            self.near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        } else if !point.is_finite() {
            self.range = 0.0;
        }
        edge
    }
}
