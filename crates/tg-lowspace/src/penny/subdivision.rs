//! The rectangular subdivision (Section 3.1).

use super::{PennySearch, Rectangle};
use crate::geometry::Point;
use crate::workspace::{Buffer, OrStop};

/// A rectangle and the number of centres in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub area: Rectangle,
    pub count: usize,
}

#[derive(Clone, Copy)]
enum Node {
    Cell(u32),
    /// The halves are the nodes `halves` and `halves + 1`.
    Line {
        axis: u8,
        at: f64,
        halves: u32,
    },
}

pub(super) struct Subdivision<'w> {
    nodes: Buffer<'w, Node>,
    pub cells: Buffer<'w, Cell>,
}

impl<'w> Subdivision<'w> {
    /// Cuts `whole` by balanced lines until no cell has over `most` pennies, which is at least 1.
    pub fn new(search: &PennySearch<'w>, whole: Cell, most: usize) -> OrStop<Self> {
        let workspace = search.workspace;
        let (mut nodes, mut cells) = (workspace.filled(Node::Cell(0), 1), workspace.buffer());
        let mut waiting = workspace.collect([(0, whole)]);
        while let Some((node, cell)) = waiting.pop() {
            if cell.count <= most {
                nodes[node] = Node::Cell(cells.len() as u32);
                cells.push(cell);
                continue;
            }
            let (line, before) = search.balanced_line(cell.area, cell.count)?;
            let mut first = Cell { count: before, ..cell };
            let mut second = Cell { count: cell.count - before, ..cell };
            (first.area.high[line.axis], second.area.low[line.axis]) = (line.at, line.at);
            let halves = nodes.len();
            nodes[node] = Node::Line { axis: line.axis as u8, at: line.at, halves: halves as u32 };
            nodes.extend([Node::Cell(0); 2]);
            waiting.extend([(halves + 1, second), (halves, first)]);
        }
        Ok(Self { nodes, cells })
    }

    pub fn cell_of(&self, point: Point) -> usize {
        let mut node = 0;
        loop {
            match self.nodes[node] {
                Node::Cell(cell) => return cell as usize,
                Node::Line { axis, at, halves } => {
                    node = halves as usize + usize::from(point[usize::from(axis)] > at);
                }
            }
        }
    }
}
