//! de Berg's reachability oracle.

use std::fmt;
use std::ops::Range;

use tg_geom::{Network, SiteId};
use tg_graph::Digraph;
use tg_separator::{SeparatorTree, TreeNode};

use super::Budget;
use super::flow::{Direction, Marks, Ranks};
use super::table::{Block, Layout, Query, Table};
use crate::{BuildError, BuildOptions, ReachOracle};

/// The separator tree and the skeleton while they are built.
const WORKING_BYTES_A_SITE: f64 = 500.0;

/// The tables of evenly spread sites take about this many times n √n bytes.
const TYPICAL_TABLES: f64 = 8.0;

/// The oracle of de Berg's Theorem 5, on clique-based separators.
///
/// In the plane it holds O(n √n) bytes, is built in O(n √n + n log Ψ) time for a radius ratio Ψ,
/// and answers in O(√n). In `D` dimensions √n becomes n^(1 - 1/D), and log n on a line; there the
/// time of the build is measured only. For each chain of each
/// separator above it, a site stores the first member that it reaches and the last that reaches it.
/// A path exists if, for some chain, the first of these is not after the second.
///
/// ```
/// use tg_oracle::{BuildOptions, CliqueOracle, Network, ReachOracle, Site, SiteId};
///
/// let network = Network::new([Site::new([0.0, 0.0], 5.0), Site::new([3.0, 4.0], 0.0)])?;
/// let oracle = CliqueOracle::build(&network, &BuildOptions::default())?;
/// assert!(oracle.reaches(SiteId::new(0), SiteId::new(1)));
/// assert!(!oracle.reaches(SiteId::new(1), SiteId::new(0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct CliqueOracle {
    tree: SeparatorTree,
    /// The chains whose indices fit a byte: nearly all.
    short: Table<Ranks<u8>>,
    long: Table<Ranks<u32>>,
}

impl CliqueOracle {
    /// Builds the oracle in parallel.
    ///
    /// # Errors
    /// If it would take more memory than `options` allow.
    pub fn build<const D: usize>(
        network: &Network<D>,
        options: &BuildOptions,
    ) -> Result<Self, BuildError> {
        let n = network.len() as f64;
        let (working, typical) = (WORKING_BYTES_A_SITE * n, TYPICAL_TABLES * n * n.sqrt());
        let budget = Budget::new(("clique", "the labels oracle"), options, working, typical)?;

        let tree = SeparatorTree::by_cliques(network);
        Self::of_tree(tree, &budget, &|order| {
            tg_spanner::skeleton(&network.subset(order.iter().copied()))
        })
    }

    /// `skeleton` is given the sites in the order of the tree, once the tables are known to fit.
    fn of_tree(
        tree: SeparatorTree,
        budget: &Budget,
        skeleton: &dyn Fn(&[SiteId]) -> Digraph,
    ) -> Result<Self, BuildError> {
        let chains = |node: &TreeNode, is_long: bool| {
            tree.groups(node).filter(move |chain| (chain.len() > u8::MAX.into()) == is_long)
        };
        let [short, long] =
            [false, true].map(|is_long| Layout::new(&tree, |node| chains(node, is_long).count()));
        budget.require((short.bytes::<Ranks<u8>>() + long.bytes::<Ranks<u32>>()) as f64)?;

        let skeleton = skeleton(tree.order());
        let short = Table::new(&tree, short, &skeleton, |node, block| {
            rank(chains(node, false), block, |rank| rank as u8);
        });
        let long = Table::new(&tree, long, &skeleton, |node, block| {
            rank(chains(node, true), block, |rank| rank as u32);
        });
        Ok(Self { tree, short, long })
    }
}

/// Gives each member of a chain its own index, in the form of [`Ranks`].
fn rank<M: Marks>(
    chains: impl Iterator<Item = Range<usize>>,
    block: &mut Block<M>,
    low_bits: fn(usize) -> M::Entry,
) {
    for (column, chain) in chains.enumerate() {
        for (index, place) in chain.enumerate() {
            let rank = if block.direction == Direction::Reaches { !index } else { index + 1 };
            let entry = &mut block.row(place)[column];
            *entry = M::merge(*entry, low_bits(rank));
        }
    }
}

impl ReachOracle for CliqueOracle {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        Query::new(&self.tree, from, to)
            .is_some_and(|query| self.long.connects(&query) || self.short.connects(&query))
    }

    fn bytes(&self) -> usize {
        self.tree.bytes() + self.short.bytes() + self.long.bytes()
    }
}

impl fmt::Debug for CliqueOracle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CliqueOracle").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
