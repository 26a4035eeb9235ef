//! The edges of the pseudo-separator and their marks (Sections 3.3 and 3.4).
//!
//! In each cell we keep a maximal set of non-crossing *walls*: pairs of blocks with a path from the
//! one to the other. With the contacts between cells they make a planar graph on the blocks, and
//! every other auxiliary edge crosses a wall.
//!
//! A penny with an edge across a wall reaches the wall's head, by Lemma 10. That path crosses every
//! edge over the wall that starts further from the tail on the same side, so the penny reaches all
//! that they reach. One mark on each side of a wall, the one nearest the tail, stands for them all.

use std::cell::Cell;

use super::rim::Rims;
use crate::planar::SmallGraph;
use crate::workspace::{Buffer, OrStop};

#[derive(Clone, Copy)]
struct Mark {
    penny: u32,
    /// The number of blocks from the wall's tail.
    distance: u32,
    /// The search has yet to start from it.
    fresh: bool,
}

struct Wall {
    tail: u32,
    head: u32,
    /// Counterclockwise from the tail, and clockwise.
    marks: [Cell<Option<Mark>>; 2],
}

impl Wall {
    /// The side of a block and its distance from the tail, unless it is at an end. Wrapping
    /// subtraction keeps the cyclic order.
    fn side(&self, block: u32) -> Option<(usize, u32)> {
        let (ahead, head) = (block.wrapping_sub(self.tail), self.head.wrapping_sub(self.tail));
        let side = if ahead < head { (0, ahead) } else { (1, self.tail.wrapping_sub(block)) };
        (block != self.tail && block != self.head).then_some(side)
    }

    fn is_crossed_by(&self, a: u32, b: u32) -> bool {
        self.side(a).zip(self.side(b)).is_some_and(|(a, b)| a.0 != b.0)
    }
}

pub(super) struct Walls<'w> {
    /// Ordered by tail. Nothing can cross a wall between adjacent blocks, so those are left out.
    walls: Buffer<'w, Wall>,
    /// The planar graph on the blocks.
    pub graph: SmallGraph<'w>,
}

impl<'w> Walls<'w> {
    /// Takes one search of a cell for each block.
    pub fn new(rims: &Rims<'_, 'w>) -> OrStop<Self> {
        let workspace = rims.search.workspace;
        let mut walls = workspace.buffer::<Wall>();
        let mut graph = SmallGraph::new(workspace, rims.block_count());
        for cell in 0..rims.subdivision.cells.len() {
            let (blocks, first_wall) = (rims.blocks(cell), walls.len());
            for tail in blocks.clone() {
                let members = rims.members(cell, tail)?;
                let contacts = members.iter().flat_map(|&penny| rims.search.view.neighbours(penny));
                for &other in contacts.filter(|&&other| rims.is_elsewhere(cell, other)) {
                    graph.join(tail, rims.block_of(other));
                }
                for &head in reached_blocks(rims, cell, &members, &mut |_| Ok(()))?.iter() {
                    let is_in_the_way = |wall: &Wall| {
                        wall.is_crossed_by(tail, head) || [wall.head, wall.tail] == [tail, head]
                    };
                    if head != tail && !walls[first_wall..].iter().any(is_in_the_way) {
                        graph.join(tail, head);
                        if (2..blocks.len() - 1).contains(&(tail.abs_diff(head) as usize)) {
                            walls.push(Wall { tail, head, marks: Default::default() });
                        }
                    }
                }
            }
        }
        walls.trim();
        graph.trim();
        Ok(Self { walls, graph })
    }

    /// The walls whose mark `penny` would take if it had an edge across them, each with that place
    /// and the new mark.
    fn open_to(
        &self,
        rims: &Rims,
        cell: usize,
        penny: u32,
        block: u32,
    ) -> impl Iterator<Item = (&Wall, usize, Mark)> {
        let blocks = rims.blocks(cell);
        let walls = &self.walls[self.walls.partition_point(|wall| wall.tail < blocks.start)..];
        walls.iter().take_while(move |wall| wall.tail < blocks.end).filter_map(move |wall| {
            let (side, distance) = wall.side(block)?;
            let is_nearer = |mark: Mark| {
                let in_block = || {
                    let stubs = rims.stub(cell, penny).zip(rims.stub(cell, mark.penny));
                    stubs.is_some_and(|(new, old)| rims.precedes(new, old) == (side == 0))
                };
                distance < mark.distance
                    || distance == mark.distance && penny != mark.penny && in_block()
            };
            let mark = Mark { penny, distance, fresh: true };
            wall.marks[side].get().is_none_or(is_nearer).then_some((wall, side, mark))
        })
    }

    /// Whether the edges out of a penny of `cell` could move a mark.
    pub fn could_mark(&self, rims: &Rims, cell: usize, penny: u32) -> bool {
        let block = rims.block_in(cell, penny);
        block.is_some_and(|block| self.open_to(rims, cell, penny, block).next().is_some())
    }

    /// Records that a reachable rim penny has edges to the blocks `reached`.
    pub fn mark(&self, rims: &Rims, cell: usize, penny: u32, reached: &[u32]) {
        let block = rims.block_of(penny);
        for (wall, side, mark) in self.open_to(rims, cell, penny, block) {
            if reached.iter().any(|&other| wall.is_crossed_by(block, other)) {
                wall.marks[side].set(Some(mark));
            }
        }
    }

    /// Each wall's tail and head, and the pennies that mark it.
    #[cfg(test)]
    pub fn list(&self) -> impl Iterator<Item = ([u32; 2], Vec<u32>)> {
        self.walls.iter().map(|wall| {
            let marks = wall.marks.iter().filter_map(Cell::get);
            ([wall.tail, wall.head], marks.map(|mark| mark.penny).collect())
        })
    }

    /// The pennies marked since the last call.
    pub fn take_fresh(&self) -> impl Iterator<Item = u32> {
        self.walls.iter().flat_map(|wall| &wall.marks).filter_map(|place| {
            let mark = place.get().filter(|mark| mark.fresh)?;
            place.set(Some(Mark { fresh: false, ..mark }));
            Some(mark.penny)
        })
    }
}

/// Searches a cell as [`PennySearch::spread`](super::PennySearch::spread) does, and also lists the
/// blocks that it reaches.
pub(super) fn reached_blocks<'w>(
    rims: &Rims<'_, 'w>,
    cell: usize,
    sources: &[u32],
    report: &mut dyn FnMut(u32) -> OrStop,
) -> OrStop<Buffer<'w, u32>> {
    let mut reached = rims.search.workspace.buffer();
    rims.search.spread(rims.subdivision.cells[cell], sources, &mut |penny| {
        rims.block_in(cell, penny).into_iter().for_each(|block| reached.insert_sorted(block));
        report(penny)
    })?;
    Ok(reached)
}
