//! What follows from the order in which actions can run. Every finding here is a warning.

mod adrift;
mod conditions;
mod dead;
mod graph;
mod growth;
mod loops;
mod timeouts;

use missionc_vm::{Expr, Instruction, Value};

use crate::resolve::Scope;
pub(super) use graph::Graph;

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    dead::check(scope, graph);
    growth::check(scope, graph);
    loops::check(scope, graph);
    conditions::check(scope, graph);
    timeouts::check(scope, graph);
    adrift::check(scope, graph);
}

/// Whether it takes the vehicle somewhere else.
pub(super) fn travels(action: &Instruction) -> bool {
    use Instruction::*;
    matches!(
        action,
        Goto(_)
            | GotoWhile { .. }
            | GotoRelative { .. }
            | Follow { .. }
            | Scan { .. }
            | Steer { .. }
    )
}

/// Whether it steers the vehicle, and so ends a hold.
fn steers(action: &Instruction) -> bool {
    travels(action) || matches!(action, Instruction::StationKeep { .. })
}

/// Whether it can block.
fn waits(action: &Instruction) -> bool {
    match action {
        Instruction::Wait(time) => time.as_constant() != Some(Value::default()),
        Instruction::Run(_) | Instruction::Hold(_) => !is_constantly(action.condition(), false),
        _ => steers(action) && !is_constantly(action.condition(), false),
    }
}

/// Whether only an abort can end it.
fn is_endless(action: &Instruction) -> bool {
    action.destination().is_none() && is_constantly(action.condition(), true)
}

fn aborts(action: &Instruction) -> bool {
    matches!(action, Instruction::Abort | Instruction::AbortAll)
}

fn is_constantly(condition: Option<&Expr>, truth: bool) -> bool {
    condition
        .and_then(Expr::as_constant)
        .is_some_and(|value| value.is_true() == truth)
}

/// The register that it writes.
fn written(action: &Instruction) -> Option<missionc_vm::Register> {
    match *action {
        Instruction::Set(register, _)
        | Instruction::Increment(register)
        | Instruction::Decrement(register) => Some(register),
        _ => None,
    }
}

/// The condition that it tests, whether to branch or to block.
fn tested(action: &Instruction) -> Option<&Expr> {
    match action {
        Instruction::JumpUnless(condition, _) => Some(condition),
        _ => action.condition(),
    }
}
