//! What a number measures, and why a cell may not hold one.

use tg_geom::{ValueError, check_coordinate};

use super::Decimal;

/// What a column measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Coordinate,
    Radius,
    Longitude,
    Latitude,
    /// Minutes or seconds, in a column of their own.
    Sixtieths,
}

impl Measure {
    /// The largest magnitude of an angle.
    pub fn limit(self) -> f64 {
        if self == Self::Latitude { 90.0 } else { 360.0 }
    }

    pub fn check(self, number: Decimal) -> Result<(), ValueError> {
        let value = number.to_f64(0);
        match self {
            _ if value.is_infinite() => Err(ValueError::TooLarge),
            _ if value == 0.0 && number.digits != 0 => Err(ValueError::TooSmall),
            Self::Radius if value < 0.0 => Err(ValueError::Negative),
            Self::Longitude if value.abs() > self.limit() => Err(ValueError::Longitude),
            Self::Latitude if value.abs() > self.limit() => Err(ValueError::Latitude),
            _ => check_coordinate(value),
        }
    }
}

/// Why a cell is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Empty,
    Value(ValueError),
    /// A comma may part decimals or thousands.
    Undecided,
    OtherMark,
    UnknownUnit,
    NoUnit,
    /// It has a unit, and the positions have none.
    LoneUnit,
    OtherAxis,
    Sixtieths,
    Hemisphere,
    NotAPoint,
    OffMap,
}

impl From<ValueError> for Fault {
    fn from(why: ValueError) -> Self {
        Self::Value(why)
    }
}

pub(super) const NOT_A_NUMBER: Fault = Fault::Value(ValueError::NotANumber);
