//! Cells so small that the sites of each link to each other.

use std::ops::Range;

use tg_base::parallel;
use tg_base::sort::{self, float_key};
use tg_geom::bounds::Bounds;
use tg_geom::{Network, Site, SiteId};

use super::check_ratio;
use crate::{PlanarError, PlaneGraph};

/// A cell's side over the smallest radius: below 1/√2 by far more than rounding.
const SIDE: f64 = 0.7;

pub(super) struct Cell {
    pub spots: Range<u32>,
    pub bounds: Bounds<2>,
}

pub(super) struct Column {
    pub cells: Range<usize>,
    pub bounds: Bounds<2>,
}

/// The occupied cells, by column from the left and upward in each.
///
/// A column or cell starts at the first site that the last one did not take. That needs no cell
/// numbers, which would overflow, and still gives each cell O(1) neighbours.
pub(super) struct Grid {
    /// The largest site at each position, cell by cell.
    pub spots: Vec<Site<2>>,
    pub leaders: Vec<SiteId>,
    /// By site id.
    pub spot_of: Vec<u32>,
    pub cells: Vec<Cell>,
    pub columns: Vec<Column>,
    pub largest_radius: f64,
}

impl Grid {
    pub fn new(network: &Network<2>) -> Result<Self, PlanarError> {
        PlaneGraph::check_size(network.len())?;
        let [smallest_radius, largest_radius] = check_ratio(network)?;
        let side = SIDE * smallest_radius;
        let mut sorted: Vec<_> = network.sites().iter().copied().zip(network.ids()).collect();
        sort::by_key(&mut sorted, |(site, _)| float_key(site.position[0]));
        let mut columns: Vec<_> = strips(&mut sorted, 0, side).collect();
        parallel::map(&mut columns, |column| {
            column.sort_unstable_by(|(a, a_id), (b, b_id)| {
                let along = |axis: usize| a.position[axis].total_cmp(&b.position[axis]);
                along(1)
                    .then_with(|| along(0).then(b.radius.total_cmp(&a.radius)).then(a_id.cmp(b_id)))
            });
        });

        let mut grid = Self {
            spots: Vec::with_capacity(network.len()),
            leaders: Vec::with_capacity(network.len()),
            spot_of: vec![0; network.len()],
            cells: Vec::with_capacity(network.len()),
            columns: Vec::with_capacity(columns.len()),
            largest_radius,
        };
        for column in columns {
            let first = grid.cells.len();
            strips(column, 1, side).for_each(|sites| grid.push_cell(sites));
            let bounds = Bounds::of(column.iter().map(|(site, _)| site.position));
            grid.columns.push(Column { cells: first..grid.cells.len(), bounds });
        }
        Ok(grid)
    }

    fn push_cell(&mut self, sites: &[(Site<2>, SiteId)]) {
        let first = self.spots.len() as u32;
        for repeats in sites.chunk_by(|a, b| a.0.position == b.0.position) {
            repeats.iter().for_each(|(_, id)| self.spot_of[id.index()] = self.spots.len() as u32);
            self.spots.push(repeats[0].0);
            self.leaders.push(repeats[0].1);
        }
        let bounds = Bounds::of(sites.iter().map(|(site, _)| site.position));
        self.cells.push(Cell { spots: first..self.spots.len() as u32, bounds });
    }

    #[inline]
    pub fn spot(&self, spot: u32) -> &Site<2> {
        &self.spots[spot as usize]
    }
}

/// Cuts sites that are sorted along `axis` into runs of at most this width.
fn strips(
    mut sites: &mut [(Site<2>, SiteId)],
    axis: usize,
    width: f64,
) -> impl Iterator<Item = &mut [(Site<2>, SiteId)]> {
    std::iter::from_fn(move || {
        let start = sites.first()?.0.position[axis];
        let count =
            sites.iter().take_while(|(site, _)| site.position[axis] - start <= width).count();
        sites.split_off_mut(..count)
    })
}
