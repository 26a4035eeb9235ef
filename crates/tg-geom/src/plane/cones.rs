//! Equal cones around a point.

use std::f64::consts::{PI, TAU};

/// A partition of the directions into cones of one angle, numbered counterclockwise from -x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cones(u32);

impl Cones {
    /// The fewest cones that are no wider than `angle`, in radians.
    pub fn no_wider_than(angle: f64) -> Self {
        Self(((TAU / angle).ceil() as u32).max(1))
    }

    /// The number of cones.
    pub fn count(self) -> u32 {
        self.0
    }

    /// The cone that holds `direction`. Within 10^-14 radians of a border it may be either.
    #[inline]
    pub fn of(self, [x, y]: [f64; 2]) -> u32 {
        (((y.atan2(x) + PI) * (f64::from(self.0) / TAU)) as u32).min(self.0 - 1)
    }
}
