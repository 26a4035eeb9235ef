//! Numbers as they were typed, with their units.

mod cell;
mod decimal;
mod scale;
mod unit;

pub use cell::DecimalMark;
pub(crate) use cell::{Fault, Measure, Notation, Quantity, is_missing, is_numeric};
pub(crate) use decimal::{Decimal, EXACT_BELOW, TENS, shifted};
pub(crate) use scale::Gauge;
pub(crate) use unit::Ratio;
pub use unit::{Length, Unit};
