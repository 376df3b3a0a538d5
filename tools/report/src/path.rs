//! Lines as short SVG paths.

use geo::Simplify;
use missionc_geometry::Point;

use crate::words::trimmed;

/// Points that are simplified at a time, which bounds the work on a track of many laps.
const STRETCH: usize = 256;

/// The least and the greatest of each coordinate.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Option<(Point, Point)> {
    let finite = points
        .into_iter()
        .filter(|it| it.is_finite())
        .map(|it| (it, it));
    finite.reduce(|(low, high), (point, _)| (low.min(point), high.max(point)))
}

/// The line to within one part in `fineness` of its extent. A point that is not known breaks it.
pub fn simplified(points: &[Point], fineness: f64) -> Vec<Point> {
    let extent =
        bounds(points.iter().copied()).map_or(0.0, |(low, high)| (high - low).max_element());
    let simplify = |stretch: &[Point]| {
        let line: geo::LineString = stretch.iter().map(|it| it.to_array()).collect();
        let kept = line.simplify((extent / fineness).max(1e-4)).into_iter();
        kept.map(|it| Point::new(it.x, it.y))
    };
    let mut kept = Vec::new();
    for part in points
        .split(|it| !it.is_finite())
        .filter(|it| !it.is_empty())
    {
        kept.extend((!kept.is_empty()).then_some(Point::NAN));
        kept.extend(part.chunks(STRETCH).flat_map(simplify));
    }
    kept
}

/// Each step is from the rounded point before it, so that errors do not add up.
pub fn line(points: impl IntoIterator<Item = Point>, decimals: i32) -> String {
    let scale = 10_f64.powi(decimals);
    let (mut path, mut last) = (String::new(), None);
    for point in points {
        let here = Some((point * scale).round() / scale).filter(|it| it.is_finite());
        let (command, step) = match (std::mem::replace(&mut last, here), here) {
            (Some(before), Some(here)) if before != here => ('l', here - before),
            (None, Some(here)) => ('M', here),
            _ => continue,
        };
        path += &format!(
            "{command}{} {}",
            trimmed(step.x, decimals),
            trimmed(step.y, decimals)
        );
    }
    path
}
