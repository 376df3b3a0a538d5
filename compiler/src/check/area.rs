//! Lays the mission's points out flat, and checks the polygons of its safe area.

use missionc_geometry::polygon::{self, Defect};
use missionc_geometry::{Fence, Frame, Point, Position, Site, SiteFlaw};
use missionc_grammar::Span;
use missionc_vm::limits;

use super::spread;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::{Entry, Place, Scope};
use crate::{Code, Diagnostic};

/// The mission's geometry, as far as it is sound.
pub(super) fn site(scope: &Scope<'_>, lowered: &Lowered) -> Option<Site> {
    let (waypoints, corners) = (&scope.waypoints.entries, &scope.corners.entries);
    warn_if_unbounded(scope, lowered);
    if !spread::check(scope) {
        return None;
    }
    // The boat knows the points only as the image holds them.
    let stored = |places: &[Entry<Place<'_>>]| -> Vec<_> {
        let held = places
            .iter()
            .map(|place| place.item.position.get().map(Position::to_e7));
        held.map(|it| it.map(|(lat, lon)| Position::from_e7(lat, lon)))
            .collect()
    };
    let site = Site::new(
        &stored(waypoints),
        &stored(corners),
        fence(scope, lowered),
        keep_outs(scope, lowered),
    );
    for &flaw in &site.flaws {
        scope.sink.report(match flaw {
            SiteFlaw::TooFar(index) => {
                let place = waypoints.iter().chain(corners).nth(index)?;
                let message = format!(
                    "this point is more than {} from the first",
                    metres(Frame::RANGE)
                );
                let help = "check its distance, or split the mission";
                return scope
                    .sink
                    .reject(Code::TooFar.at(place.span, message, help));
            }
            SiteFlaw::Fence(defect) => {
                let span = |corner: usize| corners.get(corner).map_or(scope.end(), |it| it.span);
                let names: Vec<_> = corners.iter().map(|it| it.id.to_string()).collect();
                polygon_error("the safe area", defect, span, &names)
            }
            SiteFlaw::KeepOut(index, defect) => {
                let (keep_out, indices) = (
                    &scope.keep_outs.entries[index],
                    lowered.keep_outs[index].as_ref()?,
                );
                let what = format!("keep-out `{}`", keep_out.id);
                polygon_error(
                    &what,
                    defect,
                    |_| keep_out.span,
                    &waypoint_ids(scope, indices),
                )
            }
        });
    }
    Some(site)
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

fn fence(scope: &Scope<'_>, lowered: &Lowered) -> Fence {
    let is_unread = ["defabssa", "defindsa", "defindsw"]
        .iter()
        .any(|name| scope.damaged.contains(*name));
    match lowered.auto_margin {
        Some((span, margin)) => {
            automatic_margin(scope, span, margin).map_or(Fence::None, Fence::AroundWaypoints)
        }
        None if scope.corners.entries.is_empty() || is_unread => Fence::None,
        None => Fence::Corners,
    }
}

/// The margin of `autosafearea` as the image holds it, if it makes a safe area.
fn automatic_margin(scope: &Scope<'_>, span: Span, margin: Option<f64>) -> Option<f64> {
    let waypoints = &scope.waypoints.entries;
    let diagnostic = if let Some(corner) = scope.corners.entries.first() {
        Code::Duplicate
            .at(
                span,
                "the safe area is defined twice",
                "keep either `autosafearea` or the points",
            )
            .see(corner.span, "it is also drawn point by point")
    } else if waypoints.is_empty() && scope.damaged.is_empty() {
        Code::Polygon.at(
            span,
            "there are no waypoints to put a safe area round",
            "define one with `defabswpt`",
        )
    } else if margin? < 0.1 {
        Code::Polygon.at(
            span,
            "this leaves the outer waypoints on the edge",
            "give a distance with room to turn in",
        )
    } else {
        return Some((margin? * 1000.0).round() / 1000.0).filter(|_| !waypoints.is_empty());
    };
    scope.sink.reject(diagnostic)
}

/// The keep-outs, up to the limit on their corners.
fn keep_outs<'a>(
    scope: &Scope<'_>,
    lowered: &'a Lowered,
) -> impl Iterator<Item = Option<&'a [u16]>> {
    let mut corners = 0;
    let keep_outs = scope.keep_outs.entries.iter().zip(&lowered.keep_outs);
    keep_outs.map_while(move |(keep_out, indices)| {
        corners += indices.as_ref().map_or(0, Vec::len);
        if corners > limits::KEEP_OUT_CORNERS {
            let message = format!("more than {} keep-out corners", limits::KEEP_OUT_CORNERS);
            return scope.sink.reject(Code::Limit.at(
                keep_out.span,
                message,
                "simplify the outlines",
            ));
        }
        Some(indices.as_deref())
    })
}

/// The points of a polygon of waypoints, if it is sound.
pub(super) fn waypoint_polygon(
    scope: &Scope<'_>,
    site: &Site,
    what: &str,
    indices: &[u16],
    span: Span,
) -> Option<Vec<Point>> {
    let points = site.points(indices)?;
    match polygon::defect(&points) {
        None => Some(points),
        Some(defect) => scope.sink.reject(polygon_error(
            what,
            defect,
            |_| span,
            &waypoint_ids(scope, indices),
        )),
    }
}

fn waypoint_ids(scope: &Scope<'_>, indices: &[u16]) -> Vec<String> {
    let id = |&index: &u16| scope.waypoints.entries[usize::from(index)].id.to_string();
    indices.iter().map(id).collect()
}

fn polygon_error(
    what: &str,
    defect: Defect,
    span: impl Fn(usize) -> Span,
    corners: &[String],
) -> Diagnostic {
    let side = |corner: usize| {
        format!(
            "from `{}` to `{}`",
            corners[corner],
            corners[(corner + 1) % corners.len()]
        )
    };
    match defect {
        Defect::Degenerate => Code::Polygon.at(
            span(0),
            format!("{what} encloses no water"),
            "give at least three corners that are not in a line",
        ),
        Defect::Crossing(first, second) => Code::Polygon.at(
            span(second),
            format!(
                "{what} crosses itself: the side {} meets the side {}",
                side(first),
                side(second)
            ),
            "put the corners in order round the outline",
        ),
    }
}
