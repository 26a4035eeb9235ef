//! The links of Lemma 4.3: a tree in each cell, and one link from a cell to each neighbour.

use tg_base::parallel;
use tg_geom::plane::PowerDiagram;
use tg_geom::predicate::distance_squared;
use tg_geom::{Site, SiteId};

use super::grid::{Cell, Grid};
use super::spanning::spanning_tree;
use crate::graph::Edge;

/// A cell of up to this many spots is scanned. A larger one gets a Voronoi diagram, whose
/// look-up costs about as much as this scan, and which keeps crowded cells from being quadratic.
const MOST_SCANNED: usize = 64;

/// The edges between spots: mutual ones in a cell, single arcs between cells.
pub(super) fn links(grid: &Grid) -> Vec<Edge> {
    let crowded = grid.cells.iter().filter(|cell| cell.spots.len() > MOST_SCANNED);
    let diagram_of = |cell: &Cell| {
        let point = |spot| (SiteId::new(spot), Site::new(grid.spot(spot).position, 0.0));
        (cell.spots.start, PowerDiagram::from_sites(cell.spots.clone().map(point)))
    };
    let pruner = Pruner { grid, diagrams: parallel::map(crowded, diagram_of) };
    let of_column = |column: usize| {
        let mut links = Vec::new();
        pruner.add_column(column, &mut links);
        links
    };
    parallel::map(0..grid.columns.len(), of_column).concat()
}

struct Pruner<'a> {
    grid: &'a Grid,
    /// The crowded cells' diagrams, each with the cell's first spot, in order.
    diagrams: Vec<(u32, PowerDiagram)>,
}

impl Pruner<'_> {
    /// The links within a column, and both ways between it and the columns to its right.
    fn add_column(&self, index: usize, links: &mut Vec<Edge>) {
        let Grid { cells, columns, largest_radius, .. } = self.grid;
        let column = &columns[index];
        for cell in cells[column.cells.clone()].iter().filter(|cell| cell.spots.len() > 1) {
            spanning_tree(self.grid, cell.spots.clone(), links);
        }
        // Rounding is monotone, so a gap that rounds to more than the radius is more.
        let within = |from: f64, to: f64| to - from <= *largest_radius;
        let near = columns[index..].iter();
        for other in near.take_while(|other| within(column.bounds.high[0], other.bounds.low[0])) {
            let mut first = other.cells.start;
            for own in column.cells.clone() {
                let cell = &cells[own];
                first = first.max(own + 1);
                let candidates = &cells[first..other.cells.end];
                let is_below = |next: &&Cell| !within(next.bounds.high[1], cell.bounds.low[1]);
                first += candidates.iter().take_while(is_below).count();
                let is_level = |next: &&Cell| within(cell.bounds.high[1], next.bounds.low[1]);
                for next in cells[first..other.cells.end].iter().take_while(is_level) {
                    links.extend(self.link(cell, next));
                    links.extend(self.link(next, cell));
                }
            }
        }
    }

    /// A link from one cell to another, if there is any.
    #[inline]
    fn link(&self, from: &Cell, to: &Cell) -> Option<Edge> {
        from.spots.clone().find_map(|spot| {
            let sender = self.grid.spot(spot);
            if !to.bounds.may_meet(&sender.position, sender.radius) {
                return None;
            }
            Some(Edge::arc(spot, self.nearest_covered(sender, to)?))
        })
    }

    /// The nearest spot of `cell`, if `sender` links to it.
    fn nearest_covered(&self, sender: &Site<2>, cell: &Cell) -> Option<u32> {
        let position = |spot: u32| &self.grid.spot(spot).position;
        let is_covered = |&spot: &u32| sender.covers(position(spot));
        if cell.spots.len() <= MOST_SCANNED {
            // Rounded distances only choose among the spots that are covered.
            let distance =
                |&spot: &u32| distance_squared(&sender.position, position(spot)).to_bits();
            return cell.spots.clone().filter(is_covered).min_by_key(distance);
        }
        let index = self.diagrams.partition_point(|&(first, _)| first < cell.spots.start);
        self.diagrams[index].1.nearest(&sender.position).map(SiteId::get).filter(is_covered)
    }
}
