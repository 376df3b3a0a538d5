//! A point far from the rest, which is usually a slip in typing it.

use missionc_geometry::{Frame, Position};
use missionc_grammar::Span;

use crate::Code;
use crate::diagnostic::metres;
use crate::resolve::Scope;
use crate::vocabulary::Definition;

/// A point is far when it is this many times further from the middle than most are,
/// and more than so many metres: fewer where a sign or a swap would bring it back.
const OUTLYING: f64 = 20.0;
const FAR: f64 = 30_000.0;
const FAR_IF_EXPLAINED: f64 = 3_000.0;

/// Says whether every point is near enough to the rest to be steered to.
pub(super) fn check(scope: &Scope<'_>) -> bool {
    let places = scope.waypoints.entries.iter().chain(&scope.corners.entries);
    let typed: Vec<(Position, Span)> = places
        .filter(|place| {
            matches!(
                place.item.definition,
                Definition::AbsoluteWaypoint | Definition::AbsoluteCorner
            )
        })
        .filter_map(|place| {
            let arguments = &place.item.call?.arguments;
            Some((
                place.item.position.get()?,
                arguments[1].span.to(arguments[2].span),
            ))
        })
        .collect();
    let Some((middle, usual)) = middle(&typed) else {
        return true;
    };
    let (mut is_in_range, frame) = (true, Frame::new(middle));
    // A geodesic is slow to measure, and few points are far enough to need one.
    for &(position, span) in typed
        .iter()
        .filter(|it| frame.point(it.0).length() > 0.9 * FAR_IF_EXPLAINED)
    {
        let distance = position.distance_to(middle);
        if distance < FAR_IF_EXPLAINED.max(OUTLYING * usual).min(Frame::RANGE) {
            continue;
        }
        let repair = repair(position, middle, distance / OUTLYING * 2.0);
        let code = match (typed.len() > 2, &repair) {
            _ if distance >= Frame::RANGE => Code::TooFar,
            (true, Some(_)) => Code::FarPoint,
            (true, None) | (false, Some(_)) if distance > FAR => Code::FarPoint,
            _ => continue,
        };
        is_in_range &= code != Code::TooFar;
        let message = format!("this point is {} from the rest", metres(distance));
        scope.sink.report(code.at(
            span,
            message,
            repair.unwrap_or("check its digits".to_owned()),
        ));
    }
    is_in_range
}

/// The point that is nearest to the others, and their median distance from it. Both come from a sample.
fn middle(points: &[(Position, Span)]) -> Option<(Position, f64)> {
    const SAMPLE: usize = 32;
    let sample: Vec<_> = points
        .iter()
        .step_by(points.len() / SAMPLE + 1)
        .map(|&(position, _)| position)
        .collect();
    let scored = sample.iter().map(|&candidate| {
        let mut distances: Vec<_> = sample
            .iter()
            .map(|other| other.distance_to(candidate))
            .collect();
        distances.sort_by(f64::total_cmp);
        (
            distances.iter().sum::<f64>().round(),
            candidate,
            distances[(distances.len() - 1) / 2],
        )
    });
    scored
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, middle, usual)| (middle, usual))
}

fn repair(Position { lat, lon }: Position, middle: Position, within: f64) -> Option<String> {
    let repairs = [
        ("changing the sign of the longitude", lat, -lon),
        ("changing the sign of the latitude", -lat, lon),
        ("swapping latitude and longitude", lon, lat),
        ("changing both signs", -lat, -lon),
    ];
    let repaired = repairs.map(|(how, lat, lon)| (how, Position { lat, lon }));
    let on_globe = repaired
        .into_iter()
        .filter(|(_, position)| position.is_on_globe());
    let measured = on_globe.map(|(how, position)| (position.distance_to(middle), how, position));
    let (distance, how, position) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
    (distance < within).then(|| format!("{how} would bring it back: {position}"))
}
