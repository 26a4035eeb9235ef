//! The conversion to `petgraph`, behind the Cargo feature of that name.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::Digraph;

impl Digraph {
    /// This graph, where node `i` is vertex `i`; `None` if it has more edges than petgraph numbers in
    /// 32 bits.
    ///
    /// ```
    /// let graph = tg_graph::Digraph::from_edges(4, &[(0, 1), (1, 0), (1, 2)])?.to_petgraph().unwrap();
    /// assert_eq!(petgraph::algo::kosaraju_scc(&graph).len(), 3);
    /// # Ok::<(), tg_graph::DigraphError>(())
    /// ```
    pub fn to_petgraph(&self) -> Option<DiGraph<(), ()>> {
        let mut graph = DiGraph::with_capacity(self.vertex_count(), self.edge_count());
        (0..self.vertex_count()).for_each(|_| _ = graph.add_node(()));
        for (from, to) in self.edges() {
            graph.try_add_edge(NodeIndex::from(from), NodeIndex::from(to), ()).ok()?;
        }
        Some(graph)
    }
}
