//! The implicit auxiliary graph and the marking algorithm (Sections 3.2 and 3.4).
//!
//! Its vertices are the rim pennies at which a path *enters* a cell. An edge runs through that
//! cell and over one contact into the next; the edges are found by searching the cell whenever they
//! are needed. If the contact leads beyond the current piece, the penny before it is marked as an
//! *exit*, so that the piece on the other side can take the last step.

use std::cell::RefCell;

use super::PennySearch;
use super::rim::Rims;
use super::subdivision::Cell;
use super::walls::{Walls, reached_blocks};
use crate::reduction::{MarkingSearch, Placement, Separable, Subgraph};
use crate::workspace::{Buffer, OrStop};

/// An entry is the number of its penny. An exit also has this bit, which no penny has.
const EXIT: u32 = 1 << 31;

struct Auxiliary<'a, 'w> {
    rims: Rims<'a, 'w>,
    walls: Walls<'w>,
    /// Told of every penny that a search of a cell reaches.
    report: RefCell<&'a mut dyn FnMut(u32) -> OrStop>,
}

/// Reports every penny that `sources` reach in `whole`, by way of cells of up to `most` pennies.
///
/// The pseudo-separator is the walls together with a separator of the planar graph on the blocks.
/// Theorem 1's recursion marks the separator's pennies. It may miss an edge that crosses a wall, but
/// then the wall's mark stands for that edge, and the search goes on from the marks that moved.
pub(super) fn mark_reachable(
    search: &PennySearch,
    whole: Cell,
    most: usize,
    sources: &[u32],
    report: &mut dyn FnMut(u32) -> OrStop,
) -> OrStop {
    let rims = Rims::new(search, whole, most)?;
    let graph = Auxiliary { walls: Walls::new(&rims)?, rims, report: RefCell::new(report) };
    let _state = search.workspace.charge_for(&graph);
    MarkingSearch::new(&graph, search.workspace, search.room, &mut |_| Ok(())).run(sources)
}

impl Auxiliary<'_, '_> {
    /// Visits the entries that a penny of `cell` has arcs to, or else its exit.
    fn leave(
        &self,
        cell: usize,
        penny: u32,
        piece: &Subgraph<Self>,
        visit: &mut dyn FnMut(u32) -> OrStop,
    ) -> OrStop {
        let heads = self.rims.search.view.successors(penny).iter();
        heads.filter(|&&to| self.rims.is_elsewhere(cell, to)).try_for_each(|&to| {
            visit(if piece.is_beyond(self.group(to)) { penny | EXIT } else { to })
        })
    }

    /// Follows the edges out of some entries of one cell. Only an entry that could move a wall's
    /// mark needs a search of its own; the others share one.
    fn cross_cell(
        &self,
        cell: usize,
        entries: &mut [u32],
        piece: &Subgraph<Self>,
        visit: &mut dyn FnMut(u32) -> OrStop,
    ) -> OrStop {
        let (rims, mut report) = (&self.rims, self.report.borrow_mut());
        let mut reached = |penny: u32| {
            report(penny)?;
            rims.stub(cell, penny).map_or(Ok(()), |_| self.leave(cell, penny, piece, visit))
        };
        let mut shared = 0;
        for place in 0..entries.len() {
            let penny = entries[place];
            if self.walls.could_mark(rims, cell, penny) {
                let blocks = reached_blocks(rims, cell, &[penny], &mut reached)?;
                self.walls.mark(rims, cell, penny, &blocks);
            } else {
                entries[shared] = penny;
                shared += 1;
            }
        }
        rims.search.spread(rims.subdivision.cells[cell], &entries[..shared], &mut reached)
    }
}

impl<'w> Separable for Auxiliary<'_, 'w> {
    /// The side of each block.
    type Cut = Buffer<'w, Placement>;

    /// The entries of a cell share one search, so batches are large. But each is a copy of marks.
    const BATCH: usize = 128;

    fn successors(
        &self,
        batch: &mut [u32],
        piece: &Subgraph<Self>,
        visit: &mut impl FnMut(u32) -> OrStop,
    ) -> OrStop {
        let kind = |&vertex: &u32| (vertex >= EXIT, self.rims.cell_of(vertex & !EXIT));
        batch.sort_unstable_by_key(kind);
        for alike in batch.chunk_by_mut(|a, b| kind(a) == kind(b)) {
            match kind(&alike[0]) {
                (false, cell) => self.cross_cell(cell, alike, piece, visit)?,
                (true, cell) => alike
                    .iter()
                    .try_for_each(|exit| self.leave(cell, exit & !EXIT, piece, visit))?,
            }
        }
        Ok(())
    }

    fn new_sources(&self) -> impl Iterator<Item = u32> {
        self.walls.take_fresh()
    }

    fn group(&self, vertex: u32) -> u32 {
        self.rims.block_of(vertex & !EXIT)
    }

    fn cut(&self, piece: Subgraph<Self>) -> OrStop<Self::Cut> {
        self.walls.graph.separate(&|block| piece.contains(block).then_some(1))
    }

    fn side(&self, cut: &Self::Cut, block: u32) -> Placement {
        cut[block as usize]
    }
}
