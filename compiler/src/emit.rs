//! Assembles the mission, and holds it to the verifier that the boat will use.

use missionc_vm::{
    Boundary, Coordinates, LoadError, Mission, Program, Routine, RoutineSymbols, Symbols,
    VerifyError, Waypoint, WaypointSymbols,
};

use crate::lower::Lowered;
use crate::resolve::{Entry, Place, Scope};
use crate::{Code, LineIndex};

pub(crate) fn emit(scope: &Scope<'_>, lowered: Lowered, lines: &LineIndex<'_>) -> Option<Mission> {
    let waypoints = &scope.waypoints.entries;
    let symbols = Symbols {
        waypoints: (waypoints.iter().zip(lowered.labels))
            .map(|(waypoint, label)| WaypointSymbols {
                name: waypoint.id.name().to_owned(),
                label,
            })
            .collect(),
        keep_outs: scope
            .keep_outs
            .entries
            .iter()
            .map(|keep_out| keep_out.id.to_string())
            .collect(),
        routines: (lowered.bodies.iter())
            .map(|body| RoutineSymbols {
                name: body.name.clone(),
                lines: body
                    .steps
                    .iter()
                    .map(|step| lines.line(step.span.start) as u32)
                    .collect(),
            })
            .collect(),
    };
    let corners = scope.corners.entries.iter().map(|corner| Waypoint {
        number: None,
        ..point(corner)
    });
    let mission = Mission {
        vehicle: scope.profile().number,
        waypoints: waypoints.iter().map(point).collect(),
        boundary: match lowered.auto_margin {
            Some((_, margin)) => Boundary::Around((margin? * 1000.0).round() as u32),
            None if corners.len() == 0 => Boundary::None,
            None => Boundary::Polygon(corners.collect()),
        },
        keep_outs: lowered.keep_outs.into_iter().collect::<Option<_>>()?,
        altitudes: lowered.altitudes,
        settings: lowered
            .settings
            .into_iter()
            .map(|(variable, setting, _)| (variable, setting))
            .collect(),
        commands: lowered.commands,
        routines: (lowered.bodies.iter())
            .map(|body| Routine {
                trigger: body.trigger.clone(),
                code: body
                    .steps
                    .iter()
                    .map(|step| step.instruction.clone())
                    .collect(),
            })
            .collect(),
        symbols: Some(symbols),
    };
    // Only the machine's own limits are left to fail on, such as the depth of calls.
    let (span, reason) = match Program::load(&mission.to_image()) {
        Ok(_) => return Some(mission),
        Err(LoadError::Unsound(VerifyError { flaw, place })) => {
            let step = place.and_then(|place| {
                lowered
                    .bodies
                    .get(usize::from(place.routine))?
                    .steps
                    .get(place.offset as usize)
            });
            (step.map_or(scope.end(), |step| step.span), flaw.to_string())
        }
        Err(other) => (scope.end(), other.to_string()),
    };
    let message = format!("the boat could not load this mission: {reason}");
    scope
        .sink
        .reject(Code::Limit.at(span, message, "split it into smaller parts"))
}

fn point(place: &Entry<Place<'_>>) -> Waypoint {
    let (lat, lon) = place.item.position.get().unwrap_or_default().to_e7();
    Waypoint {
        number: place.id.number(),
        at: Coordinates { lat, lon },
    }
}
