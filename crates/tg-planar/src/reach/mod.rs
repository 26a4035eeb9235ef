//! Thorup's reachability oracle for planar digraphs.
//!
//! [`Layers`] cut the graph so that every path stays in two adjacent layers, a *band*. [`tour`]
//! lists each band's components in their order around the spanning tree. [`pieces`] halves a band
//! again and again along the root paths that [`separator`] picks, and [`connections`] works out
//! how each component connects to them. [`table`] stores that and answers queries.

mod connections;
mod part;
mod pieces;
mod separator;
mod table;
mod tour;

use connections::Position;
use table::Table;
use tour::Bands;

use crate::layers::Layers;
use crate::{PlanarError, PlaneGraph};

/// Says in O(1) time whether a directed path leads from one vertex of a plane graph to another
/// (Thorup, *Compact oracles for reachability and approximate distances in planar digraphs*, 2004).
///
/// It takes O(n log n) time to build and O(n log n) space. A query compares positions on at most
/// four directed paths. Every vertex reaches itself; a number that is not a vertex reaches nothing.
///
/// ```
/// use tg_planar::{PlanarReach, PlaneGraph};
///
/// let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
/// let streets = PlaneGraph::from_drawing(&square, &[(0, 1), (1, 2), (3, 2), (0, 3)])?;
/// let oracle = PlanarReach::build(&streets)?;
/// assert_eq!(oracle.reaches_batch(&[(0, 2), (1, 3)]), [true, false]);
/// # Ok::<(), tg_planar::PlanarError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlanarReach {
    component_of: Vec<u32>,
    table: Width,
}

/// Positions take 16 bits unless a directed path of the spanning tree is too long for that.
#[derive(Clone, Debug)]
enum Width {
    Narrow(Table<u16>),
    Wide(Table<u32>),
}

macro_rules! with_table {
    ($oracle:expr, $table:ident => $body:expr) => {
        match &$oracle.table {
            Width::Narrow($table) => $body,
            Width::Wide($table) => $body,
        }
    };
}

impl PlanarReach {
    /// Builds the oracle.
    ///
    /// # Errors
    /// If it would take more than most of the free memory, or more than 32-bit numbers.
    pub fn build(graph: &PlaneGraph) -> Result<Self, PlanarError> {
        Self::build_within(graph, tg_base::memory::default_budget())
    }

    /// [`PlanarReach::build`] with a limit, in bytes, on the memory for the labels. They are
    /// estimated first, which takes O(n) memory.
    ///
    /// # Errors
    /// If the labels would pass the limit, or need more than 32-bit numbers.
    pub fn build_within(graph: &PlaneGraph, limit: u64) -> Result<Self, PlanarError> {
        let layers = Layers::new(graph);
        let bands = Bands::new(graph, &layers);
        let table = if layers.nodes.iter().all(|node| node.depth < u16::NONE.into()) {
            Width::Narrow(Table::build(&layers, &bands, limit)?)
        } else {
            Width::Wide(Table::build(&layers, &bands, limit)?)
        };
        Ok(Self { component_of: layers.component_of, table })
    }

    /// This oracle with `vertices[i]` renamed to `i`, and no other vertices.
    #[doc(hidden)]
    #[must_use]
    pub fn renumbered(self, vertices: impl Iterator<Item = u32>) -> Self {
        let component_of = vertices.map(|vertex| self.component_of[vertex as usize]).collect();
        Self { component_of, ..self }
    }

    /// Whether `from` reaches `to`.
    #[inline]
    pub fn reaches(&self, from: u32, to: u32) -> bool {
        let Some([from, to]) = table::components(&self.component_of, [from, to]) else {
            return false;
        };
        with_table!(self, table => table.reaches(from, to))
    }

    /// The answers to `pairs`, in order, on the calling thread. It is faster than asking one by
    /// one, because it overlaps the reads from memory.
    pub fn reaches_batch(&self, pairs: &[(u32, u32)]) -> Vec<bool> {
        self.reaches_batch_by(pairs, |vertex| vertex)
    }

    /// [`PlanarReach::reaches_batch`] for another type of id.
    #[doc(hidden)]
    pub fn reaches_batch_by<T: Copy>(
        &self,
        pairs: &[(T, T)],
        vertex: impl Fn(T) -> u32,
    ) -> Vec<bool> {
        let vertices = |&(from, to): &(T, T)| [vertex(from), vertex(to)];
        with_table!(self, table => table.reaches_batch(pairs, &self.component_of, vertices))
    }

    /// The bytes held.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.component_of[..]) + with_table!(self, table => table.bytes())
    }
}
