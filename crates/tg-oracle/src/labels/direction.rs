//! One direction of the DAG, with what each component knows of all that it leads to.

use tg_graph::Digraph;

/// One direction of the DAG. A label on this side holds hubs that `graph` leads to.
pub(super) struct Direction<'a> {
    pub graph: &'a Digraph,
    /// Whether the edges of `graph` lead to higher numbers.
    ascending: bool,
    /// The `top`, `farthest` and `best` of each component's [record](super::HalfRecord).
    pub top: Vec<u16>,
    pub farthest: Vec<u16>,
    /// With the hub's priority in the upper half.
    pub best: Vec<u64>,
}

impl<'a> Direction<'a> {
    pub fn new(graph: &'a Digraph, ascending: bool, priorities: &[u32], top_hubs: &[u32]) -> Self {
        let count = graph.vertex_count();
        let (top, farthest, best) = (vec![0; count], vec![0; count], vec![0; count]);
        let mut side = Self { graph, ascending, top, farthest, best };
        (0..).zip(top_hubs).for_each(|(bit, &hub)| side.top[hub as usize] = 1 << bit);
        let coarseness = (count.max(1).ilog2() + 1).saturating_sub(u16::BITS);
        for (step, vertex) in side.successors_first().enumerate() {
            let (mut top, mut farthest) = (side.top[vertex], ((count - step) >> coarseness) as u16);
            let mut best =
                u64::from(if top == 0 { priorities[vertex] } else { 0 }) << 32 | vertex as u64;
            for &next in graph.successors(vertex as u32) {
                top |= side.top[next as usize];
                farthest = farthest.max(side.farthest[next as usize]);
                best = best.max(side.best[next as usize]);
            }
            (side.top[vertex], side.farthest[vertex], side.best[vertex]) = (top, farthest, best);
        }
        side
    }

    pub fn side(&self) -> Side<'_> {
        Side { graph: self.graph, top: &self.top }
    }

    /// The components, each after all that it leads to.
    pub fn successors_first(&self) -> impl Iterator<Item = usize> + use<> {
        let (count, ascending) = (self.graph.vertex_count(), self.ascending);
        (0..count).map(move |step| if ascending { count - 1 - step } else { step })
    }
}

/// The edges and top hubs of a [`Direction`], or of a smaller DAG with the same paths.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub graph: &'a Digraph,
    pub top: &'a [u16],
}
