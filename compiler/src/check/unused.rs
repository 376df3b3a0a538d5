//! Definitions that nothing refers to.

use crate::Code;
use crate::lower::Lowered;
use crate::resolve::{Entry, Scope};

pub(super) fn check(scope: &Scope<'_>, lowered: &Lowered) {
    let unused = |noun: &str, id: &dyn std::fmt::Display, span| {
        let message = format!("{noun} `{id}` is never used");
        scope.sink.report(Code::Unused.at(
            span,
            message,
            "remove it, or check the place that was meant to use it",
        ));
    };
    never_used(&scope.aliases.entries).for_each(|alias| unused("the name", &alias.id, alias.span));
    never_used(&scope.procedures.entries)
        .for_each(|procedure| unused("procedure", &procedure.id, procedure.span));
    // The first waypoint is where a dry run starts.
    for waypoint in never_used(scope.waypoints.entries.get(1..).unwrap_or_default()) {
        // Numbered marks are often a site's standing list, and `autosafearea` uses them all.
        if waypoint.id.number().is_none() {
            unused("waypoint", &waypoint.id, waypoint.span);
        } else {
            let effect = if lowered.auto_margin.is_some() {
                "it only stretches the safe area"
            } else {
                "it can be removed"
            };
            let message = format!("waypoint `{}` is never used", waypoint.id);
            scope
                .sink
                .report(Code::SpareWaypoint.at(waypoint.span, message, effect));
        }
    }
}

fn never_used<T>(entries: &[Entry<T>]) -> impl Iterator<Item = &Entry<T>> {
    entries.iter().filter(|entry| !entry.is_used.get())
}
