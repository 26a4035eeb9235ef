//! The vertices of the auxiliary graph, in their exact order around each cell (Section 3.2).
//!
//! A penny is on its cell's *rim* if it has a contact with another cell. The first such contact is
//! its *stub*, and it sits where the stub leaves the rectangle. Contacts do not cross, so two paths
//! in a cell whose ends alternate around the rim share a penny (Lemma 10). Each rim is cut into
//! *blocks* of consecutive pennies, and only the first stub of each block is stored.

use std::cmp::Ordering;
use std::ops::Range;

use super::subdivision::{Cell, Subdivision};
use super::{PennySearch, Rectangle};
use crate::geometry::turn;
use crate::workspace::{Buffer, OrStop};

/// The pennies of a block, in units of h^(1/3) for h pennies on all rims. Larger blocks make the
/// planar graph smaller and the separators larger; the sum is least near this size.
const BLOCK_SIZE: f64 = 2.0;

/// In counterclockwise order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Border {
    Bottom,
    Right,
    Top,
    Left,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stub {
    border: Border,
    pub penny: u32,
    outside: u32,
}

pub(super) struct Rims<'a, 'w> {
    pub search: &'a PennySearch<'w>,
    /// The rectangle that is subdivided. Pennies outside it do not count.
    pub whole: Rectangle,
    pub subdivision: Subdivision<'w>,
    block_size: usize,
    /// The first stub of each block, cell by cell and counterclockwise.
    firsts: Buffer<'w, Stub>,
    /// Where the blocks of each cell start, and where the last ones end.
    starts: Buffer<'w, u32>,
}

impl<'a, 'w> Rims<'a, 'w> {
    pub fn new(search: &'a PennySearch<'w>, whole: Cell, most: usize) -> OrStop<Self> {
        let (workspace, subdivision) = (search.workspace, Subdivision::new(search, whole, most)?);
        let (firsts, starts) = (workspace.buffer(), workspace.collect([0]));
        let mut rims =
            Self { search, whole: whole.area, subdivision, block_size: 0, firsts, starts };
        let cells = 0..rims.subdivision.cells.len();
        // With h rim pennies and b a block, there are O(h/b) walls and O(√(hb)) separator pennies.
        let pennies: usize = cells.clone().map(|cell| rims.stubs(cell).count()).sum();
        let block_size = (BLOCK_SIZE * (pennies as f64).cbrt()) as usize;
        rims.block_size = block_size.min(search.room / 4).max(1);
        for cell in cells {
            let mut next = rims.run(cell, None, 1)?.first().copied();
            while let Some(first) = next {
                rims.firsts.push(first);
                next = rims.run(cell, next, rims.block_size + 1)?.get(rims.block_size).copied();
            }
            rims.starts.push(rims.firsts.len() as u32);
        }
        rims.firsts.trim();
        Ok(rims)
    }

    pub fn block_count(&self) -> usize {
        self.firsts.len()
    }

    pub fn blocks(&self, cell: usize) -> Range<u32> {
        self.starts[cell]..self.starts[cell + 1]
    }

    pub fn cell_of(&self, penny: u32) -> usize {
        self.subdivision.cell_of(self.search.centre(penny))
    }

    /// Whether `penny` lies in another cell than `cell`.
    #[inline]
    pub fn is_elsewhere(&self, cell: usize, penny: u32) -> bool {
        let centre = self.search.centre(penny);
        !self.subdivision.cells[cell].area.contains(centre) && self.whole.contains(centre)
    }

    /// The stub of a penny of `cell`, if it is on the rim.
    #[inline]
    pub fn stub(&self, cell: usize, penny: u32) -> Option<Stub> {
        let (area, from) = (self.subdivision.cells[cell].area, self.search.centre(penny));
        let margin = |axis: usize| (from[axis] - area.low[axis]).min(area.high[axis] - from[axis]);
        if margin(0).min(margin(1)) > self.search.pennies.longest {
            return None;
        }
        let neighbours = self.search.view.neighbours(penny);
        let outside = *neighbours.iter().find(|&&other| self.is_elsewhere(cell, other))?;
        let to = self.search.centre(outside);
        let past = [0, 1].map(|axis| to[axis] > area.high[axis]);
        let leaves_sideways = match [0, 1].map(|axis| past[axis] || to[axis] <= area.low[axis]) {
            [true, true] => {
                let corner = [0, 1].map(|axis| if past[axis] { area.high } else { area.low }[axis]);
                let upright = if past[0] == past[1] { Ordering::Less } else { Ordering::Greater };
                turn(from, to, corner) != upright
            }
            [sideways, _] => sideways,
        };
        let border = match (leaves_sideways, past) {
            (true, [true, _]) => Border::Right,
            (true, [false, _]) => Border::Left,
            (false, [_, true]) => Border::Top,
            (false, [_, false]) => Border::Bottom,
        };
        Some(Stub { border, penny, outside })
    }

    fn stubs(&self, cell: usize) -> impl Iterator<Item = Stub> {
        let pennies = self.search.along(self.subdivision.cells[cell].area, 0);
        pennies.filter_map(move |penny| self.stub(cell, penny))
    }

    /// Whether `a` comes before `b` on their rim. Two stubs through one border do not cross, so
    /// one orientation test at an end that lies within the other's span decides.
    pub fn precedes(&self, a: Stub, b: Stub) -> bool {
        if a.border != b.border || a.penny == b.penny {
            return a.border < b.border;
        }
        let axis = usize::from(matches!(a.border, Border::Bottom | Border::Top));
        let outward =
            |stub: Stub| [stub.penny, stub.outside].map(|penny| self.search.centre(penny));
        let rising = |stub: Stub| {
            let [from, to] = outward(stub);
            if from[axis] < to[axis] { [from, to] } else { [to, from] }
        };
        let is_left_of = |stub: Stub, base: Stub| {
            let ([from, to], [low, high]) = (outward(base), rising(stub));
            turn(from, to, low).then_with(|| turn(from, to, high)) == Ordering::Greater
        };
        if rising(a)[0][axis] <= rising(b)[0][axis] { is_left_of(b, a) } else { !is_left_of(a, b) }
    }

    /// The first `len` stubs of a rim, from `start` on.
    fn run(&self, cell: usize, start: Option<Stub>, len: usize) -> OrStop<Buffer<'w, Stub>> {
        self.search.workspace.tick(self.subdivision.cells[cell].count)?;
        let mut run = self.search.workspace.buffer();
        for stub in self.stubs(cell) {
            if start.is_none_or(|start| !self.precedes(stub, start)) {
                run.insert(run.partition_point(|&other| self.precedes(other, stub)), stub);
                run.truncate(len);
            }
        }
        Ok(run)
    }

    pub fn members(&self, cell: usize, block: u32) -> OrStop<Buffer<'w, u32>> {
        let run = self.run(cell, Some(self.firsts[block as usize]), self.block_size)?;
        Ok(self.search.workspace.collect(run.iter().map(|stub| stub.penny)))
    }

    /// The block of a penny of `cell`, if it is on the rim.
    #[inline]
    pub fn block_in(&self, cell: usize, penny: u32) -> Option<u32> {
        let (stub, blocks) = (self.stub(cell, penny)?, self.blocks(cell));
        let later = &self.firsts[blocks.start as usize + 1..blocks.end as usize];
        Some(blocks.start + later.partition_point(|&first| !self.precedes(stub, first)) as u32)
    }

    /// The block of a penny that is on a rim.
    pub fn block_of(&self, penny: u32) -> u32 {
        self.block_in(self.cell_of(penny), penny).expect("a penny on a rim")
    }
}
