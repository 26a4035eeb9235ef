//! Numbers as they were typed, with their units.

mod amounts;
mod angle;
mod cell;
mod decimal;
mod length;
mod locator;
mod measure;
mod numeral;
mod pair;
mod radio;
mod scale;
mod unit;

pub use amounts::amounts;
pub(crate) use angle::{in_hemisphere, is_negative_quadrant, is_negative_side, sexagesimal};
pub use cell::DecimalMark;
pub(crate) use cell::{Notation, Quantity, is_missing, is_numeric};
pub(crate) use decimal::TENS;
pub use decimal::{Decimal, EXACT_BELOW, shifted};
pub use length::{Length, metres, parts_of};
pub(crate) use locator::locator;
pub(crate) use measure::{Fault, Measure};
pub(crate) use pair::{Order, Pair};
pub use radio::{Decibels, Figure, Frequency, Power, Sensitivity};
pub use scale::Gauge;
pub use unit::{Ratio, Unit, unit_code, unit_of_code};
