//! Filling the voids of a file from their neighbours.
//!
//! A void looks along its row, its column and its diagonals for the nearest samples, and takes their
//! mean, each weighted by one over its distance. Between two that face each other, that is a
//! straight line. The result depends on the file alone, not on the window that is read.

use super::{Reader, Window};
use crate::Error;
use crate::grid::is_whole;

/// How many samples far a void looks. Beyond that it stays a place that the file does not have.
pub(crate) const REACH: usize = 128;

/// A void with the value that its neighbours give it.
pub(crate) struct Fill {
    /// Its place among the samples of the window.
    pub index: usize,
    pub value: f32,
    /// Whether samples lie on two opposite sides. If not, it may be outside the surveyed area.
    pub is_enclosed: bool,
}

/// The fills of those voids in `window` that have a sample within reach.
pub(crate) fn fills(reader: &mut Reader<'_>, window: &Window) -> Result<Vec<Fill>, Error> {
    let wider = [0, 1].map(|axis| {
        let range = &window[axis];
        range.start.saturating_sub(REACH)..(range.end + REACH).min(reader.header.size[axis])
    });
    let samples = reader.read(&wider)?;
    let (width, height) = (wider[0].len(), wider[1].len());
    if samples.iter().all(|sample| sample.is_nan()) {
        return Ok(Vec::new());
    }
    let voids = Vec::from_iter((0..samples.len()).filter(|&at| samples[at].is_nan()));

    // For each void: the weighted sum, the weight, and a bit for each direction with a sample.
    let mut sums = vec![(0.0, 0.0, 0u8); voids.len()];
    // For each place, the steps to the nearest sample in the direction at hand, and that sample.
    let mut nearest = Vec::from_iter(samples.iter().map(|&sample| (0, sample)));
    let backwards: [[isize; 2]; 4] = [[-1, 0], [-1, -1], [0, -1], [1, -1]];
    for direction in 0..8 {
        let sign = if direction < 4 { 1 } else { -1 };
        let [right, down] = backwards[direction % 4].map(|step| step * sign);
        let length = (right as f64).hypot(down as f64);
        for rank in 0..voids.len() {
            // In this order a void's neighbour is done before it.
            let rank = if sign == 1 { rank } else { voids.len() - 1 - rank };
            let at = voids[rank];
            let column = (at % width).wrapping_add_signed(right);
            let row = (at / width).wrapping_add_signed(down);
            let is_inside = column < width && row < height;
            let (steps, sample) =
                if is_inside { nearest[row * width + column] } else { (REACH, 0.0) };
            nearest[at] = (steps + 1, sample);
            if steps < REACH {
                let (weight, sum) = (1.0 / ((steps + 1) as f64 * length), &mut sums[rank]);
                *sum = (sum.0 + weight * f64::from(sample), sum.1 + weight, sum.2 | 1 << direction);
            }
        }
    }

    // Whole values keep 16-bit data in 16 bits.
    let are_whole = samples.iter().all(|&sample| sample.is_nan() || is_whole(sample));
    let mut fills = Vec::new();
    for (at, (sum, weight, sides)) in voids.into_iter().zip(sums) {
        let (column, row) = (wider[0].start + at % width, wider[1].start + at / width);
        if sides != 0 && window[0].contains(&column) && window[1].contains(&row) {
            let index = (row - window[1].start) * window[0].len() + column - window[0].start;
            let value = if are_whole { (sum / weight).round() } else { sum / weight } as f32;
            fills.push(Fill { index, value, is_enclosed: sides & (sides >> 4) != 0 });
        }
    }
    Ok(fills)
}
