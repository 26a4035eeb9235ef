//! Exact sums and products of f64 values, as floating-point expansions (Shewchuk, 1997).
//!
//! Results are exact for polynomials of degree up to five in a network's numbers.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// The rounded sum and its error.
#[inline]
pub fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let b_share = sum - a;
    (sum, (a - (sum - b_share)) + (b - b_share))
}

/// The rounded product and its error. It splits the factors, since a default build has no fused
/// multiply-add.
#[inline]
pub fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |value: f64| {
        let scaled = value * f64::from((1 << 27) + 1);
        let high = scaled - (scaled - value);
        (high, value - high)
    };
    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
    let product = a * b;
    (product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
}

/// Adds `value` to the expansion in `terms[..len]` and returns its new length, at most `len + 1`.
#[inline]
pub(crate) fn grow(terms: &mut [f64], len: usize, mut value: f64) -> usize {
    let mut kept = 0;
    for index in 0..len {
        let (sum, error) = two_sum(value, terms[index]);
        terms[kept] = error;
        kept += usize::from(error != 0.0);
        value = sum;
    }
    terms[kept] = value;
    kept + usize::from(value != 0.0)
}

/// An exact number: non-zero terms whose bits do not overlap, smallest first.
#[derive(Clone, Debug, Default)]
pub struct Expansion(Vec<f64>);

impl Expansion {
    /// `a - b`.
    pub fn difference(a: f64, b: f64) -> Self {
        let mut result = Self::from(a);
        result.add_term(-b);
        result
    }

    /// How the number compares with 0.
    pub fn sign(&self) -> Ordering {
        self.0.last().map_or(Ordering::Equal, |leading| leading.total_cmp(&0.0))
    }

    /// The number, rounded.
    pub fn estimate(&self) -> f64 {
        self.0.iter().fold(0.0, |sum, term| sum + term)
    }

    fn add_term(&mut self, term: f64) {
        if term != 0.0 {
            let len = self.0.len();
            self.0.push(0.0);
            let len = grow(&mut self.0, len, term);
            self.0.truncate(len);
        }
    }
}

impl From<f64> for Expansion {
    fn from(value: f64) -> Self {
        let mut result = Self::default();
        result.add_term(value);
        result
    }
}

impl Add for Expansion {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        other.0.into_iter().for_each(|term| self.add_term(term));
        self
    }
}

impl Neg for Expansion {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.0.iter_mut().for_each(|term| *term = -*term);
        self
    }
}

impl Sub for Expansion {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for &Expansion {
    type Output = Expansion;

    fn mul(self, other: Self) -> Expansion {
        let mut result = Expansion::default();
        for &a in &self.0 {
            for &b in &other.0 {
                let (high, low) = two_product(a, b);
                result.add_term(low);
                result.add_term(high);
            }
        }
        result
    }
}
