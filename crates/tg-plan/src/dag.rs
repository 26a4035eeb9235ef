//! Reach in the DAG of the components.

use tg_graph::Digraph;

/// Whether each vertex is reached from one of `starts`.
pub(crate) fn reached(dag: &Digraph, starts: impl IntoIterator<Item = u32>) -> Vec<bool> {
    let mut is_reached = vec![false; dag.vertex_count()];
    spread(dag, &mut Vec::from_iter(starts), |vertex| {
        !std::mem::replace(&mut is_reached[vertex as usize], true)
    });
    is_reached
}

/// Offers the vertices on `stack` to `take`, and the successors of each that it takes.
pub(crate) fn spread(dag: &Digraph, stack: &mut Vec<u32>, mut take: impl FnMut(u32) -> bool) {
    while let Some(vertex) = stack.pop() {
        if take(vertex) {
            stack.extend(dag.successors(vertex));
        }
    }
}
