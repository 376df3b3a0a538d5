//! Timeouts that fire too soon, or stay armed too long.

use missionc_vm::{Bank, Comparison, Expr, Instruction, Register};

use super::graph::Event;
use super::{Graph, aborts, steers, waits, written};
use crate::Code;
use crate::resolve::Scope;

/// Nodes walked in all, since each event may need a walk of the whole mission.
const WORK: usize = 5_000_000;

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    for event in graph.events().take(WORK / graph.node_count()) {
        let timer = match *event.condition {
            Expr::Test(timer, Comparison::Equal | Comparison::LessOrEqual, 0)
            | Expr::Test(timer, Comparison::Less, 1) => timer,
            _ => continue,
        };
        let handler = graph.with_calls(graph.nodes(event.body));
        let sets_timer = |action: &Instruction| written(action) == Some(timer);
        // A list that sets its own timer again is periodic, and no timeout.
        if timer.bank() != Bank::Timer || handler.iter().any(|action| sets_timer(action)) {
            continue;
        }
        if graph.reached().any(|(_, action)| sets_timer(action)) {
            check_first_check(scope, graph, event, timer);
        }
        // A list that goes somewhere itself is a deadline for the whole mission.
        let skips_one_action = handler
            .iter()
            .filter(|action| aborts(action))
            .eq([&&Instruction::Abort]);
        if skips_one_action && !handler.iter().any(|action| steers(action)) {
            check_left_armed(scope, graph, event, timer);
        }
    }
}

/// Looks for a wait that comes after the event is enabled and before its timer is set.
fn check_first_check(scope: &Scope<'_>, graph: &Graph<'_>, event: Event<'_>, timer: Register) {
    const DISABLED: u8 = 0;
    const ENABLED: u8 = 1;
    let (mut enabler, mut first_wait) = (None, None);
    graph.walk(
        [graph.entry(graph.initial())],
        DISABLED,
        |node, state| match graph.instruction(node) {
            Some(action) if written(action) == Some(timer) => None,
            Some(action) if event.is_enabled_by(action) => {
                enabler.get_or_insert(node);
                Some(ENABLED)
            }
            Some(action) if event.is_disabled_by(action) => Some(DISABLED),
            Some(action) if state == ENABLED && waits(action) => {
                first_wait.get_or_insert(node);
                None
            }
            _ => Some(state),
        },
    );
    if let (Some(enabler), Some(wait)) = (enabler, first_wait) {
        let id = scope.excerpt(graph.bodies[event.body].span);
        let message = format!(
            "event `{id}` is enabled while timer {timer} still reads 0, so it fires at once"
        );
        let diagnostic = Code::FiresAtOnce.at(
            graph.span(enabler),
            message,
            format!("put `settimer({timer}, …)` before this"),
        );
        scope
            .sink
            .report(diagnostic.see(graph.span(wait), "it fires here"));
    }
}

/// Looks for a second wait under one setting of the timer, with no `disablecond` to come.
fn check_left_armed(scope: &Scope<'_>, graph: &Graph<'_>, event: Event<'_>, timer: Register) {
    const BEFORE: u8 = 0;
    const AFTER: u8 = 1;
    const LATER: u8 = 2;
    let enablers = graph
        .reached()
        .filter(|(_, action)| event.is_enabled_by(action));
    let (mut guarded, mut exposed, mut is_disabled_later) = (None, None, false);
    graph.walk(
        enablers.map(|(node, _)| node),
        BEFORE,
        |node, state| match graph.instruction(node) {
            Some(action) if event.is_disabled_by(action) => {
                is_disabled_later |= state == LATER;
                None
            }
            Some(action) if written(action) == Some(timer) => Some(BEFORE),
            Some(action) if waits(action) && state == BEFORE => {
                guarded = guarded.filter(|_| exposed.is_some()).or(Some(node));
                Some(AFTER)
            }
            Some(action) if waits(action) => {
                exposed.get_or_insert(node);
                Some(LATER)
            }
            _ => Some(state),
        },
    );
    if let (Some(guarded), Some(exposed), false) = (guarded, exposed, is_disabled_later) {
        let id = scope.excerpt(graph.bodies[event.body].span);
        let message = format!(
            "timeout `{id}` stays armed after this action, and will abort whatever runs when {timer} reaches 0"
        );
        // The head of an `if` or a `while` is followed by its block.
        let is_action = scope.text[graph.span(guarded).end..]
            .trim_start()
            .starts_with([';', '}']);
        let diagnostic = Code::TimeoutLeftArmed
            .at(
                graph.span(guarded),
                message,
                format!("add `disablecond({id});` after it"),
            )
            .offer(
                [crate::Edit::insert(
                    graph.span(guarded).end,
                    format!("; disablecond({id})"),
                )]
                .into_iter()
                .filter(|_| is_action),
            );
        scope
            .sink
            .report(diagnostic.see(graph.span(exposed), "such as this"));
    }
}
