//! The geometry that importing needs, on positions.

use geo::{BooleanOps, InteriorPoint, Simplify};
use missionc_geometry::{Bearing, Frame, Point, Position, SafeArea, polygon};

use crate::found::Polygon;

const CIRCLE_CORNERS: u32 = 24;

/// A polygon laid flat, to ask what is in it.
pub(crate) struct Water {
    frame: Frame,
    area: SafeArea,
}

impl Water {
    pub fn new<'a>(outer: &[Position], holes: impl Iterator<Item = &'a Vec<Position>>) -> Self {
        let frame = Frame::new(outer[0]);
        let area = SafeArea::new(
            Some(flat(&frame, outer)),
            holes.map(|it| flat(&frame, it)).collect(),
        );
        Self { frame, area }
    }

    pub fn of(polygon: &Polygon) -> Self {
        Self::new(&polygon.outer, polygon.holes.iter())
    }

    pub fn holds(&self, position: Position) -> bool {
        self.area.margin(self.frame.point(position)) > 0.02
    }

    /// A point that is well away from every edge.
    pub fn middle(&self) -> Position {
        const STEPS: u32 = 48;
        let corners = self.area.boundary().unwrap_or_default();
        let [(west, east), (south, north)] =
            [Point::X, Point::Y].map(|axis| polygon::extent(corners, axis));
        let grid = (0..STEPS * STEPS).map(|index| {
            let share =
                Point::new(f64::from(index % STEPS), f64::from(index / STEPS)) / f64::from(STEPS);
            Point::new(west, south) + share * Point::new(east - west, north - south)
        });
        // A river can run between all the points of the grid.
        let shape = geo::Polygon::new(line(corners), self.area.keep_outs().map(line).collect());
        let inside = shape.interior_point().map(|it| Point::from(it.x_y()));
        let margins = grid
            .chain(inside)
            .map(|point| (self.area.margin(point), point));
        self.frame.position(
            margins
                .max_by(|a, b| a.0.total_cmp(&b.0))
                .unwrap_or_default()
                .1,
        )
    }
}

fn flat(frame: &Frame, positions: &[Position]) -> Vec<Point> {
    positions.iter().map(|&it| frame.point(it)).collect()
}

fn line(points: &[Point]) -> geo::LineString {
    points.iter().map(Point::to_array).collect()
}

/// The indices of those points that keep a line within `tolerance` metres.
pub(crate) fn simplified(positions: &[Position], tolerance: f64) -> Vec<usize> {
    /// Taking a long track in parts bounds the depth of the search.
    const PART: usize = 2000;
    let parts = positions
        .chunks(PART)
        .enumerate()
        .flat_map(|(number, part)| {
            let kept = line(&flat(&Frame::new(part[0]), part)).simplify_idx(tolerance);
            kept.into_iter().map(move |index| number * PART + index)
        });
    parts.collect()
}

/// Corners inside a circle, or else round it, so that a fence errs on the safe side.
pub(crate) fn circle(centre: Position, radius: f64, is_inside: bool) -> Vec<Position> {
    let step = 360.0 / f64::from(CIRCLE_CORNERS);
    let reach = if is_inside {
        radius
    } else {
        radius / libm::cos(step.to_radians() / 2.0)
    };
    (0..CIRCLE_CORNERS)
        .map(|index| centre.project(reach, Bearing::from_degrees(step * f64::from(index))))
        .collect()
}

/// Each corner moved out, so that the sides lie `distance` metres further off.
pub(crate) fn grown(corners: &[Position], distance: f64) -> Vec<Position> {
    let Some(&first) = corners.first() else {
        return Vec::new();
    };
    let frame = Frame::new(first);
    let points = flat(&frame, corners);
    let way = polygon::signed_area(&points).signum();
    let outward: Vec<_> = polygon::sides(&points)
        .map(|side| -side.direction().perp() * way)
        .collect();
    let before = outward.iter().cycle().skip(outward.len() - 1);
    let moved = points
        .iter()
        .zip(before.zip(&outward))
        .map(|(&corner, (&a, &b))| corner + (a + b) * distance / (1.0 + a.dot(b)).max(0.25));
    moved.map(|point| frame.position(point)).collect()
}

/// GeoJSON cuts a polygon at the antimeridian. This joins the parts again, and leaves any others as they are.
pub(crate) fn rejoined(parts: Vec<Vec<Vec<Position>>>) -> Vec<Vec<Vec<Position>>> {
    let touches = |lon: f64| parts.iter().flatten().flatten().any(|it| it.lon == lon);
    if !touches(180.0) || !touches(-180.0) {
        return parts;
    }
    let unwrapped = |ring: &Vec<Position>| {
        ring.iter()
            .map(|it| [it.lon.rem_euclid(360.0), it.lat])
            .collect::<geo::LineString>()
    };
    let shapes = parts.iter().filter_map(|rings| {
        Some(geo::Polygon::new(
            unwrapped(rings.first()?),
            rings[1..].iter().map(unwrapped).collect(),
        ))
    });
    let whole = shapes.fold(geo::MultiPolygon::empty(), |whole, part| whole.union(&part));
    let wrapped = |ring: &geo::LineString| {
        let position = |it: &geo::Coord| Position {
            lat: it.y,
            lon: if it.x > 180.0 { it.x - 360.0 } else { it.x },
        };
        ring.coords().map(position).collect()
    };
    whole
        .iter()
        .map(|it| {
            std::iter::once(it.exterior())
                .chain(it.interiors())
                .map(wrapped)
                .collect()
        })
        .collect()
}
