//! The outlines of the cells that have a value.

use std::ops::Range;

use crate::Grid;

/// The outer ring of an area, anticlockwise, and then its holes, clockwise. Each ring is a list of
/// longitudes and latitudes that ends where it began.
pub type Polygon = Vec<Vec<[f64; 2]>>;

/// The polygons of a grid whose cells do not lie across the 180th meridian.
pub(super) fn trace(grid: &Grid) -> Vec<Polygon> {
    let west = grid.bounds().west;
    let seam = (((180.0 - west) / grid.cell()[0]).round() as usize).min(grid.columns());
    let mut polygons = Sheet::new(grid, 0..seam, west).polygons();
    polygons.extend(Sheet::new(grid, seam..grid.columns(), -180.0).polygons());
    polygons
}

/// Some columns of a grid, with an empty cell on every side.
struct Sheet {
    width: usize,
    /// For each cell: 0 if it is empty, and else the number from 1 of its polygon. Cells that share
    /// an edge are in one polygon.
    labels: Vec<u32>,
    /// The longitude and latitude of the first real cell's north-west corner.
    corner: [f64; 2],
    cell: [f64; 2],
}

impl Sheet {
    fn new(grid: &Grid, columns: Range<usize>, west: f64) -> Self {
        const UNLABELLED: u32 = u32::MAX;
        let width = columns.len() + 2;
        let mut labels = vec![0; width * (grid.rows() + 2)];
        for (row, values) in grid.values().chunks(grid.columns()).enumerate() {
            for (column, value) in values[columns.clone()].iter().enumerate() {
                if !value.is_nan() {
                    labels[(row + 1) * width + column + 1] = UNLABELLED;
                }
            }
        }
        // Breadth first, the cells that wait are only a front.
        let (mut count, mut pending) = (0, std::collections::VecDeque::new());
        for seed in 0..labels.len() {
            if labels[seed] == UNLABELLED {
                count += 1;
                labels[seed] = count;
                pending.push_back(seed);
            }
            while let Some(at) = pending.pop_front() {
                for next in [at - 1, at + 1, at - width, at + width] {
                    if labels[next] == UNLABELLED {
                        labels[next] = count;
                        pending.push_back(next);
                    }
                }
            }
        }
        Self { width, labels, corner: [west, grid.bounds().north], cell: grid.cell() }
    }

    /// Every ring runs along the northern edge of some cell, and the first of a polygon's to do so
    /// is its outer one.
    fn polygons(&self) -> Vec<Polygon> {
        let (mut polygons, mut is_traced) = (Vec::<Polygon>::new(), vec![false; self.labels.len()]);
        for (at, &label) in self.labels.iter().enumerate() {
            if label != 0 && self.labels[at - self.width] == 0 && !is_traced[at] {
                let ring = self.ring(at, &mut is_traced);
                match polygons.get_mut(label as usize - 1) {
                    Some(polygon) => polygon.push(ring),
                    None => polygons.push(vec![ring]),
                }
            }
        }
        polygons
    }

    /// The ring along the northern edge of `start`, with the polygon on its left. Where the polygon
    /// touches itself at a corner the ring turns right, so that it does not touch itself.
    fn ring(&self, start: usize, is_traced: &mut [bool]) -> Vec<[f64; 2]> {
        let width = self.width as isize;
        // West, south, east and north, each a left turn from the last. And the corner of a cell at
        // which the walk along its right side ends.
        let (steps, corners) = ([-1, width, 1, -width], [[0, 0], [0, 1], [1, 1], [1, 0]]);
        let (label, mut ring) = (self.labels[start], Vec::new());
        let (mut at, mut heading) = (start, 0);
        loop {
            is_traced[at] |= heading == 0;
            let (right, ahead) = ((heading + 3) % 4, at.wrapping_add_signed(steps[heading]));
            let across = ahead.wrapping_add_signed(steps[right]);
            let next = match (self.labels[across] == label, self.labels[ahead] == label) {
                (true, _) => (across, right),
                (false, true) => (ahead, heading),
                (false, false) => (at, (heading + 1) % 4),
            };
            if next.1 != heading {
                let [east, south] = corners[heading];
                ring.push(self.place(at % self.width + east - 1, at / self.width + south - 1));
            }
            (at, heading) = next;
            if next == (start, 0) {
                ring.push(ring[0]);
                return ring;
            }
        }
    }

    fn place(&self, column: usize, row: usize) -> [f64; 2] {
        let longitude = self.corner[0] + column as f64 * self.cell[0];
        let latitude = self.corner[1] - row as f64 * self.cell[1];
        // The two sides of the cut must meet exactly.
        [if longitude > 180.0 - 1e-9 { 180.0 } else { longitude }, latitude.max(-90.0)]
    }
}
