//! Ranges whose point may part thousands.

use super::SAMPLE;
use crate::NoticeKind::Doubt;
use crate::columns::Layout;
use crate::message::quoted;
use crate::number::{Measure, Notation};
use crate::table::{TextTable, cell};
use crate::{Unit, flag, message};

/// Few radios reach less than this, in metres.
const FEW_METRES: f64 = 50.0;

/// Degrees from a web map have decimal points even in a sheet where `1.500` is fifteen hundred.
pub(crate) fn warn_of_thousands(table: &mut TextTable, layout: &Layout, notation: Notation) {
    let is_in_metres = layout.is_geographic() && layout.radius.is_some_and(|r| r.ratio.is_none());
    let Some(column) = layout.radius.filter(|_| is_in_metres && table.is_text()) else { return };
    let cells = table.rows().take(SAMPLE).map(|row| cell(&row.1, column.index).to_vec());
    let pointed = Vec::from_iter(cells.filter(|cell| cell.contains(&b'.')));
    let is_doubtful = |cell: &Vec<u8>| {
        let metres = notation.read(cell, Measure::Radius).ok();
        let metres = metres.filter(|length| length.unit.is_none_or(|unit| unit == Unit::Metre));
        // Ranges in the thousands are round numbers.
        cell.iter().rfind(|byte| byte.is_ascii_digit()) == Some(&b'0')
            && Notation::evidence(cell, Measure::Radius).is_none()
            && metres.is_some_and(|length| length.number.to_f64(0) < FEW_METRES)
    };
    if let Some(first) = pointed.first().filter(|_| pointed.iter().all(is_doubtful)) {
        let (title, value) = (table.title(column.index), quoted(&String::from_utf8_lossy(first)));
        table.notice(
            Doubt,
            message!(
                "the point in {value} was taken as a decimal point, so column {title} has \
             ranges of a few metres; if it parts thousands, take it out, and if not, \
             pass ",
                flag::DECIMAL.with("point")
            ),
        );
    }
}
