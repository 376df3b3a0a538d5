//! Loops that never wait.

use missionc_vm::Instruction;

use super::growth::circuits;
use super::{Graph, tested, waits, written};
use crate::Code;
use crate::resolve::Scope;

/// Instructions looked at in all, since each loop may call every procedure.
const WORK: usize = 5_000_000;

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    let mut work = 0;
    for (node, action) in graph.reached() {
        let start = match (action, &graph.next(node)[..]) {
            (Instruction::Jump(_), &[start]) if start <= node && work < WORK => start,
            _ => continue,
        };
        let body = graph.with_calls(start..node);
        work += body.len();
        let enters_a_list = (start..node).any(|inner| {
            graph.callee(inner).is_some() && graph.instruction(inner).is_some_and(waits)
        });
        let is_own_test = graph.span(start) == graph.span(node);
        let condition = graph
            .instruction(start)
            .and_then(tested)
            .filter(|_| is_own_test);
        let is_counted = |register| body.iter().any(|action| written(action) == Some(register));
        let is_a_calculation =
            condition.is_some_and(|condition| condition.registers().any(is_counted));
        if !enters_a_list && !is_a_calculation && takes_no_time(scope, &body) {
            let help = "put an action that takes time in it, such as `wait(1s)`";
            scope
                .sink
                .report(Code::NeverWaits.at(graph.span(node), "this loop never waits", help));
        }
    }
    for circuit in circuits(graph) {
        let mut actions = Vec::new();
        for &body in &circuit {
            if work + actions.len() > WORK {
                return;
            }
            actions.extend(graph.with_calls(graph.nodes(body)));
        }
        work += actions.len();
        if actions.iter().all(|action| tested(action).is_none()) && takes_no_time(scope, &actions) {
            let message =
                "this circuit has no length, so the vehicle arrives ten times a second for ever";
            let help = "to stay here, use `stationkeep`; otherwise check the waypoints";
            scope
                .sink
                .report(Code::NeverWaits.at(graph.bodies[circuit[0]].span, message, help));
        }
    }
}

/// Going to where the vehicle already is takes no time either.
fn takes_no_time(scope: &Scope<'_>, actions: &[&Instruction]) -> bool {
    let position = |action: &Instruction| {
        scope.waypoints.entries[usize::from(action.destination()?)]
            .item
            .position
            .get()
    };
    let mut first = None;
    actions.iter().filter(|action| waits(action)).all(|action| {
        position(action).is_some_and(|here| {
            first.get_or_insert(here).distance_to(here) < scope.profile().least_arrival_radius
        })
    })
}
