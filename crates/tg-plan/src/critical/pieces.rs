//! The largest piece that is left of a strong component when each of its vertices fails, after
//! Georgiadis, Italiano and Parotsidis, "Strong connectivity in directed graphs under failures" (2017).
//!
//! Take any vertex s of the component as its root. When u fails, the piece of s loses the vertices
//! that u dominates, in the graph or in its reverse. Every other piece is the *loop* of one of those:
//! the descendants of a vertex in the depth-first search that reach it through descendants only.

use tg_base::parallel;
use tg_base::sets::Sets;
use tg_graph::Digraph;

use super::dominators::{DepthFirst, Dominators, TOP, below_in_both, subtree_sizes};

/// For each vertex, how many others of its component lie outside the largest piece without it.
pub(super) fn outside_largest(incoming: Digraph) -> Vec<u32> {
    let (components, count) = incoming.strong_components();
    let incoming = if count > 1 { within(incoming, &components) } else { incoming };
    let (outgoing, mut roots) = (incoming.transpose(), vec![0; count]);
    components.iter().zip(0..).for_each(|(&of, vertex)| roots[of as usize] = vertex);
    let (down, up) = parallel::join(
        || Direction::new(&outgoing, &incoming, &roots),
        || Direction::new(&incoming, &outgoing, &roots),
    );
    let subtrees = |vertex: usize| [&down, &up].map(|way| way.tree.subtree(way.numbers[vertex]));
    let shared =
        below_in_both(&Vec::from_iter((0..components.len()).map(subtrees)), components.len());
    let outside = |vertex: usize| {
        let size = down.below(roots[components[vertex] as usize] as usize);
        let with_root = size - (down.below(vertex) + up.below(vertex) - shared[vertex]);
        size - with_root.max(down.largest_loop(vertex)).max(up.largest_loop(vertex))
    };
    parallel::tabulate(components.len(), outside)
}

/// The edges within components.
fn within(graph: Digraph, components: &[u32]) -> Digraph {
    let (mut starts, mut targets) = (vec![0], Vec::with_capacity(graph.edge_count()));
    for (vertex, &own) in (0..).zip(components) {
        let row = graph.successors(vertex).iter();
        targets.extend(row.filter(|&&other| components[other as usize] == own));
        starts.push(targets.len());
    }
    Digraph::from_rows(starts, targets)
}

/// What the graph or its reverse says.
struct Direction {
    numbers: Vec<u32>,
    tree: Dominators,
    /// For each number, the size of the largest loop of the others that it dominates.
    largest_loops: Vec<u32>,
}

impl Direction {
    fn new(outgoing: &Digraph, incoming: &Digraph, roots: &[u32]) -> Self {
        let search = DepthFirst::new(outgoing, incoming, roots);
        let (tree, loops) = parallel::join(|| Dominators::new(&search), || loop_sizes(&search));
        let mut largest_loops = vec![0; loops.len()];
        for (number, &parent) in tree.parents.iter().enumerate().skip(1).rev() {
            let own = largest_loops[number].max(loops[number]);
            largest_loops[parent as usize] = largest_loops[parent as usize].max(own);
        }
        Self { numbers: search.numbers, tree, largest_loops }
    }

    /// The number of other vertices that `vertex` dominates.
    fn below(&self, vertex: usize) -> u32 {
        self.tree.sizes[self.numbers[vertex] as usize] - 1
    }

    fn largest_loop(&self, vertex: usize) -> u32 {
        self.largest_loops[self.numbers[vertex] as usize]
    }
}

/// The size of each number's loop (Tarjan, 1976). From the last number to the first, a search
/// backward gathers the loops that are known into one set, which its head names.
fn loop_sizes(search: &DepthFirst) -> Vec<u32> {
    const END: u32 = u32::MAX;
    let (count, descendants) = (search.parents.len(), subtree_sizes(&search.parents));
    let end = |number: u32| number + descendants[number as usize];
    // An edge between two branches matters only to the loops from where the branches meet on up.
    let (mut crossings, mut path) = (Vec::new(), vec![TOP]);
    for number in 1..count as u32 {
        while path.pop_if(|above| end(*above) <= number).is_some() {}
        for sender in search.senders(number as usize).filter(|&sender| sender >= end(number)) {
            let fork = path[path.partition_point(|&above| end(above) > sender) - 1];
            crossings.push((fork, number, sender));
        }
        path.push(number);
    }
    crossings.sort_unstable_by_key(|&(fork, ..)| fork);

    // Each head has a list of the senders into its loop, other than its parent.
    let (mut firsts, mut cells) = (vec![END; count], Vec::with_capacity(crossings.len()));
    let (mut sets, mut sizes, mut pending) = (Sets::new(count), vec![1; count], Vec::new());
    for head in (1..count as u32).rev() {
        while let Some((_, target, sender)) = crossings.pop_if(|edge| edge.0 == head) {
            let first = &mut firsts[sets.find(target) as usize];
            cells.push((sender, std::mem::replace(first, cells.len() as u32)));
        }
        let is_below = |sender: &u32| (head..end(head)).contains(sender);
        pending.extend(search.senders(head as usize).filter(is_below));
        while let Some(member) = pending.pop() {
            let inner = sets.find(member) as usize;
            if sets.join(head, inner as u32) {
                sizes[head as usize] += sizes[inner];
                pending.push(search.parents[inner]);
                let cell = |at: u32| cells.get(at as usize).copied();
                let list = std::iter::successors(cell(firsts[inner]), |&(_, next)| cell(next));
                pending.extend(list.map(|(sender, _)| sender));
            }
        }
    }
    sizes
}
