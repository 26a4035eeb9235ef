//! The unit in which ground is loaded.

use crate::grid::{ROUNDER, is_whole};

/// The cells along a page. It divides the 1,200 and 3,600 of a degree, so a page is in one tile.
pub(crate) const CELLS: usize = 240;
/// The samples along a page. Neighbours share an edge, so the four around a place are in one page.
pub(crate) const SIDE: usize = CELLS + 1;
pub(crate) const SAMPLES: usize = SIDE * SIDE;

/// A 16-bit sample that no file has.
pub(crate) const GAP: i16 = i16::MIN;

/// A page's column and row.
pub(crate) type Key = [i64; 2];

/// Samples by rows, as the files have them.
pub(crate) enum Samples {
    Whole(Box<[i16; SAMPLES]>),
    /// A gap is NaN.
    Fine(Box<[f32; SAMPLES]>),
}

pub(crate) struct Page {
    pub samples: Samples,
    /// The largest difference between two neighbours.
    pub steepest: f32,
    pub has_gaps: bool,
}

impl Page {
    /// From [`SAMPLES`] samples with NaN for gaps. No loop ends early, so each is vector code.
    pub fn new(samples: Vec<f32>) -> Self {
        let gaps = samples.iter().fold(false, |any, sample| any | sample.is_nan());
        let are_whole = samples.iter().fold(true, |all, &one| all & (is_whole(one) | one.is_nan()));
        // Floats from 0 up order as their bits do.
        let bits = |(a, b): (&f32, &f32)| (a - b).abs().max(0.0).to_bits() as i32;
        let widest = |row: &[f32]| row.iter().zip(&row[1..]).map(bits).fold(0, i32::max);
        let across = samples.chunks(SIDE).map(widest).fold(0, i32::max);
        let steepest = samples.iter().zip(&samples[SIDE..]).map(bits).fold(across, i32::max);
        let samples = if are_whole {
            let whole =
                |&one: &f32| if one.is_nan() { GAP } else { (one + ROUNDER).to_bits() as i16 };
            let whole = Vec::from_iter(samples.iter().map(whole));
            Samples::Whole(whole.try_into().expect("a page of samples"))
        } else {
            Samples::Fine(samples.try_into().expect("a page of samples"))
        };
        Self { samples, steepest: f32::from_bits(steepest as u32), has_gaps: gaps }
    }

    /// NaN for a gap.
    #[inline]
    pub fn get(&self, index: usize) -> f32 {
        match &self.samples {
            Samples::Whole(samples) if samples[index] == GAP => f32::NAN,
            Samples::Whole(samples) => samples[index].into(),
            Samples::Fine(samples) => samples[index],
        }
    }

    pub fn bytes(&self) -> usize {
        match &self.samples {
            Samples::Whole(samples) => size_of_val(&**samples),
            Samples::Fine(samples) => size_of_val(&**samples),
        }
    }

    /// The bilinear value at a column and row from 0 to [`CELLS`]. Beside a gap, a sample stands
    /// for half a cell around it.
    #[inline]
    pub fn value(&self, [column, row]: [f64; 2]) -> Option<f64> {
        let (left, top) = ((column as usize).min(CELLS - 1), (row as usize).min(CELLS - 1));
        let (right, down) = (column - left as f64, row - top as f64);
        let at = top * SIDE + left;
        let corner = |offset: usize| f64::from(self.get(at + offset));
        let (a, b, c, d) = (corner(0), corner(1), corner(SIDE), corner(SIDE + 1));
        let (upper, lower) = (a + right * (b - a), c + right * (d - c));
        let value = upper + down * (lower - upper);
        if value.is_nan() { beside_gap([a, b, c, d], right, down) } else { Some(value) }
    }
}

#[cold]
fn beside_gap(corners: [f64; 4], right: f64, down: f64) -> Option<f64> {
    let (mut sum, mut weight, mut is_near) = (0.0, 0.0, false);
    for (corner, value) in corners.into_iter().enumerate().filter(|(_, value)| !value.is_nan()) {
        let across = if corner % 2 == 1 { right } else { 1.0 - right };
        let along = if corner / 2 == 1 { down } else { 1.0 - down };
        is_near |= across.min(along) > 0.4999;
        (sum, weight) = (sum + value * across * along, weight + across * along);
    }
    is_near.then(|| sum / weight)
}
