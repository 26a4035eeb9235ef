//! A length among the options.

use std::str::FromStr;

use super::{Decimal, Measure, Notation, Quantity, Ratio, Unit};
use crate::OptionError;
use crate::error::expected;

/// A length as it was typed, such as `5`, `0.3` or `2km`. Make one with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length(pub(crate) Quantity);

impl FromStr for Length {
    type Err = OptionError;

    fn from_str(text: &str) -> Result<Self, OptionError> {
        Notation::default().read(text.trim().as_bytes(), Measure::Radius).map(Self).map_err(|_| {
            expected(
                "a length of 0 or more, such as 500 or 2.5km, in m, km, cm, mm, mi, nmi, yd or ft",
            )
        })
    }
}

impl Length {
    pub(crate) const ZERO: Self = Self(Quantity {
        number: Decimal { digits: 0, exponent: 0, negative: false, rounded: false },
        unit: None,
        grouped: false,
    });
}

/// The number of a length, and its unit if it has one.
pub fn parts_of(length: Length) -> (f64, Option<Unit>) {
    (length.0.number.to_f64(0), length.0.unit)
}

/// A length in metres, which is also the unit of one that has none.
pub fn metres(Length(Quantity { number, unit, .. }): Length) -> f64 {
    let ratio = unit.and_then(|unit| Ratio::between(unit, Unit::Metre));
    ratio.map_or(number, |ratio| ratio.apply(number)).to_f64(0)
}
