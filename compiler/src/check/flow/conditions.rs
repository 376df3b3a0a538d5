//! Conditions that cannot change.

use missionc_grammar::Span;
use missionc_vm::{Bank, Comparison, Expr, Instruction, Register};

use super::{Graph, tested, waits, written};
use crate::Code;
use crate::resolve::Scope;

/// What the mission does to a register.
#[derive(Clone, Copy, PartialEq)]
enum Writes {
    Never,
    /// It is given this value, either 0 or before anything waits.
    Only(i32),
    Various,
}

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    let writes = writes(graph);
    let in_actions = graph
        .reached()
        .filter_map(|(node, action)| Some((tested(action)?, graph.span(node), false)));
    let in_events = graph.events().map(|event| {
        (
            event.condition,
            graph.bodies[event.body].condition_span,
            true,
        )
    });
    for (condition, span, is_event) in in_actions.chain(in_events) {
        check_condition(scope, &writes, condition, span, is_event);
    }
}

fn writes(graph: &Graph<'_>) -> [Writes; 256] {
    let is_straight = |node: &usize| {
        graph.next(*node) == [node + 1] && !graph.instruction(*node).is_some_and(waits)
    };
    let opening = graph.entry(graph.initial())
        ..graph
            .nodes(graph.initial())
            .find(|node| !is_straight(node))
            .unwrap_or(graph.end(graph.initial()));
    let mut writes = [Writes::Never; 256];
    for (node, action) in graph.reached() {
        let Some(register) = written(action) else {
            continue;
        };
        let now = match *action {
            Instruction::Set(_, Expr::Whole(value))
                if value == 0 || opening.contains(&node) && register.bank() == Bank::Counter =>
            {
                Writes::Only(value)
            }
            _ => Writes::Various,
        };
        let so_far = &mut writes[usize::from(register.0)];
        *so_far = if [Writes::Never, now].contains(so_far) {
            now
        } else {
            Writes::Various
        };
    }
    writes
}

fn check_condition(
    scope: &Scope<'_>,
    writes: &[Writes; 256],
    condition: &Expr,
    span: Span,
    is_event: bool,
) {
    let report = |message: String, help: String| {
        scope
            .sink
            .report(Code::NeverChanges.at(span, message, help))
    };
    // General registers can be written from outside, and clocks and readings change by themselves.
    let fixed_at = |register: Register| match (register.bank(), writes[usize::from(register.0)]) {
        (Bank::Timer | Bank::Counter, Writes::Never) => Some(0),
        (Bank::Timer | Bank::Counter, Writes::Only(value)) => Some(value),
        _ => None,
    };
    // A counter that is set once is a parameter where it is compared with something else, and a flag in an event.
    let is_all_fixed = !is_event
        && condition
            .registers()
            .all(|register| fixed_at(register).is_some());
    let culprit = condition.registers().find_map(|register| {
        Some((
            register,
            fixed_at(register).filter(|&value| value == 0 || is_all_fixed)?,
        ))
    });
    match (culprit, condition) {
        (Some((timer, _)), _) if timer.bank() == Bank::Timer => {
            report(
                format!("timer {timer} is never set, so it always reads 0"),
                format!("start it with `settimer({timer}, …)`"),
            );
        }
        (Some((counter, value)), _) => {
            report(
                format!("counter {counter} is never counted, so it always reads {value}"),
                format!("count it with `inccounter({counter})` or `deccounter({counter})`"),
            );
        }
        (None, &Expr::Test(timer, Comparison::Less | Comparison::GreaterOrEqual, ..=0))
            if timer.bank() == Bank::Timer =>
        {
            report(
                format!("timer {timer} stops at 0, so this never changes"),
                format!("test `{timer} == 0`, or `{timer} > 0`"),
            );
        }
        (None, _) => {}
    }
}
