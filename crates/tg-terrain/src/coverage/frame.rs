//! The cells of a coverage.

use tg_base::memory;

use crate::error::round_up;
use crate::files::Window;
use crate::place::DEGREE;
use crate::{Bounds, Error};

/// The most cells: a gigabyte of margins.
const MOST_CELLS: f64 = 250e6;

/// The bytes that a cell takes at most: its margin, and its copies while it is written or traced.
const BYTES_A_CELL: f64 = 12.0;

/// The cells along a patch, which is one job.
const PATCH: usize = 48;

/// A part of a lattice that counts from 180° W and the north pole and goes evenly around the globe,
/// so that no cell lies across the 180th meridian or a pole.
pub(super) struct Frame {
    /// The cells around the globe, and from pole to pole.
    whole: [f64; 2],
    /// The first column and row.
    first: [f64; 2],
    pub size: [usize; 2],
}

impl Frame {
    /// The cells of about `cell` metres that cover `bounds`.
    pub fn new(bounds: Bounds, cell: f64) -> Result<Self, Error> {
        let frame = Self::around(bounds, cell);
        let mut most = MOST_CELLS;
        if frame.cells() > 1e7 {
            most = most.min(memory::default_budget() as f64 / BYTES_A_CELL).max(1e7);
        }
        if frame.cells() <= most {
            return Ok(frame);
        }
        let mut enough = round_up(cell * (frame.cells() / most).sqrt());
        while Self::around(bounds, enough).cells() > most {
            enough = round_up(enough);
        }
        Err(Error::TooManyCells { cells: frame.cells() as u64, cell, enough })
    }

    fn around(Bounds { west, south, east, north }: Bounds, cell: f64) -> Self {
        let narrowing = ((south + north) / 2.0).to_radians().cos();
        let whole = [360.0 * narrowing, 180.0].map(|span| (span * DEGREE / cell).round().max(4.0));
        let shares =
            [[west, east].map(|x| (x + 180.0) / 360.0), [north, south].map(|y| (90.0 - y) / 180.0)];
        let first =
            [0, 1].map(|axis| (shares[axis][0] * whole[axis]).floor().min(whole[axis] - 1.0));
        let size = [0, 1].map(|axis| {
            ((shares[axis][1] * whole[axis]).ceil() - first[axis]).clamp(1.0, whole[axis]) as usize
        });
        Self { whole, first, size }
    }

    fn cells(&self) -> f64 {
        self.size[0] as f64 * self.size[1] as f64
    }

    /// The longitude and latitude so many cells from the north-west corner.
    pub fn place(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        [
            (self.first[0] + column) / self.whole[0] * 360.0 - 180.0,
            90.0 - (self.first[1] + row) / self.whole[1] * 180.0,
        ]
    }

    pub fn bounds(&self) -> Bounds {
        let ([west, north], [east, south]) =
            (self.place([0.0; 2]), self.place(self.size.map(|n| n as f64)));
        Bounds::new(west, south, east, north)
    }

    pub fn patches(&self) -> Vec<Window> {
        let cut = |len: usize| (0..len).step_by(PATCH).map(move |at| at..len.min(at + PATCH));
        let row = |rows: std::ops::Range<usize>| {
            cut(self.size[0]).map(move |columns| [columns, rows.clone()])
        };
        cut(self.size[1]).flat_map(row).collect()
    }
}
