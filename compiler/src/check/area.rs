//! Lays the mission's points out flat, and checks the polygons of its safe area.

use missionc_geometry::polygon::{self, Defect};
use missionc_geometry::{Frame, Point, Position, SafeArea};
use missionc_grammar::Span;
use missionc_vm::limits;

use super::spread;
use crate::Code;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::{Entry, Place, Scope};

/// The mission's geometry, as far as it is sound.
pub(super) struct Chart {
    pub waypoints: Vec<Option<Point>>,
    pub area: SafeArea,
    /// The boundary alone, to tell "outside" from "in a keep-out".
    pub boundary: SafeArea,
}

impl Chart {
    pub fn points(&self, indices: &[u16]) -> Option<Vec<Point>> {
        indices
            .iter()
            .map(|&index| self.waypoints[usize::from(index)])
            .collect()
    }
}

pub(super) fn chart(scope: &Scope<'_>, lowered: &Lowered) -> Option<Chart> {
    let (waypoints, corners) = (&scope.waypoints.entries, &scope.corners.entries);
    warn_if_unbounded(scope, lowered);
    if !spread::check(scope) {
        return None;
    }
    // The boat knows the points only as the image holds them.
    let stored = |place: &Entry<Place<'_>>| {
        let (lat, lon) = place.item.position.get()?.to_e7();
        Some(Position::from_e7(lat, lon))
    };
    let frame = Frame::new(
        waypoints
            .iter()
            .chain(corners)
            .find_map(stored)
            .unwrap_or_default(),
    );
    let point = |place: &Entry<Place<'_>>| stored(place).map(|position| frame.point(position));
    if let Some(place) = waypoints
        .iter()
        .chain(corners)
        .find(|place| point(place).is_some_and(|at| at.length() > Frame::RANGE))
    {
        let message = format!(
            "this point is more than {} from the first",
            metres(Frame::RANGE)
        );
        return scope.sink.reject(Code::TooFar.at(
            place.span,
            message,
            "check its distance, or split the mission",
        ));
    }
    let mut chart = Chart {
        waypoints: waypoints.iter().map(point).collect(),
        area: SafeArea::default(),
        boundary: SafeArea::default(),
    };
    let boundary = match lowered.auto_margin {
        Some((span, margin)) => automatic_boundary(scope, &chart, span, margin),
        None => drawn_boundary(scope, corners.iter().map(point).collect()),
    };
    let keep_outs = keep_outs(scope, lowered, &chart);
    chart.boundary = SafeArea::new(boundary.clone(), Vec::new());
    chart.area = SafeArea::new(boundary, keep_outs);
    Some(chart)
}

fn warn_if_unbounded(scope: &Scope<'_>, lowered: &Lowered) {
    let is_unread = ["autosafearea", "defabssa", "defindsa", "defindsw"]
        .iter()
        .any(|name| scope.damaged.contains(*name));
    if lowered.auto_margin.is_none() && scope.corners.entries.is_empty() && !is_unread {
        let span = scope.initial.map_or(scope.end(), |(span, _)| span);
        let message = "the mission has no safe area, so nothing limits where the vehicle goes";
        scope.sink.report(
            Code::NoSafeArea
                .at(
                    span,
                    message,
                    "add `autosafearea(100);`, or draw one with `defabssa`",
                )
                .offer([crate::Edit::insert(
                    scope.text[..span.start]
                        .rfind('@')
                        .filter(|_| scope.initial.is_some())
                        .unwrap_or(0),
                    "autosafearea(100);\n",
                )]),
        );
    }
}

fn automatic_boundary(
    scope: &Scope<'_>,
    chart: &Chart,
    span: Span,
    margin: Option<f64>,
) -> Option<Vec<Point>> {
    if let Some(corner) = scope.corners.entries.first() {
        let diagnostic = Code::Duplicate.at(
            span,
            "the safe area is defined twice",
            "keep either `autosafearea` or the points",
        );
        return scope
            .sink
            .reject(diagnostic.see(corner.span, "it is also drawn point by point"));
    }
    if chart.waypoints.is_empty() && scope.damaged.is_empty() {
        return scope.sink.reject(Code::Polygon.at(
            span,
            "there are no waypoints to put a safe area round",
            "define one with `defabswpt`",
        ));
    }
    let points: Vec<_> = chart.waypoints.iter().copied().collect::<Option<_>>()?;
    let corners = polygon::bounding_box(&points, (margin? * 1000.0).round() / 1000.0);
    if margin? < 0.1 {
        return scope.sink.reject(Code::Polygon.at(
            span,
            "this leaves the outer waypoints on the edge",
            "give a distance with room to turn in",
        ));
    }
    Some(corners).filter(|_| !points.is_empty())
}

fn drawn_boundary(scope: &Scope<'_>, points: Option<Vec<Point>>) -> Option<Vec<Point>> {
    let corners = &scope.corners.entries;
    let is_unread = ["defabssa", "defindsa", "defindsw"]
        .iter()
        .any(|name| scope.damaged.contains(*name));
    let points = points.filter(|points| !points.is_empty() && !is_unread)?;
    let (span, names) = (
        |corner: usize| corners[corner].span,
        |corner: usize| corners[corner].id.to_string(),
    );
    is_sound(scope, "the safe area", &points, span, names).then_some(points)
}

fn keep_outs(scope: &Scope<'_>, lowered: &Lowered, chart: &Chart) -> Vec<Vec<Point>> {
    let (mut sound, mut corners) = (Vec::new(), 0);
    for (keep_out, indices) in scope.keep_outs.entries.iter().zip(&lowered.keep_outs) {
        let Some(indices) = indices else { continue };
        corners += indices.len();
        if corners > limits::KEEP_OUT_CORNERS {
            let message = format!("more than {} keep-out corners", limits::KEEP_OUT_CORNERS);
            scope
                .sink
                .report(Code::Limit.at(keep_out.span, message, "simplify the outlines"));
            break;
        }
        let what = format!("keep-out `{}`", keep_out.id);
        sound.extend(waypoint_polygon(
            scope,
            chart,
            &what,
            indices,
            keep_out.span,
        ));
    }
    sound
}

/// The points of a polygon of waypoints, if it is sound.
pub(super) fn waypoint_polygon(
    scope: &Scope<'_>,
    chart: &Chart,
    what: &str,
    indices: &[u16],
    span: Span,
) -> Option<Vec<Point>> {
    let points = chart.points(indices)?;
    let names = |corner: usize| {
        scope.waypoints.entries[usize::from(indices[corner])]
            .id
            .to_string()
    };
    is_sound(scope, what, &points, |_| span, names).then_some(points)
}

fn is_sound(
    scope: &Scope<'_>,
    what: &str,
    points: &[Point],
    span: impl Fn(usize) -> Span,
    name: impl Fn(usize) -> String,
) -> bool {
    let side = |corner: usize| {
        format!(
            "from `{}` to `{}`",
            name(corner),
            name((corner + 1) % points.len())
        )
    };
    let diagnostic = match polygon::defect(points) {
        None => return true,
        Some(Defect::Degenerate) => Code::Polygon.at(
            span(0),
            format!("{what} encloses no water"),
            "give at least three corners that are not in a line",
        ),
        Some(Defect::Crossing(first, second)) => {
            let message = format!(
                "{what} crosses itself: the side {} meets the side {}",
                side(first),
                side(second)
            );
            Code::Polygon.at(
                span(second),
                message,
                "put the corners in order round the outline",
            )
        }
    };
    scope.sink.report(diagnostic);
    false
}
