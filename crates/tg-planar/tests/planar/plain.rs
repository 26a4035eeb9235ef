//! A plain search, to compare with.

use tg_planar::Digraph;

/// Whether `from` reaches each vertex.
pub fn reached(graph: &Digraph, from: u32) -> Vec<bool> {
    let mut seen = vec![false; graph.vertex_count()];
    let mut stack = vec![from];
    while let Some(vertex) = stack.pop() {
        if !std::mem::replace(&mut seen[vertex as usize], true) {
            stack.extend(graph.successors(vertex));
        }
    }
    seen
}
