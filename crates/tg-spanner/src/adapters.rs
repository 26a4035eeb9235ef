//! The conversion to `petgraph`, behind the Cargo feature of that name.

use petgraph::graph::DiGraph;
use tg_geom::Network;

use crate::Spanner;

impl Spanner {
    /// This spanner of `network`, where node `i` is site `i` and an edge's weight is its length.
    /// `None` if the network lacks one of its sites, or as for [`Digraph::to_petgraph`](crate::Digraph::to_petgraph).
    ///
    /// ```
    /// use tg_spanner::{Network, Site, Spanner};
    ///
    /// let network = Network::new([0.0, 3.0, 7.0].map(|x| Site::new([x], 4.0)))?;
    /// let graph = Spanner::new(&network, 2.0)?.to_petgraph(&network).unwrap();
    /// let lengths = petgraph::algo::dijkstra(&graph, 0.into(), None, |edge| *edge.weight());
    /// assert_eq!(lengths[&petgraph::graph::NodeIndex::new(2)], 7.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_petgraph<const D: usize>(&self, network: &Network<D>) -> Option<DiGraph<(), f64>> {
        let length = |(from, to)| Some(network.get(from)?.distance(&network.get(to)?.position));
        let lengths: Vec<f64> = self.edges().map(length).collect::<Option<_>>()?;
        Some(self.graph().to_petgraph()?.map(|_, ()| (), |edge, ()| lengths[edge.index()]))
    }
}
