//! Orders definitions that refer to each other, without recursion.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Table;
use crate::Code;
use crate::diagnostic::Sink;

/// The groups of nodes that can all reach each other, each after those it leads to.
pub(crate) fn cycles_last(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), (), usize>::with_capacity(count, 0);
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges);
    let groups = kosaraju_scc(&graph).into_iter();
    groups
        .map(|group| group.iter().map(|node| node.index()).collect())
        .collect()
}

/// The indices of `table`, each after those that it `needs`. A circle is reported and left out.
pub(super) fn in_dependency_order<T>(
    table: &Table<T>,
    needs: impl Fn(&T) -> Vec<usize>,
    sink: &Sink<'_>,
) -> Vec<usize> {
    const MOST_SHOWN: usize = 5;
    let needs: Vec<_> = table
        .entries
        .iter()
        .map(|entry| needs(&entry.item))
        .collect();
    let edges = (needs.iter().enumerate())
        .flat_map(|(from, needed)| needed.iter().map(move |&to| (from, to)));
    let mut order = Vec::new();
    for mut group in cycles_last(needs.len(), edges) {
        group.sort_unstable();
        match group[..] {
            [only] if !needs[only].contains(&only) => order.push(only),
            _ => {
                let (first, noun) = (&table.entries[group[0]], table.noun);
                let message = format!("{noun} `{}` depends on itself", first.id);
                let mut diagnostic = Code::Circular.at(
                    first.span,
                    message,
                    "remove one of the references, to break the circle",
                );
                for &other in group.iter().skip(1).take(MOST_SHOWN) {
                    diagnostic = diagnostic.see(table.entries[other].span, "by way of this");
                }
                sink.report(diagnostic);
            }
        }
    }
    order
}
