//! Nested square grids, exact over the whole range of a network's numbers.
//!
//! The grid of *level* `l` has cells of side 2^l and a corner at the origin. A cell owns the two
//! sides that face the axes, so finding it only clears low bits, and no index can overflow.

use std::array::from_fn;
use std::cmp::Ordering;
use std::f64::consts::SQRT_2;

const MANTISSA_BITS: i32 = 52;
const BIAS: i32 = 1023;
const SIGN: u64 = 1 << 63;

/// A cell of one of the grids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    level: i32,
    /// The bits of the corner nearest the origin. A zero keeps the sign of its quadrant.
    anchor: [u64; 2],
}

impl Cell {
    /// The cell of this level that holds `point`.
    #[inline(always)]
    pub fn of(point: &[f64; 2], level: i32) -> Self {
        let truncate = |value: f64| {
            let dropped = (MANTISSA_BITS + level - exponent(value)).max(0);
            value.to_bits() & if dropped > MANTISSA_BITS { SIGN } else { u64::MAX << dropped }
        };
        Self { level, anchor: [truncate(point[0]), truncate(point[1])] }
    }

    /// The side of a cell of this level, which must be within ±1022.
    #[inline(always)]
    pub fn side(level: i32) -> f64 {
        f64::from_bits(((level + BIAS) as u64) << MANTISSA_BITS)
    }

    /// The diagonal of a cell of this level, rounded.
    #[inline(always)]
    pub fn diameter(level: i32) -> f64 {
        Self::side(level) * SQRT_2
    }

    /// The highest level whose side is at most `length`, which must be positive.
    pub fn level_within(length: f64) -> i32 {
        exponent(length)
    }

    /// The columns and rows from this cell to another of its level. Exact below 2^53.
    #[inline(always)]
    pub fn offset_to(&self, other: &Self) -> [f64; 2] {
        from_fn(|axis| {
            let (from, to) = (self.anchor[axis], other.anchor[axis]);
            let across_axis = f64::from((from >> 63) as i32 - (to >> 63) as i32);
            (f64::from_bits(to) - f64::from_bits(from)) * Self::side(-self.level) + across_axis
        })
    }
}

#[inline(always)]
fn exponent(value: f64) -> i32 {
    ((value.to_bits() & !SIGN) >> MANTISSA_BITS) as i32 - BIAS
}

/// The lowest level at which two coordinates share a column.
#[inline]
fn shared_column(a: f64, b: f64) -> i32 {
    match (a.to_bits() ^ b.to_bits()).checked_ilog2().map(|bit| bit as i32) {
        None => i32::MIN,
        Some(63) => i32::MAX,
        Some(MANTISSA_BITS..) => exponent(a).max(exponent(b)) + 1,
        Some(bit) => exponent(a) - MANTISSA_BITS + bit + 1,
    }
}

/// The lowest level at which two points share a cell: `i32::MIN` if they are equal, and
/// `i32::MAX` if an axis runs between them.
#[inline]
pub(super) fn shared_level(a: &[f64; 2], b: &[f64; 2]) -> i32 {
    shared_column(a[0], b[0]).max(shared_column(a[1], b[1]))
}

/// An order in which the points of any cell are consecutive.
#[inline]
pub(super) fn z_order(a: &[f64; 2], b: &[f64; 2]) -> Ordering {
    let axis = usize::from(shared_column(a[1], b[1]) >= shared_column(a[0], b[0]));
    a[axis].to_bits().cmp(&b[axis].to_bits())
}
