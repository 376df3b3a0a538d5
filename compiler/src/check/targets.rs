//! Every waypoint that the vehicle may be sent to must lie in safe water.

use missionc_geometry::{Point, SafeArea, Site, polygon};
use missionc_grammar::Span;
use missionc_vm::Instruction;

use crate::Code;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::Scope;

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered, site: &Site, is_whole: bool) {
    // The fence alone tells "outside" from "in a keep-out".
    let fence = std::cell::LazyCell::new(|| {
        SafeArea::new(site.area.boundary().map(<[Point]>::to_vec), Vec::new())
    });
    let mut uses: Vec<Option<(Span, &str)>> = vec![None; site.waypoints.len()];
    let gotos = lowered.steps().filter_map(|step| {
        Some((
            Instruction::destination(&step.instruction)?,
            step.span,
            "the vehicle is sent there",
        ))
    });
    let homes = lowered
        .homes()
        .map(|(index, span)| (index, span, "failsafes go there"));
    for (index, span, remark) in homes.chain(gotos) {
        uses[usize::from(index)].get_or_insert((span, remark));
    }
    let (profile, arrival_radius) = (scope.profile(), lowered.arrival_radius(scope));
    let turning_room = profile.half_width
        + profile.turning_radius
        + profile.top_speed.min(profile.clearance / 2.0)
        + profile.clearance / 10.0;
    // The last point and its margin, which vouch for its neighbours.
    let mut measured = (Point::ZERO, f64::NEG_INFINITY);
    for ((waypoint, point), target) in scope
        .waypoints
        .entries
        .iter()
        .zip(&site.waypoints)
        .zip(uses)
    {
        // A waypoint that is used, but never as a target, marks a corner or a landmark.
        let is_checked = target.is_some() || is_whole && !waypoint.is_used.get();
        let Some(point) = point.filter(|_| is_checked) else {
            continue;
        };
        if measured.1 - point.distance(measured.0) > turning_room {
            continue;
        }
        let (id, margin) = (&waypoint.id, site.area.margin(point));
        measured = (point, margin);
        let mut diagnostic = if margin <= 0.0 {
            if scope.sink.is_full() {
                return;
            }
            let message = format!(
                "waypoint `{id}` is {}",
                whereabouts(scope, lowered, site, fence.margin(point), point)
            );
            Code::Outside.at(
                waypoint.span,
                message,
                "move it into safe water, or redraw the area",
            )
        } else if target.is_some() && margin + arrival_radius < turning_room {
            let message = format!(
                "waypoint `{id}` is {} from the edge, so the {} may be turned back before it arrives",
                metres(margin),
                profile.name
            );
            let help = format!(
                "move it in, or set `arrival_radius` to {} or more",
                metres((turning_room - margin).ceil())
            );
            Code::TooTight.at(waypoint.span, message, help)
        } else {
            continue;
        };
        diagnostic
            .related
            .extend(target.map(|(span, remark)| (span, remark.to_owned())));
        scope.sink.report(diagnostic);
    }
}

fn whereabouts(
    scope: &Scope<'_>,
    lowered: &Lowered,
    site: &Site,
    margin: f64,
    point: Point,
) -> String {
    if margin < 0.0 {
        return format!("{} outside the safe area", metres(margin));
    }
    let holds = |indices: &Option<Vec<u16>>| {
        let corners = indices.as_ref().and_then(|indices| site.points(indices));
        corners.is_some_and(|corners| polygon::contains(&corners, point))
    };
    match lowered.keep_outs.iter().position(holds) {
        Some(index) => format!("inside keep-out `{}`", scope.keep_outs.entries[index].id),
        None => "on the very edge of safe water".to_owned(),
    }
}
