//! Missions that leave the vehicle drifting.

use missionc_vm::Instruction;

use super::{Graph, aborts, is_endless, steers};
use crate::Code;
use crate::resolve::Scope;

pub(super) fn check(scope: &Scope<'_>, graph: &Graph<'_>) {
    let handlers: Vec<_> = graph
        .events()
        .map(|event| (event.body, graph.with_calls(graph.nodes(event.body))))
        .collect();
    let has = |actions: &[&Instruction], test: fn(&Instruction) -> bool| {
        actions.iter().any(|action| test(action))
    };
    let can_be_aborted = handlers.iter().any(|(_, actions)| has(actions, aborts));
    let can_be_rescued = handlers
        .iter()
        .any(|(_, actions)| has(actions, aborts) && has(actions, steers));
    let final_handlers = handlers
        .iter()
        .filter(|(_, actions)| actions.contains(&&Instruction::AbortAll));
    let ends = final_handlers
        .map(|(body, _)| *body)
        .chain([graph.initial()])
        .map(|body| graph.end(body));
    let leads_to_end = without_steering(graph, ends.collect());
    let help = "`hold` drifts and does not keep position; to stay here use `stationkeep`, or end with a `goto`";
    for (node, action) in graph.reached() {
        let message = match action {
            Instruction::Hold(_) if is_endless(action) && !can_be_aborted => {
                "the vehicle drifts here for ever"
            }
            Instruction::Hold(_) if is_endless(action) && can_be_rescued => continue,
            Instruction::Hold(_) | Instruction::Drift if leads_to_end[node] => {
                "the mission can end with the vehicle still adrift from here"
            }
            _ => continue,
        };
        scope
            .sink
            .report(Code::Adrift.at(graph.span(node), message, help));
    }
}

/// Marks the nodes from which one of `ends` follows with no steering and no later hold between.
fn without_steering(graph: &Graph<'_>, ends: Vec<usize>) -> Vec<bool> {
    let mut before = vec![Vec::new(); graph.node_count()];
    for node in (0..graph.node_count())
        .filter(|&node| graph.is_reached(node) && !graph.instruction(node).is_some_and(steers))
    {
        graph
            .next(node)
            .into_iter()
            .for_each(|next| before[next].push(node));
    }
    let (mut marked, mut open) = (vec![false; graph.node_count()], ends);
    while let Some(node) = open.pop() {
        let is_hold = matches!(
            graph.instruction(node),
            Some(Instruction::Hold(_) | Instruction::Drift)
        );
        if !std::mem::replace(&mut marked[node], true) && !is_hold {
            open.append(&mut before[node]);
        }
    }
    marked
}
