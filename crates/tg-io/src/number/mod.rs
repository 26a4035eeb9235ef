//! Numbers as they were typed, with their units.

mod angle;
mod cell;
mod decimal;
mod pair;
mod scale;
mod unit;

pub(crate) use angle::{in_hemisphere, is_negative_quadrant, is_negative_side, sexagesimal};
pub use cell::DecimalMark;
pub(crate) use cell::{Fault, Measure, Notation, Quantity, is_missing, is_numeric};
pub(crate) use decimal::{Decimal, EXACT_BELOW, TENS, shifted};
pub(crate) use pair::{Order, Pair};
pub(crate) use scale::Gauge;
pub(crate) use unit::Ratio;
pub use unit::{Length, Unit};
