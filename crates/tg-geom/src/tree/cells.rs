//! A box cut into numbered cells, so that one counting sort makes many levels of the tree.

use std::array::from_fn;
use std::ops::Range;

use crate::bounds::Bounds;

/// The cells that result from halving the longest side of a box again and again. Each halving
/// gives the next bit of a cell's number, so a half, a quarter and so on are ranges of numbers.
pub(super) struct Cells<const D: usize> {
    low: [f64; D],
    scale: [f64; D],
    /// For each axis and each step along it, the bits that the step gives the cell's number.
    steps: [Vec<u16>; D],
}

impl<const D: usize> Cells<D> {
    pub const MOST_HALVINGS: u32 = u16::BITS;

    /// A side counts as `stretch` times its length.
    pub fn new(bounds: &Bounds<D>, stretch: [f64; D], halvings: u32) -> Self {
        let mut sides: [f64; D] = from_fn(|axis| bounds.extent(axis));
        let mut bits = [0u32; D];
        for bit in (0..halvings).rev() {
            let axis = longest::<D>(&from_fn(|axis| sides[axis] * stretch[axis]));
            sides[axis] /= 2.0;
            bits[axis] |= 1 << bit;
        }
        let steps = bits.map(|bits| {
            // Counts up through the subsets of `bits`.
            let next = |&step: &u32| (step != bits).then(|| step.wrapping_sub(bits) & bits);
            let mut steps = Vec::with_capacity(1 << bits.count_ones());
            steps.extend(std::iter::successors(Some(0), next).map(|step| step as u16));
            steps
        });
        let scale = sides.map(|side| if side > 0.0 { 1.0 / side } else { 0.0 });
        Self { low: bounds.low, scale, steps }
    }

    #[inline(always)]
    pub fn of(&self, position: &[f64; D]) -> u16 {
        (0..D).fold(0, |cell, axis| {
            let steps = &self.steps[axis];
            let step = ((position[axis] - self.low[axis]) * self.scale[axis]) as u32;
            cell | steps[(step as usize).min(steps.len() - 1)]
        })
    }
}

/// The first axis with the longest side.
pub(super) fn longest<const D: usize>(sides: &[f64; D]) -> usize {
    (1..D).fold(0, |best, axis| if sides[axis] > sides[best] { axis } else { best })
}

/// The first halving of `cells` that has sites on both sides, given each cell's first site.
/// `None` if the sites share a cell.
#[inline]
pub(super) fn halve(starts: &[u32], mut cells: Range<usize>) -> Option<[Range<usize>; 2]> {
    while cells.len() > 1 {
        let middle = cells.start + cells.len() / 2;
        if starts[middle] == starts[cells.start] {
            cells.start = middle;
        } else if starts[middle] == starts[cells.end] {
            cells.end = middle;
        } else {
            return Some([cells.start..middle, middle..cells.end]);
        }
    }
    None
}
