//! The floor must be under the ceiling, and every target between them.

use missionc_vehicles::Variable;
use missionc_vm::{Instruction, Setting};

use super::constant;
use crate::Code;
use crate::diagnostic::metres;
use crate::lower::Lowered;
use crate::resolve::Scope;

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered) -> Option<()> {
    // A limit that changes on the way is the supervisor's business.
    let fixed = |variable| match lowered.values_of(variable).collect::<Vec<_>>()[..] {
        [(Setting::Number(expr), span)] if lowered.settings.iter().any(|it| it.2 == span) => {
            Some((constant(expr)?, span))
        }
        _ => None,
    };
    let (floor, ceiling) = (fixed(Variable::Floor), fixed(Variable::Ceiling));
    if let Some(((floor, span), (ceiling, _))) = floor
        .zip(ceiling)
        .filter(|(floor, ceiling)| floor.0 > ceiling.0)
    {
        let message = format!("the floor, at {floor} m, is above the ceiling, at {ceiling} m");
        return scope.sink.reject(Code::Outside.at(
            span,
            message,
            "an altitude under water is negative",
        ));
    }
    let targets = lowered
        .steps()
        .filter_map(|step| Instruction::destination(&step.instruction));
    let targets: std::collections::BTreeSet<_> = targets.collect();
    let altitudes: std::collections::HashMap<_, _> = lowered.altitudes.iter().copied().collect();
    for index in targets {
        let altitude = altitudes
            .get(&index)
            .map_or(0.0, |&millimetres| f64::from(millimetres) / 1000.0);
        let below = floor
            .filter(|limit| altitude < limit.0)
            .map(|limit| (limit, "below the floor"));
        let above = ceiling
            .filter(|limit| altitude > limit.0)
            .map(|limit| (limit, "above the ceiling"));
        if let Some(((limit, span), side)) = below.or(above) {
            let waypoint = &scope.waypoints.entries[usize::from(index)];
            let message = format!(
                "waypoint `{}` is {} {side}",
                waypoint.id,
                metres(altitude - limit)
            );
            let mut diagnostic = Code::Outside.at(
                waypoint.span,
                message,
                "change its `defaltitude`, or the limit",
            );
            diagnostic.related.push((span, "the limit".to_owned()));
            scope.sink.report(diagnostic);
        }
    }
    Some(())
}
