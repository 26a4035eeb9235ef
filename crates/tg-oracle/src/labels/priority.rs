//! Ranks the components as hubs.

use tg_base::parallel::tabulate;
use tg_base::random::mix;
use tg_graph::Digraph;

const TOP_HUBS: usize = u16::BITS as usize;

pub(super) fn priorities(dag: &Digraph, reversed: &Digraph) -> Vec<u32> {
    tabulate(dag.vertex_count(), |vertex| priority(dag, reversed, vertex as u32))
}

/// Orders by (in-degree + 1) * (out-degree + 1), to four bits, and then by a hash: a long chain
/// ranked from one end to the other would get labels of quadratic size.
fn priority(dag: &Digraph, reversed: &Digraph, vertex: u32) -> u32 {
    let paths =
        (dag.successors(vertex).len() + 1) as f32 * (reversed.successors(vertex).len() + 1) as f32;
    (paths.to_bits() >> 19) << 20 | (mix(vertex.into()) >> 44) as u32
}

pub(super) fn top_hubs(priorities: &[u32]) -> Vec<u32> {
    let mut best: Vec<u32> = Vec::with_capacity(TOP_HUBS + 1);
    for (vertex, &priority) in (0..).zip(priorities) {
        if best.get(TOP_HUBS - 1).is_none_or(|&last| priority > priorities[last as usize]) {
            best.insert(best.partition_point(|&hub| priorities[hub as usize] >= priority), vertex);
            best.truncate(TOP_HUBS);
        }
    }
    best
}
