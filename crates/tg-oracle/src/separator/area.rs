//! The reachability oracle of Kaplan et al. that is polynomial in the radius ratio.

use std::fmt;

use tg_geom::{Folding, Network, SiteId};
use tg_graph::Digraph;
use tg_separator::SeparatorTree;

use super::Budget;
use super::flow::Bits;
use super::table::{Layout, Query, Table};
use crate::{BuildError, BuildOptions, ReachOracle};

/// The separator tree, with its picture of the disks, and the skeleton while they are built.
const WORKING_BYTES_A_SITE: f64 = 2000.0;

/// The tables of evenly spread sites take about this many times n √n bytes.
const TYPICAL_TABLES: f64 = 2.0;

/// The oracle of Theorem 4.9 of Kaplan, Mulzer, Roditty and Seiferth, on separators by area.
///
/// With radius ratio Ψ it holds O(Ψ³ n √n) bits, is built in that time and answers in O(Ψ³ √n).
/// Each separator is reduced to grid cells whose sites reach each other. For each cell of each
/// separator above it, a site stores whether it reaches the cell and whether the cell reaches it.
///
/// Ψ counts only radii above 0. A site of radius 0 passes nothing on, so it has no bits, and a query
/// asks about the few sites that have an edge to it in a spanner.
///
/// ```
/// use tg_oracle::{AreaOracle, BuildOptions, Network, ReachOracle, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 5.0), Site::new([3.0, 4.0], 2.0)])?;
/// let oracle = AreaOracle::build(&network, &BuildOptions::default())?;
/// assert!(oracle.reaches(SiteId::new(0), SiteId::new(1)));
/// assert!(!oracle.reaches(SiteId::new(1), SiteId::new(0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct AreaOracle {
    /// The number of each site's position. Those with a radius above 0 come first, and their numbers
    /// are their ids in the tree.
    spots: Vec<SiteId>,
    tree: SeparatorTree,
    table: Table<Bits>,
    /// For each of the other positions, a few of those that cover it. All that do reach one of them.
    last_hops: Digraph,
}

impl AreaOracle {
    /// Builds the oracle in parallel.
    ///
    /// # Errors
    /// If it would take more memory than `options` allow.
    pub fn build(network: &Network<2>, options: &BuildOptions) -> Result<Self, BuildError> {
        let n = network.len() as f64;
        let (working, typical) = (WORKING_BYTES_A_SITE * n, TYPICAL_TABLES * n * n.sqrt());
        let budget = Budget::new(("area", "the labels oracle"), options, working, typical)?;

        let folding = Folding::new(network);
        let folded = folding.network();
        let (senders, listeners): (Vec<_>, Vec<_>) =
            folded.ids().partition(|&spot| folded[spot].radius > 0.0);
        let tree = SeparatorTree::by_area(&folded.subset(senders.iter().copied()));
        let layout = Layout::new(&tree, |node| tree.groups(node).len().div_ceil(8));
        budget.require(layout.bytes::<Bits>() as f64)?;

        // The senders in their places, and then the listeners.
        let placed = tree.order().iter().map(|id| senders[id.index()]);
        let skeleton = tg_spanner::skeleton(&folded.subset(placed.chain(listeners.clone())));
        let table = Table::new(&tree, layout, &skeleton, |node, block| {
            // The skeleton may join two sites of a cell by a path that leaves the part, so all of
            // them stand in for the representative.
            for (column, cell) in tree.groups(node).enumerate() {
                cell.for_each(|place| Bits::set(block.row(place), column));
            }
        });
        let last_hops = skeleton.edges().filter_map(|(from, to)| {
            Some((to.checked_sub(senders.len() as u32)?, tree.order()[from as usize].get()))
        });
        let last_hops = Digraph::collect(listeners.len(), last_hops);
        let mut numbers = vec![0; folded.len()];
        senders.iter().chain(&listeners).zip(0..).for_each(|(spot, n)| numbers[spot.index()] = n);
        let spots = folding.spots().iter().map(|spot| SiteId::new(numbers[spot.index()])).collect();
        Ok(Self { spots, tree, table, last_hops })
    }
}

impl ReachOracle for AreaOracle {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        let Some((&from, &to)) = self.spots.get(from.index()).zip(self.spots.get(to.index()))
        else {
            return false;
        };
        let connects = |to: SiteId| {
            Query::new(&self.tree, from, to).is_some_and(|query| self.table.connects(&query))
        };
        let Some(listener) = to.get().checked_sub(self.tree.order().len() as u32) else {
            return connects(to);
        };
        let last_hops = self.last_hops.successors(listener);
        from == to || last_hops.iter().any(|&last| connects(SiteId::new(last)))
    }

    fn bytes(&self) -> usize {
        let listeners = size_of_val(&self.spots[..]) + self.last_hops.bytes();
        self.tree.bytes() + self.table.bytes() + listeners
    }
}

impl fmt::Debug for AreaOracle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AreaOracle").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
