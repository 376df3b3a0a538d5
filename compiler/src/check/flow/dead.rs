//! Lists and actions that can never run.

use missionc_vm::{Instruction, Trigger};

use super::Graph;
use crate::Code;
use crate::resolve::Scope;

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    for (index, body) in graph.bodies.iter().enumerate() {
        if graph.is_reached(graph.entry(index)) {
            check_actions(scope, graph, index);
            continue;
        }
        let id = scope.excerpt(body.span);
        let help = match body.trigger {
            Trigger::Arrival(_) => {
                format!("no `goto({id})` can run, and passing a waypoint triggers nothing")
            }
            // An event that nothing enables has an error of its own.
            Trigger::When(..) if scope.sink.has_errors() => continue,
            Trigger::When(..) => format!("no `enablecond({id})` can run"),
            // An unused procedure has its own warning, and a used one is dead only where its caller is.
            Trigger::Initial | Trigger::Procedure => continue,
        };
        scope
            .sink
            .report(Code::NeverRuns.at(body.span, "this list can never run", help));
    }
}

/// What a constant `if` leaves out is left out on purpose, and is not reported.
fn check_actions(scope: &Scope<'_>, graph: &Graph<'_>, body: usize) {
    for node in graph
        .nodes(body)
        .skip(1)
        .filter(|&node| !graph.is_reached(node) && graph.is_reached(node - 1))
    {
        let reason = match graph.instruction(node - 1) {
            Some(Instruction::Jump(_) | Instruction::JumpUnless(..))
                if graph.next(node - 1) > vec![node] =>
            {
                continue;
            }
            Some(Instruction::Jump(_)) => "this loops for ever",
            _ if graph.callee(node - 1).is_some() => "what this leads to never ends",
            _ => "this never ends, and nothing aborts it",
        };
        if !matches!(
            graph.instruction(node),
            Some(Instruction::Jump(_) | Instruction::EndRepeat { .. })
        ) {
            let diagnostic = Code::NeverRuns.at(
                graph.span(node),
                "this can never run",
                "move it earlier, or give what comes before it an end",
            );
            scope
                .sink
                .report(diagnostic.see(graph.span(node - 1), reason));
        }
    }
}
