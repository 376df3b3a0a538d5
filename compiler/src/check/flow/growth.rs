//! Stacks that grow until the mission faults.

use missionc_channels::Channel;
use missionc_vm::{Bank, Expr, Instruction, Register, StatusRegister, limits};

use super::{Graph, aborts, tested, written};
use crate::Code;
use crate::resolve::{Scope, cycles_last};

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    let message = format!(
        "each time round, a list is left waiting; after {} the mission faults",
        limits::LISTS
    );
    for circuit in circuits(graph) {
        let nodes = || {
            circuit
                .iter()
                .flat_map(|&body| graph.nodes(body))
                .filter(|&node| graph.is_reached(node))
        };
        let is_bounded = nodes()
            .filter_map(|node| graph.instruction(node))
            .any(ends_growth);
        let leaves_a_list = |node: &usize| {
            !graph.is_last(*node)
                && graph
                    .callee(*node)
                    .is_some_and(|callee| circuit.binary_search(&callee).is_ok())
        };
        if let Some(node) = nodes().find(leaves_a_list).filter(|_| !is_bounded) {
            let help = "what follows runs only after the lists that this leads to; make it the last action, or loop with `while`";
            scope
                .sink
                .report(Code::StackGrows.at(graph.span(node), &message, help));
        }
    }
    for event in graph.events() {
        let actions = graph.with_calls(graph.nodes(event.body));
        let is_tidy = actions
            .iter()
            .any(|action| aborts(action) || event.is_disabled_by(action));
        let is_reset = |register| {
            actions
                .iter()
                .any(|action| written(action) == Some(register))
        };
        let recurs = event
            .condition
            .registers()
            .any(|register| is_reset(register) || comes_and_goes(register));
        // A list that stays on the stack keeps its event from firing again; one that ends in a `goto` leaves.
        let joins_circuit = |node: &usize| {
            graph.is_last(*node)
                && graph
                    .instruction(*node)
                    .is_some_and(|action| action.destination().is_some())
                && graph
                    .callee(*node)
                    .is_some_and(|callee| !graph.can_end(callee))
        };
        if let Some(node) = graph
            .nodes(event.body)
            .find(joins_circuit)
            .filter(|_| recurs && !is_tidy)
        {
            let help = "this starts a circuit that never ends, on top of what the event interrupted; put `abortall();` first";
            scope
                .sink
                .report(Code::StackGrows.at(graph.span(node), &message, help));
        }
    }
}

/// The groups of bodies that lead round to each other, each sorted.
pub(super) fn circuits(graph: &Graph<'_>) -> Vec<Vec<usize>> {
    let edges = graph
        .reached()
        .filter_map(|(node, _)| Some((graph.owner(node), graph.callee(node)?)));
    let mut groups = cycles_last(graph.bodies.len(), edges);
    groups.retain(|group| {
        group.len() > 1
            || graph
                .nodes(group[0])
                .any(|node| graph.is_reached(node) && graph.callee(node) == Some(group[0]))
    });
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups
}

/// Clearing the stack ends growth, and so may counting a few laps.
fn ends_growth(action: &Instruction) -> bool {
    match tested(action) {
        Some(&Expr::Test(register, _, laps)) => {
            register.bank() == Bank::Counter && laps < limits::LISTS as i32
        }
        Some(condition) => condition
            .registers()
            .any(|register| register.bank() == Bank::Counter),
        None => *action == Instruction::AbortAll,
    }
}

fn comes_and_goes(register: Register) -> bool {
    match register.bank() {
        Bank::General => true,
        Bank::Status => !matches!(
            StatusRegister::of(register).map(|it| it.channel),
            Some(Channel::Battery | Channel::EnergyUsed)
        ),
        Bank::Timer | Bank::Clock | Bank::Counter => false,
    }
}
