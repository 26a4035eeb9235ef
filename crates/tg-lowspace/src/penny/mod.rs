//! Penny graphs (Theorem 9).
//!
//! Cells of n^(1 − ε) pennies have h = O(n^((1 + ε)/2)) pennies on their rims. The marking
//! algorithm holds about h^(2/3) words, so the search takes about n^((1 + ε)/3). A cell is searched
//! in the same way, until it is so small that marking whole lines takes no more than that.

mod auxiliary;
mod lines;
mod load;
mod rim;
mod subdivision;
#[cfg(test)]
mod tests;
mod walls;

use std::cell::RefCell;

use lines::{Lined, RecentLines};
pub(crate) use load::load;
use rim::Rims;
use subdivision::Cell;
use walls::Walls;

use crate::geometry::Point;
use crate::options::Strategy;
use crate::reduction::{MarkingSearch, Placement, sides};
use crate::view::View;
use crate::workspace::{OrStop, Workspace};

/// The room of one search, in units of n^((1 + ε)/3) vertices. Half of it saves a tenth of the
/// workspace and takes four times as long.
const ROOM: f64 = 4.0;

#[derive(Clone, Debug)]
pub(crate) struct Pennies {
    /// In order along x.
    centres: Box<[Point]>,
    /// The pennies in order along y.
    by_height: Box<[u32]>,
    /// No arc is longer.
    longest: f64,
}

/// The points with `low < c ≤ high` along both axes.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Rectangle {
    low: Point,
    high: Point,
}

impl Rectangle {
    const PLANE: Self = Self { low: [f64::NEG_INFINITY; 2], high: [f64::INFINITY; 2] };

    #[inline]
    fn contains(&self, [x, y]: Point) -> bool {
        (self.low[0] < x) & (x <= self.high[0]) & (self.low[1] < y) & (y <= self.high[1])
    }
}

/// The graph, and the sizes that epsilon gives for one question.
pub(crate) struct PennySearch<'w> {
    view: &'w View,
    pennies: &'w Pennies,
    workspace: &'w Workspace<'w>,
    room: usize,
    /// A subdivision divides the number of pennies by at least this.
    shrinkage: f64,
    /// Cells of up to this many pennies are not subdivided.
    small_cell: usize,
    recent: RefCell<RecentLines<'w>>,
}

impl<'w> PennySearch<'w> {
    pub fn new(view: &'w View, pennies: &'w Pennies, workspace: &'w Workspace<'w>) -> Self {
        let (count, epsilon) = (pennies.centres.len() as f64, workspace.options.epsilon);
        let words = count.powf((1.0 + epsilon) / 3.0);
        let room = workspace.options.room.unwrap_or((ROOM * words) as usize);
        let (shrinkage, small_cell) =
            (count.powf(epsilon), room.max((words * words).ceil() as usize));
        let recent =
            RefCell::new(RecentLines { area: Rectangle::PLANE, lines: workspace.buffer() });
        Self { view, pennies, workspace, room, shrinkage, small_cell, recent }
    }

    /// Reports every penny that `source` reaches.
    pub fn run(&self, source: u32, report: &mut dyn FnMut(u32) -> OrStop) -> OrStop {
        let _state = self.workspace.charge_for(self);
        if self.workspace.options.method == Strategy::LinesAlone {
            let graph = Lined { search: self, area: Rectangle::PLANE };
            return MarkingSearch::new(&graph, self.workspace, self.room, report).run(&[source]);
        }
        self.subdivide(self.whole(), &[source], report)
    }

    /// Where the first line puts each of `pennies`.
    pub fn sides(&self, pennies: &[u32]) -> OrStop<Vec<Placement>> {
        sides(&Lined { search: self, area: Rectangle::PLANE }, pennies)
    }

    /// Where the first pseudo-separator puts each block.
    pub fn block_sides(&self) -> OrStop<Vec<Placement>> {
        let rims = Rims::new(self, self.whole(), self.largest_part(self.whole()))?;
        Ok(Walls::new(&rims)?.graph.separate(&|_| Some(1))?.to_vec())
    }

    fn whole(&self) -> Cell {
        Cell { area: Rectangle::PLANE, count: self.pennies.centres.len() }
    }

    /// Reports every penny that `sources` reach without leaving `cell`, some repeatedly. The calls
    /// nest at most 1/(3ε) deep.
    fn spread(&self, cell: Cell, sources: &[u32], report: &mut dyn FnMut(u32) -> OrStop) -> OrStop {
        if cell.count > self.small_cell {
            return self.subdivide(cell, sources, report);
        }
        let graph = Lined { search: self, area: cell.area };
        MarkingSearch::new(&graph, self.workspace, self.room, report).run(sources)
    }

    fn subdivide(
        &self,
        cell: Cell,
        sources: &[u32],
        report: &mut dyn FnMut(u32) -> OrStop,
    ) -> OrStop {
        let graph = Lined { search: self, area: cell.area };
        if MarkingSearch::new(&graph, self.workspace, self.room, report).run_directly(sources)? {
            return Ok(());
        }
        auxiliary::mark_reachable(self, cell, self.largest_part(cell), sources, report)
    }

    /// The most pennies in one cell of the subdivision of `whole`.
    fn largest_part(&self, whole: Cell) -> usize {
        ((whole.count as f64 / self.shrinkage) as usize).min(whole.count.saturating_sub(1)).max(1)
    }

    #[inline]
    fn centre(&self, penny: u32) -> Point {
        self.pennies.centres[penny as usize]
    }

    /// The pennies of `area`, in order along `axis`.
    fn along(&self, area: Rectangle, axis: usize) -> impl Iterator<Item = u32> {
        let Pennies { centres, by_height, .. } = self.pennies;
        let [start, end] = [area.low[axis], area.high[axis]].map(|limit| match axis {
            0 => centres.partition_point(|centre| centre[0] <= limit),
            _ => by_height.partition_point(|&penny| self.centre(penny)[1] <= limit),
        });
        (start..end)
            .map(move |rank| if axis == 0 { rank as u32 } else { by_height[rank] })
            .filter(move |&penny| area.contains(self.centre(penny)))
    }
}
