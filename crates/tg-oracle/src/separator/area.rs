//! The reachability oracle of Kaplan et al. that is polynomial in the radius ratio.

use std::fmt;

use tg_geom::{Network, SiteId};
use tg_separator::SeparatorTree;

use super::Budget;
use super::flow::Bits;
use super::table::{Layout, Query, Table, skeleton_on_places};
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
    tree: SeparatorTree,
    table: Table<Bits>,
}

impl AreaOracle {
    /// Builds the oracle in parallel, unless it would take more memory than `options` allow.
    pub fn build(network: &Network<2>, options: &BuildOptions) -> Result<Self, BuildError> {
        let n = network.len() as f64;
        let (working, typical) = (WORKING_BYTES_A_SITE * n, TYPICAL_TABLES * n * n.sqrt());
        let budget = Budget::new(("area", "the labels oracle"), options, working, typical)?;

        let tree = SeparatorTree::by_area(network);
        let layout = Layout::new(&tree, |node| tree.groups(node).len().div_ceil(8));
        budget.require(layout.bytes::<Bits>() as f64)?;

        let skeleton = skeleton_on_places(network, &tree);
        let table = Table::new(&tree, layout, &skeleton, |node, block| {
            // The skeleton may join two sites of a cell by a path that leaves the part, so all of
            // them stand in for the representative.
            for (column, cell) in tree.groups(node).enumerate() {
                cell.for_each(|place| Bits::set(block.row(place), column));
            }
        });
        Ok(Self { tree, table })
    }
}

impl ReachOracle for AreaOracle {
    fn reaches(&self, from: SiteId, to: SiteId) -> bool {
        Query::new(&self.tree, from, to).is_some_and(|query| self.table.connects(&query))
    }

    fn bytes(&self) -> usize {
        self.tree.bytes() + self.table.bytes()
    }
}

impl fmt::Debug for AreaOracle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AreaOracle").field("bytes", &self.bytes()).finish_non_exhaustive()
    }
}
