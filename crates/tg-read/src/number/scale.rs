//! Finding the power of ten that turns all numbers of a file into whole ones.

use super::{Decimal, EXACT_BELOW, shifted};

/// Converts numbers at one power of ten, and learns which power they need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gauge {
    /// Numbers come out times 10^`shift`.
    pub shift: i32,
    /// The least power of ten that makes all of them whole.
    places: i32,
    /// The largest magnitude that came out.
    pub largest: f64,
    rounded: bool,
}

impl Gauge {
    /// A gauge that has seen no number.
    pub fn new(shift: i32) -> Self {
        Self { shift, places: i32::MIN, largest: 0.0, rounded: false }
    }

    /// The number at this power of ten.
    #[inline(always)]
    pub fn convert(&mut self, number: Decimal) -> f64 {
        if -number.exponent > self.places {
            self.places = self.places.max(number.places());
        }
        self.rounded |= number.rounded;
        let value = number.to_f64(self.shift);
        self.largest = if value.abs() > self.largest { value.abs() } else { self.largest };
        value
    }

    /// Whether a whole number comes out as it is, and can change nothing here but `largest`.
    #[cfg(feature = "parquet")]
    pub(crate) fn takes_whole_numbers(&self) -> bool {
        self.shift == 0 && self.places >= 0
    }

    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            shift: self.shift,
            places: self.places.max(other.places),
            largest: self.largest.max(other.largest),
            rounded: self.rounded | other.rounded,
        }
    }

    /// Whether every number came out whole and below 2^53.
    pub fn is_exact(&self) -> bool {
        !self.rounded && self.places <= self.shift && self.largest < EXACT_BELOW
    }

    /// The shifts that may be exact, best first. Numbers are scaled down only if they must be.
    pub fn candidates(self) -> impl Iterator<Item = i32> {
        let may_fit = move |&shift: &i32| {
            !self.rounded && shifted(self.largest, shift - self.shift) < 1.001 * EXACT_BELOW
        };
        let down = (self.places < 0 && self.largest > 0.0).then_some(self.places);
        [self.places.max(0)].into_iter().chain(down).filter(may_fit)
    }
}
